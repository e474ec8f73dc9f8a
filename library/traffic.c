/*
 * These public functions pass time, bytes and touch input to a simulated panel, and read its
 * output.
 */
#include "library/sim.h"

#include "conformance/vectors/suite.h"

#define IDLE_US (100 * PNL_MS)
#define LONGEST_ADVANCE_US (86400 * PNL_SECOND)

static const struct pnl_protocol *protocol_of(const pnl_sim *sim)
{
    return sim->settings.protocol;
}

static void receive(pnl_sim *sim, struct pnl_input input)
{
    pnl_panel_receive(sim->port.panel, input, pnl_instant(sim->now_us));
}

/* Moves the clock on. A panel that sends requests must be woken at the time of each one. */
static void run_until(pnl_sim *sim, int64_t end_us)
{
    bool asks = protocol_of(sim)->codec->asker == PNL_PANEL;
    do {
        int64_t due_us = pnl_panel_advance(sim->port.panel, sim->now_us);
        sim->now_us = asks ? pnl_earlier(pnl_later(due_us, sim->now_us + 1), end_us) : end_us;
    } while (sim->now_us < end_us);
    pnl_panel_advance(sim->port.panel, end_us);
}

pnl_status pnl_sim_advance(pnl_sim *sim, uint64_t microseconds)
{
    if (microseconds > (uint64_t)LONGEST_ADVANCE_US) {
        return PNL_REFUSE(ARGUMENT, "at most a day can pass in one call");
    }
    int64_t end_us = sim->now_us + (int64_t)microseconds;
    if (end_us - sim->written_us >= IDLE_US) {
        run_until(sim, sim->written_us + IDLE_US);
        receive(sim, (struct pnl_input){.ending = PNL_LINE_IDLE});
        sim->written_us = PNL_NEVER;
    }
    run_until(sim, end_us);
    return pnl_sim_conclude(sim, PNL_OK);
}

uint64_t pnl_sim_now_us(const pnl_sim *sim)
{
    return (uint64_t)sim->now_us;
}

static bool is_on_i2c(const pnl_sim *sim)
{
    return protocol_of(sim)->codec->medium == PNL_I2C;
}

pnl_status pnl_sim_write(pnl_sim *sim, const uint8_t *bytes, size_t length)
{
    if (is_on_i2c(sim)) {
        return PNL_REFUSE(ARGUMENT, "%s is on I2C; use pnl_sim_i2c_write()",
                          protocol_of(sim)->name);
    }
    receive(sim, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME});
    sim->written_us = length > 0 ? sim->now_us : sim->written_us;
    return pnl_sim_conclude(sim, PNL_OK);
}

size_t pnl_sim_read(pnl_sim *sim, uint8_t *bytes, size_t capacity)
{
    struct pnl_buffer *output = pnl_panel_output(sim->port.panel);
    pnl_panel_advance(sim->port.panel, sim->now_us);
    size_t length = output->length < capacity ? output->length : capacity;
    if (pnl_sim_conclude(sim, PNL_OK) != PNL_OK || is_on_i2c(sim) || length == 0) {
        return 0;
    }
    memcpy(bytes, output->data, length);
    pnl_buffer_drop_front(output, length);
    return length;
}

pnl_status pnl_sim_finish(pnl_sim *sim)
{
    receive(sim, (struct pnl_input){.ending = PNL_END_OF_INPUT});
    pnl_panel_finish(sim->port.panel);
    return pnl_sim_conclude(sim, PNL_OK);
}

static pnl_status check_transaction(const pnl_sim *sim, size_t length)
{
    if (!is_on_i2c(sim)) {
        return PNL_REFUSE(ARGUMENT, "%s does not use I2C", protocol_of(sim)->name);
    }
    return length <= PNL_LONGEST_TRANSACTION
               ? PNL_OK
               : PNL_REFUSE(ARGUMENT, "a transaction can have at most %d bytes",
                            PNL_LONGEST_TRANSACTION);
}

static pnl_status end_transaction(pnl_sim *sim, uint8_t address, bool is_acknowledged)
{
    return pnl_sim_conclude(
        sim, is_acknowledged ? PNL_OK
                             : PNL_REFUSE(ABSENT, "nothing acknowledges address %02X", address));
}

pnl_status pnl_sim_i2c_write(pnl_sim *sim, uint8_t address, const uint8_t *bytes, size_t length)
{
    pnl_status status = check_transaction(sim, length);
    return status != PNL_OK ? status
                            : end_transaction(sim, address,
                                              pnl_i2c_write(&sim->port, address, bytes, length,
                                                            pnl_instant(sim->now_us)));
}

pnl_status pnl_sim_i2c_read(pnl_sim *sim, uint8_t address, uint8_t *bytes, size_t length)
{
    pnl_status status = check_transaction(sim, length);
    return status != PNL_OK
               ? status
               : end_transaction(sim, address,
                                 pnl_i2c_read(&sim->port, address, bytes, length, sim->now_us));
}

bool pnl_sim_int_is_low(const pnl_sim *sim)
{
    return is_on_i2c(sim) && pnl_i2c_int_is_low(&sim->port);
}

pnl_status pnl_sim_press(pnl_sim *sim, unsigned x, unsigned y)
{
    if (x >= pnl_sim_width(sim) || y >= pnl_sim_height(sim)) {
        return PNL_REFUSE(ARGUMENT, "%u %u is outside the screen of %ux%u", x, y,
                          pnl_sim_width(sim), pnl_sim_height(sim));
    }
    pnl_panel_press(sim->port.panel, (uint16_t)x, (uint16_t)y, sim->now_us);
    return pnl_sim_conclude(sim, PNL_OK);
}

pnl_status pnl_sim_release(pnl_sim *sim)
{
    pnl_panel_release(sim->port.panel, sim->now_us);
    return pnl_sim_conclude(sim, PNL_OK);
}

pnl_status pnl_sim_tap(pnl_sim *sim, unsigned x, unsigned y)
{
    pnl_status status = pnl_sim_press(sim, x, y);
    status = status == PNL_OK ? pnl_sim_advance(sim, PNL_TAP_US) : status;
    return status == PNL_OK ? pnl_sim_release(sim) : status;
}

pnl_status pnl_sim_key(pnl_sim *sim, unsigned key)
{
    if (key >= protocol_of(sim)->key_count) {
        return PNL_REFUSE(ARGUMENT, "%s has no key %u", protocol_of(sim)->name, key);
    }
    pnl_panel_key(sim->port.panel, (uint8_t)key, sim->now_us);
    return pnl_sim_conclude(sim, PNL_OK);
}
