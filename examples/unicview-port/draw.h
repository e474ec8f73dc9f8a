/* These functions draw into the frame buffer. All of them clip to the screen. */
#ifndef UNICVIEW_PORT_DRAW_H
#define UNICVIEW_PORT_DRAW_H

#include "panel.h"

typedef struct {
    int32_t x;
    int32_t y;
} Point;

/* Both corners belong to the area. It is empty if the last lies before the first. */
typedef struct {
    Point first;
    Point last;
} Area;

typedef struct {
    uint16_t color;
    Area clip;
    uint8_t dashes[4];      /* Pixels on, off, on and off. A line is solid if all are 0. */
    uint32_t dash_position; /* It runs on from one line to the next. */
} Pen;

enum { FULL_TURN = 720 }; /* Angles are in half degrees. */

extern const Area whole_screen;

static inline bool contains(Area area, Point point)
{
    return point.x >= area.first.x && point.x <= area.last.x && point.y >= area.first.y &&
           point.y <= area.last.y;
}

static inline int32_t clamp(int32_t value, int32_t lowest, int32_t highest)
{
    return value < lowest ? lowest : value > highest ? highest : value;
}

/* draw.c. A picture that is NULL is black as a background, and has no parts to draw. */
void draw_pixel(Point point, uint16_t color);
void draw_background(const uint16_t *picture);
void draw_picture_part(const uint16_t *picture, Area part, Point to);
void draw_icon(Library library, size_t id, Point at, bool is_opaque);
void draw_filled(Pen pen, Area area);
void draw_inverted(Area area, uint16_t bits);
void draw_zoomed(Area part, Point to);
void draw_flood(Point start, uint16_t color);

/* lines.c */
void draw_line(Pen *pen, Point from, Point to);
void draw_rectangle(Pen pen, Area area);
void draw_arc(Pen pen, Point center, int32_t radius, int32_t first_angle, int32_t last_angle);

/* font.c */
void draw_character(uint16_t code, uint16_t color, Point at, Point size);

#endif
