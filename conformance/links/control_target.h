/* These functions read --control and --framebuffer, and open a target together with its control. */
#ifndef PNL_CONFORMANCE_LINKS_CONTROL_TARGET_H
#define PNL_CONFORMANCE_LINKS_CONTROL_TARGET_H

#include "conformance/links/link.h"

/* Sets the control of a target that is parsed already. Either text may be NULL. */
bool pnl_control_target_parse(struct pnl_target *target, const char *control,
                              const char *frame_buffer, struct pnl_error *error);

/*
 * Opens a target outside this process, and its control if it has one. It does not drive a bridge.
 * If the control lists `advance`, the link runs in virtual time, and the settings are made exact.
 */
struct pnl_link *pnl_controlled_link_open(const struct pnl_target *target,
                                          struct pnl_settings *settings, struct pnl_error *error);

/* Makes a control that reads a frame buffer of the settings' size through a GDB server. */
struct pnl_control *pnl_gdb_control_open(const struct pnl_control_target *target,
                                         const struct pnl_settings *settings,
                                         struct pnl_error *error);

#endif
