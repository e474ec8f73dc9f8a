/* The readers of each format, and what they share. Each reports to the recording's `error`. */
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

/* chunks.c. The chunk's time may count from anywhere. */
void pnl_recording_add(struct pnl_recording *recording, struct pnl_chunk chunk);
/* The recorder was still running at this time. */
void pnl_recording_lasts(struct pnl_recording *recording, int64_t time_us);
/* Adds to the last chunk. */
void pnl_recording_extend(struct pnl_recording *recording, const uint8_t *bytes, size_t length);
/* False if there was no source left to ask. */
bool pnl_recording_read_more(struct pnl_recording *recording);
void pnl_recording_warn(const struct pnl_recording *recording, const char *format, ...)
    PNL_PRINTF(2, 3);

/* pcap_reader.c. Takes the file over. */
bool pnl_read_pcap(struct pnl_recording *recording, FILE *file);

/* hex_log.c. Cuts `text` up as it goes. A last line with no end may be one that was cut off. */
bool pnl_read_hex_log(struct pnl_recording *recording, char *text, bool may_be_cut);

/* samples.c. What an analyser found on a UART line, in any order, or on I2C, in order. */
struct pnl_sample {
    int64_t time_us;
    uint32_t line;
    uint8_t channel;
    uint8_t value;
    uint8_t trouble; /* if there is one, it has no value */
};
struct pnl_samples {
    struct pnl_buffer list;
    size_t channel_count;
    int64_t end_us; /* of the recording, or 0 */
    struct pnl_chunk transaction;
    struct pnl_buffer data; /* of that */
    bool is_in_transaction;
};
void pnl_samples_add(struct pnl_samples *samples, struct pnl_sample sample);
/* Ends the transaction in hand, and begins `next` unless that is NULL. */
void pnl_samples_transact(struct pnl_samples *samples, struct pnl_recording *recording,
                          const struct pnl_chunk *next);
/* Adds what is left, and frees the samples. */
void pnl_samples_finish(struct pnl_samples *samples, struct pnl_recording *recording);
/* Cuts "A,B" into `names`, and returns how many it holds; 0 if it has another form. */
enum { PNL_CHANNEL_NAME = 64 };
size_t pnl_split_channels(const char *text, char names[2][PNL_CHANNEL_NAME]);

/* saleae.c */
bool pnl_is_saleae_export(const char *text);
bool pnl_read_saleae(struct pnl_recording *recording, const char *name, const char *text,
                     struct pnl_samples *samples);

/* sigrok.c */
bool pnl_read_sigrok(struct pnl_recording *recording, const struct pnl_buffer *contents,
                     struct pnl_samples *samples);

#endif
