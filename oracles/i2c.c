#include "oracles/i2c.h"

#include <string.h>

void pnl_i2c_report(const struct pnl_i2c_port *port, size_t rule, const uint8_t *bytes,
                    size_t length, int64_t now_us, const struct pnl_error *text)
{
    struct pnl_message message = {.sender = PNL_HOST};
    pnl_message_set_aside(&message, PNL_NOISE, length);
    if (bytes) {
        memcpy(message.bytes, bytes, length);
    }
    struct pnl_finding finding = {&port->settings->protocol->rules[rule], &message, PNL_NO_OFFSET,
                                  now_us, text->text};
    if (port->findings.report) {
        port->findings.report(port->findings.context, &finding);
    }
}

/* Decodes the message that is waiting at this offset in the panel's output. */
static bool waiting_at(const struct pnl_i2c_port *port, size_t offset, struct pnl_message *message)
{
    const struct pnl_buffer *output = pnl_panel_output(port->panel);
    return offset < output->length &&
           pnl_codec_decode(port->settings->protocol->codec, pnl_panel_link_settings(port->panel),
                            PNL_PANEL, (const uint8_t *)output->data + offset,
                            output->length - offset, message);
}

static void drop_overflow(struct pnl_i2c_port *port, int64_t now_us)
{
    uint32_t depth = port->settings->values[PNL_SET_QUEUE];
    struct pnl_message message;
    size_t count = port->unread > 0 ? 1 : 0;
    for (size_t at = port->unread; count <= depth && waiting_at(port, at, &message); count++) {
        at += message.length;
    }
    if (count > depth && waiting_at(port, 0, &message)) {
        struct pnl_error text;
        pnl_error_set(&text, "the oldest message is lost unread, as the panel holds queue=%u",
                      depth);
        pnl_i2c_report(port, PNL_I2C_HOST_UNREAD, NULL, 0, now_us, &text);
        pnl_buffer_drop_front(pnl_panel_output(port->panel),
                              port->unread > 0 ? port->unread : message.length);
        port->unread = 0;
    }
}

/* A host scans the bus with transactions that have no data, so those are not mistakes. */
static bool is_addressed(const struct pnl_i2c_port *port, uint8_t address, size_t length,
                         int64_t now_us)
{
    uint32_t own = port->settings->values[PNL_SET_ADDRESS];
    if (address != own && length > 0) {
        struct pnl_error text;
        pnl_error_set(&text, "nothing acknowledges address %02X; the panel's is %02X%s", address,
                      own, address == own >> 1 ? ", and a bridge takes it shifted left" : "");
        pnl_i2c_report(port, PNL_I2C_HOST_ADDRESS, NULL, 0, now_us, &text);
    }
    return address == own;
}

bool pnl_i2c_write(struct pnl_i2c_port *port, uint8_t address, const uint8_t *bytes, size_t length,
                   struct pnl_span arrival)
{
    if (!is_addressed(port, address, length, arrival.most_us)) {
        return false;
    }
    pnl_panel_receive(port->panel, (struct pnl_input){bytes, length, PNL_END_OF_INPUT}, arrival);
    drop_overflow(port, arrival.most_us);
    return true;
}

static bool take_byte(struct pnl_i2c_port *port, uint8_t *byte)
{
    struct pnl_buffer *output = pnl_panel_output(port->panel);
    struct pnl_message message;
    if (!waiting_at(port, 0, &message)) {
        return false;
    }
    port->unread = (port->unread > 0 ? port->unread : message.length) - 1;
    *byte = message.bytes[0];
    pnl_buffer_drop_front(output, 1);
    return true;
}

bool pnl_i2c_read(struct pnl_i2c_port *port, uint8_t address, uint8_t *bytes, size_t length,
                  int64_t now_us)
{
    const uint32_t *values = port->settings->values;
    struct pnl_error text;
    if (!is_addressed(port, address, length, now_us)) {
        return false;
    }
    drop_overflow(port, now_us);
    memset(bytes, (int)values[PNL_SET_EMPTY_READ], length);
    if (length > 1 && values[PNL_SET_LONG_READS] == PNL_LONG_READS_FAIL) {
        pnl_error_set(&text, "a read of %zu bytes gets only its first; read one at a time", length);
        pnl_i2c_report(port, PNL_I2C_HOST_LONG_READ, NULL, 0, now_us, &text);
        length = 1;
    }
    size_t taken = 0;
    while (taken < length && take_byte(port, &bytes[taken])) {
        taken++;
    }
    if (taken < length && values[PNL_SET_INT] == PNL_INT_ALL) {
        pnl_error_set(&text,
                      "the panel had nothing more to send, and this read gets %02X; wait "
                      "for INT, or say that you poll with --set int=none",
                      values[PNL_SET_EMPTY_READ]);
        pnl_i2c_report(port, PNL_I2C_HOST_EMPTY_READ, NULL, 0, now_us, &text);
    }
    return true;
}

bool pnl_i2c_int_is_low(const struct pnl_i2c_port *port)
{
    const uint32_t *values = port->settings->values;
    struct pnl_message message;
    if (values[PNL_SET_INT] == PNL_INT_NONE || !waiting_at(port, 0, &message)) {
        return false;
    }
    if (port->unread > 0) {
        return values[PNL_SET_INT] == PNL_INT_ALL &&
               values[PNL_SET_INT_RELEASE] != PNL_INT_RELEASED_FIRST;
    }
    return values[PNL_SET_INT] == PNL_INT_ALL || (message.command && message.command->is_upload);
}

void pnl_i2c_power_cycle(struct pnl_i2c_port *port, int64_t now_us)
{
    pnl_panel_power_cycle(port->panel, now_us);
    pnl_buffer_clear(pnl_panel_output(port->panel));
    port->unread = 0;
}
