#include "conformance/links/i2c_link.h"

#include "conformance/links/fd_link.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define POLL_US PNL_MS
#define RETRY_US (5 * PNL_MS)

/* Drivers read this many bytes for each INT. */
enum { BLOCK = 6, BLOCKS_WHEN_STUCK = 3 };

#define FAULT(link_, rule_, ...)                                                                   \
    ((link_)->link.fault.rule = &(link_)->settings.protocol->rules[rule_],                         \
     pnl_error_set(&(link_)->link.fault.text, __VA_ARGS__))

static int64_t clock_us(const struct pnl_i2c_link *link)
{
    return link->carrier ? link->carrier->ops->now_us(link->carrier) : pnl_monotonic_us();
}

static int64_t read_clock(const struct pnl_link *self)
{
    return clock_us((const struct pnl_i2c_link *)self);
}

static bool is_virtual(const struct pnl_i2c_link *link)
{
    return link->carrier && link->carrier->sends_at_once;
}

void pnl_i2c_pause_until(struct pnl_i2c_link *link, int64_t time_us)
{
    if (!is_virtual(link)) {
        usleep((useconds_t)pnl_later(0, time_us - clock_us(link)));
        return;
    }
    /* Only a read moves a virtual clock. A bridge sends nothing unasked, so nothing is lost. */
    while (clock_us(link) < time_us && !link->carrier->is_lost) {
        link->carrier->ops->read(link->carrier, &(uint8_t){0}, 1, time_us);
    }
}

static bool went_through(struct pnl_i2c_link *link, enum pnl_transfer outcome)
{
    if (outcome == PNL_ADDRESS_REFUSED) {
        FAULT(link, PNL_I2C_NACK,
              "NACK: nothing acknowledges address %02X. Check the power, SDA and SCL with their "
              "pull-ups, and the address (--set address=..)",
              link->address);
    } else if (outcome == PNL_DATA_REFUSED) {
        FAULT(link, PNL_I2C_NACK, "NACK: the panel took its address, and refused a byte of data");
    } else if (outcome == PNL_BUS_HELD) {
        FAULT(link, PNL_I2C_NACK,
              "the bus timed out: SDA or SCL is held low. Check their pull-ups, and the power");
    }
    return outcome == PNL_TRANSFERRED;
}

/*
 * Writes `bytes`, or reads into `byte` if `bytes` is NULL. A busy device refuses its address, so
 * that case is retried until the deadline.
 */
static bool transfer(struct pnl_i2c_link *link, const uint8_t *bytes, size_t length, uint8_t *byte,
                     int64_t deadline_us)
{
    for (;;) {
        enum pnl_transfer outcome =
            bytes ? link->bus->write(link, bytes, length) : link->bus->read(link, byte, 1);
        if (outcome != PNL_ADDRESS_REFUSED || clock_us(link) >= deadline_us) {
            return went_through(link, outcome);
        }
        pnl_i2c_pause_until(link, clock_us(link) + RETRY_US);
    }
}

static int64_t reply_us(const struct pnl_i2c_link *link)
{
    return pnl_settings_time_us(&link->settings, PNL_SET_REPLY_MS);
}

static bool read_byte(struct pnl_i2c_link *link, uint8_t *byte)
{
    return transfer(link, NULL, 0, byte, clock_us(link) + reply_us(link));
}

static bool write_bytes(struct pnl_link *self, const uint8_t *bytes, size_t length,
                        int64_t deadline_us)
{
    struct pnl_i2c_link *link = (struct pnl_i2c_link *)self;
    const struct pnl_command *command =
        length > 0 ? pnl_codec_command(link->settings.protocol->codec, PNL_HOST, bytes[0]) : NULL;
    link->active_us = clock_us(link);
    if (length > 0 && transfer(link, bytes, length, NULL, deadline_us) && command &&
        command->reply) {
        link->overdue_us = pnl_earlier(link->overdue_us, clock_us(link) + reply_us(link));
    }
    return !self->is_lost;
}

static bool starts_message(const struct pnl_i2c_link *link, uint8_t byte)
{
    return pnl_codec_command(link->settings.protocol->codec, PNL_PANEL, byte) != NULL;
}

/* Reads the rest of the message that begins at `bytes[start]`. Returns the total in `bytes`. */
static size_t read_rest(struct pnl_i2c_link *link, uint8_t *bytes, size_t start)
{
    struct pnl_link_settings link_settings =
        link->settings.protocol->link_settings(&link->settings);
    struct pnl_scan scan = {.link_settings = &link_settings, .sender = PNL_PANEL};
    struct pnl_message message;
    size_t length = start + 1;
    while (!pnl_codec_scan(link->settings.protocol->codec, &scan, bytes + start, length - start,
                           &message) &&
           read_byte(link, &bytes[length])) {
        length++;
    }
    const struct pnl_command *command =
        pnl_codec_command(link->settings.protocol->codec, PNL_PANEL, bytes[start]);
    link->overdue_us = command->is_upload ? link->overdue_us : PNL_NEVER;
    link->trust_int_us = clock_us(link) + pnl_link_slack_us(&link->settings);
    return length;
}

static bool is_empty(const struct pnl_i2c_link *link, const uint8_t *block)
{
    return memcmp(block, block + 1, BLOCK - 1) == 0 &&
           (block[0] == 0x00 || block[0] == 0xFF ||
            block[0] == link->settings.values[PNL_SET_EMPTY_READ]);
}

static void report_stuck_int(struct pnl_i2c_link *link)
{
    FAULT(link, PNL_I2C_STUCK_INT,
          "INT is stuck low: it stays so with nothing to read. Check its wire and pull-up, or poll "
          "with --set int=none");
}

/*
 * Reads after INT has gone low. Bytes that start no message are returned too, unless they are all
 * the filler of an empty read.
 */
static size_t fetch_signalled(struct pnl_i2c_link *link, uint8_t *bytes)
{
    for (int block = 0; block < BLOCKS_WHEN_STUCK; block++) {
        for (size_t i = 0; i < BLOCK; i++) {
            if (!read_byte(link, &bytes[i])) {
                return i;
            }
            if (starts_message(link, bytes[i])) {
                return read_rest(link, bytes, i);
            }
        }
        pnl_i2c_pause_until(link, clock_us(link) + pnl_link_slack_us(&link->settings));
        if (!is_empty(link, bytes)) {
            return BLOCK;
        }
        if (!link->bus->int_is_low(link)) {
            FAULT(link, PNL_I2C_EMPTY_READ,
                  "empty read: INT went low, but six reads gave only %02X", bytes[0]);
            return 0;
        }
    }
    link->is_int_stuck = true;
    report_stuck_int(link);
    return 0;
}

/* The value of an empty read is not known, so any byte that starts no message counts as one. */
static size_t fetch_by_polling(struct pnl_i2c_link *link, uint8_t *bytes, bool expects_int)
{
    bool is_overdue = clock_us(link) >= link->overdue_us;
    link->overdue_us = is_overdue ? PNL_NEVER : link->overdue_us;
    /* A panel may refuse its address for as long as it has nothing to send. */
    enum pnl_transfer outcome = link->bus->read(link, bytes, 1);
    if ((outcome == PNL_ADDRESS_REFUSED && !is_overdue) || !went_through(link, outcome)) {
        return 0;
    }
    if (!starts_message(link, bytes[0])) {
        if (is_overdue) {
            FAULT(link, PNL_I2C_EMPTY_READ,
                  "empty read: the panel took the request, but %sa read gives only %02X",
                  expects_int ? "INT stays high and " : "", bytes[0]);
        }
        return 0;
    }
    if (expects_int && !link->bus->int_is_low(link)) {
        FAULT(link, PNL_I2C_SILENT_INT,
              "INT stays high while a reply is waiting. Check its wire, or poll with --set "
              "int=uploads or int=none");
    }
    return read_rest(link, bytes, 0);
}

static size_t fetch(struct pnl_i2c_link *link, uint8_t *bytes)
{
    uint32_t signalled = link->settings.values[PNL_SET_INT];
    bool is_low = signalled != PNL_INT_NONE && link->bus->int_is_low(link);
    int64_t now_us = clock_us(link);
    link->is_int_stuck &= is_low;
    link->trust_int_us = is_low ? link->trust_int_us : now_us;
    if (link->is_int_stuck) {
        report_stuck_int(link);
    } else if (is_low) {
        return now_us >= link->trust_int_us ? fetch_signalled(link, bytes) : 0;
    }
    bool expects_int = signalled == PNL_INT_ALL && !link->is_int_stuck;
    bool polls = expects_int ? now_us >= link->overdue_us
                             : signalled != PNL_INT_UPLOADS || link->is_int_stuck ||
                                   link->overdue_us != PNL_NEVER;
    polls |= link->may_hold_more && !expects_int;
    size_t length = polls && !link->link.is_lost ? fetch_by_polling(link, bytes, expects_int) : 0;
    link->may_hold_more = length > 0;
    return length;
}

/* In virtual time, polls thin out during a silence, so that a long wait costs little. */
static int64_t poll_pause_us(const struct pnl_i2c_link *link)
{
    int64_t silence_us = is_virtual(link) ? clock_us(link) - link->active_us : 0;
    return pnl_later(POLL_US, silence_us / 4 / POLL_US * POLL_US);
}

static size_t read_bytes(struct pnl_link *self, uint8_t *bytes, size_t capacity,
                         int64_t deadline_us)
{
    struct pnl_i2c_link *link = (struct pnl_i2c_link *)self;
    uint8_t fetched[BLOCK + PNL_MAX_MESSAGE];
    int64_t start_us = clock_us(link);
    size_t length = self->is_lost ? 0 : fetch(link, fetched);
    self->fetching_us = clock_us(link) - start_us;
    length = length < capacity ? length : capacity;
    memcpy(bytes, fetched, length);
    link->active_us = length > 0 ? start_us : link->active_us;
    if (length == 0 && !self->is_lost) {
        pnl_i2c_pause_until(link, pnl_earlier(deadline_us, clock_us(link) + poll_pause_us(link)));
    }
    return length;
}

static void close_link(struct pnl_link *self)
{
    struct pnl_i2c_link *link = (struct pnl_i2c_link *)self;
    link->bus->close(link);
    free(link);
}

struct pnl_i2c_link *pnl_i2c_link_of(struct pnl_link *link)
{
    return link->ops->close == close_link ? (struct pnl_i2c_link *)link : NULL;
}

void *pnl_i2c_link_create(size_t size, const struct pnl_bus_ops *bus,
                          const struct pnl_settings *settings, struct pnl_error *error)
{
    static const struct pnl_link_ops ops = {read_clock, read_bytes, write_bytes, NULL, close_link};
    struct pnl_i2c_link *link = pnl_allocate(size);
    if (!link) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    link->link.ops = &ops;
    link->bus = bus;
    link->settings = *settings;
    link->address = (uint8_t)settings->values[PNL_SET_ADDRESS];
    link->overdue_us = PNL_NEVER;
    return link;
}
