/*
 * This file lays out text (4.4). The vendor's fonts are not public, so ASCII is drawn in a tiny
 * font that is stretched to the cell, and any other character is drawn as a box.
 */
#include "internal.h"

enum { GLYPH_COLUMNS = 3, GLYPH_ROWS = 5, BOX_GLYPH = 075557, FIRST_GB2312_BYTE = 0xA1 };

/* These are the characters from space to underscore. Each octal digit is a row of three dots. */
static const uint16_t glyphs[] = {
    000000, 022202, 055000, 057575, 036236, 051245, 025253, 022000, /*   ! " # $ % & ' */
    012221, 042224, 005250, 002720, 000024, 000700, 000002, 011244, /* ( ) * + , - . / */
    075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, /* 0 to 7 */
    075757, 075717, 002020, 002024, 012421, 007070, 042124, 061202, /* 8 9 : ; < = > ? */
    075743, 025755, 065656, 034443, 065556, 074647, 074644, 034553, /* @ to G */
    055755, 072227, 011152, 055655, 044447, 057755, 065555, 025552, /* H to O */
    065644, 025573, 065655, 034216, 072222, 055557, 055552, 055775, /* P to W */
    055255, 055222, 071247, 064446, 044211, 031113, 025000, 000007, /* X to _ */
};

static uint16_t glyph_of(uint8_t character)
{
    if (character >= 'a' && character <= 'z') {
        return glyphs[character - 'a' + 'A' - ' '];
    }
    return character >= ' ' && character <= '_' ? glyphs[character - ' '] : BOX_GLYPH;
}

/* The glyph's last column and row are followed by an empty one, which keeps characters apart. */
static void draw_cell(Point corner, int32_t width, const TextStyle *style, uint16_t glyph)
{
    for (int32_t y = 0; y < style->height; y++) {
        int32_t row = y * (GLYPH_ROWS + 1) / style->height;
        int32_t dots = row < GLYPH_ROWS ? glyph >> GLYPH_COLUMNS * (GLYPH_ROWS - 1 - row) : 0;
        for (int32_t x = 0; x < width; x++) {
            bool is_ink = dots & 4 >> x * (GLYPH_COLUMNS + 1) / width;
            if (is_ink ? style->has_foreground : style->has_background) {
                draw_point((Point){corner.x + x, corner.y + y},
                           is_ink ? style->foreground : style->background);
            }
        }
    }
}

void draw_text(Point start, const TextStyle *style, const uint8_t *text, size_t length)
{
    Point at = start;
    for (size_t i = 0; i < length;) {
        bool is_chinese = text[i] >= FIRST_GB2312_BYTE && i + 1 < length;
        int32_t width = is_chinese ? style->height : style->ascii_width;
        /* The manual does not say where the next line starts. Here it is below the first. */
        if (at.x + width > SCREEN_WIDTH && i > 0) {
            at.x = start.x;
            at.y += style->height + panel.spacing_y;
        }
        /* The first character of GB2312, A1 A1, is a space. */
        bool is_space = is_chinese && text[i] == FIRST_GB2312_BYTE && text[i + 1] == text[i];
        draw_cell(at, width, style, glyph_of(is_space ? ' ' : text[i]));
        at.x += width + panel.spacing_x;
        i += is_chinese ? 2 : 1;
    }
}
