/* This file has the ways in which controls change RAM and registers, and tell the host. */
#include "oracles/hmi/controls/controls.h"

int64_t pnl_hmi_get_number(const struct hmi *hmi, const struct pnl_object *control)
{
    uint16_t words[HMI_NUMBER_WORDS];
    for (uint32_t i = 0; i < HMI_NUMBER_WORDS; i++) {
        words[i] = hmi_word(hmi, uv_field(control, UV_F_VP) + i);
    }
    return pnl_hmi_read_number(pnl_hmi_number_form(control), words);
}

void pnl_hmi_upload(struct hmi *hmi, const struct pnl_object *control, uint32_t words)
{
    uint32_t vp = uv_field(control, UV_F_VP);
    hmi->tracking.gesture.written_vp = vp;
    hmi->tracking.gesture.written_words = words;
    if (uv_field(control, UV_F_AUTO_SEND) == UV_SENDS && vp + words <= hmi->ram_words) {
        hmi->firmware->upload(hmi->core, vp, words);
    }
}

void pnl_hmi_put_number(struct hmi *hmi, const struct pnl_object *control, int64_t value)
{
    struct hmi_number_form form = pnl_hmi_number_form(control);
    uint32_t vp = uv_field(control, UV_F_VP);
    uint32_t words = hmi_form_words(form);
    uint32_t mask = form.bits < 16 ? ((1U << form.bits) - 1) << form.shift : 0xFFFF;
    for (uint32_t i = 0; i < words; i++) {
        uint64_t part = (uint64_t)value >> 16 * (words - 1 - i) << form.shift;
        pnl_hmi_put_word(hmi, vp + i, (uint16_t)((hmi_word(hmi, vp + i) & ~mask) | (part & mask)));
    }
    pnl_hmi_upload(hmi, control, words);
}

void pnl_hmi_step(struct hmi *hmi, const struct pnl_object *control)
{
    int64_t least = 0;
    int64_t most = 0;
    int64_t step = uv_field(control, UV_F_STEP);
    bool loops = uv_field(control, UV_F_LOOP) != 0;
    int64_t value = pnl_hmi_get_number(hmi, control) + (uv_field(control, UV_F_UP) ? step : -step);
    pnl_hmi_limits(control, &least, &most);
    if (value > most) {
        value = loops ? least : most;
    } else if (value < least) {
        value = loops ? most : least;
    }
    pnl_hmi_put_number(hmi, control, value);
}

void pnl_hmi_slide(struct hmi *hmi, const struct pnl_object *control, struct pnl_point finger)
{
    struct pnl_box track = pnl_hmi_box(control, UV_F_TRACK);
    int64_t least = 0;
    int64_t most = 0;
    pnl_hmi_limits(control, &least, &most);
    int64_t value = uv_field(control, UV_F_MODE) & 0x0F
                        ? pnl_hmi_scale(finger.y, track.top, track.bottom, least, most)
                        : pnl_hmi_scale(finger.x, track.left, track.right, least, most);
    if (value != pnl_hmi_get_number(hmi, control)) {
        pnl_hmi_put_number(hmi, control, value);
    }
}

void pnl_hmi_copy(struct hmi *hmi, const struct pnl_object *control, enum uv_field when)
{
    struct hmi_copying copying = pnl_hmi_copying(control, when);
    uint8_t bytes[UINT8_MAX + 1];
    for (size_t i = 0; i < copying.bytes; i += 2) {
        pnl_store(bytes + i, 2, hmi_word(hmi, copying.from + (uint32_t)i / 2));
    }
    if (copying.operation == HMI_COPY_TO_RAM) {
        for (size_t i = 0; i + 1 < copying.bytes; i += 2) {
            pnl_hmi_put_word(hmi, copying.to + (uint32_t)i / 2, (uint16_t)pnl_load(bytes + i, 2));
        }
    } else if (copying.operation == HMI_COPY_TO_PORT) {
        hmi->firmware->send_bytes(hmi->core, bytes, copying.bytes);
    } else if (copying.operation == HMI_COPY_TO_REGISTERS) {
        hmi->firmware->write_registers(hmi->core, copying.to, bytes, copying.bytes);
    }
}
