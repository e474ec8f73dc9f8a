/*
 * An I2C link presents an I2C bus as a byte stream. Each write is one transaction. Each read
 * fetches one message, with one byte per transaction, as the panel's own drivers do.
 */
#ifndef PNL_CONFORMANCE_LINKS_I2C_LINK_H
#define PNL_CONFORMANCE_LINKS_I2C_LINK_H

#include "conformance/links/link.h"
#include "oracles/i2c.h"

enum pnl_transfer {
    PNL_TRANSFERRED,
    PNL_ADDRESS_REFUSED,
    PNL_DATA_REFUSED,
    PNL_BUS_HELD,
    PNL_LINK_LOST, /* the bus driver has already set is_lost */
};

struct pnl_i2c_link;

struct pnl_bus_ops {
    enum pnl_transfer (*write)(struct pnl_i2c_link *link, const uint8_t *bytes, size_t length);
    enum pnl_transfer (*read)(struct pnl_i2c_link *link, uint8_t *bytes, size_t length);
    /* Also returns false if the link is lost. */
    bool (*int_is_low)(struct pnl_i2c_link *link);
    void (*close)(struct pnl_i2c_link *link);
};

/* Each kind of bus embeds this as its first member. */
struct pnl_i2c_link {
    struct pnl_link link;
    const struct pnl_bus_ops *bus;
    struct pnl_link *carrier; /* the link to a bridge, whose clock may be virtual; or NULL */
    struct pnl_settings settings;
    uint8_t address;
    int64_t overdue_us;   /* when to poll for the awaited reply even without INT; or PNL_NEVER */
    int64_t trust_int_us; /* until this time, INT may still be low from the last message */
    int64_t active_us;    /* when a message was last written or fetched */
    bool is_int_stuck;
    bool may_hold_more; /* the last poll got a message, so more may be queued */
};

/* Returns NULL if the link is not an I2C link. */
struct pnl_i2c_link *pnl_i2c_link_of(struct pnl_link *link);
/* Waits on the link's clock, and leaves the bus alone meanwhile. */
void pnl_i2c_pause_until(struct pnl_i2c_link *link, int64_t time_us);
/* Allocates `size` zeroed bytes that start with a pnl_i2c_link. */
void *pnl_i2c_link_create(size_t size, const struct pnl_bus_ops *bus,
                          const struct pnl_settings *settings, struct pnl_error *error);

#endif
