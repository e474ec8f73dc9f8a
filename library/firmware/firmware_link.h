/* A link to the functions of panelcheck/firmware.h. Opening it powers the firmware on. */
#ifndef PNL_LIBRARY_FIRMWARE_FIRMWARE_LINK_H
#define PNL_LIBRARY_FIRMWARE_FIRMWARE_LINK_H

#include "conformance/links/link.h"

struct pnl_link *pnl_firmware_link_open(const struct pnl_settings *settings,
                                        struct pnl_error *error);

#endif
