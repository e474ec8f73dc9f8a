#include "captures/detection.h"

#include "conformance/links/bridge.h"

#include <string.h>

/*
 * These are percentages of the recording's bytes. An unframed protocol must fit much better,
 * because almost any bytes decode as some command.
 */
enum { FRAMED_FIT = 40, UNFRAMED_FIT = 90, CLEAR_LEAD = 5, FAR_BETTER = 25 };
enum { UNANSWERED_COMMANDS = 8, OPENINGS = 8 };

struct glance {
    const struct pnl_settings *settings;
    uint16_t openings[OPENINGS]; /* the first two bytes of each of the first chunks */
    size_t opening_count;
    size_t chunks;
    bool addresses[128];
    bool has_bridge_command;
};

static void glance_at(void *context, const struct pnl_chunk *chunk)
{
    struct glance *glance = context;
    glance->addresses[chunk->address % 128] = true;
    if (chunk->length < 2) {
        return;
    }
    glance->has_bridge_command |= chunk->bytes[0] == PNL_BRIDGE_START &&
                                  chunk->bytes[1] >> 1 == glance->settings->values[PNL_SET_ADDRESS];
    uint16_t opening = (uint16_t)pnl_load(chunk->bytes, 2);
    if (glance->chunks++ < OPENINGS &&
        !memmem(glance->openings, 2 * glance->opening_count, &opening, 2)) {
        glance->openings[glance->opening_count++] = opening;
    }
}

static struct glance glance_over(struct pnl_recording *recording,
                                 const struct pnl_settings *settings)
{
    struct glance glance = {.settings = settings};
    pnl_recording_preview(recording, (struct pnl_chunk_sink){glance_at, &glance});
    return glance;
}

static bool is_better(const struct pnl_survey *one, const struct pnl_survey *other)
{
    size_t ones[] = {pnl_survey_sound_bytes(one), one->answers, one->addressed, one->commands};
    size_t others[] = {pnl_survey_sound_bytes(other), other->answers, other->addressed,
                       other->commands};
    size_t i = 0;
    while (i + 1 < PNL_COUNT(ones) && ones[i] == others[i]) {
        i++;
    }
    return ones[i] > others[i];
}

static void adopt_if_better(struct pnl_recording *recording, const struct pnl_reading *candidate,
                            struct pnl_reading *best, struct pnl_survey *survey)
{
    struct pnl_survey found = pnl_survey_recording(recording, candidate, NULL);
    /*
     * A slightly better fit may come from misreading one of the host's mistakes, so it is not
     * enough.
     */
    bool is_clear = pnl_survey_fit(&found) >= pnl_survey_fit(survey) + CLEAR_LEAD ||
                    found.addressed > survey->addressed ||
                    pnl_codec_is_unframed(candidate->settings.protocol->codec) ||
                    candidate->is_swapped != best->is_swapped;
    if (is_clear && is_better(&found, survey)) {
        *best = *candidate;
        *survey = found;
    }
}

static bool refuse_address(const struct pnl_recording *recording, const struct glance *glance,
                           struct pnl_error *error)
{
    struct pnl_buffer seen = {0};
    for (unsigned address = 0; address < PNL_COUNT(glance->addresses); address++) {
        if (glance->addresses[address]) {
            pnl_buffer_printf(&seen, " %02X", address);
        }
    }
    pnl_error_set(error,
                  "%s: nothing at its start is for the panel's address, %02X, but for%s; "
                  "--set address=XX names another",
                  recording->name, glance->settings->values[PNL_SET_ADDRESS],
                  pnl_buffer_text(&seen));
    pnl_buffer_free(&seen);
    return false;
}

bool pnl_read_as(struct pnl_recording *recording, const struct pnl_settings *settings,
                 struct pnl_directions directions, struct pnl_reading *reading,
                 struct pnl_error *error)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    bool is_from_panel = recording->options.sender == PNL_PANEL &&
                         recording->format != PNL_HEX_LOG && recording->sides != PNL_SIDES_MARKED;
    *reading = (struct pnl_reading){*settings, directions.is_swapped != is_from_panel,
                                    .has_addresses = recording->is_i2c};
    if (recording->is_i2c && codec->medium != PNL_I2C) {
        return PNL_FAIL(error, "%s: this is I2C, which %s does not use", recording->name,
                        settings->protocol->name);
    }
    if (codec->medium == PNL_I2C) {
        struct glance glance = glance_over(recording, settings);
        if (recording->is_i2c && !glance.addresses[settings->values[PNL_SET_ADDRESS]]) {
            return refuse_address(recording, &glance, error);
        }
        reading->is_bridged =
            !recording->is_i2c && (glance.has_bridge_command || recording->format >= PNL_PACKETS);
    }
    if (directions.is_sender_given || directions.is_swapped) {
        return true;
    }
    reading->is_mixed = recording->sides == PNL_SIDES_ONE_LINE && !pnl_codec_is_unframed(codec);
    if (recording->sides == PNL_SIDES_TWO_LINES) {
        struct pnl_survey survey = pnl_survey_recording(recording, reading, NULL);
        struct pnl_reading swapped = *reading;
        swapped.is_swapped = true;
        adopt_if_better(recording, &swapped, reading, &survey);
    }
    return true;
}

static bool changes_link_settings(const struct pnl_settings *settings, size_t index, uint32_t value)
{
    struct pnl_settings other = *settings;
    other.values[index] = value;
    struct pnl_link_settings before = settings->protocol->link_settings(settings);
    struct pnl_link_settings after = settings->protocol->link_settings(&other);
    return (before.header != after.header && settings->protocol->codec->asker == PNL_HOST) ||
           before.mode != after.mode ||
           memcmp(before.has_checksum, after.has_checksum, sizeof before.has_checksum) != 0;
}

/*
 * Tries each choice of each link setting. For a header or an id, it tries the bytes that the first
 * chunks start with.
 */
static void try_settings(struct pnl_recording *recording, struct pnl_reading *best,
                         struct pnl_survey *survey)
{
    const struct pnl_protocol *protocol = best->settings.protocol;
    struct glance glance = glance_over(recording, &best->settings);
    for (size_t index = PNL_COMMON_SETTINGS; index < pnl_setting_count(protocol); index++) {
        const struct pnl_setting *setting = pnl_setting_at(protocol, index);
        for (size_t i = 0; setting->hex_digits > 0 ? i < glance.opening_count
                                                   : i < PNL_MAX_CHOICES && setting->choices[i];
             i++) {
            uint32_t value = setting->hex_digits == 0  ? (uint32_t)i
                             : setting->hex_digits < 4 ? glance.openings[i] >> 8U
                                                       : glance.openings[i];
            bool is_in_range =
                setting->most == 0 || (value >= setting->least && value <= setting->most);
            if (is_in_range && !pnl_bits_has(best->settings.given, index) &&
                changes_link_settings(&best->settings, index, value)) {
                struct pnl_reading candidate = *best;
                candidate.settings.values[index] = value;
                adopt_if_better(recording, &candidate, best, survey);
            }
        }
    }
}

static struct pnl_survey find_best(struct pnl_recording *recording,
                                   struct pnl_directions directions, struct pnl_reading *reading)
{
    struct pnl_reading swapped = *reading;
    struct pnl_survey survey = pnl_survey_recording(recording, reading, NULL);
    try_settings(recording, reading, &survey);
    if (directions.is_sender_given || directions.is_swapped || recording->is_i2c ||
        recording->sides == PNL_SIDES_ONE_LINE) {
        return survey;
    }
    swapped.is_swapped ^= true;
    struct pnl_survey other = pnl_survey_recording(recording, &swapped, NULL);
    try_settings(recording, &swapped, &other);
    if (recording->sides == PNL_SIDES_MARKED
            ? other.commands > survey.commands &&
                  pnl_survey_fit(&other) >= pnl_survey_fit(&survey) + FAR_BETTER
            : is_better(&other, &survey)) {
        *reading = swapped;
        return other;
    }
    return survey;
}

static bool is_framed(const struct pnl_reading *reading)
{
    return reading->settings.protocol->codec->wrap || reading->has_addresses || reading->is_bridged;
}

static bool is_convincing(const struct pnl_reading *reading, const struct pnl_survey *survey)
{
    size_t bytes = survey->bytes[PNL_HOST] + survey->bytes[PNL_PANEL];
    return is_framed(reading)
               ? bytes > 0 && 100 * (pnl_survey_sound_bytes(survey) + survey->framed_bytes) >=
                                  FRAMED_FIT * bytes
               : pnl_survey_fit(survey) >= UNFRAMED_FIT &&
                     (survey->answers > 0 || survey->commands >= UNANSWERED_COMMANDS);
}

bool pnl_improve_reading(struct pnl_recording *recording, struct pnl_directions directions,
                         struct pnl_reading *reading)
{
    struct pnl_survey given = pnl_survey_recording(recording, reading, NULL);
    struct pnl_survey best = find_best(recording, directions, reading);
    return is_convincing(reading, &best) &&
           (is_framed(reading) ? pnl_survey_fit(&best) >= pnl_survey_fit(&given) + FAR_BETTER
                               : best.sound_bytes[PNL_HOST] > given.sound_bytes[PNL_HOST] &&
                                     is_better(&best, &given));
}

/*
 * Scores a reading. A framed one beats any unframed one, and keeping the recording's direction
 * marks breaks a tie.
 */
static size_t merit(const struct pnl_recording *recording, const struct pnl_reading *reading,
                    const struct pnl_survey *survey)
{
    bool keeps_marks = recording->sides == PNL_SIDES_MARKED && !reading->is_swapped;
    return !is_convincing(reading, survey)
               ? 0
               : (is_framed(reading) ? 200 : 0) + pnl_survey_fit(survey) +
                     (keeps_marks ? CLEAR_LEAD : 0U);
}

bool pnl_detect_reading(struct pnl_recording *recording, const struct pnl_settings *candidates,
                        size_t count, struct pnl_directions directions, struct pnl_reading *reading,
                        struct pnl_error *error)
{
    struct pnl_reading readings[2];
    size_t merits[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        struct pnl_reading candidate;
        bool suits_bus = !recording->is_i2c || candidates[i].protocol->codec->medium == PNL_I2C;
        if (!suits_bus || !pnl_read_as(recording, &candidates[i], directions, &candidate, error)) {
            continue;
        }
        struct pnl_survey survey = find_best(recording, directions, &candidate);
        size_t found = merit(recording, &candidate, &survey);
        if (found > merits[0]) {
            merits[1] = merits[0];
            readings[1] = merits[0] > 0 ? readings[0] : candidate;
        }
        size_t place = found > merits[0] ? 0 : 1;
        if (found > merits[place]) {
            merits[place] = found;
            readings[place] = candidate;
        }
    }
    if (merits[0] == 0) {
        return *error->text == '\0' &&
               PNL_FAIL(error,
                        "%s: too little of it is sound in any protocol to say which it is. "
                        "Name it with -p, and check will say what is wrong; decode --bytes "
                        "shows what it holds",
                        recording->name);
    }
    *reading = readings[0];
    *error->text = '\0';
    if (merits[1] + CLEAR_LEAD > merits[0]) {
        struct pnl_buffer text = {0};
        pnl_print_reading(&text, recording, &readings[0]);
        pnl_buffer_printf(&text, " or with ");
        pnl_print_reading(&text, recording, &readings[1]);
        pnl_error_set(error,
                      "%s: its protocol is ambiguous, as it reads about equally well with %s",
                      recording->name, pnl_buffer_text(&text));
        pnl_buffer_free(&text);
    }
    return *error->text == '\0';
}

void pnl_print_reading(struct pnl_buffer *out, const struct pnl_recording *recording,
                       const struct pnl_reading *reading)
{
    const struct pnl_protocol *protocol = reading->settings.protocol;
    pnl_buffer_printf(out, "-p %s", protocol->name);
    for (size_t i = PNL_COMMON_SETTINGS; i < pnl_setting_count(protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(protocol, i);
        if (changes_link_settings(&reading->settings, i, setting->initial)) {
            pnl_buffer_printf(out, " --set %s=", setting->name);
            pnl_setting_print(out, setting, reading->settings.values[i]);
        }
    }
    if (recording->sides == PNL_SIDES_TWO_LINES) {
        pnl_buffer_printf(out, " --from %s",
                          pnl_side_name(reading->is_swapped ? PNL_PANEL : PNL_HOST));
    } else if (reading->is_swapped && recording->sides == PNL_SIDES_MARKED) {
        pnl_buffer_printf(out, " --swap");
    }
}
