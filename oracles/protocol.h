/* Protocol descriptors: all that the layers above know about any one protocol. */
#ifndef PNL_ORACLES_PROTOCOL_H
#define PNL_ORACLES_PROTOCOL_H

#include "codecs/decoder.h"
#include "codecs/record.h"
#include "oracles/dialogue.h"
#include "oracles/oracle.h"
#include "oracles/project.h"

/* Something that a vector can ask an acting oracle about. */
struct pnl_state_key {
    const char *name;
    uint8_t width;
    bool can_be_set;
    uint32_t last_index; /* if not 0, it is written KEY[INDEX] */
    const char *summary;
    const char *charset; /* if its values are text: its encoding, as iconv names it */
};

struct pnl_objects {
    const struct pnl_object *list;
    size_t count;
};

struct pnl_lint_sink {
    void (*report)(void *context, const struct pnl_rule *rule, const char *text);
    void *context;
};

/* For a panel whose project puts objects on its screens. */
struct pnl_object_support {
    const struct pnl_record_table *table;
    struct pnl_objects (*of)(const struct pnl_project *project);
    /* "116 controls, 56 variables" */
    void (*describe)(const struct pnl_project *project, struct pnl_buffer *out);
    /* Checks the settings' project. False if memory runs out. */
    bool (*lint)(const struct pnl_settings *settings, struct pnl_lint_sink sink);
    const struct pnl_rule *rules;
    size_t rule_count;
};

/* Something that some cases need on a real panel. */
#define PNL_TEST_PROJECT "test-project" /* the files of corpus/PROTOCOL/project */
struct pnl_asset {
    const char *name;
    const char *summary;
};

struct pnl_section {
    const char *number;
    const char *title;
};

struct pnl_body {
    uint8_t length;
    uint8_t bytes[7];
};

/* What a user can allow on a live link; each is a bit. */
enum pnl_permit {
    PNL_ALLOW_HAZARDOUS = 1,
    PNL_ALLOW_ERASE = 2, /* counts only together with the first */
    PNL_ALLOW_UNSUPPORTED = 4,
};

struct pnl_hazard {
    const char *text; /* what the bytes can do; NULL if they may be sent */
    unsigned needs;   /* the permits that would let them through */
};

/* What the hazard guard remembers of the bytes sent so far; all zero at the start. */
struct pnl_guard {
    uint8_t recent[PNL_MAX_MESSAGE]; /* a ring */
    size_t sent;
    size_t frame_end;           /* of the frame that a panel in step is receiving */
    struct pnl_decoder decoder; /* where only a panel in step matters */
    uint32_t facts;             /* the protocol's own, for the case in hand */
};

struct pnl_protocol {
    const char *name;
    const char *title;
    const char *manual;
    const struct pnl_codec *codec;
    const struct pnl_oracle *oracle;

    const struct pnl_setting *settings;
    size_t setting_count;
    const struct pnl_rule *rules; /* the first is unused, so that 0 can mean none */
    size_t rule_count;
    const struct pnl_state_key *state_keys;
    size_t state_key_count;
    const struct pnl_asset *assets;
    size_t asset_count;
    const struct pnl_section *sections;
    size_t section_count;

    uint32_t baud; /* if not PNL_DEFAULT_BAUD */
    int stop_bits;
    int width; /* the defaults of these settings */
    int height;
    uint32_t refresh_ms; /* the longest that its screen may lag behind its state */
    uint8_t key_count;   /* of its keypad */
    bool keys_are_ascii; /* rather than counted along its rows */

    /* Two cheap queries, so that a fence can differ from the request before it; or one, twice. */
    struct pnl_body fences[2];
    /* Optional. Asked once, to learn what the waits depend on. */
    struct pnl_body survey;
    /* Optional. Harmless bytes that end in the first fence, unless the mode is PNL_MODE_WIDE. */
    struct pnl_body mode_probe;
    /* Optional. Makes the state that drawing depends on known, before a case that looks at it. */
    struct pnl_body screen_prologue;
    /* What to try when nothing answers. */
    const char *silence_advice;

    struct pnl_wire (*wire)(const struct pnl_settings *settings);
    /* Follows what the host sends, and finds what it can do that `allowed` does not cover. */
    struct pnl_hazard (*hazard)(struct pnl_guard *guard, const struct pnl_wire *wire,
                                unsigned allowed, const uint8_t *bytes, size_t length);
    /* Checks a project's files, and numbers its pictures. */
    bool (*prepare_project)(struct pnl_project *project, struct pnl_error *error);
    /* Optional. Gives the settings what their project says, where the user has not spoken. */
    void (*adopt_project)(struct pnl_settings *settings);
    const struct pnl_object_support *objects; /* may be NULL */
    /* NULL if the wire cannot show the screen. `why` is set unless it is captured. */
    enum pnl_capture (*capture)(const struct pnl_dialogue *dialogue, struct pnl_image *screen,
                                struct pnl_error *why);
};

/* NULL past the last. */
const struct pnl_protocol *pnl_protocol_at(size_t index);
const struct pnl_protocol *pnl_protocol_find(const char *name, struct pnl_error *error);
bool pnl_asset_find(const struct pnl_protocol *protocol, const char *name, size_t *index,
                    struct pnl_error *error);
/* The title of the section, or of the nearest one above it; "" if there is none. */
const char *pnl_section_title(const struct pnl_protocol *protocol, const char *number);

#endif
