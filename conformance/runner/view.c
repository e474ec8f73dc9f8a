/* This file reads what the panel really shows, through its control or by its own commands. */
#include "conformance/runner/steps.h"

static const struct pnl_command *exchange(void *context, const uint8_t *body, size_t length,
                                          struct pnl_buffer *reply)
{
    struct pnl_session *session = context;
    struct pnl_link_settings link_settings = pnl_judge_host_link_settings(session->judge);
    struct pnl_message request;
    if (!pnl_codec_encode(session->protocol->codec, &link_settings, PNL_HOST, body, length,
                          &request)) {
        return NULL;
    }
    if (!reply) {
        pnl_session_send(session, request.bytes, request.length, NULL);
        return NULL;
    }
    pnl_buffer_clear(reply);
    /* After a reply of the wrong form, the rest of it would be taken for the next answers. */
    if (!pnl_session_query(session, &request)) {
        pnl_session_resync(session);
        return NULL;
    }
    return pnl_buffer_add(reply, session->query_bytes.data, session->query_bytes.length)
               ? session->query_reply.command
               : NULL;
}

static bool is_interrupted(void *context)
{
    const struct pnl_session *session = context;
    return session->options->interrupts && *session->options->interrupts != 0;
}

/* A capture counts as cleaning up, so that the first Ctrl-C lets it remove what it made. */
static enum pnl_capture capture(struct pnl_session *session, struct pnl_image *screen,
                                struct pnl_error *why)
{
    struct pnl_dialogue dialogue = {session, exchange, is_interrupted,
                                    session->options->allowed & PNL_ALLOW_HAZARDOUS};
    session->is_cleaning_up = true;
    session->is_capturing = true;
    enum pnl_capture result = session->protocol->capture(&dialogue, screen, why);
    session->is_capturing = false;
    session->is_cleaning_up = false;
    return result;
}

enum pnl_outcome pnl_session_view(struct pnl_session *session, struct pnl_image *screen,
                                  struct pnl_error *why)
{
    static const struct pnl_rule rule = {"screen/capture", PNL_PANEL, PNL_DOCUMENTED, "",
                                         "A capture that succeeds can be read back as a picture"};
    struct pnl_control *control = session->link->control;
    pnl_error_set(why, "this link cannot see the screen; --operator asks you, and 'pixels' on a "
                       "control channel reads it");
    if (pnl_session_can(session, PNL_CAN_PIXELS)) {
        enum pnl_control_result shown = control->ops->pixels(control, screen);
        *why = shown == PNL_CONTROL_OK ? *why : control->why;
        return shown == PNL_CONTROL_LOST ? pnl_control_outcome(session, shown) : PNL_STEP_DONE;
    }
    if (!session->protocol->capture || session->options->avoids_captures) {
        return PNL_STEP_DONE;
    }
    if (*session->no_captures.text) {
        *why = session->no_captures;
        return PNL_STEP_DONE;
    }
    enum pnl_capture result = capture(session, screen, why);
    if (result == PNL_CAPTURE_LEFT_BEHIND) {
        pnl_note_unrestored(session, why->text);
    }
    if (pnl_session_is_halted(session)) {
        return PNL_STEP_HALTED;
    }
    if (result == PNL_CAPTURED) {
        return PNL_STEP_DONE;
    }
    pnl_error_prefix(why, "the screen cannot be captured: ");
    /* Trying again would fail every drawing case for one fault, and might fill the card. */
    if (result != PNL_CAPTURE_NOT_NOW) {
        session->no_captures = *why;
    }
    if (result < PNL_CAPTURE_BROKEN) {
        return PNL_STEP_DONE;
    }
    pnl_session_add_finding(session, (struct pnl_stored_finding){PNL_WRONG, rule, .text = why->text,
                                                                 .offset = PNL_NO_OFFSET});
    return PNL_STEP_FAILED;
}
