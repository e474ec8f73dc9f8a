/*
 * The disturber makes an emulated panel use the variations that its protocol permits, such as a
 * pause inside a reply. Its choices are random, but the same seed repeats them.
 */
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
    unsigned kinds; /* a bit for each kind; only those from pnl_possible_disturbances */
    uint32_t seed;
    /* A scenario is in charge, so the host must get nothing extra that it might act on. */
    bool is_scripted;
    void (*tell)(int64_t elapsed_us, enum pnl_disturbance kind, const char *text);
    size_t counts[PNL_DISTURBANCE_KINDS]; /* how many of each kind have happened so far */
};

/* Returns a bit for each kind that the protocol permits. */
unsigned pnl_possible_disturbances(const struct pnl_protocol *protocol, bool is_scripted);

struct pnl_disturber;

/* Adjusts `settings` as the disturbances need. Returns NULL if memory runs out. */
struct pnl_disturber *pnl_disturber_create(struct pnl_disturbances *disturbances,
                                           struct pnl_settings *settings, int64_t start_us);
/* Like pnl_panel_create. Call it once, and destroy the panel before the disturber. */
struct pnl_panel *pnl_disturber_panel(struct pnl_disturber *disturber,
                                      struct pnl_finding_sink findings);
/* Returns the time at which the first boot ends. */
int64_t pnl_disturber_awake_us(const struct pnl_disturber *disturber);
/* Accepts NULL. */
void pnl_disturber_destroy(struct pnl_disturber *disturber);

#endif
