/* This file connects the slave firmware to the UnicView panel inside it. */
#include "oracles/modbus/slave.h"

#include <stdlib.h>
#include <string.h>

static const struct pnl_link_settings plain = {.header = 0x5AA5};

/* R3 and RA, which are the standard firmware's header, are the id and the framing here. */
struct pnl_link_settings pnl_mb_slave_link_settings(const struct pnl_settings *settings)
{
    uint32_t code = settings->framing == PNL_FRAMING_AS_GIVEN ? 0 : settings->framing - PNL_8N1;
    return (struct pnl_link_settings){settings->baud, settings->framing,
                                      (uint16_t)(settings->values[MB_SET_ID] << 8 | code),
                                      .has_checksum = {true, true}};
}

void pnl_mb_follow_panel(struct mb_slave *model)
{
    struct pnl_link_settings *inner = &model->panel->core.link_settings;
    struct pnl_link_settings *outer = &model->core.link_settings;
    if (inner->header != outer->header &&
        (inner->header >> 8 == MB_BROADCAST ||
         pnl_mb_framing(inner->header & 0xFFU) == PNL_FRAMING_AS_GIVEN)) {
        PNL_REPORT(model, UV_HOST_CONFIG_VALUE, PNL_NO_OFFSET,
                   "R3 and RA become %04X; an id cannot be 00, and framings end at 03",
                   inner->header);
    }
    if ((inner->header ^ outer->header) & 0xFF) {
        outer->framing = pnl_mb_framing(inner->header & 0xFFU);
    }
    outer->header = inner->header;
    outer->baud = inner->baud;
    memset(inner->has_checksum, 0, sizeof inner->has_checksum);
}

bool pnl_mb_translate(const struct pnl_message *request, struct pnl_message *standard)
{
    static const enum pnl_uv_command counterparts[] = {[MB_READ_VP] = UV_READ_VP,
                                                       [MB_READ_REG] = UV_READ_REG,
                                                       [MB_WRITE_REG] = UV_WRITE_REG,
                                                       [MB_WRITE_CURVE] = UV_WRITE_CURVE,
                                                       [MB_WRITE_VP] = UV_WRITE_VP};
    const struct pnl_command *command =
        &pnl_uv_commands[counterparts[request->command - pnl_mb_slave_commands]];
    size_t width = command->fields[UV_ADDRESS].width;
    uint8_t body[PNL_MAX_MESSAGE] = {command->opcode};
    size_t length = 1 + width;
    memcpy(body + 1, request->bytes + MB_COUNT_AT - width, width);
    if (command->reply) {
        body[length++] = (uint8_t)(pnl_mb_read_size(request) / width);
    } else {
        memcpy(body + length, request->bytes + MB_WRITTEN_AT, request->bytes[MB_SIZE_AT]);
        length += request->bytes[MB_SIZE_AT];
    }
    return pnl_codec_encode(&pnl_uv_codec, &plain, PNL_HOST, body, length, standard);
}

static void keep_read(void *context, const uint8_t *bytes, size_t length)
{
    struct mb_slave *model = context;
    pnl_codec_decode(&pnl_uv_codec, &model->panel->core.link_settings, PNL_PANEL, bytes, length,
                     &model->read);
}

/* Both frames end in the same data, so an offset is counted from there. */
static void pass_finding_on(void *context, const struct pnl_finding *finding)
{
    struct mb_slave *model = context;
    const struct pnl_message *inner = finding->message;
    size_t rule = (size_t)(finding->rule - pnl_uv_rules);
    size_t offset = finding->offset;
    if (rule >= UV_SHARED_RULES_END || !model->core.message) {
        return;
    }
    model->is_refusable |= finding->rule->binds == PNL_HOST;
    if (offset == pnl_message_offset(inner, UV_ADDRESS, 0)) {
        offset = MB_COUNT_AT - inner->command->fields[UV_ADDRESS].width;
    } else if (offset != PNL_NO_OFFSET) {
        offset = model->core.message->length - MB_CRC_LENGTH - (inner->length - offset);
    }
    PNL_REPORT(model, rule, offset, "%s", finding->text);
}

void *pnl_mb_slave_create(const struct pnl_oracle_setup *setup)
{
    struct mb_slave *model = pnl_core_create(sizeof *model, setup);
    if (!model) {
        return NULL;
    }
    struct pnl_oracle_setup inner = {
        pnl_mb_panel_settings(&setup->settings, UV_SHARED_SETTINGS_END),
        {pass_finding_on, model},
        {setup->outlet.send ? keep_read : NULL, model},
        setup->start_us};
    inner.settings.values[UV_SET_HEADER] = model->core.link_settings.header;
    model->last_frame_us = -PNL_NEVER;
    model->ready_us = -PNL_NEVER;
    model->panel = pnl_uv_create(&inner);
    if (!model->panel) {
        free(model);
        return NULL;
    }
    model->panel->is_mute = true;
    return model;
}

void pnl_mb_slave_destroy(void *opaque)
{
    struct mb_slave *model = opaque;
    pnl_uv_destroy(model->panel);
    free(model);
}
