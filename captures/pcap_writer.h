/* The pcap writer saves traffic as it happens, so that the file is valid at any moment. */
#ifndef PNL_CAPTURES_PCAP_WRITER_H
#define PNL_CAPTURES_PCAP_WRITER_H

#include "conformance/links/transcript.h"

struct pnl_pcap_writer;

/* The link type is RTAC serial if `i2c_address` is 0, else Linux I2C. "-" is standard output. */
struct pnl_pcap_writer *pnl_pcap_writer_open(const char *path, uint8_t i2c_address,
                                             struct pnl_error *error);
/*
 * Returns a tap that writes each event. The first is stamped with the wall clock. If the link's
 * clock restarts, the file's times carry on from where they were.
 */
struct pnl_tap pnl_pcap_writer_tap(struct pnl_pcap_writer *writer);
/*
 * Records that nothing more came until `time_us`, so that a reader can tell that a last reply is
 * missing. Accepts NULL.
 */
void pnl_pcap_writer_end(struct pnl_pcap_writer *writer, int64_t time_us);
/* Returns false if anything could not be written. Accepts NULL. */
bool pnl_pcap_writer_close(struct pnl_pcap_writer *writer, struct pnl_error *error);

#endif
