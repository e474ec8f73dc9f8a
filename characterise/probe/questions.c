#include "characterise/probe/questions.h"

#include "support/embedded.h"
#include "support/text.h"

#include <stdio.h>

struct reader {
    struct pnl_questionnaire *form;
    struct pnl_question question; /* its key is NULL between questions */
    struct pnl_buffer steps;
    struct pnl_error *error;
};

static bool split(struct reader *reader, char *text, struct pnl_words *words)
{
    *words = (struct pnl_words){0};
    for (const char *word = NULL; (word = pnl_next_word(&text));) {
        if (words->count == PNL_MOST_WORDS) {
            return PNL_FAIL(reader->error, "a line can have at most %d words", PNL_MOST_WORDS);
        }
        words->list[words->count++] = word;
    }
    return words->count > 0 || PNL_FAIL(reader->error, "the line is not complete");
}

static void close_question(struct reader *reader)
{
    if (reader->question.key) {
        reader->question.steps =
            pnl_arena_text(&reader->form->arena, pnl_buffer_text(&reader->steps));
        pnl_buffer_add(&reader->form->questions, &reader->question, sizeof reader->question);
    }
    reader->question = (struct pnl_question){.asks = "", .method = {{"reply"}, 1}};
    pnl_buffer_clear(&reader->steps);
}

static bool read_answer(struct reader *reader, char *rest)
{
    struct pnl_question *question = &reader->question;
    const char *value = pnl_next_word(&rest);
    const char *word = pnl_next_word(&rest);
    if (!word || strcmp(word, "if") != 0 || question->answer_count == PNL_MOST_ANSWERS) {
        return PNL_FAIL(reader->error, "write 'is VALUE if CONDITION', up to %d times",
                        PNL_MOST_ANSWERS);
    }
    question->answers[question->answer_count++] =
        (struct pnl_possible_answer){value, pnl_trim(rest)};
    return true;
}

static bool read_in_question(struct reader *reader, const char *keyword, char *rest)
{
    struct pnl_question *question = &reader->question;
    if (!question->key) {
        return PNL_FAIL(reader->error, "'%.40s' belongs in a question", keyword);
    }
    if (strcmp(keyword, "by") == 0) {
        return split(reader, rest, &question->method);
    }
    if (strcmp(keyword, "is") == 0) {
        return read_answer(reader, rest);
    }
    if (strcmp(keyword, "asks") == 0) {
        question->asks = rest;
    } else if (strcmp(keyword, "breaks") == 0) {
        question->breaks = rest;
    } else if (strcmp(keyword, "leaves-traces") == 0) {
        question->leaves_traces = true;
    } else {
        pnl_buffer_printf(&reader->steps, "%s %s\n", keyword, rest);
    }
    return true;
}

static bool read_outside_question(struct reader *reader, const char *keyword, char *rest)
{
    struct pnl_questionnaire *form = reader->form;
    struct pnl_excuse excuse = {0};
    close_question(reader);
    if (!split(reader, strsep(&rest, ":"), &excuse.keys)) {
        return false;
    }
    if (strcmp(keyword, "question") == 0) {
        struct pnl_question *last =
            form->questions.length > 0
                ? (struct pnl_question *)form->questions.data + pnl_question_count(form) - 1
                : NULL;
        reader->question.key = excuse.keys.list[0];
        if (last) {
            last->has_fallback = strcmp(last->key, reader->question.key) == 0;
        }
    } else if (strcmp(keyword, "rates") == 0) {
        form->rates = excuse.keys;
    } else if (strcmp(keyword, "framings") == 0) {
        form->framings = excuse.keys;
    } else if (strcmp(keyword, "sweep") == 0) {
        form->sweep = excuse.keys;
    } else if (strcmp(keyword, "search") == 0) {
        pnl_buffer_add(&form->searches, &excuse.keys, sizeof excuse.keys);
    } else if (strcmp(keyword, "harmless") == 0) {
        pnl_buffer_add(&form->harmless, excuse.keys.list, excuse.keys.count * sizeof(const char *));
    } else if (strcmp(keyword, rest ? "cannot" : "ours") == 0) {
        excuse.reason = rest ? pnl_trim(rest) : NULL;
        pnl_buffer_add(&form->excuses, &excuse, sizeof excuse);
    } else {
        return PNL_FAIL(reader->error, "unknown keyword '%.40s'", keyword);
    }
    return true;
}

bool pnl_questionnaire_read(struct pnl_questionnaire *form, const struct pnl_protocol *protocol,
                            struct pnl_error *error)
{
    char path[96];
    snprintf(path, sizeof path, "corpus/%s/questions.txt", protocol->name);
    const struct pnl_embedded_file *file = pnl_embedded_file(path);
    if (!file) {
        return PNL_FAIL(error, "%s is missing", path);
    }
    struct reader reader = {form, .error = error};
    char *text = pnl_arena_copy(&form->arena, file->bytes, file->length);
    bool ok = true;
    char *line = NULL;
    for (unsigned number = 1; ok && text && (line = pnl_next_line(&text)); number++) {
        bool is_indented = *line == ' ';
        const char *keyword = pnl_next_word(&line);
        ok = !keyword || *keyword == '#' ||
             (is_indented ? read_in_question : read_outside_question)(&reader, keyword,
                                                                      pnl_trim(line));
        if (!ok) {
            pnl_error_prefix(error, "%s:%u: ", path, number);
        }
    }
    close_question(&reader);
    bool had_memory = !form->arena.failed && !reader.steps.failed && !form->questions.failed &&
                      !form->searches.failed && !form->excuses.failed && !form->harmless.failed;
    pnl_buffer_free(&reader.steps);
    return ok && (had_memory || PNL_NO_MEMORY(error));
}

size_t pnl_question_count(const struct pnl_questionnaire *form)
{
    return PNL_BUFFER_COUNT(&form->questions, struct pnl_question);
}

const struct pnl_question *pnl_question_at(const struct pnl_questionnaire *form, size_t index)
{
    return (const struct pnl_question *)form->questions.data + index;
}

void pnl_questionnaire_free(struct pnl_questionnaire *form)
{
    pnl_buffer_free(&form->searches);
    pnl_buffer_free(&form->questions);
    pnl_buffer_free(&form->excuses);
    pnl_buffer_free(&form->harmless);
    pnl_arena_free(&form->arena);
}

static void add_with_number(struct pnl_buffer *out, const char *text, uint32_t n)
{
    for (const char *mark = NULL; (mark = strstr(text, "{n")); text = strchr(mark, '}') + 1) {
        pnl_buffer_printf(out, "%.*s%u", (int)(mark - text), text,
                          strncmp(mark, "{n-1}", 5) == 0 ? n - 1 : n);
    }
    pnl_buffer_add_text(out, text);
}

const struct pnl_case *pnl_question_case(const struct pnl_question *question, uint32_t n,
                                         const struct pnl_protocol *protocol,
                                         struct pnl_suite *suite, struct pnl_error *error)
{
    struct pnl_buffer text = {0};
    size_t conditions = 0;
    pnl_buffer_printf(&text, "case %s\n", question->key);
    add_with_number(&text, question->steps, n);
    /* A case must have a step. */
    pnl_buffer_add_text(
        &text, strchr(question->steps, '>') || strstr(question->steps, "wait") ? "" : "wait 0ms\n");
    bool has_messages = strcmp(question->method.list[0], "recovery") != 0 &&
                        strcmp(question->method.list[0], "cases") != 0;
    for (size_t i = 0; i < question->answer_count && has_messages; i++) {
        if (strcmp(question->answers[i].condition, "nothing") != 0) {
            pnl_buffer_add_text(&text, "\n< ");
            add_with_number(&text, question->answers[i].condition, n);
            conditions++;
        }
    }
    bool ok = (!text.failed || PNL_NO_MEMORY(error)) &&
              pnl_suite_parse(suite, question->key, text.data, text.length, protocol, error);
    pnl_buffer_free(&text);
    if (!ok) {
        return NULL;
    }
    struct pnl_case *test = (struct pnl_case *)suite->cases.data + pnl_suite_count(suite) - 1;
    test->step_count -= conditions;
    return test;
}
