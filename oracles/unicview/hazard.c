/*
 * This file finds commands that can change non-volatile memory, the link or the calibration. A
 * panel that is out of sync may start a frame at any header, even one inside data. So every header
 * counts, and a wrong CRC is not trusted to stop a command.
 */
#include "oracles/unicview/model.h"

#include "codecs/crc.h"

enum { FILE_TRANSFER_OPCODE = 0x85, FIRST_VALUE = UV_BODY_OFFSET + 2 };

/* A frame that may have started at some recent byte, as far as it has been sent. */
struct candidate {
    uint8_t bytes[PNL_MAX_MESSAGE];
    size_t length;
    size_t full_length;
    bool is_in_step;
};

static bool is_right_crc_byte(const struct pnl_link_settings *link_settings,
                              const struct candidate *frame)
{
    size_t crc_at = frame->full_length - UV_CRC_LENGTH;
    if (!link_settings->has_checksum[PNL_HOST] || frame->length <= crc_at) {
        return false;
    }
    uint16_t crc = pnl_crc16(frame->bytes + UV_BODY_OFFSET, crc_at - UV_BODY_OFFSET);
    return frame->bytes[crc_at] == (crc & 0xFF) &&
           (frame->length < frame->full_length || frame->bytes[crc_at + 1] == crc >> 8);
}

static const char *transfer_hazard(uint32_t trigger)
{
    return trigger == UV_FLASH_START ? "can write to flash" : "can write to the database";
}

static uint32_t newest_address(const struct candidate *frame)
{
    return (uint32_t)(frame->bytes[FIRST_VALUE - 1] + frame->length - 1 - FIRST_VALUE) %
           UV_REGISTER_SPACE;
}

/* Finds writes that may leave the panel out of reach. A control can write to any register. */
static const char *unattended_hazard(const struct candidate *frame)
{
    uint32_t address = newest_address(frame);
    uint8_t value = frame->bytes[frame->length - 1];
    bool strands = (address == UV_CONFIG_COMMAND && (value == UV_GO || value == UV_DISCARD)) ||
                   (address == UV_CALIBRATE && value == UV_GO) ||
                   (address == UV_SOFT_CONTROL && value != 0);
    return strands ? "can leave the panel out of reach" : NULL;
}

/* Judges the newest byte of a register write. A transfer is safe only once it says "to RAM". */
static const char *register_hazard(const struct candidate *frame, bool is_crc, bool more_follows)
{
    uint32_t address = newest_address(frame);
    uint8_t value = frame->bytes[frame->length - 1];
    bool follows_go = frame->length > FIRST_VALUE + 1 && frame->bytes[frame->length - 2] == UV_GO;
    bool is_direction = address == UV_FLASH_DIRECTION || address == UV_DATABASE_DIRECTION;
    if (is_direction && follows_go && (value != UV_TO_RAM || is_crc)) {
        return transfer_hazard(address - 1);
    }
    if (is_crc) {
        return NULL;
    }
    if (address == UV_CONFIG_COMMAND && value == UV_DISCARD) {
        return "can change the link settings, on firmware where A5 applies the mirror";
    }
    /*
     * A panel that acts at the end of its cycle would apply this direction to a load just started.
     */
    if (is_direction && value == UV_FROM_RAM) {
        return transfer_hazard(address - 1);
    }
    switch (value == UV_GO ? address : UV_REGISTER_SPACE) {
    case UV_CONFIG_COMMAND:
        return "saves the configuration";
    case UV_RTC_COMMAND:
        return "sets the battery-backed clock";
    case UV_CALIBRATE:
        return "starts calibration";
    case UV_FLASH_START:
    case UV_DATABASE_START:
        return more_follows && frame->length < frame->full_length ? NULL : transfer_hazard(address);
    default:
        return NULL;
    }
}

static const char *frame_hazard(const struct pnl_link_settings *link_settings, unsigned allowed,
                                const struct candidate *frame, bool more_follows)
{
    uint8_t opcode = frame->bytes[UV_BODY_OFFSET];
    if (opcode == FILE_TRANSFER_OPCODE) {
        return "sends command 85, which starts a file transfer in the vendor's driver";
    }
    if (frame->is_in_step && !(allowed & PNL_ALLOW_HAZARDOUS) &&
        !pnl_codec_command(&pnl_uv_codec, PNL_HOST, opcode)) {
        return "sends an undocumented command, whose effect is unknown";
    }
    if (opcode != pnl_uv_commands[UV_WRITE_REG].opcode || frame->length <= FIRST_VALUE) {
        return NULL;
    }
    const char *hazard = allowed & PNL_UNATTENDED ? unattended_hazard(frame) : NULL;
    return hazard || allowed & PNL_ALLOW_HAZARDOUS
               ? hazard
               : register_hazard(frame, is_right_crc_byte(link_settings, frame), more_follows);
}

static uint8_t sent_byte(const struct pnl_guard *guard, size_t position)
{
    return guard->recent[position % PNL_MAX_MESSAGE];
}

static bool is_header_at(const struct pnl_guard *guard,
                         const struct pnl_link_settings *link_settings, size_t start)
{
    return (sent_byte(guard, start) << 8 | sent_byte(guard, start + 1)) == link_settings->header;
}

static const char *byte_hazard(struct pnl_guard *guard,
                               const struct pnl_link_settings *link_settings, unsigned allowed,
                               bool more_follows)
{
    if (guard->sent > UV_BODY_OFFSET &&
        is_header_at(guard, link_settings, guard->sent - UV_BODY_OFFSET - 1)) {
        guard->first_open = guard->first_open == guard->starts_end
                                ? guard->sent - UV_BODY_OFFSET - 1
                                : guard->first_open;
        guard->starts_end = guard->sent - UV_BODY_OFFSET;
    }
    for (size_t start = guard->first_open; start < guard->starts_end; start++) {
        struct candidate frame;
        frame.length = guard->sent - start;
        if (!is_header_at(guard, link_settings, start) ||
            frame.length > (size_t)UV_BODY_OFFSET + sent_byte(guard, start + UV_COUNT_OFFSET)) {
            guard->first_open += start == guard->first_open;
            continue;
        }
        frame.full_length = (size_t)UV_BODY_OFFSET + sent_byte(guard, start + UV_COUNT_OFFSET);
        frame.is_in_step = start >= guard->frame_end;
        frame.bytes[UV_BODY_OFFSET] = sent_byte(guard, start + UV_BODY_OFFSET);
        if (frame.is_in_step) {
            guard->frame_end = start + frame.full_length;
            guard->frame_opcode = frame.bytes[UV_BODY_OFFSET];
        }

        bool writes_registers = frame.bytes[UV_BODY_OFFSET] == pnl_uv_commands[UV_WRITE_REG].opcode;
        for (size_t i = 0; writes_registers && i < frame.length; i++) {
            frame.bytes[i] = sent_byte(guard, start + i);
        }
        const char *hazard = frame_hazard(link_settings, allowed, &frame, more_follows);
        if (hazard) {
            return hazard;
        }
    }
    return NULL;
}

struct pnl_hazard pnl_uv_hazard(struct pnl_guard *guard,
                                const struct pnl_link_settings *link_settings, unsigned allowed,
                                const uint8_t *bytes, size_t length)
{
    struct pnl_hazard hazard = {NULL, PNL_ALLOW_HAZARDOUS};
    bool is_guarded = !(allowed & PNL_ALLOW_HAZARDOUS) || allowed & PNL_UNATTENDED;
    for (size_t i = 0; i < length && !hazard.text && is_guarded; i++) {
        guard->recent[guard->sent++ % PNL_MAX_MESSAGE] = bytes[i];
        hazard.text = byte_hazard(guard, link_settings, allowed, i + 1 < length);
    }
    /*
     * The padding that later closes the frame would be written to registers, unseen by the judge.
     */
    if (!hazard.text && allowed & PNL_UNATTENDED && guard->sent < guard->frame_end &&
        guard->frame_opcode == pnl_uv_commands[UV_WRITE_REG].opcode) {
        hazard.text = "leaves a write to the registers open";
    }

    return hazard;
}
