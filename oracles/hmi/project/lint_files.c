/* Checks that the folder has what the objects use, and that its files fit the panel. */
#include "oracles/hmi/project/lint.h"

/* Each missing file is reported once, for the first object that uses it. */
struct uses {
    struct hmi_lint *lint;
    const struct pnl_object *object;
    bool is_picture_reported[HMI_FIRST_NO_PICTURE];
    bool is_library_reported[UINT8_MAX + 1];
};

static void use_picture(struct uses *uses, uint32_t number, const char *verb)
{
    if (number < HMI_FIRST_NO_PICTURE && !uses->is_picture_reported[number] &&
        !pnl_project_has_picture(uses->lint->settings->project, number)) {
        uses->is_picture_reported[number] = true;
        pnl_hmi_blame_object(uses->lint, HMI_LINT_PICTURE_MISSING, uses->object,
                             "%s picture %u, which is missing", verb, number);
    }
}

static void use_library(struct uses *uses, uint32_t number, const char *sort, bool is_there)
{
    if (!is_there && !uses->is_library_reported[number]) {
        uses->is_library_reported[number] = true;
        pnl_hmi_blame_object(uses->lint, HMI_LINT_LIBRARY_MISSING, uses->object,
                             "uses %s library %u, which is missing", sort, number);
    }
}

static void check_uses(struct uses *uses)
{
    const struct pnl_object *object = uses->object;
    const struct hmi_project *project = uses->lint->project;
    use_picture(uses, uv_field(object, UV_F_PAGE), "lies on");
    if (uv_is_control(object)) {
        use_picture(uses, uv_field(object, UV_F_JUMP), "jumps to");
        use_picture(uses, uv_field(object, UV_F_EFFECT), "takes its pressed look from");
    }
    if (pnl_hmi_has_own_keyboard(object)) {
        use_picture(uses, uv_field(object, UV_F_KEYBOARD), "takes its keyboard from");
    }
    if (uv_kind_of(object) == UV_IMAGE_ANIMATION) {
        uint32_t last = uv_field(object, UV_F_LAST_PAGE);
        for (uint32_t page = uv_field(object, UV_F_FIRST_PAGE); page <= last; page++) {
            use_picture(uses, page, "shows");
            if (!pnl_project_has_picture(uses->lint->settings->project, page)) {
                break;
            }
        }
    }
    struct hmi_icon icon;
    if (uv_has(object, UV_F_LIBRARY)) {
        uint32_t number = uv_field(object, UV_F_LIBRARY);
        use_library(uses, number, "icon", pnl_hmi_icon(project, number, 0, &icon));
    }
    /* Font 0 comes with the panel. */
    for (enum uv_field id = UV_F_FONT; id <= UV_F_WIDE_FONT; id++) {
        uint32_t number = uv_field(object, id);
        use_library(uses, number, "font",
                    number == 0 || (number < HMI_LIBRARIES && project->libraries[number]));
    }
    if (uv_kind_of(object) == UV_QR_CODE) {
        use_library(uses, HMI_QR_LIBRARY, "QR", project->libraries[HMI_QR_LIBRARY] != NULL);
    }
}

static void check_picture_sizes(struct hmi_lint *lint)
{
    int width = (int)lint->settings->values[PNL_SET_WIDTH];
    int height = (int)lint->settings->values[PNL_SET_HEIGHT];
    for (size_t i = 0; i < PNL_MAX_PICTURES; i++) {
        const struct pnl_project_file *file = lint->settings->project->pictures[i];
        if (file && (file->width != width || file->height != height)) {
            pnl_hmi_blame_file(lint, HMI_LINT_PICTURE_SIZE, file, 0,
                               "the picture is %dx%d, and the screen %dx%d", file->width,
                               file->height, width, height);
        }
    }
}

static void check_library_sizes(struct hmi_lint *lint)
{
    const struct pnl_project_file *const *libraries = lint->project->libraries;
    for (size_t i = 0; i < HMI_LIBRARIES; i++) {
        size_t length = libraries[i] ? libraries[i]->contents.length : 0;
        size_t end = i + (length + HMI_LIBRARY_BYTES - 1) / HMI_LIBRARY_BYTES;
        size_t next = i + 1;
        while (next < end && next < HMI_LIBRARIES && !libraries[next]) {
            next++;
        }
        if (next < end) {
            pnl_hmi_blame_file(lint, HMI_LINT_LIBRARY_OVERLAP, libraries[i], 0,
                               "it fills libraries %zu to %zu, and runs into %.200s", i, end - 1,
                               next < HMI_LIBRARIES ? libraries[next]->path : "the end of flash");
        }
    }
}

static void check_config(struct hmi_lint *lint)
{
    enum { DGUS_FULL_BACKLIGHT = 0x40 };
    const struct hmi_project *project = lint->project;
    const struct hmi_config_file *config = &project->config;
    for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        const char *objection = pnl_hmi_config_problem(i, config->values[i]);
        bool is_usual = i == HMI_R6_AWAKE_LEVEL && config->values[i] == DGUS_FULL_BACKLIGHT;
        if (config->lines[i] != 0 && objection && !is_usual) {
            pnl_hmi_blame_file(lint, HMI_LINT_CONFIG, config->file, config->lines[i],
                               "R%zX is %02X; %s", i, config->values[i], objection);
        }
    }
    if (project->likely_page_slots != 0 && project->likely_page_slots != project->page_slots) {
        pnl_hmi_blame_file(lint, HMI_LINT_PAGE_SIZE, config->file, config->lines[HMI_RC_MODE],
                           "RC gives a page %u variables, but the files seem laid out for %u",
                           project->page_slots, project->likely_page_slots);
    }
    uint32_t start =
        (uint32_t)config->values[HMI_RD_PICTURE_HIGH] << 8 | config->values[HMI_RE_PICTURE_LOW];
    if (config->lines[HMI_RE_PICTURE_LOW] != 0 &&
        !pnl_project_has_picture(lint->settings->project, start)) {
        pnl_hmi_blame_file(lint, HMI_LINT_PICTURE_MISSING, config->file,
                           config->lines[HMI_RE_PICTURE_LOW],
                           "the panel starts on picture %u, which is missing", start);
    }
}

void pnl_hmi_lint_files(struct hmi_lint *lint)
{
    struct uses uses = {.lint = lint};
    for (size_t i = 0; i < lint->project->objects.count; i++) {
        uses.object = &lint->project->objects.list[i];
        check_uses(&uses);
    }
    check_picture_sizes(lint);
    check_library_sizes(lint);
    check_config(lint);
}
