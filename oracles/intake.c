#include "oracles/intake.h"

void pnl_intake_init(struct pnl_intake *intake, const struct pnl_settings *settings)
{
    uint32_t gap_ms = settings->values[PNL_SET_GAP_MS];
    *intake = (struct pnl_intake){
        .decoder = {.codec = settings->protocol->codec, .sender = PNL_HOST},
        .gap_us = gap_ms > 0 ? pnl_settings_time_us(settings, PNL_SET_GAP_MS) : PNL_NEVER,
    };
}

bool pnl_intake_next(struct pnl_intake *intake, const struct pnl_wire *wire,
                     struct pnl_input *input, struct pnl_span arrival, struct pnl_message *message)
{
    struct pnl_input timeout = {.ending = PNL_END_OF_INPUT};
    if (arrival.least_us - intake->arrival.most_us >= intake->gap_us &&
        pnl_decoder_next(&intake->decoder, wire, &timeout, message)) {
        return true;
    }
    if (input->length > 0) {
        intake->arrival = arrival;
    }
    return pnl_decoder_next(&intake->decoder, wire, input, message);
}
