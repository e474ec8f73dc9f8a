/* This file reads pcap and pcapng files, a packet at a time. */
#include "captures/readers/readers.h"

#include "captures/pcap_formats.h"
#include "captures/readers/usb_serial.h"
#include "support/memory.h"

#include <pcap/pcap.h>
#include <pcap/usb.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    struct pnl_capture_source source;
    pcap_t *pcap;
    int link;
    size_t packets;
    bool has_cut_packets;
    bool has_address[128];      /* the I2C addresses seen so far */
    struct pnl_usb_serial *usb; /* NULL unless the link is USB */
};

struct packet {
    struct pnl_chunk all;
    bool is_cut; /* by the capture's snap length */
};

static void add_data(struct pnl_recording *recording, struct packet *packet, size_t header_length)
{
    packet->all.bytes += header_length;
    packet->all.length -= header_length;
    pnl_recording_add(recording, packet->all);
    if (packet->is_cut) {
        packet->all.length = 0;
        packet->all.trouble = PNL_BYTES_LOST;
        pnl_recording_add(recording, packet->all);
    }
}

static bool take_serial(struct pnl_recording *recording, struct packet *packet)
{
    static const enum pnl_trouble troubles[] = {
        [PNL_RTAC_LOST] = PNL_BYTES_LOST,
        [PNL_RTAC_FRAMING_ERROR] = PNL_FRAMING_ERROR,
        [PNL_RTAC_PARITY_ERROR] = PNL_PARITY_ERROR,
        [PNL_RTAC_OVERFLOW] = PNL_BYTES_LOST,
    };
    if (packet->all.length < PNL_RTAC_HEADER) {
        return false;
    }
    uint8_t event = packet->all.bytes[PNL_RTAC_EVENT_AT];
    packet->all.sender =
        event == PNL_RTAC_SENT || event == PNL_RTAC_SENT_END ? PNL_HOST : PNL_PANEL;
    if (event >= PNL_RTAC_SENT && event <= PNL_RTAC_RECEIVED_END) {
        add_data(recording, packet, PNL_RTAC_HEADER);
    } else if (event < PNL_COUNT(troubles)) {
        packet->all.length = 0;
        packet->all.trouble = troubles[event];
        pnl_recording_add(recording, packet->all);
    }
    /* The other errors concern only received bytes, but this event may have lost either side's. */
    if (event == PNL_RTAC_LOST) {
        packet->all.sender = PNL_HOST;
        pnl_recording_add(recording, packet->all);
    }
    return true;
}

/* An overflow event names no address, so it counts as a loss for each address seen. */
static void add_overflow(const struct reader *reader, struct pnl_recording *recording,
                         int64_t time_us)
{
    struct pnl_chunk loss = {.time_us = time_us, .sender = PNL_PANEL, .trouble = PNL_BYTES_LOST};
    for (; loss.address < PNL_COUNT(reader->has_address); loss.address++) {
        if (reader->has_address[loss.address]) {
            pnl_recording_add(recording, loss);
        }
    }
}

static bool take_i2c(struct reader *reader, struct pnl_recording *recording, struct packet *packet)
{
    const uint8_t *bytes = packet->all.bytes;
    if (packet->all.length < PNL_I2C_ADDRESS_AT) {
        return false;
    }
    uint32_t flags = pnl_load(bytes + PNL_I2C_FLAGS_AT, 4);
    bool is_event = bytes[0] & PNL_I2C_BUS_EVENT;
    if (is_event && flags & PNL_I2C_OVERFLOWS) {
        add_overflow(reader, recording, packet->all.time_us);
    }
    if (is_event || packet->all.length < PNL_I2C_HEADER) {
        return true;
    }
    bool is_read = flags & PNL_I2C_READ_FLAG || bytes[PNL_I2C_ADDRESS_AT] & 1;
    packet->all.sender = is_read ? PNL_PANEL : PNL_HOST;
    packet->all.address = bytes[PNL_I2C_ADDRESS_AT] >> 1;
    reader->has_address[packet->all.address] = true;
    add_data(recording, packet, PNL_I2C_HEADER);
    return true;
}

/* libpcap has put this header into our byte order. Outgoing data is only in a submission event. */
static bool read_usbmon(struct packet *packet, size_t header_length,
                        struct pnl_usb_transfer *transfer)
{
    pcap_usb_header header;
    if (packet->all.length < header_length) {
        return false;
    }
    memcpy(&header, packet->all.bytes, sizeof header);
    bool is_in = header.endpoint_number & URB_TRANSFER_IN;
    *transfer = (struct pnl_usb_transfer){
        .bytes = packet->all.bytes + header_length,
        .length = packet->all.length - header_length,
        .bus = header.bus_id,
        .device = header.device_address,
        .endpoint = header.endpoint_number,
        .type = header.transfer_type,
    };
    transfer->is_cut = header.event_type == (is_in ? URB_COMPLETE : URB_SUBMIT) &&
                       transfer->length < header.urb_len;
    return true;
}

static bool read_usbpcap(struct packet *packet, struct pnl_usb_transfer *transfer)
{
    enum { BUS_AT = 17, DEVICE_AT = 19, ENDPOINT_AT = 21, TYPE_AT = 22, HEADER_LENGTH = 27 };
    const struct pnl_form word = {2, true};
    const uint8_t *bytes = packet->all.bytes;
    size_t header_length = packet->all.length < HEADER_LENGTH ? 0 : pnl_load_as(bytes, word);
    if (header_length < HEADER_LENGTH || header_length > packet->all.length) {
        return false;
    }
    *transfer = (struct pnl_usb_transfer){
        .bytes = bytes + header_length,
        .length = packet->all.length - header_length,
        .bus = (uint16_t)pnl_load_as(bytes + BUS_AT, word),
        .device = (uint16_t)pnl_load_as(bytes + DEVICE_AT, word),
        .endpoint = bytes[ENDPOINT_AT],
        .type = bytes[TYPE_AT],
        .is_cut = packet->is_cut,
    };
    return true;
}

static bool take_usb(struct reader *reader, struct pnl_recording *recording, struct packet *packet)
{
    struct pnl_usb_transfer transfer;
    size_t header_length =
        reader->link == DLT_USB_LINUX ? sizeof(pcap_usb_header) : sizeof(pcap_usb_header_mmapped);
    if (!(reader->link == DLT_USBPCAP ? read_usbpcap(packet, &transfer)
                                      : read_usbmon(packet, header_length, &transfer))) {
        return false;
    }
    transfer.time_us = packet->all.time_us;
    pnl_usb_serial_take(reader->usb, recording, &transfer);
    return true;
}

static bool read_packet(struct pnl_capture_source *source, struct pnl_recording *recording)
{
    struct reader *reader = (struct reader *)source;
    struct pcap_pkthdr *header = NULL;
    struct packet packet = {0};
    int outcome = pcap_next_ex(reader->pcap, &header, &packet.all.bytes);
    if (outcome != 1) {
        if (outcome == PCAP_ERROR && feof(pcap_file(reader->pcap))) {
            pnl_recording_warn(recording, "%s: the file is cut off after packet %zu",
                               recording->name, reader->packets);
        } else if (outcome == PCAP_ERROR) {
            pnl_error_set(&recording->error, "%s: packet %zu: %s%s", recording->name,
                          reader->packets + 1, pcap_geterr(reader->pcap),
                          strstr(pcap_geterr(reader->pcap), "first interface")
                              ? "; in Wireshark, export one interface's packets as pcap"
                              : "");
        }
        if (reader->usb) {
            pnl_usb_serial_finish(reader->usb, recording);
        }
        return false;
    }
    reader->packets++;
    packet.all.length = header->caplen;
    packet.all.time_us =
        (uint32_t)header->ts.tv_sec * INT64_C(1000000) + (uint32_t)header->ts.tv_usec;
    packet.is_cut = header->caplen < header->len;
    if (packet.is_cut && !reader->has_cut_packets) {
        reader->has_cut_packets = true;
        pnl_recording_warn(
            recording, "%s: packet %zu is the first that the capture's snap length has cut short",
            recording->name, reader->packets);
    }
    pnl_recording_lasts(recording, packet.all.time_us);
    bool has_header = reader->usb                     ? take_usb(reader, recording, &packet)
                      : reader->link == PNL_RTAC_LINK ? take_serial(recording, &packet)
                                                      : take_i2c(reader, recording, &packet);
    return has_header ||
           PNL_FAIL(&recording->error, "%s: packet %zu: it is shorter than its header",
                    recording->name, reader->packets);
}

static void close_reader(struct pnl_capture_source *source)
{
    struct reader *reader = (struct reader *)source;
    pcap_close(reader->pcap);
    pnl_usb_serial_destroy(reader->usb);
    free(reader);
}

bool pnl_read_pcap(struct pnl_recording *recording, FILE *file)
{
    char cause[PCAP_ERRBUF_SIZE] = "out of memory";
    struct reader *reader = pnl_allocate(sizeof *reader);
    if (!reader || !(reader->pcap = pcap_fopen_offline(file, cause))) {
        fclose(file);
        free(reader);
        return PNL_FAIL(&recording->error, "%s: %s", recording->name, cause);
    }
    int link = reader->link = pcap_datalink(reader->pcap);
    reader->source = (struct pnl_capture_source){read_packet, close_reader};
    recording->source = &reader->source;
    recording->is_timed = true;
    recording->resolution_us = 1;
    recording->is_i2c = link == PNL_I2C_LINK;
    if (link == DLT_USB_LINUX || link == DLT_USB_LINUX_MMAPPED || link == DLT_USBPCAP) {
        reader->usb = pnl_usb_serial_create(recording);
        return reader->usb != NULL;
    }
    return link == PNL_RTAC_LINK || link == PNL_I2C_LINK ||
           PNL_FAIL(
               &recording->error,
               "%s: its link type is %d (%s), and not RTAC serial, Linux I2C, usbmon or USBPcap",
               recording->name, link, pcap_datalink_val_to_description_or_dlt(link));
}
