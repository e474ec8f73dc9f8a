#include "emulator/emulator.h"

#include "conformance/links/diagnosis.h"
#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"
#include "emulator/scenario.h"

#include <poll.h>
#include <unistd.h>

/* The link is polled this often, which limits how exactly we know when bytes arrived. */
#define TICK_US (5 * PNL_MS)
/*
 * At the end, the emulator waits until the link has been quiet for the first of these times, so
 * that the host's last bytes get through a pty or a socket. It never waits longer than the second.
 */
#define LINGER_US (50 * PNL_MS)
#define LONGEST_LINGER_US (2 * PNL_SECOND)

/* In virtual time nothing is timed, and this only limits how late a signal or a view is served. */
enum { VIRTUAL_POLL_MS = 20 };

struct loop {
    struct pnl_emulation *emulation;
    struct pnl_server server;
    struct pnl_disturber *disturber; /* may be NULL */
    int64_t empty_us;                /* all unread bytes arrived after this time */
    bool has_input_ended;
    bool is_line_examined;
    struct pnl_scenario scenario;
};

static void take_finding(void *context, const struct pnl_finding *finding)
{
    struct pnl_emulation *emulation = context;
    size_t before = pnl_finding_count(emulation->result);
    pnl_result_add_oracle_finding(emulation->result, &emulation->report->arena, finding, 0);
    if (pnl_finding_count(emulation->result) > before) {
        emulation->on_finding(emulation->result, pnl_finding_at(emulation->result, before));
    }
}

/*
 * Looks for a wiring fault, which could explain all of the host's mistakes. It does so once, after
 * the first of them.
 */
static void examine_line(struct loop *loop)
{
    struct pnl_emulation *emulation = loop->emulation;
    struct pnl_result *result = emulation->result;
    struct pnl_diagnosis diagnosis;
    size_t before = pnl_finding_count(result);
    if (loop->is_line_examined || before == 0) {
        return;
    }
    loop->is_line_examined = true;
    if (pnl_diagnose_line(&emulation->settings, &result->transcript, PNL_HOST, &diagnosis)) {
        pnl_result_add_finding(
            result, &emulation->report->arena,
            (struct pnl_stored_finding){PNL_MISUSE, diagnosis.rule, .time_us = diagnosis.time_us,
                                        .text = diagnosis.text.text, .offset = PNL_NO_OFFSET});
    }
    if (pnl_finding_count(result) > before) {
        emulation->on_finding(result, pnl_finding_at(result, before));
    }
}

static void serve_once(struct loop *loop, struct pnl_link *link)
{
    struct pnl_server *server = &loop->server;
    uint8_t bytes[4096];
    int64_t start_us = pnl_monotonic_us();
    int64_t deadline_us = pnl_later(start_us, pnl_earlier(start_us + TICK_US, server->due_us));
    size_t length = link->ops->read(link, bytes, sizeof bytes, deadline_us);
    int64_t now_us = pnl_monotonic_us();
    struct pnl_input input = {bytes, length, PNL_MORE_MAY_COME};
    struct pnl_span arrival = {loop->empty_us, now_us};
    if (length == 0 && link->is_lost) {
        input.ending = PNL_END_OF_INPUT;
    } else if (length == 0 && now_us - server->last_input_us > PNL_SERVER_IDLE_US) {
        input.ending = PNL_LINE_IDLE;
    }
    /* A pty hands over its backlog a part at a time, so only an empty read proves it empty. */
    if (length == 0) {
        loop->empty_us = now_us >= deadline_us ? deadline_us : start_us;
    } else if (length < sizeof bytes / 4) {
        loop->empty_us = start_us;
    }
    pnl_server_receive(server, input, arrival);
    if (input.ending == PNL_LINE_IDLE || loop->emulation->result->findings_dropped > 0) {
        examine_line(loop);
    }
    if (link->is_lost) {
        pnl_server_finish_output(server);
    } else {
        pnl_server_send_output(server);
    }
}

static void await_connection(struct loop *loop, struct pnl_listener *listener)
{
    struct pnl_server *server = &loop->server;
    int64_t start_us = pnl_monotonic_us();
    if (server->state && !pnl_server_has_bridge(server)) {
        pnl_server_send_output(server);
    }
    listener->link = pnl_tcp_accept(listener->fd, start_us + TICK_US);
    if (listener->link) {
        server->last_input_us = pnl_server_now(server);
        server->is_output_stuck = false;
    } else {
        loop->empty_us = start_us;
    }
}

static void serve_without_input(struct loop *loop)
{
    usleep((useconds_t)TICK_US);
    loop->empty_us = pnl_monotonic_us();
    pnl_server_send_output(&loop->server);
}

static void drive(struct loop *loop)
{
    struct pnl_emulation *emulation = loop->emulation;
    struct pnl_server *server = &loop->server;
    int64_t now_us = pnl_server_now(server);
    pnl_emulator_state_idle(server->state, now_us);
    /* The scenario starts after the boot, which would otherwise use up its first line's timeout. */
    if (!loop->disturber || now_us >= pnl_disturber_awake_us(loop->disturber)) {
        pnl_scenario_follow(&loop->scenario, now_us);
    }
    if (emulation->control) {
        pnl_control_server_serve(emulation->control, server);
    }
    if (emulation->view) {
        pnl_view_serve(emulation->view, server->state, pnl_server_now(server));
    }
    emulation->has_quit = server->state->is_quitting;
}

static bool should_end(struct loop *loop)
{
    const struct pnl_emulation *emulation = loop->emulation;
    return *emulation->interrupts != 0 || emulation->has_quit ||
           (!pnl_scenario_has_steps(&loop->scenario) && emulation->host &&
            pnl_child_wait(emulation->host, 0));
}

static bool is_over(struct loop *loop, int64_t *host_end_us)
{
    if (*host_end_us == PNL_NEVER && should_end(loop)) {
        *host_end_us = pnl_monotonic_us();
    }
    return loop->empty_us - pnl_later(*host_end_us, loop->server.last_input_us) > LINGER_US ||
           pnl_monotonic_us() - *host_end_us > LONGEST_LINGER_US;
}

/* Another host may connect over TCP, and standard input may end. Any other loss is an error. */
static bool survive_loss(struct loop *loop, struct pnl_error *error)
{
    struct pnl_listener *listener = loop->emulation->listener;
    if (!listener->link || !listener->link->is_lost) {
        return true;
    }
    if (listener->kind == PNL_LISTEN_TCP) {
        pnl_link_close(listener->link);
        listener->link = NULL;
    } else if (listener->kind == PNL_LISTEN_STDIO) {
        loop->has_input_ended = true;
    } else {
        return PNL_FAIL(error, "%.200s: %.400s", listener->name, listener->link->loss.text);
    }
    return true;
}

static bool serve_in_real_time(struct loop *loop, struct pnl_error *error)
{
    struct pnl_listener *listener = loop->emulation->listener;
    for (int64_t host_end_us = PNL_NEVER; !is_over(loop, &host_end_us);) {
        if (loop->has_input_ended && !pnl_scenario_has_steps(&loop->scenario)) {
            break;
        }
        if (loop->server.state) {
            drive(loop);
        }
        if (!listener->link) {
            await_connection(loop, listener);
        } else if (loop->has_input_ended) {
            serve_without_input(loop);
        } else {
            serve_once(loop, listener->link);
        }
        if (!survive_loss(loop, error)) {
            return false;
        }
    }
    return true;
}

/* Once the control channel has closed, the clock can never move again, so the serving ends. */
static bool serve_in_virtual_time(struct loop *loop, struct pnl_error *error)
{
    struct pnl_listener *listener = loop->emulation->listener;
    const struct pnl_control_server *control = loop->emulation->control;
    while (!should_end(loop) && pnl_control_server_fd(control) >= 0) {
        int host_fd = listener->link ? ((struct pnl_fd_link *)listener->link)->input : listener->fd;
        struct pollfd watched[] = {{.fd = loop->has_input_ended ? -1 : host_fd, .events = POLLIN},
                                   {.fd = pnl_control_server_fd(control), .events = POLLIN}};
        poll(watched, 2, VIRTUAL_POLL_MS);
        if (watched[0].revents != 0 && listener->link) {
            pnl_server_read(&loop->server, 0);
        } else if (watched[0].revents != 0) {
            await_connection(loop, listener);
        }
        drive(loop);
        if (!survive_loss(loop, error)) {
            return false;
        }
    }
    return true;
}

static void finish(struct loop *loop)
{
    struct pnl_emulation *emulation = loop->emulation;
    int64_t now_us = pnl_server_now(&loop->server);
    int64_t refreshed_us = now_us + emulation->settings.protocol->refresh_ms * PNL_MS;
    pnl_server_receive(&loop->server, (struct pnl_input){.ending = PNL_END_OF_INPUT},
                       pnl_instant(now_us));
    examine_line(loop);
    pnl_scenario_end(&loop->scenario);
    if (emulation->last_screen &&
        !pnl_panel_screen(loop->server.panel, refreshed_us, emulation->last_screen)) {
        emulation->report->arena.failed = true;
    }
}

static bool make_panel(struct loop *loop, bool is_driven)
{
    struct pnl_emulation *emulation = loop->emulation;
    struct pnl_server *server = &loop->server;
    struct pnl_finding_sink findings = {take_finding, emulation};
    int64_t start_us = emulation->result->start_us;
    if (emulation->disturbances) {
        loop->disturber =
            pnl_disturber_create(emulation->disturbances, &emulation->settings, start_us);
        server->panel = loop->disturber ? pnl_disturber_panel(loop->disturber, findings) : NULL;
    } else {
        server->panel = pnl_panel_create(&emulation->settings, findings, start_us);
    }
    pnl_bridge_chip_init(&server->bridge,
                         (struct pnl_i2c_port){server->panel, &emulation->settings, findings, 0},
                         server->transcript);
    if (!server->panel || !is_driven) {
        return server->panel != NULL;
    }
    server->state = pnl_emulator_state_create(server->settings, server->panel, emulation->result);
    if (server->state) {
        server->state->port = pnl_server_has_bridge(server) ? &server->bridge.port : NULL;
        server->state->is_virtual = server->is_virtual;
    }
    return server->state != NULL;
}

bool pnl_emulate(struct pnl_emulation *emulation, struct pnl_error *error)
{
    struct pnl_listener *listener = emulation->listener;
    int64_t start_us = emulation->result->start_us;
    bool is_virtual = emulation->control && pnl_control_server_fd(emulation->control) >= 0;
    bool is_driven = emulation->scenario || emulation->control || emulation->view;
    emulation->settings.has_timing = is_virtual || (listener->link && listener->link->has_timing);
    emulation->settings.is_headless =
        !is_driven && !emulation->last_screen && !emulation->settings.protocol->capture;
    struct loop loop = {
        .emulation = emulation,
        .server = {.settings = &emulation->settings,
                   .listener = listener,
                   .transcript = &emulation->result->transcript,
                   .line = listener->line,
                   .last_input_us = start_us,
                   .is_virtual = is_virtual,
                   .virtual_us = start_us},
        .empty_us = start_us,
    };
    bool ok = make_panel(&loop, is_driven) || PNL_NO_MEMORY(error);
    if (ok) {
        pnl_scenario_begin(&loop.scenario, emulation, loop.server.state);
        ok = is_virtual ? serve_in_virtual_time(&loop, error) : serve_in_real_time(&loop, error);
        finish(&loop);
    }
    pnl_emulator_state_destroy(loop.server.state, emulation->result);
    pnl_panel_destroy(loop.server.panel);
    pnl_disturber_destroy(loop.disturber);
    pnl_server_free(&loop.server);
    return ok;
}
