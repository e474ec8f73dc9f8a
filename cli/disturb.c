/* These functions read the --disturb options of `emulate`, and print the disturbances made. */
#include "cli/cli.h"

#include "emulator/disturber.h"
#include "support/text.h"

#include <strings.h>

static void print_disturbance(int64_t elapsed_us, enum pnl_disturbance kind, const char *text)
{
    print_to(stderr, "%.3f s: disturbance: %s: %s", (double)elapsed_us / PNL_SECOND,
             pnl_disturbance_names[kind], text);
}

static bool read_kind(const char *name, const struct pnl_protocol *protocol, bool is_scripted,
                      unsigned *kinds, struct pnl_error *error)
{
    struct pnl_suggestion suggestion = {.typed = name};
    for (unsigned kind = 0; kind < PNL_DISTURBANCE_KINDS; kind++) {
        if (strcasecmp(name, pnl_disturbance_names[kind]) != 0) {
            pnl_suggestion_offer(&suggestion, pnl_disturbance_names[kind]);
            continue;
        }
        *kinds |= 1U << kind;
        if (!(pnl_possible_disturbances(protocol, false) >> kind & 1)) {
            return PNL_FAIL(error, "a sound %s panel never disturbs with %s", protocol->name, name);
        }
        return pnl_possible_disturbances(protocol, is_scripted) >> kind & 1 ||
               PNL_FAIL(error,
                        "on %s, the host may act on %s, so it does not go with "
                        "--scenario or --control",
                        protocol->name, name);
    }
    pnl_suggestion_error(&suggestion, "disturbance", "--help has them", error);
    return false;
}

bool read_disturbances(const struct arguments *arguments, const struct pnl_protocol *protocol,
                       struct pnl_disturbances *disturbances, struct pnl_error *error)
{
    bool is_scripted = arguments->values[OPTION_SCENARIO] || arguments->values[OPTION_CONTROL];
    *disturbances =
        (struct pnl_disturbances){.is_scripted = is_scripted, .tell = print_disturbance};
    for (size_t i = 0; i < given_count(arguments); i++) {
        const struct given_option *given = given_at(arguments, i);
        if (given->id == OPTION_DISTURB_WITH &&
            !read_kind(given->value, protocol, is_scripted, &disturbances->kinds, error)) {
            return false;
        }
    }
    if (disturbances->kinds == 0 && arguments->values[OPTION_DISTURB]) {
        disturbances->kinds = pnl_possible_disturbances(protocol, is_scripted);
    }
    if (disturbances->kinds == 0 && arguments->values[OPTION_SEED]) {
        return PNL_FAIL(error, "--seed needs --disturb or --disturb-with");
    }
    if (disturbances->kinds != 0 && arguments->values[OPTION_FAULT]) {
        return PNL_FAIL(error, "only a sound panel can be disturbed; leave out --fault");
    }
    return read_seed(arguments, &disturbances->seed, error);
}

static void list_kinds(const struct pnl_disturbances *disturbances, const char *lead,
                       bool has_counts)
{
    struct pnl_buffer list = {0};
    for (unsigned kind = 0; kind < PNL_DISTURBANCE_KINDS; kind++) {
        if (!(disturbances->kinds >> kind & 1)) {
            continue;
        }
        pnl_buffer_printf(&list, "%s", list.length > 0 ? ", " : "");
        if (has_counts) {
            pnl_buffer_printf(&list, "%zu ", disturbances->counts[kind]);
        }
        pnl_buffer_printf(&list, "%s", pnl_disturbance_names[kind]);
    }
    say("%s with %s; --seed %u repeats it", lead, pnl_buffer_text(&list), disturbances->seed);
    pnl_buffer_free(&list);
}

void announce_disturbances(const struct pnl_disturbances *disturbances)
{
    list_kinds(disturbances, "disturbing", false);
}

void sum_up_disturbances(const struct pnl_disturbances *disturbances)
{
    list_kinds(disturbances, "disturbed", true);
}
