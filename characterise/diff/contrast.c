#include "characterise/diff/contrast.h"

#include "support/text.h"

#include <stdarg.h>
#include <stdio.h>

static const char *keep(struct pnl_contrast *contrast, const char *text)
{
    struct pnl_buffer printable = {0};
    if (!text || !*text) {
        return "";
    }
    pnl_add_printable(&printable, text);
    const char *copy = pnl_arena_take(&contrast->arena, &printable);
    contrast->arena.failed |= !copy;
    return copy ? copy : "";
}

static bool is_repeat(const struct pnl_contrast *contrast, const struct pnl_contrast_entry *entry)
{
    const struct pnl_divergence *added = &entry->divergence;
    for (size_t i = pnl_contrast_count(contrast);
         i-- > 0 && strcmp(pnl_contrast_entry(contrast, i)->place, entry->place) == 0;) {
        const struct pnl_divergence *earlier = &pnl_contrast_entry(contrast, i)->divergence;
        bool is_same = strcmp(earlier->subject, added->subject) == 0;
        for (size_t side = 0; side < 2; side++) {
            is_same &= strcmp(earlier->texts[side], added->texts[side]) == 0 &&
                       strcmp(earlier->bytes[side], added->bytes[side]) == 0;
        }
        if (is_same) {
            return true;
        }
    }
    return false;
}

void pnl_contrast_add(struct pnl_contrast *contrast, struct pnl_contrast_entry entry)
{
    struct pnl_divergence *divergence = &entry.divergence;
    entry.place = keep(contrast, entry.place);
    divergence->subject = keep(contrast, divergence->subject);
    divergence->field = keep(contrast, divergence->field);
    for (size_t side = 0; side < 2; side++) {
        divergence->texts[side] = keep(contrast, divergence->texts[side]);
        divergence->bytes[side] = keep(contrast, divergence->bytes[side]);
    }
    if (!is_repeat(contrast, &entry)) {
        pnl_buffer_add(&contrast->entries, &entry, sizeof entry);
    }
}

void pnl_contrast_note(struct pnl_contrast *contrast, const char *format, ...)
{
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    pnl_add_printable(&contrast->notes, line);
    pnl_buffer_add_text(&contrast->notes, "\n");
}

size_t pnl_contrast_count(const struct pnl_contrast *contrast)
{
    return PNL_BUFFER_COUNT(&contrast->entries, struct pnl_contrast_entry);
}

const struct pnl_contrast_entry *pnl_contrast_entry(const struct pnl_contrast *contrast,
                                                    size_t index)
{
    return (const struct pnl_contrast_entry *)contrast->entries.data + index;
}

bool pnl_contrast_had_memory(const struct pnl_contrast *contrast)
{
    return !contrast->entries.failed && !contrast->notes.failed && !contrast->arena.failed;
}

void pnl_contrast_free(struct pnl_contrast *contrast)
{
    pnl_buffer_free(&contrast->entries);
    pnl_buffer_free(&contrast->notes);
    pnl_arena_free(&contrast->arena);
}
