/*
 * An ability is something that a target can do besides exchanging bytes. Most are lines of the
 * control channel (docs/control.md), and have that line's name.
 */
#ifndef PNL_CONFORMANCE_NOTATION_ABILITIES_H
#define PNL_CONFORMANCE_NOTATION_ABILITIES_H

#include "support/buffer.h"

enum pnl_ability {
    PNL_CAN_PIXELS = 1 << 0,
    PNL_CAN_PRESS = 1 << 1,
    PNL_CAN_RELEASE = 1 << 2,
    PNL_CAN_KEY = 1 << 3,
    PNL_CAN_POWER = 1 << 4,
    PNL_CAN_ADVANCE = 1 << 5,
    PNL_CAN_SHOW = 1 << 6,
    PNL_CAN_PROJECT = 1 << 7,
    PNL_CAN_SET = 1 << 8,
    PNL_CAN_ASSETS = 1 << 9,
    PNL_CONTROL_LINES = (1 << 10) - 1,

    /* No control channel offers the rest. */
    PNL_CAN_DECLARE = 1 << 10,       /* It takes an object in the middle of a case. */
    PNL_CAN_REPORT_MISUSE = 1 << 11, /* It names the host rules that a case breaks. */
    /* Each case gets a new one, with the screen and assets that it needs. Nothing can harm it. */
    PNL_IS_DISPOSABLE = 1 << 12,
    /* It acts at once, draws our glyphs, and does what we assume where the manual is silent. */
    PNL_KEEPS_ASSUMPTIONS = 1 << 13,
    PNL_ALL_ABILITIES = (1 << 14) - 1,
};

/* Returns the ability of the control line with this name, in any letter case, or 0. */
unsigned pnl_ability_named(const char *name);
/* Appends the names of the control lines among `abilities`, with `separator` between them. */
void pnl_print_abilities(struct pnl_buffer *out, unsigned abilities, const char *separator);

#endif
