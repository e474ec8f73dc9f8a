#include "captures/snapshot.h"

#include "conformance/links/traffic.h"
#include "conformance/notation/write_back.h"
#include "support/memory.h"

#include <stdlib.h>

/* A real panel has long been on when a recording starts, so the simulated one gets a head start. */
#define LEAD_US (10 * PNL_SECOND)

struct pnl_snapshot {
    const struct pnl_protocol *protocol;
    struct pnl_panel *panel;
    struct pnl_traffic traffic;
    struct pnl_message last_sent;
    bool is_timed;
    int64_t until_us;
    int64_t now_us;
};

static void deliver(struct pnl_snapshot *snapshot, const struct pnl_message *message)
{
    pnl_panel_advance(snapshot->panel, snapshot->now_us);
    pnl_panel_receive(snapshot->panel,
                      (struct pnl_input){message->bytes, message->length, PNL_MORE_MAY_COME},
                      pnl_instant(snapshot->now_us));
    pnl_buffer_clear(pnl_panel_output(snapshot->panel));
}

/*
 * Replies and uploads show what touches have changed, so their values are written to the simulated
 * panel. A reply is not used if the host has sent something else since its request.
 */
static void take_message(void *context, const struct pnl_message *message)
{
    struct pnl_snapshot *snapshot = context;
    const struct pnl_codec *codec = snapshot->protocol->codec;
    if (message->sender == PNL_HOST) {
        snapshot->last_sent = *message;
        deliver(snapshot, message);
        return;
    }
    bool is_answer = codec->answers(&snapshot->last_sent, message);
    for (size_t i = 0; i < codec->command_count && message->damage == PNL_INTACT; i++) {
        const struct pnl_command *read = &codec->commands[i];
        struct pnl_message write;
        if (read->reply == message->command && read->restored_by &&
            (is_answer || message->command->is_upload) &&
            pnl_write_back(codec, pnl_panel_link_settings(snapshot->panel), read,
                           is_answer ? &snapshot->last_sent : NULL, message, &write)) {
            deliver(snapshot, &write);
        }
    }
}

static void take_chunk(void *context, const struct pnl_chunk *chunk)
{
    struct pnl_snapshot *snapshot = context;
    if (chunk->time_us <= snapshot->until_us) {
        snapshot->now_us =
            snapshot->is_timed ? LEAD_US + chunk->time_us : snapshot->now_us + PNL_SECOND;
        pnl_traffic_feed(&snapshot->traffic, chunk->sender,
                         (struct pnl_input){chunk->bytes, chunk->length, PNL_MORE_MAY_COME});
    }
}

struct pnl_snapshot *pnl_snapshot_create(const struct pnl_settings *settings, bool is_timed,
                                         int64_t until_us)
{
    const struct pnl_protocol *protocol = settings->protocol;
    struct pnl_snapshot *snapshot = pnl_reallocate(NULL, sizeof *snapshot);
    struct pnl_panel *panel =
        snapshot ? pnl_panel_create(settings, (struct pnl_finding_sink){0}, 0) : NULL;
    if (!panel) {
        free(snapshot);
        return NULL;
    }
    *snapshot = (struct pnl_snapshot){
        protocol,
        panel,
        {protocol->codec, protocol->link_settings(settings), take_message, .context = snapshot},
        {.damage = PNL_NOISE},
        is_timed,
        until_us,
        LEAD_US};
    return snapshot;
}

void pnl_snapshot_destroy(struct pnl_snapshot *snapshot)
{
    if (snapshot) {
        pnl_traffic_free(&snapshot->traffic);
        pnl_panel_destroy(snapshot->panel);
        free(snapshot);
    }
}

struct pnl_chunk_sink pnl_snapshot_sink(struct pnl_snapshot *snapshot)
{
    return (struct pnl_chunk_sink){snapshot ? take_chunk : NULL, snapshot};
}

bool pnl_snapshot_screen(struct pnl_snapshot *snapshot, struct pnl_image *screen)
{
    int64_t time_us = snapshot->until_us < PNL_NEVER
                          ? LEAD_US + snapshot->until_us
                          : snapshot->now_us + snapshot->protocol->refresh_ms * PNL_MS;
    return pnl_panel_screen(snapshot->panel, time_us, screen);
}
