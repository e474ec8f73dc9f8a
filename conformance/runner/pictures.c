/* This file writes a run's pictures. One that cannot be written does not change a verdict. */
#include "conformance/runner/steps.h"

#include "conformance/judge/screen_comparison.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* No id has a +, so no two cases share a name. */
static void add_case_path(struct pnl_buffer *path, const char *folder, const struct pnl_case *test)
{
    pnl_buffer_printf(path, "%s/%s+", folder, test->protocol->name);
    for (const char *at = test->id; *at; at++) {
        pnl_buffer_add(path, *at == '/' ? "+" : at, 1);
    }
}

static bool save(struct pnl_session *session, const char *start, const char *end,
                 const struct pnl_image *image)
{
    struct pnl_buffer path = {0};
    pnl_buffer_printf(&path, "%s%s", start, end);
    bool ok = pnl_save_png(pnl_buffer_text(&path), image, &session->report->unsaved);
    pnl_buffer_free(&path);
    return ok;
}

/* Returns the start of the paths for this line's pictures, or NULL. */
static const char *start_paths(struct pnl_session *session)
{
    const char *folder = session->options->image_folder;
    struct pnl_buffer path = {0};
    if (!folder) {
        return NULL;
    }
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        pnl_error_set(&session->report->unsaved, "%.400s: cannot make the folder: %s", folder,
                      strerror(errno));
        return NULL;
    }
    add_case_path(&path, folder, session->result->test);
    pnl_buffer_printf(&path, "+%u", session->line);
    return pnl_arena_take(&session->report->arena, &path);
}

const char *pnl_save_comparison(struct pnl_session *session,
                                const struct pnl_comparison *comparison)
{
    const struct pnl_image *images[PNL_IMAGE_KINDS] = {comparison->expected, comparison->actual,
                                                       &comparison->difference};
    const char *start = start_paths(session);
    for (size_t i = 0; start && i < PNL_IMAGE_KINDS; i++) {
        start = save(session, start, pnl_image_endings[i], images[i]) ? start : NULL;
    }
    return start;
}

const char *pnl_save_expected(struct pnl_session *session, const struct pnl_image *image)
{
    const char *start = start_paths(session);
    struct pnl_buffer path = {0};
    if (!start || !save(session, start, pnl_image_endings[0], image)) {
        return NULL;
    }
    pnl_buffer_printf(&path, "%s%s", start, pnl_image_endings[0]);
    return pnl_arena_take(&session->report->arena, &path);
}

void pnl_save_screenshot(struct pnl_session *session)
{
    const struct pnl_run_options *options = session->options;
    struct pnl_image screen = {0};
    struct pnl_buffer path = {0};
    struct pnl_error why = {"the panel stopped answering"};
    if (!options->screenshot) {
        return;
    }
    if (pnl_session_can(session, PNL_CAN_PIXELS)) {
        pnl_session_sleep(session,
                          pnl_session_now(session) + session->protocol->refresh_ms * PNL_MS);
    }
    if (options->is_screenshot_folder) {
        add_case_path(&path, options->screenshot, session->result->test);
    }
    pnl_session_view(session, &screen, &why);
    if (screen.pixels) {
        save(session, path.length > 0 ? path.data : options->screenshot,
             path.length > 0 ? ".png" : "", &screen);
    } else {
        pnl_error_set(&session->report->unsaved, "--screenshot: %.400s", why.text);
    }
    pnl_image_free(&screen);
    pnl_buffer_free(&path);
}
