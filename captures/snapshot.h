/*
 * A snapshot reconstructs the screen at some time in a recording. It gives a simulated panel what
 * the host sent, and the values that the real panel reported.
 */
#ifndef PNL_CAPTURES_SNAPSHOT_H
#define PNL_CAPTURES_SNAPSHOT_H

#include "captures/readers/capture.h"
#include "oracles/panel.h"

struct pnl_snapshot;

/* Leaves out what came after `until_us`, which may be PNL_NEVER. NULL if memory runs out. */
struct pnl_snapshot *pnl_snapshot_create(const struct pnl_settings *settings, bool is_timed,
                                         int64_t until_us);
void pnl_snapshot_destroy(struct pnl_snapshot *snapshot);
/* The sink takes chunks from the demultiplexer. */
struct pnl_chunk_sink pnl_snapshot_sink(struct pnl_snapshot *snapshot);
bool pnl_snapshot_screen(struct pnl_snapshot *snapshot, struct pnl_image *screen);

#endif
