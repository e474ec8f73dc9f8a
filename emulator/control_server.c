#include "emulator/control_server.h"

#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"
#include "emulator/control_lines.h"
#include "emulator/scenario_runner.h"
#include "support/memory.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A client that does not read its answers must not hold up the host, but a screen takes longer. */
#define WRITE_LIMIT_US (100 * PNL_MS)
#define LONG_WRITE_LIMIT_US (10 * PNL_SECOND)
/* A line that waits, such as `touch`, moves a virtual clock on in steps of this length. */
#define WAITING_STEP_US (5 * PNL_MS)

/* Further clients wait in the listener's queue until one leaves. */
enum { MOST_CLIENTS = 8, INPUT_LIMIT = 16 << 10, LINES_A_TURN = 16 };

struct client {
    struct pnl_link *link; /* NULL if this slot is free */
    struct pnl_buffer input;
    bool has_input_ended;
    struct pnl_suite line; /* the line being run, as a case of one step; or empty */
    struct pnl_scenario_runner runner;
};

struct pnl_control_server {
    int listener; /* -1 if the one client is an inherited socket */
    struct client clients[MOST_CLIENTS];
};

struct pnl_control_server *pnl_control_server_listen(struct pnl_address *address,
                                                     struct pnl_error *error)
{
    struct pnl_control_server *control = pnl_allocate(sizeof *control);
    pnl_error_set(error, "%s", control ? "" : "out of memory");
    if (control && (control->listener = pnl_tcp_listen(address, error)) < 0) {
        free(control);
        return NULL;
    }
    return control;
}

struct pnl_control_server *pnl_control_server_inherit(struct pnl_error *error)
{
    int fd = pnl_inherited_control_fd(error);
    if (fd < 0) {
        return NULL;
    }
    struct pnl_control_server *control = pnl_allocate(sizeof *control);
    if (!control) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    control->listener = -1;
    control->clients[0].link = pnl_fd_link_create(sizeof(struct pnl_fd_link), NULL, fd, fd, error);
    control->clients[0].runner.patience_us = PNL_USUAL_PATIENCE_US;
    if (!control->clients[0].link) {
        free(control);
        return NULL;
    }
    return control;
}

int pnl_control_server_fd(const struct pnl_control_server *control)
{
    const struct pnl_fd_link *link = (const struct pnl_fd_link *)control->clients[0].link;
    return control->listener < 0 && link ? link->input : -1;
}

static void dismiss(struct client *client)
{
    pnl_link_close(client->link);
    pnl_buffer_free(&client->input);
    pnl_buffer_free(&client->runner.answer);
    pnl_suite_free(&client->line);
    memset(client, 0, sizeof *client);
}

static bool send_bytes(struct client *client, const struct pnl_buffer *bytes, bool may_be_slow)
{
    int64_t limit_us =
        may_be_slow || client->runner.state->is_virtual ? LONG_WRITE_LIMIT_US : WRITE_LIMIT_US;
    return !bytes->failed && client->link->ops->write(client->link, bytes->data, bytes->length,
                                                      pnl_monotonic_us() + limit_us);
}

static bool answer(struct client *client, const char *start, const char *text)
{
    struct pnl_buffer line = {0};
    pnl_buffer_printf(&line, "%s%s", start, *text && !strchr(start, ' ') ? " " : "");
    pnl_add_printable(&line, text);
    pnl_buffer_add(&line, "\n", 1);
    bool ok = send_bytes(client, &line, false);
    pnl_buffer_free(&line);
    return ok;
}

static bool run_control_line(struct client *client, struct pnl_server *server, size_t length)
{
    struct pnl_buffer line = {0};
    struct pnl_control_answer result = {0};
    pnl_buffer_add(&line, client->input.data, length);
    pnl_buffer_drop_front(&client->input, length);
    bool is_done = !line.failed && pnl_run_control_line(server, line.data, &result);
    bool ok = !line.failed &&
              answer(client, is_done ? PNL_CONTROL_DONE : PNL_CONTROL_ERROR, result.text.text) &&
              (!is_done || result.bytes.length == 0 || send_bytes(client, &result.bytes, true));
    pnl_buffer_free(&result.bytes);
    pnl_buffer_free(&line);
    return ok;
}

/* A client that has closed its side may still be reading. */
static void receive(struct client *client)
{
    uint8_t bytes[4096];
    if (!client->has_input_ended && client->input.length <= INPUT_LIMIT) {
        pnl_buffer_add(&client->input, bytes,
                       client->link->ops->read(client->link, bytes, sizeof bytes, 0));
        client->has_input_ended = client->link->is_lost;
        client->link->is_lost = false;
    }
}

/*
 * Any web page can make a browser post lines to this port. They always come after an HTTP request
 * line, so a client that sends one is dropped.
 */
static bool is_http(const char *line, size_t length)
{
    static const char ending[] = " HTTP/1.1\r\n";
    return length >= strlen(ending) &&
           memcmp(line + length - strlen(ending), ending, strlen(ending)) == 0;
}

/* Returns false if the client must be disconnected. */
static bool take_line(struct client *client, struct pnl_server *server, size_t length)
{
    const struct pnl_settings *settings = client->runner.state->settings;
    struct pnl_error error;
    bool is_request = is_http(client->input.data, length);
    if (is_request || length > INPUT_LIMIT) {
        answer(client, PNL_CONTROL_ERROR,
               is_request ? "this port takes scenario lines, not HTTP" : "the line is too long");
        return false;
    }
    if (pnl_is_control_line(client->input.data)) {
        return run_control_line(client, server, length);
    }
    bool ok = pnl_suite_add_scenario_line(&client->line, client->input.data, length,
                                          settings->protocol, &error);
    pnl_buffer_drop_front(&client->input, length);
    if (ok && (pnl_suite_count(&client->line) == 0 ||
               pnl_step_fits(pnl_suite_case(&client->line, 0)->steps, settings, &error))) {
        return pnl_suite_count(&client->line) > 0 || answer(client, PNL_CONTROL_DONE, "");
    }
    pnl_suite_free(&client->line);
    return answer(client, PNL_CONTROL_ERROR, error.text);
}

static enum pnl_progress run_scenario_line(struct client *client, struct pnl_server *server)
{
    const struct pnl_step *step = pnl_suite_case(&client->line, 0)->steps;
    enum pnl_progress progress = PNL_UNDER_WAY;
    while ((progress = pnl_scenario_runner_step(&client->runner, step, pnl_server_now(server))) ==
               PNL_UNDER_WAY &&
           server->is_virtual) {
        pnl_server_advance(server, WAITING_STEP_US);
    }
    return progress;
}

static bool serve_client(struct client *client, struct pnl_server *server)
{
    static const char *const starts[] = {[PNL_DONE] = PNL_CONTROL_DONE,
                                         [PNL_UNMET] = PNL_CONTROL_UNMET,
                                         [PNL_IMPOSSIBLE] = PNL_CONTROL_ERROR};
    client->runner.state = server->state;
    receive(client);
    for (size_t turn = 0; turn < LINES_A_TURN || server->is_virtual; turn++) {
        if (pnl_suite_count(&client->line) > 0) {
            enum pnl_progress progress = run_scenario_line(client, server);
            if (progress == PNL_UNDER_WAY) {
                return true;
            }
            pnl_suite_free(&client->line);
            if (!answer(client, starts[progress], pnl_buffer_text(&client->runner.answer))) {
                return false;
            }
        }
        const char *text = pnl_buffer_text(&client->input);
        const char *end = memchr(text, '\n', client->input.length);
        if (!end && client->input.length <= INPUT_LIMIT &&
            (!client->has_input_ended || client->input.length == 0)) {
            return !client->has_input_ended;
        }
        if (!take_line(client, server, end ? (size_t)(end - text) + 1 : client->input.length)) {
            return false;
        }
    }
    return true;
}

void pnl_control_server_serve(struct pnl_control_server *control, struct pnl_server *server)
{
    bool may_be_called = control->listener >= 0;
    for (size_t i = 0; i < MOST_CLIENTS; i++) {
        struct client *client = &control->clients[i];
        if (!client->link && may_be_called) {
            client->link = pnl_tcp_accept(control->listener, 0);
            client->runner.patience_us = PNL_USUAL_PATIENCE_US;
            may_be_called = client->link != NULL;
        }
        if (client->link && !serve_client(client, server)) {
            dismiss(client);
        }
    }
}

void pnl_control_server_close(struct pnl_control_server *control)
{
    for (size_t i = 0; control && i < MOST_CLIENTS; i++) {
        dismiss(&control->clients[i]);
    }
    if (control) {
        close(control->listener);
        free(control);
    }
}
