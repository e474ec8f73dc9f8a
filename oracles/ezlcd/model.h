/* This header defines the state of an ezLCD-5x, and declares the parts of the oracle that share
 * it. */
#ifndef PNL_ORACLES_EZLCD_MODEL_H
#define PNL_ORACLES_EZLCD_MODEL_H

#include "codecs/ezlcd/ezlcd.h"
#include "oracles/core.h"
#include "oracles/ezlcd/card.h"
#include "oracles/ezlcd/display.h"
#include "oracles/ezlcd/rules.h"
#include "oracles/storage.h"

enum {
    EZ_BUTTONS = 64,
    EZ_HANDLES = 2,
    EZ_ICONS = 255,
    EZ_DATA_LIMIT = 16 << 20, /* of one command or reply */
};

enum ez_handle_state { EZ_HANDLE_UNSEEN, EZ_CLOSED, EZ_OPENED, EZ_CREATED };

struct ez_handle {
    enum ez_handle_state state;
    struct ez_entry *entry; /* set while open; a monitor may not know it */
    size_t position;
    bool is_position_known;
};

enum ez_button_state { EZ_DELETED, EZ_UP, EZ_DOWN, EZ_DISABLED, EZ_HIDDEN, EZ_BUTTON_UNSEEN };

struct ez_button {
    enum ez_button_state state;
    uint32_t icons[3]; /* up, down and disabled; UINT32_MAX is none */
    struct pnl_point corner;
    struct pnl_box zone;
};

/* A monitor has been told of this touch, and counts its events. */
struct ez_gesture {
    bool is_predicted;
    struct pnl_point point;
    int button; /* the one under it, or -1 */
    int64_t pressed_us;
    int64_t held_us;
    size_t count;
};

struct ez_touch {
    uint8_t protocol;
    bool is_blocked; /* by a file */
    uint32_t crosses_left;
    bool announces_calibration;

    /* These are for a simulator. */
    bool is_pressed;
    struct pnl_point point;
    int held; /* the button that is held down, or -1 */
    int64_t next_report_us;

    /* These are for a monitor. */
    bool is_protocol_known;
    bool is_confirmed;   /* a reply has come since any of this changed */
    bool is_since_start; /* nothing was missed since the panel started, so `is_blocked` is right */
    struct ez_gesture events;
};

struct ez_icon {
    uint8_t id;
    struct pnl_buffer file; /* empty if a monitor has not seen it */
    uint32_t cost;
    uint32_t key;
};

struct ez_pin {
    bool is_known;
    uint8_t flags;
    bool level;
    bool is_level_known;
    bool level_after; /* the level after a timed write ends */
    int64_t ends_us;
};

/* This is a whole message, reassembled if it came in pieces. */
struct ez_whole {
    struct pnl_message head;
    struct pnl_buffer tail; /* the items of its list or string */
    bool is_too_long;
};

struct ez_model {
    struct pnl_core core;
    struct ez_whole request;
    bool is_in_range; /* all the request's fields are in range */
    const struct pnl_command *previous;

    struct ez_pen pen;
    struct ez_place slots[EZ_SLOTS]; /* only those that the pen marks as saved are valid */
    struct ez_display display;
    struct ez_touch touch;
    struct ez_button buttons[EZ_BUTTONS];
    bool are_buttons_fresh; /* no command has used them since the start, or since they were
                               forgotten */
    struct ez_icon *cache;  /* room for EZ_ICONS, or NULL until one is loaded */
    size_t cached;
    struct ez_card card;
    struct ez_handle handles[EZ_HANDLES];
    struct ez_pin pins[UINT8_MAX + 1];
    size_t pins_end; /* no pin from this one on has been used */
    struct pnl_clock rtc;
    bool is_booting;
    uint8_t extra_resets; /* resets sent while it may have been booting; each may bring an EA */

    /* These are for a simulator. */
    struct pnl_buffer answer;
    struct pnl_buffer finds; /* the names that SD_FIND_NEXT has yet to return */
    struct pnl_storage raw;
    uint64_t project_size;
    int64_t boots_until_us;
    bool announces_boot;

    /* These are for a monitor. */
    struct ez_whole reply;
    bool is_rebooting;     /* from a reset until the mode has been seen again */
    bool is_out_of_sync;   /* the panel may be out of sync, and no reply has come since */
    bool may_await_pixels; /* it is out of sync because it may be waiting for pixels */
    bool is_rtc_from_epoch;
    bool may_be_closing; /* a file was closed, and no reply has come since */
};

static inline enum pnl_ez_command ez_command(const struct ez_model *model)
{
    return ez_id_of(model->request.head.command);
}

static inline uint32_t ez_value(const struct ez_model *model, size_t field)
{
    return pnl_message_value(&model->request.head, field, 0);
}

static inline int ez_number(const struct ez_model *model, size_t field)
{
    return (int)pnl_message_number(&model->request.head, field, 0);
}

/* Reads a point from two neighbouring fields. */
static inline struct pnl_point ez_point(const struct ez_model *model, size_t field)
{
    return (struct pnl_point){ez_number(model, field), ez_number(model, field + 1)};
}

/* Returns the rule if the model knows enough to enforce it, and otherwise EZ_NO_RULE. */
static inline enum ez_rule ez_if(bool is_known, enum ez_rule rule)
{
    return is_known ? rule : EZ_NO_RULE;
}

/* model.c */
void *pnl_ez_create(const struct pnl_oracle_setup *setup);
void pnl_ez_destroy(void *opaque);
void pnl_ez_forget(void *opaque);
void pnl_ez_reset(struct ez_model *model);
void pnl_ez_power_cycle(void *opaque, struct pnl_span when);
int64_t pnl_ez_advance(void *opaque, int64_t now_us);
void pnl_ez_finish(void *opaque);
/* Begins handling a message or an event, and advances the model to its time. */
void pnl_ez_begin(struct ez_model *model, const struct pnl_message *message, struct pnl_span when);

/* requests.c */
enum pnl_due pnl_ez_request(void *opaque, const struct pnl_message *message,
                            struct pnl_span arrival);
/* Adds an intact piece. True once the message is whole. */
bool pnl_ez_gather(struct ez_whole *whole, const struct pnl_message *piece);
/* Carries out the request. A simulator calls this when the request arrives. So does a monitor,
 * unless there is a reply, in which case it waits for that. */
void pnl_ez_carry_out(struct ez_model *model);
/* Reports a bad field of the request, even if a monitor is already handling the reply. */
void pnl_ez_fault(struct ez_model *model, enum ez_rule rule, size_t field, const char *format, ...)
    PNL_PRINTF(4, 5);

/* answers.c. In a simulator, these build the reply and return the value that they were given. In a
 * monitor, they return what the panel sent, and report a difference unless the rule is
 * EZ_NO_RULE. */
enum pnl_ez_command pnl_ez_answer(struct ez_model *model, enum pnl_ez_command row,
                                  enum ez_rule rule, const char *why);
uint32_t pnl_ez_answer_value(struct ez_model *model, size_t field, uint32_t value,
                             enum ez_rule rule);
/* Answers with `length` bytes, and then zeros up to `total`. */
void pnl_ez_answer_bytes(struct ez_model *model, const void *bytes, size_t length, size_t total,
                         enum ez_rule rule);
/* Answers with the request's normal reply, or its first error reply. Returns true for the normal
 * one. */
bool pnl_ez_succeeds(struct ez_model *model, bool succeeds, enum ez_rule rule, const char *why);

/* replies.c */
void pnl_ez_reply(void *opaque, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when);
void pnl_ez_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us);
bool pnl_ez_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us);
void pnl_ez_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us);

/* pen.c */
void pnl_ez_reset_pen(struct ez_pen *pen, enum pnl_certainty unread, enum pnl_certainty presumed);
void pnl_ez_set_colour(struct ez_model *model);
void pnl_ez_set_position(struct ez_model *model);
uint32_t pnl_ez_colour(uint32_t value, size_t width);
/* Moves the position, and lowers its certainty to at most `certainty`. */
void pnl_ez_move(struct ez_model *model, struct pnl_point point, enum pnl_certainty certainty);
/* Prepares to draw within a box. If the box's place is uncertain, the whole frame becomes
 * uncertain. */
struct ez_stroke pnl_ez_stroke(struct ez_model *model, struct pnl_box box,
                               enum pnl_certainty place_certainty);
/* The same, in the pen's own colour. */
struct ez_stroke pnl_ez_ink_stroke(struct ez_model *model, struct pnl_box box,
                                   enum pnl_certainty place_certainty);

/* shapes.c and text.c */
void pnl_ez_draw_straight(struct ez_model *model);
void pnl_ez_draw_round(struct ez_model *model);
void pnl_ez_draw_area(struct ez_model *model);
void pnl_ez_text(struct ez_model *model);

/* pictures.c */
void pnl_ez_put_bitmap(struct ez_model *model);
void pnl_ez_put_picture(struct ez_model *model);
/* Returns the box that the icon covers. If `place` is NULL, it only measures the icon. */
struct pnl_box pnl_ez_draw_icon(struct ez_model *model, uint32_t id, const struct ez_place *place);

/* cache.c */
void pnl_ez_use_cache(struct ez_model *model);
struct ez_icon *pnl_ez_cached(struct ez_model *model, uint32_t id);
void pnl_ez_empty_cache(struct ez_model *model);

/* frames.c */
void pnl_ez_reset_display(struct ez_display *display, enum pnl_certainty presumed);
struct pnl_image *pnl_ez_frame(struct ez_model *model, size_t frame);
void pnl_ez_use_frames(struct ez_model *model);
bool pnl_ez_screen(void *opaque, int64_t now_us, struct pnl_image *raster);

/* buttons.c */
void pnl_ez_use_buttons(struct ez_model *model);

/* touch.c */
void pnl_ez_use_touch(struct ez_model *model);
void pnl_ez_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us);
void pnl_ez_release(void *opaque, int64_t now_us);
int64_t pnl_ez_report_touch(struct ez_model *model);
void pnl_ez_check_event(struct ez_model *model);

/* prediction.c */
void pnl_ez_expect(void *opaque, struct pnl_touch_event event, int64_t now_us);
bool pnl_ez_settle(void *opaque, bool is_overdue, int64_t now_us);
void pnl_ez_count_event(struct ez_model *model);
/* Notes what the current request lets a monitor know. */
void pnl_ez_follow_request(struct ez_model *model);

/* stimuli.c */
void pnl_ez_stimulate(struct pnl_stimuli *stimuli);

/* paths.c */
enum ez_presence { EZ_ABSENT, EZ_PRESENT, EZ_UNSURE };
struct ez_path {
    char text[EZ_PATH_LIMIT];
    char folder[EZ_PATH_LIMIT]; /* the folder that holds it */
    const char *name;
    bool is_valid; /* it is well formed, and there may be a card */
    enum ez_presence presence;
    struct ez_entry *entry; /* if present; NULL for the top folder */
};
/* Reads the request's string, and looks it up. */
void pnl_ez_read_path(struct ez_model *model, struct ez_path *path, bool may_have_wildcards);
bool pnl_ez_has_card(const struct ez_model *model);
bool pnl_ez_is_file(const struct ez_path *path);
bool pnl_ez_folder_exists(const struct ez_model *model, const char *folder);
bool pnl_ez_can_be_made(const struct ez_model *model, const struct ez_path *path);

/* files.c, folders.c and volume.c */
/* Returns true if a file id has the entry open. */
bool pnl_ez_is_in_use(const struct ez_model *model, const struct ez_entry *entry);
void pnl_ez_open_file(struct ez_model *model);
void pnl_ez_close_files(struct ez_model *model);
void pnl_ez_use_file(struct ez_model *model);
void pnl_ez_delete_file(struct ez_model *model);
void pnl_ez_list(struct ez_model *model);
void pnl_ez_change_folder(struct ez_model *model);
void pnl_ez_use_volume(struct ez_model *model);
uint64_t pnl_ez_free_space(const struct ez_model *model);
/* Reports a count past EZ_DATA_LIMIT. */
bool pnl_ez_fits_reply(struct ez_model *model, size_t field);

/* gpio.c and rtc.c */
void pnl_ez_use_pin(struct ez_model *model);
bool pnl_ez_pin_level(const struct ez_model *model, size_t pin);
/* Returns true if the request is a timed write that lasts longer than the reply timeout. */
bool pnl_ez_may_be_timing(const struct ez_model *model, const struct pnl_message *request);
void pnl_ez_use_rtc(struct ez_model *model);

/* state.c */
enum { EZ_STATE_KEY_COUNT = 19 };
extern const struct pnl_state_key pnl_ez_state_keys[EZ_STATE_KEY_COUNT];
bool pnl_ez_state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values);
void pnl_ez_known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries);

/* hazard.c, capture.c and config.c */
struct pnl_hazard pnl_ez_hazard(struct pnl_guard *guard,
                                const struct pnl_link_settings *link_settings, unsigned allowed,
                                const uint8_t *bytes, size_t length);
#define EZ_CAPTURE_FOLDER "Scr_Cap"
/* The number in "Scr_0001.bmp", or -1. */
int pnl_ez_capture_number(const char *name, size_t length);
enum pnl_capture pnl_ez_capture(const struct pnl_dialogue *dialogue, struct pnl_image *screen,
                                struct pnl_error *why);
bool pnl_ez_prepare_project(struct pnl_project *project, struct pnl_error *error);

#endif
