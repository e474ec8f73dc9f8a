/* The `dissector` subcommand writes a Wireshark dissector. */
#include "cli/cli.h"

#include "captures/dissector/dissector.h"

#include <errno.h>
#include <string.h>

static int write_dissector(const struct arguments *arguments, struct pnl_error *error)
{
    const struct pnl_protocol *protocol = NULL;
    struct pnl_settings settings;
    struct pnl_buffer lua = {0};
    bool ok = (arguments->operand_count == 0 ||
               PNL_FAIL(error, "dissector takes no file; it writes to standard output")) &&
              choose_protocol(arguments, arguments->values[OPTION_SET] != NULL, &protocol, error) &&
              read_settings(arguments, protocol ? protocol : pnl_protocol_at(0), &settings, error);
    if (ok) {
        pnl_write_dissector(&lua, &settings);
        ok = (!lua.failed || PNL_NO_MEMORY(error)) &&
             (fwrite(lua.data, 1, lua.length, stdout) == lua.length || errno == EPIPE ||
              PNL_FAIL(error, "cannot write to standard output: %s", strerror(errno)));
    }
    pnl_buffer_free(&lua);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

const struct subcommand dissector_subcommand = {
    .name = "dissector",
    .summary = "Write a Wireshark dissector; -p and --set give its initial preferences",
    .usage = "[-p PROTO [--set KEY=VALUE]..]",
    .example = "> panelcheck.lua",
    .takes = {TAKES(PROTOCOL), TAKES(SET)},
    .run = write_dissector,
};
