/* This file joins a logic analyser's single bytes into UART bursts and I2C transactions. */
#include "captures/readers/readers.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_BURST = 256, BYTES_APART = 3 };

void pnl_samples_add(struct pnl_samples *samples, struct pnl_sample sample)
{
    pnl_buffer_add(&samples->list, &sample, sizeof sample);
}

void pnl_samples_transact(struct pnl_samples *samples, struct pnl_recording *recording,
                          const struct pnl_chunk *next)
{
    if (samples->is_in_transaction) {
        samples->transaction.bytes = samples->data.data;
        samples->transaction.length =
            samples->transaction.trouble == PNL_NO_TROUBLE ? samples->data.length : 0;
        pnl_recording_add(recording, samples->transaction);
    }
    pnl_buffer_clear(&samples->data);
    samples->is_in_transaction = next != NULL;
    if (next) {
        samples->transaction = *next;
        recording->is_i2c = true;
    }
}

static int by_time(const void *left, const void *right)
{
    const struct pnl_sample *one = left;
    const struct pnl_sample *other = right;
    if (one->time_us != other->time_us) {
        return one->time_us < other->time_us ? -1 : 1;
    }
    return one->line != other->line ? (one->line < other->line ? -1 : 1)
                                    : one->trouble - other->trouble;
}

/* The shortest time from one byte to the next on a line, which is about a byte's length. */
static int64_t pace_us(const struct pnl_sample *list, size_t count)
{
    const struct pnl_sample *previous[2] = {NULL, NULL};
    int64_t shortest_us = 0;
    for (const struct pnl_sample *sample = list; sample < list + count; sample++) {
        if (sample->trouble == PNL_NO_TROUBLE) {
            const struct pnl_sample *before = previous[sample->channel];
            int64_t apart_us = before ? sample->time_us - before->time_us : 0;
            bool is_shorter = apart_us > 0 && (shortest_us == 0 || apart_us < shortest_us);
            shortest_us = is_shorter ? apart_us : shortest_us;
            previous[sample->channel] = sample;
        }
    }
    return shortest_us;
}

static void add_bursts(const struct pnl_sample *list, size_t count, struct pnl_recording *recording)
{
    int64_t byte_us = pace_us(list, count);
    for (size_t i = 0; i < count;) {
        uint8_t bytes[LONGEST_BURST];
        struct pnl_chunk burst = {bytes, .time_us = list[i].time_us, .end_us = list[i].time_us,
                                  .line = list[i].line, .sender = list[i].channel};
        struct pnl_chunk trouble = burst;
        for (; i < count && burst.length < LONGEST_BURST && list[i].channel == burst.sender &&
               (list[i].time_us - burst.end_us) / BYTES_APART <= byte_us;
             i++) {
            if (list[i].trouble == PNL_NO_TROUBLE) {
                bytes[burst.length++] = list[i].value;
                burst.end_us = list[i].time_us;
            } else {
                trouble.trouble = list[i].trouble;
            }
        }
        pnl_recording_add(recording, trouble);
        pnl_recording_add(recording, burst);
    }
    recording->resolution_us = byte_us < 10000 ? byte_us : 10000;
}

void pnl_samples_finish(struct pnl_samples *samples, struct pnl_recording *recording)
{
    size_t count = PNL_BUFFER_COUNT(&samples->list, struct pnl_sample);
    pnl_samples_transact(samples, recording, NULL);
    recording->is_timed = true;
    recording->sides = recording->is_i2c             ? PNL_SIDES_MARKED
                       : samples->channel_count == 2 ? PNL_SIDES_TWO_LINES
                                                     : PNL_SIDES_ONE_LINE;
    if (samples->list.failed || samples->data.failed) {
        pnl_error_set(&recording->error, "out of memory");
    } else if (count > 0 && recording->is_i2c && !*recording->error.text) {
        pnl_error_set(&recording->error, "%s: it has both UART and I2C; choose with --channels",
                      recording->name);
    } else if (count > 0) {
        qsort(samples->list.data, count, sizeof(struct pnl_sample), by_time);
        add_bursts(samples->list.data, count, recording);
    }
    if (samples->end_us > 0) {
        pnl_recording_lasts(recording, samples->end_us);
    }
    pnl_buffer_free(&samples->list);
    pnl_buffer_free(&samples->data);
}

size_t pnl_split_channels(const char *text, char names[2][PNL_CHANNEL_NAME])
{
    for (size_t count = 0; count < 2; text++) {
        size_t length = strcspn(text, ",");
        if (length == 0 || length >= PNL_CHANNEL_NAME) {
            break;
        }
        snprintf(names[count++], PNL_CHANNEL_NAME, "%.*s", (int)length, text);
        text += length;
        if (*text == '\0') {
            return count == 2 && strcmp(names[0], names[1]) == 0 ? 0 : count;
        }
    }
    return 0;
}
