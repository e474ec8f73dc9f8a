#include "conformance/judge/baseline.h"

#include "support/encoding.h"
#include "support/file.h"
#include "support/text.h"

#include <string.h>

enum { FILE_LIMIT_MIB = 1 };

static bool read_line(struct pnl_baseline *baseline, char *line, unsigned number,
                      struct pnl_error *error)
{
    char *words = strsep(&line, "#");
    pnl_lowercase(words);
    const char *first = pnl_next_word(&words);
    const char *second = pnl_next_word(&words);
    if (!first) {
        return true;
    }
    if (second && strcmp(first, "format") == 0) {
        return strcmp(second, "1") == 0 ||
               PNL_FAIL(error, "this panelcheck reads format 1, not '%.20s'", second);
    }
    struct pnl_baseline_entry entry = {second ? first : "", second ? second : first,
                                       line ? pnl_trim(line) : "", number};
    if (pnl_next_word(&words) || !pnl_is_case_id(entry.id)) {
        return PNL_FAIL(error, "write 'PROTOCOL CASE-ID' or 'CASE-ID', and any note after a #");
    }
    return (!second || pnl_protocol_find(first, error)) &&
           (pnl_buffer_add(&baseline->entries, &entry, sizeof entry) || PNL_NO_MEMORY(error));
}

bool pnl_baseline_read(struct pnl_baseline *baseline, const char *path, struct pnl_error *error)
{
    struct pnl_buffer contents = {0};
    bool ok = pnl_read_file(path, FILE_LIMIT_MIB, &contents, error) &&
              pnl_decode_text(path, contents.data, contents.length, &baseline->text, error);
    pnl_buffer_free(&contents);
    char *cursor = baseline->text.data;
    char *line = NULL;
    for (unsigned number = 1; ok && (line = pnl_next_line(&cursor)); number++) {
        ok = read_line(baseline, line, number, error);
        if (!ok) {
            pnl_error_prefix(error, "%s:%u: ", path, number);
        }
    }
    return ok;
}

size_t pnl_baseline_count(const struct pnl_baseline *baseline)
{
    return PNL_BUFFER_COUNT(&baseline->entries, struct pnl_baseline_entry);
}

const struct pnl_baseline_entry *pnl_baseline_entry(const struct pnl_baseline *baseline,
                                                    size_t index)
{
    return (const struct pnl_baseline_entry *)baseline->entries.data + index;
}

bool pnl_baseline_entry_is(const struct pnl_baseline_entry *entry, const struct pnl_case *test)
{
    return strcmp(entry->id, test->id) == 0 &&
           (*entry->protocol == '\0' || strcmp(entry->protocol, test->protocol->name) == 0);
}

static const struct pnl_baseline_entry *find(const struct pnl_baseline *baseline,
                                             const struct pnl_case *test)
{
    for (size_t i = 0; i < pnl_baseline_count(baseline); i++) {
        if (pnl_baseline_entry_is(pnl_baseline_entry(baseline, i), test)) {
            return pnl_baseline_entry(baseline, i);
        }
    }
    return NULL;
}

void pnl_baseline_apply(const struct pnl_baseline *baseline, const struct pnl_report *report,
                        struct pnl_result *result)
{
    if (!find(baseline, result->test)) {
        return;
    }
    if (result->verdict == PNL_PASS) {
        result->verdict = PNL_XPASS;
        result->reason = "it passes now; take it out of the baseline";
    } else if (pnl_report_objects_to(report, result) && pnl_report_is_complete(report)) {
        result->verdict = PNL_XFAIL;
    }
}

static bool is_failing(const struct pnl_report *report, const struct pnl_result *result)
{
    return result->verdict == PNL_XFAIL ||
           (result->verdict != PNL_XPASS && pnl_report_objects_to(report, result));
}

static bool is_decided(const struct pnl_report *report, const struct pnl_baseline_entry *entry)
{
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        if (pnl_baseline_entry_is(entry, result->test)) {
            return is_failing(report, result) || result->verdict == PNL_PASS ||
                   result->verdict == PNL_XPASS;
        }
    }
    return false;
}

static void write_entry(struct pnl_buffer *out, const char *protocol, const char *id,
                        const char *comment)
{
    pnl_buffer_printf(out, "%s%s%s%s", protocol, *protocol ? " " : "", id, *comment ? "  # " : "");
    pnl_add_printable(out, comment);
    pnl_buffer_printf(out, "\n");
}

void pnl_baseline_write(struct pnl_buffer *out, const struct pnl_report *report,
                        const struct pnl_baseline *earlier)
{
    pnl_buffer_printf(out, "# Cases that are known to fail, for panelcheck run --baseline.\n"
                           "format 1\n");
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        const struct pnl_baseline_entry *entry = find(earlier, result->test);
        const struct pnl_stored_finding *headline = pnl_result_headline(result);
        if (is_failing(report, result)) {
            const char *cause = headline ? headline->text : "";
            write_entry(out, result->test->protocol->name, result->test->id,
                        entry && *entry->comment ? entry->comment : cause);
        }
    }
    for (size_t i = 0; i < pnl_baseline_count(earlier); i++) {
        const struct pnl_baseline_entry *entry = pnl_baseline_entry(earlier, i);
        if (!is_decided(report, entry)) {
            write_entry(out, entry->protocol, entry->id, entry->comment);
        }
    }
}

void pnl_baseline_free(struct pnl_baseline *baseline)
{
    pnl_buffer_free(&baseline->text);
    pnl_buffer_free(&baseline->entries);
}
