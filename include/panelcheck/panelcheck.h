/*
 * This library is a simulated display panel for your own unit tests. Link with
 * `pkg-config --libs panelcheck`, or in CMake with panelcheck::panelcheck.
 *
 * Give it the bytes that your driver sends, and hand your driver the bytes that it sends back. It
 * keeps the panel's state and screen, and a list of the rules that your driver has broken:
 *
 *     pnl_sim *panel = pnl_sim_create("unicview", NULL);
 *     pnl_sim_write(panel, (uint8_t[]){0x5A, 0xA5, 0x05, 0x82, 0x00, 0x10, 0x04, 0xD2}, 8);
 *     uint32_t word;
 *     pnl_sim_get(panel, "vp[0x10]", &word, 1, NULL);    // 1234
 *     assert(pnl_sim_finding_count(panel) == 0);
 *     pnl_sim_destroy(panel);
 *
 * Time passes only in pnl_sim_advance(), so waits cost nothing and every test repeats exactly. Call
 * it from your driver's delay function, and while it polls for a reply.
 *
 * The panel follows its manual. `panelcheck list -p PROTOCOL settings` shows what it assumes where
 * the manual is silent. It has not been compared with a physical panel.
 *
 * Panels are independent, and each may be used by one thread at a time. No function prints or
 * exits. A pointer may be NULL only where its description says so. Everything here has existed
 * since version 0.1.0, unless its description names a later version.
 */
#ifndef PANELCHECK_PANELCHECK_H
#define PANELCHECK_PANELCHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* ---- Version ---- */

/*
 * These give the version of this header, as numbers for #if and as a string such as "0.2.0". They
 * were added in version 0.2.0. The build takes the project's version from the three numbers.
 */
#define PNL_VERSION_MAJOR 0
#define PNL_VERSION_MINOR 2
#define PNL_VERSION_PATCH 0
#define PNL_VERSION_STRING PNL_DOTTED_(PNL_VERSION_MAJOR, PNL_VERSION_MINOR, PNL_VERSION_PATCH)

/* These two are only for PNL_VERSION_STRING. */
#define PNL_DOTTED_(major, minor, patch)                                                           \
    PNL_QUOTED_(major) "." PNL_QUOTED_(minor) "." PNL_QUOTED_(patch)
#define PNL_QUOTED_(number) #number

/*
 * Returns the version of the library that is running, in the form of PNL_VERSION_STRING. It may be
 * newer than the header that you compiled with.
 */
const char *pnl_version(void);

/* ---- Errors ---- */

/*
 * Most functions return one of these. Each function lists its errors, except PNL_ERROR_MEMORY,
 * which any of them can return. Later versions may add values.
 */
typedef enum {
    /* The call succeeded. */
    PNL_OK = 0,
    /* An argument is wrong, or does not suit this panel. Nothing was done. */
    PNL_ERROR_ARGUMENT = 1,
    /* The page on the screen has no such thing, or no I2C device has that address. */
    PNL_ERROR_ABSENT = 2,
    /* A file could not be written. */
    PNL_ERROR_FILE = 3,
    /* Memory ran out. The panel can no longer be used, except to pass it to pnl_sim_destroy(). */
    PNL_ERROR_MEMORY = 4
} pnl_status;

/*
 * Returns a message that says why the last failed call in this thread failed, or "" if none has.
 * The text is valid until another call fails in this thread.
 */
const char *pnl_last_error(void);

/* ---- Creating a panel ---- */

/* This is an opaque handle for one simulated panel. */
typedef struct pnl_sim pnl_sim;

/*
 * Creates a panel that has just been powered on, with its clock at 0.
 *
 * `protocol` is a name from `panelcheck list`. It may be NULL if a profile names the protocol.
 * `options` is NULL, or an array of strings that ends in NULL. Each string has one of these forms:
 *
 *     "crc=both"           a setting, which overrides the profile and the project
 *     "profile=panel.ini"  a file from `panelcheck probe`, or the name of a stock profile
 *     "project=DWIN_SET"   the folder of the panel's pictures and files
 *
 * Returns NULL, and sets pnl_last_error(), if the protocol or a setting is wrong, if the profile or
 * the project cannot be read, if the profile is for another protocol, if a Modbus master is given
 * no project, or if memory runs out.
 */
pnl_sim *pnl_sim_create(const char *protocol, const char *const *options);

/* Frees the panel, and every text and pixel that it has returned. Does nothing if `sim` is NULL. */
void pnl_sim_destroy(pnl_sim *sim);

/* ---- Time ---- */

/*
 * Moves the panel's clock forward. Its timers and animations run, and delayed replies become ready.
 *
 * Returns PNL_ERROR_ARGUMENT if `microseconds` is more than one day.
 */
pnl_status pnl_sim_advance(pnl_sim *sim, uint64_t microseconds);

/* Returns the panel's clock, in microseconds since it was created. */
uint64_t pnl_sim_now_us(const pnl_sim *sim);

/* ---- A serial line ---- */

/*
 * Sends bytes from the host to the panel. This takes no time, and the bytes need not be whole
 * frames. Bytes that break a rule give a finding, not an error.
 *
 * Returns PNL_ERROR_ARGUMENT if the panel is on I2C.
 */
pnl_status pnl_sim_write(pnl_sim *sim, const uint8_t *bytes, size_t length);

/*
 * Takes up to `capacity` of the bytes that the panel has sent, and returns how many it took. It
 * does not wait.
 *
 * Returns 0 if no bytes are ready, if the panel is on I2C, or if memory has run out.
 */
size_t pnl_sim_read(pnl_sim *sim, uint8_t *bytes, size_t capacity);

/*
 * Tells the panel that the host will send nothing more. An unfinished frame becomes a finding, and
 * the panel sends the replies that it still owes.
 */
pnl_status pnl_sim_finish(pnl_sim *sim);

/* ---- An I2C bus, in place of pnl_sim_write() and pnl_sim_read() ---- */

/*
 * Writes `length` bytes to a 7-bit address, as one transaction.
 *
 * Returns PNL_ERROR_ABSENT for a NACK. Returns PNL_ERROR_ARGUMENT if the panel is not on I2C, or if
 * `length` is more than 255.
 */
pnl_status pnl_sim_i2c_write(pnl_sim *sim, uint8_t address, const uint8_t *bytes, size_t length);

/*
 * Reads `length` bytes from a 7-bit address, as one transaction.
 *
 * Returns the same errors as pnl_sim_i2c_write().
 */
pnl_status pnl_sim_i2c_read(pnl_sim *sim, uint8_t address, uint8_t *bytes, size_t length);

/* Returns true if the panel is pulling its INT line low. A panel that is not on I2C never does. */
bool pnl_sim_int_is_low(const pnl_sim *sim);

/* ---- Touch and keys ---- */

/*
 * Touches the screen at a pixel, counted from the top left. A second press without a release drags
 * the touch there.
 *
 * Returns PNL_ERROR_ARGUMENT if the pixel is outside the screen.
 */
pnl_status pnl_sim_press(pnl_sim *sim, unsigned x, unsigned y);

/* Ends the touch that pnl_sim_press() began. */
pnl_status pnl_sim_release(pnl_sim *sim);

/*
 * Presses at a pixel, moves the clock forward by 100 ms, and releases.
 *
 * Returns PNL_ERROR_ARGUMENT if the pixel is outside the screen.
 */
pnl_status pnl_sim_tap(pnl_sim *sim, unsigned x, unsigned y);

/*
 * Presses and releases a key. On a MIS-E, `key` is a number on the keypad. On a vLcds, it is a
 * character of the keyboard.
 *
 * Returns PNL_ERROR_ARGUMENT if the panel has no such key.
 */
pnl_status pnl_sim_key(pnl_sim *sim, unsigned key);

/* ---- State ---- */

/*
 * Reads a part of the panel's state into `values`, which has room for `capacity` values. `key` is
 * from `panelcheck list -p PROTOCOL state`, such as "picture" or "vp[0x10]". For a memory, it reads
 * `capacity` values from the index on, or fewer if the memory ends first.
 *
 * Unless `count` is NULL, it receives the number of values that there are, which may be more than
 * `capacity`.
 *
 * Returns PNL_ERROR_ARGUMENT if the key is unknown or its index is out of range. Returns
 * PNL_ERROR_ABSENT if the key names something that the page on the screen does not have.
 */
pnl_status pnl_sim_get(pnl_sim *sim, const char *key, uint32_t *values, size_t capacity,
                       size_t *count);

/*
 * Reads a key whose value is text, and points `*text` to it, in UTF-8. The text is valid until the
 * next call on this panel.
 *
 * Returns the errors of pnl_sim_get(). Also returns PNL_ERROR_ARGUMENT if the key is not text, or
 * if its bytes are not valid in the panel's character set. pnl_sim_get() can still read those.
 */
pnl_status pnl_sim_get_text(pnl_sim *sim, const char *key, const char **text);

/*
 * Sets `count` values of the panel's state, from the key's index on. No command is sent, so this
 * never gives a finding.
 *
 * Returns PNL_ERROR_ARGUMENT if the key is unknown or cannot be set, if the values would run past
 * its end, or if a value is too large for it.
 */
pnl_status pnl_sim_set(pnl_sim *sim, const char *key, const uint32_t *values, size_t count);

/*
 * Adds a touch control or a display variable to a UnicView panel, so that a test needs no project.
 * An example of `description` is "set_value area=0,0,99,49 vp=0x2001 value=1". For the kinds and
 * their fields, run `panelcheck list -p unicview records`.
 *
 * Returns PNL_ERROR_ARGUMENT if the protocol has no objects, if the description is wrong, or if the
 * panel cannot take the object.
 */
pnl_status pnl_sim_add_object(pnl_sim *sim, const char *description);

/* ---- The screen ---- */

/* Returns the width of the screen, in pixels. */
unsigned pnl_sim_width(const pnl_sim *sim);

/* Returns the height of the screen, in pixels. */
unsigned pnl_sim_height(const pnl_sim *sim);

/*
 * Draws the screen as it is now, and points `*pixels` to the result. Each pixel is 0xRRGGBB, row by
 * row from the top left. They are valid until the next call of this function or pnl_sim_save_png().
 *
 * A UnicView shows a change only after its next cycle, so let 200 ms pass first. Text is drawn in
 * GNU Unifont, not in the panel's own fonts.
 */
pnl_status pnl_sim_pixels(pnl_sim *sim, const uint32_t **pixels);

/*
 * Draws the screen as pnl_sim_pixels() does, and saves it as a PNG file.
 *
 * Returns PNL_ERROR_FILE if the file cannot be written.
 */
pnl_status pnl_sim_save_png(pnl_sim *sim, const char *path);

/* ---- Findings: the host's mistakes ---- */

/*
 * Returns the number of findings. Only the first 20 for each rule are kept. Stray bytes become a
 * finding once a frame follows them, or once the line has been idle for 100 ms.
 */
size_t pnl_sim_finding_count(const pnl_sim *sim);

/*
 * Returns the id of the rule that a finding breaks, such as "register/value". Findings are numbered
 * from 0, and `panelcheck list rules` describes the rules. The text is valid until the findings are
 * cleared.
 *
 * Returns NULL if there is no finding at `index`.
 */
const char *pnl_sim_finding_rule(const pnl_sim *sim, size_t index);

/*
 * Returns a message that says what the host did wrong. It is valid until the findings are cleared.
 *
 * Returns NULL if there is no finding at `index`.
 */
const char *pnl_sim_finding_text(const pnl_sim *sim, size_t index);

/*
 * Returns true if the panel's manual states the rule that a finding breaks.
 *
 * Returns false if the rule comes from a related panel or is assumed, or if there is no finding at
 * `index`.
 */
bool pnl_sim_finding_is_documented(const pnl_sim *sim, size_t index);

/* Discards all findings, and frees their texts. */
void pnl_sim_clear_findings(pnl_sim *sim);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
