/* Opening and closing a keyboard or popup, and where its keys are. */
#include "oracles/unicview/controls/controls.h"

enum { CLOSED_MARK = 0x5A };

/* The VP before a text input's may say whether it is open, and how long its last text was. */
static void set_status(struct uv_model *model, uint16_t mask, uint16_t bits)
{
    const struct pnl_object *control = &model->keyboard.control;
    uint32_t vp = (uint16_t)(uv_field(control, UV_F_VP) - 1);
    if (uv_field(control, UV_F_STATUS) == UV_TEXT_STATUS_ON) {
        pnl_uv_put_word(model, vp, (uint16_t)((uv_word(model, vp) & ~mask) | bits));
    }
}

void pnl_uv_open_keyboard(struct uv_model *model, const struct pnl_object *control)
{
    struct uv_keyboard *keyboard = &model->keyboard;
    *keyboard = (struct uv_keyboard){.is_open = true,
                                     .control = *control,
                                     .over = uv_picture(model),
                                     .page = uv_picture(model),
                                     .area = {0, 0, UINT16_MAX, UINT16_MAX}};
    if (pnl_uv_has_own_keyboard(control)) {
        struct pnl_point corner = pnl_uv_point(control, UV_F_KEYBOARD_AT);
        keyboard->page = uv_field(control, UV_F_KEYBOARD);
        keyboard->area = pnl_uv_box(control, UV_F_KEYBOARD_AREA);
        keyboard->shift =
            (struct pnl_point){corner.x - keyboard->area.left, corner.y - keyboard->area.top};
    }
    model->registers[UV_KEYBOARD_STATUS].value = 1;
    pnl_uv_start_entry(model);
    set_status(model, 0xFF00, 0);
}

void pnl_uv_close_keyboard(struct uv_model *model)
{
    model->keyboard.is_open = false;
    model->registers[UV_KEYBOARD_STATUS].value = 0;
    set_status(model, 0xFF00, CLOSED_MARK << 8);
}

static void finish_entry(struct uv_model *model)
{
    struct uv_keyboard *keyboard = &model->keyboard;
    if (pnl_uv_accept_entry(model)) {
        set_status(model, 0x00FF, (uint16_t)keyboard->length);
        pnl_uv_close_keyboard(model);
    } else if (PNL_SETTING(model, UV_SET_REFUSED_INPUT) == UV_REFUSAL_CLOSES) {
        pnl_uv_close_keyboard(model);
    } else {
        pnl_uv_start_entry(model);
    }
}

void pnl_uv_type(struct uv_model *model, const struct pnl_object *key)
{
    struct uv_keyboard *keyboard = &model->keyboard;
    uint32_t code = uv_field(key, UV_F_CODE);
    if (uv_kind_of(&keyboard->control) == UV_POPUP) {
        pnl_uv_close_keyboard(model);
        if ((code & 0xFF) != UV_KEY_CLOSE_POPUP) {
            pnl_uv_put_number(model, &keyboard->control, code & 0xFF);
        }
    } else if (code == UV_KEY_CANCEL) {
        pnl_uv_close_keyboard(model);
    } else if (code == UV_KEY_RETURN) {
        finish_entry(model);
    } else if (code != UV_KEY_CAPS_LOCK) {
        pnl_uv_edit_entry(keyboard, code);
    } else if (uv_field(key, UV_F_EFFECT) < UV_FIRST_NO_PICTURE) {
        keyboard->caps_key = keyboard->caps_key.kind ? (struct pnl_object){0} : *key;
    }
}
