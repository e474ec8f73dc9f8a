/* When no panel answers, this file works out the likely cause from what came instead. */
#include "conformance/runner/session_state.h"

#include "conformance/links/diagnosis.h"

#include <string.h>

enum { BYTES_SHOWN = 16 };

static struct pnl_link_settings fence_at(const struct pnl_session *session, size_t index,
                                         struct pnl_message *fence)
{
    struct pnl_link_settings link_settings =
        session->protocol->link_settings(&session->options->settings);
    pnl_session_frame(session, &link_settings, &session->protocol->fences[index], fence);
    return link_settings;
}

static bool is_on_i2c(const struct pnl_session *session)
{
    return session->protocol->codec->medium == PNL_I2C;
}

/* Nothing echoes on I2C, and a panel that asks is sent no fence. */
static bool holds_fence(const struct pnl_session *session, const struct pnl_buffer *heard,
                        size_t index)
{
    struct pnl_message fence;
    fence_at(session, index, &fence);
    return !is_on_i2c(session) && !pnl_session_serves(session) && heard->length >= fence.length &&
           memmem(heard->data, heard->length, fence.bytes, fence.length);
}

bool pnl_session_hears_itself(const struct pnl_session *session, const struct pnl_buffer *heard)
{
    struct pnl_message fence;
    struct pnl_message event;
    struct pnl_link_settings link_settings = fence_at(session, 0, &fence);

    /* If a panel can send the first fence's very bytes, it takes both fences to show an echo. */
    bool is_ambiguous = pnl_codec_decode(session->protocol->codec, &link_settings, PNL_PANEL,
                                         fence.bytes, fence.length, &event) &&
                        event.damage == PNL_INTACT && event.length == fence.length;
    return holds_fence(session, heard, 0) && (!is_ambiguous || holds_fence(session, heard, 1));
}

static void keep_first_complaint(void *context, const struct pnl_finding *finding)
{
    struct pnl_error *complaint = context;
    if (complaint->text[0] == '\0') {
        pnl_error_set(complaint, "%s", finding->text);
    }
}

static void judge_first_words(const struct pnl_session *session, const struct pnl_buffer *heard,
                              struct pnl_error *complaint)
{
    struct pnl_judge_setup setup = {.settings = session->options->settings,
                                    .findings = {keep_first_complaint, complaint}};
    struct pnl_judge *judge = pnl_judge_create(&setup);
    struct pnl_message fence;
    if (!judge) {
        return;
    }
    if (!pnl_session_serves(session)) {
        fence_at(session, 0, &fence);
        pnl_judge_host(judge, fence.bytes, fence.length, pnl_instant(0), 0);
    }
    pnl_judge_panel(judge, heard->data, heard->length, 0);
    pnl_judge_give_up(judge, 0);
    pnl_judge_destroy(judge);
}

static void describe_garble(const struct pnl_session *session, const struct pnl_buffer *heard,
                            struct pnl_buffer *text)
{
    const struct pnl_line *line = &session->serial_line;
    struct pnl_error complaint = {""};
    judge_first_words(session, heard, &complaint);
    pnl_buffer_printf(text, "what came %s (%s): ",
                      pnl_session_serves(session) ? "is no request" : "back is no answer",
                      complaint.text);
    pnl_buffer_hex(text, heard->data, heard->length < BYTES_SHOWN ? heard->length : BYTES_SHOWN);
    pnl_buffer_printf(text, "%s. Check ", heard->length > BYTES_SHOWN ? " ..." : "");
    if (is_on_i2c(session)) {
        pnl_buffer_printf(text, "that no other device has this address");
    } else {
        pnl_buffer_printf(
            text, "the baud rate (%u), the framing (8%c%d), and that RS-232 is not wired to TTL",
            line->baud, line->parity, line->stop_bits);
    }
}

static void describe_silence(const struct pnl_session *session, struct pnl_buffer *text)
{
    struct pnl_message fence;
    if (pnl_session_serves(session)) {
        pnl_buffer_printf(text, "no request came");
    } else {
        fence_at(session, 0, &fence);
        pnl_buffer_printf(text, "nothing came back to ");
        pnl_buffer_hex(text, fence.bytes, fence.length);
    }
    pnl_add_silence_advice(text, session->protocol, &session->serial_line);
}

static bool is_inverted(const struct pnl_session *session, const struct pnl_buffer *heard,
                        struct pnl_diagnosis *diagnosis)
{
    struct pnl_transcript transcript = {0};
    pnl_transcript_add(&transcript, PNL_PANEL, 0, heard->data, heard->length);
    bool is_found =
        pnl_diagnose_line(&session->options->settings, &transcript, PNL_PANEL, diagnosis) &&
        diagnosis->rule.evidence == PNL_DOCUMENTED;
    pnl_transcript_free(&transcript);
    return is_found;
}

void pnl_session_diagnose(const struct pnl_session *session, const struct pnl_buffer *heard,
                          struct pnl_error *error)
{
    struct pnl_buffer text = {0};
    struct pnl_diagnosis diagnosis;
    pnl_describe_echo(PNL_PANEL, &diagnosis);
    if (holds_fence(session, heard, 0) || is_inverted(session, heard, &diagnosis)) {
        pnl_buffer_printf(&text, "%s", diagnosis.text.text);
    } else if (heard->length > 0) {
        describe_garble(session, heard, &text);
    } else if (session->link->is_lost) {
        pnl_buffer_printf(&text, "%s", session->link->loss.text);
    } else if (session->fault.rule) {
        pnl_buffer_printf(&text, "%s", session->fault.text.text);
    } else {
        describe_silence(session, &text);
    }
    pnl_error_set(error, "%s", pnl_buffer_text(&text));
    pnl_buffer_free(&text);
}
