/*
 * Stimuli are the commands and touches of one random test of a panel's screen. Each protocol makes
 * its own, because only it knows which commands let a monitor know the screen, and where a touch
 * has an effect. They state no result: the monitor decides that. See docs/fuzzing.md.
 */
#ifndef PNL_ORACLES_STIMULI_H
#define PNL_ORACLES_STIMULI_H

#include "codecs/record.h"
#include "oracles/raster/raster.h"
#include "oracles/settings.h"
#include "support/buffer.h"
#include "support/random.h"

enum { PNL_MOST_STIMULUS_ITEMS = 120 };

enum pnl_stimulus_kind {
    PNL_STIMULUS_COMMAND,
    PNL_STIMULUS_ANY_COMMAND, /* any of the rows from `row` to `last_row`, with any values */
    /* The screen is known now. Ordinary commands of those rows may replace all that follows. */
    PNL_STIMULUS_READY,
    PNL_STIMULUS_TAP,
    PNL_STIMULUS_PRESS,
    PNL_STIMULUS_RELEASE,
    PNL_STIMULUS_KEY,   /* values[0] is the key */
    PNL_STIMULUS_WAIT,  /* values[0] is the time in milliseconds */
    PNL_STIMULUS_CHECK, /* compares the screen and the state */
};

struct pnl_stimulus {
    enum pnl_stimulus_kind kind;
    size_t row; /* of the command table */
    size_t last_row;
    uint32_t values[PNL_MAX_FIELDS]; /* by field; counts and fixed keys are filled in later */
    size_t item_count;               /* of the command's list or text */
    uint32_t items[PNL_MOST_STIMULUS_ITEMS];
    struct pnl_point point;
};

struct pnl_stimuli {
    const struct pnl_settings *settings;
    const struct pnl_object *objects; /* those that the panel holds */
    size_t object_count;
    struct pnl_random *random;
    bool is_powered_on; /* a power cycle comes first; otherwise the panel may be in any state */
    bool can_touch;
    struct pnl_buffer list; /* of pnl_stimulus */
};

/* Each of these appends a stimulus. A command takes the values of its fields, in order. */
void pnl_stimulate(struct pnl_stimuli *stimuli, const struct pnl_stimulus *stimulus);
#define PNL_SEND(stimuli, command, ...)                                                            \
    pnl_stimulate(stimuli, &(struct pnl_stimulus){.row = (command), .values = {__VA_ARGS__}})
void pnl_stimulate_rows(struct pnl_stimuli *stimuli, enum pnl_stimulus_kind kind, size_t row,
                        size_t last_row);
void pnl_stimulate_at(struct pnl_stimuli *stimuli, enum pnl_stimulus_kind kind,
                      struct pnl_point point);
void pnl_stimulate_with(struct pnl_stimuli *stimuli, enum pnl_stimulus_kind kind, uint32_t value);

static inline uint32_t pnl_any_below(struct pnl_stimuli *stimuli, uint64_t limit)
{
    return pnl_random_below(stimuli->random, limit);
}

struct pnl_box pnl_whole_screen(const struct pnl_stimuli *stimuli);
/* The box must not be empty. The point is often on an edge, or just inside one. */
struct pnl_point pnl_any_point_in(struct pnl_stimuli *stimuli, struct pnl_box box);
struct pnl_box pnl_any_box_in(struct pnl_stimuli *stimuli, struct pnl_box box);
/* Returns a point well inside the box, or now and then one just outside it. It is on the screen. */
struct pnl_point pnl_aim_at(struct pnl_stimuli *stimuli, struct pnl_box box);

#endif
