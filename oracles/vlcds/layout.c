#include "oracles/vlcds/layout.h"

#include "oracles/vlcds/layout_line.h"
#include "support/encoding.h"
#include "support/text.h"

#include <string.h>

#define FILE_NAME "layout.txt"

enum { FILE_LIMIT = 1 << 20, FORMAT_VERSION = 1 };

/* A dial shows its value as degrees, but accepts any value. */
const struct vl_kind_row pnl_vl_kinds[VL_KIND_COUNT] = {
    [VL_LABEL] = {"label", 0},         [VL_NUMBER] = {"number", 0xFFFF},
    [VL_BUTTON] = {"button", 0},       [VL_EDIT] = {"edit", 0},
    [VL_PROGRESS] = {"progress", 100}, [VL_CHECKBOX] = {"checkbox", 1},
    [VL_DIAL] = {"dial", 0xFFFF},      [VL_BAR] = {"bar", 100},
    [VL_WATER] = {"water", 100},       [VL_THERMOMETER] = {"thermometer", 120},
    [VL_BATTERY] = {"battery", 100},   [VL_WAVEFORM] = {"waveform", 0},
    [VL_SLIDER] = {"slider", 100},
};

struct reader {
    struct vl_layout layout;
    struct pnl_buffer controls;
    size_t lines[VL_MOST_CONTROLS]; /* the line number of each control */
    size_t line;
    int page; /* -1 before the first */
    struct pnl_error *error;
};

struct vl_control pnl_vl_control_at(struct vl_address address, struct pnl_box box)
{
    return (struct vl_control){
        address, box, .fg = 0x000000, .bg = 0xD0D0D0, .font = 16, .key = VL_KEY_ID, .target = -1};
}

const struct vl_control *pnl_vl_layout_find(const struct vl_layout *layout,
                                            struct vl_address address)
{
    for (size_t i = 0; i < layout->count; i++) {
        if (vl_is_same_address(layout->controls[i].address, address)) {
            return &layout->controls[i];
        }
    }
    return NULL;
}

static bool read_page(struct reader *reader, char *rest)
{
    uint32_t id = 0;
    struct vl_page page;
    if (!pnl_vl_read_page(rest, &id, &page, reader->error)) {
        return false;
    }
    if (reader->layout.pages[id].exists) {
        return PNL_FAIL(reader->error, "page %u is given twice", id);
    }
    reader->layout.pages[id] = page;
    reader->page = (int)id;
    return true;
}

static bool read_control(struct reader *reader, enum vl_kind kind, char *rest)
{
    struct vl_layout *layout = &reader->layout;
    struct vl_control control;
    if (reader->page < 0) {
        return PNL_FAIL(reader->error, "a control belongs on a page; start one with 'page ID'");
    }
    if (!pnl_vl_read_control(rest, (struct vl_address){kind, (uint8_t)reader->page, 0}, &control,
                             reader->error)) {
        return false;
    }
    for (size_t i = 0; i < layout->count; i++) {
        struct vl_address other = layout->controls[i].address;
        if (other.kind == kind && other.page == reader->page &&
            (kind == VL_WAVEFORM || other.id == control.address.id)) {
            return PNL_FAIL(reader->error, "this page already has %s %u, on line %zu%s",
                            pnl_vl_kinds[kind].name, other.id, reader->lines[i],
                            kind == VL_WAVEFORM ? ", and can have only one" : "");
        }
    }
    if (layout->count == VL_MOST_CONTROLS) {
        return PNL_FAIL(reader->error, "a layout can have at most %d controls", VL_MOST_CONTROLS);
    }
    if (!pnl_buffer_add(&reader->controls, &control, sizeof control)) {
        return PNL_NO_MEMORY(reader->error);
    }
    layout->controls = reader->controls.data;
    reader->lines[layout->count++] = reader->line;
    return true;
}

static bool read_line(struct reader *reader, char *line)
{
    char *keyword = pnl_next_word(&line);
    if (!keyword || *keyword == '#') {
        return true;
    }
    pnl_lowercase(keyword);
    if (strcmp(keyword, "format") == 0) {
        uint32_t version = 0;
        line[strcspn(line, "#")] = '\0';
        return (pnl_parse_number(pnl_trim(line), &version) && version == FORMAT_VERSION) ||
               PNL_FAIL(reader->error, "this panelcheck reads format %d, not '%.20s'",
                        FORMAT_VERSION, pnl_trim(line));
    }
    if (strcmp(keyword, "page") == 0) {
        return read_page(reader, line);
    }
    struct pnl_suggestion suggestion = {.typed = keyword};
    pnl_suggestion_offer(&suggestion, "page");
    for (enum vl_kind kind = 0; kind < VL_KIND_COUNT; kind++) {
        if (strcmp(keyword, pnl_vl_kinds[kind].name) == 0) {
            return read_control(reader, kind, line);
        }
        pnl_suggestion_offer(&suggestion, pnl_vl_kinds[kind].name);
    }
    pnl_suggestion_error(&suggestion, "kind", "a line starts with page, or a kind of control",
                         reader->error);
    return false;
}

static bool check_targets(struct reader *reader)
{
    const struct vl_layout *layout = &reader->layout;
    for (size_t i = 0; i < layout->count; i++) {
        const struct vl_control *button = &layout->controls[i];
        struct vl_address edit = {VL_EDIT, button->address.page, (uint8_t)button->target};
        bool is_jump = button->key == VL_KEY_PAGE;
        if (button->target >= 0 && !(is_jump ? layout->pages[button->target].exists
                                             : pnl_vl_layout_find(layout, edit) != NULL)) {
            reader->line = reader->lines[i];
            return PNL_FAIL(reader->error,
                            is_jump ? "there is no page %d" : "this page has no edit %d",
                            button->target);
        }
    }
    return true;
}

static bool read_text(struct reader *reader, char *text)
{
    for (char *line = NULL; (line = pnl_next_line(&text));) {
        reader->line++;
        if (!read_line(reader, line)) {
            return false;
        }
    }
    reader->line += reader->line == 0;
    return reader->page >= 0 ? check_targets(reader)
                             : PNL_FAIL(reader->error, "the layout has no page");
}

static bool read_layout(struct pnl_project *project, const struct pnl_project_file *file,
                        struct pnl_error *error)
{
    struct reader reader = {.page = -1, .error = error};
    struct pnl_buffer text = {0};
    struct pnl_error name;
    pnl_error_set(&name, "%.300s/%s", project->name, file->path);
    bool ok = (file->contents.length <= FILE_LIMIT ||
               PNL_FAIL(error, "%.400s: a layout can have at most 1 MiB", name.text)) &&
              pnl_decode_text_in(pnl_vl_codec.charset, name.text, file->contents.data,
                                 file->contents.length, &text, error);
    if (ok && !read_text(&reader, text.data)) {
        pnl_error_prefix(error, "%.400s:%zu: ", name.text, reader.line);
        ok = false;
    }
    reader.layout.controls = pnl_arena_take(&project->arena, &reader.controls);
    project->prepared = pnl_arena_copy(&project->arena, &reader.layout, sizeof reader.layout);
    pnl_buffer_free(&text);
    return ok && (!project->arena.failed || PNL_NO_MEMORY(error));
}

bool pnl_vl_prepare_project(struct pnl_project *project, struct pnl_error *error)
{
    const struct pnl_project_file *file = pnl_project_find(project, FILE_NAME);
    /* Windows hides file extensions, so its editors may save the file as layout.txt.txt. */
    file = file ? file : pnl_project_find(project, FILE_NAME ".txt");
    if (!pnl_project_number_by_name(project, VL_LAST_PICTURE, false, error)) {
        return false;
    }
    bool has_picture = false;
    for (size_t i = 0; i <= VL_LAST_PICTURE; i++) {
        has_picture |= project->pictures[i] != NULL;
    }
    return file ? read_layout(project, file, error)
                : has_picture ||
                      PNL_FAIL(error,
                               "%.400s: there is neither a " FILE_NAME " nor a numbered picture",
                               project->name);
}
