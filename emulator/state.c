#include "emulator/state.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

#define IDLE_US (100 * PNL_MS)

static void log_message(void *context, const struct pnl_message *message)
{
    struct pnl_emulator_state *state = context;
    state->log[state->logged++ % PNL_EMULATOR_LOG_LENGTH] =
        (struct pnl_logged){state->heard_us, *message};
}

static void hear(void *context, enum pnl_side sender, int64_t time_us, const uint8_t *bytes,
                 size_t length)
{
    struct pnl_emulator_state *state = context;
    const struct pnl_link_settings *link_settings = pnl_panel_link_settings(state->panel);
    /*
     * The traffic decoder follows mode changes by itself, but only the oracle knows the header and
     * checksum of a saved configuration.
     */
    state->traffic.link_settings.header = link_settings->header;
    memcpy(state->traffic.link_settings.has_checksum, link_settings->has_checksum,
           sizeof link_settings->has_checksum);
    state->heard_us = time_us;
    pnl_tap_hear(state->earlier_tap, sender, time_us, bytes, length);
    pnl_traffic_feed(&state->traffic, sender, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME});
}

struct pnl_emulator_state *pnl_emulator_state_create(const struct pnl_settings *settings,
                                                     struct pnl_panel *panel,
                                                     struct pnl_result *result)
{
    struct pnl_emulator_state *state = pnl_allocate(sizeof *state);
    if (state) {
        state->settings = settings;
        state->panel = panel;
        state->result = result;
        state->traffic.codec = settings->protocol->codec;
        state->traffic.link_settings = *pnl_panel_link_settings(panel);
        state->traffic.take = log_message;
        state->traffic.context = state;
        state->earlier_tap = result->transcript.tap;
        result->transcript.tap = (struct pnl_tap){hear, state};
    }
    return state;
}

void pnl_emulator_state_destroy(struct pnl_emulator_state *state, struct pnl_result *result)
{
    if (state) {
        result->transcript.tap = state->earlier_tap;
        pnl_traffic_free(&state->traffic);
        free(state);
    }
}

void pnl_emulator_state_power_cycle(struct pnl_emulator_state *state, int64_t now_us)
{
    if (state->port) {
        pnl_i2c_power_cycle(state->port, now_us);
    } else {
        pnl_panel_power_cycle(state->panel, now_us);
    }
    state->traffic.link_settings = *pnl_panel_link_settings(state->panel);
    state->unclaimed = state->logged;
}

void pnl_emulator_state_idle(struct pnl_emulator_state *state, int64_t now_us)
{
    for (enum pnl_side side = PNL_HOST; side <= PNL_PANEL && now_us - state->heard_us > IDLE_US;
         side++) {
        pnl_traffic_feed(&state->traffic, side, (struct pnl_input){.ending = PNL_LINE_IDLE});
    }
}

uint64_t pnl_emulator_state_oldest(const struct pnl_emulator_state *state, uint64_t number)
{
    return number < state->logged && state->logged - number > PNL_EMULATOR_LOG_LENGTH
               ? state->logged - PNL_EMULATOR_LOG_LENGTH
               : number;
}

const struct pnl_logged *pnl_emulator_state_logged(const struct pnl_emulator_state *state,
                                                   uint64_t number)
{
    return &state->log[number % PNL_EMULATOR_LOG_LENGTH];
}
