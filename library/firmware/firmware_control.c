#include "library/firmware/firmware_control.h"

#include "conformance/notation/state_values.h"
#include "support/text.h"

#include <limits.h>
#include <panelcheck/firmware.h>
#include <stdio.h>

/* Each of these is NULL unless the program defines it. */
#pragma weak pnl_firmware_frame_buffer
#pragma weak pnl_firmware_press
#pragma weak pnl_firmware_release
#pragma weak pnl_firmware_key
#pragma weak pnl_firmware_power_cycle
#pragma weak pnl_firmware_show
#pragma weak pnl_firmware_set
#pragma weak pnl_firmware_load_project
#pragma weak pnl_firmware_assets

/* The longest value is a curve of 2,048 samples. */
enum { VALUE_LIMIT = 32 << 10 };

_Static_assert((int)PNL_RGB888 == PNL_FRAME_RGB888 && (int)PNL_RGB565LE == PNL_FRAME_RGB565LE &&
                   (int)PNL_RGB565BE == PNL_FRAME_RGB565BE,
               "the public pixel formats have the same numbers as ours");

static const struct pnl_protocol *protocol_of(const struct pnl_control *control)
{
    return ((const struct pnl_firmware_control *)control)->protocol;
}

const uint8_t *pnl_firmware_frame(struct pnl_frame_shape *shape, struct pnl_error *error)
{
    unsigned width = 0;
    unsigned height = 0;
    enum pnl_pixel_format format = PNL_RGB888;
    const uint8_t *bytes = pnl_firmware_frame_buffer(&width, &height, &format);
    *shape = (struct pnl_frame_shape){width, height, (enum pnl_frame_format)format};
    if (!(bytes || PNL_FAIL(error, "it returned NULL")) || !pnl_frame_shape_check(*shape, error)) {
        pnl_error_prefix(error, "pnl_firmware_frame_buffer: ");
        return NULL;
    }
    return bytes;
}

static enum pnl_control_result pixels(struct pnl_control *control, struct pnl_image *screen)
{
    struct pnl_frame_shape shape;
    const uint8_t *bytes = pnl_firmware_frame(&shape, &control->why);
    return bytes && pnl_frame_decode(screen, shape, bytes, &control->why) ? PNL_CONTROL_OK
                                                                          : PNL_CONTROL_REFUSED;
}

static enum pnl_control_result press(struct pnl_control *control, struct pnl_point point)
{
    (void)control;
    pnl_firmware_press((unsigned)point.x, (unsigned)point.y);
    return PNL_CONTROL_OK;
}

static enum pnl_control_result release(struct pnl_control *control)
{
    (void)control;
    pnl_firmware_release();
    return PNL_CONTROL_OK;
}

static enum pnl_control_result key(struct pnl_control *control, uint8_t number)
{
    (void)control;
    pnl_firmware_key(number);
    return PNL_CONTROL_OK;
}

static enum pnl_control_result power(struct pnl_control *control)
{
    (void)control;
    pnl_firmware_power_cycle();
    return PNL_CONTROL_OK;
}

static bool show_one(struct pnl_control *control, struct pnl_query query, struct pnl_buffer *values)
{
    static char value[VALUE_LIMIT];
    struct pnl_buffer name = {0};
    pnl_print_state_key(&name, protocol_of(control), query);
    value[0] = '\0';
    bool ok = pnl_firmware_show(pnl_buffer_text(&name), value, sizeof value) ||
              PNL_FAIL(&control->why, "pnl_firmware_show does not show %s", pnl_buffer_text(&name));
    value[sizeof value - 1] = '\0';
    if (ok && !pnl_parse_state_values(protocol_of(control), query, value, values, &control->why)) {
        pnl_error_prefix(&control->why, "pnl_firmware_show gave '%.60s' for %s: ", value,
                         pnl_buffer_text(&name));
        ok = false;
    }
    pnl_buffer_free(&name);
    return ok;
}

/* The firmware is asked for one word of a memory at a time, so that it has less to parse. */
static enum pnl_control_result show(struct pnl_control *control, struct pnl_query query,
                                    struct pnl_buffer *values)
{
    size_t count = protocol_of(control)->state_keys[query.key].can_be_set ? query.count : 1;
    for (size_t i = 0; i < count; i++, query.index++) {
        if (!show_one(control, query, values)) {
            return PNL_CONTROL_REFUSED;
        }
    }
    return PNL_CONTROL_OK;
}

static enum pnl_control_result set(struct pnl_control *control, struct pnl_query query,
                                   const uint32_t *values)
{
    struct pnl_buffer name = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < query.count; i++, query.index++) {
        pnl_buffer_clear(&name);
        pnl_print_state_key(&name, protocol_of(control), query);
        ok = pnl_firmware_set(pnl_buffer_text(&name), values[i]) ||
             PNL_FAIL(&control->why, "pnl_firmware_set does not set %s", pnl_buffer_text(&name));
    }
    pnl_buffer_free(&name);
    return ok ? PNL_CONTROL_OK : PNL_CONTROL_REFUSED;
}

static void read_assets(struct pnl_control *control)
{
    const char *names = pnl_firmware_assets ? pnl_firmware_assets() : NULL;
    char copy[256];
    char *cursor = copy;
    snprintf(copy, sizeof copy, "%s", names ? names : "");
    control->assets = 0;
    for (const char *name = NULL; (name = pnl_next_word(&cursor));) {
        size_t index = 0;
        if (pnl_asset_find(protocol_of(control), name, &index, &control->why)) {
            control->assets |= 1U << index;
        }
    }
}

static char last_project[PATH_MAX]; /* empty until one is loaded */

bool pnl_firmware_restore_project(struct pnl_error *error)
{
    return *last_project == '\0' || pnl_firmware_load_project(last_project) ||
           PNL_FAIL(error, "pnl_firmware_load_project refused a project that it had taken before");
}

static enum pnl_control_result project(struct pnl_control *control, const char *folder)
{
    if (!pnl_firmware_load_project(folder)) {
        pnl_error_set(&control->why, "pnl_firmware_load_project returned false");
        return PNL_CONTROL_REFUSED;
    }
    snprintf(last_project, sizeof last_project, "%s", folder);
    read_assets(control);
    return PNL_CONTROL_OK;
}

void pnl_firmware_control_init(struct pnl_firmware_control *firmware,
                               const struct pnl_protocol *protocol)
{
    static const struct pnl_control_ops ops = {pixels, press, release, key,     power,
                                               show,   set,   NULL,    project, NULL};
    unsigned abilities = PNL_CAN_ADVANCE;
    abilities |= pnl_firmware_frame_buffer ? PNL_CAN_PIXELS : 0;
    abilities |= pnl_firmware_press ? PNL_CAN_PRESS : 0;
    abilities |= pnl_firmware_release ? PNL_CAN_RELEASE : 0;
    abilities |= pnl_firmware_key ? PNL_CAN_KEY : 0;
    abilities |= pnl_firmware_power_cycle ? PNL_CAN_POWER : 0;
    abilities |= pnl_firmware_show ? PNL_CAN_SHOW : 0;
    abilities |= pnl_firmware_set ? PNL_CAN_SET : 0;
    abilities |= pnl_firmware_load_project ? PNL_CAN_PROJECT : 0;
    abilities |= pnl_firmware_assets ? PNL_CAN_ASSETS : 0;
    *firmware = (struct pnl_firmware_control){{.ops = &ops, .abilities = abilities}, protocol};
    read_assets(&firmware->control);
}
