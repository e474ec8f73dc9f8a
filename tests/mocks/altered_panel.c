/*
 * This mock is a panel on standard input and output that gets one command wrong:
 *   altered-panel PROTOCOL ignores|miscounts|unknown|dawdles|dies|keeps-gap COMMAND [KEY=VALUE]..
 * "miscounts" adds one to the last byte of the command's fixed fields. "unknown" drops the opcode,
 * so the arguments are read as commands. "keeps-gap" is a correct Modbus RTU slave that ignores the
 * command during most of the gap after a reply, and prints a line each time that happens.
 */
#include "conformance/links/fd_link.h"
#include "conformance/notation/template.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DEAF_US 1700

static int64_t replied_us;

static void alter(const char *flaw, const struct pnl_message *message, struct pnl_input *input,
                  uint8_t *bytes)
{
    if (strcmp(flaw, "dies") == 0) {
        exit(9);
    } else if (strcmp(flaw, "dawdles") == 0) {
        usleep(400000);
    } else if (strcmp(flaw, "keeps-gap") == 0) {
        if (pnl_monotonic_us() - replied_us < DEAF_US) {
            fputs("lost in the gap\n", stderr);
            input->length = 0;
        }
    } else if (strcmp(flaw, "ignores") == 0) {
        input->length = 0;
    } else if (strcmp(flaw, "unknown") == 0 && !message->is_continuation) {
        *input = (struct pnl_input){input->bytes + 1, input->length - 1, PNL_MORE_MAY_COME};
    } else if (!message->is_continuation) {
        bytes[message->body_offset + pnl_command_head_length(message->command, message->mode) -
              1]++;
    }
}

static bool flush(struct pnl_panel *panel)
{
    struct pnl_buffer *output = pnl_panel_output(panel);
    pnl_panel_advance(panel, pnl_monotonic_us());
    replied_us = output->length > 0 ? pnl_monotonic_us() : replied_us;
    bool ok =
        write(STDOUT_FILENO, pnl_buffer_text(output), output->length) == (ssize_t)output->length;
    pnl_buffer_clear(output);
    return ok;
}

int main(int count, char **words)
{
    struct pnl_error error;
    struct pnl_settings settings;
    if (count < 4) {
        return 2;
    }
    pnl_settings_init(&settings, pnl_protocol_find(words[1], &error));
    for (int i = 4; i < count; i++) {
        pnl_settings_assign(&settings, words[i], &error);
    }
    const struct pnl_command *victim = pnl_command_named(settings.protocol->codec, words[3]);
    struct pnl_decoder decoder = {.codec = settings.protocol->codec, .sender = PNL_HOST};
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    struct pnl_panel *panel =
        pnl_panel_create(&settings, (struct pnl_finding_sink){0}, pnl_monotonic_us());
    while (flush(panel)) {
        uint8_t chunk[512];
        if (!pnl_wait_for_fd(STDIN_FILENO, POLLIN, pnl_monotonic_us() + PNL_MS)) {
            continue;
        }
        ssize_t length = read(STDIN_FILENO, chunk, sizeof chunk);
        if (length <= 0) {
            break;
        }
        struct pnl_input input = {chunk, (size_t)length, PNL_MORE_MAY_COME};
        for (struct pnl_message message;
             pnl_decoder_follow(&decoder, &link_settings, &input, &message);) {
            struct pnl_input passed = {message.bytes, message.length, PNL_MORE_MAY_COME};
            if (victim && pnl_message_is(&message, victim)) {
                alter(words[2], &message, &passed, message.bytes);
            }
            pnl_panel_receive(panel, passed, pnl_instant(pnl_monotonic_us()));
            flush(panel);
        }
    }
    pnl_panel_destroy(panel);
    return 0;
}
