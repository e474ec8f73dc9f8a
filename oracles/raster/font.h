/* GNU Unifont's first plane, which the build compiles in. A row's high bit is its left pixel. */
#ifndef PNL_ORACLES_RASTER_FONT_H
#define PNL_ORACLES_RASTER_FONT_H

#include <stdbool.h>
#include <stdint.h>

enum { PNL_GLYPH_ROWS = 16, PNL_GLYPHS = 0x10000, PNL_REPLACEMENT = 0xFFFD };

/* Its width, 8 or 16, and then two bytes for each row, the high one first. */
extern const char pnl_glyphs[PNL_GLYPHS][1 + 2 * PNL_GLYPH_ROWS + 1];

enum pnl_charset { PNL_GB2312, PNL_GBK, PNL_BIG5, PNL_SHIFT_JIS, PNL_CHARSETS };
enum { PNL_FIRST_PAIR = 0x8000 };

/* The code point of each pair of bytes from PNL_FIRST_PAIR on; 0 for one that is no character. */
extern const uint16_t pnl_pair_codes[PNL_CHARSETS][PNL_GLYPHS - PNL_FIRST_PAIR];

#endif
