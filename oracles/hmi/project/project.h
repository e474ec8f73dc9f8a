/* A project is a folder of files, in the forms that DWIN's DGUS I tools write. */
#ifndef PNL_ORACLES_HMI_PROJECT_PROJECT_H
#define PNL_ORACLES_HMI_PROJECT_PROJECT_H

#include "codecs/unicview/records.h"
#include "oracles/hmi/project/config_file.h"
#include "oracles/protocol.h"

enum {
    HMI_QR_LIBRARY = 12,
    HMI_CONTROL_LIBRARY,
    HMI_VARIABLE_LIBRARY,
    HMI_RAM_LIBRARY = 22,
    HMI_LIBRARIES = 128,
    HMI_LIBRARY_BYTES = 0x40000,
    HMI_RAM_WORDS = 0x7000,
    HMI_MINIAD_RAM_WORDS = 0x0800,
    HMI_MINIAD_CURVES = 2,
};
enum { HMI_FEW_SLOTS = 64, HMI_MANY_SLOTS = 128 };
enum { HMI_CONTROLS_END = 0xFFFF }; /* in place of a control's page */
enum { HMI_VARIABLE_FILE_LIMIT = (HMI_RAM_LIBRARY - HMI_VARIABLE_LIBRARY) * HMI_LIBRARY_BYTES };
struct hmi_project {
    struct hmi_config_file config;
    const struct pnl_project_file *libraries[HMI_LIBRARIES];
    const uint16_t *next_image_words; /* skips zeros, by VP; NULL with no RAM image */
    struct pnl_objects objects;
    uint32_t page_slots;
    uint32_t likely_page_slots; /* a guess from the files; 0 if they give no hint */
    int width;                  /* the size of most pictures; 0 if there are none */
    int height;
};

struct hmi_icon {
    int width; /* 0 for a number that is not in use */
    int height;
    uint16_t clear_colour;
    const uint8_t *pixels; /* RGB565, high byte first, from the top */
};

static inline const struct hmi_project *hmi_project_of(const struct pnl_settings *settings)
{
    return settings->project ? settings->project->prepared : NULL;
}

/* folder.c */
bool pnl_hmi_prepare_project(struct pnl_project *project, struct pnl_error *error);
/* Returns a word of the RAM image. It is 0 past the image's end, and if `project` is NULL. */
uint16_t pnl_hmi_image_word(const struct hmi_project *project, size_t vp);
/* Returns the first VP from `vp` on that is not 0 in the RAM image, or HMI_RAM_WORDS. */
uint32_t pnl_hmi_next_image_word(const struct hmi_project *project, uint32_t vp);

/* The next three functions leave the file's name out of their errors. */
/* object_files.c. These append pnl_object. A variable's page is set by pnl_hmi_place_objects. */
bool pnl_hmi_read_controls(const struct pnl_buffer *file, struct pnl_buffer *objects,
                           struct pnl_error *error);
bool pnl_hmi_read_variables(const struct pnl_buffer *file, struct pnl_buffer *objects,
                            struct pnl_error *error);
/* icon_file.c */
bool pnl_hmi_check_icons(const struct pnl_buffer *file, struct pnl_error *error);

/* Finds an icon. Returns false if the project, which may be NULL, has no such icon library. */
bool pnl_hmi_icon(const struct hmi_project *project, uint32_t library, uint32_t number,
                  struct hmi_icon *icon);
/* Decides how many slots a page has, puts each variable on its page, and sorts by page. */
void pnl_hmi_place_objects(const struct pnl_project *files, struct hmi_project *project,
                           struct pnl_buffer *objects);

/* adoption.c. These copy what the project says into settings that the user has not given. */
/* Sets a 16-bit setting from two configuration registers. */
void pnl_hmi_adopt_pair(struct pnl_settings *settings, size_t setting, size_t high, size_t low);
/* Sets the screen's size and the first page. */
void pnl_hmi_adopt_screen(struct pnl_settings *settings, size_t start_picture_setting);

/* lint.c */
enum hmi_lint_rule {
    HMI_LINT_OVERLAP,
    HMI_LINT_VALUE,
    HMI_LINT_AREA,
    HMI_LINT_SOFT_CODE,
    HMI_LINT_KEYBOARD,
    HMI_LINT_RAM_RANGE,
    HMI_LINT_PP_COLLISION,
    HMI_LINT_VP_COLLISION,
    HMI_LINT_PAGE_FULL,
    HMI_LINT_PAGE_SIZE,
    HMI_LINT_PICTURE_MISSING,
    HMI_LINT_PICTURE_SIZE,
    HMI_LINT_LIBRARY_MISSING,
    HMI_LINT_LIBRARY_OVERLAP,
    HMI_LINT_CONFIG,
    HMI_LINT_RULE_COUNT,
};

extern const struct pnl_rule pnl_hmi_lint_rules[HMI_LINT_RULE_COUNT];
bool pnl_hmi_lint_project(const struct pnl_settings *settings, struct pnl_lint_sink sink);
/* The same, for the smaller memories of a MiniAD. */
bool pnl_hmi_lint_mini_project(const struct pnl_settings *settings, struct pnl_lint_sink sink);
struct pnl_objects pnl_hmi_project_objects(const struct pnl_project *project);
void pnl_hmi_describe_project(const struct pnl_project *files, struct pnl_buffer *out);

/* The members of pnl_object_support that are the same for every firmware. */
#define HMI_OBJECT_SUPPORT                                                                         \
    .table = &pnl_uv_record_table, .of = pnl_hmi_project_objects,                                  \
    .describe = pnl_hmi_describe_project, .rules = pnl_hmi_lint_rules,                             \
    .rule_count = HMI_LINT_RULE_COUNT

/* writer.c */
/* What a project that is written out holds. */
struct hmi_project_contents {
    const struct pnl_project *base; /* gives the other files and the RAM image; may be NULL */
    struct pnl_objects objects;
    struct pnl_presets presets;
    uint32_t ram_words;
    uint32_t width; /* of the screen */
    uint32_t height;
    uint8_t config[HMI_CONFIG_FILE_LENGTH];
};
bool pnl_hmi_write_files(const struct hmi_project_contents *contents, struct pnl_file_sink sink,
                         struct pnl_error *error);

#endif
