/*
 * This file works out what a touch whose place is known does to a master's RAM and page. No host
 * can read those, so they show only in later requests, on the screen, and through a control.
 */
#include "oracles/modbus/master.h"
#include "oracles/stimuli.h"

enum { LONGEST_QUERY = 16, MOST_QUERIES = 32 };

static void expect(void *opaque, struct pnl_touch_event event, int64_t now_us)
{
    struct mb_master *model = opaque;
    struct hmi_gesture *gesture = &model->hmi->tracking.gesture;
    pnl_core_begin(&model->core, NULL, pnl_instant(now_us));
    bool is_sure = gesture->is_open;
    if (event.kind == PNL_PRESS) {
        is_sure = !model->is_touched && model->knows_table &&
                  !pnl_mb_any_control_reaches_table(model->hmi->objects) &&
                  pnl_uv_begin_gesture(model->panel, (struct pnl_point){event.x, event.y});
    }
    model->is_down = event.kind == PNL_PRESS;
    model->is_touched = true;
    /* The requests that depend on the page change at a time that is not known. */
    model->knows_picture = false;
    if (!is_sure) {
        pnl_mb_master_touched(model, model->is_down, now_us);
    }
}

static void doubt_touched_word(struct mb_master *model, uint32_t vp)
{
    if (pnl_storage_get(&model->hmi->ram, vp).origin == MB_TOUCH_ACTS) {
        pnl_mb_store(model, vp, mb_word(model, vp), PNL_UNKNOWN);
    }
}

/* An answer may have overwritten what the touch wrote, and a request clears its trigger. */
static void doubt_shared_words(struct mb_master *model)
{
    size_t count = 0;
    const struct mb_function *functions = pnl_mb_functions(model, &count);
    for (size_t place = 0; place < count; place++) {
        const struct mb_function *function = &functions[place];
        for (uint32_t i = 0; mb_reads(function->code) && i <= function->length / 2U; i++) {
            doubt_touched_word(model, function->vp + i);
        }
        if (function->sending == MB_ON_TRIGGER) {
            doubt_touched_word(model, function->condition);
        }
    }
}

static bool settle(void *opaque, bool is_overdue, int64_t now_us)
{
    struct mb_master *model = opaque;
    struct hmi *hmi = model->hmi;
    (void)is_overdue;
    pnl_core_begin(&model->core, NULL, pnl_instant(now_us));
    if (model->is_down) {
        return true;
    }
    if (hmi->tracking.gesture.is_open) {
        if (!pnl_hmi_end_gesture(hmi, MB_TOUCH_ACTS) || !pnl_hmi_stays_on_page(hmi)) {
            pnl_mb_master_touched(model, false, now_us);
        }
        doubt_shared_words(model);
        model->data_change = (struct mb_change){now_us, model->requests};
        model->is_touched = false;
    }
    hmi->tracking.is_settled = true;
    return true;
}

static bool is_certain(const struct mb_master *model, uint32_t vp)
{
    uint8_t origin = pnl_storage_get(&model->hmi->ram, vp).origin;
    return vp < MB_ENABLE && (origin == MB_REQUEST_DATA || origin == MB_TOUCH_ACTS);
}

bool pnl_mb_master_knows_screen(const struct mb_master *model)
{
    return model->knows_table && pnl_uv_can_predict(model->panel) && hmi_shows_page(model->hmi);
}

static void known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries)
{
    struct mb_master *model = opaque;
    (void)when;
    for (uint32_t vp = 0, made = 0;
         model->knows_table && !model->is_touched && made < MOST_QUERIES &&
         (vp = pnl_storage_next(&model->hmi->ram, vp)) < MB_ENABLE;
         vp++) {
        struct pnl_query query = {MB_KEY_VP, vp, 0};
        while (query.count < LONGEST_QUERY && is_certain(model, vp + (uint32_t)query.count)) {
            query.count++;
        }
        if (query.count > 0) {
            pnl_buffer_add(queries, &query, sizeof query);
            vp += (uint32_t)query.count - 1;
            made++;
        }
    }
    if (pnl_mb_master_knows_screen(model)) {
        pnl_add_query(queries, MB_KEY_PICTURE, 0);
        pnl_hmi_known_state(model->hmi, MB_FIRST_SCREEN_KEY, queries);
    }
}

/* The fuzzer's answers come before these touches. */
static void stimulate(struct pnl_stimuli *stimuli)
{
    pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
    pnl_uv_touch_controls(stimuli, stimuli->settings->values[MB_SET_START_PICTURE]);
}

/* A control that writes to the Modbus settings can save them. */
static bool touch_is_hazardous(const struct pnl_settings *settings)
{
    return pnl_hmi_touch_is_hazardous(settings) ||
           pnl_mb_any_control_reaches_table(hmi_project_of(settings)->objects);
}

const struct pnl_predictor pnl_mb_master_predictor = {expect, settle, known_state, stimulate,
                                                      touch_is_hazardous};
