/* Decides, before a byte is sent, whether a case can run on this target. */
#include "conformance/runner/session.h"

static bool settings_suit(const struct pnl_case *test, const struct pnl_settings *settings,
                          struct pnl_buffer *reason)
{
    for (const struct pnl_need *need = test->needs; need; need = need->next) {
        const struct pnl_setting *setting = pnl_setting_at(test->protocol, need->setting);
        bool is_met = false;
        for (size_t i = 0; i < need->value_count; i++) {
            is_met |= need->values[i] == settings->values[need->setting];
        }
        for (size_t i = 0; i < need->value_count && !is_met; i++) {
            pnl_buffer_printf(reason, i == 0 ? "needs %s=" : "|", setting->name);
            pnl_setting_print(reason, setting, need->values[i]);
        }
        if (!is_met) {
            return false;
        }
    }
    return true;
}

struct scan {
    const struct pnl_protocol *protocol;
    struct pnl_wire wire;
    struct pnl_guard guard;
    bool is_guarded;
    struct pnl_buffer *reason;
};

/* Remembered values count as zeros here; the guard sees the real ones as they are sent. */
static bool can_send(struct scan *scan, const struct pnl_template *message)
{
    struct pnl_buffer bytes = {0};
    struct pnl_error error;
    bool fits = pnl_template_render(&bytes, message, scan->protocol->codec, &scan->wire, PNL_HOST,
                                    NULL, &error);
    const char *hazard =
        fits && scan->is_guarded
            ? scan->protocol->hazard(&scan->guard, &scan->wire, bytes.data, bytes.length)
            : NULL;
    pnl_buffer_free(&bytes);
    if (hazard) {
        pnl_buffer_printf(scan->reason, PNL_HAZARD_REASON, message->line, hazard);
    } else if (!fits) {
        pnl_buffer_printf(scan->reason, "line %u: %s", message->line, error.text);
    }
    return fits && !hazard;
}

static bool can_send_all(const struct pnl_case *test, const struct pnl_run_options *options,
                         struct pnl_buffer *reason)
{
    struct scan scan = {
        .protocol = test->protocol,
        .wire = test->protocol->wire(&options->settings),
        .is_guarded = pnl_run_is_guarded(options),
        .reason = reason,
    };
    for (size_t i = 0; i < test->step_count; i++) {
        const struct pnl_step *step = &test->steps[i];
        if ((step->kind == PNL_STEP_SEND || step->kind == PNL_STEP_KEEP) &&
            !can_send(&scan, step->message)) {
            return false;
        }
        /* Whatever is left open at these steps is closed with padding. */
        if (step->kind == PNL_STEP_RESYNC || i + 1 == test->step_count) {
            scan.guard = (struct pnl_guard){0};
        }
    }
    for (size_t i = test->step_count; i-- > 0;) {
        if (test->steps[i].kind == PNL_STEP_UNDO && !can_send(&scan, test->steps[i].message)) {
            return false;
        }
    }
    return true;
}

static bool suits_live_link(const struct pnl_case *test, const struct pnl_run_options *options,
                            struct pnl_buffer *reason)
{
    uint32_t lacking = test->assets & ~options->assets;
    if (pnl_case_has_step(test, PNL_STEP_TOUCH) || pnl_case_has_step(test, PNL_STEP_PRESS) ||
        pnl_case_has_step(test, PNL_STEP_RELEASE)) {
        pnl_buffer_printf(reason, "needs a finger");
    } else if (test->needs_oracle) {
        pnl_buffer_printf(reason, "runs only against the oracle");
    } else if (lacking != 0) {
        pnl_buffer_printf(reason, "needs an asset: --have %s",
                          test->protocol->assets[__builtin_ctz(lacking)].name);
    } else if (test->needs_hazardous && !options->allows_hazardous) {
        pnl_buffer_printf(reason,
                          "hazardous: its effect cannot be put back; needs --allow hazardous");
    } else {
        return true;
    }
    return false;
}

bool pnl_case_can_run(const struct pnl_case *test, const struct pnl_run_options *options,
                      struct pnl_buffer *reason)
{
    return settings_suit(test, &options->settings, reason) &&
           (options->target.kind == PNL_TARGET_ORACLE || suits_live_link(test, options, reason)) &&
           can_send_all(test, options, reason);
}
