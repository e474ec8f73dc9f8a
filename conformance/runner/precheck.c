#include "conformance/runner/precheck.h"

#include "conformance/notation/pattern.h"
#include "conformance/vectors/projects.h"

struct pnl_settings pnl_settings_as_measured(const struct pnl_settings *settings,
                                             const struct pnl_link_settings *link_settings)
{
    const struct pnl_protocol *protocol = settings->protocol;
    for (size_t i = 0;
         link_settings &&
         (protocol->link_settings(settings).mode ^ link_settings->mode) & PNL_MODE_WIDE &&
         i < pnl_setting_count(protocol);
         i++) {
        struct pnl_settings other = *settings;
        other.values[i] = !other.values[i];
        if (pnl_setting_at(protocol, i)->choices[1] &&
            !((protocol->link_settings(&other).mode ^ link_settings->mode) & PNL_MODE_WIDE)) {
            return other;
        }
    }
    return *settings;
}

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

/* The oracle's abilities are known before it is opened. */
unsigned pnl_run_abilities(const struct pnl_run_options *options)
{
    unsigned withheld = options->keeps_project ? PNL_CAN_PROJECT : 0;
    return options->target.kind == PNL_TARGET_ORACLE ? PNL_ORACLE_ABILITIES
                                                     : options->abilities & ~withheld;
}

bool pnl_run_can_load_projects(const struct pnl_run_options *options)
{
    return pnl_run_abilities(options) & PNL_CAN_PROJECT && options->allowed & PNL_ALLOW_HAZARDOUS;
}

unsigned pnl_run_permits(const struct pnl_run_options *options)
{
    return options->allowed | (pnl_run_abilities(options) & PNL_IS_DISPOSABLE ? PNL_ALLOW_ALL : 0);
}

void pnl_describe_hazard(struct pnl_error *text, struct pnl_hazard hazard, unsigned line)
{
    bool is_hazardous = hazard.needs & PNL_ALLOW_HAZARDOUS;
    pnl_error_set(text, "%s: line %u %s; needs%s%s%s",
                  is_hazardous ? "hazardous" : "marked unsupported", line, hazard.text,
                  is_hazardous ? " --allow hazardous" : "",
                  hazard.needs & PNL_ALLOW_ERASE ? " --allow erase" : "",
                  hazard.needs & PNL_ALLOW_UNSUPPORTED ? " --allow unsupported" : "");
}

struct scan {
    const struct pnl_protocol *protocol;
    struct pnl_link_settings link_settings;
    struct pnl_decoder decoder;
    bool is_mode_unexpected; /* The mode is not the one that the settings name. */
    struct pnl_guard guard;
    unsigned allowed;
    struct pnl_buffer *reason;
};

/* Tracks the coordinate mode. False if a panel in that mode would misread these literal bytes. */
static bool suits_mode(struct scan *scan, const struct pnl_template *message,
                       const struct pnl_buffer *bytes)
{
    bool has_raw_bytes = false;
    for (; message; message = message->next) {
        has_raw_bytes |= !message->is_body;
    }
    struct pnl_input input = {bytes->data, bytes->length, PNL_MORE_MAY_COME};
    struct pnl_message sent;
    while (pnl_decoder_follow(&scan->decoder, &scan->link_settings, &input, &sent)) {
        if (scan->is_mode_unexpected && has_raw_bytes && sent.command &&
            pnl_command_depends_on_mode(sent.command)) {
            return false;
        }
        struct pnl_link_settings narrow = {0};
        pnl_codec_follow(scan->protocol->codec, &sent, &narrow);
        scan->is_mode_unexpected &= !(narrow.mode & PNL_MODE_WIDE);
    }
    bool is_open = pnl_codec_decode(scan->protocol->codec, &scan->link_settings, PNL_HOST,
                                    scan->decoder.bytes, scan->decoder.held, &sent) &&
                   sent.command && !scan->decoder.open.command;
    return !(scan->is_mode_unexpected && is_open && pnl_command_depends_on_mode(sent.command));
}

/* Remembered values count as zeros here; the guard sees the real ones as they are sent. */
static bool can_send(struct scan *scan, const struct pnl_template *message)
{
    struct pnl_buffer bytes = {0};
    struct pnl_error error;
    struct pnl_link_settings before = scan->link_settings;
    struct pnl_hazard hazard = {0};
    bool ok =
        pnl_template_render(&bytes, message, scan->protocol->codec, &before, PNL_HOST, NULL,
                            &error) &&
        (suits_mode(scan, message, &bytes) ||
         PNL_FAIL(
             &error,
             "these bytes depend on the mode, and the panel is not in the one that --set names"));
    if (ok) {
        hazard =
            scan->protocol->hazard(&scan->guard, &before, scan->allowed, bytes.data, bytes.length);
    } else {
        pnl_buffer_printf(scan->reason, "line %u: %s", message->line, error.text);
    }
    if (hazard.text) {
        pnl_describe_hazard(&error, hazard, message->line);
        pnl_buffer_printf(scan->reason, "%s", error.text);
    }
    pnl_buffer_free(&bytes);
    return ok && !hazard.text;
}

static bool can_send_all(const struct pnl_case *test, const struct pnl_run_options *options,
                         const struct pnl_link_settings *link_settings, struct pnl_buffer *reason)
{
    struct pnl_link_settings named = test->protocol->link_settings(&options->settings);
    const struct pnl_decoder fresh = {.codec = test->protocol->codec, .sender = PNL_HOST};
    struct scan scan = {
        .protocol = test->protocol,
        .link_settings = link_settings ? *link_settings : named,
        .decoder = fresh,
        .is_mode_unexpected = link_settings && (link_settings->mode ^ named.mode) & PNL_MODE_WIDE,
        .allowed = pnl_run_permits(options),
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
            scan.decoder = fresh;
        }
    }
    for (size_t i = test->step_count; i-- > 0;) {
        if (test->steps[i].kind == PNL_STEP_UNDO && !can_send(&scan, test->steps[i].message)) {
            return false;
        }
    }
    return true;
}

unsigned pnl_step_control_lines(const struct pnl_step *step)
{
    switch (step->kind) {
    case PNL_STEP_TOUCH:
    case PNL_STEP_PRESS:
    case PNL_STEP_RELEASE:
        return PNL_CAN_PRESS | PNL_CAN_RELEASE;
    case PNL_STEP_KEY:
        return PNL_CAN_KEY;
    case PNL_STEP_POWER:
        return PNL_CAN_POWER;
    default:
        return 0;
    }
}

/* A built-in case that programs a Modbus master must not find other requests in it. */
static bool needs_own_project(const struct pnl_case *test)
{
    return pnl_case_has_step(test, PNL_STEP_OBJECT) ||
           (test->is_built_in && test->protocol->codec->asker == PNL_PANEL &&
            pnl_case_has_step(test, PNL_STEP_SET));
}

/* Counts the `set` and `object` steps at the start, up to one that `must_fit` a project and cannot.
 */
static size_t leading_steps(const struct pnl_case *test, bool must_fit)
{
    size_t count = 0;
    size_t sets = 0;
    for (const struct pnl_step *step = test->steps; count < test->step_count; step++, count++) {
        bool is_set = step->kind == PNL_STEP_SET &&
                      (!must_fit || test->protocol->state_keys[step->query.key].project_part !=
                                        PNL_NOT_IN_PROJECT);
        if (!is_set && step->kind != PNL_STEP_OBJECT) {
            break;
        }
        sets += is_set;
    }
    return sets > 0 ? count : 0;
}

/* A master gets them in its project even if it takes `set`, so that it never runs half a table. */
size_t pnl_case_preset_steps(const struct pnl_case *test, const struct pnl_run_options *options)
{
    bool asks = test->protocol->codec->asker == PNL_PANEL;
    unsigned abilities = pnl_run_abilities(options);
    bool has_project = needs_own_project(test) || pnl_run_can_load_projects(options) ||
                       abilities & PNL_IS_DISPOSABLE;
    return has_project && (asks || !(abilities & PNL_CAN_SET)) ? leading_steps(test, true) : 0;
}

bool pnl_case_gets_own_project(const struct pnl_case *test, const struct pnl_run_options *options)
{
    return needs_own_project(test) || pnl_case_preset_steps(test, options) > 0;
}

/* Where a host cannot write, and no project is loaded, a user's first `set` lines say what the
 * panel holds. */
static bool needs_set_line(const struct pnl_case *test, const struct pnl_run_options *options)
{
    bool is_described =
        test->protocol->codec->asker == PNL_PANEL && !pnl_case_gets_own_project(test, options);
    for (size_t i = is_described ? leading_steps(test, false)
                                 : pnl_case_preset_steps(test, options);
         i < test->step_count; i++) {
        if (test->steps[i].kind == PNL_STEP_SET) {
            return true;
        }
    }
    return false;
}

/* A project holds the objects from the start, so nothing may be touched or looked at before them.
 */
static unsigned line_of_late_object(const struct pnl_case *test)
{
    bool has_begun = false;
    for (const struct pnl_step *step = test->steps; step < test->steps + test->step_count; step++) {
        if (step->kind == PNL_STEP_OBJECT && has_begun) {
            return step->line;
        }
        has_begun |= pnl_step_control_lines(step) != 0 || step->kind == PNL_STEP_STATE ||
                     step->kind == PNL_STEP_KNOWN_STATE || step->kind == PNL_STEP_SCREEN;
    }
    return 0;
}

static uint32_t lacking_assets(const struct pnl_case *test, const struct pnl_run_options *options)
{
    uint32_t test_project = pnl_test_project_bit(test->protocol);
    return test->assets & ~(options->assets | (options->target_assets & ~test_project) |
                            (pnl_run_can_load_projects(options) ? test_project : 0));
}

static unsigned lacking_lines(const struct pnl_case *test, const struct pnl_run_options *options)
{
    unsigned needed = test->control_lines | (needs_set_line(test, options) ? PNL_CAN_SET : 0) |
                      (needs_own_project(test) ? PNL_CAN_PROJECT : 0);
    for (size_t i = 0; i < test->step_count; i++) {
        bool is_by_hand = options->person && test->steps[i].kind != PNL_STEP_POWER;
        needed |= is_by_hand ? 0 : pnl_step_control_lines(&test->steps[i]);
    }
    return needed & ~pnl_run_abilities(options);
}

static bool has_control_lines(const struct pnl_case *test, const struct pnl_run_options *options,
                              struct pnl_buffer *reason)
{
    unsigned lacking = lacking_lines(test, options);
    unsigned by_hand = (PNL_CAN_PRESS | PNL_CAN_RELEASE | PNL_CAN_KEY) & ~test->control_lines;
    if (lacking != 0) {
        pnl_buffer_printf(reason, "needs %s'", lacking & ~by_hand ? "" : "--operator, or ");
        pnl_print_abilities(reason, lacking, "' and '");
        pnl_buffer_printf(reason, "' on a control channel");
    }
    return lacking == 0;
}

static bool has_project(const struct pnl_case *test, const struct pnl_run_options *options,
                        struct pnl_buffer *reason)
{
    uint32_t lacking = lacking_assets(test, options);
    bool is_loadable = lacking == pnl_test_project_bit(test->protocol);
    if (lacking != 0 && !(is_loadable && pnl_run_abilities(options) & PNL_CAN_PROJECT)) {
        pnl_buffer_printf(reason, "needs an asset: --have %s%s",
                          test->protocol->assets[__builtin_ctz(lacking)].name,
                          is_loadable ? ", or 'project' on a control channel" : "");
    } else if (lacking != 0 || (needs_own_project(test) && !pnl_run_can_load_projects(options))) {
        pnl_buffer_printf(reason,
                          "hazardous: it replaces the panel's project; needs --allow hazardous");
    } else if (line_of_late_object(test) != 0) {
        pnl_buffer_printf(reason, "line %u adds an object in mid-case, which a project cannot do",
                          line_of_late_object(test));
    } else {
        return true;
    }
    return false;
}

static bool suits_target(const struct pnl_case *test, const struct pnl_run_options *options,
                         struct pnl_buffer *reason)
{
    const uint32_t *values = options->settings.values;
    if (test->needs_oracle && !(pnl_run_abilities(options) & PNL_KEEPS_ASSUMPTIONS)) {
        pnl_buffer_printf(reason, "runs only against the oracle");
        return false;
    }
    if (pnl_run_abilities(options) & PNL_IS_DISPOSABLE) {
        return true;
    }
    if (test->needs_operator && !options->person) {
        pnl_buffer_printf(reason, "needs --operator");
        return false;
    }
    if (test->least_screen.x > (int)values[PNL_SET_WIDTH] ||
        test->least_screen.y > (int)values[PNL_SET_HEIGHT]) {
        pnl_buffer_printf(reason, "needs at least width=%d height=%d", test->least_screen.x,
                          test->least_screen.y);
        return false;
    }
    if (!has_control_lines(test, options, reason) || !has_project(test, options, reason)) {
        return false;
    }
    if (test->needs_hazardous && !(options->allowed & PNL_ALLOW_HAZARDOUS)) {
        pnl_buffer_printf(reason,
                          "hazardous: its effect cannot be put back; needs --allow hazardous");
        return false;
    }
    return true;
}

static bool suits_project_check(const struct pnl_case *test, const struct pnl_run_options *options,
                                struct pnl_buffer *reason)
{
    if (options->has_nothing_to_ask ||
        (options->lacks_test_project && pnl_has_test_project(test->protocol, test->assets))) {
        pnl_buffer_printf(reason, "not run, as the panel does not hold the test project");
        return false;
    }
    return true;
}

bool pnl_case_can_run(const struct pnl_case *test, const struct pnl_run_options *options,
                      const struct pnl_link_settings *link_settings, struct pnl_buffer *reason)
{
    struct pnl_settings measured = pnl_settings_as_measured(&options->settings, link_settings);
    return settings_suit(test, &measured, reason) && suits_target(test, options, reason) &&
           can_send_all(test, options, link_settings, reason) &&
           suits_project_check(test, options, reason);
}
