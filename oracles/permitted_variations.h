/* Permitted variations are things that a correct panel may do, but that host drivers often do not
 * expect. */
#ifndef PNL_ORACLES_PERMITTED_VARIATIONS_H
#define PNL_ORACLES_PERMITTED_VARIATIONS_H

#include "codecs/codec.h"
#include "support/random.h"

enum { PNL_LEAST_WIDE_VALUE = 256 };

/* This asks a model to report a touch, just before it handles `request`. */
struct pnl_touch_wish {
    const struct pnl_message *request;
    struct pnl_random random;
    bool is_wide; /* asks for a value above 255; the model clears this if it has none */
    int64_t now_us;
};

/* Each function takes a simulator's model, and is NULL if the panel may not vary in that way. */
struct pnl_permitted_variations {
    /* Sends an upload, if the panel's state allows one. Values that the host wrote do not
     * change. */
    void (*touch)(void *model, struct pnl_touch_wish *wish);
    bool touch_presses; /* the touch presses something that the host may act on */
    bool touch_can_be_wide;
    /* Puts values above 255 into what this request is about to read, but only where the host cannot
     * expect any particular value. Returns how many it changed. */
    size_t (*widen)(void *model, const struct pnl_message *request, uint64_t seed);
    /* Returns false if the byte could be mistaken for the start of a frame. */
    bool (*stray_byte)(const struct pnl_link_settings *link_settings, uint8_t *byte);
    bool may_pause;     /* inside a reply */
    bool answers_later; /* a reply may come only after further requests */

    /* Returns when the boot after the last reset ends. This is NULL if no command resets the
     * panel. */
    int64_t (*boots_until_us)(const void *model);
    size_t boot_setting;      /* the setting for the boot time in milliseconds, or 0 */
    uint32_t longest_boot_ms; /* a limit, where working drivers wait no longer; else 0 */
};

/* Picks a value below `size`. It is above 255 only if the wish asks for that and `size` allows
 * it. */
static inline uint16_t pnl_wished_value(struct pnl_touch_wish *wish, uint32_t size)
{
    wish->is_wide &= size > PNL_LEAST_WIDE_VALUE;
    uint32_t least = wish->is_wide ? PNL_LEAST_WIDE_VALUE : 0;
    uint32_t end = wish->is_wide || size < PNL_LEAST_WIDE_VALUE ? size : PNL_LEAST_WIDE_VALUE;
    return (uint16_t)(least + pnl_random_below(&wish->random, end - least));
}

#endif
