/* Runs cases against a target. How it keeps in step is described in docs/live.md. */
#ifndef PNL_CONFORMANCE_RUNNER_RUN_H
#define PNL_CONFORMANCE_RUNNER_RUN_H

#include "conformance/judge/baseline.h"
#include "conformance/links/link.h"
#include "conformance/profiles/profile.h"

#include <signal.h>

struct pnl_run_observer {
    void (*starting)(void *context, const struct pnl_case *test);
    void (*finished)(void *context, const struct pnl_result *result);
    void *context;
};

struct pnl_prompt {
    const struct pnl_case *test;
    const char *text;
    bool is_question;                /* rather than something to do, where yes means done */
    const struct pnl_image *picture; /* may be NULL, like its path */
    const char *picture_path;
};

/* A person at the panel. */
struct pnl_operator {
    enum pnl_answer (*ask)(void *context, const struct pnl_prompt *prompt);
    void *context;
};

struct pnl_run_options {
    struct pnl_settings settings;
    struct pnl_target target;
    unsigned allowed; /* of pnl_permit */
    uint32_t assets;
    bool avoids_captures;
    bool is_screenshot_folder;
    const char *screenshot; /* may be NULL, like all below */
    const char *image_folder;
    const char *reset_command;
    const struct pnl_baseline *baseline;
    const struct pnl_profile *profile;
    /* One ends the run; a second cuts its clean-up short. */
    const volatile sig_atomic_t *interrupts;
    const struct pnl_run_observer *observer;
    const struct pnl_operator *person;
    struct pnl_tap tap; /* hears every byte, between the cases too */
};

/* Adds a result for each case of the settings' protocol, even if the run has to stop. */
void pnl_run(const struct pnl_suite *suite, const struct pnl_run_options *options,
             struct pnl_report *report);

#endif
