/* Finds frames that are hazardous for the panel, or that could change another device on its bus. */
#include "oracles/modbus/slave.h"

#include <string.h>

static bool holds_register_write(const struct pnl_link_settings *link_settings,
                                 const uint8_t *bytes, size_t length)
{
    const uint8_t start[] = {(uint8_t)(link_settings->header >> 8), MB_MANY_COILS};
    return memmem(bytes, length, start, sizeof start) != NULL;
}

static const char *frame_hazard(const struct pnl_link_settings *link_settings, unsigned allowed,
                                const struct pnl_message *frame)
{
    bool has_crc = frame->body_length > 0 && frame->damage != PNL_BAD_CHECKSUM;
    bool is_own = frame->bytes[MB_ID_AT] == link_settings->header >> 8;
    if (has_crc && !is_own && frame->bytes[MB_FUNCTION_AT] > MB_INPUT_REGISTERS) {
        return "can change another device on the bus";
    }
    if (frame->damage == PNL_UNKNOWN_COMMAND && frame->bytes[MB_FUNCTION_AT] > MB_INPUT_REGISTERS) {
        return "sends an undocumented function, whose effect is unknown";
    }
    /* A wrong CRC or a wrong size is not trusted to stop a write to the registers. */
    if (frame->damage != PNL_INTACT &&
        holds_register_write(link_settings, frame->bytes, frame->length)) {
        return "holds a damaged write to the registers, which may reach any";
    }
    struct pnl_message standard;
    if (!pnl_message_is(frame, &pnl_mb_slave_commands[MB_WRITE_REG]) ||
        !pnl_mb_translate(frame, &standard)) {
        return NULL;
    }
    struct pnl_guard guard = {0};
    struct pnl_link_settings plain = {.header = (uint16_t)pnl_load(standard.bytes, 2)};
    return pnl_uv_hazard(&guard, &plain, allowed, standard.bytes, standard.length).text;
}

static const char *stream_hazard(struct pnl_decoder *decoder,
                                 const struct pnl_link_settings *link_settings, unsigned allowed,
                                 struct pnl_input input)
{
    const char *hazard = NULL;
    decoder->codec = &pnl_mb_slave_codec;
    for (struct pnl_message frame;
         !hazard && pnl_decoder_next(decoder, link_settings, &input, &frame);) {
        hazard = frame_hazard(link_settings, allowed, &frame);
    }
    return hazard;
}

/* A device that goes by lengths alone may pick a write out of the middle of noise. */
static const char *inner_hazard(const struct pnl_link_settings *link_settings, unsigned allowed,
                                const uint8_t *bytes, size_t length)
{
    const char *hazard = NULL;
    for (size_t at = 1; at + MB_FUNCTION_AT < length && !hazard; at++) {
        struct pnl_message frame;
        uint8_t function = bytes[at + MB_FUNCTION_AT];
        if ((function == MB_MANY_COILS || function == MB_MANY_REGISTERS) &&
            pnl_codec_decode(&pnl_mb_slave_codec, link_settings, PNL_HOST, bytes + at, length - at,
                             &frame) &&
            frame.damage == PNL_INTACT) {
            hazard = frame_hazard(link_settings, allowed, &frame);
        }
    }
    return hazard;
}

/* A panel may start a frame after each pause, or go on with the one that is open. */
struct pnl_hazard pnl_mb_slave_hazard(struct pnl_guard *guard,
                                      const struct pnl_link_settings *link_settings,
                                      unsigned allowed, const uint8_t *bytes, size_t length)
{
    struct pnl_hazard hazard = {NULL, PNL_ALLOW_HAZARDOUS};
    struct pnl_decoder afresh = {0};
    if (allowed & PNL_ALLOW_HAZARDOUS && !(allowed & PNL_UNATTENDED)) {
        return hazard;
    }
    hazard.text = stream_hazard(&afresh, link_settings, allowed,
                                (struct pnl_input){bytes, length, PNL_END_OF_INPUT});
    if (!hazard.text && allowed & PNL_UNATTENDED) {
        hazard.text = inner_hazard(link_settings, allowed, bytes, length);
    }
    /* Only a write to the registers could do harm with a wrong CRC, and none is ever left open. */
    if (pnl_codec_starts_intact(&pnl_mb_slave_codec, link_settings, PNL_HOST, bytes, length)) {
        guard->decoder.held = 0;
    }
    if (!hazard.text) {
        hazard.text = stream_hazard(&guard->decoder, link_settings, allowed,
                                    (struct pnl_input){bytes, length, PNL_MORE_MAY_COME});
    }
    /* A frame that is left open may be finished by any later bytes. */
    if (!hazard.text &&
        holds_register_write(link_settings, guard->decoder.bytes, guard->decoder.held)) {
        hazard.text = "leaves a write to the registers open";
    }
    return hazard;
}
