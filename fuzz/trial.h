/* A trial: the moves that a fuzzer makes in one go, in a form that is easy to alter. */
#ifndef PNL_FUZZ_TRIAL_H
#define PNL_FUZZ_TRIAL_H

#include "conformance/vectors/suite.h"

enum { PNL_MAX_MOVE = 255, PNL_MAX_MOVES = 48 };

/* The mode in which a move holds a command, whichever is in force when it is sent. */
enum { PNL_MOVE_MODE = PNL_MODE_WIDE };

enum pnl_move_kind {
    PNL_MOVE_COMMAND, /* `bytes` is a body that fits row `detail` of the command table */
    PNL_MOVE_BYTES,   /* sent as they are */
    PNL_MOVE_WAIT,    /* for `detail` steps of PNL_WAIT_STEP_US */
    PNL_MOVE_AWAIT,   /* the request of a panel that asks, which starts with `bytes` */
    PNL_MOVE_LOOK,    /* at the screen */
    PNL_MOVE_OWN,     /* means what a libFuzzer target makes of it, and nothing on a link */
    PNL_MOVE_KINDS,
};

#define PNL_WAIT_STEP_US (10 * PNL_MS)

struct pnl_move {
    uint8_t kind;
    uint8_t detail;
    uint8_t piece_length; /* 0 unless what is sent is split */
    uint8_t length;
    uint8_t bytes[PNL_MAX_MOVE];
};

/* All zero is empty. */
struct pnl_trial {
    struct pnl_buffer moves;
};

size_t pnl_trial_count(const struct pnl_trial *trial);
struct pnl_move *pnl_trial_move(const struct pnl_trial *trial, size_t index);
/* How many moves send something. */
size_t pnl_trial_sends(const struct pnl_trial *trial);
void pnl_trial_add(struct pnl_trial *trial, const struct pnl_move *move);
void pnl_trial_insert(struct pnl_trial *trial, size_t index, const struct pnl_move *move);
void pnl_trial_remove(struct pnl_trial *trial, size_t index, size_t count);
void pnl_trial_append(struct pnl_trial *trial, const struct pnl_trial *more);
void pnl_trial_clear(struct pnl_trial *trial);
void pnl_trial_free(struct pnl_trial *trial);

/* Any bytes make a trial, of up to PNL_MAX_MOVES; a command that does not fit its row is bytes. */
void pnl_trial_unpack(struct pnl_trial *trial, const struct pnl_codec *codec, const uint8_t *bytes,
                      size_t length);
/* Returns the length; leaves out the moves from the first that does not fit. */
size_t pnl_trial_pack(const struct pnl_trial *trial, uint8_t *bytes, size_t capacity);

/* Appends a case's waits and what it sends. */
void pnl_trial_from_case(struct pnl_trial *trial, const struct pnl_case *test,
                         const struct pnl_settings *settings);

/* A command as a message with no framing, but for a spare byte before its body. */
struct pnl_message pnl_move_message(const struct pnl_move *move, const struct pnl_codec *codec);
/* False for a command after which nothing can fail a panel; see pnl_message_standing. */
bool pnl_move_is_documented(const struct pnl_move *move, const struct pnl_codec *codec);
/* False if there are none, or too many. */
bool pnl_move_of_bytes(struct pnl_move *move, const uint8_t *bytes, size_t length);
/* What a command, or bytes, put on the line. False if it is neither, or does not suit the wire. */
bool pnl_move_render(const struct pnl_move *move, const struct pnl_codec *codec,
                     const struct pnl_wire *wire, struct pnl_message *message);
/* If the request is a read that can ask for megabytes, its last field, which counts them. */
const struct pnl_field *pnl_bulk_count(const struct pnl_message *request);

#endif
