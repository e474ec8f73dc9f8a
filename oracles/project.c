#include "oracles/project.h"

#include "support/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_DECODED_PIXELS = 16 << 20 };

bool pnl_project_add(void *project, const char *path, struct pnl_buffer *contents)
{
    struct pnl_project *self = project;
    struct pnl_project_file file = {pnl_arena_text(&self->arena, path), !contents,
                                    .contents = contents ? *contents : (struct pnl_buffer){0}};
    if (!file.path || !pnl_buffer_add(&self->files, &file, sizeof file)) {
        return false;
    }
    if (contents) {
        *contents = (struct pnl_buffer){0};
    }
    return true;
}

size_t pnl_project_count(const struct pnl_project *project)
{
    return PNL_BUFFER_COUNT(&project->files, struct pnl_project_file);
}

const struct pnl_project_file *pnl_project_file(const struct pnl_project *project, size_t index)
{
    return (const struct pnl_project_file *)project->files.data + index;
}

const struct pnl_project_file *pnl_project_find(const struct pnl_project *project, const char *path)
{
    for (size_t i = 0; i < pnl_project_count(project); i++) {
        if (strcasecmp(pnl_project_file(project, i)->path, path) == 0) {
            return pnl_project_file(project, i);
        }
    }
    return NULL;
}

static struct pnl_project_file *own_file(const struct pnl_project *project,
                                         const struct pnl_project_file *file)
{
    return (struct pnl_project_file *)project->files.data + (file - pnl_project_file(project, 0));
}

bool pnl_project_number(struct pnl_project *project, const struct pnl_project_file *file,
                        uint32_t number, uint32_t last, struct pnl_error *error)
{
    struct pnl_image image;
    if (number > last) {
        pnl_error_set(error, "this panel's pictures are numbered 0 to %u", last);
    } else if (project->pictures[number]) {
        pnl_error_set(error, "picture %u is already %.200s", number,
                      project->pictures[number]->path);
    } else if (pnl_image_decode(&image, file->contents.data, file->contents.length, error)) {
        struct pnl_project_file *own = own_file(project, file);
        own->width = image.width;
        own->height = image.height;
        pnl_image_free(&image);
        project->pictures[number] = file;
        return true;
    }
    pnl_error_prefix(error, "%.300s/%.200s: ", project->name, file->path);
    return false;
}

static bool has_picture_suffix(const char *path)
{
    static const char *const suffixes[] = {".png", ".jpg", ".jpeg", ".bmp"};
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; suffix && i < sizeof suffixes / sizeof *suffixes; i++) {
        if (strcasecmp(suffix, suffixes[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool pnl_project_number_by_name(struct pnl_project *project, uint32_t last, bool takes_any_file,
                                struct pnl_error *error)
{
    for (size_t i = 0; i < pnl_project_count(project); i++) {
        const struct pnl_project_file *file = pnl_project_file(project, i);
        if (file->is_folder || !isdigit((unsigned char)file->path[0]) || strchr(file->path, '/') ||
            !has_picture_suffix(file->path)) {
            continue;
        }
        unsigned long number = strtoul(file->path, NULL, 10);
        if ((number <= last || !takes_any_file) &&
            !pnl_project_number(project, file, number > last ? last + 1 : (uint32_t)number, last,
                                error)) {
            return false;
        }
    }
    return true;
}

bool pnl_project_has_picture(const struct pnl_project *project, uint32_t number)
{
    return project && number < PNL_MAX_PICTURES && project->pictures[number];
}

static void make_room_to_decode(const struct pnl_project *project)
{
    struct pnl_project_file *files = project->files.data;
    size_t kept = 0;
    for (size_t i = 0; i < pnl_project_count(project); i++) {
        kept += pnl_pixel_count(&files[i].decoded);
    }
    for (size_t i = 0; kept > MOST_DECODED_PIXELS && i < pnl_project_count(project); i++) {
        pnl_image_free(&files[i].decoded);
    }
}

const struct pnl_image *pnl_project_picture(const struct pnl_project *project, uint32_t number)
{
    if (!pnl_project_has_picture(project, number)) {
        return NULL;
    }
    struct pnl_project_file *file = own_file(project, project->pictures[number]);
    struct pnl_error ignored;
    if (!file->decoded.pixels) {
        make_room_to_decode(project);
        if (!pnl_image_decode(&file->decoded, file->contents.data, file->contents.length,
                              &ignored)) {
            /* The picture decoded correctly when it was numbered, so only memory can be the
             * cause. */
            pnl_note_lack_of_memory();
            return NULL;
        }
        pnl_reduce_to_rgb565(&file->decoded);
    }
    return &file->decoded;
}

void pnl_project_free(struct pnl_project *project)
{
    struct pnl_project_file *files = project->files.data;
    for (size_t i = 0; i < pnl_project_count(project); i++) {
        pnl_buffer_free(&files[i].contents);
        pnl_image_free(&files[i].decoded);
    }
    pnl_buffer_free(&project->files);
    pnl_arena_free(&project->arena);
}
