/*
 * This program serves a UnicView simulator on a pty, as slowly as a real line would. Usage:
 * paced-panel pty:PATH BAUD
 */
#include "conformance/links/fd_link.h"
#include "conformance/links/listener.h"
#include "support/text.h"

#include <stdio.h>
#include <sys/prctl.h>
#include <time.h>

static void sleep_until(int64_t time_us)
{
    struct timespec until = {time_us / PNL_SECOND, (long)(time_us % PNL_SECOND * 1000)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

static void serve(struct pnl_link *link, struct pnl_panel *panel, int64_t byte_us)
{
    struct pnl_buffer *output = pnl_panel_output(panel);
    uint8_t bytes[4096];
    int64_t received_us = 0;
    while (!link->is_lost) {
        size_t length = link->ops->read(link, bytes, sizeof bytes, PNL_NEVER);
        /* Bytes that were written while earlier ones were on the wire follow them with no gap. */
        bool is_back_to_back = pnl_monotonic_us() - received_us < byte_us;
        received_us = is_back_to_back ? received_us : pnl_monotonic_us();
        received_us += (int64_t)length * byte_us;
        sleep_until(received_us);
        pnl_panel_receive(panel, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                          pnl_instant(pnl_monotonic_us()));
        if (output->length > 0) {
            sleep_until(received_us + (int64_t)output->length * byte_us);
            link->ops->write(link, output->data, output->length, PNL_NEVER);
            pnl_buffer_clear(output);
        }
    }
}

int main(int count, char **words)
{
    struct pnl_error error = {"usage: paced-panel pty:PATH BAUD"};
    struct pnl_line line = {0, 8, 'N', 1};
    struct pnl_listener listener;
    struct pnl_settings settings;
    if (count != 3 || !pnl_parse_number(words[2], &line.baud) || line.baud == 0 ||
        !pnl_listener_parse(&listener, words[1], line, &error) ||
        !pnl_listener_open(&listener, &error)) {
        fprintf(stderr, "%s\n", error.text);
        return 2;
    }
    prctl(PR_SET_TIMERSLACK, 1);
    pnl_settings_init(&settings, pnl_protocol_find("unicview", &error));
    settings.baud = line.baud;
    struct pnl_panel *panel =
        pnl_panel_create(&settings, (struct pnl_finding_sink){0}, pnl_monotonic_us());
    if (panel) {
        serve(listener.link, panel, pnl_line_byte_us(&line));
    }
    pnl_panel_destroy(panel);
    pnl_listener_close(&listener);
    return 1;
}
