/* This file parses the lines that only a scenario has: >, within, screenshot, show and quit. */
#include "conformance/vectors/reader.h"

#include "conformance/notation/query.h"
#include "support/text.h"

#include <string.h>
#include <strings.h>

static bool parse_await(struct pnl_reader *reader, char *rest)
{
    struct pnl_notation notation = {reader->current.protocol->codec, &reader->suite->arena,
                                    &reader->variables, true};
    struct pnl_step step = {.kind = PNL_STEP_AWAIT,
                            .message = pnl_parse_message(&notation, PNL_HOST, rest, reader->error)};
    return step.message && pnl_reader_add_step(reader, step);
}

static bool parse_within(struct pnl_reader *reader, char *rest)
{
    struct pnl_step step = {.kind = PNL_STEP_WITHIN};
    return pnl_reader_time(reader, rest, &step.time_us) && pnl_reader_add_step(reader, step);
}

/*
 * The name must end in .png, so that neither a typing mistake nor a stranger on the control channel
 * can overwrite another kind of file.
 */
static bool parse_screenshot(struct pnl_reader *reader, char *rest)
{
    const char *name = pnl_reader_file_name(&rest);
    const char *suffix = name ? strrchr(name, '.') : NULL;
    if (!suffix || strcasecmp(suffix, ".png") != 0) {
        return PNL_FAIL(reader->error, "write 'screenshot FILE.png'");
    }
    return pnl_reader_expect_end(reader, rest) &&
           pnl_reader_add_step(
               reader, (struct pnl_step){.kind = PNL_STEP_SCREENSHOT,
                                         .text = pnl_arena_text(&reader->suite->arena, name)});
}

static bool parse_show(struct pnl_reader *reader, char *rest)
{
    struct pnl_step step = {.kind = PNL_STEP_SHOW};
    char *key = strsep(&rest, "*");
    uint32_t count = 1;
    if (!pnl_parse_query(reader->current.protocol, key, &step.query, reader->error)) {
        return false;
    }
    size_t room =
        reader->current.protocol->state_keys[step.query.key].last_index - step.query.index + 1;
    if (rest && (!pnl_parse_number(pnl_trim(rest), &count) || count == 0 || count > room)) {
        return PNL_FAIL(reader->error, "after * comes a number of values, from 1 to %zu", room);
    }
    step.query.count = count;
    return pnl_reader_add_step(reader, step);
}

static bool parse_quit(struct pnl_reader *reader, char *rest)
{
    return pnl_reader_expect_end(reader, rest) &&
           pnl_reader_add_step(reader, (struct pnl_step){.kind = PNL_STEP_QUIT});
}

const struct pnl_line_kind pnl_scenario_lines[] = {
    {">", PNL_IN_CASE, PNL_MESSAGE, parse_await},
    {"within", PNL_IN_CASE, PNL_WORDS, parse_within},
    {"screenshot", PNL_IN_CASE, PNL_PROSE, parse_screenshot},
    {"show", PNL_IN_CASE, PNL_WORDS, parse_show},
    {"quit", PNL_IN_CASE, PNL_WORDS, parse_quit},
    {0},
};
