#include "fuzz/finding.h"

#include "conformance/links/fd_link.h"
#include "fuzz/sequence_case.h"
#include "fuzz/shrink.h"
#include "support/file.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

enum { MOST_ATTEMPTS = 2000, LONGER_TRIES = 8 };

struct investigation {
    struct pnl_fuzz_finding *finding;
    size_t attempts;
};

static void add_comment(struct pnl_buffer *text, const char *before, const char *comment)
{
    pnl_buffer_printf(text, "%s", before);
    pnl_add_printable(text, comment);
    pnl_buffer_printf(text, "\n");
}

static void save(struct pnl_fuzz_finding *finding, const struct pnl_sequence *sequence)
{
    const struct pnl_settings *settings = &finding->rig->options.settings;
    const struct pnl_rule *rule = &finding->result.rule;
    struct pnl_buffer *text = &finding->text;
    pnl_buffer_clear(text);
    add_comment(text, "# Found by ", finding->origin);
    add_comment(text, "# ", finding->result.text.text);
    if (!finding->is_confirmed) {
        pnl_buffer_printf(text, "# This was seen once, and has not been repeated.\n");
    }
    pnl_buffer_printf(text, "\nprotocol %s\n\ncase %s\n", settings->protocol->name, finding->id);
    if (*rule->section) {
        pnl_buffer_printf(text, "  spec %s\n", rule->section);
    }
    pnl_buffer_printf(text, "  says %s.\n", rule->text);
    if (pnl_rig_assets_for(finding->rig, sequence) != 0) {
        pnl_buffer_printf(text, "  needs asset %s\n", PNL_TEST_PROJECT);
    }
    pnl_print_sequence(text, sequence, settings);
    if (finding->folder) {
        pnl_write_file(pnl_buffer_text(&finding->path), text, &finding->unsaved);
    }
}

static bool fails_alike(struct pnl_fuzz_finding *finding, const struct pnl_sequence *sequence,
                        struct pnl_sequence_result *result)
{
    pnl_rig_try(finding->rig, sequence, result);
    return result->verdict == finding->result.verdict &&
           (!finding->is_confirmed || strcmp(result->rule.id, finding->result.rule.id) == 0);
}

static enum pnl_attempt attempt(void *context, const struct pnl_sequence *sequence)
{
    struct investigation *investigation = context;
    struct pnl_fuzz_finding *finding = investigation->finding;
    struct pnl_sequence_result result;
    /* The closing fence alone may show the fault, but a vector must have a step. */
    if (pnl_sequence_count(sequence) == 0) {
        return PNL_NO_LONGER_FAILS;
    }
    bool is_late = finding->is_confirmed && pnl_monotonic_us() > finding->deadline_us;
    if (is_late || investigation->attempts++ == MOST_ATTEMPTS) {
        return PNL_NO_MORE_ATTEMPTS;
    }
    /*
     * Most attempts pass, so a quick restart sorts those out. One that fails must do so on a new
     * program too, as in `run`, and not only with what earlier attempts left in flash.
     */
    if (finding->is_confirmed && pnl_rig_has_quick_restart(finding->rig) &&
        pnl_rig_restart_quickly(finding->rig) && !fails_alike(finding, sequence, &result)) {
        return PNL_NO_LONGER_FAILS;
    }
    if (!pnl_rig_restart(finding->rig)) {
        return PNL_NO_MORE_ATTEMPTS;
    }
    if (!fails_alike(finding, sequence, &result)) {
        return PNL_NO_LONGER_FAILS;
    }
    finding->result = result;
    finding->is_confirmed = true;
    save(finding, sequence);
    return PNL_STILL_FAILS;
}

/*
 * Some faults build up over many commands. So if the sequence alone passes, replay the history
 * before it, several times if need be.
 */
static void confirm(struct investigation *investigation, const struct pnl_sequence *history)
{
    struct pnl_fuzz_finding *finding = investigation->finding;
    struct pnl_sequence longer = {0};
    enum pnl_attempt outcome = attempt(investigation, &finding->sequence);
    for (size_t tries = 0;
         history && outcome == PNL_NO_LONGER_FAILS && tries < LONGER_TRIES &&
         pnl_sequence_count(&longer) + pnl_sequence_count(history) <= PNL_LONGEST_HISTORY;
         tries++) {
        pnl_sequence_append(&longer, history);
        pnl_sequence_append(&longer, &finding->sequence);
        outcome = attempt(investigation, &longer);
        if (outcome == PNL_STILL_FAILS) {
            pnl_sequence_clear(&finding->sequence);
            pnl_sequence_append(&finding->sequence, &longer);
        }
    }
    pnl_sequence_free(&longer);
}

/* A file from an earlier run with this seed may have been edited since. */
static void set_earlier_aside(struct pnl_fuzz_finding *finding, struct pnl_buffer *aside)
{
    const char *path = pnl_buffer_text(&finding->path);
    if (!finding->folder || !pnl_is_file(path)) {
        return;
    }
    for (unsigned n = 1; n == 1 || pnl_is_file(pnl_buffer_text(aside)); n++) {
        pnl_buffer_clear(aside);
        pnl_buffer_printf(aside, "%s.~%u~", path, n);
    }
    if (aside->failed || rename(path, aside->data) != 0) {
        pnl_error_set(&finding->unsaved, "%.900s: cannot move the earlier file aside", path);
        finding->folder = NULL;
        pnl_buffer_clear(aside);
    }
}

static void drop_if_same(const struct pnl_fuzz_finding *finding, const char *aside)
{
    struct pnl_buffer earlier = {0};
    struct pnl_error ignored;
    if (*aside && !*finding->unsaved.text &&
        pnl_read_file(aside, PNL_VECTOR_LIMIT_MIB, &earlier, &ignored) &&
        earlier.length == finding->text.length &&
        strcmp(pnl_buffer_text(&earlier), pnl_buffer_text(&finding->text)) == 0) {
        remove(aside);
    }
    pnl_buffer_free(&earlier);
}

static void give_name(struct pnl_fuzz_finding *finding, const char *name)
{
    char stem[96];
    snprintf(stem, sizeof stem, "%s-%s", finding->result.rule.id, name);
    for (char *slash = NULL; (slash = strchr(stem, '/'));) {
        *slash = '-';
    }
    snprintf(finding->id, sizeof finding->id, "fuzz/%s", stem);
    pnl_buffer_printf(&finding->path, "%s/%s.vec", finding->folder ? finding->folder : ".", stem);
}

void pnl_save_unshrunk(struct pnl_fuzz_finding *finding, const char *name,
                       const struct pnl_sequence *sequence)
{
    give_name(finding, name);
    save(finding, sequence);
}

void pnl_pursue(struct pnl_fuzz_finding *finding, const char *name,
                const struct pnl_sequence *history)
{
    struct investigation investigation = {finding, 0};
    struct pnl_shrinker shrinker = {pnl_session_protocol(finding->rig->session)->codec, attempt,
                                    &investigation};
    struct pnl_buffer aside = {0};
    give_name(finding, name);
    set_earlier_aside(finding, &aside);
    save(finding, &finding->sequence);
    confirm(&investigation, history);
    if (finding->is_confirmed) {
        pnl_shrink(&shrinker, &finding->sequence);
    }
    drop_if_same(finding, pnl_buffer_text(&aside));
    pnl_buffer_free(&aside);
}

void pnl_fuzz_finding_free(struct pnl_fuzz_finding *finding)
{
    pnl_sequence_free(&finding->sequence);
    pnl_buffer_free(&finding->path);
    pnl_buffer_free(&finding->text);
}
