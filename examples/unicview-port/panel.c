/* Start-up, shared by power-on and the reset register. */
#include "panel.h"
#include "firmware.h"

void panel_erase(void)
{
    storage_erase();
}

void panel_power_on(void)
{
    link_reset();
    clock_reset();
    registers_reset();
    vp_clear(); /* There is no project, so no initial values to load (5.3). */
}
