/* This file reads the control file, 13*.bin, and the display variable file, 14*.bin. */
#include "oracles/hmi/project/project.h"

#include "oracles/hmi/objects.h"

#include <stdlib.h>
#include <string.h>

/* Zeros are a tool's padding, and FF is erased flash. */
static bool is_blank(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] != 0 && bytes[i] != 0xFF) {
            return false;
        }
    }
    return true;
}

static bool add_object(struct pnl_buffer *objects, const struct pnl_record *kind,
                       const uint8_t *file, size_t at, struct pnl_error *error)
{
    struct pnl_object object = {kind, (uint32_t)at, {0}};
    memcpy(object.bytes, file + at, kind->length);
    return pnl_buffer_add(objects, &object, sizeof object) || PNL_NO_MEMORY(error);
}

static const struct pnl_record *control_at(const uint8_t *bytes, size_t left,
                                           struct pnl_error *error)
{
    const struct pnl_record *kind = left >= UV_CONTROL_HEAD ? pnl_uv_control_kind(bytes) : NULL;
    if (left < UV_CONTROL_HEAD || (kind && left < kind->length)) {
        pnl_error_set(error, "the file is cut off; it should end in FF FF after a whole control");
        return NULL;
    }
    if (!kind) {
        pnl_error_set(error, "the manual has no control with code %04X",
                      pnl_load(bytes + UV_CONTROL_HEAD - 2, 2));
        return NULL;
    }
    const struct pnl_mark *mark = pnl_record_missing_mark(kind, bytes);
    if (mark) {
        pnl_error_set(error, "this %s is damaged: its byte 0x%02X is %02X, not %02X", kind->name,
                      mark->offset, bytes[mark->offset], mark->value);
    }
    return mark ? NULL : kind;
}

bool pnl_hmi_read_controls(const struct pnl_buffer *file, struct pnl_buffer *objects,
                           struct pnl_error *error)
{
    const uint8_t *bytes = (const uint8_t *)pnl_buffer_text(file);
    size_t at = 0;
    if (file->length > HMI_LIBRARY_BYTES) {
        return PNL_FAIL(error, "a control file has at most 256 KiB");
    }
    while (file->length - at < 2 || pnl_load(bytes + at, 2) != HMI_CONTROLS_END) {
        const struct pnl_record *kind = control_at(bytes + at, file->length - at, error);
        if (!kind || !add_object(objects, kind, bytes, at, error)) {
            pnl_error_prefix(error, "byte 0x%zX: ", at);
            return false;
        }
        at += kind->length;
    }
    return is_blank(bytes + at, file->length - at) ||
           PNL_FAIL(error, "byte 0x%zX: FF FF ends the controls, but the file goes on", at);
}

bool pnl_hmi_read_variables(const struct pnl_buffer *file, struct pnl_buffer *objects,
                            struct pnl_error *error)
{
    const uint8_t *bytes = file->data;
    if (file->length > HMI_VARIABLE_FILE_LIMIT) {
        return PNL_FAIL(error, "a variable file has at most 2 MiB");
    }
    for (size_t at = 0; at < file->length; at += UV_SLOT) {
        if (file->length - at < UV_SLOT) {
            return PNL_FAIL(error, "byte 0x%zX: the file is cut off inside a slot of 32 bytes", at);
        }
        if (is_blank(bytes + at, UV_SLOT)) {
            continue;
        }
        const struct pnl_record *kind = pnl_uv_variable_kind(bytes + at);
        if (!kind) {
            return PNL_FAIL(error, "byte 0x%zX: %s %04X", at,
                            bytes[at] == UV_SLOT_MARK
                                ? "the manual has no such display variable with code"
                                : "the file is damaged: a slot in use starts with 5A, not",
                            pnl_load(bytes + at, 2));
        }
        if (!add_object(objects, kind, bytes, at, error)) {
            return false;
        }
    }
    return true;
}

/*
 * The file does not say how many slots a page has. But a page fills from its first slot, the file
 * ends with a page, and a page with variables tends to have a picture or controls.
 */
static uint32_t likely_page_slots(const struct pnl_project *files, size_t file_length,
                                  const struct pnl_object *objects, size_t count)
{
    enum { SMALL_PAGE = HMI_FEW_SLOTS * UV_SLOT, LARGE_PAGE = HMI_MANY_SLOTS * UV_SLOT };
    bool has_controls[HMI_VARIABLE_FILE_LIMIT / SMALL_PAGE] = {false};
    long lead = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t place = objects[i].place;
        if (uv_is_control(&objects[i])) {
            uint32_t page = uv_field(&objects[i], UV_F_PAGE);
            has_controls[page % PNL_COUNT(has_controls)] |= page < PNL_COUNT(has_controls);
            continue;
        }
        bool follows_on =
            i > 0 && !uv_is_control(&objects[i - 1]) && objects[i - 1].place + UV_SLOT == place;
        if (place % LARGE_PAGE == SMALL_PAGE && !follows_on) {
            return HMI_FEW_SLOTS;
        }
        lead += files->pictures[place / SMALL_PAGE] || has_controls[place / SMALL_PAGE];
        lead -= files->pictures[place / LARGE_PAGE] || has_controls[place / LARGE_PAGE];
    }
    return file_length % LARGE_PAGE == SMALL_PAGE || lead > 0 ? HMI_FEW_SLOTS
           : lead < 0                                         ? HMI_MANY_SLOTS
                                                              : 0;
}

static int by_page(const void *first, const void *second)
{
    const struct pnl_object *left = first;
    const struct pnl_object *right = second;
    int order = pnl_hmi_order(left, right);
    return order != 0 ? order : (int)left->place - (int)right->place;
}

void pnl_hmi_place_objects(const struct pnl_project *files, struct hmi_project *project,
                           struct pnl_buffer *objects)
{
    const struct pnl_project_file *file = project->libraries[HMI_VARIABLE_LIBRARY];
    struct pnl_object *list = objects->data;
    size_t count = PNL_BUFFER_COUNT(objects, struct pnl_object);
    uint32_t likely = likely_page_slots(files, file ? file->contents.length : 0, list, count);
    project->likely_page_slots = likely;
    project->page_slots = likely == HMI_FEW_SLOTS ? HMI_FEW_SLOTS : HMI_MANY_SLOTS;
    if (project->config.lines[HMI_RC_MODE] != 0) {
        bool has_many = project->config.values[HMI_RC_MODE] & HMI_RC_MANY_VARIABLES;
        project->page_slots = has_many ? HMI_MANY_SLOTS : HMI_FEW_SLOTS;
    }
    for (size_t i = 0; i < count; i++) {
        if (!uv_is_control(&list[i])) {
            pnl_object_store(&list[i], pnl_record_field(list[i].kind, UV_F_PAGE), 0,
                             list[i].place / UV_SLOT / project->page_slots);
        }
    }
    if (count > 0) {
        qsort(list, count, sizeof *list, by_page);
    }
}
