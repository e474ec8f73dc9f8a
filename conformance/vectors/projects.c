#include "conformance/vectors/projects.h"

#include "support/embedded.h"
#include "support/folder.h"

#include <string.h>

bool pnl_project_read(struct pnl_project *project, const struct pnl_protocol *protocol,
                      const char *folder, struct pnl_error *error)
{
    project->name = folder;
    return pnl_read_folder(folder, pnl_project_add, project, error) &&
           protocol->prepare_project(project, error);
}

bool pnl_project_add_built_in(struct pnl_project *project, const struct pnl_protocol *protocol,
                              struct pnl_error *error)
{
    static const char marker[] = "/project/";
    project->name = PNL_TEST_PROJECT;
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *file = &pnl_embedded_files[i];
        const char *inside = strstr(file->path, marker);
        struct pnl_buffer contents = {0};
        if (inside && strcmp(file->folder, protocol->name) == 0 &&
            !(pnl_buffer_add(&contents, file->bytes, file->length) &&
              pnl_project_add(project, inside + strlen(marker), &contents))) {
            pnl_buffer_free(&contents);
            return PNL_NO_MEMORY(error);
        }
    }
    return true;
}

bool pnl_project_built_in(struct pnl_project *project, const struct pnl_protocol *protocol,
                          struct pnl_error *error)
{
    return pnl_project_add_built_in(project, protocol, error) &&
           protocol->prepare_project(project, error);
}

bool pnl_has_test_project(const struct pnl_protocol *protocol, uint32_t assets)
{
    struct pnl_error ignored;
    size_t index = 0;
    return pnl_asset_find(protocol, PNL_TEST_PROJECT, &index, &ignored) && assets >> index & 1;
}

bool pnl_project_use(struct pnl_project *project, const char *folder, struct pnl_settings *settings,
                     struct pnl_error *error)
{
    if (!pnl_project_read(project, settings->protocol, folder, error)) {
        return false;
    }
    settings->project = project;
    if (settings->protocol->adopt_project) {
        settings->protocol->adopt_project(settings);
    }
    return true;
}
