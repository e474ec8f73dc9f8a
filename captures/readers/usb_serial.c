#include "captures/readers/usb_serial.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { CONTROL = 2, BULK = 3, IN = 0x80 };
enum { MOST_DEVICES = 128, HELD_TRANSFERS = 4096, HELD_BYTES = 8 << 20 };
enum { FTDI = 0x0403, WCH = 0x1A86, SILICON_LABS = 0x10C4, PROLIFIC = 0x067B };
/* Each packet from an FTDI adapter to the PC starts with a modem status and a line status byte. */
enum { STATUS_LENGTH = 2, OVERRUN = 2, PARITY_ERROR = 4, FRAMING_ERROR = 8 };
enum { BREAK = 0x10, FIFO_ERROR = 0x80 };

struct device {
    uint16_t bus;
    uint16_t address;
    uint16_t vendor;      /* 0 unless the capture has its descriptor */
    uint16_t packet_size; /* likewise */
    bool is_serial;
    bool is_storage;
    size_t transfers;
    size_t reads;
    size_t reads_with_status;
    bool is_reported;
};

struct pnl_usb_serial {
    unsigned long wanted[3]; /* bus, device, endpoint; 0 for any */
    struct device devices[MOST_DEVICES];
    size_t device_count;
    struct pnl_buffer held; /* of pnl_usb_transfer */
    struct pnl_buffer held_bytes;
    const struct device *chosen;
    bool is_ftdi;
    uint8_t endpoints[2]; /* by sender: the first endpoint that carried serial data */
    bool has_warned;
};

struct pnl_usb_serial *pnl_usb_serial_create(struct pnl_recording *recording)
{
    const struct pnl_capture_options *options = &recording->options;
    struct pnl_usb_serial *usb = pnl_allocate(sizeof *usb);
    char *at = (char *)options->usb;
    for (size_t i = 0; usb && at && i < 3 && (i == 0 || *at == '.'); i++) {
        usb->wanted[i] = strtoul(at + (i > 0), &at, 10);
    }
    if (!usb) {
        pnl_error_set(&recording->error, "out of memory");
    } else if (at && (*at || usb->wanted[1] == 0)) {
        pnl_error_set(&recording->error,
                      "--usb takes BUS.DEVICE or BUS.DEVICE.ENDPOINT, not '%.40s'", options->usb);
    } else if (options->adapter && strcasecmp(options->adapter, "ftdi") != 0 &&
               strcasecmp(options->adapter, "plain") != 0) {
        pnl_error_set(&recording->error, "--adapter takes ftdi or plain, not '%.40s'",
                      options->adapter);
    } else {
        return usb;
    }
    free(usb);
    return NULL;
}

void pnl_usb_serial_destroy(struct pnl_usb_serial *usb)
{
    if (usb) {
        pnl_buffer_free(&usb->held);
        pnl_buffer_free(&usb->held_bytes);
        free(usb);
    }
}

static struct device *device_of(struct pnl_usb_serial *usb, const struct pnl_usb_transfer *transfer)
{
    if (usb->wanted[1] > 0 &&
        (transfer->bus != usb->wanted[0] || transfer->device != usb->wanted[1])) {
        return NULL;
    }
    struct device *device = usb->devices;
    for (; device < usb->devices + usb->device_count; device++) {
        if (device->bus == transfer->bus && device->address == transfer->device) {
            return device;
        }
    }
    if (usb->device_count == MOST_DEVICES) {
        return NULL;
    }
    usb->device_count++;
    *device = (struct device){transfer->bus, .address = transfer->device};
    return device;
}

static void read_descriptors(struct device *device, const uint8_t *bytes, size_t length)
{
    enum { DEVICE = 1, CONFIGURATION = 2, INTERFACE = 4, ENDPOINT = 5, CDC_DATA = 0x0A };
    const struct pnl_form word = {2, true};
    if (length == 18 && bytes[0] == 18 && bytes[1] == DEVICE) {
        device->vendor = (uint16_t)pnl_load_as(bytes + 8, word);
        device->is_serial |= device->vendor == FTDI || device->vendor == WCH ||
                             device->vendor == SILICON_LABS || device->vendor == PROLIFIC;
    }
    bool is_configuration = length > 9 && bytes[0] == 9 && bytes[1] == CONFIGURATION;
    for (size_t at = 0; is_configuration && at + 7 <= length && bytes[at] > 0; at += bytes[at]) {
        const uint8_t *part = bytes + at;
        device->is_serial |= part[1] == INTERFACE && part[5] == CDC_DATA;
        if (part[1] == ENDPOINT && part[2] & IN && (part[3] & 3) == 2) {
            device->packet_size = (uint16_t)pnl_load_as(part + 4, word);
        }
    }
}

/*
 * Whether it starts like an FTDI packet. The low bits of the first byte are 1, or 2 at high speed,
 * and the second byte usually has no error bits.
 */
static bool starts_with_status(const struct pnl_usb_transfer *transfer)
{
    return transfer->length >= STATUS_LENGTH && (transfer->bytes[0] & 0x0F) - 1U < 2 &&
           (transfer->bytes[1] & (OVERRUN | PARITY_ERROR | FRAMING_ERROR | BREAK | FIFO_ERROR)) ==
               0;
}

static bool looks_like_ftdi(const struct device *device)
{
    return device->vendor != 0
               ? device->vendor == FTDI
               : device->reads > 0 && 10 * device->reads_with_status >= 9 * device->reads;
}

static void add(struct pnl_usb_serial *usb, struct pnl_recording *recording, uint8_t endpoint,
                struct pnl_chunk chunk)
{
    uint8_t *own = &usb->endpoints[chunk.sender];
    *own = *own == 0 && chunk.length > 0 ? endpoint : *own;
    if (*own == 0 || *own == endpoint) {
        pnl_recording_add(recording, chunk);
    } else if (chunk.length > 0 && !usb->has_warned) {
        usb->has_warned = true;
        pnl_recording_warn(
            recording, "%s: endpoint %d is another port, and is left out; --usb %u.%u.%d reads it",
            recording->name, endpoint & ~IN, usb->chosen->bus, usb->chosen->address,
            endpoint & ~IN);
    }
}

/*
 * With no descriptor, packets are taken to be 64 bytes only if a second status starts at byte 64.
 */
static size_t packet_size_of(const struct device *device, const struct pnl_usb_transfer *transfer)
{
    enum { FULL_SPEED = 64, HIGH_SPEED = 512 };
    const uint8_t *bytes = transfer->bytes;
    if (device->packet_size > STATUS_LENGTH) {
        return device->packet_size;
    }
    bool has_second_status = transfer->length > FULL_SPEED + 1 && bytes[FULL_SPEED] == bytes[0] &&
                             (bytes[FULL_SPEED + 1] & FIFO_ERROR) == 0;
    return (bytes[0] & 0x0F) != 2 && has_second_status ? FULL_SPEED : HIGH_SPEED;
}

static void unwrap(struct pnl_usb_serial *usb, struct pnl_recording *recording,
                   const struct pnl_usb_transfer *transfer)
{
    bool is_in = transfer->endpoint & IN;
    bool has_status = is_in && usb->is_ftdi;
    struct pnl_chunk chunk = {transfer->bytes, transfer->length, transfer->time_us,
                              .sender = is_in ? PNL_PANEL : PNL_HOST};
    struct pnl_chunk trouble = {.time_us = chunk.time_us, .sender = chunk.sender};
    if (!has_status) {
        add(usb, recording, transfer->endpoint, chunk);
    }
    for (size_t at = 0, size = 0; has_status && at + STATUS_LENGTH < transfer->length; at += size) {
        uint8_t status = transfer->bytes[at + 1];
        size = packet_size_of(usb->chosen, transfer);
        trouble.trouble = status & OVERRUN         ? PNL_BYTES_LOST
                          : status & FRAMING_ERROR ? PNL_FRAMING_ERROR
                          : status & PARITY_ERROR  ? PNL_PARITY_ERROR
                                                   : PNL_NO_TROUBLE;
        chunk.bytes = transfer->bytes + at + STATUS_LENGTH;
        chunk.length =
            (transfer->length - at < size ? transfer->length - at : size) - STATUS_LENGTH;
        add(usb, recording, transfer->endpoint, trouble);
        add(usb, recording, transfer->endpoint, chunk);
    }
    trouble.trouble = transfer->is_cut ? PNL_BYTES_LOST : PNL_NO_TROUBLE;
    add(usb, recording, transfer->endpoint, trouble);
}

static int rank(const struct device *device)
{
    if (device->transfers == 0 || device->is_storage) {
        return 0;
    }
    return device->is_serial || looks_like_ftdi(device) ? 3 : device->vendor == 0 ? 2 : 1;
}

static bool choose(struct pnl_usb_serial *usb, struct pnl_recording *recording)
{
    struct pnl_buffer names = {0};
    size_t rivals = 0;
    int best = 1;
    for (const struct device *device = usb->devices; device < usb->devices + usb->device_count;
         device++) {
        if (rank(device) > best) {
            best = rank(device);
            rivals = 0;
            pnl_buffer_clear(&names);
        }
        if (rank(device) == best) {
            usb->chosen = device;
            pnl_buffer_printf(&names, "%s%u.%u", rivals++ > 0 ? ", " : "", device->bus,
                              device->address);
        }
    }
    if (rivals == 0) {
        pnl_error_set(&recording->error, "%s: it has no bulk transfers of a serial adapter",
                      recording->name);
    } else if (rivals > 1) {
        pnl_error_set(&recording->error,
                      "%s: several devices may be the adapter; give --usb with one of %.600s",
                      recording->name, pnl_buffer_text(&names));
    }
    pnl_buffer_free(&names);
    return rivals == 1;
}

void pnl_usb_serial_finish(struct pnl_usb_serial *usb, struct pnl_recording *recording)
{
    const char *adapter = recording->options.adapter;
    if (usb->chosen || *recording->error.text || !choose(usb, recording) || !usb->chosen) {
        return;
    }
    usb->is_ftdi = adapter ? strcasecmp(adapter, "ftdi") == 0 : looks_like_ftdi(usb->chosen);
    if (usb->is_ftdi && !adapter && usb->chosen->vendor == 0) {
        pnl_recording_warn(
            recording,
            "%s: device %u.%u is taken for an FTDI by its status bytes; --adapter says for certain",
            recording->name, usb->chosen->bus, usb->chosen->address);
    }
    struct pnl_usb_transfer *held = usb->held.data;
    const uint8_t *bytes = usb->held_bytes.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&usb->held, *held); bytes += held[i++].length) {
        held[i].bytes = bytes;
        if (device_of(usb, &held[i]) == usb->chosen) {
            unwrap(usb, recording, &held[i]);
        }
    }
    pnl_buffer_free(&usb->held);
    pnl_buffer_free(&usb->held_bytes);
}

void pnl_usb_serial_take(struct pnl_usb_serial *usb, struct pnl_recording *recording,
                         const struct pnl_usb_transfer *transfer)
{
    struct device *device = device_of(usb, transfer);
    bool is_in = transfer->endpoint & IN;
    unsigned long number = transfer->endpoint & ~(unsigned)IN;
    if (device && transfer->type == CONTROL) {
        read_descriptors(device, transfer->bytes, transfer->length);
    }
    /* A port's OUT endpoint has the number of its IN endpoint, or the next. */
    if (!device || transfer->type != BULK || (transfer->length == 0 && !transfer->is_cut) ||
        (usb->wanted[2] > 0 && number != usb->wanted[2] &&
         (is_in || number != usb->wanted[2] + 1))) {
        return;
    }
    if (device == usb->chosen) {
        unwrap(usb, recording, transfer);
        return;
    }
    device->is_storage |= transfer->length == 31 && memcmp(transfer->bytes, "USBC", 4) == 0;
    device->transfers++;
    device->reads += is_in;
    device->reads_with_status += is_in && starts_with_status(transfer);
    if (usb->chosen) {
        if (!device->is_reported && rank(device) >= 2) {
            device->is_reported = true;
            pnl_recording_warn(recording,
                               "%s: device %u.%u may be an adapter too, or the same one plugged in "
                               "again, and is left out; --usb reads it",
                               recording->name, device->bus, device->address);
        }
        return;
    }
    if (!device->is_storage &&
        (!pnl_buffer_add(&usb->held_bytes, transfer->bytes, transfer->length) ||
         !pnl_buffer_add(&usb->held, transfer, sizeof *transfer))) {
        pnl_error_set(&recording->error, "out of memory");
    }
    if (PNL_BUFFER_COUNT(&usb->held, *transfer) >= HELD_TRANSFERS ||
        usb->held_bytes.length >= HELD_BYTES) {
        pnl_usb_serial_finish(usb, recording);
    }
}
