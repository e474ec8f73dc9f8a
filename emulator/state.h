/*
 * The emulator state is what scenarios, the control channel and the view share: the panel, and a
 * log of its recent messages.
 */
#ifndef PNL_EMULATOR_STATE_H
#define PNL_EMULATOR_STATE_H

#include "conformance/judge/result.h"
#include "conformance/links/traffic.h"
#include "oracles/i2c.h"

enum { PNL_EMULATOR_LOG_LENGTH = 4096 };

struct pnl_logged {
    int64_t time_us;
    struct pnl_message message;
};

struct pnl_emulator_state {
    const struct pnl_settings *settings;
    struct pnl_panel *panel;
    struct pnl_i2c_port *port; /* NULL unless the panel is on an I2C bus */
    bool is_virtual;           /* its clock stands still, and it has had all that the host sent */
    const struct pnl_result *result;
    struct pnl_tap earlier_tap; /* the transcript's previous tap, which is still called */
    struct pnl_traffic traffic;
    struct pnl_logged log[PNL_EMULATOR_LOG_LENGTH]; /* a ring buffer */
    uint64_t logged;
    uint64_t unclaimed; /* the first message that a '>' line may still match */
    int64_t heard_us;
    bool is_quitting;
};

/* The state taps the result's transcript until it is destroyed. Returns NULL if memory runs out. */
struct pnl_emulator_state *pnl_emulator_state_create(const struct pnl_settings *settings,
                                                     struct pnl_panel *panel,
                                                     struct pnl_result *result);
/* Accepts NULL. */
void pnl_emulator_state_destroy(struct pnl_emulator_state *state, struct pnl_result *result);
void pnl_emulator_state_power_cycle(struct pnl_emulator_state *state, int64_t now_us);
/* Once the line has been silent for a while, logs the noise that the decoders still hold. */
void pnl_emulator_state_idle(struct pnl_emulator_state *state, int64_t now_us);
/* Returns the number of the first message, from `number` on, that is still in the log. */
uint64_t pnl_emulator_state_oldest(const struct pnl_emulator_state *state, uint64_t number);
const struct pnl_logged *pnl_emulator_state_logged(const struct pnl_emulator_state *state,
                                                   uint64_t number);

#endif
