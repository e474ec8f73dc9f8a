/*
 * This mock is a UnicView firmware with the five required functions and a power switch. It prints
 * as it works. A read of VP 0666 kills it, or does what TROUBLE names. If FATAL_CURVES is set, so
 * does a write to a curve, which a fuzzer soon sends.
 */
#include <limits.h>
#include <panelcheck/firmware.h>
#include <panelcheck/panelcheck.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pnl_sim *sim;

const char *pnl_firmware_settings(void)
{
    const char *settings = getenv("SETTINGS");
    return settings ? settings : "unicview header=AABB";
}

void pnl_firmware_reset(void)
{
    pnl_sim_destroy(sim);
    sim = pnl_sim_create("unicview", (const char *const[]){"header=AABB", NULL});
}

void pnl_firmware_power_cycle(void)
{
    pnl_firmware_reset();
}

static void make_trouble(const char *trouble)
{
    static uint8_t buffer[4];
    uint8_t *volatile end = buffer + sizeof buffer;
    volatile int most = INT_MAX;
    volatile bool loops = strcmp(trouble, "loop") == 0;
    while (loops) {
    }
    if (strcmp(trouble, "overrun") == 0) {
        *end = 0;
    } else if (strcmp(trouble, "overflow") == 0) {
        most = most + 1;
    } else if (strcmp(trouble, "abort") == 0) {
        abort();
    } else {
        raise(SIGKILL);
    }
}

void pnl_firmware_receive(const uint8_t *bytes, size_t length)
{
    const char *trouble = getenv("TROUBLE");
    bool is_curve = length > 4 && memcmp(bytes, "\xAA\xBB", 2) == 0 && bytes[3] == 0x84;
    printf("received %zu bytes\n", length);
    fflush(stdout);
    if ((length == 7 && memcmp(bytes + 3, "\x83\x06\x66", 3) == 0) ||
        (is_curve && getenv("FATAL_CURVES"))) {
        make_trouble(trouble ? trouble : "kill");
    }
    pnl_sim_write(sim, bytes, length);
}

size_t pnl_firmware_transmit(uint8_t *bytes, size_t capacity)
{
    return pnl_sim_read(sim, bytes, capacity);
}

void pnl_firmware_advance(uint32_t microseconds)
{
    pnl_sim_advance(sim, microseconds);
}
