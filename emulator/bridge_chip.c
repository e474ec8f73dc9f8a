#include "emulator/bridge_chip.h"

#include <string.h>

enum { DIVIDER_LOW, DIVIDER_HIGH };
enum { CLOCK_HZ = 7372800, LEAST_DIVIDER = 16 };

void pnl_bridge_chip_init(struct pnl_bridge_chip *chip, struct pnl_i2c_port port,
                          struct pnl_transcript *transcript)
{
    uint32_t divider =
        (uint32_t)pnl_later(0, (int64_t)(CLOCK_HZ / port.settings->baud) - LEAST_DIVIDER);
    *chip = (struct pnl_bridge_chip){
        .port = port,
        .transcript = transcript,
        .link_settings = {.baud = port.settings->baud},
        .registers = {[DIVIDER_LOW] = (uint8_t)divider,
                      [DIVIDER_HIGH] = (uint8_t)(divider >> 8),
                      [PNL_BRIDGE_PINS] = 0xFF,
                      [PNL_BRIDGE_STATUS] = PNL_BRIDGE_OK},
    };
}

static void complain(struct pnl_bridge_chip *chip, const uint8_t *bytes, size_t length,
                     const struct pnl_error *text)
{
    pnl_i2c_report(&chip->port, PNL_I2C_HOST_BRIDGE, bytes, length, chip->arrival.most_us, text);
}

static void send_register(struct pnl_bridge_chip *chip, uint8_t number)
{
    uint8_t value = number < sizeof chip->registers ? chip->registers[number] : 0;
    if (number == PNL_BRIDGE_PINS) {
        value = pnl_i2c_int_is_low(&chip->port) ? value & (uint8_t)~PNL_BRIDGE_INT_BIT
                                                : value | PNL_BRIDGE_INT_BIT;
    }
    pnl_buffer_add(&chip->output, &value, 1);
}

static void write_register(struct pnl_bridge_chip *chip, uint8_t number, uint8_t value)
{
    if (number < PNL_BRIDGE_STATUS) {
        chip->registers[number] = value;
    }
    if (number == DIVIDER_HIGH) {
        chip->link_settings.baud =
            CLOCK_HZ / (LEAST_DIVIDER + ((uint32_t)value << 8 | chip->registers[DIVIDER_LOW]));
    }
}

static void transact(struct pnl_bridge_chip *chip, struct pnl_bridge_action action)
{
    bool is_read = action.kind == PNL_BRIDGE_BUS_READ;
    bool is_taken = is_read ? pnl_i2c_read(&chip->port, action.address, action.data, action.count,
                                           chip->arrival.most_us)
                            : pnl_i2c_write(&chip->port, action.address, action.data, action.count,
                                            chip->arrival);
    chip->registers[PNL_BRIDGE_STATUS] = is_taken ? PNL_BRIDGE_OK : PNL_BRIDGE_ADDRESS_REFUSED;
    chip->awaits_stop = true;
    if (is_taken) {
        pnl_transcript_add(chip->transcript, is_read ? PNL_PANEL : PNL_HOST, chip->arrival.most_us,
                           action.data, action.count);
        pnl_buffer_add(&chip->output, action.data, is_read ? action.count : 0);
    }
}

static void carry_out(struct pnl_bridge_chip *chip, struct pnl_bridge_action action)
{
    if (action.kind == PNL_BRIDGE_GET_REGISTER) {
        send_register(chip, action.address);
    } else if (action.kind == PNL_BRIDGE_SET_REGISTER) {
        write_register(chip, action.address, *action.data);
    } else if (action.kind != PNL_BRIDGE_NOTHING_YET) {
        transact(chip, action);
    }
}

static bool is_command(uint8_t byte)
{
    static const uint8_t commands[] = {PNL_BRIDGE_START,          PNL_BRIDGE_STOP,
                                       PNL_BRIDGE_READ_REGISTERS, PNL_BRIDGE_WRITE_REGISTERS,
                                       PNL_BRIDGE_READ_GPIO,      PNL_BRIDGE_WRITE_GPIO,
                                       PNL_BRIDGE_POWER_DOWN};
    return memchr(commands, byte, sizeof commands) != NULL;
}

static void check_first_byte(struct pnl_bridge_chip *chip, uint8_t byte)
{
    struct pnl_error text;
    bool lacks_stop = chip->awaits_stop && byte != PNL_BRIDGE_STOP && byte != PNL_BRIDGE_START;
    if (lacks_stop) {
        pnl_error_set(&text, "%02X comes where a stop (50) is due; is the count of %u right?", byte,
                      chip->command.bytes[PNL_BRIDGE_COUNT_AT]);
    } else {
        pnl_error_set(&text,
                      "%02X is no command of the bridge. A write is 53 %02X, a count, the "
                      "bytes, and 50",
                      byte, chip->port.settings->values[PNL_SET_ADDRESS] << 1);
    }
    if (lacks_stop || (!is_command(byte) && !chip->is_in_noise)) {
        complain(chip, &byte, 1, &text);
    }
    chip->awaits_stop = false;
    chip->is_in_noise = !is_command(byte);
}

static void drop_command(struct pnl_bridge_chip *chip)
{
    struct pnl_error text = {"this command of the bridge was never finished"};
    if (chip->command.bytes[0] == PNL_BRIDGE_START && chip->command.length >= PNL_BRIDGE_DATA_AT) {
        pnl_error_set(&text, "the count says %u, but %zu bytes follow, with any stop",
                      chip->command.bytes[PNL_BRIDGE_COUNT_AT],
                      chip->command.length - PNL_BRIDGE_DATA_AT);
    }
    complain(chip, chip->command.bytes, chip->command.length, &text);
    chip->command.length = 0;
}

void pnl_bridge_chip_receive(struct pnl_bridge_chip *chip, struct pnl_input input,
                             struct pnl_span arrival)
{
    if (chip->command.length > 0 &&
        arrival.least_us - chip->arrival.most_us >= PNL_BRIDGE_TIMEOUT_US) {
        drop_command(chip);
    }
    for (size_t i = 0; i < input.length; i++) {
        chip->arrival = arrival;
        if (chip->command.length == 0) {
            check_first_byte(chip, input.bytes[i]);
        }
        carry_out(chip, pnl_bridge_take(&chip->command, input.bytes[i]));
    }
    if (chip->command.length > 0 && input.ending == PNL_END_OF_INPUT) {
        drop_command(chip);
    }
}
