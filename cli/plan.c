/* These functions turn a command line into the runner's options for one protocol's cases. */
#include "cli/cli.h"

#include "conformance/links/control_target.h"
#include "conformance/links/i2c_dev.h"
#include "reports/reports.h"
#include "support/file.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool read_permit(const char *name, unsigned *allowed, struct pnl_error *error)
{
    static const char *const names[] = {"hazardous", "erase", "unsupported"};
    for (size_t i = 0; i < PNL_COUNT(names); i++) {
        if (strcasecmp(name, names[i]) == 0) {
            *allowed |= 1U << i;
            return true;
        }
    }
    return PNL_FAIL(error, "--allow takes hazardous, erase or unsupported, not '%.40s'", name);
}

static bool read_permissions(const struct arguments *arguments, struct pnl_run_options *plan,
                             struct pnl_error *error)
{
    for (size_t i = 0; i < given_count(arguments); i++) {
        const struct given_option *given = given_at(arguments, i);
        size_t asset = 0;
        if (given->id == OPTION_ALLOW && !read_permit(given->value, &plan->allowed, error)) {
            return false;
        }
        if (given->id == OPTION_HAVE) {
            if (!pnl_asset_find(plan->settings.protocol, given->value, &asset, error)) {
                return false;
            }
            plan->assets |= 1U << asset;
        }
    }
    return !(plan->allowed & PNL_ALLOW_ERASE) || plan->allowed & PNL_ALLOW_HAZARDOUS ||
           PNL_FAIL(error, "--allow erase needs --allow hazardous too");
}

static bool knows(const struct pnl_protocol *protocol, const struct given_option *given)
{
    struct pnl_error ignored;
    size_t index = 0;
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(given->value, "="), given->value);
    return (given->id != OPTION_SET || pnl_setting_find(protocol, name, &index, &ignored)) &&
           (given->id != OPTION_HAVE || pnl_asset_find(protocol, name, &index, &ignored));
}

bool has_case_for(const struct pnl_suite *suite, const struct pnl_protocol *protocol)
{
    for (size_t i = 0; i < pnl_suite_count(suite); i++) {
        if (pnl_suite_case(suite, i)->protocol == protocol) {
            return true;
        }
    }
    return false;
}

/* In a run of several protocols, a --set or --have applies only to the protocols that know it. */
static bool is_for_another(const struct given_option *given, const struct pnl_suite *suite,
                           const struct pnl_protocol *protocol)
{
    for (size_t i = 0; !knows(protocol, given) && pnl_protocol_at(i); i++) {
        if (knows(pnl_protocol_at(i), given) && has_case_for(suite, pnl_protocol_at(i))) {
            return true;
        }
    }
    return false;
}

/* Refuses a user's case that checks pixels outside the screen. Skipping it would let a typo, or a
 * forgotten --set width, look like a clean run. */
static bool claims_fit(const struct pnl_case *test, const struct pnl_settings *settings,
                       struct pnl_error *error)
{
    int64_t width = pnl_later(settings->values[PNL_SET_WIDTH], test->least_screen.x);
    int64_t height = pnl_later(settings->values[PNL_SET_HEIGHT], test->least_screen.y);
    for (size_t i = 0;
         i < test->step_count && !test->is_built_in && test->protocol == settings->protocol; i++) {
        const struct pnl_claim *claim = test->steps[i].claim;
        if (claim && (claim->box.right >= width || claim->box.bottom >= height)) {
            return PNL_FAIL(error,
                            "%.400s:%u: %d %d is outside the screen of %dx%d; give --set width and "
                            "height, or 'needs screen W H'",
                            test->file, test->steps[i].line, claim->box.right, claim->box.bottom,
                            (int)width, (int)height);
        }
    }
    return true;
}

static bool read_screen_options(const struct arguments *arguments, const struct pnl_suite *suite,
                                struct pnl_run_options *plan, struct pnl_error *error)
{
    const char *folder = arguments->values[OPTION_IMAGES];
    struct stat status;
    for (size_t i = 0; i < pnl_suite_count(suite); i++) {
        if (!claims_fit(pnl_suite_case(suite, i), &plan->settings, error)) {
            return false;
        }
    }
    plan->image_folder = folder ? folder : DEFAULT_IMAGE_FOLDER;
    plan->avoids_captures = arguments->values[OPTION_NO_CAPTURE] != NULL;
    plan->screenshot = arguments->values[OPTION_SCREENSHOT];
    if (!plan->screenshot) {
        return true;
    }
    const struct pnl_protocol *protocol = plan->settings.protocol;
    if (plan->target.kind != PNL_TARGET_ORACLE && plan->target.control.kind == PNL_NO_CONTROL &&
        (!protocol->capture || plan->avoids_captures)) {
        return PNL_FAIL(error,
                        "--screenshot needs the oracle, --control, or captures from the panel");
    }
    plan->is_screenshot_folder = stat(plan->screenshot, &status) == 0 && S_ISDIR(status.st_mode);
    return plan->is_screenshot_folder ||
           ((pnl_suite_count(suite) == 1 ||
             PNL_FAIL(error, "with more than one case, --screenshot takes a folder that exists")) &&
            check_screenshot(arguments, error));
}

static bool read_bus_options(const struct arguments *arguments, struct pnl_run_options *plan,
                             struct pnl_error *error)
{
    const struct pnl_protocol *protocol = plan->settings.protocol;
    const char *gpio = arguments->values[OPTION_INT_GPIO];
    struct pnl_gpio_line line;
    if (plan->target.kind != PNL_TARGET_I2C) {
        return !gpio || PNL_FAIL(error, "--int-gpio needs --target i2c:PATH; on a bridge, INT goes "
                                        "to its GPIO0");
    }
    if (protocol->codec->medium != PNL_I2C) {
        return arguments->values[OPTION_PROTOCOL]
                   ? PNL_FAIL(error, "%s does not use I2C", protocol->name)
                   : PNL_FAIL(error, "name the panel's protocol with -p");
    }
    if (!gpio) {
        plan->settings.values[PNL_SET_INT] = PNL_INT_NONE;
    }
    plan->target.int_gpio = gpio;
    return !gpio || pnl_gpio_line_parse(&line, gpio, error);
}

bool read_plan(const struct arguments *arguments, const struct pnl_suite *suite,
               const struct pnl_protocol *protocol, struct pnl_project *project,
               struct pnl_run_options *plan, struct pnl_error *error)
{
    const char *target = arguments->values[OPTION_TARGET];
    struct arguments own = *arguments;
    struct pnl_line line;
    own.given = (struct pnl_buffer){0};
    for (size_t i = 0; i < given_count(arguments); i++) {
        if (!is_for_another(given_at(arguments, i), suite, protocol)) {
            pnl_buffer_add(&own.given, given_at(arguments, i), sizeof(struct given_option));
        }
    }
    *plan = (struct pnl_run_options){.reset_command = arguments->values[OPTION_RESET_COMMAND],
                                     .profile = arguments->profile,
                                     .skips_project_check =
                                         arguments->values[OPTION_NO_PROJECT_CHECK] != NULL};
    bool ok = (!own.given.failed || PNL_NO_MEMORY(error)) &&
              read_settings(&own, protocol, &plan->settings, error) &&
              read_project(&own, &plan->settings, project, error) &&
              read_permissions(&own, plan, error) &&
              read_line_options(&own, protocol, &line, error) &&
              pnl_target_parse(&plan->target, target ? target : "oracle", line, error) &&
              pnl_control_target_parse(&plan->target, arguments->values[OPTION_CONTROL],
                                       arguments->values[OPTION_FRAMEBUFFER], error) &&
              read_bus_options(&own, plan, error) && read_screen_options(&own, suite, plan, error);
    pnl_buffer_free(&own.given);
    pnl_line_adopt(&plan->target.line, plan->settings.baud, plan->settings.framing);
    if (ok && pnl_target_is_in_process(&plan->target)) {
        /* The oracle's time is simulated, and always exact. */
        plan->settings.time_scale = 1;
    }
    return ok;
}

const char *repeat_command(const struct arguments *arguments, const char *subcommand,
                           const bool *left_out, struct pnl_buffer *command)
{
    static const bool always_left_out[OPTION_COUNT] = {
        TAKES(PROTOCOL), TAKES(BASELINE), TAKES(WRITE_BASELINE), TAKES(JUNIT),
        TAKES(JSON),     TAKES(TAP),      TAKES(HTML),           TAKES(SCREENSHOT)};
    pnl_add_shell_word(command, arguments->program);
    pnl_add_shell_word(command, subcommand);
    for (size_t i = 0; i < given_count(arguments); i++) {
        const struct given_option *given = given_at(arguments, i);
        if (!always_left_out[given->id] && !(left_out && left_out[given->id])) {
            pnl_buffer_printf(command, " --%s", option_name(given->id));
            if (option_value_name(given->id)) {
                pnl_add_shell_word(command, given->value);
            }
        }
    }
    return command->failed ? NULL : pnl_buffer_text(command) + 1;
}
