/* This codec implements the native protocol of the UnicView AD Development Guide, chapter 7. */
#ifndef PNL_CODECS_UNICVIEW_UNICVIEW_H
#define PNL_CODECS_UNICVIEW_UNICVIEW_H

#include "codecs/codec.h"

enum pnl_uv_command {
    UV_WRITE_REG,
    UV_READ_REG,
    UV_WRITE_VP,
    UV_READ_VP,
    UV_WRITE_CURVE,
    UV_REG_DATA,
    UV_VP_DATA,
    UV_WRITE_ACK,
    UV_COMMAND_COUNT,
};

/* Field positions. Every command starts with an address, or a channel mask. */
enum { UV_ADDRESS = 0, UV_WRITTEN = 1, UV_COUNT = 1, UV_READ = 2 };

enum {
    UV_COUNT_OFFSET = 2, /* of the byte count in a frame */
    UV_BODY_OFFSET = 3,
    UV_CRC_LENGTH = 2,
    UV_ACK_TEXT = 0x4F4B,
};

extern const struct pnl_command pnl_uv_commands[UV_COMMAND_COUNT];
extern const struct pnl_codec pnl_uv_codec;

/* The longest body that the byte count can describe. */
size_t pnl_uv_body_limit(const struct pnl_link_settings *link_settings, enum pnl_side sender);
/* The offset of the first header at or after `from`, or `length`. */
size_t pnl_uv_find_header(const struct pnl_link_settings *link_settings, const uint8_t *bytes,
                          size_t length, size_t from);

#endif
