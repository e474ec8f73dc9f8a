/* These functions scan UTF-8 text, and print it safely. */
#ifndef PNL_SUPPORT_TEXT_H
#define PNL_SUPPORT_TEXT_H

#include "support/buffer.h"

/* These split the text in place and advance the cursor. They return NULL at the end of the text. */
char *pnl_next_line(char **cursor);
char *pnl_next_token(char **cursor, const char *separators);
char *pnl_next_word(char **cursor);

char *pnl_trim(char *text);
void pnl_lowercase(char *text);
/* Returns the value of a hex digit, or -1 for any other character. */
int pnl_hex_digit(char character);
/* Parses a decimal or 0x hex number. Fails if anything follows it. */
bool pnl_parse_number(const char *text, uint32_t *value);
/* Parses up to 18 decimal digits, and nothing else. The text may be NULL. */
bool pnl_parse_count(const char *text, uint64_t *value);

/* The length of the valid UTF-8 character at `text`, or 0. */
size_t pnl_utf8_character(const char *text, uint32_t *code_point);
/* Appends a code point, which must be below U+10000. */
void pnl_add_utf8(struct pnl_buffer *out, uint32_t code_point);
/* Appends `text` with control characters and invalid UTF-8 spelt as \xNN. */
void pnl_add_printable(struct pnl_buffer *out, const char *text);

/* Finds the candidate nearest to a mistyped word. */
struct pnl_suggestion {
    const char *typed;
    const char *best; /* NULL while none is near */
    size_t distance;
};
void pnl_suggestion_offer(struct pnl_suggestion *suggestion, const char *candidate);
/* Sets "unknown KIND 'typed'" with the suggestion, or else with `hint`. */
void pnl_suggestion_error(const struct pnl_suggestion *suggestion, const char *kind,
                          const char *hint, struct pnl_error *error);

#endif
