/* This is UnicView's descriptor, with the tables that the Modbus firmwares' descriptors share. */
#ifndef PNL_ORACLES_UNICVIEW_DESCRIPTOR_H
#define PNL_ORACLES_UNICVIEW_DESCRIPTOR_H

#include "oracles/protocol.h"

#define UV_MANUAL "UnicView AD v1.6.0 Development Guide 1.0"

/* The last asset is the test project, whose CONFIG.txt is for the standard firmware. */
enum { UV_ASSET_COUNT = 4, UV_SECTION_COUNT = 78 };
extern const struct pnl_asset pnl_uv_assets[UV_ASSET_COUNT];
extern const struct pnl_section pnl_uv_sections[UV_SECTION_COUNT];

/* These members are the same in the descriptors of all three firmwares. */
#define UV_FAMILY_TRAITS                                                                           \
    .manual = UV_MANUAL, .sections = pnl_uv_sections, .section_count = UV_SECTION_COUNT,           \
    .stop_bits = 1, .width = 480, .height = 272, .refresh_ms = UV_LONGEST_CYCLE_US / PNL_MS

extern const struct pnl_protocol pnl_uv_protocol;

#endif
