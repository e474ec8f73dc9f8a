/* This file keeps the buffers that trend curves plot (4.4.6). */
#include "oracles/hmi/hmi.h"

#include "support/memory.h"

#include <string.h>

static bool make_ring(struct hmi_curve *curve)
{
    if (!curve->samples) {
        curve->samples = pnl_reallocate(NULL, HMI_CURVE_DEPTH * sizeof *curve->samples);
    }
    return curve->samples != NULL;
}

void pnl_hmi_add_samples(struct hmi *hmi, uint8_t mask, const uint8_t *words, size_t count)
{
    for (size_t i = 0, channel = 0; i < count; channel = (channel + 1) % HMI_CURVES) {
        struct hmi_curve *curve = &hmi->curves[channel];
        if (mask >> channel & 1 && make_ring(curve)) {
            curve->samples[curve->total++ % HMI_CURVE_DEPTH] = (uint16_t)pnl_load(words + 2 * i, 2);
        }
        i += mask >> channel & 1;
    }
}

bool pnl_hmi_copy_curves(struct hmi_curve *to, const struct hmi_curve *from)
{
    for (size_t i = 0; i < HMI_CURVES; i++) {
        size_t count = from[i].total < HMI_CURVE_DEPTH ? from[i].total : HMI_CURVE_DEPTH;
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
