/* This file is the monitor's check of the panel's requests against its function settings. */
#include "oracles/modbus/master.h"

#include <string.h>

static size_t index_of(const struct mb_function *function)
{
    return (function->place - MB_FIRST_FUNCTION) / MB_FUNCTION_WORDS;
}

/* A change may take an operation cycle to show (4.3), and a panel may prepare a round ahead. */
static bool has_settled(const struct mb_master *model, struct mb_change change)
{
    const struct pnl_settings *settings = &model->core.setup.settings;
    size_t round = PNL_BUFFER_COUNT(&model->functions, struct mb_function);
    return model->requests - change.requests > (int64_t)round &&
           model->quiet_us - change.time_us >
               pnl_scaled(UV_LONGEST_CYCLE_US, settings->time_scale) +
                   2 * pnl_link_slack_us(settings);
}

static bool has_standard_form(struct mb_master *model)
{
    const struct pnl_message *request = model->core.message;
    uint8_t code = request->bytes[MB_FUNCTION_AT];
    uint32_t count = request->body_length > 1 ? pnl_load(request->bytes + MB_COUNT_AT, 2) : 0;
    if (code == MB_MANY_COILS && request->bytes[MB_SIZE_AT] != (count + 7) / 8) {
        PNL_REPORT(model, MB_REQUEST_FRAME, MB_SIZE_AT, "%u coils take %u bytes, not %u", count,
                   (count + 7) / 8, request->bytes[MB_SIZE_AT]);
        return false;
    }
    if (code == MB_ONE_COIL && count != 0 && count != MB_COIL_ON) {
        PNL_REPORT(model, MB_REQUEST_PACKING, MB_COUNT_AT,
                   "a coil is 0000 or FF00 in Modbus, not %04X", count);
    }
    return pnl_core_check_ranges(&model->core, MB_REQUEST_FRAME);
}

/*
 * Returns the offset at which the request first differs from the function's, or SIZE_MAX if it does
 * not. The data is not compared.
 */
static size_t agreement(const struct mb_master *model, const struct mb_function *function)
{
    const struct pnl_message *request = model->core.message;
    uint8_t body[PNL_MAX_MESSAGE];
    if (request->bytes[MB_ID_AT] != function->id || !function->is_sound) {
        return 0;
    }
    size_t end = MB_FUNCTION_AT + pnl_mb_build_request(model, function, body);
    bool has_count = function->code > MB_INPUTS && function->code != MB_ONE_COIL &&
                     function->code != MB_ONE_REGISTER;
    for (size_t at = MB_FUNCTION_AT; at < end && at < (has_count ? MB_SIZE_AT : MB_COUNT_AT);
         at++) {
        if (request->bytes[at] != body[at - MB_FUNCTION_AT]) {
            return at;
        }
    }
    /* The length gives the number of coils only to the nearest eight. */
    return function->code <= MB_INPUTS && pnl_mb_read_size(request) != function->length
               ? MB_COUNT_AT
               : SIZE_MAX;
}

/*
 * Returns the rule that the request's data breaks if this function sent it, or 0. `at` and `vp` say
 * where.
 */
static size_t rule_against_data(const struct mb_master *model, const struct mb_function *function,
                                size_t *at, uint32_t *vp)
{
    const struct pnl_message *request = model->core.message;
    uint8_t body[PNL_MAX_MESSAGE];
    size_t end = MB_FUNCTION_AT + pnl_mb_build_request(model, function, body);
    size_t first = function->code >= MB_MANY_COILS ? MB_WRITTEN_AT : MB_COUNT_AT;
    bool can_tell = !mb_reads(function->code) && function->is_in_range && !model->is_touched &&
                    has_settled(model, model->data_change);
    for (*at = first; *at < end && can_tell; ++*at) {
        *vp = function->vp + (uint32_t)(*at - first) / 2;
        size_t origin = pnl_storage_get(&model->hmi->ram, *vp).origin;
        if (origin != PNL_UNKNOWN && request->bytes[*at] != body[*at - MB_FUNCTION_AT]) {
            return function->code == MB_ONE_COIL || function->code == MB_MANY_COILS
                       ? MB_REQUEST_PACKING
                       : origin;
        }
    }
    return 0;
}

static bool is_off_its_picture(const struct mb_master *model, const struct mb_function *function)
{
    return function->sending == MB_ON_PICTURE && model->knows_picture &&
           function->condition != hmi_page(model->hmi);
}

static void report_against(struct mb_master *model, const struct mb_function *function)
{
    size_t at = 0;
    uint32_t vp = 0;
    size_t rule = rule_against_data(model, function, &at, &vp);
    if (is_off_its_picture(model, function)) {
        PNL_REPORT(model, MB_REQUEST_PICTURE, PNL_NO_OFFSET,
                   "the function at VP %04X is for picture %u, and picture %u is shown",
                   function->place, function->condition, hmi_page(model->hmi));
    } else {
        PNL_REPORT(model, rule, at, "the function at VP %04X sends VP %04X, which should hold %04X",
                   function->place, vp, mb_word(model, vp));
    }
}

static void report_unlisted(struct mb_master *model, const struct mb_function *nearest, size_t at)
{
    if (mb_word(model, MB_ENABLE) != MB_ENABLE_KEY) {
        PNL_REPORT(model, MB_REQUEST_LISTED, PNL_NO_OFFSET,
                   "a request came, though VP 5000 is not 5AA5");
    } else if (!nearest) {
        PNL_REPORT(model, MB_REQUEST_LISTED, MB_ID_AT, "no enabled function is for slave %02X",
                   model->core.message->bytes[MB_ID_AT]);
    } else {
        PNL_REPORT(model, MB_REQUEST_LISTED, at,
                   "no enabled function sends this; the nearest, at VP %04X, has code %02X, "
                   "address %04X and length %u",
                   nearest->place, nearest->code, nearest->address, nearest->length);
    }
}

static void note_match(struct mb_master *model, const struct mb_function *function)
{
    struct mb_exchange *exchange = &model->exchange;
    if (exchange->matches++ == 0 || function->timeout_ms < exchange->function.timeout_ms) {
        exchange->function = *function;
    }
    model->was_heard[index_of(function)] = true;
}

static void match_functions(struct mb_master *model)
{
    size_t count = 0;
    const struct mb_function *functions = pnl_mb_functions(model, &count);
    const struct mb_function *nearest = NULL;
    size_t best = 0;
    bool is_explained = !has_settled(model, model->table_change);
    for (size_t i = 0; i < count; i++) {
        const struct mb_function *function = &functions[i];
        size_t agreed = agreement(model, function);
        size_t at = 0;
        uint32_t vp = 0;
        if (agreed == SIZE_MAX) {
            note_match(model, function);
            is_explained |= !is_off_its_picture(model, function) &&
                            rule_against_data(model, function, &at, &vp) == 0;
        }
        /* Nobody knows what a panel makes of settings that the manual does not allow. */
        is_explained |= !function->is_sound && function->id == model->core.message->bytes[MB_ID_AT];
        nearest = agreed > best ? function : nearest;
        best = agreed > best ? agreed : best;
    }
    if (!is_explained && best == SIZE_MAX) {
        report_against(model, nearest);
    } else if (!is_explained) {
        report_unlisted(model, nearest, best);
    }
}

/* The wait may be a quarter too short, to allow for the panel's clock and its operation cycle. */
static void check_wait(struct mb_master *model)
{
    const struct pnl_settings *settings = &model->core.setup.settings;
    const struct mb_exchange *last = &model->exchange;
    int64_t wait_us = last->function.timeout_ms * PNL_MS * 3 / 4;
    int64_t waited_us = PNL_NOW(model) - last->start.least_us;
    if (last->matches > 0 && !last->is_spoilt && last->function.id != MB_BROADCAST &&
        waited_us + pnl_link_slack_us(settings) <
            pnl_earlier(wait_us, pnl_scaled(wait_us, settings->time_scale))) {
        PNL_REPORT(model, MB_REQUEST_WAITS, PNL_NO_OFFSET,
                   "this came at most %ld ms after a request that gives its slave %u ms",
                   (long)(waited_us / PNL_MS), last->function.timeout_ms);
    }
}

bool pnl_mb_judge_request(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    enum { BYTE_BITS = 11 };
    struct mb_master *model = opaque;
    struct mb_exchange *exchange = &model->exchange;
    pnl_core_begin(&model->core, message, pnl_instant(now_us));
    pnl_mb_obey_settings(model);
    if (message->damage != PNL_INTACT) {
        pnl_mb_report_damage(&model->core, MB_REQUEST_FRAME, MB_REQUEST_CRC);
        exchange->is_open = false;
        return true;
    }
    if (exchange->is_open) {
        check_wait(model);
        pnl_mb_time_out(model);
    }
    int64_t wire_us =
        (int64_t)message->length * BYTE_BITS * PNL_SECOND / model->core.link_settings.baud;
    *exchange =
        (struct mb_exchange){.request = *message, .start = {model->quiet_us - wire_us, now_us}};
    model->requests++;
    exchange->is_open = has_standard_form(model);
    if (exchange->is_open && model->knows_table) {
        match_functions(model);
    }
    if (exchange->matches > 0 && exchange->function.sending == MB_ON_TRIGGER) {
        uint32_t vp = exchange->function.condition;
        pnl_mb_store(model, vp, mb_word(model, vp) & 0xFF00, PNL_UNKNOWN);
    }
    return true;
}

static void quiet(void *opaque, int64_t until_us)
{
    ((struct mb_master *)opaque)->quiet_us = until_us;
}

static struct pnl_pace pace_of(void *opaque)
{
    struct mb_master *model = opaque;
    struct pnl_pace pace = {0, 0};
    const struct mb_function *functions = pnl_mb_functions(model, &pace.requests);
    for (size_t i = 0; i < pace.requests; i++) {
        pace.longest_wait_us = pnl_later(pace.longest_wait_us, functions[i].timeout_ms * PNL_MS);
    }
    return pace;
}

static size_t steady_requests(void *opaque, struct pnl_error *unheard)
{
    struct mb_master *model = opaque;
    size_t count = 0;
    size_t steady = 0;
    const struct mb_function *functions = pnl_mb_functions(model, &count);
    unheard->text[0] = '\0';
    for (size_t i = model->knows_table ? count : 0; i-- > 0;) {
        const struct mb_function *function = &functions[i];
        bool is_steady = function->is_sound && function->is_in_range &&
                         (function->sending == MB_ALWAYS ||
                          (function->sending == MB_ON_PICTURE && model->knows_picture &&
                           !is_off_its_picture(model, function)));
        steady += is_steady;
        if (is_steady && !model->was_heard[index_of(function)]) {
            pnl_error_set(unheard,
                          "the function at VP %04X (code %02X, for slave %02X) was not sent",
                          function->place, function->code, function->id);
        }
    }
    return steady;
}

const struct pnl_serving pnl_mb_serving = {quiet, pnl_mb_suggest_answer, pace_of, steady_requests};
