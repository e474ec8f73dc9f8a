#include "conformance/links/link.h"

#include "conformance/links/bridge.h"
#include "conformance/links/child.h"
#include "conformance/links/control_target.h"
#include "conformance/links/fd_link.h"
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
        link->control = NULL;
        link->sends_at_once = false;
    }
    return link;
}

struct pnl_link *pnl_byte_link_open(const struct pnl_target *target, struct pnl_error *error)
{
    switch (target->kind) {
    case PNL_TARGET_TCP:
        return pnl_tcp_connect(&target->address, error);
    case PNL_TARGET_EXEC:
        return pnl_exec_link_open(target->place, -1, error);
    default:
        return pnl_device_open(target->place, &target->line, error);
    }
}

static struct pnl_link *open_live(const struct pnl_target *target, struct pnl_settings *settings,
                                  struct pnl_error *error)
{
    struct pnl_link *link = pnl_controlled_link_open(target, settings, error);
    if (!link || settings->protocol->codec->medium != PNL_I2C || target->kind == PNL_TARGET_I2C) {
        return link;
    }
    struct pnl_control *control = link->control;
    link->control = NULL;
    link = pnl_bridge_open(link, &target->line, settings, error);
    if (link) {
        link->control = control;
    } else if (control) {
        *error = control->is_broken ? control->why : *error;
        control->ops->close(control);
    }
    return link;
}

/* The judge needs the screen's size from the start, and only a picture of it tells. */
static bool adopt_screen_size(struct pnl_link *link, struct pnl_settings *settings,
                              struct pnl_error *error)
{
    struct pnl_image screen = {0};
    if (!pnl_link_can(link, PNL_CAN_PIXELS)) {
        return true;
    }
    enum pnl_control_result result = link->control->ops->pixels(link->control, &screen);
    if (result == PNL_CONTROL_OK) {
        pnl_settings_adopt(settings, PNL_SET_WIDTH, (uint32_t)screen.width);
        pnl_settings_adopt(settings, PNL_SET_HEIGHT, (uint32_t)screen.height);
    }
    pnl_image_free(&screen);
    return !link->control->is_broken || PNL_FAIL(error, "%s", link->control->why.text);
}

struct pnl_link *pnl_target_open(const struct pnl_target *target, struct pnl_settings *settings,
                                 struct pnl_finding_sink findings, struct pnl_error *error)
{
    if (target->kind == PNL_TARGET_ORACLE) {
        return pnl_oracle_link_open(settings, findings, error);
    }
    struct pnl_link *link = target->kind == PNL_TARGET_SIMULATED
                                ? (target->open ? target->open : open_simulated)(settings, error)
                                : open_live(target, settings, error);
    if (link && !adopt_screen_size(link, settings, error)) {
        pnl_link_close(link);
        return NULL;
    }
    return link;
}

bool pnl_link_can(const struct pnl_link *link, unsigned abilities)
{
    return link->control && (link->control->abilities & abilities) == abilities;
}

/* A target that takes `key` has a keypad, whether or not it says so. */
uint32_t pnl_link_assets(const struct pnl_link *link, const struct pnl_protocol *protocol)
{
    struct pnl_error ignored;
    size_t keypad = 0;
    bool has_keypad =
        pnl_link_can(link, PNL_CAN_KEY) && pnl_asset_find(protocol, "keypad", &keypad, &ignored);
    return (link->control ? link->control->assets : 0) | (has_keypad ? 1U << keypad : 0);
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
    if (link && link->control && link->control->ops->close) {
        link->control->ops->close(link->control);
    }
    if (link) {
        link->ops->close(link);
    }
}
