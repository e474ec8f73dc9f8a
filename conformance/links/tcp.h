#ifndef PNL_CONFORMANCE_LINKS_TCP_H
#define PNL_CONFORMANCE_LINKS_TCP_H

#include "conformance/links/link.h"

/* "HOST:PORT" or "[IPV6]:PORT". A listener may leave out the host, and ask for any port with 0. */
bool pnl_address_parse(struct pnl_address *address, const char *text, bool is_listener,
                       struct pnl_error *error);

/* "tcp:HOST:PORT" */
void pnl_address_print(const struct pnl_address *address, char *text, size_t size);

struct pnl_link *pnl_tcp_connect(const struct pnl_address *address, struct pnl_error *error);
/* Returns the socket or -1, and puts the port that it got into `address`. */
int pnl_tcp_listen(struct pnl_address *address, struct pnl_error *error);
/* NULL if nobody has connected by the deadline. */
struct pnl_link *pnl_tcp_accept(int listener, int64_t deadline_us);

#endif
