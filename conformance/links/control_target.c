#include "conformance/links/control_target.h"

#include "conformance/links/channel.h"
#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"
#include "conformance/links/i2c_dev.h"
#include "conformance/links/serial.h"
#include "conformance/links/tcp.h"
#include "support/text.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

#define RETRY_US (20 * PNL_MS)

/* Splits PATH or PATH,BAUD. */
static bool parse_device(const char *text, char *path, struct pnl_line *line,
                         struct pnl_error *error)
{
    const char *comma = strrchr(text, ',');
    *line = (struct pnl_line){PNL_DEFAULT_BAUD, 8, 'N', 1};
    snprintf(path, PATH_MAX, "%.*s", comma ? (int)(comma - text) : PATH_MAX - 1, text);
    return !comma || (pnl_parse_number(comma + 1, &line->baud) && line->baud > 0) ||
           PNL_FAIL(error, "after the comma in --control comes a baud rate, not '%.40s'",
                    comma + 1);
}

static bool parse_place(struct pnl_control_target *control, const char *text,
                        struct pnl_error *error)
{
    struct pnl_address address;
    struct pnl_line line;
    char path[PATH_MAX];
    bool is_gdb = strncasecmp(text, "gdb:", 4) == 0;
    control->place = text;
    if (strcasecmp(text, "fd") == 0) {
        control->kind = PNL_CONTROL_BY_FD;
    } else if (is_gdb || strncasecmp(text, "tcp:", 4) == 0) {
        control->kind = is_gdb ? PNL_CONTROL_BY_GDB : PNL_CONTROL_BY_TCP;
        control->place += 4;
        return pnl_address_parse(&address, control->place, false, error) ||
               PNL_FAIL(error, "--control takes %.4sHOST:PORT, not '%.80s'", text, text);
    } else if (strncasecmp(text, "exec:", 5) == 0) {
        control->kind = PNL_CONTROL_BY_EXEC;
        control->place += 5;
    } else {
        control->kind = PNL_CONTROL_BY_DEVICE;
        control->place += strncasecmp(text, "pty:", 4) == 0 ? 4 : 0;
    }
    if (*control->place == '\0') {
        return PNL_FAIL(error, "--control takes fd, tcp:HOST:PORT, a serial port's path, "
                               "exec:COMMAND or gdb:HOST:PORT");
    }
    return control->kind != PNL_CONTROL_BY_DEVICE ||
           parse_device(control->place, path, &line, error);
}

static bool parse_frame_buffer(struct pnl_control_target *control, const char *text,
                               struct pnl_error *error)
{
    char *end = NULL;
    errno = 0;
    control->frame_address = strtoull(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);
    if (!isdigit((unsigned char)*text) || errno != 0 || *end != ',') {
        return PNL_FAIL(
            error, "--framebuffer takes ADDRESS,FORMAT, as in 0x20000000,rgb565le, not '%.60s'",
            text);
    }
    return pnl_frame_format_parse(end + 1, &control->frame_format, error);
}

bool pnl_control_target_parse(struct pnl_target *target, const char *control,
                              const char *frame_buffer, struct pnl_error *error)
{
    if (control && !parse_place(&target->control, control, error)) {
        return false;
    }
    if (control && pnl_target_is_in_process(target)) {
        return PNL_FAIL(error,
                        "--control needs a --target outside panelcheck, such as exec:COMMAND");
    }
    if (target->control.kind == PNL_CONTROL_BY_FD && target->kind != PNL_TARGET_EXEC) {
        return PNL_FAIL(error,
                        "--control fd needs --target exec:COMMAND, which inherits the socket");
    }
    if (target->control.kind != PNL_CONTROL_BY_GDB) {
        return !frame_buffer || PNL_FAIL(error, "--framebuffer needs --control gdb:HOST:PORT");
    }
    return frame_buffer ? parse_frame_buffer(&target->control, frame_buffer, error)
                        : PNL_FAIL(error, "--control gdb: needs --framebuffer ADDRESS,FORMAT");
}

/* Starts the target with one end of a socket pair, and gives a link to the other end. */
static struct pnl_link *start_with_socket(const char *command, struct pnl_link **ours,
                                          struct pnl_error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        pnl_error_set(error, "cannot make a socket for the control channel: %s", strerror(errno));
        return NULL;
    }
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    *ours = pnl_fd_link_create(sizeof(struct pnl_fd_link), NULL, ends[0], ends[0], error);
    struct pnl_link *link = *ours ? pnl_exec_link_open(command, ends[1], error) : NULL;
    close(ends[1]);
    if (!link) {
        pnl_link_close(*ours);
    }
    return link;
}

static struct pnl_link *connect_channel(const struct pnl_control_target *control,
                                        struct pnl_error *error)
{
    struct pnl_address address;
    struct pnl_line line;
    char path[PATH_MAX];
    if (control->kind == PNL_CONTROL_BY_EXEC) {
        return pnl_exec_link_open(control->place, -1, error);
    }
    if (control->kind == PNL_CONTROL_BY_TCP) {
        return pnl_address_parse(&address, control->place, false, error)
                   ? pnl_tcp_connect(&address, error)
                   : NULL;
    }
    return parse_device(control->place, path, &line, error) ? pnl_device_open(path, &line, error)
                                                            : NULL;
}

/* A program that we have just started needs a while to listen, or to make its pty. */
static bool may_retry(const struct pnl_target *target, int64_t deadline_us)
{
    return target->kind == PNL_TARGET_EXEC && pnl_monotonic_us() < deadline_us &&
           usleep((useconds_t)RETRY_US) == 0;
}

/* `connection` is the channel's link if that is open already. */
static struct pnl_control *open_control(const struct pnl_target *target, struct pnl_link *main,
                                        struct pnl_link *connection,
                                        const struct pnl_settings *settings,
                                        struct pnl_error *error)
{
    int64_t deadline_us = pnl_monotonic_us() + pnl_settings_time_us(settings, PNL_SET_READY_MS);
    struct pnl_control *control = NULL;
    while (!connection && !control) {
        if (target->control.kind == PNL_CONTROL_BY_GDB) {
            control = pnl_gdb_control_open(&target->control, settings, error);
        } else {
            connection = connect_channel(&target->control, error);
        }
        if (!connection && !control && !may_retry(target, deadline_us)) {
            pnl_error_prefix(error, "the control channel: ");
            return NULL;
        }
    }
    struct pnl_link *byte_link = target->kind == PNL_TARGET_I2C ? NULL : main;
    return control ? control
                   : (struct pnl_control *)pnl_channel_open(connection, byte_link, settings, error);
}

struct pnl_link *pnl_controlled_link_open(const struct pnl_target *target,
                                          struct pnl_settings *settings, struct pnl_error *error)
{
    struct pnl_link *connection = NULL;
    struct pnl_link *link = target->kind == PNL_TARGET_I2C
                                ? pnl_i2c_dev_open(target, settings, error)
                            : target->control.kind == PNL_CONTROL_BY_FD
                                ? start_with_socket(target->place, &connection, error)
                                : pnl_byte_link_open(target, error);
    if (!link || target->control.kind == PNL_NO_CONTROL) {
        return link;
    }
    struct pnl_control *control = open_control(target, link, connection, settings, error);
    if (!control) {
        pnl_link_close(link);
        return NULL;
    }
    if (control->abilities & PNL_CAN_ADVANCE) {
        settings->time_scale = 1;
        pnl_settings_adopt(settings, PNL_SET_DRIFT_PERCENT, 0);
        link = pnl_virtual_time_open((struct pnl_channel *)control, target->start_us, error);
    }
    if (!link) {
        control->ops->close(control);
        return NULL;
    }
    link->control = control;
    return link;
}
