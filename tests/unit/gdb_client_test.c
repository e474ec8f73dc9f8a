/* These tests run the GDB client against a mock server, in a child process on a loopback port. */
#include "tests/unit/helpers.h"

#include "conformance/links/fd_link.h"
#include "conformance/links/gdb_client.h"
#include "conformance/links/tcp.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define RAM 0x20000000U
#define RAM_SIZE 20000U
#define LONG_TIMEOUT_US (60 * PNL_SECOND)
#define SHORT_TIMEOUT_US (1 * PNL_SECOND)

/* The server halts the target on attach. Each member changes one thing about it. */
struct server {
    const char *features; /* the answer to qSupported */
    size_t largest_read;  /* it refuses more */
    size_t largest_reply; /* it sends no more, whatever was asked */
    const char *chatter;  /* a packet that comes before each other one */

    /* A request that starts with `trigger` gets `packet`, or else the bytes of `raw`. */
    const char *trigger;
    const char *packet;
    const char *raw;
    const char *error; /* what the client should then say */
    bool repeats;      /* for ever */
    bool closes;

    bool reports_attach;
    bool encodes_runs;
    bool uses_capitals;
    bool rejects_once; /* each request */
    bool garbles_once; /* each reply */
    bool hits_breakpoints;
};

/* The server's exit status. */
enum { LEFT_RUNNING, LEFT_HALTED, DISTURBED_WHILE_RUNNING, BAD_CHECKSUM, MISSING_ACK, NO_CLIENT };

static const struct server *server;
static int peer;
static bool is_running;
static unsigned unacknowledged;
static struct pnl_buffer latest_packet;

/* The first half has runs of every length up to 140 digits, and the second half has none. */
static uint8_t memory_at(size_t offset)
{
    size_t run = 0;
    for (size_t end = 0; end <= offset % 2500; end += run) {
        run++;
    }
    return (uint8_t)(offset < RAM_SIZE / 2 ? run % 16 * 0x11 : offset * 7 + offset / 256);
}

static char next_byte(void)
{
    char byte = 0;
    if (read(peer, &byte, 1) != 1) {
        _exit(is_running ? LEFT_RUNNING : LEFT_HALTED);
    }
    return byte;
}

static bool put(const char *text)
{
    return write(peer, text, strlen(text)) > 0;
}

static uint8_t sum_of(const char *text)
{
    uint8_t sum = 0;
    for (; *text; text++) {
        sum = (uint8_t)(sum + *text);
    }
    return sum;
}

static bool put_packet(const char *text)
{
    pnl_buffer_clear(&latest_packet);
    pnl_buffer_printf(&latest_packet, "$%s#%02x", text, sum_of(text));
    unacknowledged++;
    if (server->garbles_once) {
        return dprintf(peer, "$0%s#%02x", text, sum_of(text)) > 0;
    }
    return put(pnl_buffer_text(&latest_packet));
}

static void reply(const char *text)
{
    if (server->chatter) {
        put_packet(server->chatter);
    }
    put_packet(text);
}

static void reply_with_runs(const char *text)
{
    struct pnl_buffer encoded = {0};
    while (*text) {
        int repeats = 0;
        while (text[repeats + 1] == text[0] && repeats < '~' - 29) {
            repeats++;
        }
        /* The counts 6 and 7 would be written as # and $. */
        repeats = repeats < 3 ? 0 : repeats == 6 || repeats == 7 ? 5 : repeats;
        pnl_buffer_add(&encoded, (char[]){text[0], '*', (char)(repeats + 29)}, repeats ? 3 : 1);
        text += 1 + repeats;
    }
    reply(pnl_buffer_text(&encoded));
    pnl_buffer_free(&encoded);
}

static void serve_memory(const char *arguments)
{
    char *comma = NULL;
    size_t offset = strtoull(arguments, &comma, 16) - RAM;
    size_t length = strtoul(comma + 1, NULL, 16);
    struct pnl_buffer digits = {0};
    if (offset >= RAM_SIZE || length > (server->largest_read ? server->largest_read : 2048)) {
        reply("E14");
        return;
    }
    if (server->largest_reply && length > server->largest_reply) {
        length = server->largest_reply;
    }
    for (size_t i = offset; i < offset + length && i < RAM_SIZE; i++) {
        pnl_buffer_printf(&digits, server->uses_capitals ? "%02X" : "%02x", memory_at(i));
    }
    (server->encodes_runs ? reply_with_runs : reply)(pnl_buffer_text(&digits));
    pnl_buffer_free(&digits);
}

static bool misbehaves_on(const char *request)
{
    if (!server->trigger || strncmp(request, server->trigger, strlen(server->trigger)) != 0) {
        return false;
    }
    bool is_open = true;
    do {
        is_open = server->packet ? put_packet(server->packet) : put(server->raw);
    } while (server->repeats && is_open);
    if (server->closes) {
        _exit(LEFT_HALTED);
    }
    unacknowledged = 0;
    return true;
}

static void serve_request(const char *request)
{
    static bool has_rejected;
    has_rejected = server->rejects_once && !has_rejected;
    if (has_rejected) {
        put("-");
        return;
    }
    if (misbehaves_on(request)) {
        return;
    }
    put("+");
    if (strcmp(request, "qSupported") == 0) {
        reply(server->features ? server->features : "PacketSize=1000;qXfer:features:read+");
    } else if (request[0] == 'm') {
        serve_memory(request + 1);
    } else if (strcmp(request, "c") != 0) {
        reply("");
    } else if (unacknowledged > 0) {
        _exit(MISSING_ACK);
    } else if (server->hits_breakpoints) {
        reply("T05hwbreak:;");
    } else {
        is_running = true;
    }
}

static void read_request(void)
{
    char request[100] = "";
    char sum[3] = "";
    size_t length = 0;
    for (char byte = next_byte(); byte != '#' && length + 1 < sizeof request; byte = next_byte()) {
        request[length++] = byte;
    }
    sum[0] = next_byte();
    sum[1] = next_byte();
    if (strtoul(sum, NULL, 16) != sum_of(request)) {
        _exit(BAD_CHECKSUM);
    }
    serve_request(request);
}

static void serve(int listener)
{
    struct pnl_link *link = NULL;
    for (int tries = 0; !link; tries++) {
        if (tries == 600) {
            _exit(NO_CLIENT);
        }
        link = pnl_tcp_accept(listener, pnl_monotonic_us() + PNL_SECOND);
    }
    peer = ((struct pnl_fd_link *)link)->input;
    fcntl(peer, F_SETFL, 0);
    if (server->reports_attach) {
        put_packet("T02thread:01;");
    }
    for (;;) {
        char byte = next_byte();
        if (is_running && byte != '\x03') {
            _exit(DISTURBED_WHILE_RUNNING); /* QEMU would halt the target. */
        } else if (is_running) {
            is_running = false;
            if (!misbehaves_on("\x03")) {
                reply("T02thread:01;");
            }
        } else if (byte == '$') {
            read_request();
        } else if (byte == '-') {
            put(pnl_buffer_text(&latest_packet));
        } else if (byte == '+' && unacknowledged > 0) {
            unacknowledged--;
        }
    }
}

static pid_t child;

static struct pnl_gdb_client *connect_to(const struct server *wanted, int64_t timeout_us,
                                         struct pnl_error *error)
{
    struct pnl_address address = {"127.0.0.1", "0"};
    char place[32];
    int listener = pnl_tcp_listen(&address, error);
    ck_assert_msg(listener >= 0, "%s", error->text);
    signal(SIGPIPE, SIG_IGN);
    server = wanted;
    child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        serve(listener);
    }
    close(listener);
    snprintf(place, sizeof place, "127.0.0.1:%s", address.port);
    return pnl_gdb_open(place, timeout_us, error);
}

static int close_and_wait(struct pnl_gdb_client *client)
{
    int status = 0;
    pnl_gdb_close(client);
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFEXITED(status));
    return WEXITSTATUS(status);
}

static void assert_reads(struct pnl_gdb_client *client, size_t offset, size_t length)
{
    static uint8_t bytes[RAM_SIZE + 1];
    static uint8_t wanted[RAM_SIZE + 1];
    struct pnl_error error = {""};
    memset(bytes, 0x5A, sizeof bytes);
    memset(wanted, 0x5A, sizeof wanted);
    for (size_t i = 0; i < length; i++) {
        wanted[i] = memory_at(offset + i);
    }
    bool ok = pnl_gdb_read_memory(client, RAM + offset, bytes, length, &error);
    ck_assert_msg(ok, "%s", error.text);
    ck_assert(memcmp(bytes, wanted, sizeof bytes) == 0);
}

static void assert_says(const struct pnl_error *error, const char *wanted)
{
    ck_assert_msg(strstr(error->text, wanted), "'%s' lacks '%s'", error->text, wanted);
}

static const struct server working[] = {
    {.features = NULL},
    {.reports_attach = true},
    {.features = "", .largest_read = 200},
    {.features = "swbreak+;PacketSize=40", .largest_read = 30},
    {.features = "PacketSize=ffffffffffffffffffff", .largest_read = RAM_SIZE},
    {.largest_reply = 333},
    {.encodes_runs = true},
    {.uses_capitals = true},
    {.rejects_once = true},
    {.garbles_once = true},
    {.chatter = "O48690a"},
    {.chatter = "O"},
    {.chatter = "S05"},
};

START_TEST(memory_is_read_and_the_target_is_left_running)
{
    struct pnl_error error = {""};
    struct pnl_gdb_client *client = connect_to(&working[_i], LONG_TIMEOUT_US, &error);
    ck_assert_msg(client, "%s", error.text);
    assert_reads(client, 0, RAM_SIZE);
    assert_reads(client, 12345, 3);
    assert_reads(client, 0, 0);
    /* In capitals, this byte looks much like an error reply. */
    ck_assert_uint_eq(memory_at(91), 0xEE);
    assert_reads(client, 91, 1);
    ck_assert_int_eq(close_and_wait(client), LEFT_RUNNING);
}
END_TEST

START_TEST(opening_resumes_the_target)
{
    struct pnl_error error = {""};
    struct pnl_gdb_client *client = connect_to(&working[1], LONG_TIMEOUT_US, &error);
    ck_assert_msg(client, "%s", error.text);
    ck_assert_int_eq(close_and_wait(client), LEFT_RUNNING);
}
END_TEST

START_TEST(a_target_that_stopped_by_itself_is_read)
{
    static const struct server stopping = {.hits_breakpoints = true};
    struct pnl_error error = {""};
    struct pnl_gdb_client *client = connect_to(&stopping, LONG_TIMEOUT_US, &error);
    ck_assert_msg(client, "%s", error.text);
    assert_reads(client, 0, 5000);
    assert_reads(client, 15000, 5000);
    ck_assert_int_eq(close_and_wait(client), LEFT_HALTED);
}
END_TEST

START_TEST(a_refused_address_leaves_the_client_usable)
{
    uint8_t bytes[16];
    struct pnl_error error = {""};
    struct pnl_gdb_client *client = connect_to(&working[0], LONG_TIMEOUT_US, &error);
    ck_assert_msg(client, "%s", error.text);
    ck_assert(!pnl_gdb_read_memory(client, RAM + RAM_SIZE - 6, bytes, sizeof bytes, &error));
    assert_says(&error, "cannot read 10 bytes at 0x20004E20: 'E14'");
    ck_assert(!pnl_gdb_read_memory(client, UINT64_MAX - 14, bytes, sizeof bytes, &error));
    assert_says(&error, "past the highest address");
    assert_reads(client, 100, 100);
    ck_assert_int_eq(close_and_wait(client), LEFT_RUNNING);
}
END_TEST

#define RUNS_10(text) text text text text text text text text text text

/* After these the server still listens, so the client must resume the target. */
static const struct server bad_replies[] = {
    {.trigger = "m", .packet = "E01", .error = "cannot read 4 bytes at 0x20000000: 'E01'"},
    {.trigger = "m",
     .packet = "E.no bus",
     .error = "cannot read 4 bytes at 0x20000000: 'E.no bus'"},
    {.trigger = "m", .packet = "", .error = "cannot read 4 bytes"},
    {.trigger = "m", .packet = "OK", .error = "bad reply to a read of 4 bytes at 0x20000000: 'OK'"},
    {.trigger = "m", .packet = "00112", .error = "bad reply"},
    {.trigger = "m", .packet = "0011223344", .error = "bad reply"},
    {.trigger = "m", .packet = "00\x1B[", .error = "'00\\x1B['"},
    {.trigger = "m", .packet = "*!", .error = "bad run-length encoding"},
    {.trigger = "m", .packet = "00*", .error = "bad run-length encoding"},
    {.trigger = "m", .packet = "00*\x01", .error = "bad run-length encoding"},
    {.trigger = "m", .packet = RUNS_10(RUNS_10("0*~0*~")), .error = "longer than 16384 bytes"},
    {.trigger = "m", .raw = "-", .error = "rejects a packet, even after 5 retries"},
    {.trigger = "\x03", .packet = "W00", .error = "the target has exited: 'W00'"},
    {.trigger = "\x03", .packet = "Fwrite,1,2000,5", .error = "semihosting"},
    {.trigger = "\x03", .packet = "OK", .error = "unexpected packet: 'OK'"},
    {.features = "PacketSize=2", .error = "packet size is too small: 'PacketSize=2'"},
};

static const struct server dead_ends[] = {
    {.trigger = "q", .raw = "", .error = "no answer to qSupported within 1000 ms"},
    {.trigger = "q", .raw = "", .closes = true, .error = "the connection was lost"},
    {.trigger = "q", .raw = "Open On-Chip Debugger\r\n> ", .error = "protocol: 'Open On-Chip"},
    {.trigger = "c", .raw = "", .error = "no answer to c within"},
    {.trigger = "\x03", .raw = "", .error = "no answer to an interrupt within"},
    {.trigger = "m", .raw = "+$0011", .error = "no answer to m20000000,4 within"},
    {.trigger = "m", .raw = "+$0011", .closes = true, .error = "the connection was lost"},
    {.trigger = "m", .raw = "$0011#00", .repeats = true, .error = "wrong checksum, even after"},
    {.trigger = "m", .raw = "$0011", .repeats = true, .error = "longer than 16384 bytes"},
    {.trigger = "m", .raw = "+", .repeats = true, .error = "no answer to m"},
    {.trigger = "m", .raw = "\xFF", .repeats = true, .error = "protocol: '\\xFF"},
    {.trigger = "m", .packet = "O2e", .repeats = true, .error = "no answer to m"},
};

/* Returns the server's exit status. */
static int assert_fails(const struct server *faulty, int64_t timeout_us)
{
    uint8_t bytes[4];
    struct pnl_error error = {""};
    struct pnl_gdb_client *client = connect_to(faulty, timeout_us, &error);
    for (int i = 0; client && i < 2; i++) {
        error = (struct pnl_error){""};
        ck_assert(!pnl_gdb_read_memory(client, RAM, bytes, sizeof bytes, &error));
    }
    assert_says(&error, "GDB server at 127.0.0.1 port ");
    assert_says(&error, faulty->error);
    return close_and_wait(client);
}

START_TEST(a_bad_reply_is_an_error_and_the_target_is_resumed)
{
    ck_assert_int_eq(assert_fails(&bad_replies[_i], LONG_TIMEOUT_US), LEFT_RUNNING);
}
END_TEST

START_TEST(a_server_that_hangs_closes_or_floods_is_an_error)
{
    assert_fails(&dead_ends[_i], SHORT_TIMEOUT_US);
}
END_TEST

START_TEST(an_address_needs_a_host_and_a_port)
{
    struct pnl_error error = {""};
    ck_assert_ptr_null(pnl_gdb_open("3333", LONG_TIMEOUT_US, &error));
    ck_assert_str_eq(error.text, "'gdb:3333' is not gdb:HOST:PORT");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, memory_is_read_and_the_target_is_left_running, working);
    tcase_add_test(tests, opening_resumes_the_target);
    tcase_add_test(tests, a_target_that_stopped_by_itself_is_read);
    tcase_add_test(tests, a_refused_address_leaves_the_client_usable);
    ADD_TABLE_TEST(tests, a_bad_reply_is_an_error_and_the_target_is_resumed, bad_replies);
    ADD_TABLE_TEST(tests, a_server_that_hangs_closes_or_floods_is_an_error, dead_ends);
    tcase_add_test(tests, an_address_needs_a_host_and_a_port);
}
