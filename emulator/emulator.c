#include "emulator/emulator.h"

#include "conformance/links/diagnosis.h"
#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"
#include "emulator/bridge_chip.h"
#include "emulator/scenario.h"

#include <termios.h>
#include <unistd.h>

/* The link is polled this often, which limits how exactly we know when bytes arrived. */
#define TICK_US (5 * PNL_MS)
#define IDLE_US (100 * PNL_MS)
/*
 * At the end, the emulator waits until the link has been quiet for the first of these times, so
 * that the host's last bytes get through a pty or a socket. It never waits longer than the second.
 */
#define LINGER_US (50 * PNL_MS)
#define LONGEST_LINGER_US (2 * PNL_SECOND)

enum { SLICE = 16, BACKLOG_LIMIT = 1 << 20 };

struct server {
    struct pnl_emulation *emulation;
    struct pnl_panel *panel;
    struct pnl_disturber *disturber; /* may be NULL */
    struct pnl_bridge_chip *bridge;  /* what the host talks to, if the panel is on I2C */
    struct pnl_line line;
    int64_t empty_us; /* all unread bytes arrived after this time */
    int64_t last_input_us;
    int64_t due_us; /* when the panel next has something to do */
    bool is_output_stuck;
    bool has_input_ended;
    bool is_line_examined;
    struct pnl_emulator_state *state; /* NULL if nothing drives or watches the panel */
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
static void examine_line(struct server *server)
{
    struct pnl_emulation *emulation = server->emulation;
    struct pnl_result *result = emulation->result;
    struct pnl_diagnosis diagnosis;
    size_t before = pnl_finding_count(result);
    if (server->is_line_examined || before == 0) {
        return;
    }
    server->is_line_examined = true;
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

/* With a bridge, the transcript must hold the I2C traffic, so the bridge chip records it. */
static void record(struct server *server, enum pnl_side sender, int64_t now_us,
                   const uint8_t *bytes, size_t length)
{
    if (!server->bridge) {
        pnl_transcript_add(&server->emulation->result->transcript, sender, now_us, bytes, length);
    }
}

static void receive(struct server *server, struct pnl_input input, struct pnl_span arrival)
{
    if (server->bridge) {
        pnl_bridge_chip_receive(server->bridge, input, arrival);
    } else {
        pnl_panel_receive(server->panel, input, arrival);
    }
}

/* Like a UART, the panel does not stop for a host that never reads; its replies are lost. */
static void send_output(struct server *server, struct pnl_link *link)
{
    struct pnl_buffer *output =
        server->bridge ? &server->bridge->output : pnl_panel_output(server->panel);
    if (output->length > 0) {
        int64_t now_us = pnl_monotonic_us();
        record(server, PNL_PANEL, now_us, output->data, output->length);
        const struct pnl_listener *listener = server->emulation->listener;
        /*
         * Drop old requests. A pty would keep them for a host that starts late, but a real line
         * would not.
         */
        if (listener->kind == PNL_LISTEN_PTY &&
            server->emulation->settings.protocol->codec->asker == PNL_PANEL) {
            tcflush(listener->fd, TCIFLUSH);
        }
        int64_t byte_us = pnl_line_byte_us(&server->line);
        int64_t timeout_us =
            server->is_output_stuck ? 0 : PNL_SECOND + (int64_t)output->length * byte_us;
        server->is_output_stuck =
            !link->ops->write(link, output->data, output->length, now_us + timeout_us);
        /* A host that has stopped listening may still have sent more that is worth judging. */
        link->is_lost = false;
        pnl_buffer_clear(output);
    }
    pnl_link_follow(link, &server->line,
                    server->bridge ? &server->bridge->link_settings
                                   : pnl_panel_link_settings(server->panel));
}

static void serve_once(struct server *server, struct pnl_link *link)
{
    uint8_t bytes[4096];
    int64_t start_us = pnl_monotonic_us();
    int64_t deadline_us = pnl_later(start_us, pnl_earlier(start_us + TICK_US, server->due_us));
    size_t length = link->ops->read(link, bytes, sizeof bytes, deadline_us);
    int64_t now_us = pnl_monotonic_us();
    struct pnl_input input = {bytes, length, PNL_MORE_MAY_COME};
    struct pnl_span arrival = {server->empty_us, now_us};
    if (length > 0) {
        server->last_input_us = now_us;
        record(server, PNL_HOST, now_us, bytes, length);
    } else if (link->is_lost) {
        input.ending = PNL_END_OF_INPUT;
    } else if (now_us - server->last_input_us > IDLE_US) {
        input.ending = PNL_LINE_IDLE;
    }
    /* A pty hands over its backlog a part at a time, so only an empty read proves it empty. */
    if (length == 0) {
        server->empty_us = now_us >= deadline_us ? deadline_us : start_us;
    } else if (length < sizeof bytes / 4) {
        server->empty_us = start_us;
    }
    /* A few bytes can ask for megabytes of replies, so feed them in slices and send in between. */
    for (;
         input.length > SLICE && pnl_codec_is_unframed(server->emulation->settings.protocol->codec);
         input.bytes += SLICE, input.length -= SLICE) {
        pnl_panel_receive(server->panel, (struct pnl_input){input.bytes, SLICE, input.ending},
                          arrival);
        if (pnl_panel_output(server->panel)->length > BACKLOG_LIMIT) {
            send_output(server, link);
        }
    }
    receive(server, input, arrival);
    if (input.ending == PNL_LINE_IDLE || server->emulation->result->findings_dropped > 0) {
        examine_line(server);
    }
    server->due_us = pnl_panel_advance(server->panel, now_us);
    if (!link->is_lost) {
        send_output(server, link);
        return;
    }
    /* A host that has closed its output may still be reading. */
    struct pnl_error loss = link->loss;
    pnl_panel_finish(server->panel);
    link->is_lost = false;
    send_output(server, link);
    link->is_lost = true;
    link->loss = loss;
}

/* What the panel sends while no host is connected is lost. */
static void await_connection(struct server *server, struct pnl_listener *listener)
{
    int64_t start_us = pnl_monotonic_us();
    struct pnl_buffer *output = pnl_panel_output(server->panel);
    if (server->state && !server->bridge) {
        pnl_panel_advance(server->panel, start_us);
        record(server, PNL_PANEL, start_us, output->data, output->length);
        pnl_buffer_clear(output);
    }
    listener->link = pnl_tcp_accept(listener->fd, start_us + TICK_US);
    if (listener->link) {
        server->last_input_us = pnl_monotonic_us();
        server->is_output_stuck = false;
    } else {
        server->empty_us = start_us;
    }
}

static void serve_without_input(struct server *server, struct pnl_link *link)
{
    usleep((useconds_t)TICK_US);
    server->empty_us = pnl_monotonic_us();
    pnl_panel_advance(server->panel, server->empty_us);
    link->is_lost = false;
    send_output(server, link);
}

static void drive(struct server *server)
{
    struct pnl_emulation *emulation = server->emulation;
    int64_t now_us = pnl_monotonic_us();
    pnl_emulator_state_idle(server->state, now_us);
    /* The scenario starts after the boot, which would otherwise use up its first line's timeout. */
    if (!server->disturber || now_us >= pnl_disturber_awake_us(server->disturber)) {
        pnl_scenario_follow(&server->scenario, now_us);
    }
    if (emulation->control) {
        pnl_control_serve(emulation->control, server->state, now_us);
    }
    if (emulation->view) {
        pnl_view_serve(emulation->view, server->state, now_us);
    }
    emulation->has_quit = server->state->is_quitting;
}

static bool is_over(struct server *server, int64_t *host_end_us)
{
    const struct pnl_emulation *emulation = server->emulation;
    bool should_end = *emulation->interrupts != 0 || emulation->has_quit ||
                      (!pnl_scenario_has_steps(&server->scenario) && emulation->host &&
                       pnl_child_wait(emulation->host, 0));
    int64_t now_us = pnl_monotonic_us();
    if (should_end && *host_end_us == PNL_NEVER) {
        *host_end_us = now_us;
    }
    return server->empty_us - pnl_later(*host_end_us, server->last_input_us) > LINGER_US ||
           now_us - *host_end_us > LONGEST_LINGER_US;
}

static bool serve(struct server *server, struct pnl_error *error)
{
    struct pnl_listener *listener = server->emulation->listener;
    for (int64_t host_end_us = PNL_NEVER; !is_over(server, &host_end_us);) {
        if (server->has_input_ended && !pnl_scenario_has_steps(&server->scenario)) {
            break;
        }
        if (server->state) {
            drive(server);
        }
        if (!listener->link) {
            await_connection(server, listener);
        } else if (server->has_input_ended) {
            serve_without_input(server, listener->link);
        } else {
            serve_once(server, listener->link);
        }
        if (!listener->link || !listener->link->is_lost) {
            continue;
        }
        if (listener->kind == PNL_LISTEN_TCP) {
            pnl_link_close(listener->link);
            listener->link = NULL;
        } else if (listener->kind == PNL_LISTEN_STDIO) {
            server->has_input_ended = true;
        } else {
            return PNL_FAIL(error, "%.200s: %.400s", listener->name, listener->link->loss.text);
        }
    }
    return true;
}

static void finish(struct server *server)
{
    struct pnl_emulation *emulation = server->emulation;
    int64_t now_us = pnl_monotonic_us();
    int64_t refreshed_us = now_us + emulation->settings.protocol->refresh_ms * PNL_MS;
    receive(server, (struct pnl_input){.ending = PNL_END_OF_INPUT}, pnl_instant(now_us));
    examine_line(server);
    pnl_scenario_end(&server->scenario);
    if (emulation->last_screen &&
        !pnl_panel_screen(server->panel, refreshed_us, emulation->last_screen)) {
        emulation->report->arena.failed = true;
    }
}

bool pnl_emulate(struct pnl_emulation *emulation, struct pnl_error *error)
{
    struct pnl_listener *listener = emulation->listener;
    int64_t start_us = emulation->result->start_us;
    struct pnl_finding_sink findings = {take_finding, emulation};
    struct pnl_bridge_chip bridge;
    emulation->settings.has_timing = listener->link && listener->link->has_timing;
    bool is_driven = emulation->scenario || emulation->control || emulation->view;
    emulation->settings.is_headless =
        !is_driven && !emulation->last_screen && !emulation->settings.protocol->capture;
    struct server server = {
        .emulation = emulation,
        .bridge = emulation->settings.protocol->codec->medium == PNL_I2C ? &bridge : NULL,
        .line = listener->line,
        .empty_us = start_us,
        .last_input_us = start_us,
    };
    if (emulation->disturbances) {
        server.disturber =
            pnl_disturber_create(emulation->disturbances, &emulation->settings, start_us);
        server.panel = server.disturber ? pnl_disturber_panel(server.disturber, findings) : NULL;
    } else {
        server.panel = pnl_panel_create(&emulation->settings, findings, start_us);
    }
    if (server.panel && is_driven) {
        server.state =
            pnl_emulator_state_create(&emulation->settings, server.panel, emulation->result);
    }
    if (!server.panel || (is_driven && !server.state)) {
        pnl_panel_destroy(server.panel);
        pnl_disturber_destroy(server.disturber);
        return PNL_NO_MEMORY(error);
    }
    pnl_scenario_begin(&server.scenario, emulation, server.state);
    pnl_bridge_chip_init(&bridge,
                         (struct pnl_i2c_port){server.panel, &emulation->settings, findings, 0},
                         &emulation->result->transcript);
    bool ok = serve(&server, error);
    finish(&server);
    pnl_buffer_free(&bridge.output);
    pnl_emulator_state_destroy(server.state, emulation->result);
    pnl_panel_destroy(server.panel);
    pnl_disturber_destroy(server.disturber);
    return ok;
}
