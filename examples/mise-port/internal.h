/* These are the functions that the parts of the firmware offer each other. */
#ifndef MISE_PORT_INTERNAL_H
#define MISE_PORT_INTERNAL_H

#include "panel.h"

enum { BLACK = 0x0000, BLUE = 0x001F, WHITE = 0xFFFF };

typedef struct {
    int32_t x;
    int32_t y;
} Point;

/* link.c */
enum { FRAME_HEAD = 0xAA };
void link_reset(void);
void link_send_frame(uint8_t command, const uint8_t *data, size_t length);

/* commands.c */
void command_run(uint8_t command, const uint8_t *bytes, size_t length);

/* draw.c. Everything is clipped to the screen, and includes both of its ends or corners. */
void draw_point(Point at, uint16_t colour);
void draw_line(Point from, Point to, uint16_t colour);
void draw_circle(Point centre, int32_t radius, uint16_t colour);
void draw_rectangle(Point top_left, Point bottom_right, uint16_t colour);
void fill_rectangle(Point top_left, Point bottom_right, uint16_t colour);
void fill_screen(uint16_t colour);

/* text.c */
typedef struct {
    int32_t ascii_width;
    int32_t height; /* and the width of a Chinese character */
    uint16_t foreground;
    uint16_t background;
    bool has_foreground;
    bool has_background;
} TextStyle;
void draw_text(Point start, const TextStyle *style, const uint8_t *text, size_t length);

/* input.c */
void input_reset(void);
void input_advance(uint32_t elapsed_ms);
void input_start_calibration(void);

#endif
