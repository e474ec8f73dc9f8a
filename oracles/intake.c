#include "oracles/intake.h"

static int64_t gap_us(const struct pnl_settings *settings)
{
    if (settings->values[PNL_SET_GAP_MS] > 0) {
        return pnl_settings_time_us(settings, PNL_SET_GAP_MS);
    }
    return settings->protocol->codec->medium == PNL_RTU && settings->has_timing
               ? pnl_rtu_gap_us(settings->baud) + pnl_link_slack_us(settings)
               : PNL_NEVER;
}

void pnl_intake_init(struct pnl_intake *intake, const struct pnl_settings *settings)
{
    *intake = (struct pnl_intake){
        .decoder = {.codec = settings->protocol->codec, .sender = PNL_HOST},
        .gap_us = gap_us(settings),
    };
}

/* A long enough pause ends an unfinished frame. A link may not preserve RTU's pauses, so on RTU a
 * read that starts with a good frame counts as a pause too. */
static bool ends_what_is_held(const struct pnl_intake *intake,
                              const struct pnl_link_settings *link_settings,
                              const struct pnl_input *input, struct pnl_span arrival)
{
    const struct pnl_codec *codec = intake->decoder.codec;
    return arrival.least_us - intake->arrival.most_us >= intake->gap_us ||
           (codec->medium == PNL_RTU && intake->decoder.held > 0 &&
            pnl_codec_starts_intact(codec, link_settings, PNL_HOST, input->bytes, input->length));
}

bool pnl_intake_next(struct pnl_intake *intake, const struct pnl_link_settings *link_settings,
                     struct pnl_input *input, struct pnl_span arrival, struct pnl_message *message)
{
    struct pnl_input timeout = {.ending = PNL_END_OF_INPUT};
    if (ends_what_is_held(intake, link_settings, input, arrival) &&
        pnl_decoder_next(&intake->decoder, link_settings, &timeout, message)) {
        return true;
    }
    if (input->length > 0) {
        intake->arrival = arrival;
    }
    if (intake->decoder.codec->medium == PNL_I2C) {
        input->ending = PNL_END_OF_INPUT;
    }
    return pnl_decoder_next(&intake->decoder, link_settings, input, message);
}
