/* This reads the text that pnl_firmware_settings() returns. */
#ifndef PNL_LIBRARY_FIRMWARE_SETTINGS_H
#define PNL_LIBRARY_FIRMWARE_SETTINGS_H

#include "oracles/protocol.h"

#define PNL_PROJECT_WORD "project="

/* If the text names a project, it is read into `project`, which the settings then point to. */
bool pnl_firmware_read_settings(struct pnl_settings *settings, struct pnl_project *project,
                                struct pnl_error *error);

#endif
