#include "conformance/runner/project_loader.h"

#include "conformance/vectors/projects.h"
#include "support/memory.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OPEN_FOLDERS = 16 };

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

static void remove_folder(char *folder)
{
    if (*folder) {
        nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    }
    *folder = '\0';
}

/* The path is absolute, because the target may have another working directory. */
static bool make_folder(char *folder, struct pnl_error *error)
{
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent == '/' ? parent : "/tmp";
    snprintf(folder, PATH_MAX, "%s/panelcheck-project-XXXXXX", parent);
    if (mkdtemp(folder)) {
        return true;
    }
    *folder = '\0';
    return PNL_FAIL(error, "cannot make a folder for a project in %.400s: %s", parent,
                    strerror(errno));
}

bool pnl_case_needs_test_project(const struct pnl_case *test)
{
    return pnl_has_test_project(test->protocol, test->assets) ||
           (test->is_built_in && test->protocol->codec->asker == PNL_PANEL &&
            !pnl_case_has_step(test, PNL_STEP_SET));
}

/* Whether the test project must be loaded for this case, because the panel did not start with it.
 */
static bool lacks_test_project(const struct pnl_project_loader *loader, const struct pnl_case *test)
{
    return pnl_has_test_project(test->protocol, test->assets)
               ? !pnl_has_test_project(test->protocol, loader->session->options->assets)
               : pnl_case_needs_test_project(test) && !loader->users_project;
}

static bool list_presets(const struct pnl_case *test, size_t step_count, struct pnl_buffer *presets)
{
    for (const struct pnl_step *step = test->steps; step < test->steps + step_count; step++) {
        for (uint32_t i = 0; step->kind == PNL_STEP_SET && i < step->query.count; i++) {
            struct pnl_preset preset = {test->protocol->state_keys[step->query.key].project_part,
                                        step->query.index + i, step->message->cells[i].value};
            pnl_buffer_add(presets, &preset, sizeof preset);
        }
    }
    return !presets->failed;
}

/* A model is given the case's `object` lines, and writes them out with the settings of the run. */
static bool write_with_objects(const struct pnl_settings *settings, const struct pnl_case *test,
                               size_t preset_steps, const char *folder, struct pnl_error *error)
{
    const struct pnl_oracle *oracle = settings->protocol->oracle;
    void *model = oracle->create(&(struct pnl_oracle_setup){.settings = *settings});
    struct pnl_buffer list = {0};
    bool ok = (model && (!test || list_presets(test, preset_steps, &list))) || PNL_NO_MEMORY(error);
    for (size_t i = 0; ok && test && i < test->step_count; i++) {
        const struct pnl_step *step = &test->steps[i];
        if (step->kind == PNL_STEP_OBJECT && !oracle->declare(model, step->object, 0, error)) {
            pnl_error_prefix(error, "line %u: ", step->line);
            ok = false;
        }
    }
    struct pnl_presets presets = {list.data, PNL_BUFFER_COUNT(&list, struct pnl_preset)};
    ok = ok && pnl_project_write(settings->protocol, model, presets, folder, error);
    pnl_buffer_free(&list);
    if (model) {
        oracle->destroy(model);
    }
    return ok;
}

/* `test` gives the objects and presets, and may be NULL. So may `base`. */
static bool write_folder(const struct pnl_session *session, const struct pnl_project *base,
                         const struct pnl_case *test, const char *folder, struct pnl_error *error)
{
    struct pnl_settings settings = session->options->settings;
    settings.project = base;
    size_t preset_steps = test ? pnl_case_preset_steps(test, session->options) : 0;
    return session->protocol->objects
               ? write_with_objects(&settings, test, preset_steps, folder, error)
               : pnl_project_copy(base, folder, error);
}

/* The panel has restarted, so all that the judge knew is void. */
static bool find_panel_again(struct pnl_session *session)
{
    struct pnl_error error;
    session->guard = (struct pnl_guard){0};
    bool has_judge = pnl_session_renew_judge(session, &error);
    /* In real time, a request of the old project may still be on its way, as after a power cut. */
    if (has_judge && pnl_session_serves(session) && !pnl_session_can(session, PNL_CAN_ADVANCE)) {
        pnl_judge_power_cycle(session->judge, pnl_instant(session->restarted_us));
    }
    if (has_judge && pnl_session_greet(session, &error)) {
        return true;
    }
    return PNL_FAIL(&session->report->stop, "after a project was loaded, %.900s", error.text);
}

static bool send_project(struct pnl_project_loader *loader, const char *folder,
                         struct pnl_error *error)
{
    struct pnl_session *session = loader->session;
    struct pnl_control *control = session->link->control;
    if (pnl_session_serves(session)) {
        pnl_serve_before_restart(session);
    }
    enum pnl_control_result result = control->ops->project(control, folder);
    session->restarted_us = pnl_session_now(session);
    *error = control->why;
    if (result == PNL_CONTROL_LOST && !control->is_broken) {
        pnl_session_listen(session, pnl_session_now(session));
        pnl_error_set(error, "the link was lost as a project was loaded: %.600s",
                      session->link->loss.text);
    }
    if (result == PNL_CONTROL_LOST) {
        session->report->stop = *error;
    }
    return result == PNL_CONTROL_OK;
}

static bool load_users_folder(struct pnl_project_loader *loader, struct pnl_error *error)
{
    char path[PATH_MAX];
    const char *name = loader->users_project->name;
    if (!(realpath(name, path) || PNL_FAIL(error, "%.400s: %s", name, strerror(errno))) ||
        !send_project(loader, path, error)) {
        return false;
    }
    loader->session->options->settings.project = loader->users_project;
    return true;
}

/* The folder is kept until the next one is loaded, since a target may read it only as it needs. */
static bool load_written(struct pnl_project_loader *loader, const struct pnl_project *base,
                         const struct pnl_case *test, struct pnl_error *error)
{
    struct pnl_session *session = loader->session;
    char folder[PATH_MAX];
    if (!make_folder(folder, error) || !write_folder(session, base, test, folder, error) ||
        !send_project(loader, folder, error)) {
        remove_folder(folder);
        return false;
    }
    remove_folder(loader->folder);
    memcpy(loader->folder, folder, sizeof folder);
    session->options->settings.project = base;
    if (test) {
        pnl_judge_destroy(session->judge);
        session->judge = NULL;
        pnl_project_free(&loader->written);
        memset(&loader->written, 0, sizeof loader->written);
        bool is_read = pnl_project_read(&loader->written, session->protocol, loader->folder,
                                        &session->report->stop);
        session->options->settings.project = is_read ? &loader->written : base;
    }
    return true;
}

/* Without a copy of the user's project, the files that it held are gone for the rest of the run. */
static void drop_lost_assets(struct pnl_project_loader *loader)
{
    const struct pnl_protocol *protocol = loader->session->protocol;
    for (size_t i = 0; i < protocol->asset_count && !loader->is_users_a_folder; i++) {
        loader->lost_assets |= protocol->assets[i].is_in_project ? 1U << i : 0;
    }
}

static bool load(struct pnl_project_loader *loader, enum pnl_held_project wanted,
                 const struct pnl_project *base, const struct pnl_case *test,
                 struct pnl_error *error)
{
    struct pnl_session *session = loader->session;
    bool is_loaded = wanted == PNL_HOLDS_USERS_PROJECT && loader->is_users_a_folder
                         ? load_users_folder(loader, error)
                         : load_written(loader, base, test, error);
    if (is_loaded) {
        loader->held = wanted;
        session->is_programmed = wanted == PNL_HOLDS_CASES_PROJECT;
        session->options->target_assets = pnl_link_assets(session->link, session->protocol);
        drop_lost_assets(loader);
        return find_panel_again(session);
    }
    return false;
}

static const struct pnl_project *built_in(struct pnl_session *session, struct pnl_project *project)
{
    if (!project->name) {
        pnl_project_built_in(project, session->protocol, &session->report->stop);
    }
    return project;
}

static const struct pnl_project *base_for(struct pnl_project_loader *loader,
                                          const struct pnl_case *test)
{
    /* A built-in case brings all its objects, so a port that lacks other kinds can still run it. */
    if (test->is_built_in && pnl_has_test_project(test->protocol, test->assets) &&
        pnl_case_has_step(test, PNL_STEP_OBJECT)) {
        loader->test_pictures.omits_objects = true;
        return built_in(loader->session, &loader->test_pictures);
    }
    if (!lacks_test_project(loader, test)) {
        bool wants_none = test->is_built_in &&
                          pnl_case_gets_own_project(test, loader->session->options) &&
                          test->assets == 0;
        return wants_none ? NULL : loader->users_project;
    }
    return built_in(loader->session, &loader->test_project);
}

/* A target that was started again may have lost the project, so the next case loads it anew. */
static void notice_restart(struct pnl_project_loader *loader)
{
    struct pnl_session *session = loader->session;
    if (loader->opening != session->openings && loader->held != PNL_HOLDS_USERS_PROJECT) {
        loader->held = PNL_HOLDS_CASES_PROJECT;
    }
    loader->opening = session->openings;
}

bool pnl_load_project_for(struct pnl_project_loader *loader, const struct pnl_case *test,
                          struct pnl_buffer *reason)
{
    struct pnl_session *session = loader->session;
    struct pnl_error error = {""};
    uint32_t lost = test->assets & loader->lost_assets & ~session->options->target_assets;
    if (lost != 0) {
        pnl_buffer_printf(reason, "needs --project, as an earlier case replaced the panel's %s",
                          session->protocol->assets[__builtin_ctz(lost)].name);
        return false;
    }
    notice_restart(loader);
    enum pnl_held_project wanted = pnl_case_gets_own_project(test, session->options)
                                       ? PNL_HOLDS_CASES_PROJECT
                                   : lacks_test_project(loader, test) ? PNL_HOLDS_TEST_PROJECT
                                                                      : PNL_HOLDS_USERS_PROJECT;
    if (wanted == loader->held && wanted != PNL_HOLDS_CASES_PROJECT) {
        return true;
    }
    const struct pnl_project *base = base_for(loader, test);
    if (pnl_report_is_complete(session->report) &&
        load(loader, wanted, base, wanted == PNL_HOLDS_CASES_PROJECT ? test : NULL, &error)) {
        return true;
    }
    /* A case that names no project can run with whichever the panel holds. */
    if (wanted == PNL_HOLDS_USERS_PROJECT && !loader->users_project) {
        return pnl_report_is_complete(session->report);
    }
    pnl_buffer_printf(reason, "%s", error.text);
    return false;
}

void pnl_project_loader_restore(struct pnl_project_loader *loader)
{
    struct pnl_session *session = loader->session;
    struct pnl_error error = {"the panel is out of reach"};
    if (loader->held == PNL_HOLDS_USERS_PROJECT || !loader->users_project) {
        return;
    }
    /* The first Ctrl-C must not keep the project from being put back. */
    session->is_cleaning_up = true;
    bool is_back = !pnl_session_is_halted(session) && !pnl_session_control_error(session) &&
                   (load(loader, PNL_HOLDS_USERS_PROJECT, loader->users_project, NULL, &error) ||
                    loader->held == PNL_HOLDS_USERS_PROJECT);
    session->is_cleaning_up = false;
    if (!is_back) {
        pnl_error_set(&session->report->unsaved,
                      "the project that the panel started with was not put back: %.800s",
                      error.text);
    }
}

void pnl_project_loader_free(struct pnl_project_loader *loader)
{
    remove_folder(loader->folder);
    pnl_project_free(&loader->test_project);
    pnl_project_free(&loader->test_pictures);
    pnl_project_free(&loader->written);
}

struct pnl_project_loader *pnl_project_loader_create(struct pnl_session *session)
{
    const struct pnl_run_options *options = session->options;
    struct pnl_project_loader *loader = pnl_allocate(sizeof *loader);
    if (loader) {
        loader->session = session;
        loader->users_project = options->settings.project;
        loader->is_users_a_folder =
            loader->users_project && !pnl_has_test_project(session->protocol, options->assets);
    }
    return loader;
}

void pnl_project_loader_doubt(struct pnl_project_loader *loader)
{
    loader->held = PNL_HOLDS_CASES_PROJECT;
}

void pnl_project_loader_trust(struct pnl_project_loader *loader)
{
    loader->opening = loader->session->openings;
}

void pnl_project_loader_remove_files(struct pnl_project_loader *loader)
{
    remove_folder(loader->folder);
}

void pnl_project_loader_destroy(struct pnl_project_loader *loader)
{
    if (loader) {
        pnl_project_loader_free(loader);
        free(loader);
    }
}
