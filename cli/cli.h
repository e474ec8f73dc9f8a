/* This header declares the subcommands, their options, and the code that they share. */
#ifndef PNL_CLI_CLI_H
#define PNL_CLI_CLI_H

#include "captures/pcap_writer.h"
#include "conformance/runner/run.h"

#include <signal.h>
#include <stdio.h>

enum exit_code {
    EXIT_CLEAN = 0,
    EXIT_FINDINGS = 1,
    EXIT_USAGE = 2,
    EXIT_UNREACHABLE = 3,
    EXIT_INTERRUPTED = 130,
};

enum option_id {
    OPTION_PROTOCOL,
    OPTION_SET,
    OPTION_PROFILE,
    OPTION_FROM,
    OPTION_HEX,
    OPTION_RAW,
    OPTION_SWAP,
    OPTION_CHANNELS,
    OPTION_I2C_CHANNELS,
    OPTION_INVERT,
    OPTION_USB,
    OPTION_ADAPTER,
    OPTION_BYTES,
    OPTION_TOUCHED,
    OPTION_FORCE,
    OPTION_OVERWRITE,
    OPTION_TARGET,
    OPTION_INT_GPIO,
    OPTION_LISTEN,
    OPTION_HOST_PORT,
    OPTION_PANEL_PORT,
    OPTION_BAUD,
    OPTION_FRAMING,
    OPTION_TIME_SCALE,
    OPTION_RESET_COMMAND,
    OPTION_ALLOW,
    OPTION_HAVE,
    OPTION_NO_PROJECT_CHECK,
    OPTION_PROJECT,
    OPTION_OPERATOR,
    OPTION_NO_CAPTURE,
    OPTION_STRICT,
    OPTION_BASELINE,
    OPTION_WRITE_BASELINE,
    OPTION_JUNIT,
    OPTION_JSON,
    OPTION_TAP,
    OPTION_HTML,
    OPTION_PCAP,
    OPTION_OUTPUT,
    OPTION_SCREENSHOT,
    OPTION_AT,
    OPTION_IMAGES,
    OPTION_SCENARIO,
    OPTION_CONTROL,
    OPTION_FRAMEBUFFER,
    OPTION_VIEW,
    OPTION_VIEW_PORT,
    OPTION_FAULT,
    OPTION_DISTURB,
    OPTION_DISTURB_WITH,
    OPTION_SEED,
    OPTION_SECONDS,
    OPTION_RUNS,
    OPTION_FINDINGS,
    OPTION_OUT,
    OPTION_REPEAT,
    OPTION_THOROUGH,
    OPTION_COUNT,
};

struct given_option {
    enum option_id id;
    const char *value; /* "" for a switch */
};

struct arguments {
    const char *program;
    const char *values[OPTION_COUNT]; /* the last value given for each option, or NULL */
    struct pnl_buffer given;          /* every given_option, in order */
    struct pnl_buffer operands;       /* of char *, ending in NULL */
    size_t operand_count;
    bool wants_help;
    const struct pnl_profile *profile; /* NULL without --profile */
    enum pnl_profile_use profile_use;
};

struct subcommand {
    const char *name;
    const char *summary;
    const char *usage;
    const char *example;
    bool takes[OPTION_COUNT]; /* the options that it accepts: {TAKES(SET), TAKES(JSON)} */
    bool ends_in_program;     /* the first operand ends the options */
    bool plays_panel;         /* it acts as the panel, so it follows all of a profile's settings */
    /* Returns the exit code. `error` is printed if it has been set. */
    int (*run)(const struct arguments *arguments, struct pnl_error *error);
};

/* Marks one option in the initialiser of an array of OPTION_COUNT flags. */
#define TAKES(option) [OPTION_##option] = true

extern const struct subcommand list_subcommand;
extern const struct subcommand encode_subcommand;
extern const struct subcommand decode_subcommand;
extern const struct subcommand run_subcommand;
extern const struct subcommand fuzz_subcommand;
extern const struct subcommand probe_subcommand;
extern const struct subcommand emulate_subcommand;
extern const struct subcommand control_subcommand;
extern const struct subcommand check_subcommand;
extern const struct subcommand record_subcommand;
extern const struct subcommand convert_subcommand;
extern const struct subcommand dissector_subcommand;
extern const struct subcommand diff_subcommand;
extern const struct subcommand report_subcommand;
extern const struct subcommand ports_subcommand;
extern const struct subcommand export_subcommand;
/* Ends in NULL. */
extern const struct subcommand *const subcommands[];

/* profile.c. Reads --profile, if given, and takes from it the defaults for -p, --baud and
 * --framing. */
bool adopt_profile(struct arguments *arguments, const struct subcommand *subcommand,
                   struct pnl_profile *profile, struct pnl_error *error);

/* check_project.c */
int check_project(const struct arguments *arguments, struct pnl_error *error);

/* export.c. If the output names built-in files that are not on disk, these say once how to get
 * them. `chosen` is NULL for all protocols. */
void point_to_cited_vectors(const struct pnl_report *report);
void point_to_test_projects(const struct pnl_protocol *chosen);

/* options.c */
bool parse_arguments(struct arguments *arguments, const struct subcommand *subcommand, char **words,
                     struct pnl_error *error);
void print_help(const struct subcommand *subcommand);
const char *option_name(enum option_id id);
/* Returns the placeholder for the option's value, such as FILE, or NULL for a switch. */
const char *option_value_name(enum option_id id);
const char *option_help(enum option_id id);
size_t given_count(const struct arguments *arguments);
const struct given_option *given_at(const struct arguments *arguments, size_t index);
char **operands(const struct arguments *arguments);

/* common.c */
/* Leaves `protocol` NULL when -p is absent and not required. */
bool choose_protocol(const struct arguments *arguments, bool is_required,
                     const struct pnl_protocol **protocol, struct pnl_error *error);
bool read_line_options(const struct arguments *arguments, const struct pnl_protocol *protocol,
                       struct pnl_line *line, struct pnl_error *error);
bool read_settings(const struct arguments *arguments, const struct pnl_protocol *protocol,
                   struct pnl_settings *settings, struct pnl_error *error);
/* Reads -p, which is required, and then the settings. */
bool read_protocol_settings(const struct arguments *arguments, struct pnl_settings *settings,
                            struct pnl_error *error);
/* Loads --project, if given, and updates the settings from it. The caller frees the project, even
 * on failure. */
bool read_project(const struct arguments *arguments, struct pnl_settings *settings,
                  struct pnl_project *project, struct pnl_error *error);
/* Leaves `value` as it is if the option is not given. */
bool read_count(const struct arguments *arguments, enum option_id id, uint32_t least,
                uint32_t *value, struct pnl_error *error);
/* Reads --seed, or picks a seed from the clock. */
bool read_seed(const struct arguments *arguments, uint32_t *seed, struct pnl_error *error);
bool read_sender(const struct arguments *arguments, enum pnl_side *sender, struct pnl_error *error);
/* Parses "tcp:PORT" or "tcp:ADDRESS:PORT". */
bool read_control_address(const char *text, struct pnl_address *address, struct pnl_error *error);
/* Counts SIGINT, SIGTERM and SIGHUP from now on. */
const volatile sig_atomic_t *catch_interrupts(void);
/* These print a line, made safe for a terminal. `say` prints on standard error, after the
 * program's name. */
void print_to(FILE *stream, const char *format, ...) PNL_PRINTF(2, 3);
void say(const char *format, ...) PNL_PRINTF(1, 2);

/* plan.c */
#define DEFAULT_IMAGE_FOLDER "panelcheck-images"
bool has_case_for(const struct pnl_suite *suite, const struct pnl_protocol *protocol);
bool read_plan(const struct arguments *arguments, const struct pnl_suite *suite,
               const struct pnl_protocol *protocol, struct pnl_project *project,
               struct pnl_run_options *plan, struct pnl_error *error);

/* Builds a shell command that repeats the options which affect a verdict. `left_out` is NULL, or
 * OPTION_COUNT flags that mark further options to omit. Returns NULL if memory runs out. */
const char *repeat_command(const struct arguments *arguments, const char *subcommand,
                           const bool *left_out, struct pnl_buffer *command);

/* disturb.c. read_disturbances selects no kind unless an option asks for one. */
struct pnl_disturbances;
bool read_disturbances(const struct arguments *arguments, const struct pnl_protocol *protocol,
                       struct pnl_disturbances *disturbances, struct pnl_error *error);
void announce_disturbances(const struct pnl_disturbances *disturbances);
void sum_up_disturbances(const struct pnl_disturbances *disturbances);

/* operator.c. `interrupts` is the counter that catch_interrupts returns. */
enum pnl_answer ask_operator(void *interrupts, const struct pnl_prompt *prompt);

/* outputs.c */
bool check_outputs(const struct arguments *arguments, struct pnl_error *error);
/* Refuses a `path`, given with option `id`, that is an operand or cannot be written. */
bool check_destination(const struct arguments *arguments, enum option_id id, const char *path,
                       struct pnl_error *error);
/* Makes the checks of check_outputs on a --screenshot that names a file, not a folder. */
bool check_screenshot(const struct arguments *arguments, struct pnl_error *error);
bool outputs_use_stdout(const struct arguments *arguments);
/* save_output and write_reports print their own errors. save_output frees `contents`. */
bool save_output(const struct arguments *arguments, enum option_id id, struct pnl_buffer *contents);
bool write_reports(const struct arguments *arguments, const struct pnl_report *report);
int exit_code_of(const struct pnl_report *report, bool is_saved, struct pnl_error *error);
/* Leaves `writer` NULL without --pcap. With NULL settings, the link is assumed to be serial. */
bool open_pcap(const struct arguments *arguments, const struct pnl_settings *settings,
               struct pnl_pcap_writer **writer, struct pnl_error *error);
/* Returns `code`. If closing fails, prints the error, and turns EXIT_CLEAN or EXIT_FINDINGS into
 * EXIT_USAGE. */
int close_pcap(struct pnl_pcap_writer *writer, int code);
bool has_vector_suffix(const char *path);

#endif
