/* This file draws boxes, blends colours, and copies between images. */
#include "oracles/raster/raster.h"

#include <string.h>

static int lesser(int one, int other)
{
    return one < other ? one : other;
}

static int greater(int one, int other)
{
    return one > other ? one : other;
}

struct pnl_box pnl_box_between(struct pnl_point one, struct pnl_point other)
{
    return (struct pnl_box){lesser(one.x, other.x), lesser(one.y, other.y), greater(one.x, other.x),
                            greater(one.y, other.y)};
}

struct pnl_box pnl_box_at(struct pnl_point corner, int width, int height)
{
    return (struct pnl_box){corner.x, corner.y, corner.x + width - 1, corner.y + height - 1};
}

struct pnl_box pnl_box_around(struct pnl_point centre, int distance)
{
    return (struct pnl_box){centre.x - distance, centre.y - distance, centre.x + distance,
                            centre.y + distance};
}

struct pnl_box pnl_box_of(const struct pnl_image *image)
{
    return (struct pnl_box){0, 0, image->width - 1, image->height - 1};
}

struct pnl_box pnl_box_overlap(struct pnl_box one, struct pnl_box other)
{
    return (struct pnl_box){greater(one.left, other.left), greater(one.top, other.top),
                            lesser(one.right, other.right), lesser(one.bottom, other.bottom)};
}

struct pnl_box pnl_box_around_both(struct pnl_box one, struct pnl_box other)
{
    return (struct pnl_box){lesser(one.left, other.left), lesser(one.top, other.top),
                            greater(one.right, other.right), greater(one.bottom, other.bottom)};
}

struct pnl_box pnl_box_moved(struct pnl_box box, struct pnl_point by)
{
    return (struct pnl_box){box.left + by.x, box.top + by.y, box.right + by.x, box.bottom + by.y};
}

struct pnl_box pnl_box_grown(struct pnl_box box, int by)
{
    return (struct pnl_box){box.left - by, box.top - by, box.right + by, box.bottom + by};
}

struct pnl_box pnl_clip(struct pnl_box box, const struct pnl_image *image)
{
    return pnl_box_overlap(box, image->pixels ? pnl_box_of(image) : (struct pnl_box){0, 0, -1, -1});
}

bool pnl_box_is_inside(struct pnl_box box, const struct pnl_image *image)
{
    return box.left >= 0 && box.top >= 0 && box.right < image->width && box.bottom < image->height;
}

bool pnl_box_holds(struct pnl_box box, struct pnl_point point)
{
    return point.x >= box.left && point.x <= box.right && point.y >= box.top &&
           point.y <= box.bottom;
}

void pnl_fill_unseen(struct pnl_image *raster)
{
    enum { SIDE = 8 };
    size_t row_size = (size_t)raster->width * sizeof *raster->pixels;
    for (int y = 0; y < raster->height; y += SIDE) {
        uint32_t *row = pnl_pixel_at(raster, 0, y);
        size_t rows = (size_t)lesser(SIDE, raster->height - y);
        if (y >= 2 * SIDE) {
            memcpy(row, pnl_pixel_at(raster, 0, y - 2 * SIDE), rows * row_size);
            continue;
        }
        for (int x = 0, width = raster->width; x < width; x++) {
            row[x] = pnl_doubted((x ^ y) & SIDE ? 0x585858 : 0x404040, PNL_UNSEEN);
        }
        pnl_repeat_first(row, row_size, rows);
    }
}

void pnl_set_certainty(struct pnl_image *raster, enum pnl_certainty certainty)
{
    for (uint32_t *pixel = raster->pixels, *end = pixel + pnl_pixel_count(raster); pixel < end;
         pixel++) {
        *pixel = pnl_doubted(*pixel & PNL_RGB_MASK, certainty);
    }
}

/* No manual gives the blending formula, so the result is at most PNL_LIKELY. */
static uint32_t blend(uint32_t back, uint32_t front, uint8_t alpha)
{
    uint32_t mixed = back & ~PNL_RGB_MASK;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        uint32_t sum = (front >> shift & 0xFF) * alpha +
                       (back >> shift & 0xFF) * (uint32_t)(PNL_OPAQUE - alpha);
        mixed |= (sum + PNL_OPAQUE / 2) / PNL_OPAQUE << shift;
    }
    return pnl_doubted(mixed, pnl_least_certain(pnl_certainty_of(front), PNL_LIKELY));
}

void pnl_paint(uint32_t *pixel, const struct pnl_brush *brush)
{
    uint32_t front = pnl_doubted(brush->colour & PNL_RGB_MASK, brush->certainty);
    *pixel = brush->alpha == PNL_OPAQUE ? front : blend(*pixel, front, brush->alpha);
}

void pnl_fill(struct pnl_image *raster, struct pnl_box box, const struct pnl_brush *brush)
{
    box = pnl_clip(box, raster);
    if (box.left > box.right || box.top > box.bottom) {
        return;
    }
    size_t width = (size_t)(box.right - box.left) + 1;
    if (brush->alpha != PNL_OPAQUE) {
        for (int y = box.top; y <= box.bottom; y++) {
            uint32_t *row = pnl_pixel_at(raster, box.left, y);
            for (size_t x = 0; x < width; x++) {
                pnl_paint(&row[x], brush);
            }
        }
        return;
    }
    uint32_t *first = pnl_pixel_at(raster, box.left, box.top);
    uint32_t pixel = pnl_doubted(brush->colour & PNL_RGB_MASK, brush->certainty);
    for (size_t x = 0; x < width; x++) {
        first[x] = pixel;
    }
    if (width == (size_t)raster->width) {
        pnl_repeat_first(first, width * sizeof pixel, (size_t)(box.bottom - box.top) + 1);
        return;
    }
    for (int y = box.top + 1; y <= box.bottom; y++) {
        memcpy(pnl_pixel_at(raster, box.left, y), first, width * sizeof pixel);
    }
}

/* Paints no pixel twice, because that would show with a translucent brush. */
void pnl_outline(struct pnl_image *raster, struct pnl_box box, const struct pnl_brush *brush)
{
    if (box.right - box.left < 2 || box.bottom - box.top < 2) {
        pnl_fill(raster, box, brush);
        return;
    }
    pnl_fill(raster, (struct pnl_box){box.left, box.top, box.right, box.top}, brush);
    pnl_fill(raster, (struct pnl_box){box.left, box.bottom, box.right, box.bottom}, brush);
    pnl_fill(raster, (struct pnl_box){box.left, box.top + 1, box.left, box.bottom - 1}, brush);
    pnl_fill(raster, (struct pnl_box){box.right, box.top + 1, box.right, box.bottom - 1}, brush);
}

void pnl_doubt(struct pnl_image *raster, struct pnl_box box, enum pnl_certainty certainty)
{
    box = pnl_clip(box, raster);
    for (int y = box.top; y <= box.bottom && box.left <= box.right && certainty != PNL_EXACT; y++) {
        uint32_t *row = pnl_pixel_at(raster, 0, y);
        for (int x = box.left; x <= box.right; x++) {
            row[x] = pnl_doubted(row[x], certainty);
        }
    }
}

void pnl_blit(struct pnl_image *raster, struct pnl_point corner, const struct pnl_image *source,
              struct pnl_box part, const struct pnl_brush *brush, uint32_t key)
{
    int right = corner.x - part.left;
    int down = corner.y - part.top;
    part = pnl_clip(part, source);
    struct pnl_box box = pnl_clip(pnl_box_moved(part, (struct pnl_point){right, down}), raster);
    enum pnl_certainty certainty = source->is_lossy ? PNL_UNFIXED : brush->certainty;
    uint8_t alpha = brush->alpha;
    for (int y = box.top; y <= box.bottom && box.left <= box.right; y++) {
        const uint32_t *from = pnl_pixel_at(source, box.left - right, y - down);
        uint32_t *to = pnl_pixel_at(raster, box.left, y);
        for (int x = 0; x <= box.right - box.left; x++) {
            uint32_t pixel = from[x];
            if (pixel != PNL_CLEAR_PIXEL && pixel != key) {
                pixel = pnl_doubted(pixel, certainty);
                to[x] = alpha == PNL_OPAQUE ? pixel : blend(to[x], pixel, alpha);
            }
        }
    }
}

/* Whether a panel finds two colours equal depends on its colour depth, and on how it widens RGB565.
 * That matters only for colours that are close, and not if both have every channel fully off or
 * fully on. */
static enum pnl_certainty certainty_of_comparing(uint32_t pixel, uint32_t colour)
{
    int distance = pnl_colour_distance(pixel, colour);
    bool is_pure = (colour & 0x010101) * 0xFF == colour;
    return distance > 16 || (distance == 0 && is_pure) ? PNL_EXACT : PNL_LIKELY;
}

void pnl_replace(struct pnl_image *raster, struct pnl_box box, uint32_t old,
                 const struct pnl_brush *brush)
{
    box = pnl_clip(box, raster);
    for (int y = box.top; y <= box.bottom; y++) {
        for (int x = box.left; x <= box.right; x++) {
            uint32_t *pixel = pnl_pixel_at(raster, x, y);
            enum pnl_certainty certainty =
                pnl_least_certain(pnl_certainty_of(*pixel), certainty_of_comparing(*pixel, old));
            if ((*pixel & PNL_RGB_MASK) == old) {
                pnl_paint(pixel, brush);
            }
            *pixel = pnl_doubted(*pixel, certainty);
        }
    }
}

void pnl_overlay(struct pnl_image *raster, const struct pnl_image *layer, uint32_t key,
                 enum pnl_certainty key_certainty)
{
    size_t count = pnl_pixel_count(raster);
    if (key == PNL_NO_KEY) {
        memcpy(raster->pixels, layer->pixels, count * sizeof *raster->pixels);
        return;
    }
    const uint32_t *front = layer->pixels;
    for (uint32_t *back = raster->pixels, *end = back + count; back < end; back++, front++) {
        uint32_t pixel = *front;
        *back = (pixel & PNL_RGB_MASK) == key
                    ? pnl_doubted(*back, pnl_least_certain(pnl_certainty_of(pixel), key_certainty))
                    : pixel;
    }
}
