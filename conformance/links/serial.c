/* Serial ports go through libserialport. Terminals that it does not know use plain termios. */
#include "conformance/links/serial.h"

#include "conformance/links/baud.h"
#include "conformance/links/fd_link.h"
#include "conformance/links/ports.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

struct serial_link {
    struct pnl_fd_link fds;
    struct sp_port *port; /* NULL for a plain terminal */
    struct pnl_line line;
};

static void close_serial(struct pnl_link *link)
{
    struct serial_link *serial = (struct serial_link *)link;
    struct sp_port *port = serial->port;
    if (port) {
        ioctl(serial->fds.input, TIOCNXCL);
    }
    pnl_fd_close(link);
    if (port) {
        sp_close(port);
        sp_free_port(port);
    }
}

static bool system_failure(const char *what, int cause, struct pnl_error *error)
{
    return cause == EBUSY || cause == EWOULDBLOCK
               ? PNL_FAIL(error, "another program is using it")
               : PNL_FAIL(error, "%s: %s", what, strerror(cause));
}

bool pnl_make_raw(int fd, const struct pnl_line *line)
{
    struct termios mode;
    if (tcgetattr(fd, &mode) != 0) {
        return false;
    }
    cfmakeraw(&mode);
    /* With INPCK, a byte of the wrong parity reads as 00; without it, as if nothing were wrong. */
    mode.c_iflag = line->parity != 'N' ? INPCK : IGNPAR;
    mode.c_cflag &= ~(tcflag_t)(CRTSCTS | CSTOPB | PARODD | CMSPAR);
    mode.c_cflag |= CLOCAL | CREAD | (line->stop_bits == 2 ? CSTOPB : 0U);
    if (tcsetattr(fd, TCSANOW, &mode) != 0) {
        return false;
    }
    /* A pty has no parity, and glibc reports that as an error. */
    mode.c_cflag |= (line->parity != 'N' ? PARENB : 0U) | (line->parity == 'O' ? PARODD : 0U);
    return tcsetattr(fd, TCSANOW, &mode) == 0 || errno == EINVAL;
}

static bool configure_port(struct sp_port *port, const struct pnl_line *line)
{
    enum sp_parity parity = line->parity == 'E'   ? SP_PARITY_EVEN
                            : line->parity == 'O' ? SP_PARITY_ODD
                                                  : SP_PARITY_NONE;
    struct sp_port_config *config = NULL;
    if (sp_new_config(&config) != SP_OK) {
        return false;
    }
    /* The library knows only some rates on Linux, so pnl_set_baud follows with the real one. */
    sp_set_config_baudrate(config, PNL_DEFAULT_BAUD);
    sp_set_config_bits(config, line->data_bits);
    sp_set_config_parity(config, parity);
    sp_set_config_stopbits(config, line->stop_bits);
    sp_set_config_flowcontrol(config, SP_FLOWCONTROL_NONE);
    int fd = -1;
    /* The library leaves RTS/CTS and parity checking as they were, so pnl_make_raw sets them. */
    bool ok = sp_set_config(port, config) == SP_OK && sp_get_port_handle(port, &fd) == SP_OK &&
              pnl_make_raw(fd, line);
    sp_free_config(config);
    return ok;
}

static bool set_line(struct pnl_link *link, const struct pnl_line *line, struct pnl_error *error)
{
    struct serial_link *serial = (struct serial_link *)link;
    int fd = serial->fds.output;
    if (line->parity != serial->line.parity || line->stop_bits != serial->line.stop_bits) {
        tcdrain(fd);
        if (!(serial->port ? configure_port(serial->port, line) : pnl_make_raw(fd, line))) {
            return system_failure("cannot set its framing", errno, error);
        }
    }
    serial->line = *line;
    return pnl_set_baud(fd, line->baud, error);
}

/*
 * Returns NULL for a pty. libserialport 0.1.1 does not follow symlinks, such as those in
 * /dev/serial/by-id, so the real path is tried too.
 */
static struct sp_port *find_port(const char *path)
{
    char real[PATH_MAX];
    struct sp_port *port = NULL;
    if (sp_get_port_by_name(path, &port) != SP_OK && realpath(path, real)) {
        sp_get_port_by_name(real, &port);
    }
    return port;
}

/*
 * The lock is taken on a descriptor of our own, because libserialport changes the port's settings
 * as it opens it, and would disturb whoever holds the port.
 */
static bool claim(struct serial_link *link, const char *path, const struct pnl_line *line,
                  struct pnl_error *error)
{
    int fd = link->fds.input;
    int is_exclusive = 0;
    if (!isatty(fd)) {
        return PNL_FAIL(error, "not a serial port or pty");
    }
    if (flock(fd, LOCK_EX | LOCK_NB) != 0 ||
        (ioctl(fd, TIOCGEXCL, &is_exclusive) == 0 && is_exclusive)) {
        return system_failure("cannot lock it", is_exclusive ? EBUSY : errno, error);
    }
    /* This comes first, because the library may refuse a port that has RTS/CTS turned on. */
    if (!pnl_make_raw(fd, line)) {
        return system_failure("cannot set it up", errno, error);
    }
    struct sp_port *port = find_port(path);
    if (!port) {
        return true;
    }
    /* Versions of libserialport after 0.1.1 take the same lock themselves. */
    flock(fd, LOCK_UN);
    if (sp_open(port, SP_MODE_READ_WRITE) != SP_OK) {
        system_failure("cannot open it", sp_last_error_code(), error);
        sp_free_port(port);
        return false;
    }
    link->port = port;
    int handle = -1;
    sp_get_port_handle(port, &handle);
    fcntl(handle, F_SETFD, FD_CLOEXEC);
    if (flock(handle, LOCK_EX | LOCK_NB) != 0 || ioctl(fd, TIOCEXCL) != 0) {
        return system_failure("cannot lock it", errno, error);
    }
    return configure_port(port, line) ||
           system_failure("cannot set its framing", sp_last_error_code(), error);
}

static struct pnl_link *open_device(const char *path, const struct pnl_line *line,
                                    struct pnl_error *error)
{
    static const struct pnl_link_ops ops = {pnl_fd_now_us, pnl_fd_read, pnl_fd_write, set_line,
                                            close_serial};
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISCHR(status.st_mode)) {
        pnl_error_set(error, "not a serial port or pty; a program needs exec: before it");
        return NULL;
    }
    int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0) {
        int cause = errno;
        system_failure("cannot open it", cause, error);
        pnl_add_access_advice(error, path, cause);
        return NULL;
    }
    struct serial_link *link = pnl_fd_link_create(sizeof *link, &ops, fd, fd, error);
    if (!link) {
        return NULL;
    }
    if (!claim(link, path, line, error) || !pnl_set_baud(fd, line->baud, error)) {
        close_serial(&link->fds.link);
        return NULL;
    }
    link->line = *line;
    link->fds.link.has_timing = link->port != NULL;
    tcflush(fd, TCIFLUSH);
    return &link->fds.link;
}

struct pnl_link *pnl_device_open(const char *path, const struct pnl_line *line,
                                 struct pnl_error *error)
{
    struct pnl_link *link = open_device(path, line, error);
    if (!link) {
        pnl_error_prefix(error, "%s: ", path);
    }
    return link;
}
