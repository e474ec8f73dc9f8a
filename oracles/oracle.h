/* An oracle is a state machine that models one kind of panel. It has two roles:
 *
 * As a simulator, it is the panel. It knows the whole state and sends replies.
 *
 * As a monitor, it learns the state from a panel's replies, and reports those that break a rule.
 *
 * In both roles it reports the host's mistakes. It does no I/O and reads no clock. */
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
    struct pnl_outlet outlet; /* set for a simulator, and empty for a monitor */
    int64_t start_us;
};

enum pnl_due {
    PNL_NOTHING_DUE,
    PNL_REPLY_DUE,
    PNL_ANYTHING_MAY_COME, /* the manual does not say what the panel does now */
};

/* This is a set of rules, by their index in the protocol's table. */
typedef struct pnl_bit_set pnl_rule_set;

/* This says how long a monitor may have to wait for a request from a panel that sends requests. */
struct pnl_pace {
    size_t requests;         /* how many different ones it may send; 0 if that is not known */
    int64_t longest_wait_us; /* for a reply */
};

/* Some panels send the requests, as a Modbus master does. The monitor of such a panel provides
 * these functions to the code that answers it. */
struct pnl_serving {
    /* Tells the model that everything which arrived before this time has been read. */
    void (*quiet)(void *model, int64_t until_us);
    /* Makes a reply to the last request that leaves the panel's state unchanged. Returns false if
     * no reply is due. */
    bool (*answer)(void *model, struct pnl_message *reply);
    struct pnl_pace (*pace)(void *model);
    /* Counts the requests that the panel must send continually, and names one that has not been
     * heard since `forget`. */
    size_t (*steady_requests)(void *model, struct pnl_error *unheard);
};

struct pnl_query {
    size_t key; /* one of the protocol's state keys */
    uint32_t index;
    size_t count; /* for a memory, how many values to read */
};

enum pnl_touch_kind { PNL_PRESS, PNL_RELEASE, PNL_KEY };

/* A touch or a key that a control channel makes, so that its place and time are exact. */
struct pnl_touch_event {
    enum pnl_touch_kind kind;
    uint16_t x;
    uint16_t y;
    uint8_t key;
};

/* No manual says whether an area includes its edges, so a touch this near to one proves nothing. */
enum { PNL_TOUCH_EDGE = 1 };

struct pnl_stimuli;

/*
 * With these functions, a monitor works out what a touch must do and what the panel must show. They
 * are used only in a judged case, on a target with a control.
 */
struct pnl_predictor {
    /* Takes the place of `touched`, and is called just before the event. */
    void (*expect)(void *model, struct pnl_touch_event event, int64_t now_us);
    /*
     * The panel has had time to act on all commands and events, and to refresh its screen. Returns
     * false if a message is still due. With `is_overdue`, it reports that message as missing.
     */
    bool (*settle)(void *model, bool is_overdue, int64_t now_us);
    /*
     * Appends a pnl_query for each value that the manual fixes throughout `when`. The oracle's
     * `state` then gives that value.
     */
    void (*known_state)(void *model, struct pnl_span when, struct pnl_buffer *queries);
    /* Makes a random test for the fuzzer. */
    void (*stimulate)(struct pnl_stimuli *stimuli);
    /* Optional. Whether a touch can change what lasts, such as the clock or the configuration. */
    bool (*touch_is_hazardous)(const struct pnl_settings *settings);
};

struct pnl_oracle {
    void *(*create)(const struct pnl_oracle_setup *setup);
    void (*destroy)(void *model);
    const struct pnl_link_settings *(*link_settings)(const void *model);
    /* Takes the host's next message, whose last byte came during `arrival`. */
    enum pnl_due (*request)(void *model, const struct pnl_message *message,
                            struct pnl_span arrival);

    /* Sets a state key that can be set. For a monitor, this states what the panel holds. */
    void (*set)(void *model, size_t key, uint32_t index, uint32_t value, int64_t now_us);
    /* Adds an object to those of the project. This is NULL unless the protocol has objects. */
    bool (*declare)(void *model, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error);
    /* Draws the screen into `raster`. Returns false if memory runs out. */
    bool (*screen)(void *model, int64_t now_us, struct pnl_image *raster);
    /*
     * The power was cut and came back at some time in `when`. The model keeps its project and what
     * the manual calls non-volatile, and its link settings become the saved ones. A simulator boots
     * from the end of `when`. A monitor of a panel that answers is then rebooting, as after a
     * reset.
     */
    void (*power_cycle)(void *model, struct pnl_span when);

    /* These are for a simulator. */
    /* Optional. Sends what is due. Returns when more will be due, or PNL_NEVER. */
    int64_t (*advance)(void *model, int64_t now_us);
    /* Optional. The host has finished, so this sends at once every reply that is still owed. */
    void (*finish)(void *model);
    /* This is NULL if the panel has no keypad. */
    void (*key)(void *model, uint8_t key, int64_t now_us);
    void (*press)(void *model, uint16_t x, uint16_t y, int64_t now_us);
    void (*release)(void *model, int64_t now_us);
    /* Appends the key's values as uint32_t. Returns false if the screen has nothing with that
     * index. */
    bool (*state)(void *model, struct pnl_query query, int64_t now_us, struct pnl_buffer *values);

    /* The rest are for a monitor. `reply` is whatever came in place of the answer. It may be
     * damaged, or one piece of a long message. */
    void (*reply)(void *model, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when);
    void (*unanswered)(void *model, const struct pnl_message *request, int64_t now_us);
    /* If a panel may send this message unasked, handles it and returns true. */
    bool (*volunteered)(void *model, const struct pnl_message *message, int64_t now_us);
    void (*unexpected)(void *model, const struct pnl_message *message, int64_t now_us);
    /* Optional. A touch began or ended, and may have changed the state without any message. */
    void (*touched)(void *model, bool is_down, int64_t now_us);
    /* Forgets the learnt state, but keeps the waits that are still running. */
    void (*forget)(void *model);
    /* Returns true if the panel may be ignoring input for now, as after a reset. */
    bool (*is_rebooting)(const void *model);
    /* Optional. Returns true if the panel is waiting for a person to touch its calibration crosses,
     * and so may not answer. */
    bool (*is_calibrating)(const void *model);
    /* Optional. Returns true if the panel is showing something for a set time, and may answer only
     * afterwards. */
    bool (*is_occupied)(const void *model);
    /* Tells the model that the panel answers again, with these link settings. This is NULL if the
     * panel sends the requests. */
    void (*resume)(void *model, const struct pnl_link_settings *link_settings);
    /* Optional. Returns the earliest time at which the host may send `message` without breaking a
     * timing rule, other than those in `waived`. */
    int64_t (*ready_us)(const void *model, const struct pnl_message *message, pnl_rule_set waived);
    /* This is NULL unless the panel sends the requests. If it does, they go to `volunteered`, and
     * the host's replies go to `request`. */
    const struct pnl_serving *serving;
    const struct pnl_predictor *predictor;
};

#endif
