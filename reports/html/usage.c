/* This counts which commands a run sent, and collects how long their replies took. */
#include "reports/html/page.h"

#include "characterise/diff/case_index.h"

#include <stdlib.h>

static size_t use_count(const struct pnl_column *column)
{
    return PNL_BUFFER_COUNT(&column->uses, struct pnl_command_use);
}

static struct pnl_command_use *find_use(const struct pnl_column *column,
                                        const struct pnl_command *command)
{
    struct pnl_command_use *uses = column->uses.data;
    for (size_t i = 0; i < use_count(column); i++) {
        if (uses[i].command == command) {
            return &uses[i];
        }
    }
    return NULL;
}

const struct pnl_command_use *pnl_column_use(const struct pnl_column *column,
                                             const struct pnl_command *command)
{
    return find_use(column, command);
}

static void count_request(struct pnl_column *column, const struct pnl_result *result,
                          const struct pnl_turn *turn)
{
    struct pnl_command_use fresh = {.command = turn->message.command};
    if (!find_use(column, fresh.command)) {
        pnl_buffer_add(&column->uses, &fresh, sizeof fresh);
    }
    struct pnl_command_use *use = find_use(column, fresh.command);
    if (use && use->last != result && !turn->is_runners) {
        use->cases.counts[pnl_grade_of(result)]++;
        use->last = result;
    }
}

static void survey_case(struct pnl_column *column, const struct pnl_result *result)
{
    struct pnl_conversation conversation;
    pnl_conversation_decode(&conversation,
                            pnl_report_settings(column->report, result->test->protocol), result);
    for (size_t i = 0; i < pnl_turn_count(&conversation); i++) {
        const struct pnl_turn *turn = pnl_turn_at(&conversation, i);
        if (turn->message.damage != PNL_INTACT || turn->message.is_continuation) {
            continue;
        }
        if (turn->message.sender == conversation.codec->asker) {
            count_request(column, result, turn);
        } else if (turn->request != PNL_NO_TURN) {
            const struct pnl_turn *request = pnl_turn_at(&conversation, turn->request);
            struct pnl_command_use *use = find_use(column, request->message.command);
            int64_t latency_us = turn->time_us - request->time_us;
            if (use) {
                column->uses.failed |=
                    !pnl_buffer_add(&use->latencies_us, &latency_us, sizeof latency_us);
            }
        }
    }
    column->uses.failed |= conversation.turns.failed;
    pnl_conversation_free(&conversation);
}

static int by_size(const void *left, const void *right)
{
    int64_t one = *(const int64_t *)left;
    int64_t other = *(const int64_t *)right;
    return (one > other) - (one < other);
}

bool pnl_column_survey(struct pnl_column *column)
{
    column->index = pnl_index_cases(column->report);
    for (size_t i = 0; i < pnl_report_count(column->report); i++) {
        survey_case(column, pnl_report_result(column->report, i));
    }
    struct pnl_command_use *uses = column->uses.data;
    for (size_t i = 0; i < use_count(column); i++) {
        struct pnl_buffer *times = &uses[i].latencies_us;
        if (times->data) {
            qsort(times->data, PNL_BUFFER_COUNT(times, int64_t), sizeof(int64_t), by_size);
        }
    }
    return !column->index.failed && !column->uses.failed;
}

void pnl_column_free(struct pnl_column *column)
{
    struct pnl_command_use *uses = column->uses.data;
    for (size_t i = 0; i < use_count(column); i++) {
        pnl_buffer_free(&uses[i].latencies_us);
    }
    pnl_buffer_free(&column->uses);
    pnl_buffer_free(&column->index);
}
