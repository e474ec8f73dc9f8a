/* This file draws text in Unifont, scaled to a panel's character cell. */
#include "oracles/raster/raster.h"

enum { NARROW = 8, SMALL = 8, MEDIUM = 12 };

struct glyph {
    uint16_t rows[PNL_GLYPH_ROWS];
    int width;
    int height;
};

/* Shrinking ASCII glyphs evenly would fill in the letters, so these tables keep the strokes apart.
 * Each entry is for one row or column of a small cell, and has a bit for each row or column of the
 * glyph that is merged into it. */
static const uint16_t small_letter_rows[] = {0x1F, 0x20, 0x40, 0x180, 0x200, 0xC00, 0x2000, 0xC000};
static const uint16_t small_capital_rows[] = {0x1F,  0x20,  0x80,   0x300,
                                              0x400, 0x800, 0x2000, 0xC000};
static const uint16_t medium_rows[] = {0x1F,  0x20,  0x40,   0x80,   0x100,  0x200,
                                       0x400, 0x800, 0x1000, 0x2000, 0x4000, 0x8000};
static const uint16_t medium_columns[] = {0x80 | 0x40, 0x20, 0x10 | 0x08, 0x04, 0x02, 0x01};

static uint16_t narrowed(uint16_t row)
{
    uint16_t bits = 0;
    for (size_t column = 0; column < MEDIUM / 2; column++) {
        bits = (uint16_t)(bits << 1 | ((row & medium_columns[column]) != 0));
    }
    return bits;
}

static struct glyph shrunk(const struct glyph *tall, const struct pnl_character *cell)
{
    enum { CAPITAL_TOP = 4 };
    bool is_capital = cell->code < 'a' && tall->rows[CAPITAL_TOP] != 0;
    const uint16_t *sources = cell->height == MEDIUM ? medium_rows
                              : is_capital           ? small_capital_rows
                                                     : small_letter_rows;
    struct glyph glyph = {.width = cell->height == MEDIUM ? MEDIUM / 2 : tall->width,
                          .height = cell->height};
    for (int row = 0; row < glyph.height; row++) {
        for (size_t source = 0; source < PNL_GLYPH_ROWS; source++) {
            glyph.rows[row] |= sources[row] >> source & 1 ? tall->rows[source] : 0;
        }
        glyph.rows[row] = cell->height == MEDIUM ? narrowed(glyph.rows[row]) : glyph.rows[row];
    }
    return glyph;
}

bool pnl_is_wide(uint16_t code)
{
    return pnl_glyphs[code][0] > NARROW && code > UINT8_MAX;
}

/* Unifont spells out a control character in a wide box, which no narrow cell could show. */
static struct glyph glyph_of(const struct pnl_character *character)
{
    bool is_wide = character->is_wide || pnl_is_wide(character->code);
    bool fits = is_wide || pnl_glyphs[character->code][0] == NARROW;
    const uint8_t *bytes = (const uint8_t *)pnl_glyphs[fits ? character->code : PNL_REPLACEMENT];
    struct glyph glyph = {.width = is_wide ? 2 * NARROW : NARROW, .height = PNL_GLYPH_ROWS};
    for (size_t row = 0; row < PNL_GLYPH_ROWS; row++) {
        int bits = bytes[1 + 2 * row] << 8 | bytes[2 + 2 * row];
        glyph.rows[row] = (uint16_t)(bits << (glyph.width - bytes[0]) / 2);
    }
    return !is_wide && (character->height == SMALL || character->height == MEDIUM)
               ? shrunk(&glyph, character)
               : glyph;
}

/* When shrinking, a pixel is inked if any of its source pixels is, so that no stroke is lost. */
static unsigned ink_of_row(const struct glyph *glyph, const struct pnl_character *cell, int y)
{
    int top = y * glyph->height / cell->height;
    unsigned bits = glyph->rows[top];
    for (int row = top + 1; row < (y + 1) * glyph->height / cell->height; row++) {
        bits |= glyph->rows[row];
    }
    return bits;
}

static unsigned bits_of_column(const struct glyph *glyph, const struct pnl_character *cell, int x)
{
    int left = x * glyph->width / cell->width;
    int columns = (x + 1) * glyph->width / cell->width - left;
    columns = columns > 1 ? columns : 1;
    return ((1U << columns) - 1) << (glyph->width - left - columns);
}

static const struct pnl_point forwards[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static struct pnl_point turned(struct pnl_point corner, enum pnl_direction direction, int along,
                               int down)
{
    struct pnl_point step = forwards[direction];
    return (struct pnl_point){corner.x + along * step.x - down * step.y,
                              corner.y + along * step.y + down * step.x};
}

/* The inverse: converts a point of the screen to distances along and down the text. */
static struct pnl_point unturned(struct pnl_point corner, enum pnl_direction direction, int x,
                                 int y)
{
    struct pnl_point step = forwards[direction];
    return (struct pnl_point){(x - corner.x) * step.x + (y - corner.y) * step.y,
                              (y - corner.y) * step.x - (x - corner.x) * step.y};
}

static void draw_glyph(struct pnl_image *raster, struct pnl_point corner,
                       const struct pnl_character *character, struct pnl_box cell)
{
    struct glyph glyph = glyph_of(character);
    enum pnl_direction direction = character->direction;
    struct pnl_box part = pnl_box_between(unturned(corner, direction, cell.left, cell.top),
                                          unturned(corner, direction, cell.right, cell.bottom));
    const struct pnl_brush *paper = character->paper;
    /* Opaque ink hides the background, so the whole background can be filled first. */
    if (paper && character->ink && character->ink->alpha == PNL_OPAQUE) {
        pnl_fill(raster, cell, paper);
        paper = NULL;
    }
    for (int y = part.top; y <= part.bottom; y++) {
        unsigned ink = ink_of_row(&glyph, character, y);
        for (int x = part.left; x <= part.right && (ink != 0 || paper); x++) {
            const struct pnl_brush *brush =
                ink & bits_of_column(&glyph, character, x) ? character->ink : paper;
            if (brush) {
                struct pnl_point point = turned(corner, direction, x, y);
                pnl_paint(pnl_pixel_at(raster, point.x, point.y), brush);
            }
        }
    }
}

struct pnl_point pnl_character(struct pnl_image *raster, struct pnl_point corner,
                               const struct pnl_character *character)
{
    struct pnl_box cell =
        pnl_clip(pnl_box_between(corner, turned(corner, character->direction, character->width - 1,
                                                character->height - 1)),
                 raster);
    if ((character->ink || character->paper) && cell.left <= cell.right &&
        cell.top <= cell.bottom) {
        if (character->width > 0 && character->height > 0) {
            draw_glyph(raster, corner, character, cell);
        }
        pnl_doubt(raster, cell, PNL_UNFIXED);
    }
    return turned(corner, character->direction, character->width, 0);
}

static bool is_gb_byte(uint8_t byte)
{
    return byte >= 0xA1 && byte <= 0xFE;
}

uint16_t pnl_pair_code(enum pnl_charset charset, const uint8_t *bytes)
{
    int pair = bytes[0] << 8 | bytes[1];
    return pair >= PNL_FIRST_PAIR ? pnl_pair_codes[charset][pair - PNL_FIRST_PAIR] : 0;
}

size_t pnl_read_character(const uint8_t *bytes, size_t length, struct pnl_character *character)
{
    bool is_wide = length > 1 && is_gb_byte(bytes[0]) && is_gb_byte(bytes[1]);
    bool is_ascii = bytes[0] < 0x80;
    uint16_t code = is_wide ? pnl_pair_code(PNL_GB2312, bytes) : is_ascii ? bytes[0] : '?';
    character->code = is_wide && code == 0 ? PNL_REPLACEMENT : code;
    character->is_wide = is_wide;
    character->width = is_wide ? character->height : character->height / 2;
    return is_wide ? 2 : is_ascii;
}
