/* This file holds the panel's state, and starts it up and keeps its time. */
#include "internal.h"

enum { FACTORY_BAUD = 115200 };

PanelState panel;

void panel_power_on(void)
{
    if (board_saved_baud() == 0) {
        board_save_baud(FACTORY_BAUD);
    }
    /* The manual gives no palette for power-on. */
    panel = (PanelState){.baud = board_saved_baud(),
                         .foreground = WHITE,
                         .background = BLACK,
                         .brightness = 100,
                         .backlight_on = true};
    link_reset();
    input_reset();
    fill_screen(BLACK);
}

void panel_advance(uint32_t elapsed_ms)
{
    panel.buzzer_ms -= elapsed_ms < panel.buzzer_ms ? elapsed_ms : panel.buzzer_ms;
    input_advance(elapsed_ms);
}
