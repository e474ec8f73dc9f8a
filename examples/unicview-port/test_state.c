/* Shows panelcheck some state that no command reads. It looks inside, as a debugger would. */
#include "firmware.h"

#include <panelcheck/firmware.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Adds a number to a list such as "1,2,3". Returns false if there is no room. */
static bool append(char *list, size_t capacity, unsigned number)
{
    size_t used = strlen(list);
    int length = snprintf(&list[used], capacity - used, "%s%u", used > 0 ? "," : "", number);
    return (size_t)length < capacity - used;
}

static bool show_config(char *value, size_t capacity)
{
    bool fits = true;
    for (size_t i = 0; fits && i < CONFIG_SIZE; i++) {
        fits = append(value, capacity, saved_config[i]);
    }
    return fits;
}

static bool show_curve(size_t channel, char *value, size_t capacity)
{
    bool fits = curve_length(channel) > 0 || (size_t)snprintf(value, capacity, "none") < capacity;
    for (size_t i = 0; fits && i < curve_length(channel); i++) {
        fits = append(value, capacity, curve_sample(channel, i));
    }
    return fits;
}

static bool show_icons(const Drawn *variable, char *value, size_t capacity)
{
    if (!variable || variable->icon_count > MAX_LISTED_ICONS) {
        return false;
    }
    bool fits = variable->icon_count > 0 || (size_t)snprintf(value, capacity, "none") < capacity;
    for (size_t i = 0; fits && i < variable->icon_count; i++) {
        fits = append(value, capacity, variable->icons[i]);
    }
    return fits;
}

static const Drawn *first_on_vp(size_t vp)
{
    size_t index = 0;
    while (display_drawn(index) && display_drawn(index)->vp != vp) {
        index++;
    }
    return display_drawn(index);
}

/* Takes the index from a key such as "icon[0x0100]", if the key starts with `prefix`. */
static bool has_index(const char *key, const char *prefix, size_t *index)
{
    if (strncmp(key, prefix, strlen(prefix)) != 0) {
        return false;
    }
    *index = strtoul(&key[strlen(prefix)], NULL, 0);
    return true;
}

bool pnl_firmware_show(const char *key, char *value, size_t capacity)
{
    const struct {
        const char *key;
        unsigned number;
    } numbers[] = {
        {"backlight", registers_backlight()},  {"buzzer", registers_buzzer_is_on()},
        {"calibration", touch_crosses_left()}, {"click", controls_clicked()},
        {"picture", registers_picture()},
    };
    value[0] = '\0';
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        if (strcmp(key, numbers[i].key) == 0) {
            return append(value, capacity, numbers[i].number);
        }
    }
    if (strncmp(key, "curve", 5) == 0 && key[5] >= '0' && key[5] <= '7' && key[6] == '\0') {
        return show_curve((size_t)(key[5] - '0'), value, capacity);
    }
    size_t index = 0;
    if (has_index(key, "icon[", &index)) {
        return show_icons(first_on_vp(index), value, capacity);
    }
    if (has_index(key, "slot_icon[", &index)) {
        return show_icons(display_drawn(index), value, capacity);
    }
    return strcmp(key, "config") == 0 && show_config(value, capacity);
}
