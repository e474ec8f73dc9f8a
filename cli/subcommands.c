/* This is the list of subcommands, in the order that --help shows them. */
#include "cli/cli.h"

const struct subcommand *const subcommands[] = {
    &run_subcommand,
    &fuzz_subcommand,
    &probe_subcommand,
    &diff_subcommand,
    &report_subcommand,
    &emulate_subcommand,
    &control_subcommand,
    &check_subcommand,
    &record_subcommand,
    &convert_subcommand,
    &list_subcommand,
    &export_subcommand,
    &encode_subcommand,
    &decode_subcommand,
    &dissector_subcommand,
    &ports_subcommand,
    NULL,
};
