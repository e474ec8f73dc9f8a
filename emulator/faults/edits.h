/* These functions edit a message, and keep its framing, counts and checksum valid. */
#ifndef PNL_EMULATOR_FAULTS_EDITS_H
#define PNL_EMULATOR_FAULTS_EDITS_H

#include "codecs/codec.h"
#include "emulator/faults/expression.h"

/* A message, with what it takes to frame it again. */
struct pnl_edit {
    const struct pnl_codec *codec;
    struct pnl_link_settings link_settings;
    struct pnl_message message;
};

/*
 * Returns false for a piece of a long message. Edits that change a length or a command leave such
 * pieces alone.
 */
bool pnl_message_is_whole(const struct pnl_message *message);

/* Stores the value without reframing the message, so that a fault can damage the framing too. */
void pnl_edit_store(struct pnl_edit *edit, struct pnl_place place, int64_t value);
/* Frames the body again, which also corrects a wrong checksum. */
void pnl_edit_reframe(struct pnl_edit *edit);
/* Cuts the message's list to `items`, or pads it with zeros to that many. */
void pnl_edit_resize(struct pnl_edit *edit, size_t items);
void pnl_edit_become(struct pnl_edit *edit, const struct pnl_command *command);
/* Replaces the message with a new one from the same sender. */
void pnl_edit_replace(struct pnl_edit *edit, const struct pnl_command *command, const uint8_t *body,
                      size_t length);

#endif
