/* These functions check and write the output files that a command line asks for. */
#include "cli/cli.h"

#include "oracles/i2c.h"
#include "reports/html/html.h"
#include "reports/reports.h"
#include "support/file.h"

#include <string.h>

static const enum option_id outputs[] = {OPTION_JUNIT,     OPTION_JSON,           OPTION_TAP,
                                         OPTION_HTML,      OPTION_WRITE_BASELINE, OPTION_PCAP,
                                         OPTION_SCREENSHOT};

static const char *path_of(const struct arguments *arguments, enum option_id id)
{
    const char *value = arguments->values[id];
    return value && (id == OPTION_TAP || strcmp(value, "/dev/stdout") == 0) ? "-" : value;
}

static bool refuse_overwrite(enum option_id id, const char *path, struct pnl_error *error)
{
    return PNL_FAIL(error, "--%s %s would overwrite an input", option_name(id), path);
}

bool check_destination(const struct arguments *arguments, enum option_id id, const char *path,
                       struct pnl_error *error)
{
    for (size_t i = 0; i < arguments->operand_count && strcmp(path, "-") != 0; i++) {
        if (pnl_same_file(path, operands(arguments)[i])) {
            return refuse_overwrite(id, path, error);
        }
    }
    return pnl_check_writable(path, error);
}

static bool check_output(const struct arguments *arguments, size_t index, struct pnl_error *error)
{
    enum option_id id = outputs[index];
    const char *path = path_of(arguments, id);
    for (size_t i = 0; i < index; i++) {
        const char *other = path_of(arguments, outputs[i]);
        if (other && pnl_same_file(path, other)) {
            return PNL_FAIL(error, "--%s and --%s would write to the same place",
                            option_name(outputs[i]), option_name(id));
        }
    }
    /* Refuses to overwrite an input, as "--json my.vec" would if the report's name was
     * forgotten. */
    const char *baseline = arguments->values[OPTION_BASELINE];
    const char *profile = arguments->values[OPTION_PROFILE];
    const char *scenario = arguments->values[OPTION_SCENARIO];
    bool is_input = has_vector_suffix(path) ||
                    (profile && strcmp(path, "-") != 0 && pnl_same_file(path, profile)) ||
                    (scenario && strcmp(path, "-") != 0 && pnl_same_file(path, scenario)) ||
                    (id != OPTION_WRITE_BASELINE && baseline && pnl_same_file(path, baseline));
    return is_input ? refuse_overwrite(id, path, error)
                    : check_destination(arguments, id, path, error);
}

bool check_outputs(const struct arguments *arguments, struct pnl_error *error)
{
    for (size_t i = 0; i < PNL_COUNT(outputs); i++) {
        if (outputs[i] != OPTION_SCREENSHOT && arguments->values[outputs[i]] &&
            !check_output(arguments, i, error)) {
            return false;
        }
    }
    return true;
}

bool check_screenshot(const struct arguments *arguments, struct pnl_error *error)
{
    return !arguments->values[OPTION_SCREENSHOT] ||
           check_output(arguments, PNL_COUNT(outputs) - 1, error);
}

bool outputs_use_stdout(const struct arguments *arguments)
{
    for (size_t i = 0; i < PNL_COUNT(outputs); i++) {
        const char *path = path_of(arguments, outputs[i]);
        if (path && strcmp(path, "-") == 0) {
            return true;
        }
    }
    return false;
}

bool save_output(const struct arguments *arguments, enum option_id id, struct pnl_buffer *contents)
{
    struct pnl_error error;
    bool ok = pnl_write_file(path_of(arguments, id), contents, &error);
    if (!ok) {
        say("%s", error.text);
    }
    pnl_buffer_free(contents);
    return ok;
}

bool write_reports(const struct arguments *arguments, const struct pnl_report *report)
{
    static void (*const writers[])(struct pnl_buffer *, const struct pnl_report *) = {
        pnl_write_junit, pnl_write_json, pnl_write_tap};
    if (!pnl_report_had_memory(report)) {
        say("out of memory; the results are not whole, so no report is written");
        return false;
    }
    bool ok = true;
    for (size_t i = 0; i < PNL_COUNT(writers); i++) {
        if (arguments->values[outputs[i]]) {
            struct pnl_buffer contents = {0};
            writers[i](&contents, report);
            ok &= save_output(arguments, outputs[i], &contents);
        }
    }
    if (arguments->values[OPTION_HTML]) {
        struct pnl_exhibit exhibits[] = {{.report = report}, {.profile = arguments->profile}};
        struct pnl_buffer page = {0};
        pnl_write_html(&page, exhibits, arguments->profile ? 2 : 1);
        ok &= save_output(arguments, OPTION_HTML, &page);
    }
    return ok;
}

bool open_pcap(const struct arguments *arguments, const struct pnl_settings *settings,
               struct pnl_pcap_writer **writer, struct pnl_error *error)
{
    const char *path = path_of(arguments, OPTION_PCAP);
    bool is_i2c = settings && settings->protocol->codec->medium == PNL_I2C;
    *writer = path ? pnl_pcap_writer_open(
                         path, is_i2c ? (uint8_t)settings->values[PNL_SET_ADDRESS] : 0, error)
                   : NULL;
    return *writer || !path;
}

int close_pcap(struct pnl_pcap_writer *writer, int code)
{
    struct pnl_error error;
    if (pnl_pcap_writer_close(writer, &error)) {
        return code;
    }
    say("%s", error.text);
    return code <= EXIT_FINDINGS ? EXIT_USAGE : code;
}

bool has_vector_suffix(const char *path)
{
    const char *suffix = strrchr(path, '.');
    return suffix && strcasecmp(suffix, ".vec") == 0;
}

int exit_code_of(const struct pnl_report *report, bool is_saved, struct pnl_error *error)
{
    *error = report->stop;
    if (report->lacks_test_project) {
        if (*report->unsaved.text) {
            say("%s", report->unsaved.text);
        }
        return is_saved && pnl_report_objections(report) > 0 ? EXIT_FINDINGS : EXIT_USAGE;
    }
    if (!pnl_report_is_complete(report)) {
        return report->was_interrupted ? EXIT_INTERRUPTED : EXIT_UNREACHABLE;
    }
    *error = report->unsaved;
    if (!is_saved || (*error->text && pnl_report_objections(report) == 0)) {
        return EXIT_USAGE;
    }
    return pnl_report_objections(report) > 0 ? EXIT_FINDINGS : EXIT_CLEAN;
}
