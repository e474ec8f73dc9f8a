/*
 * This is all that a board needs from the MIS-E firmware, and all that it must supply. Section
 * numbers here and in the other files are those of Zhongxian's "Serial Colour LCD Module
 * Instruction Set MIS-E V1.0".
 */
#ifndef MISE_PORT_PANEL_H
#define MISE_PORT_PANEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SCREEN_WIDTH = 800, SCREEN_HEIGHT = 480 };

/* RGB565. A display controller would scan this out. */
extern uint16_t frame_buffer[SCREEN_HEIGHT][SCREEN_WIDTH];

/* The board reads this to drive its UART, backlight and buzzer. */
typedef struct {
    uint32_t baud;
    uint32_t buzzer_ms; /* how much longer it sounds */
    uint16_t foreground;
    uint16_t background;
    uint8_t spacing_x;
    uint8_t spacing_y;
    uint8_t brightness;   /* in percent */
    uint8_t crosses_left; /* not 0 during calibration */
    bool backlight_on;
    bool touch_on;
} PanelState;
extern PanelState panel;

/* These two may be called from the UART's interrupt. A frame is lost if the FIFO is full. */
void panel_receive(uint8_t byte);
bool panel_fifo_is_full(void);

/* The rest are for the main loop. */
void panel_power_on(void);
/* Carries out the oldest frame in the FIFO. Returns false if there is none. */
bool panel_run_frame(void);
bool panel_is_idle(void);
/* Whether the BUSY pin should be low. */
bool panel_is_busy(void);
void panel_advance(uint32_t elapsed_ms);
void panel_press(uint16_t x, uint16_t y);
void panel_release(void);
void panel_key(uint8_t key);

/* The board supplies these. The baud rate is non-volatile, and reads as 0 until it is saved. */
void board_transmit(const uint8_t *bytes, size_t count);
void board_save_baud(uint32_t baud);
uint32_t board_saved_baud(void);

#endif
