/* A byte pipe with its own clock, so that the in-process oracle's waits cost nothing. */
#ifndef PNL_CONFORMANCE_LINKS_LINK_H
#define PNL_CONFORMANCE_LINKS_LINK_H

#include "conformance/links/line.h"
#include "oracles/panel.h"

struct pnl_link;

struct pnl_link_ops {
    int64_t (*now_us)(const struct pnl_link *link);
    /* Returns 0 at the deadline, on a signal, or once the link is lost; perhaps sooner. */
    size_t (*read)(struct pnl_link *link, uint8_t *bytes, size_t capacity, int64_t deadline_us);
    /* False if the link is lost, or has not taken everything by the deadline. */
    bool (*write)(struct pnl_link *link, const uint8_t *bytes, size_t length, int64_t deadline_us);
    /* NULL where a rate means nothing. */
    bool (*set_line)(struct pnl_link *link, const struct pnl_line *line, struct pnl_error *error);
    void (*close)(struct pnl_link *link);
};

/* Something wrong below the messages. Its rule is NULL if there is nothing. */
struct pnl_link_fault {
    const struct pnl_rule *rule;
    struct pnl_error text;
};

struct pnl_link {
    const struct pnl_link_ops *ops;
    struct pnl_panel *panel; /* set when the other end is in this process */
    bool has_timing;         /* as in pnl_settings */
    bool is_lost;
    struct pnl_error loss;       /* why */
    struct pnl_link_fault fault; /* the latest; its user clears it */
    int64_t fetching_us; /* how long the last read spent on bytes that were waiting already */
};

enum pnl_target_kind {
    PNL_TARGET_ORACLE,
    PNL_TARGET_SIMULATED, /* in this process and in simulated time, but only its wire shows */

    PNL_TARGET_DEVICE,
    PNL_TARGET_TCP,
    PNL_TARGET_EXEC,
    PNL_TARGET_I2C
};

struct pnl_address {
    char host[256];
    char port[8];
};

struct pnl_target {
    enum pnl_target_kind kind;
    const char *place; /* the path or command */
    struct pnl_address address;
    struct pnl_line line;
    const char *int_gpio; /* for PNL_TARGET_I2C: CHIP:LINE, or NULL */
    /* For PNL_TARGET_SIMULATED: opens it, or is NULL for the oracle. */
    struct pnl_link *(*open)(const struct pnl_settings *settings, struct pnl_error *error);
};

/* Makes the link, whose settings `line` keeps, follow the wire. If it cannot, it is lost. */
void pnl_link_follow(struct pnl_link *link, struct pnl_line *line,
                     const struct pnl_link_settings *link_settings);

bool pnl_target_parse(struct pnl_target *target, const char *text, struct pnl_line line,
                      struct pnl_error *error);
/* `findings` is for the panel of an oracle target. */
struct pnl_link *pnl_target_open(const struct pnl_target *target,
                                 const struct pnl_settings *settings,
                                 struct pnl_finding_sink findings, struct pnl_error *error);
/* For a port, a socket or a program: its bytes as they are, even if they are a bridge's. */
struct pnl_link *pnl_byte_link_open(const struct pnl_target *target, struct pnl_error *error);
/* Closes the link, and leaves one in its place that is lost and holds nothing open. */
void pnl_link_hang_up(struct pnl_link **link);
/* Takes NULL. */
void pnl_link_close(struct pnl_link *link);

bool pnl_target_is_in_process(const struct pnl_target *target);

struct pnl_link *pnl_oracle_link_open(const struct pnl_settings *settings,
                                      struct pnl_finding_sink findings, struct pnl_error *error);

#endif
