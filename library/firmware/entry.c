/* These are libFuzzer's entry points for a user's firmware. Each input is a packed sequence. */
#include "fuzz/dry_run.h"
#include "fuzz/finding.h"
#include "fuzz/screen_sequence.h"
#include "library/firmware/crash_vector.h"
#include "library/firmware/firmware_control.h"
#include "library/firmware/firmware_link.h"
#include "library/firmware/settings.h"
#include "support/text.h"

#include <panelcheck/firmware.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);

enum { EXIT_USAGE = 2, EXIT_UNREACHABLE = 3 };
#define USUAL_TIMEOUT "1200" /* libFuzzer's default, in seconds */

static struct {
    struct pnl_project project;
    struct pnl_rig *rig;
    struct pnl_dry_run *dry_run;
    struct pnl_sequence sequence;
    struct pnl_buffer folder;
} fuzzer;

static void say(const char *text)
{
    struct pnl_buffer safe = {0};
    pnl_add_printable(&safe, text);
    fprintf(stderr, "panelcheck: %s\n", pnl_buffer_text(&safe));
    pnl_buffer_free(&safe);
}

static _Noreturn void give_up(int code, const char *text)
{
    say(text);
    if (fuzzer.rig && fuzzer.rig->loader) {
        pnl_project_loader_remove_files(fuzzer.rig->loader);
    }
    /* libFuzzer would report exit() as a crash caused by the current input. */
    _Exit(code);
}

/* Returns the value of one of libFuzzer's flags. As there, the last one counts. */
static const char *flag_value(char **words, const char *flag, const char *otherwise)
{
    for (; *words; words++) {
        otherwise = strncmp(*words, flag, strlen(flag)) == 0 ? *words + strlen(flag) : otherwise;
    }
    return otherwise;
}

/* Findings are saved in the folder where libFuzzer puts its own artifacts. */
static void find_folder(char **words)
{
    const char *prefix =
        flag_value(words, "-exact_artifact_path=", flag_value(words, "-artifact_prefix=", ""));
    const char *slash = strrchr(prefix, '/');
    pnl_buffer_printf(&fuzzer.folder, "%.*s", slash ? (int)(slash - prefix) : 1,
                      slash ? prefix : ".");
}

static bool can_load_projects(const struct pnl_protocol *protocol)
{
    struct pnl_firmware_control firmware;
    pnl_firmware_reset();
    pnl_firmware_control_init(&firmware, protocol);
    return firmware.control.abilities & PNL_CAN_PROJECT;
}

int LLVMFuzzerInitialize(int *count, char ***words)
{
    struct pnl_error error = {"out of memory"};
    struct pnl_run_options options = {
        .target = {PNL_TARGET_SIMULATED, .line = {0, 8, 'N', 1}, .open = pnl_firmware_link_open},
        .allowed = PNL_ALLOW_HAZARDOUS | PNL_ALLOW_ERASE};
    (void)count;
    if (!pnl_firmware_read_settings(&options.settings, &fuzzer.project, &error)) {
        give_up(EXIT_USAGE, error.text);
    }
    const struct pnl_protocol *protocol = options.settings.protocol;
    if (protocol->codec->asker == PNL_PANEL && !options.settings.project &&
        !can_load_projects(protocol)) {
        pnl_error_set(&error, "pnl_firmware_settings: %s needs project=DIR", protocol->name);
        give_up(EXIT_USAGE, error.text);
    }
    pnl_line_adopt(&options.target.line, options.settings.baud, options.settings.framing);
    find_folder(*words);
    fuzzer.rig = pnl_rig_create(&options, false);
    if (fuzzer.rig && pnl_rig_is_halted(fuzzer.rig)) {
        give_up(EXIT_UNREACHABLE, fuzzer.rig->stop.text);
    }
    fuzzer.dry_run = fuzzer.rig ? pnl_dry_run_create(fuzzer.rig, 0, &error) : NULL;
    if (!fuzzer.dry_run) {
        give_up(EXIT_USAGE, error.text);
    }
    if (*fuzzer.rig->note.text) {
        say(fuzzer.rig->note.text);
    }
    pnl_crash_vector_init(fuzzer.rig, pnl_buffer_text(&fuzzer.folder),
                          strtol(flag_value(*words, "-timeout=", USUAL_TIMEOUT), NULL, 10));
    return 0;
}

static void unpack(const uint8_t *data, size_t size)
{
    pnl_sequence_unpack_all(&fuzzer.sequence, pnl_session_protocol(fuzzer.rig->session)->codec,
                            data, size);
    pnl_fit_sequence(&fuzzer.dry_run->generator, &fuzzer.sequence);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    struct pnl_generator *generator = &fuzzer.dry_run->generator;
    if (!pnl_session_serves(fuzzer.rig->session)) {
        return pnl_mutate_packed(generator, data, size, capacity, seed);
    }
    /*
     * Here the panel sends the requests, and our answers must fit them. So a sequence is not
     * mutated in place: it is cut short and given a new ending.
     */
    struct pnl_sequence ending = {0};
    unpack(data, size);
    size_t kept = 2 * (seed % (pnl_sequence_count(&fuzzer.sequence) / 4 + 1));
    pnl_dry_run_next(fuzzer.dry_run, &ending);
    kept = pnl_sequence_uses_control(&ending) ? 0 : kept;
    pnl_sequence_trim(&fuzzer.sequence, kept + pnl_sequence_is_tied(&fuzzer.sequence, kept));
    pnl_sequence_append(&fuzzer.sequence, &ending);
    pnl_sequence_free(&ending);
    return pnl_sequence_pack(&fuzzer.sequence, data, capacity);
}

static _Noreturn void report(const struct pnl_sequence_result *result, const char *name)
{
    struct pnl_fuzz_finding finding = {fuzzer.rig,
                                       pnl_buffer_text(&fuzzer.folder),
                                       PNL_IN_PROCESS_ORIGIN,
                                       PNL_NEVER,
                                       fuzzer.sequence,
                                       .result = *result};
    pnl_pursue(&finding, name, NULL);
    fprintf(stderr,
            "\npanelcheck: the firmware breaks a documented rule.\n\n%s\npanelcheck: %s%s\n",
            pnl_buffer_text(&finding.text), *finding.unsaved.text ? "" : "written to ",
            *finding.unsaved.text ? finding.unsaved.text : pnl_buffer_text(&finding.path));
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct pnl_sequence_result result;
    const char *name = pnl_crash_vector_begin_input(data, size);
    unpack(data, size);
    if (!pnl_rig_restart(fuzzer.rig)) {
        pnl_error_prefix(&fuzzer.rig->stop, "after pnl_firmware_reset: ");
        give_up(EXIT_UNREACHABLE, fuzzer.rig->stop.text);
    }
    pnl_rig_try(fuzzer.rig, &fuzzer.sequence, &result);
    if (result.verdict == PNL_FAILED) {
        report(&result, name);
    }
    if (pnl_rig_is_halted(fuzzer.rig)) {
        give_up(EXIT_UNREACHABLE, fuzzer.rig->stop.text);
    }
    return 0;
}
