/* This header defines the state of a MIS-E panel, and declares the parts of the oracle that share
 * it. */
#ifndef PNL_ORACLES_MISE_MODEL_H
#define PNL_ORACLES_MISE_MODEL_H

#include "codecs/mise/mise.h"
#include "oracles/core.h"
#include "oracles/mise/rules.h"
#include "oracles/mise/settings.h"
#include "oracles/raster/raster.h"

enum { MISE_FIFO_FRAMES = 24, MISE_BUSY_FRAMES = 22, MISE_CROSSES = 4 };

enum mise_layer { MISE_BOTTOM, MISE_TOP, MISE_LAYERS };

struct mise_slides {
    enum mise_layer layer;
    struct pnl_point corner;
    int64_t start_us;
    int64_t interval_us;
    int64_t shown; /* counting every loop */
    int64_t total; /* the show runs while more are to be shown */
    int64_t count;
    uint16_t pictures[MISE_MOST_DATA / 2];
};

/* The FIFO has a clock of its own. It adds the time that bytes would take on a serial line, because
 * a pipe delivers them at once. */
struct mise_fifo {
    int64_t clock_us;
    int64_t real_us;                   /* when the clock last moved */
    int64_t done_us[MISE_FIFO_FRAMES]; /* oldest first */
    size_t count;
    bool has_warned;
    uint32_t lost;
    struct pnl_buffer answers_due_us; /* in real time */
};

/* A monitor has been told of this touch and this key, and checks their reports. */
struct mise_expected {
    bool has_touch;
    bool is_down;
    bool is_touch_due;
    struct pnl_point point;
    struct pnl_point former_point; /* before the last drag */
    bool has_key;
    bool is_key_due;
    uint8_t key;
};

/* These are bit numbers for the state that a monitor has seen set. */
enum { MISE_KNOWS_BACKLIGHT, MISE_KNOWS_BRIGHTNESS, MISE_KNOWS_SPACING, MISE_KNOWS_BUZZER };

struct mise_model {
    struct pnl_core core;

    struct pnl_image layers[MISE_LAYERS]; /* empty until first used */
    struct pnl_brush foreground;
    struct pnl_brush background;
    struct pnl_point spacing;
    struct mise_slides slides;
    int64_t pixels_drawn;         /* by the current frame */
    bool is_assumed[MISE_LAYERS]; /* the manual does not say what that frame does to the layer */
    bool is_touch_on;
    uint32_t crosses_left;
    bool is_baud_pending; /* saved_baud takes effect at the next power-on */

    /* These are for a simulator. */
    struct mise_fifo fifo;
    bool is_backlight_on;
    uint32_t brightness;
    uint32_t saved_baud;
    int64_t powered_us;
    int64_t buzzer_ends_us;
    int64_t pressed_us;
    bool is_pressed;

    /* These are for a monitor. */
    bool is_rebooting;
    bool is_out_of_sync; /* a handshake may be lost, and none has been answered since */
    bool is_touch_known;
    bool is_touch_confirmed; /* a reply has come since it was switched */
    bool may_go_on;          /* the last message was one whose end the manual leaves open */
    size_t unconfirmed;      /* frames that may be in the FIFO */
    size_t since_answered;   /* frames after the last handshake that was answered */
    int64_t answered_us;
    int64_t last_frame_us;
    struct mise_expected expected;
    unsigned known_keys;
    bool may_be_beeping;
    int64_t beep_us;
    int64_t beep_began_by_us;
};

static inline uint32_t mise_value(const struct mise_model *model, size_t field)
{
    return pnl_message_value(model->core.message, field, 0);
}

/* Reads a point from two neighbouring fields. */
static inline struct pnl_point mise_point(const struct mise_model *model, size_t field)
{
    return (struct pnl_point){(int)mise_value(model, field), (int)mise_value(model, field + 1)};
}

static inline size_t mise_offset(const struct mise_model *model, size_t field, size_t item)
{
    return pnl_message_offset(model->core.message, field, item);
}

/* model.c */
void *pnl_mise_create(const struct pnl_oracle_setup *setup);
void pnl_mise_destroy(void *opaque);
void pnl_mise_forget(void *opaque);
void pnl_mise_power_cycle(void *opaque, struct pnl_span when);
/* Begins handling a message or an event, and advances the model to its time. */
void pnl_mise_begin(struct mise_model *model, const struct pnl_message *message,
                    struct pnl_span when);
struct pnl_image *pnl_mise_layer(struct mise_model *model, enum mise_layer layer);
/* Adds the area of a box to the drawing time of the current frame. */
void pnl_mise_charge(struct mise_model *model, struct pnl_box box);
/* Notes that the current frame draws in this box. The manual says nothing of clipping, so a box
 * that leaves the screen makes the whole layer a matter of assumption. */
void pnl_mise_reach(struct mise_model *model, enum mise_layer layer, struct pnl_box box);
bool pnl_mise_screen(void *opaque, int64_t now_us, struct pnl_image *raster);

/* requests.c */
enum pnl_due pnl_mise_request(void *opaque, const struct pnl_message *message,
                              struct pnl_span arrival);

/* damage.c */
void pnl_mise_report_damage(struct mise_model *model);

/* shapes.c, text.c and pictures.c. Each returns false if it ignores the command because of a bad
 * value. */
bool pnl_mise_draw_shape(struct mise_model *model);
/* Reports corners that are the wrong way round, and puts them right. */
struct pnl_box pnl_mise_box(struct mise_model *model, enum mise_layer layer, struct pnl_point first,
                            struct pnl_point last, size_t offset);
bool pnl_mise_draw_text(struct mise_model *model);
bool pnl_mise_draw_picture(struct mise_model *model);
void pnl_mise_advance_slides(struct mise_model *model);

/* fifo.c. pnl_mise_fifo_admit returns false if the current frame is lost. Call pnl_mise_fifo_add
 * after the frame has been carried out. */
bool pnl_mise_fifo_admit(struct mise_model *model);
void pnl_mise_fifo_add(struct mise_model *model);
size_t pnl_mise_fifo_length(const struct mise_model *model);
int64_t pnl_mise_advance(void *opaque, int64_t now_us);
void pnl_mise_finish(void *opaque);

/* input.c */
void pnl_mise_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us);
void pnl_mise_release(void *opaque, int64_t now_us);
void pnl_mise_key(void *opaque, uint8_t key, int64_t now_us);

/* prediction.c */
void pnl_mise_expect(void *opaque, struct pnl_touch_event event, int64_t now_us);
bool pnl_mise_settle(void *opaque, bool is_overdue, int64_t now_us);
/* Checks the report of a touch or a key, if it is the current message. */
void pnl_mise_check_report(struct mise_model *model);
/* Notes what the current request lets a monitor know. */
void pnl_mise_follow_request(struct mise_model *model, bool is_carried_out);

/* stimuli.c */
void pnl_mise_stimulate(struct pnl_stimuli *stimuli);

/* replies.c */
void pnl_mise_reply(void *opaque, const struct pnl_message *request,
                    const struct pnl_message *reply, struct pnl_span when);
void pnl_mise_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us);
bool pnl_mise_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us);
void pnl_mise_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us);

/* state.c */
enum { MISE_STATE_KEY_COUNT = 13 };
extern const struct pnl_state_key pnl_mise_state_keys[MISE_STATE_KEY_COUNT];
bool pnl_mise_state(void *opaque, struct pnl_query query, int64_t now_us,
                    struct pnl_buffer *values);
void pnl_mise_known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries);

/* hazard.c */
struct pnl_hazard pnl_mise_hazard(struct pnl_guard *guard,
                                  const struct pnl_link_settings *link_settings, unsigned allowed,
                                  const uint8_t *bytes, size_t length);

#endif
