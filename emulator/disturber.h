/* Makes a panel take the liberties of its protocol, at random but repeatably. */
#ifndef PNL_EMULATOR_DISTURBER_H
#define PNL_EMULATOR_DISTURBER_H

#include "oracles/panel.h"

enum pnl_disturbance {
    PNL_DISTURB_UPLOAD,
    PNL_DISTURB_STRAY,
    PNL_DISTURB_SPLIT,
    PNL_DISTURB_BOOT,
    PNL_DISTURB_WIDE,
    PNL_DISTURBANCE_KINDS,
};

extern const char *const pnl_disturbance_names[PNL_DISTURBANCE_KINDS];

struct pnl_disturbances {
    unsigned kinds; /* a bit for each; they must be possible */
    uint32_t seed;
    bool is_scripted; /* so the host must get nothing that it might act on */
    void (*tell)(int64_t elapsed_us, enum pnl_disturbance kind, const char *text);
    size_t counts[PNL_DISTURBANCE_KINDS]; /* of those done so far */
};

/* A bit for each kind. */
unsigned pnl_possible_disturbances(const struct pnl_protocol *protocol, bool is_scripted);

struct pnl_disturber;

/* Changes the settings that the disturbances need. NULL if memory runs out. */
struct pnl_disturber *pnl_disturber_create(struct pnl_disturbances *disturbances,
                                           struct pnl_settings *settings, int64_t start_us);
/* Like pnl_panel_create. Call it once, and destroy the panel before the disturber. */
struct pnl_panel *pnl_disturber_panel(struct pnl_disturber *disturber,
                                      struct pnl_finding_sink findings);
/* When the first boot ends. */
int64_t pnl_disturber_awake_us(const struct pnl_disturber *disturber);
/* Takes NULL. */
void pnl_disturber_destroy(struct pnl_disturber *disturber);

#endif
