/*
 * This declares the reader of each capture format, and the helpers that they share. Each reports a
 * failure in the recording's `error`.
 */
#ifndef PNL_CAPTURES_READERS_READERS_H
#define PNL_CAPTURES_READERS_READERS_H

#include "captures/readers/capture.h"

#include <stdio.h>

/* A format that is read a little at a time embeds this as its first member. */
struct pnl_capture_source {
    /* Adds some chunks, or none. False at the end. */
    bool (*read)(struct pnl_capture_source *source, struct pnl_recording *recording);
    void (*close)(struct pnl_capture_source *source);
};

/* These are in chunks.c. The times of added chunks may count from any origin. */
void pnl_recording_add(struct pnl_recording *recording, struct pnl_chunk chunk);
/* Notes that the recorder was still running at this time. */
void pnl_recording_lasts(struct pnl_recording *recording, int64_t time_us);
/* Adds to the last chunk. */
void pnl_recording_extend(struct pnl_recording *recording, const uint8_t *bytes, size_t length);
/* False if there was no source left to ask. */
bool pnl_recording_read_more(struct pnl_recording *recording);
void pnl_recording_warn(const struct pnl_recording *recording, const char *format, ...)
    PNL_PRINTF(2, 3);

/* This is in pcap_reader.c. It takes ownership of the file. */
bool pnl_read_pcap(struct pnl_recording *recording, FILE *file);

/*
 * This is in hex_log.c, and modifies `text`. With `may_be_cut`, a last line that has no newline may
 * end inside a byte.
 */
bool pnl_read_hex_log(struct pnl_recording *recording, char *text, bool may_be_cut);

/*
 * The following are in samples.c. A sample is a byte that a logic analyser decoded. UART samples
 * may be added in any order, but I2C transactions must come in order.
 */
struct pnl_sample {
    int64_t time_us;
    uint32_t line;
    uint8_t channel;
    uint8_t value;
    uint8_t trouble; /* a pnl_trouble; if there is one, `value` is unused */
};
struct pnl_samples {
    struct pnl_buffer list;
    size_t channel_count;
    int64_t end_us; /* when the recording ended, or 0 */
    struct pnl_chunk transaction;
    struct pnl_buffer data; /* the bytes of `transaction` */
    bool is_in_transaction;
};
void pnl_samples_add(struct pnl_samples *samples, struct pnl_sample sample);
/* Ends the current I2C transaction, and begins `next` unless that is NULL. */
void pnl_samples_transact(struct pnl_samples *samples, struct pnl_recording *recording,
                          const struct pnl_chunk *next);
/* Adds the remaining samples to the recording, and frees them. */
void pnl_samples_finish(struct pnl_samples *samples, struct pnl_recording *recording);
/* Splits "A" or "A,B" into `names`, and returns how many there are, or 0 for any other form. */
enum { PNL_CHANNEL_NAME = 64 };
size_t pnl_split_channels(const char *text, char names[2][PNL_CHANNEL_NAME]);

/* These are in saleae.c. */
bool pnl_is_saleae_export(const char *text);
bool pnl_read_saleae(struct pnl_recording *recording, const char *name, const char *text,
                     struct pnl_samples *samples);

/* This is in sigrok.c. */
bool pnl_read_sigrok(struct pnl_recording *recording, const struct pnl_buffer *contents,
                     struct pnl_samples *samples);

#endif
