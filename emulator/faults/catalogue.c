/* This file loads each protocol's built-in catalogue of faults, and finds a fault by name. */
#include "emulator/faults/faults.h"

#include "support/embedded.h"
#include "support/memory.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* A catalogue is never freed, because settings point into it and are copied freely. */
static struct kept {
    const struct pnl_codec *codec;
    struct pnl_catalogue catalogue;
    struct kept *next;
} * cache;

const struct pnl_catalogue *pnl_catalogue_of(const struct pnl_protocol *protocol,
                                             struct pnl_error *error)
{
    for (const struct kept *kept = cache; kept; kept = kept->next) {
        if (kept->codec == protocol->codec) {
            return &kept->catalogue;
        }
    }
    char path[128];
    snprintf(path, sizeof path, "corpus/%s/faults.txt", protocol->name);
    const struct pnl_embedded_file *file = pnl_embedded_file(path);
    struct kept *kept = pnl_allocate(sizeof *kept);
    if (!kept) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    if (file && !pnl_catalogue_parse(&kept->catalogue, protocol, path, (const char *)file->bytes,
                                     file->length, error)) {
        pnl_arena_free(&kept->catalogue.arena);
        free(kept);
        return NULL;
    }
    kept->codec = protocol->codec;
    kept->next = cache;
    cache = kept;
    return &kept->catalogue;
}

const struct pnl_fault *pnl_fault_find(const struct pnl_protocol *protocol, const char *name,
                                       struct pnl_error *error)
{
    const struct pnl_catalogue *catalogue = pnl_catalogue_of(protocol, error);
    struct pnl_suggestion suggestion = {.typed = name};
    if (!catalogue) {
        return NULL;
    }
    for (size_t i = 0; i < catalogue->count; i++) {
        if (strcasecmp(catalogue->faults[i].name, name) == 0) {
            return &catalogue->faults[i];
        }
        pnl_suggestion_offer(&suggestion, catalogue->faults[i].name);
    }
    char kind[64];
    snprintf(kind, sizeof kind, "%s fault", protocol->name);
    pnl_suggestion_error(&suggestion, kind, "'panelcheck list faults' has them; -p names the panel",
                         error);
    return NULL;
}

const char *pnl_visibility_name(enum pnl_visibility visibility)
{
    static const char *const names[] = {
        [PNL_SHOWS_ON_WIRE] = "wire",
        [PNL_SHOWS_WITH_PROJECT] = "project",
        [PNL_SHOWS_ON_PANEL] = "panel",
        [PNL_SHOWS_AS_QUIRK] = "quirk",
    };
    return names[visibility];
}
