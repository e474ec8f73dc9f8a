/* Checks each object's values, and how those of a page fit together. */
#include "oracles/hmi/project/lint.h"

enum { LAST_REGISTER = 0xFF };

enum { MOST_DIGITS = 20 };

static void check_values(struct hmi_lint *lint, const struct pnl_object *object)
{
    const struct pnl_record_field *outlier = pnl_object_outlier(object);
    uint32_t digits = uv_field(object, UV_F_DIGITS) + uv_field(object, UV_F_DECIMALS);
    /* lint_memory.c reports a VP or PP that is out of range. */
    if (outlier && outlier->id != UV_F_VP && outlier->id != UV_F_PP) {
        pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object, "has %s=%u, which %s does not allow",
                             pnl_uv_record_table.field_names[outlier->id],
                             pnl_object_load(object, outlier, 0), object->kind->section);
    }
    if (digits > MOST_DIGITS) {
        pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object, "has %u digits; the most is %d", digits,
                             MOST_DIGITS);
    }
    if (uv_kind_of(object) == UV_INCREMENTAL_INPUT && pnl_hmi_number_form(object).bits == 1 &&
        uv_field(object, UV_F_STEP) > 1) {
        pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object, "steps one bit by more than 1");
    }
    if (uv_kind_of(object) == UV_SLIDER_INPUT && pnl_hmi_is_soft(object)) {
        pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object, "cannot be a software control");
    }
    for (enum uv_field when = UV_F_PRESS_OP; when <= UV_F_RELEASE_OP; when += HMI_COPY_FIELDS) {
        struct hmi_copying copying = pnl_hmi_copying(object, when);
        if (copying.operation == HMI_COPY_TO_RAM && copying.bytes % 2 != 0) {
            pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object,
                                 "copies an odd number of bytes to RAM");
        }
        if (copying.operation == HMI_COPY_TO_REGISTERS && copying.bytes > 0 &&
            copying.to + copying.bytes > LAST_REGISTER + 1) {
            pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object,
                                 "reaches register %X; the last is FF",
                                 copying.to + copying.bytes - 1);
        }
    }
    if (lint->is_mini && uv_field(object, UV_F_CHANNEL) >= HMI_MINIAD_CURVES) {
        pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object,
                             "plots channel %u; MiniAD has only 0 and 1",
                             uv_field(object, UV_F_CHANNEL));
    }
}

/* DGUS projects have double-byte fonts as wide as they are high, so that proportion passes. */
static void check_lettering(struct hmi_lint *lint, const struct pnl_object *object)
{
    enum { TABLE_ENCODING_AND_BIT_4 = 0x1F, LAST_ENCODING = 5 };
    uint32_t width = uv_field(object, UV_F_FONT_WIDTH);
    uint32_t height = uv_field(object, UV_F_FONT_HEIGHT);
    uint32_t format = uv_field(object, UV_F_FORMAT);
    if (uv_kind_of(object) == UV_TEXT_INPUT) {
        if (uv_field(object, UV_F_FONT) == 0 && height != 2 * width) {
            pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object,
                                 "has font 0 at %ux%u; its height must be twice its width", width,
                                 height);
        }
    } else if (height % 2 != 0) {
        pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object, "has an odd font height, %u", height);
    }
    if (uv_kind_of(object) == UV_TABLE_DISPLAY &&
        (format & TABLE_ENCODING_AND_BIT_4) > LAST_ENCODING) {
        pnl_hmi_blame_object(lint, HMI_LINT_VALUE, object,
                             "has format=0x%02X; bit 4 must be 0, and encodings end at 5", format);
    }
}

static void check_area(struct hmi_lint *lint, const struct pnl_object *control)
{
    const uint32_t *values = lint->settings->values;
    struct pnl_box area = pnl_hmi_touch_area(control);
    bool knows_size =
        lint->project->width > 0 || pnl_bits_has(lint->settings->given, PNL_SET_WIDTH);
    bool is_off_screen = knows_size && (area.left >= (int)values[PNL_SET_WIDTH] ||
                                        area.top >= (int)values[PNL_SET_HEIGHT]);
    if (area.right >= 0 && (area.right < area.left || area.bottom < area.top || is_off_screen)) {
        pnl_hmi_blame_object(lint, HMI_LINT_AREA, control, "is at %d,%d,%d,%d, which is %s",
                             area.left, area.top, area.right, area.bottom,
                             is_off_screen ? "off the screen" : "reversed");
    }
}

/* The manual does not say that an edge is inside, so two may share one. */
static bool overlap(struct pnl_box one, struct pnl_box other)
{
    struct pnl_box both = pnl_box_overlap(one, other);
    return both.left < both.right && both.top < both.bottom;
}

static void check_neighbours(struct hmi_lint *lint, const struct pnl_object *first,
                             const struct pnl_object *control)
{
    struct pnl_box area = pnl_hmi_touch_area(control);
    bool is_soft = pnl_hmi_is_soft(control);
    for (const struct pnl_object *other = first; other < control; other++) {
        if (is_soft && pnl_hmi_is_soft(other) &&
            pnl_hmi_soft_code(other) == pnl_hmi_soft_code(control)) {
            pnl_hmi_blame_object(lint, HMI_LINT_SOFT_CODE, control,
                                 "has code %02X, like the %s at byte 0x%X",
                                 pnl_hmi_soft_code(control), other->kind->name, other->place);
            return;
        }
        struct pnl_box taken = pnl_hmi_touch_area(other);
        if (overlap(area, taken)) {
            pnl_hmi_blame_object(lint, HMI_LINT_OVERLAP, control,
                                 "is at %d,%d,%d,%d, and overlaps the %s at %d,%d,%d,%d", area.left,
                                 area.top, area.right, area.bottom, other->kind->name, taken.left,
                                 taken.top, taken.right, taken.bottom);
            return;
        }
    }
}

static void check_keyboard(struct hmi_lint *lint, const struct pnl_object *control)
{
    bool is_popup = uv_kind_of(control) == UV_POPUP;
    bool jumps = uv_field(control, UV_F_JUMP) < HMI_FIRST_NO_PICTURE;
    uint32_t number = uv_field(control, pnl_hmi_has_own_keyboard(control) ? UV_F_KEYBOARD
                                        : jumps                           ? UV_F_JUMP
                                                                          : UV_F_PAGE);
    struct pnl_objects page = pnl_hmi_objects_on(lint->project->objects, number);
    for (size_t i = 0; i < page.count; i++) {
        if (uv_kind_of(&page.list[i]) == UV_BASIC_TOUCH &&
            (is_popup || uv_field(&page.list[i], UV_F_CODE) == HMI_KEY_RETURN)) {
            return;
        }
    }
    pnl_hmi_blame_object(lint, HMI_LINT_KEYBOARD, control,
                         "has its keys on page %u, which has no %s", number,
                         is_popup ? "key" : "Return key, 00F1");
}

/* The variables of a full page may have spilled into the next page, which then has no picture. */
static void check_overflow(struct hmi_lint *lint, const struct pnl_object *variable)
{
    const struct hmi_project *project = lint->project;
    uint32_t page = uv_field(variable, UV_F_PAGE);
    const struct pnl_object *before = variable > project->objects.list ? variable - 1 : NULL;
    if (before && !uv_is_control(before) && before->place + UV_SLOT == variable->place &&
        uv_field(before, UV_F_PAGE) != page && !lint->settings->project->pictures[page] &&
        lint->settings->project->pictures[page - 1]) {
        pnl_hmi_blame_object(lint, HMI_LINT_PAGE_FULL, variable,
                             "goes on from page %u, which has more than the %u that fit", page - 1,
                             project->page_slots);
    }
}

void pnl_hmi_lint_objects(struct hmi_lint *lint)
{
    struct pnl_objects all = lint->project->objects;
    for (size_t i = 0, first = 0; i < all.count; i++) {
        const struct pnl_object *object = &all.list[i];
        first = uv_field(object, UV_F_PAGE) == uv_field(&all.list[first], UV_F_PAGE) ? first : i;
        check_values(lint, object);
        check_lettering(lint, object);
        if (uv_is_control(object)) {
            check_area(lint, object);
            check_neighbours(lint, &all.list[first], object);
        } else {
            check_overflow(lint, object);
        }
        if (uv_has(object, UV_F_KEYBOARD)) {
            check_keyboard(lint, object);
        }
    }
}
