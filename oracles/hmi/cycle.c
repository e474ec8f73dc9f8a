/* In each operation cycle (4.3), controls and animations move on, and the screen is refreshed. */
#include "oracles/hmi/hmi.h"

/* After a longer gap only this many cycles are run, which bounds the cost of a long wait. */
enum { MOST_CYCLES = 4096 };

static bool awaits_cycle(const struct hmi *hmi)
{
    return hmi->touch.held.control || hmi->soft_queue.count > 0;
}

void pnl_hmi_refresh(struct hmi *hmi)
{
    struct hmi_frame *frame = &hmi->frame;
    frame->picture = hmi_page(hmi);
    if (hmi->objects.count > 0) {
        hmi->firmware->read_rtc(hmi->core, frame->rtc);
        frame->is_broken = !pnl_hmi_copy_curves(frame->curves, hmi->curves) ||
                           !pnl_storage_copy(&frame->ram, &hmi->ram);
    }
}

void pnl_hmi_run_cycles(struct hmi *hmi, int64_t period_us, int64_t until_us)
{
    if (hmi->next_cycle_us > until_us) {
        return;
    }
    int64_t last_us = until_us - (until_us - hmi->next_cycle_us) % period_us;
    hmi->next_cycle_us = pnl_later(hmi->next_cycle_us, last_us - MOST_CYCLES * period_us);
    while (hmi->next_cycle_us <= until_us) {
        pnl_core_begin(hmi->core, NULL, pnl_instant(hmi->next_cycle_us));
        hmi->next_cycle_us += period_us;
        pnl_hmi_run_controls(hmi);
        bool is_moving =
            hmi->firmware->plays_video(hmi->core) ? hmi->objects.count > 0 : pnl_hmi_animate(hmi);
        if (!is_moving && !awaits_cycle(hmi) && hmi->next_cycle_us < last_us) {
            hmi->next_cycle_us = last_us;
        }
    }
    if (!hmi->firmware->plays_video(hmi->core)) {
        pnl_hmi_refresh(hmi);
    }
}

int64_t pnl_hmi_next_action_us(const struct hmi *hmi)
{
    return awaits_cycle(hmi) ? hmi->next_cycle_us : PNL_NEVER;
}
