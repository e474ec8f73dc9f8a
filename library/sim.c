/* These public functions create and destroy a pnl_sim, and give access to its findings. */
#include "library/sim.h"

#include "conformance/vectors/projects.h"
#include "support/memory.h"

#include <stdlib.h>

struct pnl_error *pnl_sim_error(void)
{
    static _Thread_local struct pnl_error error;
    return &error;
}

const char *pnl_last_error(void)
{
    return pnl_sim_error()->text;
}

const char *pnl_version(void)
{
    return PNL_VERSION;
}

pnl_status pnl_sim_conclude(pnl_sim *sim, pnl_status status)
{
    sim->is_broken |= pnl_memory_has_run_out();
    pnl_forget_lack_of_memory();
    return sim->is_broken ? PNL_REFUSE(MEMORY, "out of memory") : status;
}

static void keep_finding(void *context, const struct pnl_finding *finding)
{
    pnl_sim *sim = context;
    pnl_result_add_oracle_finding(&sim->findings, &sim->finding_texts, finding, 0);
}

/* Returns what follows `start`, such as "project=", in the last option that has it, or NULL. */
static const char *option_value(const char *const *options, const char *start)
{
    const char *value = NULL;
    for (; *options; options++) {
        value = strncasecmp(*options, start, strlen(start)) == 0 ? *options + strlen(start) : value;
    }
    return value;
}

static bool choose_protocol(pnl_sim *sim, const char *name, const char *profile,
                            struct pnl_error *error)
{
    const struct pnl_protocol *protocol = name ? pnl_protocol_find(name, error) : NULL;
    if ((name && !protocol) || (profile && !pnl_profile_read(&sim->profile, profile, error))) {
        return false;
    }
    if (!profile && !protocol) {
        return PNL_FAIL(error, "name a protocol or a profile");
    }
    if (profile && protocol && protocol != sim->profile.protocol) {
        return PNL_FAIL(error, "%.400s is for %s, not %s", profile, sim->profile.protocol->name,
                        protocol->name);
    }
    pnl_settings_init(&sim->settings, protocol ? protocol : sim->profile.protocol);
    if (profile) {
        pnl_profile_apply(&sim->profile, PNL_FOR_TWIN, &sim->settings);
    }
    return true;
}

static bool set_up(pnl_sim *sim, const char *protocol, const char *const *options,
                   struct pnl_error *error)
{
    const char *folder = option_value(options, "project=");
    if (!choose_protocol(sim, protocol, option_value(options, "profile="), error)) {
        return false;
    }
    for (const char *const *option = options; *option; option++) {
        const char *const alone[] = {*option, NULL};
        if (!option_value(alone, "project=") && !option_value(alone, "profile=") &&
            !pnl_settings_assign(&sim->settings, *option, error)) {
            return false;
        }
    }
    /* Copy the name, because the project keeps it and the caller's string may not last. */
    folder = folder ? pnl_arena_text(&sim->project.arena, folder) : NULL;
    if (!folder && sim->settings.protocol->codec->asker == PNL_PANEL) {
        return PNL_FAIL(error, "%s needs project=DIR, which says what the panel asks",
                        sim->settings.protocol->name);
    }
    if (folder && !pnl_project_use(&sim->project, folder, &sim->settings, error)) {
        return false;
    }
    sim->settings.has_timing = true;
    sim->written_us = PNL_NEVER;
    sim->session = (struct pnl_case){sim->settings.protocol, "host", "", .section = "", .says = ""};
    pnl_result_init(&sim->findings, &sim->session, 0);
    sim->port = (struct pnl_i2c_port){NULL, &sim->settings, {keep_finding, sim}, 0};
    sim->port.panel = pnl_panel_create(&sim->settings, sim->port.findings, 0);
    return sim->port.panel != NULL;
}

pnl_sim *pnl_sim_create(const char *protocol, const char *const *options)
{
    static const char *const none[] = {NULL};
    pnl_sim *sim = pnl_allocate(sizeof *sim);
    if (!sim) {
        pnl_forget_lack_of_memory();
        pnl_error_set(pnl_sim_error(), "out of memory");
        return NULL;
    }
    bool ok = set_up(sim, protocol, options ? options : none, pnl_sim_error());
    if (pnl_sim_conclude(sim, PNL_OK) != PNL_OK || !ok) {
        pnl_sim_destroy(sim);
        return NULL;
    }
    return sim;
}

void pnl_sim_destroy(pnl_sim *sim)
{
    if (sim) {
        pnl_panel_destroy(sim->port.panel);
        pnl_sim_clear_findings(sim);
        pnl_buffer_free(&sim->text);
        pnl_image_free(&sim->screen);
        pnl_project_free(&sim->project);
        pnl_profile_free(&sim->profile);
        free(sim);
    }
}

size_t pnl_sim_finding_count(const pnl_sim *sim)
{
    return pnl_finding_count(&sim->findings);
}

static const struct pnl_stored_finding *finding_at(const pnl_sim *sim, size_t index)
{
    return index < pnl_sim_finding_count(sim) ? pnl_finding_at(&sim->findings, index) : NULL;
}

const char *pnl_sim_finding_rule(const pnl_sim *sim, size_t index)
{
    return finding_at(sim, index) ? finding_at(sim, index)->rule.id : NULL;
}

const char *pnl_sim_finding_text(const pnl_sim *sim, size_t index)
{
    return finding_at(sim, index) ? finding_at(sim, index)->text : NULL;
}

bool pnl_sim_finding_is_documented(const pnl_sim *sim, size_t index)
{
    return finding_at(sim, index) && finding_at(sim, index)->rule.evidence == PNL_DOCUMENTED;
}

void pnl_sim_clear_findings(pnl_sim *sim)
{
    pnl_result_free(&sim->findings);
    pnl_arena_free(&sim->finding_texts);
    sim->finding_texts = (struct pnl_arena){0};
    pnl_result_init(&sim->findings, &sim->session, 0);
}
