/* This file takes a slave's answers to the master firmware, and stores their data in RAM. */
#include "oracles/modbus/master.h"

#include <string.h>

enum { FAILURE = 0x00, SUCCESS = 0xFF };

static void close_exchange(struct mb_master *model, uint8_t status)
{
    uint32_t vp = model->exchange.function.place + MB_STATUS_WORD;
    model->exchange.is_open = false;
    model->next_us = PNL_NOW(model) + pnl_later(PNL_SETTING(model, MB_SET_POLL_MS) * PNL_MS,
                                                pnl_rtu_gap_us(model->core.link_settings.baud));
    if (PNL_IS_SIMULATOR(model)) {
        pnl_mb_store(model, vp, (uint16_t)(status << 8 | (mb_word(model, vp) & 0xFF)), PNL_UNKNOWN);
    }
}

static void report_missing(struct mb_master *model, uint8_t id)
{
    pnl_core_blame_host(&model->core, MB_ANSWER_MISSING, "slave %02X let a request time out", id);
}

/*
 * The emulator cannot tell a slave that is switched off from one that is at fault. So it reports a
 * missing answer only if that slave answers both before and after it.
 */
void pnl_mb_time_out(struct mb_master *model)
{
    const struct mb_exchange *exchange = &model->exchange;
    uint8_t id = exchange->request.bytes[MB_ID_AT];
    bool is_lapse = !exchange->is_spoilt && id != MB_BROADCAST;
    model->unanswered = exchange->request;
    model->has_lapsed[id] |= is_lapse && model->has_answered[id] && PNL_IS_SIMULATOR(model);
    if (is_lapse && !PNL_IS_SIMULATOR(model)) {
        report_missing(model, id);
    }
    close_exchange(model, FAILURE);
}

static void feed_curves(struct mb_master *model, const struct mb_function *function,
                        const uint8_t *data)
{
    uint8_t channel = (uint8_t)function->vp;
    bool is_number = PNL_SETTING(model, MB_SET_CURVE_CHANNEL) == MB_CHANNEL_IS_NUMBER;
    uint8_t mask = (uint8_t)(!is_number ? channel : channel < HMI_CURVES ? 1U << channel : 0);
    if (mask != 0) {
        pnl_hmi_add_samples(model->hmi, mask, data, pnl_mb_data_size(function) / 2);
    }
}

static bool is_trigger(struct mb_master *model, uint32_t vp)
{
    size_t count = 0;
    const struct mb_function *functions = pnl_mb_functions(model, &count);
    for (size_t i = 0; i < count; i++) {
        if (functions[i].sending == MB_ON_TRIGGER && functions[i].condition == vp) {
            return true;
        }
    }
    return false;
}

/* With `is_certain`, a monitor checks the panel's later requests against the new values. */
static void store_data(struct mb_master *model, struct mb_function function, bool is_certain)
{
    const struct pnl_message *reply = model->core.message;
    const uint8_t *data =
        reply->bytes + (function.code == MB_EXCEPTION_STATUS ? MB_READ_SIZE_AT : MB_READ_AT);
    size_t size = pnl_mb_data_size(&function);
    if (mb_feeds_curves(&function)) {
        feed_curves(model, &function, data);
        return;
    }
    bool has_words = function.code == MB_HOLDING || function.code == MB_INPUT_REGISTERS;
    for (size_t i = 0; i < size; i++) {
        unsigned shift = 0;
        uint32_t vp = pnl_mb_place_of(model, &function, i, &shift);
        uint16_t word =
            (uint16_t)((mb_word(model, vp) & ~(0xFFU << shift)) | (unsigned)data[i] << shift);
        bool is_known = is_certain && function.is_in_range && (i | 1) < size && vp < MB_ENABLE &&
                        !PNL_IS_SIMULATOR(model) && !is_trigger(model, vp);
        model->knows_table &= vp < MB_ENABLE || word == mb_word(model, vp);
        pnl_mb_store(model, vp, word,
                     !is_known   ? PNL_UNKNOWN
                     : has_words ? MB_REQUEST_DATA
                                 : MB_REQUEST_PACKING);
    }
    pnl_mb_obey_settings(model);
}

static bool is_certainly_in_time(const struct mb_master *model)
{
    const struct mb_exchange *exchange = &model->exchange;
    return !exchange->is_spoilt && exchange->matches == 1 &&
           PNL_NOW(model) + 2 * pnl_link_slack_us(&model->core.setup.settings) <
               exchange->start.least_us + exchange->function.timeout_ms * PNL_MS;
}

/* If a monitor cannot tell which function an answer is for, the data of each becomes unknown. */
static void doubt_data(struct mb_master *model)
{
    size_t count = 0;
    const struct mb_function *functions = pnl_mb_functions(model, &count);
    for (size_t i = 0; i < count && !PNL_IS_SIMULATOR(model); i++) {
        const struct mb_function *function = &functions[i];
        bool may_be_filled = function->id == model->core.message->bytes[MB_ID_AT] &&
                             mb_reads(function->code) && !mb_feeds_curves(function);
        for (uint32_t vp = function->vp;
             may_be_filled && vp < MB_RAM_END && vp <= function->vp + function->length / 2U; vp++) {
            pnl_mb_store(model, vp, mb_word(model, vp), PNL_UNKNOWN);
        }
    }
}

static void take_fitting(struct mb_master *model)
{
    const struct mb_exchange *exchange = &model->exchange;
    const struct pnl_message *reply = model->core.message;
    uint8_t id = reply->bytes[MB_ID_AT];
    bool has_data = reply->command == exchange->request.command->reply;
    bool is_certain = is_certainly_in_time(model);
    if (model->has_lapsed[id]) {
        report_missing(model, id);
    }
    model->has_lapsed[id] = false;
    model->has_answered[id] = true;
    if (has_data && !is_certain) {
        doubt_data(model);
    }
    if (has_data && exchange->matches > 0 && mb_reads(exchange->function.code)) {
        store_data(model, exchange->function, is_certain);
    }
    close_exchange(model, has_data ? SUCCESS : FAILURE);
}

static void take_stray(struct mb_master *model)
{
    const struct pnl_message *message = model->core.message;
    /* A pipe may have kept a request from before the host was listening. */
    bool may_be_stale = !model->has_heard_host && !model->core.setup.settings.has_timing;
    if (message->damage != PNL_INTACT && message->length > MB_READ_AT &&
        memcmp(message->bytes, model->exchange.request.bytes, message->length) == 0) {
        PNL_REPORT(
            model, MB_ANSWER_FRAME, PNL_NO_OFFSET,
            "this is the start of the panel's own request: an RS-485 adapter or a terminal echoes");
    } else if (message->damage != PNL_INTACT) {
        pnl_mb_report_damage(&model->core, MB_ANSWER_FRAME, MB_ANSWER_CRC);
    } else if (pnl_mb_answers(&model->unanswered, message)) {
        model->has_lapsed[message->bytes[MB_ID_AT]] = false;
        if (!may_be_stale) {
            PNL_REPORT(model, MB_ANSWER_OVERDUE, PNL_NO_OFFSET,
                       "this comes after its request has timed out");
        }
        /* The panel may still have been waiting for this answer. */
        doubt_data(model);
    } else if (model->exchange.is_open && model->exchange.request.bytes[MB_ID_AT] != MB_BROADCAST) {
        pnl_mb_report_mismatch(&model->core, MB_ANSWER_ECHO, &model->exchange.request);
    } else {
        PNL_REPORT(model, MB_ANSWER_UNASKED, PNL_NO_OFFSET,
                   "%s came, and no request was waiting for it", message->command->name);
    }
    model->exchange.is_spoilt = true;
}

enum pnl_due pnl_mb_take_answer(void *opaque, const struct pnl_message *message,
                                struct pnl_span arrival)
{
    struct mb_master *model = opaque;
    const struct mb_exchange *exchange = &model->exchange;
    pnl_core_begin(&model->core, message, arrival);
    if (PNL_IS_SIMULATOR(model) && exchange->is_open &&
        arrival.least_us > exchange->start.most_us + exchange->function.timeout_ms * PNL_MS) {
        pnl_mb_time_out(model);
    }
    if (exchange->is_open && message->bytes[MB_ID_AT] != MB_BROADCAST &&
        pnl_mb_answers(&exchange->request, message)) {
        take_fitting(model);
    } else {
        take_stray(model);
    }
    model->has_heard_host = true;
    model->core.message = NULL;
    return PNL_NOTHING_DUE;
}

bool pnl_mb_suggest_answer(void *opaque, struct pnl_message *reply)
{
    struct mb_master *model = opaque;
    const struct mb_exchange *exchange = &model->exchange;
    const struct pnl_message *request = &exchange->request;
    const struct mb_function *function = &exchange->function;
    uint8_t code = request->bytes[MB_FUNCTION_AT];
    if (!exchange->is_open || request->bytes[MB_ID_AT] == MB_BROADCAST) {
        return false;
    }
    uint8_t body[PNL_MAX_MESSAGE] = {code};
    size_t length = MB_SIZE_AT - MB_FUNCTION_AT;
    if (mb_reads(code)) {
        /* A slave describes itself with its id, and FF for running. */
        size_t size = code <= MB_INPUT_REGISTERS ? pnl_mb_read_size(request)
                      : code == MB_SLAVE_ID      ? 2
                                                 : 1;
        uint8_t *data = body + (code == MB_EXCEPTION_STATUS ? 1 : 2);
        body[1] = code == MB_EXCEPTION_STATUS ? 0 : (uint8_t)size;
        data[1] = code == MB_SLAVE_ID ? 0xFF : 0;
        for (size_t i = 0; exchange->matches > 0 && i < pnl_mb_data_size(function); i++) {
            unsigned shift = 0;
            uint32_t vp = pnl_mb_place_of(model, function, i, &shift);
            data[i] = (uint8_t)(mb_feeds_curves(function) ? 0 : mb_word(model, vp) >> shift);
        }
        length = (size_t)(data - body) + size;
    } else {
        memcpy(body, pnl_message_body(request), length);
    }
    struct pnl_link_settings link_settings = {.header = (uint16_t)(request->bytes[MB_ID_AT] << 8)};
    return pnl_codec_encode(&pnl_mb_master_codec, &link_settings, PNL_HOST, body, length, reply);
}
