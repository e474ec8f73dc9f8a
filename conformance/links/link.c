#include "conformance/links/link.h"

#include "conformance/links/bridge.h"
#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"
#include "conformance/links/i2c_dev.h"
#include "conformance/links/serial.h"
#include "conformance/links/tcp.h"

#include <string.h>
#include <strings.h>

void pnl_link_follow(struct pnl_link *link, struct pnl_line *line,
                     const struct pnl_link_settings *link_settings)
{
    bool reframes = link_settings->framing != PNL_FRAMING_AS_GIVEN &&
                    link_settings->framing != pnl_line_framing(line);
    if (!link->ops->set_line || (link_settings->baud == line->baud && !reframes)) {
        return;
    }
    pnl_line_adopt(line, link_settings->baud, link_settings->framing);
    link->is_lost |= !link->ops->set_line(link, line, &link->loss);
}

bool pnl_target_parse(struct pnl_target *target, const char *text, struct pnl_line line,
                      struct pnl_error *error)
{
    *target = (struct pnl_target){PNL_TARGET_DEVICE, .place = text, .line = line};
    if (strcasecmp(text, "oracle") == 0) {
        target->kind = PNL_TARGET_ORACLE;
    } else if (strcasecmp(text, "simulated") == 0) {
        target->kind = PNL_TARGET_SIMULATED;
    } else if (strncasecmp(text, "tcp:", 4) == 0) {
        target->kind = PNL_TARGET_TCP;
        return pnl_address_parse(&target->address, text + 4, false, error);
    } else if (strncasecmp(text, "exec:", 5) == 0) {
        target->kind = PNL_TARGET_EXEC;
        target->place = text + 5;
    } else if (strncasecmp(text, "pty:", 4) == 0) {
        target->place = text + 4;
    } else if (strncasecmp(text, "i2c:", 4) == 0) {
        target->kind = PNL_TARGET_I2C;
        target->place = text + 4;
    }
    return *target->place != '\0' ||
           PNL_FAIL(error, "a target is oracle, simulated, a port's path, tcp:HOST:PORT, "
                           "exec:COMMAND or i2c:PATH");
}

bool pnl_target_is_in_process(const struct pnl_target *target)
{
    return target->kind == PNL_TARGET_ORACLE || target->kind == PNL_TARGET_SIMULATED;
}

static struct pnl_link *open_simulated(const struct pnl_settings *settings, struct pnl_error *error)
{
    struct pnl_link *link = pnl_oracle_link_open(settings, (struct pnl_finding_sink){0}, error);
    if (link) {
        link->panel = NULL;
    }
    return link;
}

struct pnl_link *pnl_byte_link_open(const struct pnl_target *target, struct pnl_error *error)
{
    switch (target->kind) {
    case PNL_TARGET_TCP:
        return pnl_tcp_connect(&target->address, error);
    case PNL_TARGET_EXEC:
        return pnl_exec_link_open(target->place, error);
    default:
        return pnl_device_open(target->place, &target->line, error);
    }
}

struct pnl_link *pnl_target_open(const struct pnl_target *target,
                                 const struct pnl_settings *settings,
                                 struct pnl_finding_sink findings, struct pnl_error *error)
{
    if (target->kind == PNL_TARGET_ORACLE) {
        return pnl_oracle_link_open(settings, findings, error);
    }
    if (target->kind == PNL_TARGET_SIMULATED) {
        return (target->open ? target->open : open_simulated)(settings, error);
    }
    if (target->kind == PNL_TARGET_I2C) {
        return pnl_i2c_dev_open(target, settings, error);
    }
    struct pnl_link *link = pnl_byte_link_open(target, error);
    return link && settings->protocol->codec->medium == PNL_I2C
               ? pnl_bridge_open(link, &target->line, settings, error)
               : link;
}

void pnl_link_hang_up(struct pnl_link **link)
{
    struct pnl_error ignored;
    struct pnl_link *empty = pnl_fd_link_create(sizeof(struct pnl_fd_link), NULL, -1, -1, &ignored);
    if (empty) {
        empty->is_lost = true;
        empty->loss = (*link)->loss;
        pnl_link_close(*link);
        *link = empty;
    }
}

void pnl_link_close(struct pnl_link *link)
{
    if (link) {
        link->ops->close(link);
    }
}
