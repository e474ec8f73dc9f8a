/* What follows the settings in the targets' inputs, for the tool that writes their seeds. */
#ifndef PNL_TESTS_FUZZ_INPUTS_H
#define PNL_TESTS_FUZZ_INPUTS_H

#include "tests/fuzz/target.h"

/* codec: these flags, the length of a chunk, and a trial. */
enum { FUZZ_FROM_PANEL = 1, FUZZ_AS_MONITOR = 2, FUZZ_CODEC_HEAD = FUZZ_SETTINGS_LENGTH + 2 };

/* oracle: these flags, a setting that takes a number, that number, and a trial. */
enum { FUZZ_WITH_PROJECT = 1, FUZZ_SMALL_PANEL = 2, FUZZ_ORACLE_HEAD = FUZZ_SETTINGS_LENGTH + 3 };

/* There, the detail of a PNL_FUZZ_OWN; and what its bytes are. */
enum fuzz_action {
    FUZZ_PRESS, /* x and y, two bytes each */
    FUZZ_RELEASE,
    FUZZ_KEY,     /* the key */
    FUZZ_QUERY,   /* a state key, and two bytes of index */
    FUZZ_SET,     /* the same, and values */
    FUZZ_DECLARE, /* a record, and for each item of its fields a byte as below */
    FUZZ_LONG_WAIT,
    FUZZ_ANSWER, /* to a panel that asks: what to flip in the last byte of data */
    FUZZ_LOOK,
    FUZZ_ACTIONS,
};

/* 0 keeps the initial value. From this on, the value follows in full. Others are one too large. */
enum { FUZZ_FULL_VALUE = 0xF0 };

/* text: which of these reads the rest. */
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
