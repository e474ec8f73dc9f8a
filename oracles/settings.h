/* Settings are named values that say how a panel is configured, and what it does where its manual
 * is silent. */
#ifndef PNL_ORACLES_SETTINGS_H
#define PNL_ORACLES_SETTINGS_H

#include "codecs/codec.h"
#include "support/bit_set.h"
#include "support/buffer.h"

struct pnl_fault_hook;
struct pnl_project;
struct pnl_protocol;

enum { PNL_MAX_CHOICES = 6, PNL_MAX_SETTINGS = 80, PNL_DEFAULT_BAUD = 115200 };
_Static_assert((int)PNL_MAX_SETTINGS <= (int)PNL_BIT_SET_SIZE, "raise PNL_BIT_SET_SIZE");

struct pnl_setting {
    const char *name;
    const char *choices[PNL_MAX_CHOICES]; /* if any, the value is an index into them */
    /* If set, the value is written with this many hex digits. */
    int hex_digits;
    uint32_t least;
    uint32_t most;
    uint32_t initial;
    enum pnl_evidence evidence;
    bool can_contradict_manual; /* with any value but the initial one */
    bool yields_to_project;     /* one that is loaded later overrules even a given value */
    const char *summary;
};

/* Every protocol has these, followed by its own. */
enum {
    PNL_SET_REPLY_MS,
    PNL_SET_READY_MS,
    PNL_SET_GAP_MS,
    PNL_SET_JITTER_MS,
    PNL_SET_WIDTH,
    PNL_SET_HEIGHT,
    PNL_SET_DRIFT_PERCENT,
    PNL_SET_NOISE_LOSES,
    PNL_SET_BURST_FRAMES,
    PNL_COMMON_SETTINGS,
};

struct pnl_settings {
    const struct pnl_protocol *protocol;
    uint32_t values[PNL_MAX_SETTINGS];
    struct pnl_bit_set given; /* a bit for each that the user has set */
    uint32_t baud;
    enum pnl_framing framing;
    bool is_baud_given;
    bool is_framing_given;
    bool has_timing;  /* the link preserves the pauses between bytes, which a pipe does not */
    bool is_headless; /* nobody will look at the screen, so it need not be drawn */
    double time_scale;
    /* A bit for each rule of the panel that the judge must not report. */
    struct pnl_bit_set accepted_rules;
    const uint32_t *latency_us; /* by row of the command table, or NULL; only pnl_panel uses it */
    const struct pnl_project *project;  /* may be NULL */
    const struct pnl_fault_hook *fault; /* NULL for a correct panel; only pnl_panel uses it */
};

/* For the rows of a protocol's own table. */
#define PNL_OWN_SETTING(index) [(index)-PNL_COMMON_SETTINGS]

void pnl_settings_init(struct pnl_settings *settings, const struct pnl_protocol *protocol);
/* Applies "key=value". */
bool pnl_settings_assign(struct pnl_settings *settings, const char *assignment,
                         struct pnl_error *error);
/* Sets a value unless the user has given one. */
void pnl_settings_adopt(struct pnl_settings *settings, size_t index, uint32_t value);
/* Returns a setting that is in milliseconds as microseconds, multiplied by the time scale. */
int64_t pnl_settings_time_us(const struct pnl_settings *settings, size_t index);

/* Returns how much a link may lengthen or shorten a pause: jitter_ms, plus a USB adapter's
 * latency. */
int64_t pnl_link_slack_us(const struct pnl_settings *settings);
/* The silence that ends a frame on PNL_RTU. */
int64_t pnl_rtu_gap_us(uint32_t baud);
/* Returns how long an RTU master waits after a frame that gets no reply. */
int64_t pnl_rtu_turnaround_us(const struct pnl_settings *settings);

size_t pnl_setting_count(const struct pnl_protocol *protocol);
const struct pnl_setting *pnl_setting_at(const struct pnl_protocol *protocol, size_t index);
bool pnl_setting_find(const struct pnl_protocol *protocol, const char *name, size_t *index,
                      struct pnl_error *error);
bool pnl_setting_parse(const struct pnl_setting *setting, const char *text, uint32_t *value,
                       struct pnl_error *error);
void pnl_setting_print(struct pnl_buffer *out, const struct pnl_setting *setting, uint32_t value);
void pnl_setting_print_domain(struct pnl_buffer *out, const struct pnl_setting *setting);

#endif
