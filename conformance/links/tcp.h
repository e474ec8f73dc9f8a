/* This opens links over TCP, as a client or as a server. */
#ifndef PNL_CONFORMANCE_LINKS_TCP_H
#define PNL_CONFORMANCE_LINKS_TCP_H

#include "conformance/links/link.h"

/*
 * Parses "HOST:PORT" or "[IPV6]:PORT". A listener may leave out the host, and may give port 0 to
 * get any free port.
 */
bool pnl_address_parse(struct pnl_address *address, const char *text, bool is_listener,
                       struct pnl_error *error);

/* Writes "tcp:HOST:PORT". */
void pnl_address_print(const struct pnl_address *address, char *text, size_t size);

struct pnl_link *pnl_tcp_connect(const struct pnl_address *address, struct pnl_error *error);
/* Returns the listening socket or -1, and stores the port that was bound in `address`. */
int pnl_tcp_listen(struct pnl_address *address, struct pnl_error *error);
/* NULL if nobody has connected by the deadline. */
struct pnl_link *pnl_tcp_accept(int listener, int64_t deadline_us);

#endif
