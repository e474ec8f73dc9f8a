/* This is the codec for a panel with the slave firmware (10.2). */
#include "codecs/modbus/modbus.h"

#define ROW(name) (&pnl_mb_slave_commands[MB_##name])

#define VP MB_ADDRESS("vp", 0x6FFF)
#define REG MB_ADDRESS("reg", 0xFF)
#define QUANTITY PNL_FIELD("quantity", SCALAR, 2, PNL_OPTIONAL, 0, 0)
#define CURVE                                                                                      \
    PNL_FIELD("key", FIXED, 1, PNL_HEX, MB_CURVE_PAGE, MB_CURVE_PAGE),                             \
        PNL_FIELD("channels", SCALAR, 1, PNL_HEX, 1, 0xFF)
#define WORDS_WRITTEN MB_COUNT(COUNT, MB_MOST_WRITTEN / 2), MB_SIZE(MB_MOST_WRITTEN), MB_WORDS

const struct pnl_command pnl_mb_slave_commands[MB_SLAVE_COMMAND_COUNT] = {
    [MB_READ_VP] = {.name = "read_vp",
                    .opcode = MB_HOLDING,
                    .fields = {VP, MB_COUNT(SCALAR, MB_MOST_READ / 2)},
                    .reply = ROW(VP_DATA),
                    .refusals = {ROW(SLAVE_EXCEPTION)},
                    .restored_by = ROW(WRITE_VP),
                    .section = "10.2",
                    .summary = "Read consecutive words of RAM"},
    [MB_READ_REG] = {.name = "read_reg",
                     .opcode = MB_INPUT_REGISTERS,
                     .fields = {REG, MB_COUNT(SCALAR, MB_MOST_READ / 2)},
                     .reply = ROW(REG_DATA),
                     .refusals = {ROW(SLAVE_EXCEPTION)},
                     .restored_by = ROW(WRITE_REG),
                     .section = "10.2",
                     .summary = "Read control registers, two for each of the count"},
    [MB_WRITE_REG] = {.name = "write_reg",
                      .opcode = MB_MANY_COILS,
                      .fields = {REG, QUANTITY, MB_SIZE(MB_MOST_WRITTEN), MB_BYTES},
                      .reply = ROW(REG_WRITTEN),
                      .refusals = {ROW(SLAVE_EXCEPTION)},
                      .section = "10.2",
                      .summary = "Write consecutive control registers; not as in standard Modbus"},
    [MB_WRITE_CURVE] = {.name = "write_curve",
                        .opcode = MB_MANY_REGISTERS,
                        .fields = {CURVE, WORDS_WRITTEN},
                        .reply = ROW(CURVE_WRITTEN),
                        .refusals = {ROW(SLAVE_EXCEPTION)},
                        .section = "10.2",
                        .summary = "Deal samples in turn to the curve channels in a bit mask"},
    [MB_WRITE_VP] = {.name = "write_vp",
                     .opcode = MB_MANY_REGISTERS,
                     .fields = {VP, WORDS_WRITTEN},
                     .reply = ROW(VP_WRITTEN),
                     .refusals = {ROW(SLAVE_EXCEPTION)},
                     .section = "10.2",
                     .summary = "Write consecutive words of RAM"},
    [MB_VP_DATA] = {.name = "vp_data",
                    .sender = PNL_PANEL,
                    .opcode = MB_HOLDING,
                    .fields = {MB_SIZE(MB_MOST_READ), MB_WORDS},
                    .section = "10.2",
                    .summary = "The answer to read_vp"},
    [MB_REG_DATA] = {.name = "reg_data",
                     .sender = PNL_PANEL,
                     .opcode = MB_INPUT_REGISTERS,
                     .fields = {MB_SIZE(MB_MOST_READ), MB_BYTES},
                     .section = "10.2",
                     .summary = "The answer to read_reg"},
    [MB_REG_WRITTEN] = {.name = "reg_written",
                        .sender = PNL_PANEL,
                        .opcode = MB_MANY_COILS,
                        .fields = {REG, QUANTITY},
                        .section = "10.2",
                        .summary = "The answer to write_reg"},
    [MB_CURVE_WRITTEN] = {.name = "curve_written",
                          .sender = PNL_PANEL,
                          .opcode = MB_MANY_REGISTERS,
                          .fields = {CURVE, MB_COUNT(SCALAR, MB_MOST_WRITTEN / 2)},
                          .section = "10.2",
                          .summary = "The answer to write_curve"},
    [MB_VP_WRITTEN] = {.name = "vp_written",
                       .sender = PNL_PANEL,
                       .opcode = MB_MANY_REGISTERS,
                       .fields = {VP, MB_COUNT(SCALAR, MB_MOST_WRITTEN / 2)},
                       .section = "10.2",
                       .summary = "The answer to write_vp"},
    [MB_SLAVE_EXCEPTION] = MB_EXCEPTION_ROW(PNL_PANEL, "10.2"),
};

static bool scan_frame(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                       struct pnl_message *message)
{
    return pnl_mb_scan(&pnl_mb_slave_codec, scan, bytes, length, message);
}

const struct pnl_codec pnl_mb_slave_codec = {
    .medium = PNL_RTU,
    .asker = PNL_HOST,
    .commands = pnl_mb_slave_commands,
    .command_count = MB_SLAVE_COMMAND_COUNT,
    .index = &(struct pnl_opcode_index){{{0}}},
    .prefix_names = pnl_mb_prefix_names,
    .suffix_name = "CRC",
    .outline = {PNL_RTU_FRAMES, MB_LONGEST_FRAME, .other = ROW(SLAVE_EXCEPTION)},
    /* A slave that ignores gaps would wait for ever for the rest of a frame, so it is padded. */
    .padding = {{0x00}, 1, MB_LONGEST_FRAME},
    .scan = scan_frame,
    .wrap = pnl_mb_wrap,
    .answers = pnl_mb_answers,
};
