/*
 * This link leads to a firmware port, which is the user's implementation of panelcheck/firmware.h.
 * Opening the link powers the firmware on.
 */
#ifndef PNL_LIBRARY_FIRMWARE_FIRMWARE_LINK_H
#define PNL_LIBRARY_FIRMWARE_FIRMWARE_LINK_H

#include "conformance/links/link.h"

/* pnl_firmware_advance() is promised no longer step than this. */
#define PNL_LONGEST_FIRMWARE_STEP_US (16 * PNL_MS)

struct pnl_link *pnl_firmware_link_open(const struct pnl_settings *settings,
                                        struct pnl_error *error);

#endif
