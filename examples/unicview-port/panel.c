/* Start-up and the operation cycle (4.3). */
#include "panel.h"
#include "firmware.h"

enum { OPTIONS_1_CYCLE = 0x03 };

static uint32_t cycle_left_ms;

static uint32_t cycle_ms(void)
{
    static const uint8_t periods_ms[] = {200, 160, 120, 80}; /* 5.3 */
    return periods_ms[saved_config[CONFIG_OPTIONS_1] & OPTIONS_1_CYCLE];
}

void panel_erase(void)
{
    storage_erase();
    clock_erase();
    project_restore_config();
}

/* The reset register comes here too. */
void panel_power_on(void)
{
    link_reset();
    clock_reset();
    registers_reset();
    touch_reset();
    controls_reset();
    curves_clear(ALL_CHANNELS);
    vp_clear();
    project_start();
    cycle_left_ms = cycle_ms();
    display_invalidate();
    display_refresh();
}

void panel_advance(uint32_t milliseconds)
{
    link_advance(milliseconds);
    while (milliseconds > 0) {
        uint32_t step_ms = milliseconds < cycle_left_ms ? milliseconds : cycle_left_ms;
        milliseconds -= step_ms;
        cycle_left_ms -= step_ms;
        clock_advance(step_ms);
        touch_advance(step_ms);
        if (cycle_left_ms == 0) {
            cycle_left_ms = cycle_ms();
            touch_run_cycle(cycle_ms());
            controls_run_software();
            display_refresh();
        }
    }
}
