/*
 * A control is the optional part of a link. It does what a serial line cannot: it reads the screen,
 * touches it, cuts the power and so on. A control channel, a GDB server, a firmware in this process
 * and the oracle each provide one.
 */
#ifndef PNL_CONFORMANCE_LINKS_CONTROL_H
#define PNL_CONFORMANCE_LINKS_CONTROL_H

#include "conformance/notation/abilities.h"
#include "oracles/protocol.h"
#include "oracles/raster/raster.h"

enum pnl_control_result {
    PNL_CONTROL_OK,
    PNL_CONTROL_ABSENT,  /* For `show`: the page has nothing with that index. */
    PNL_CONTROL_REFUSED, /* The target cannot do this one thing, and `why` says so. */
    PNL_CONTROL_LOST,    /* The control is broken, or the whole link is lost. */
};

struct pnl_control;

/* An operation may be called only if the control has the ability of that name. */
struct pnl_control_ops {
    /* The caller frees `screen`. */
    enum pnl_control_result (*pixels)(struct pnl_control *control, struct pnl_image *screen);
    enum pnl_control_result (*press)(struct pnl_control *control, struct pnl_point point);
    enum pnl_control_result (*release)(struct pnl_control *control);
    enum pnl_control_result (*key)(struct pnl_control *control, uint8_t key);
    enum pnl_control_result (*power)(struct pnl_control *control);
    /* Fills an empty buffer with uint32_t values. */
    enum pnl_control_result (*show)(struct pnl_control *control, struct pnl_query query,
                                    struct pnl_buffer *values);
    /* Takes `query.count` values. */
    enum pnl_control_result (*set)(struct pnl_control *control, struct pnl_query query,
                                   const uint32_t *values);
    enum pnl_control_result (*declare)(struct pnl_control *control,
                                       const struct pnl_object *object);
    enum pnl_control_result (*project)(struct pnl_control *control, const char *folder);
    /* NULL if the control is a part of its link. */
    void (*close)(struct pnl_control *control);
};

/* Each kind of control embeds this. */
struct pnl_control {
    const struct pnl_control_ops *ops;
    unsigned abilities;
    uint32_t assets; /* What the target says it has, as a bit for each of the protocol's assets. */
    /* It hung, closed or answered nonsense. That ends the run, and is no fault of the panel. */
    bool is_broken;
    struct pnl_error why; /* For the last refusal, or for why it is broken. */
};

#endif
