#include "conformance/judge/judge.h"

#include "oracles/core.h"
#include "oracles/intake.h"
#include "support/memory.h"

#include <stdio.h>
#include <stdlib.h>

enum { QUEUE_LENGTH = 1024, BLOCK_LENGTH = 8, LONGEST_BACKLOG = 32 };

const struct pnl_rule pnl_late_rule = {"reply/late", PNL_PANEL, PNL_ASSUMED, "",
                                       "A reply comes within reply_ms"};

struct request {
    struct pnl_message message;
    struct pnl_span arrival;
    uint32_t tag;
    bool met_fragment;      /* the panel was partway through a message when this was sent */
    size_t fragment_length; /* how many of those earlier bytes are still to be decoded */
    bool may_be_swallowed;  /* that partial message may have absorbed the reply to this request */
};

struct pnl_judge {
    struct pnl_judge_setup setup;
    const struct pnl_oracle *oracle;
    const struct pnl_codec *codec;
    void *model;
    struct pnl_intake intake;
    struct pnl_decoder replies;
    /*
     * A ring of requests, in blocks that are allocated when first needed. Whenever it is not empty,
     * its first request awaits a reply.
     */
    struct request *queue[QUEUE_LENGTH / BLOCK_LENGTH];
    struct request first_block[BLOCK_LENGTH];
    size_t first;
    size_t count;
    bool anything_may_come;
    struct pnl_message unspecified; /* the request that set anything_may_come */
    bool may_hear_stale;            /* a reply that was excused may still arrive */
    int64_t last_reply_us;
    int64_t heard_us;   /* when the panel's last bytes came */
    size_t unconfirmed; /* messages that no reply has followed yet */
    enum pnl_evidence evidence_limit;
    uint32_t held_tag; /* the tag of the host's bytes that are not yet a whole message */
};

static void restart_decoders(struct pnl_judge *judge)
{
    pnl_intake_init(&judge->intake, &judge->setup.settings);
    judge->replies = (struct pnl_decoder){
        .codec = judge->codec, .sender = PNL_PANEL, .restarts_inside_damage = true};
}

static void report_unless_accepted(void *context, const struct pnl_finding *finding)
{
    const struct pnl_judge_setup *setup = context;
    if (setup->findings.report && !pnl_rule_is_accepted(&setup->settings, finding->rule)) {
        setup->findings.report(setup->findings.context, finding);
    }
}

struct pnl_judge *pnl_judge_create(const struct pnl_judge_setup *setup)
{
    struct pnl_judge *judge = pnl_allocate(sizeof *judge);
    if (!judge) {
        return NULL;
    }
    struct pnl_oracle_setup monitor = {setup->settings,
                                       .findings = {report_unless_accepted, &judge->setup}};
    judge->setup = *setup;
    judge->oracle = setup->settings.protocol->oracle;
    judge->codec = setup->settings.protocol->codec;
    judge->model = judge->oracle->create(&monitor);
    if (!judge->model) {
        free(judge);
        return NULL;
    }
    judge->queue[0] = judge->first_block;
    judge->unspecified.damage = PNL_NOISE;
    judge->last_reply_us = -PNL_NEVER;
    judge->evidence_limit = PNL_DOCUMENTED;
    restart_decoders(judge);
    return judge;
}

void pnl_judge_destroy(struct pnl_judge *judge)
{
    if (judge) {
        judge->oracle->destroy(judge->model);
        for (size_t i = 1; i < PNL_COUNT(judge->queue) && judge->queue[i]; i++) {
            free(judge->queue[i]);
        }
        free(judge);
    }
}

static struct request *queued(const struct pnl_judge *judge, size_t index)
{
    size_t place = (judge->first + index) % QUEUE_LENGTH;
    return &judge->queue[place / BLOCK_LENGTH][place % BLOCK_LENGTH];
}

static bool make_room(struct pnl_judge *judge)
{
    struct request **block =
        &judge->queue[(judge->first + judge->count) % QUEUE_LENGTH / BLOCK_LENGTH];
    *block = *block ? *block : pnl_reallocate(NULL, sizeof judge->first_block);
    return *block && judge->count < QUEUE_LENGTH;
}

static void drop_first(struct pnl_judge *judge)
{
    judge->count--;
    judge->first = judge->count == 0 ? 0 : (judge->first + 1) % QUEUE_LENGTH;
}

/* Passes queued requests to the monitor, and stops at the first that must be answered. */
static void play(struct pnl_judge *judge)
{
    for (; judge->count > 0; drop_first(judge)) {
        const struct request *request = queued(judge, 0);
        enum pnl_due due =
            judge->oracle->request(judge->model, &request->message, request->arrival);
        if (due == PNL_REPLY_DUE) {
            return;
        }
        if (due == PNL_ANYTHING_MAY_COME) {
            judge->anything_may_come = true;
            judge->unspecified = request->message;
        }
    }
}

static void abandon_first(struct pnl_judge *judge, int64_t now_us)
{
    if (!queued(judge, 0)->may_be_swallowed) {
        judge->oracle->unanswered(judge->model, &queued(judge, 0)->message, now_us);
    }
    drop_first(judge);
    play(judge);
}

static int64_t awaited_since_us(const struct pnl_judge *judge)
{
    int64_t asked_us = judge->count > 0 ? queued(judge, 0)->arrival.most_us : -PNL_NEVER;
    return pnl_later(asked_us, judge->last_reply_us);
}

/* Returns the time that the manual allows for the awaited reply on top of reply_ms. */
static int64_t extra_us(const struct pnl_judge *judge)
{
    const struct pnl_command *command = judge->count > 0 ? queued(judge, 0)->message.command : NULL;
    return command ? pnl_scaled(command->extra_ms * PNL_MS, judge->setup.settings.time_scale) : 0;
}

int64_t pnl_judge_deadline_us(const struct pnl_judge *judge)
{
    /* A panel may be working through the writes that came before the request. */
    size_t backlog = judge->unconfirmed > judge->count ? judge->unconfirmed - judge->count : 0;
    int64_t turns = PNL_PATIENCE_FACTOR + pnl_earlier((int64_t)backlog, LONGEST_BACKLOG);
    return awaited_since_us(judge) + 2 * extra_us(judge) + PNL_MAX_MESSAGE * judge->setup.byte_us +
           turns * pnl_settings_time_us(&judge->setup.settings, PNL_SET_REPLY_MS);
}

static void announce(struct pnl_judge *judge, const struct pnl_message *message, enum pnl_role role,
                     uint32_t tag)
{
    if (judge->setup.heard) {
        judge->setup.heard(judge->setup.findings.context, message, role, tag);
    }
}

void pnl_judge_host(struct pnl_judge *judge, const uint8_t *bytes, size_t length,
                    struct pnl_span arrival, uint32_t tag)
{
    struct pnl_input input = {bytes, length, PNL_MORE_MAY_COME};
    /* Leftover panel bytes from long ago must be judged by the state before this request. */
    if (judge->replies.held > 0 && judge->count == 0 && judge->codec->medium == PNL_STREAM &&
        arrival.least_us > judge->heard_us + pnl_link_slack_us(&judge->setup.settings)) {
        pnl_judge_idle(judge, judge->heard_us);
    }
    judge->held_tag =
        judge->setup.tags_are_lines && pnl_judge_is_mid_message(judge) ? judge->held_tag : tag;
    for (;; judge->held_tag = tag) {
        while (!make_room(judge)) {
            abandon_first(judge, arrival.most_us);
        }
        struct request *request = queued(judge, judge->count);
        struct pnl_link_settings link_settings = pnl_judge_host_link_settings(judge);
        if (!pnl_intake_next(&judge->intake, &link_settings, &input, arrival, &request->message)) {
            return;
        }
        request->arrival = judge->intake.arrival;
        request->tag = judge->held_tag;
        request->fragment_length = judge->count == 0 ? judge->replies.held : 0;
        request->met_fragment = request->fragment_length > 0;
        request->may_be_swallowed = false;
        judge->unconfirmed++;
        if (request->message.damage == PNL_INTACT &&
            pnl_message_evidence_limit(&request->message) > judge->evidence_limit) {
            judge->evidence_limit = pnl_message_evidence_limit(&request->message);
        }
        if (++judge->count == 1) {
            play(judge);
        }
    }
}

static void check_lateness(struct pnl_judge *judge, const struct pnl_message *reply, int64_t now_us)
{
    int64_t allowed_us =
        pnl_settings_time_us(&judge->setup.settings, PNL_SET_REPLY_MS) + extra_us(judge);
    int64_t took_us =
        now_us - awaited_since_us(judge) - (int64_t)reply->length * judge->setup.byte_us;
    if (took_us > allowed_us && judge->setup.findings.report) {
        char text[160];
        snprintf(text, sizeof text,
                 "the reply took %ld ms, and %ld ms are allowed; --time-scale allows more",
                 (long)(took_us / PNL_MS), (long)(allowed_us / PNL_MS));
        struct pnl_finding finding = {&pnl_late_rule, reply, PNL_NO_OFFSET, now_us, text};
        judge->setup.findings.report(judge->setup.findings.context, &finding);
    }
}

static void take_as_reply(struct pnl_judge *judge, const struct pnl_message *reply, int64_t now_us)
{
    const struct request *request = queued(judge, 0);
    check_lateness(judge, reply, now_us);
    judge->oracle->reply(judge->model, &request->message, reply,
                         (struct pnl_span){request->arrival.least_us, now_us});
    announce(judge, reply, PNL_REPLY, request->tag);
    judge->anything_may_come = judge->may_hear_stale = false;
    judge->last_reply_us = now_us;
    if (reply->owed > 0) {
        return;
    }
    drop_first(judge);
    judge->unconfirmed = judge->count;
    play(judge);
}

/*
 * Whether the message answers a queued request. After input whose effect is unspecified, it may
 * answer that input and not a similar later request. So only a tagged request, such as a fence, may
 * then be answered ahead of the first in the queue.
 */
static bool answers_any(struct pnl_judge *judge, const struct pnl_message *message)
{
    for (size_t i = 0; i < judge->count; i++) {
        bool may_overtake = i == 0 || !judge->anything_may_come ||
                            (queued(judge, i)->tag != 0 && !judge->setup.tags_are_lines);
        if (may_overtake && judge->codec->answers(&queued(judge, i)->message, message)) {
            return true;
        }
    }
    return false;
}

/*
 * A touch control can send raw bytes that end like the start of a frame. The decoder then takes the
 * next reply as part of that frame, so that reply must not be reported as missing.
 */
static void note_swallowing(struct pnl_judge *judge, const struct pnl_message *message)
{
    struct request *request = judge->count > 0 ? queued(judge, 0) : NULL;
    if (request && request->met_fragment) {
        bool is_newer = message->length > request->fragment_length;
        request->may_be_swallowed |= is_newer && message->damage != PNL_INTACT;
        request->fragment_length = is_newer ? 0 : request->fragment_length - message->length;
    }
}

static void hear(struct pnl_judge *judge, const struct pnl_message *message, int64_t now_us)
{
    bool answers_unspecified = judge->anything_may_come && !pnl_judge_panel_is_rebooting(judge) &&
                               judge->codec->answers(&judge->unspecified, message);
    while (answers_any(judge, message)) {
        if (judge->codec->answers(&queued(judge, 0)->message, message)) {
            take_as_reply(judge, message, now_us);
            return;
        }
        abandon_first(judge, now_us);
    }
    if (judge->may_hear_stale && judge->anything_may_come) {
        /*
         * An excused reply, or part of one, can look like an event, but it may also be a real
         * event. The monitor cannot tell which, so it forgets what it knew.
         */
        judge->oracle->forget(judge->model);
        announce(judge, message, PNL_UNSPECIFIED, 0);
    } else if (!answers_unspecified && judge->oracle->volunteered(judge->model, message, now_us)) {
        note_swallowing(judge, message);
        announce(judge, message, PNL_VOLUNTEERED, 0);
    } else if (judge->anything_may_come) {
        announce(judge, message, PNL_UNSPECIFIED, 0);
    } else if (judge->count > 0 && message->damage != PNL_NOISE) {
        take_as_reply(judge, message, now_us);
    } else {
        judge->oracle->unexpected(judge->model, message, now_us);
        announce(judge, message, PNL_UNEXPECTED, 0);
    }
}

static void hear_all(struct pnl_judge *judge, struct pnl_input input, int64_t now_us)
{
    struct pnl_message message;
    for (;;) {
        judge->replies.awaited = judge->count > 0 ? &queued(judge, 0)->message : NULL;
        if (!pnl_decoder_next(&judge->replies, pnl_judge_link_settings(judge), &input, &message)) {
            return;
        }
        hear(judge, &message, now_us);
    }
}

static void end_host_message(struct pnl_judge *judge)
{
    struct pnl_input end = {.ending = PNL_END_OF_INPUT};
    struct pnl_message rest;
    while (pnl_decoder_next(&judge->intake.decoder, pnl_judge_link_settings(judge), &end, &rest)) {
        judge->oracle->request(judge->model, &rest, judge->intake.arrival);
    }
}

void pnl_judge_panel(struct pnl_judge *judge, const uint8_t *bytes, size_t length, int64_t now_us)
{
    judge->heard_us = now_us;
    /* Where the panel sends the requests, its next one ends any unfinished answer from the host. */
    if (judge->oracle->serving && length > 0) {
        end_host_message(judge);
    }
    hear_all(judge, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME}, now_us);
}

void pnl_judge_give_up(struct pnl_judge *judge, int64_t now_us)
{
    hear_all(judge, (struct pnl_input){.ending = PNL_END_OF_INPUT}, now_us);
    while (judge->count > 0) {
        abandon_first(judge, now_us);
    }
}

void pnl_judge_expire(struct pnl_judge *judge, int64_t now_us)
{
    if (judge->count > 0 && now_us > pnl_judge_deadline_us(judge)) {
        hear_all(judge, (struct pnl_input){.ending = PNL_END_OF_INPUT}, judge->heard_us);
    }
    while (judge->count > 0 && now_us > pnl_judge_deadline_us(judge)) {
        abandon_first(judge, now_us);
    }
}

void pnl_judge_join(struct pnl_judge *judge, bool may_hear_earlier_answers)
{
    pnl_judge_forget(judge);
    judge->anything_may_come = may_hear_earlier_answers;
}

bool pnl_judge_is_at_start(const struct pnl_judge *judge)
{
    return judge->last_reply_us == -PNL_NEVER && judge->unspecified.length == 0;
}

bool pnl_judge_oldest_request(const struct pnl_judge *judge, uint32_t *tag,
                              struct pnl_span *arrival)
{
    if (judge->count > 0) {
        *tag = queued(judge, 0)->tag;
        *arrival = queued(judge, 0)->arrival;
    }
    return judge->count > 0;
}

void pnl_judge_excuse_replies(struct pnl_judge *judge)
{
    judge->may_hear_stale = judge->count > 0 || (judge->may_hear_stale && judge->anything_may_come);
    /* Held-back requests still happened, and the waits that they start still count. */
    while (judge->count > 0) {
        drop_first(judge);
        play(judge);
    }
    judge->anything_may_come = true;
}

void pnl_judge_resume(struct pnl_judge *judge, const struct pnl_link_settings *link_settings,
                      int64_t now_us)
{
    pnl_judge_excuse_replies(judge);
    end_host_message(judge);
    restart_decoders(judge);
    judge->anything_may_come = judge->may_hear_stale = false;
    judge->last_reply_us = now_us;
    judge->unconfirmed = 0;
    if (judge->oracle->resume) {
        judge->oracle->resume(judge->model, link_settings);
    }
}

void pnl_judge_power_cycle(struct pnl_judge *judge, struct pnl_span when)
{
    bool was_open = judge->anything_may_come || judge->count > 0;
    pnl_judge_excuse_replies(judge);
    restart_decoders(judge);
    judge->anything_may_come = was_open;
    judge->oracle->power_cycle(judge->model, when);
}

void pnl_judge_forget(struct pnl_judge *judge)
{
    judge->oracle->forget(judge->model);
    judge->evidence_limit = PNL_DOCUMENTED;
}

void pnl_judge_set_headless(struct pnl_judge *judge, bool is_headless)
{
    ((struct pnl_core *)judge->model)->setup.settings.is_headless = is_headless;
}

void pnl_judge_touched(struct pnl_judge *judge, bool is_down, int64_t now_us)
{
    if (judge->oracle->touched) {
        judge->oracle->touched(judge->model, is_down, now_us);
    }
}

void pnl_judge_idle(struct pnl_judge *judge, int64_t now_us)
{
    hear_all(judge, (struct pnl_input){.ending = PNL_LINE_IDLE}, now_us);
}

void *pnl_judge_model(struct pnl_judge *judge)
{
    return judge->model;
}

enum pnl_evidence pnl_judge_evidence_limit(const struct pnl_judge *judge)
{
    return judge->evidence_limit;
}

bool pnl_judge_screen(struct pnl_judge *judge, int64_t now_us, struct pnl_image *raster)
{
    return judge->oracle->screen(judge->model, now_us, raster);
}

struct pnl_link_settings pnl_judge_host_link_settings(const struct pnl_judge *judge)
{
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(judge);
    for (size_t i = 1; i < judge->count && judge->codec->follow; i++) {
        pnl_codec_follow(judge->codec, &queued(judge, i)->message, &link_settings);
    }
    return link_settings;
}

size_t pnl_judge_padding_needed(const struct pnl_judge *judge, size_t limit)
{
    struct pnl_decoder decoder = judge->intake.decoder;
    struct pnl_link_settings link_settings = pnl_judge_host_link_settings(judge);
    const struct pnl_padding *padding = &judge->codec->padding;
    size_t repeats = 0;
    for (; decoder.held > 0 && repeats < limit; repeats++) {
        struct pnl_input input = {padding->bytes, padding->length, PNL_MORE_MAY_COME};
        struct pnl_message message;
        while (pnl_decoder_next(&decoder, &link_settings, &input, &message)) {
        }
    }
    return repeats;
}

uint64_t pnl_judge_reply_owed(const struct pnl_judge *judge)
{
    return judge->replies.open.owed == PNL_UNTIL_ZERO ? 0 : judge->replies.open.owed;
}

const struct pnl_link_settings *pnl_judge_link_settings(const struct pnl_judge *judge)
{
    return judge->oracle->link_settings(judge->model);
}

bool pnl_judge_awaits_reply(const struct pnl_judge *judge)
{
    return judge->count > 0;
}

bool pnl_judge_expects_anything(const struct pnl_judge *judge)
{
    return judge->anything_may_come;
}

bool pnl_judge_is_mid_message(const struct pnl_judge *judge)
{
    return judge->intake.decoder.held > 0;
}

bool pnl_judge_all_is_confirmed(const struct pnl_judge *judge)
{
    return judge->unconfirmed == 0 && !pnl_judge_is_mid_message(judge);
}

bool pnl_judge_panel_is_rebooting(const struct pnl_judge *judge)
{
    return judge->oracle->is_rebooting(judge->model);
}

bool pnl_judge_panel_calibrates(const struct pnl_judge *judge)
{
    return judge->oracle->is_calibrating && judge->oracle->is_calibrating(judge->model);
}

bool pnl_judge_panel_may_be_deaf(const struct pnl_judge *judge)
{
    return pnl_judge_panel_is_rebooting(judge) || pnl_judge_panel_calibrates(judge) ||
           (judge->oracle->is_occupied && judge->oracle->is_occupied(judge->model));
}

int64_t pnl_judge_ready_us(const struct pnl_judge *judge, const uint8_t *bytes, size_t length,
                           pnl_rule_set waived)
{
    struct pnl_decoder decoder = judge->intake.decoder;
    struct pnl_input input = {bytes, length, PNL_END_OF_INPUT};
    struct pnl_message message;
    int64_t ready_us = -PNL_NEVER;
    while (judge->oracle->ready_us &&
           pnl_decoder_next(&decoder, pnl_judge_link_settings(judge), &input, &message)) {
        ready_us = pnl_later(ready_us, judge->oracle->ready_us(judge->model, &message, waived));
    }
    return ready_us;
}
