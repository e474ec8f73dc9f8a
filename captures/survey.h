/* A survey measures how well the start of a recording fits one way of reading it. */
#ifndef PNL_CAPTURES_SURVEY_H
#define PNL_CAPTURES_SURVEY_H

#include "captures/demultiplexer.h"
#include "conformance/links/transcript.h"

struct pnl_survey {
    size_t bytes[2];       /* by sender */
    size_t sound_bytes[2]; /* bytes in intact messages */
    size_t framed_bytes;   /* bytes in damaged frames whose command is known */
    size_t commands;       /* intact requests with each field in its range */
    size_t answers;
    size_t addressed; /* on PNL_RTU: intact frames with the slave id of the settings */
    bool is_first_request_answered;
};

/* Also fills `transcript`, unless that is NULL. */
struct pnl_survey pnl_survey_recording(struct pnl_recording *recording,
                                       const struct pnl_reading *reading,
                                       struct pnl_transcript *transcript);
/* Returns the bytes in intact messages from both senders. */
size_t pnl_survey_sound_bytes(const struct pnl_survey *survey);
/* Returns the percentage of its bytes that are in intact messages. */
size_t pnl_survey_fit(const struct pnl_survey *survey);

#endif
