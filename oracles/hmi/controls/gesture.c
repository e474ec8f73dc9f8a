/*
 * This file lets a monitor predict a gesture, which lasts from a press until its release has
 * settled. The simulator's code carries it out, but only where the manual fixes the result.
 */
#include "oracles/hmi/controls/controls.h"

#include <stdlib.h>
#include <string.h>

/* A slider acts after half a second (8.2.7), and then needs a cycle. */
#define SURE_SLIDE_US (900 * PNL_MS)

static bool has_jump(const struct pnl_object *control)
{
    return uv_field(control, UV_F_JUMP) < HMI_FIRST_NO_PICTURE;
}

static bool is_known(const struct hmi *hmi, uint32_t vp, uint32_t words)
{
    for (uint32_t i = 0; i < words; i++) {
        if (pnl_storage_get(&hmi->ram, vp + i).origin == PNL_UNKNOWN) {
            return false;
        }
    }
    return true;
}

static void doubt(struct hmi *hmi, uint32_t vp, uint32_t words)
{
    for (uint32_t i = 0; i < words && vp + i < hmi->ram_words; i++) {
        pnl_hmi_store(hmi, &hmi->ram, vp + i,
                      (struct pnl_word){hmi_word(hmi, vp + i), PNL_UNKNOWN});
    }
}

/* Gives the control under the point, or NULL. Returns false if that is not certain. */
static bool find_control(const struct hmi *hmi, struct pnl_point point,
                         const struct pnl_object **found)
{
    const struct hmi_keyboard *keyboard = &hmi->keyboard;
    struct pnl_objects page =
        pnl_hmi_objects_on(hmi->objects, keyboard->is_open ? keyboard->page : hmi_page(hmi));
    *found = NULL;
    for (size_t i = 0; i < page.count; i++) {
        struct pnl_box area = pnl_hmi_touch_area(&page.list[i]);
        bool is_empty = area.right < 0;
        if (keyboard->is_open) {
            area = pnl_box_moved(pnl_box_overlap(area, keyboard->area), keyboard->shift);
        }
        if (is_empty || !pnl_box_holds(pnl_box_grown(area, PNL_TOUCH_EDGE), point)) {
            continue;
        }
        if (*found || !pnl_box_holds(pnl_box_grown(area, -PNL_TOUCH_EDGE), point)) {
            return false;
        }
        *found = &page.list[i];
    }
    return true;
}

static bool is_digit(uint32_t code)
{
    return code >= '0' && code <= '9';
}

/* Of a sign or a point at the end, the manual does not say what Backspace or Return makes. */
static bool is_number_key_documented(const struct hmi_keyboard *keyboard, uint32_t code)
{
    const struct pnl_object *input = &keyboard->control;
    const uint8_t *point = memchr(keyboard->entry, '.', keyboard->length);
    size_t sign = keyboard->length > 0 && keyboard->entry[0] == '-';
    bool ends_in_digit = keyboard->length > 0 && is_digit(keyboard->entry[keyboard->length - 1]);
    if (is_digit(code)) {
        bool has_leading_zero =
            !point && keyboard->length == sign + 1 && keyboard->entry[sign] == '0';
        return !has_leading_zero &&
               (point ? (size_t)(keyboard->entry + keyboard->length - point) <=
                            uv_field(input, UV_F_DECIMALS)
                      : keyboard->length - sign < uv_field(input, UV_F_DIGITS));
    }
    switch (code) {
    case '.':
        return ends_in_digit && !point && uv_field(input, UV_F_DECIMALS) > 0;
    case '-':
        return ends_in_digit && keyboard->entry[sign] != '0' &&
               pnl_hmi_number_form(input).is_signed;
    case HMI_KEY_BACKSPACE:
        return ends_in_digit && !point && keyboard->length > sign + 1;
    default:
        return code == HMI_KEY_RETURN && ends_in_digit;
    }
}

static bool is_text_key_documented(const struct hmi_keyboard *keyboard, uint32_t code)
{
    switch (code) {
    case HMI_KEY_BACKSPACE:
    case HMI_KEY_LEFT:
        return keyboard->cursor > 0;
    case HMI_KEY_DELETE:
    case HMI_KEY_RIGHT:
        return keyboard->cursor < keyboard->length;
    case HMI_KEY_RETURN:
        return keyboard->length > 0;
    default:
        /* The manual does not say whether a letter goes in before the cursor or replaces one. */
        return (code & 0xFF) >= ' ' && (code & 0xFF) <= '~' &&
               keyboard->cursor == keyboard->length &&
               keyboard->length < 2 * (size_t)uv_field(&keyboard->control, UV_F_WORDS);
    }
}

static bool is_key_documented(const struct hmi_keyboard *keyboard, const struct pnl_object *key)
{
    if (!key || uv_kind_of(key) != UV_BASIC_TOUCH || has_jump(key)) {
        return false;
    }
    uint32_t code = uv_field(key, UV_F_CODE);
    if (uv_kind_of(&keyboard->control) == UV_POPUP) {
        return code <= UINT8_MAX;
    }
    return code == HMI_KEY_CANCEL || (uv_kind_of(&keyboard->control) == UV_TEXT_INPUT
                                          ? is_text_key_documented(keyboard, code)
                                          : is_number_key_documented(keyboard, code));
}

static bool overlap(uint32_t one, uint32_t one_bytes, uint32_t other, uint32_t other_bytes)
{
    return one < other + other_bytes / 2 && other < one + one_bytes / 2;
}

/* Only copies within RAM are predicted, and only if none of them feeds another. */
static bool are_copies_documented(const struct hmi *hmi, const struct pnl_object *control)
{
    for (enum uv_field when = UV_F_PRESS_OP; when <= UV_F_RELEASE_OP; when += HMI_COPY_FIELDS) {
        struct hmi_copying copy = pnl_hmi_copying(control, when);
        if (copy.operation == HMI_COPY_NOTHING) {
            continue;
        }
        if (copy.operation != HMI_COPY_TO_RAM || copy.bytes % 2 != 0 || has_jump(control) ||
            copy.from + copy.bytes / 2 > hmi->ram_words ||
            copy.to + copy.bytes / 2 > hmi->ram_words) {
            return false;
        }
        for (enum uv_field then = UV_F_PRESS_OP; then <= UV_F_RELEASE_OP; then += HMI_COPY_FIELDS) {
            struct hmi_copying other = pnl_hmi_copying(control, then);
            if (other.operation != HMI_COPY_NOTHING &&
                overlap(copy.to, copy.bytes, other.from, other.bytes)) {
                return false;
            }
        }
    }
    return true;
}

static bool is_control_documented(const struct hmi *hmi, const struct pnl_object *control)
{
    if (pnl_object_outlier(control) ||
        uv_field(control, UV_F_VP) + uv_field(control, UV_F_WORDS) + HMI_NUMBER_WORDS >
            hmi->ram_words) {
        return false;
    }
    switch (uv_kind_of(control)) {
    case UV_TOUCH_STATUS_CONTROL:
        return are_copies_documented(hmi, control);
    case UV_TEXT_INPUT:
        /* Where the cursor starts in a text that is edited is not stated. */
        return !has_jump(control) && uv_field(control, UV_F_EDITS) == 0 &&
               uv_field(control, UV_F_VP) > 0;
    case UV_NUMERIC_INPUT:
    case UV_POPUP:
    case UV_SLIDER_INPUT:
        return !has_jump(control);
    default:
        return uv_kind_of(control) != UV_RTC_INPUT;
    }
}

bool pnl_hmi_begin_gesture(struct hmi *hmi, struct pnl_point point, bool works_controls)
{
    struct hmi_gesture *gesture = &hmi->tracking.gesture;
    *gesture = (struct hmi_gesture){true, .point = point, .pressed_us = hmi_now(hmi)};
    hmi->tracking.is_settled = false;
    if (!works_controls) {
        return true;
    }
    if (!find_control(hmi, point, &gesture->control)) {
        return false;
    }
    return hmi->keyboard.is_open
               ? is_key_documented(&hmi->keyboard, gesture->control)
               : !gesture->control || is_control_documented(hmi, gesture->control);
}

/* The manual does not say what a step does that would pass a limit, or that starts outside them. */
static bool is_step_documented(const struct hmi *hmi, const struct pnl_object *control)
{
    int64_t least = 0;
    int64_t most = 0;
    int64_t step = uv_field(control, UV_F_STEP);
    int64_t value = pnl_hmi_get_number(hmi, control);
    pnl_hmi_limits(control, &least, &most);
    int64_t room = uv_field(control, UV_F_UP) ? most - value : value - least;
    return uv_field(control, UV_F_ONCE) == 1 && is_known(hmi, uv_field(control, UV_F_VP), 1) &&
           uv_field(control, UV_F_MIN) == least && uv_field(control, UV_F_MAX) == most &&
           most <= INT16_MAX && least <= value && value <= most &&
           (uv_field(control, UV_F_LOOP) ? step < room || step == 1 : step <= room || room == 0);
}

/* Whether the word that the control is about to write follows from what is known. */
static bool is_result_known(const struct hmi *hmi, const struct pnl_object *control)
{
    switch (uv_kind_of(control)) {
    case UV_INCREMENTAL_INPUT:
        return is_step_documented(hmi, control);
    case UV_SLIDER_INPUT:
        return false;
    case UV_SET_VALUE_CONTROL:
    case UV_NUMERIC_INPUT:
    case UV_POPUP:
        return pnl_hmi_number_form(control).bits >= 16 ||
               is_known(hmi, uv_field(control, UV_F_VP), 1);
    default:
        return true;
    }
}

/* How often the copy for holding is made, if at all, depends on the panel's cycle. */
static void doubt_copies(struct hmi *hmi, const struct pnl_object *control)
{
    for (enum uv_field when = UV_F_PRESS_OP; when <= UV_F_RELEASE_OP; when += HMI_COPY_FIELDS) {
        struct hmi_copying copy = pnl_hmi_copying(control, when);
        if (copy.operation == HMI_COPY_TO_RAM &&
            (when == UV_F_HOLD_OP || !is_known(hmi, copy.from, copy.bytes / 2))) {
            doubt(hmi, copy.to, copy.bytes / 2);
        }
    }
}

static void stay_silent(struct pnl_core *core, int audio_id)
{
    (void)core, (void)audio_id;
}

static void upload_nothing(struct pnl_core *core, uint32_t vp, uint32_t words)
{
    (void)core, (void)vp, (void)words;
}

static void carry_out(struct hmi *hmi, uint8_t origin)
{
    const struct hmi_firmware *firmware = hmi->firmware;
    struct hmi_firmware quiet = *firmware;
    quiet.sound = stay_silent;
    quiet.upload = upload_nothing;
    hmi->firmware = &quiet;
    hmi->tracking.origin = origin;
    hmi->touch = (struct hmi_touch){0};
    pnl_hmi_touch_down(hmi, hmi->tracking.gesture.point, hmi_now(hmi), true);
    pnl_hmi_touch_up(hmi);
    hmi->tracking.origin = PNL_UNKNOWN;
    hmi->firmware = firmware;
}

/* What a refused number does is not stated, nor whether 65535 fits a word that may have a sign. */
static bool was_number_accepted(const struct hmi *hmi, const struct pnl_object *input,
                                bool was_negative)
{
    return hmi->tracking.gesture.written_words > 0 &&
           (pnl_hmi_get_number(hmi, input) < 0) == was_negative;
}

bool pnl_hmi_end_gesture(struct hmi *hmi, uint8_t origin)
{
    struct hmi_gesture *gesture = &hmi->tracking.gesture;
    const struct hmi_keyboard *keyboard = &hmi->keyboard;
    gesture->is_open = false;
    if (!gesture->control) {
        return true;
    }
    /* A key acts on the input that opened its keyboard. */
    struct pnl_object actor = keyboard->is_open ? keyboard->control : *gesture->control;
    enum uv_kind kind = uv_kind_of(&actor);
    uint32_t vp = uv_field(&actor, UV_F_VP);
    bool is_return = keyboard->is_open && uv_field(gesture->control, UV_F_CODE) == HMI_KEY_RETURN;
    bool is_negative = keyboard->length > 0 && keyboard->entry[0] == '-';
    bool is_sure = is_result_known(hmi, &actor);
    gesture->may_upload = uv_field(&actor, UV_F_AUTO_SEND) == UV_SENDS;
    gesture->has_slid = kind == UV_SLIDER_INPUT && gesture->held_us >= SURE_SLIDE_US;
    carry_out(hmi, origin);
    if (!is_sure) {
        doubt(hmi, vp, 1);
    }
    if (kind == UV_TOUCH_STATUS_CONTROL) {
        doubt_copies(hmi, &actor);
    }
    /* Only Return fixes both bytes of a text input's status. */
    if (kind == UV_TEXT_INPUT && uv_field(&actor, UV_F_STATUS) != 0 && !is_return) {
        doubt(hmi, vp - 1, 1);
    }
    return !(kind == UV_NUMERIC_INPUT && is_return) ||
           was_number_accepted(hmi, &actor, is_negative);
}

/* The manual says neither which end is the minimum, nor how a panel rounds. */
bool pnl_hmi_may_have_slid_to(const struct hmi *hmi, uint16_t word)
{
    const struct hmi_gesture *gesture = &hmi->tracking.gesture;
    const struct pnl_object *slider = gesture->control;
    struct pnl_box track = pnl_hmi_box(slider, UV_F_TRACK);
    struct pnl_box area = pnl_hmi_touch_area(slider);
    int64_t least = 0;
    int64_t most = 0;
    pnl_hmi_limits(slider, &least, &most);
    if (memcmp(&track, &area, sizeof area) != 0 || least < 0 || least >= most || most > INT16_MAX) {
        return true;
    }
    int64_t value = pnl_hmi_read_number(pnl_hmi_number_form(slider), &word);
    int64_t along = uv_field(slider, UV_F_MODE) & 0x0F
                        ? pnl_hmi_scale(gesture->point.y, track.top, track.bottom, least, most)
                        : pnl_hmi_scale(gesture->point.x, track.left, track.right, least, most);
    int64_t margin = 1 + (most - least) / 10;
    return least <= value && value <= most &&
           (llabs(value - along) <= margin || llabs(value - (least + most - along)) <= margin);
}
