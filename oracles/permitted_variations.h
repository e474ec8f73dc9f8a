/* What a sound panel is free to do, though host drivers often do not expect it. */
#ifndef PNL_ORACLES_PERMITTED_VARIATIONS_H
#define PNL_ORACLES_PERMITTED_VARIATIONS_H

#include "codecs/codec.h"
#include "support/random.h"

enum { PNL_LEAST_WIDE_VALUE = 256 };

/* A touch for a model to report, just before it takes `request`. */
struct pnl_touch_wish {
    const struct pnl_message *request;
    struct pnl_random random;
    bool is_wide; /* with a value above 255; the model clears this if it has none */
    int64_t now_us;
};

/* Each function takes an acting model, and is NULL where a panel has no such liberty. */
struct pnl_permitted_variations {
    /* Sends an upload, if the panel's state allows one. What the host has written stays. */
    void (*touch)(void *model, struct pnl_touch_wish *wish);
    bool touch_presses; /* something that the host may act on */
    bool touch_can_be_wide;
    /*
     * Puts values above 255 in what this request is about to read, where the host can have no
     * expectation. Returns how many.
     */
    size_t (*widen)(void *model, const struct pnl_message *request, uint64_t seed);
    /* False if the byte could be taken for the start of a frame. */
    bool (*stray_byte)(const struct pnl_link_settings *link_settings, uint8_t *byte);
    bool may_pause;     /* inside a reply */
    bool answers_later; /* a reply may come only after further requests */

    /* When the boot after the last reset ends. NULL if no command resets the panel. */
    int64_t (*boots_until_us)(const void *model);
    size_t boot_setting;      /* that has a boot's length in milliseconds; 0 if there is none */
    uint32_t longest_boot_ms; /* if drivers that work wait no longer; else 0 */
};

/* From 0 up to `size`. Above 255 if that is wished for and fits, and otherwise not. */
static inline uint16_t pnl_wished_value(struct pnl_touch_wish *wish, uint32_t size)
{
    wish->is_wide &= size > PNL_LEAST_WIDE_VALUE;
    uint32_t least = wish->is_wide ? PNL_LEAST_WIDE_VALUE : 0;
    uint32_t end = wish->is_wide || size < PNL_LEAST_WIDE_VALUE ? size : PNL_LEAST_WIDE_VALUE;
    return (uint16_t)(least + pnl_random_below(&wish->random, end - least));
}

#endif
