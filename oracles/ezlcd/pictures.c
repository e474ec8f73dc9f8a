/* This file draws the bitmaps that commands carry, and pictures from the project, the cache and the
 * card. */
#include "oracles/ezlcd/model.h"

#include <stdio.h>
#include <string.h>

void pnl_ez_put_bitmap(struct ez_model *model)
{
    enum { WIDTH, HEIGHT, OPAQUE, KEY };
    enum pnl_ez_command id = ez_command(model);
    struct pnl_form form = pnl_field_form(pnl_command_tail(model->request.head.command), 0);
    const struct pnl_buffer *pixels = &model->request.tail;
    struct pnl_point foot = model->pen.place.point;
    int width = ez_number(model, WIDTH);
    bool has_key = id != EZ_PUT_BITMAP &&
                   (ez_value(model, OPAQUE) & (id == EZ_PUT_BITMAP_RGB ? 1 : 0xFF)) == 0;
    uint32_t key = has_key ? ez_value(model, KEY) : PNL_NO_KEY;
    struct pnl_box box = {foot.x, foot.y - ez_number(model, HEIGHT) + 1, foot.x + width - 1,
                          foot.y};
    struct ez_stroke stroke = pnl_ez_stroke(model, box, model->pen.place.certainty);
    box = pnl_clip(box, stroke.raster);
    for (int y = box.top; y <= box.bottom; y++) {
        for (int x = box.left; x <= box.right; x++) {
            size_t at = ((size_t)(foot.y - y) * (size_t)width + (size_t)(x - foot.x)) * form.width;
            uint32_t value =
                at < pixels->length ? pnl_load_as((const uint8_t *)pixels->data + at, form) : key;
            if (value != key) {
                stroke.brush.colour = pnl_ez_colour(value, form.width);
                pnl_paint(pnl_pixel_at(stroke.raster, x, y), &stroke.brush);
            }
        }
    }
    pnl_ez_move(model, foot, PNL_LIKELY);
    model->may_await_pixels |= id == EZ_PUT_BITMAP_RGB &&
                               pnl_message_evidence_limit(&model->request.head) != PNL_DOCUMENTED;
}

/* `file` may be NULL, or in a format that only a panel reads. */
static struct pnl_box draw_file(struct ez_model *model, const struct pnl_buffer *file, uint32_t key,
                                const char *label, const struct ez_place *place)
{
    struct pnl_image picture = {0};
    struct pnl_error why;
    bool is_at_hand = file && pnl_image_decode(&picture, file->data, file->length, &why);
    if (file && !is_at_hand && ez_command(model) == EZ_SD_PUT_ICON &&
        !pnl_ez_is_vendor_picture(label)) {
        pnl_ez_fault(model, EZ_HOST_PICTURE, 0, "%s: %.150s", label, why.text);
    }
    struct pnl_point corner = place ? place->point : (struct pnl_point){0, 0};
    struct pnl_box box = pnl_box_at(corner, is_at_hand ? picture.width : PNL_PLACEHOLDER_WIDTH,
                                    is_at_hand ? picture.height : PNL_PLACEHOLDER_HEIGHT);
    if (place) {
        struct ez_stroke stroke = pnl_ez_stroke(model, box, place->certainty);
        if (is_at_hand) {
            pnl_blit(stroke.raster, corner, &picture, pnl_box_of(&picture), &stroke.brush, key);
        } else {
            pnl_missing_picture(stroke.raster, box, label);
        }
    }
    pnl_image_free(&picture);
    return box;
}

struct pnl_box pnl_ez_draw_icon(struct ez_model *model, uint32_t id, const struct ez_place *place)
{
    const struct pnl_project *project = model->core.setup.settings.project;
    const struct ez_icon *icon = pnl_ez_cached(model, id);
    const struct pnl_project_file *file = project && id < EZ_ICONS ? project->pictures[id] : NULL;
    char label[24];
    snprintf(label, sizeof label, "icon %u", id);
    if (icon) {
        return draw_file(model, &icon->file, icon->key, label, place);
    }
    if (project && !file && place && PNL_IS_SIMULATOR(model)) {
        pnl_ez_fault(model, EZ_HOST_PICTURE, PNL_MAX_FIELDS,
                     "no file of the project is numbered as icon %u, by config.txt or by its name",
                     id);
    }
    return draw_file(model, file ? &file->contents : NULL, PNL_NO_KEY, label, place);
}

/* Returns true for a picture that the emulator can read, but whose name and format the manual does
 * not list for SD_PUT_ICON. */
static bool is_unlisted_format(const char *name, const struct pnl_buffer *file)
{
    enum { HEADER_SIZE = 14, OLDEST_HEADER = 12, OLDEST_DEPTH = 24, DEPTH = 28 };
    const uint8_t *bytes = file->data;
    struct pnl_image picture;
    struct pnl_error ignored;
    if (file->length <= DEPTH || !pnl_image_decode(&picture, bytes, file->length, &ignored)) {
        return false;
    }
    pnl_image_free(&picture);
    if (memcmp(bytes, "BM", 2) == 0) {
        return !pnl_ez_name_matches("*.bmp", name) ||
               bytes[bytes[HEADER_SIZE] == OLDEST_HEADER ? OLDEST_DEPTH : DEPTH] != 24;
    }
    return memcmp(bytes, "\xFF\xD8", 2) != 0 || !pnl_ez_name_matches("*.jpg", name);
}

static void put_file(struct ez_model *model)
{
    struct ez_path path;
    pnl_ez_read_path(model, &path, false);
    bool is_at_hand = pnl_ez_is_file(&path) && !path.entry->is_unseen;
    if (path.is_valid && !is_at_hand && PNL_IS_SIMULATOR(model) &&
        model->core.setup.settings.project) {
        pnl_ez_fault(model, EZ_HOST_PICTURE, 0, "the card has no file %s", path.text);
    }
    struct ez_place place = model->pen.place;
    if (is_at_hand && is_unlisted_format(path.name, pnl_ez_contents(path.entry))) {
        pnl_ez_fault(model, EZ_HOST_PICTURE, 0,
                     "%s: the formats are .jpg, 24-bit .bmp, .ezh and .ezp", path.name);
        place.certainty = pnl_least_certain(place.certainty, PNL_LIKELY);
    }
    draw_file(model, is_at_hand ? pnl_ez_contents(path.entry) : NULL, PNL_NO_KEY, path.name,
              &place);
}

void pnl_ez_put_picture(struct ez_model *model)
{
    if (ez_command(model) == EZ_SD_PUT_ICON) {
        put_file(model);
    } else if (model->is_in_range) {
        pnl_ez_draw_icon(model, ez_value(model, 0), &model->pen.place);
    }
    pnl_ez_move(model, model->pen.place.point, PNL_LIKELY);
}
