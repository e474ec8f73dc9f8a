/* A small UnicView driver, as a host's firmware might have it. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The board provides these. The second returns false at once if no byte is waiting. */
void uart_send(const uint8_t *bytes, size_t length);
bool uart_receive(uint8_t *byte);
void delay_ms(uint32_t milliseconds);

void display_write(uint16_t vp, uint16_t value);
/* False if the panel does not answer within 100 ms. */
bool display_read(uint16_t vp, uint16_t *value);
void display_show_page(uint16_t page);
void display_set_backlight(uint8_t level);
/* Takes the next word that a control has uploaded, if there is one. */
bool display_poll(uint16_t *vp, uint16_t *value);

#endif
