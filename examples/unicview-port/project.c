/* The project in use, and the walks through its controls and display variables. */
#include "firmware.h"

#include <string.h>

enum { OPTIONS_1_INIT_RAM = 0x04, OPTIONS_2_128_VARIABLES = 0x10 };
enum { CONFIG_ROTATION = 0x4, CONFIG_START_PICTURE = 0xD };
enum { END_OF_CONTROLS = 0xFFFF, SLOT_IN_USE = 0x5A };

const Project empty_project = {.config = {FACTORY_CONFIG}};
static const Project *project = &empty_project;

Library project_library(size_t id)
{
    return id < LIBRARY_COUNT ? project->libraries[id] : (Library){NULL, 0};
}

const uint16_t *project_picture(size_t id)
{
    return id < PICTURE_COUNT ? project->pictures[id] : NULL;
}

static bool controls_end_at(Library file, size_t offset)
{
    return offset == file.size ||
           (offset + 2 <= file.size && word_at(&file.bytes[offset]) == END_OF_CONTROLS);
}

const uint8_t *project_next_control(const uint8_t *previous)
{
    Library file = project->libraries[CONTROL_LIBRARY];
    size_t offset = previous ? (size_t)(previous - file.bytes) + control_size(previous) : 0;
    return controls_end_at(file, offset) ? NULL : &file.bytes[offset];
}

static const uint8_t *variable_in(Library file, size_t slot)
{
    bool in_use = slot < file.size / SLOT_SIZE && file.bytes[slot * SLOT_SIZE] == SLOT_IN_USE;
    return in_use ? &file.bytes[slot * SLOT_SIZE] : NULL;
}

size_t project_slots_per_picture(void)
{
    return saved_config[CONFIG_OPTIONS_2] & OPTIONS_2_128_VARIABLES ? MAX_VARIABLES
                                                                    : 64; /* 5.5, 8.3 */
}

const uint8_t *project_variable(size_t slot)
{
    return variable_in(project->libraries[VARIABLE_LIBRARY], slot);
}

static bool controls_are_supported(Library file)
{
    for (size_t offset = 0; !controls_end_at(file, offset);) {
        size_t left = file.size - offset;
        size_t size = left >= CONTROL_HEADER_SIZE ? control_size(&file.bytes[offset]) : 0;
        if (size == 0 || size > left) {
            return false;
        }
        offset += size;
    }
    return true;
}

static bool variables_are_supported(Library file)
{
    for (size_t slot = 0; slot < file.size / SLOT_SIZE; slot++) {
        const uint8_t *variable = variable_in(file, slot);
        if (variable ? !variable_is_supported(variable) : file.bytes[slot * SLOT_SIZE] != 0) {
            return false;
        }
    }
    return file.size % SLOT_SIZE == 0;
}

bool panel_set_project(const Project *wanted)
{
    if (wanted->config[CONFIG_ROTATION] != 0 ||
        !controls_are_supported(wanted->libraries[CONTROL_LIBRARY]) ||
        !variables_are_supported(wanted->libraries[VARIABLE_LIBRARY])) {
        return false;
    }
    project = wanted;
    project_restore_config();
    panel_power_on();
    return true;
}

void project_restore_config(void)
{
    memcpy(saved_config, project->config, CONFIG_SIZE);
}

/* The parameters at a PP "are initialized along the rest of the RAM" (8.1). */
static void initialize_ram(void)
{
    Library image = project->libraries[RAM_LIBRARY];
    vp_write(0, image.bytes, image.size / 2 < VP_COUNT ? image.size / 2 : VP_COUNT);
    for (size_t slot = 0; slot < project->libraries[VARIABLE_LIBRARY].size / SLOT_SIZE; slot++) {
        const uint8_t *variable = project_variable(slot);
        if (variable) {
            variable_initialize(variable);
        }
    }
}

void project_start(void)
{
    if (saved_config[CONFIG_OPTIONS_1] & OPTIONS_1_INIT_RAM) {
        initialize_ram();
    }
    registers_set_picture(word_at(&project->config[CONFIG_START_PICTURE]));
}
