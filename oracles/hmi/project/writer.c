/* This file writes a project out, in the forms that the other files of this folder read. */
#include "oracles/hmi/project/project.h"

#include <stdio.h>
#include <string.h>

enum { CONFIG_FILE, CONTROL_FILE, VARIABLE_FILE, RAM_FILE, MADE_FILES };

static const char *const names[MADE_FILES] = {"CONFIG.txt", "13_controls.bin", "14_variables.bin",
                                              "22_ram.bin"};

static const struct hmi_project *base_of(const struct hmi_project_contents *contents)
{
    return contents->base ? contents->base->prepared : NULL;
}

static void pad(struct pnl_buffer *file, size_t length)
{
    size_t missing = length > file->length ? length - file->length : 0;
    char *room = pnl_buffer_room(file, missing);
    if (room) {
        memset(room, 0, missing + 1);
        file->length += missing;
    }
}

/* The sample file of chapter 5 leaves R0 and RB out, so they are written only to keep a value. */
static void write_config(const uint8_t *config, struct pnl_buffer *file)
{
    enum { R0 = 0, RB = 0xB };
    for (unsigned i = 0; i < HMI_CONFIG_FILE_LENGTH; i++) {
        if ((i != R0 && i != RB) || config[i] != 0) {
            pnl_buffer_printf(file, "R%X=%02X\r\n", i, config[i]);
        }
    }
}

static bool write_control(const struct pnl_object *control, struct pnl_buffer *file,
                          struct pnl_error *error)
{
    if (uv_field(control, UV_F_PAGE) == HMI_CONTROLS_END) {
        return PNL_FAIL(error, "that page number marks the end of the control file");
    }
    if (pnl_uv_control_kind(control->bytes) != control->kind) {
        return PNL_FAIL(error, "its code would make it another kind of control");
    }
    if (file->length + control->kind->length + 2 > HMI_LIBRARY_BYTES) {
        return PNL_FAIL(error, "the control file is full at 256 KiB");
    }
    pnl_buffer_add(file, control->bytes, control->kind->length);
    return true;
}

static size_t page_bytes(const struct hmi_project_contents *contents)
{
    bool has_many = contents->config[HMI_RC_MODE] & HMI_RC_MANY_VARIABLES;
    return (size_t)UV_SLOT * (has_many ? HMI_MANY_SLOTS : HMI_FEW_SLOTS);
}

/* Objects come in order of page, so the file only grows at its end. */
static bool write_variable(const struct pnl_object *variable, size_t page_size,
                           struct pnl_buffer *file, struct pnl_error *error)
{
    size_t page_end = (uv_field(variable, UV_F_PAGE) + 1) * page_size;
    if (page_end > HMI_VARIABLE_FILE_LIMIT) {
        return PNL_FAIL(error, "the variable file ends with page %zu",
                        HMI_VARIABLE_FILE_LIMIT / page_size - 1);
    }
    pad(file, page_end - page_size);
    pnl_buffer_add(file, variable->bytes, UV_SLOT);
    return true;
}

/* A PP is initialised along with the rest of RAM (8.3), so a panel may look for it only there. */
static void write_parameters(const struct pnl_object *variable, uint32_t ram_words,
                             struct pnl_buffer *image)
{
    size_t pp = uv_field(variable, UV_F_PP);
    for (size_t i = 0; i < pnl_uv_parameter_words(variable->kind) && pp + i < ram_words; i++) {
        if (!image->failed) {
            memcpy((char *)image->data + 2 * (pp + i), variable->bytes + UV_FIRST_PARAMETER + 2 * i,
                   2);
        }
    }
}

static bool write_objects(const struct hmi_project_contents *contents, struct pnl_buffer *files,
                          struct pnl_error *error)
{
    size_t page_size = page_bytes(contents);
    for (size_t i = 0; i < contents->objects.count; i++) {
        const struct pnl_object *object = &contents->objects.list[i];
        bool is_control = uv_is_control(object);
        if (is_control ? !write_control(object, &files[CONTROL_FILE], error)
                       : !write_variable(object, page_size, &files[VARIABLE_FILE], error)) {
            pnl_error_prefix(error, "no project can hold the %s on page %u: ", object->kind->name,
                             uv_field(object, UV_F_PAGE));
            return false;
        }
        if (!is_control) {
            write_parameters(object, contents->ram_words, &files[RAM_FILE]);
        }
    }
    pnl_buffer_add(&files[CONTROL_FILE], "\xFF\xFF", 2);
    size_t pages = (files[VARIABLE_FILE].length + page_size - 1) / page_size;
    pad(&files[VARIABLE_FILE], (pages > 0 ? pages : 1) * page_size);
    return true;
}

/* Without R2 bit 2, a panel would not load the presets in the RAM image (5.3). */
static void preset_config(const struct hmi_project_contents *contents, uint8_t *config)
{
    memcpy(config, contents->config, sizeof contents->config);
    for (size_t i = 0; i < contents->presets.count; i++) {
        const struct pnl_preset *preset = &contents->presets.list[i];
        if (preset->part == PNL_START_PICTURE) {
            pnl_store(config + HMI_RD_PICTURE_HIGH, 2, preset->value);
        } else {
            config[HMI_R2_MODE] |= HMI_R2_RAM_INIT;
        }
    }
}

/* A panel may fill a PP from the variable file, so a preset there could be lost. */
static bool is_outside_parameters(struct pnl_objects objects, uint32_t vp, struct pnl_error *error)
{
    for (const struct pnl_object *object = objects.list; object < objects.list + objects.count;
         object++) {
        if (!uv_is_control(object) &&
            vp - uv_field(object, UV_F_PP) < pnl_uv_parameter_words(object->kind)) {
            return PNL_FAIL(error, "no project can set VP %04X, a parameter of the %s on page %u",
                            vp, object->kind->name, uv_field(object, UV_F_PAGE));
        }
    }
    return true;
}

static bool write_presets(const struct hmi_project_contents *contents, struct pnl_buffer *image,
                          struct pnl_error *error)
{
    for (size_t i = 0; i < contents->presets.count && !image->failed; i++) {
        const struct pnl_preset *preset = &contents->presets.list[i];
        if (preset->part != PNL_RAM_IMAGE || preset->index >= contents->ram_words) {
            continue;
        }
        if (!is_outside_parameters(contents->objects, preset->index, error)) {
            return false;
        }
        pnl_store((uint8_t *)image->data + 2 * (size_t)preset->index, 2, preset->value);
    }
    return true;
}

static void start_ram_image(const struct hmi_project_contents *contents, const uint8_t *config,
                            struct pnl_buffer *image)
{
    const struct hmi_project *base = base_of(contents);
    /* An image that was not loaded before must not come in along with the presets. */
    bool was_off = (config[HMI_R2_MODE] ^ contents->config[HMI_R2_MODE]) & HMI_R2_RAM_INIT;
    if (base && base->libraries[HMI_RAM_LIBRARY] && !was_off) {
        const struct pnl_buffer *old = &base->libraries[HMI_RAM_LIBRARY]->contents;
        pnl_buffer_add(image, old->data, old->length);
    }
    pad(image, 2 * (size_t)contents->ram_words);
}

static bool is_replaced(const struct hmi_project *base, const struct pnl_project_file *file)
{
    return file == base->config.file || file == base->libraries[HMI_CONTROL_LIBRARY] ||
           file == base->libraries[HMI_VARIABLE_LIBRARY] ||
           file == base->libraries[HMI_RAM_LIBRARY];
}

static bool copy_other_files(const struct hmi_project_contents *contents, struct pnl_file_sink sink,
                             struct pnl_error *error)
{
    for (size_t i = 0; contents->base && i < pnl_project_count(contents->base); i++) {
        const struct pnl_project_file *file = pnl_project_file(contents->base, i);
        if (!is_replaced(base_of(contents), file) &&
            !sink.take(sink.context, file->path, file->is_folder ? NULL : &file->contents, error)) {
            return false;
        }
    }
    return true;
}

static void mark_pages(bool *is_used, uint32_t first, uint32_t last)
{
    for (uint32_t page = first; page <= last && page < PNL_MAX_PICTURES; page++) {
        is_used[page] = true;
    }
}

static void mark_pages_of(const struct pnl_object *object, bool *is_used)
{
    static const enum uv_field fields[] = {UV_F_PAGE, UV_F_JUMP, UV_F_EFFECT, UV_F_KEYBOARD};
    for (size_t i = 0; i < PNL_COUNT(fields); i++) {
        if (uv_has(object, fields[i])) {
            mark_pages(is_used, uv_field(object, fields[i]), uv_field(object, fields[i]));
        }
    }
    if (uv_kind_of(object) == UV_IMAGE_ANIMATION) {
        mark_pages(is_used, uv_field(object, UV_F_FIRST_PAGE), uv_field(object, UV_F_LAST_PAGE));
    }
}

/*
 * The manual does not say what a panel does about a page with no picture. So a project with none
 * gets black ones: for pages 0 and 1, the first page shown, and every page that an object names.
 */
static bool write_black_pictures(const struct hmi_project_contents *contents, const uint8_t *config,
                                 struct pnl_file_sink sink, struct pnl_error *error)
{
    if (base_of(contents) && base_of(contents)->width > 0) {
        return true;
    }
    bool is_used[PNL_MAX_PICTURES] = {true, true};
    uint32_t start = pnl_load(config + HMI_RD_PICTURE_HIGH, 2);
    mark_pages(is_used, start, start);
    for (size_t i = 0; i < contents->objects.count; i++) {
        mark_pages_of(&contents->objects.list[i], is_used);
    }
    struct pnl_buffer picture = {0};
    pnl_encode_black_png(&picture, contents->width, contents->height);
    bool ok = !picture.failed || PNL_NO_MEMORY(error);
    for (unsigned page = 0; ok && page < PNL_MAX_PICTURES; page++) {
        if (is_used[page]) {
            char name[16];
            snprintf(name, sizeof name, "%u.png", page);
            ok = sink.take(sink.context, name, &picture, error);
        }
    }
    pnl_buffer_free(&picture);
    return ok;
}

/* All four files are always written, so that none is left over from a panel's last project. */
bool pnl_hmi_write_files(const struct hmi_project_contents *contents, struct pnl_file_sink sink,
                         struct pnl_error *error)
{
    struct pnl_buffer files[MADE_FILES] = {0};
    uint8_t config[HMI_CONFIG_FILE_LENGTH];
    preset_config(contents, config);
    write_config(config, &files[CONFIG_FILE]);
    start_ram_image(contents, config, &files[RAM_FILE]);
    bool ok =
        write_objects(contents, files, error) && write_presets(contents, &files[RAM_FILE], error);
    for (size_t i = 0; i < MADE_FILES; i++) {
        ok = ok && (!files[i].failed || PNL_NO_MEMORY(error));
    }
    for (size_t i = 0; i < MADE_FILES; i++) {
        ok = ok && sink.take(sink.context, names[i], &files[i], error);
        pnl_buffer_free(&files[i]);
    }
    return ok && write_black_pictures(contents, config, sink, error) &&
           copy_other_files(contents, sink, error);
}
