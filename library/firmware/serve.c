#include "library/firmware/serve.h"

#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"
#include "conformance/notation/state_values.h"
#include "conformance/vectors/suite.h"
#include "library/firmware/board.h"
#include "library/firmware/firmware_control.h"
#include "support/text.h"

#include <fcntl.h>
#include <inttypes.h>
#include <panelcheck/firmware.h>
#include <poll.h>
#include <signal.h>
#include <strings.h>
#include <unistd.h>

#define INPUT_WAIT_US (10 * PNL_SECOND)

enum { LINE_LIMIT = 64 << 10 };

struct server {
    struct pnl_board board;
    struct pnl_firmware_control firmware;
    struct pnl_link *channel;
    struct pnl_buffer value; /* What follows "ok". */
    const uint8_t *frame;    /* What follows the answer's line, or NULL. */
    size_t frame_length;
    struct pnl_error error;
};

static bool send_pixels(struct server *server)
{
    struct pnl_frame_shape shape;
    server->frame = pnl_firmware_frame(&shape, &server->error);
    if (server->frame) {
        server->frame_length = pnl_frame_length(shape);
        pnl_buffer_printf(&server->value, "%u %u %s", shape.width, shape.height,
                          pnl_frame_format_name(shape.format));
    }
    return server->frame != NULL;
}

static bool advance(struct server *server, char *rest)
{
    struct pnl_board *board = &server->board;
    uint64_t step_us = 0;
    uint64_t sent = 0;
    if (!pnl_parse_count(pnl_next_word(&rest), &step_us) ||
        !pnl_parse_count(pnl_next_word(&rest), &sent)) {
        return PNL_FAIL(&server->error, "write 'advance MICROSECONDS SENT'");
    }
    int64_t deadline_us = pnl_monotonic_us() + INPUT_WAIT_US;
    while (board->received < sent && !board->link->is_lost && pnl_monotonic_us() < deadline_us) {
        pnl_board_read(board, deadline_us);
    }
    if (board->received < sent) {
        return PNL_FAIL(&server->error, "only %" PRIu64 " bytes have come on the main link",
                        board->received);
    }
    pnl_board_advance(board, step_us);
    pnl_buffer_printf(&server->value, "%" PRIu64, board->emitted);
    return true;
}

static void list_assets(struct server *server)
{
    const struct pnl_protocol *protocol = server->firmware.protocol;
    for (size_t i = 0; i < protocol->asset_count; i++) {
        if (server->firmware.control.assets >> i & 1) {
            pnl_buffer_printf(&server->value, "%s%s", server->value.length > 0 ? " " : "",
                              protocol->assets[i].name);
        }
    }
}

static enum pnl_control_result exchange_state(struct server *server, const struct pnl_step *step)
{
    struct pnl_control *control = &server->firmware.control;
    const struct pnl_protocol *protocol = server->firmware.protocol;
    struct pnl_buffer values = {0};
    enum pnl_control_result result = PNL_CONTROL_REFUSED;
    if (step->kind == PNL_STEP_SHOW) {
        result = control->ops->show(control, step->query, &values);
        pnl_print_state_key(&server->value, protocol, step->query);
        pnl_buffer_add_text(&server->value, "=");
        pnl_print_state_values(&server->value, &protocol->state_keys[step->query.key], &values);
    } else {
        for (size_t i = 0; i < step->query.count; i++) {
            pnl_buffer_add(&values, &step->message->cells[i].value, sizeof(uint32_t));
        }
        result = values.failed ? result : control->ops->set(control, step->query, values.data);
    }
    pnl_buffer_free(&values);
    return result;
}

static enum pnl_control_result run_step(struct server *server, const struct pnl_step *step)
{
    struct pnl_control *control = &server->firmware.control;
    switch (step->kind) {
    case PNL_STEP_PRESS:
        return control->ops->press(control, step->point);
    case PNL_STEP_RELEASE:
        return control->ops->release(control);
    case PNL_STEP_KEY:
        return control->ops->key(control, step->key);
    case PNL_STEP_POWER:
        pnl_board_restart(&server->board);
        return control->ops->power(control);
    default:
        return exchange_state(server, step);
    }
}

/* These lines are written as in a scenario, so its parser checks them. */
static bool run_scenario_line(struct server *server, const char *keyword, const char *rest)
{
    struct pnl_buffer line = {0};
    struct pnl_suite parsed = {0};
    pnl_buffer_printf(&line, "%s %s", keyword, rest);
    bool ok = pnl_suite_add_scenario_line(&parsed, pnl_buffer_text(&line), line.length,
                                          server->firmware.protocol, &server->error);
    if (ok && run_step(server, pnl_suite_case(&parsed, 0)->steps) != PNL_CONTROL_OK) {
        server->error = server->firmware.control.why;
        ok = false;
    }
    pnl_suite_free(&parsed);
    pnl_buffer_free(&line);
    return ok;
}

static bool load_project(struct server *server, const char *folder)
{
    struct pnl_control *control = &server->firmware.control;
    if (control->ops->project(control, folder) != PNL_CONTROL_OK) {
        return PNL_FAIL(&server->error, "%s", control->why.text);
    }
    pnl_board_restart(&server->board);
    return true;
}

static bool run_line(struct server *server, char *line)
{
    unsigned abilities = server->firmware.control.abilities;
    const char *keyword = pnl_next_word(&line);
    char *rest = line ? pnl_trim(line) : (char[]){""};
    if (keyword && strcasecmp(keyword, "hello") == 0) {
        pnl_print_abilities(&server->value, abilities, " ");
        return true;
    }
    switch (keyword ? pnl_ability_named(keyword) & abilities : 0) {
    case 0:
        return PNL_FAIL(&server->error, "this firmware takes no '%.40s'", keyword ? keyword : "");
    case PNL_CAN_ADVANCE:
        return advance(server, rest);
    case PNL_CAN_PIXELS:
        return send_pixels(server);
    case PNL_CAN_PROJECT:
        return load_project(server, rest);
    case PNL_CAN_ASSETS:
        list_assets(server);
        return true;
    default:
        return run_scenario_line(server, keyword, rest);
    }
}

static void answer_line(struct server *server, char *line)
{
    struct pnl_link *channel = server->channel;
    struct pnl_buffer answer = {0};
    server->frame = NULL;
    pnl_buffer_clear(&server->value);
    bool ok = run_line(server, line);
    pnl_buffer_add_text(&answer, !ok ? "error: " : server->value.length > 0 ? "ok " : "ok");
    pnl_add_printable(&answer, ok ? pnl_buffer_text(&server->value) : server->error.text);
    pnl_buffer_add_text(&answer, "\n");
    channel->ops->write(channel, answer.data, answer.length, PNL_NEVER);
    if (server->frame) {
        channel->ops->write(channel, server->frame, server->frame_length, PNL_NEVER);
    }
    pnl_buffer_free(&answer);
}

static void serve(struct server *server, int main_fd, int channel_fd)
{
    struct pnl_buffer input = {0};
    while (!server->channel->is_lost && input.length <= LINE_LIMIT && !input.failed) {
        struct pollfd watched[] = {{server->board.link->is_lost ? -1 : main_fd, POLLIN, 0},
                                   {channel_fd, POLLIN, 0}};
        uint8_t bytes[4096];
        poll(watched, 2, -1);
        if (watched[0].revents != 0) {
            pnl_board_read(&server->board, 0);
        }
        if (watched[1].revents != 0) {
            pnl_buffer_add(&input, bytes,
                           server->channel->ops->read(server->channel, bytes, sizeof bytes, 0));
        }
        for (char *end = NULL;
             input.length > 0 && (end = memchr(input.data, '\n', input.length));) {
            *end = '\0';
            answer_line(server, input.data);
            pnl_buffer_drop_front(&input, (size_t)(end - (char *)input.data) + 1);
        }
    }
    pnl_buffer_free(&input);
}

bool pnl_firmware_serve(const struct pnl_settings *settings, struct pnl_error *error)
{
    struct server server = {.board.settings = settings};
    int channel_fd = pnl_inherited_control_fd(error);
    if (channel_fd < 0) {
        return false;
    }
    /* What the firmware prints goes to standard error, so that it cannot pass for a reply. */
    int output_fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    signal(SIGPIPE, SIG_IGN);
    size_t size = sizeof(struct pnl_fd_link);
    server.board.link = pnl_fd_link_create(size, NULL, STDIN_FILENO, output_fd, error);
    server.channel = pnl_fd_link_create(size, NULL, channel_fd, channel_fd, error);
    bool ok = server.board.link && server.channel;
    if (ok) {
        pnl_board_start_watchdog();
        pnl_firmware_reset();
        pnl_firmware_control_init(&server.firmware, settings->protocol);
        serve(&server, STDIN_FILENO, channel_fd);
    }
    pnl_link_close(server.board.link);
    pnl_link_close(server.channel);
    pnl_buffer_free(&server.board.unread);
    pnl_buffer_free(&server.value);
    return ok;
}
