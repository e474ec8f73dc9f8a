/* An outline describes a codec's framing as data. It is for a reader that cannot call the codec's
 * scan function, such as the Lua dissector. */
#ifndef PNL_CODECS_OUTLINE_H
#define PNL_CODECS_OUTLINE_H

#include "codecs/command.h"

enum pnl_outline_kind {
    PNL_UNFRAMED,     /* the table, the mode and the awaited reply give each length */
    PNL_COUNTED,      /* the link's header, a byte count, the body, and its CRC if there is one */
    PNL_TAILED,       /* a header byte, the body and a tail */
    PNL_RTU_FRAMES,   /* an id, the body and a CRC of both */
    PNL_TRANSACTIONS, /* a write is a request; the panel's messages have a fixed-length head */
};

struct pnl_outline {
    enum pnl_outline_kind kind;

    /* PNL_TAILED and PNL_RTU_FRAMES */
    uint16_t longest;                /* the length of the longest frame */
    const struct pnl_command *other; /* the answer that has no opcode of its own */

    /* PNL_TAILED */
    uint8_t header;
    uint32_t tail;
    const struct pnl_command *bare; /* this reply is a header and one byte, with no tail */
    uint8_t other_has_tail_mode;    /* `other` has a tail only in this mode */
    uint8_t tail_is_data_mode;      /* in this mode, a tail inside fixed fields is data */

    /* PNL_TRANSACTIONS */
    uint8_t head_length;
    uint8_t gate; /* a list follows a head only if this field has its fixed value */
};

#endif
