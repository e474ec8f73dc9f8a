/* This file reads the function settings, and builds the requests that they describe. */
#include "oracles/modbus/master.h"

enum { LONGEST_TIMEOUT_MS = 9999 };

size_t pnl_mb_data_size(const struct mb_function *function)
{
    switch (function->code) {
    case MB_ONE_COIL:
    case MB_ONE_REGISTER:
        return 2;
    case MB_EXCEPTION_STATUS:
    case MB_SLAVE_ID:
        return 1;
    case MB_MANY_COILS:
        return (function->length + 7U) / 8;
    default:
        return function->length;
    }
}

static uint32_t last_vp(const struct mb_function *function)
{
    return function->vp + (uint32_t)(pnl_mb_data_size(function) - 1) / 2;
}

/* Returns why the manual does not allow the function, or NULL. */
static const char *objection_to(const struct mb_function *function)
{
    uint8_t code = function->code;
    size_t size = pnl_mb_data_size(function);
    if (!pnl_codec_command(&pnl_mb_master_codec, PNL_PANEL, code)) {
        return "its code is none of 01 to 07, 0F, 10 and 11";
    }
    bool counts_words =
        code == MB_HOLDING || code == MB_INPUT_REGISTERS || code == MB_MANY_REGISTERS;
    if (size == 0 || (counts_words && size % 2 != 0) ||
        size > (mb_reads(code) ? MB_MOST_READ : MB_MOST_WRITTEN) ||
        (code != MB_MANY_COILS && size != function->length)) {
        return "its data length does not suit its code";
    }
    if (function->timeout_ms > LONGEST_TIMEOUT_MS) {
        return "its timeout is over 9999 ms";
    }
    if (function->sending > MB_ON_TRIGGER ||
        (function->sending == MB_ON_TRIGGER && function->condition >= MB_RAM_END)) {
        return "its sending mode is not 0, 1, or 2 with a VP";
    }
    if (mb_feeds_curves(function) ? !mb_reads(code) : last_vp(function) >= MB_RAM_END) {
        return "its data lies outside the RAM";
    }
    return NULL;
}

struct mb_function pnl_mb_read_function(const uint16_t *words, uint16_t range)
{
    struct mb_function function = {.id = (uint8_t)words[0],
                                   .code = (uint8_t)(words[1] >> 8),
                                   .length = (uint8_t)words[1],
                                   .timeout_ms = words[2],
                                   .sending = words[3],
                                   .condition = words[4],
                                   .vp = words[5],
                                   .address = words[6]};
    function.is_sound = !objection_to(&function);
    function.is_in_range =
        mb_feeds_curves(&function) ||
        (function.vp >= (range & 0xFF00U) && last_vp(&function) <= (range & 0xFFU) << 8);
    return function;
}

/* A bad function setting is reported as the host's mistake, though no message carries it. */
static void check_function(struct mb_master *model, const struct mb_function *function)
{
    uint16_t range = mb_word(model, MB_RANGE);
    if (!function->is_sound) {
        pnl_core_blame_host(&model->core, MB_SETTINGS_FUNCTION, "the function at VP %04X: %s",
                            function->place, objection_to(function));
    } else if (!function->is_in_range) {
        pnl_core_blame_host(
            &model->core, MB_SETTINGS_RANGE,
            "the function at VP %04X uses VP %04X to %04X, and the variable range is %02X00 "
            "to %02X00",
            function->place, function->vp, last_vp(function), (unsigned)range >> 8, range & 0xFFU);
    }
}

static void list_functions(struct mb_master *model)
{
    pnl_buffer_clear(&model->functions);
    model->is_table_changed = false;
    bool is_enabled = mb_word(model, MB_ENABLE) == MB_ENABLE_KEY;
    for (uint32_t place = MB_FIRST_FUNCTION;
         is_enabled && (place = pnl_storage_next(&model->hmi->ram, place)) < MB_RAM_END;
         place += MB_FUNCTION_WORDS) {
        uint16_t words[MB_FUNCTION_WORDS];
        if (mb_word(model, place) >> 8 != UV_GO) {
            continue;
        }
        for (uint32_t i = 0; i < MB_FUNCTION_WORDS; i++) {
            words[i] = mb_word(model, place + i);
        }
        struct mb_function function = pnl_mb_read_function(words, mb_word(model, MB_RANGE));
        function.place = place;
        check_function(model, &function);
        pnl_buffer_add(&model->functions, &function, sizeof function);
    }
}

const struct mb_function *pnl_mb_functions(struct mb_master *model, size_t *count)
{
    if (model->is_table_changed) {
        list_functions(model);
    }
    *count = PNL_BUFFER_COUNT(&model->functions, struct mb_function);
    return model->functions.data;
}

uint32_t pnl_mb_place_of(const struct mb_master *model, const struct mb_function *function,
                         size_t index, unsigned *shift)
{
    uint8_t code = function->code;
    bool has_words = (code >= MB_HOLDING && code <= MB_ONE_REGISTER) || code == MB_MANY_REGISTERS;
    bool is_low_first = !has_words && PNL_SETTING(model, MB_SET_BYTE_ORDER) == MB_LOW_BYTE_FIRST;
    *shift = (index % 2 == 0) == is_low_first ? 0 : 8;
    return function->vp + (uint32_t)index / 2;
}

static size_t add_data(const struct mb_master *model, const struct mb_function *function,
                       uint8_t *data)
{
    size_t size = pnl_mb_data_size(function);
    for (size_t i = 0; i < size; i++) {
        unsigned shift = 0;
        uint32_t vp = pnl_mb_place_of(model, function, i, &shift);
        data[i] = (uint8_t)(mb_word(model, vp) >> shift);
    }
    /* Modbus fills the last byte of coils with zeros. */
    if (function->code == MB_MANY_COILS && function->length % 8 != 0) {
        data[size - 1] &= (uint8_t)((1U << function->length % 8) - 1);
    }
    return size;
}

size_t pnl_mb_build_request(const struct mb_master *model, const struct mb_function *function,
                            uint8_t *body)
{
    enum { ADDRESS = 1, COUNT = 3, SIZE = 5, DATA };
    uint32_t count = function->length / 2U;
    body[0] = function->code;
    pnl_store(body + ADDRESS, 2, function->address);
    switch (function->code) {
    case MB_EXCEPTION_STATUS:
    case MB_SLAVE_ID:
        return 1;
    case MB_COILS:
    case MB_INPUTS:
        count = 8U * function->length;
        break;
    case MB_ONE_COIL:
        count = mb_word(model, function->vp) != 0 ? MB_COIL_ON : 0;
        break;
    case MB_ONE_REGISTER:
        count = mb_word(model, function->vp);
        break;
    case MB_MANY_COILS:
        count = function->length;
        break;
    default:
        break;
    }
    pnl_store(body + COUNT, 2, count);
    if (function->code < MB_MANY_COILS) {
        return SIZE;
    }
    body[SIZE] = (uint8_t)add_data(model, function, body + DATA);
    return (size_t)DATA + body[SIZE];
}
