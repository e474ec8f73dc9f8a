/* The GPIO line is read through the kernel's own interface, as libgpiod 1 and 2 share no API. */
#include "conformance/links/i2c_dev.h"

#include "conformance/links/i2c_link.h"
#include "conformance/links/ports.h"
#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Each descriptor is -1 until it is open. */
struct i2c_dev {
    struct pnl_i2c_link i2c;
    int bus;
    int chip;
    int line;
};

bool pnl_gpio_line_parse(struct pnl_gpio_line *line, const char *text, struct pnl_error *error)
{
    const char *colon = strrchr(text, ':');
    if (!colon || colon == text || !pnl_parse_number(colon + 1, &line->offset)) {
        return PNL_FAIL(error,
                        "--int-gpio takes a chip and a line, as in /dev/gpiochip0:17; not '%.100s'",
                        text);
    }
    snprintf(line->chip, sizeof line->chip, "%.*s", (int)(colon - text), text);
    return true;
}

static void lose(struct pnl_i2c_link *link, const char *what)
{
    link->link.is_lost = true;
    pnl_error_set(&link->link.loss, "%s: %s", what, strerror(errno));
}

/*
 * Adapters report a NACK with different errno values, and few tell an address NACK from a data
 * NACK.
 */
static enum pnl_transfer transfer(struct pnl_i2c_link *link, struct i2c_msg message)
{
    struct i2c_rdwr_ioctl_data transaction = {&message, 1};
    if (ioctl(((struct i2c_dev *)link)->bus, I2C_RDWR, &transaction) >= 0) {
        return PNL_TRANSFERRED;
    }
    /* In a read, the address is all that a panel can refuse. */
    if (errno == ENXIO || errno == EREMOTEIO || errno == EAGAIN ||
        (errno == EIO && message.flags & I2C_M_RD)) {
        return PNL_ADDRESS_REFUSED;
    }
    if (errno == EIO || errno == ETIMEDOUT || errno == EBUSY) {
        return errno == EIO ? PNL_DATA_REFUSED : PNL_BUS_HELD;
    }
    lose(link, "the I2C adapter failed");
    return PNL_LINK_LOST;
}

static enum pnl_transfer write_bytes(struct pnl_i2c_link *link, const uint8_t *bytes, size_t length)
{
    uint8_t copy[PNL_LONGEST_TRANSACTION];
    memcpy(copy, bytes, (uint8_t)length);
    return transfer(link, (struct i2c_msg){link->address, 0, (uint8_t)length, copy});
}

static enum pnl_transfer read_bytes(struct pnl_i2c_link *link, uint8_t *bytes, size_t length)
{
    return transfer(link, (struct i2c_msg){link->address, I2C_M_RD, (uint16_t)length, bytes});
}

static bool int_is_low(struct pnl_i2c_link *link)
{
    struct gpio_v2_line_values values = {.mask = 1};
    if (ioctl(((struct i2c_dev *)link)->line, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) != 0) {
        lose(link, "cannot read INT");
        return false;
    }
    return !(values.bits & 1);
}

static void close_all(struct pnl_i2c_link *link)
{
    const struct i2c_dev *device = (struct i2c_dev *)link;
    const int fds[] = {device->line, device->chip, device->bus};
    for (size_t i = 0; i < PNL_COUNT(fds); i++) {
        if (fds[i] >= 0) {
            close(fds[i]);
        }
    }
}

static bool open_node(const char *path, int *fd, struct pnl_error *error)
{
    *fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (*fd < 0) {
        int cause = errno;
        pnl_error_set(error, "%.300s: cannot open it: %s", path, strerror(cause));
        pnl_add_access_advice(error, path, cause);
    }
    return *fd >= 0;
}

static bool open_bus(struct i2c_dev *device, const char *path, struct pnl_error *error)
{
    unsigned long functions = 0;
    if (!open_node(path, &device->bus, error)) {
        return false;
    }
    if (ioctl(device->bus, I2C_FUNCS, &functions) != 0) {
        return PNL_FAIL(error,
                        "%.300s: not an I2C bus; for a bridge, give its port without i2c:", path);
    }
    if (!(functions & I2C_FUNC_I2C)) {
        return PNL_FAIL(error, "%.300s: this adapter can do only SMBus, and not plain I2C", path);
    }
    /* Check that no kernel driver owns the address, because I2C_RDWR would not check. */
    return ioctl(device->bus, I2C_SLAVE, (unsigned long)device->i2c.address) == 0 ||
           errno != EBUSY ||
           PNL_FAIL(error, "%.300s: a kernel driver is using address %02X", path,
                    device->i2c.address);
}

static bool open_line(struct i2c_dev *device, const char *text, struct pnl_error *error)
{
    struct pnl_gpio_line line;
    if (!pnl_gpio_line_parse(&line, text, error) || !open_node(line.chip, &device->chip, error)) {
        return false;
    }
    struct gpio_v2_line_request request = {.offsets = {line.offset},
                                           .consumer = "panelcheck",
                                           .config.flags = GPIO_V2_LINE_FLAG_INPUT,
                                           .num_lines = 1};
    if (ioctl(device->chip, GPIO_V2_GET_LINE_IOCTL, &request) != 0) {
        return PNL_FAIL(error, "%.300s: %s", text,
                        errno == ENOTTY   ? "not a GPIO chip"
                        : errno == EINVAL ? "the chip has no such line, or Linux is older than 5.10"
                        : errno == EBUSY  ? "something else is using this line"
                                          : strerror(errno));
    }
    device->line = request.fd;
    return true;
}

struct pnl_link *pnl_i2c_dev_open(const struct pnl_target *target,
                                  const struct pnl_settings *settings, struct pnl_error *error)
{
    static const struct pnl_bus_ops ops = {write_bytes, read_bytes, int_is_low, close_all};
    struct i2c_dev *device = pnl_i2c_link_create(sizeof *device, &ops, settings, error);
    if (!device) {
        return NULL;
    }
    device->bus = device->chip = device->line = -1;
    if (open_bus(device, target->place, error) &&
        (!target->int_gpio || open_line(device, target->int_gpio, error))) {
        return &device->i2c.link;
    }
    pnl_link_close(&device->i2c.link);
    return NULL;
}
