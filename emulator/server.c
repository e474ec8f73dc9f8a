#include "emulator/server.h"

#include "conformance/links/fd_link.h"
#include "conformance/vectors/projects.h"
#include "support/memory.h"

#include <stdlib.h>
#include <termios.h>

/* In virtual time no byte may be lost, however busy the machine is. */
#define VIRTUAL_WRITE_LIMIT_US (60 * PNL_SECOND)

enum { SLICE = 16, BACKLOG_LIMIT = 1 << 20 };

int64_t pnl_server_now(const struct pnl_server *server)
{
    return server->is_virtual ? server->virtual_us : pnl_monotonic_us();
}

bool pnl_server_has_bridge(const struct pnl_server *server)
{
    return server->settings->protocol->codec->medium == PNL_I2C;
}

/* With a bridge, the transcript must hold the I2C traffic, so the bridge chip records it. */
static void record(struct pnl_server *server, enum pnl_side sender, int64_t now_us,
                   const uint8_t *bytes, size_t length)
{
    if (length > 0 && !pnl_server_has_bridge(server)) {
        pnl_transcript_add(server->transcript, sender, now_us, bytes, length);
    }
}

/* Like a UART, the panel does not stop for a host that never reads; its replies are lost. */
static void write_output(struct pnl_server *server, const struct pnl_buffer *output)
{
    const struct pnl_listener *listener = server->listener;
    /*
     * Drop old requests. A pty would keep them for a host that starts late, but a real line would
     * not.
     */
    if (listener->kind == PNL_LISTEN_PTY && !server->is_virtual &&
        server->settings->protocol->codec->asker == PNL_PANEL) {
        tcflush(listener->fd, TCIFLUSH);
    }
    int64_t timeout_us =
        server->is_virtual ? VIRTUAL_WRITE_LIMIT_US
                           : PNL_SECOND + (int64_t)output->length * pnl_line_byte_us(&server->line);
    /* A host that has stopped listening may still have sent more that is worth judging. */
    bool was_lost = listener->link->is_lost;
    struct pnl_error loss = listener->link->loss;
    listener->link->is_lost = false;
    server->is_output_stuck = !listener->link->ops->write(
        listener->link, output->data, output->length,
        pnl_monotonic_us() + (server->is_output_stuck ? 0 : timeout_us));
    listener->link->is_lost = was_lost;
    listener->link->loss = loss;
    server->emitted += output->length;
}

static void flush(struct pnl_server *server)
{
    bool has_bridge = pnl_server_has_bridge(server);
    struct pnl_link *link = server->listener->link;
    struct pnl_buffer *output =
        has_bridge ? &server->bridge.output : pnl_panel_output(server->panel);
    record(server, PNL_PANEL, pnl_server_now(server), output->data, output->length);
    if (link && output->length > 0) {
        write_output(server, output);
    }
    pnl_buffer_clear(output);
    if (link) {
        pnl_link_follow(link, &server->line,
                        has_bridge ? &server->bridge.link_settings
                                   : pnl_panel_link_settings(server->panel));
    }
}

void pnl_server_send_output(struct pnl_server *server)
{
    server->due_us = pnl_panel_advance(server->panel, pnl_server_now(server));
    flush(server);
}

void pnl_server_finish_output(struct pnl_server *server)
{
    pnl_panel_advance(server->panel, pnl_server_now(server));
    pnl_panel_finish(server->panel);
    flush(server);
}

void pnl_server_receive(struct pnl_server *server, struct pnl_input input, struct pnl_span arrival)
{
    server->received += input.length;
    server->last_input_us = input.length > 0 ? arrival.most_us : server->last_input_us;
    record(server, PNL_HOST, arrival.most_us, input.bytes, input.length);
    /* A few bytes can ask for megabytes of replies, so feed them in slices and send in between. */
    for (; input.length > SLICE && pnl_codec_is_unframed(server->settings->protocol->codec);
         input.bytes += SLICE, input.length -= SLICE) {
        pnl_panel_receive(server->panel, (struct pnl_input){input.bytes, SLICE, input.ending},
                          arrival);
        if (pnl_panel_output(server->panel)->length > BACKLOG_LIMIT) {
            flush(server);
        }
    }
    if (pnl_server_has_bridge(server)) {
        pnl_bridge_chip_receive(&server->bridge, input, arrival);
    } else {
        pnl_panel_receive(server->panel, input, arrival);
    }
}

void pnl_server_read(struct pnl_server *server, int64_t deadline_us)
{
    uint8_t bytes[4096];
    struct pnl_link *link = server->listener->link;
    size_t length = link->ops->read(link, bytes, sizeof bytes, deadline_us);
    if (length > 0) {
        pnl_server_receive(server, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                           pnl_instant(server->virtual_us));
        pnl_server_send_output(server);
    }
}

void pnl_server_advance(struct pnl_server *server, int64_t step_us)
{
    int64_t end_us = server->virtual_us + step_us;
    pnl_server_send_output(server);
    while (server->virtual_us < end_us) {
        int64_t idle_us = server->last_input_us + PNL_SERVER_IDLE_US + 1;
        int64_t next_us = pnl_earlier(end_us, pnl_later(server->due_us, server->virtual_us + 1));
        server->virtual_us = idle_us > server->virtual_us ? pnl_earlier(next_us, idle_us) : next_us;
        if (server->virtual_us == idle_us) {
            pnl_server_receive(server, (struct pnl_input){.ending = PNL_LINE_IDLE},
                               pnl_instant(idle_us));
        }
        pnl_server_send_output(server);
    }
}

static void free_project(struct pnl_project *project)
{
    if (project) {
        pnl_project_free(project);
        free(project);
    }
}

bool pnl_server_load_project(struct pnl_server *server, const char *folder, struct pnl_error *error)
{
    int64_t now_us = pnl_server_now(server);
    struct pnl_project *project = pnl_allocate(sizeof *project);
    const char *name = project ? pnl_arena_text(&project->arena, folder) : NULL;
    if (!(name || PNL_NO_MEMORY(error)) ||
        !pnl_project_read(project, server->settings->protocol, name, error)) {
        free_project(project);
        return false;
    }
    pnl_emulator_state_power_cycle(server->state, now_us);
    if (!pnl_panel_load_project(server->panel, project, now_us)) {
        free_project(project);
        return PNL_NO_MEMORY(error);
    }
    free_project(server->project);
    server->project = project;
    return true;
}

void pnl_server_free(struct pnl_server *server)
{
    pnl_buffer_free(&server->bridge.output);
    free_project(server->project);
}
