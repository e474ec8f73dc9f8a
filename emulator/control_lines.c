#include "emulator/control_lines.h"

#include "conformance/links/fd_link.h"
#include "support/text.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define INPUT_WAIT_US (10 * PNL_SECOND)
/* A year, which keeps the clock far from overflowing. */
#define LONGEST_ADVANCE_US (PNL_SECOND * 3600 * 24 * 366)

static bool takes_nothing(const char *rest, struct pnl_control_answer *answer)
{
    return *rest == '\0' || PNL_FAIL(&answer->text, "'%.40s' is too much", rest);
}

static bool hello(struct pnl_server *server, char *rest, struct pnl_control_answer *answer)
{
    const struct pnl_protocol *protocol = server->settings->protocol;
    struct pnl_buffer names = {0};
    unsigned lacking =
        (server->is_virtual ? 0 : PNL_CAN_ADVANCE) | (protocol->key_count > 0 ? 0 : PNL_CAN_KEY);
    bool has_settable_key = false;
    for (size_t i = 0; i < protocol->state_key_count; i++) {
        has_settable_key |= protocol->state_keys[i].can_be_set;
    }
    lacking |= has_settable_key ? 0 : PNL_CAN_SET;
    pnl_print_abilities(&names, PNL_CONTROL_LINES & ~lacking, " ");
    pnl_error_set(&answer->text, "%s", pnl_buffer_text(&names));
    pnl_buffer_free(&names);
    return takes_nothing(rest, answer);
}

static bool pixels(struct pnl_server *server, char *rest, struct pnl_control_answer *answer)
{
    struct pnl_image screen = {0};
    if (!takes_nothing(rest, answer)) {
        return false;
    }
    bool is_drawn = pnl_panel_screen(server->panel, pnl_server_now(server), &screen);
    struct pnl_frame_shape shape = {(uint32_t)screen.width, (uint32_t)screen.height,
                                    PNL_FRAME_RGB888};
    char *room = is_drawn ? pnl_buffer_room(&answer->bytes, pnl_frame_length(shape)) : NULL;
    if (room) {
        pnl_frame_encode((uint8_t *)room, &screen);
        answer->bytes.length = pnl_frame_length(shape);
        pnl_error_set(&answer->text, "%u %u %s", shape.width, shape.height,
                      pnl_frame_format_name(shape.format));
    }
    pnl_image_free(&screen);
    return room || PNL_NO_MEMORY(&answer->text);
}

static bool take_in(struct pnl_server *server, uint64_t sent, struct pnl_error *error)
{
    const struct pnl_link *link = server->listener->link;
    int64_t deadline_us = pnl_monotonic_us() + INPUT_WAIT_US;
    for (bool is_late = false; server->received < sent && link && !link->is_lost && !is_late;) {
        uint64_t before = server->received;
        is_late = pnl_monotonic_us() >= deadline_us;
        pnl_server_read(server, deadline_us);
        is_late &= server->received == before;
    }
    return server->received >= sent ||
           PNL_FAIL(error, "only %" PRIu64 " bytes have come on the main link", server->received);
}

static bool advance(struct pnl_server *server, char *rest, struct pnl_control_answer *answer)
{
    uint64_t step_us = 0;
    uint64_t sent = 0;
    if (!server->is_virtual) {
        return PNL_FAIL(&answer->text, "this clock is the real one; 'advance' needs --control fd");
    }
    if (!pnl_parse_count(pnl_next_word(&rest), &step_us) ||
        !pnl_parse_count(pnl_next_word(&rest), &sent) || pnl_next_word(&rest) ||
        step_us > LONGEST_ADVANCE_US) {
        return PNL_FAIL(&answer->text, "write 'advance MICROSECONDS SENT', for up to a year");
    }
    if (!take_in(server, sent, &answer->text)) {
        return false;
    }
    pnl_server_advance(server, (int64_t)step_us);
    pnl_error_set(&answer->text, "%" PRIu64, server->emitted);
    return true;
}

static bool project(struct pnl_server *server, char *rest, struct pnl_control_answer *answer)
{
    if (*rest == '\0') {
        return PNL_FAIL(&answer->text, "write 'project DIR'");
    }
    struct pnl_error error;
    return pnl_server_load_project(server, rest, &error) ||
           PNL_FAIL(&answer->text, "%s", error.text);
}

/* A simulated panel has all optional hardware, and stands in for any numbered file that it lacks.
 */
static bool assets(struct pnl_server *server, char *rest, struct pnl_control_answer *answer)
{
    const struct pnl_protocol *protocol = server->settings->protocol;
    struct pnl_buffer names = {0};
    for (size_t i = 0; i < protocol->asset_count; i++) {
        if (strcmp(protocol->assets[i].name, PNL_TEST_PROJECT) != 0) {
            pnl_buffer_printf(&names, "%s%s", names.length > 0 ? " " : "",
                              protocol->assets[i].name);
        }
    }
    pnl_error_set(&answer->text, "%s", pnl_buffer_text(&names));
    pnl_buffer_free(&names);
    return takes_nothing(rest, answer);
}

static const struct line_kind {
    const char *keyword;
    bool (*run)(struct pnl_server *server, char *rest, struct pnl_control_answer *answer);
} kinds[] = {{"advance", advance},
             {"pixels", pixels},
             {"project", project},
             {"assets", assets},
             {"hello", hello}};

static const struct line_kind *kind_of(const char *text)
{
    text += strspn(text, " \t");
    size_t length = strcspn(text, " \t\r\n");
    for (size_t i = 0; i < PNL_COUNT(kinds); i++) {
        if (length == strlen(kinds[i].keyword) &&
            strncasecmp(text, kinds[i].keyword, length) == 0) {
            return &kinds[i];
        }
    }
    return NULL;
}

bool pnl_is_control_line(const char *text)
{
    return kind_of(text) != NULL;
}

bool pnl_run_control_line(struct pnl_server *server, char *line, struct pnl_control_answer *answer)
{
    const struct line_kind *kind = kind_of(line);
    line[strcspn(line, "\r\n")] = '\0';
    return kind->run(server, pnl_trim(pnl_trim(line) + strlen(kind->keyword)), answer);
}
