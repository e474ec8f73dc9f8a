/* The `ports` subcommand lists the serial ports. */
#include "cli/cli.h"

#include "conformance/links/ports.h"
#include "support/text.h"

#include <errno.h>
#include <unistd.h>

static void add_cell(struct pnl_buffer *line, const char *text)
{
    pnl_buffer_add_text(line, line->length > 0 ? "\t" : "");
    pnl_add_printable(line, *text ? text : "-");
}

static void print_port(const struct pnl_port *port)
{
    struct pnl_buffer line = {0};
    add_cell(&line, port->path);
    add_cell(&line, port->usb_id);
    add_cell(&line, port->product);
    add_cell(&line, port->serial);
    puts(pnl_buffer_text(&line));
    pnl_buffer_free(&line);
    if (access(port->path, R_OK | W_OK) != 0 && errno == EACCES) {
        struct pnl_error advice = {"you may not open it"};
        pnl_add_access_advice(&advice, port->path, EACCES);
        say("%s: %s", port->path, advice.text);
    }
}

static int list_ports(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_buffer ports = {0};
    bool ok = (arguments->operand_count == 0 || PNL_FAIL(error, "ports takes no arguments")) &&
              pnl_list_ports(&ports, error);
    for (size_t i = 0; ok && i < PNL_BUFFER_COUNT(&ports, struct pnl_port); i++) {
        print_port((const struct pnl_port *)ports.data + i);
    }
    if (ok && ports.length == 0) {
        say("this machine has no serial port; is the adapter plugged in?");
    }
    pnl_buffer_free(&ports);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

const struct subcommand ports_subcommand = {
    .name = "ports",
    .summary = "List the serial ports, each with its USB id, product and serial number",
    .usage = "",
    .example = "| grep 0403:6001",
    .run = list_ports,
};
