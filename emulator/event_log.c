#include "emulator/event_log.h"

#include "conformance/notation/print.h"
#include "reports/reports.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* A page that has fallen behind skips to the latest. */
enum { MOST_MESSAGES = 500 };

static json_t *messages_since(const struct pnl_emulator_state *state, uint64_t number)
{
    json_t *list = json_array();
    struct pnl_buffer line = {0};
    for (number = number + MOST_MESSAGES < state->logged ? state->logged - MOST_MESSAGES : number;
         number < state->logged; number++) {
        const struct pnl_logged *logged = pnl_emulator_state_logged(state, number);
        pnl_buffer_clear(&line);
        pnl_print_line(&line, state->traffic.codec, &logged->message);
        json_array_append_new(
            list, json_pack("{s:f,s:s,s:b,s:s}", "time",
                            (double)(logged->time_us - state->result->start_us) / PNL_SECOND,
                            "from", pnl_side_name(logged->message.sender), "damaged",
                            logged->message.damage != PNL_INTACT, "text", pnl_buffer_text(&line)));
    }
    pnl_buffer_free(&line);
    return list;
}

static json_t *findings_since(const struct pnl_result *result, size_t index)
{
    json_t *list = json_array();
    struct pnl_buffer text = {0};
    for (; index < pnl_finding_count(result); index++) {
        const struct pnl_stored_finding *finding = pnl_finding_at(result, index);
        pnl_buffer_clear(&text);
        pnl_explain_finding(&text, result, finding, "");
        json_array_append_new(list, json_pack("{s:s,s:s}", "evidence",
                                              pnl_evidence_name(finding->rule.evidence), "text",
                                              pnl_buffer_text(&text)));
    }
    pnl_buffer_free(&text);
    return list;
}

void pnl_write_event_log(struct pnl_buffer *out, const struct pnl_emulator_state *state,
                         struct pnl_event_log_position mark)
{
    const struct pnl_protocol *protocol = state->settings->protocol;
    json_t *events = json_pack(
        "{s:s,s:I,s:i,s:b,s:I,s:I,s:I,s:o,s:o}", "title", protocol->title, "started",
        (json_int_t)state->result->start_us, "keyCount", protocol->key_count, "keysAreAscii",
        protocol->keys_are_ascii, "screen", (json_int_t)mark.screen, "messageCount",
        (json_int_t)state->logged, "findingCount", (json_int_t)pnl_finding_count(state->result),
        "messages", messages_since(state, mark.messages), "findings",
        findings_since(state->result, mark.findings));
    char *text = events ? json_dumps(events, JSON_COMPACT | JSON_REAL_PRECISION(9)) : NULL;
    out->failed |= !text || !pnl_buffer_add(out, text, strlen(text));
    free(text);
    json_decref(events);
}
