/* Bytes as text: lines of hex, each optionally marked > (from the host) or < (from the panel). */
#ifndef PNL_CAPTURES_HEX_LOG_H
#define PNL_CAPTURES_HEX_LOG_H

#include "captures/transcript.h"

struct pnl_hex_log {
    const char *name;
    enum pnl_side sender; /* of lines before the first mark */
    bool has_marks;       /* set by reading */
};

/* Cuts `text` up as it goes. */
bool pnl_read_hex_log(struct pnl_hex_log *log, char *text, struct pnl_transcript *transcript,
                      struct pnl_error *error);

#endif
