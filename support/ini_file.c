#include "support/ini_file.h"

#include "support/encoding.h"
#include "support/text.h"

#include <ini.h>
#include <stdio.h>

struct reading {
    struct pnl_ini_sink sink;
    struct pnl_error *error;
    char *rest;
    unsigned line;
    unsigned failed_line; /* the line of the first error that we found and inih did not, or 0 */
    char section[PNL_LONGEST_INI_LINE + 1];
    struct pnl_buffer notes;
};

static bool hand_over(struct reading *reading, const char *key, const char *value)
{
    struct pnl_ini_value found = {reading->section, key, value, pnl_buffer_text(&reading->notes),
                                  reading->line};
    if (!(!reading->notes.failed || PNL_NO_MEMORY(reading->error)) ||
        !reading->sink.take(reading->sink.context, &found, reading->error)) {
        reading->failed_line = reading->line;
    }
    pnl_buffer_clear(&reading->notes);
    return reading->failed_line == 0;
}

/* Headings are read here, because inih does not report an empty section and truncates long
 * names. */
static void take_heading(struct reading *reading, char *line)
{
    char *end = strchr(line, ']');
    const char *after = end ? end + 1 + strspn(end + 1, " \t") : "";
    if (!end || !strchr(";#", *after)) {
        pnl_error_set(reading->error, "write a heading as [NAME], on a line of its own");
        reading->failed_line = reading->line;
        return;
    }
    *end = '\0';
    snprintf(reading->section, sizeof reading->section, "%s", pnl_trim(line + 1));
    pnl_lowercase(reading->section);
    hand_over(reading, NULL, "");
}

/* Trims each line, because inih treats an indented line as a continuation of the value above. */
static char *next_line(char *out, int capacity, void *context)
{
    struct reading *reading = context;
    char *line = reading->failed_line == 0 ? pnl_next_line(&reading->rest) : NULL;
    if (!line) {
        return NULL;
    }
    reading->line++;
    line = pnl_trim(line);
    *out = '\0';
    if (*line == '\0') {
        pnl_buffer_clear(&reading->notes);
    } else if (strchr(";#", *line)) {
        pnl_buffer_printf(&reading->notes, "%s\n", pnl_trim(line + 1));
    } else if (strlen(line) > PNL_LONGEST_INI_LINE || strlen(line) >= (size_t)capacity) {
        pnl_error_set(reading->error, "a line can have at most %d bytes", PNL_LONGEST_INI_LINE);
        reading->failed_line = reading->line;
    } else if (*line == '[') {
        take_heading(reading, line);
    } else {
        snprintf(out, (size_t)capacity, "%s", line);
    }
    return out;
}

static int take_value(void *context, const char *section, const char *key, const char *value)
{
    (void)section;
    char lower[PNL_LONGEST_INI_LINE + 1];
    snprintf(lower, sizeof lower, "%s", key);
    pnl_lowercase(lower);
    return hand_over(context, lower, value);
}

bool pnl_parse_ini(const char *name, const void *bytes, size_t length, struct pnl_ini_sink sink,
                   struct pnl_error *error)
{
    struct pnl_buffer text = {0};
    bool ok = pnl_decode_text(name, bytes, length, &text, error);
    struct reading reading = {sink, error, .rest = text.data};
    int refused = ok ? ini_parse_stream(next_line, &reading, take_value, &reading) : 0;
    if (refused != 0 && (reading.failed_line == 0 || (unsigned)refused < reading.failed_line)) {
        pnl_error_set(error,
                      refused < 0 ? "out of memory" : "write KEY = VALUE, or ; before a comment");
        reading.failed_line = refused < 0 ? 1 : (unsigned)refused;
    }
    if (reading.failed_line > 0) {
        pnl_error_prefix(error, "%.400s:%u: ", name, reading.failed_line);
    }
    pnl_buffer_free(&reading.notes);
    pnl_buffer_free(&text);
    return ok && reading.failed_line == 0;
}

void pnl_add_ini_notes(struct pnl_buffer *out, const char *notes)
{
    struct pnl_buffer copy = {0};
    pnl_buffer_add_text(&copy, notes);
    char *rest = copy.data;
    for (char *line = NULL; !copy.failed && (line = pnl_next_line(&rest));) {
        pnl_buffer_add_text(out, *line ? "; " : ";");
        pnl_add_printable(out, line);
        pnl_buffer_add_text(out, "\n");
    }
    out->failed |= copy.failed;
    pnl_buffer_free(&copy);
}

void pnl_add_ini_value(struct pnl_buffer *out, const char *key, const char *value)
{
    enum { ROOM_FOR_LAST = 8 };
    struct pnl_buffer printable = {0};
    size_t start = out->length;
    pnl_add_printable(&printable, value);
    pnl_buffer_printf(out, "%s = ", key);
    for (const char *at = pnl_buffer_text(&printable); *at; at++) {
        bool starts_character = (*at & 0xC0) != 0x80;
        if (starts_character && out->length - start + ROOM_FOR_LAST > PNL_LONGEST_INI_LINE) {
            pnl_buffer_add_text(out, "...");
            break;
        }
        bool starts_comment = *at == ';' && (at == printable.data || at[-1] == ' ');
        pnl_buffer_add(out, starts_comment ? "\\x3B" : at, starts_comment ? 4 : 1);
    }
    pnl_buffer_add_text(out, "\n");
    out->failed |= printable.failed;
    pnl_buffer_free(&printable);
}
