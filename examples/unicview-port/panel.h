/*
 * Example firmware for the panel side of the UnicView AD serial protocol (AD variant, no display
 * or touch panel). It stands for a port that you would test with panelcheck, and shares no code
 * with the harness. It needs no heap and no operating system: a board layer such as desktop.c
 * makes the three calls below, never two at a time, and supplies board_transmit.
 *
 * Section numbers in comments refer to the UnicView AD v1.6.0 Development Guide.
 */
#ifndef UNICVIEW_PORT_PANEL_H
#define UNICVIEW_PORT_PANEL_H

#include <stddef.h>
#include <stdint.h>

/* Call first. A later call keeps the saved configuration, the stored data and the RTC. */
void panel_power_on(void);
/* Empties the flash and the database. */
void panel_erase(void);
void panel_receive(uint8_t byte);
void panel_advance(uint32_t milliseconds);

/* Called from panel_receive with one whole frame, which is valid until the call returns. */
void board_transmit(const uint8_t *bytes, size_t count);

#endif
