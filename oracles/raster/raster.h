/* A raster is the image that an oracle draws on. The high byte of each pixel holds its certainty:
 * how far a real panel must agree with it. All drawing is clipped, and no operation takes more
 * steps than the raster has pixels. */
#ifndef PNL_ORACLES_RASTER_RASTER_H
#define PNL_ORACLES_RASTER_RASTER_H

#include "oracles/raster/font.h"
#include "support/image/image.h"

enum pnl_certainty {
    PNL_EXACT,       /* the manual fixes it */
    PNL_LIKELY,      /* it follows from a related or assumed rule */
    PNL_APPROXIMATE, /* its inputs are known, but a panel may place or round things otherwise */
    PNL_UNSEEN,      /* it depends on something that a monitor has not seen */
    PNL_UNFIXED,     /* panels may differ: a glyph, or near a slanted line or a curve */
};

/* Coordinates stay within plus and minus PNL_FAR. */
enum { PNL_FAR = 1 << 24, PNL_OPAQUE = 255, PNL_FULL_TURN = 0x4000 };
#define PNL_NO_KEY UINT32_MAX

struct pnl_point {
    int x;
    int y;
};

/* A box includes its edges. */
struct pnl_box {
    int left;
    int top;
    int right;
    int bottom;
};

struct pnl_brush {
    uint32_t colour;
    uint8_t alpha;
    enum pnl_certainty certainty;
};

/* A circle or a part of one. Angles go clockwise from the top. */
struct pnl_round {
    struct pnl_point centre;
    int radius;
    bool is_filled;
    uint32_t begin;
    uint32_t sweep; /* up to PNL_FULL_TURN */
};

/* This is where the top of the text points. The text runs a quarter turn clockwise from that. */
enum pnl_direction { PNL_NORTH, PNL_EAST, PNL_SOUTH, PNL_WEST };

struct pnl_character {
    uint16_t code; /* in Unicode */
    int width;
    int height;
    enum pnl_direction direction;
    const struct pnl_brush *ink; /* either may be NULL */
    const struct pnl_brush *paper;
    bool is_wide; /* a narrow glyph is then centred rather than stretched */
};

static inline enum pnl_certainty pnl_certainty_of(uint32_t pixel)
{
    return (enum pnl_certainty)(pixel >> 24);
}

static inline enum pnl_certainty pnl_least_certain(enum pnl_certainty one, enum pnl_certainty other)
{
    return one > other ? one : other;
}

static inline uint32_t pnl_doubted(uint32_t pixel, enum pnl_certainty certainty)
{
    return (pixel & PNL_RGB_MASK) | (uint32_t)pnl_least_certain(pnl_certainty_of(pixel), certainty)
                                        << 24;
}

/* raster.c */
struct pnl_box pnl_box_between(struct pnl_point one, struct pnl_point other);
struct pnl_box pnl_box_at(struct pnl_point corner, int width, int height);
struct pnl_box pnl_box_around(struct pnl_point centre, int distance);
struct pnl_box pnl_box_of(const struct pnl_image *image);
/* If the boxes do not overlap, the result has its edges reversed. */
struct pnl_box pnl_box_overlap(struct pnl_box one, struct pnl_box other);
struct pnl_box pnl_box_around_both(struct pnl_box one, struct pnl_box other);
struct pnl_box pnl_box_moved(struct pnl_box box, struct pnl_point by);
/* Moves each edge outwards, or inwards if `by` is negative. */
struct pnl_box pnl_box_grown(struct pnl_box box, int by);
/* Clips to the image's pixels. A headless raster has a size but no pixels. */
struct pnl_box pnl_clip(struct pnl_box box, const struct pnl_image *image);
bool pnl_box_is_inside(struct pnl_box box, const struct pnl_image *image);
bool pnl_box_holds(struct pnl_box box, struct pnl_point point);

/* Draws a chequerboard, which marks what a monitor has not seen drawn. */
void pnl_fill_unseen(struct pnl_image *raster);
/* Sets the certainty of every pixel, whatever it was before. */
void pnl_set_certainty(struct pnl_image *raster, enum pnl_certainty certainty);
void pnl_paint(uint32_t *pixel, const struct pnl_brush *brush);
void pnl_fill(struct pnl_image *raster, struct pnl_box box, const struct pnl_brush *brush);
void pnl_outline(struct pnl_image *raster, struct pnl_box box, const struct pnl_brush *brush);
/* Lowers the certainty of the pixels in the box to at most `certainty`. */
void pnl_doubt(struct pnl_image *raster, struct pnl_box box, enum pnl_certainty certainty);
/* Draws `part` of a picture or of another raster, with the brush's alpha. Pixels of the colour
 * `key` are transparent. */
void pnl_blit(struct pnl_image *raster, struct pnl_point corner, const struct pnl_image *source,
              struct pnl_box part, const struct pnl_brush *brush, uint32_t key);
void pnl_replace(struct pnl_image *raster, struct pnl_box box, uint32_t old,
                 const struct pnl_brush *brush);
/* Draws a layer of the same size on top. Pixels of the colour `key` are transparent. */
void pnl_overlay(struct pnl_image *raster, const struct pnl_image *layer, uint32_t key,
                 enum pnl_certainty key_certainty);

/* shapes.c */
void pnl_line(struct pnl_image *raster, struct pnl_point from, struct pnl_point to,
              const struct pnl_brush *brush);
/* A dash pattern is four lengths in pixels: drawn, skipped, drawn, skipped. All 0 is a solid
 * line. */
enum { PNL_DASH_PARTS = 4 };
void pnl_dashed_line(struct pnl_image *raster, struct pnl_point from, struct pnl_point to,
                     const struct pnl_brush *brush, const uint8_t *dashes);
void pnl_round(struct pnl_image *raster, const struct pnl_round *round,
               const struct pnl_brush *brush);

/* regions.c. Both return false if memory runs out. pnl_flood needs an opaque brush. */
bool pnl_flood(struct pnl_image *raster, struct pnl_point start, const struct pnl_brush *brush);
/* Copies `part` of the raster to `corner`, enlarged by `factor`. */
bool pnl_magnify(struct pnl_image *raster, struct pnl_point corner, struct pnl_box part,
                 int factor);

/* text.c. Draws a character. `corner` is the top left of its cell, as seen by someone reading the
 * text. Returns the corner of the next cell. */
struct pnl_point pnl_character(struct pnl_image *raster, struct pnl_point corner,
                               const struct pnl_character *character);

/* Whether its glyph is as wide as it is high. */
bool pnl_is_wide(uint16_t code);
/* Returns the code point of a two-byte character, or 0. */
uint16_t pnl_pair_code(enum pnl_charset charset, const uint8_t *bytes);
/*
 * Sets the code and width from GB2312 text, where a Chinese cell is square and an ASCII one half as
 * wide. Returns how many bytes the character has, or 0 for a byte that starts none.
 */
size_t pnl_read_character(const uint8_t *bytes, size_t length, struct pnl_character *character);

/* stand_ins.c: what is drawn where a panel's own picture is not known. */
enum { PNL_PLACEHOLDER_WIDTH = 96, PNL_PLACEHOLDER_HEIGHT = 48 };
/* Draws a labelled box. The real picture may be larger, so everything below and to the right of the
 * box's corner becomes unseen. */
void pnl_missing_picture(struct pnl_image *raster, struct pnl_box box, const char *label);
/* Draws lines of ASCII that wrap inside the box. */
void pnl_label(struct pnl_image *raster, struct pnl_box box, const char *text);
/* Draws a cross near a corner, counted clockwise from the top left. The whole raster becomes
 * unseen. */
void pnl_calibration_cross(struct pnl_image *raster, uint32_t corner, uint32_t colour);

#endif
