/* This file draws the sixteen graphic primitives (8.3.15). */
#include "oracles/hmi/display/display.h"

enum function {
    DOT = 1,
    LINE,
    RECTANGLE,
    RECTANGLE_AREA,
    CIRCLE,
    COPY_AND_PASTE,
    ICON,
    COLOUR_FILL,
    SPECTRUM,
    SEGMENT,
    ARC,
    CHARACTER,
    INVERT,
    BINARY_GRAPH,
    BITMAP,
    ZOOM_AND_PASTE,
};
enum { MOST_ARGUMENTS = 7, FINISH = 0xFF, SKIP = 0xFE, DASHED = 0x5A, ZOOM = 2 };

/* For each primitive: its words before any pixels, and which word starts with the control byte. */
static const struct {
    uint8_t words;
    uint8_t control;
} layouts[] = {
    [DOT] = {3, 0},      [LINE] = {2, 0},           [RECTANGLE] = {5, 0}, [RECTANGLE_AREA] = {5, 0},
    [CIRCLE] = {4, 0},   [COPY_AND_PASTE] = {7, 1}, [ICON] = {3, 0},      [COLOUR_FILL] = {3, 0},
    [SPECTRUM] = {4, 1}, [SEGMENT] = {5, 1},        [ARC] = {6, 1},       [CHARACTER] = {6, 1},
    [INVERT] = {5, 0},   [BINARY_GRAPH] = {6, 0},   [BITMAP] = {4, 0},    [ZOOM_AND_PASTE] = {6, 0},
};

struct drawing {
    struct hmi_view *view;
    const struct pnl_object *variable;
    enum function function;
    uint32_t library;
    struct pnl_image *canvas; /* the screen, or an image the size of the variable's area */
    struct pnl_point origin;  /* of the canvas, on the screen */
    int words[MOST_ARGUMENTS];
    uint32_t pixels_vp;
    uint32_t line_colour;
    bool has_vertex;
    struct pnl_point vertex;
};

static struct pnl_point point_at(const struct drawing *drawing, size_t x, size_t y)
{
    return (struct pnl_point){drawing->words[x] - drawing->origin.x,
                              drawing->words[y] - drawing->origin.y};
}

static struct pnl_box box_at(const struct drawing *drawing, size_t first)
{
    return pnl_box_between(point_at(drawing, first, first + 1),
                           point_at(drawing, first + 2, first + 3));
}

static bool afford(struct drawing *drawing, struct pnl_box box)
{
    return pnl_hmi_afford(drawing->view, pnl_box_moved(box, drawing->origin));
}

static void draw_line(struct drawing *drawing, struct pnl_point from, struct pnl_point to,
                      int colour)
{
    struct pnl_brush brush = pnl_hmi_brush((uint32_t)colour);
    const struct pnl_object *variable = drawing->variable;
    uint8_t dashes[PNL_DASH_PARTS] = {0};
    for (size_t i = 0; i < PNL_DASH_PARTS && uv_field(variable, UV_F_DASHED) == DASHED; i++) {
        dashes[i] = (uint8_t)pnl_uv_item(variable, UV_F_DASHES, i);
    }
    drawing->view->pixels_left -= drawing->canvas->width + drawing->canvas->height;
    pnl_dashed_line(drawing->canvas, from, to, &brush, dashes);
}

static void draw_rectangle(struct drawing *drawing, struct pnl_box box, int colour)
{
    const struct pnl_point corners[] = {
        {box.left, box.top}, {box.right, box.top}, {box.right, box.bottom}, {box.left, box.bottom}};
    for (size_t i = 0; i < PNL_COUNT(corners); i++) {
        draw_line(drawing, corners[i], corners[(i + 1) % PNL_COUNT(corners)], colour);
    }
}

static void fill(struct drawing *drawing, struct pnl_box box, int colour)
{
    struct pnl_brush brush = pnl_hmi_brush((uint32_t)colour);
    if (afford(drawing, box)) {
        pnl_fill(drawing->canvas, box, &brush);
    }
}

static void draw_arc(struct drawing *drawing, struct pnl_point centre, int radius, int colour,
                     int first, int last)
{
    struct pnl_brush brush = pnl_hmi_brush((uint32_t)colour);
    int sweep = last - first >= HMI_FULL_TURN
                    ? HMI_FULL_TURN
                    : ((last - first) % HMI_FULL_TURN + HMI_FULL_TURN) % HMI_FULL_TURN;
    struct pnl_round round = {centre, radius, false,
                              (uint32_t)(first % HMI_FULL_TURN * PNL_FULL_TURN / HMI_FULL_TURN),
                              (uint32_t)(sweep * PNL_FULL_TURN / HMI_FULL_TURN)};
    if (afford(drawing, pnl_box_around(centre, radius))) {
        pnl_round(drawing->canvas, &round, &brush);
    }
}

/* Draws one of the primitives that are clipped to the variable's area. */
static void draw_shape(struct drawing *drawing)
{
    const int *words = drawing->words;
    struct pnl_point first = point_at(drawing, 0, 1);
    switch (drawing->function) {
    case DOT:
        fill(drawing, pnl_box_around(first, 0), words[2]);
        break;
    case LINE:
        if (drawing->has_vertex) {
            draw_line(drawing, drawing->vertex, first, (int)drawing->line_colour);
        }
        drawing->vertex = first;
        drawing->has_vertex = true;
        break;
    case RECTANGLE:
        draw_rectangle(drawing, box_at(drawing, 0), words[4]);
        break;
    case RECTANGLE_AREA:
        fill(drawing, box_at(drawing, 0), words[4]);
        break;
    case CIRCLE:
        draw_arc(drawing, first, words[2], words[3], 0, HMI_FULL_TURN);
        break;
    case SPECTRUM:
        draw_line(drawing, point_at(drawing, 1, 2), point_at(drawing, 1, 3), words[0]);
        break;
    case SEGMENT:
        draw_line(drawing, point_at(drawing, 1, 2), point_at(drawing, 3, 4), words[0]);
        break;
    default:
        draw_arc(drawing, point_at(drawing, 1, 2), words[3], words[0], words[4], words[5]);
    }
}

static void draw_character(struct drawing *drawing)
{
    const int *words = drawing->words;
    enum hmi_encoding encoding = (enum hmi_encoding)(words[3] & 0xFF);
    struct hmi_pen pen =
        pnl_hmi_pen((uint32_t)words[0], encoding, words[4] >> 8, words[4] & 0xFF, false);
    struct hmi_letters letters = {0};
    uint8_t bytes[2];
    pnl_store(bytes, 2, (uint32_t)words[5]);
    size_t skipped = bytes[0] == 0 && encoding != HMI_8_BIT && encoding != HMI_UNICODE;
    pnl_hmi_add_text(&letters, bytes + skipped, sizeof bytes - skipped, encoding);
    letters.count = letters.count > 0;
    pnl_hmi_write(drawing->view, &letters, &pen, point_at(drawing, 1, 2),
                  (struct pnl_box){0, 0, PNL_FAR, PNL_FAR});
}

/* As on DGUS, each row of bits starts a new word. */
static uint32_t words_a_row(const struct drawing *drawing)
{
    uint32_t width = (uint32_t)drawing->words[2];
    return drawing->function == BINARY_GRAPH ? (width + 15) / 16
           : drawing->function == BITMAP     ? width
                                             : 0;
}

static uint32_t new_pixel(struct drawing *drawing, uint32_t old, uint32_t x, uint32_t y)
{
    const int *words = drawing->words;
    if (drawing->function == INVERT) {
        return pnl_from_rgb565(pnl_to_rgb565(old) ^ (uint32_t)words[4]);
    }
    uint64_t vp = drawing->pixels_vp + (uint64_t)y * words_a_row(drawing) +
                  (drawing->function == BITMAP ? x : x / 16);
    if (vp >= drawing->view->hmi->ram_words) {
        return old;
    }
    uint32_t word = pnl_hmi_view_word(drawing->view, (uint32_t)vp);
    if (drawing->function == BITMAP) {
        return pnl_from_rgb565(word);
    }
    bool is_set = word >> (15 - x % 16) & 1;
    return is_set || words[4] != words[5] ? pnl_from_rgb565((uint32_t)words[is_set ? 4 : 5]) : old;
}

static void draw_pixels(struct drawing *drawing, struct pnl_box whole)
{
    struct pnl_box box = pnl_clip(whole, drawing->canvas);
    bool is_affordable = afford(drawing, box);
    for (int y = box.top; y <= box.bottom && is_affordable; y++) {
        for (int x = box.left; x <= box.right; x++) {
            uint32_t *pixel = pnl_pixel_at(drawing->canvas, x, y);
            *pixel =
                new_pixel(drawing, *pixel, (uint32_t)(x - whole.left), (uint32_t)(y - whole.top));
        }
    }
}

static void draw_on_screen(struct drawing *drawing)
{
    struct hmi_view *view = drawing->view;
    const int *words = drawing->words;
    struct pnl_point first = point_at(drawing, 0, 1);
    struct pnl_brush brush = pnl_hmi_brush((uint32_t)words[2]);
    switch (drawing->function) {
    case COPY_AND_PASTE: {
        struct pnl_box part = box_at(drawing, 1);
        struct pnl_point shift = {words[5] - part.left, words[6] - part.top};
        if (afford(drawing, pnl_box_moved(part, shift))) {
            pnl_hmi_paste(view, (uint32_t)words[0], part, shift);
        }
        break;
    }
    case ICON:
        pnl_hmi_draw_icon(view, drawing->library, (uint32_t)words[2], first, false);
        break;
    case COLOUR_FILL:
        view->text.failed |=
            afford(drawing, pnl_box_of(view->raster)) && !pnl_flood(view->raster, first, &brush);
        break;
    case CHARACTER:
        draw_character(drawing);
        break;
    case ZOOM_AND_PASTE:
        view->text.failed |= afford(drawing, pnl_box_of(view->raster)) &&
                             !pnl_magnify(view->raster, first, box_at(drawing, 2), ZOOM);
        break;
    default:
        draw_pixels(drawing, drawing->function == INVERT ? box_at(drawing, 0)
                                                         : pnl_box_at(first, words[2], words[3]));
    }
}

static bool is_limited(enum function function)
{
    return function <= CIRCLE || (function >= SPECTRUM && function <= ARC);
}

/* For Copy and Paste the table puts the control byte in the row of PicId, but names X. */
static int control_byte(const struct drawing *drawing)
{
    bool is_in_picture = drawing->function == COPY_AND_PASTE && drawing->words[0] >> 8 >= SKIP;
    return drawing->words[is_in_picture ? 0 : layouts[drawing->function].control] >> 8;
}

static bool is_on_screen(const struct drawing *drawing, size_t first, size_t points)
{
    bool is_inside = true;
    for (const int *word = drawing->words + first; points-- > 0; word += 2) {
        is_inside &=
            pnl_box_holds(pnl_box_of(drawing->view->raster), (struct pnl_point){word[0], word[1]});
    }
    return is_inside;
}

static bool is_sound_box(const struct drawing *drawing, size_t first)
{
    const int *words = drawing->words + first;
    return is_on_screen(drawing, first, 2) && words[0] <= words[2] && words[1] <= words[3];
}

static bool is_copy_fixed(const struct drawing *drawing)
{
    const int *words = drawing->words;
    struct pnl_box copy = pnl_box_at((struct pnl_point){words[5], words[6]},
                                     words[3] - words[1] + 1, words[4] - words[2] + 1);
    return is_sound_box(drawing, 1) && pnl_box_is_inside(copy, drawing->view->raster);
}

static bool is_icon_fixed(const struct drawing *drawing)
{
    const int *words = drawing->words;
    struct hmi_icon icon;
    return pnl_hmi_icon(hmi_project_of(&drawing->view->hmi->core->setup.settings), drawing->library,
                        (uint32_t)words[2], &icon) &&
           icon.width > 0 &&
           pnl_box_is_inside(
               pnl_box_at((struct pnl_point){words[0], words[1]}, icon.width, icon.height),
               drawing->view->raster);
}

/* Whether the manual fixes the pixels of the primitive that is in `words`. */
static bool is_fixed(const struct drawing *drawing)
{
    const int *words = drawing->words;
    bool is_solid = uv_field(drawing->variable, UV_F_DASHED) != DASHED;
    if (control_byte(drawing) >= SKIP) {
        /* It is not stated what such a byte does to a line, or how long a skipped picture is. */
        return drawing->function != LINE && drawing->function != COPY_AND_PASTE &&
               words_a_row(drawing) == 0;
    }
    switch (drawing->function) {
    case DOT:
        return is_on_screen(drawing, 0, 1);
    case LINE:
        return is_solid && is_on_screen(drawing, 0, 1);
    case RECTANGLE:
        return is_solid && is_sound_box(drawing, 0);
    case RECTANGLE_AREA:
        return is_sound_box(drawing, 0);
    case SPECTRUM:
        return is_solid && is_on_screen(drawing, 1, 1) && words[3] < drawing->view->raster->height;
    case SEGMENT:
        return is_solid && is_on_screen(drawing, 1, 2);
    case COPY_AND_PASTE:
        return is_copy_fixed(drawing);
    case ICON:
        return is_icon_fixed(drawing);
    case BITMAP:
        return words[2] > 0 && words[3] > 0 &&
               drawing->pixels_vp + (uint64_t)words[2] * (uint64_t)words[3] <=
                   drawing->view->hmi->ram_words &&
               pnl_box_is_inside(
                   pnl_box_at((struct pnl_point){words[0], words[1]}, words[2], words[3]),
                   drawing->view->raster);
    default:
        return false;
    }
}

static void draw_all(struct drawing *drawing, uint64_t vp)
{
    struct hmi_view *view = drawing->view;
    uint32_t count = pnl_hmi_view_word(view, (uint32_t)vp++);
    size_t length = layouts[drawing->function].words;
    if (drawing->function == LINE) {
        drawing->line_colour = pnl_hmi_view_word(view, (uint32_t)vp++);
        view->is_open |= count == 0;
        count++;
    }
    for (; count > 0 && vp + length <= view->hmi->ram_words &&
           (view->pixels_left >= 0 || !view->raster->pixels);
         count--) {
        for (size_t i = 0; i < length; i++) {
            drawing->words[i] = pnl_hmi_view_word(view, (uint32_t)vp++);
        }
        drawing->pixels_vp = (uint32_t)vp;
        vp += (uint64_t)words_a_row(drawing) * (uint32_t)drawing->words[3];
        view->is_open |= !is_fixed(drawing);
        if (control_byte(drawing) == FINISH) {
            return;
        }
        if (control_byte(drawing) != SKIP) {
            (is_limited(drawing->function) ? draw_shape : draw_on_screen)(drawing);
        }
    }
    view->is_open |= count > 0;
}

bool pnl_hmi_graphics_stay_inside(struct hmi_view *view, const struct pnl_object *variable)
{
    struct pnl_box area = pnl_hmi_box(variable, UV_F_AREA);
    uint32_t code = pnl_hmi_view_word(view, uv_field(variable, UV_F_VP));
    return !view->is_unsure && code <= ZOOM_AND_PASTE && is_limited((enum function)code) &&
           area.left <= area.right && area.top <= area.bottom;
}

void pnl_hmi_draw_graphics(struct hmi_view *view, const struct pnl_object *variable)
{
    uint32_t vp = uv_field(variable, UV_F_VP);
    uint32_t code = pnl_hmi_view_word(view, vp);
    struct drawing drawing = {view, variable, (enum function)((code & 0xFF) == ICON ? ICON : code),
                              code >> 8, .canvas = view->raster};
    if (drawing.function < DOT || drawing.function > ZOOM_AND_PASTE) {
        view->is_open |= code != 0;
        return;
    }
    if (!is_limited(drawing.function)) {
        draw_all(&drawing, vp + 1);
        return;
    }
    struct pnl_box area = pnl_clip(pnl_hmi_box(variable, UV_F_AREA), view->raster);
    struct pnl_brush brush = pnl_hmi_brush(0);
    struct pnl_image sheet;
    struct pnl_error ignored;
    if (area.right < area.left || area.bottom < area.top) {
        view->is_open = true;
        return;
    }
    if (!pnl_image_create(&sheet, area.right - area.left + 1, area.bottom - area.top + 1,
                          &ignored)) {
        view->text.failed = true;
        return;
    }
    drawing.canvas = &sheet;
    drawing.origin = (struct pnl_point){area.left, area.top};
    pnl_blit(&sheet, (struct pnl_point){0, 0}, view->raster, area, &brush, PNL_NO_KEY);
    draw_all(&drawing, vp + 1);
    pnl_blit(view->raster, drawing.origin, &sheet, pnl_box_of(&sheet), &brush, PNL_NO_KEY);
    pnl_image_free(&sheet);
}
