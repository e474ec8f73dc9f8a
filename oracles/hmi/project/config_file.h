/* CONFIG.txt is the file of a project that sets the configuration registers R0 to RE (5). */
#ifndef PNL_ORACLES_HMI_PROJECT_CONFIG_FILE_H
#define PNL_ORACLES_HMI_PROJECT_CONFIG_FILE_H

#include "oracles/project.h"

/* These are the configuration registers, by number. */
enum hmi_config {
    HMI_R1_BAUD = 1,
    HMI_R2_MODE = 2,
    HMI_R3_HEADER_HIGH = 3,
    HMI_R4_ROTATION = 4,
    HMI_R5_DIVIDER_HIGH = 5,
    HMI_R6_AWAKE_LEVEL = 6,
    HMI_R7_ASLEEP_LEVEL = 7,
    HMI_R8_SLEEP_SECONDS = 8,
    HMI_R9_DIVIDER_LOW = 9,
    HMI_RA_HEADER_LOW = 10,
    HMI_RC_MODE = 12,
    HMI_CONFIG_LENGTH = 13,
};

enum {
    HMI_R2_CYCLE = 0x03,
    HMI_R2_RAM_INIT = 0x04,
    HMI_R2_AUTOSEND = 0x08,
    HMI_R2_CRC = 0x10,
    HMI_R2_BACKLIGHT_SLEEPS = 0x20,
    HMI_RC_FIVE_POINTS = 0x04,
    HMI_RC_REPLY_CRC = 0x08,
    HMI_RC_MANY_VARIABLES = 0x10,
    HMI_RC_NO_CLICK = 0x20,
};

enum { HMI_FULL_BACKLIGHT = 0x3F, HMI_CUSTOM_BAUD_CODE = 0x11 };

/* The file also has RD and RE, which the host cannot reach through the control registers. */
enum { HMI_RD_PICTURE_HIGH = 13, HMI_RE_PICTURE_LOW, HMI_CONFIG_FILE_LENGTH };

struct hmi_config_file {
    const struct pnl_project_file *file;    /* may be NULL */
    unsigned lines[HMI_CONFIG_FILE_LENGTH]; /* 0 for a register that is not given */
    uint8_t values[HMI_CONFIG_FILE_LENGTH];
};

/* Reads config->file. An error starts with the line number, and leaves out the file's name. */
bool pnl_hmi_read_config(struct hmi_config_file *config, struct pnl_error *error);
/* Returns the file's value for a register, or the low byte of `otherwise` if it has none. */
uint32_t pnl_hmi_config_value(const struct hmi_config_file *config, size_t index,
                              uint32_t otherwise);
/* Returns what is wrong with a value for this register, or NULL if it is allowed. */
const char *pnl_hmi_config_problem(size_t index, uint8_t value);

#endif
