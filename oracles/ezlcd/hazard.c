/* This hazard guard finds commands that can change the user's files, the clock, the pins or the
 * calibration. Scratch files, whose paths start with "pnlchk", may be used freely. */
#include "oracles/ezlcd/model.h"

#include <stdio.h>
#include <string.h>

#define SCRATCH "pnlchk"

/* The guard's `facts` have a bit for each file id that is closed or holds a scratch file. A third
 * bit says that something was sent whose length a panel may read differently. */
enum { BOTH_IDS = 3, MAY_BE_OUT_OF_STEP = 4 };
enum { NEVER = PNL_ALLOW_HAZARDOUS | PNL_UNATTENDED << 1 };

static const struct pnl_hazard none = {NULL, 0};

static bool names_scratch(const struct pnl_message *message)
{
    size_t field = pnl_command_field_count(message->command) - 1;
    char text[PNL_MAX_MESSAGE + 1];
    snprintf(text, sizeof text, "%.*s", (int)pnl_message_items(message, field),
             (const char *)message->bytes + pnl_message_offset(message, field, 0));
    const char *path = pnl_ez_plain_path(text);
    return message->owed == 0 && strncasecmp(path, SCRATCH, strlen(SCRATCH)) == 0 &&
           !strstr(path, "..") && !strchr(path, ':');
}

static uint32_t id_bit(const struct pnl_message *message)
{
    return pnl_message_value(message, 0, 0) <= 1 ? 1 : 2;
}

/* A failed open may leave the id's previous file open, so only a close or a create makes the id
 * safe. */
static void follow_ids(struct pnl_guard *guard, const struct pnl_message *message)
{
    enum pnl_ez_command id = ez_id_of(message->command);
    if (id == EZ_SD_FILE_CLOSE_ALL) {
        guard->facts |= BOTH_IDS;
    } else if (id == EZ_SD_FILE_CLOSE || (id == EZ_SD_FILE_CREATE && names_scratch(message))) {
        guard->facts |= id_bit(message);
    } else if ((id == EZ_SD_FILE_OPEN || id == EZ_SD_FILE_CREATE) && !names_scratch(message)) {
        guard->facts &= ~id_bit(message);
    }
}

static const char *lasting_harm(const struct pnl_guard *guard, const struct pnl_message *message)
{
    switch (ez_id_of(message->command)) {
    case EZ_SD_FILE_CREATE:
    case EZ_SD_FILE_DELETE:
    case EZ_SD_FOLDER_CREATE:
    case EZ_SD_FOLDER_DELETE:
        return names_scratch(message) ? NULL : "changes a path that does not start with " SCRATCH;
    case EZ_SD_FILE_WRITE:
        return guard->facts & id_bit(message)
                   ? NULL
                   : "writes to an id that the case has not closed, or given a " SCRATCH " file";
    case EZ_SET_RTC:
    case EZ_SET_RTC_EPOCH:
        return "sets the battery-backed clock";
    case EZ_GPIO_CONFIG:
    case EZ_GPIO_WRITE:
        return "changes a pin, and so whatever is wired to it";
    case EZ_CALIBRATE:
    case EZ_CALIBRATE_TOUCH:
        return "starts calibration";
    default:
        return NULL;
    }
}

static struct pnl_hazard hazard_of(const struct pnl_guard *guard, const struct pnl_message *message)
{
    if (message->damage != PNL_INTACT) {
        return message->bytes[0] == 0
                   ? none
                   : (struct pnl_hazard){"sends an undocumented command, whose effect is unknown",
                                         PNL_ALLOW_HAZARDOUS};
    }
    enum pnl_ez_command id = ez_id_of(message->command);
    struct pnl_hazard hazard = {lasting_harm(guard, message), PNL_ALLOW_HAZARDOUS};
    if (id == EZ_SD_FORMAT || id == EZ_SD_RAW_WRITE) {
        hazard = (struct pnl_hazard){"can erase the card", PNL_ALLOW_HAZARDOUS | PNL_ALLOW_ERASE};
    } else if (!hazard.text) {
        hazard = (struct pnl_hazard){"sends a command that a panel may lack", 0};
    }
    hazard.needs |= message->command->is_unsupported ? PNL_ALLOW_UNSUPPORTED : 0;
    return hazard;
}

/* The permits that a command with this opcode may need, whatever follows it. */
static unsigned worst_needs(uint8_t opcode)
{
    const struct pnl_command *command = pnl_codec_command(&pnl_ez_codec, PNL_HOST, opcode);
    switch (command ? ez_id_of(command) : EZ_PING) {
    case EZ_CALIBRATE:
    case EZ_CALIBRATE_TOUCH:
        return NEVER;
    case EZ_SD_FORMAT:
    case EZ_SD_RAW_WRITE:
        return PNL_ALLOW_HAZARDOUS | PNL_ALLOW_ERASE;
    case EZ_SD_FILE_CREATE:
    case EZ_SD_FILE_OPEN:
    case EZ_SD_FILE_WRITE:
    case EZ_SD_FILE_DELETE:
    case EZ_SD_FOLDER_CREATE:
    case EZ_SD_FOLDER_DELETE:
    case EZ_SD_SCREEN_CAPTURE:
    case EZ_SET_RTC:
    case EZ_SET_RTC_EPOCH:
    case EZ_GPIO_CONFIG:
    case EZ_GPIO_WRITE:
        return PNL_ALLOW_HAZARDOUS;
    default:
        return 0;
    }
}

/* A panel that is out of sync may start a command at any byte. So wherever a hazardous opcode
 * appears, it must start a whole command on a scratch file. No other file is opened, so no other
 * file can be written. */
static struct pnl_hazard unattended_hazard(const struct pnl_guard *guard,
                                           const struct pnl_link_settings *link_settings,
                                           unsigned allowed, const uint8_t *bytes, size_t length)
{
    struct pnl_message message;
    bool is_one_command =
        guard->decoder.held == 0 &&
        pnl_codec_decode(&pnl_ez_codec, link_settings, PNL_HOST, bytes, length, &message) &&
        message.damage == PNL_INTACT && message.owed == 0;
    const struct pnl_field *tail = is_one_command ? pnl_command_tail(message.command) : NULL;
    bool is_on_scratch =
        tail && (tail->kind == PNL_FIELD_STRING ? names_scratch(&message)
                                                : ez_id_of(message.command) == EZ_SD_FILE_WRITE);
    for (size_t i = 0; i < length; i++) {
        unsigned needs = worst_needs(bytes[i]);
        if (needs & ~allowed && !(i == 0 && is_on_scratch && needs == PNL_ALLOW_HAZARDOUS)) {
            return (struct pnl_hazard){"holds a byte that a panel out of step would obey", needs};
        }
    }
    return none;
}

static struct pnl_hazard feed(struct pnl_guard *guard, struct pnl_link_settings *link_settings,
                              unsigned allowed, struct pnl_input input)
{
    struct pnl_message message;
    while (pnl_decoder_follow(&guard->decoder, link_settings, &input, &message)) {
        struct pnl_hazard hazard = message.is_continuation ? none : hazard_of(guard, &message);
        if (hazard.needs & ~allowed) {
            return hazard;
        }
        if (message.damage != PNL_INTACT ||
            pnl_message_evidence_limit(&message) != PNL_DOCUMENTED) {
            guard->facts |= MAY_BE_OUT_OF_STEP;
        }
        if (message.damage == PNL_INTACT && !message.is_continuation) {
            follow_ids(guard, &message);
        }
    }
    return none;
}

static bool just_sent(const struct pnl_guard *guard, const char *bytes)
{
    size_t length = strlen(bytes);
    for (size_t i = 0; i < length; i++) {
        if (guard->sent < length ||
            guard->recent[(guard->sent - length + i) % PNL_MAX_MESSAGE] != (uint8_t)bytes[i]) {
            return false;
        }
    }
    return true;
}

struct pnl_hazard pnl_ez_hazard(struct pnl_guard *guard,
                                const struct pnl_link_settings *link_settings, unsigned allowed,
                                const uint8_t *bytes, size_t length)
{
    static const uint8_t padding[PNL_MAX_MESSAGE];
    struct pnl_link_settings current = *link_settings;
    guard->decoder.codec = &pnl_ez_codec;
    struct pnl_hazard hazard = allowed & PNL_UNATTENDED
                                   ? unattended_hazard(guard, link_settings, allowed, bytes, length)
                                   : none;
    if (!hazard.text) {
        hazard =
            feed(guard, &current, allowed, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME});
    }
    /* The runner will complete an unfinished command with zeros, so check that too. */
    if (!hazard.text && guard->decoder.held > 0) {
        struct pnl_guard closed = *guard;
        hazard = feed(&closed, &current, allowed,
                      (struct pnl_input){padding, sizeof padding, PNL_MORE_MAY_COME});
        if (!hazard.text && allowed & PNL_UNATTENDED && closed.decoder.held > 0) {
            hazard = (struct pnl_hazard){"leaves a long command open", NEVER};
        }
    }
    /* A panel that is out of sync reads data as commands. */
    for (size_t i = 0; i < length && !hazard.text && !(allowed & PNL_ALLOW_ERASE); i++) {
        guard->recent[guard->sent++ % PNL_MAX_MESSAGE] = bytes[i];
        if (guard->facts & MAY_BE_OUT_OF_STEP &&
            (just_sent(guard, "\x7F\xA5") || just_sent(guard, "OFAT"))) {
            hazard = (struct pnl_hazard){"holds 7F A5 or 4F \"FAT\", which a panel that the case "
                                         "may have put out of step would obey",
                                         PNL_ALLOW_HAZARDOUS | PNL_ALLOW_ERASE};
        }
    }
    return hazard;
}
