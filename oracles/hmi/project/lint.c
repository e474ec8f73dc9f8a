/* This file has the rules of the project lint, and says where in the files each finding lies. */
#include "oracles/hmi/project/lint.h"

#include <stdarg.h>
#include <stdio.h>

const struct pnl_rule pnl_hmi_lint_rules[HMI_LINT_RULE_COUNT] = {
    [HMI_LINT_OVERLAP] = {"project/overlap", PNL_HOST, PNL_DOCUMENTED, "8.2",
                          "No two controls of a page overlap"},
    [HMI_LINT_VALUE] = {"project/value", PNL_HOST, PNL_DOCUMENTED, "8",
                        "An object has values that its table allows"},
    [HMI_LINT_AREA] = {"project/area", PNL_HOST, PNL_ASSUMED, "8.1",
                       "A control can be touched: its corners are in order, and on the screen"},
    [HMI_LINT_SOFT_CODE] = {"project/soft-code", PNL_HOST, PNL_ASSUMED, "6.2",
                            "A software control has a code of its own on its page"},
    [HMI_LINT_KEYBOARD] = {"project/keyboard", PNL_HOST, PNL_ASSUMED, "8.2.4",
                           "A keyboard has a key that completes the input"},
    [HMI_LINT_RAM_RANGE] = {"project/ram-range", PNL_HOST, PNL_DOCUMENTED, "4.4.3",
                            "An object's VPs and PP are inside RAM"},
    [HMI_LINT_PP_COLLISION] = {"project/pp-collision", PNL_HOST, PNL_DOCUMENTED, "8.3",
                               "No variable's parameters start inside another's"},
    [HMI_LINT_VP_COLLISION] =
        {"project/vp-collision", PNL_HOST, PNL_ASSUMED, "8.1",
         "Objects share a VP whole or not at all, and a PP only if they are alike"},
    [HMI_LINT_PAGE_FULL] = {"project/page-full", PNL_HOST, PNL_DOCUMENTED, "8.3",
                            "A page has at most 64 or 128 display variables"},
    [HMI_LINT_PAGE_SIZE] = {"project/page-size", PNL_HOST, PNL_RELATED, "5.5",
                            "RC bit 4 agrees with the layout of the variable file"},
    [HMI_LINT_PICTURE_MISSING] = {"project/picture-missing", PNL_HOST, PNL_ASSUMED, "4.5",
                                  "The folder has each picture that is used"},
    [HMI_LINT_PICTURE_SIZE] = {"project/picture-size", PNL_HOST, PNL_DOCUMENTED, "4.5",
                               "A picture has the size of the screen"},
    [HMI_LINT_LIBRARY_MISSING] = {"project/library-missing", PNL_HOST, PNL_ASSUMED, "4.5",
                                  "The folder has each icon, font and QR library that is used"},
    [HMI_LINT_LIBRARY_OVERLAP] =
        {"project/library-overlap", PNL_HOST, PNL_DOCUMENTED, "4.4.4",
         "A file of over 256 KiB has the libraries after its own to itself"},
    [HMI_LINT_CONFIG] = {"project/config", PNL_HOST, PNL_ASSUMED, "5",
                         "CONFIG.txt has values that the manual defines"},
};

static void blame(struct hmi_lint *lint, enum hmi_lint_rule rule, struct pnl_error *start,
                  const char *format, va_list arguments) PNL_PRINTF(4, 0);

static void blame(struct hmi_lint *lint, enum hmi_lint_rule rule, struct pnl_error *start,
                  const char *format, va_list arguments)
{
    struct pnl_error text;
    vsnprintf(text.text, sizeof text.text, format, arguments);
    pnl_error_prefix(&text, "%.300s/%.400s", lint->settings->project->name, start->text);
    lint->sink.report(lint->sink.context, &pnl_hmi_lint_rules[rule], text.text);
}

void pnl_hmi_blame_object(struct hmi_lint *lint, enum hmi_lint_rule rule,
                          const struct pnl_object *object, const char *format, ...)
{
    size_t library = uv_is_control(object) ? HMI_CONTROL_LIBRARY : HMI_VARIABLE_LIBRARY;
    struct pnl_error start;
    pnl_error_set(&start, "%.200s: byte 0x%X: %s on page %u ",
                  lint->project->libraries[library]->path, object->place, object->kind->name,
                  uv_field(object, UV_F_PAGE));
    va_list arguments;
    va_start(arguments, format);
    blame(lint, rule, &start, format, arguments);
    va_end(arguments);
}

void pnl_hmi_blame_file(struct hmi_lint *lint, enum hmi_lint_rule rule,
                        const struct pnl_project_file *file, unsigned line, const char *format, ...)
{
    struct pnl_error start;
    pnl_error_set(&start, line > 0 ? "%.200s:%u: " : "%.200s: ", file->path, line);
    va_list arguments;
    va_start(arguments, format);
    blame(lint, rule, &start, format, arguments);
    va_end(arguments);
}

static bool lint_all(const struct pnl_settings *settings, struct pnl_lint_sink sink, bool is_mini)
{
    struct hmi_lint lint = {settings, hmi_project_of(settings), sink, is_mini};
    pnl_hmi_lint_objects(&lint);
    bool had_memory = pnl_hmi_lint_memory(&lint);
    pnl_hmi_lint_files(&lint);
    return had_memory;
}

bool pnl_hmi_lint_project(const struct pnl_settings *settings, struct pnl_lint_sink sink)
{
    return lint_all(settings, sink, false);
}

bool pnl_hmi_lint_mini_project(const struct pnl_settings *settings, struct pnl_lint_sink sink)
{
    return lint_all(settings, sink, true);
}

struct pnl_objects pnl_hmi_project_objects(const struct pnl_project *project)
{
    return ((const struct hmi_project *)project->prepared)->objects;
}

void pnl_hmi_describe_project(const struct pnl_project *files, struct pnl_buffer *out)
{
    const struct hmi_project *project = files->prepared;
    size_t controls = 0;
    for (size_t i = 0; i < project->objects.count; i++) {
        controls += uv_is_control(&project->objects.list[i]);
    }
    size_t variables = project->objects.count - controls;
    pnl_buffer_printf(out, "%zu control%s, %zu variable%s", controls, controls == 1 ? "" : "s",
                      variables, variables == 1 ? "" : "s");
    if (variables > 0) {
        pnl_buffer_printf(out, " (room for %u a page, %s)", project->page_slots,
                          project->config.lines[HMI_RC_MODE] != 0 ? "by RC"
                          : project->likely_page_slots != 0
                              ? "by the files' layout"
                              : "assumed; RC in CONFIG.txt would settle it");
    }
}
