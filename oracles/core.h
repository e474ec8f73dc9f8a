/* What every model starts with: its set-up, its wire, and the message in hand. */
#ifndef PNL_ORACLES_CORE_H
#define PNL_ORACLES_CORE_H

#include "oracles/protocol.h"

struct pnl_core {
    struct pnl_oracle_setup setup;
    struct pnl_link_settings link_settings;
    const struct pnl_message *message; /* for findings; NULL during a touch or a query */
    struct pnl_span when;
    size_t relayed; /* bytes sent so far that need be no message */
};

/* These suit any model whose first member is called `core`. */
#define PNL_SETTING(model, index) ((model)->core.setup.settings.values[index])
#define PNL_IS_SIMULATOR(model) ((model)->core.setup.outlet.send != NULL)
#define PNL_NOW(model) ((model)->core.when.most_us)
/* Takes a rule by its position, the offset of the offending byte, and a format. */
#define PNL_REPORT(model, ...) pnl_core_report(&(model)->core, __VA_ARGS__)

/* Allocates a model of `size` bytes, all zero but for its core. */
void *pnl_core_create(size_t size, const struct pnl_oracle_setup *setup);
const struct pnl_link_settings *pnl_core_link_settings(const void *model);
/* Starts on a message or event. For a model that acts, time never goes back. */
void pnl_core_begin(struct pnl_core *core, const struct pnl_message *message, struct pnl_span when);
void pnl_core_report(struct pnl_core *core, size_t rule, size_t offset, const char *format, ...)
    PNL_PRINTF(4, 5);
/* For a host's mistake that lies in no message. */
void pnl_core_blame_host(struct pnl_core *core, size_t rule, const char *format, ...)
    PNL_PRINTF(3, 4);
/* Reports under `rule` a field of the message that is outside its range. True if there is none. */
bool pnl_core_check_ranges(struct pnl_core *core, size_t rule);
/* Frames a body, of any length where the protocol has no framing, and sends it. */
void pnl_core_send(struct pnl_core *core, const uint8_t *body, size_t length);
/* Sends bytes as they are, where a project says so. Only for a model that acts. */
void pnl_core_relay(struct pnl_core *core, const uint8_t *bytes, size_t length);

/* Makes an empty raster a screen that is black, or else unseen. With no memory it stays empty, and
 * for a blind model it gets a size but no pixels. */
struct pnl_image *pnl_core_raster(const struct pnl_core *core, struct pnl_image *raster,
                                  bool is_known);

/* For an oracle's answer to a state query. */
void pnl_add_value(struct pnl_buffer *values, uint32_t value);

#endif
