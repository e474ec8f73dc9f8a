/*
 * The time budget limits waits to a share of the time that the bytes take on the wire, so that most
 * of a run is spent on sending commands.
 */
#include "fuzz/dry_run.h"

#include <string.h>

/* Each of the three kinds of wait gets a twelfth of the wire time. */
enum { WAIT_SHARE = 12, BULK_BYTES = 1024 };
#define SEQUENCE_ALLOWANCE_US (1500 * PNL_MS)

void pnl_budget_start_sequence(struct pnl_dry_run *dry_run)
{
    dry_run->allowance_us = dry_run->credit_us[PNL_LONG_WAITS] > 0 ? SEQUENCE_ALLOWANCE_US : 0;
}

bool pnl_budget_wants_screen(struct pnl_dry_run *dry_run)
{
    enum { SCREEN_SEQUENCE_ODDS = 4 };
    return dry_run->generator.abilities != 0 &&
           (dry_run->is_time_free ? pnl_one_in(&dry_run->generator.random, SCREEN_SEQUENCE_ODDS)
                                  : dry_run->screen_credit_us >= 0);
}

/* The times are rough guesses and not measurements, so that a seed repeats its sequences. */
void pnl_budget_share(struct pnl_dry_run *dry_run, const struct pnl_sequence *sequence)
{
    int64_t control_step_us =
        100 * PNL_MS + dry_run->generator.settings.protocol->refresh_ms * (2 * PNL_MS);
    int64_t time_us = 0;
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(sequence, i);
        time_us += step->kind == PNL_FUZZ_WAIT ? step->detail * PNL_WAIT_STEP_US
                   : step->kind > PNL_FUZZ_CUSTOM
                       ? control_step_us
                       : PNL_MS / 4 + dry_run->byte_us * 2 * step->length;
    }
    dry_run->screen_credit_us += pnl_sequence_uses_control(sequence) ? -time_us : time_us;
}

void pnl_budget_earn(struct pnl_dry_run *dry_run, size_t bytes)
{
    for (size_t i = 0; i < PNL_COUNT(dry_run->credit_us); i++) {
        dry_run->credit_us[i] += (int64_t)bytes * dry_run->byte_us / WAIT_SHARE;
    }
}

bool pnl_budget_affords(const struct pnl_dry_run *dry_run, int64_t wait_us)
{
    int64_t funds_us =
        wait_us >= PNL_LONG_WAIT_US ? dry_run->allowance_us : dry_run->credit_us[PNL_SHORT_WAITS];
    return wait_us != PNL_NEVER &&
           (dry_run->is_time_free || wait_us <= dry_run->gap_us || funds_us > 0);
}

void pnl_budget_spend(struct pnl_dry_run *dry_run, int64_t wait_us)
{
    bool is_long = wait_us >= PNL_LONG_WAIT_US;
    dry_run->allowance_us -= is_long ? wait_us : 0;
    dry_run->credit_us[is_long ? PNL_LONG_WAITS : PNL_SHORT_WAITS] -=
        wait_us > dry_run->gap_us ? wait_us : 0;
}

/* Returns when a fence may next be sent. Until then no other command can be sent either. */
static int64_t fences_ready_us(const struct pnl_session *session)
{
    int64_t ready_us = pnl_session_now(session);
    for (size_t i = 0; i < PNL_COUNT(pnl_session_protocol(session)->fences); i++) {
        struct pnl_message fence;
        pnl_session_frame(session, pnl_judge_link_settings(pnl_session_judge(session)),
                          &pnl_session_protocol(session)->fences[i], &fence);
        ready_us = pnl_later(ready_us, pnl_judge_ready_us(pnl_session_judge(session), fence.bytes,
                                                          fence.length, (pnl_rule_set){0}));
    }
    return ready_us;
}

/* Returns the length of the replies to these bytes if it is over BULK_BYTES, and else 0. */
static int64_t bulk_bytes(const struct pnl_session *session, const struct pnl_message *sent)
{
    const struct pnl_codec *codec = pnl_session_protocol(session)->codec;
    if (!pnl_codec_is_unframed(codec)) {
        return 0;
    }
    struct pnl_link_settings link_settings =
        pnl_judge_host_link_settings(pnl_session_judge(session));
    struct pnl_message request;
    int64_t bytes = 0;
    /* The runner completes a truncated request with padding, so do the same here. */
    uint8_t padded[2 * PNL_MAX_MESSAGE] = {0};
    memcpy(padded, sent->bytes, sent->length);
    for (size_t at = 0;
         at < sent->length &&
         pnl_codec_decode(codec, &link_settings, PNL_HOST, padded + at, PNL_MAX_MESSAGE, &request);
         at += request.length) {
        const struct pnl_field *count = pnl_bulk_count(&request);
        bytes +=
            count ? pnl_message_value(&request, (size_t)(count - request.command->fields), 0) : 0;
    }
    return bytes > BULK_BYTES ? bytes : 0;
}

/* Returns false if the hazard guard stopped the message. */
static bool send_judged(struct pnl_session *session, const struct pnl_message *message)
{
    static const struct pnl_step step = {.kind = PNL_STEP_SEND};
    pnl_session_clear_log(session);
    if (pnl_session_await_return(session)) {
        pnl_send_judged(session, message->bytes, message->length, &step);
    }
    return *pnl_session_log(session).unmet == '\0';
}

/* Returns how long the step delays whatever follows it, by sending it to the estimator. */
static int64_t delay_after_us(struct pnl_dry_run *dry_run, const struct pnl_fuzz_step *step)
{
    struct pnl_session *session = dry_run->estimator->session;
    struct pnl_link_settings link_settings =
        pnl_judge_host_link_settings(pnl_session_judge(session));
    struct pnl_message message;
    if (!pnl_fuzz_step_render(step, pnl_session_protocol(session)->codec, &link_settings,
                              &message) ||
        bulk_bytes(session, &message) > 0) {
        return 0;
    }
    int64_t start_us = pnl_later(pnl_session_now(session),
                                 pnl_judge_ready_us(pnl_session_judge(session), message.bytes,
                                                    message.length, (pnl_rule_set){0}));
    send_judged(session, &message);
    /* Some waits delay only the next sequence, at whose start the judge forgets the state. */
    pnl_judge_forget(pnl_session_judge(session));
    int64_t end_us = fences_ready_us(session);
    if (end_us > pnl_session_now(session) ||
        pnl_judge_panel_is_rebooting(pnl_session_judge(session))) {
        pnl_session_close_exchange(session);
    }
    return pnl_later(end_us, pnl_session_now(session)) - start_us;
}

/*
 * Returns how long the step will delay the sequence, or PNL_NEVER if that is sure to be too long.
 */
static int64_t estimate_cost(struct pnl_dry_run *dry_run, const struct pnl_fuzz_step *step,
                             const struct pnl_message *message, int64_t bulk_us)
{
    const struct pnl_session *session = dry_run->rig->session;
    int64_t ready_us = pnl_judge_ready_us(pnl_session_judge(session), message->bytes,
                                          message->length, (pnl_rule_set){0});
    int64_t wait_us = pnl_later(0, ready_us - pnl_session_now(session)) + bulk_us;
    /*
     * The cost of raw bytes is hard to estimate, as it depends on state that the estimator may not
     * share.
     */
    bool is_unpredictable =
        step->kind == PNL_FUZZ_BYTES && dry_run->credit_us[PNL_UNEXPECTED_WAITS] < 0;
    return is_unpredictable || bulk_us > SEQUENCE_ALLOWANCE_US ||
                   !pnl_budget_affords(dry_run, wait_us)
               ? PNL_NEVER
               : wait_us + delay_after_us(dry_run, step);
}

bool pnl_send_if_affordable(struct pnl_dry_run *dry_run, struct pnl_fuzz_step *step,
                            const struct pnl_message *message)
{
    struct pnl_session *session = dry_run->rig->session;
    int64_t start_us = pnl_session_now(session);
    int64_t bulk_us = bulk_bytes(session, message) * dry_run->byte_us;
    int64_t cost_us = dry_run->is_time_free ? 0 : estimate_cost(dry_run, step, message, bulk_us);
    if (!pnl_budget_affords(dry_run, cost_us)) {
        return false;
    }
    /* Each piece waits until the one before would have left a real line. */
    step->piece_length =
        pnl_budget_affords(dry_run, pnl_session_times(session).byte_us) ? step->piece_length : 0;
    pnl_budget_spend(
        dry_run,
        bulk_us + (step->piece_length > 0 ? step->length * pnl_session_times(session).byte_us : 0));
    bool is_sent = send_judged(session, message);
    int64_t took_us = pnl_session_now(session) - start_us;
    if (took_us > cost_us + dry_run->gap_us) {
        dry_run->credit_us[PNL_UNEXPECTED_WAITS] -= took_us;
    } else {
        pnl_budget_spend(dry_run, took_us);
    }
    return is_sent;
}
