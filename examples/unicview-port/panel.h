/*
 * This is example firmware for a UnicView AD panel. It stands for a port that you would test with
 * panelcheck, and shares no code with the harness. It needs no heap and no operating system. A
 * board layer such as desktop.c makes the calls below, never two at a time, and supplies
 * board_transmit.
 *
 * It has five controls: Basic Touch, Set Value, Touch Status, Incremental Input and Slider Input.
 * It has four display variables: Dynamic Icon, Slider Display, Trend Curve and Graphic Primitives.
 * It has one small font, and no keyboards.
 *
 * Section numbers in comments refer to the UnicView AD v1.6.0 Development Guide. "Assumed" marks a
 * choice that the guide leaves open.
 */
#ifndef UNICVIEW_PORT_PANEL_H
#define UNICVIEW_PORT_PANEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SCREEN_WIDTH = 480, SCREEN_HEIGHT = 272, SCREEN_PIXELS = SCREEN_WIDTH * SCREEN_HEIGHT };

/* The flash libraries (4.4.4). The others can hold icons. */
enum { CONTROL_LIBRARY = 13, VARIABLE_LIBRARY = 14, RAM_LIBRARY = 22 };
enum { LIBRARY_COUNT = 128, PICTURE_COUNT = 836, PROJECT_CONFIG_SIZE = 15 };

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Library;

/* A project as it lies in memory-mapped flash. Whatever it lacks is NULL. */
typedef struct {
    uint8_t config[PROJECT_CONFIG_SIZE]; /* R0 to RE */
    Library libraries[LIBRARY_COUNT];
    const uint16_t *pictures[PICTURE_COUNT]; /* Each has SCREEN_PIXELS of RGB565. */
} Project;

/* This project has the factory configuration and no files. The panel starts out with it. */
extern const Project empty_project;

/*
 * Switches to a project, which must stay in memory, and restarts with its configuration. Returns
 * false, and changes nothing, if the project is damaged or needs something that this port lacks.
 */
bool panel_set_project(const Project *wanted);

/* Call first. A later call keeps the project, the configuration, the stored data and the RTC. */
void panel_power_on(void);
/* Forgets all that a host has saved: the flash, the database, the configuration and the RTC. */
void panel_erase(void);
void panel_receive(uint8_t byte);
void panel_advance(uint32_t milliseconds);

/* Call when a touch starts, and again whenever it moves. */
void panel_press(uint16_t x, uint16_t y);
void panel_release(void);

/* Returns SCREEN_PIXELS of RGB565, row by row from the top left. */
const uint16_t *panel_frame_buffer(void);

/* Called from the functions above. The bytes are valid until the call returns. */
void board_transmit(const uint8_t *bytes, size_t count);

#endif
