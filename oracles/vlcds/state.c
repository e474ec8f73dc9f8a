/* These are the state keys that a vector's `state` line can ask a simulator for. */
#include "oracles/vlcds/model.h"

enum key {
    PAGE,
    BACKLIGHT,
    TOUCH,
    TOUCH_TEST,
    CALIBRATION,
    KEYBOARD,
    MESSAGE,
    MESSAGE_FONT,
    MESSAGE_TEXT,
    LABEL
};
enum { WAVE = LABEL + 11, PLOTTED = WAVE + VL_CHANNELS };

const struct pnl_state_key pnl_vl_state_keys[VL_STATE_KEY_COUNT] = {
    [PAGE] = {"page", 1, .summary = "The page shown, or 255"},
    [BACKLIGHT] = {"backlight", 1, .summary = "The brightness"},
    [TOUCH] = {"touch", 1, .summary = "1 while the touch screen is on"},
    [TOUCH_TEST] = {"touch_test", 1, .summary = "1 while touches are marked"},
    [CALIBRATION] = {"calibration", 1, .summary = "The crosses left to touch"},
    [KEYBOARD] = {"keyboard", 1, .summary = "1 while it is open"},
    [MESSAGE] = {"message", 1, .summary = "1 while a message box is shown"},
    [MESSAGE_FONT] = {"message_font", 1, .summary = "The height of its font, or 0"},
    [MESSAGE_TEXT] = {"message_text", 1, .summary = "Its text", .charset = "GBK"},
    [LABEL] = {"label", 1,
               .summary =
                   "The text of the label with this id on the page shown; none if there is none",
               .last_index = 0xFF, .charset = "GBK"},
    {"edit", 1, .summary = "Likewise an edit box's text", .last_index = 0xFF, .charset = "GBK"},
    {"number", 2, .summary = "A number", .last_index = 0xFF},
    {"progress", 1, .summary = "A progress bar", .last_index = 0xFF},
    {"checkbox", 1, .summary = "1 if checked", .last_index = 0xFF},
    {"dial", 2, .summary = "A dial", .last_index = 0xFF},
    {"bar", 2, .summary = "A bar gauge", .last_index = 0xFF},
    {"water", 2, .summary = "A water gauge", .last_index = 0xFF},
    {"thermometer", 2, .summary = "A thermometer", .last_index = 0xFF},
    {"battery", 2, .summary = "A battery gauge", .last_index = 0xFF},
    {"slider", 1, .summary = "A slider", .last_index = 0xFF},
    [WAVE] = {"wave1", 1, .summary = "A waveform's samples on channel 1, oldest first",
              .last_index = 0xFF},
    {"wave2", 1, .summary = "Those on channel 2", .last_index = 0xFF},
    [PLOTTED] = {"plotted1", 1, .summary = "The samples that channel 1 shows", .last_index = 0xFF},
    {"plotted2", 1, .summary = "Those that channel 2 shows", .last_index = 0xFF},
};

static const enum vl_kind kinds[WAVE] = {
    [LABEL] = VL_LABEL, VL_EDIT,        VL_NUMBER,  VL_PROGRESS, VL_CHECKBOX, VL_DIAL, VL_BAR,
    VL_WATER,           VL_THERMOMETER, VL_BATTERY, VL_SLIDER,
};

static void add_bytes(struct pnl_buffer *values, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        pnl_add_value(values, bytes[i]);
    }
}

static void add_control(struct vl_model *model, size_t key, uint32_t index,
                        struct pnl_buffer *values)
{
    enum vl_kind kind = key < WAVE ? kinds[key] : VL_WAVEFORM;
    const struct vl_widget *widget =
        pnl_vl_find(model, (struct vl_address){kind, model->page, (uint8_t)index});
    if (widget && kind == VL_WAVEFORM) {
        const struct vl_trace *trace = key < PLOTTED ? &widget->wave->added[key - WAVE]
                                                     : &widget->wave->plotted[key - PLOTTED];
        add_bytes(values, trace->samples, trace->count);
    } else if (widget && pnl_vl_kinds[kind].most == 0) {
        add_bytes(values, widget->text.bytes, widget->text.length);
    } else if (widget) {
        pnl_add_value(values, widget->value);
    }
}

bool pnl_vl_state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, NULL, pnl_instant(now_us));
    const uint32_t scalars[MESSAGE_TEXT] = {
        [PAGE] = model->page,
        [BACKLIGHT] = model->backlight,
        [TOUCH] = model->is_touch_on,
        [TOUCH_TEST] = model->is_touch_tested,
        [CALIBRATION] = model->crosses_left,
        [KEYBOARD] = model->typed_in != 0,
        [MESSAGE] = model->box.is_shown,
        [MESSAGE_FONT] = model->box.is_shown ? (uint32_t)model->box.font : 0,
    };
    if (query.key < MESSAGE_TEXT) {
        pnl_add_value(values, scalars[query.key]);
    } else if (query.key > MESSAGE_TEXT) {
        add_control(model, query.key, query.index, values);
    } else if (model->box.is_shown) {
        add_bytes(values, model->box.text.bytes, model->box.text.length);
    }
    return true;
}

static bool is_plain_text(const struct vl_text *text)
{
    for (size_t i = 0; i < text->length; i++) {
        if (text->bytes[i] < ' ' || text->bytes[i] > '~') {
            return false;
        }
    }
    return text->length > 0;
}

/* The manual gives a gauge no byte order, so those are left out. */
static void add_known_control(const struct vl_widget *widget, struct pnl_buffer *queries)
{
    struct vl_address address = widget->first.address;
    for (size_t key = WAVE; address.kind == VL_WAVEFORM && widget->is_followed && key < PLOTTED;
         key++) {
        pnl_add_query(queries, key, address.id);
    }
    for (size_t key = LABEL; key < WAVE; key++) {
        bool is_gauge = address.kind >= VL_DIAL && address.kind <= VL_BATTERY;
        if (kinds[key] == address.kind && !is_gauge &&
            (pnl_vl_kinds[address.kind].most > 0 || is_plain_text(&widget->text))) {
            pnl_add_query(queries, key, address.id);
        }
    }
}

/* A message's time is in whole seconds, so it may end a second early. */
static bool knows_message(const struct vl_model *model, struct pnl_span when)
{
    int64_t margin_us = model->may_redraw_until_us - model->box.ends_us - PNL_SECOND;
    return model->tracking.is_message_last && (when.most_us < model->box.ends_us - margin_us ||
                                               (when.least_us > model->may_redraw_until_us &&
                                                model->core.setup.settings.time_scale <= 1));
}

void pnl_vl_known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, NULL, pnl_instant(when.least_us));
    if (!model->tracking.is_since_reset || model->tracking.gesture.is_open) {
        return;
    }
    if (model->tracking.is_backlight_known) {
        pnl_add_query(queries, BACKLIGHT, 0);
    }
    if (model->tracking.is_touch_test_known) {
        pnl_add_query(queries, TOUCH_TEST, 0);
    }
    if (knows_message(model, when)) {
        pnl_add_query(queries, MESSAGE, 0);
        pnl_add_query(queries, MESSAGE_FONT, 0);
    }
    bool is_page_shown = model->layout && model->tracking.is_page_whole &&
                         model->page_rule == VL_PAGE_SHOWN && model->tracking.keyboard == 0 &&
                         when.least_us >= model->may_redraw_until_us;
    for (size_t i = 0; is_page_shown && i < vl_widget_count(model); i++) {
        const struct vl_widget *widget = vl_widget_at(model, i);
        if (widget->is_known && widget->first.address.page == model->page) {
            add_known_control(widget, queries);
        }
    }
}
