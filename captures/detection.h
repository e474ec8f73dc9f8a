/* Detection works out how to read a recording: its protocol, link settings and directions. */
#ifndef PNL_CAPTURES_DETECTION_H
#define PNL_CAPTURES_DETECTION_H

#include "captures/survey.h"

/* What the user has said about who sent what. */
struct pnl_directions {
    bool is_sender_given; /* `sender` in the recording's options was given */
    bool is_swapped;
};

/*
 * Makes a reading from the user's settings. It detects the directions only if nothing states them.
 */
bool pnl_read_as(struct pnl_recording *recording, const struct pnl_settings *settings,
                 struct pnl_directions directions, struct pnl_reading *reading,
                 struct pnl_error *error);
/* Whether other link settings or directions fit clearly better. Leaves the best in `reading`. */
bool pnl_improve_reading(struct pnl_recording *recording, struct pnl_directions directions,
                         struct pnl_reading *reading);
/* Chooses the protocol. Each of the `count` candidates has the user's settings for one protocol. */
bool pnl_detect_reading(struct pnl_recording *recording, const struct pnl_settings *candidates,
                        size_t count, struct pnl_directions directions, struct pnl_reading *reading,
                        struct pnl_error *error);
/* Appends the options that select this reading, such as "-p unicview --set crc=both --swap". */
void pnl_print_reading(struct pnl_buffer *out, const struct pnl_recording *recording,
                       const struct pnl_reading *reading);

#endif
