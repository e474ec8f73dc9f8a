/* This file draws shapes into the frame buffer. */
#include "internal.h"

uint16_t frame_buffer[SCREEN_HEIGHT][SCREEN_WIDTH];

static int32_t smaller(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

void draw_point(Point at, uint16_t colour)
{
    if (at.x >= 0 && at.x < SCREEN_WIDTH && at.y >= 0 && at.y < SCREEN_HEIGHT) {
        frame_buffer[at.y][at.x] = colour;
    }
}

void fill_rectangle(Point top_left, Point bottom_right, uint16_t colour)
{
    int32_t right = smaller(bottom_right.x, SCREEN_WIDTH - 1);
    int32_t bottom = smaller(bottom_right.y, SCREEN_HEIGHT - 1);
    for (int32_t y = larger(top_left.y, 0); y <= bottom; y++) {
        for (int32_t x = larger(top_left.x, 0); x <= right; x++) {
            frame_buffer[y][x] = colour;
        }
    }
}

void fill_screen(uint16_t colour)
{
    fill_rectangle((Point){0, 0}, (Point){SCREEN_WIDTH - 1, SCREEN_HEIGHT - 1}, colour);
}

void draw_rectangle(Point top_left, Point bottom_right, uint16_t colour)
{
    Point top_right = {bottom_right.x, top_left.y};
    Point bottom_left = {top_left.x, bottom_right.y};
    fill_rectangle(top_left, top_right, colour);
    fill_rectangle(bottom_left, bottom_right, colour);
    fill_rectangle(top_left, bottom_left, colour);
    fill_rectangle(top_right, bottom_right, colour);
}

/* Bresenham's algorithm. */
void draw_line(Point from, Point to, uint16_t colour)
{
    int32_t width = larger(to.x - from.x, from.x - to.x);
    int32_t height = larger(to.y - from.y, from.y - to.y);
    int32_t error = width - height;
    Point at = from;
    while (at.x != to.x || at.y != to.y) {
        draw_point(at, colour);
        int32_t doubled = 2 * error;
        if (doubled > -height) {
            error -= height;
            at.x += from.x < to.x ? 1 : -1;
        }
        if (doubled < width) {
            error += width;
            at.y += from.y < to.y ? 1 : -1;
        }
    }
    draw_point(to, colour);
}

static void draw_mirrored(Point centre, int32_t dx, int32_t dy, uint16_t colour)
{
    draw_point((Point){centre.x + dx, centre.y + dy}, colour);
    draw_point((Point){centre.x - dx, centre.y + dy}, colour);
    draw_point((Point){centre.x + dx, centre.y - dy}, colour);
    draw_point((Point){centre.x - dx, centre.y - dy}, colour);
}

/* Walks an eighth of the circle, and steps inwards when that is nearer to the true curve. */
void draw_circle(Point centre, int32_t radius, uint16_t colour)
{
    int32_t dx = radius;
    int32_t dy = 0;
    while (dy <= dx) {
        draw_mirrored(centre, dx, dy, colour);
        draw_mirrored(centre, dy, dx, colour);
        dy++;
        if (dx * (dx - 1) + dy * dy >= radius * radius) {
            dx--;
        }
    }
}
