/* This hazard guard finds commands that can change the saved baud rate or the calibration. A panel
 * that is out of sync may start a frame at any header, so the two commands that have a key are
 * hazards wherever their bytes appear. */
#include "oracles/mise/model.h"

/* The guard's facts are the last three bytes sent, and whether a frame is open. */
enum { RECENT = 0xFFFFFF, IN_FRAME = 1 << 24, AFTER_HEADER = 1 << 25 };

static const char *byte_hazard(struct pnl_guard *guard, uint8_t byte)
{
    uint32_t last_four = (guard->facts & RECENT) << 8 | byte;
    bool is_opcode = guard->facts & AFTER_HEADER;
    bool starts_frame = !(guard->facts & IN_FRAME) && byte == MISE_HEADER;
    bool is_in_frame = starts_frame || (guard->facts & IN_FRAME && last_four != 0xCC33C33C);
    guard->facts =
        (last_four & RECENT) | (is_in_frame ? IN_FRAME : 0U) | (starts_frame ? AFTER_HEADER : 0U);
    if ((last_four & RECENT) == 0xAAE055 || (is_opcode && byte == 0xE0)) {
        return "sets and saves the baud rate";
    }
    if ((last_four & RECENT) == 0xAAE455) {
        return "starts calibration";
    }
    return is_opcode && !pnl_codec_command(&pnl_mise_codec, PNL_HOST, byte)
               ? "sends an undocumented command, whose effect is unknown"
               : NULL;
}

struct pnl_hazard pnl_mise_hazard(struct pnl_guard *guard,
                                  const struct pnl_link_settings *link_settings, unsigned allowed,
                                  const uint8_t *bytes, size_t length)
{
    struct pnl_hazard hazard = {NULL, PNL_ALLOW_HAZARDOUS};
    (void)link_settings;
    bool is_guarded = !(allowed & PNL_ALLOW_HAZARDOUS) || allowed & PNL_UNATTENDED;
    for (size_t i = 0; i < length && !hazard.text && is_guarded; i++) {
        hazard.text = byte_hazard(guard, bytes[i]);
    }
    return hazard;
}
