/*
 * This file has command 80. A frame is stored whole before it acts, because a trigger register
 * comes before its parameters.
 */
#include "oracles/unicview/model.h"

/* The part of one row that a frame writes. */
struct piece {
    const struct uv_register *row;
    uint32_t address;
    size_t count;
    const uint8_t *values;
};

static void store_bytes(struct uv_model *model, const struct piece *piece)
{
    for (uint32_t i = 0; i < piece->count; i++) {
        pnl_uv_set(model, piece->address + i, 1, piece->values[i], UV_REGISTER_READ_BACK);
    }
    uint32_t bits = ((1U << piece->count) - 1) << (piece->address - piece->row->address);
    if (piece->row->address == UV_MIRROR) {
        model->mirror_matches_saved &= (uint16_t)~bits;
        model->mirror_was_edited = true;
    } else if (piece->row->address == UV_RTC) {
        model->rtc_staged |= (uint8_t)bits;
    }
}

static void report_value(struct uv_model *model, const struct piece *piece, uint32_t value)
{
    const struct uv_register *row = piece->row;
    int digits = 2 * row->length;
    if (row->least == row->most) {
        PNL_REPORT(model, UV_HOST_VALUE, uv_offset_of(model, piece->values),
                   "register %02X (%s) takes only %0*X, not %0*X", row->address, row->name, digits,
                   row->least, digits, value);
        return;
    }
    PNL_REPORT(model, UV_HOST_VALUE, uv_offset_of(model, piece->values),
               "register %02X (%s) takes %0*X %s %0*X, not %0*X", row->address, row->name, digits,
               row->least, row->access & UV_TWO_VALUES ? "or" : "to", digits, row->most, digits,
               value);
}

/* Returns false for a value out of range. One that is written in parts is checked when used. */
static bool store(struct uv_model *model, const struct piece *piece)
{
    const struct uv_register *row = piece->row;
    if (row->address == UV_PICTURE) {
        model->former_picture =
            pnl_uv_knows(model, UV_PICTURE, 2) ? (int32_t)pnl_uv_get(model, UV_PICTURE, 2) : -1;
    }
    bool is_checkable = piece->count == row->length && !(row->access & UV_IS_BYTEWISE);
    uint32_t value = is_checkable ? pnl_load(piece->values, piece->count) : 0;
    if (!is_checkable || pnl_uv_register_allows(row, value)) {
        store_bytes(model, piece);
        return true;
    }
    report_value(model, piece, value);
    if (PNL_SETTING(model, UV_SET_BAD_VALUE) == UV_BAD_VALUE_STORED) {
        store_bytes(model, piece);
    }
    for (size_t i = 0; i < piece->count && !PNL_IS_SIMULATOR(model); i++) {
        *uv_cell_to_change(model, piece->address + (uint32_t)i) =
            (struct uv_cell){.may_be_wild = true};
    }
    return false;
}

static void activate_soft_control(struct uv_model *model, uint8_t code)
{
    if (PNL_IS_SIMULATOR(model)) {
        model->soft_control = code;
        pnl_hmi_queue_soft_control(&model->hmi, code);
    } else {
        pnl_uv_touched(model, model->hmi.touch.is_down, PNL_NOW(model));
    }
}

static void jump(struct uv_model *model, const struct piece *piece)
{
    const struct pnl_project *files = model->core.setup.settings.project;
    uint32_t page = uv_picture(model);
    if (piece->count == piece->row->length && files &&
        hmi_project_of(&model->core.setup.settings)->width > 0 &&
        !pnl_project_has_picture(files, page)) {
        PNL_REPORT(model, UV_HOST_PICTURE, uv_offset_of(model, piece->values),
                   "the project has no picture %u", page);
    }
    if (PNL_IS_SIMULATOR(model)) {
        pnl_hmi_jump(&model->hmi, page);
    }
}

/* Only the reset key has two bytes. Its other half may be there from an earlier write. */
static void allow_for_half_a_key(struct uv_model *model, const struct piece *piece)
{
    if (piece->values[0] == (uint8_t)(UV_RESET_KEY >> (piece->address == UV_RESET ? 8 : 0))) {
        pnl_uv_forget(model);
        model->is_rebooting = true;
    }
}

static void trigger(struct uv_model *model, const struct piece *piece, bool was_faulted)
{
    /* An earlier trigger of the same frame may have made a monitor forget the registers. */
    const struct uv_register *row = piece->row;
    bool is_whole = piece->count == row->length;
    uint32_t value = is_whole ? pnl_load(piece->values, row->length)
                              : pnl_uv_get(model, row->address, row->length);
    if (!is_whole && !pnl_uv_knows(model, row->address, row->length)) {
        allow_for_half_a_key(model, piece);
        return;
    }
    if (value == 0 || !pnl_uv_register_allows(row, value)) {
        return;
    }
    if (PNL_SETTING(model, UV_SET_TRIGGERS) != UV_TRIGGERS_STAY) {
        pnl_uv_set(model, row->address, row->length, 0, UV_TRIGGER_CLEARS);
    }
    switch (row->address) {
    case UV_CONFIG_COMMAND:
        pnl_uv_config_command(model, (uint8_t)value);
        break;
    case UV_RTC_COMMAND:
        pnl_uv_set_rtc(model);
        break;
    case UV_FLASH_START:
    case UV_DATABASE_START:
        pnl_uv_transfer(model, row->address, was_faulted);
        break;
    case UV_SOFT_CONTROL:
        activate_soft_control(model, (uint8_t)value);
        break;
    case UV_CALIBRATE:
        pnl_uv_calibrate(model);
        break;
    case UV_CURVE_CLEAR:
        pnl_uv_clear_curves(model, (uint8_t)value);
        break;
    case UV_RESET:
        pnl_uv_reset(model);
        break;
    default:
        pnl_uv_media_command(model, row->address, (uint8_t)value);
    }
}

static void act(struct uv_model *model, const struct piece *piece, bool was_faulted)
{
    const struct uv_register *row = piece->row;
    if (row->access & UV_IS_TRIGGER) {
        trigger(model, piece, was_faulted);
    } else if (row->address >= UV_TIMER_0 && row->address <= UV_TIMER_3) {
        pnl_uv_start_timer(model, row, piece->count == row->length);
    } else if (row->address == UV_BUZZER) {
        pnl_uv_media_command(model, UV_BUZZER, piece->values[0]);
    } else if (row->address == UV_PICTURE) {
        jump(model, piece);
    }
}

/* A timer's registers are not kept up to date, and a write may replace only half of timer 0. */
static void refresh_timer(struct uv_model *model)
{
    uint8_t bytes[2];
    pnl_uv_clock_bytes(model, pnl_uv_register_at(UV_TIMER_0), bytes);
    pnl_uv_set(model, UV_TIMER_0, 2, pnl_load(bytes, 2), UV_REGISTER_STABLE);
}

static void report_unwritable(struct uv_model *model, const struct piece *piece)
{
    if (piece->row) {
        PNL_REPORT(model, UV_HOST_READ_ONLY, uv_offset_of(model, piece->values),
                   "register %02X (%s) is read-only", piece->address, piece->row->name);
    } else {
        PNL_REPORT(model, UV_HOST_RESERVED, uv_offset_of(model, piece->values),
                   "register %02X has no function", piece->address);
    }
}

void pnl_uv_write_registers(struct uv_model *model, uint32_t first, const uint8_t *values,
                            size_t count)
{
    struct piece stored[UV_REGISTER_SPACE];
    size_t stored_count = 0;
    bool was_faulted = false;
    if (PNL_IS_SIMULATOR(model)) {
        refresh_timer(model);
    }
    for (uint32_t done = 0; done < count;) {
        struct piece piece = {pnl_uv_row(model, first + done), first + done,
                              pnl_uv_row_run(model, first + done, count - done), values + done};
        done += (uint32_t)piece.count;
        if (!piece.row || !(piece.row->access & UV_WRITABLE)) {
            report_unwritable(model, &piece);
        } else if (store(model, &piece)) {
            stored[stored_count++] = piece;
        } else {
            was_faulted = true;
        }
    }
    for (size_t i = 0; i < stored_count; i++) {
        act(model, &stored[i], was_faulted);
    }
}
