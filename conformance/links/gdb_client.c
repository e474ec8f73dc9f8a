/* The packets are those of "Debugging with GDB", appendix "GDB Remote Serial Protocol". */
#include "conformance/links/gdb_client.h"

#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"
#include "support/memory.h"
#include "support/text.h"

#include <inttypes.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define INTERRUPT "\x03"
#define CONTINUE "c"

enum {
    DEFAULT_PACKET_SIZE = 400, /* for a server that does not give its own */
    SMALLEST_PACKET_SIZE = 20,
    LARGEST_PACKET_SIZE = 0x4000,
    FRAMING_SIZE = 4, /* $, # and the checksum */
    MOST_RETRIES = 5,
    RUN_LENGTH_BIAS = 29,
    QUOTED_LENGTH = 40,
};

struct pnl_gdb_client {
    struct pnl_link *link;
    struct pnl_address address;
    int64_t timeout_us;
    size_t bytes_per_request;
    bool is_broken;
    struct pnl_error failure;

    /* These belong to the current request. */
    char request[64];
    int64_t deadline_us;
    unsigned retries;
    char noise[QUOTED_LENGTH + 1]; /* the first bytes that came outside any packet */

    uint8_t input[4096];
    size_t input_at;
    size_t input_length;
    char encoded[LARGEST_PACKET_SIZE];
    char packet[LARGEST_PACKET_SIZE + 1]; /* the latest one, with its runs expanded */
    size_t packet_length;
};

enum awaited { ACK, REPLY, STOP_REPLY };

/* Sets the message, followed by the start of what the server sent. */
static bool fail_quoting(struct pnl_gdb_client *client, const char *message, const char *sent)
{
    char start[QUOTED_LENGTH + 1];
    struct pnl_buffer printable = {0};
    snprintf(start, sizeof start, "%.*s", QUOTED_LENGTH, sent);
    pnl_add_printable(&printable, start);
    pnl_error_set(&client->failure, "%s: '%s'", message, pnl_buffer_text(&printable));
    pnl_buffer_free(&printable);
    return false;
}

static bool fail_on_link(struct pnl_gdb_client *client)
{
    if (client->link->is_lost) {
        return PNL_FAIL(&client->failure, "the connection was lost: %.200s",
                        client->link->loss.text);
    }
    if (client->noise[0]) {
        return fail_quoting(client, "the answer is not GDB's remote protocol", client->noise);
    }
    return PNL_FAIL(&client->failure, "no answer to %s within %" PRId64 " ms",
                    strcmp(client->request, INTERRUPT) == 0 ? "an interrupt" : client->request,
                    client->timeout_us / PNL_MS);
}

static bool write_text(struct pnl_gdb_client *client, const char *text)
{
    return client->link->ops->write(client->link, (const uint8_t *)text, strlen(text),
                                    client->deadline_us) ||
           fail_on_link(client);
}

static bool read_byte(struct pnl_gdb_client *client, char *byte)
{
    while (client->input_at == client->input_length) {
        if (client->link->is_lost || pnl_monotonic_us() >= client->deadline_us) {
            return fail_on_link(client);
        }
        /*
         * A server that uses Nagle's algorithm holds its reply back until TCP has acknowledged its
         * "+". A delayed acknowledgement would cost 40 ms for each packet.
         */
        int on = 1;
        setsockopt(((struct pnl_fd_link *)client->link)->input, IPPROTO_TCP, TCP_QUICKACK, &on,
                   sizeof on);
        client->input_at = 0;
        client->input_length = client->link->ops->read(client->link, client->input,
                                                       sizeof client->input, client->deadline_us);
    }
    *byte = (char)client->input[client->input_at++];
    return true;
}

static int checksum(const char *text, size_t length)
{
    unsigned sum = 0;
    for (size_t i = 0; i < length; i++) {
        sum += (uint8_t)text[i];
    }
    return (int)(sum & 0xFF);
}

/* Returns -1 unless the text starts with two hex digits. */
static int hex_byte(const char *text)
{
    int high = pnl_hex_digit(text[0]);
    int low = high < 0 ? -1 : pnl_hex_digit(text[1]);
    return low < 0 ? -1 : high << 4 | low;
}

static bool write_request(struct pnl_gdb_client *client)
{
    char framed[sizeof client->request + FRAMING_SIZE];
    if (strcmp(client->request, INTERRUPT) == 0) {
        return write_text(client, INTERRUPT);
    }
    snprintf(framed, sizeof framed, "$%s#%02x", client->request,
             (uint8_t)checksum(client->request, strlen(client->request)));
    return write_text(client, framed);
}

static bool send_request(struct pnl_gdb_client *client, const char *request)
{
    snprintf(client->request, sizeof client->request, "%s", request);
    client->deadline_us = pnl_monotonic_us() + client->timeout_us;
    client->retries = 0;
    memset(client->noise, 0, sizeof client->noise);
    return write_request(client);
}

static bool may_retry(struct pnl_gdb_client *client, const char *cause)
{
    return client->retries++ < MOST_RETRIES ||
           PNL_FAIL(&client->failure, "%s, even after %d retries", cause, MOST_RETRIES);
}

static bool fail_on_length(struct pnl_gdb_client *client)
{
    return PNL_FAIL(&client->failure, "a packet is longer than %d bytes", LARGEST_PACKET_SIZE);
}

/* Reads the rest of a packet whose first byte has been read. */
static bool read_encoded(struct pnl_gdb_client *client, size_t *length, bool *is_intact)
{
    char byte = 0;
    char sum[2];
    for (*length = 0; read_byte(client, &byte);) {
        if (byte == '#') {
            if (!read_byte(client, &sum[0]) || !read_byte(client, &sum[1])) {
                return false;
            }
            *is_intact = hex_byte(sum) == checksum(client->encoded, *length);
            return true;
        }
        if (*length == sizeof client->encoded) {
            return fail_on_length(client);
        }
        client->encoded[(*length)++] = byte;
    }
    return false;
}

/* "*" and a count repeat the character before them. */
static bool expand_runs(struct pnl_gdb_client *client, size_t encoded_length)
{
    size_t length = 0;
    for (size_t i = 0; i < encoded_length; i++) {
        char character = client->encoded[i];
        size_t count = 1;
        if (character == '*') {
            if (length == 0 || ++i == encoded_length || (uint8_t)client->encoded[i] < ' ') {
                return PNL_FAIL(&client->failure, "a packet has a bad run-length encoding");
            }
            character = client->packet[length - 1];
            count = (size_t)(uint8_t)client->encoded[i] - RUN_LENGTH_BIAS;
        }
        if (count > LARGEST_PACKET_SIZE - length) {
            return fail_on_length(client);
        }
        memset(&client->packet[length], character, count);
        length += count;
    }
    client->packet[length] = '\0';
    client->packet_length = length;
    return true;
}

static void note_noise(struct pnl_gdb_client *client, char byte)
{
    size_t length = strlen(client->noise);
    if (length < QUOTED_LENGTH) {
        client->noise[length] = (char)(byte ? byte : '?');
    }
}

/* Waits for a "+" or an intact packet, and handles retransmission in both directions. */
static bool receive(struct pnl_gdb_client *client, bool *is_packet)
{
    for (char byte = 0; read_byte(client, &byte);) {
        size_t length = 0;
        bool is_intact = false;
        bool ok = true;
        *is_packet = byte == '$';
        if (byte == '+') {
            return true;
        }
        if (byte == '$') {
            ok = read_encoded(client, &length, &is_intact);
            if (ok && is_intact) {
                return write_text(client, "+") && expand_runs(client, length);
            }
            ok =
                ok && may_retry(client, "a packet has a wrong checksum") && write_text(client, "-");
        } else if (byte == '-' && !client->noise[0]) {
            ok = may_retry(client, "the server rejects a packet") && write_request(client);
        } else {
            note_noise(client, byte);
        }
        if (!ok) {
            return false;
        }
    }
    return false;
}

/* Whether the packet is one of these letters and then a hex number, as in "T05". */
static bool is_numbered(const char *packet, const char *letters)
{
    return packet[0] && strchr(letters, packet[0]) && hex_byte(packet + 1) >= 0;
}

static bool is_console_output(const char *packet)
{
    return strcmp(packet, "O") == 0 || is_numbered(packet, "O");
}

/*
 * Console output and stop replies can come at any time. For example, QEMU 7 reports the halt that
 * attaching causes. They do not extend the deadline.
 */
static bool await(struct pnl_gdb_client *client, enum awaited awaited)
{
    for (bool is_packet = false; receive(client, &is_packet);) {
        const char *packet = client->packet;
        if (!is_packet || is_numbered(packet, "ST")) {
            if (awaited == (is_packet ? STOP_REPLY : ACK)) {
                return true;
            }
        } else if (is_numbered(packet, "WX")) {
            return fail_quoting(client, "the target has exited", packet);
        } else if (awaited != REPLY && packet[0] == 'F') {
            return fail_quoting(client, "the target waits for GDB to serve a semihosting call",
                                packet);
        } else if (!is_console_output(packet)) {
            return awaited == REPLY || fail_quoting(client, "unexpected packet", packet);
        }
    }
    return false;
}

static bool exchange(struct pnl_gdb_client *client, const char *request, enum awaited awaited)
{
    return send_request(client, request) && await(client, awaited);
}

static bool agree_on_packet_size(struct pnl_gdb_client *client)
{
    static const char key[] = "PacketSize=";
    if (!exchange(client, "qSupported", REPLY)) {
        return false;
    }
    const char *feature = strstr(client->packet, key);
    unsigned long size = feature ? strtoul(feature + strlen(key), NULL, 16) : DEFAULT_PACKET_SIZE;
    if (size < SMALLEST_PACKET_SIZE) {
        return fail_quoting(client, "the packet size is too small", feature);
    }
    size = size < LARGEST_PACKET_SIZE ? size : LARGEST_PACKET_SIZE;
    /* A byte takes two digits. Whole words keep the reads of a debug probe aligned, and so fast. */
    client->bytes_per_request = (size - FRAMING_SIZE) / 2 / sizeof(uint64_t) * sizeof(uint64_t);
    return true;
}

/* "E" and two digits cannot be data, which has an even number of digits. */
static bool is_error_reply(const struct pnl_gdb_client *client)
{
    return client->packet[0] == 'E' &&
           (client->packet_length == 3 || client->packet[1] == '.' || client->packet[1] == ' ');
}

/* A server may send fewer bytes than it was asked for. Returns how many, or 0 for a bad reply. */
static size_t decode_memory(const struct pnl_gdb_client *client, uint8_t *bytes, size_t asked)
{
    size_t count = client->packet_length / 2;
    if (client->packet_length % 2 != 0 || count > asked) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        int byte = hex_byte(&client->packet[2 * i]);
        if (byte < 0) {
            return 0;
        }
        bytes[i] = (uint8_t)byte;
    }
    return count;
}

enum outcome { DONE, REFUSED, FAILED };

static enum outcome read_halted(struct pnl_gdb_client *client, uint64_t address, uint8_t *bytes,
                                size_t length)
{
    char text[128];
    for (size_t done = 0, count = 0; done < length; done += count) {
        size_t left = length - done;
        size_t asked = left < client->bytes_per_request ? left : client->bytes_per_request;
        snprintf(text, sizeof text, "m%" PRIx64 ",%zx", address + done, asked);
        if (!exchange(client, text, REPLY)) {
            return FAILED;
        }
        count = decode_memory(client, bytes + done, asked);
        if (count == 0) {
            bool is_refused = is_error_reply(client) || client->packet_length == 0;
            snprintf(text, sizeof text, "%s %zu bytes at 0x%08" PRIX64,
                     is_refused ? "cannot read" : "bad reply to a read of", asked, address + done);
            fail_quoting(client, text, client->packet);
            return is_refused ? REFUSED : FAILED;
        }
    }
    return DONE;
}

static bool report(const struct pnl_gdb_client *client, struct pnl_error *error)
{
    return PNL_FAIL(error, "GDB server at %s port %s: %.600s", client->address.host,
                    client->address.port, client->failure.text);
}

/* The server may still be listening, so it is told to resume the target, without a wait. */
static void give_up(struct pnl_gdb_client *client)
{
    struct pnl_error cause = client->failure;
    /* QEMU halts a running target on any byte, so a second "continue" would undo the first. */
    if (strcmp(client->request, CONTINUE) != 0) {
        client->timeout_us = 0;
        send_request(client, CONTINUE);
    }
    client->failure = cause;
    client->is_broken = true;
}

struct pnl_gdb_client *pnl_gdb_open(const char *host_and_port, int64_t timeout_us,
                                    struct pnl_error *error)
{
    struct pnl_address address;
    if (!pnl_address_parse(&address, host_and_port, false, error)) {
        pnl_error_set(error, "'gdb:%.80s' is not gdb:HOST:PORT", host_and_port);
        return NULL;
    }
    struct pnl_gdb_client *client = pnl_allocate(sizeof *client);
    if (!client) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    client->address = address;
    client->timeout_us = timeout_us;
    client->link = pnl_tcp_connect(&address, error);
    if (client->link) {
        if (agree_on_packet_size(client) && exchange(client, CONTINUE, ACK)) {
            return client;
        }
        give_up(client);
        report(client, error);
    }
    pnl_gdb_close(client);
    return NULL;
}

bool pnl_gdb_read_memory(struct pnl_gdb_client *client, uint64_t address, uint8_t *bytes,
                         size_t length, struct pnl_error *error)
{
    if (client->is_broken) {
        return report(client, error);
    }
    if (length == 0) {
        return true;
    }
    if (length - 1 > UINT64_MAX - address) {
        return PNL_FAIL(error, "%zu bytes at 0x%" PRIX64 " run past the highest address", length,
                        address);
    }
    /* If the target has stopped by itself, the stop reply that is waiting serves as the answer. */
    enum outcome outcome = exchange(client, INTERRUPT, STOP_REPLY)
                               ? read_halted(client, address, bytes, length)
                               : FAILED;
    if (outcome == FAILED || !exchange(client, CONTINUE, ACK)) {
        give_up(client);
    }
    return (outcome == DONE && !client->is_broken) || report(client, error);
}

/*
 * The target is running already, and each server leaves it so when the connection closes. A detach
 * packet would need a halt first, and OpenOCD does not resume the target after one.
 */
void pnl_gdb_close(struct pnl_gdb_client *client)
{
    if (client) {
        pnl_link_close(client->link);
        free(client);
    }
}
