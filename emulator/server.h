/*
 * The server is the emulated panel as the host's link sees it: it takes the host's bytes, sends the
 * replies, and keeps the clock. That clock is the real one, or a virtual one under --control fd.
 */
#ifndef PNL_EMULATOR_SERVER_H
#define PNL_EMULATOR_SERVER_H

#include "conformance/links/listener.h"
#include "emulator/bridge_chip.h"
#include "emulator/state.h"

/* After this much silence, bytes that a decoder still holds count as noise. */
#define PNL_SERVER_IDLE_US (100 * PNL_MS)

struct pnl_server {
    struct pnl_settings *settings;
    struct pnl_listener *listener;
    struct pnl_transcript *transcript;
    struct pnl_panel *panel;
    struct pnl_bridge_chip bridge; /* what the host talks to, if the panel is on I2C */
    struct pnl_line line;
    struct pnl_emulator_state *state; /* NULL if nothing drives or watches the panel */
    struct pnl_project *project;      /* the last one that a `project` line loaded, or NULL */
    int64_t last_input_us;
    int64_t due_us; /* when the panel next has something to do */
    bool is_output_stuck;

    bool is_virtual;
    int64_t virtual_us;
    uint64_t received; /* bytes on the link, for `advance` */
    uint64_t emitted;
};

int64_t pnl_server_now(const struct pnl_server *server);
bool pnl_server_has_bridge(const struct pnl_server *server);
/* Gives the panel what one read of the link has brought, which may be nothing. */
void pnl_server_receive(struct pnl_server *server, struct pnl_input input, struct pnl_span arrival);
/* Lets the panel do what is due, and sends its output. With no host connected, that is lost. */
void pnl_server_send_output(struct pnl_server *server);
/* The host's input has ended, but it may still be reading: sends all that it is owed. */
void pnl_server_finish_output(struct pnl_server *server);

/* In virtual time, takes in what the host has sent, or sends by the real time `deadline_us`. */
void pnl_server_read(struct pnl_server *server, int64_t deadline_us);
/* Moves the virtual clock on. */
void pnl_server_advance(struct pnl_server *server, int64_t step_us);

/* Restarts the panel with the project in a folder. After a failure, it goes on as it was. */
bool pnl_server_load_project(struct pnl_server *server, const char *folder,
                             struct pnl_error *error);
/* Frees what the server made itself. The panel must be gone by then. */
void pnl_server_free(struct pnl_server *server);

#endif
