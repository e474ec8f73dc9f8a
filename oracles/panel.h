/* A pnl_panel is a panel in software: a simulator behind an interface that takes and gives
 * bytes. */
#ifndef PNL_ORACLES_PANEL_H
#define PNL_ORACLES_PANEL_H

#include "oracles/intake.h"

struct pnl_panel;

/* A fault hook injects a fault into a panel. Its `oracle` replaces the protocol's own, and wraps
 * it. */
struct pnl_fault_hook {
    const struct pnl_oracle *oracle;
    /* This is called for each chunk of input, before the messages in it are handled. `continues` is
     * true if the chunk continues an unfinished message. */
    void (*hear)(void *model, bool continues, int64_t now_us);
};

/* A command that is lost because of noise_loses or burst_frames is reported under this rule. It is
 * not in any protocol's table. */
extern const struct pnl_rule pnl_lost_command_rule;

/* `findings` receives the host's mistakes. Returns NULL if memory runs out. */
struct pnl_panel *pnl_panel_create(const struct pnl_settings *settings,
                                   struct pnl_finding_sink findings, int64_t now_us);
void pnl_panel_destroy(struct pnl_panel *panel);

void pnl_panel_receive(struct pnl_panel *panel, struct pnl_input input, struct pnl_span arrival);
/* Returns the bytes that the panel has sent. The caller removes those that it consumes. */
struct pnl_buffer *pnl_panel_output(struct pnl_panel *panel);
const struct pnl_link_settings *pnl_panel_link_settings(const struct pnl_panel *panel);

/* These call the oracle's functions of the same names. The first two work for every protocol. */
int64_t pnl_panel_advance(struct pnl_panel *panel, int64_t now_us);
void pnl_panel_finish(struct pnl_panel *panel);
/* Also drops half a request, and replies that are not sent yet. On I2C, use pnl_i2c_power_cycle. */
void pnl_panel_power_cycle(struct pnl_panel *panel, int64_t now_us);
/* Makes it a new panel that holds this project. If memory runs out, it stays as it was. */
bool pnl_panel_load_project(struct pnl_panel *panel, const struct pnl_project *project,
                            int64_t now_us);
bool pnl_panel_screen(struct pnl_panel *panel, int64_t now_us, struct pnl_image *raster);
void pnl_panel_key(struct pnl_panel *panel, uint8_t key, int64_t now_us);
void pnl_panel_press(struct pnl_panel *panel, uint16_t x, uint16_t y, int64_t now_us);
void pnl_panel_release(struct pnl_panel *panel, int64_t now_us);
bool pnl_panel_state(struct pnl_panel *panel, struct pnl_query query, int64_t now_us,
                     struct pnl_buffer *values);
bool pnl_panel_declare(struct pnl_panel *panel, const struct pnl_object *object, int64_t now_us,
                       struct pnl_error *error);
void pnl_panel_set(struct pnl_panel *panel, size_t key, uint32_t index, uint32_t value,
                   int64_t now_us);

#endif
