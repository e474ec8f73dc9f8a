#include "conformance/notation/pattern.h"

#include "codecs/decoder.h"

#include <string.h>

uint32_t pnl_cell_load(const struct pnl_cell *cell, const uint8_t *bytes, uint8_t mode)
{
    return pnl_load_as(bytes, pnl_form_of(cell->width, cell->flags, mode));
}

static bool lay_out_cells(struct pnl_pattern *pattern, const struct pnl_bindings *bindings,
                          struct pnl_error *error)
{
    for (size_t i = 0; i < pattern->template->count; i++) {
        const struct pnl_cell *cell = &pattern->template->cells[i];
        struct pnl_form form = pnl_form_of(cell->width, cell->flags, pattern->mode);
        bool is_bound = bindings && bindings->is_set[cell->slot];
        uint32_t mask = is_bound ? pnl_width_mask(cell->width) : cell->mask;
        uint32_t value = is_bound ? bindings->values[cell->slot] : cell->value;
        if (pattern->length + form.width > PNL_MAX_TEMPLATE) {
            return PNL_FAIL(error, "a message can have at most %d bytes", PNL_MAX_TEMPLATE);
        }
        if (form.width < cell->width && value > pnl_width_mask(form.width)) {
            return PNL_FAIL(
                error, "0x%04X needs two bytes, and in this mode its field has one (setting mode)",
                value);
        }
        pnl_store_as(pattern->bytes + pattern->length, form, value);
        pnl_store_as(pattern->masks + pattern->length, form, mask);
        pattern->is_exact &= mask == pnl_width_mask(cell->width);
        pattern->length += form.width;
    }
    pattern->cells_length = pattern->length;
    return true;
}

bool pnl_pattern_make(struct pnl_pattern *pattern, const struct pnl_template *template,
                      const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                      enum pnl_side sender, const struct pnl_bindings *bindings,
                      struct pnl_error *error)
{
    pattern->template = template;
    pattern->length = 0;
    pattern->cells_offset = 0;
    pattern->mode = link_settings->mode;
    pattern->is_exact = true;
    if (!lay_out_cells(pattern, bindings, error)) {
        return false;
    }
    if (!template->is_body || !codec->wrap) {
        return true;
    }
    struct pnl_message frame;
    struct pnl_link_settings own = *link_settings;
    if (template->slave_id != PNL_USUAL_ID) {
        own.header = (uint16_t)(template->slave_id << 8);
    }
    if (!pnl_codec_encode(codec, &own, sender, pattern->bytes, pattern->length, &frame)) {
        return PNL_FAIL(error, "the message is too long for one frame%s",
                        link_settings->has_checksum[sender] ? " with a CRC" : "");
    }
    size_t body_end = frame.body_offset + frame.body_length;
    memmove(pattern->masks + frame.body_offset, pattern->masks, frame.body_length);
    memset(pattern->masks, 0xFF, frame.body_offset);
    /* A checksum over wildcards cannot be known here, so it is left for the judge to check. */
    bool is_suffix_open = link_settings->has_checksum[sender] && !pattern->is_exact;
    memset(pattern->masks + body_end, is_suffix_open ? 0 : 0xFF, frame.length - body_end);
    /* If the message may be any length, the length bytes in its prefix may be anything too. */
    struct pnl_message empty;
    if (template->is_open_ended &&
        pnl_codec_encode(codec, &own, sender, pattern->bytes, 0, &empty)) {
        for (size_t i = 0; i < frame.body_offset; i++) {
            pattern->masks[i] = empty.bytes[i] == frame.bytes[i] ? 0xFF : 0;
        }
    }
    memcpy(pattern->bytes, frame.bytes, frame.length);
    pattern->length = template->is_open_ended ? body_end : frame.length;
    pattern->cells_offset = frame.body_offset;
    return true;
}

bool pnl_template_render(struct pnl_buffer *out, const struct pnl_template *template,
                         const struct pnl_codec *codec,
                         const struct pnl_link_settings *link_settings, enum pnl_side sender,
                         const struct pnl_bindings *bindings, struct pnl_error *error)
{
    struct pnl_link_settings current = *link_settings;
    struct pnl_decoder decoder = {.codec = codec, .sender = sender};
    for (; template; template = template->next) {
        struct pnl_pattern pattern;
        if (!pnl_pattern_make(&pattern, template, codec, &current, sender, bindings, error)) {
            return false;
        }
        if (bindings && !pattern.is_exact) {
            return PNL_FAIL(error, "a variable has no value, as another alternative matched");
        }
        pnl_buffer_add(out, pattern.bytes, pattern.length);
        struct pnl_input input = {pattern.bytes, pattern.length, PNL_MORE_MAY_COME};
        struct pnl_message message;
        while (template->next && pnl_decoder_follow(&decoder, &current, &input, &message)) {
        }
    }
    return !out->failed || PNL_NO_MEMORY(error);
}

bool pnl_cell_accepts(const struct pnl_cell *cell, uint32_t value, struct pnl_bindings *bindings)
{
    if (cell->slot != 0) {
        if (!bindings->is_set[cell->slot]) {
            bindings->is_set[cell->slot] = true;
            bindings->values[cell->slot] = value;
        }
        return bindings->values[cell->slot] == value;
    }
    for (size_t i = 0; i < cell->range_count; i++) {
        if (value >= cell->ranges[i].least && value <= cell->ranges[i].most) {
            return true;
        }
    }
    return cell->range_count == 0 && (value & cell->mask) == cell->value;
}

static size_t first_difference(const struct pnl_pattern *pattern, const uint8_t *bytes,
                               size_t length)
{
    for (size_t i = 0; i < length && i < pattern->length; i++) {
        if ((bytes[i] ^ pattern->bytes[i]) & pattern->masks[i]) {
            return i;
        }
    }
    return SIZE_MAX;
}

enum pnl_match pnl_pattern_match(const struct pnl_pattern *pattern, const uint8_t *bytes,
                                 size_t length, struct pnl_bindings *bindings,
                                 struct pnl_difference *difference)
{
    uint16_t new_slots[PNL_MAX_TEMPLATE];
    size_t new_count = 0;
    *difference = (struct pnl_difference){.offset = first_difference(pattern, bytes, length)};
    size_t at = pattern->cells_offset;
    for (size_t i = 0; i < pattern->template->count && at <= difference->offset; i++) {
        const struct pnl_cell *cell = &pattern->template->cells[i];
        if (at + cell->width > length) {
            break;
        }
        if (cell->slot != 0 && !bindings->is_set[cell->slot]) {
            new_slots[new_count++] = cell->slot;
        }
        if (!pnl_cell_accepts(cell, pnl_cell_load(cell, bytes + at, pattern->mode), bindings)) {
            difference->offset = difference->offset < at + cell->width ? difference->offset : at;
            difference->cell = cell;
            difference->cell_offset = at;
        }
        at += cell->width;
    }
    if (difference->offset == SIZE_MAX && length >= pattern->length) {
        return PNL_MATCH;
    }
    while (new_count > 0) {
        bindings->is_set[new_slots[--new_count]] = false;
    }
    return difference->offset == SIZE_MAX ? PNL_MATCH_SO_FAR : PNL_MISMATCH;
}
