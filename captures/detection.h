/* Works out how a recording is to be read: its protocol, link settings and directions. */
#ifndef PNL_CAPTURES_DETECTION_H
#define PNL_CAPTURES_DETECTION_H

#include "captures/survey.h"

/* What the user has said of the directions. */
struct pnl_directions {
    bool is_sender_given; /* the recording's options have it */
    bool is_swapped;
};

/* For settings that the user has given. Finds only the directions that nothing states. */
bool pnl_read_as(struct pnl_recording *recording, const struct pnl_settings *settings,
                 struct pnl_directions directions, struct pnl_reading *reading,
                 struct pnl_error *error);
/* Whether other link settings or directions suit it better. Leaves the best in `reading`. */
bool pnl_improve_reading(struct pnl_recording *recording, struct pnl_directions directions,
                         struct pnl_reading *reading);
/* Chooses among `count` protocols, each with the user's settings for it. */
bool pnl_detect_reading(struct pnl_recording *recording, const struct pnl_settings *candidates,
                        size_t count, struct pnl_directions directions, struct pnl_reading *reading,
                        struct pnl_error *error);
/* Appends the options that ask for it: "-p unicview --set crc=both --swap". */
void pnl_print_reading(struct pnl_buffer *out, const struct pnl_recording *recording,
                       const struct pnl_reading *reading);

#endif
