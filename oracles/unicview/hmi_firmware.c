/* This file connects the HMI to UnicView's registers, media and serial port. */
#include "oracles/unicview/model.h"

enum { CLICK_STEPS = 2 }; /* of the buzzer, 10 ms each */

static struct uv_model *model_of(struct pnl_core *core)
{
    return (struct uv_model *)core;
}

static uint32_t page(const struct pnl_core *core)
{
    return uv_picture((const struct uv_model *)core);
}

static void set_page(struct pnl_core *core, uint32_t number)
{
    pnl_uv_set(model_of(core), UV_PICTURE, 2, number, UV_REGISTER_STABLE);
}

static void read_rtc(struct pnl_core *core, uint8_t *bytes)
{
    pnl_uv_clock_bytes(model_of(core), pnl_uv_register_at(UV_RTC), bytes);
}

static void set_rtc(struct pnl_core *core, int64_t seconds)
{
    struct uv_model *model = model_of(core);
    model->rtc = pnl_uv_clock_showing(seconds, PNL_NOW(model));
    model->weekday_shift = 0;
}

static bool plays_video(struct pnl_core *core)
{
    struct uv_model *model = model_of(core);
    pnl_uv_media_advance(model);
    return model->media.video_status == UV_VIDEO_PLAYING;
}

static void sound(struct pnl_core *core, int audio_id)
{
    struct uv_model *model = model_of(core);
    if (audio_id >= 0) {
        pnl_uv_set(model, UV_AUDIO_ID, 2, (uint32_t)audio_id, UV_REGISTER_STABLE);
        pnl_uv_media_command(model, UV_AUDIO_COMMAND, UV_AUDIO_PLAY);
    } else if (!(model->active[HMI_RC_MODE].value & HMI_RC_NO_CLICK)) {
        pnl_uv_media_command(model, UV_BUZZER, CLICK_STEPS);
        model->media.has_clicked = true;
    }
}

static void keyboard_changed(struct pnl_core *core, bool is_open)
{
    model_of(core)->registers[UV_KEYBOARD_STATUS].value = is_open;
}

static void upload(struct pnl_core *core, uint32_t vp, uint32_t words)
{
    enum { HEAD = 4 };
    const struct uv_model *model = model_of(core);
    uint8_t body[HEAD + 2 * UINT8_MAX] = {pnl_uv_commands[UV_VP_DATA].opcode, 0, 0, (uint8_t)words};
    if (model->is_mute || !(model->active[HMI_R2_MODE].value & HMI_R2_AUTOSEND)) {
        return;
    }
    pnl_store(body + 1, 2, vp);
    for (size_t i = 0; i < words; i++) {
        pnl_store(body + HEAD + 2 * i, 2, hmi_word(&model->hmi, vp + (uint32_t)i));
    }
    pnl_core_send(core, body, HEAD + 2 * (size_t)words);
}

static void send_bytes(struct pnl_core *core, const uint8_t *bytes, size_t length)
{
    if (!model_of(core)->is_mute) {
        pnl_core_relay(core, bytes, length);
    }
}

static void write_registers(struct pnl_core *core, uint32_t first, const uint8_t *bytes,
                            size_t length)
{
    if (first < UV_REGISTER_SPACE) {
        size_t room = UV_REGISTER_SPACE - first;
        pnl_uv_write_registers(model_of(core), first, bytes, length < room ? length : room);
    }
}

const struct hmi_firmware pnl_uv_hmi_firmware = {
    .page = page,
    .set_page = set_page,
    .read_rtc = read_rtc,
    .set_rtc = set_rtc,
    .plays_video = plays_video,
    .sound = sound,
    .keyboard_changed = keyboard_changed,
    .upload = upload,
    .send_bytes = send_bytes,
    .write_registers = write_registers,
    .own_write_rule = UV_VP_STABLE,
    .storage_full_rule = UV_HOST_STORAGE_FULL,
    .absent_control_rule = UV_HOST_SOFT_CONTROL,
};

int64_t pnl_uv_advance(void *opaque, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    return pnl_hmi_next_action_us(&model->hmi);
}

bool pnl_uv_declare(void *opaque, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    return pnl_hmi_add_object(&model->hmi, object, error);
}

bool pnl_uv_screen(void *opaque, int64_t now_us, struct pnl_image *raster)
{
    struct uv_model *model = opaque;
    if (PNL_IS_SIMULATOR(model)) {
        pnl_uv_begin(model, NULL, pnl_instant(now_us));
    }
    return pnl_hmi_draw(&model->hmi, pnl_uv_knows(model, UV_PICTURE, 2), model->crosses_left,
                        raster) &&
           (!pnl_uv_can_predict(model) || !hmi_shows_page(&model->hmi) ||
            pnl_hmi_mark_exact(&model->hmi, raster));
}
