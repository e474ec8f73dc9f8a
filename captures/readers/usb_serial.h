/*
 * This finds the serial adapter in a USB capture, and extracts the serial bytes from its transfers.
 */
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

/* Returns NULL, and sets the recording's error, if the recording's options are wrong. */
struct pnl_usb_serial *pnl_usb_serial_create(struct pnl_recording *recording);
void pnl_usb_serial_destroy(struct pnl_usb_serial *usb);
/* The first transfers are held back until they show which device is the adapter, and its kind. */
void pnl_usb_serial_take(struct pnl_usb_serial *usb, struct pnl_recording *recording,
                         const struct pnl_usb_transfer *transfer);
void pnl_usb_serial_finish(struct pnl_usb_serial *usb, struct pnl_recording *recording);

#endif
