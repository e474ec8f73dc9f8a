/* The program starts here: it finds the subcommand, parses its options and runs it. */
#include "cli/cli.h"

#include "support/memory.h"
#include "support/text.h"

#include <errno.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_overview(FILE *stream)
{
    fputs("panelcheck: a conformance harness for smart display panels\n\n"
          "usage: panelcheck SUBCOMMAND [OPTION].. | --help | --version\n\n",
          stream);
    for (size_t i = 0; subcommands[i]; i++) {
        fprintf(stream, "  %-9s %s\n", subcommands[i]->name, subcommands[i]->summary);
    }
    fputs("\nEach takes --help. Exit codes: 0 nothing found, 1 findings, 2 bad usage or input,\n"
          "3 the target cannot be reached or stopped answering, 130 interrupted.\n",
          stream);
}

static int run(const struct subcommand *subcommand, char **words, struct pnl_error *error)
{
    struct arguments arguments = {.program = words[0]};
    struct pnl_profile profile = {0};
    int code = EXIT_USAGE;
    if (parse_arguments(&arguments, subcommand, words + 2, error) &&
        (arguments.wants_help || adopt_profile(&arguments, subcommand, &profile, error))) {
        if (arguments.wants_help) {
            print_help(subcommand);
        }
        code = arguments.wants_help ? EXIT_CLEAN : subcommand->run(&arguments, error);
    }
    pnl_profile_free(&profile);
    pnl_buffer_free(&arguments.given);
    pnl_buffer_free(&arguments.operands);
    return code;
}

static int dispatch(char **words, struct pnl_error *error)
{
    const char *name = words[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_overview(stdout);
        return EXIT_CLEAN;
    }
    if (strcmp(name, "--version") == 0) {
        puts("panelcheck " PNL_VERSION);
        return EXIT_CLEAN;
    }
    struct pnl_suggestion suggestion = {.typed = name};
    for (size_t i = 0; subcommands[i]; i++) {
        if (strcmp(name, subcommands[i]->name) == 0) {
            return run(subcommands[i], words, error);
        }
        pnl_suggestion_offer(&suggestion, subcommands[i]->name);
    }
    pnl_suggestion_error(&suggestion, "subcommand", "'panelcheck --help' has them", error);
    return EXIT_USAGE;
}

int main(int count, char **words)
{
    if (count < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    struct pnl_error error = {""};
    /* Exceeding the file size limit then gives a write error, as a full disk does. */
    signal(SIGXFSZ, SIG_IGN);
    json_set_alloc_funcs(pnl_allocate, free);
    int code = dispatch(words, &error);
    if (fflush(stdout) != 0 && errno != EPIPE) {
        say("cannot write to standard output: %s", strerror(errno));
        code = code == EXIT_CLEAN ? EXIT_USAGE : code;
    }
    if (pnl_memory_has_run_out()) {
        fputs("panelcheck: out of memory; nothing above can be trusted\n", stderr);
        return EXIT_USAGE;
    }
    if (error.text[0] != '\0') {
        say("%s", error.text);
    }
    return code;
}
