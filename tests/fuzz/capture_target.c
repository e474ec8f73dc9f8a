/*
 * This target checks the capture readers. A file must be refused with an error that names it, or
 * give chunks in order of time. The chunks are then detected, judged, drawn or converted, and a
 * converted vector must parse.
 */
#include "tests/fuzz/target.h"

#include "captures/checker.h"
#include "captures/conversion.h"
#include "captures/detection.h"
#include "captures/snapshot.h"

#include <string.h>

enum job { READ, DETECT, JUDGE, CONVERT, JOBS };

static void check_chunks(struct pnl_recording *recording)
{
    int64_t latest_us = 0;
    for (struct pnl_chunk chunk; pnl_recording_next(recording, &chunk); latest_us = chunk.time_us) {
        fuzz_require(chunk.time_us >= latest_us && chunk.end_us >= chunk.time_us, "time goes on");
        fuzz_require((chunk.length == 0) != (chunk.trouble == PNL_NO_TROUBLE),
                     "a chunk is bytes or a trouble");
    }
}

static void check_finding(void *context, const struct pnl_result *result,
                          const struct pnl_stored_finding *finding)
{
    (void)context;
    fuzz_require(strcmp(result->test->id, pnl_side_name(finding->rule.binds)) == 0 &&
                     *finding->text,
                 "a finding is held against its own side");
}

static void judge(struct pnl_recording *recording, const struct pnl_reading *reading)
{
    const struct pnl_protocol *protocol = reading->settings.protocol;
    const struct pnl_case cases[] = {{protocol, .id = "host"}, {protocol, .id = "panel"}};
    struct pnl_report report = {0};
    struct pnl_image screen = {0};
    struct pnl_snapshot *snapshot =
        protocol->codec->asker == PNL_HOST
            ? pnl_snapshot_create(&reading->settings, recording->is_timed, PNL_NEVER)
            : NULL;
    pnl_check_capture(&(struct pnl_capture_check){recording, reading, .report = &report, cases,
                                                  check_finding,
                                                  .monitor = pnl_snapshot_sink(snapshot)});
    fuzz_require(pnl_report_count(&report) == 2, "each side has a verdict");
    fuzz_require(!snapshot || pnl_snapshot_screen(snapshot, &screen), "the screen can be shown");
    pnl_image_free(&screen);
    pnl_snapshot_destroy(snapshot);
    pnl_report_free(&report);
}

static void convert(struct pnl_recording *recording, const struct pnl_reading *reading)
{
    struct pnl_buffer text = {0};
    struct pnl_suite suite = {0};
    struct pnl_error error;
    if (pnl_convert_recording(recording, reading, "capture", &text, &error)) {
        fuzz_require(pnl_suite_parse(&suite, "converted", text.data, text.length, NULL, &error),
                     error.text);
    }
    pnl_suite_free(&suite);
    pnl_buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_input input = {data, size};
    struct pnl_settings settings;
    struct pnl_recording recording = {0};
    struct pnl_reading reading;
    struct pnl_error error = {""};
    struct pnl_directions unstated = {false, false};
    fuzz_settings(&input, &settings);
    enum job job = fuzz_byte(&input) % JOBS;
    /* A zip archive would start sigrok-cli, which is not ours to fuzz. */
    if (input.length >= 2 && memcmp(input.bytes, "PK", 2) == 0) {
        return 0;
    }
    const char *path = fuzz_file_of(input.bytes, input.length);
    if (!pnl_recording_open(&recording, path, NULL)) {
        fuzz_require(strncmp(recording.error.text, path, strlen(path)) == 0, recording.error.text);
    } else if (job == READ) {
        check_chunks(&recording);
    } else if (job == DETECT) {
        fuzz_require(pnl_detect_reading(&recording, &settings, 1, unstated, &reading, &error) ||
                         *error.text,
                     "a refusal has a cause");
    } else if (pnl_read_as(&recording, &settings, unstated, &reading, &error)) {
        (job == JUDGE ? judge : convert)(&recording, &reading);
    }
    pnl_recording_close(&recording);
    return 0;
}
