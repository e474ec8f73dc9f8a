/*
 * This is the main function of a firmware's test program. Started by a person or by CTest, it runs
 * panelcheck with itself as the target. Started by panelcheck, it serves the firmware.
 */
#include "conformance/links/child.h"
#include "library/firmware/serve.h"
#include "library/firmware/settings.h"
#include "reports/reports.h"
#include "support/text.h"

#include <errno.h>
#include <panelcheck/firmware.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_USAGE = 2 };

static void add_word(struct pnl_buffer *words, const char *word)
{
    pnl_buffer_add(words, &word, sizeof word);
}

static void add_settings(struct pnl_buffer *words, char *text)
{
    add_word(words, "-p");
    add_word(words, pnl_next_word(&text));
    for (const char *word = NULL; (word = pnl_next_word(&text));) {
        bool is_project = strncmp(word, PNL_PROJECT_WORD, strlen(PNL_PROJECT_WORD)) == 0;
        add_word(words, is_project ? "--project" : "--set");
        add_word(words, is_project ? word + strlen(PNL_PROJECT_WORD) : word);
    }
}

/* It returns only if panelcheck cannot be started. */
static void run_suite(const char *panelcheck, char **arguments, struct pnl_error *error)
{
    struct pnl_buffer settings = {0};
    struct pnl_buffer target = {0};
    struct pnl_buffer words = {0};
    pnl_buffer_printf(&settings, "%s ", pnl_firmware_settings());
    /* With exec, a crash is reported as the firmware's signal, and not as a shell's exit status. */
    pnl_buffer_add_text(&target, "exec:exec");
    pnl_add_shell_word(&target, arguments[0]);
    const char *const fixed[] = {panelcheck,  "run", "--target", pnl_buffer_text(&target),
                                 "--control", "fd",  "--allow",  "hazardous"};
    pnl_buffer_add(&words, fixed, sizeof fixed);
    if (!settings.failed) {
        add_settings(&words, settings.data);
    }
    do {
        add_word(&words, *++arguments);
    } while (*arguments);
    errno = ENOMEM;
    if (!settings.failed && !target.failed && !words.failed) {
        execvp(panelcheck, words.data);
    }
    pnl_error_set(error, "cannot start %.500s: %s", panelcheck, strerror(errno));
    pnl_buffer_free(&settings);
    pnl_buffer_free(&target);
    pnl_buffer_free(&words);
}

int pnl_firmware_main(char **arguments, const char *panelcheck)
{
    static struct pnl_project project;
    struct pnl_settings settings;
    struct pnl_error error = {"out of memory"};
    bool ok = pnl_firmware_read_settings(&settings, &project, &error);
    if (ok && getenv(PNL_CONTROL_FD_VARIABLE)) {
        ok = pnl_firmware_serve(&settings, &error);
    } else if (ok) {
        run_suite(panelcheck, arguments, &error);
        ok = false;
    }
    if (!ok) {
        struct pnl_buffer safe = {0};
        pnl_add_printable(&safe, error.text);
        fprintf(stderr, "panelcheck: %s\n", pnl_buffer_text(&safe));
        pnl_buffer_free(&safe);
    }
    pnl_project_free(&project);
    return ok ? EXIT_SUCCESS : EXIT_USAGE;
}
