/* This file numbers a project's pictures, by the [Images] section of its config.txt, or else by
 * their file names. */
#include "oracles/ezlcd/model.h"

#include "support/encoding.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

/* A picture that is missing, or in one of the vendor's own formats, gets a placeholder later. */
static bool read_image_line(struct pnl_project *project, char *line, struct pnl_error *error)
{
    const char *key = pnl_trim(strsep(&line, "="));
    uint32_t number = 0;
    if (!line || !pnl_parse_number(key, &number) || number >= EZ_ICONS) {
        return PNL_FAIL(error, "write NUMBER = PATH, with a number from 0 to %d", EZ_ICONS - 1);
    }
    line += strspn(line, " \t\"");
    line[strcspn(line, ";\"")] = '\0';
    char *comment = strstr(line, " #");
    if (comment) {
        *comment = '\0';
    }
    for (char *at = line; (at = strchr(at, '\\'));) {
        *at = '/';
    }
    const struct pnl_project_file *file =
        pnl_project_find(project, pnl_ez_plain_path(pnl_trim(line)));
    return !file || pnl_ez_is_vendor_picture(file->path) ||
           pnl_project_number(project, file, number, EZ_ICONS - 1, error);
}

static bool read_config(struct pnl_project *project, const struct pnl_project_file *config,
                        bool *has_images, struct pnl_error *error)
{
    char name[600];
    struct pnl_buffer text = {0};
    snprintf(name, sizeof name, "%.500s/%s", project->name, config->path);
    bool ok = pnl_decode_text(name, config->contents.data, config->contents.length, &text, error);
    bool is_in_images = false;
    char *cursor = text.data;
    char *line = NULL;
    for (unsigned number = 1; ok && (line = pnl_next_line(&cursor)); number++) {
        line = pnl_trim(line);
        if (*line == '[') {
            is_in_images = strncasecmp(line, "[Images]", strlen("[Images]")) == 0;
            *has_images |= is_in_images;
        } else if (is_in_images && !strchr(";#", *line) && !read_image_line(project, line, error)) {
            pnl_error_prefix(error, "%s:%u: ", name, number);
            ok = false;
        }
    }
    pnl_buffer_free(&text);
    return ok;
}

bool pnl_ez_prepare_project(struct pnl_project *project, struct pnl_error *error)
{
    const struct pnl_project_file *config = pnl_project_find(project, "config.txt");
    bool has_images = false;
    for (size_t i = 0; i < pnl_project_count(project); i++) {
        const struct pnl_project_file *file = pnl_project_file(project, i);
        const struct pnl_project_file *first = pnl_project_find(project, file->path);
        if (first != file) {
            return PNL_FAIL(error, "%.300s: on a card, %.200s and %.200s would have the same name",
                            project->name, first->path, file->path);
        }
    }
    return (!config || read_config(project, config, &has_images, error)) &&
           (has_images || pnl_project_number_by_name(project, EZ_ICONS - 1, true, error));
}
