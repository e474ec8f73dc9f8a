/* A run takes a suite's cases to one target. docs/live.md describes how it stays in sync. */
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
    bool is_question;                /* Otherwise it is something to do, and yes means done. */
    const struct pnl_image *picture; /* The picture and its path may be NULL. */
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
    unsigned allowed; /* Holds pnl_permit flags. */
    uint32_t assets;  /* What --have names, as a bit for each of the protocol's assets. */
    /* A session sets these two from the target's control, each time that it opens the target. */
    unsigned abilities;
    uint32_t target_assets;
    /* The project check sets these two. A Modbus master without a project has nothing to ask. */
    bool lacks_test_project;
    bool has_nothing_to_ask;
    bool skips_project_check;
    bool avoids_captures;
    bool keeps_project; /* No project is loaded, even if the target takes `project`. */
    bool is_screenshot_folder;
    const char *screenshot; /* This and the pointers below may be NULL. */
    const char *image_folder;
    const char *reset_command;
    const struct pnl_baseline *baseline;
    const struct pnl_profile *profile;
    /* Counts Ctrl-C. The first ends the run, and a second cuts its clean-up short. */
    const volatile sig_atomic_t *interrupts;
    const struct pnl_run_observer *observer;
    const struct pnl_operator *person;
    struct pnl_tap tap; /* It is given every byte, between the cases too. */
};

/* Adds a result for each case of the settings' protocol, even if the run has to stop. */
void pnl_run(const struct pnl_suite *suite, const struct pnl_run_options *options,
             struct pnl_report *report);

#endif
