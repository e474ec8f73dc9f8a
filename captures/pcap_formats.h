/*
 * These are the layouts of the pcap packet headers that we both read and write. Their numbers are
 * big-endian.
 */
#ifndef PNL_CAPTURES_PCAP_FORMATS_H
#define PNL_CAPTURES_PCAP_FORMATS_H

/*
 * An RTAC serial header has seconds, microseconds, an event, the control lines and 2 spare bytes.
 */
enum { PNL_RTAC_LINK = 250, PNL_RTAC_EVENT_AT = 8, PNL_RTAC_HEADER = 12 };
enum {
    PNL_RTAC_SENT = 1,
    PNL_RTAC_RECEIVED,
    PNL_RTAC_SENT_END,
    PNL_RTAC_RECEIVED_END,
    PNL_RTAC_LOST,
    PNL_RTAC_COMPLETE,
    PNL_RTAC_FRAMING_ERROR,
    PNL_RTAC_PARITY_ERROR,
    PNL_RTAC_OVERFLOW = 10,
};

/* A Linux I2C header has a bus number, four bytes of flags, and the address with its read bit. */
enum { PNL_I2C_LINK = 209, PNL_I2C_FLAGS_AT = 1, PNL_I2C_ADDRESS_AT = 5, PNL_I2C_HEADER = 6 };
enum { PNL_I2C_BUS_EVENT = 0x80, PNL_I2C_READ_FLAG = 1 };
/* The flags of the two events that say that a buffer of the recorder overflowed. */
enum { PNL_I2C_OVERFLOWS = 0x40 | 0x100 };

#endif
