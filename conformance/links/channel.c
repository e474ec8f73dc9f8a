#include "conformance/links/channel.h"

#include "conformance/links/fd_link.h"
#include "support/text.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define TIMEOUT_US (10 * PNL_SECOND)
/* A target that dies closes both its links within this time. */
#define DYING_US (500 * PNL_MS)

enum {
    ANSWER_LIMIT = 256 << 10,
    MAIN_INPUT_LIMIT = 64 << 20,
    /* A screen must come at least this fast, which allows for a serial line of 9600 baud. */
    SLOWEST_BYTE_US = 1200,
    POLL_MS = 100,
};

/* A small time scale is for a fast panel, and says nothing of its control channel. */
int64_t pnl_channel_timeout_us(const struct pnl_settings *settings)
{
    return pnl_later(TIMEOUT_US, pnl_scaled(TIMEOUT_US, settings->time_scale));
}

static int input_of(const struct pnl_link *link)
{
    return ((const struct pnl_fd_link *)link)->input;
}

static bool is_virtual(const struct pnl_channel *channel)
{
    return channel->control.abilities & PNL_CAN_ADVANCE;
}

static bool is_down(const struct pnl_channel *channel)
{
    return channel->control.is_broken || (channel->main && channel->main->is_lost);
}

static bool break_channel(struct pnl_channel *channel, const char *cause)
{
    channel->control.is_broken = true;
    return PNL_FAIL(&channel->control.why, "the control channel failed at '%.60s': %.800s",
                    channel->line.text, cause);
}

enum pnl_control_result pnl_channel_reject(struct pnl_channel *channel, const char *fault)
{
    struct pnl_buffer shown = {0};
    struct pnl_error cause;
    pnl_error_set(&cause, "%.80s", pnl_buffer_text(&channel->answer));
    pnl_add_printable(&shown, cause.text);
    pnl_error_set(&cause, "it answered '%.330s', but %.400s", pnl_buffer_text(&shown), fault);
    pnl_buffer_free(&shown);
    break_channel(channel, cause.text);
    return PNL_CONTROL_LOST;
}

static void read_into(struct pnl_buffer *buffer, struct pnl_link *link, int64_t deadline_us)
{
    uint8_t bytes[64 << 10];
    pnl_buffer_add(buffer, bytes, link->ops->read(link, bytes, sizeof bytes, deadline_us));
}

static void read_main(struct pnl_channel *channel, int64_t deadline_us)
{
    size_t before = channel->main_input.length;
    read_into(&channel->main_input, channel->main, deadline_us);
    channel->received += channel->main_input.length - before;
}

/* If the main link closes too, it is the panel that has died, and the channel is not to blame. */
static bool explain_closing(struct pnl_channel *channel)
{
    struct pnl_link *main = channel->main;
    struct pollfd watched = {.fd = main ? input_of(main) : -1, .events = POLLRDHUP};
    if (main && poll(&watched, 1, (int)(DYING_US / PNL_MS)) > 0) {
        for (int64_t end_us = pnl_monotonic_us() + DYING_US;
             !main->is_lost && pnl_monotonic_us() < end_us;) {
            read_main(channel, end_us);
        }
    }
    if (main && main->is_lost && strncmp(channel->line.text, "advance ", 8) != 0) {
        pnl_error_prefix(&main->loss, "at '%.60s' on the control channel, ", channel->line.text);
    }
    return !is_down(channel) && break_channel(channel, channel->link->loss.text);
}

static bool time_out(struct pnl_channel *channel, const char *what)
{
    struct pnl_error cause;
    pnl_error_set(&cause,
                  "%s within %g s. Check that the target sends all of it and flushes its output; "
                  "if it is only slow, --time-scale allows more",
                  what, (double)channel->timeout_us / PNL_SECOND);
    return break_channel(channel, cause.text);
}

static bool is_overfull(struct pnl_channel *channel)
{
    if (channel->input.failed || channel->main_input.failed) {
        return !break_channel(channel, "out of memory");
    }
    return channel->main_input.length > MAIN_INPUT_LIMIT &&
           !break_channel(channel, "the target sent more than 64 MiB on the main link");
}

/*
 * Waits a while for more input. In virtual time it drains the main link too, because a target that
 * is blocked there could not answer.
 */
static bool await_input(struct pnl_channel *channel, int64_t deadline_us, const char *if_late)
{
    struct pollfd watched[] = {
        {.fd = input_of(channel->link), .events = POLLIN},
        {.fd = is_virtual(channel) ? input_of(channel->main) : -1, .events = POLLIN}};
    bool is_late = pnl_monotonic_us() >= deadline_us;
    poll(watched, 2, is_late ? 0 : POLL_MS);
    if (watched[1].revents != 0) {
        read_main(channel, 0);
    }
    if (watched[0].revents != 0) {
        read_into(&channel->input, channel->link, 0);
    }
    if (channel->link->is_lost) {
        return explain_closing(channel);
    }

    return !is_down(channel) && !is_overfull(channel) && (!is_late || time_out(channel, if_late));
}

/* Moves the next line from `input` to `answer`. */
static bool read_answer(struct pnl_channel *channel, int64_t deadline_us)
{
    struct pnl_buffer *input = &channel->input;
    const char *end = NULL;
    pnl_buffer_clear(&channel->answer);
    while (!(end = memchr(pnl_buffer_text(input), '\n', input->length))) {
        if (input->length > ANSWER_LIMIT) {
            return break_channel(channel, "the answer is longer than 256 KiB");
        }
        if (!await_input(channel, deadline_us, "no answer came")) {
            return false;
        }
    }
    size_t length = (size_t)(end - (const char *)input->data);
    pnl_buffer_add(&channel->answer, input->data, length - (length > 0 && end[-1] == '\r'));
    pnl_buffer_drop_front(input, length + 1);
    return !channel->answer.failed || break_channel(channel, "out of memory");
}

static bool send_line(struct pnl_channel *channel, const char *line, int64_t deadline_us)
{
    struct pnl_buffer *answer = &channel->answer;
    if (channel->input.length > 0) {
        pnl_buffer_clear(answer);
        pnl_buffer_add(answer, channel->input.data, channel->input.length);
        pnl_channel_reject(channel, "that came after a whole answer");
        return false;
    }
    pnl_error_set(&channel->line, "%.60s", line);
    pnl_buffer_clear(answer);
    pnl_buffer_printf(answer, "%s\n", line);
    if (channel->link->ops->write(channel->link, answer->data, answer->length, deadline_us)) {
        return true;
    }
    return channel->link->is_lost ? explain_closing(channel)
                                  : time_out(channel, "the line was not taken");
}

static enum pnl_control_result exchange(struct pnl_channel *channel, const char *line,
                                        int64_t extra_us, char **value)
{
    int64_t deadline_us = pnl_monotonic_us() + channel->timeout_us + extra_us;
    if (is_down(channel) || !send_line(channel, line, deadline_us) ||
        !read_answer(channel, deadline_us)) {
        return PNL_CONTROL_LOST;
    }
    const char *text = pnl_buffer_text(&channel->answer);
    bool is_text = strlen(text) == channel->answer.length;
    bool is_unmet = strncasecmp(text, "unmet:", 6) == 0;
    if (is_text && strncasecmp(text, "ok", 2) == 0 && (text[2] == '\0' || text[2] == ' ')) {
        *value = pnl_trim((char *)channel->answer.data + 2);
        return PNL_CONTROL_OK;
    }
    if (!is_text || !(is_unmet || strncasecmp(text, "error:", 6) == 0)) {
        return pnl_channel_reject(channel, "an answer is 'ok', 'ok VALUE' or 'error: WHY'");
    }
    pnl_error_set(&channel->control.why, "the target refused '%.*s': %.600s",
                  (int)strcspn(line, strncmp(line, "project ", 8) == 0 ? " " : "="),
                  channel->line.text, text + 6 + strspn(text + 6, " "));
    return is_unmet && strncmp(line, "show ", 5) == 0 ? PNL_CONTROL_ABSENT : PNL_CONTROL_REFUSED;
}

enum pnl_control_result pnl_channel_ask(struct pnl_channel *channel, const char *line, char **value)
{
    if (is_virtual(channel) && channel->has_unseen_effects && !pnl_channel_advance(channel, 0)) {
        return PNL_CONTROL_LOST;
    }
    channel->has_unseen_effects = true;
    return exchange(channel, line, 0, value);
}

bool pnl_channel_receive(struct pnl_channel *channel, size_t length)
{
    int64_t start_us = pnl_monotonic_us();
    int64_t heard_us = start_us;
    while (channel->input.length < length) {
        size_t before = channel->input.length;
        struct pnl_error if_late;
        pnl_error_set(&if_late, "only %zu of %zu bytes came", before, length);
        int64_t from_us = pnl_earlier(heard_us, start_us + (int64_t)before * SLOWEST_BYTE_US);
        if (!await_input(channel, from_us + channel->timeout_us, if_late.text)) {
            return false;
        }
        heard_us = channel->input.length > before ? pnl_monotonic_us() : heard_us;
    }
    return channel->input.length == length ||
           pnl_channel_reject(channel, "more bytes came than such a screen has") == PNL_CONTROL_OK;
}

static bool collect_emitted(struct pnl_channel *channel, uint64_t emitted)
{
    struct pnl_error text;
    int64_t deadline_us = pnl_monotonic_us() + channel->timeout_us;
    while (channel->received < emitted && !is_down(channel) && !is_overfull(channel)) {
        uint64_t before = channel->received;
        bool is_late = pnl_monotonic_us() >= deadline_us;
        read_main(channel, deadline_us);
        if (channel->received == before && is_late) {
            break;
        }
    }
    if (channel->received != emitted && !is_down(channel)) {
        pnl_error_set(&text,
                      "%" PRIu64 " bytes have come on the main link. EMITTED counts all bytes "
                      "since the start, and they must be flushed before the answer",
                      channel->received);
        pnl_channel_reject(channel, text.text);
    }
    return !is_down(channel);
}

bool pnl_channel_advance(struct pnl_channel *channel, int64_t step_us)
{
    char line[64];
    char *value = NULL;
    snprintf(line, sizeof line, "advance %" PRId64 " %" PRIu64, step_us, channel->sent);
    channel->has_unseen_effects = false;
    /* An emulated processor may run slower than real time. */
    enum pnl_control_result result = exchange(channel, line, 2 * step_us, &value);
    if (result == PNL_CONTROL_REFUSED) {
        pnl_channel_reject(channel, "it listed 'advance'");
    }
    if (result != PNL_CONTROL_OK) {
        return false;
    }
    uint64_t emitted = 0;
    if (!pnl_parse_count(value, &emitted)) {
        pnl_channel_reject(channel, "the answer is 'ok EMITTED', with a count of bytes");
        return false;
    }
    return collect_emitted(channel, emitted);
}
