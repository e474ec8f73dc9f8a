/*
 * A sequence is one test that the fuzzer has generated: a list of steps, in a form that is easy to
 * mutate.
 */
#ifndef PNL_FUZZ_SEQUENCE_H
#define PNL_FUZZ_SEQUENCE_H

#include "conformance/vectors/suite.h"

enum { PNL_MAX_STEP_BYTES = 255, PNL_MAX_SEQUENCE_STEPS = 48, PNL_MAX_SCREEN_STEPS = 128 };

/*
 * A step stores its command in this mode. It is converted to the mode of the link when it is sent.
 */
enum { PNL_FUZZ_MODE = PNL_MODE_WIDE };

enum pnl_fuzz_step_kind {
    PNL_FUZZ_COMMAND, /* `bytes` is a body that fits row `detail` of the command table */
    PNL_FUZZ_BYTES,   /* sent as they are */
    PNL_FUZZ_WAIT,    /* waits `detail` times PNL_WAIT_STEP_US */
    PNL_FUZZ_AWAIT,   /* waits for a panel's request that starts with `bytes` */
    PNL_FUZZ_SCREEN,  /* checks the screen */
    PNL_FUZZ_CUSTOM,  /* defined by a libFuzzer target; ignored on a link */

    /* The rest need a control. A sequence with any of them is a screen sequence. */
    PNL_FUZZ_TOUCH, /* `bytes` holds X and Y, each with its high byte first */
    PNL_FUZZ_PRESS, /* likewise */
    PNL_FUZZ_RELEASE,
    PNL_FUZZ_KEY, /* `detail` is the key */
    PNL_FUZZ_POWER,
    PNL_FUZZ_PIXELS, /* compares the screen, on a panel that sends the requests too */
    PNL_FUZZ_STATE,  /* compares the state that the judge knows */
    PNL_FUZZ_OBJECT, /* `bytes` is a record of kind `detail`, for the sequence's own project */
    PNL_FUZZ_KINDS,
};

#define PNL_WAIT_STEP_US (10 * PNL_MS)

struct pnl_fuzz_step {
    uint8_t kind;
    uint8_t detail;
    uint8_t piece_length; /* if not 0, the bytes are sent in pieces of this length */
    uint8_t length;
    uint8_t bytes[PNL_MAX_STEP_BYTES];
};

/* A zeroed sequence is empty. */
struct pnl_sequence {
    struct pnl_buffer steps;
};

size_t pnl_sequence_count(const struct pnl_sequence *sequence);
struct pnl_fuzz_step *pnl_sequence_step(const struct pnl_sequence *sequence, size_t index);
/* Returns how many steps send something. */
size_t pnl_sequence_sends(const struct pnl_sequence *sequence);
bool pnl_sequence_has(const struct pnl_sequence *sequence, enum pnl_fuzz_step_kind kind);
bool pnl_sequence_uses_control(const struct pnl_sequence *sequence);
/* Whether the step is the answer to the request before it, so that the two must stay together. */
bool pnl_sequence_is_tied(const struct pnl_sequence *sequence, size_t index);
/* Drops the steps past the first `most`. */
void pnl_sequence_trim(struct pnl_sequence *sequence, size_t most);
void pnl_sequence_add(struct pnl_sequence *sequence, const struct pnl_fuzz_step *step);
void pnl_sequence_insert(struct pnl_sequence *sequence, size_t index,
                         const struct pnl_fuzz_step *step);
void pnl_sequence_remove(struct pnl_sequence *sequence, size_t index, size_t count);
void pnl_sequence_append(struct pnl_sequence *sequence, const struct pnl_sequence *more);
void pnl_sequence_clear(struct pnl_sequence *sequence);
void pnl_sequence_free(struct pnl_sequence *sequence);

/*
 * Reads any bytes as a sequence of up to PNL_MAX_SEQUENCE_STEPS. A command that breaks the command
 * table becomes PNL_FUZZ_BYTES.
 */
void pnl_sequence_unpack(struct pnl_sequence *sequence, const struct pnl_codec *codec,
                         const uint8_t *bytes, size_t length);
/*
 * Does the same, but also reads the steps that need a control, which the above takes for
 * PNL_FUZZ_CUSTOM. A sequence with those has up to PNL_MAX_SCREEN_STEPS.
 */
void pnl_sequence_unpack_all(struct pnl_sequence *sequence, const struct pnl_codec *codec,
                             const uint8_t *bytes, size_t length);
/* Returns the packed length. Stops at the first step that does not fit. */
size_t pnl_sequence_pack(const struct pnl_sequence *sequence, uint8_t *bytes, size_t capacity);

/* Appends a case's waits and what it sends. */
void pnl_sequence_from_case(struct pnl_sequence *sequence, const struct pnl_case *test,
                            const struct pnl_settings *settings);

/* Returns a command as a message with no framing, except for one spare byte before its body. */
struct pnl_message pnl_fuzz_step_message(const struct pnl_fuzz_step *step,
                                         const struct pnl_codec *codec);
/*
 * Returns false for a command after which a failure is only a quirk. See
 * pnl_message_evidence_limit.
 */
bool pnl_fuzz_step_is_documented(const struct pnl_fuzz_step *step, const struct pnl_codec *codec);
/* Makes a PNL_FUZZ_BYTES step. Returns false if `length` is 0 or too large. */
bool pnl_fuzz_step_of_bytes(struct pnl_fuzz_step *step, const uint8_t *bytes, size_t length);
/*
 * Encodes what the step sends. Returns false if it sends nothing, or cannot be encoded with these
 * link settings.
 */
bool pnl_fuzz_step_render(const struct pnl_fuzz_step *step, const struct pnl_codec *codec,
                          const struct pnl_link_settings *link_settings,
                          struct pnl_message *message);
/* Returns the index of the first step that needs --allow hazardous, or SIZE_MAX. */
size_t pnl_first_hazard(const struct pnl_sequence *sequence, const struct pnl_settings *settings);

struct pnl_fuzz_step pnl_fuzz_touch_step(enum pnl_fuzz_step_kind kind, struct pnl_point point);
struct pnl_point pnl_fuzz_step_point(const struct pnl_fuzz_step *step);
struct pnl_fuzz_step pnl_fuzz_object_step(const struct pnl_object *object,
                                          const struct pnl_protocol *protocol);
/* Returns false if the step holds no object that a vector could name. */
bool pnl_fuzz_step_object(const struct pnl_fuzz_step *step, const struct pnl_protocol *protocol,
                          struct pnl_object *object);

/* Returns the count field of a read that can ask for megabytes, or NULL for any other request. */
const struct pnl_field *pnl_bulk_count(const struct pnl_message *request);

#endif
