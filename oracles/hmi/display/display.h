/* These types and functions draw the display variables (8.3). */
#ifndef PNL_ORACLES_HMI_DISPLAY_DISPLAY_H
#define PNL_ORACLES_HMI_DISPLAY_DISPLAY_H

#include "oracles/hmi/hmi.h"

enum { HMI_MOST_LETTERS = 256, HMI_FULL_TURN = 720 };
enum hmi_encoding { HMI_8_BIT, HMI_GB2312, HMI_GBK, HMI_BIG5, HMI_SJIS, HMI_UNICODE };

/*
 * A view is one drawing of the screen. With an empty raster, it only collects the text and icons.
 */
struct hmi_view {
    struct hmi *hmi;
    const struct pnl_storage *ram;
    struct pnl_image *raster;
    struct pnl_buffer text;  /* in UTF-8 */
    struct pnl_buffer icons; /* of uint32_t */
    int64_t pixels_left;     /* the budget that keeps a long list of shapes from being slow */
    bool is_unsure;          /* the drawing used something that a monitor does not know */
    bool is_open;            /* it drew a graphic primitive whose look the manual leaves open */
};

struct hmi_letters {
    size_t count;
    struct hmi_letter {
        uint16_t code;
        bool is_wide;
    } list[HMI_MOST_LETTERS];
};

struct hmi_pen {
    uint32_t colour; /* RGB565 */
    int narrow;
    int wide;
    int height;
    int spacing;
    int line_spacing;
};

/* view.c */
struct hmi_view pnl_hmi_view(struct hmi *hmi, struct pnl_image *raster);
void pnl_hmi_end_view(struct hmi_view *view);
/* Past the end of RAM, these read zeros. */
uint16_t pnl_hmi_view_word(struct hmi_view *view, uint32_t vp);
void pnl_hmi_view_bytes(struct hmi_view *view, uint32_t vp, uint8_t *bytes, size_t length);
int64_t pnl_hmi_view_number(struct hmi_view *view, uint32_t vp, struct hmi_number_form form);
/* Returns the variable with the parameters that its PP holds now. */
struct pnl_object pnl_hmi_as_set(struct hmi_view *view, const struct pnl_object *variable);
struct pnl_brush pnl_hmi_brush(uint32_t rgb565);
/* Takes the box's pixels from the drawing budget. Returns false once the budget is spent. */
bool pnl_hmi_afford(struct hmi_view *view, struct pnl_box box);
/*
 * Draws that part of a picture, moved by `shift`. Returns false if the project lacks the picture.
 */
bool pnl_hmi_paste(struct hmi_view *view, uint32_t picture, struct pnl_box part,
                   struct pnl_point shift);

/* letters.c */
void pnl_hmi_add_ascii(struct hmi_letters *letters, const char *format, ...) PNL_PRINTF(2, 3);
/* Appends text, up to its terminator if it has one. */
void pnl_hmi_add_text(struct hmi_letters *letters, const uint8_t *bytes, size_t length,
                      enum hmi_encoding encoding);
void pnl_hmi_add_number(struct hmi_letters *letters, const struct hmi *hmi, int64_t value,
                        uint32_t digits, uint32_t decimals);
struct hmi_pen pnl_hmi_pen(uint32_t colour, enum hmi_encoding encoding, int width, int height,
                           bool is_fixed);
/* Returns the pen of an object with one font, whose letters are twice as high as they are wide. */
struct hmi_pen pnl_hmi_plain_pen(const struct pnl_object *object);
/*
 * Draws the letters, and adds them to the view's text. Later lines start at the box's left edge,
 * and the text ends where the box does.
 */
void pnl_hmi_write(struct hmi_view *view, const struct hmi_letters *letters,
                   const struct hmi_pen *pen, struct pnl_point start, struct pnl_box box);
void pnl_hmi_note_letters(struct hmi_view *view, const struct hmi_letters *letters);

/* icons.c. Draws an icon, adds its number to the view's icons, and returns its width. */
int pnl_hmi_draw_icon(struct hmi_view *view, uint32_t library, uint32_t number,
                      struct pnl_point corner, bool is_opaque);

/* Each drawer draws one kind of variable, with its current parameters. */
typedef void hmi_drawer(struct hmi_view *view, const struct pnl_object *variable);
/* icons.c */
hmi_drawer pnl_hmi_draw_dynamic_icon, pnl_hmi_draw_animated_icon, pnl_hmi_draw_slider,
    pnl_hmi_draw_rotating_icon, pnl_hmi_draw_bitwise_icon, pnl_hmi_draw_numeric_art,
    pnl_hmi_draw_analog_clock;
/* texts.c */
hmi_drawer pnl_hmi_draw_number, pnl_hmi_draw_text, pnl_hmi_draw_hex, pnl_hmi_draw_rtc;
/* table.c, plot.c, graphics.c and qr.c */
hmi_drawer pnl_hmi_draw_table, pnl_hmi_draw_curve, pnl_hmi_draw_graphics, pnl_hmi_draw_qr;
/* Whether the function that a graphics variable has now is limited to the variable's area. */
bool pnl_hmi_graphics_stay_inside(struct hmi_view *view, const struct pnl_object *variable);

#endif
