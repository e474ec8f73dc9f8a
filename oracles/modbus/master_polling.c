/*
 * This file is the simulator's polling. It sends the due functions one at a time, in table order.
 */
#include "oracles/modbus/master.h"

static bool is_due(const struct mb_master *model, const struct mb_function *function)
{
    if (!function->is_sound ||
        (!function->is_in_range &&
         PNL_SETTING(model, MB_SET_OUTSIDE_RANGE) == MB_OUTSIDE_IS_SKIPPED)) {
        return false;
    }
    if (function->sending == MB_ON_TRIGGER) {
        return (mb_word(model, function->condition) & 0xFF) == UV_GO;
    }
    return function->sending == MB_ALWAYS || function->condition == hmi_page(model->hmi);
}

static const struct mb_function *next_due(struct mb_master *model)
{
    size_t count = 0;
    const struct mb_function *functions = pnl_mb_functions(model, &count);
    size_t first = 0;
    while (first < count && functions[first].place < model->next_place) {
        first++;
    }
    for (size_t i = 0; i < count; i++) {
        if (is_due(model, &functions[(first + i) % count])) {
            return &functions[(first + i) % count];
        }
    }
    return NULL;
}

static void send_function(struct mb_master *model, struct mb_function function)
{
    uint8_t body[PNL_MAX_MESSAGE];
    size_t length = pnl_mb_build_request(model, &function, body);
    model->exchange = (struct mb_exchange){
        .is_open = true, .start = pnl_instant(PNL_NOW(model)), .matches = 1, .function = function};
    pnl_mb_send(&model->core, function.id, body, length, &model->exchange.request);
    model->next_place = function.place + 1;
    if (function.sending == MB_ON_TRIGGER) {
        pnl_mb_store(model, function.condition, mb_word(model, function.condition) & 0xFF00,
                     PNL_UNKNOWN);
    }
}

static int64_t deadline_us(const struct mb_exchange *exchange)
{
    return exchange->start.most_us + exchange->function.timeout_ms * PNL_MS + 1;
}

static int64_t poll(struct mb_master *model, int64_t now_us)
{
    pnl_core_begin(&model->core, NULL, pnl_instant(now_us));
    pnl_mb_obey_settings(model);
    if (model->exchange.is_open && now_us >= deadline_us(&model->exchange)) {
        pnl_mb_time_out(model);
    }
    if (!model->exchange.is_open && now_us >= model->next_us) {
        const struct mb_function *function = next_due(model);
        if (!function) {
            return PNL_NEVER;
        }
        send_function(model, *function);
    }
    return model->exchange.is_open ? deadline_us(&model->exchange) : model->next_us;
}

int64_t pnl_mb_advance(void *opaque, int64_t now_us)
{
    struct mb_master *model = opaque;
    int64_t cycle_us = pnl_uv_advance(model->panel, now_us);
    /* A control may have edited the table, and an animation may bring a function's picture. */
    if (model->hmi->objects.count > 0) {
        model->is_table_changed |= model->is_touched;
        model->is_touched = model->hmi->touch.is_down;
        cycle_us = model->hmi->next_cycle_us;
    }
    return pnl_earlier(cycle_us, poll(model, now_us));
}
