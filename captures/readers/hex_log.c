/*
 * This file reads hex logs, as people paste them from a terminal. Each line may start with a time
 * and a mark of who sent it.
 */
#include "captures/readers/readers.h"

#include "captures/readers/stamp.h"
#include "support/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DAY_US INT64_C(86400000000)
#define PUNCTUATION " \t:|[]()"

struct log {
    struct pnl_recording *recording;
    struct pnl_chunk chunk; /* holds the current sender and time */
    struct pnl_buffer bytes;
    int64_t days_us; /* a day for each midnight that has passed */
    bool has_marks;
    bool lacks_a_stamp;
    bool lacks_column; /* some line shows that the log has no column of offsets or ticks */
    unsigned long long column;
    size_t column_lines;
};

/* What stands before a line's bytes. */
struct prefix {
    bool has_mark;
    bool has_sender;
    bool has_stamp;
    bool continues;
};

static const struct mark {
    const char *text;
    enum pnl_side sender;
} marks[] = {
    {">", PNL_HOST},
    {"<", PNL_PANEL},
    {"tx", PNL_HOST},
    {"rx", PNL_PANEL},
    {"send", PNL_HOST},
    {"sent", PNL_HOST},
    {"recv", PNL_PANEL},
    {"received", PNL_PANEL},
    {"receive", PNL_PANEL},
    {"host", PNL_HOST},
    {"panel", PNL_PANEL},
    {"->", PNL_HOST},
    {"-->", PNL_HOST},
    {"\xE5\x8F\x91", PNL_HOST},
    {"\xE6\x94\xB6", PNL_PANEL},
    {"\xE6\x8E\xA5\xE6\x94\xB6", PNL_PANEL},
};

static const struct mark *mark_at(const char *text)
{
    for (const struct mark *mark = marks; mark < marks + PNL_COUNT(marks); mark++) {
        size_t length = strlen(mark->text);
        if (strncasecmp(text, mark->text, length) == 0 &&
            !(isalpha((unsigned char)*text) && isalpha((unsigned char)text[length]))) {
            return mark;
        }
    }
    return NULL;
}

/* Takes a mark and what follows it, as in "TX1:", "TX ->" or "SEND HEX/6 >>>". */
static char *take_mark(struct log *log, const struct mark *mark, char *at, struct prefix *prefix)
{
    /*
     * Some terminals put "->" after every time, whoever sent the line. In "host -> panel", the
     * first name is the sender.
     */
    bool is_separator = *mark->text == '-' && prefix->has_stamp;
    log->chunk.sender = prefix->has_sender ? log->chunk.sender : mark->sender;
    log->has_marks |= !is_separator;
    prefix->has_sender |= !is_separator;
    prefix->has_mark = true;
    at += strlen(mark->text);
    at += isalpha((unsigned char)*mark->text) && isdigit((unsigned char)at[0]) && at[1] == ':';
    if (strncasecmp(at, " hex", strlen(" hex")) == 0) {
        at += strlen(" hex");
        at += *at == '/' ? 1 + strspn(at + 1, "0123456789") : 0;
    }
    while ((*at && strchr("<>-= ])", *at)) || (unsigned char)*at >= 0x80) {
        at++;
    }
    return at;
}

/*
 * Reads a timestamp, and returns its length or 0. A whole number has no unit and could be bytes, so
 * it is never used as a time. It is skipped if it is in brackets or comes before the mark.
 */
static size_t take_stamp(struct log *log, const char *at, bool is_bracketed, struct prefix *prefix)
{
    struct pnl_stamp stamp;
    size_t length = pnl_parse_stamp(at, &stamp);
    const char *after = at + length;
    if (length == 0 || isalnum((unsigned char)*after) ||
        (*after == ':' && stamp.kind == PNL_STAMP_TIME_OF_DAY &&
         isxdigit((unsigned char)after[1]))) {
        return 0;
    }
    if (*after == '\0' && length == strlen("10:04:12") && stamp.kind == PNL_STAMP_TIME_OF_DAY) {
        return 0;
    }
    if (stamp.kind == PNL_STAMP_NUMBER) {
        bool is_aside = (is_bracketed && (*after == ']' || *after == ')')) ||
                        (!prefix->has_mark && mark_at(after + strspn(after, PUNCTUATION)));
        return is_aside ? length : 0;
    }
    if (!prefix->has_stamp) {
        struct pnl_recording *recording = log->recording;
        if (stamp.kind == PNL_STAMP_TIME_OF_DAY &&
            stamp.time_us + log->days_us < log->chunk.time_us - DAY_US / 2 &&
            log->chunk.time_us < log->days_us + DAY_US) {
            log->days_us += DAY_US;
        }
        /*
         * Times that go back, such as intervals since the previous line, cannot serve as a clock.
         */
        log->lacks_a_stamp |=
            recording->has_begun && stamp.time_us + log->days_us < log->chunk.time_us;
        log->chunk.time_us = stamp.time_us + log->days_us;
        if (recording->resolution_us == 0 || stamp.resolution_us < recording->resolution_us) {
            recording->resolution_us = stamp.resolution_us;
        }
    }
    prefix->has_stamp = true;
    return length;
}

static char *take_prefix(struct log *log, char *at, struct prefix *prefix)
{
    prefix->continues = *at == '+' && !strchr(at, '.');
    for (at += prefix->continues;;) {
        char *word = at + strspn(at, PUNCTUATION ",;");
        const char *bracket = strpbrk(at, "[(");
        const struct mark *mark = mark_at(word);
        size_t length = mark ? 0 : take_stamp(log, word, bracket && bracket < word, prefix);
        if (!mark && length == 0) {
            return word;
        }
        at = mark ? take_mark(log, mark, word, prefix) : word + length;
    }
}

/* Reads bytes in any of the forms "5AA5", "0x5A", "0x5", "\x5A\xA5", "5A-A5" and "5A:A5". */
static bool read_token(const char *at, struct pnl_buffer *bytes)
{
    do {
        bool has_prefix = (*at == '0' || *at == '\\') && tolower((unsigned char)at[1]) == 'x';
        at += has_prefix ? 2 : 0;
        size_t digits = strspn(at, "0123456789abcdefABCDEF");
        digits -= digits > 2 && tolower((unsigned char)at[digits]) == 'x';
        bool is_joined = at[digits] == '-' || at[digits] == ':';
        if (digits == 0 || (digits % 2 != 0 && !(has_prefix && digits == 1)) ||
            (is_joined && (digits != 2 || at[digits + 1] == '\0'))) {
            return false;
        }
        for (uint8_t byte = 0; digits > 0; at++) {
            byte = (uint8_t)(16 * byte + pnl_hex_digit(*at));
            if (--digits % 2 == 0) {
                pnl_buffer_add(bytes, &byte, 1);
            }
        }
        at += is_joined;
    } while (*at);
    return true;
}

static bool read_bytes(struct log *log, char *line, bool may_be_cut)
{
    struct pnl_recording *recording = log->recording;
    for (char *token = NULL; (token = pnl_next_token(&line, " \t,;{}[]"));) {
        size_t bytes_before = log->bytes.length;
        if (read_token(token, &log->bytes)) {
            continue;
        }
        if (!may_be_cut || *line || (bytes_before == 0 && !recording->has_begun) ||
            strlen(token) > 2 || token[strspn(token, "0123456789abcdefABCDEFxX")] != '\0') {
            return PNL_FAIL(&recording->error, "%s:%u: '%.40s' is not hex bytes, two digits each%s",
                            recording->name, log->chunk.line, token,
                            recording->has_begun || bytes_before > 0
                                ? ""
                                : ", so this is no capture that panelcheck reads");
        }
        pnl_recording_warn(recording, "%s:%u: the file is cut off inside a byte", recording->name,
                           log->chunk.line);
    }
    return true;
}

/*
 * Blanks out comments and colour codes. Also blanks the # of a "]#" before a mark, and the square
 * (U+25A1) at the end of a line, which some terminals add.
 */
static void blank_decoration(char *line)
{
    for (char *at = line; *at; at++) {
        size_t length =
            strncmp(at, "\xE2\x96\xA1", 3) == 0 ? 3
            : strncmp(at, "\x1B[", 2) == 0      ? 2 + strspn(at + 2, "0123456789;m")
            : *at == '#' && at > line && at[-1] == ']' && mark_at(at + 1 + (at[1] == ' ')) ? 1
                                                                                           : 0;
        if (*at == '\x1B' && memchr(at, 'm', length)) {
            length = strcspn(at, "m") + 1;
        }
        memset(at, ' ', length);
        if (*at == '#' || strncmp(at, "//", 2) == 0) {
            *at = '\0';
            return;
        }
    }
}

/*
 * Looks for a column of offsets: a number of four or more digits that grows from line to line, and
 * is followed by single bytes. It is unlikely to be data.
 */
static void note_column(struct log *log, const char *bytes)
{
    char *end = NULL;
    unsigned long long number = strtoull(bytes, &end, 16);
    size_t digits = (size_t)(end - bytes);
    const char *rest = end + strspn(end, " \t");
    if (*bytes == '\0') {
        return;
    }
    bool is_column = digits >= 4 && tolower((unsigned char)bytes[1]) != 'x' && rest > end &&
                     strcspn(rest, " \t") == 2;
    log->lacks_column |= !is_column || (log->column_lines > 0 && number <= log->column);
    log->column = number;
    log->column_lines++;
}

static bool read_line(struct log *log, char *line, bool may_be_cut)
{
    struct pnl_recording *recording = log->recording;
    struct prefix prefix = {0};
    blank_decoration(line);
    pnl_buffer_clear(&log->bytes);
    char *bytes = take_prefix(log, pnl_trim(line), &prefix);
    note_column(log, bytes);
    if (!read_bytes(log, bytes, may_be_cut)) {
        return false;
    }
    log->lacks_a_stamp |= !prefix.has_stamp && log->bytes.length > 0 &&
                          (prefix.has_mark || recording->resolution_us == 0);
    log->chunk.bytes = log->bytes.data;
    log->chunk.length = log->bytes.length;
    if (prefix.continues && recording->has_begun) {
        pnl_recording_extend(recording, log->bytes.data, log->bytes.length);
    } else {
        pnl_recording_add(recording, log->chunk);
    }
    return !*recording->error.text && (!log->bytes.failed || PNL_NO_MEMORY(&recording->error));
}

bool pnl_read_hex_log(struct pnl_recording *recording, char *text, bool may_be_cut)
{
    struct log log = {recording, .chunk = {.sender = recording->options.sender}};
    bool is_unended = may_be_cut && *text && text[strlen(text) - 1] != '\n';
    bool ok = true;
    for (char *line = NULL; ok && (line = pnl_next_line(&text));) {
        log.chunk.line++;
        ok = read_line(&log, line, is_unended && *text == '\0');
    }
    pnl_buffer_free(&log.bytes);
    recording->format = PNL_HEX_LOG;
    recording->sides = log.has_marks ? PNL_SIDES_MARKED : PNL_SIDES_ONE_LINE;
    recording->is_timed = recording->resolution_us > 0 && !log.lacks_a_stamp;
    if (ok && recording->resolution_us > 0 && !recording->is_timed) {
        pnl_recording_warn(recording,
                           "%s: its times go back, or some lines have none, so none is used",
                           recording->name);
    }
    return ok && (log.lacks_column || log.column_lines < 2 ||
                  PNL_FAIL(&recording->error,
                           "%s:%u: each line starts with a larger number, which may be an offset "
                           "or a time; remove it, or if it is bytes, part them with spaces",
                           recording->name, log.chunk.line));
}
