/* This header defines the state of a vLcds panel, and declares the parts of the oracle that share
 * it. */
#ifndef PNL_ORACLES_VLCDS_MODEL_H
#define PNL_ORACLES_VLCDS_MODEL_H

#include "oracles/core.h"
#include "oracles/vlcds/layout.h"
#include "oracles/vlcds/rules.h"
#include "oracles/vlcds/settings.h"

enum { VL_CHANNELS = 2, VL_FULL_BACKLIGHT = 100 };

struct vl_trace {
    size_t count;
    uint8_t samples[VL_WAVE_WIDTH]; /* oldest first */
};

struct vl_wave {
    struct vl_trace added[VL_CHANNELS];
    struct vl_trace plotted[VL_CHANNELS];
};

struct vl_widget {
    struct vl_control first; /* its state at power-on */
    uint32_t value;
    struct vl_text text;
    bool is_entered;
    bool is_known;        /* a monitor knows its value */
    bool is_followed;     /* a monitor has seen every key or sample since it was emptied */
    struct vl_wave *wave; /* owned by the widget; only a waveform has one */
};

struct vl_message_box {
    bool is_shown;
    int font;
    int64_t ends_us;
    struct vl_text text;
};

/* This is a touch or a key that a monitor has been told of. Widgets count from 1, and 0 is none. */
struct vl_gesture {
    bool is_open;
    size_t control;
    struct pnl_point start;
    struct pnl_point end;
    uint8_t key; /* 0 for a touch */
    size_t uploads;
    uint32_t value; /* of the last upload */
};

/* This is what a monitor must know to predict a touch. It is all zero if it cannot. */
struct vl_tracking {
    bool is_since_reset; /* nothing that it missed can have opened a keyboard or a message */
    bool is_page_whole;  /* nothing was drawn over the page */
    bool is_backlight_known;
    bool is_dark;
    bool is_touch_test_known;
    bool has_had_message;
    bool is_message_last; /* the only message so far was the last command */
    size_t keyboard;      /* the edit box whose keyboard is open */
    size_t entered;       /* the edit box whose known text can now be read */
    struct vl_gesture gesture;
};

struct vl_model {
    struct pnl_core core;
    const struct vl_layout *layout; /* may be NULL */
    struct pnl_buffer widgets;      /* the layout's, or else those that the host has named */
    struct pnl_image raster;        /* empty until first used */
    uint8_t page;
    struct vl_message_box box;
    bool is_touch_on;
    bool is_down;

    /* These are for a simulator. The next two are widget numbers, counted from 1, or 0 for none. */
    size_t pressed;
    size_t typed_in; /* its keyboard is open */
    struct pnl_point finger;
    uint32_t backlight;
    uint32_t last_level; /* the last level that was not 0 */
    bool is_touch_tested;
    uint32_t crosses_left;
    int64_t boots_until_us;

    /* These are for a monitor. */
    size_t page_rule; /* what reading another page would break, or 0 */
    bool is_rebooting;
    bool is_out_of_sync;     /* bad input came, and no reply since */
    bool may_go_on;          /* more bytes may follow, in a form that the manual does not give */
    bool is_touch_confirmed; /* a reply has come since it was switched */
    bool awaits_enter;       /* Enter has not been pressed since the last reset */
    bool may_calibrate;
    bool may_be_busy; /* with a command that has come since the last reply */
    int64_t ready_us;
    bool is_screen_known;        /* only drawing commands have changed it since it was cleared */
    bool may_have_keyboard;      /* a touch may have opened it */
    int64_t may_redraw_until_us; /* a message may end, and bring the page back, until then */
    struct vl_tracking tracking;
};

static inline uint32_t vl_value(const struct vl_model *model, size_t field)
{
    return pnl_message_value(model->core.message, field, 0);
}

static inline size_t vl_offset(const struct vl_model *model, size_t field)
{
    return pnl_message_offset(model->core.message, field, 0);
}

static inline size_t vl_widget_count(const struct vl_model *model)
{
    return PNL_BUFFER_COUNT(&model->widgets, struct vl_widget);
}

static inline struct vl_widget *vl_widget_at(const struct vl_model *model, size_t index)
{
    return (struct vl_widget *)model->widgets.data + index;
}

static inline bool vl_drops_hidden_pages(const struct vl_model *model)
{
    return PNL_SETTING(model, VL_SET_HIDDEN_PAGES) == VL_HIDDEN_PAGES_DROPPED;
}

/* model.c */
void *pnl_vl_create(const struct pnl_oracle_setup *setup);
void pnl_vl_destroy(void *opaque);
void pnl_vl_forget(void *opaque);
void pnl_vl_reset(struct vl_model *model);
void pnl_vl_power_cycle(void *opaque, struct pnl_span when);
/* Begins handling a message or an event, and advances the model to its time. */
void pnl_vl_begin(struct vl_model *model, const struct pnl_message *message, struct pnl_span when);
struct pnl_image *pnl_vl_raster(struct vl_model *model);
void pnl_vl_show_page(struct vl_model *model, uint8_t page);
/* Makes a monitor treat the page and every value as unknown. */
void pnl_vl_doubt(struct vl_model *model);
/* Both return NULL if there is no such control. With no layout, pnl_vl_widget creates one if there
 * is room. */
struct vl_widget *pnl_vl_find(const struct vl_model *model, struct vl_address address);
struct vl_widget *pnl_vl_widget(struct vl_model *model, struct vl_address address);

/* requests.c */
enum pnl_due pnl_vl_request(void *opaque, const struct pnl_message *message,
                            struct pnl_span arrival);
/* Reads the message's last field as text, and reports bytes that are not valid text. */
struct vl_text pnl_vl_take_text(struct vl_model *model);
/* Returns true if the field has one of these two values, and otherwise reports it under `rule`. */
bool pnl_vl_check_either(struct vl_model *model, size_t rule, size_t field, uint32_t one,
                         uint32_t other);

/* damage.c */
void pnl_vl_report_damage(struct vl_model *model);

/* controls.c */
/* Returns the address of the control that an intact message names. */
struct vl_address pnl_vl_address_of(const struct pnl_message *message);
enum pnl_due pnl_vl_use_control(struct vl_model *model);
/* Sends a message's six bytes, and any text. */
void pnl_vl_send(struct vl_model *model, enum pnl_vl_command id, const uint8_t fields[5],
                 const struct vl_text *text);

/* drawing.c. pnl_vl_draw returns false if it ignores the command because of a bad value. */
bool pnl_vl_draw(struct vl_model *model);
/* Draws the part of a picture that falls in `clip`, or else all of it at `corner`. Returns its
 * size, or 0 by 0 if it is missing. */
struct pnl_point pnl_vl_draw_picture(struct vl_model *model, uint32_t number,
                                     struct pnl_point corner, const struct pnl_box *clip);
/* Stops at the first character that would cross the box's right edge. */
void pnl_vl_draw_text(struct pnl_image *raster, struct pnl_box box, const struct vl_text *text,
                      int font, uint32_t colour);

/* looks.c */
void pnl_vl_draw_widget(struct vl_model *model, const struct vl_widget *widget);
void pnl_vl_draw_page(struct vl_model *model);
bool pnl_vl_screen(void *opaque, int64_t now_us, struct pnl_image *raster);

/* keyboard.c */
void pnl_vl_draw_keyboard(struct pnl_image *raster);
/* The ASCII code of the key there, or 0. */
uint8_t pnl_vl_key_at(const struct pnl_image *raster, struct pnl_point point);
void pnl_vl_type(struct vl_model *model, struct vl_widget *edit, enum vl_key_type key,
                 uint8_t character);
void pnl_vl_key(void *opaque, uint8_t key, int64_t now_us);

/* touch.c */
void pnl_vl_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us);
void pnl_vl_release(void *opaque, int64_t now_us);
/* Does what a button does when it is let go. */
void pnl_vl_work_button(struct vl_model *model, const struct vl_control *button);

/* prediction.c */
void pnl_vl_expect(void *opaque, struct pnl_touch_event event, int64_t now_us);
bool pnl_vl_settle(void *opaque, bool is_overdue, int64_t now_us);
/* These two check the current message. The first is for an upload while a gesture is open. */
void pnl_vl_check_predicted_upload(struct vl_model *model);
void pnl_vl_check_entered(struct vl_model *model, const struct pnl_message *request);
/* Notes what the current request, which has been carried out, lets a monitor know. */
void pnl_vl_follow_request(struct vl_model *model);

/* stimuli.c */
void pnl_vl_stimulate(struct pnl_stimuli *stimuli);

/* replies.c */
/* Checks the current upload against a button, which is NULL if the layout does not have it. */
void pnl_vl_check_button(struct vl_model *model, const struct vl_control *button);
void pnl_vl_reply(void *opaque, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when);
void pnl_vl_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us);
bool pnl_vl_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us);
void pnl_vl_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us);
void pnl_vl_touched(void *opaque, bool is_down, int64_t now_us);

/* state.c */
enum { VL_STATE_KEY_COUNT = 24 };
extern const struct pnl_state_key pnl_vl_state_keys[VL_STATE_KEY_COUNT];
bool pnl_vl_state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values);
void pnl_vl_known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries);

#endif
