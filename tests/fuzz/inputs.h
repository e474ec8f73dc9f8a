/*
 * This header gives the layout of the inputs after their settings. The targets share it with the
 * tool that writes their seeds.
 */
#ifndef PNL_TESTS_FUZZ_INPUTS_H
#define PNL_TESTS_FUZZ_INPUTS_H

#include "tests/fuzz/target.h"

/* A `codec` input has a byte of these flags, a chunk length, and a packed sequence. */
enum { FUZZ_FROM_PANEL = 1, FUZZ_AS_MONITOR = 2, FUZZ_CODEC_HEAD = FUZZ_SETTINGS_LENGTH + 2 };

/*
 * An `oracle` input has a byte of these flags, the index of a numeric setting, its value, and a
 * packed sequence.
 */
enum { FUZZ_WITH_PROJECT = 1, FUZZ_SMALL_PANEL = 2, FUZZ_ORACLE_HEAD = FUZZ_SETTINGS_LENGTH + 3 };

/*
 * In an `oracle` input, the `detail` of a PNL_FUZZ_CUSTOM step is one of these actions. The
 * comments say what the step's bytes hold.
 */
enum fuzz_action {
    FUZZ_PRESS, /* x and y, two bytes each */
    FUZZ_RELEASE,
    FUZZ_KEY,     /* the key */
    FUZZ_QUERY,   /* a state key, and two bytes of index */
    FUZZ_SET,     /* the same, and values */
    FUZZ_DECLARE, /* a record, and for each item of its fields a byte as below */
    FUZZ_LONG_WAIT,
    FUZZ_ANSWER, /* the bits to flip in the last data byte of the answer */
    FUZZ_CHECK_SCREEN,
    FUZZ_ACTIONS,
};

/*
 * FUZZ_DECLARE has a byte for each item. 0 keeps the initial value. FUZZ_FULL_VALUE or more means
 * that the value follows in full. Any other byte is the value plus 1.
 */
enum { FUZZ_FULL_VALUE = 0xF0 };

/* A `text` input has a byte that selects one of these parsers, and then the text. */
enum fuzz_parser {
    FUZZ_ENCODING,
    FUZZ_QUOTES,
    FUZZ_HEX_LOG,
    FUZZ_BASELINE,
    FUZZ_SETTING,
    FUZZ_PROJECT_TEXT,
    FUZZ_PARSERS,
};

#endif
