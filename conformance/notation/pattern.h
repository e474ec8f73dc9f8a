/*
 * A pattern is a template laid out as bytes, for given link settings and values of its variables.
 * It is what gets sent, or what a reply is matched against.
 */
#ifndef PNL_CONFORMANCE_NOTATION_PATTERN_H
#define PNL_CONFORMANCE_NOTATION_PATTERN_H

#include "conformance/notation/template.h"

struct pnl_bindings {
    bool is_set[PNL_MAX_SLOTS + 1];
    uint32_t values[PNL_MAX_SLOTS + 1];
};

struct pnl_pattern {
    const struct pnl_template *template;
    size_t length;
    size_t cells_offset;
    size_t cells_length;
    uint8_t mode;
    bool is_exact;
    uint8_t bytes[PNL_MAX_TEMPLATE];
    uint8_t masks[PNL_MAX_TEMPLATE]; /* the bits of `bytes` that are fixed */
};

enum pnl_match { PNL_MISMATCH, PNL_MATCH_SO_FAR, PNL_MATCH };

struct pnl_difference {
    size_t offset;               /* of the first byte that differs */
    const struct pnl_cell *cell; /* NULL if that byte is part of the framing */
    size_t cell_offset;
};

/*
 * Fails if the body is too long for a frame, or a value is too wide for the link's mode. `bindings`
 * may be NULL.
 */
bool pnl_pattern_make(struct pnl_pattern *pattern, const struct pnl_template *template,
                      const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                      enum pnl_side sender, const struct pnl_bindings *bindings,
                      struct pnl_error *error);
/* Appends the bytes of a template and those chained to it. Without `bindings`, variables are 0. */
bool pnl_template_render(struct pnl_buffer *out, const struct pnl_template *template,
                         const struct pnl_codec *codec,
                         const struct pnl_link_settings *link_settings, enum pnl_side sender,
                         const struct pnl_bindings *bindings, struct pnl_error *error);
/*
 * Compares the pattern with the start of `bytes`. Only a full match gives variables their values.
 */
enum pnl_match pnl_pattern_match(const struct pnl_pattern *pattern, const uint8_t *bytes,
                                 size_t length, struct pnl_bindings *bindings,
                                 struct pnl_difference *difference);
/* Reads the value of `cell` from `bytes`. */
uint32_t pnl_cell_load(const struct pnl_cell *cell, const uint8_t *bytes, uint8_t mode);
/* Whether the value matches the cell. A variable that has no value yet takes this one. */
bool pnl_cell_accepts(const struct pnl_cell *cell, uint32_t value, struct pnl_bindings *bindings);

#endif
