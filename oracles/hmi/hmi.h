/*
 * An HMI is the part of a panel that shows a project and takes touches: the VP memory, the curve
 * buffers, the controls and display variables, and the screen. It knows no commands and no
 * registers. A model embeds a struct hmi, and connects it to those through a struct hmi_firmware.
 *
 * A monitor runs no cycles. It works a control only for a touch whose place it knows. Section
 * numbers in this folder refer to the UnicView AD Development Guide.
 */
#ifndef PNL_ORACLES_HMI_HMI_H
#define PNL_ORACLES_HMI_HMI_H

#include "oracles/core.h"
#include "oracles/hmi/objects.h"
#include "oracles/hmi/project/project.h"
#include "oracles/hmi/settings.h"
#include "oracles/storage.h"

enum {
    HMI_YEAR,
    HMI_MONTH,
    HMI_DAY,
    HMI_WEEKDAY,
    HMI_HOUR,
    HMI_MINUTE,
    HMI_SECOND,
    HMI_RTC_LENGTH
};
/* The manual gives no depth; this is more than the widest screen can plot. */
enum { HMI_CURVES = 8, HMI_CURVE_DEPTH = 2048 };

struct hmi_curve {
    size_t total;
    uint16_t *samples; /* a ring of HMI_CURVE_DEPTH, from the first sample on */
};

/* A frame is the state at the screen's last refresh. With no objects, only the picture is kept. */
struct hmi_frame {
    uint32_t picture;
    struct pnl_storage ram;
    struct hmi_curve curves[HMI_CURVES];
    uint8_t rtc[HMI_RTC_LENGTH];
    bool is_broken; /* memory ran out */
};

struct hmi_held {
    const struct pnl_object *control; /* NULL if the finger is on none */
    struct pnl_box area;
    struct pnl_point shift; /* the offset from the control's own page to the screen */
    uint32_t page;          /* the page that was shown when it was pressed */
};

struct hmi_touch {
    bool is_down;
    int64_t pressed_us;
    struct pnl_point point;
    struct hmi_held held;
};

/* Software controls wait for the next cycle. */
struct hmi_soft_queue {
    size_t count;
    uint8_t codes[16];
};

struct hmi_keyboard {
    bool is_open;
    struct pnl_object control;
    uint32_t over; /* the page that it is open on */
    uint32_t page; /* the page with its keys */
    struct pnl_box area;
    struct pnl_point shift;
    struct pnl_object caps_key; /* has no kind while Caps Lock is off */
    uint8_t entry[UINT8_MAX];
    size_t length;
    size_t cursor;
};

/* This is the image animation that is running, if any (8.3.9). */
struct hmi_slides {
    bool is_running;
    uint32_t first;
    uint32_t last;
    int64_t frame_us;
    int64_t start_us;
};

/* This is a touch that a monitor has been told of, from its press until its release has settled. */
struct hmi_gesture {
    bool is_open;
    const struct pnl_object *control; /* NULL if it is on none */
    struct pnl_point point;
    int64_t pressed_us;
    int64_t held_us;

    /* These are set as it ends. */
    bool may_upload;
    bool has_slid; /* it held a slider for long enough, and the VP has not been read since */
    uint32_t written_vp;
    uint32_t written_words; /* 0 if it wrote no value that can be uploaded */
};

/* This is what a monitor must know to predict a touch and the screen. */
struct hmi_tracking {
    bool is_clear;   /* since the panel started, it has missed no keyboard, video or animation */
    bool is_settled; /* the screen has been refreshed since the last change */
    uint8_t origin;  /* of the words that a gesture is writing now, or PNL_UNKNOWN */
    struct hmi_gesture gesture;
};

/* Every protocol with an HMI has these state keys, at the end of its table. */
enum hmi_screen_key {
    HMI_SEEN_TEXT,
    HMI_SEEN_ICON,
    HMI_SEEN_SLOT_TEXT,
    HMI_SEEN_SLOT_ICON,
    HMI_SEEN_KEYBOARD,
    HMI_SEEN_ENTRY,
    HMI_SCREEN_KEYS,
};

/* What an HMI needs from the model around it. Each function gets the core of that model. */
struct hmi_firmware {
    /* The firmware keeps the number of the page, since the host can read and write it there. */
    uint32_t (*page)(const struct pnl_core *core);
    void (*set_page)(struct pnl_core *core, uint32_t page);
    /* Gives HMI_RTC_LENGTH bytes of BCD, from HMI_YEAR on. */
    void (*read_rtc)(struct pnl_core *core, uint8_t *bytes);
    void (*set_rtc)(struct pnl_core *core, int64_t seconds_since_2000);
    /* While a video plays, nothing is animated and the screen is not refreshed. */
    bool (*plays_video)(struct pnl_core *core);
    /* A control was pressed. `audio_id` is the file that it plays, or -1 for the usual click. */
    void (*sound)(struct pnl_core *core, int audio_id);
    void (*keyboard_changed)(struct pnl_core *core, bool is_open);
    /* A control has written these VPs, and is set to tell the host. */
    void (*upload)(struct pnl_core *core, uint32_t vp, uint32_t words);
    /* A touch status control copies bytes to the serial port, or to registers (8.2.3). */
    void (*send_bytes)(struct pnl_core *core, const uint8_t *bytes, size_t length);
    void (*write_registers)(struct pnl_core *core, uint32_t first, const uint8_t *bytes,
                            size_t length);

    /* These are positions in the protocol's table of rules. */
    uint8_t own_write_rule; /* the origin of a word that a simulator writes by itself */
    uint8_t storage_full_rule;
    uint8_t absent_control_rule;
};

/* The model sets the first four members, and leaves the rest zero. */
struct hmi {
    struct pnl_core *core;
    const struct hmi_firmware *firmware;
    uint32_t ram_words;
    struct pnl_objects objects; /* the project's, until one is declared; then those in `declared` */
    struct pnl_buffer declared;
    struct pnl_storage ram;
    struct hmi_touch touch;

    /* Simulator only. */
    int64_t next_cycle_us;
    struct hmi_frame frame;
    struct hmi_keyboard keyboard;
    struct hmi_slides slides;
    struct hmi_soft_queue soft_queue;
    struct hmi_curve curves[HMI_CURVES];

    /* Monitor only. It has a bit for each VP that an animation writes, and so is never known. */
    bool serves_monitor; /* it simulates for a master's monitor, and so only guesses its own writes
                          */
    uint8_t animated_vps[HMI_RAM_WORDS / 8];
    struct hmi_tracking tracking;
};

static inline bool hmi_is_simulator(const struct hmi *hmi)
{
    return hmi->core->setup.outlet.send != NULL;
}

static inline uint32_t hmi_setting(const struct hmi *hmi, enum hmi_setting setting)
{
    return hmi->core->setup.settings.values[setting];
}

static inline int64_t hmi_now(const struct hmi *hmi)
{
    return hmi->core->when.most_us;
}

static inline uint32_t hmi_page(const struct hmi *hmi)
{
    return hmi->firmware->page(hmi->core);
}

/* Whether a monitor that knows the page also knows that the screen shows it, and nothing else. */
static inline bool hmi_shows_page(const struct hmi *hmi)
{
    return hmi->tracking.is_settled && !hmi->keyboard.is_open;
}

/* Past the end of RAM, it reads 0. */
static inline uint16_t hmi_word(const struct hmi *hmi, uint32_t vp)
{
    return vp < hmi->ram_words ? pnl_storage_get(&hmi->ram, vp).value : 0;
}

/* hmi.c */
void pnl_hmi_free(struct hmi *hmi);
/* Drops the curves, the touch, and any open keyboard or running animation. RAM is left as it is. */
void pnl_hmi_restart(struct hmi *hmi);
/* Stores a word in RAM or in another of the model's memories. A memory that is full is emptied. */
void pnl_hmi_store(struct hmi *hmi, struct pnl_storage *storage, uint32_t address,
                   struct pnl_word word);
/*
 * Writes a VP as the panel itself would. A monitor keeps the value only as a guess. Past the end of
 * RAM, nothing happens.
 */
void pnl_hmi_put_word(struct hmi *hmi, uint32_t vp, uint16_t value);
/* Copies the parameters of each display variable that has a PP to that address. */
void pnl_hmi_load_objects(struct hmi *hmi);
bool pnl_hmi_add_object(struct hmi *hmi, const struct pnl_object *object, struct pnl_error *error);
/* Changes the page without stopping an image animation. */
void pnl_hmi_show(struct hmi *hmi, uint32_t page);
/* Changes the page, and stops any image animation. */
void pnl_hmi_jump(struct hmi *hmi, uint32_t page);
/* Whether the page has an image animation, so that the panel may leave it by itself. */
bool pnl_hmi_may_leave(const struct hmi *hmi, uint32_t page);
/* Whether the project has the page that was asked for, and the panel cannot leave it by itself. */
bool pnl_hmi_stays_on_page(const struct hmi *hmi);
/* Whether the project is unknown, or has a control that sets the clock or writes registers. */
bool pnl_hmi_touch_is_hazardous(const struct pnl_settings *settings);

/* curves.c */
/* Deals out words, high byte first, to the channels in `mask` in turn. The mask must not be 0. */
void pnl_hmi_add_samples(struct hmi *hmi, uint8_t mask, const uint8_t *words, size_t count);
/* Copies all HMI_CURVES channels. Returns false if memory runs out. */
bool pnl_hmi_copy_curves(struct hmi_curve *to, const struct hmi_curve *from);

/* cycle.c */
/* Runs the operation cycles that are due by `until_us`. */
void pnl_hmi_run_cycles(struct hmi *hmi, int64_t period_us, int64_t until_us);
/* Copies what the screen depends on into `frame`. */
void pnl_hmi_refresh(struct hmi *hmi);
/* Returns when a control may next act by itself, or PNL_NEVER. */
int64_t pnl_hmi_next_action_us(const struct hmi *hmi);

/* controls/ */
/* A finger goes down, or moves if it is down already. */
void pnl_hmi_touch_down(struct hmi *hmi, struct pnl_point point, int64_t now_us,
                        bool works_controls);
void pnl_hmi_touch_up(struct hmi *hmi);
/* The software control with this code acts in the next cycle (6.2). */
void pnl_hmi_queue_soft_control(struct hmi *hmi, uint8_t code);
/* Gives queued and held controls their turn in a cycle. */
void pnl_hmi_run_controls(struct hmi *hmi);
void pnl_hmi_close_keyboard(struct hmi *hmi);
/*
 * These two are for a monitor that knows the page. Each returns false if the manual does not fix
 * what the gesture does. The second applies its effect, and gives the words written this origin.
 */
bool pnl_hmi_begin_gesture(struct hmi *hmi, struct pnl_point point, bool works_controls);
bool pnl_hmi_end_gesture(struct hmi *hmi, uint8_t origin);
/* Whether the last gesture, which `has_slid`, can have left this word in the slider's VP. */
bool pnl_hmi_may_have_slid_to(const struct hmi *hmi, uint16_t word);

/* display/ */
/* Moves the animations on by one cycle, and returns whether any is running. */
bool pnl_hmi_animate(struct hmi *hmi);
/* Draws the screen, or a calibration cross if any is left. Returns false if memory runs out. */
bool pnl_hmi_draw(struct hmi *hmi, bool is_page_known, uint32_t crosses_left,
                  struct pnl_image *raster);
/*
 * These two are for a monitor for which hmi_shows_page holds. The first puts the pixels that the
 * manual fixes into `raster`, as exact ones, and returns false if memory runs out.
 */
bool pnl_hmi_mark_exact(struct hmi *hmi, struct pnl_image *raster);
void pnl_hmi_known_state(struct hmi *hmi, size_t first_screen_key, struct pnl_buffer *queries);
/* Appends the values of a state key. Returns false if the page has no such display variable. */
bool pnl_hmi_screen_state(struct hmi *hmi, enum hmi_screen_key key, uint32_t index,
                          struct pnl_buffer *values);

#endif
