/*
 * A sanitizer's report reaches this file through pnl_firmware_crashed(). An abort and a timeout
 * reach it through libFuzzer's signal handlers, in front of which it puts its own. The program is
 * about to end then, so these handlers use the heap, as libFuzzer's do.
 */
#include "library/firmware/crash_vector.h"

#include "conformance/links/fd_link.h"
#include "fuzz/finding.h"

#include <panelcheck/firmware.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

/* libFuzzer starts its clock a moment before we start ours. */
#define TIMEOUT_MARGIN_US (50 * PNL_MS)

static const struct pnl_rule crash_rule = {"crash", PNL_PANEL, PNL_DOCUMENTED, "",
                                           "The firmware does not crash"};
static const struct pnl_rule timeout_rule = {"timeout", PNL_PANEL, PNL_DOCUMENTED, "",
                                             "The firmware does not hang"};

static const int signals[] = {SIGABRT, SIGILL, SIGALRM, SIGINT, SIGTERM};

static struct {
    struct pnl_rig *rig;
    const char *folder;
    int64_t timeout_us;
    int64_t start_us; /* of the input in hand */
    char name[16];
    bool is_saved;
    bool has_handlers;
    struct sigaction former[PNL_COUNT(signals)];
} watch;

static void remove_files(void)
{
    if (watch.rig && watch.rig->loader) {
        pnl_project_loader_remove_files(watch.rig->loader);
    }
}

static void save(const struct pnl_rule *rule, const char *cause)
{
    if (!watch.rig || !watch.rig->running || watch.is_saved) {
        return;
    }
    struct pnl_fuzz_finding finding = {watch.rig, watch.folder, PNL_IN_PROCESS_ORIGIN,
                                       .result = {PNL_FAILED, .rule = *rule}};
    watch.is_saved = true;
    pnl_error_set(&finding.result.text, "%.900s", cause);
    pnl_save_unshrunk(&finding, watch.name, watch.rig->running);
    fprintf(stderr, "panelcheck: %s%s\n", *finding.unsaved.text ? "" : "the input is written to ",
            *finding.unsaved.text ? finding.unsaved.text : pnl_buffer_text(&finding.path));
    pnl_fuzz_finding_free(&finding);
}

__attribute__((visibility("default"))) void pnl_firmware_crashed(const char *cause)
{
    save(&crash_rule, cause ? cause : "The firmware crashed.");
    remove_files();
}

static void handle_exit(void)
{
    pnl_firmware_crashed("The firmware called exit().");
}

/* libFuzzer's alarm goes off at intervals, and ends the program only if the input is overdue. */
static void handle_signal(int number, siginfo_t *info, void *context)
{
    size_t index = 0;
    while (signals[index] != number) {
        index++;
    }
    if (number == SIGABRT || number == SIGILL) {
        pnl_firmware_crashed(number == SIGABRT ? "The firmware aborted."
                                               : "The firmware ran an illegal instruction.");
    } else if (number != SIGALRM) {
        remove_files();
    } else if (watch.rig->running &&
               pnl_monotonic_us() - watch.start_us >= watch.timeout_us - TIMEOUT_MARGIN_US) {
        save(&timeout_rule, "The firmware ran past libFuzzer's -timeout.");
        remove_files();
    }
    watch.former[index].sa_sigaction(number, info, context);
}

/* libFuzzer installs its handlers only after LLVMFuzzerInitialize. */
static void install_handlers(void)
{
    for (size_t i = 0; i < PNL_COUNT(signals); i++) {
        struct sigaction *former = &watch.former[i];
        if (sigaction(signals[i], NULL, former) == 0 && former->sa_flags & SA_SIGINFO) {
            struct sigaction own = *former;
            own.sa_sigaction = handle_signal;
            sigaction(signals[i], &own, NULL);
        }
    }
    watch.has_handlers = true;
}

void pnl_crash_vector_init(struct pnl_rig *rig, const char *folder, long timeout_seconds)
{
    watch.rig = rig;
    watch.folder = folder;
    watch.timeout_us = timeout_seconds * PNL_SECOND;
    atexit(handle_exit);
}

const char *pnl_crash_vector_begin_input(const uint8_t *data, size_t size)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i++) {
        hash = pnl_mix(hash + data[i] + 1);
    }
    if (!watch.has_handlers) {
        install_handlers();
    }
    snprintf(watch.name, sizeof watch.name, "%08x", (unsigned)hash);
    watch.start_us = pnl_monotonic_us();
    watch.is_saved = false;
    return watch.name;
}
