#include "fuzz/rehearsal.h"

#include "support/memory.h"

#include <stdlib.h>

/* Short waits and long ones each get an eighth of the time that the bytes are reckoned to take. */
enum { WAIT_SHARE = 8, FAST_BYTE_US = 1, LOOK_ODDS = 4, RGB_BYTES = 3 };
#define TRIAL_ALLOWANCE_US (1500 * PNL_MS)

#define LONG_WAIT_US (70 * PNL_MS)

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
    struct pnl_rehearsal *rehearsal = pnl_allocate(sizeof *rehearsal);
    if (!rehearsal || !(rehearsal->rig = pnl_rig_create(&options, false))) {
        free(rehearsal);
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    bool has_rate = real->session.link->has_timing || options.settings.is_baud_given ||
                    options.settings.protocol->codec->medium != PNL_STREAM;
    rehearsal->is_time_free = pnl_target_is_in_process(target);
    rehearsal->byte_us = has_rate ? pnl_line_byte_us(&target->line) : FAST_BYTE_US;
    rehearsal->gap_us = options.settings.protocol->codec->medium == PNL_RTU
                            ? 4 * pnl_rtu_gap_us(target->line.baud) + 32 * rehearsal->byte_us
                            : 0;
    rehearsal->credit_us[1] = -LONG_WAIT_US;
    rehearsal->look_us = cost_of_a_look(real, rehearsal->byte_us);
    *error = rehearsal->rig->stop;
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

static bool affords(const struct pnl_rehearsal *rehearsal, int64_t wait_us)
{
    int64_t funds_us = wait_us >= LONG_WAIT_US ? rehearsal->allowance_us : rehearsal->credit_us[0];
    return wait_us != PNL_NEVER &&
           (rehearsal->is_time_free || wait_us <= rehearsal->gap_us || funds_us > 0);
}

static void spend(struct pnl_rehearsal *rehearsal, int64_t wait_us)
{
    bool is_long = wait_us >= LONG_WAIT_US;
    rehearsal->allowance_us -= is_long ? wait_us : 0;
    rehearsal->credit_us[is_long] -= wait_us > rehearsal->gap_us ? wait_us : 0;
}

/* What holds up a fence holds up everything. */
static int64_t fences_ready_us(const struct pnl_session *session)
{
    int64_t ready_us = pnl_session_now(session);
    for (size_t i = 0; i < PNL_COUNT(session->protocol->fences); i++) {
        struct pnl_message fence;
        pnl_session_frame(session, pnl_judge_wire(session->judge), &session->protocol->fences[i],
                          &fence);
        ready_us =
            pnl_later(ready_us, pnl_judge_ready_us(session->judge, fence.bytes, fence.length, 0));
    }
    return ready_us;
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
    uint16_t *known_ms = &rehearsal->known_wait_ms[kind_of(move, codec) % PNL_MOVE_CLASSES];
    int64_t start_us = pnl_session_now(session);
    int64_t fences_us = rehearsal->fences_ready_us;
    int64_t ready_us =
        pnl_later(start_us, pnl_judge_ready_us(session->judge, message.bytes, message.length, 0));
    if (!affords(rehearsal, ready_us - start_us + *known_ms * PNL_MS)) {
        return false;
    }
    /* Each piece waits until the one before would have left a real line. */
    move->piece_length = affords(rehearsal, session->byte_us) ? move->piece_length : 0;
    spend(rehearsal, move->piece_length > 0 ? move->length * session->byte_us : 0);
    static const struct pnl_step step = {.kind = PNL_STEP_SEND};

    session->rules_noted = 0;
    session->unmet.text[0] = '\0';
    if (pnl_session_await_return(session)) {
        pnl_send_judged(session, message.bytes, message.length, &step);
    }
    rehearsal->fences_ready_us = fences_ready_us(session);
    int64_t end_us = rehearsal->fences_ready_us > fences_us ? rehearsal->fences_ready_us
                                                            : pnl_session_now(session);
    *known_ms =
        (uint16_t)pnl_earlier(pnl_later(*known_ms, (end_us - ready_us) / PNL_MS), UINT16_MAX);
    spend(rehearsal, pnl_session_now(session) - start_us);
    if (*session->unmet.text) {
        return false;
    }
    size_t traffic = message.length + note_effects(rehearsal, before, move);
    for (size_t i = 0; i < PNL_COUNT(rehearsal->credit_us); i++) {
        rehearsal->credit_us[i] += (int64_t)traffic * rehearsal->byte_us / WAIT_SHARE;
    }
    return true;
}

static bool rehearse_wait(struct pnl_rehearsal *rehearsal, const struct pnl_move *move)
{
    struct pnl_session *session = &rehearsal->rig->session;
    int64_t wait_us = move->detail * PNL_WAIT_STEP_US;
    if (!affords(rehearsal, wait_us)) {
        return false;
    }
    pnl_session_settle(session);
    pnl_session_sleep(session, pnl_session_now(session) + wait_us);
    spend(rehearsal, wait_us);
    return true;
}

static void rehearse_commands(struct pnl_rehearsal *rehearsal, struct pnl_trial *trial)
{
    struct pnl_generator *generator = &rehearsal->generator;
    size_t behaviours = rehearsal->behaviours;
    rehearsal->allowance_us = rehearsal->credit_us[1] > 0 ? TRIAL_ALLOWANCE_US : 0;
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
    if (pnl_one_in(&generator->random, LOOK_ODDS) && affords(rehearsal, rehearsal->look_us)) {
        pnl_trial_add(trial, &(struct pnl_move){.kind = PNL_MOVE_LOOK});
        spend(rehearsal, rehearsal->look_us);
    }
    struct pnl_session *session = &rehearsal->rig->session;
    int64_t start_us = pnl_session_now(session);
    if (pnl_trial_sends(trial) > 0) {
        pnl_session_close_exchange(session);
    }

    spend(rehearsal, pnl_session_now(session) - start_us);
}

void pnl_rehearse(struct pnl_rehearsal *rehearsal, struct pnl_trial *trial)
{
    struct pnl_rig *rig = rehearsal->rig;
    struct pnl_case test = {rig->session.protocol, "",         "",
                            .section = "",         .says = "", .is_judged = true};
    struct pnl_result result;
    pnl_result_init(&result, &test, 0);
    result.transcript.limit = 0;
    rehearsal->result = &result;
    pnl_begin_case(&rig->session, &result);
    pnl_trial_clear(trial);
    if (pnl_session_serves(&rig->session)) {
        pnl_rehearse_answers(rehearsal, trial);
    } else {
        rehearse_commands(rehearsal, trial);
    }
    rig->session.result = NULL;
    rehearsal->result = NULL;
    pnl_report_add(&rig->scratch, &result);
    pnl_report_free(&rig->scratch);
}
