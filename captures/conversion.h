/* This converts a recording into a vector file that replays it. */
#ifndef PNL_CAPTURES_CONVERSION_H
#define PNL_CAPTURES_CONVERSION_H

#include "captures/demultiplexer.h"

/* Appends a whole .vec file. Its case is named `id`; several are named `id`/1, `id`/2 and so on. */
bool pnl_convert_recording(struct pnl_recording *recording, const struct pnl_reading *reading,
                           const char *id, struct pnl_buffer *out, struct pnl_error *error);

#endif
