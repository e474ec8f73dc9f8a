#include "fuzz/dry_run.h"

#include "conformance/runner/precheck.h"
#include "fuzz/screen_sequence.h"
#include "support/memory.h"

#include <stdlib.h>

enum { FAST_BYTE_US = 1, SCREEN_CHECK_ODDS = 4, RGB_BYTES = 3 };

static int64_t screen_check_cost_us(const struct pnl_rig *real, int64_t byte_us)
{
    const uint32_t *values = real->options.settings.values;
    /* Screen sequences do better, since they do not start from what earlier ones left behind. */
    if (real->abilities & PNL_CAN_PIXELS) {
        return PNL_NEVER;
    }
    /* A screen capture is saved to the SD card and then read back. */
    return pnl_session_protocol(real->session)->capture && !real->options.avoids_captures
               ? PNL_SECOND + byte_us * RGB_BYTES * values[PNL_SET_WIDTH] * values[PNL_SET_HEIGHT]
               : PNL_NEVER;
}

struct pnl_dry_run *pnl_dry_run_create(const struct pnl_rig *real, uint64_t seed,
                                       struct pnl_error *error)
{
    const struct pnl_target *target = &real->options.target;
    struct pnl_run_options options = {.settings = real->options.settings,
                                      .target = {PNL_TARGET_SIMULATED, .line = target->line},
                                      .allowed = pnl_run_permits(&real->options)};
    options.settings.time_scale = 1;
    options.settings.fault = NULL;
    options.settings.is_headless = true;
    struct pnl_dry_run *dry_run = pnl_allocate(sizeof *dry_run);
    if (!dry_run || !(dry_run->rig = pnl_rig_create(&options, false)) ||
        !(dry_run->estimator = pnl_rig_create(&options, false))) {
        pnl_dry_run_destroy(dry_run);
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    dry_run->is_time_free = pnl_rig_is_time_free(real);
    dry_run->byte_us = pnl_rig_is_fast(real) ? FAST_BYTE_US : pnl_line_byte_us(&target->line);
    dry_run->gap_us =
        options.settings.protocol->codec->medium == PNL_RTU
            ? 4 * pnl_rtu_gap_us(target->line.baud) + 32 * pnl_line_byte_us(&target->line)
            : 0;
    dry_run->credit_us[PNL_LONG_WAITS] = -PNL_LONG_WAIT_US;
    dry_run->screen_check_us = screen_check_cost_us(real, dry_run->byte_us);
    *error = *dry_run->estimator->stop.text ? dry_run->estimator->stop : dry_run->rig->stop;
    if (*error->text || !pnl_generator_init(&dry_run->generator, &options.settings, seed, error) ||
        !pnl_generator_use_control(&dry_run->generator, real->abilities, error)) {
        pnl_dry_run_destroy(dry_run);
        return NULL;
    }
    return dry_run;
}

void pnl_dry_run_destroy(struct pnl_dry_run *dry_run)
{
    if (dry_run) {
        pnl_generator_free(&dry_run->generator);
        pnl_rig_destroy(dry_run->rig);
        pnl_rig_destroy(dry_run->estimator);
        pnl_sequence_free(&dry_run->proposal);
        free(dry_run);
    }
}

void pnl_note_behaviour(struct pnl_dry_run *dry_run, uint64_t behaviour)
{
    uint64_t index = pnl_mix(behaviour) % PNL_BEHAVIOUR_BITS;
    uint8_t bit = (uint8_t)(1U << index % 8);
    dry_run->behaviours += !(dry_run->reached[index / 8] & bit);
    dry_run->reached[index / 8] |= bit;
}

/* Hashes the command, and its first field if that is a small address such as a register's. */
static uint64_t kind_of(const struct pnl_fuzz_step *step, const struct pnl_codec *codec)
{
    if (step->kind != PNL_FUZZ_COMMAND) {
        return 0;
    }
    const struct pnl_field *first = &codec->commands[step->detail].fields[0];
    bool selects = first->kind == PNL_FIELD_SCALAR && first->flags & PNL_HEX && first->most <= 0xFF;
    return pnl_mix((1U + step->detail) << 8 | (selects ? step->bytes[first->width] : 0U));
}

static uint64_t magnitude(size_t length)
{
    return length == 0 ? 0 : (uint64_t)(64 - __builtin_clzll(length));
}

/* Records the behaviours that the step reached. Returns the length of its reply. */
static size_t note_effects(struct pnl_dry_run *dry_run, const struct pnl_sequence *before,
                           const struct pnl_fuzz_step *step)
{
    const struct pnl_session *session = dry_run->rig->session;
    const struct pnl_codec *codec = pnl_session_protocol(session)->codec;
    const struct pnl_heard *heard = pnl_session_log(session).unread;
    const struct pnl_message *reply = heard && heard->message.command ? &heard->message : NULL;
    uint64_t outcome = pnl_mix(pnl_bits_hash(pnl_session_log(session).rules_noted)) +
                       (reply ? (uint64_t)(reply->command - codec->commands) + 1 : 0);
    size_t count = pnl_sequence_count(before);
    uint64_t previous = count > 0 ? pnl_sequence_step(before, count - 1)->detail : UINT8_MAX;
    bool ends_in_data = reply && reply->bytes[reply->body_offset + reply->body_length - 1] != 0;
    pnl_note_behaviour(dry_run, pnl_mix(kind_of(step, codec) + outcome) + ends_in_data);
    pnl_note_behaviour(dry_run, pnl_mix(outcome + ((uint64_t)step->detail << 8)) + previous);
    pnl_note_behaviour(dry_run, pnl_mix(outcome - step->detail) + (magnitude(step->length) << 8) +
                                    magnitude(reply ? reply->length : 0));
    return reply ? reply->length : 0;
}

static bool dry_run_send(struct pnl_dry_run *dry_run, const struct pnl_sequence *before,
                         struct pnl_fuzz_step *step)
{
    struct pnl_session *session = dry_run->rig->session;
    const struct pnl_codec *codec = pnl_session_protocol(session)->codec;
    struct pnl_link_settings link_settings =
        pnl_judge_host_link_settings(pnl_session_judge(session));
    struct pnl_message message;
    if (!pnl_fuzz_step_render(step, codec, &link_settings, &message) ||
        (dry_run->generator.keeps_to_documented && !pnl_fuzz_step_is_documented(step, codec))) {
        return false;
    }
    if (!pnl_send_if_affordable(dry_run, step, &message)) {
        return false;
    }
    pnl_budget_earn(dry_run, message.length + note_effects(dry_run, before, step));
    return true;
}

static bool dry_run_wait(struct pnl_dry_run *dry_run, const struct pnl_fuzz_step *step)
{
    struct pnl_session *session = dry_run->rig->session;
    int64_t wait_us = step->detail * PNL_WAIT_STEP_US;
    if (!pnl_budget_affords(dry_run, wait_us)) {
        return false;
    }
    pnl_session_settle(session);
    pnl_session_sleep(session, pnl_session_now(session) + wait_us);
    pnl_budget_spend(dry_run, wait_us);
    return true;
}

static void dry_run_commands(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence)
{
    struct pnl_generator *generator = &dry_run->generator;
    size_t behaviours = dry_run->behaviours;
    pnl_budget_start_sequence(dry_run);
    pnl_generate(generator, &dry_run->proposal);
    for (size_t i = 0; i < pnl_sequence_count(&dry_run->proposal); i++) {
        struct pnl_fuzz_step *step = pnl_sequence_step(&dry_run->proposal, i);
        if (step->kind == PNL_FUZZ_WAIT ? dry_run_wait(dry_run, step)
                                        : dry_run_send(dry_run, sequence, step)) {
            pnl_sequence_add(sequence, step);
        }
    }
    if (dry_run->behaviours > behaviours) {
        pnl_generator_keep(generator, sequence);
    }
    if (pnl_one_in(&generator->random, SCREEN_CHECK_ODDS) &&
        pnl_budget_affords(dry_run, dry_run->screen_check_us)) {
        pnl_sequence_add(sequence, &(struct pnl_fuzz_step){.kind = PNL_FUZZ_SCREEN});
        pnl_budget_spend(dry_run, dry_run->screen_check_us);
    }
    struct pnl_session *session = dry_run->rig->session;
    int64_t start_us = pnl_session_now(session);
    if (pnl_sequence_sends(sequence) > 0) {
        pnl_session_close_exchange(session);
    }

    pnl_budget_spend(dry_run, pnl_session_now(session) - start_us);
}

static void begin_on(struct pnl_rig *rig, const struct pnl_case *test, struct pnl_result *result)
{
    pnl_result_init(result, test, 0);
    result->transcript.limit = 0;
    pnl_begin_case(rig->session, result);
}

static void end_on(struct pnl_rig *rig, struct pnl_result *result)
{
    pnl_end_case(rig->session);
    pnl_report_add(&rig->scratch, result);
    pnl_report_free(&rig->scratch);
}

static void dry_run_ordinary(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence)
{
    struct pnl_rig *rig = dry_run->rig;
    struct pnl_case test = {
        pnl_session_protocol(rig->session), "", "", .section = "", .says = "", .is_judged = true};
    struct pnl_result result;
    struct pnl_result estimated;
    begin_on(rig, &test, &result);
    begin_on(dry_run->estimator, &test, &estimated);
    dry_run->result = &result;
    pnl_sequence_clear(sequence);
    if (pnl_session_serves(rig->session)) {
        pnl_dry_run_answers(dry_run, sequence);
    } else {
        dry_run_commands(dry_run, sequence);
    }
    dry_run->result = NULL;
    end_on(rig, &result);
    end_on(dry_run->estimator, &estimated);
}

/* A screen sequence needs no dry run: it has no hazardous commands, and is not kept for variation.
 */
void pnl_dry_run_next(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence)
{
    if (!pnl_budget_wants_screen(dry_run)) {
        dry_run_ordinary(dry_run, sequence);
    } else if (pnl_session_serves(dry_run->rig->session)) {
        dry_run_ordinary(dry_run, &dry_run->proposal);
        pnl_generate_screen_sequence(&dry_run->generator, sequence, &dry_run->proposal);
    } else {
        pnl_generate_screen_sequence(&dry_run->generator, sequence, NULL);
    }
    pnl_budget_share(dry_run, sequence);
}
