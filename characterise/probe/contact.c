/* This file searches for a panel whose baud rate, framing, header or id is not known. */
#include "characterise/probe/prober.h"

#include "support/text.h"

/* How long a slave gets to start its answer, before the next poll could collide with it. */
#define TURN_US (30 * PNL_MS)
#define LISTEN_US (100 * PNL_MS)

enum { BATCH = 256, QUICK_POLLS = 2, PATIENT_POLLS = 10 };

struct search {
    struct pnl_prober *prober;
    struct pnl_session *session;
    struct pnl_settings start;
    struct pnl_buffer candidates; /* of pnl_settings */
    struct pnl_error left_out;    /* what was not tried, and how to allow it */
};

static bool is_given(const struct pnl_settings *settings, const char *key, size_t *index)
{
    struct pnl_error ignored;
    return !pnl_setting_find(settings->protocol, key, index, &ignored) ||
           pnl_bits_has(settings->given, *index);
}

/*
 * Lists every combination of likely values for the settings that the user has not given. The
 * setting named `except` keeps its value.
 */
static void list_candidates(struct search *search, const struct pnl_settings *base,
                            const char *except)
{
    const struct pnl_buffer *searches = &search->prober->form.searches;
    size_t first = PNL_BUFFER_COUNT(&search->candidates, struct pnl_settings);
    pnl_buffer_add(&search->candidates, base, sizeof *base);
    for (size_t i = 0; i < PNL_BUFFER_COUNT(searches, struct pnl_words); i++) {
        const struct pnl_words *words = (const struct pnl_words *)searches->data + i;
        size_t end = PNL_BUFFER_COUNT(&search->candidates, struct pnl_settings);
        size_t index = 0;
        bool varies =
            !is_given(base, words->list[0], &index) && strcmp(words->list[0], except) != 0;
        for (size_t word = 1; varies && word < words->count; word++) {
            for (size_t from = first; from < end; from++) {
                struct pnl_settings other =
                    ((const struct pnl_settings *)search->candidates.data)[from];
                struct pnl_error ignored;
                if (pnl_setting_parse(pnl_setting_at(base->protocol, index), words->list[word],
                                      &other.values[index], &ignored) &&
                    other.values[index] != base->values[index]) {
                    pnl_buffer_add(&search->candidates, &other, sizeof other);
                }
            }
        }
    }
    search->prober->report.arena.failed |= search->candidates.failed;
}

static bool answers_under(struct search *search, const struct pnl_settings *settings,
                          int64_t patience_us)
{
    struct pnl_session *session = search->session;
    struct pnl_buffer heard = {0};
    *search->prober->settings = *settings;
    bool is_found = pnl_session_renew_judge(session, &search->prober->report.stop) &&
                    pnl_session_find_panel(session, patience_us, &heard);
    /* No other rate would cure an echo, so stop searching. The greeting will report it. */
    is_found |= pnl_session_hears_itself(session, &heard);
    pnl_buffer_free(&heard);
    return is_found;
}

static struct pnl_link_settings
poll_of(const struct search *search, const struct pnl_settings *settings, struct pnl_message *poll)
{
    struct pnl_link_settings link_settings = settings->protocol->link_settings(settings);
    pnl_session_frame(search->session, &link_settings, &settings->protocol->fences[0], poll);
    return link_settings;
}

/* A reply carries its own header or id, so all the candidates can share one wait. */
static bool try_candidates(struct search *search, size_t polls, int64_t wait_us)
{
    struct pnl_session *session = search->session;
    const struct pnl_codec *codec = pnl_session_protocol(session)->codec;
    const struct pnl_settings *candidates = search->candidates.data;
    size_t count = PNL_BUFFER_COUNT(&search->candidates, struct pnl_settings);
    struct pnl_hearing hearing = {0};
    struct pnl_message poll;
    for (size_t i = 0; i < count * polls && !pnl_prober_is_halted(search->prober); i++) {
        struct pnl_link_settings link_settings = poll_of(search, &candidates[i / polls], &poll);
        pnl_session_use_link_settings(session, &link_settings);
        *pnl_session_guard(session) = (struct pnl_guard){0};
        pnl_raw_send(session, &link_settings, poll.bytes, poll.length);
        if (codec->medium == PNL_RTU || i + 1 == count * polls) {
            hearing.answers = 0;
            pnl_raw_hear(session, &link_settings, &poll, 1,
                         i + 1 == count * polls ? wait_us
                                                : pnl_scaled(TURN_US, search->start.time_scale),
                         &hearing);
        }
    }
    bool is_found = false;
    for (size_t i = 0; i < count && !is_found && !pnl_prober_is_halted(search->prober); i++) {
        struct pnl_link_settings link_settings = poll_of(search, &candidates[i], &poll);
        is_found =
            pnl_count_answers(codec, &link_settings, &poll, &hearing.bytes, &(size_t){0}) > 0 &&
            answers_under(search, &candidates[i], pnl_session_patience_us(session));
    }
    pnl_buffer_free(&hearing.bytes);
    pnl_buffer_clear(&search->candidates);
    return is_found;
}

static bool try_line(struct search *search, const struct pnl_line *line, size_t polls,
                     int64_t wait_us)
{
    struct pnl_session *session = search->session;
    struct pnl_settings settings = search->start;
    struct pnl_error text;
    pnl_error_set(&text, "looking for the panel at %u 8%c%d", line->baud, line->parity,
                  line->stop_bits);
    pnl_prober_announce(search->prober, text.text, 0, 0);
    settings.baud = line->baud;
    settings.framing = pnl_line_framing(line);
    /* An adapter may not support every rate. */
    if (!pnl_session_try_line(session, line)) {
        return false;
    }
    search->prober->probe->options.target.line = *line;
    if (pnl_session_serves(session)) {
        return answers_under(search, &settings, 2 * pnl_session_reply_us(session));
    }
    list_candidates(search, &settings, "");
    return try_candidates(search, polls, wait_us);
}

static bool try_other_lines(struct search *search, const struct pnl_line *usual)
{
    const struct pnl_questionnaire *form = &search->prober->form;
    const struct pnl_settings *start = &search->start;
    size_t rates = start->is_baud_given ? 0 : form->rates.count;
    size_t framings = start->is_framing_given ? 0 : form->framings.count;
    if (rates + framings > 0 && pnl_codec_is_unframed(start->protocol->codec) &&
        !(search->prober->probe->options.allowed & PNL_ALLOW_HAZARDOUS)) {
        pnl_error_set(&search->left_out,
                      "; other rates were not tried, as this panel would take the garble for "
                      "commands: give --baud, or --allow hazardous");
        return false;
    }
    for (size_t i = 1; i < (rates + 1) * (framings + 1) && !pnl_prober_is_halted(search->prober);
         i++) {
        struct pnl_line line = *usual;
        struct pnl_error ignored;
        size_t rate = i % (rates + 1);
        size_t framing = i / (rates + 1);
        if ((rate == 0 || (pnl_parse_number(form->rates.list[rate - 1], &line.baud) &&
                           line.baud != usual->baud)) &&
            (framing == 0 || pnl_line_parse(&line, form->framings.list[framing - 1], &ignored)) &&
            try_line(search, &line, QUICK_POLLS, pnl_scaled(LISTEN_US, start->time_scale))) {
            return true;
        }
    }
    return false;
}

static bool sweep(struct search *search)
{
    const struct pnl_words *words = &search->prober->form.sweep;
    struct pnl_settings settings = search->start;
    size_t index = 0;
    if (words->count == 0 || is_given(&settings, words->list[0], &index)) {
        return false;
    }
    if (words->count > 1 && !(search->prober->probe->options.allowed & PNL_ALLOW_HAZARDOUS)) {
        pnl_error_set(&search->left_out,
                      "; only the usual values of %s were tried: give it with --set, or try all "
                      "with --allow hazardous",
                      words->list[0]);
        return false;
    }
    const struct pnl_setting *setting = pnl_setting_at(settings.protocol, index);
    uint32_t most =
        setting->most > 0 ? setting->most : pnl_width_mask((size_t)setting->hex_digits / 2);
    size_t batch = settings.protocol->codec->medium == PNL_RTU ? BATCH / 32 : BATCH;
    for (uint32_t value = setting->least; value <= most && !pnl_prober_is_halted(search->prober);
         value++) {
        settings.values[index] = value;
        list_candidates(search, &settings, words->list[0]);
        if (value % batch == batch - 1 || value == most) {
            struct pnl_error text;
            pnl_error_set(&text, "looking for the panel at %s=%0*X", setting->name,
                          setting->hex_digits, value);
            pnl_prober_announce(search->prober, text.text, 0, 0);
            if (try_candidates(search, 1, pnl_scaled(LISTEN_US, settings.time_scale))) {
                return true;
            }
        }
    }
    return false;
}

/* An I2C link holds its own copy of the settings, so each try opens it again. */
static bool search_bus(struct search *search)
{
    struct pnl_prober *prober = search->prober;
    list_candidates(search, &search->start, "");
    size_t count = PNL_BUFFER_COUNT(&search->candidates, struct pnl_settings);
    struct pnl_error first = {""};
    for (size_t i = 0; i < count && !pnl_prober_is_halted(prober); i++) {
        struct pnl_error error;
        *prober->settings = ((const struct pnl_settings *)search->candidates.data)[i];
        if (i > 0) {
            pnl_session_close(search->session);
        }
        if ((i == 0 || pnl_session_open(search->session, &error)) &&
            pnl_session_greet(search->session, &error)) {
            return true;
        }
        first = i == 0 ? error : first;
        if (strncmp(error.text, "no panel", 8) == 0) {
            break;
        }
    }
    prober->report.stop = *prober->report.stop.text ? prober->report.stop : first;
    return false;
}

static bool search_line(struct search *search)
{
    struct pnl_prober *prober = search->prober;
    struct pnl_session *session = search->session;
    const struct pnl_line usual = prober->probe->options.target.line;
    int64_t reply_us = pnl_session_reply_us(session);
    bool is_found = answers_under(search, &search->start, 2 * reply_us) ||
                    try_line(search, &usual, PATIENT_POLLS, reply_us) ||
                    (pnl_session_link(session)->ops->set_line && try_other_lines(search, &usual)) ||
                    try_line(search, &usual, QUICK_POLLS, reply_us) || sweep(search);
    if (!is_found) {
        *prober->settings = search->start;
    }
    if (pnl_prober_is_halted(prober) || !pnl_session_renew_judge(session, &prober->report.stop)) {
        return false;
    }
    struct pnl_error error;
    return pnl_session_greet(session, &error) ||
           PNL_FAIL(&prober->report.stop, "%.700s%.300s", error.text, search->left_out.text);
}

static void record_link(const struct search *search)
{
    struct pnl_prober *prober = search->prober;
    struct pnl_session *session = search->session;
    const struct pnl_line *line = &prober->probe->options.target.line;
    struct pnl_buffer notes = {0};
    struct pnl_error text;
    pnl_buffer_printf(&notes, "With this, the panel %s.\n",
                      pnl_session_serves(session) ? "is understood" : "answers");
    if (!pnl_session_serves(session) && pnl_session_fence(session)) {
        pnl_note_bytes(&notes, PNL_HOST, pnl_session_log(session).last_request->bytes,
                       pnl_session_log(session).last_request->length);
        pnl_note_bytes(&notes, PNL_PANEL, pnl_session_log(session).query_reply->bytes,
                       pnl_session_log(session).query_reply->length);
    }
    if (pnl_session_link(session)->ops->set_line || search->start.is_baud_given ||
        search->start.is_framing_given) {
        pnl_error_set(&text, "%u", line->baud);
        pnl_prober_record(prober, PNL_PART_LINK, "baud", text.text, notes.data);
        pnl_error_set(&text, "8%c%d", line->parity, line->stop_bits);
        pnl_prober_record(prober, PNL_PART_LINK, "framing", text.text,
                          "A receiver cannot tell one stop bit from two.");
    }
    struct pnl_settings measured = pnl_settings_as_measured(
        prober->settings, pnl_judge_link_settings(pnl_session_judge(session)));
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&prober->form.searches, struct pnl_words); i++) {
        const char *key = ((const struct pnl_words *)prober->form.searches.data)[i].list[0];
        struct pnl_buffer value = {0};
        size_t index = 0;
        is_given(&measured, key, &index);
        pnl_setting_print(&value, pnl_setting_at(measured.protocol, index), measured.values[index]);
        pnl_adopt_answer(prober, key, pnl_buffer_text(&value), notes.data);
        pnl_buffer_free(&value);
    }
    pnl_buffer_free(&notes);
}

bool pnl_make_contact(struct pnl_prober *prober)
{
    struct search search = {prober, prober->session, .start = *prober->settings};
    pnl_prober_announce(prober, "looking for the panel", 0, 0);
    bool is_found =
        pnl_session_open(search.session, &prober->report.stop) &&
        (prober->settings->protocol->codec->medium == PNL_I2C ? search_bus : search_line)(&search);
    pnl_buffer_free(&search.candidates);
    if (is_found) {
        record_link(&search);
    }
    return is_found;
}
