/* This file finds the role of each file in a project, and refuses a folder that is no project. */
#include "oracles/hmi/project/project.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

struct loading {
    struct pnl_project *files;
    struct hmi_project project;
    struct pnl_buffer objects;
    struct pnl_error *error;
};

static bool is_named(const struct pnl_project_file *file, const char *pattern)
{
    return !file->is_folder && fnmatch(pattern, file->path, FNM_CASEFOLD | FNM_PATHNAME) == 0;
}

static const struct pnl_project_file *first_named(const struct pnl_project *files,
                                                  const char *pattern)
{
    for (size_t i = 0; i < pnl_project_count(files); i++) {
        if (is_named(pnl_project_file(files, i), pattern)) {
            return pnl_project_file(files, i);
        }
    }
    return NULL;
}

static bool blame(struct loading *loading, const struct pnl_project_file *file, const char *joint)
{
    pnl_error_prefix(loading->error, "%.300s/%.200s%s", loading->files->name, file->path, joint);
    return false;
}

static bool is_first_generation(struct loading *loading)
{
    static const char signature[] = "\x14"
                                    "DGUS_2";
    const struct pnl_project_file *variables = first_named(loading->files, "14*.bin");
    const struct pnl_project_file *sign = first_named(loading->files, "T5*.cfg");
    sign = sign ? sign : first_named(loading->files, "*.icl");
    if (variables && variables->contents.length >= strlen(signature) &&
        memcmp(variables->contents.data, signature, strlen(signature)) == 0) {
        sign = variables;
    }
    if (sign) {
        pnl_error_set(loading->error, "this is part of a DGUS II project, which is another format; "
                                      "UnicView follows DGUS I");
    }
    return !sign || blame(loading, sign, ": ");
}

static bool number_libraries(struct loading *loading)
{
    static const char *const patterns[] = {"[0-9]*.bin", "[0-9]*.ico", "[0-9]*.[dh]zk"};
    for (size_t i = 0; i < pnl_project_count(loading->files); i++) {
        const struct pnl_project_file *file = pnl_project_file(loading->files, i);
        unsigned long number = strtoul(file->path, NULL, 10);
        bool is_library = false;
        for (size_t j = 0; j < PNL_COUNT(patterns); j++) {
            is_library |= is_named(file, patterns[j]);
        }
        /* A .bin file with a higher number is not for the panel, and is ignored. */
        if (!is_library || (number >= HMI_LIBRARIES && is_named(file, "*.bin"))) {
            continue;
        }
        if (number >= HMI_LIBRARIES) {
            pnl_error_set(loading->error, "libraries are numbered 0 to %d", HMI_LIBRARIES - 1);
        } else if (loading->project.libraries[number]) {
            pnl_error_set(loading->error, "library %lu is already %.200s", number,
                          loading->project.libraries[number]->path);
        } else if (!is_named(file, "*.ico") ||
                   pnl_hmi_check_icons(&file->contents, loading->error)) {
            loading->project.libraries[number] = file;
            continue;
        }
        return blame(loading, file, ": ");
    }
    return true;
}

static bool check_ram_image(const struct pnl_buffer *file, struct pnl_buffer *unused,
                            struct pnl_error *error)
{
    enum { SPARE_BYTES = 4 };
    (void)unused;
    return (file->length % 2 == 0 && file->length <= 2 * HMI_RAM_WORDS + SPARE_BYTES) ||
           PNL_FAIL(error, "%zu bytes are no RAM image, which has two for each of up to %d VPs",
                    file->length, HMI_RAM_WORDS);
}

static bool read_libraries(struct loading *loading)
{
    static const struct {
        size_t number;
        bool (*read)(const struct pnl_buffer *file, struct pnl_buffer *objects,
                     struct pnl_error *error);
    } readers[] = {{HMI_CONTROL_LIBRARY, pnl_hmi_read_controls},
                   {HMI_VARIABLE_LIBRARY, pnl_hmi_read_variables},
                   {HMI_RAM_LIBRARY, check_ram_image}};
    for (size_t i = 0; i < PNL_COUNT(readers); i++) {
        const struct pnl_project_file *file = loading->project.libraries[readers[i].number];
        if (file && !is_named(file, "*.bin")) {
            pnl_error_set(loading->error, "libraries 13, 14 and 22 are kept for .bin files");
            return blame(loading, file, ": ");
        }
        if (file && !readers[i].read(&file->contents, &loading->objects, loading->error)) {
            return blame(loading, file, ": ");
        }
    }
    return true;
}

/*
 * Takes the size of most pictures (Boyer-Moore majority vote), so one stray picture cannot decide.
 */
static void choose_size(struct loading *loading)
{
    struct hmi_project *project = &loading->project;
    size_t lead = 0;
    for (size_t i = 0; i < PNL_MAX_PICTURES; i++) {
        const struct pnl_project_file *file = loading->files->pictures[i];
        if (file && lead == 0) {
            project->width = file->width;
            project->height = file->height;
        }
        if (file) {
            lead = file->width == project->width && file->height == project->height ? lead + 1
                                                                                    : lead - 1;
        }
    }
}

static bool is_project(struct loading *loading)
{
    const struct hmi_project *project = &loading->project;
    const struct pnl_project_file *container = first_named(loading->files, "UnicViewAD.bin");
    const struct pnl_project_file *deeper = first_named(loading->files, "*/1[34]*.bin");
    if (project->libraries[HMI_CONTROL_LIBRARY] || project->libraries[HMI_VARIABLE_LIBRARY]) {
        return true;
    }
    if (container) {
        pnl_error_set(loading->error,
                      "this is the container that UnicView AD writes, whose form is not "
                      "documented; panelcheck reads its parts, as 13*.bin, 14*.bin and 22*.bin");
        return blame(loading, container, ": ");
    }
    if (deeper) {
        return PNL_FAIL(loading->error, "%.300s: the project is a level down, in %.300s/%.*s",
                        loading->files->name, loading->files->name, (int)strcspn(deeper->path, "/"),
                        deeper->path);
    }
    bool has_library = false;
    for (size_t i = 0; i < HMI_LIBRARIES; i++) {
        has_library |= project->libraries[i] != NULL;
    }
    return has_library || project->config.file || project->width > 0 ||
           PNL_FAIL(loading->error,
                    "%.300s: this is no project: it has no CONFIG.txt, 13*.bin, 14*.bin, 22*.bin, "
                    "icon library or numbered picture",
                    loading->files->name);
}

/* The index skips the zeros that fill most of a RAM image, which is loaded again at every reset. */
static void index_image(struct pnl_project *files, struct hmi_project *project)
{
    struct pnl_buffer table = {0};
    size_t size = HMI_RAM_WORDS * sizeof(uint16_t);
    uint16_t *next_words = (uint16_t *)pnl_buffer_room(&table, size);
    for (uint16_t vp = HMI_RAM_WORDS, next = vp; next_words && vp-- > 0;) {
        next = pnl_hmi_image_word(project, vp) != 0 ? vp : next;
        next_words[vp] = next;
    }
    table.length = next_words ? size : 0;
    project->next_image_words = pnl_arena_take(&files->arena, &table);
}

bool pnl_hmi_prepare_project(struct pnl_project *files, struct pnl_error *error)
{
    struct loading loading = {
        files, {.config.file = first_named(files, "CONFIG.txt")}, .error = error};
    struct hmi_project *project = &loading.project;
    bool ok = is_first_generation(&loading) &&
              (!project->config.file || pnl_hmi_read_config(&project->config, error) ||
               blame(&loading, project->config.file, "")) &&
              number_libraries(&loading) && read_libraries(&loading) &&
              pnl_project_number_by_name(files, PNL_MAX_PICTURES - 1, false, error);
    choose_size(&loading);
    if (!ok || !is_project(&loading)) {
        pnl_buffer_free(&loading.objects);
        return false;
    }
    pnl_hmi_place_objects(files, project, &loading.objects);
    project->objects.count =
        files->omits_objects ? 0 : PNL_BUFFER_COUNT(&loading.objects, struct pnl_object);
    project->objects.list = pnl_arena_take(&files->arena, &loading.objects);
    if (project->libraries[HMI_RAM_LIBRARY]) {
        index_image(files, project);
    }
    files->prepared = pnl_arena_copy(&files->arena, project, sizeof *project);
    return !files->arena.failed || PNL_NO_MEMORY(error);
}

uint16_t pnl_hmi_image_word(const struct hmi_project *project, size_t vp)
{
    const struct pnl_project_file *image = project ? project->libraries[HMI_RAM_LIBRARY] : NULL;
    return image && 2 * vp + 2 <= image->contents.length
               ? (uint16_t)pnl_load((const uint8_t *)image->contents.data + 2 * vp, 2)
               : 0;
}

uint32_t pnl_hmi_next_image_word(const struct hmi_project *project, uint32_t vp)
{
    return project && project->next_image_words && vp < HMI_RAM_WORDS
               ? project->next_image_words[vp]
               : HMI_RAM_WORDS;
}
