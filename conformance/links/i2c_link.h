/*
 * Makes an I2C bus a link: a write is one transaction, and a read fetches one message, a byte to a
 * transaction as the panel's own drivers do.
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
    PNL_LINK_LOST, /* the bus has marked the link so */
};

struct pnl_i2c_link;

struct pnl_bus_ops {
    enum pnl_transfer (*write)(struct pnl_i2c_link *link, const uint8_t *bytes, size_t length);
    enum pnl_transfer (*read)(struct pnl_i2c_link *link, uint8_t *bytes, size_t length);
    /* False too if the link is lost. */
    bool (*int_is_low)(struct pnl_i2c_link *link);
    void (*close)(struct pnl_i2c_link *link);
};

/* A kind of bus embeds this as its first member. */
struct pnl_i2c_link {
    struct pnl_link link;
    const struct pnl_bus_ops *bus;
    struct pnl_settings settings;
    uint8_t address;
    int64_t overdue_us;   /* when the awaited reply is looked for without INT; or PNL_NEVER */
    int64_t trust_int_us; /* until then a low INT may still be the last message's */
    bool is_int_stuck;
    bool may_hold_more; /* the last poll got a message, and older ones may have been waiting */
};

/* NULL for a link of any other kind. */
struct pnl_i2c_link *pnl_i2c_link_of(struct pnl_link *link);
/* Allocates `size` zeroed bytes that start with a pnl_i2c_link. */
void *pnl_i2c_link_create(size_t size, const struct pnl_bus_ops *bus,
                          const struct pnl_settings *settings, struct pnl_error *error);

#endif
