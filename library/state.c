/* These public functions read and change a simulated panel's state, objects and screen. */
#include "library/sim.h"

#include "conformance/notation/object.h"
#include "conformance/notation/query.h"
#include "conformance/notation/template.h"
#include "support/encoding.h"

#include <stdio.h>

static const struct pnl_state_key *find_key(const pnl_sim *sim, const char *text,
                                            struct pnl_query *query)
{
    char copy[96];
    snprintf(copy, sizeof copy, "%s", text);
    return pnl_parse_query(sim->settings.protocol, copy, query, pnl_sim_error())
               ? &sim->settings.protocol->state_keys[query->key]
               : NULL;
}

static pnl_status fetch(pnl_sim *sim, const char *key, struct pnl_query query,
                        struct pnl_buffer *values)
{
    return pnl_panel_state(sim->port.panel, query, sim->now_us, values)
               ? PNL_OK
               : PNL_REFUSE(ABSENT, "the page shown has nothing for %.90s", key);
}

pnl_status pnl_sim_get(pnl_sim *sim, const char *key, uint32_t *values, size_t capacity,
                       size_t *count)
{
    struct pnl_query query = {0};
    struct pnl_buffer found = {0};
    const struct pnl_state_key *row = find_key(sim, key, &query);
    if (!row) {
        return PNL_ERROR_ARGUMENT;
    }
    size_t room = (size_t)row->last_index - query.index + 1;
    query.count = capacity < room ? capacity : room;
    pnl_status status = pnl_sim_conclude(sim, fetch(sim, key, query, &found));
    size_t total = status == PNL_OK ? PNL_BUFFER_COUNT(&found, uint32_t) : 0;
    for (size_t i = 0; i < total && i < capacity; i++) {
        values[i] = ((const uint32_t *)found.data)[i];
    }
    if (count) {
        *count = total;
    }
    pnl_buffer_free(&found);
    return status;
}

pnl_status pnl_sim_get_text(pnl_sim *sim, const char *key, const char **text)
{
    struct pnl_query query = {0};
    struct pnl_buffer found = {0};
    struct pnl_buffer bytes = {0};
    const struct pnl_state_key *row = find_key(sim, key, &query);
    *text = "";
    if (!row || !row->charset) {
        return row ? PNL_REFUSE(ARGUMENT, "%s is no text; use pnl_sim_get()", row->name)
                   : PNL_ERROR_ARGUMENT;
    }
    pnl_status status = fetch(sim, key, query, &found);
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&found, uint32_t); i++) {
        pnl_buffer_add(&bytes, &(uint8_t){(uint8_t)((const uint32_t *)found.data)[i]}, 1);
    }
    pnl_buffer_clear(&sim->text);
    if (status == PNL_OK &&
        !pnl_transcode(row->charset, "UTF-8", pnl_buffer_text(&bytes), bytes.length, &sim->text)) {
        status = PNL_REFUSE(ARGUMENT, "%.90s is not valid %s; pnl_sim_get() has its bytes", key,
                            row->charset);
    }
    *text = pnl_buffer_text(&sim->text);
    pnl_buffer_free(&found);
    pnl_buffer_free(&bytes);
    return pnl_sim_conclude(sim, status);
}

pnl_status pnl_sim_set(pnl_sim *sim, const char *key, const uint32_t *values, size_t count)
{
    struct pnl_query query = {0};
    const struct pnl_state_key *row = find_key(sim, key, &query);
    if (!row || !row->can_be_set) {
        return row ? PNL_REFUSE(ARGUMENT, "%s cannot be set", row->name) : PNL_ERROR_ARGUMENT;
    }
    if (count > (size_t)row->last_index - query.index + 1) {
        return PNL_REFUSE(ARGUMENT, "%zu values run past the end of %s", count, row->name);
    }
    for (size_t i = 0; i < count; i++) {
        if (values[i] > pnl_width_mask(row->width)) {
            return PNL_REFUSE(ARGUMENT, "%s takes up to %u, not %u", row->name,
                              pnl_width_mask(row->width), values[i]);
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        pnl_panel_set(sim->port.panel, query.key, query.index + i, values[i], sim->now_us);
    }
    return pnl_sim_conclude(sim, PNL_OK);
}

pnl_status pnl_sim_add_object(pnl_sim *sim, const char *description)
{
    const struct pnl_protocol *protocol = sim->settings.protocol;
    struct pnl_error *error = pnl_sim_error();
    struct pnl_buffer copy = {0};
    struct pnl_object object;
    if (!protocol->objects) {
        return PNL_REFUSE(ARGUMENT, "%s has no objects", protocol->name);
    }
    bool ok = pnl_buffer_add(&copy, description, strlen(description)) &&
              pnl_parse_object(protocol->objects->table, copy.data, &object, error) &&
              pnl_check_object(protocol->objects->table, &object, error) &&
              pnl_panel_declare(sim->port.panel, &object, sim->now_us, error);
    pnl_buffer_free(&copy);
    return pnl_sim_conclude(sim, ok ? PNL_OK : PNL_ERROR_ARGUMENT);
}

unsigned pnl_sim_width(const pnl_sim *sim)
{
    return sim->settings.values[PNL_SET_WIDTH];
}

unsigned pnl_sim_height(const pnl_sim *sim)
{
    return sim->settings.values[PNL_SET_HEIGHT];
}

pnl_status pnl_sim_pixels(pnl_sim *sim, const uint32_t **pixels)
{
    pnl_image_free(&sim->screen);
    sim->is_broken |= !pnl_panel_screen(sim->port.panel, sim->now_us, &sim->screen);
    for (size_t i = 0; i < pnl_pixel_count(&sim->screen); i++) {
        sim->screen.pixels[i] &= PNL_RGB_MASK;
    }
    *pixels = sim->screen.pixels;
    return pnl_sim_conclude(sim, PNL_OK);
}

pnl_status pnl_sim_save_png(pnl_sim *sim, const char *path)
{
    const uint32_t *pixels = NULL;
    pnl_status status = pnl_sim_pixels(sim, &pixels);
    return status != PNL_OK
               ? status
               : pnl_sim_conclude(sim, pnl_save_png(path, &sim->screen, pnl_sim_error())
                                           ? PNL_OK
                                           : PNL_ERROR_FILE);
}
