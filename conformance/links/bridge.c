/*
 * This is the driver for a bridge. It writes none of the bridge's registers, and asks for the
 * status after each transaction.
 */
#include "conformance/links/bridge.h"

#include "conformance/links/i2c_link.h"

#include <string.h>

#define RETRY_US (PNL_BRIDGE_TIMEOUT_US + 100 * PNL_MS)

enum { BYTES_SHOWN = 16, TIMEOUT_FACTOR = 4 };

static const uint8_t ask_status[] = {PNL_BRIDGE_READ_REGISTERS, PNL_BRIDGE_STATUS, PNL_BRIDGE_STOP};

struct bridge {
    struct pnl_i2c_link i2c;
    int64_t byte_us;
};

static enum pnl_transfer meaning_of(uint8_t status)
{
    switch (status) {
    case PNL_BRIDGE_OK:
        return PNL_TRANSFERRED;
    case PNL_BRIDGE_ADDRESS_REFUSED:
        return PNL_ADDRESS_REFUSED;
    case PNL_BRIDGE_DATA_REFUSED:
        return PNL_DATA_REFUSED;
    case PNL_BRIDGE_TIMED_OUT:
        return PNL_BUS_HELD;
    default:
        return PNL_LINK_LOST;
    }
}

static int64_t clock_us(const struct bridge *bridge)
{
    return bridge->i2c.link.ops->now_us(&bridge->i2c.link);
}

static bool receive(struct bridge *bridge, uint8_t *byte, int64_t deadline_us)
{
    struct pnl_link *serial = bridge->i2c.carrier;
    do {
        if (serial->ops->read(serial, byte, 1, deadline_us) == 1) {
            return true;
        }
    } while (clock_us(bridge) < deadline_us && !serial->is_lost);
    return false;
}

static int64_t timeout_us(const struct bridge *bridge)
{
    return TIMEOUT_FACTOR * pnl_settings_time_us(&bridge->i2c.settings, PNL_SET_REPLY_MS);
}

static bool lose(struct bridge *bridge)
{
    bridge->i2c.link.is_lost = true;
    return PNL_FAIL(&bridge->i2c.link.loss, "%s",
                    bridge->i2c.carrier->is_lost ? bridge->i2c.carrier->loss.text
                                                 : "the bridge stopped answering");
}

/* Sends a command, and takes the first byte that comes back. */
static bool ask(struct bridge *bridge, const uint8_t *command, size_t length, uint8_t *answer)
{
    int64_t deadline_us = clock_us(bridge) + (int64_t)length * bridge->byte_us + timeout_us(bridge);
    return (bridge->i2c.carrier->ops->write(bridge->i2c.carrier, command, length, deadline_us) &&
            receive(bridge, answer, deadline_us)) ||
           lose(bridge);
}

static enum pnl_transfer outcome_of(struct bridge *bridge, uint8_t status)
{
    if (meaning_of(status) == PNL_LINK_LOST) {
        bridge->i2c.link.is_lost = true;
        pnl_error_set(&bridge->i2c.link.loss, "the bridge sent %02X where its status was due%s",
                      status, status == 'O' || status == 'K' ? "; it may have been reset" : "");
    }
    return meaning_of(status);
}

/* `bytes` is NULL for a read. */
static bool transact(struct bridge *bridge, const uint8_t *bytes, size_t length, uint8_t *answer)
{
    uint8_t command[PNL_LONGEST_TRANSACTION + 4 + sizeof ask_status] = {
        PNL_BRIDGE_START, (uint8_t)(bridge->i2c.address << 1 | !bytes), (uint8_t)length};
    size_t end = 3;
    if (bytes) {
        memcpy(command + end, bytes, (uint8_t)length);
        end += (uint8_t)length;
    }
    command[end++] = PNL_BRIDGE_STOP;
    memcpy(command + end, ask_status, sizeof ask_status);
    return ask(bridge, command, end + sizeof ask_status, answer);
}

static enum pnl_transfer write_bytes(struct pnl_i2c_link *link, const uint8_t *bytes, size_t length)
{
    struct bridge *bridge = (struct bridge *)link;
    uint8_t status = 0;
    return transact(bridge, bytes, length, &status) ? outcome_of(bridge, status) : PNL_LINK_LOST;
}

/* A failed read may return data bytes before the status byte, or the status byte alone. */
static enum pnl_transfer read_bytes(struct pnl_i2c_link *link, uint8_t *bytes, size_t length)
{
    struct bridge *bridge = (struct bridge *)link;
    uint8_t last = 0;
    if (!transact(bridge, NULL, length, &last)) {
        return PNL_LINK_LOST;
    }
    for (size_t i = 0; i < length; i++) {
        bytes[i] = last;
        bool may_be_failure =
            meaning_of(last) != PNL_TRANSFERRED && meaning_of(last) != PNL_LINK_LOST;
        int64_t wait_us = may_be_failure ? timeout_us(bridge) / 10 : timeout_us(bridge);
        if (!receive(bridge, &last, clock_us(bridge) + wait_us + 4 * bridge->byte_us)) {
            return may_be_failure || lose(bridge) ? meaning_of(bytes[i]) : PNL_LINK_LOST;
        }
    }
    return outcome_of(bridge, last);
}

static bool int_is_low(struct pnl_i2c_link *link)
{
    static const uint8_t command[] = {PNL_BRIDGE_READ_GPIO, PNL_BRIDGE_STOP};
    uint8_t pins = 0;
    return ask((struct bridge *)link, command, sizeof command, &pins) &&
           !(pins & PNL_BRIDGE_INT_BIT);
}

static void close_bridge(struct pnl_i2c_link *link)
{
    pnl_link_close(link->carrier);
}

/*
 * Asks for the status until a bridge answers. The bridge may have sent its "OK" greeting first, or
 * be in the middle of a command. Such a command is left to time out: a stop byte would count as its
 * data, and could reach the panel as a command.
 */
static bool find_bridge(struct bridge *bridge, struct pnl_buffer *heard)
{
    const struct pnl_settings *settings = &bridge->i2c.settings;
    int64_t end_us = clock_us(bridge) + pnl_settings_time_us(settings, PNL_SET_READY_MS);
    bool is_found = false;
    int64_t quiet_us = pnl_link_slack_us(settings);
    do {
        int64_t deadline_us = clock_us(bridge) + RETRY_US;
        bridge->i2c.carrier->ops->write(bridge->i2c.carrier, ask_status, sizeof ask_status,
                                        deadline_us);
        for (uint8_t byte = 0; heard->length < UINT8_MAX && receive(bridge, &byte, deadline_us);) {
            pnl_buffer_add(heard, &byte, 1);
            is_found = meaning_of(byte) != PNL_LINK_LOST;
            deadline_us = is_found ? clock_us(bridge) + quiet_us : deadline_us;
        }
        /* A target that starts late still answers each of the earlier tries. */
        quiet_us = RETRY_US;
    } while (!is_found && clock_us(bridge) < end_us && !bridge->i2c.carrier->is_lost &&
             heard->length < UINT8_MAX);
    return is_found && heard->length < UINT8_MAX;
}

static void explain_absence(const struct bridge *bridge, const struct pnl_line *line,
                            const struct pnl_buffer *heard, struct pnl_error *error)
{
    struct pnl_buffer shown = {0};
    pnl_buffer_hex(&shown, heard->data, heard->length < BYTES_SHOWN ? heard->length : BYTES_SHOWN);
    if (bridge->i2c.carrier->is_lost) {
        *error = bridge->i2c.carrier->loss;
    } else if (memmem(pnl_buffer_text(heard), heard->length, ask_status, sizeof ask_status)) {
        pnl_error_set(error, "what is sent comes straight back: TX is looped to RX");
    } else {
        pnl_error_set(error,
                      "%s came back to 52 0A 50. Check the port, the power, that TX goes to "
                      "RX, and the baud rate (%u); a bridge starts at 9600 8N1",
                      heard->length > 0 ? pnl_buffer_text(&shown) : "nothing", line->baud);
    }
    pnl_error_prefix(error, "no SC18IM700 or SC18IM704 bridge answered: ");
    pnl_buffer_free(&shown);
}

struct pnl_link *pnl_bridge_open(struct pnl_link *serial, const struct pnl_line *line,
                                 const struct pnl_settings *settings, struct pnl_error *error)
{
    static const struct pnl_bus_ops ops = {write_bytes, read_bytes, int_is_low, close_bridge};
    struct bridge *bridge = pnl_i2c_link_create(sizeof *bridge, &ops, settings, error);
    if (!bridge) {
        pnl_link_close(serial);
        return NULL;
    }
    struct pnl_buffer heard = {0};
    bridge->i2c.carrier = serial;
    bridge->i2c.link.sends_at_once = serial->sends_at_once;
    bridge->byte_us = pnl_line_byte_us(line);
    bool is_found = find_bridge(bridge, &heard);
    if (!is_found) {
        explain_absence(bridge, line, &heard, error);
        pnl_link_close(&bridge->i2c.link);
    }
    pnl_buffer_free(&heard);
    return is_found ? &bridge->i2c.link : NULL;
}
