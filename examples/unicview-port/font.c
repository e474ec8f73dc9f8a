/* The default font (4.5): capitals, digits and ASCII signs of 3 by 5 dots, stretched to any size.
 */
#include "draw.h"

enum { COLUMNS = 3, ROWS = 5, FIRST = ' ', UNKNOWN = 077777 };

/* Each octal digit is a row, from the top. */
static const uint16_t glyphs[] = {
    /* clang-format off */
    000000, 022202, 055000, 057575, 036736, 051245, 025253, 022000, /*   ! " # $ % & ' */
    012221, 042224, 052725, 002720, 000024, 000700, 000002, 011244, /* ( ) * + , - . / */
    075557, 026227, 061247, 061216, 055711, 074616, 034757, 071222, /* 0 to 7 */
    075757, 075716, 002020, 002024, 012421, 007070, 042124, 061202, /* 8 9 : ; < = > ? */
    025743, 025755, 065656, 034443, 065556, 074647, 074644, 034553, /* @, and A to G */
    055755, 072227, 011152, 055655, 044447, 057755, 075555, 025552, /* H to O */
    065644, 025563, 065655, 034216, 072222, 055557, 055552, 055775, /* P to W */
    055255, 055222, 071247, 064446, 044211, 031113, 025000, 000007, /* X Y Z [ \ ] ^ _ */
    /* clang-format on */
};

/* A small letter is drawn as its capital, and a character that the font lacks as a block. */
static unsigned glyph_of(uint16_t code)
{
    size_t index = (size_t)(code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code) - FIRST;
    return index < sizeof glyphs / sizeof glyphs[0] ? glyphs[index] : UNKNOWN;
}

/* The cell's last column and row of dots stay empty, to part it from its neighbours. */
void draw_character(uint16_t code, uint16_t color, Point at, Point size)
{
    unsigned glyph = glyph_of(code);
    for (int32_t y = 0; y < size.y; y++) {
        for (int32_t x = 0; x < size.x; x++) {
            int32_t column = x * (COLUMNS + 1) / size.x;
            int32_t row = y * (ROWS + 1) / size.y;
            if (column < COLUMNS && row < ROWS &&
                glyph >> (ROWS * COLUMNS - 1 - row * COLUMNS - column) & 1) {
                draw_pixel((Point){at.x + x, at.y + y}, color);
            }
        }
    }
}
