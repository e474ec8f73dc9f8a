/*
 * This mock is a panel on a pty that answers only at one baud rate, and optionally one parity:
 *   picky-panel pty:PATH BAUD odd|any PROTOCOL [KEY=VALUE]..
 */
#include "conformance/links/fd_link.h"
#include "conformance/links/listener.h"

#include <asm/termbits.h>
#include <stdlib.h>
#include <sys/ioctl.h>

int main(int count, char **words)
{
    struct pnl_error error;
    struct pnl_settings settings;
    struct pnl_listener listener;
    if (count < 5 ||
        !pnl_listener_parse(&listener, words[1], (struct pnl_line){9600, 8, 'N', 1}, &error) ||
        !pnl_listener_open(&listener, &error)) {
        return 2;
    }
    pnl_settings_init(&settings, pnl_protocol_find(words[4], &error));
    for (int i = 5; i < count; i++) {
        pnl_settings_assign(&settings, words[i], &error);
    }
    struct pnl_link *link = listener.link;
    struct pnl_panel *panel =
        pnl_panel_create(&settings, (struct pnl_finding_sink){0}, pnl_monotonic_us());
    struct pnl_buffer *output = pnl_panel_output(panel);
    while (!link->is_lost) {
        uint8_t bytes[4096];
        struct termios2 mode = {0};
        size_t length = link->ops->read(link, bytes, sizeof bytes, pnl_monotonic_us() + PNL_MS);
        int64_t now_us = pnl_monotonic_us();
        /* A pty drops PARENB, but keeps PARODD. */
        if (ioctl(listener.fd, TCGETS2, &mode) == 0 &&
            mode.c_ospeed == strtoul(words[2], NULL, 10) &&
            (strcmp(words[3], "any") == 0 || mode.c_cflag & PARODD)) {
            pnl_panel_receive(panel, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                              pnl_instant(now_us));
        }
        pnl_panel_advance(panel, now_us);
        if (output->length > 0) {
            link->ops->write(link, output->data, output->length, now_us + PNL_SECOND);
            pnl_buffer_clear(output);
        }
    }
    pnl_panel_destroy(panel);
    pnl_listener_close(&listener);
    return 0;
}
