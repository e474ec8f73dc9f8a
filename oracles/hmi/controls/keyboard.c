/* This file opens and closes a keyboard or popup, and handles its keys. */
#include "oracles/hmi/controls/controls.h"

enum { CLOSED_MARK = 0x5A };

/* The VP before a text input's may say whether it is open, and how long its last text was. */
static void set_status(struct hmi *hmi, uint16_t mask, uint16_t bits)
{
    const struct pnl_object *control = &hmi->keyboard.control;
    uint32_t vp = (uint16_t)(uv_field(control, UV_F_VP) - 1);
    if (uv_field(control, UV_F_STATUS) == HMI_TEXT_STATUS_ON) {
        pnl_hmi_put_word(hmi, vp, (uint16_t)((hmi_word(hmi, vp) & ~mask) | bits));
    }
}

void pnl_hmi_open_keyboard(struct hmi *hmi, const struct pnl_object *control)
{
    struct hmi_keyboard *keyboard = &hmi->keyboard;
    *keyboard = (struct hmi_keyboard){.is_open = true,
                                      .control = *control,
                                      .over = hmi_page(hmi),
                                      .page = hmi_page(hmi),
                                      .area = {0, 0, UINT16_MAX, UINT16_MAX}};
    if (pnl_hmi_has_own_keyboard(control)) {
        struct pnl_point corner = pnl_hmi_point(control, UV_F_KEYBOARD_AT);
        keyboard->page = uv_field(control, UV_F_KEYBOARD);
        keyboard->area = pnl_hmi_box(control, UV_F_KEYBOARD_AREA);
        keyboard->shift =
            (struct pnl_point){corner.x - keyboard->area.left, corner.y - keyboard->area.top};
    }
    hmi->firmware->keyboard_changed(hmi->core, true);
    pnl_hmi_start_entry(hmi);
    set_status(hmi, 0xFF00, 0);
}

void pnl_hmi_close_keyboard(struct hmi *hmi)
{
    hmi->keyboard.is_open = false;
    hmi->firmware->keyboard_changed(hmi->core, false);
    set_status(hmi, 0xFF00, CLOSED_MARK << 8);
}

static void finish_entry(struct hmi *hmi)
{
    struct hmi_keyboard *keyboard = &hmi->keyboard;
    if (pnl_hmi_accept_entry(hmi)) {
        set_status(hmi, 0x00FF, (uint16_t)keyboard->length);
        pnl_hmi_close_keyboard(hmi);
    } else if (hmi_setting(hmi, HMI_SET_REFUSED_INPUT) == HMI_REFUSAL_CLOSES) {
        pnl_hmi_close_keyboard(hmi);
    } else {
        pnl_hmi_start_entry(hmi);
    }
}

void pnl_hmi_type(struct hmi *hmi, const struct pnl_object *key)
{
    struct hmi_keyboard *keyboard = &hmi->keyboard;
    uint32_t code = uv_field(key, UV_F_CODE);
    if (uv_kind_of(&keyboard->control) == UV_POPUP) {
        pnl_hmi_close_keyboard(hmi);
        if ((code & 0xFF) != HMI_KEY_CLOSE_POPUP) {
            pnl_hmi_put_number(hmi, &keyboard->control, code & 0xFF);
        }
    } else if (code == HMI_KEY_CANCEL) {
        pnl_hmi_close_keyboard(hmi);
    } else if (code == HMI_KEY_RETURN) {
        finish_entry(hmi);
    } else if (code != HMI_KEY_CAPS_LOCK) {
        pnl_hmi_edit_entry(keyboard, code);
    } else if (uv_field(key, UV_F_EFFECT) < HMI_FIRST_NO_PICTURE) {
        keyboard->caps_key = keyboard->caps_key.kind ? (struct pnl_object){0} : *key;
    }
}
