/* A trial: the moves that a fuzzer makes in one go, in a form that is easy to alter. */
#ifndef PNL_FUZZ_SEQUENCE_H
#define PNL_FUZZ_SEQUENCE_H

#include "conformance/vectors/suite.h"

enum { PNL_MAX_STEP_BYTES = 255, PNL_MAX_SEQUENCE_STEPS = 48 };

/* The mode in which a move holds a command, whichever is in force when it is sent. */
enum { PNL_FUZZ_MODE = PNL_MODE_WIDE };

enum pnl_fuzz_step_kind {
    PNL_FUZZ_COMMAND, /* `bytes` is a body that fits row `detail` of the command table */
    PNL_FUZZ_BYTES,   /* sent as they are */
    PNL_FUZZ_WAIT,    /* for `detail` steps of PNL_WAIT_STEP_US */
    PNL_FUZZ_AWAIT,   /* the request of a panel that asks, which starts with `bytes` */
    PNL_FUZZ_LOOK,    /* at the screen */
    PNL_FUZZ_OWN,     /* means what a libFuzzer target makes of it, and nothing on a link */
    PNL_FUZZ_KINDS,
};

#define PNL_WAIT_STEP_US (10 * PNL_MS)

struct pnl_fuzz_step {
    uint8_t kind;
    uint8_t detail;
    uint8_t piece_length; /* 0 unless what is sent is split */
    uint8_t length;
    uint8_t bytes[PNL_MAX_STEP_BYTES];
};

/* All zero is empty. */
struct pnl_sequence {
    struct pnl_buffer steps;
};

size_t pnl_sequence_count(const struct pnl_sequence *sequence);
struct pnl_fuzz_step *pnl_sequence_step(const struct pnl_sequence *sequence, size_t index);
/* How many moves send something. */
size_t pnl_sequence_sends(const struct pnl_sequence *sequence);
void pnl_sequence_add(struct pnl_sequence *sequence, const struct pnl_fuzz_step *step);
void pnl_sequence_insert(struct pnl_sequence *sequence, size_t index,
                         const struct pnl_fuzz_step *step);
void pnl_sequence_remove(struct pnl_sequence *sequence, size_t index, size_t count);
void pnl_sequence_append(struct pnl_sequence *sequence, const struct pnl_sequence *more);
void pnl_sequence_clear(struct pnl_sequence *sequence);
void pnl_sequence_free(struct pnl_sequence *sequence);

/* Any bytes make a trial, of up to PNL_MAX_SEQUENCE_STEPS; a command that does not fit its row is
 * bytes. */
void pnl_sequence_unpack(struct pnl_sequence *sequence, const struct pnl_codec *codec,
                         const uint8_t *bytes, size_t length);
/* Returns the length; leaves out the moves from the first that does not fit. */
size_t pnl_sequence_pack(const struct pnl_sequence *sequence, uint8_t *bytes, size_t capacity);

/* Appends a case's waits and what it sends. */
void pnl_sequence_from_case(struct pnl_sequence *sequence, const struct pnl_case *test,
                            const struct pnl_settings *settings);

/* A command as a message with no framing, but for a spare byte before its body. */
struct pnl_message pnl_fuzz_step_message(const struct pnl_fuzz_step *step,
                                         const struct pnl_codec *codec);
/* False for a command after which nothing can fail a panel; see pnl_message_evidence_limit. */
bool pnl_fuzz_step_is_documented(const struct pnl_fuzz_step *step, const struct pnl_codec *codec);
/* False if there are none, or too many. */
bool pnl_fuzz_step_of_bytes(struct pnl_fuzz_step *step, const uint8_t *bytes, size_t length);
/* What a command, or bytes, put on the line. False if it is neither, or does not suit the wire. */
bool pnl_fuzz_step_render(const struct pnl_fuzz_step *step, const struct pnl_codec *codec,
                          const struct pnl_link_settings *link_settings,
                          struct pnl_message *message);
/* If the request is a read that can ask for megabytes, its last field, which counts them. */
const struct pnl_field *pnl_bulk_count(const struct pnl_message *request);

#endif
