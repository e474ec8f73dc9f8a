/* This file has command 81: what registers read as, and whether a panel's answer can be right. */
#include "oracles/unicview/model.h"

/* The example in 10.2 reads one step above the stated range. */
enum { HIGHEST_BACKLIGHT_READ = 0x40 };

static uint8_t read_register(struct uv_model *model, uint32_t address)
{
    const struct uv_register *row = pnl_uv_row(model, address);
    if (!row || (!(row->access & UV_READABLE) &&
                 PNL_SETTING(model, UV_SET_WRITE_ONLY_READS) == UV_WRITE_ONLY_ZERO)) {
        return 0;
    }
    if (pnl_uv_clock_of(model, row)) {
        uint8_t bytes[HMI_RTC_LENGTH];
        pnl_uv_clock_bytes(model, row, bytes);
        return bytes[address - row->address];
    }
    return model->registers[address == UV_BACKLIGHT_NOW ? UV_BACKLIGHT : address].value;
}

void pnl_uv_read_registers(struct uv_model *model, uint32_t first, uint8_t *values, size_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        values[i] = read_register(model, first + i);
    }
}

/* The manual does not say how soon a write shows, only that all work is done in cycles (4.3). */
bool pnl_uv_has_settled(const struct uv_model *model, uint32_t address)
{
    struct pnl_span changed = pnl_instant(model->registers[address].changed_by_us);
    return pnl_elapsed(changed, model->core.when, model->core.setup.settings.time_scale).least_us >=
           UV_LONGEST_CYCLE_US;
}

static void learn(struct uv_model *model, uint32_t address, uint8_t value, enum uv_rule origin)
{
    struct uv_cell *cell = uv_cell_to_change(model, address);
    cell->value = value;
    cell->origin = (uint8_t)origin;
}

/*
 * Checks byte `index` of a reading against the register at `address`, and remembers it for later.
 */
static void hold(struct uv_model *model, const struct uv_reading *reading, size_t index,
                 uint32_t address, enum uv_rule next_origin)
{
    struct uv_cell cell = model->registers[address];
    uint8_t value = reading->values[index];
    if (!pnl_uv_has_settled(model, address)) {
        return;
    }
    if (cell.origin != PNL_UNKNOWN && cell.value != value) {
        PNL_REPORT(model, cell.origin, uv_offset_of(model, &reading->values[index]),
                   "register %02zX (%s) reads %02X; it should hold %02X",
                   reading->row->address + reading->first + index, reading->row->name, value,
                   cell.value);
    }
    if (cell.origin == PNL_UNKNOWN || cell.value != value || next_origin == UV_NO_RULE) {
        learn(model, address, value, next_origin);
    }
}

static void hold_all(struct uv_model *model, const struct uv_reading *reading,
                     enum uv_rule next_origin)
{
    for (size_t i = 0; i < reading->count; i++) {
        hold(model, reading, i, (uint32_t)(reading->row->address + reading->first + i),
             next_origin);
    }
}

static void check_most(struct uv_model *model, const struct uv_reading *reading, uint32_t most)
{
    if (reading->values[0] > most) {
        PNL_REPORT(model, UV_REGISTER_IN_RANGE, uv_offset_of(model, reading->values),
                   "register %02X (%s) reads %02X; its range ends at %02X", reading->row->address,
                   reading->row->name, reading->values[0], reading->row->most);
    }
}

static void check_backlight(struct uv_model *model, const struct uv_reading *reading)
{
    struct uv_cell mode = model->active[HMI_R2_MODE];
    if (model->registers[UV_BACKLIGHT].may_be_wild ||
        model->active[HMI_R6_AWAKE_LEVEL].value > HIGHEST_BACKLIGHT_READ ||
        model->active[HMI_R7_ASLEEP_LEVEL].value > HIGHEST_BACKLIGHT_READ) {
        return;
    }
    check_most(model, reading, HIGHEST_BACKLIGHT_READ);
    if (mode.origin != PNL_UNKNOWN && !(mode.value & HMI_R2_BACKLIGHT_SLEEPS)) {
        hold(model, reading, 0, UV_BACKLIGHT, UV_REGISTER_STABLE);
    }
}

/* A finger or an animation can change the picture, so only the read after a jump is checked. */
static void check_picture(struct uv_model *model, const struct uv_reading *reading)
{
    if (reading->count < 2 || !pnl_uv_has_settled(model, UV_PICTURE) ||
        !pnl_uv_has_settled(model, UV_PICTURE + 1)) {
        return;
    }
    uint32_t shown = pnl_load(reading->values, 2);
    uint32_t wanted = pnl_uv_get(model, UV_PICTURE, 2);
    bool was_written = model->registers[UV_PICTURE].origin == UV_REGISTER_READ_BACK &&
                       model->registers[UV_PICTURE + 1].origin == UV_REGISTER_READ_BACK;
    if (model->registers[UV_PICTURE].origin == UV_TOUCH_ACTS &&
        model->registers[UV_PICTURE + 1].origin == UV_TOUCH_ACTS && shown != wanted) {
        PNL_REPORT(model, UV_TOUCH_ACTS, uv_offset_of(model, reading->values),
                   "the panel shows picture %u after the touch; it should show %u", shown, wanted);
    }
    if (was_written && shown != wanted && !pnl_hmi_may_leave(&model->hmi, wanted)) {
        bool may_be_refusal = model->former_picture < 0 || model->former_picture == (int32_t)shown;
        bool may_animate = !model->core.setup.settings.project;
        PNL_REPORT(model, may_be_refusal || may_animate ? UV_PICTURE_EXISTS : UV_REGISTER_READ_BACK,
                   uv_offset_of(model, reading->values),
                   "the panel shows picture %u after a jump to %u%s", shown, wanted,
                   may_be_refusal ? "; its project may lack that one"
                   : may_animate  ? "; --project would show if that one is animated"
                                  : "");
    }
    learn(model, UV_PICTURE, reading->values[0], UV_REGISTER_STABLE);
    learn(model, UV_PICTURE + 1, reading->values[1], UV_REGISTER_STABLE);
}

static bool is_latched(const struct uv_model *model)
{
    return model->registers[UV_TOUCH_FLAG].origin == UV_TOUCH_LATCH;
}

static void check_touch_flag(struct uv_model *model, const struct uv_reading *reading)
{
    enum uv_rule next_origin = reading->values[0] == UV_GO ? UV_TOUCH_LATCH : UV_NO_RULE;
    if (is_latched(model)) {
        hold_all(model, reading, next_origin);
    } else if (pnl_uv_has_settled(model, UV_TOUCH_FLAG)) {
        learn(model, UV_TOUCH_FLAG, reading->values[0], next_origin);
        for (uint32_t i = 0; i < 4; i++) {
            learn(model, UV_TOUCH_POINT + i, 0, UV_NO_RULE);
        }
    }
}

static void check_mirror(struct uv_model *model, const struct uv_reading *reading)
{
    hold_all(model, reading, UV_REGISTER_STABLE);
    for (size_t i = 0; i < reading->count; i++) {
        if (pnl_uv_has_settled(model, (uint32_t)(UV_MIRROR + reading->first + i))) {
            pnl_uv_config_learn(model, reading->first + i, reading->values[i]);
        }
    }
}

static void check_reading(struct uv_model *model, const struct uv_reading *reading)
{
    switch (reading->row->address) {
    case UV_VERSION:
    case UV_TOUCH_ENABLE:
        hold_all(model, reading, UV_REGISTER_STABLE);
        break;
    case UV_BACKLIGHT:
    case UV_BACKLIGHT_NOW:
        check_backlight(model, reading);
        break;
    case UV_PICTURE:
        check_picture(model, reading);
        break;
    case UV_TOUCH_FLAG:
        check_touch_flag(model, reading);
        break;
    case UV_TOUCH_POINT:
        if (is_latched(model)) {
            hold_all(model, reading, UV_TOUCH_LATCH);
        }
        break;
    case UV_MIRROR:
        check_mirror(model, reading);
        break;
    case UV_TOUCH_STATUS:
    case UV_AUDIO_STATUS:
    case UV_VIDEO_STATUS:
    case UV_KEYBOARD_STATUS:
        check_most(model, reading, reading->row->most);
        hold_all(model, reading, UV_NO_RULE);
        break;
    default:
        if (pnl_uv_clock_of(model, reading->row)) {
            pnl_uv_check_clock(model, reading);
        } else if (model->registers[reading->row->address].origin == UV_TRIGGER_CLEARS) {
            hold_all(model, reading, UV_NO_RULE);
        }
    }
}

void pnl_uv_check_registers(struct uv_model *model, uint32_t first, const uint8_t *values,
                            size_t count)
{
    for (uint32_t done = 0; done < count;) {
        const struct uv_register *row = pnl_uv_row(model, first + done);
        struct uv_reading reading = {.row = row,
                                     .count = pnl_uv_row_run(model, first + done, count - done),
                                     .values = values + done};
        if (row) {
            reading.first = first + done - row->address;
            check_reading(model, &reading);
        }
        done += (uint32_t)reading.count;
    }
}
