/* The operation cycle (4.3): controls and animations move on, and then the screen is refreshed. */
#include "oracles/unicview/model.h"

/* Of a longer gap only the end is played, so that no wait costs more than this. */
enum { MOST_CYCLES = 4096 };

static bool awaits_cycle(const struct uv_model *model)
{
    return model->touch.held.control || model->soft_queue.count > 0;
}

void pnl_uv_refresh(struct uv_model *model)
{
    struct uv_frame *frame = &model->frame;
    frame->picture = uv_picture(model);
    if (model->objects.count > 0) {
        pnl_uv_clock_bytes(model, pnl_uv_register_at(UV_RTC), frame->rtc);
        frame->is_broken = !pnl_uv_copy_curves(frame->curves, model->curves) ||
                           !pnl_storage_copy(&frame->ram, &model->ram);
    }
}

static bool plays_video(struct uv_model *model)
{
    pnl_uv_media_advance(model);
    return model->media.video_status == UV_VIDEO_PLAYING;
}

void pnl_uv_run_cycles(struct uv_model *model, int64_t until_us)
{
    int64_t period_us = pnl_uv_cycle(model).least_us;
    if (model->next_cycle_us > until_us) {
        return;
    }
    int64_t last_us = until_us - (until_us - model->next_cycle_us) % period_us;
    model->next_cycle_us = pnl_later(model->next_cycle_us, last_us - MOST_CYCLES * period_us);
    while (model->next_cycle_us <= until_us) {
        pnl_core_begin(&model->core, NULL, pnl_instant(model->next_cycle_us));
        model->next_cycle_us += period_us;
        pnl_uv_run_controls(model);
        bool is_moving = plays_video(model) ? model->objects.count > 0 : pnl_uv_animate(model);
        if (!is_moving && !awaits_cycle(model) && model->next_cycle_us < last_us) {
            model->next_cycle_us = last_us;
        }
    }
    if (!plays_video(model)) {
        pnl_uv_refresh(model);
    }
}

int64_t pnl_uv_advance(void *opaque, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    return awaits_cycle(model) ? model->next_cycle_us : PNL_NEVER;
}
