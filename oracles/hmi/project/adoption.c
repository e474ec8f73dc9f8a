/* This file gives the settings what a project says about the screen. */
#include "oracles/hmi/project/project.h"

void pnl_hmi_adopt_pair(struct pnl_settings *settings, size_t setting, size_t high, size_t low)
{
    const struct hmi_config_file *config = &hmi_project_of(settings)->config;
    uint32_t old = settings->values[setting];
    pnl_settings_adopt(settings, setting,
                       pnl_hmi_config_value(config, high, old >> 8) << 8 |
                           pnl_hmi_config_value(config, low, old));
}

void pnl_hmi_adopt_screen(struct pnl_settings *settings, size_t start_picture_setting)
{
    const struct hmi_project *project = hmi_project_of(settings);
    pnl_hmi_adopt_pair(settings, start_picture_setting, HMI_RD_PICTURE_HIGH, HMI_RE_PICTURE_LOW);
    if (project->width > 0) {
        pnl_settings_adopt(settings, PNL_SET_WIDTH, (uint32_t)project->width);
        pnl_settings_adopt(settings, PNL_SET_HEIGHT, (uint32_t)project->height);
    }
}
