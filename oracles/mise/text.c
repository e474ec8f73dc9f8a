/* This file draws text (4.3, 4.4). A Chinese character's cell is square, and an ASCII one is half
 * as wide. */
#include "oracles/mise/model.h"

enum { SMALL = 8, SHOWS_INK = 0x80, SHOWS_PAPER = 0x40, PRINTED_LIMIT = 239 };

static void draw_string(struct mise_model *model, size_t field, struct pnl_character character)
{
    const struct pnl_message *message = model->core.message;
    struct pnl_image *top = pnl_mise_layer(model, MISE_TOP);
    size_t start = mise_offset(model, field, 0);
    size_t end = start + pnl_message_items(message, field);
    struct pnl_point at = mise_point(model, 0);
    int margin = PNL_SETTING(model, MISE_SET_WRAP) == MISE_WRAP_TO_EDGE ? 0 : at.x;
    bool has_reported = false;
    for (size_t i = start; i < end;) {
        bool is_small = character.height == SMALL;
        size_t length = pnl_read_character(message->bytes + i, is_small ? 1 : end - i, &character);
        character.width = is_small ? SMALL : character.width;
        if (length == 0 && !has_reported) {
            PNL_REPORT(model, MISE_HOST_ENCODING, i, "%02X starts no character of %s",
                       message->bytes[i],
                       is_small ? "the 8x8 font"
                                : "GB2312; it may be UTF-8, or a character that only GBK has");
            has_reported = true;
        }
        if (at.x + character.width > top->width && at.x > margin) {
            at = (struct pnl_point){margin, at.y + character.height + model->spacing.y};
        }
        pnl_mise_charge(model, pnl_box_at(at, character.width, character.height));
        at = pnl_character(top, at, &character);
        at.x += model->spacing.x;
        i += length > 0 ? length : 1;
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
