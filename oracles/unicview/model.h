/* This is the state of a UnicView panel, with the functions that the oracle's files share. */
#ifndef PNL_ORACLES_UNICVIEW_MODEL_H
#define PNL_ORACLES_UNICVIEW_MODEL_H

#include "codecs/unicview/unicview.h"
#include "oracles/hmi/hmi.h"
#include "oracles/unicview/register_map.h"
#include "oracles/unicview/rules.h"
#include "oracles/unicview/settings.h"

#define UV_LONGEST_CYCLE_US (200 * PNL_MS)
#define UV_TRANSFER_WAIT_US (200 * PNL_MS)

enum { UV_TIMERS = 4, UV_BLOCK_LENGTH = UV_REGISTER_SPACE / 64 };

struct uv_cell {
    uint8_t value;
    uint8_t origin;        /* the rule that another value would break, or PNL_UNKNOWN */
    bool is_best_guess;    /* the value is still the likeliest, even if no longer certain */
    bool may_be_wild;      /* the host wrote something out of range */
    int64_t changed_by_us; /* the latest time of its last write */
};

enum uv_video_status { UV_VIDEO_IDLE, UV_VIDEO_PLAYING, UV_VIDEO_PAUSED };

struct uv_media {
    int64_t buzzer_ends_us;
    int64_t audio_ends_us;
    int64_t video_ends_us;
    int64_t video_left_us; /* while paused */
    enum uv_video_status video_status;
    uint32_t audio_id, audio_volume;
    uint32_t video_id, video_mode, video_position, video_volume;
    bool has_clicked; /* the last touch sounded the buzzer */
};

/* These are the times from which the host must wait. Each is the arrival of a command. */
struct uv_waits {
    struct pnl_span written[UV_REGISTER_SPACE];
    bool was_written[UV_REGISTER_SPACE];
    struct pnl_span transfer;
    int64_t upheaval_us; /* the last reset, calibration or saving of the configuration */
    int64_t forgotten_us;
};

/* The words of flash or the database that a transfer wrote. */
struct uv_stored {
    struct pnl_storage *storage; /* NULL if the last transfer was to RAM */
    uint32_t address;
    uint32_t length;
};

/* A monitor collects the uploads of a gesture, and checks them when the gesture has ended. */
struct uv_uploads {
    bool is_collecting;
    size_t count;
    struct pnl_message last;
};

struct uv_model {
    struct pnl_core core;
    struct hmi hmi;

    struct uv_cell registers[UV_REGISTER_SPACE];
    uint64_t changed_blocks; /* a bit for each block that is not forgotten */
    struct uv_cell saved[HMI_CONFIG_LENGTH];
    struct uv_cell active[HMI_CONFIG_LENGTH];
    uint32_t crosses_left;         /* of a calibration */
    uint16_t mirror_matches_saved; /* a bit for each byte */
    bool mirror_was_edited;

    struct pnl_storage flash, database;
    struct pnl_clock timers[UV_TIMERS]; /* each counts up to 0, from minus the time left */
    struct pnl_clock run_time, rtc;
    int weekday_shift;  /* days ahead of the calendar's weekday; -1 if unknown */
    uint8_t rtc_staged; /* a bit for each byte written since the clock was set */
    struct uv_waits waits;

    /* Simulator only. */
    struct uv_media media;
    int64_t last_touch_us;
    int64_t boots_until_us;
    uint32_t soft_control;
    bool is_asleep; /* the backlight has dimmed itself (5.6) */
    bool is_mute;   /* a Modbus firmware sends nothing for a control */

    /* Monitor only. */
    int32_t former_picture; /* the picture before the last jump; -1 if unknown */
    bool is_rebooting;
    bool is_out_of_sync; /* bad input came, and there has been no reply since */
    bool may_reset_itself;
    bool is_touch_active; /* controls may change things, until the time below */
    int64_t touch_active_until_us;
    bool may_pass_bytes_on; /* a control may send raw bytes, until a later request is answered */
    struct pnl_message last_reply;
    struct uv_stored last_stored;
    struct uv_uploads uploads;
    uint8_t cleared_curves; /* a bit for each channel that will be empty after a cycle */
    uint8_t known_curves;   /* a bit for each whose samples have all been seen */

    bool last_frame_held_header;
};

static inline bool uv_is_mini(const struct uv_model *model)
{
    return PNL_SETTING(model, UV_SET_VARIANT) == UV_MINIAD;
}

/* Use this to change a register's origin or time, so that its block is marked as changed. */
static inline struct uv_cell *uv_cell_to_change(struct uv_model *model, uint32_t address)
{
    model->changed_blocks |= UINT64_C(1) << address / UV_BLOCK_LENGTH;
    return &model->registers[address];
}

static inline struct uv_cell *uv_first_block(struct uv_model *model, uint64_t blocks)
{
    return &model->registers[(size_t)__builtin_ctzll(blocks) * UV_BLOCK_LENGTH];
}

static inline uint32_t uv_picture(const struct uv_model *model)
{
    return (uint32_t)model->registers[UV_PICTURE].value << 8 |
           model->registers[UV_PICTURE + 1].value;
}

/* Returns the offset of a byte in the current message. A write by a control has no message. */
static inline size_t uv_offset_of(const struct uv_model *model, const uint8_t *byte)
{
    return model->core.message ? (size_t)(byte - model->core.message->bytes) : PNL_NO_OFFSET;
}

/*
 * Returns when the current command is carried out: at once in a simulator, and for a monitor at
 * some time before the next reply.
 */
static inline struct pnl_span uv_execution(const struct uv_model *model)
{
    return PNL_IS_SIMULATOR(model) ? pnl_instant(PNL_NOW(model))
                                   : (struct pnl_span){model->core.when.least_us, PNL_NEVER};
}

/* model.c */
void *pnl_uv_create(const struct pnl_oracle_setup *setup);
void pnl_uv_destroy(void *opaque);
void pnl_uv_forget(void *opaque);
void pnl_uv_reset(struct uv_model *model);
void pnl_uv_power_cycle(void *opaque, struct pnl_span when);
struct pnl_clock pnl_uv_clock_showing(int64_t seconds, int64_t now_us);
/* Makes a message or event the current one, after running the time up to it. */
void pnl_uv_begin(struct uv_model *model, const struct pnl_message *message, struct pnl_span when);
/* Like pnl_uv_register_at, for this variant. */
const struct uv_register *pnl_uv_row(const struct uv_model *model, uint32_t address);
/* Returns how many addresses from this one on, up to `most`, are in the same row or in no row. */
size_t pnl_uv_row_run(const struct uv_model *model, uint32_t address, size_t most);
void pnl_uv_set(struct uv_model *model, uint32_t address, size_t length, uint32_t value,
                enum uv_rule origin);
uint32_t pnl_uv_get(const struct uv_model *model, uint32_t address, size_t length);
bool pnl_uv_knows(const struct uv_model *model, uint32_t address, size_t length);

/* requests.c */
enum pnl_due pnl_uv_request(void *opaque, const struct pnl_message *message,
                            struct pnl_span arrival);

/* damage.c */
void pnl_uv_report_damage(struct uv_model *model);

/* waits.c */
void pnl_uv_check_waits(struct uv_model *model);
int64_t pnl_uv_ready_us(const void *opaque, const struct pnl_message *message, pnl_rule_set waived);

/* register_write.c */
void pnl_uv_write_registers(struct uv_model *model, uint32_t first, const uint8_t *values,
                            size_t count);

/* register_read.c */
bool pnl_uv_has_settled(const struct uv_model *model, uint32_t address);
void pnl_uv_read_registers(struct uv_model *model, uint32_t first, uint8_t *values, size_t count);
void pnl_uv_check_registers(struct uv_model *model, uint32_t first, const uint8_t *values,
                            size_t count);

/* replies.c. A panel works in order, so a reply shows that every earlier command has been taken. */
void pnl_uv_confirm_commands(struct uv_model *model, int64_t now_us);
void pnl_uv_reply(void *opaque, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when);
void pnl_uv_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us);
bool pnl_uv_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us);
void pnl_uv_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us);

/* config.c */
struct pnl_link_settings pnl_uv_link_settings(const struct pnl_settings *settings);
void pnl_uv_config_from_settings(struct uv_model *model);
bool pnl_uv_write_project(const void *opaque, struct pnl_presets presets, struct pnl_file_sink sink,
                          struct pnl_error *error);
void pnl_uv_config_load(struct uv_model *model);
void pnl_uv_config_command(struct uv_model *model, uint8_t command);
void pnl_uv_config_learn(struct uv_model *model, size_t index, uint8_t value);
uint32_t pnl_uv_baud_of(const struct uv_cell *config, uint32_t otherwise);
/* Returns the shortest and the longest that the operation cycle can be. */
struct pnl_span pnl_uv_cycle(const struct uv_model *model);

/* clocks.c. A reading is the part of a row that a reply holds. */
struct uv_reading {
    const struct uv_register *row;
    size_t first; /* within the row */
    size_t count;
    const uint8_t *values;
};
struct pnl_clock *pnl_uv_clock_of(struct uv_model *model, const struct uv_register *row);
void pnl_uv_clock_bytes(struct uv_model *model, const struct uv_register *row, uint8_t *bytes);
void pnl_uv_start_timer(struct uv_model *model, const struct uv_register *row, bool is_whole);
void pnl_uv_set_rtc(struct uv_model *model);
void pnl_uv_check_clock(struct uv_model *model, const struct uv_reading *reading);

/* transfer.c. With `was_faulted`, this frame's bad parameters have been reported already. */
void pnl_uv_transfer(struct uv_model *model, enum uv_address trigger, bool was_faulted);

/* media.c */
void pnl_uv_media_power_on(struct uv_model *model);
void pnl_uv_media_command(struct uv_model *model, enum uv_address address, uint8_t value);
void pnl_uv_media_advance(struct uv_model *model);

/* curves.c */
void pnl_uv_write_curves(struct uv_model *model);
void pnl_uv_clear_curves(struct uv_model *model, uint8_t command);

/* touch.c */
void pnl_uv_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us);
void pnl_uv_release(void *opaque, int64_t now_us);
void pnl_uv_touch_advance(struct uv_model *model);
void pnl_uv_calibrate(struct uv_model *model);

/* A monitor knows nothing for certain during a touch, and for two cycles after it. */
void pnl_uv_touched(void *opaque, bool is_down, int64_t now_us);

/* prediction.c */
extern const struct pnl_predictor pnl_uv_predictor;
/* Whether the monitor knows which page is shown, and that nothing unseen lies over it. */
bool pnl_uv_can_predict(const struct uv_model *model);
/* Returns false if the manual, or what the monitor knows, does not fix what the touch does. */
bool pnl_uv_begin_gesture(struct uv_model *model, struct pnl_point point);
/* Notes what the current request, which is about to be carried out, does to that knowledge. */
void pnl_uv_follow_request(struct uv_model *model);

/* stimuli.c */
void pnl_uv_stimulate(struct pnl_stimuli *stimuli);
/* Only touches controls, starting on this page. It sends no command. */
void pnl_uv_touch_controls(struct pnl_stimuli *stimuli, uint32_t page);

/* hmi_firmware.c */
extern const struct hmi_firmware pnl_uv_hmi_firmware;
/* These are the functions of pnl_oracle that the HMI does most of. */
int64_t pnl_uv_advance(void *opaque, int64_t now_us);
bool pnl_uv_declare(void *opaque, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error);
bool pnl_uv_screen(void *opaque, int64_t now_us, struct pnl_image *raster);

/* adoption.c. These copy what the project says into settings that the user has not given. */
/* Sets the screen, the cycle and the baud rate, which the Modbus slave has too. */
void pnl_uv_adopt_shared(struct pnl_settings *settings);
void pnl_uv_adopt_project(struct pnl_settings *settings);

/* state.c */
enum { UV_FIRST_CURVE_KEY = 17, UV_VP_KEY = UV_FIRST_CURVE_KEY + HMI_CURVES, UV_FIRST_SCREEN_KEY };
enum { UV_STATE_KEY_COUNT = UV_FIRST_SCREEN_KEY + HMI_SCREEN_KEYS };
extern const struct pnl_state_key pnl_uv_state_keys[UV_STATE_KEY_COUNT];
bool pnl_uv_state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values);
void pnl_uv_set_state(void *opaque, size_t key, uint32_t index, uint32_t value, int64_t now_us);

/* permitted_variations.c */
extern const struct pnl_permitted_variations pnl_uv_permitted_variations;
size_t pnl_uv_widen(void *opaque, const struct pnl_message *request, uint64_t seed);

/* hazard.c */
struct pnl_hazard pnl_uv_hazard(struct pnl_guard *guard,
                                const struct pnl_link_settings *link_settings, unsigned allowed,
                                const uint8_t *bytes, size_t length);

#endif
