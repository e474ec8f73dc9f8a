/* Wraps a sound oracle, and puts a fault between it and the line. */
#include "emulator/faults/steps.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(offsetof(struct pnl_fault, hook) == 0, "a fault is found through its hook");

/* What the model has sent, followed in its buffer by the bytes. */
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
    const struct pnl_oracle *sound;
    struct pnl_oracle_setup setup;
    void *model;
    /* Gets the host's messages unaltered, so that the host is blamed only for its own mistakes. */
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

/* Rounds up, so that the model finds its time has come. */
static int64_t real_time(const struct faulty *faulty, int64_t time_us)
{
    int64_t start_us = faulty->setup.start_us;
    int64_t percent = faulty->fault->clock_percent;
    return time_us >= PNL_NEVER / 100
               ? PNL_NEVER
               : start_us + ((time_us - start_us) * 100 + percent - 1) / percent;
}

/* Returns the time by the model's clock. */
static int64_t begin(struct faulty *faulty, int64_t now_us)
{
    faulty->now_us = pnl_later(faulty->now_us, now_us);
    faulty->memory.scope.facts[PNL_FACT_MS] = (faulty->now_us - faulty->started_us) / PNL_MS;
    return model_time(faulty, now_us);
}

/* The fault sees it only after the model has returned, since it may restart that model. */
static void collect(void *context, const uint8_t *bytes, size_t length)
{
    struct faulty *faulty = context;
    struct sending sending = {faulty->model ? *faulty->sound->link_settings(faulty->model)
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

/* A panel that asks has no witness, as that would ask other things at other times. */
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
    void *model = faulty->sound->create(&setup);
    if (!model) {
        return false;
    }
    if (faulty->model) {
        faulty->sound->destroy(faulty->model);
    }
    faulty->model = model;
    faulty->link_settings = *faulty->sound->link_settings(model);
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

/* As from a UART, nothing overtakes what is delayed. Returns when more is due. */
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

/* Follows every call that can make the model act. */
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
    faulty->link_settings = *faulty->sound->link_settings(faulty->model);
    if (faulty->must_restart) {
        faulty->must_restart = !power_on(faulty);
    }
}

static void destroy(void *self)
{
    struct faulty *faulty = self;
    if (faulty->model) {
        faulty->sound->destroy(faulty->model);
    }
    if (faulty->witness) {
        faulty->sound->destroy(faulty->witness);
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
    faulty->sound = protocol->oracle;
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
        faulty->witness = faulty->sound->create(&unheard);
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
        faulty->sound->request(faulty->witness, message, arrival);
    }
    decide(faulty, &faulty->link_settings, message, &fate);
    for (size_t i = 0; i < fate.count; i++) {
        faulty->awaited = fate.messages[i];
        due = faulty->sound->request(faulty->model, &fate.messages[i], when);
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
    if (faulty->sound->advance) {
        if (faulty->witness) {
            faulty->sound->advance(faulty->witness, now_us);
        }
        due_us = real_time(faulty, faulty->sound->advance(faulty->model, model_us));
    }
    settle(faulty);
    return pnl_earlier(due_us, release_due(faulty, faulty->now_us));
}

static void finish(void *self)
{
    struct faulty *faulty = self;
    if (faulty->sound->finish) {
        if (faulty->witness) {
            faulty->sound->finish(faulty->witness);
        }
        faulty->sound->finish(faulty->model);
    }
    settle(faulty);
    release_due(faulty, PNL_NEVER);
}

static void set(void *self, size_t key, uint32_t index, uint32_t value, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->sound->set(faulty->witness, key, index, value, now_us);
    }
    faulty->sound->set(faulty->model, key, index, value, begin(faulty, now_us));
    settle(faulty);
}

static bool declare(void *self, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error)
{
    struct faulty *faulty = self;
    bool ok =
        (!faulty->witness || faulty->sound->declare(faulty->witness, object, now_us, error)) &&
        faulty->sound->declare(faulty->model, object, begin(faulty, now_us), error);
    settle(faulty);
    return ok;
}

static bool screen(void *self, int64_t now_us, struct pnl_image *raster)
{
    struct faulty *faulty = self;
    return faulty->sound->screen(faulty->model, model_time(faulty, now_us), raster);
}

static bool state(void *self, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    struct faulty *faulty = self;
    return faulty->sound->state(faulty->model, query, model_time(faulty, now_us), values);
}

static void press_key(void *self, uint8_t key, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->sound->key(faulty->witness, key, now_us);
    }
    faulty->sound->key(faulty->model, key, begin(faulty, now_us));
    settle(faulty);
}

static void press(void *self, uint16_t x, uint16_t y, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->sound->press(faulty->witness, x, y, now_us);
    }
    faulty->sound->press(faulty->model, x, y, begin(faulty, now_us));
    settle(faulty);
}

static void release(void *self, int64_t now_us)
{
    struct faulty *faulty = self;
    if (faulty->witness) {
        faulty->sound->release(faulty->witness, now_us);
    }
    faulty->sound->release(faulty->model, begin(faulty, now_us));
    settle(faulty);
}

/* It only ever acts, so it lacks the functions for watching. */
static const struct pnl_oracle faulty_oracle = {
    .create = create,
    .destroy = destroy,
    .link_settings = link_settings_of,
    .request = request,
    .set = set,
    .declare = declare,
    .screen = screen,
    .advance = advance,
    .finish = finish,
    .key = press_key,
    .press = press,
    .release = release,
    .state = state,
};

const struct pnl_fault_hook pnl_faulty_oracle_hook = {&faulty_oracle, hear};
