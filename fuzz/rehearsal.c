#include "fuzz/rehearsal.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* Each kind of wait gets a twelfth of the time that the bytes are reckoned to take. */
enum { WAIT_SHARE = 12, FAST_BYTE_US = 1, LOOK_ODDS = 4, RGB_BYTES = 3, BULK_BYTES = 1024 };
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
    rehearsal->credit_us[PNL_LONG_WAITS] = -LONG_WAIT_US;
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

static bool affords(const struct pnl_rehearsal *rehearsal, int64_t wait_us)
{
    int64_t funds_us =
        wait_us >= LONG_WAIT_US ? rehearsal->allowance_us : rehearsal->credit_us[PNL_SHORT_WAITS];
    return wait_us != PNL_NEVER &&
           (rehearsal->is_time_free || wait_us <= rehearsal->gap_us || funds_us > 0);
}

static void spend(struct pnl_rehearsal *rehearsal, int64_t wait_us)
{
    bool is_long = wait_us >= LONG_WAIT_US;
    rehearsal->allowance_us -= is_long ? wait_us : 0;
    rehearsal->credit_us[is_long ? PNL_LONG_WAITS : PNL_SHORT_WAITS] -=
        wait_us > rehearsal->gap_us ? wait_us : 0;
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

/* The length of the replies to these bytes, if it is far more than a message's. */
static int64_t bulk_bytes(const struct pnl_session *session, const struct pnl_message *sent)
{
    const struct pnl_codec *codec = session->protocol->codec;
    if (!pnl_codec_is_unframed(codec)) {
        return 0;
    }
    struct pnl_wire wire = pnl_judge_host_wire(session->judge);
    struct pnl_message request;
    int64_t bytes = 0;
    /* Padding completes one that is cut short. */
    uint8_t padded[2 * PNL_MAX_MESSAGE] = {0};
    memcpy(padded, sent->bytes, sent->length);
    for (size_t at = 0; at < sent->length && pnl_codec_decode(codec, &wire, PNL_HOST, padded + at,
                                                              PNL_MAX_MESSAGE, &request);
         at += request.length) {
        const struct pnl_field *count = pnl_bulk_count(&request);
        bytes +=
            count ? pnl_message_value(&request, (size_t)(count - request.command->fields), 0) : 0;
    }
    return bytes > BULK_BYTES ? bytes : 0;
}

/* False if the guard has stopped it. */
static bool send_judged(struct pnl_session *session, const struct pnl_message *message)
{
    static const struct pnl_step step = {.kind = PNL_STEP_SEND};
    session->rules_noted = 0;
    session->unmet.text[0] = '\0';
    if (pnl_session_await_return(session)) {
        pnl_send_judged(session, message->bytes, message->length, &step);
    }
    return *session->unmet.text == '\0';
}

/* How long the move holds up whatever follows it. Only sending it can tell. */
static int64_t aftermath_us(struct pnl_rehearsal *rehearsal, const struct pnl_move *move)
{
    struct pnl_session *session = &rehearsal->scout->session;
    struct pnl_wire wire = pnl_judge_host_wire(session->judge);
    struct pnl_message message;
    if (!pnl_move_render(move, session->protocol->codec, &wire, &message) ||
        bulk_bytes(session, &message) > 0) {
        return 0;
    }
    int64_t start_us =
        pnl_later(pnl_session_now(session),
                  pnl_judge_ready_us(session->judge, message.bytes, message.length, 0));
    send_judged(session, &message);
    /* Some waits hold up only the next trial, which starts by forgetting. */
    pnl_judge_forget(session->judge);
    int64_t end_us = fences_ready_us(session);
    if (end_us > pnl_session_now(session) || pnl_judge_panel_is_away(session->judge)) {
        pnl_session_close_exchange(session);
    }
    return pnl_later(end_us, pnl_session_now(session)) - start_us;
}

/* How long the move will hold up the trial, or PNL_NEVER if that is sure to be too long. */
static int64_t foresee_cost(struct pnl_rehearsal *rehearsal, const struct pnl_move *move,
                            const struct pnl_message *message, int64_t bulk_us)
{
    const struct pnl_session *session = &rehearsal->rig->session;
    int64_t ready_us = pnl_judge_ready_us(session->judge, message->bytes, message->length, 0);
    int64_t wait_us = pnl_later(0, ready_us - pnl_session_now(session)) + bulk_us;
    /* What raw bytes do depends most on state that the scout may not share. */
    bool is_unforeseeable = move->kind == PNL_MOVE_BYTES && rehearsal->credit_us[PNL_SURPRISES] < 0;
    return is_unforeseeable || bulk_us > TRIAL_ALLOWANCE_US || !affords(rehearsal, wait_us)
               ? PNL_NEVER
               : wait_us + aftermath_us(rehearsal, move);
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
    int64_t start_us = pnl_session_now(session);
    int64_t bulk_us = bulk_bytes(session, &message) * rehearsal->byte_us;
    int64_t cost_us =
        rehearsal->is_time_free ? 0 : foresee_cost(rehearsal, move, &message, bulk_us);
    if (!affords(rehearsal, cost_us)) {
        return false;
    }
    /* Each piece waits until the one before would have left a real line. */
    move->piece_length = affords(rehearsal, session->byte_us) ? move->piece_length : 0;
    spend(rehearsal, bulk_us + (move->piece_length > 0 ? move->length * session->byte_us : 0));
    bool is_sent = send_judged(session, &message);
    int64_t took_us = pnl_session_now(session) - start_us;
    if (took_us > cost_us + rehearsal->gap_us) {
        rehearsal->credit_us[PNL_SURPRISES] -= took_us;
    } else {
        spend(rehearsal, took_us);
    }
    if (!is_sent) {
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
    rehearsal->allowance_us = rehearsal->credit_us[PNL_LONG_WAITS] > 0 ? TRIAL_ALLOWANCE_US : 0;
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
