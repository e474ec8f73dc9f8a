/* The settings that a project decides. */
#include "oracles/unicview/model.h"

static uint32_t value_or(const struct uv_config_file *config, size_t index, uint32_t otherwise)
{
    return config->lines[index] != 0 ? config->values[index] : otherwise & 0xFF;
}

static void adopt_pair(struct pnl_settings *settings, size_t setting, size_t high, size_t low)
{
    const struct uv_config_file *config = &uv_project_of(settings)->config;
    uint32_t old = settings->values[setting];
    pnl_settings_adopt(settings, setting,
                       value_or(config, high, old >> 8) << 8 | value_or(config, low, old));
}

void pnl_uv_adopt_screen(struct pnl_settings *settings, size_t start_picture_setting)
{
    const struct uv_project *project = uv_project_of(settings);
    adopt_pair(settings, start_picture_setting, UV_RD_PICTURE_HIGH, UV_RE_PICTURE_LOW);
    if (project->width > 0) {
        pnl_settings_adopt(settings, PNL_SET_WIDTH, (uint32_t)project->width);
        pnl_settings_adopt(settings, PNL_SET_HEIGHT, (uint32_t)project->height);
    }
}

void pnl_uv_adopt_shared(struct pnl_settings *settings)
{
    const struct uv_config_file *config = &uv_project_of(settings)->config;
    struct uv_cell cells[UV_CONFIG_LENGTH];
    pnl_uv_adopt_screen(settings, UV_SET_START_PICTURE);
    pnl_settings_adopt(settings, UV_SET_CYCLE_MS,
                       value_or(config, UV_R2_MODE, settings->values[UV_SET_CYCLE_MS]) &
                           UV_R2_CYCLE);
    for (size_t i = 0; i < UV_CONFIG_LENGTH; i++) {
        cells[i] = (struct uv_cell){config->values[i], .is_best_guess = config->lines[i] != 0};
    }
    if (!settings->is_baud_given) {
        settings->baud = pnl_uv_baud_of(cells, settings->baud);
    }
}

void pnl_uv_adopt_project(struct pnl_settings *settings)
{
    const struct uv_config_file *config = &uv_project_of(settings)->config;
    uint8_t mode = config->values[UV_R2_MODE];
    pnl_uv_adopt_shared(settings);
    adopt_pair(settings, UV_SET_HEADER, UV_R3_HEADER_HIGH, UV_RA_HEADER_LOW);
    if (config->lines[UV_R2_MODE] != 0) {
        bool signs_replies = config->values[UV_RC_MODE] & UV_RC_REPLY_CRC;
        pnl_settings_adopt(settings, UV_SET_AUTOSEND,
                           mode & UV_R2_AUTOSEND ? UV_AUTOSEND_ON : UV_AUTOSEND_OFF);
        pnl_settings_adopt(settings, UV_SET_CRC,
                           !(mode & UV_R2_CRC) ? UV_CRC_OFF
                           : signs_replies     ? UV_CRC_BOTH
                                               : UV_CRC_REQUESTS);
    }
}
