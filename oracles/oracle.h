/*
 * A panel's state machine. One model serves two roles: acting, it is the panel, knows everything
 * and sends replies; watching, it learns from replies and reports those that break a rule. Either
 * way it reports the host's mistakes. It does no I/O and reads no clock.
 */
#ifndef PNL_ORACLES_ORACLE_H
#define PNL_ORACLES_ORACLE_H

#include "codecs/codec.h"
#include "codecs/record.h"
#include "oracles/clock.h"
#include "oracles/finding.h"
#include "oracles/settings.h"
#include "support/image/image.h"

struct pnl_outlet {
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    void *context;
};

struct pnl_oracle_setup {
    struct pnl_settings settings;
    struct pnl_finding_sink findings;
    struct pnl_outlet outlet; /* a model acts if it has one */
    int64_t start_us;
};

enum pnl_due {
    PNL_NOTHING_DUE,
    PNL_REPLY_DUE,
    PNL_ANYTHING_MAY_COME, /* the manual does not say what the panel does now */
};

/* A set of rules, by position in the protocol's table. */
typedef uint64_t pnl_rule_set;

/* What an onlooker must allow for, while it waits for one of a panel's requests. */
struct pnl_pace {
    size_t requests;         /* how many different ones it may send; 0 if that is not known */
    int64_t longest_wait_us; /* for a reply */
};

/* What the watching model of a panel that asks does for whoever serves that panel. */
struct pnl_serving {
    /* Nothing that came before this time is still unread. */
    void (*quiet)(void *model, int64_t until_us);
    /* A reply to the last request that leaves the panel as it is. False if none is due. */
    bool (*answer)(void *model, struct pnl_message *reply);
    struct pnl_pace (*pace)(void *model);
    /* Counts the requests that it must keep sending, and names one not heard since `forget`. */
    size_t (*steady_requests)(void *model, struct pnl_error *unheard);
};

struct pnl_query {
    size_t key; /* one of the protocol's state keys */
    uint32_t index;
    size_t count; /* how many values a memory is to give */
};

struct pnl_oracle {
    void *(*create)(const struct pnl_oracle_setup *setup);
    void (*destroy)(void *model);
    const struct pnl_link_settings *(*link_settings)(const void *model);
    /* Takes the host's next message, whose last byte came during `arrival`. */
    enum pnl_due (*request)(void *model, const struct pnl_message *message,
                            struct pnl_span arrival);

    /* For a state key that can be set. Watching, it says what the panel holds. */
    void (*set)(void *model, size_t key, uint32_t index, uint32_t value, int64_t now_us);
    /* NULL unless the protocol has objects. Adds one to those of the project. */
    bool (*declare)(void *model, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error);
    /* Makes a raster of what is shown; false if memory runs out. */
    bool (*screen)(void *model, int64_t now_us, struct pnl_image *raster);
    /*
     * The power was cut and came back at some time in `when`. The model keeps its project and what
     * the manual calls non-volatile, and its link settings become the saved ones. A simulator boots
     * from the end of `when`. A monitor of a panel that answers is then rebooting, as after a
     * reset.
     */
    void (*power_cycle)(void *model, struct pnl_span when);

    /* Acting. */
    /* Optional. Sends what has come due, and returns when more will, or PNL_NEVER. */
    int64_t (*advance)(void *model, int64_t now_us);
    /* Optional. The host has ended: sends at once what it is still owed. */
    void (*finish)(void *model);
    /* NULL with no keypad. */
    void (*key)(void *model, uint8_t key, int64_t now_us);
    void (*press)(void *model, uint16_t x, uint16_t y, int64_t now_us);
    void (*release)(void *model, int64_t now_us);
    /* Appends uint32_t values. False if the screen has nothing with that index. */
    bool (*state)(void *model, struct pnl_query query, int64_t now_us, struct pnl_buffer *values);

    /* Watching. `reply` is what came in the answer's place, in whatever form, or a piece. */
    void (*reply)(void *model, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when);
    void (*unanswered)(void *model, const struct pnl_message *request, int64_t now_us);
    /* Takes the message and returns true if a panel may send it unasked. */
    bool (*volunteered)(void *model, const struct pnl_message *message, int64_t now_us);
    void (*unexpected)(void *model, const struct pnl_message *message, int64_t now_us);
    /* Optional. A finger went down or up, and may have changed things with no word on the wire. */
    void (*touched)(void *model, bool is_down, int64_t now_us);
    /* Drops what was learnt, but not the waits that are still running. */
    void (*forget)(void *model);
    /* Whether the panel may be deaf for now, as after a reset. */
    bool (*is_rebooting)(const void *model);
    /* Optional. Whether it waits for a person to touch its crosses, and may answer nothing. */
    bool (*is_calibrating)(const void *model);
    /* Optional. Whether it shows something for a time, and may answer only afterwards. */
    bool (*is_occupied)(const void *model);
    /* The panel was found answering on `link_settings`. NULL if it is the panel that asks. */
    void (*resume)(void *model, const struct pnl_link_settings *link_settings);
    /* Optional. When the host may send `message` without breaking any wait but the `waived`. */
    int64_t (*ready_us)(const void *model, const struct pnl_message *message, pnl_rule_set waived);
    /* NULL unless the panel asks. Its requests are then `volunteered`, and replies go to `request`.
     */
    const struct pnl_serving *serving;
};

#endif
