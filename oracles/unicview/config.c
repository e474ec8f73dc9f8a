/* This file has the configuration registers (5), their mirror (6.8), and the link that they set. */
#include "oracles/unicview/model.h"

#include <string.h>

enum { CUSTOM_BAUD_CLOCK = 6250000, WHOLE_MIRROR = 0x1FFF };

/* 5.2 prints code 0D as 23400; its neighbours, and the same table in MIS-E, make it 230400. */
static const uint32_t baud_rates[HMI_CUSTOM_BAUD_CODE] = {
    1200,  2400,  4800,   9600,   19200,  38400,  57600,  115200, 28800,
    76800, 62500, 125000, 250000, 230400, 345600, 691200, 892900,
};

struct pnl_link_settings pnl_uv_link_settings(const struct pnl_settings *settings)
{
    uint32_t crc = settings->values[UV_SET_CRC];
    return (struct pnl_link_settings){
        .baud = settings->baud,
        .header = (uint16_t)settings->values[UV_SET_HEADER],
        .has_checksum = {[PNL_HOST] = crc != UV_CRC_OFF, [PNL_PANEL] = crc == UV_CRC_BOTH},
    };
}

static void set_bits(uint32_t *value, uint32_t mask, bool is_on)
{
    *value = is_on ? *value | mask : *value & ~mask;
}

/*
 * Gives R0 to RE at the start. Each value comes from the settings, or else from the project's
 * CONFIG.txt, or else from the sample file of chapter 5.
 */
static void configure(const struct uv_model *model, uint8_t *config)
{
    struct pnl_link_settings at_start = pnl_uv_link_settings(&model->core.setup.settings);
    const struct pnl_link_settings *link_settings = &at_start;
    const struct hmi_project *project = hmi_project_of(&model->core.setup.settings);
    uint32_t values[HMI_CONFIG_LENGTH] = {[HMI_R2_MODE] = HMI_R2_RAM_INIT,
                                          [HMI_R6_AWAKE_LEVEL] = HMI_FULL_BACKLIGHT,
                                          [HMI_R8_SLEEP_SECONDS] = 5,
                                          [HMI_R9_DIVIDER_LOW] = 0x36,
                                          [HMI_RC_MODE] = 0x12};
    for (size_t i = 0; project && i < HMI_CONFIG_LENGTH; i++) {
        values[i] = project->config.lines[i] != 0 ? project->config.values[i] : values[i];
    }
    uint8_t code = 0;
    while (code < HMI_CUSTOM_BAUD_CODE && baud_rates[code] != link_settings->baud) {
        code++;
    }
    values[HMI_R1_BAUD] = code;
    if (code == HMI_CUSTOM_BAUD_CODE) {
        values[HMI_R5_DIVIDER_HIGH] = CUSTOM_BAUD_CLOCK / link_settings->baud >> 8;
        values[HMI_R9_DIVIDER_LOW] = CUSTOM_BAUD_CLOCK / link_settings->baud;
    }
    values[HMI_R3_HEADER_HIGH] = (uint32_t)link_settings->header >> 8;
    values[HMI_RA_HEADER_LOW] = link_settings->header;
    values[HMI_R2_MODE] =
        (values[HMI_R2_MODE] & ~(uint32_t)HMI_R2_CYCLE) | PNL_SETTING(model, UV_SET_CYCLE_MS);
    set_bits(&values[HMI_R2_MODE], HMI_R2_AUTOSEND,
             PNL_SETTING(model, UV_SET_AUTOSEND) == UV_AUTOSEND_ON);
    set_bits(&values[HMI_R2_MODE], HMI_R2_CRC, link_settings->has_checksum[PNL_HOST]);
    set_bits(&values[HMI_RC_MODE], HMI_RC_REPLY_CRC, link_settings->has_checksum[PNL_PANEL]);
    set_bits(&values[HMI_RC_MODE], HMI_RC_MANY_VARIABLES,
             !project || project->page_slots == HMI_MANY_SLOTS);
    for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        config[i] = (uint8_t)values[i];
    }
    pnl_store(config + HMI_RD_PICTURE_HIGH, 2, PNL_SETTING(model, UV_SET_START_PICTURE));
}

void pnl_uv_config_from_settings(struct uv_model *model)
{
    uint8_t config[HMI_CONFIG_FILE_LENGTH];
    configure(model, config);
    for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        model->saved[i] = (struct uv_cell){.value = config[i], .origin = UV_MIRROR_RELOADED};
        model->active[i] = model->saved[i];
    }
}

bool pnl_uv_write_project(const void *opaque, struct pnl_presets presets, struct pnl_file_sink sink,
                          struct pnl_error *error)
{
    const struct uv_model *model = opaque;
    struct hmi_project_contents contents = {.base = model->core.setup.settings.project,
                                            .objects = model->hmi.objects,
                                            .presets = presets,
                                            .ram_words = model->hmi.ram_words,
                                            .width = PNL_SETTING(model, PNL_SET_WIDTH),
                                            .height = PNL_SETTING(model, PNL_SET_HEIGHT)};
    configure(model, contents.config);
    return pnl_hmi_write_files(&contents, sink, error);
}

static uint32_t value_or(struct uv_cell cell, uint32_t otherwise)
{
    return cell.origin != PNL_UNKNOWN || cell.is_best_guess ? cell.value : otherwise;
}

uint32_t pnl_uv_baud_of(const struct uv_cell *config, uint32_t otherwise)
{
    uint32_t code = value_or(config[HMI_R1_BAUD], UINT32_MAX);
    uint32_t divider =
        value_or(config[HMI_R5_DIVIDER_HIGH], 0) << 8 | value_or(config[HMI_R9_DIVIDER_LOW], 0);
    if (code < HMI_CUSTOM_BAUD_CODE) {
        return baud_rates[code];
    }
    bool is_unchanged = divider == (CUSTOM_BAUD_CLOCK / otherwise & 0xFFFF);
    return code == HMI_CUSTOM_BAUD_CODE && divider > 0 && !is_unchanged
               ? CUSTOM_BAUD_CLOCK / divider
               : otherwise;
}

/* Applies a configuration. A monitor assumes that a byte it does not know leaves the link alone. */
static void activate(struct uv_model *model, const struct uv_cell *config)
{
    struct pnl_link_settings *link_settings = &model->core.link_settings;
    /* A bridge may run the panel at another rate than ours, so follow R1 only when it changes. */
    if (pnl_uv_baud_of(config, link_settings->baud) !=
        pnl_uv_baud_of(model->active, link_settings->baud)) {
        link_settings->baud = pnl_uv_baud_of(config, link_settings->baud);
    }
    link_settings->header =
        (uint16_t)(value_or(config[HMI_R3_HEADER_HIGH], (uint32_t)link_settings->header >> 8) << 8 |
                   value_or(config[HMI_RA_HEADER_LOW], link_settings->header & 0xFFU));
    bool checks = value_or(config[HMI_R2_MODE], link_settings->has_checksum[PNL_HOST] ? 0xFF : 0) &
                  HMI_R2_CRC;
    bool signs = value_or(config[HMI_RC_MODE], link_settings->has_checksum[PNL_PANEL] ? 0xFF : 0) &
                 HMI_RC_REPLY_CRC;
    link_settings->has_checksum[PNL_HOST] = checks;
    link_settings->has_checksum[PNL_PANEL] = checks && signs;
    for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        if (config[i].origin != PNL_UNKNOWN || config[i].is_best_guess) {
            model->active[i] = config[i];
        }
    }
}

static void reload_mirror(struct uv_model *model)
{
    for (uint32_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        bool is_known = model->saved[i].origin != PNL_UNKNOWN;
        pnl_uv_set(model, UV_MIRROR + i, 1, model->saved[i].value,
                   is_known ? UV_MIRROR_RELOADED : UV_NO_RULE);
        model->registers[UV_MIRROR + i].is_best_guess = model->saved[i].is_best_guess;
    }
    model->mirror_matches_saved = WHOLE_MIRROR;
}

void pnl_uv_config_load(struct uv_model *model)
{
    reload_mirror(model);
    activate(model, model->saved);
}

/*
 * Real projects have values such as R6=40, so only the values that this host changed are checked.
 */
static void check_edits(struct uv_model *model, const struct uv_cell *mirror)
{
    for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        const char *objection = pnl_hmi_config_problem(i, mirror[i].value);
        if (objection && mirror[i].origin == UV_REGISTER_READ_BACK &&
            mirror[i].value != value_or(model->active[i], UINT32_MAX)) {
            PNL_REPORT(model, UV_HOST_CONFIG_VALUE, PNL_NO_OFFSET, "R%zX is set to %02X; %s", i,
                       mirror[i].value, objection);
        }
    }
}

void pnl_uv_config_command(struct uv_model *model, uint8_t command)
{
    const struct uv_cell *mirror = &model->registers[UV_MIRROR];
    if (command == UV_DISCARD && PNL_SETTING(model, UV_SET_DISCARD) != UV_DISCARD_APPLIES) {
        reload_mirror(model);
        return;
    }
    check_edits(model, mirror);
    model->waits.upheaval_us = PNL_NOW(model);
    /* The manual says neither how long this takes, nor when the link changes. */
    model->is_rebooting = !PNL_IS_SIMULATOR(model);
    if (command == UV_GO) {
        memcpy(model->saved, mirror, sizeof model->saved);
        model->mirror_matches_saved = WHOLE_MIRROR;
    }
    if (command == UV_DISCARD || PNL_SETTING(model, UV_SET_CONFIG_APPLIES) == UV_APPLIES_ON_SAVE) {
        activate(model, mirror);
    }
}

void pnl_uv_config_learn(struct uv_model *model, size_t index, uint8_t value)
{
    struct uv_cell cell = {.value = value, .origin = UV_MIRROR_RELOADED};
    if (model->mirror_matches_saved >> index & 1) {
        model->saved[index] = cell;
    }
    if (model->active[index].origin == PNL_UNKNOWN && !model->mirror_was_edited) {
        model->active[index] = cell;
    }
}

struct pnl_span pnl_uv_cycle(const struct uv_model *model)
{
    struct uv_cell mode = model->active[HMI_R2_MODE];
    if (mode.origin == PNL_UNKNOWN) {
        return (struct pnl_span){80 * PNL_MS, UV_LONGEST_CYCLE_US};
    }
    return pnl_instant(UV_LONGEST_CYCLE_US - 40 * PNL_MS * (mode.value & HMI_R2_CYCLE));
}
