/* A firmware's test program serves the main link on its standard streams, and a control channel. */
#ifndef PNL_LIBRARY_FIRMWARE_SERVE_H
#define PNL_LIBRARY_FIRMWARE_SERVE_H

#include "oracles/protocol.h"

/* Serves until the control channel closes. It fails only if it cannot start. */
bool pnl_firmware_serve(const struct pnl_settings *settings, struct pnl_error *error);

#endif
