/* These tables hold the first plane of GNU Unifont, which the build compiles in. The high bit of a
 * row is its left pixel. */
#ifndef PNL_ORACLES_RASTER_FONT_H
#define PNL_ORACLES_RASTER_FONT_H

#include <stdbool.h>
#include <stdint.h>

enum { PNL_GLYPH_ROWS = 16, PNL_GLYPHS = 0x10000, PNL_REPLACEMENT = 0xFFFD };

/* Each glyph is its width, 8 or 16, and then two bytes for each row, high byte first. */
extern const char pnl_glyphs[PNL_GLYPHS][1 + 2 * PNL_GLYPH_ROWS + 1];

enum pnl_charset { PNL_GB2312, PNL_GBK, PNL_BIG5, PNL_SHIFT_JIS, PNL_CHARSETS };
enum { PNL_FIRST_PAIR = 0x8000 };

/* These give the code point of each two-byte code from PNL_FIRST_PAIR on, or 0 if it is not a
 * character. */
extern const uint16_t pnl_pair_codes[PNL_CHARSETS][PNL_GLYPHS - PNL_FIRST_PAIR];

#endif
