/* What the parts that draw display variables share (8.3). */
#ifndef PNL_ORACLES_UNICVIEW_DISPLAY_DISPLAY_H
#define PNL_ORACLES_UNICVIEW_DISPLAY_DISPLAY_H

#include "oracles/unicview/model.h"

enum { UV_MOST_LETTERS = 256, UV_FULL_TURN = 720 };
enum uv_encoding { UV_8_BIT, UV_GB2312, UV_GBK, UV_BIG5, UV_SJIS, UV_UNICODE };

/* One look at the screen. With an empty raster, it only finds out what is shown. */
struct uv_view {
    struct uv_model *model;
    const struct pnl_storage *ram;
    struct pnl_image *raster;
    struct pnl_buffer text;  /* in UTF-8 */
    struct pnl_buffer icons; /* of uint32_t */
    int64_t pixels_left;     /* so that no list of shapes can take long */
    bool is_unsure;          /* it has used something that a watcher does not know */
};

struct uv_letters {
    size_t count;
    struct uv_letter {
        uint16_t code;
        bool is_wide;
    } list[UV_MOST_LETTERS];
};

struct uv_pen {
    uint32_t colour; /* RGB565 */
    int narrow;
    int wide;
    int height;
    int spacing;
    int line_spacing;
};

/* view.c */
struct uv_view pnl_uv_view(struct uv_model *model, struct pnl_image *raster);
void pnl_uv_end_view(struct uv_view *view);
/* Past the end of RAM, these read zeros. */
uint16_t pnl_uv_view_word(struct uv_view *view, uint32_t vp);
void pnl_uv_view_bytes(struct uv_view *view, uint32_t vp, uint8_t *bytes, size_t length);
int64_t pnl_uv_view_number(struct uv_view *view, uint32_t vp, struct uv_number_form form);
/* The variable with the parameters that its PP holds now. */
struct pnl_object pnl_uv_as_set(struct uv_view *view, const struct pnl_object *variable);
struct pnl_brush pnl_uv_brush(uint32_t rgb565);
/* Charges for drawing in the box. False once the frame has cost too much. */
bool pnl_uv_afford(struct uv_view *view, struct pnl_box box);
/* Draws that part of a picture, moved by `shift`. False if the project lacks it. */
bool pnl_uv_paste(struct uv_view *view, uint32_t picture, struct pnl_box part,
                  struct pnl_point shift);

/* letters.c */
void pnl_uv_add_ascii(struct uv_letters *letters, const char *format, ...) PNL_PRINTF(2, 3);
/* Stops at a terminator. */
void pnl_uv_add_text(struct uv_letters *letters, const uint8_t *bytes, size_t length,
                     enum uv_encoding encoding);
void pnl_uv_add_number(struct uv_letters *letters, const struct uv_model *model, int64_t value,
                       uint32_t digits, uint32_t decimals);
struct uv_pen pnl_uv_pen(uint32_t colour, enum uv_encoding encoding, int width, int height,
                         bool is_fixed);
/* For an object with one font, twice as high as it is wide. */
struct uv_pen pnl_uv_plain_pen(const struct pnl_object *object);
/* Adds to the view's text. Lines after the first start at the box's left, and end with it. */
void pnl_uv_write(struct uv_view *view, const struct uv_letters *letters, const struct uv_pen *pen,
                  struct pnl_point start, struct pnl_box box);
void pnl_uv_note_letters(struct uv_view *view, const struct uv_letters *letters);

/* icons.c. Adds to the view's icons, and returns the width. */
int pnl_uv_draw_icon(struct uv_view *view, uint32_t library, uint32_t number,
                     struct pnl_point corner, bool is_opaque);

/* Each draws one kind of variable, as it is set now. */
typedef void uv_drawer(struct uv_view *view, const struct pnl_object *variable);
/* icons.c */
uv_drawer pnl_uv_draw_dynamic_icon, pnl_uv_draw_animated_icon, pnl_uv_draw_slider,
    pnl_uv_draw_rotating_icon, pnl_uv_draw_bitwise_icon, pnl_uv_draw_numeric_art,
    pnl_uv_draw_analog_clock;
/* texts.c */
uv_drawer pnl_uv_draw_number, pnl_uv_draw_text, pnl_uv_draw_hex, pnl_uv_draw_rtc;
/* table.c, plot.c, graphics.c and qr.c */
uv_drawer pnl_uv_draw_table, pnl_uv_draw_curve, pnl_uv_draw_graphics, pnl_uv_draw_qr;

#endif
