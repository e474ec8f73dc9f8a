/* This file gives the settings what a project's CONFIG.txt says about the link and the cycle. */
#include "oracles/unicview/model.h"

void pnl_uv_adopt_shared(struct pnl_settings *settings)
{
    const struct hmi_config_file *config = &hmi_project_of(settings)->config;
    struct uv_cell cells[HMI_CONFIG_LENGTH];
    pnl_hmi_adopt_screen(settings, UV_SET_START_PICTURE);
    pnl_settings_adopt(
        settings, UV_SET_CYCLE_MS,
        pnl_hmi_config_value(config, HMI_R2_MODE, settings->values[UV_SET_CYCLE_MS]) &
            HMI_R2_CYCLE);
    for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        cells[i] = (struct uv_cell){config->values[i], .is_best_guess = config->lines[i] != 0};
    }
    if (!settings->is_baud_given) {
        settings->baud = pnl_uv_baud_of(cells, settings->baud);
    }
}

void pnl_uv_adopt_project(struct pnl_settings *settings)
{
    const struct hmi_config_file *config = &hmi_project_of(settings)->config;
    uint8_t mode = config->values[HMI_R2_MODE];
    pnl_uv_adopt_shared(settings);
    pnl_hmi_adopt_pair(settings, UV_SET_HEADER, HMI_R3_HEADER_HIGH, HMI_RA_HEADER_LOW);
    if (config->lines[HMI_R2_MODE] != 0) {
        bool signs_replies = config->values[HMI_RC_MODE] & HMI_RC_REPLY_CRC;
        pnl_settings_adopt(settings, UV_SET_AUTOSEND,
                           mode & HMI_R2_AUTOSEND ? UV_AUTOSEND_ON : UV_AUTOSEND_OFF);
        pnl_settings_adopt(settings, UV_SET_CRC,
                           !(mode & HMI_R2_CRC) ? UV_CRC_OFF
                           : signs_replies      ? UV_CRC_BOTH
                                                : UV_CRC_REQUESTS);
    }
}
