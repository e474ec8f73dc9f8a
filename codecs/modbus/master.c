/* This is the codec for a panel with the master firmware (10.1). Its requests and their replies
 * have the formats of standard Modbus. */
#include "codecs/modbus/modbus.h"

enum { FUNCTIONS = 10, EXCEPTION = 2 * FUNCTIONS };

#define ADDRESS MB_ADDRESS("address", 0xFFFF)
#define VALUE(flags) PNL_FIELD("value", SCALAR, 2, flags, 0, 0xFFFF)
#define ASKS(position)                                                                             \
    .sender = PNL_PANEL, .reply = &commands[FUNCTIONS + (position)],                               \
    .refusals = {&commands[EXCEPTION]}, .section = "10.1"

/* The requests, and then their replies in the same order. */
static const struct pnl_command commands[EXCEPTION + 1] = {
    {"read_coils", .opcode = MB_COILS, .fields = {ADDRESS, MB_COUNT(SCALAR, 8 * MB_MOST_READ)},
     ASKS(0), .summary = "Read coils"},
    {"read_inputs", .opcode = MB_INPUTS, .fields = {ADDRESS, MB_COUNT(SCALAR, 8 * MB_MOST_READ)},
     ASKS(1), .summary = "Read discrete inputs"},
    {"read_holding", .opcode = MB_HOLDING, .fields = {ADDRESS, MB_COUNT(SCALAR, MB_MOST_READ / 2)},
     ASKS(2), .summary = "Read holding registers"},
    {"read_input_regs", .opcode = MB_INPUT_REGISTERS,
     .fields = {ADDRESS, MB_COUNT(SCALAR, MB_MOST_READ / 2)}, ASKS(3),
     .summary = "Read input registers"},
    {"write_coil", .opcode = MB_ONE_COIL, .fields = {ADDRESS, VALUE(PNL_HEX)}, ASKS(4),
     .summary = "Write one coil: FF00 is on, 0000 off"},
    {"write_register", .opcode = MB_ONE_REGISTER, .fields = {ADDRESS, VALUE(PNL_DECIMAL)}, ASKS(5),
     .summary = "Write one holding register"},
    {"read_status", .opcode = MB_EXCEPTION_STATUS, ASKS(6), .summary = "Read the exception status"},
    {"write_coils", .opcode = MB_MANY_COILS,
     .fields = {ADDRESS, MB_COUNT(SCALAR, 8 * MB_MOST_WRITTEN), MB_SIZE(MB_MOST_WRITTEN), MB_BYTES},
     ASKS(7), .summary = "Write coils, eight to a byte"},
    {"write_registers", .opcode = MB_MANY_REGISTERS,
     .fields = {ADDRESS, MB_COUNT(COUNT, MB_MOST_WRITTEN / 2), MB_SIZE(MB_MOST_WRITTEN), MB_WORDS},
     ASKS(8), .summary = "Write holding registers"},
    {"report_id", .opcode = MB_SLAVE_ID, ASKS(9), .summary = "Ask a slave to describe itself"},

    {"coil_data", .opcode = MB_COILS, .fields = {MB_SIZE(MB_MOST_READ), MB_BYTES},
     .section = "10.1", .summary = "The answer to read_coils"},
    {"input_data", .opcode = MB_INPUTS, .fields = {MB_SIZE(MB_MOST_READ), MB_BYTES},
     .section = "10.1", .summary = "The answer to read_inputs"},
    {"holding_data", .opcode = MB_HOLDING, .fields = {MB_SIZE(MB_MOST_READ), MB_WORDS},
     .section = "10.1", .summary = "The answer to read_holding"},
    {"input_reg_data", .opcode = MB_INPUT_REGISTERS, .fields = {MB_SIZE(MB_MOST_READ), MB_WORDS},
     .section = "10.1", .summary = "The answer to read_input_regs"},
    {"coil_written", .opcode = MB_ONE_COIL, .fields = {ADDRESS, VALUE(PNL_HEX)}, .section = "10.1",
     .summary = "The answer to write_coil"},
    {"register_written", .opcode = MB_ONE_REGISTER, .fields = {ADDRESS, VALUE(PNL_DECIMAL)},
     .section = "10.1", .summary = "The answer to write_register"},
    {"status_data", .opcode = MB_EXCEPTION_STATUS,
     .fields = {PNL_FIELD("status", SCALAR, 1, PNL_HEX, 0, 0xFF)}, .section = "10.1",
     .summary = "The answer to read_status"},
    {"coils_written", .opcode = MB_MANY_COILS,
     .fields = {ADDRESS, MB_COUNT(SCALAR, 8 * MB_MOST_WRITTEN)}, .section = "10.1",
     .summary = "The answer to write_coils"},
    {"registers_written", .opcode = MB_MANY_REGISTERS,
     .fields = {ADDRESS, MB_COUNT(SCALAR, MB_MOST_WRITTEN / 2)}, .section = "10.1",
     .summary = "The answer to write_registers"},
    {"id_data", .opcode = MB_SLAVE_ID, .fields = {MB_SIZE(MB_MOST_READ + 1), MB_BYTES},
     .section = "10.1", .summary = "The answer to report_id"},
    MB_EXCEPTION_ROW(PNL_HOST, "10.1"),
};

static bool scan_frame(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                       struct pnl_message *message)
{
    return pnl_mb_scan(&pnl_mb_master_codec, scan, bytes, length, message);
}

const struct pnl_codec pnl_mb_master_codec = {
    .medium = PNL_RTU,
    .asker = PNL_PANEL,
    .commands = commands,
    .command_count = PNL_COUNT(commands),
    .index = &(struct pnl_opcode_index){{{0}}},
    .prefix_names = pnl_mb_prefix_names,
    .suffix_name = "CRC",
    .outline = {PNL_RTU_FRAMES, MB_LONGEST_FRAME, .other = &commands[EXCEPTION]},
    .scan = scan_frame,
    .wrap = pnl_mb_wrap,
    .answers = pnl_mb_answers,
};
