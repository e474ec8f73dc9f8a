/* Carries out the five commands of chapter 7. */
#include "oracles/unicview/model.h"

#include "codecs/crc.h"

#include <string.h>

static bool is_vp_command(const struct pnl_message *message)
{
    return message->command->fields[UV_ADDRESS].width == 2;
}

/* Returns how many of the addressed values exist. */
static size_t check_range(struct uv_model *model, size_t count)
{
    bool is_vp = is_vp_command(model->core.message);
    size_t first = pnl_message_value(model->core.message, UV_ADDRESS, 0);
    size_t size = is_vp ? model->hmi.ram_words : UV_REGISTER_SPACE;
    if (first + count <= size) {
        return count;
    }
    int digits = is_vp ? 4 : 2;
    PNL_REPORT(model, is_vp ? UV_HOST_VP_RANGE : UV_HOST_REGISTER_RANGE,
               pnl_message_offset(model->core.message, UV_ADDRESS, 0),
               "this reaches %s %0*zX; the last is %0*zX", is_vp ? "VP" : "register", digits,
               first + count - 1, digits, size - 1);
    model->is_out_of_sync = true;
    return first < size ? size - first : 0;
}

static void note_unreadable(struct uv_model *model, uint32_t first, size_t count)
{
    for (uint32_t address = first; address < first + count; address++) {
        const struct uv_register *row = pnl_uv_row(model, address);
        if (row && row->access & UV_READABLE) {
            return;
        }
    }
    PNL_REPORT(model, UV_HOST_WRITE_ONLY, pnl_message_offset(model->core.message, UV_ADDRESS, 0),
               "the manual does not say what register %02X reads as", first);
}

static void answer(struct uv_model *model, size_t existing, size_t reply_length)
{
    const struct pnl_message *request = model->core.message;
    uint32_t first = pnl_message_value(request, UV_ADDRESS, 0);
    uint8_t body[UINT8_MAX] = {0};
    memcpy(body, pnl_message_body(request), request->body_length);
    uint8_t *values = body + request->body_length;
    if (is_vp_command(request)) {
        for (size_t i = 0; i < existing; i++) {
            pnl_store(values + 2 * i, 2,
                      pnl_storage_get(&model->hmi.ram, first + (uint32_t)i).value);
        }
    } else {
        pnl_uv_read_registers(model, first, values, existing);
    }
    pnl_core_send(&model->core, body, reply_length);
}

static enum pnl_due take_read(struct uv_model *model)
{
    const struct pnl_message *request = model->core.message;
    size_t count = pnl_message_value(request, UV_COUNT, 0);
    size_t count_at = pnl_message_offset(request, UV_COUNT, 0);
    size_t width = request->command->reply->fields[UV_READ].width;
    size_t most =
        (pnl_uv_body_limit(&model->core.link_settings, PNL_PANEL) - request->body_length) / width;
    if (count == 0) {
        PNL_REPORT(model, UV_HOST_READ_EMPTY, count_at, "this reads nothing");
    } else if (count > most) {
        PNL_REPORT(model, UV_HOST_READ_LENGTH, count_at,
                   "%zu values do not fit a reply; read at most %zu", count, most);
    }
    if (count == 0 || count > most) {
        model->is_out_of_sync = true;
        return PNL_ANYTHING_MAY_COME;
    }
    size_t existing = check_range(model, count);
    if (!is_vp_command(request) && existing == count) {
        note_unreadable(model, pnl_message_value(request, UV_ADDRESS, 0), count);
    }
    bool is_too_long = is_vp_command(request) && count > PNL_SETTING(model, UV_SET_LONGEST_READ);
    if (PNL_IS_SIMULATOR(model) && !is_too_long &&
        (existing == count || PNL_SETTING(model, UV_SET_BAD_READ) == UV_BAD_READ_ZEROS)) {
        answer(model, existing, request->body_length + count * width);
    }
    return existing == count ? PNL_REPLY_DUE : PNL_ANYTHING_MAY_COME;
}

/* Any word count is legal, so a CRC that the panel does not expect is stored as one more word. */
static void note_unexpected_crc(struct uv_model *model, size_t count)
{
    const struct pnl_message *request = model->core.message;
    if (!model->core.link_settings.has_checksum[PNL_HOST] && count > 1 &&
        pnl_ends_in_crc16(pnl_message_body(request), request->body_length)) {
        PNL_REPORT(model, UV_HOST_CRC_AS_DATA, request->length - UV_CRC_LENGTH,
                   "the last two bytes are this frame's CRC, but with crc=off they are stored");
    }
}

static void note_dialect(struct uv_model *model, uint32_t first, size_t count)
{
    enum { PAGE_VP = 0x0084, PAGE_KEY = 0x5A01 };
    const struct pnl_message *request = model->core.message;
    if (first == PAGE_VP && count == 2 && pnl_message_value(request, UV_WRITTEN, 0) == PAGE_KEY) {
        PNL_REPORT(
            model, UV_HOST_DIALECT, pnl_message_offset(request, UV_ADDRESS, 0),
            "this only stores two words here, but is DGUS II's change to page %u; this panel "
            "takes the page in register 03",
            pnl_message_value(request, UV_WRITTEN, 1));
    }
}

static void write_words(struct uv_model *model, uint32_t first, size_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        uint16_t value = (uint16_t)pnl_message_value(model->core.message, UV_WRITTEN, i);
        pnl_hmi_store(&model->hmi, &model->hmi.ram, first + i,
                      (struct pnl_word){value, UV_VP_READ_BACK});
    }
    if (PNL_IS_SIMULATOR(model) && PNL_SETTING(model, UV_SET_WRITE_ACK) == UV_ACK_DGUS2) {
        uint8_t body[3] = {pnl_uv_commands[UV_WRITE_ACK].opcode};
        pnl_store(body + 1, 2, UV_ACK_TEXT);
        pnl_core_send(&model->core, body, sizeof body);
    }
}

static enum pnl_due take_write(struct uv_model *model)
{
    const struct pnl_message *request = model->core.message;
    uint32_t first = pnl_message_value(request, UV_ADDRESS, 0);
    size_t count = pnl_message_items(request, UV_WRITTEN);
    note_unexpected_crc(model, count);
    if (request->command == &pnl_uv_commands[UV_WRITE_CURVE]) {
        pnl_uv_write_curves(model);
        return PNL_NOTHING_DUE;
    }
    size_t existing = check_range(model, count);
    if (is_vp_command(request)) {
        note_dialect(model, first, count);
        write_words(model, first, existing);
    } else {
        pnl_uv_write_registers(
            model, first, request->bytes + pnl_message_offset(request, UV_WRITTEN, 0), existing);
    }
    return existing == count ? PNL_NOTHING_DUE : PNL_ANYTHING_MAY_COME;
}

static enum pnl_due take_damaged(struct uv_model *model)
{
    if (model->core.message->damage != PNL_NOISE ||
        PNL_SETTING(model, UV_SET_BUS) != UV_BUS_SHARED) {
        pnl_uv_report_damage(model);
    }
    model->is_out_of_sync = true;
    return PNL_ANYTHING_MAY_COME;
}

static enum pnl_due take_while_booting(struct uv_model *model)
{
    if (model->core.message->damage == PNL_INTACT && !model->core.message->command->reply) {
        PNL_REPORT(model, UV_HOST_BOOTING, PNL_NO_OFFSET,
                   "this is lost, as the panel is restarting; poll with a read until it answers");
    }
    return PNL_NOTHING_DUE;
}

enum pnl_due pnl_uv_request(void *opaque, const struct pnl_message *message,
                            struct pnl_span arrival)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, message, arrival);
    if (PNL_NOW(model) < model->boots_until_us) {
        return take_while_booting(model);
    }
    if (!PNL_IS_SIMULATOR(model)) {
        pnl_uv_follow_request(model);
    }
    bool was_rebooting = model->is_rebooting;
    bool is_read = message->damage == PNL_INTACT && message->command->reply;
    enum pnl_due due = PNL_NOTHING_DUE;
    if (message->damage == PNL_INTACT) {
        pnl_uv_check_waits(model);
        due = is_read ? take_read(model) : take_write(model);
    } else {
        due = take_damaged(model);
    }
    model->last_frame_held_header =
        pnl_uv_find_header(&model->core.link_settings, message->bytes, message->length, 1) <
            message->length ||
        (message->damage != PNL_NOISE &&
         message->bytes[message->length - 1] == model->core.link_settings.header >> 8);

    /* A write that may have been lost, or misread, leaves nothing certain. */
    bool is_harmless =
        is_read || message->damage == PNL_NOISE || message->damage == PNL_BAD_CHECKSUM;
    if (!PNL_IS_SIMULATOR(model) && !is_harmless &&
        (was_rebooting || model->is_out_of_sync || model->may_reset_itself)) {
        pnl_uv_forget(model);
    }
    return was_rebooting ? PNL_ANYTHING_MAY_COME : due;
}
