/* How controls change RAM and registers, and tell the host. */
#include "oracles/unicview/controls/controls.h"

int64_t pnl_uv_get_number(const struct uv_model *model, const struct pnl_object *control)
{
    uint16_t words[UV_NUMBER_WORDS];
    for (uint32_t i = 0; i < UV_NUMBER_WORDS; i++) {
        words[i] = uv_word(model, uv_field(control, UV_F_VP) + i);
    }
    return pnl_uv_read_number(pnl_uv_number_form(control), words);
}

static bool may_send(const struct uv_model *model, const struct pnl_object *control)
{
    return !model->is_mute && uv_field(control, UV_F_AUTO_SEND) == UV_SENDS &&
           model->active[UV_R2_MODE].value & UV_R2_AUTOSEND;
}

void pnl_uv_upload(struct uv_model *model, const struct pnl_object *control, uint32_t words)
{
    enum { HEAD = 4 };
    uint32_t vp = uv_field(control, UV_F_VP);
    uint8_t body[HEAD + 2 * UINT8_MAX] = {pnl_uv_commands[UV_VP_DATA].opcode, 0, 0, (uint8_t)words};
    if (!may_send(model, control) || vp + words > uv_ram_words(model)) {
        return;
    }
    pnl_store(body + 1, 2, vp);
    for (size_t i = 0; i < words; i++) {
        pnl_store(body + HEAD + 2 * i, 2, uv_word(model, vp + (uint32_t)i));
    }
    pnl_core_send(&model->core, body, HEAD + 2 * (size_t)words);
}

void pnl_uv_put_number(struct uv_model *model, const struct pnl_object *control, int64_t value)
{
    struct uv_number_form form = pnl_uv_number_form(control);
    uint32_t vp = uv_field(control, UV_F_VP);
    uint32_t words = uv_form_words(form);
    uint32_t mask = form.bits < 16 ? ((1U << form.bits) - 1) << form.shift : 0xFFFF;
    for (uint32_t i = 0; i < words; i++) {
        uint64_t part = (uint64_t)value >> 16 * (words - 1 - i) << form.shift;
        pnl_uv_put_word(model, vp + i,
                        (uint16_t)((uv_word(model, vp + i) & ~mask) | (part & mask)));
    }
    pnl_uv_upload(model, control, words);
}

void pnl_uv_step(struct uv_model *model, const struct pnl_object *control)
{
    int64_t least = 0;
    int64_t most = 0;
    int64_t step = uv_field(control, UV_F_STEP);
    bool loops = uv_field(control, UV_F_LOOP) != 0;
    int64_t value = pnl_uv_get_number(model, control) + (uv_field(control, UV_F_UP) ? step : -step);
    pnl_uv_limits(control, &least, &most);
    if (value > most) {
        value = loops ? least : most;
    } else if (value < least) {
        value = loops ? most : least;
    }
    pnl_uv_put_number(model, control, value);
}

void pnl_uv_slide(struct uv_model *model, const struct pnl_object *control, struct pnl_point finger)
{
    struct pnl_box track = pnl_uv_box(control, UV_F_TRACK);
    int64_t least = 0;
    int64_t most = 0;
    pnl_uv_limits(control, &least, &most);
    int64_t value = uv_field(control, UV_F_MODE) & 0x0F
                        ? pnl_uv_scale(finger.y, track.top, track.bottom, least, most)
                        : pnl_uv_scale(finger.x, track.left, track.right, least, most);
    if (value != pnl_uv_get_number(model, control)) {
        pnl_uv_put_number(model, control, value);
    }
}

void pnl_uv_copy(struct uv_model *model, const struct pnl_object *control, enum uv_field when)
{
    struct uv_copying copying = pnl_uv_copying(control, when);
    uint8_t bytes[UINT8_MAX + 1];
    for (size_t i = 0; i < copying.bytes; i += 2) {
        pnl_store(bytes + i, 2, uv_word(model, copying.from + (uint32_t)i / 2));
    }
    if (copying.operation == UV_COPY_TO_RAM) {
        for (size_t i = 0; i + 1 < copying.bytes; i += 2) {
            pnl_uv_put_word(model, copying.to + (uint32_t)i / 2, (uint16_t)pnl_load(bytes + i, 2));
        }
    } else if (copying.operation == UV_COPY_TO_PORT && !model->is_mute) {
        pnl_core_relay(&model->core, bytes, copying.bytes);
    } else if (copying.operation == UV_COPY_TO_REGISTERS && copying.to < UV_REGISTER_SPACE) {
        pnl_uv_write_registers(model, copying.to, bytes,
                               (size_t)pnl_earlier(copying.bytes, UV_REGISTER_SPACE - copying.to));
    }
}
