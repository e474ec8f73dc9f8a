#include "fuzz/rehearsal.h"

#include "support/memory.h"

#include <stdlib.h>

enum { FAST_BYTE_US = 1, LOOK_ODDS = 4, RGB_BYTES = 3 };

static int64_t cost_of_a_look(const struct pnl_rig *real, int64_t byte_us)
{
    const uint32_t *values = real->options.settings.values;
    if (real->session.link->panel) {
        return 0;
    }
    /* A capture goes by way of a file on the card. */
    return real->session.protocol->capture && !real->options.avoids_captures
               ? PNL_SECOND + byte_us * RGB_BYTES * values[PNL_SET_WIDTH] * values[PNL_SET_HEIGHT]
               : PNL_NEVER;
}

struct pnl_rehearsal *pnl_rehearsal_create(const struct pnl_rig *real, uint64_t seed,
                                           struct pnl_error *error)
{
    const struct pnl_target *target = &real->options.target;
    struct pnl_run_options options = {.settings = real->options.settings,
                                      .target = {PNL_TARGET_SIMULATED, .line = target->line},
                                      .allowed = pnl_run_permits(&real->options)};
    options.settings.time_scale = 1;
    options.settings.fault = NULL;
    options.settings.is_blind = true;
    struct pnl_rehearsal *rehearsal = pnl_allocate(sizeof *rehearsal);
    if (!rehearsal || !(rehearsal->rig = pnl_rig_create(&options, false)) ||
        !(rehearsal->scout = pnl_rig_create(&options, false))) {
        pnl_rehearsal_destroy(rehearsal);
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    rehearsal->is_time_free = pnl_target_is_in_process(target);
    rehearsal->byte_us = pnl_rig_is_fast(real) ? FAST_BYTE_US : pnl_line_byte_us(&target->line);
    rehearsal->gap_us =
        options.settings.protocol->codec->medium == PNL_RTU
            ? 4 * pnl_rtu_gap_us(target->line.baud) + 32 * pnl_line_byte_us(&target->line)
            : 0;
    rehearsal->credit_us[PNL_LONG_WAITS] = -PNL_LONG_WAIT_US;
    rehearsal->look_us = cost_of_a_look(real, rehearsal->byte_us);
    rehearsal->rig->session.is_hurried = pnl_rig_is_fast(real);
    *error = *rehearsal->scout->stop.text ? rehearsal->scout->stop : rehearsal->rig->stop;
    if (*error->text ||
        !pnl_generator_init(&rehearsal->generator, &options.settings, seed, error)) {
        pnl_rehearsal_destroy(rehearsal);
        return NULL;
    }
    return rehearsal;
}

void pnl_rehearsal_destroy(struct pnl_rehearsal *rehearsal)
{
    if (rehearsal) {
        pnl_generator_free(&rehearsal->generator);
        pnl_rig_destroy(rehearsal->rig);
        pnl_rig_destroy(rehearsal->scout);
        pnl_trial_free(&rehearsal->proposal);
        free(rehearsal);
    }
}

void pnl_note_behaviour(struct pnl_rehearsal *rehearsal, uint64_t behaviour)
{
    uint64_t index = pnl_mix(behaviour) % PNL_BEHAVIOUR_BITS;
    uint8_t bit = (uint8_t)(1U << index % 8);
    rehearsal->behaviours += !(rehearsal->reached[index / 8] & bit);
    rehearsal->reached[index / 8] |= bit;
}

/* Its row, and a first field that is a small address, such as a register's. */
static uint64_t kind_of(const struct pnl_move *move, const struct pnl_codec *codec)
{
    if (move->kind != PNL_MOVE_COMMAND) {
        return 0;
    }
    const struct pnl_field *first = &codec->commands[move->detail].fields[0];
    bool selects = first->kind == PNL_FIELD_SCALAR && first->flags & PNL_HEX && first->most <= 0xFF;
    return pnl_mix((1U + move->detail) << 8 | (selects ? move->bytes[first->width] : 0U));
}

static uint64_t magnitude(size_t length)
{
    return length == 0 ? 0 : (uint64_t)(64 - __builtin_clzll(length));
}

/* Returns the bytes that came back. */
static size_t note_effects(struct pnl_rehearsal *rehearsal, const struct pnl_trial *before,
                           const struct pnl_move *move)
{
    const struct pnl_session *session = &rehearsal->rig->session;
    const struct pnl_codec *codec = session->protocol->codec;
    const struct pnl_heard *heard = session->inbox.length > 0 ? session->inbox.data : NULL;
    const struct pnl_message *reply = heard && heard->message.command ? &heard->message : NULL;
    uint64_t outcome = pnl_mix(session->rules_noted) +
                       (reply ? (uint64_t)(reply->command - codec->commands) + 1 : 0);
    size_t count = pnl_trial_count(before);
    uint64_t previous = count > 0 ? pnl_trial_move(before, count - 1)->detail : UINT8_MAX;
    bool ends_in_data = reply && reply->bytes[reply->body_offset + reply->body_length - 1] != 0;
    pnl_note_behaviour(rehearsal, pnl_mix(kind_of(move, codec) + outcome) + ends_in_data);
    pnl_note_behaviour(rehearsal, pnl_mix(outcome + ((uint64_t)move->detail << 8)) + previous);
    pnl_note_behaviour(rehearsal, pnl_mix(outcome - move->detail) + (magnitude(move->length) << 8) +
                                      magnitude(reply ? reply->length : 0));
    return reply ? reply->length : 0;
}

static bool rehearse_send(struct pnl_rehearsal *rehearsal, const struct pnl_trial *before,
                          struct pnl_move *move)
{
    struct pnl_session *session = &rehearsal->rig->session;
    const struct pnl_codec *codec = session->protocol->codec;
    struct pnl_wire wire = pnl_judge_host_wire(session->judge);
    struct pnl_message message;
    if (!pnl_move_render(move, codec, &wire, &message) ||
        (rehearsal->generator.keeps_to_documented && !pnl_move_is_documented(move, codec))) {
        return false;
    }
    if (!pnl_send_if_affordable(rehearsal, move, &message)) {
        return false;
    }
    pnl_earn(rehearsal, message.length + note_effects(rehearsal, before, move));
    return true;
}

static bool rehearse_wait(struct pnl_rehearsal *rehearsal, const struct pnl_move *move)
{
    struct pnl_session *session = &rehearsal->rig->session;
    int64_t wait_us = move->detail * PNL_WAIT_STEP_US;
    if (!pnl_affords(rehearsal, wait_us)) {
        return false;
    }
    pnl_session_settle(session);
    pnl_session_sleep(session, pnl_session_now(session) + wait_us);
    pnl_spend(rehearsal, wait_us);
    return true;
}

static void rehearse_commands(struct pnl_rehearsal *rehearsal, struct pnl_trial *trial)
{
    struct pnl_generator *generator = &rehearsal->generator;
    size_t behaviours = rehearsal->behaviours;
    pnl_allot_trial(rehearsal);
    pnl_generate(generator, &rehearsal->proposal);
    for (size_t i = 0; i < pnl_trial_count(&rehearsal->proposal); i++) {
        struct pnl_move *move = pnl_trial_move(&rehearsal->proposal, i);
        if (move->kind == PNL_MOVE_WAIT ? rehearse_wait(rehearsal, move)
                                        : rehearse_send(rehearsal, trial, move)) {
            pnl_trial_add(trial, move);
        }
    }
    if (rehearsal->behaviours > behaviours) {
        pnl_generator_keep(generator, trial);
    }
    if (pnl_one_in(&generator->random, LOOK_ODDS) && pnl_affords(rehearsal, rehearsal->look_us)) {
        pnl_trial_add(trial, &(struct pnl_move){.kind = PNL_MOVE_LOOK});
        pnl_spend(rehearsal, rehearsal->look_us);
    }
    struct pnl_session *session = &rehearsal->rig->session;
    int64_t start_us = pnl_session_now(session);
    if (pnl_trial_sends(trial) > 0) {
        pnl_session_close_exchange(session);
    }

    pnl_spend(rehearsal, pnl_session_now(session) - start_us);
}

static void begin_on(struct pnl_rig *rig, const struct pnl_case *test, struct pnl_result *result)
{
    pnl_result_init(result, test, 0);
    result->transcript.limit = 0;
    pnl_begin_case(&rig->session, result);
}

static void end_on(struct pnl_rig *rig, struct pnl_result *result)
{
    rig->session.result = NULL;
    pnl_report_add(&rig->scratch, result);
    pnl_report_free(&rig->scratch);
}

void pnl_rehearse(struct pnl_rehearsal *rehearsal, struct pnl_trial *trial)
{
    struct pnl_rig *rig = rehearsal->rig;
    struct pnl_case test = {rig->session.protocol, "",         "",
                            .section = "",         .says = "", .is_judged = true};
    struct pnl_result result;
    struct pnl_result scouted;
    begin_on(rig, &test, &result);
    begin_on(rehearsal->scout, &test, &scouted);
    rehearsal->result = &result;
    pnl_trial_clear(trial);
    if (pnl_session_serves(&rig->session)) {
        pnl_rehearse_answers(rehearsal, trial);
    } else {
        rehearse_commands(rehearsal, trial);
    }
    rehearsal->result = NULL;
    end_on(rig, &result);
    end_on(rehearsal->scout, &scouted);
}
