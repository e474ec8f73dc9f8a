/*
 * The disturber sits between a panel's decoder and its model, so it sees whole requests however
 * their bytes were split. Each choice depends only on the seed, the kind of disturbance and the
 * number of the reply.
 */
#include "emulator/disturber.h"

#include "oracles/core.h"
#include "oracles/delay_line.h"
#include "oracles/i2c.h"
#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ODDS = 4, /* each kind affects one reply in this many */
    LONGEST_BOOT_MS = 900,
    LEAST_PAUSE_MS = 20,
    LONGEST_PAUSE_MS = 60,
    LONGEST_UPLOAD = 32,
    MOST_MESSAGES_AN_UPLOAD = 2,
    SHOWN_BYTES = 24,
};

const char *const pnl_disturbance_names[PNL_DISTURBANCE_KINDS] = {"upload", "stray", "split",
                                                                  "boot", "wide"};

/* The disturbances for one reply. They are chosen before the request changes the panel's state. */
struct plan {
    struct pnl_message request;
    uint8_t upload[LONGEST_UPLOAD];
    size_t upload_length;
    bool is_upload_wide;
    size_t widened;
};

struct pnl_disturber {
    /*
     * A copy of the panel's protocol, with `oracle` in place of its own. It is the first member, so
     * that the disturber can be found from a model's settings.
     */
    struct pnl_protocol protocol;
    struct pnl_oracle oracle;
    const struct pnl_oracle *inner;
    struct pnl_settings settings;
    struct pnl_disturbances *disturbances;
    struct pnl_panel *panel;
    void *model;
    struct pnl_delay_line line;
    struct pnl_buffer plans; /* one for each request that awaits a reply, oldest first */
    struct plan *touched;    /* during a touch, this plan collects what the model sends */
    uint64_t replies;
    int64_t start_us;
    int64_t now_us;
    int64_t awake_us;
    int64_t boots_until_us; /* as last seen in the model */
    /* The current command began during the first boot, so all its pieces are lost. */
    bool is_losing;
};

unsigned pnl_possible_disturbances(const struct pnl_protocol *protocol, bool is_scripted)
{
    const struct pnl_permitted_variations *variations = protocol->variations;
    bool may_touch = variations->touch && !(is_scripted && variations->touch_presses);
    bool may_be_wide =
        (variations->widen && !is_scripted) || (may_touch && variations->touch_can_be_wide);
    return (may_touch ? 1U << PNL_DISTURB_UPLOAD : 0) |
           (variations->stray_byte ? 1U << PNL_DISTURB_STRAY : 0) |
           (variations->may_pause ? 1U << PNL_DISTURB_SPLIT : 0) | 1U << PNL_DISTURB_BOOT |
           (may_be_wide ? 1U << PNL_DISTURB_WIDE : 0);
}

static struct pnl_disturber *disturber_of(const struct pnl_oracle_setup *setup)
{
    return (struct pnl_disturber *)setup->settings.protocol;
}

static struct pnl_disturber *disturber_at(const void *model, int64_t now_us)
{
    struct pnl_disturber *disturber = disturber_of(&((const struct pnl_core *)model)->setup);
    disturber->now_us = pnl_later(disturber->now_us, now_us);
    return disturber;
}

static bool is_chosen(const struct pnl_disturber *disturber, enum pnl_disturbance kind)
{
    return disturber->disturbances->kinds >> kind & 1;
}

static struct pnl_random random_for(const struct pnl_disturber *disturber,
                                    enum pnl_disturbance kind, uint64_t reply)
{
    return (struct pnl_random){
        pnl_mix(pnl_mix((uint64_t)disturber->disturbances->seed << 8 | kind) + reply)};
}

/* Whether this kind of disturbance affects this reply. Seeds `random` for choosing its details. */
static bool strikes(const struct pnl_disturber *disturber, enum pnl_disturbance kind,
                    uint64_t reply, struct pnl_random *random)
{
    *random = random_for(disturber, kind, reply);
    return pnl_one_in(random, ODDS) && is_chosen(disturber, kind);
}

static void tell(const struct pnl_disturber *disturber, enum pnl_disturbance kind,
                 const uint8_t *bytes, size_t length, const char *format, ...) PNL_PRINTF(5, 6);

/* Reports a disturbance to the user, as the text followed by the bytes in hex. */
static void tell(const struct pnl_disturber *disturber, enum pnl_disturbance kind,
                 const uint8_t *bytes, size_t length, const char *format, ...)
{
    char lead[160];
    struct pnl_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(lead, sizeof lead, format, arguments);
    va_end(arguments);
    pnl_buffer_printf(&text, "%s%s", lead, length > 0 ? ": " : "");
    pnl_buffer_hex(&text, bytes, length < SHOWN_BYTES ? length : SHOWN_BYTES);
    pnl_buffer_printf(&text, "%s", length > SHOWN_BYTES ? " ..." : "");
    disturber->disturbances->tell(disturber->now_us - disturber->start_us, kind,
                                  pnl_buffer_text(&text));
    pnl_buffer_free(&text);
}

/* Whether a host that awaits the reply to `request` would take the first message as that reply. */
static bool starts_with_answer(const struct pnl_disturber *disturber,
                               const struct pnl_message *request, const uint8_t *bytes,
                               size_t length)
{
    const struct pnl_codec *codec = disturber->protocol.codec;
    struct pnl_scan scan = {.link_settings = disturber->inner->link_settings(disturber->model),
                            .sender = PNL_PANEL,
                            .ending = PNL_MORE_MAY_COME,
                            .awaited = request};
    struct pnl_message message;
    return pnl_codec_scan(codec, &scan, bytes, length, &message) &&
           codec->answers(request, &message);
}

/*
 * Whether the upload could pass for the reply. Without framing, some replies start with any byte.
 */
static bool is_mistakable(const struct pnl_disturber *disturber, const struct plan *plan)
{
    uint8_t followed[PNL_MAX_MESSAGE] = {0};
    memcpy(followed, plan->upload, plan->upload_length);
    return starts_with_answer(disturber, &plan->request, followed, sizeof followed);
}

static void plan_upload(struct pnl_disturber *disturber, struct plan *plan, uint64_t reply)
{
    const struct pnl_permitted_variations *variations = disturber->protocol.variations;
    struct pnl_touch_wish wish = {.request = &plan->request, .now_us = disturber->now_us};
    wish.is_wide =
        strikes(disturber, PNL_DISTURB_WIDE, reply, &wish.random) && variations->touch_can_be_wide;
    bool is_wanted = strikes(disturber, PNL_DISTURB_UPLOAD, reply, &wish.random);
    /* A panel on I2C queues only a few messages, and the host would be blamed for a lost one. */
    bool has_room = disturber->protocol.codec->medium != PNL_I2C ||
                    pnl_panel_output(disturber->panel)->length == 0;
    if (!variations->touch || !has_room || !(is_wanted || wish.is_wide)) {
        return;
    }
    disturber->touched = plan;
    variations->touch(disturber->model, &wish);
    disturber->touched = NULL;
    plan->is_upload_wide = wish.is_wide;
    if (!(is_wanted || wish.is_wide) || is_mistakable(disturber, plan)) {
        plan->upload_length = 0;
    }
}

static void plan_reply(struct pnl_disturber *disturber, const struct pnl_message *request)
{
    const struct pnl_permitted_variations *variations = disturber->protocol.variations;
    struct plan plan = {.request = *request};
    plan.request.owed = 0;
    if (variations->widen && is_chosen(disturber, PNL_DISTURB_WIDE) &&
        !disturber->disturbances->is_scripted) {
        plan.widened = variations->widen(disturber->model, request,
                                         random_for(disturber, PNL_DISTURB_WIDE, 0).state);
    }
    plan_upload(disturber, &plan,
                disturber->replies + PNL_BUFFER_COUNT(&disturber->plans, struct plan) + 1);
    pnl_buffer_add(&disturber->plans, &plan, sizeof plan);
}

/* However many pauses queue up, no byte is held for more than a quarter of reply_ms. */
static size_t send_first_half(struct pnl_disturber *disturber, const char *name,
                              const uint8_t *bytes, size_t length, struct pnl_random *random)
{
    int64_t longest_us = pnl_settings_time_us(&disturber->settings, PNL_SET_REPLY_MS) / 4;
    int64_t drawn_ms =
        LEAST_PAUSE_MS + pnl_random_below(random, LONGEST_PAUSE_MS - LEAST_PAUSE_MS + 1);
    int64_t pause_us = pnl_earlier(drawn_ms * PNL_MS, longest_us);
    size_t half = 1 + pnl_random_below(random, length - 1);
    int64_t from_us = pnl_later(disturber->now_us, pnl_delay_line_clear_us(&disturber->line));
    pnl_delay_line_add(&disturber->line, bytes, half);
    pnl_delay_line_stop(&disturber->line,
                        pnl_earlier(from_us + pause_us, disturber->now_us + longest_us));
    disturber->disturbances->counts[PNL_DISTURB_SPLIT]++;
    tell(disturber, PNL_DISTURB_SPLIT, bytes, length, "%s pauses for %ld ms after byte %zu", name,
         (long)(pause_us / PNL_MS), half);
    return half;
}

static void send_reply(struct pnl_disturber *disturber, const struct plan *plan,
                       const uint8_t *bytes, size_t length)
{
    size_t *counts = disturber->disturbances->counts;
    uint64_t reply = ++disturber->replies;
    struct pnl_random random;
    uint8_t stray = 0;
    size_t sent = 0;
    char name[80];
    snprintf(name, sizeof name, "reply %llu (to %s)", (unsigned long long)reply,
             plan->request.command->name);
    if (plan->upload_length > 0) {
        enum pnl_disturbance kind = plan->is_upload_wide ? PNL_DISTURB_WIDE : PNL_DISTURB_UPLOAD;
        pnl_delay_line_add(&disturber->line, plan->upload, plan->upload_length);
        counts[kind]++;
        tell(disturber, kind, plan->upload, plan->upload_length, "a touch%s comes before %s",
             plan->is_upload_wide ? " with a value above 255" : "", name);
    }
    if (strikes(disturber, PNL_DISTURB_STRAY, reply, &random) &&
        disturber->protocol.variations->stray_byte(
            disturber->inner->link_settings(disturber->model), &stray)) {
        pnl_delay_line_add(&disturber->line, &stray, 1);
        counts[PNL_DISTURB_STRAY]++;
        tell(disturber, PNL_DISTURB_STRAY, &stray, 1, "a byte comes before %s", name);
    }
    if (plan->widened > 0) {
        counts[PNL_DISTURB_WIDE]++;
        tell(disturber, PNL_DISTURB_WIDE, bytes, length,
             "%s is above 255 in %zu word%s that the host never wrote", name, plan->widened,
             plan->widened == 1 ? "" : "s");
    }
    if (strikes(disturber, PNL_DISTURB_SPLIT, reply, &random) && length > 1) {
        sent = send_first_half(disturber, name, bytes, length, &random);
    }
    pnl_delay_line_add(&disturber->line, bytes + sent, length - sent);
}

/* This is the model's outlet. It gets one message at a time. */
static void pass_on(void *context, const uint8_t *bytes, size_t length)
{
    struct pnl_disturber *disturber = context;
    struct plan *touched = disturber->touched;
    const struct plan *oldest = disturber->plans.length > 0 ? disturber->plans.data : NULL;
    if (touched && length <= LONGEST_UPLOAD - touched->upload_length) {
        memcpy(touched->upload + touched->upload_length, bytes, length);
        touched->upload_length += length;
    } else if (oldest && starts_with_answer(disturber, &oldest->request, bytes, length)) {
        send_reply(disturber, oldest, bytes, length);
        pnl_buffer_drop_front(&disturber->plans, sizeof *oldest);
    } else {
        pnl_delay_line_add(&disturber->line, bytes, length);
    }
}

/*
 * Only counts and reports a reset. The model itself stays silent for as long as its setting says.
 */
static void notice_reset(struct pnl_disturber *disturber)
{
    const struct pnl_permitted_variations *variations = disturber->protocol.variations;
    int64_t until_us =
        variations->boots_until_us ? variations->boots_until_us(disturber->model) : 0;
    if (until_us > pnl_later(disturber->boots_until_us, disturber->now_us) &&
        is_chosen(disturber, PNL_DISTURB_BOOT)) {
        disturber->disturbances->counts[PNL_DISTURB_BOOT]++;
        tell(disturber, PNL_DISTURB_BOOT, NULL, 0, "silent for %u ms after a reset",
             disturber->settings.values[variations->boot_setting]);
    }
    disturber->boots_until_us = until_us;
}

static int64_t advance(void *model, int64_t now_us)
{
    struct pnl_disturber *disturber = disturber_at(model, now_us);
    if (now_us < disturber->awake_us) {
        return disturber->awake_us;
    }
    int64_t due_us =
        disturber->inner->advance ? disturber->inner->advance(model, now_us) : PNL_NEVER;
    notice_reset(disturber);
    return pnl_earlier(due_us, pnl_delay_line_release(&disturber->line, now_us));
}

static enum pnl_due request(void *model, const struct pnl_message *message, struct pnl_span arrival)
{
    struct pnl_disturber *disturber = disturber_at(model, arrival.most_us);
    const struct pnl_codec *codec = disturber->protocol.codec;
    if (!message->is_continuation) {
        disturber->is_losing = disturber->now_us < disturber->awake_us;
    }
    if (!message->is_continuation &&
        disturber->now_us < pnl_later(disturber->awake_us, disturber->boots_until_us) &&
        is_chosen(disturber, PNL_DISTURB_BOOT)) {
        tell(disturber, PNL_DISTURB_BOOT, message->bytes, message->length, "%s is lost",
             message->damage == PNL_INTACT ? message->command->name : "damaged input");
    }
    if (disturber->is_losing) {
        return PNL_NOTHING_DUE;
    }
    if (codec->asker == PNL_HOST && message->damage == PNL_INTACT && !message->is_continuation &&
        message->command->reply) {
        /*
         * First send whatever was due already, so that it is not taken for the upload or the reply.
         */
        advance(model, disturber->now_us);
        plan_reply(disturber, message);
    }
    struct pnl_link_settings before = *disturber->inner->link_settings(model);
    enum pnl_due due = disturber->inner->request(model, message, arrival);
    const struct pnl_link_settings *after = disturber->inner->link_settings(model);
    if (!disturber->protocol.variations->answers_later && message->owed == 0) {
        pnl_buffer_clear(&disturber->plans);
    }
    /* The rest of a reply must not go out at another rate. */
    if (after->baud != before.baud || after->framing != before.framing) {
        pnl_delay_line_release(&disturber->line, PNL_NEVER);
    }
    notice_reset(disturber);
    return due;
}

static void finish(void *model)
{
    struct pnl_disturber *disturber = disturber_at(model, -PNL_NEVER);
    if (disturber->inner->finish) {
        disturber->inner->finish(model);
    }
    pnl_delay_line_release(&disturber->line, PNL_NEVER);
}

static void *create(const struct pnl_oracle_setup *setup)
{
    struct pnl_disturber *disturber = disturber_of(setup);
    struct pnl_oracle_setup diverted = *setup;
    disturber->line.outlet = setup->outlet;
    diverted.outlet = (struct pnl_outlet){pass_on, disturber};
    disturber->model = disturber->inner->create(&diverted);
    return disturber->model;
}

/* A boot time that the user has set is kept. Otherwise it is at most half of ready_ms. */
static uint32_t choose_boot_ms(const struct pnl_disturber *disturber, struct pnl_settings *settings)
{
    const struct pnl_permitted_variations *variations = settings->protocol->variations;
    struct pnl_random random = random_for(disturber, PNL_DISTURB_BOOT, 0);
    uint32_t longest_ms = (uint32_t)pnl_earlier(
        variations->longest_boot_ms > 0 ? variations->longest_boot_ms : LONGEST_BOOT_MS,
        settings->values[PNL_SET_READY_MS] / 2);
    uint32_t boot_ms = longest_ms - pnl_random_below(&random, longest_ms * 2 / 3 + 1);
    if (variations->boot_setting == 0) {
        return boot_ms;
    }
    pnl_settings_adopt(settings, variations->boot_setting, boot_ms);
    return settings->values[variations->boot_setting];
}

struct pnl_disturber *pnl_disturber_create(struct pnl_disturbances *disturbances,
                                           struct pnl_settings *settings, int64_t start_us)
{
    struct pnl_disturber *disturber = pnl_allocate(sizeof *disturber);
    if (!disturber) {
        return NULL;
    }
    disturber->disturbances = disturbances;
    disturber->start_us = disturber->now_us = disturber->awake_us = start_us;
    uint32_t boot_ms =
        is_chosen(disturber, PNL_DISTURB_BOOT) ? choose_boot_ms(disturber, settings) : 0;
    if (boot_ms > 0) {
        disturber->awake_us += boot_ms * PNL_MS;
        /* What a scripted touch sends during the boot is held back until the panel is up. */
        pnl_delay_line_stop(&disturber->line, disturber->awake_us);
        disturbances->counts[PNL_DISTURB_BOOT]++;
        tell(disturber, PNL_DISTURB_BOOT, NULL, 0, "silent for %u ms after power-on", boot_ms);
    }
    if (settings->protocol->codec->medium == PNL_I2C && is_chosen(disturber, PNL_DISTURB_UPLOAD)) {
        settings->values[PNL_SET_QUEUE] += MOST_MESSAGES_AN_UPLOAD;
    }
    disturber->inner = settings->protocol->oracle;
    disturber->oracle = *disturber->inner;
    disturber->oracle.create = create;
    disturber->oracle.request = request;
    disturber->oracle.advance = advance;
    disturber->oracle.finish = finish;
    disturber->protocol = *settings->protocol;
    disturber->protocol.oracle = &disturber->oracle;
    disturber->settings = *settings;
    disturber->settings.protocol = &disturber->protocol;
    return disturber;
}

struct pnl_panel *pnl_disturber_panel(struct pnl_disturber *disturber,
                                      struct pnl_finding_sink findings)
{
    disturber->panel = pnl_panel_create(&disturber->settings, findings, disturber->start_us);
    return disturber->panel;
}

int64_t pnl_disturber_awake_us(const struct pnl_disturber *disturber)
{
    return disturber->awake_us;
}

void pnl_disturber_destroy(struct pnl_disturber *disturber)
{
    if (disturber) {
        pnl_delay_line_free(&disturber->line);
        pnl_buffer_free(&disturber->plans);
        free(disturber);
    }
}
