/* This parses a byte as Saleae Logic exports it, which is in the radix that was on its screen. */
#ifndef PNL_CAPTURES_READERS_SALEAE_VALUES_H
#define PNL_CAPTURES_READERS_SALEAE_VALUES_H

#include <stdbool.h>
#include <stdint.h>

/* Only the other values of a file tell whether "4" is a number or a character. */
struct pnl_radix {
    bool has_numbers;
    bool has_characters;
    bool has_lone_digits;
};

/*
 * Returns false if the text is not a byte. It updates `radix` from the text, and uses `radix` to
 * read a lone digit.
 */
bool pnl_saleae_value(const char *text, struct pnl_radix *radix, uint8_t *value);

#endif
