/* This file implements the basic commands that draw (4.3 to 4.6, 4.8 to 4.10). */
#include "oracles/vlcds/model.h"

#include <stdio.h>

enum { BACKING = 2, FONT, TEXT_PICTURE, BG, FG, AFTER_AREA = 4 };
enum { ON_NOTHING, ON_COLOUR, ON_PICTURE };

static struct pnl_point point_at(const struct vl_model *model, size_t field)
{
    return (struct pnl_point){(int)vl_value(model, field), (int)vl_value(model, field + 1)};
}

static struct pnl_box area_of(const struct vl_model *model)
{
    return pnl_box_at(point_at(model, 0), (int)vl_value(model, 2), (int)vl_value(model, 3));
}

static struct pnl_brush brush_at(const struct vl_model *model, size_t field)
{
    return (struct pnl_brush){pnl_from_rgb565(vl_value(model, field)), PNL_OPAQUE, PNL_EXACT};
}

/* Only a monitor's certainty is ever read. */
static void doubt(struct vl_model *model, struct pnl_box box, enum pnl_certainty certainty)
{
    if (!PNL_IS_SIMULATOR(model)) {
        pnl_doubt(pnl_vl_raster(model), box, certainty);
    }
}

/* The manual says nothing of empty shapes, or of those that reach past the screen. */
static void doubt_unless_inside(struct vl_model *model, struct pnl_box box)
{
    const struct pnl_image *raster = pnl_vl_raster(model);
    if (box.right < box.left || box.bottom < box.top || !pnl_box_is_inside(box, raster)) {
        doubt(model, pnl_box_of(raster), PNL_LIKELY);
    }
}

/* A panel may end a box at X + width and Y + height. An outline's own far edges then move too. */
static void doubt_far_edges(struct vl_model *model, struct pnl_box box, bool is_outline)
{
    doubt(model, (struct pnl_box){box.right + !is_outline, box.top, box.right + 1, box.bottom + 1},
          PNL_LIKELY);
    doubt(model,
          (struct pnl_box){box.left, box.bottom + !is_outline, box.right + 1, box.bottom + 1},
          PNL_LIKELY);
}

struct pnl_point pnl_vl_draw_picture(struct vl_model *model, uint32_t number,
                                     struct pnl_point corner, const struct pnl_box *clip)
{
    static const struct pnl_brush brush = {0, PNL_OPAQUE, PNL_EXACT};
    struct pnl_image *raster = pnl_vl_raster(model);
    const struct pnl_image *picture =
        pnl_project_picture(model->core.setup.settings.project, number);
    if (!picture) {
        char label[24];
        snprintf(label, sizeof label, "picture %u", number);
        pnl_missing_picture(
            raster,
            clip ? *clip : pnl_box_at(corner, PNL_PLACEHOLDER_WIDTH, PNL_PLACEHOLDER_HEIGHT),
            label);
        return (struct pnl_point){0, 0};
    }
    pnl_blit(raster, clip ? (struct pnl_point){clip->left, clip->top} : corner, picture,
             clip ? *clip : pnl_box_of(picture), &brush, PNL_NO_KEY);
    return (struct pnl_point){picture->width, picture->height};
}

/* If `cut` is given, only that part of the picture is drawn, at the same place on the screen. */
static void show_picture(struct vl_model *model, size_t field, const struct pnl_box *cut)
{
    const struct pnl_project *project = model->core.setup.settings.project;
    const struct pnl_image *raster = pnl_vl_raster(model);
    uint32_t number = vl_value(model, field);
    struct pnl_point size = pnl_vl_draw_picture(model, number, point_at(model, 0), cut);
    bool is_small = size.x < raster->width || size.y < raster->height;
    if (size.x == 0 || (cut && is_small)) {
        doubt(model, pnl_box_of(raster), PNL_UNSEEN);
    } else if (!cut) {
        doubt_unless_inside(model, pnl_box_at(point_at(model, 0), size.x, size.y));
    }
    if (project && !project->pictures[number]) {
        PNL_REPORT(model, VL_HOST_PICTURE, vl_offset(model, field), "the project has no picture %u",
                   number);
    } else if (cut && size.x > 0 && is_small) {
        PNL_REPORT(model, VL_HOST_FULL_SCREEN, vl_offset(model, field),
                   "picture %u is %dx%d, and the screen %dx%d", number, size.x, size.y,
                   raster->width, raster->height);
    }
}

void pnl_vl_draw_text(struct pnl_image *raster, struct pnl_box box, const struct vl_text *text,
                      int font, uint32_t colour)
{
    struct pnl_brush ink = {colour, PNL_OPAQUE, PNL_UNFIXED};
    struct pnl_character character = {.height = font, .ink = &ink};
    struct pnl_point at = {box.left, box.top};
    for (size_t i = 0; i < text->length;) {
        size_t length = pnl_read_character(text->bytes + i, text->length - i, &character);
        if (at.x + character.width - 1 > box.right) {
            return;
        }
        /* A space has no glyph in any font, so a vector may claim what shows through it. */
        character.ink = character.code == ' ' ? NULL : &ink;
        at = pnl_character(raster, at, &character);
        i += length > 0 ? length : 1;
    }
}

/* The manual gives only a font's height, so the text may be wider than ours, and may then wrap. */
static void doubt_text(struct vl_model *model, struct pnl_box cells)
{
    const struct pnl_image *raster = pnl_vl_raster(model);
    bool may_wrap = 2 * (cells.right + 1) - cells.left > raster->width;
    doubt(model, (struct pnl_box){cells.left, cells.top, PNL_FAR, cells.bottom}, PNL_UNSEEN);
    if (may_wrap) {
        doubt(model, (struct pnl_box){0, cells.bottom + 1, PNL_FAR, PNL_FAR}, PNL_UNSEEN);
    }
    doubt_unless_inside(model, cells);
}

static bool draw_text(struct vl_model *model)
{
    int font = (int)vl_value(model, FONT);
    if (font != 24 && font % 16 != 0) {
        PNL_REPORT(model, VL_HOST_VALUE, vl_offset(model, FONT),
                   "text has font=%d; it takes 16, 24, 32, 48 or 64", font);
        return false;
    }
    struct vl_text text = pnl_vl_take_text(model);
    struct pnl_box cells = pnl_box_at(point_at(model, 0), (int)text.length * font / 2, font);
    struct pnl_brush paper = brush_at(model, BG);
    if (vl_value(model, BACKING) == ON_COLOUR) {
        pnl_fill(pnl_vl_raster(model), cells, &paper);
    } else if (vl_value(model, BACKING) == ON_PICTURE && text.length > 0) {
        show_picture(model, TEXT_PICTURE, &cells);
    }
    pnl_vl_draw_text(pnl_vl_raster(model), cells, &text, font, brush_at(model, FG).colour);
    doubt_text(model, cells);
    return true;
}

/* The manual does not say whether a cut is drawn in its place or in the screen's corner. */
static void cut_picture(struct vl_model *model, struct pnl_box area)
{
    show_picture(model, AFTER_AREA, &area);
    if (area.left != 0 || area.top != 0) {
        doubt(model, (struct pnl_box){0, 0, area.right, area.bottom}, PNL_LIKELY);
    }
}

bool pnl_vl_draw(struct vl_model *model)
{
    const struct pnl_command *command = model->core.message->command;
    enum pnl_vl_command id = vl_id_of(command);
    struct pnl_image *raster = pnl_vl_raster(model);
    /* The manual does not say whether the page still counts as shown. */
    pnl_vl_doubt(model);
    if (id == VL_TEXT) {
        return draw_text(model);
    }
    if (id == VL_PICTURE) {
        show_picture(model, 2, NULL);
        return true;
    }
    struct pnl_brush brush = brush_at(model, pnl_command_field_count(command) - 1);
    if (id == VL_LINE) {
        pnl_line(raster, point_at(model, 0), point_at(model, 2), &brush);
        /* A panel may leave out either end. */
        doubt(model, pnl_box_around(point_at(model, 0), 0), PNL_LIKELY);
        doubt(model, pnl_box_around(point_at(model, 2), 0), PNL_LIKELY);
        doubt_unless_inside(model, pnl_box_between(point_at(model, 0), point_at(model, 2)));
        return true;
    }
    struct pnl_box area = id == VL_CLEAR_SCREEN ? pnl_box_of(raster) : area_of(model);
    bool is_empty = area.right < area.left || area.bottom < area.top;
    if (id == VL_CUT_PICTURE && !is_empty) {
        cut_picture(model, area);
    } else if (id == VL_BOX && !is_empty) {
        pnl_outline(raster, area, &brush);
    } else if (!is_empty) {
        pnl_fill(raster, area, &brush);
    }
    doubt_far_edges(model, area, id == VL_BOX);
    doubt_unless_inside(model, area);
    return true;
}
