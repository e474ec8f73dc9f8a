/* This file has the commands that fill and clear the curve buffers (6.10, 7.4). */
#include "oracles/unicview/model.h"

enum { MINIAD_FIRST_CLEAR = 0x5A, FIRST_CLEAR = 0x56 };

static uint32_t channel_count(const struct uv_model *model)
{
    return uv_is_mini(model) ? HMI_MINIAD_CURVES : HMI_CURVES;
}

void pnl_uv_write_curves(struct uv_model *model)
{
    const struct pnl_message *request = model->core.message;
    uint32_t mask = pnl_message_value(request, UV_ADDRESS, 0);
    size_t chosen_count = (size_t)__builtin_popcount(mask);
    if (chosen_count == 0 || mask >> channel_count(model) != 0) {
        PNL_REPORT(model, UV_HOST_CURVE_CHANNEL, pnl_message_offset(request, UV_ADDRESS, 0),
                   "channels is %02X; it takes one bit for each of channels 0 to %u", mask,
                   channel_count(model) - 1);
        return;
    }
    size_t samples = pnl_message_items(request, UV_WRITTEN);
    if (samples % chosen_count != 0) {
        PNL_REPORT(model, UV_HOST_CURVE_UNEVEN, PNL_NO_OFFSET,
                   "%zu samples do not divide among %zu channels", samples, chosen_count);
    }
    pnl_hmi_add_samples(&model->hmi, (uint8_t)mask,
                        request->bytes + pnl_message_offset(request, UV_WRITTEN, 0), samples);
}

void pnl_uv_clear_curves(struct uv_model *model, uint8_t command)
{
    uint32_t channel = (uint32_t)command - (uv_is_mini(model) ? MINIAD_FIRST_CLEAR : FIRST_CLEAR);
    if (command == UV_CLEAR_ALL_CURVES) {
        for (size_t i = 0; i < HMI_CURVES; i++) {
            model->hmi.curves[i].total = 0;
        }
    } else if (channel < channel_count(model)) {
        model->hmi.curves[channel].total = 0;
    } else {
        PNL_REPORT(model, UV_HOST_VALUE, PNL_NO_OFFSET,
                   "MiniAD clears its two curves with 5A and 5B, not %02X", command);
    }
}
