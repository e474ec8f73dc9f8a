/* This file implements typing into an edit box (3.5 to 3.9). The manual does not show the keyboard,
 * so its layout is our own. */
#include "oracles/vlcds/model.h"

#include <string.h>

enum { COLUMNS = 10, ROWS = 4 };

static const char keys[ROWS][COLUMNS + 1] = {"1234567890", "qwertyuiop", "asdfghjkl\b",
                                             "zxcvbnm. \r"};

/* The keyboard covers the lower half of the screen. */
static struct pnl_box box_of_key(const struct pnl_image *raster, int row, int column)
{
    int height = raster->height / 2 / ROWS;
    int width = raster->width / COLUMNS;
    return pnl_box_at((struct pnl_point){column * width, raster->height / 2 + row * height}, width,
                      height);
}

void pnl_vl_draw_keyboard(struct pnl_image *raster)
{
    static const struct pnl_brush paper = {0x404040, PNL_OPAQUE, PNL_UNFIXED};
    static const struct pnl_brush ink = {0xFFFFFF, PNL_OPAQUE, PNL_UNFIXED};
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        struct pnl_box box = box_of_key(raster, i / COLUMNS, i % COLUMNS);
        const char name[] = {keys[i / COLUMNS][i % COLUMNS], '\0'};
        pnl_fill(raster, box, &paper);
        pnl_outline(raster, box, &ink);
        pnl_label(raster, box, *name == '\b' ? "Del" : *name == '\r' ? "OK" : name);
    }
}

uint8_t pnl_vl_key_at(const struct pnl_image *raster, struct pnl_point point)
{
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        if (pnl_box_holds(box_of_key(raster, i / COLUMNS, i % COLUMNS), point)) {
            return (uint8_t)keys[i / COLUMNS][i % COLUMNS];
        }
    }
    return 0;
}

static void drop_last_character(struct vl_text *text)
{
    struct pnl_character ignored = {0};
    size_t last = 0;
    for (size_t at = 0; at < text->length;) {
        size_t length = pnl_read_character(text->bytes + at, text->length - at, &ignored);
        last = at;
        at += length > 0 ? length : 1;
    }
    text->length = last;
}

static void flip_sign(struct vl_text *text)
{
    if (text->length > 0 && text->bytes[0] == '-') {
        memmove(text->bytes, text->bytes + 1, --text->length);
    } else if (text->length < VL_MOST_TEXT) {
        memmove(text->bytes + 1, text->bytes, text->length++);
        text->bytes[0] = '-';
    }
}

void pnl_vl_type(struct vl_model *model, struct vl_widget *edit, enum vl_key_type key,
                 uint8_t character)
{
    struct vl_text *text = &edit->text;
    if (key == VL_KEY_BACK) {
        return;
    }
    if ((key == VL_KEY_CHAR || key == VL_KEY_SPACE) && text->length < VL_MOST_TEXT) {
        text->bytes[text->length++] = key == VL_KEY_SPACE ? ' ' : character;
    } else if (key == VL_KEY_CLEAR) {
        text->length = 0;
    } else if (key == VL_KEY_BACKSPACE) {
        drop_last_character(text);
    } else if (key == VL_KEY_SIGN) {
        flip_sign(text);
    }
    edit->is_entered = key == VL_KEY_ENTER;
    pnl_vl_draw_widget(model, edit);
}

void pnl_vl_key(void *opaque, uint8_t key, int64_t now_us)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, NULL, pnl_instant(now_us));
    if (model->typed_in == 0 || !model->is_touch_on || (key < ' ' && key != '\r' && key != '\b')) {
        return;
    }
    struct vl_widget *edit = vl_widget_at(model, model->typed_in - 1);
    struct vl_address address = edit->first.address;
    pnl_vl_type(model, edit,
                key == '\r'   ? VL_KEY_ENTER
                : key == '\b' ? VL_KEY_BACKSPACE
                              : VL_KEY_CHAR,
                key);
    if (key == '\r') {
        model->typed_in = 0;
        pnl_vl_send(model, VL_KEYBOARD_ENTERED,
                    (uint8_t[]){address.id, address.page, VL_RELEASED, VL_KEY_ENTER, VL_FILLER},
                    NULL);
    }
}
