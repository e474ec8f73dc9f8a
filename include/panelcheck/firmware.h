/*
 * These functions connect a panel's firmware to panelcheck. You define them, and panelcheck calls
 * them, in one thread and in virtual time. panelcheck_add_firmware_test() then runs the whole suite
 * against the firmware (docs/guide-port.md), and panelcheck_add_firmware_fuzzer() fuzzes it
 * (docs/fuzzing.md).
 */
#ifndef PANELCHECK_FIRMWARE_H
#define PANELCHECK_FIRMWARE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The first five functions are required. */

/*
 * Returns the protocol, and then any settings, as in "unicview crc=both header=AABB". "project=DIR"
 * stands for --project.
 */
const char *pnl_firmware_settings(void);

/*
 * Starts the firmware as if it were new. It is called before each input of the fuzzer, so it must
 * forget all that an earlier input did, in non-volatile memory too.
 */
void pnl_firmware_reset(void);

/* Takes bytes from the host. On I2C, each call is one write transaction. */
void pnl_firmware_receive(const uint8_t *bytes, size_t length);

/* Hands over up to `capacity` bytes that are waiting for the host, and returns how many. */
size_t pnl_firmware_transmit(uint8_t *bytes, size_t capacity);

/* This much time has passed, never more than 16 ms. Run the timers and the main loop here. */
void pnl_firmware_advance(uint32_t microseconds);

/*
 * The other functions are optional, and were added in version 0.2.0. Each one that you define lets
 * panelcheck decide more cases.
 */

enum pnl_pixel_format {
    PNL_RGB888,   /* Three bytes a pixel: red, green, blue. */
    PNL_RGB565LE, /* Two bytes a pixel, the low byte first. Red is in the top five bits. */
    PNL_RGB565BE, /* The same, with the high byte first. */
};

/*
 * Returns what the screen shows now, row by row from the top left and without padding, and sets the
 * three arguments. The memory must stay valid until the next call to any function here. Returns
 * NULL if the screen cannot be read.
 */
const void *pnl_firmware_frame_buffer(unsigned *width, unsigned *height,
                                      enum pnl_pixel_format *format);

/* The screen is touched at this pixel. A second call without a release moves the touch. */
void pnl_firmware_press(unsigned x, unsigned y);

/* The touch ends. Define this function together with pnl_firmware_press(). */
void pnl_firmware_release(void);

/* A key of the panel's keypad is pressed and let go. */
void pnl_firmware_key(unsigned key);

/* Restarts the firmware as after a power cut. Non-volatile memory keeps its contents. */
void pnl_firmware_power_cycle(void);

/*
 * Writes the value of a key, such as "backlight" or "vp[0x0010]", into `value`, and ends it with a
 * NUL. `panelcheck list state -p PROTOCOL` gives the keys. A value is a number, numbers with commas
 * between them, `none` for an empty list, or UTF-8 text in double quotes. Returns false for a key
 * that the firmware does not show; the case is then unverified.
 */
bool pnl_firmware_show(const char *key, char *value, size_t capacity);

/*
 * Sets one of the keys that `list state` marks "Can be set". It matters for a Modbus master, whose
 * memory no host can write. Returns false for a key that the firmware cannot set.
 */
bool pnl_firmware_set(const char *key, uint32_t value);

/*
 * Replaces the panel's project with the files in `folder`, and restarts the firmware with it.
 * Returns false if the project cannot be loaded.
 */
bool pnl_firmware_load_project(const char *folder);

/*
 * Returns the optional hardware and files that the firmware has, as in "keypad dimmer". `panelcheck
 * list assets -p PROTOCOL` gives the names. It is called again after each project is loaded.
 */
const char *pnl_firmware_assets(void);

/*
 * panelcheck defines this function, and the program that panelcheck_add_firmware_test() makes calls
 * it from main(). Without CMake, call it yourself with main()'s argv and the name or path of the
 * panelcheck program. It runs the whole suite, with the arguments as further options of `panelcheck
 * run`, and the program ends with that run's exit code. Added in version 0.2.0.
 */
int pnl_firmware_main(char **arguments, const char *panelcheck);

/*
 * panelcheck defines this function too. In the fuzzer, it saves the input in hand as a vector, with
 * `cause` as a comment. The program that panelcheck_add_firmware_fuzzer() makes calls it from
 * __sanitizer_report_error_summary(). Without CMake, define that hook yourself. Added in version
 * 0.2.0.
 */
void pnl_firmware_crashed(const char *cause);

#ifdef __cplusplus
}
#endif

#endif
