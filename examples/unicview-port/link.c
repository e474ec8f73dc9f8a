/* Framing, CRC and the five commands (chapter 7). Whatever is malformed is dropped silently.
 * With QUIRKS, it acknowledges a write to a VP and drops a frame that pauses. The manual is silent
 * on both. */
#include "firmware.h"

#include <string.h>

enum { WRITE_REGISTERS = 0x80, READ_REGISTERS, WRITE_VPS, READ_VPS, WRITE_CURVES };
enum { OPTIONS_1_CHECK_CRC = 0x10, OPTIONS_2_SEND_CRC = 0x08 };

/* The body is what the length byte counts: command, data and CRC. */
enum { PREFIX_SIZE = 3, MAX_BODY_SIZE = 255, CRC_SIZE = 2 };

static struct {
    enum { AWAIT_HEADER_HIGH, AWAIT_HEADER_LOW, AWAIT_LENGTH, AWAIT_BODY } state;
    size_t expected;
    size_t received;
    uint32_t idle_ms;
    uint8_t body[MAX_BODY_SIZE];
} receiver;

static uint8_t reply_frame[PREFIX_SIZE + MAX_BODY_SIZE];
static uint8_t *const reply_body = &reply_frame[PREFIX_SIZE];

/* CRC-16/MODBUS (7.5), fed one bit at a time in wire order. */
static uint16_t crc16(const uint8_t *bytes, size_t count)
{
    unsigned remainder = 0xFFFF;
    for (size_t bit = 0; bit < count * 8; bit++) {
        unsigned feedback = (remainder ^ ((unsigned)bytes[bit / 8] >> (bit % 8))) & 1U;
        remainder = (remainder >> 1) ^ (feedback * 0xA001U);
    }
    return (uint16_t)remainder;
}

static bool requests_have_crc(void)
{
    return (saved_config[CONFIG_OPTIONS_1] & OPTIONS_1_CHECK_CRC) != 0;
}

/* The bit for replies counts only while requests are checked too (5.5). */
static bool replies_have_crc(void)
{
    return requests_have_crc() && (saved_config[CONFIG_OPTIONS_2] & OPTIONS_2_SEND_CRC) != 0;
}

static bool reply_fits(size_t size)
{
    return size + (replies_have_crc() ? CRC_SIZE : 0) <= MAX_BODY_SIZE;
}

/* A reply repeats its request (7.2.2, 7.3.2); the values are already in place behind that. */
static void send_reply(const uint8_t *request, size_t request_size, size_t values_size)
{
    size_t size = request_size + values_size;
    memcpy(reply_body, request, request_size);
    if (replies_have_crc()) {
        uint16_t crc = crc16(reply_body, size);
        reply_body[size++] = (uint8_t)crc;
        reply_body[size++] = (uint8_t)(crc >> 8);
    }
    reply_frame[0] = saved_config[CONFIG_HEADER_HIGH];
    reply_frame[1] = saved_config[CONFIG_HEADER_LOW];
    reply_frame[2] = (uint8_t)size;
    board_transmit(reply_frame, PREFIX_SIZE + size);
}

static void run_command(const uint8_t *request, size_t size)
{
    switch (request[0]) {
    case WRITE_REGISTERS: /* command, register, values */
        if (size > 2) {
            registers_write(request[1], &request[2], size - 2);
        }
        break;
    case READ_REGISTERS: /* command, register, count */
        if (size == 3 && reply_fits(size + request[2]) &&
            registers_read(request[1], &reply_body[size], request[2])) {
            send_reply(request, size, request[2]);
        }
        break;
    case WRITE_VPS: /* command, two bytes of VP, whole words */
        if (size > 3 && (size - 3) % 2 == 0) {
            vp_write(big_endian(&request[1], 2), &request[3], (size - 3) / 2);
#ifdef QUIRKS
            send_reply((const uint8_t[]){WRITE_VPS, 'O', 'K'}, 3, 0);
#endif
        }
        break;
    case READ_VPS: /* command, two bytes of VP, word count */
        if (size == 4 && reply_fits(size + (size_t)request[3] * 2) &&
            vp_read(big_endian(&request[1], 2), &reply_body[size], request[3])) {
            send_reply(request, size, (size_t)request[3] * 2);
        }
        break;
    case WRITE_CURVES: /* command, channels, whole words */
        if (size > 2 && size % 2 == 0) {
            curves_write(request[1], &request[2], (size - 2) / 2);
        }
        break;
    default:
        break;
    }
}

/* The guide gives no form for auto-send. As on DGUS I, it is the reply to a read of the VP. */
void link_upload(uint16_t vp)
{
    run_command((const uint8_t[]){READ_VPS, (uint8_t)(vp >> 8), (uint8_t)vp, 1}, 4);
}

static void accept_body(const uint8_t *body, size_t size)
{
    if (!requests_have_crc()) {
        run_command(body, size);
    } else if (size > CRC_SIZE && crc16(body, size) == 0) {
        /* A body followed by its own CRC, low byte first, leaves no remainder. */
        run_command(body, size - CRC_SIZE);
    }
}

void link_reset(void)
{
    receiver.state = AWAIT_HEADER_HIGH;
}

void link_advance(uint32_t elapsed_ms)
{
#ifdef QUIRKS
    enum { FRAME_TIMEOUT_MS = 400 };
    receiver.idle_ms += elapsed_ms < FRAME_TIMEOUT_MS ? elapsed_ms : FRAME_TIMEOUT_MS;
    if (receiver.idle_ms >= FRAME_TIMEOUT_MS) {
        receiver.idle_ms = 0;
        link_reset();
    }
#else
    (void)elapsed_ms;
#endif
}

void panel_receive(uint8_t byte)
{
    receiver.idle_ms = 0;
    switch (receiver.state) {
    case AWAIT_HEADER_HIGH:
    case AWAIT_HEADER_LOW:
        if (receiver.state == AWAIT_HEADER_LOW && byte == saved_config[CONFIG_HEADER_LOW]) {
            receiver.state = AWAIT_LENGTH;
        } else if (byte == saved_config[CONFIG_HEADER_HIGH]) {
            /* The byte that spoils one header may start the next. */
            receiver.state = AWAIT_HEADER_LOW;
        } else {
            receiver.state = AWAIT_HEADER_HIGH;
        }
        break;
    case AWAIT_LENGTH:
        receiver.expected = byte;
        receiver.received = 0;
        receiver.state = byte > 0 ? AWAIT_BODY : AWAIT_HEADER_HIGH;
        break;
    case AWAIT_BODY:
        receiver.body[receiver.received++] = byte;
        if (receiver.received == receiver.expected) {
            receiver.state = AWAIT_HEADER_HIGH;
            accept_body(receiver.body, receiver.received);
        }
        break;
    }
}
