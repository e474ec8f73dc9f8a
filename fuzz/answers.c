/*
 * This file makes sequences for a panel that sends the requests. Each waits for some requests, and
 * gives right or wrong answers.
 */
#include "fuzz/compose.h"
#include "fuzz/dry_run.h"

#include <string.h>

/* The first bytes identify a request: its slave id, function and address. */
enum { REQUEST_HEAD = 4, MOST_ANSWERS = 12 };

static bool frame_for(const struct pnl_generator *generator, uint8_t slave,
                      const struct pnl_fuzz_step *command, struct pnl_fuzz_step *step)
{
    struct pnl_link_settings link_settings = {.header = (uint16_t)(slave << 8)};
    struct pnl_message message;
    return pnl_fuzz_step_render(command, pnl_generator_codec(generator), &link_settings,
                                &message) &&
           pnl_fuzz_step_of_bytes(step, message.bytes, message.length);
}

/* Chooses the right answer with other data, or any answer at all. Either may then be malformed. */
static bool choose_answer(struct pnl_generator *generator, const struct pnl_message *correct,
                          struct pnl_fuzz_step *step)
{
    const struct pnl_codec *codec = pnl_generator_codec(generator);
    const struct pnl_command *any = &codec->commands[pnl_pick(generator, codec->command_count)];
    struct pnl_fuzz_step command = {PNL_FUZZ_COMMAND, (uint8_t)(correct->command - codec->commands),
                                    .length = (uint8_t)correct->body_length};
    memcpy(command.bytes, pnl_message_body(correct), command.length);
    size_t head = pnl_command_head_length(correct->command, PNL_FUZZ_MODE);
    for (size_t i = head; i < command.length; i++) {
        command.bytes[i] = (uint8_t)(pnl_chance(generator, 3) ? pnl_pick(generator, 2) - 1
                                                              : pnl_pick(generator, 256));
    }
    if (pnl_chance(generator, 4) && pnl_generator_may_use(generator, any)) {
        pnl_compose(generator, &(struct pnl_sequence){0}, any, &command);
    } else if (pnl_chance(generator, 8)) {
        pnl_vary(generator, &(struct pnl_sequence){0}, &command);
    }
    uint8_t slave = (uint8_t)(correct->bytes[0] + pnl_chance(generator, 16));
    return frame_for(generator, slave, &command, step) &&
           (!pnl_chance(generator, 8) || pnl_malform(generator, step));
}

static void dry_run_answer(struct pnl_dry_run *dry_run, const struct pnl_message *request,
                           struct pnl_sequence *sequence)
{
    static const struct pnl_step step = {.kind = PNL_STEP_SEND};
    struct pnl_session *session = dry_run->rig->session;
    struct pnl_generator *generator = &dry_run->generator;
    struct pnl_message correct;
    struct pnl_fuzz_step await = {PNL_FUZZ_AWAIT, pnl_chance(generator, 16),
                                  .length = REQUEST_HEAD};
    struct pnl_fuzz_step answer = {.kind = PNL_FUZZ_CUSTOM};
    memcpy(await.bytes, request->bytes, REQUEST_HEAD);
    if (!pnl_session_protocol(session)->oracle->serving->answer(
            pnl_judge_model(pnl_session_judge(session)), &correct)) {
        return;
    }
    pnl_session_clear_log(session);
    if (!await.detail && !(choose_answer(generator, &correct, &answer) &&
                           pnl_session_send(session, answer.bytes, answer.length, &step))) {
        pnl_session_clear_log(session);
        pnl_session_send(session, correct.bytes, correct.length, NULL);
        return;
    }
    pnl_sequence_add(sequence, &await);
    pnl_sequence_add(sequence, &answer);
    pnl_note_behaviour(dry_run, pnl_mix(pnl_load(request->bytes, REQUEST_HEAD)) +
                                    pnl_bits_hash(pnl_session_log(session).rules_noted));
}

void pnl_dry_run_answers(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence)
{
    struct pnl_session *session = dry_run->rig->session;
    struct pnl_generator *generator = &dry_run->generator;
    struct pnl_message request;
    for (uint32_t left = 1 + pnl_pick(generator, MOST_ANSWERS);
         left > 0 && pnl_serve_next(session, pnl_pick(generator, 3), &request); left--) {
        dry_run_answer(dry_run, &request, sequence);
    }
    /*
     * The effect of the answers shows in later requests, so wait for a display cycle and a round of
     * polling.
     */
    pnl_sequence_add(sequence, &(struct pnl_fuzz_step){PNL_FUZZ_WAIT, .detail = 100});
    pnl_sequence_add(sequence, &(struct pnl_fuzz_step){.kind = PNL_FUZZ_SCREEN});
}
