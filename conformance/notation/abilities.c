#include "conformance/notation/abilities.h"

#include <strings.h>

/* These are in the order of their bits. */
static const char *const names[] = {"pixels",  "press", "release", "key", "power",
                                    "advance", "show",  "project", "set", "assets"};

enum { NAME_COUNT = sizeof names / sizeof *names };
_Static_assert(PNL_CONTROL_LINES == (1 << NAME_COUNT) - 1, "each control line has a name");

unsigned pnl_ability_named(const char *name)
{
    for (unsigned i = 0; i < NAME_COUNT; i++) {
        if (strcasecmp(name, names[i]) == 0) {
            return 1U << i;
        }
    }
    return 0;
}

void pnl_print_abilities(struct pnl_buffer *out, unsigned abilities, const char *separator)
{
    const char *before = "";
    for (unsigned i = 0; i < NAME_COUNT; i++) {
        if (abilities >> i & 1) {
            pnl_buffer_printf(out, "%s%s", before, names[i]);
            before = separator;
        }
    }
}
