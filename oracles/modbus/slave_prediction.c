/* The panel inside the slave predicts its touches, and makes the fuzzer's tests of its screen. */
#include "oracles/modbus/slave.h"
#include "oracles/stimuli.h"

static struct uv_model *panel_of(void *opaque)
{
    return ((struct mb_slave *)opaque)->panel;
}

static void expect(void *opaque, struct pnl_touch_event event, int64_t now_us)
{
    pnl_uv_predictor.expect(panel_of(opaque), event, now_us);
}

static bool settle(void *opaque, bool is_overdue, int64_t now_us)
{
    return pnl_uv_predictor.settle(panel_of(opaque), is_overdue, now_us);
}

static void known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries)
{
    pnl_uv_predictor.known_state(panel_of(opaque), when, queries);
}

static void translate(struct pnl_stimulus *command)
{
    static const enum pnl_mb_slave_command counterparts[] = {[UV_READ_VP] = MB_READ_VP,
                                                             [UV_READ_REG] = MB_READ_REG,
                                                             [UV_WRITE_REG] = MB_WRITE_REG,
                                                             [UV_WRITE_CURVE] = MB_WRITE_CURVE,
                                                             [UV_WRITE_VP] = MB_WRITE_VP};
    if (command->row == UV_READ_REG) {
        command->values[UV_COUNT] = (command->values[UV_COUNT] + 1) / 2;
    } else if (command->row == UV_WRITE_CURVE) {
        /* The channels come after a fixed key. */
        command->values[1] = command->values[UV_ADDRESS];
    }
    command->row = counterparts[command->row];
}

static void stimulate(struct pnl_stimuli *stimuli)
{
    pnl_uv_stimulate(stimuli);
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&stimuli->list, struct pnl_stimulus); i++) {
        struct pnl_stimulus *stimulus = (struct pnl_stimulus *)stimuli->list.data + i;
        if (stimulus->kind == PNL_STIMULUS_COMMAND) {
            translate(stimulus);
        } else if (stimulus->kind == PNL_STIMULUS_READY) {
            stimulus->last_row = MB_WRITE_VP;
        }
    }
}

const struct pnl_predictor pnl_mb_slave_predictor = {expect, settle, known_state, stimulate,
                                                     pnl_hmi_touch_is_hazardous};
