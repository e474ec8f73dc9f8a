/* This file draws lines and round shapes. No manual fixes their edge pixels, so a band around each
 * edge is marked PNL_UNFIXED. */
#include "oracles/raster/raster.h"

#include <math.h>
#include <stdlib.h>

enum { BAND = 2 };

/* Rounds to the nearest, for a positive divisor. */
static int divide(int64_t dividend, int64_t divisor)
{
    int64_t size = (2 * llabs(dividend) + divisor) / (2 * divisor);
    return (int)(dividend < 0 ? -size : size);
}

static struct pnl_point flipped(struct pnl_point point)
{
    return (struct pnl_point){point.y, point.x};
}

static int period_of(const uint8_t *dashes)
{
    return dashes[0] + dashes[1] + dashes[2] + dashes[3];
}

static bool is_in_dash(const uint8_t *dashes, int distance)
{
    int into = period_of(dashes) > 0 ? distance % period_of(dashes) : -1;
    return into < dashes[0] ||
           (into >= dashes[0] + dashes[1] && into < period_of(dashes) - dashes[3]);
}

void pnl_line(struct pnl_image *raster, struct pnl_point from, struct pnl_point to,
              const struct pnl_brush *brush)
{
    static const uint8_t full[PNL_DASH_PARTS] = {0};
    pnl_dashed_line(raster, from, to, brush, full);
}

void pnl_dashed_line(struct pnl_image *raster, struct pnl_point from, struct pnl_point to,
                     const struct pnl_brush *brush, const uint8_t *dashes)
{
    bool is_slanted = from.x != to.x && from.y != to.y;
    if (!raster->pixels || (!is_slanted && period_of(dashes) == 0)) {
        pnl_fill(raster, pnl_box_between(from, to), brush);
        return;
    }
    /* Step one pixel at a time along the longer axis, here called x, and only inside the raster. */
    bool is_steep = abs(to.y - from.y) > abs(to.x - from.x);
    struct pnl_point one = is_steep ? flipped(from) : from;
    struct pnl_point other = is_steep ? flipped(to) : to;
    struct pnl_point first = one.x < other.x ? one : other;
    struct pnl_point last = one.x < other.x ? other : one;
    int limit = (is_steep ? raster->height : raster->width) + BAND;
    for (int x = first.x > -BAND ? first.x : -BAND; x <= last.x && x < limit; x++) {
        int rise = divide((int64_t)(x - first.x) * (last.y - first.y),
                          last.x > first.x ? last.x - first.x : 1);
        struct pnl_point point = {x, first.y + rise};
        point = is_steep ? flipped(point) : point;
        if (is_in_dash(dashes, abs(x - one.x))) {
            pnl_fill(raster, pnl_box_around(point, 0), brush);
        }
        pnl_doubt(raster, pnl_box_around(point, is_slanted ? BAND : 0),
                  is_slanted ? PNL_UNFIXED : PNL_APPROXIMATE);
    }
}

/* A unit vector, on a screen whose y goes down. */
struct ray {
    double x;
    double y;
};

struct sector {
    const struct pnl_round *round;
    struct ray begin;
    struct ray end;
};

static struct ray ray_at(uint32_t angle)
{
    double radians = 2 * M_PI * angle / PNL_FULL_TURN;
    return (struct ray){sin(radians), -cos(radians)};
}

/* The distance from the ray's line; positive on its clockwise side. */
static double side_of(struct ray ray, double x, double y)
{
    return ray.x * y - ray.y * x;
}

static bool is_near(struct ray ray, double x, double y, double distance)
{
    return fabs(side_of(ray, x, y)) <= distance && ray.x * x + ray.y * y >= -distance;
}

static bool is_near_edge(const struct sector *sector, double x, double y, double distance)
{
    return sector->round->sweep < PNL_FULL_TURN &&
           (is_near(sector->begin, x, y, distance) || is_near(sector->end, x, y, distance));
}

static bool is_swept(const struct sector *sector, double x, double y)
{
    uint32_t sweep = sector->round->sweep;
    bool is_past_begin = side_of(sector->begin, x, y) > 0;
    bool is_before_end = side_of(sector->end, x, y) < 0;
    return sweep >= PNL_FULL_TURN || is_near_edge(sector, x, y, 0.49) ||
           (sweep <= PNL_FULL_TURN / 2 ? is_past_begin && is_before_end
                                       : is_past_begin || is_before_end);
}

static void paint_round_pixel(uint32_t *pixel, const struct sector *sector, double x, double y,
                              const struct pnl_brush *brush)
{
    const struct pnl_round *round = sector->round;
    double beyond = sqrt(x * x + y * y) - round->radius;
    if (beyond > BAND || (!round->is_filled && beyond < -BAND)) {
        return;
    }
    bool is_inside = is_swept(sector, x, y);
    if (is_inside && beyond < 0.5 && (round->is_filled || beyond >= -0.5)) {
        pnl_paint(pixel, brush);
    }
    /* A panel may round angles to whole degrees, and that error grows with the radius. */
    double play = BAND + (beyond + round->radius) * M_PI / 180;
    if ((is_inside && beyond >= -BAND) || is_near_edge(sector, x, y, play)) {
        *pixel = pnl_doubted(*pixel, PNL_UNFIXED);
    }
}

/* Returns the half-width of a circle in the row that is `y` from its centre, or -1 if the circle
 * misses that row. */
static int reach(int64_t radius, int64_t y)
{
    return radius < llabs(y) ? -1 : (int)sqrt((double)(radius * radius - y * y));
}

void pnl_round(struct pnl_image *raster, const struct pnl_round *round,
               const struct pnl_brush *brush)
{
    struct sector sector = {round, ray_at(round->begin), ray_at(round->begin + round->sweep)};
    struct pnl_point centre = round->centre;
    struct pnl_box box = pnl_clip(pnl_box_around(centre, round->radius + BAND), raster);
    for (int y = box.top; y <= box.bottom; y++) {
        /* Well inside the rim, a row is either left alone or, in a whole disc, simply filled. */
        int outer = reach(round->radius + BAND + 1, y - centre.y);
        int inner = round->is_filled && round->sweep < PNL_FULL_TURN
                        ? -1
                        : reach(round->radius - BAND - 1, y - centre.y);
        if (round->is_filled) {
            pnl_fill(raster, (struct pnl_box){centre.x - inner, y, centre.x + inner, y}, brush);
        }
        int last = centre.x + outer < box.right ? centre.x + outer : box.right;
        for (int x = centre.x - outer > box.left ? centre.x - outer : box.left; x <= last; x++) {
            if (abs(x - centre.x) <= inner) {
                x = centre.x + inner;
            } else {
                paint_round_pixel(pnl_pixel_at(raster, x, y), &sector, x - centre.x, y - centre.y,
                                  brush);
            }
        }
    }
}
