/* This file draws text. Only the factory's font 0 has a documented size, and a card may replace
 * even that. */
#include "oracles/ezlcd/model.h"

#include <stdlib.h>

enum { CELL_WIDTH = 8, FACTORY_HEIGHT = 8, OTHER_HEIGHT = 16 };

static void print(struct ez_model *model, const uint8_t *text, size_t length, bool has_paper)
{
    struct ez_pen *pen = &model->pen;
    struct pnl_point at = pen->place.point;
    struct ez_stroke stroke = pnl_ez_ink_stroke(model, pnl_box_around(at, 0), PNL_UNSEEN);
    struct pnl_brush paper = {pen->paper.colour, pen->alpha, PNL_UNSEEN};
    struct pnl_character character = {0,
                                      CELL_WIDTH,
                                      pen->font == 0 ? FACTORY_HEIGHT : OTHER_HEIGHT,
                                      pen->direction,
                                      &stroke.brush,
                                      has_paper ? &paper : NULL,
                                      false};
    /* Rotated text starts outside the corner that it makes with the previous text, as in the
     * manual's figure. */
    const struct pnl_point shifts[] = {
        {0, 0}, {character.height - 1, 0}, {-1, character.height - 1}, {-character.height, -1}};
    struct pnl_point shift = shifts[pen->direction];
    at = (struct pnl_point){at.x + shift.x, at.y + shift.y};
    for (size_t i = 0;
         i < length && abs(at.x) < INT16_MAX - CELL_WIDTH && abs(at.y) < INT16_MAX - CELL_WIDTH;
         i++) {
        character.code = text[i];
        at = pnl_character(stroke.raster, at, &character);
    }
    pnl_ez_move(model, (struct pnl_point){at.x - shift.x, at.y - shift.y}, PNL_UNSEEN);
}

void pnl_ez_text(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    const struct ez_whole *request = &model->request;
    if (id == EZ_SELECT_FONT) {
        model->pen.font = (uint8_t)ez_value(model, 0);
    } else if (id == EZ_PRINT_CHAR || id == EZ_PRINT_CHAR_BG) {
        print(model, request->head.bytes + 1, 1, id == EZ_PRINT_CHAR_BG);
    } else if (id == EZ_PRINT_STRING || id == EZ_PRINT_STRING_BG) {
        print(model, request->tail.data, request->tail.length, id == EZ_PRINT_STRING_BG);
    } else {
        model->pen.direction = (enum pnl_direction)(id - EZ_FONT_NORTH);
    }
}
