/* Writes traffic as it happens, so that the file is whole at any moment. */
#ifndef PNL_CAPTURES_PCAP_WRITER_H
#define PNL_CAPTURES_PCAP_WRITER_H

#include "conformance/links/transcript.h"

struct pnl_pcap_writer;

/* RTAC serial if `i2c_address` is 0, else Linux I2C. "-" is standard output. */
struct pnl_pcap_writer *pnl_pcap_writer_open(const char *path, uint8_t i2c_address,
                                             struct pnl_error *error);
/* Its first event is dated now. A clock that starts again carries on from where it was. */
struct pnl_tap pnl_pcap_writer_tap(struct pnl_pcap_writer *writer);
/* Takes NULL. Says that nothing more came until then, which shows a last reply to be missing. */
void pnl_pcap_writer_end(struct pnl_pcap_writer *writer, int64_t time_us);
/* Takes NULL. False if anything could not be written. */
bool pnl_pcap_writer_close(struct pnl_pcap_writer *writer, struct pnl_error *error);

#endif
