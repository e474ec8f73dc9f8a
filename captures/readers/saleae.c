/*
 * This file reads the CSV exports of Saleae Logic 1 and 2, for UART and I2C. Columns are found by
 * their titles.
 */
#include "captures/readers/readers.h"

#include "captures/readers/saleae_values.h"
#include "captures/readers/stamp.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum column { TIME, DATA, NAME, TYPE, ERROR, PARITY, FRAMING, PACKET, ADDRESS, READ, ACK, COLUMNS };
enum { MOST_CELLS = 32 };

static const struct {
    const char *title;
    enum column column;
} titles[] = {
    {"time [s]", TIME},    {"start_time", TIME},     {"value", DATA},
    {"data", DATA},        {"name", NAME},           {"type", TYPE},
    {"error", ERROR},      {"parity error", PARITY}, {"framing error", FRAMING},
    {"packet id", PACKET}, {"address", ADDRESS},     {"read/write", READ},
    {"read", READ},        {"ack/nak", ACK},         {"ack", ACK},
};

/* The file's conventions. A first pass over the rows finds them, and the second pass uses them. */
struct conventions {
    struct pnl_radix radix;
    bool has_long_addresses; /* addresses include the read bit */
    bool has_reads;
    bool has_writes;
    bool has_odd_direction; /* an address whose low bit is not its direction */
    bool numbers_packets;
    int64_t byte_us; /* the shortest time between two rows */
};

struct table {
    struct pnl_recording *recording;
    struct pnl_samples *samples; /* NULL in the first pass */
    const char *name;
    struct conventions conventions;
    char separator;
    int places[COLUMNS]; /* each column's position, counting from 1; or 0 if the file lacks it */
    size_t width;
    const char *cells[COLUMNS]; /* "" for a column that the file lacks */
    uint32_t line;
    int64_t time_us;
    int64_t last_us;
    long last_packet;
    size_t rows;
    char channels[2][PNL_CHANNEL_NAME];
    size_t channel_count;
};

/* Logic does not escape a quote or a comma that is a cell's only character. */
static char *take_cell(char **cursor, char separator)
{
    char *cell = *cursor;
    char *end = NULL;
    if (*cell == '"' && cell[1] && strchr(cell + 1, '"')) {
        char *kept = cell;
        for (end = cell + 1; *end && !(*end == '"' && (!end[1] || end[1] == separator)); end++) {
            end += *end == '"' && end[1] == '"' && end[2] == '"';
            *kept++ = *end;
        }
        *kept = '\0';
        end += *end != '\0';
    } else {
        end = strchrnul(cell, separator);
    }
    *cursor = *end ? end + 1 : NULL;
    *end = '\0';
    return strlen(cell) > 1 ? pnl_trim(cell) : cell;
}

static bool read_titles(struct table *table, char *line)
{
    table->separator = line[strcspn(line, ",;\t")];
    for (table->width = 0; line && table->separator && table->width < MOST_CELLS;) {
        const char *title = take_cell(&line, table->separator);
        table->width++;
        for (size_t i = 0; i < PNL_COUNT(titles); i++) {
            if (strcasecmp(title, titles[i].title) == 0) {
                table->places[titles[i].column] = (int)table->width;
            }
        }
    }
    return table->places[TIME] > 0;
}

bool pnl_is_saleae_export(const char *text)
{
    struct table table = {0};
    char line[512];
    text += strncasecmp(text, "sep=", 4) == 0 ? strcspn(text, "\n") : 0;
    text += strspn(text, "\n");
    snprintf(line, sizeof line, "%.*s", (int)strcspn(text, "\n"), text);
    return read_titles(&table, line);
}

static bool read_value(struct table *table, enum column column, uint8_t *value)
{
    return pnl_saleae_value(table->cells[column], &table->conventions.radix, value) ||
           PNL_FAIL(&table->recording->error,
                    "'%.40s' is no byte; export with the radix set to hex", table->cells[column]);
}

static bool is(const struct table *table, enum column column, const char *text)
{
    return strcasecmp(table->cells[column], text) == 0;
}

static bool read_address(struct table *table, struct pnl_chunk *chunk)
{
    struct conventions *conventions = &table->conventions;
    bool is_read = is(table, READ, "read") || is(table, READ, "true");
    *chunk = (struct pnl_chunk){
        .time_us = table->time_us, .line = table->line, .sender = is_read ? PNL_PANEL : PNL_HOST};
    if (!read_value(table, ADDRESS, &chunk->address)) {
        return false;
    }
    conventions->has_long_addresses |= chunk->address > 0x7F;
    conventions->has_reads |= is_read;
    conventions->has_writes |= !is_read;
    conventions->has_odd_direction |= (chunk->address & 1) != is_read;
    if (conventions->has_long_addresses ||
        (conventions->has_reads && conventions->has_writes && !conventions->has_odd_direction)) {
        chunk->address /= 2;
    }
    return true;
}

static bool add_i2c_byte(struct table *table)
{
    uint8_t value = 0;
    if (!read_value(table, DATA, &value)) {
        return false;
    }
    if (table->samples) {
        pnl_buffer_add(&table->samples->data, &value, 1);
        table->samples->transaction.end_us = table->time_us;
    }
    return true;
}

/* Logic 1 writes a row for each I2C byte. If it numbers no packets, a pause counts as a stop. */
static bool read_packet_row(struct table *table)
{
    struct pnl_samples *samples = table->samples;
    struct conventions *conventions = &table->conventions;
    struct pnl_chunk next;
    long packet = *table->cells[PACKET] ? strtol(table->cells[PACKET], NULL, 10) : -1;
    int64_t apart_us = table->time_us - table->last_us;
    bool is_new_packet = packet != table->last_packet;
    table->last_packet = packet;
    conventions->numbers_packets |= packet > 0;
    if (table->rows > 0 && (conventions->byte_us == 0 || apart_us < conventions->byte_us)) {
        conventions->byte_us = apart_us;
    }
    if (!read_address(table, &next)) {
        return false;
    }
    bool has_data = *table->cells[DATA] != '\0';
    bool has_paused =
        (packet < 0 || !conventions->numbers_packets) && apart_us / 2 >= conventions->byte_us;
    next.trouble = !has_data && is(table, ACK, "nak") ? PNL_NOT_ACKNOWLEDGED : PNL_NO_TROUBLE;
    if (samples && (is_new_packet || has_paused || !has_data || samples->data.length == 0 ||
                    next.address != samples->transaction.address ||
                    next.sender != samples->transaction.sender)) {
        pnl_samples_transact(samples, table->recording, &next);
    }
    return !has_data || add_i2c_byte(table);
}

static bool read_i2c_frame(struct table *table)
{
    struct pnl_chunk next;
    bool is_address = is(table, TYPE, "address");
    if (is(table, TYPE, "data")) {
        return add_i2c_byte(table);
    }
    if (is_address && !read_address(table, &next)) {
        return false;
    }
    next.trouble = is(table, ACK, "false") ? PNL_NOT_ACKNOWLEDGED : PNL_NO_TROUBLE;
    if (table->samples) {
        pnl_samples_transact(table->samples, table->recording, is_address ? &next : NULL);
    }
    return true;
}

static bool read_uart_row(struct table *table, size_t channel)
{
    struct pnl_sample sample = {table->time_us, .line = table->line};
    if (!read_value(table, DATA, &sample.value)) {
        return false;
    }
    if (table->samples) {
        sample.channel = (uint8_t)(table->samples->channel_count + channel);
        pnl_samples_add(table->samples, sample);
        bool has_bad_parity = *table->cells[PARITY] || strcasestr(table->cells[ERROR], "parity");
        sample.trouble = has_bad_parity ? PNL_PARITY_ERROR : PNL_FRAMING_ERROR;
        if (has_bad_parity || *table->cells[FRAMING] || *table->cells[ERROR]) {
            pnl_samples_add(table->samples, sample);
        }
    }
    return true;
}

static bool read_row(struct table *table)
{
    size_t channel = 0;
    while (channel < table->channel_count &&
           strncasecmp(table->channels[channel], table->cells[NAME], PNL_CHANNEL_NAME - 1) != 0) {
        channel++;
    }
    if (channel == table->channel_count && table->recording->options.channels) {
        return true;
    }
    if (channel == 2) {
        return PNL_FAIL(&table->recording->error,
                        "'%.40s' is a third analyser, after '%s' and '%s'; choose with --channels",
                        table->cells[NAME], table->channels[0], table->channels[1]);
    }
    if (channel == table->channel_count) {
        snprintf(table->channels[table->channel_count++], PNL_CHANNEL_NAME, "%s",
                 table->cells[NAME]);
    }
    if (table->places[PACKET]) {
        return read_packet_row(table);
    }
    bool tells_of_ack = *table->cells[ACK] || is(table, ERROR, "missing ack/nak");
    bool is_uart = !table->places[TYPE] || (is(table, TYPE, "data") && !tells_of_ack);
    return is_uart ? read_uart_row(table, channel) : read_i2c_frame(table);
}

static bool read_line(struct table *table, char *line)
{
    char *cells[MOST_CELLS + 1] = {""};
    size_t count = 0;
    while (line && count < MOST_CELLS) {
        cells[++count] = take_cell(&line, table->separator);
    }
    for (size_t i = 0; i < COLUMNS; i++) {
        table->cells[i] = (size_t)table->places[i] <= count ? cells[table->places[i]] : "";
        /* A lone space is a value only in the data column. Elsewhere it is an empty cell. */
        table->cells[i] += i != DATA && *table->cells[i] == ' ';
    }
    if (count < table->width) {
        return PNL_FAIL(&table->recording->error, "this row has %zu of the %zu cells", count,
                        table->width);
    }
    /* A spreadsheet may have saved it with a decimal comma. */
    char *time = cells[table->places[TIME]];
    struct pnl_stamp stamp;
    *strchrnul(time, ',') = strchr(time, ',') ? '.' : '\0';
    size_t length = pnl_parse_stamp(time, &stamp);
    if (length == 0 || time[length] != '\0') {
        return PNL_FAIL(&table->recording->error, "'%.40s' is no time", time);
    }
    table->time_us = stamp.time_us;
    bool ok = read_row(table);
    table->last_us = table->time_us;
    table->rows++;
    return ok;
}

static bool read_rows(struct table *table, const char *text)
{
    struct pnl_recording *recording = table->recording;
    struct pnl_buffer line = {0};
    bool ok = true;
    for (table->line = 1; ok && *text; table->line++) {
        size_t length = strcspn(text, "\n");
        pnl_buffer_clear(&line);
        ok = pnl_buffer_add(&line, text, length) || PNL_NO_MEMORY(&recording->error);
        bool is_blank = strspn(text, " \t,;") == length || strncasecmp(text, "sep=", 4) == 0;
        if (ok && !is_blank && table->width == 0) {
            ok = (read_titles(table, line.data) && table->places[DATA]) ||
                 PNL_FAIL(&recording->error, "it has no column of bytes; export the data of an "
                                             "Async Serial or I2C analyser, not the samples");
        } else if (ok && !is_blank) {
            ok = read_line(table, line.data);
        }
        if (!ok && text[length] == '\0' && table->rows > 0 && !line.failed) {
            ok = true;
            *recording->error.text = '\0';
            if (table->samples) {
                pnl_recording_warn(recording, "%s:%u: the file is cut off inside this row",
                                   table->name, table->line);
            }
        } else if (!ok) {
            pnl_error_prefix(&recording->error, "%s:%u: ", table->name, table->line);
        }
        text += length + (text[length] != '\0');
    }
    pnl_buffer_free(&line);
    return ok;
}

bool pnl_read_saleae(struct pnl_recording *recording, const char *name, const char *text,
                     struct pnl_samples *samples)
{
    const char *chosen = recording->options.channels;
    struct table first = {recording, .name = name};
    first.channel_count = chosen ? pnl_split_channels(chosen, first.channels) : 0;
    struct table second = first;
    if (chosen && first.channel_count == 0) {
        return PNL_FAIL(&recording->error, "--channels takes one name or two, not '%.80s'", chosen);
    }
    if (!read_rows(&first, text)) {
        return false;
    }
    const struct pnl_radix *radix = &first.conventions.radix;
    if (radix->has_lone_digits && radix->has_numbers == radix->has_characters) {
        return PNL_FAIL(
            &recording->error,
            "%s: its digits may be numbers or characters; export with the radix set to hex", name);
    }
    if (samples->channel_count + first.channel_count > 2) {
        return PNL_FAIL(&recording->error, "%s: this makes more than two lines", name);
    }
    if (first.places[PACKET] && !first.conventions.numbers_packets && first.rows > 1) {
        pnl_recording_warn(recording, "%s: it numbers no packets, so pauses are taken for stops",
                           name);
    }
    second.samples = samples;
    second.conventions = first.conventions;
    bool ok = read_rows(&second, text);
    samples->channel_count += second.channel_count > 0 ? second.channel_count : 1;
    return ok;
}
