/* Takes the host's frames. */
#include "oracles/modbus/slave.h"

#include <string.h>

static uint8_t own_id(const struct mb_slave *model)
{
    return (uint8_t)(model->core.link_settings.header >> 8);
}

static bool is_command(const struct mb_slave *model, enum pnl_mb_slave_command command)
{
    return model->core.message->command == &pnl_mb_slave_commands[command];
}

static bool is_read(const struct mb_slave *model)
{
    return is_command(model, MB_READ_VP) || is_command(model, MB_READ_REG);
}

static void reply(struct mb_slave *model, const uint8_t *body, size_t length)
{
    struct pnl_message frame;
    if (model->core.message->bytes[MB_ID_AT] == own_id(model)) {
        pnl_mb_send(&model->core, own_id(model), body, length, &frame);
        model->was_answered = true;
    }
}

/* The panel may or may not have carried the frame out. */
static enum pnl_due lose_track(struct mb_slave *model, enum pnl_due due)
{
    if (!PNL_IS_SIMULATOR(model) &&
        !(model->core.message->damage == PNL_INTACT && is_read(model))) {
        pnl_uv_forget(model->panel);
    }
    return due;
}

static enum pnl_due refuse(struct mb_slave *model, uint8_t code)
{
    if (PNL_SETTING(model, MB_SET_BAD_REQUEST) == MB_BAD_REQUEST_REFUSED) {
        reply(model,
              (uint8_t[]){model->core.message->bytes[MB_FUNCTION_AT] | MB_EXCEPTION_BIT, code}, 2);
    }
    model->panel->is_out_of_sync = true;
    return lose_track(model, PNL_ANYTHING_MAY_COME);
}

/* Returns the code of the exception that the request deserves, or 0. */
static uint8_t check_request(struct mb_slave *model)
{
    const struct pnl_message *request = model->core.message;
    size_t size = is_read(model) ? pnl_mb_read_size(request) : request->bytes[MB_SIZE_AT];
    size_t first = pnl_load(request->bytes + MB_ADDRESS_AT, 2);
    bool is_vp = is_command(model, MB_READ_VP) || is_command(model, MB_WRITE_VP);
    size_t end = first + (is_vp ? size / 2 : size);
    size_t limit = is_vp ? model->panel->hmi.ram_words : UV_REGISTER_SPACE;
    if (size == 0 || size > MB_MOST_READ) {
        PNL_REPORT(model, MB_HOST_COUNT, MB_COUNT_AT, "a read takes from 1 to 125 words, not %zu",
                   size / 2);
        return MB_ILLEGAL_VALUE;
    }
    if (is_command(model, MB_WRITE_CURVE)) {
        return pnl_core_check_ranges(&model->core, UV_HOST_CURVE_CHANNEL) ? 0 : MB_ILLEGAL_ADDRESS;
    }
    if (end > limit) {
        PNL_REPORT(model, is_vp ? UV_HOST_VP_RANGE : UV_HOST_REGISTER_RANGE, MB_ADDRESS_AT,
                   "this reaches %s %04zX; the last is %04zX", is_vp ? "VP" : "register", end - 1,
                   limit - 1);
        return MB_ILLEGAL_ADDRESS;
    }
    return 0;
}

static void answer(struct mb_slave *model)
{
    const struct pnl_message *request = model->core.message;
    if (!is_read(model)) {
        reply(model, pnl_message_body(request), MB_SIZE_AT - MB_FUNCTION_AT);
        return;
    }
    size_t size = pnl_mb_read_size(request);
    uint8_t body[2 + MB_MOST_READ] = {request->bytes[MB_FUNCTION_AT], (uint8_t)size};
    memcpy(body + 2, model->read.bytes + pnl_message_offset(&model->read, UV_READ, 0), size);
    reply(model, body, 2 + size);
}

static enum pnl_due carry_out(struct mb_slave *model)
{
    const struct pnl_message *request = model->core.message;
    struct pnl_message standard;
    uint8_t code = check_request(model);
    if (code != 0 || !pnl_mb_translate(request, &standard)) {
        return refuse(model, code);
    }
    bool is_booting = PNL_NOW(model) < model->panel->boots_until_us;
    bool has_quantity =
        is_command(model, MB_WRITE_REG) && pnl_load(request->bytes + MB_COUNT_AT, 2) != 0;
    if (has_quantity) {
        PNL_REPORT(
            model, MB_HOST_QUANTITY, MB_COUNT_AT,
            "function 0F writes registers here, not coils, and the manual gives its quantity as 0");
    }
    enum pnl_due due = pnl_uv_request(model->panel, &standard, model->core.when);
    if (PNL_IS_SIMULATOR(model) && !is_booting) {
        answer(model);
    }
    pnl_mb_follow_panel(model);
    if (has_quantity) {
        return lose_track(model, PNL_ANYTHING_MAY_COME);
    }
    return due == PNL_ANYTHING_MAY_COME || model->panel->is_rebooting ? PNL_ANYTHING_MAY_COME
                                                                      : PNL_REPLY_DUE;
}

static enum pnl_due take_broadcast(struct mb_slave *model)
{
    if (model->core.message->damage != PNL_INTACT || is_read(model)) {
        return lose_track(model, PNL_NOTHING_DUE);
    }
    PNL_REPORT(model, MB_HOST_BROADCAST, MB_ID_AT, "the manual does not say that id 00 is obeyed");
    if (!PNL_IS_SIMULATOR(model) || PNL_SETTING(model, MB_SET_BROADCAST) == MB_BROADCAST_ACTS) {
        carry_out(model);
    }
    return lose_track(model, PNL_NOTHING_DUE);
}

static enum pnl_due take_frame(struct mb_slave *model)
{
    const struct pnl_message *message = model->core.message;
    uint8_t id = message->bytes[MB_ID_AT];
    bool is_shared = PNL_SETTING(model, UV_SET_BUS) == UV_BUS_SHARED;
    if (model->was_damaged) {
        if (!is_shared || (id == own_id(model) && message->damage != PNL_NOISE)) {
            pnl_mb_report_damage(&model->core, MB_HOST_FRAME, MB_HOST_CRC);
        }
        model->panel->is_out_of_sync = true;
        return PNL_NOTHING_DUE;
    }
    if (id != own_id(model) && id == MB_BROADCAST) {
        return take_broadcast(model);
    }
    if (id != own_id(model)) {
        if (!is_shared) {
            PNL_REPORT(
                model, MB_HOST_ID, MB_ID_AT,
                "this is for slave %02X (%u), and the panel is %02X (%u); set id, or bus=shared",
                id, id, own_id(model), own_id(model));
        }
        return PNL_NOTHING_DUE;
    }
    if (message->damage == PNL_INTACT) {
        return carry_out(model);
    }
    bool is_unknown = message->damage == PNL_UNKNOWN_COMMAND;
    pnl_mb_report_damage(&model->core, is_unknown ? MB_HOST_FUNCTION : MB_HOST_SHAPE, MB_HOST_CRC);
    return refuse(model, is_unknown ? MB_ILLEGAL_FUNCTION : MB_ILLEGAL_VALUE);
}

enum pnl_due pnl_mb_slave_request(void *opaque, const struct pnl_message *message,
                                  struct pnl_span arrival)
{
    struct mb_slave *model = opaque;
    const struct pnl_settings *settings = &model->core.setup.settings;
    pnl_core_begin(&model->core, message, arrival);
    pnl_mb_follow_panel(model);
    /*
     * A panel that splits frames at the gaps takes a frame with no gap for part of the one before.
     */
    bool is_joined = arrival.most_us == model->last_frame_us;
    if (is_joined && model->was_answered && settings->has_timing) {
        PNL_REPORT(model, MB_HOST_TURN, PNL_NO_OFFSET,
                   "this came before the last request was answered");
    }
    model->last_frame_us = arrival.most_us;
    model->was_answered = false;
    model->is_refusable = false;
    model->was_damaged = message->damage == PNL_NOISE || message->damage == PNL_CUT_SHORT ||
                         message->damage == PNL_BAD_CHECKSUM || message->damage == PNL_TOO_LONG;
    enum pnl_due due = take_frame(model);
    if (is_joined && due == PNL_REPLY_DUE) {
        due = lose_track(model, PNL_ANYTHING_MAY_COME);
    }
    model->has_open_request |= due == PNL_ANYTHING_MAY_COME;
    if (due != PNL_REPLY_DUE) {
        model->ready_us = arrival.most_us + pnl_rtu_turnaround_us(settings);
    }
    model->core.message = NULL;
    return due;
}
