/*
 * This mock is a UnicView firmware with the five required functions and a power switch. It prints
 * as it works. A read of VP 0666 kills it, or makes it loop for ever if TROUBLE is "loop".
 */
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

void pnl_firmware_receive(const uint8_t *bytes, size_t length)
{
    const char *trouble = getenv("TROUBLE");
    volatile bool is_fatal = length == 7 && memcmp(bytes + 3, "\x83\x06\x66", 3) == 0;
    printf("received %zu bytes\n", length);
    fflush(stdout);
    while (is_fatal && trouble && strcmp(trouble, "loop") == 0) {
    }
    if (is_fatal) {
        raise(SIGKILL);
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
