#include "emulator/control.h"

#include "conformance/links/tcp.h"
#include "emulator/scenario_runner.h"
#include "support/memory.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define WRITE_LIMIT_US (100 * PNL_MS)

/* Further clients wait in the listener's queue until one leaves. */
enum { MOST_CLIENTS = 8, INPUT_LIMIT = 16 << 10, LINES_A_TURN = 16 };

struct client {
    struct pnl_link *link; /* NULL if this slot is free */
    struct pnl_buffer input;
    bool has_input_ended;
    struct pnl_suite line; /* the line being run, as a case of one step; or empty */
    struct pnl_scenario_runner runner;
};

struct pnl_control {
    int listener;
    struct client clients[MOST_CLIENTS];
};

struct pnl_control *pnl_control_open(struct pnl_address *address, struct pnl_error *error)
{
    struct pnl_control *control = pnl_allocate(sizeof *control);
    pnl_error_set(error, "%s", control ? "" : "out of memory");
    if (control && (control->listener = pnl_tcp_listen(address, error)) < 0) {
        free(control);
        return NULL;
    }
    return control;
}

static void dismiss(struct client *client)
{
    pnl_link_close(client->link);
    pnl_buffer_free(&client->input);
    pnl_buffer_free(&client->runner.answer);
    pnl_suite_free(&client->line);
    memset(client, 0, sizeof *client);
}

static bool answer(struct client *client, const char *start, const char *text, int64_t now_us)
{
    struct pnl_buffer line = {0};
    pnl_buffer_printf(&line, "%s%s", start, *text && !strchr(start, ' ') ? " " : "");
    pnl_add_printable(&line, text);
    bool ok =
        pnl_buffer_add(&line, "\n", 1) &&
        client->link->ops->write(client->link, line.data, line.length, now_us + WRITE_LIMIT_US);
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
static bool take_line(struct client *client, size_t length, int64_t now_us)
{
    const struct pnl_settings *settings = client->runner.state->settings;
    struct pnl_error error;
    bool is_request = is_http(client->input.data, length);
    if (is_request || length > INPUT_LIMIT) {
        answer(client, PNL_CONTROL_ERROR,
               is_request ? "this port takes scenario lines, not HTTP" : "the line is too long",
               now_us);
        return false;
    }
    bool ok = pnl_suite_add_scenario_line(&client->line, client->input.data, length,
                                          settings->protocol, &error);
    pnl_buffer_drop_front(&client->input, length);
    if (ok && (pnl_suite_count(&client->line) == 0 ||
               pnl_step_fits(pnl_suite_case(&client->line, 0)->steps, settings, &error))) {
        return pnl_suite_count(&client->line) > 0 || answer(client, PNL_CONTROL_DONE, "", now_us);
    }
    pnl_suite_free(&client->line);
    return answer(client, PNL_CONTROL_ERROR, error.text, now_us);
}

static bool serve_client(struct client *client, int64_t now_us)
{
    static const char *const starts[] = {[PNL_DONE] = PNL_CONTROL_DONE,
                                         [PNL_UNMET] = PNL_CONTROL_UNMET,
                                         [PNL_IMPOSSIBLE] = PNL_CONTROL_ERROR};
    receive(client);
    for (size_t turn = 0; turn < LINES_A_TURN; turn++) {
        if (pnl_suite_count(&client->line) > 0) {
            enum pnl_progress progress = pnl_scenario_runner_step(
                &client->runner, pnl_suite_case(&client->line, 0)->steps, now_us);
            if (progress == PNL_UNDER_WAY) {
                return true;
            }
            pnl_suite_free(&client->line);
            if (!answer(client, starts[progress], pnl_buffer_text(&client->runner.answer),
                        now_us)) {
                return false;
            }
        }
        const char *text = pnl_buffer_text(&client->input);
        const char *end = memchr(text, '\n', client->input.length);
        if (!end && client->input.length <= INPUT_LIMIT &&
            (!client->has_input_ended || client->input.length == 0)) {
            return !client->has_input_ended;
        }
        if (!take_line(client, end ? (size_t)(end - text) + 1 : client->input.length, now_us)) {
            return false;
        }
    }
    return true;
}

void pnl_control_serve(struct pnl_control *control, struct pnl_emulator_state *state,
                       int64_t now_us)
{
    bool may_be_called = true;
    for (size_t i = 0; i < MOST_CLIENTS; i++) {
        struct client *client = &control->clients[i];
        if (!client->link && may_be_called) {
            client->link = pnl_tcp_accept(control->listener, 0);
            client->runner.state = state;
            client->runner.patience_us = PNL_USUAL_PATIENCE_US;
            may_be_called = client->link != NULL;
        }
        if (client->link && !serve_client(client, now_us)) {
            dismiss(client);
        }
    }
}

void pnl_control_close(struct pnl_control *control)
{
    for (size_t i = 0; control && i < MOST_CLIENTS; i++) {
        dismiss(&control->clients[i]);
    }
    if (control) {
        close(control->listener);
        free(control);
    }
}
