/* A recording, whatever its format, as a series of chunks. docs/captures.md has the formats. */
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

/* One read, write, transaction, line of a log or burst of bytes; or with no bytes, a trouble. */
struct pnl_chunk {
    const uint8_t *bytes;
    size_t length;
    int64_t time_us; /* from the first chunk, and never less than the one before */
    int64_t end_us;  /* later only for a burst */
    uint32_t line;   /* in a text file, else 0 */
    enum pnl_side sender;
    enum pnl_trouble trouble;
    uint8_t address; /* on I2C */
};

/* What a chunk's sender is worth. */
enum pnl_sides {
    PNL_SIDES_MARKED,    /* by the recorder, which is taken for the host */
    PNL_SIDES_TWO_LINES, /* it tells only the two apart */
    PNL_SIDES_ONE_LINE,  /* nothing: the bytes are one side's, or both sides' in turn */
};

enum pnl_capture_format { PNL_HEX_LOG, PNL_RAW_BYTES, PNL_PACKETS, PNL_SAMPLES };

struct pnl_capture_options {
    enum pnl_side sender; /* of a log's lines before the first mark */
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

/* All zero but for its options before it is opened. */
struct pnl_recording {
    struct pnl_capture_options options;
    const char *name;
    enum pnl_capture_format format;
    enum pnl_sides sides;
    bool is_i2c;
    bool is_timed;
    int64_t end_us;         /* when the recorder stopped, if it says; known once all is read */
    int64_t resolution_us;  /* of its times */
    struct pnl_error error; /* why it could not be opened or read on; else empty */

    struct pnl_buffer chunks; /* read and not yet handed over; their bytes follow one another */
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

/* "-" is standard input. `second` may be NULL, or an analyser's export of the other line. */
bool pnl_recording_open(struct pnl_recording *recording, const char *path, const char *second);
bool pnl_recording_open_hex(struct pnl_recording *recording, const char *name, const char *text);
/* False at the end, or on an error. The bytes last until the next call. */
bool pnl_recording_next(struct pnl_recording *recording, struct pnl_chunk *chunk);
/* Shows what comes next, up to 16 KiB or 8,192 chunks, and leaves it to be read. */
void pnl_recording_preview(struct pnl_recording *recording, struct pnl_chunk_sink sink);
void pnl_recording_close(struct pnl_recording *recording);

const char *pnl_trouble_name(enum pnl_trouble trouble);

#endif
