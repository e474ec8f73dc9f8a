/* This file has the state keys, which a vector's `state` line can ask a simulator for. */
#include "oracles/unicview/model.h"

enum key {
    BACKLIGHT,
    BUZZER,
    CLICK,
    PICTURE,
    SOFT_CONTROL,
    AUDIO,
    AUDIO_ID,
    AUDIO_VOLUME,
    VIDEO,
    VIDEO_ID,
    VIDEO_MODE,
    VIDEO_X,
    VIDEO_Y,
    VIDEO_VOLUME,
    CALIBRATION,
    BAUD,
    CONFIG,
};
_Static_assert(CONFIG + 1 == UV_FIRST_CURVE_KEY, "the curves follow");

const struct pnl_state_key pnl_uv_state_keys[UV_STATE_KEY_COUNT] = {
    [BACKLIGHT] = {"backlight", 1, .summary = "The brightness"},
    [BUZZER] = {"buzzer", 1, .summary = "1 while it sounds"},
    [CLICK] = {"click", 1, .summary = "1 if the last touch sounded the buzzer, however briefly"},
    [PICTURE] = {"picture", 2, .summary = "The picture shown", .can_be_set = true,
                 .project_part = PNL_START_PICTURE},
    [SOFT_CONTROL] = {"soft_control", 1, .summary = "The last software control activated"},
    [AUDIO] = {"audio", 1, .summary = "0 stopped, 1 playing"},
    [AUDIO_ID] = {"audio_id", 2, .summary = "The file last played or stopped"},
    [AUDIO_VOLUME] = {"audio_volume", 1, .summary = "The volume applied"},
    [VIDEO] = {"video", 1, .summary = "0 idle, 1 playing, 2 paused"},
    [VIDEO_ID] = {"video_id", 2, .summary = "The current file"},
    [VIDEO_MODE] = {"video_mode", 1, .summary = "The mode applied"},
    [VIDEO_X] = {"video_x", 2, .summary = "The window's left edge"},
    [VIDEO_Y] = {"video_y", 2, .summary = "The window's top edge"},
    [VIDEO_VOLUME] = {"video_volume", 1, .summary = "The volume applied"},
    [CALIBRATION] = {"calibration", 1, .summary = "The crosses left to touch"},
    [BAUD] = {"baud", 4, .summary = "The rate in use"},
    [CONFIG] = {"config", 1, .summary = "R0 to RC as saved"},
    [UV_FIRST_CURVE_KEY] = {"curve0", 2, .summary = "Channel 0's last 2,048 samples, oldest first"},
    {"curve1", 2, .summary = "Channel 1"},
    {"curve2", 2, .summary = "Channel 2"},
    {"curve3", 2, .summary = "Channel 3"},
    {"curve4", 2, .summary = "Channel 4"},
    {"curve5", 2, .summary = "Channel 5"},
    {"curve6", 2, .summary = "Channel 6"},
    {"curve7", 2, .summary = "Channel 7"},
    [UV_VP_KEY] = {"vp", 2, .summary = "The RAM from this VP on", .last_index = HMI_RAM_WORDS - 1,
                   .can_be_set = true, .project_part = PNL_RAM_IMAGE},
#include "oracles/hmi/state_keys.inc"
};

bool pnl_uv_state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    struct uv_model *model = opaque;
    size_t key = query.key;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    const struct uv_media *media = &model->media;
    const uint32_t scalars[CONFIG] = {
        [BACKLIGHT] = pnl_uv_get(model, UV_BACKLIGHT, 1),
        [BUZZER] = now_us < media->buzzer_ends_us,
        [CLICK] = media->has_clicked,
        [PICTURE] = pnl_uv_get(model, UV_PICTURE, 2),
        [SOFT_CONTROL] = model->soft_control,
        [AUDIO] = pnl_uv_get(model, UV_AUDIO_STATUS, 1),
        [AUDIO_ID] = media->audio_id,
        [AUDIO_VOLUME] = media->audio_volume,
        [VIDEO] = media->video_status,
        [VIDEO_ID] = media->video_id,
        [VIDEO_MODE] = media->video_mode,
        [VIDEO_X] = media->video_position >> 16,
        [VIDEO_Y] = media->video_position & 0xFFFF,
        [VIDEO_VOLUME] = media->video_volume,
        [CALIBRATION] = model->crosses_left,
        [BAUD] = model->core.link_settings.baud,
    };
    if (key < CONFIG) {
        pnl_add_value(values, scalars[key]);
    } else if (key == CONFIG) {
        for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
            pnl_add_value(values, model->saved[i].value);
        }
    } else if (key < UV_VP_KEY) {
        const struct hmi_curve *curve = &model->hmi.curves[key - UV_FIRST_CURVE_KEY];
        size_t oldest = curve->total > HMI_CURVE_DEPTH ? curve->total - HMI_CURVE_DEPTH : 0;
        for (size_t i = oldest; i < curve->total; i++) {
            pnl_add_value(values, curve->samples[i % HMI_CURVE_DEPTH]);
        }
    } else if (key == UV_VP_KEY) {
        for (uint32_t i = 0; i < query.count && query.index + i < model->hmi.ram_words; i++) {
            pnl_add_value(values, hmi_word(&model->hmi, query.index + i));
        }
    } else {
        return pnl_hmi_screen_state(&model->hmi, (enum hmi_screen_key)(key - UV_FIRST_SCREEN_KEY),
                                    query.index, values);
    }
    return true;
}

void pnl_uv_set_state(void *opaque, size_t key, uint32_t index, uint32_t value, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    if (key == UV_VP_KEY) {
        pnl_hmi_put_word(&model->hmi, index, (uint16_t)value);
    } else if (PNL_IS_SIMULATOR(model)) {
        pnl_hmi_jump(&model->hmi, value);
    } else {
        pnl_uv_set(model, UV_PICTURE, 2, value, UV_NO_RULE);
    }
}
