/* This file puts back what a case changed, by its keep and undo lines, the last one first. */
#include "conformance/runner/steps.h"

#include "conformance/notation/write_back.h"

#include <string.h>

struct undo {
    const struct pnl_step *step;
    size_t length; /* The body writes back what `keep` read. */
    uint8_t body[PNL_MAX_MESSAGE];
};

bool pnl_keep(struct pnl_session *session, struct pnl_buffer *undos, const struct pnl_step *step)
{
    struct pnl_buffer bytes = {0};
    struct pnl_message request;
    struct undo undo = {.step = step};
    bool ok = pnl_session_await_return(session) && pnl_session_render(session, step, &bytes) &&
              pnl_codec_decode(session->protocol->codec, pnl_judge_link_settings(session->judge),
                               PNL_HOST, bytes.data, bytes.length, &request) &&
              pnl_session_query(session, &request);
    pnl_buffer_free(&bytes);
    if (!ok || session->query_reply.command != request.command->reply) {
        return false;
    }
    struct pnl_message write;
    if (!pnl_write_back(session->protocol->codec, pnl_judge_link_settings(session->judge),
                        request.command, &request, &session->query_reply, &write)) {
        return PNL_FAIL(&session->unmet, "line %u keeps more than one write can put back",
                        step->line);
    }
    undo.length = write.body_length;
    memcpy(undo.body, pnl_message_body(&write), undo.length);
    return pnl_buffer_add(undos, &undo, sizeof undo);
}

bool pnl_defer(struct pnl_buffer *undos, const struct pnl_step *step)
{
    struct undo undo = {.step = step};
    return pnl_buffer_add(undos, &undo, sizeof undo);
}

static bool render_undo(struct pnl_session *session, const struct undo *undo,
                        struct pnl_buffer *bytes)
{
    struct pnl_message write;
    if (undo->step->kind == PNL_STEP_UNDO) {
        return pnl_session_render(session, undo->step, bytes);
    }
    return pnl_codec_encode(session->protocol->codec, pnl_judge_link_settings(session->judge),
                            PNL_HOST, undo->body, undo->length, &write) &&
           pnl_buffer_add(bytes, write.bytes, write.length);
}

static bool send_undo(struct pnl_session *session, const struct undo *undo)
{
    struct pnl_buffer bytes = {0};
    session->line = undo->step->line;
    bool ok = pnl_session_await_return(session) && render_undo(session, undo, &bytes) &&
              pnl_session_send(session, bytes.data, bytes.length, undo->step);
    pnl_buffer_free(&bytes);
    return ok;
}

void pnl_note_unrestored(struct pnl_session *session, const char *text)
{
    static const struct pnl_rule rule = {"case/put-back", PNL_HOST, PNL_ASSUMED, "",
                                         "A case puts back what it changed"};
    pnl_session_add_finding(session, (struct pnl_stored_finding){PNL_UNRESTORED, rule, .text = text,
                                                                 .offset = PNL_NO_OFFSET});
}

/* The bytes may be the only copy of what the panel held. */
static void report_undone(struct pnl_session *session, const struct undo *undo)
{
    struct pnl_buffer bytes = {0};
    struct pnl_buffer text = {0};
    session->line = undo->step->line;
    render_undo(session, undo, &bytes);
    pnl_buffer_printf(&text, "this may not have been put back; to do that, send ");
    pnl_buffer_hex(&text, bytes.data, bytes.length);
    pnl_note_unrestored(session, text.data);
    pnl_buffer_free(&bytes);
    pnl_buffer_free(&text);
}

void pnl_put_back(struct pnl_session *session, const struct pnl_buffer *pending, bool is_in_step)
{
    const struct undo *undos = pending->data;
    size_t count = PNL_BUFFER_COUNT(pending, struct undo);
    bool is_done = is_in_step;
    for (size_t i = count; is_in_step && i-- > 0;) {
        is_done &= send_undo(session, &undos[i]);
    }
    if (is_in_step && count > 0 && !pnl_session_close_exchange(session)) {
        is_done &= pnl_session_recover(session) && !pnl_result_is_lost(session->result);
    }
    for (size_t i = count; !is_done && i-- > 0;) {
        report_undone(session, &undos[i]);
    }
}
