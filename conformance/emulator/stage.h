/* The emulated panel as scenarios, the control channel and the view see it. */
#ifndef PNL_CONFORMANCE_EMULATOR_STAGE_H
#define PNL_CONFORMANCE_EMULATOR_STAGE_H

#include "conformance/result.h"
#include "conformance/traffic.h"
#include "oracles/panel.h"

enum { PNL_STAGE_MEMORY = 4096 };

struct pnl_logged {
    int64_t time_us;
    struct pnl_message message;
};

struct pnl_stage {
    const struct pnl_settings *settings;
    struct pnl_panel *panel;
    const struct pnl_result *result;
    struct pnl_tap earlier_tap; /* of the transcript, which still hears everything */
    struct pnl_traffic traffic;
    struct pnl_logged log[PNL_STAGE_MEMORY]; /* a ring */
    uint64_t logged;
    uint64_t unclaimed; /* the first message that a '>' line may still take */
    int64_t heard_us;
    bool is_quitting;
};

/* It listens in on the result's transcript until it is destroyed. NULL if memory runs out. */
struct pnl_stage *pnl_stage_create(const struct pnl_settings *settings, struct pnl_panel *panel,
                                   struct pnl_result *result);
/* Takes NULL. */
void pnl_stage_destroy(struct pnl_stage *stage, struct pnl_result *result);
/* Logs noise that a silent line has left undecided. */
void pnl_stage_idle(struct pnl_stage *stage, int64_t now_us);
/* The first message from `number` on that is still remembered. */
uint64_t pnl_stage_oldest(const struct pnl_stage *stage, uint64_t number);
const struct pnl_logged *pnl_stage_logged(const struct pnl_stage *stage, uint64_t number);

#endif
