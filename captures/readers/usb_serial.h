/* Finds a serial adapter among the devices on a USB bus, and takes the line's bytes from it. */
#ifndef PNL_CAPTURES_READERS_USB_SERIAL_H
#define PNL_CAPTURES_READERS_USB_SERIAL_H

#include "captures/readers/readers.h"

struct pnl_usb_transfer {
    const uint8_t *bytes;
    size_t length;
    int64_t time_us;
    uint16_t bus;
    uint16_t device;
    uint8_t endpoint; /* with 0x80 for IN */
    uint8_t type;     /* numbered alike by usbmon and USBPcap */
    bool is_cut;
};

struct pnl_usb_serial;

/* NULL, with the recording's error set, if its options are wrong. */
struct pnl_usb_serial *pnl_usb_serial_create(struct pnl_recording *recording);
void pnl_usb_serial_destroy(struct pnl_usb_serial *usb);
/* The first transfers are held back, until they have shown which device it is and of what kind. */
void pnl_usb_serial_take(struct pnl_usb_serial *usb, struct pnl_recording *recording,
                         const struct pnl_usb_transfer *transfer);
void pnl_usb_serial_finish(struct pnl_usb_serial *usb, struct pnl_recording *recording);

#endif
