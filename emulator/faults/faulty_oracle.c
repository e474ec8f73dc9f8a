/* This oracle wraps a correct simulator, and applies a fault to the messages in and out of it. */
#include "emulator/faults/steps.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(offsetof(struct pnl_fault, hook) == 0, "a fault is found through its hook");

/* The header of something that the model has sent. In the buffer, the bytes follow it. */
struct sending {
    struct pnl_link_settings link_settings;
    size_t length;
};

struct delayed {
    int64_t due_us;
    struct pnl_message message;
};

struct faulty {
    const struct pnl_fault *fault;
    const struct pnl_oracle *correct;
    struct pnl_oracle_setup setup;
    void *model;
    /*
     * A second model, which gets the host's messages unaltered and reports the host's mistakes.
     * That way the host is not blamed for what the fault did.
     */
    void *witness;
    struct pnl_link_settings link_settings;
    struct pnl_fault_memory memory;
    struct pnl_message awaited;
    struct pnl_buffer sent;
    struct pnl_buffer delayed;
    int64_t now_us;
    int64_t started_us;
    int64_t hung_until_us;
    bool must_restart;
    bool has_struck;
};

static int64_t model_time(const struct faulty *faulty, int64_t time_us)
{
    int64_t start_us = faulty->setup.start_us;
    return start_us + (time_us - start_us) * faulty->fault->clock_percent / 100;
}

/* Converts from the model's clock. Rounds up, so that the model is never woken too early. */
static int64_t real_time(const struct faulty *faulty, int64_t time_us)
{
    int64_t start_us = faulty->setup.start_us;
    int64_t percent = faulty->fault->clock_percent;
    return time_us >= PNL_NEVER / 100
               ? PNL_NEVER
               : start_us + ((time_us - start_us) * 100 + percent - 1) / percent;
}

/* Notes the current time, and returns it as the model's clock shows it. */
static int64_t begin(struct faulty *faulty, int64_t now_us)
{
    faulty->now_us = pnl_later(faulty->now_us, now_us);
    faulty->memory.scope.facts[PNL_FACT_MS] = (faulty->now_us - faulty->started_us) / PNL_MS;
    return model_time(faulty, now_us);
}

/*
 * Queues the model's output. The fault is applied after the model has returned, because it may
 * restart that model.
 */
static void collect(void *context, const uint8_t *bytes, size_t length)
{
    struct faulty *faulty = context;
    struct sending sending = {faulty->model ? *faulty->correct->link_settings(faulty->model)
                                            : faulty->link_settings,
                              length};
    pnl_buffer_add(&faulty->sent, &sending, sizeof sending);
    pnl_buffer_add(&faulty->sent, bytes, length);
}

static void discard(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    (void)bytes;
    (void)length;
}

/*
 * A panel that sends the requests has no witness, since a second model would send other requests at
 * other times. Its own findings are used, until the fault first takes effect.
 */
static void report_until_struck(void *context, const struct pnl_finding *finding)
{
    const struct faulty *faulty = context;
    if (!faulty->has_struck) {
        faulty->setup.findings.report(faulty->setup.findings.context, finding);
    }
}

static bool power_on(struct faulty *faulty)
{
    struct pnl_oracle_setup setup = {faulty->setup.settings, .outlet = {collect, faulty},
                                     .start_us = model_time(faulty, faulty->now_us)};
    if (faulty->setup.findings.report && !faulty->witness) {
        setup.findings = (struct pnl_finding_sink){report_until_struck, faulty};
    }
    void *model = faulty->correct->create(&setup);
    if (!model) {
        return false;
    }
    if (faulty->model) {
        faulty->correct->destroy(faulty->model);
    }
    faulty->model = model;
    faulty->link_settings = *faulty->correct->link_settings(model);
    faulty->started_us = faulty->now_us;
    faulty->memory = (struct pnl_fault_memory){.is_dropping[PNL_HOST] = true};
    pnl_buffer_clear(&faulty->delayed);
    return true;
}

static bool is_unchanged(const struct pnl_fate *fate, const struct pnl_message *message)
{
    return fate->count == 1 && fate->delay_us == 0 && fate->messages[0].length == message->length &&
           memcmp(fate->messages[0].bytes, message->bytes, message->length) == 0;
}

static void decide(struct faulty *faulty, const struct pnl_link_settings *link_settings,
                   const struct pnl_message *message, struct pnl_fate *fate)
{
    struct pnl_edit edit = {faulty->setup.settings.protocol->codec, *link_settings, *message};
    *fate = (struct pnl_fate){0};
    if (faulty->now_us >= faulty->hung_until_us) {
        pnl_fault_decide(faulty->fault, &faulty->memory, &edit, fate);
    }
    if (fate->hang_us > 0 || fate->restarts) {
        faulty->hung_until_us = faulty->now_us + fate->hang_us;
        faulty->must_restart |= fate->restarts;
        fate->count = 0;
    }
    faulty->memory.is_dropping[message->sender] |= fate->count == 0;
    faulty->has_struck |= !is_unchanged(fate, message);
}

/*
 * Sends what is due, in order: as on a UART, nothing overtakes a delayed message. Returns when the
 * next one is due.
 */
static int64_t release_due(struct faulty *faulty, int64_t until_us)
{
    const struct pnl_outlet *outlet = &faulty->setup.outlet;
    const struct delayed *waiting = faulty->delayed.data;
    size_t count = PNL_BUFFER_COUNT(&faulty->delayed, struct delayed);
    size_t done = 0;
    for (; done < count && waiting[done].due_us <= until_us; done++) {
        outlet->send(outlet->context, waiting[done].message.bytes, waiting[done].message.length);
    }
    int64_t due_us = done < count ? waiting[done].due_us : PNL_NEVER;
    pnl_buffer_drop_front(&faulty->delayed, done * sizeof *waiting);
    return due_us;
}

static void send_through(struct faulty *faulty, const struct pnl_link_settings *link_settings,
                         const uint8_t *bytes, size_t length)
{
    const struct pnl_codec *codec = faulty->setup.settings.protocol->codec;
    struct pnl_scan scan = {.link_settings = link_settings,
                            .sender = PNL_PANEL,
                            .awaited = faulty->awaited.length > 0 ? &faulty->awaited : NULL};
    struct pnl_message message;
    for (size_t at = 0; at < length; at += message.length) {
        struct pnl_fate fate;
        scan.ending = length - at > PNL_MAX_MESSAGE ? PNL_MORE_MAY_COME : PNL_END_OF_INPUT;
        if (!pnl_codec_scan(codec, &scan, bytes + at, length - at, &message)) {
            return;
        }
        scan.open =
            (struct pnl_open_command){message.owed > 0 ? message.command : NULL, message.owed};
        decide(faulty, link_settings, &message, &fate);
        for (size_t i = 0; i < fate.count; i++) {
            struct delayed delayed = {faulty->now_us + fate.delay_us, fate.messages[i]};
            pnl_buffer_add(&faulty->delayed, &delayed, sizeof delayed);
        }
        release_due(faulty, faulty->now_us);
    }
}

/* Applies the fault to the queued output. Call it after anything that can make the model send. */
static void settle(struct faulty *faulty)
{
    const uint8_t *sent = faulty->sent.data;
    struct sending sending;
    for (size_t at = 0; !faulty->sent.failed && at < faulty->sent.length;
         at += sizeof sending + sending.length) {
        memcpy(&sending, sent + at, sizeof sending);
        send_through(faulty, &sending.link_settings, sent + at + sizeof sending, sending.length);
    }
    pnl_buffer_clear(&faulty->sent);
    faulty->awaited.length = 0;
    faulty->link_settings = *faulty->correct->link_settings(faulty->model);
    if (faulty->must_restart) {
        faulty->must_restart = !power_on(faulty);
    }
}

static void destroy(void *self)
{
    struct faulty *faulty = self;
    if (faulty->model) {
        faulty->correct->destroy(faulty->model);
    }
    if (faulty->witness) {
        faulty->correct->destroy(faulty->witness);
    }
    pnl_buffer_free(&faulty->sent);
    pnl_buffer_free(&faulty->delayed);
    free(faulty);
}

static void *create(const struct pnl_oracle_setup *setup)
{
    const struct pnl_protocol *protocol = setup->settings.protocol;
    struct faulty *faulty = pnl_allocate(sizeof *faulty);
    if (!faulty) {
        return NULL;
    }
    faulty->fault = (const struct pnl_fault *)setup->settings.fault;
    faulty->correct = protocol->oracle;
    faulty->setup = *setup;
    faulty->setup.settings.fault = NULL;
    faulty->link_settings = protocol->link_settings(&setup->settings);
    faulty->now_us = setup->start_us;
    faulty->hung_until_us = setup->start_us;
    faulty->has_struck = faulty->fault->clock_percent != 100;
    bool needs_witness = setup->findings.report && protocol->codec->asker == PNL_HOST;
    if (needs_witness) {
        struct pnl_oracle_setup unheard = faulty->setup;
        unheard.outlet.send = discard;
        faulty->witness = faulty->correct->create(&unheard);
    }
    if ((needs_witness && !faulty->witness) || !power_on(faulty)) {
        destroy(faulty);
        return NULL;
    }
    return faulty;
}

static const struct pnl_link_settings *link_settings_of(const void *self)
{
    return &((const struct faulty *)self)->link_settings;
}

static void hear(void *self, bool continues, int64_t now_us)
{
    struct faulty *faulty = self;
    begin(faulty, now_us);
    faulty->memory.scope.facts[PNL_FACT_SPLIT] = continues;
    faulty->memory.scope.facts[PNL_FACT_QUEUED] = 0;
}

static enum pnl_due request(void *self, const struct pnl_message *message, struct pnl_span arrival)
{
    struct faulty *faulty = self;
    struct pnl_span when = {model_time(faulty, arrival.least_us), begin(faulty, arrival.most_us)};
    enum pnl_due due = PNL_NOTHING_DUE;
    struct pnl_fate fate;
    if (faulty->witness) {
        faulty->correct->request(faulty->witness, message, arrival);
    }
    decide(faulty, &faulty->link_settings, message, &fate);
    for (size_t i = 0; i < fate.count; i++) {
        faulty->awaited = fate.messages[i];
        due = faulty->correct->request(faulty->model, &fate.messages[i], when);
        settle(faulty);
    }
    settle(faulty);
    faulty->memory.scope.facts[PNL_FACT_SPLIT] = 0;
    faulty->memory.scope.facts[PNL_FACT_QUEUED]++;
    return due;
}

static int64_t advance(void *self, int64_t now_us)
{
    struct faulty *faulty = self;
    int64_t model_us = begin(faulty, now_us);
    int64_t due_us = PNL_NEVER;
    if (faulty->correct->advance) {
        if (faulty->witness) {
            faulty->correct->advance(faulty->witness, now_us);
        }
        due_us = real_time(faulty, faulty->correct->advance(faulty->model, model_us));
    }
    settle(faulty);
    return pnl_earlier(due_us, release_due(faulty, faulty->now_us));
}

static void finish(void *self)
{
    struct faulty *faulty = self;
    if (faulty->correct->finish) {
        if (faulty->witness) {
            faulty->correct->finish(faulty->witness);
        }
        faulty->correct->finish(faulty->model);
    }
    settle(faulty);
    release_due(faulty, PNL_NEVER);
}

static void set(void *self, size_t key, uint32_t index, uint32_t value, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->correct->set(faulty->witness, key, index, value, now_us);
    }
    faulty->correct->set(faulty->model, key, index, value, begin(faulty, now_us));
    settle(faulty);
}

static bool declare(void *self, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error)
{
    struct faulty *faulty = self;
    bool ok =
        (!faulty->witness || faulty->correct->declare(faulty->witness, object, now_us, error)) &&
        faulty->correct->declare(faulty->model, object, begin(faulty, now_us), error);
    settle(faulty);
    return ok;
}

static void power_cycle(void *self, struct pnl_span when)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->correct->power_cycle(faulty->witness, when);
    }
    faulty->correct->power_cycle(faulty->model, pnl_instant(begin(faulty, when.most_us)));
    faulty->started_us = faulty->now_us;
    faulty->hung_until_us = faulty->now_us;
    faulty->memory = (struct pnl_fault_memory){.is_dropping[PNL_HOST] = true};
    pnl_buffer_clear(&faulty->delayed);
    settle(faulty);
}

static bool screen(void *self, int64_t now_us, struct pnl_image *raster)
{
    struct faulty *faulty = self;
    return faulty->correct->screen(faulty->model, model_time(faulty, now_us), raster);
}

static bool state(void *self, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    struct faulty *faulty = self;
    return faulty->correct->state(faulty->model, query, model_time(faulty, now_us), values);
}

static void press_key(void *self, uint8_t key, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->correct->key(faulty->witness, key, now_us);
    }
    faulty->correct->key(faulty->model, key, begin(faulty, now_us));
    settle(faulty);
}

static void press(void *self, uint16_t x, uint16_t y, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->correct->press(faulty->witness, x, y, now_us);
    }
    faulty->correct->press(faulty->model, x, y, begin(faulty, now_us));
    settle(faulty);
}

static void release(void *self, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->correct->release(faulty->witness, now_us);
    }
    faulty->correct->release(faulty->model, begin(faulty, now_us));
    settle(faulty);
}

/* This oracle is only ever a simulator, so it lacks the functions of a monitor. */
static const struct pnl_oracle faulty_oracle = {
    .create = create,
    .destroy = destroy,
    .link_settings = link_settings_of,
    .request = request,
    .set = set,
    .declare = declare,
    .screen = screen,
    .power_cycle = power_cycle,
    .advance = advance,
    .finish = finish,
    .key = press_key,
    .press = press,
    .release = release,
    .state = state,
};

const struct pnl_fault_hook pnl_faulty_oracle_hook = {&faulty_oracle, hear};
