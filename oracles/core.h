/* The core is the first member of every oracle's model. It holds the set-up, the link settings and
 * the message that is being handled. */
#ifndef PNL_ORACLES_CORE_H
#define PNL_ORACLES_CORE_H

#include "oracles/protocol.h"

struct pnl_core {
    struct pnl_oracle_setup setup;
    struct pnl_link_settings link_settings;
    const struct pnl_message *message; /* for findings; NULL during a touch or a query */
    struct pnl_span when;
    size_t relayed; /* bytes sent so far that need not form a message */
};

/* These macros work on any model whose first member is called `core`. */
#define PNL_SETTING(model, index) ((model)->core.setup.settings.values[index])
#define PNL_IS_SIMULATOR(model) ((model)->core.setup.outlet.send != NULL)
#define PNL_NOW(model) ((model)->core.when.most_us)
/* Takes the index of a rule, the offset of the offending byte, and a printf format. */
#define PNL_REPORT(model, ...) pnl_core_report(&(model)->core, __VA_ARGS__)

/* Allocates a model of `size` bytes, zeroed except for its core. */
void *pnl_core_create(size_t size, const struct pnl_oracle_setup *setup);
const struct pnl_link_settings *pnl_core_link_settings(const void *model);
/* Begins handling a message or an event. In a simulator, time never goes backwards. */
void pnl_core_begin(struct pnl_core *core, const struct pnl_message *message, struct pnl_span when);
void pnl_core_report(struct pnl_core *core, size_t rule, size_t offset, const char *format, ...)
    PNL_PRINTF(4, 5);
/* Reports a mistake of the host that does not belong to any one message. */
void pnl_core_blame_host(struct pnl_core *core, size_t rule, const char *format, ...)
    PNL_PRINTF(3, 4);
/* Reports a field of the message that is out of range, under `rule`. Returns true if there is
 * none. */
bool pnl_core_check_ranges(struct pnl_core *core, size_t rule);
/* Frames a body and sends it. If the protocol has no framing, the body may have any length. */
void pnl_core_send(struct pnl_core *core, const uint8_t *body, size_t length);
/* Sends bytes without framing, where a project asks for that. Only a simulator may call this. */
void pnl_core_relay(struct pnl_core *core, const uint8_t *bytes, size_t length);

/* Allocates the raster if it is still empty, and returns it. It starts black if `is_known`, and
 * otherwise unseen. It stays empty if memory runs out. A headless model's raster gets a size but no
 * pixels. */
struct pnl_image *pnl_core_raster(const struct pnl_core *core, struct pnl_image *raster,
                                  bool is_known);

/* Appends one value to the answer to a state query. */
void pnl_add_value(struct pnl_buffer *values, uint32_t value);
/* Appends a query for one value, as `known_state` does. */
void pnl_add_query(struct pnl_buffer *queries, size_t key, uint32_t index);
/* Reports a fault of the panel that does not belong to any one message. */
void pnl_core_blame_panel(struct pnl_core *core, size_t rule, const char *format, ...)
    PNL_PRINTF(3, 4);

#endif
