#include "captures/survey.h"

#include "conformance/links/traffic.h"

enum { RECENT_REQUESTS = 8 };

struct surveying {
    struct pnl_survey survey;
    struct pnl_traffic traffic;
    struct pnl_transcript *transcript;
    struct pnl_message requests[RECENT_REQUESTS]; /* a ring buffer */
    size_t request_count;
};

static void take_message(void *context, const struct pnl_message *message)
{
    struct surveying *surveying = context;
    struct pnl_survey *survey = &surveying->survey;
    const struct pnl_codec *codec = surveying->traffic.codec;
    size_t offset = 0;
    if (message->damage != PNL_INTACT) {
        survey->framed_bytes +=
            message->command && codec->wrap && codec->medium == PNL_STREAM ? message->length : 0;
        return;
    }
    survey->sound_bytes[message->sender] += message->length;
    survey->addressed += codec->medium == PNL_RTU &&
                         message->bytes[0] == surveying->traffic.link_settings.header >> 8;
    if (message->sender == codec->asker && !message->is_continuation) {
        survey->commands += !pnl_command_outlier(message->command, pnl_message_body(message),
                                                 message->body_length, message->mode, &offset);
        if (message->command->reply) {
            surveying->requests[surveying->request_count++ % RECENT_REQUESTS] = *message;
        }
        return;
    }
    for (size_t i = 0; i < surveying->request_count && i < RECENT_REQUESTS; i++) {
        if (codec->answers(&surveying->requests[i], message)) {
            survey->answers++;
            survey->is_first_request_answered |=
                i == 0 && surveying->request_count <= RECENT_REQUESTS;
            surveying->requests[i].damage = PNL_NOISE;
            return;
        }
    }
}

static void take_chunk(void *context, const struct pnl_chunk *chunk)
{
    struct surveying *surveying = context;
    surveying->survey.bytes[chunk->sender] += chunk->length;
    if (surveying->transcript) {
        pnl_transcript_add(surveying->transcript, chunk->sender, chunk->time_us, chunk->bytes,
                           chunk->length);
    }
    pnl_traffic_feed(&surveying->traffic, chunk->sender,
                     (struct pnl_input){chunk->bytes, chunk->length, PNL_MORE_MAY_COME});
}

struct pnl_survey pnl_survey_recording(struct pnl_recording *recording,
                                       const struct pnl_reading *reading,
                                       struct pnl_transcript *transcript)
{
    const struct pnl_protocol *protocol = reading->settings.protocol;
    struct surveying surveying = {.traffic = {protocol->codec,
                                              protocol->link_settings(&reading->settings),
                                              take_message, .context = &surveying},
                                  .transcript = transcript};
    struct pnl_demultiplexer demultiplexer = {reading, .sink = {take_chunk, &surveying}};
    pnl_recording_preview(recording,
                          (struct pnl_chunk_sink){pnl_demultiplexer_take, &demultiplexer});
    pnl_demultiplexer_finish(&demultiplexer);
    pnl_traffic_finish(&surveying.traffic);
    return surveying.survey;
}

size_t pnl_survey_sound_bytes(const struct pnl_survey *survey)
{
    return survey->sound_bytes[PNL_HOST] + survey->sound_bytes[PNL_PANEL];
}

size_t pnl_survey_fit(const struct pnl_survey *survey)
{
    size_t bytes = survey->bytes[PNL_HOST] + survey->bytes[PNL_PANEL];
    return bytes == 0 ? 0 : 100 * pnl_survey_sound_bytes(survey) / bytes;
}
