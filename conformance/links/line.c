#include "conformance/links/line.h"

#include "oracles/clock.h"

#include <ctype.h>
#include <string.h>

bool pnl_line_parse(struct pnl_line *line, const char *framing, struct pnl_error *error)
{
    if (strlen(framing) != 3 || framing[0] != '8' || !strchr("NEOneo", framing[1]) ||
        !strchr("12", framing[2])) {
        return PNL_FAIL(error,
                        "framing is 8 data bits, N, E or O, and 1 or 2 stop bits, such as "
                        "8N1; not '%.20s'",
                        framing);
    }
    line->data_bits = 8;
    line->parity = (char)toupper((unsigned char)framing[1]);
    line->stop_bits = framing[2] - '0';
    return true;
}

int64_t pnl_line_byte_us(const struct pnl_line *line)
{
    int64_t bits = 1 + line->data_bits + (line->parity != 'N') + line->stop_bits;
    return (bits * PNL_SECOND + line->baud - 1) / line->baud;
}

static const char *const framings[] = {
    [PNL_8N1] = "8N1", [PNL_8E1] = "8E1", [PNL_8O1] = "8O1", [PNL_8N2] = "8N2"};

enum pnl_framing pnl_line_framing(const struct pnl_line *line)
{
    for (enum pnl_framing framing = PNL_8N1; framing <= PNL_8N2; framing++) {
        if (framings[framing][1] == line->parity && framings[framing][2] - '0' == line->stop_bits) {
            return framing;
        }
    }
    return PNL_FRAMING_AS_GIVEN;
}

void pnl_line_adopt(struct pnl_line *line, uint32_t baud, enum pnl_framing framing)
{
    line->baud = baud;
    if (framing != PNL_FRAMING_AS_GIVEN) {
        line->parity = framings[framing][1];
        line->stop_bits = framings[framing][2] - '0';
    }
}
