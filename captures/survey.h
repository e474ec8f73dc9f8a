/* How well the start of a recording suits one way of reading it. */
#ifndef PNL_CAPTURES_SURVEY_H
#define PNL_CAPTURES_SURVEY_H

#include "captures/demultiplexer.h"
#include "conformance/links/transcript.h"

struct pnl_survey {
    size_t bytes[2];       /* by sender */
    size_t sound_bytes[2]; /* in intact messages */
    size_t framed_bytes;   /* in damaged frames whose command is known */
    size_t commands;       /* intact, with each field in its range */
    size_t answers;
    size_t addressed; /* on PNL_RTU: intact frames with the id of the settings */
    bool is_first_request_answered;
};

/* Also fills `transcript`, unless that is NULL. */
struct pnl_survey pnl_survey_recording(struct pnl_recording *recording,
                                       const struct pnl_reading *reading,
                                       struct pnl_transcript *transcript);
/* From both senders. */
size_t pnl_survey_sound_bytes(const struct pnl_survey *survey);
/* The share of its bytes that are sound, in percent. */
size_t pnl_survey_fit(const struct pnl_survey *survey);

#endif
