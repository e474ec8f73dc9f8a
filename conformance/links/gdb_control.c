/* This control reads the screen from the target's memory, so the firmware needs no change. */
#include "conformance/links/channel.h"
#include "conformance/links/control_target.h"
#include "conformance/links/gdb_client.h"
#include "support/memory.h"

#include <stdlib.h>

struct gdb_control {
    struct pnl_control control;
    struct pnl_gdb_client *client;
    uint64_t address;
    struct pnl_frame_shape shape;
    uint8_t bytes[];
};

static enum pnl_control_result pixels(struct pnl_control *control, struct pnl_image *screen)
{
    struct gdb_control *gdb = (struct gdb_control *)control;
    if (!control->is_broken && !(pnl_gdb_read_memory(gdb->client, gdb->address, gdb->bytes,
                                                     pnl_frame_length(gdb->shape), &control->why) &&
                                 pnl_frame_decode(screen, gdb->shape, gdb->bytes, &control->why))) {
        pnl_error_prefix(&control->why,
                         "the control channel failed to read a screen of %ux%u: ", gdb->shape.width,
                         gdb->shape.height);
        control->is_broken = true;
    }
    return control->is_broken ? PNL_CONTROL_LOST : PNL_CONTROL_OK;
}

static void close_gdb(struct pnl_control *control)
{
    pnl_gdb_close(((struct gdb_control *)control)->client);
    free(control);
}

struct pnl_control *pnl_gdb_control_open(const struct pnl_control_target *target,
                                         const struct pnl_settings *settings,
                                         struct pnl_error *error)
{
    static const struct pnl_control_ops ops = {.pixels = pixels, .close = close_gdb};
    struct pnl_frame_shape shape = {settings->values[PNL_SET_WIDTH],
                                    settings->values[PNL_SET_HEIGHT], target->frame_format};
    struct gdb_control *gdb = pnl_allocate(sizeof *gdb + pnl_frame_length(shape));
    if (!gdb) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    gdb->client = pnl_gdb_open(target->place, pnl_channel_timeout_us(settings), error);
    if (!gdb->client) {
        free(gdb);
        return NULL;
    }
    gdb->control.ops = &ops;
    gdb->control.abilities = PNL_CAN_PIXELS;
    gdb->address = target->frame_address;
    gdb->shape = shape;
    return &gdb->control;
}
