#include "conformance/vectors/projects.h"

#include "support/embedded.h"
#include "support/folder.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* Whether the path ends in these whole parts, with or without slashes after them. */
static bool ends_in(const char *path, const char *parts)
{
    size_t end = strlen(path);
    size_t length = strlen(parts);
    while (end > 0 && path[end - 1] == '/') {
        end--;
    }
    return end >= length && strncmp(path + end - length, parts, length) == 0 &&
           (end == length || path[end - length - 1] == '/');
}

/*
 * Returns the protocol whose test project a path seems to mean, or NULL. That need not be the one
 * in use, since the Modbus firmwares take UnicView projects.
 */
static const struct pnl_protocol *test_project_meant(const char *path,
                                                     const struct pnl_protocol *in_use)
{
    for (size_t i = 0; pnl_protocol_at(i); i++) {
        const struct pnl_protocol *protocol = pnl_protocol_at(i);
        char parts[80];
        snprintf(parts, sizeof parts, "%s/project", protocol->name);
        if (pnl_test_project_bit(protocol) != 0 &&
            (ends_in(path, parts) || (protocol == in_use && ends_in(path, PNL_TEST_PROJECT)))) {
            return protocol;
        }
    }
    return NULL;
}

void pnl_advise_export(struct pnl_error *advice, const struct pnl_protocol *protocol)
{
    pnl_error_set(advice,
                  "'panelcheck export -p %s .' writes the test project to corpus/%s/project",
                  protocol->name, protocol->name);
}

bool pnl_project_read(struct pnl_project *project, const struct pnl_protocol *protocol,
                      const char *folder, struct pnl_error *error)
{
    const struct pnl_protocol *meant = test_project_meant(folder, protocol);
    struct stat status;
    project->name = folder;
    if (meant && stat(folder, &status) != 0 && errno == ENOENT) {
        pnl_advise_export(error, meant);
        pnl_error_prefix(error, "%.500s: there is no such folder; ", folder);
        return false;
    }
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

/* Unlike pnl_write_file, it does not wait for the disk, as a run writes hundreds of projects. */
static bool create_file(const char *path, const struct pnl_buffer *contents)
{
    FILE *file = fopen(path, "wbxe");
    if (!file) {
        return false;
    }
    bool is_whole =
        fwrite(pnl_buffer_text(contents), 1, contents->length, file) == contents->length;
    return fclose(file) == 0 && is_whole;
}

static bool create_entry(void *folder, const char *name, const struct pnl_buffer *contents,
                         struct pnl_error *error)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", (const char *)folder, name) >= (int)sizeof path) {
        return PNL_FAIL(error, "%.300s: the folder's name is too long", (const char *)folder);
    }
    return (contents ? create_file(path, contents) : mkdir(path, 0777) == 0) ||
           PNL_FAIL(error, "cannot write %.500s: %s", path, strerror(errno));
}

bool pnl_project_write(const struct pnl_protocol *protocol, const void *model,
                       struct pnl_presets presets, const char *folder, struct pnl_error *error)
{
    struct pnl_file_sink sink = {create_entry, (void *)folder};
    return protocol->objects->write_project(model, presets, sink, error);
}

uint32_t pnl_test_project_bit(const struct pnl_protocol *protocol)
{
    struct pnl_error ignored;
    size_t index = 0;
    return pnl_asset_find(protocol, PNL_TEST_PROJECT, &index, &ignored) ? 1U << index : 0;
}

bool pnl_has_test_project(const struct pnl_protocol *protocol, uint32_t assets)
{
    return assets & pnl_test_project_bit(protocol);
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

bool pnl_project_copy(const struct pnl_project *project, const char *folder,
                      struct pnl_error *error)
{
    for (size_t i = 0; project && i < pnl_project_count(project); i++) {
        const struct pnl_project_file *file = pnl_project_file(project, i);
        if (!create_entry((void *)folder, file->path, file->is_folder ? NULL : &file->contents,
                          error)) {
            return false;
        }
    }
    return true;
}
