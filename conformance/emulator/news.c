#include "conformance/emulator/news.h"

#include "conformance/notation/print.h"
#include "conformance/reports/reports.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* A page that has fallen behind skips to the latest. */
enum { MOST_MESSAGES = 500 };

static json_t *messages_since(const struct pnl_stage *stage, uint64_t number)
{
    json_t *list = json_array();
    struct pnl_buffer line = {0};
    for (number = number + MOST_MESSAGES < stage->logged ? stage->logged - MOST_MESSAGES : number;
         number < stage->logged; number++) {
        const struct pnl_logged *logged = pnl_stage_logged(stage, number);
        pnl_buffer_clear(&line);
        pnl_print_line(&line, stage->traffic.codec, &logged->message);
        json_array_append_new(
            list, json_pack("{s:f,s:s,s:b,s:s}", "time",
                            (double)(logged->time_us - stage->result->start_us) / PNL_SECOND,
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
    for (; index < pnl_remark_count(result); index++) {
        const struct pnl_remark *remark = pnl_remark_at(result, index);
        pnl_buffer_clear(&text);
        pnl_explain_remark(&text, result, remark, "");
        json_array_append_new(list, json_pack("{s:s,s:s}", "evidence",
                                              pnl_evidence_name(remark->rule.evidence), "text",
                                              pnl_buffer_text(&text)));
    }
    pnl_buffer_free(&text);
    return list;
}

void pnl_write_news(struct pnl_buffer *out, const struct pnl_stage *stage,
                    struct pnl_news_mark mark)
{
    const struct pnl_protocol *protocol = stage->settings->protocol;
    json_t *news = json_pack(
        "{s:s,s:I,s:i,s:b,s:I,s:I,s:I,s:o,s:o}", "title", protocol->title, "started",
        (json_int_t)stage->result->start_us, "keyCount", protocol->key_count, "keysAreAscii",
        protocol->keys_are_ascii, "screen", (json_int_t)mark.screen, "messageCount",
        (json_int_t)stage->logged, "findingCount", (json_int_t)pnl_remark_count(stage->result),
        "messages", messages_since(stage, mark.messages), "findings",
        findings_since(stage->result, mark.findings));
    char *text = news ? json_dumps(news, JSON_COMPACT | JSON_REAL_PRECISION(9)) : NULL;
    out->failed |= !text || !pnl_buffer_add(out, text, strlen(text));
    free(text);
    json_decref(news);
}
