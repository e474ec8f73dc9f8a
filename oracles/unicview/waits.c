/* This file has the pauses that the manual demands of a host (6, 6.6, 6.7). */
#include "oracles/unicview/model.h"

/* A pause is a mistake only if it is too short even after allowing for the link's jitter. */
static bool is_too_soon(const struct uv_model *model, struct pnl_span since, int64_t wait_us,
                        long *paused_ms)
{
    int64_t jitter_us = PNL_SETTING(model, PNL_SET_JITTER_MS) * PNL_MS;
    int64_t demanded_us =
        pnl_earlier(wait_us, pnl_scaled(wait_us, model->core.setup.settings.time_scale));
    *paused_ms = (long)((PNL_NOW(model) - since.most_us) / PNL_MS);
    return PNL_NOW(model) - since.least_us + jitter_us < demanded_us;
}

static size_t written_end(const struct pnl_message *message, size_t *first)
{
    *first = 0;
    if (!pnl_message_is(message, &pnl_uv_commands[UV_WRITE_REG])) {
        return 0;
    }
    *first = pnl_message_value(message, UV_ADDRESS, 0);
    size_t end = *first + pnl_message_items(message, UV_WRITTEN);
    return end < UV_REGISTER_SPACE ? end : UV_REGISTER_SPACE;
}

void pnl_uv_check_waits(struct uv_model *model)
{
    long paused_ms = 0;
    if (is_too_soon(model, model->waits.transfer, UV_TRANSFER_WAIT_US, &paused_ms)) {
        PNL_REPORT(model, UV_HOST_TRANSFER_TOO_SOON, PNL_NO_OFFSET,
                   "a command came %ld ms after a transfer started; wait 200 ms", paused_ms);
        model->is_out_of_sync = true;
    }
    int64_t cycle_us = pnl_uv_cycle(model).least_us;
    bool is_reported = false;
    size_t first = 0;
    size_t end = written_end(model->core.message, &first);
    for (size_t address = first; address < end; address++) {
        if (!is_reported && model->waits.was_written[address] &&
            is_too_soon(model, model->waits.written[address], cycle_us, &paused_ms)) {
            PNL_REPORT(model, UV_HOST_TOO_SOON,
                       pnl_message_offset(model->core.message, UV_WRITTEN, address - first),
                       "register %02zX is written again after %ld ms; wait one operation cycle "
                       "(%ld ms)",
                       address, paused_ms, (long)(cycle_us / PNL_MS));
            is_reported = true;
        }
        model->waits.written[address] = model->core.when;
        model->waits.was_written[address] = true;
    }
    model->is_out_of_sync |= is_reported;
}

static int64_t safely_after(const struct uv_model *model, int64_t since_us, int64_t wait_us)
{
    const struct pnl_settings *settings = &model->core.setup.settings;
    return since_us + pnl_scaled(wait_us + wait_us / 20, settings->time_scale) +
           pnl_settings_time_us(settings, PNL_SET_JITTER_MS);
}

int64_t pnl_uv_ready_us(const void *opaque, const struct pnl_message *message, pnl_rule_set waived)
{
    const struct uv_model *model = opaque;
    /*
     * A panel may go on as before until its cycle ends. An answer then would look like a restart.
     */
    int64_t ready_us = safely_after(model, model->waits.upheaval_us, UV_LONGEST_CYCLE_US);
    if (!pnl_bits_has(waived, UV_HOST_TRANSFER_TOO_SOON)) {
        ready_us = pnl_later(
            ready_us, safely_after(model, model->waits.transfer.most_us, UV_TRANSFER_WAIT_US));
    }
    size_t address = 0;
    size_t end = pnl_bits_has(waived, UV_HOST_TOO_SOON) ? 0 : written_end(message, &address);
    bool is_read = pnl_message_is(message, &pnl_uv_commands[UV_READ_REG]);
    if (is_read) {
        address = pnl_message_value(message, UV_ADDRESS, 0);
        end = address + pnl_message_value(message, UV_COUNT, 0);
    }
    for (; address < end && address < UV_REGISTER_SPACE; address++) {
        if (!model->waits.was_written[address]) {
            continue;
        }
        /*
         * A read waits only for an earlier case's undo, or it would see that case's value as the
         * panel's.
         */
        if (is_read && (address == UV_VERSION ||
                        model->waits.written[address].least_us > model->waits.forgotten_us)) {
            continue;
        }
        ready_us = pnl_later(ready_us, safely_after(model, model->waits.written[address].most_us,
                                                    pnl_uv_cycle(model).most_us));
    }
    return ready_us;
}
