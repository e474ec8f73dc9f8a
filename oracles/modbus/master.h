/* The master firmware (10.1) sends the Modbus requests that a table in its RAM describes. */
#ifndef PNL_ORACLES_MODBUS_MASTER_H
#define PNL_ORACLES_MODBUS_MASTER_H

#include "oracles/modbus/firmware.h"

enum mb_master_setting {
    MB_SET_USUAL_ID = HMI_SETTINGS_END,
    MB_SET_BYTE_ORDER,
    MB_SET_CURVE_CHANNEL,
    MB_SET_OUTSIDE_RANGE,
    MB_SET_POLL_MS,
    MB_SET_START_PICTURE,
    MB_MASTER_SETTINGS_END,
};

/* Positions in the lists of choices. */
enum { MB_LOW_BYTE_FIRST = 1, MB_CHANNEL_IS_NUMBER = 1, MB_OUTSIDE_IS_SKIPPED = 1 };

enum mb_master_rule {
    MB_SETTINGS_FUNCTION = 1,
    MB_SETTINGS_RANGE,
    MB_ANSWER_FRAME,
    MB_ANSWER_CRC,
    MB_ANSWER_ECHO,
    MB_ANSWER_MISSING,
    MB_ANSWER_OVERDUE,
    MB_ANSWER_UNASKED,

    MB_REQUEST_FRAME,
    MB_REQUEST_CRC,
    MB_REQUEST_LISTED,
    MB_REQUEST_PICTURE,
    MB_REQUEST_WAITS,
    MB_REQUEST_DATA,
    MB_REQUEST_PACKING,
    MB_TOUCH_ACTS,

    MB_MASTER_RULE_COUNT,
};

enum mb_master_key {
    MB_KEY_VP,
    MB_KEY_SAVED,
    MB_KEY_PICTURE,
    MB_KEY_BAUD,
    MB_KEY_FRAMING,
    MB_KEY_CURVE,
    MB_FIRST_SCREEN_KEY,
};

/* These are the VPs of the general settings, and of the first function. */
enum {
    MB_ENABLE = 0x5000,
    MB_SETTINGS_COMMANDS,
    MB_BAUD,
    MB_FRAMING,
    MB_RANGE_COMMANDS,
    MB_RANGE,
    MB_FIRST_FUNCTION = 0x5008,
    MB_RAM_END = 0x7000,
};
enum { MB_ENABLE_KEY = 0x5AA5, MB_FUNCTION_WORDS = 8, MB_STATUS_WORD = 7, MB_FUNCTIONS = 1023 };

/*
 * This mode bit of the link settings says that a slave's answer may overwrite the general settings.
 */
enum { MB_MODE_MAY_SAVE = PNL_MODE_OWN };

enum mb_sending { MB_ALWAYS, MB_ON_PICTURE, MB_ON_TRIGGER };

struct mb_function {
    uint32_t place; /* its first VP */
    uint8_t id;
    uint8_t code;
    uint8_t length;
    uint16_t timeout_ms;
    uint16_t sending;
    uint16_t condition; /* a picture or a VP */
    uint16_t vp;
    uint16_t address;
    bool is_sound; /* the manual allows these values */
    bool is_in_range;
};

struct mb_exchange {
    bool is_open;
    bool is_spoilt; /* something came that was not the answer */
    struct pnl_message request;
    struct pnl_span start;
    size_t matches; /* how many functions send such a request */
    struct mb_function function;
};

struct mb_change {
    int64_t time_us;
    int64_t requests; /* how many requests had been heard by then */
};

struct mb_master {
    struct pnl_core core;
    struct uv_model
        *panel;      /* a simulator in both modes; it has the registers that controls reach */
    struct hmi *hmi; /* that panel's, which holds the RAM, the curves and the objects */
    struct pnl_storage saved;
    struct pnl_buffer functions; /* those that are enabled */
    bool is_table_changed;       /* since `functions` was made */
    bool is_touched;             /* the screen is being touched, or was since the last check */
    struct mb_exchange exchange;
    struct pnl_message unanswered; /* the last request that timed out */

    /* Simulator only. */
    uint32_t next_place;
    int64_t next_us;
    bool has_heard_host;
    bool has_answered[UINT8_MAX + 1]; /* by slave id */
    bool has_lapsed[UINT8_MAX + 1];

    /* Monitor only. A word of RAM that is not known holds the best guess. */
    bool knows_table;
    bool knows_picture;
    bool is_down; /* a touch that it was told of is being held */

    bool was_heard[MB_FUNCTIONS];
    int64_t quiet_us;
    int64_t requests;              /* heard so far */
    struct mb_change table_change; /* the last change of the settings or the picture */
    struct mb_change data_change;
    int64_t saved_us; /* when RAM was last saved */
};

static inline uint16_t mb_word(const struct mb_master *model, uint32_t vp)
{
    return pnl_storage_get(&model->hmi->ram, vp).value;
}

static inline bool mb_reads(uint8_t code)
{
    return code <= MB_INPUT_REGISTERS || code == MB_EXCEPTION_STATUS || code == MB_SLAVE_ID;
}

static inline bool mb_feeds_curves(const struct mb_function *function)
{
    return function->vp >> 8 == MB_CURVE_PAGE;
}

/* master.c */
void *pnl_mb_master_create(const struct pnl_oracle_setup *setup);
void pnl_mb_master_destroy(void *opaque);
void pnl_mb_master_forget(void *opaque);
void pnl_mb_master_power_cycle(void *opaque, struct pnl_span when);
void pnl_mb_master_touched(void *opaque, bool is_down, int64_t now_us);
bool pnl_mb_any_control_reaches_table(struct pnl_objects objects);
bool pnl_mb_prepare_project(struct pnl_project *project, struct pnl_error *error);
struct pnl_link_settings pnl_mb_master_link_settings(const struct pnl_settings *settings);
/* `origin` is the rule that a request with another value would break, or PNL_UNKNOWN. */
void pnl_mb_store(struct mb_master *model, uint32_t vp, uint16_t value, size_t origin);
/* Acts on the general settings: saves, loads, and sets the line. */
void pnl_mb_obey_settings(struct mb_master *model);

/* master_functions.c */
/* Parses the eight words of a function. `range` is the word that gives the variable range. */
struct mb_function pnl_mb_read_function(const uint16_t *words, uint16_t range);
/* Returns the enabled functions in order, or none while the Modbus protocol is off. */
const struct mb_function *pnl_mb_functions(struct mb_master *model, size_t *count);
/* Returns how many bytes of RAM the function sends or fills. */
size_t pnl_mb_data_size(const struct mb_function *function);
/* Returns the VP that holds byte `index` of the function's data, and the byte's shift within it. */
uint32_t pnl_mb_place_of(const struct mb_master *model, const struct mb_function *function,
                         size_t index, unsigned *shift);
/* Returns the length of the request's body. */
size_t pnl_mb_build_request(const struct mb_master *model, const struct mb_function *function,
                            uint8_t *body);

/* master_polling.c */
int64_t pnl_mb_advance(void *opaque, int64_t now_us);

/* master_answers.c */
enum pnl_due pnl_mb_take_answer(void *opaque, const struct pnl_message *message,
                                struct pnl_span arrival);
/* Closes the exchange as one that timed out. */
void pnl_mb_time_out(struct mb_master *model);
bool pnl_mb_suggest_answer(void *opaque, struct pnl_message *reply);

/* master_prediction.c */
extern const struct pnl_predictor pnl_mb_master_predictor;
bool pnl_mb_master_knows_screen(const struct mb_master *model);

/* master_judging.c */
bool pnl_mb_judge_request(void *opaque, const struct pnl_message *message, int64_t now_us);
extern const struct pnl_serving pnl_mb_serving;

#endif
