/* Boxes, blending, and copying between images. */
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

struct pnl_box pnl_box_moved(struct pnl_box box, struct pnl_point by)
{
    return (struct pnl_box){box.left + by.x, box.top + by.y, box.right + by.x, box.bottom + by.y};
}

struct pnl_box pnl_clip(struct pnl_box box, const struct pnl_image *image)
{
    return pnl_box_overlap(box, pnl_box_of(image));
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
    for (int y = 0; y < raster->height; y++) {
        uint32_t *row = pnl_pixel_at(raster, 0, y);
        if (y >= 2 * SIDE || y % SIDE != 0) {
            memcpy(row, pnl_pixel_at(raster, 0, y < 2 * SIDE ? y - 1 : y - 2 * SIDE),
                   (size_t)raster->width * sizeof *row);
            continue;
        }
        for (int x = 0; x < raster->width; x++) {
            row[x] = pnl_doubted((x ^ y) & SIDE ? 0x585858 : 0x404040, PNL_UNSEEN);
        }
    }
}

/* No manual gives the formula, so a blend is likely at best. */
void pnl_paint(uint32_t *pixel, const struct pnl_brush *brush)
{
    if (brush->alpha == PNL_OPAQUE) {
        *pixel = pnl_doubted(brush->colour & PNL_RGB_MASK, brush->certainty);
        return;
    }
    uint32_t mixed = *pixel & ~PNL_RGB_MASK;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        uint32_t sum = (brush->colour >> shift & 0xFF) * brush->alpha +
                       (*pixel >> shift & 0xFF) * (uint32_t)(PNL_OPAQUE - brush->alpha);
        mixed |= (sum + PNL_OPAQUE / 2) / PNL_OPAQUE << shift;
    }
    *pixel = pnl_doubted(mixed, pnl_least_certain(brush->certainty, PNL_LIKELY));
}

void pnl_fill(struct pnl_image *raster, struct pnl_box box, const struct pnl_brush *brush)
{
    box = pnl_clip(box, raster);
    for (int y = box.top; y <= box.bottom && box.left <= box.right; y++) {
        if (y > box.top && brush->alpha == PNL_OPAQUE) {
            memcpy(pnl_pixel_at(raster, box.left, y), pnl_pixel_at(raster, box.left, box.top),
                   (size_t)(box.right - box.left + 1) * sizeof *raster->pixels);
            continue;
        }
        for (int x = box.left; x <= box.right; x++) {
            pnl_paint(pnl_pixel_at(raster, x, y), brush);
        }
    }
}

/* No pixel is painted twice, which would show through an alpha. */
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
    for (int y = box.top; y <= box.bottom; y++) {
        for (int x = box.left; x <= box.right; x++) {
            uint32_t pixel = *pnl_pixel_at(source, x - right, y - down);
            if (pixel != PNL_CLEAR_PIXEL && pixel != key) {
                struct pnl_brush dab = {pixel, brush->alpha,
                                        pnl_least_certain(certainty, pnl_certainty_of(pixel))};
                pnl_paint(pnl_pixel_at(raster, x, y), &dab);
            }
        }
    }
}

/*
 * Whether a panel finds two colours equal depends on its depth, and on how it widens RGB565. That
 * matters only for those that are close, and unless both have every channel off or full.
 */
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
    for (size_t i = 0; i < count; i++) {
        uint32_t front = layer->pixels[i];
        raster->pixels[i] =
            (front & PNL_RGB_MASK) == key
                ? pnl_doubted(raster->pixels[i],
                              pnl_least_certain(pnl_certainty_of(front), key_certainty))
                : front;
    }
}
