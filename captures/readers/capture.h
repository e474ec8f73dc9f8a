/*
 * A recording is a capture file of any format, read as a series of chunks. docs/captures.md lists
 * the formats.
 */
#ifndef PNL_CAPTURES_READERS_CAPTURE_H
#define PNL_CAPTURES_READERS_CAPTURE_H

#include "codecs/command.h"
#include "support/buffer.h"

enum pnl_trouble {
    PNL_NO_TROUBLE,
    PNL_FRAMING_ERROR,
    PNL_PARITY_ERROR,
    PNL_BYTES_LOST, /* by the recorder */
    PNL_NOT_ACKNOWLEDGED,
};

/*
 * A chunk is one read, write, transaction, line of a log or burst of bytes. A chunk with no bytes
 * reports a `trouble`.
 */
struct pnl_chunk {
    const uint8_t *bytes;
    size_t length;
    int64_t time_us; /* counted from the first chunk; it never goes back */
    int64_t end_us;  /* later than time_us only for a burst */
    uint32_t line;   /* its line in a text file, else 0 */
    enum pnl_side sender;
    enum pnl_trouble trouble;
    uint8_t address; /* on I2C */
};

/* How much a chunk's `sender` says about who really sent it. */
enum pnl_sides {
    PNL_SIDES_MARKED,    /* the recorder marked each direction, and is assumed to be the host */
    PNL_SIDES_TWO_LINES, /* it tells the two lines apart, but not which is the host's */
    PNL_SIDES_ONE_LINE,  /* nothing: the bytes are all one side's, or both sides' in turn */
};

enum pnl_capture_format { PNL_HEX_LOG, PNL_RAW_BYTES, PNL_PACKETS, PNL_SAMPLES };

struct pnl_capture_options {
    enum pnl_side sender; /* who sent the lines of a hex log before its first mark */
    bool is_raw;
    const char *channels;     /* "A" or "A,B"; may be NULL, like the next three */
    const char *i2c_channels; /* "SCL,SDA" */
    const char *usb;          /* "BUS.DEVICE[.ENDPOINT]" */
    const char *adapter;      /* "ftdi" or "plain" */
    uint32_t baud;            /* 0 if it is not given */
    char parity;
    bool is_inverted;
    void (*warn)(const char *text);
};

struct pnl_capture_source;

/* Set its options, and leave the rest zero, before opening it. */
struct pnl_recording {
    struct pnl_capture_options options;
    const char *name;
    enum pnl_capture_format format;
    enum pnl_sides sides;
    bool is_i2c;
    bool is_timed;
    int64_t end_us;         /* when the recorder stopped, if it says; known once all is read */
    int64_t resolution_us;  /* the resolution of its times */
    struct pnl_error error; /* why opening or reading failed; else empty */

    struct pnl_buffer chunks; /* the queue of chunks; `bytes` holds their data back to back */
    struct pnl_buffer bytes;
    size_t next_chunk;
    size_t next_byte;
    bool has_begun;
    int64_t first_us;
    int64_t latest_us;
    struct pnl_capture_source *source; /* NULL once nothing is left to read */
};

struct pnl_chunk_sink {
    void (*take)(void *context, const struct pnl_chunk *chunk);
    void *context;
};

/*
 * A `path` of "-" is standard input. `second` is NULL, or a logic analyser's export of the other
 * line.
 */
bool pnl_recording_open(struct pnl_recording *recording, const char *path, const char *second);
bool pnl_recording_open_hex(struct pnl_recording *recording, const char *name, const char *text);
/* False at the end, or on an error. The bytes last until the next call. */
bool pnl_recording_next(struct pnl_recording *recording, struct pnl_chunk *chunk);
/* Passes the next 16 KiB or 8,192 chunks to `sink`, without consuming them. */
void pnl_recording_preview(struct pnl_recording *recording, struct pnl_chunk_sink sink);
void pnl_recording_close(struct pnl_recording *recording);

const char *pnl_trouble_name(enum pnl_trouble trouble);

#endif
