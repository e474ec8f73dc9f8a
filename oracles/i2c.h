/* An I2C port is a simulated panel's side of the bus. This header also has the settings and rules
 * that all I2C panels share. */
#ifndef PNL_ORACLES_I2C_H
#define PNL_ORACLES_I2C_H

#include "oracles/panel.h"

/* The settings and rules of every I2C protocol start with these. */
enum {
    PNL_SET_ADDRESS = PNL_COMMON_SETTINGS,
    PNL_SET_INT,
    PNL_SET_INT_RELEASE,
    PNL_SET_EMPTY_READ,
    PNL_SET_LONG_READS,
    PNL_SET_QUEUE,
    PNL_I2C_SETTINGS_END,
};

enum {
    PNL_I2C_HOST_ADDRESS = 1,
    PNL_I2C_HOST_EMPTY_READ,
    PNL_I2C_HOST_LONG_READ,
    PNL_I2C_HOST_UNREAD,
    PNL_I2C_HOST_BRIDGE,
    PNL_I2C_NACK,
    PNL_I2C_STUCK_INT,
    PNL_I2C_SILENT_INT,
    PNL_I2C_EMPTY_READ,
    PNL_I2C_RULES_END,
};

/* These are indexes into the settings' lists of choices. */
enum { PNL_INT_ALL, PNL_INT_UPLOADS, PNL_INT_NONE };
enum { PNL_INT_RELEASED_FIRST = 1, PNL_LONG_READS_FAIL = 1 };

enum { PNL_LONGEST_TRANSACTION = 255 }; /* the limit of a bridge's length byte */

/* To start, set the first three members and zero the rest. */
struct pnl_i2c_port {
    struct pnl_panel *panel;
    const struct pnl_settings *settings;
    struct pnl_finding_sink findings;
    size_t unread; /* bytes left of the message that the host has begun to read */
};

/* Each performs one transaction, and returns false if the address is not acknowledged. */
bool pnl_i2c_write(struct pnl_i2c_port *port, uint8_t address, const uint8_t *bytes, size_t length,
                   struct pnl_span arrival);
bool pnl_i2c_read(struct pnl_i2c_port *port, uint8_t address, uint8_t *bytes, size_t length,
                  int64_t now_us);
bool pnl_i2c_int_is_low(const struct pnl_i2c_port *port);
/* Like pnl_panel_power_cycle, but the messages that wait to be read are lost too. */
void pnl_i2c_power_cycle(struct pnl_i2c_port *port, int64_t now_us);
/* Reports a host's mistake on the bus. */
void pnl_i2c_report(const struct pnl_i2c_port *port, size_t rule, const uint8_t *bytes,
                    size_t length, int64_t now_us, const struct pnl_error *text);

#endif
