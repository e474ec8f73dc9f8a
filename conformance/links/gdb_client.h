/*
 * This is a client for GDB's remote serial protocol, which reads a target's memory through a server
 * such as QEMU, OpenOCD, pyOCD, J-Link or Renode. The target is halted only during a read.
 */
#ifndef PNL_CONFORMANCE_LINKS_GDB_CLIENT_H
#define PNL_CONFORMANCE_LINKS_GDB_CLIENT_H

#include "support/error.h"

#include <stddef.h>
#include <stdint.h>

struct pnl_gdb_client;

/*
 * Connects to "HOST:PORT", and resumes the target, since most servers halt it when a client
 * attaches. The timeout is for each answer of the server, so a long read may take longer.
 */
struct pnl_gdb_client *pnl_gdb_open(const char *host_and_port, int64_t timeout_us,
                                    struct pnl_error *error);

/*
 * Halts the target, reads, and resumes it. If the server refuses the address, the client can still
 * be used. After any other failure, each later read fails at once with the same message.
 */
bool pnl_gdb_read_memory(struct pnl_gdb_client *client, uint64_t address, uint8_t *bytes,
                         size_t length, struct pnl_error *error);

/* Leaves the target running. Takes NULL. */
void pnl_gdb_close(struct pnl_gdb_client *client);

#endif
