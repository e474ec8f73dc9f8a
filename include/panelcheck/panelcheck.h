/*
 * A simulated display panel for your own unit tests. Link with `pkg-config --libs panelcheck`, or
 * in CMake with panelcheck::panelcheck.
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
 * The panel follows its manual, and `panelcheck list -p PROTOCOL settings` has what it assumes
 * where that is silent. It has not been compared with a physical panel.
 *
 * Panels are independent, and each may be used by one thread at a time. No function prints or
 * exits. A pointer may be NULL only where that is said.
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

typedef struct pnl_sim pnl_sim;

/* Later versions may add values. After any but PNL_OK, pnl_last_error() says more. */
typedef enum {
    PNL_OK = 0,
    PNL_ERROR_ARGUMENT = 1, /* nothing was done */
    PNL_ERROR_ABSENT = 2,   /* the page shown has no such thing, or no device has that address */
    PNL_ERROR_FILE = 3,
    PNL_ERROR_MEMORY = 4 /* the panel is then good only for pnl_sim_destroy() */
} pnl_status;

/* Such as "0.1.0". */
const char *pnl_version(void);

/* Why this thread's last call that failed did so. It lasts until the next one fails. */
const char *pnl_last_error(void);

/* ---- Making a panel ---- */

/*
 * Makes a panel that has just started, at time 0; or returns NULL.
 *
 * `protocol` is one of `panelcheck list`, and may be NULL if a profile names it. `options` may be
 * NULL, or else ends in NULL. Each is one of these, and a setting outranks the other two:
 *
 *     "crc=both"           a setting
 *     "profile=panel.ini"  a file from `panelcheck probe`, or the name of a stock profile
 *     "project=DWIN_SET"   the folder of the panel's pictures and files
 */
pnl_sim *pnl_sim_create(const char *protocol, const char *const *options);

/* Takes NULL. */
void pnl_sim_destroy(pnl_sim *sim);

/* ---- Time ---- */

/* Lets up to a day pass. Timers, animations and delayed replies move on. */
pnl_status pnl_sim_advance(pnl_sim *sim, uint64_t microseconds);

uint64_t pnl_sim_now_us(const pnl_sim *sim);

/* ---- A serial line ---- */

/* The host sends these bytes, in no time. They need not be whole frames. */
pnl_status pnl_sim_write(pnl_sim *sim, const uint8_t *bytes, size_t length);

/* Takes up to `capacity` of the bytes that the panel has sent, and returns how many. */
size_t pnl_sim_read(pnl_sim *sim, uint8_t *bytes, size_t capacity);

/* The host has ended. Half a frame becomes a finding, and replies that are still owed are sent. */
pnl_status pnl_sim_finish(pnl_sim *sim);

/* ---- An I2C bus, in place of pnl_sim_write() and pnl_sim_read() ---- */

/* Each is one transaction of up to 255 bytes, with a 7-bit address. A NACK is PNL_ERROR_ABSENT. */
pnl_status pnl_sim_i2c_write(pnl_sim *sim, uint8_t address, const uint8_t *bytes, size_t length);
pnl_status pnl_sim_i2c_read(pnl_sim *sim, uint8_t address, uint8_t *bytes, size_t length);

/* Whether the panel pulls its INT line low. */
bool pnl_sim_int_is_low(const pnl_sim *sim);

/* ---- The user ---- */

/* A second press with no release between drags the finger. */
pnl_status pnl_sim_press(pnl_sim *sim, unsigned x, unsigned y);
pnl_status pnl_sim_release(pnl_sim *sim);

/* A press, 100 ms, and a release. */
pnl_status pnl_sim_tap(pnl_sim *sim, unsigned x, unsigned y);

/* A key of a MIS-E's keypad by its number, or of a vLcds's keyboard by its character. */
pnl_status pnl_sim_key(pnl_sim *sim, unsigned key);

/* ---- State ---- */

/*
 * `key` is one of `panelcheck list -p PROTOCOL state`, such as "picture" or "vp[0x10]".
 *
 * Stores up to `capacity` values. A memory gives that many, from the index on, unless it ends
 * first. `count` may be NULL, or else gets how many there are, even if that is more.
 */
pnl_status pnl_sim_get(pnl_sim *sim, const char *key, uint32_t *values, size_t capacity,
                       size_t *count);

/* The same for a key whose value is text, as UTF-8. It lasts until the next call on this panel. */
pnl_status pnl_sim_get_text(pnl_sim *sim, const char *key, const char **text);

/* For a key that can be set. It is no command, so it breaks no rule. */
pnl_status pnl_sim_set(pnl_sim *sim, const char *key, const uint32_t *values, size_t count);

/*
 * Gives a UnicView panel a control or a display variable, so that a test needs no project:
 * "set_value area=0,0,99,49 vp=0x2001 value=1". `panelcheck list -p unicview records` has them.
 */
pnl_status pnl_sim_add_object(pnl_sim *sim, const char *description);

/* ---- The screen ---- */

unsigned pnl_sim_width(const pnl_sim *sim);
unsigned pnl_sim_height(const pnl_sim *sim);

/*
 * Draws the screen as it is now: 0xRRGGBB, row by row from the top left. They last until the next
 * call of this or pnl_sim_save_png(). A UnicView shows a change only after its next cycle, so let
 * 200 ms pass first. Text is drawn in GNU Unifont, not in the panel's own fonts.
 */
pnl_status pnl_sim_pixels(pnl_sim *sim, const uint32_t **pixels);

pnl_status pnl_sim_save_png(pnl_sim *sim, const char *path);

/* ---- Findings: the host's mistakes ---- */

/* The first 20 of each rule are kept. Noise is found once a frame follows it, or 100 ms do. */
size_t pnl_sim_finding_count(const pnl_sim *sim);

/*
 * For an index past the last, these give NULL or false. Texts last until the findings are cleared.
 * A rule is named as in `panelcheck list rules`, such as "register/value". One that is not
 * documented comes from a related panel, or is assumed.
 */
const char *pnl_sim_finding_rule(const pnl_sim *sim, size_t index);
const char *pnl_sim_finding_text(const pnl_sim *sim, size_t index);
bool pnl_sim_finding_is_documented(const pnl_sim *sim, size_t index);

void pnl_sim_clear_findings(pnl_sim *sim);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
