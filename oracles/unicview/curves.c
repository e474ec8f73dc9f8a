/* The trend curve buffers (4.4.6, 6.10, 7.4). */
#include "oracles/unicview/model.h"

#include "support/memory.h"

#include <string.h>

enum { MINIAD_FIRST_CLEAR = 0x5A, FIRST_CLEAR = 0x56 };

static uint32_t channel_count(const struct uv_model *model)
{
    return uv_is_mini(model) ? UV_MINIAD_CURVES : UV_CURVES;
}

static bool make_ring(struct uv_curve *curve)
{
    if (!curve->samples) {
        curve->samples = pnl_reallocate(NULL, UV_CURVE_DEPTH * sizeof *curve->samples);
    }
    return curve->samples != NULL;
}

void pnl_uv_add_samples(struct uv_model *model, uint8_t mask, const uint8_t *words, size_t count)
{
    for (size_t i = 0, channel = 0; i < count; channel = (channel + 1) % UV_CURVES) {
        struct uv_curve *curve = &model->curves[channel];
        if (mask >> channel & 1 && make_ring(curve)) {
            curve->samples[curve->total++ % UV_CURVE_DEPTH] = (uint16_t)pnl_load(words + 2 * i, 2);
        }
        i += mask >> channel & 1;
    }
}

bool pnl_uv_copy_curves(struct uv_curve *to, const struct uv_curve *from)
{
    for (size_t i = 0; i < UV_CURVES; i++) {
        size_t count = from[i].total < UV_CURVE_DEPTH ? from[i].total : UV_CURVE_DEPTH;
        if (count > 0) {
            if (!make_ring(&to[i])) {
                return false;
            }
            memcpy(to[i].samples, from[i].samples, count * sizeof *to[i].samples);
        }
        to[i].total = from[i].total;
    }
    return true;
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
    pnl_uv_add_samples(model, (uint8_t)mask,
                       request->bytes + pnl_message_offset(request, UV_WRITTEN, 0), samples);
}

void pnl_uv_clear_curves(struct uv_model *model, uint8_t command)
{
    uint32_t channel = (uint32_t)command - (uv_is_mini(model) ? MINIAD_FIRST_CLEAR : FIRST_CLEAR);
    if (command == UV_CLEAR_ALL_CURVES) {
        for (size_t i = 0; i < UV_CURVES; i++) {
            model->curves[i].total = 0;
        }
    } else if (channel < channel_count(model)) {
        model->curves[channel].total = 0;
    } else {
        PNL_REPORT(model, UV_HOST_VALUE, PNL_NO_OFFSET,
                   "MiniAD clears its two curves with 5A and 5B, not %02X", command);
    }
}
