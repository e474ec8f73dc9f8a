/* The lint checks a project's files for mistakes. Its parts share this state. */
#ifndef PNL_ORACLES_HMI_PROJECT_LINT_H
#define PNL_ORACLES_HMI_PROJECT_LINT_H

#include "oracles/hmi/objects.h"
#include "oracles/hmi/project/project.h"

struct hmi_lint {
    const struct pnl_settings *settings;
    const struct hmi_project *project;
    struct pnl_lint_sink sink;
    bool is_mini;
};

/* lint.c. These report a finding. The text follows "set_value on page 3", or the file's name. */
void pnl_hmi_blame_object(struct hmi_lint *lint, enum hmi_lint_rule rule,
                          const struct pnl_object *object, const char *format, ...)
    PNL_PRINTF(4, 5);
void pnl_hmi_blame_file(struct hmi_lint *lint, enum hmi_lint_rule rule,
                        const struct pnl_project_file *file, unsigned line, const char *format, ...)
    PNL_PRINTF(5, 6);

/* Each is in the file of the same name. The last returns false if memory runs out. */
void pnl_hmi_lint_objects(struct hmi_lint *lint);
void pnl_hmi_lint_files(struct hmi_lint *lint);
bool pnl_hmi_lint_memory(struct hmi_lint *lint);

#endif
