/* A dialogue lets protocol-specific code talk to a live panel, for a job that takes several
 * exchanges, such as reading the screen back. */
#ifndef PNL_ORACLES_DIALOGUE_H
#define PNL_ORACLES_DIALOGUE_H

#include "codecs/message.h"
#include "support/image/image.h"

struct pnl_dialogue {
    void *context;
    /* Sends a request. If `reply` is given, waits for the answer, stores all its bytes there, and
     * returns its row of the command table. Returns NULL if no answer came. */
    const struct pnl_command *(*exchange)(void *context, const uint8_t *body, size_t length,
                                          struct pnl_buffer *reply);
    /* Returns true if the user wants to stop. Cleaning up is still allowed. */
    bool (*is_interrupted)(void *context);
    bool allows_hazardous;
};

enum pnl_capture {
    PNL_CAPTURED,
    /* These two are not the panel's fault. After the first, it is cheap to try again. */
    PNL_CAPTURE_NOT_NOW,
    PNL_CAPTURE_UNAVAILABLE,
    PNL_CAPTURE_BROKEN,
    PNL_CAPTURE_LEFT_BEHIND, /* its file could not be removed */
};

#endif
