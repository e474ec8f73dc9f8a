/* Changes to a message that keep its framing, counts and checksum sound. */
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

/* Not one piece of several. The edits that change a length or a command leave pieces alone. */
bool pnl_message_is_whole(const struct pnl_message *message);

/* A byte of the frame is stored as it is, so that the framing can be made wrong too. */
void pnl_edit_store(struct pnl_edit *edit, struct pnl_place place, int64_t value);
/* Frames its body afresh, which also mends a wrong checksum. */
void pnl_edit_reframe(struct pnl_edit *edit);
/* Keeps the first `items` of its list, or adds zeros up to that many. */
void pnl_edit_resize(struct pnl_edit *edit, size_t items);
void pnl_edit_become(struct pnl_edit *edit, const struct pnl_command *command);
/* Puts a new message from the same sender in its place. */
void pnl_edit_replace(struct pnl_edit *edit, const struct pnl_command *command, const uint8_t *body,
                      size_t length);

#endif
