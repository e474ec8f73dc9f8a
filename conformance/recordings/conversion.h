/* Turns a recording into vectors that replay it. */
#ifndef PNL_CONFORMANCE_RECORDINGS_CONVERSION_H
#define PNL_CONFORMANCE_RECORDINGS_CONVERSION_H

#include "conformance/recordings/sorter.h"

/* Appends a whole .vec file, whose cases are called `id`, or `id`/1 and so on. */
bool pnl_convert_recording(struct pnl_recording *recording, const struct pnl_reading *reading,
                           const char *id, struct pnl_buffer *out, struct pnl_error *error);

#endif
