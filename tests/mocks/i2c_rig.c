/*
 * This rig runs a program with a mock /dev/i2c-9 that has a vLcds panel on it, with INT on line 3
 * of a mock /dev/gpiochip9: i2c-rig FLAW [KEY=VALUE].. -- PROGRAM.. It needs umockdev-wrapper. The
 * flaws are none, busy, refuses-data, stuck-int, false-int, mute, smbus, claimed and unplugged.
 */
#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"
#include "conformance/vectors/projects.h"
#include "oracles/i2c.h"

#include <errno.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <sys/wait.h>
#include <umockdev.h>
#include <unistd.h>

#define BUS "/dev/i2c-9"
#define CHIP "/dev/gpiochip9"

enum { INT_LINE = 3 };

/* umockdev calls the handler from one thread. */
static struct {
    const char *flaw;
    struct pnl_i2c_port port;
    struct pnl_child program;
    unsigned transactions;
    unsigned false_int_reads;
} rig;

static bool has_flaw(const char *name)
{
    return strcmp(rig.flaw, name) == 0;
}

/* Returns 0 or an errno. */
static int transact(const struct i2c_msg *message, uint8_t *data)
{
    int64_t now_us = pnl_monotonic_us();
    bool is_read = message->flags & I2C_M_RD;
    rig.transactions++;
    if (has_flaw("busy") && rig.transactions % 3 != 0) {
        return EREMOTEIO;
    }
    if (has_flaw("unplugged") && rig.transactions > 20) {
        return ENODEV;
    }
    if (!is_read && data[0] == 0x42) {
        rig.false_int_reads = has_flaw("false-int") ? 6 : 0;
        if (has_flaw("refuses-data")) {
            return EIO;
        }
    }
    rig.false_int_reads -= is_read && rig.false_int_reads > 0;
    uint8_t address = (uint8_t)message->addr;
    size_t length = has_flaw("mute") && !is_read ? 0 : message->len;
    return (is_read ? pnl_i2c_read(&rig.port, address, data, length, now_us)
                    : pnl_i2c_write(&rig.port, address, data, length, pnl_instant(now_us)))
               ? 0
               : ENXIO;
}

static void *resolve(UMockdevIoctlData **data, size_t offset, size_t length)
{
    *data = umockdev_ioctl_data_resolve(*data, offset, length, NULL);
    return (*data)->data;
}

static int transfer(UMockdevIoctlData *data)
{
    const struct i2c_rdwr_ioctl_data *request = resolve(&data, 0, sizeof *request);
    if (request->nmsgs != 1) {
        return EINVAL;
    }
    const struct i2c_msg *message =
        resolve(&data, offsetof(struct i2c_rdwr_ioctl_data, msgs), sizeof *message);
    return transact(message, resolve(&data, offsetof(struct i2c_msg, buf), message->len));
}

/* An ioctl handler cannot create a file descriptor in the program, so a request for a GPIO line is
 * answered with the descriptor of the chip. */
static int descriptor_of_chip(void)
{
    for (int fd = 3; fd < 64; fd++) {
        char path[64];
        char destination[PATH_MAX] = "";
        snprintf(path, sizeof path, "/proc/%d/fd/%d", (int)rig.program.pid, fd);
        if (readlink(path, destination, sizeof destination - 1) > 0 && strstr(destination, CHIP)) {
            return fd;
        }
    }
    return -1;
}

static int serve(gulong request, UMockdevIoctlData *data, bool is_bus)
{
    if (is_bus && request == I2C_FUNCS) {
        *(unsigned long *)resolve(&data, 0, sizeof(unsigned long)) =
            has_flaw("smbus") ? 0 : I2C_FUNC_I2C;
        return 0;
    }
    if (is_bus) {
        return request == I2C_RDWR    ? transfer(data)
               : request != I2C_SLAVE ? ENOTTY
               : has_flaw("claimed")  ? EBUSY
                                      : 0;
    }
    if (request == GPIO_V2_GET_LINE_IOCTL) {
        struct gpio_v2_line_request *line = resolve(&data, 0, sizeof *line);
        line->fd = descriptor_of_chip();
        return line->offsets[0] == INT_LINE && line->config.flags == GPIO_V2_LINE_FLAG_INPUT
                   ? 0
                   : EINVAL;
    }
    if (request != GPIO_V2_LINE_GET_VALUES_IOCTL) {
        return ENOTTY;
    }
    struct gpio_v2_line_values *values = resolve(&data, 0, sizeof *values);
    values->bits =
        !(pnl_i2c_int_is_low(&rig.port) || has_flaw("stuck-int") || rig.false_int_reads > 0);
    return 0;
}

static gboolean answer_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *client, gpointer data)
{
    (void)handler, (void)data;
    int cause =
        serve(umockdev_ioctl_client_get_request(client), umockdev_ioctl_client_get_arg(client),
              strcmp(umockdev_ioctl_client_get_devnode(client), BUS) == 0);
    umockdev_ioctl_client_complete(client, cause == 0 ? 0 : -1, cause);
    return TRUE;
}

static bool add_node(UMockdevTestbed *testbed, UMockdevIoctlBase *handler, const char *path)
{
    char description[256];
    const char *name = strrchr(path, '/') + 1;
    /* Given contents, umockdev makes the node a plain file, so that its name shows in /proc. */
    snprintf(description, sizeof description,
             "P: /devices/%s\nN: %s=00\nE: DEVNAME=%s\nE: SUBSYSTEM=mock\n", name, name, path);
    return umockdev_testbed_add_from_string(testbed, description, NULL) &&
           umockdev_testbed_attach_ioctl(testbed, path, handler, NULL);
}

int main(int count, char **words)
{
    static struct pnl_project project;
    struct pnl_error error = {"usage: i2c-rig FLAW [KEY=VALUE].. -- PROGRAM.."};
    struct pnl_settings settings;
    pnl_settings_init(&settings, pnl_protocol_find("vlcds", &error));
    settings.project = &project;
    bool ok = pnl_project_built_in(&project, settings.protocol, &error);
    int next = 2;
    for (; ok && next < count && strcmp(words[next], "--") != 0; next++) {
        ok = pnl_settings_assign(&settings, words[next], &error);
    }
    rig.flaw = words[1];
    rig.port = (struct pnl_i2c_port){pnl_panel_create(&settings, rig.port.findings, 0),
                                     .settings = &settings};

    UMockdevTestbed *testbed = umockdev_testbed_new();
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new();
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(answer_ioctl), NULL);
    /* Without the mocks in place, the program would open this machine's own nodes. */
    ok = ok && next + 1 < count &&
         ((umockdev_in_mock_environment() && add_node(testbed, handler, BUS) &&
           add_node(testbed, handler, CHIP)) ||
          PNL_FAIL(&error, "umockdev is not working")) &&
         pnl_child_start(&rig.program, words + next + 1, -1, -1, &error);
    while (ok && !pnl_child_wait(&rig.program, pnl_monotonic_us() + PNL_SECOND)) {
    }
    if (!ok) {
        fprintf(stderr, "rig: %s\n", error.text);
    }
    g_object_unref(handler);
    g_object_unref(testbed);
    return ok && WIFEXITED(rig.program.status) ? WEXITSTATUS(rig.program.status) : 99;
}
