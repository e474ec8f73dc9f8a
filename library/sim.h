/* This header defines pnl_sim, the simulated panel behind the public panelcheck/panelcheck.h. */
#ifndef PNL_LIBRARY_SIM_H
#define PNL_LIBRARY_SIM_H

#include "conformance/profiles/profile.h"
#include "oracles/i2c.h"

#include <panelcheck/panelcheck.h>

struct pnl_sim {
    struct pnl_settings settings;
    struct pnl_profile profile;
    struct pnl_project project;
    struct pnl_i2c_port port; /* holds the panel, even one that is not on I2C */
    int64_t now_us;
    int64_t written_us; /* when bytes last came; PNL_NEVER once the line has been found idle */
    bool is_broken;     /* memory ran out */

    struct pnl_case session;
    struct pnl_result findings;
    struct pnl_arena finding_texts;

    struct pnl_buffer text;
    struct pnl_image screen;
};

/* Returns this thread's error, whose text pnl_last_error() gives. */
struct pnl_error *pnl_sim_error(void);
#define PNL_REFUSE(status, ...)                                                                    \
    (pnl_error_set(pnl_sim_error(), __VA_ARGS__), (pnl_status)PNL_ERROR_##status)

/*
 * Each public function that may allocate returns through this. It gives `status`, or
 * PNL_ERROR_MEMORY if memory has run out.
 */
pnl_status pnl_sim_conclude(pnl_sim *sim, pnl_status status);

#endif
