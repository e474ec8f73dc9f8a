/* This link reaches a panel through Linux's i2c-dev, and reads its INT pin from a GPIO line. */
#ifndef PNL_CONFORMANCE_LINKS_I2C_DEV_H
#define PNL_CONFORMANCE_LINKS_I2C_DEV_H

#include "conformance/links/link.h"
#include "oracles/i2c.h"

#include <limits.h>

struct pnl_gpio_line {
    char chip[PATH_MAX];
    uint32_t offset;
};

/* Parses "/dev/gpiochip0:17". */
bool pnl_gpio_line_parse(struct pnl_gpio_line *line, const char *text, struct pnl_error *error);
struct pnl_link *pnl_i2c_dev_open(const struct pnl_target *target,
                                  const struct pnl_settings *settings, struct pnl_error *error);

#endif
