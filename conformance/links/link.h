/*
 * A link carries bytes to and from the other side, and a target says which link to open. Each link
 * has its own clock, so that waiting for a panel in this process takes no real time.
 */
#ifndef PNL_CONFORMANCE_LINKS_LINK_H
#define PNL_CONFORMANCE_LINKS_LINK_H

#include "conformance/links/control.h"
#include "conformance/links/frame_buffer.h"
#include "conformance/links/line.h"
#include "oracles/panel.h"

struct pnl_link;

struct pnl_link_ops {
    int64_t (*now_us)(const struct pnl_link *link);
    /* Returns 0 at the deadline, on a signal, or once the link is lost. It may do so sooner. */
    size_t (*read)(struct pnl_link *link, uint8_t *bytes, size_t capacity, int64_t deadline_us);
    /* False if the link is lost, or has not taken everything by the deadline. */
    bool (*write)(struct pnl_link *link, const uint8_t *bytes, size_t length, int64_t deadline_us);
    /* NULL if the link has no baud rate. */
    bool (*set_line)(struct pnl_link *link, const struct pnl_line *line, struct pnl_error *error);
    void (*close)(struct pnl_link *link);
};

/* A fault below the level of messages, such as an I2C NACK. `rule` is NULL if there is none. */
struct pnl_link_fault {
    const struct pnl_rule *rule;
    struct pnl_error text;
};

struct pnl_link {
    const struct pnl_link_ops *ops;
    struct pnl_control *control; /* NULL if the link has only its bytes */
    bool has_timing;             /* it keeps the pauses between bytes, which a pipe does not */
    bool sends_at_once; /* what is written takes no time to arrive, whatever the baud rate */
    bool is_lost;
    struct pnl_error loss;       /* why it was lost */
    struct pnl_link_fault fault; /* the latest fault; the caller clears it */
    int64_t fetching_us; /* how long the last read took to fetch bytes that were already waiting */
};

enum pnl_target_kind {
    PNL_TARGET_ORACLE,
    /* In this process and in simulated time, but seen only through its bytes. */
    PNL_TARGET_SIMULATED,

    PNL_TARGET_DEVICE,
    PNL_TARGET_TCP,
    PNL_TARGET_EXEC,
    PNL_TARGET_I2C
};

struct pnl_address {
    char host[256];
    char port[8];
};

/* This is where a target's control is, as --control and --framebuffer give it. */
struct pnl_control_target {
    enum {
        PNL_NO_CONTROL,
        PNL_CONTROL_BY_FD,
        PNL_CONTROL_BY_TCP,
        PNL_CONTROL_BY_DEVICE,
        PNL_CONTROL_BY_EXEC,
        PNL_CONTROL_BY_GDB,
    } kind;
    const char *place; /* the command, HOST:PORT, or PATH with an optional ,BAUD */
    uint64_t frame_address;
    enum pnl_frame_format frame_format;
};

struct pnl_target {
    enum pnl_target_kind kind;
    const char *place; /* the path or command */
    struct pnl_address address;
    struct pnl_line line;
    const char *int_gpio; /* for PNL_TARGET_I2C: CHIP:LINE, or NULL */
    /* Opens a PNL_TARGET_SIMULATED. If it is NULL, the protocol's simulator is used. */
    struct pnl_link *(*open)(const struct pnl_settings *settings, struct pnl_error *error);
    struct pnl_control_target control;
    int64_t start_us; /* where a virtual clock starts, so that it goes on when a link is reopened */
};

/*
 * Switches the link to the rate and framing of `link_settings`. `line` holds the link's current
 * settings, and is updated. If the switch fails, the link is lost.
 */
void pnl_link_follow(struct pnl_link *link, struct pnl_line *line,
                     const struct pnl_link_settings *link_settings);

bool pnl_target_parse(struct pnl_target *target, const char *text, struct pnl_line line,
                      struct pnl_error *error);
/*
 * Opens the link and its control. It adjusts the settings that the user left alone to what the
 * control says: the screen's size, and exact clocks in virtual time. An oracle target reports the
 * host's mistakes to `findings`, and other targets ignore it.
 */
struct pnl_link *pnl_target_open(const struct pnl_target *target, struct pnl_settings *settings,
                                 struct pnl_finding_sink findings, struct pnl_error *error);
/* Opens a serial port, a socket or a program as plain bytes, without driving a bridge on it. */
struct pnl_link *pnl_byte_link_open(const struct pnl_target *target, struct pnl_error *error);
/* Closes the link, and replaces it with a lost link that holds nothing open. */
void pnl_link_hang_up(struct pnl_link **link);
/* Accepts NULL. */
void pnl_link_close(struct pnl_link *link);

bool pnl_target_is_in_process(const struct pnl_target *target);
/* Whether the link has all of these abilities. */
bool pnl_link_can(const struct pnl_link *link, unsigned abilities);
/* Returns the assets that the target is known to have, as a bit for each of the protocol's. */
uint32_t pnl_link_assets(const struct pnl_link *link, const struct pnl_protocol *protocol);

/* The oracle needs no `project` line, because it is made anew with each project. */
#define PNL_ORACLE_ABILITIES (PNL_ALL_ABILITIES & ~PNL_CAN_PROJECT)
struct pnl_link *pnl_oracle_link_open(const struct pnl_settings *settings,
                                      struct pnl_finding_sink findings, struct pnl_error *error);
struct pnl_panel *pnl_oracle_link_panel(const struct pnl_link *link);

#endif
