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
    if (project && !project->pictures[number]) {
        PNL_REPORT(model, VL_HOST_PICTURE, vl_offset(model, field), "the project has no picture %u",
                   number);
    } else if (cut && size.x > 0 && (size.x < raster->width || size.y < raster->height)) {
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
        at = pnl_character(raster, at, &character);
        i += length > 0 ? length : 1;
    }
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
    return true;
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
        return true;
    }
    struct pnl_box area = id == VL_CLEAR_SCREEN ? pnl_box_of(raster) : area_of(model);
    if (area.right < area.left || area.bottom < area.top) {
        return true;
    }
    if (id == VL_CUT_PICTURE) {
        show_picture(model, AFTER_AREA, &area);
    } else if (id == VL_BOX) {
        pnl_outline(raster, area, &brush);
    } else {
        pnl_fill(raster, area, &brush);
    }
    return true;
}
