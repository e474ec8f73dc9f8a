/* These codecs implement the two Modbus RTU firmwares of the UnicView AD Development Guide, chapter
 * 10. */
#ifndef PNL_CODECS_MODBUS_MODBUS_H
#define PNL_CODECS_MODBUS_MODBUS_H

#include "codecs/codec.h"

enum mb_function_code {
    MB_COILS = 0x01,
    MB_INPUTS = 0x02,
    MB_HOLDING = 0x03,
    MB_INPUT_REGISTERS = 0x04,
    MB_ONE_COIL = 0x05,
    MB_ONE_REGISTER = 0x06,
    MB_EXCEPTION_STATUS = 0x07,
    MB_MANY_COILS = 0x0F,
    MB_MANY_REGISTERS = 0x10,
    MB_SLAVE_ID = 0x11,
    MB_EXCEPTION_BIT = 0x80,
};

enum { MB_ILLEGAL_FUNCTION = 1, MB_ILLEGAL_ADDRESS, MB_ILLEGAL_VALUE };

/* Byte offsets in a frame. */
enum { MB_ID_AT, MB_FUNCTION_AT, MB_ADDRESS_AT, MB_COUNT_AT = 4, MB_SIZE_AT = 6, MB_WRITTEN_AT };
enum { MB_READ_SIZE_AT = 2, MB_READ_AT };

enum {
    MB_BROADCAST = 0,
    MB_CURVE_PAGE = 0xFF, /* as the high byte of a VP */
    MB_COIL_ON = 0xFF00,
    MB_CRC_LENGTH = 2,
    MB_LONGEST_FRAME = 256,
    MB_MOST_READ = 250, /* bytes */
    MB_MOST_WRITTEN = 246,
};

enum pnl_mb_slave_command {
    MB_READ_VP,
    MB_READ_REG,
    MB_WRITE_REG,
    MB_WRITE_CURVE,
    MB_WRITE_VP,
    MB_VP_DATA,
    MB_REG_DATA,
    MB_REG_WRITTEN,
    MB_CURVE_WRITTEN,
    MB_VP_WRITTEN,
    MB_SLAVE_EXCEPTION,
    MB_SLAVE_COMMAND_COUNT,
};

extern const struct pnl_command pnl_mb_slave_commands[MB_SLAVE_COMMAND_COUNT];
/* Each codec is named for the panel's role. The last row of each table is the exception reply. */
extern const struct pnl_codec pnl_mb_slave_codec;
extern const struct pnl_codec pnl_mb_master_codec;

/* Both codecs use these, from rtu.c. */
extern const char *const pnl_mb_prefix_names[];
bool pnl_mb_scan(const struct pnl_codec *codec, const struct pnl_scan *scan, const uint8_t *bytes,
                 size_t length, struct pnl_message *message);
bool pnl_mb_wrap(const struct pnl_link_settings *link_settings, const uint8_t *body, size_t length,
                 struct pnl_message *message);
/* Returns the offset at which a reply first fails to match its request, or SIZE_MAX. Both frames
 * must be intact. */
size_t pnl_mb_mismatch(const struct pnl_message *request, const struct pnl_message *reply);
bool pnl_mb_answers(const struct pnl_message *request, const struct pnl_message *reply);
/* How many bytes of data answer a read of coils, inputs or registers. */
size_t pnl_mb_read_size(const struct pnl_message *request);

/* These macros are for the command tables. */
#define MB_ADDRESS(name, most) PNL_FIELD(name, SCALAR, 2, PNL_HEX, 0, most)
#define MB_COUNT(kind, most) PNL_FIELD("count", kind, 2, PNL_DECIMAL, 1, most)
#define MB_SIZE(most) PNL_FIELD("size", SIZE, 1, PNL_DECIMAL, 1, most)
#define MB_WORDS PNL_FIELD("words", LIST, 2, PNL_DECIMAL, 0, 0xFFFF)
#define MB_BYTES PNL_FIELD("values", LIST, 1, PNL_HEX, 0, 0xFF)
#define MB_EXCEPTION_ROW(sender_, section_)                                                        \
    {                                                                                              \
        .name = "exception", .sender = (sender_), .opcode_kind = PNL_NO_OPCODE,                    \
        .fields = {PNL_FIELD("function", SCALAR, 1, PNL_HEX, MB_EXCEPTION_BIT, 0xFF),              \
                   PNL_FIELD("code", SCALAR, 1, PNL_DECIMAL, 1, 0xFF)},                            \
        .section = (section_), .evidence = PNL_RELATED,                                            \
        .summary = "How Modbus refuses: the function plus 0x80, and 1 for a bad function, 2 for "  \
                   "an address or 3 for a value"                                                   \
    }

#endif
