/* Lines, rectangles and arcs, in whole numbers only. */
#include "draw.h"

#include <string.h>

enum { HALF_TURN = FULL_TURN / 2, QUARTER_TURN = FULL_TURN / 4 };

static bool is_on_a_dash(const Pen *pen)
{
    const uint8_t *lengths = pen->dashes;
    int period = lengths[0] + lengths[1] + lengths[2] + lengths[3];
    if (period == 0) {
        return true;
    }
    int position = (int)(pen->dash_position % (uint32_t)period);
    int second_dash = lengths[0] + lengths[1];
    return position < lengths[0] ||
           (position >= second_dash && position < second_dash + lengths[2]);
}

/* Bresenham's algorithm. Both ends are drawn. */
void draw_line(Pen *pen, Point from, Point to)
{
    Point step = {from.x < to.x ? 1 : -1, from.y < to.y ? 1 : -1};
    int32_t width = (to.x - from.x) * step.x;
    int32_t height = (to.y - from.y) * step.y;
    int32_t error = width - height;
    for (Point point = from;; pen->dash_position++) {
        if (contains(pen->clip, point) && is_on_a_dash(pen)) {
            draw_pixel(point, pen->color);
        }
        if (point.x == to.x && point.y == to.y) {
            return;
        }
        int32_t doubled = 2 * error;
        if (doubled >= -height) {
            error -= height;
            point.x += step.x;
        }
        if (doubled <= width) {
            error += width;
            point.y += step.y;
        }
    }
}

void draw_rectangle(Pen pen, Area area)
{
    Point top_right = {area.last.x, area.first.y};
    Point bottom_left = {area.first.x, area.last.y};
    draw_line(&pen, area.first, top_right);
    draw_line(&pen, top_right, area.last);
    draw_line(&pen, area.last, bottom_left);
    draw_line(&pen, bottom_left, area.first);
}

/* Bhaskara's approximation of the sine is off by less than 0.2% of the radius. */
static int32_t times_sine(int32_t radius, int32_t angle)
{
    int64_t within_half = angle % HALF_TURN;
    int64_t product = within_half * (HALF_TURN - within_half);
    int64_t divisor = 5 * HALF_TURN * HALF_TURN / 4 - product;
    int32_t length = (int32_t)((4 * product * radius + divisor / 2) / divisor);
    return angle % FULL_TURN < HALF_TURN ? length : -length;
}

/* Assumed: angles run clockwise from the top. */
static Point on_circle(Point center, int32_t radius, int32_t angle)
{
    return (Point){center.x + times_sine(radius, angle),
                   center.y - times_sine(radius, angle + QUARTER_TURN)};
}

/* An arc is never dashed (8.3.15). Assumed: one that ends at a lower angle passes through 0. */
void draw_arc(Pen pen, Point center, int32_t radius, int32_t first_angle, int32_t last_angle)
{
    if (first_angle > FULL_TURN || last_angle > FULL_TURN) {
        return;
    }
    memset(pen.dashes, 0, sizeof pen.dashes);
    last_angle += last_angle < first_angle ? FULL_TURN : 0;
    Point previous = on_circle(center, radius, first_angle);
    for (int32_t angle = first_angle; angle <= last_angle; angle++) {
        Point point = on_circle(center, radius, angle);
        draw_line(&pen, previous, point);
        previous = point;
    }
}
