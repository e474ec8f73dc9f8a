/* This file has the buzzer, audio (6.3) and video (6.4). With no project, every file exists. */
#include "oracles/unicview/model.h"

enum { PLAY_ONCE, LOOP_ONE, REPEAT_ALL, MODES_PER_SOURCE };

static int64_t clip_us(const struct uv_model *model)
{
    return PNL_SETTING(model, UV_SET_CLIP_MS) * PNL_MS;
}

void pnl_uv_media_power_on(struct uv_model *model)
{
    model->media = (struct uv_media){.buzzer_ends_us = -PNL_NEVER,
                                     .audio_ends_us = -PNL_NEVER,
                                     .audio_volume = 0x40,
                                     .video_volume = 0x3F};
    model->registers[UV_AUDIO_VOLUME].value = (uint8_t)model->media.audio_volume;
    model->registers[UV_VIDEO_VOLUME].value = (uint8_t)model->media.video_volume;
}

void pnl_uv_media_advance(struct uv_model *model)
{
    struct uv_media *media = &model->media;
    if (media->video_status == UV_VIDEO_PLAYING && PNL_NOW(model) >= media->video_ends_us) {
        int64_t clips = (PNL_NOW(model) - media->video_ends_us) / clip_us(model) + 1;
        media->video_ends_us += clips * clip_us(model);
        if (media->video_mode % MODES_PER_SOURCE == PLAY_ONCE) {
            media->video_status = UV_VIDEO_IDLE;
        } else if (media->video_mode % MODES_PER_SOURCE == REPEAT_ALL) {
            media->video_id = (uint16_t)(media->video_id + clips);
        }
    }
    model->registers[UV_AUDIO_STATUS].value = PNL_NOW(model) < media->audio_ends_us;
    model->registers[UV_VIDEO_STATUS].value = (uint8_t)media->video_status;
}

static void play_video(struct uv_model *model, int64_t length_us)
{
    model->media.video_status = UV_VIDEO_PLAYING;
    model->media.video_ends_us = PNL_NOW(model) + length_us;
    model->media.audio_ends_us = -PNL_NEVER;
}

static void toggle_video(struct uv_model *model)
{
    struct uv_media *media = &model->media;
    if (media->video_status == UV_VIDEO_PLAYING) {
        media->video_status = UV_VIDEO_PAUSED;
        media->video_left_us = media->video_ends_us - PNL_NOW(model);
    } else {
        bool resumes = media->video_status == UV_VIDEO_PAUSED;
        play_video(model, resumes ? media->video_left_us : clip_us(model));
    }
}

/* The first example of 6.4 applies settings and then toggles to play, so applying leaves it idle.
 */
static void apply_video_settings(struct uv_model *model)
{
    model->media.video_mode = pnl_uv_get(model, UV_VIDEO_MODE, 1);
    model->media.video_position = pnl_uv_get(model, UV_VIDEO_POSITION, 4);
    model->media.video_id = pnl_uv_get(model, UV_VIDEO_ID, 2);
    model->media.video_status = UV_VIDEO_IDLE;
}

static void act(struct uv_model *model, enum uv_address address, uint8_t value)
{
    struct uv_media *media = &model->media;
    switch (address) {
    case UV_BUZZER:
        media->buzzer_ends_us = PNL_NOW(model) + 10 * PNL_MS * value;
        break;
    case UV_AUDIO_COMMAND:
        media->audio_id = pnl_uv_get(model, UV_AUDIO_ID, 2);
        media->audio_ends_us = value == UV_AUDIO_PLAY && media->video_status != UV_VIDEO_PLAYING
                                   ? PNL_NOW(model) + clip_us(model)
                                   : -PNL_NEVER;
        break;
    case UV_AUDIO_VOLUME_APPLY:
        media->audio_volume = pnl_uv_get(model, UV_AUDIO_VOLUME, 1);
        break;
    case UV_VIDEO_APPLY:
        apply_video_settings(model);
        break;
    case UV_VIDEO_VOLUME_APPLY:
        media->video_volume = pnl_uv_get(model, UV_VIDEO_VOLUME, 1);
        break;
    case UV_VIDEO_TOGGLE:
        toggle_video(model);
        break;
    case UV_VIDEO_STOP:
        media->video_status = UV_VIDEO_IDLE;
        break;
    default:
        media->video_id = (uint16_t)(media->video_id + (address == UV_VIDEO_NEXT ? 1 : UINT16_MAX));
        play_video(model, clip_us(model));
    }
}

/* A monitor knows neither which files exist nor how long they are, so only a stop is certain. */
static void watch(struct uv_model *model, enum uv_address address, uint8_t value)
{
    if (address == UV_AUDIO_COMMAND) {
        pnl_uv_set(model, UV_AUDIO_STATUS, 1, 0,
                   value == UV_AUDIO_HALT ? UV_MEDIA_STOPS : UV_NO_RULE);
    } else if (address >= UV_VIDEO_APPLY) {
        pnl_uv_set(model, UV_VIDEO_STATUS, 1, UV_VIDEO_IDLE,
                   address == UV_VIDEO_STOP ? UV_MEDIA_STOPS : UV_NO_RULE);
    }
}

void pnl_uv_media_command(struct uv_model *model, enum uv_address address, uint8_t value)
{
    if (PNL_IS_SIMULATOR(model)) {
        act(model, address, value);
    } else {
        watch(model, address, value);
    }
}
