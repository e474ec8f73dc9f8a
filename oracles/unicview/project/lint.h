/* What the checks of a project share. */
#ifndef PNL_ORACLES_UNICVIEW_PROJECT_LINT_H
#define PNL_ORACLES_UNICVIEW_PROJECT_LINT_H

#include "oracles/unicview/descriptor.h"
#include "oracles/unicview/objects.h"
#include "oracles/unicview/project/project.h"
#include "oracles/unicview/settings.h"

struct uv_lint {
    const struct pnl_settings *settings;
    const struct uv_project *project;
    struct pnl_lint_sink sink;
};

static inline bool uv_lints_for_mini(const struct uv_lint *lint)
{
    return lint->settings->protocol == &pnl_uv_protocol &&
           lint->settings->values[UV_SET_VARIANT] == UV_MINIAD;
}

/* lint.c. The text follows "set_value on page 3", or the file's name. */
void pnl_uv_blame_object(struct uv_lint *lint, enum uv_lint_rule rule,
                         const struct pnl_object *object, const char *format, ...) PNL_PRINTF(4, 5);
void pnl_uv_blame_file(struct uv_lint *lint, enum uv_lint_rule rule,
                       const struct pnl_project_file *file, unsigned line, const char *format, ...)
    PNL_PRINTF(5, 6);

/* Each is in a file of its name. The last is false if memory runs out. */
void pnl_uv_lint_objects(struct uv_lint *lint);
void pnl_uv_lint_files(struct uv_lint *lint);
bool pnl_uv_lint_memory(struct uv_lint *lint);

#endif
