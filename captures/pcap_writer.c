#include "captures/pcap_writer.h"

#include "captures/pcap_formats.h"
#include "support/file.h"
#include "support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <pcap/pcap.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_DATA = 32768, SECOND_US = 1000000 };

struct pnl_pcap_writer {
    const char *path;
    pcap_t *pcap;
    pcap_dumper_t *dumper;
    uint8_t i2c_address;
    int cause; /* the errno of the first failure */
    int64_t offset_us;
    int64_t latest_us; /* since 1970; 0 before the first event */
    uint8_t packet[PNL_RTAC_HEADER + LONGEST_DATA];
};

static void flush(struct pnl_pcap_writer *writer)
{
    if (pcap_dump_flush(writer->dumper) != 0 || ferror(pcap_dump_file(writer->dumper))) {
        writer->cause = errno != 0 ? errno : EIO;
    }
}

struct pnl_pcap_writer *pnl_pcap_writer_open(const char *path, uint8_t i2c_address,
                                             struct pnl_error *error)
{
    struct pnl_pcap_writer *writer = pnl_allocate(sizeof *writer);
    if (!writer) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    writer->path = path;
    writer->i2c_address = i2c_address;
    writer->pcap = pcap_open_dead(i2c_address ? PNL_I2C_LINK : PNL_RTAC_LINK, UINT16_MAX);
    struct pnl_replacement output = {0};
    if (writer->pcap && strcmp(path, "-") == 0) {
        output.file = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3), "w");
    } else if (writer->pcap) {
        pnl_replacement_open(&output, path);
    }
    writer->dumper = output.file ? pcap_dump_fopen(writer->pcap, output.file) : NULL;
    if (writer->dumper) {
        flush(writer);
    } else {
        writer->cause = errno != 0 ? errno : EIO;
    }
    /* An existing file is replaced only once the new one has its header. */
    if (!pnl_replacement_end(&output, writer->cause == 0) && writer->cause == 0) {
        writer->cause = errno;
    }
    if (writer->cause == 0) {
        return writer;
    }
    pnl_pcap_writer_close(writer, error);
    return NULL;
}

static size_t put_header(struct pnl_pcap_writer *writer, enum pnl_side sender, struct timeval time)
{
    uint8_t *packet = writer->packet;
    memset(packet, 0, PNL_RTAC_HEADER);
    if (writer->i2c_address) {
        pnl_store(packet + PNL_I2C_FLAGS_AT, 4, sender == PNL_PANEL ? PNL_I2C_READ_FLAG : 0);
        packet[PNL_I2C_ADDRESS_AT] = (uint8_t)(writer->i2c_address << 1 | (sender == PNL_PANEL));
        return PNL_I2C_HEADER;
    }
    pnl_store(packet, 4, (uint32_t)time.tv_sec);
    pnl_store(packet + 4, 4, (uint32_t)time.tv_usec);
    packet[PNL_RTAC_EVENT_AT] = sender == PNL_HOST ? PNL_RTAC_SENT : PNL_RTAC_RECEIVED;
    return PNL_RTAC_HEADER;
}

static void hear(void *context, enum pnl_side sender, int64_t time_us, const uint8_t *bytes,
                 size_t length)
{
    struct pnl_pcap_writer *writer = context;
    struct pcap_pkthdr header;
    if (length == 0) {
        return;
    }
    if (writer->latest_us == 0) {
        gettimeofday(&header.ts, NULL);
        writer->latest_us = header.ts.tv_sec * (int64_t)SECOND_US + header.ts.tv_usec;
        writer->offset_us = writer->latest_us - time_us;
    } else if (time_us + writer->offset_us < writer->latest_us) {
        writer->offset_us = writer->latest_us - time_us;
    }
    writer->latest_us = time_us + writer->offset_us;
    header.ts = (struct timeval){writer->latest_us / SECOND_US, writer->latest_us % SECOND_US};
    size_t header_length = put_header(writer, sender, header.ts);
    for (size_t at = 0; at < length && writer->cause == 0; at += LONGEST_DATA) {
        size_t part = length - at < LONGEST_DATA ? length - at : LONGEST_DATA;
        memcpy(writer->packet + header_length, bytes + at, part);
        header.len = header.caplen = (uint32_t)(header_length + part);
        pcap_dump((u_char *)writer->dumper, &header, writer->packet);
        flush(writer);
    }
}

void pnl_pcap_writer_end(struct pnl_pcap_writer *writer, int64_t time_us)
{
    if (writer && writer->latest_us > 0 && !writer->i2c_address && writer->cause == 0) {
        time_us += writer->offset_us;
        struct pcap_pkthdr header = {
            {time_us / SECOND_US, time_us % SECOND_US}, PNL_RTAC_HEADER, PNL_RTAC_HEADER};
        put_header(writer, PNL_HOST, header.ts);
        writer->packet[PNL_RTAC_EVENT_AT] = PNL_RTAC_COMPLETE;
        pcap_dump((u_char *)writer->dumper, &header, writer->packet);
        flush(writer);
    }
}

struct pnl_tap pnl_pcap_writer_tap(struct pnl_pcap_writer *writer)
{
    return (struct pnl_tap){writer ? hear : NULL, writer};
}

bool pnl_pcap_writer_close(struct pnl_pcap_writer *writer, struct pnl_error *error)
{
    if (!writer) {
        return true;
    }
    bool ok = writer->cause == 0 ||
              PNL_FAIL(error, "%s: cannot write: %s", writer->path, strerror(writer->cause));
    if (writer->dumper) {
        pcap_dump_close(writer->dumper);
    }
    if (writer->pcap) {
        pcap_close(writer->pcap);
    }
    free(writer);
    return ok;
}
