/* Shows panelcheck some state that no command reads. It looks inside, as a debugger would. */
#include "firmware.h"

#include <panelcheck/firmware.h>
#include <stdio.h>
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

bool pnl_firmware_show(const char *key, char *value, size_t capacity)
{
    const struct {
        const char *key;
        unsigned number;
    } numbers[] = {
        {"backlight", registers_backlight()},
        {"buzzer", registers_buzzer_is_on()},
        {"calibration", touch_crosses_left()},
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
    return strcmp(key, "config") == 0 && show_config(value, capacity);
}
