/* The board layer for a PC with no screen: standard input and output are the UART. */
#include "panel.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static _Noreturn void fail(const char *action)
{
    perror(action);
    exit(EXIT_FAILURE);
}

static uint64_t monotonic_ms(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_MONOTONIC, &now) != 0) {
        fail("unicview-port: clock_gettime");
    }
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

void board_transmit(const uint8_t *bytes, size_t count)
{
    for (size_t sent = 0; sent < count;) {
        ssize_t written = write(STDOUT_FILENO, &bytes[sent], count - sent);
        if (written >= 0) {
            sent += (size_t)written;
        } else if (errno != EINTR) {
            fail("unicview-port: write");
        }
    }
}

int main(void)
{
    uint64_t panel_ms = monotonic_ms();
    panel_power_on();
    for (;;) {
        uint8_t bytes[256];
        ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
        if (count == 0) {
            return EXIT_SUCCESS;
        }
        if (count < 0 && errno != EINTR) {
            fail("unicview-port: read");
        }
        /* With no touches it speaks only when asked, so time can catch up when bytes arrive. */
        for (uint64_t now_ms = monotonic_ms(); panel_ms < now_ms;) {
            uint64_t step_ms = now_ms - panel_ms < UINT32_MAX ? now_ms - panel_ms : UINT32_MAX;
            panel_advance((uint32_t)step_ms);
            panel_ms += step_ms;
        }
        for (ssize_t i = 0; i < count; i++) {
            panel_receive(bytes[i]);
        }
    }
}
