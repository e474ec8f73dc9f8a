/*
 * This rig runs a program with a mock /dev/ttyS9 that libserialport accepts, with a second program
 * on the far end of the line: serial-rig FAR-END-COMMAND PROGRAM.. It needs umockdev-wrapper. When
 * the first bytes come, it prints how the port has been set up.
 */
#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"

#include <asm/termbits.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <umockdev.h>
#include <unistd.h>

#define PORT "/dev/ttyS9"

static gint modem_requests;

/* A pty has no modem lines, and libserialport insists on them. */
static gboolean answer_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer data)
{
    (void)handler, (void)data;
    gulong request = umockdev_ioctl_client_get_request(client);
    int cause = 0;
    gint result = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC) {
        g_atomic_int_inc(&modem_requests);
    } else {
        result = umockdev_ioctl_client_execute(client, &cause, NULL);
    }
    umockdev_ioctl_client_complete(client, result, result < 0 ? cause : 0);
    return TRUE;
}

static void describe(int line)
{
    struct termios2 mode = {0};
    ioctl(line, TCGETS2, &mode);
    fprintf(stderr, "rig: baud=%u stop_bits=%d odd=%d checks_parity=%d modem_lines=%d\n",
            mode.c_ospeed, mode.c_cflag & CSTOPB ? 2 : 1, (mode.c_cflag & PARODD) != 0,
            (mode.c_iflag & IGNPAR) == 0, g_atomic_int_get(&modem_requests) > 0);
}

static void relay(int line, struct pnl_link *far_end, struct pnl_child *program)
{
    uint8_t bytes[512];
    bool is_described = false;
    /* Until the port is opened the line polls as hung up, and a read just after would block. */
    fcntl(line, F_SETFL, O_NONBLOCK);
    while (!pnl_child_wait(program, 0)) {
        size_t length = far_end->ops->read(far_end, bytes, sizeof bytes, pnl_monotonic_us() + 200);
        if (length > 0 && write(line, bytes, length) < 0) {
            return;
        }
        ssize_t sent = pnl_wait_for_fd(line, POLLIN, pnl_monotonic_us() + 200)
                           ? read(line, bytes, sizeof bytes)
                           : 0;
        if (sent > 0 && !is_described) {
            describe(line);
            is_described = true;
        }
        if (sent > 0) {
            far_end->ops->write(far_end, bytes, (size_t)sent, PNL_NEVER);
        }
    }
}

int main(int count, char **words)
{
    struct pnl_error error = {"usage: serial-rig FAR-END-COMMAND PROGRAM.."};
    UMockdevTestbed *testbed = umockdev_testbed_new();
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new();
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(answer_ioctl), NULL);
    /* Without the mock in place, the program would open this machine's own port. */
    bool is_mocked = umockdev_in_mock_environment() &&
                     umockdev_testbed_add_from_string(testbed,
                                                      "P: /devices/platform/serial/tty/ttyS9\n"
                                                      "N: ttyS9\nE: DEVNAME=" PORT "\n"
                                                      "E: SUBSYSTEM=tty\nA: dev=4:73\n",
                                                      NULL) &&
                     umockdev_testbed_attach_ioctl(testbed, PORT, handler, NULL);
    struct pnl_child program = {0};
    struct pnl_link *far_end =
        is_mocked && count > 2 ? pnl_exec_link_open(words[1], -1, &error) : NULL;
    if (!far_end || !pnl_child_start(&program, words + 2, -1, -1, &error)) {
        fprintf(stderr, "rig: %s\n", is_mocked ? error.text : "umockdev is not working");
        return 99;
    }
    relay(umockdev_testbed_get_dev_fd(testbed, PORT), far_end, &program);
    pnl_link_close(far_end);
    g_object_unref(handler);
    g_object_unref(testbed);
    return WIFEXITED(program.status) ? WEXITSTATUS(program.status) : 99;
}
