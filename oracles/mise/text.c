/* This file draws text (4.3, 4.4). A Chinese character's cell is square, and an ASCII one is half
 * as wide. */
#include "oracles/mise/model.h"

enum { SMALL = 8, SHOWS_INK = 0x80, SHOWS_PAPER = 0x40, PRINTED_LIMIT = 239 };
enum { WIDE_SPACE = 0x3000 };

static bool is_all(const struct pnl_image *raster, struct pnl_box box, uint32_t colour)
{
    box = pnl_clip(box, raster);
    for (int y = box.top; y <= box.bottom; y++) {
        for (int x = box.left; x <= box.right; x++) {
            if ((*pnl_pixel_at(raster, x, y) & PNL_RGB_MASK) != colour) {
                return false;
            }
        }
    }
    return true;
}

/* For a box that some panels paint with the brush and others leave. The brush may be NULL. */
static void may_paint(struct pnl_image *top, struct pnl_box box, const struct pnl_brush *brush)
{
    if (brush) {
        pnl_doubt(top, box,
                  is_all(top, box, brush->colour)
                      ? brush->certainty
                      : pnl_least_certain(brush->certainty, PNL_LIKELY));
    }
}

static bool is_space(const struct pnl_character *character)
{
    return character->code == ' ' || character->code == WIDE_SPACE;
}

/* The manual does not say whether standard text paints its background. */
static void draw_standard_cell(struct pnl_image *top, struct pnl_box cell,
                               const struct pnl_character *character,
                               const struct pnl_brush *background)
{
    if (!is_space(character)) {
        pnl_character(top, (struct pnl_point){cell.left, cell.top}, character);
    } else if (character->paper && !is_all(top, cell, background->colour)) {
        pnl_fill(top, cell, background);
        pnl_doubt(top, cell, PNL_LIKELY);
    } else {
        may_paint(top, cell, background);
    }
}

/* A cell is the same in every font if it holds a space, or if its strokes have the colour of what
 * surrounds them. Such a cell stays exact. */
static void draw_cell(struct pnl_image *top, struct pnl_box cell,
                      const struct pnl_character *character)
{
    const struct pnl_brush *ink = is_space(character) ? character->paper : character->ink;
    const struct pnl_brush *paper = character->paper;
    const struct pnl_brush *either = ink ? ink : paper;
    if (ink && paper && ink->colour == paper->colour) {
        pnl_fill(top, cell, paper);
    } else if ((ink && paper) || (either && !is_all(top, cell, either->colour))) {
        pnl_character(top, (struct pnl_point){cell.left, cell.top}, character);
    }
}

/* A panel may paint the gaps after and below a cell with the background colour. */
static void doubt_gaps(struct pnl_image *top, struct pnl_box cell, struct pnl_point spacing,
                       const struct pnl_brush *paper)
{
    int right = cell.right + spacing.x;
    may_paint(top, (struct pnl_box){cell.right + 1, cell.top, right, cell.bottom}, paper);
    may_paint(top, (struct pnl_box){cell.left, cell.bottom + 1, right, cell.bottom + spacing.y},
              paper);
    /* A gap that passes the right edge may come back on the left, in the same row or the next. */
    may_paint(top, (struct pnl_box){0, cell.top, right - top->width, cell.bottom + spacing.y + 1},
              paper);
}

/* Doubts the rest of the line from this cell on, and all that is below it. */
static void doubt_rest(struct pnl_image *top, struct pnl_point at, int height,
                       enum pnl_certainty certainty)
{
    pnl_doubt(top, (struct pnl_box){at.x, at.y, top->width, at.y + height - 1}, certainty);
    pnl_doubt(top, (struct pnl_box){0, at.y + height, top->width, top->height}, certainty);
}

/* The manual says only that text wraps at the end of a line. So panels may differ from the first
 * cell that meets the right edge, and on where a line starts unless the text began at the left. */
static void doubt_wrap(struct pnl_image *top, struct pnl_point at, int height)
{
    doubt_rest(top, at, height, PNL_LIKELY);
}

static void draw_string(struct mise_model *model, size_t field, struct pnl_character character)
{
    const struct pnl_message *message = model->core.message;
    struct pnl_image *top = pnl_mise_layer(model, MISE_TOP);
    size_t start = mise_offset(model, field, 0);
    size_t end = start + pnl_message_items(message, field);
    struct pnl_point at = mise_point(model, 0);
    int margin = PNL_SETTING(model, MISE_SET_WRAP) == MISE_WRAP_TO_EDGE ? 0 : at.x;
    bool is_standard = mise_id_of(message->command) != MISE_TEXT;
    struct pnl_point assumed_wrap = {-1, -1};
    struct pnl_point bad_byte = {-1, -1};
    for (size_t i = start; i < end;) {
        bool is_small = character.height == SMALL;
        size_t length = pnl_read_character(message->bytes + i, is_small ? 1 : end - i, &character);
        character.width = is_small ? SMALL : character.width;
        if (length == 0 && bad_byte.y < 0) {
            PNL_REPORT(model, MISE_HOST_ENCODING, i, "%02X starts no character of %s",
                       message->bytes[i],
                       is_small ? "the 8x8 font"
                                : "GB2312; it may be UTF-8, or a character that only GBK has");
            bad_byte = at;
        }
        if (assumed_wrap.y < 0 && at.x + character.width >= top->width &&
            (at.x < top->width || mise_point(model, 0).x > 0)) {
            assumed_wrap = at;
        }
        if (at.x + character.width > top->width && at.x > margin) {
            at = (struct pnl_point){margin, at.y + character.height + model->spacing.y};
        }
        struct pnl_box cell = pnl_box_at(at, character.width, character.height);
        pnl_mise_charge(model, cell);
        pnl_mise_reach(model, MISE_TOP, cell);
        if (is_standard) {
            draw_standard_cell(top, cell, &character, &model->background);
        } else {
            draw_cell(top, cell, &character);
        }
        if (!PNL_IS_SIMULATOR(model)) {
            doubt_gaps(top, cell, model->spacing,
                       is_standard ? &model->background : character.paper);
        }
        at.x += character.width + model->spacing.x;
        i += length > 0 ? length : 1;
    }
    if (assumed_wrap.y >= 0 && !PNL_IS_SIMULATOR(model)) {
        doubt_wrap(top, assumed_wrap, character.height);
    }
    /* The manual does not say how many cells a byte that is no character takes, if any. */
    if (bad_byte.y >= 0 && !PNL_IS_SIMULATOR(model)) {
        doubt_rest(top, bad_byte, character.height, PNL_LIKELY);
    }
}

static bool draw_in_font(struct mise_model *model)
{
    enum { FONT = 2, MODE, FOREGROUND, BACKGROUND, TEXT };
    static const int heights[] = {16, 32, 12, 24};
    uint32_t font = mise_value(model, FONT);
    uint32_t mode = mise_value(model, MODE);
    if (font != 0 && font < 0x20) {
        PNL_REPORT(model, MISE_HOST_VALUE, mise_offset(model, FONT, 0),
                   "there is no font %02X; they are 00 and 20 to 23", font);
        return false;
    }
    if (mode & ~(uint32_t)(SHOWS_INK | SHOWS_PAPER)) {
        PNL_REPORT(model, MISE_HOST_RESERVED, mise_offset(model, MODE, 0),
                   "bits 5 to 0 of the mode are reserved");
    }
    if (pnl_message_items(model->core.message, TEXT) > PRINTED_LIMIT) {
        PNL_REPORT(model, MISE_HOST_TEXT_DISPUTED, mise_offset(model, TEXT, PRINTED_LIMIT),
                   "a panel may not show the 240th byte");
    }
    struct pnl_brush ink = {pnl_from_rgb565(mise_value(model, FOREGROUND)), PNL_OPAQUE, PNL_EXACT};
    struct pnl_brush paper = {pnl_from_rgb565(mise_value(model, BACKGROUND)), PNL_OPAQUE,
                              PNL_EXACT};
    draw_string(model, TEXT,
                (struct pnl_character){.height = font == 0 ? SMALL : heights[font - 0x20],
                                       .ink = mode & SHOWS_INK ? &ink : NULL,
                                       .paper = mode & SHOWS_PAPER ? &paper : NULL});
    return true;
}

bool pnl_mise_draw_text(struct mise_model *model)
{
    static const int heights[] = {
        [MISE_TEXT_12] = 12, [MISE_TEXT_16] = 16, [MISE_TEXT_24] = 24, [MISE_TEXT_32] = 32};
    enum pnl_mise_command id = mise_id_of(model->core.message->command);
    if (id == MISE_TEXT) {
        return draw_in_font(model);
    }
    bool has_paper = PNL_SETTING(model, MISE_SET_TEXT_BACKGROUND) == MISE_TEXT_BACKGROUND_ON;
    draw_string(model, 2,
                (struct pnl_character){.height = heights[id],
                                       .ink = &model->foreground,
                                       .paper = has_paper ? &model->background : NULL});
    return true;
}
