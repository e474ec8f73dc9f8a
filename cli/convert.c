/* The `convert` subcommand turns a capture into vectors that replay it. */
#include "cli/recording.h"

#include "captures/conversion.h"
#include "support/file.h"
#include "support/text.h"

#include <ctype.h>
#include <string.h>

/* Makes a case id from the capture's file name, without its folder or extension. */
static void name_case(const char *path, char *id, size_t size)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    size_t length = 0;
    for (; *name && *name != '.' && length + 1 < size; name++) {
        if (isalnum((unsigned char)*name) || (length > 0 && (*name == '-' || *name == '_'))) {
            id[length++] = *name;
        }
    }
    id[length] = '\0';
}

static bool write_vectors(const struct arguments *arguments, struct pnl_recording *recording,
                          const struct pnl_reading *reading, struct pnl_error *error)
{
    const char *path = arguments->values[OPTION_OUTPUT];
    struct pnl_buffer text = {0};
    char id[64];
    name_case(recording->name, id, sizeof id);
    pnl_buffer_printf(&text, "# Converted from ");
    pnl_add_printable(&text, recording->name);
    pnl_buffer_printf(&text, ", read as ");
    pnl_print_reading(&text, recording, reading);
    pnl_buffer_printf(&text, "\n");
    bool ok = pnl_convert_recording(recording, reading, *id ? id : "capture", &text, error) &&
              pnl_write_file(path ? path : "-", &text, error);
    pnl_buffer_free(&text);
    return ok;
}

static int convert(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_recording recording = {0};
    struct pnl_project project = {0};
    struct pnl_reading reading;
    const char *output = arguments->values[OPTION_OUTPUT];
    bool ok = (!output || check_destination(arguments, OPTION_OUTPUT, output, error)) &&
              open_recording(arguments, &recording, error) &&
              choose_reading(arguments, &recording, &project, &reading, error);
    if (ok) {
        suggest_better_reading(arguments, &recording, reading);
        ok = write_vectors(arguments, &recording, &reading, error);
    }
    pnl_recording_close(&recording);
    pnl_project_free(&project);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

const struct subcommand convert_subcommand = {
    .name = "convert",
    .summary = "Turn a capture into vectors that replay it",
    .usage = "[-p PROTO] [OPTION].. (FILE | -) [-o FILE.vec]",
    .example = "field.pcap -o field.vec",
    .takes = {TAKES_RECORDING, TAKES(PROJECT), TAKES(OUTPUT)},
    .run = convert,
};
