#include "oracles/modbus/firmware.h"

#include "codecs/crc.h"

#include <string.h>

struct pnl_settings pnl_mb_panel_settings(const struct pnl_settings *settings, size_t shared)
{
    struct pnl_settings inner;
    pnl_settings_init(&inner, &pnl_uv_protocol);
    memcpy(inner.values, settings->values, shared * sizeof *inner.values);
    inner.baud = settings->baud;
    inner.time_scale = settings->time_scale;
    inner.project = settings->project;
    return inner;
}

void pnl_mb_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us)
{
    pnl_uv_press(((struct mb_firmware *)opaque)->panel, x, y, now_us);
}

void pnl_mb_release(void *opaque, int64_t now_us)
{
    pnl_uv_release(((struct mb_firmware *)opaque)->panel, now_us);
}

bool pnl_mb_declare(void *opaque, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error)
{
    return pnl_uv_declare(((struct mb_firmware *)opaque)->panel, object, now_us, error);
}

bool pnl_mb_screen(void *opaque, int64_t now_us, struct pnl_image *raster)
{
    const struct mb_firmware *model = opaque;
    /* The master's inner panel simulates even in a monitor, which cannot know the real screen. */
    if (PNL_IS_SIMULATOR(model) != PNL_IS_SIMULATOR(model->panel)) {
        return pnl_core_raster(&model->core, raster, false)->pixels != NULL;
    }
    return pnl_uv_screen(model->panel, now_us, raster);
}

static bool write_project(const void *opaque, struct pnl_presets presets, struct pnl_file_sink sink,
                          struct pnl_error *error)
{
    return pnl_uv_write_project(((const struct mb_firmware *)opaque)->panel, presets, sink, error);
}

const struct pnl_object_support pnl_mb_object_support = {
    HMI_OBJECT_SUPPORT, .lint = pnl_hmi_lint_project, .write_project = write_project};

enum pnl_framing pnl_mb_framing(uint32_t code)
{
    return code <= PNL_8N2 - PNL_8N1 ? PNL_8N1 + code : PNL_FRAMING_AS_GIVEN;
}

void pnl_mb_send(struct pnl_core *core, uint8_t id, const uint8_t *body, size_t length,
                 struct pnl_message *frame)
{
    struct pnl_link_settings link_settings = {.header = (uint16_t)(id << 8)};
    const struct pnl_outlet *outlet = &core->setup.outlet;
    if (pnl_codec_encode(core->setup.settings.protocol->codec, &link_settings, PNL_PANEL, body,
                         length, frame) &&
        outlet->send) {
        outlet->send(outlet->context, frame->bytes, frame->length);
    }
}

static void report_crc(struct pnl_core *core, size_t rule)
{
    const struct pnl_message *message = core->message;
    size_t crc_at = message->length - MB_CRC_LENGTH;
    uint16_t crc = pnl_crc16(message->bytes, crc_at);
    pnl_core_report(
        core, rule, crc_at, "the CRC should be %02X %02X%s", crc & 0xFFU, (unsigned)crc >> 8,
        pnl_load(message->bytes + crc_at, MB_CRC_LENGTH) == crc ? "; its two bytes are swapped"
                                                                : "");
}

void pnl_mb_report_damage(struct pnl_core *core, size_t rule, size_t crc_rule)
{
    const struct pnl_message *message = core->message;
    bool is_native = message->length > 1 && pnl_load(message->bytes, 2) == 0x5AA5;
    const char *hint =
        is_native ? "; 5A A5 starts a frame of the standard firmware (-p unicview)" : "";
    switch (message->damage) {
    case PNL_BAD_CHECKSUM:
        report_crc(core, crc_rule);
        break;
    case PNL_UNKNOWN_COMMAND:
        pnl_core_report(core, rule, MB_FUNCTION_AT, "this firmware has no function %02X%s",
                        message->bytes[MB_FUNCTION_AT],
                        message->bytes[MB_FUNCTION_AT] == MB_ONE_REGISTER
                            ? "; write one VP with function 10"
                            : "");
        break;
    case PNL_BAD_SHAPE:
        pnl_core_report(core, rule, PNL_NO_OFFSET, "the counts and data do not fit function %02X",
                        message->bytes[MB_FUNCTION_AT]);
        break;
    case PNL_TOO_LONG:
        pnl_core_report(core, rule, MB_LONGEST_FRAME, "a frame has at most 256 bytes");
        break;
    default:
        pnl_core_report(core, rule, PNL_NO_OFFSET,
                        message->damage == PNL_NOISE ? "%zu byte%s in which no CRC fits%s"
                                                     : "the frame stops after %zu byte%s%s",
                        message->length, message->length == 1 ? "" : "s", hint);
    }
}

void pnl_mb_report_mismatch(struct pnl_core *core, size_t rule, const struct pnl_message *request)
{
    const struct pnl_message *reply = core->message;
    size_t at = pnl_mb_mismatch(request, reply);
    if (at == MB_READ_SIZE_AT && request->bytes[MB_FUNCTION_AT] <= MB_INPUT_REGISTERS) {
        pnl_core_report(core, rule, at,
                        "the answer to %s has %u bytes of data, and %zu were asked for",
                        request->command->name, reply->bytes[at], pnl_mb_read_size(request));
    } else if (at != SIZE_MAX) {
        pnl_core_report(core, rule, at, "the answer to %s has %02X where the request has %02X",
                        request->command->name, reply->bytes[at], request->bytes[at]);
    }
}
