/* This is the control that the optional functions of panelcheck/firmware.h make up. */
#ifndef PNL_LIBRARY_FIRMWARE_FIRMWARE_CONTROL_H
#define PNL_LIBRARY_FIRMWARE_FIRMWARE_CONTROL_H

#include "conformance/links/link.h"

struct pnl_firmware_control {
    struct pnl_control control;
    const struct pnl_protocol *protocol;
};

/* Its abilities follow from the functions that the program defines. It needs no closing. */
void pnl_firmware_control_init(struct pnl_firmware_control *firmware,
                               const struct pnl_protocol *protocol);
/* Loads the last project again, if there was one, since pnl_firmware_reset may have dropped it. */
bool pnl_firmware_restore_project(struct pnl_error *error);
/* Returns the frame buffer as it is, or NULL with the reason. It needs PNL_CAN_PIXELS. */
const uint8_t *pnl_firmware_frame(struct pnl_frame_shape *shape, struct pnl_error *error);

#endif
