/* A codec's framing as data, for a reader that cannot call its scan, such as the Lua dissector. */
#ifndef PNL_CODECS_OUTLINE_H
#define PNL_CODECS_OUTLINE_H

#include "codecs/command.h"

enum pnl_outline_kind {
    PNL_UNFRAMED,     /* the table, the mode and the awaited reply give each length */
    PNL_COUNTED,      /* the wire's header, a byte count, the body, and its CRC if there is one */
    PNL_TAILED,       /* a header byte, the body and a tail */
    PNL_RTU_FRAMES,   /* an id, the body and a CRC of both */
    PNL_TRANSACTIONS, /* a write is a request, and the panel's messages have heads of one length */
};

struct pnl_outline {
    enum pnl_outline_kind kind;

    /* PNL_TAILED and PNL_RTU_FRAMES */
    uint16_t longest;                /* frame */
    const struct pnl_command *other; /* the answer that has no opcode of its own */

    /* PNL_TAILED */
    uint8_t header;
    uint32_t tail;
    const struct pnl_command *bare; /* it is a header and a byte, with no tail */
    uint8_t other_has_tail_mode;    /* without this mode, so is `other` */
    uint8_t tail_is_data_mode;      /* in it, a tail inside a request's fixed fields ends nothing */

    /* PNL_TRANSACTIONS */
    uint8_t head_length;
    uint8_t gate; /* a list follows a head only if this field has its fixed value */
};

#endif
