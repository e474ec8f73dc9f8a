#include "oracles/hmi/objects.h"

enum { SOFT_MARK = 0xFFFF, AUDIO_MARK = 5, INVALID_CODE = 0xFF };

int pnl_hmi_order(const struct pnl_object *left, const struct pnl_object *right)
{
    int order = (int)uv_field(left, UV_F_PAGE) - (int)uv_field(right, UV_F_PAGE);
    return order != 0 ? order : uv_is_control(right) - uv_is_control(left);
}

struct pnl_objects pnl_hmi_objects_on(struct pnl_objects all, uint32_t page)
{
    size_t first = 0;
    for (size_t end = all.count; first < end;) {
        size_t middle = (first + end) / 2;
        if (uv_field(&all.list[middle], UV_F_PAGE) < page) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    size_t end = first;
    while (end < all.count && uv_field(&all.list[end], UV_F_PAGE) == page) {
        end++;
    }
    return (struct pnl_objects){end > first ? all.list + first : NULL, end - first};
}

struct pnl_point pnl_hmi_point(const struct pnl_object *object, enum uv_field id)
{
    return (struct pnl_point){(int)pnl_uv_item(object, id, 0), (int)pnl_uv_item(object, id, 1)};
}

struct pnl_box pnl_hmi_box(const struct pnl_object *object, enum uv_field id)
{
    struct pnl_point corner = pnl_hmi_point(object, id);
    return (struct pnl_box){corner.x, corner.y, (int)pnl_uv_item(object, id, 2),
                            (int)pnl_uv_item(object, id, 3)};
}

static bool is_invalid(const struct pnl_object *control)
{
    return uv_field(control, UV_F_CODE) >> 8 == INVALID_CODE;
}

bool pnl_hmi_is_soft(const struct pnl_object *control)
{
    return uv_is_control(control) && uv_field(control, UV_F_AREA) == SOFT_MARK &&
           !is_invalid(control);
}

uint8_t pnl_hmi_soft_code(const struct pnl_object *control)
{
    return (uint8_t)(pnl_uv_item(control, UV_F_AREA, 1) >> 8);
}

int pnl_hmi_audio_id(const struct pnl_object *control)
{
    struct pnl_box area = pnl_hmi_box(control, UV_F_AREA);
    return area.left >> 12 == AUDIO_MARK ? (area.right >> 12) << 4 | area.bottom >> 12 : -1;
}

struct pnl_box pnl_hmi_touch_area(const struct pnl_object *control)
{
    struct pnl_box area = pnl_hmi_box(control, UV_F_AREA);
    int mask = pnl_hmi_audio_id(control) >= 0 ? 0x0FFF : 0xFFFF;
    if (!uv_is_control(control) || pnl_hmi_is_soft(control) || is_invalid(control)) {
        return (struct pnl_box){0, 0, -1, -1};
    }
    return (struct pnl_box){area.left & mask, area.top & mask, area.right & mask,
                            area.bottom & mask};
}

bool pnl_hmi_has_own_keyboard(const struct pnl_object *control)
{
    return uv_kind_of(control) == UV_POPUP || uv_field(control, UV_F_EXTERNAL) != 0;
}

struct hmi_copying pnl_hmi_copying(const struct pnl_object *control, enum uv_field when)
{
    return (struct hmi_copying){(enum hmi_copy)uv_field(control, when), uv_field(control, when + 1),
                                uv_field(control, when + 2), uv_field(control, when + 3)};
}

enum hmi_bit_look pnl_hmi_bit_look(const struct pnl_object *object, unsigned bit)
{
    enum { F = HMI_BIT_FIXED, H = HMI_BIT_HIDDEN, A = HMI_BIT_ANIMATED };
    static const uint8_t looks[][2] = {{F, F}, {F, H}, {F, A}, {H, F},
                                       {H, A}, {A, F}, {A, H}, {A, A}};
    return (enum hmi_bit_look)looks[uv_field(object, UV_F_STYLE) % PNL_COUNT(looks)][bit];
}

struct hmi_number_form pnl_hmi_sized_form(uint32_t code)
{
    static const struct hmi_number_form forms[] = {{16, 0, true}, {32, 0, true}, {8, 8, false},
                                                   {8, 0, false}, {64, 0, true}, {16, 0, false},
                                                   {32, 0, false}};
    return forms[code < PNL_COUNT(forms) ? code : 0];
}

struct hmi_number_form pnl_hmi_number_form(const struct pnl_object *object)
{
    enum { FIRST_BIT = 0x10 };
    uint32_t mode = uv_field(object, UV_F_MODE);
    mode = uv_kind_of(object) == UV_SLIDER_INPUT ? mode >> 4 : mode;
    if (uv_has(object, UV_F_DIGITS)) {
        return pnl_hmi_sized_form(mode);
    }
    if (mode == 1 || mode == 2) {
        return (struct hmi_number_form){8, mode == 1 ? 8 : 0, false};
    }
    if (mode >> 4 == FIRST_BIT >> 4) {
        return (struct hmi_number_form){1, (uint8_t)(mode - FIRST_BIT), false};
    }
    /* A range such as 0 to 50000 makes sense only without a sign. */
    uint32_t least = uv_field(object, UV_F_MIN);
    uint32_t most = uv_field(object, UV_F_MAX);
    return (struct hmi_number_form){16, 0, least > INT16_MAX || most <= INT16_MAX};
}

int64_t pnl_hmi_read_number(struct hmi_number_form form, const uint16_t *words)
{
    uint64_t value = 0;
    for (size_t i = 0; i < hmi_form_words(form); i++) {
        value = value << 16 | words[i];
    }
    if (form.bits == 64) {
        return (int64_t)value;
    }
    value = value >> form.shift & ((UINT64_C(1) << form.bits) - 1);
    return form.is_signed ? pnl_signed((uint32_t)value, form.bits / 8U) : (int64_t)value;
}

void pnl_hmi_limits(const struct pnl_object *object, int64_t *least, int64_t *most)
{
    struct hmi_number_form form = pnl_hmi_number_form(object);
    uint32_t mask = form.bits < 16 ? 0xFF : 0xFFFF;
    uint32_t values[] = {uv_field(object, UV_F_MIN) & mask, uv_field(object, UV_F_MAX) & mask};
    *least = form.is_signed ? pnl_signed(values[0], 2) : (int64_t)values[0];
    *most = form.is_signed ? pnl_signed(values[1], 2) : (int64_t)values[1];
    *most = form.bits == 1 ? pnl_earlier(*most, 1) : *most;
}

int64_t pnl_hmi_scale(int64_t value, int64_t input_from, int64_t input_to, int64_t from, int64_t to)
{
    value = pnl_later(value, pnl_earlier(input_from, input_to));
    value = pnl_earlier(value, pnl_later(input_from, input_to));
    return input_from == input_to
               ? from
               : from + (value - input_from) * (to - from) / (input_to - input_from);
}
