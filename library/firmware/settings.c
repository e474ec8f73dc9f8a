#include "library/firmware/settings.h"

#include "conformance/vectors/projects.h"
#include "support/text.h"

#include <panelcheck/firmware.h>
#include <string.h>

bool pnl_firmware_read_settings(struct pnl_settings *settings, struct pnl_project *project,
                                struct pnl_error *error)
{
    const char *given = pnl_firmware_settings();
    const char *folder = NULL;
    /* The project keeps its folder's name, so the text must last as long as it does. */
    char *cursor = pnl_arena_text(&project->arena, given ? given : "");
    const char *word = cursor ? pnl_next_word(&cursor) : NULL;
    const struct pnl_protocol *protocol = pnl_protocol_find(word ? word : "", error);
    bool ok = protocol != NULL;
    if (ok) {
        pnl_settings_init(settings, protocol);
    }
    while (ok && (word = pnl_next_word(&cursor))) {
        bool is_project = strncmp(word, PNL_PROJECT_WORD, strlen(PNL_PROJECT_WORD)) == 0;
        folder = is_project ? word + strlen(PNL_PROJECT_WORD) : folder;
        ok = is_project || pnl_settings_assign(settings, word, error);
    }
    ok = ok && (!folder || pnl_project_use(project, folder, settings, error));
    if (!ok) {
        pnl_error_prefix(error, "pnl_firmware_settings: ");
    }
    return ok;
}
