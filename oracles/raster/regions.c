/* This file has the drawing that depends on what the raster already holds. */
#include "oracles/raster/raster.h"

static bool has_colour(const struct pnl_image *raster, int x, int y, uint32_t colour)
{
    return pnl_box_holds(pnl_box_of(raster), (struct pnl_point){x, y}) &&
           (*pnl_pixel_at(raster, x, y) & PNL_RGB_MASK) == colour;
}

/* Paints the run of a row through `seed`, and adds a seed for each run above or below it. */
static void flood_run(struct pnl_image *raster, struct pnl_point seed, uint32_t old,
                      const struct pnl_brush *brush, struct pnl_buffer *seeds)
{
    while (has_colour(raster, seed.x - 1, seed.y, old)) {
        seed.x--;
    }
    for (int x = seed.x; has_colour(raster, x, seed.y, old); x++) {
        pnl_paint(pnl_pixel_at(raster, x, seed.y), brush);
        for (struct pnl_point next = {x, seed.y - 1}; next.y <= seed.y + 1; next.y += 2) {
            if (has_colour(raster, x, next.y, old) &&
                (x == seed.x || !has_colour(raster, x - 1, next.y, old))) {
                pnl_buffer_add(seeds, &next, sizeof next);
            }
        }
    }
}

bool pnl_flood(struct pnl_image *raster, struct pnl_point start, const struct pnl_brush *brush)
{
    struct pnl_buffer seeds = {0};
    if (!raster->pixels || !pnl_box_holds(pnl_box_of(raster), start) ||
        has_colour(raster, start.x, start.y, brush->colour)) {
        return true;
    }
    uint32_t old = *pnl_pixel_at(raster, start.x, start.y) & PNL_RGB_MASK;
    pnl_buffer_add(&seeds, &start, sizeof start);
    while (seeds.length > 0) {
        seeds.length -= sizeof start;
        struct pnl_point seed =
            ((const struct pnl_point *)seeds.data)[PNL_BUFFER_COUNT(&seeds, struct pnl_point)];
        if (has_colour(raster, seed.x, seed.y, old)) {
            flood_run(raster, seed, old, brush, &seeds);
        }
    }
    bool had_memory = !seeds.failed;
    pnl_buffer_free(&seeds);
    return had_memory;
}

bool pnl_magnify(struct pnl_image *raster, struct pnl_point corner, struct pnl_box part, int factor)
{
    static const struct pnl_brush brush = {0, PNL_OPAQUE, PNL_EXACT};
    struct pnl_image copy;
    struct pnl_error ignored;
    part = pnl_clip(part, raster);
    if (part.right < part.left || part.bottom < part.top) {
        return true;
    }
    if (!pnl_image_create(&copy, part.right - part.left + 1, part.bottom - part.top + 1,
                          &ignored)) {
        return false;
    }
    pnl_blit(&copy, (struct pnl_point){0, 0}, raster, part, &brush, PNL_NO_KEY);
    struct pnl_box box =
        pnl_clip(pnl_box_at(corner, factor * copy.width, factor * copy.height), raster);
    for (int y = box.top; y <= box.bottom; y++) {
        for (int x = box.left; x <= box.right; x++) {
            *pnl_pixel_at(raster, x, y) =
                *pnl_pixel_at(&copy, (x - corner.x) / factor, (y - corner.y) / factor);
        }
    }
    pnl_image_free(&copy);
    return true;
}
