/*
 * A channel is our end of a control channel: it sends a line and reads the answer, in real time and
 * within a time limit. docs/control.md has the lines, and channel_control.c makes a control of
 * them.
 */
#ifndef PNL_CONFORMANCE_LINKS_CHANNEL_H
#define PNL_CONFORMANCE_LINKS_CHANNEL_H

#include "conformance/links/link.h"

struct pnl_channel {
    struct pnl_control control;
    const struct pnl_protocol *protocol;
    struct pnl_link *link; /* The channel's own connection. It and `main` are fd links. */
    struct pnl_link *main; /* The target's byte link, or NULL for an I2C device. */
    int64_t timeout_us;
    struct pnl_error line;    /* The start of the last line sent, for messages. */
    struct pnl_buffer input;  /* What has come and was not taken yet. */
    struct pnl_buffer answer; /* The last answer. */

    /* These serve virtual time, in which only the channel reads the main link. */
    uint64_t sent;
    uint64_t received;
    bool has_unseen_effects; /* Bytes or lines were sent since the last `advance`. */
    struct pnl_buffer main_input;
};

/* Returns how long a target gets to answer a line. */
int64_t pnl_channel_timeout_us(const struct pnl_settings *settings);

/*
 * Sends a line. After PNL_CONTROL_OK, `value` points to what followed "ok", until the next call. In
 * virtual time, the target first takes in all bytes that were sent on the main link.
 */
enum pnl_control_result pnl_channel_ask(struct pnl_channel *channel, const char *line,
                                        char **value);
/* Reads the bytes that follow an answer, and leaves them in `input` for the caller to clear. */
bool pnl_channel_receive(struct pnl_channel *channel, size_t length);
/* Moves the target's clock on, and collects what it sent meanwhile in `main_input`. */
bool pnl_channel_advance(struct pnl_channel *channel, int64_t step_us);
/* Breaks the channel because the last answer is wrong in this way. */
enum pnl_control_result pnl_channel_reject(struct pnl_channel *channel, const char *fault);

/* Says hello over `link`, which it takes over even on failure. It only borrows `main`. */
struct pnl_channel *pnl_channel_open(struct pnl_link *link, struct pnl_link *main,
                                     const struct pnl_settings *settings, struct pnl_error *error);

/*
 * Makes a link whose clock is the target's, and starts at `start_us`. It takes over the channel's
 * main link, even on failure, and borrows the channel.
 */
struct pnl_link *pnl_virtual_time_open(struct pnl_channel *channel, int64_t start_us,
                                       struct pnl_error *error);

#endif
