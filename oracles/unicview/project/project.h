/* A project's files, in the forms that DWIN's DGUS I tools write. */
#ifndef PNL_ORACLES_UNICVIEW_PROJECT_PROJECT_H
#define PNL_ORACLES_UNICVIEW_PROJECT_PROJECT_H

#include "codecs/unicview/records.h"
#include "oracles/protocol.h"

enum {
    UV_QR_LIBRARY = 12,
    UV_CONTROL_LIBRARY,
    UV_VARIABLE_LIBRARY,
    UV_RAM_LIBRARY = 22,
    UV_LIBRARIES = 128,
    UV_LIBRARY_BYTES = 0x40000,
    UV_RAM_WORDS = 0x7000,
    UV_MINIAD_RAM_WORDS = 0x0800,
    UV_MINIAD_CURVES = 2,
};
enum { UV_FEW_SLOTS = 64, UV_MANY_SLOTS = 128 };
enum { UV_CONTROLS_END = 0xFFFF }; /* in place of a control's page */
enum { UV_VARIABLE_FILE_LIMIT = (UV_RAM_LIBRARY - UV_VARIABLE_LIBRARY) * UV_LIBRARY_BYTES };
/* CONFIG.txt goes on past the mirror. */
enum { UV_RD_PICTURE_HIGH = 13, UV_RE_PICTURE_LOW, UV_CONFIG_FILE_LENGTH };

struct uv_config_file {
    const struct pnl_project_file *file;   /* may be NULL */
    unsigned lines[UV_CONFIG_FILE_LENGTH]; /* 0 for a register that is not given */
    uint8_t values[UV_CONFIG_FILE_LENGTH];
};

struct uv_project {
    struct uv_config_file config;
    const struct pnl_project_file *libraries[UV_LIBRARIES];
    const uint16_t *next_image_words; /* by VP; NULL with no RAM image */
    struct pnl_objects objects;
    uint32_t page_slots;
    uint32_t likely_page_slots; /* by the files alone; 0 if they do not tell */
    int width;                  /* of most pictures; 0 with none */
    int height;
};

struct uv_icon {
    int width; /* 0 for a number that is not in use */
    int height;
    uint16_t clear_colour;
    const uint8_t *pixels; /* RGB565, high byte first, from the top */
};

static inline const struct uv_project *uv_project_of(const struct pnl_settings *settings)
{
    return settings->project ? settings->project->prepared : NULL;
}

/* folder.c */
bool pnl_uv_prepare_project(struct pnl_project *project, struct pnl_error *error);
/* 0 for what the RAM image lacks, as with a NULL project. */
uint16_t pnl_uv_image_word(const struct uv_project *project, size_t vp);
/* The first VP from this one on that the RAM image makes other than 0, or UV_RAM_WORDS. */
uint32_t pnl_uv_next_image_word(const struct uv_project *project, uint32_t vp);

/* These four leave the file's name out of their errors. */
/* config_file.c. Its errors start with the line. */
bool pnl_uv_read_config(struct uv_config_file *config, struct pnl_error *error);
/* object_files.c. They append pnl_object; a variable is on page 0 until it is placed. */
bool pnl_uv_read_controls(const struct pnl_buffer *file, struct pnl_buffer *objects,
                          struct pnl_error *error);
bool pnl_uv_read_variables(const struct pnl_buffer *file, struct pnl_buffer *objects,
                           struct pnl_error *error);
/* icon_file.c */
bool pnl_uv_check_icons(const struct pnl_buffer *file, struct pnl_error *error);

/* False if the project, which may be NULL, has no such icon library. */
bool pnl_uv_icon(const struct uv_project *project, uint32_t library, uint32_t number,
                 struct uv_icon *icon);
/* Decides how many slots a page has, puts each variable on its page, and sorts by page. */
void pnl_uv_place_objects(const struct pnl_project *files, struct uv_project *project,
                          struct pnl_buffer *objects);

/* adoption.c. Each gives the settings what the project says, unless the user has said otherwise. */
void pnl_uv_adopt_screen(struct pnl_settings *settings, size_t start_picture_setting);
/* That, the cycle and the baud rate, for a firmware that has the shared settings. */
void pnl_uv_adopt_shared(struct pnl_settings *settings);
void pnl_uv_adopt_project(struct pnl_settings *settings);

/* lint.c */
enum uv_lint_rule {
    UV_LINT_OVERLAP,
    UV_LINT_VALUE,
    UV_LINT_AREA,
    UV_LINT_SOFT_CODE,
    UV_LINT_KEYBOARD,
    UV_LINT_RAM_RANGE,
    UV_LINT_PP_COLLISION,
    UV_LINT_VP_COLLISION,
    UV_LINT_PAGE_FULL,
    UV_LINT_PAGE_SIZE,
    UV_LINT_PICTURE_MISSING,
    UV_LINT_PICTURE_SIZE,
    UV_LINT_LIBRARY_MISSING,
    UV_LINT_LIBRARY_OVERLAP,
    UV_LINT_CONFIG,
    UV_LINT_RULE_COUNT,
};

extern const struct pnl_rule pnl_uv_lint_rules[UV_LINT_RULE_COUNT];
bool pnl_uv_lint_project(const struct pnl_settings *settings, struct pnl_lint_sink sink);
struct pnl_objects pnl_uv_project_objects(const struct pnl_project *project);
void pnl_uv_describe_project(const struct pnl_project *files, struct pnl_buffer *out);

/* The members of pnl_object_support that are the same for every firmware. */
#define UV_OBJECT_SUPPORT                                                                          \
    .table = &pnl_uv_record_table, .of = pnl_uv_project_objects,                                   \
    .describe = pnl_uv_describe_project, .lint = pnl_uv_lint_project, .rules = pnl_uv_lint_rules,  \
    .rule_count = UV_LINT_RULE_COUNT

/* writer.c */
/* What a project that is written out holds. */
struct uv_project_contents {
    const struct pnl_project *base; /* gives the other files and the RAM image; may be NULL */
    struct pnl_objects objects;
    uint32_t ram_words;
    uint8_t config[UV_CONFIG_FILE_LENGTH];
};
bool pnl_uv_write_files(const struct uv_project_contents *contents, struct pnl_file_sink sink,
                        struct pnl_error *error);

#endif
