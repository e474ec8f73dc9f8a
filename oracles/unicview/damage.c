/* Names the cause of a damaged frame, from either side. */
#include "oracles/unicview/model.h"

#include "codecs/crc.h"

static const char *crc_hint(const struct uv_model *model)
{
    const struct pnl_message *message = model->core.message;
    const uint8_t *body = pnl_message_body(message);
    size_t counted = message->length - UV_BODY_OFFSET;
    if (!model->core.link_settings.has_checksum[message->sender]) {
        if (counted <= UV_CRC_LENGTH || !pnl_ends_in_crc16(body, counted)) {
            return "";
        }
        return message->sender == PNL_HOST ? "; it ends in a CRC, but crc=off"
                                           : "; it ends in a CRC, which needs crc=both";
    }
    bool fits_without = message->command && pnl_command_fits(message->command, body, counted, 0);
    if (counted > UV_CRC_LENGTH && pnl_load(body + message->body_length, UV_CRC_LENGTH) ==
                                       pnl_crc16(body, message->body_length)) {
        return "; its two bytes are swapped";
    }
    return fits_without ? "; perhaps the sender uses no CRC, as with crc=off" : "";
}

static void report_noise(struct uv_model *model, enum uv_rule rule)
{
    bool follows_bad_count =
        model->core.message->sender == PNL_HOST && model->last_frame_held_header;
    size_t length = model->core.message->length;
    PNL_REPORT(model, rule, 0, "%zu byte%s outside any frame; %s %04X", length,
               length == 1 ? "" : "s",
               follows_bad_count ? "the frame before counted too many bytes and swallowed the "
                                   "header"
                                 : "a frame starts with",
               model->core.link_settings.header);
}

static void report_cut_short(struct uv_model *model, enum uv_rule rule)
{
    const struct pnl_message *message = model->core.message;
    if (message->length <= UV_COUNT_OFFSET) {
        PNL_REPORT(model, rule, PNL_NO_OFFSET, "a header with nothing after it");
        return;
    }
    PNL_REPORT(model, rule, UV_COUNT_OFFSET, "the byte count says %u, but %zu bytes follow",
               message->bytes[UV_COUNT_OFFSET], message->length - UV_BODY_OFFSET);
}

static void report_crc(struct uv_model *model, enum uv_rule rule)
{
    const struct pnl_message *message = model->core.message;
    uint16_t crc = pnl_crc16(pnl_message_body(message), message->body_length);
    if (message->body_length == 0) {
        PNL_REPORT(model, rule, UV_COUNT_OFFSET, "the frame is too short to hold a CRC");
        return;
    }
    PNL_REPORT(model, rule, message->length - UV_CRC_LENGTH, "the CRC should be %02X %02X%s",
               crc & 0xFFU, (unsigned)crc >> 8, crc_hint(model));
}

static void report_shape(struct uv_model *model, enum uv_rule rule)
{
    const struct pnl_message *message = model->core.message;
    size_t inner = pnl_uv_find_header(&model->core.link_settings, message->bytes, message->length,
                                      UV_BODY_OFFSET);
    if (inner < message->length) {
        PNL_REPORT(model, rule, UV_COUNT_OFFSET,
                   "the byte count says %u, but %zu bytes follow, so the next frame is swallowed; "
                   "count only the bytes after the count",
                   message->bytes[UV_COUNT_OFFSET], inner - UV_BODY_OFFSET);
        return;
    }
    PNL_REPORT(model, rule, UV_COUNT_OFFSET, "a byte count of %u does not fit %s%s",
               message->bytes[UV_COUNT_OFFSET],
               message->command ? message->command->name : "any command", crc_hint(model));
}

static void report_command(struct uv_model *model, enum uv_rule rule)
{
    PNL_REPORT(model, rule, UV_BODY_OFFSET, "a %s sends no command %02X",
               pnl_side_name(model->core.message->sender),
               model->core.message->bytes[UV_BODY_OFFSET]);
}

static const struct {
    void (*report)(struct uv_model *model, enum uv_rule rule);
    enum uv_rule rules[2]; /* by sender */
} causes[] = {
    [PNL_NOISE] = {report_noise, {UV_HOST_NOISE, UV_REPLY_FRAME}},
    [PNL_CUT_SHORT] = {report_cut_short, {UV_HOST_CUT_SHORT, UV_REPLY_FRAME}},
    [PNL_BAD_CHECKSUM] = {report_crc, {UV_HOST_CRC, UV_REPLY_CRC}},
    [PNL_UNKNOWN_COMMAND] = {report_command, {UV_HOST_COMMAND, UV_REPLY_FRAME}},
    [PNL_BAD_SHAPE] = {report_shape, {UV_HOST_SHAPE, UV_REPLY_FRAME}},
};

void pnl_uv_report_damage(struct uv_model *model)
{
    enum pnl_damage damage = model->core.message->damage;
    causes[damage].report(model, causes[damage].rules[model->core.message->sender]);
}
