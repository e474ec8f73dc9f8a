/* The Graphic Primitives Display, which draws a list of functions that is kept in RAM (8.3.15). */
#include "firmware.h"

#include <string.h>

enum { VP = 0x06, AREA = 0x08, DASHED = 0x10, DASHES = 0x11 };
enum { DASHES_ON = 0x5A, SKIP = 0xFE, FINISH = 0xFF, MAX_ITEM_WORDS = 7 };
enum { DOT = 0x01, LINE, RECTANGLE, RECTANGLE_AREA, CIRCLE, COPY_AND_PASTE, ICON, COLOR_FILL };
enum { SPECTRUM = 0x09, SEGMENT, ARC, CHARACTER, INVERT, BINARY_GRAPH, BITMAP, ZOOM_AND_PASTE };

/* For each function: the words of an item without any pixels, and which has the control byte. */
static const struct {
    uint8_t words;
    uint8_t control_word;
} layouts[] = {
    [DOT] = {3, 0},
    [LINE] = {2, 0},
    [RECTANGLE] = {5, 0},
    [CIRCLE] = {4, 0},
    [RECTANGLE_AREA] = {5, 0},
    [COPY_AND_PASTE] = {7, 0},
    [ICON] = {3, 0},
    [COLOR_FILL] = {3, 0},
    [SPECTRUM] = {4, 1},
    [SEGMENT] = {5, 1},
    [ARC] = {6, 1},
    [CHARACTER] = {6, 1},
    [INVERT] = {5, 0},
    [BINARY_GRAPH] = {6, 0},
    [BITMAP] = {4, 0},
    [ZOOM_AND_PASTE] = {6, 0},
};

static Pen with_color(Pen pen, const uint8_t *color)
{
    pen.color = word_at(color);
    return pen;
}

/* The count is of segments, so there is one more vertex. Assumed: a skipped one is left out. */
static void draw_polyline(Pen pen, size_t vp, size_t count)
{
    pen.color = vp_word(vp++);
    bool has_start = false;
    Point start = {0, 0};
    uint8_t vertex[4];
    for (size_t i = 0; i <= count && vp_read(vp + 2 * i, vertex, 2) && vertex[0] != FINISH; i++) {
        if (vertex[0] != SKIP) {
            if (has_start) {
                draw_line(&pen, start, point_at(vertex));
            }
            start = point_at(vertex);
            has_start = true;
        }
    }
}

/* Assumed: each row of a binary graph starts a new word. */
static size_t words_per_row(uint8_t function, const uint8_t *item)
{
    size_t width = word_at(&item[4]);
    return function == BITMAP ? width : (width + 15) / 16;
}

static void draw_pixel_data(uint8_t function, const uint8_t *item, size_t data_vp)
{
    Point origin = point_at(item);
    Point size = point_at(&item[4]);
    for (int32_t y = 0; y < size.y && origin.y + y < SCREEN_HEIGHT; y++) {
        size_t row = data_vp + (size_t)y * words_per_row(function, item);
        for (int32_t x = 0; x < size.x && origin.x + x < SCREEN_WIDTH; x++) {
            Point point = {origin.x + x, origin.y + y};
            if (function == BITMAP) {
                draw_pixel(point, vp_word(row + (size_t)x));
            } else if (vp_word(row + (size_t)x / 16) & 0x8000 >> x % 16) {
                draw_pixel(point, word_at(&item[8]));
            } else if (word_at(&item[10]) != word_at(&item[8])) {
                draw_pixel(point, word_at(&item[10]));
            }
        }
    }
}

static void draw_item(uint16_t code, const uint8_t *item, Pen pen)
{
    switch (code & 0xFF) {
    case DOT:
        draw_filled(with_color(pen, &item[4]), (Area){point_at(item), point_at(item)});
        break;
    case RECTANGLE:
        draw_rectangle(with_color(pen, &item[8]), area_at(item));
        break;
    case RECTANGLE_AREA:
        draw_filled(with_color(pen, &item[8]), area_at(item));
        break;
    case CIRCLE:
        draw_arc(with_color(pen, &item[6]), point_at(item), word_at(&item[4]), 0, FULL_TURN);
        break;
    case COPY_AND_PASTE:
        draw_picture_part(project_picture(word_at(item)), area_at(&item[2]), point_at(&item[10]));
        break;
    case ICON:
        display_icon(code >> 8, word_at(&item[4]), point_at(item), false);
        break;
    case COLOR_FILL:
        draw_flood(point_at(item), word_at(&item[4]));
        break;
    case SPECTRUM:
        pen.color = word_at(item);
        draw_line(&pen, point_at(&item[2]), (Point){word_at(&item[2]), word_at(&item[6])});
        break;
    case SEGMENT:
        pen.color = word_at(item);
        draw_line(&pen, point_at(&item[2]), point_at(&item[6]));
        break;
    case ARC:
        draw_arc(with_color(pen, item), point_at(&item[2]), word_at(&item[6]), word_at(&item[8]),
                 word_at(&item[10]));
        break;
    case CHARACTER:
        /* The one font serves for every library. Encoding 0 has its character in the high byte. */
        draw_character(item[7] == 0 ? item[10] : word_at(&item[10]), word_at(item),
                       point_at(&item[2]), (Point){item[8], item[9]});
        break;
    case INVERT:
        draw_inverted(area_at(item), word_at(&item[8]));
        break;
    case ZOOM_AND_PASTE:
        draw_zoomed(area_at(&item[4]), point_at(item));
        break;
    default:
        break;
    }
}

static void draw_items(uint16_t code, Pen pen, size_t vp, size_t count)
{
    uint8_t function = (uint8_t)code;
    bool has_pixels = function == BINARY_GRAPH || function == BITMAP;
    uint8_t item[MAX_ITEM_WORDS * 2];
    for (; count > 0 && vp_read(vp, item, layouts[function].words); count--) {
        uint8_t control = item[(size_t)layouts[function].control_word * 2];
        vp += layouts[function].words;
        if (control == FINISH) {
            return;
        }
        if (control != SKIP && has_pixels) {
            draw_pixel_data(function, item, vp);
        } else if (control != SKIP) {
            draw_item(code, item, pen);
        }
        vp += has_pixels ? words_per_row(function, item) * word_at(&item[6]) : 0;
    }
}

void graphics_draw(const uint8_t *slot)
{
    size_t vp = word_at(&slot[VP]);
    uint16_t code = vp_word(vp);
    uint8_t function = (uint8_t)code;
    /* Only an icon uses the code's high byte. */
    if (function < DOT || function > ZOOM_AND_PASTE || (code != function && function != ICON)) {
        return;
    }
    Pen pen = {.clip = area_at(&slot[AREA])};
    if (slot[DASHED] == DASHES_ON) {
        memcpy(pen.dashes, &slot[DASHES], sizeof pen.dashes);
    }
    if (function == LINE) {
        draw_polyline(pen, vp + 2, vp_word(vp + 1));
    } else {
        draw_items(code, pen, vp + 2, vp_word(vp + 1));
    }
}
