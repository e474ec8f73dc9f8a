/* The parts of the firmware call each other through this header. A board layer needs only panel.h.
 */
#ifndef UNICVIEW_PORT_FIRMWARE_H
#define UNICVIEW_PORT_FIRMWARE_H

#include "draw.h"
#include "panel.h"

static inline uint32_t big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static inline uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)big_endian(bytes, 2);
}

static inline void put_word(uint8_t *bytes, uint16_t word)
{
    bytes[0] = (uint8_t)(word >> 8);
    bytes[1] = (uint8_t)word;
}

static inline int32_t to_signed(uint16_t word)
{
    return word > INT16_MAX ? word - 0x10000 : word;
}

static inline Point point_at(const uint8_t *bytes)
{
    return (Point){word_at(bytes), word_at(&bytes[2])};
}

static inline Area area_at(const uint8_t *bytes)
{
    return (Area){point_at(bytes), point_at(&bytes[4])};
}

static inline bool range_fits(size_t first, size_t count, size_t limit)
{
    return count > 0 && first < limit && count <= limit - first;
}

/* link.c */
void link_reset(void);
void link_advance(uint32_t elapsed_ms);
void link_upload(uint16_t vp);

/* registers.c. Here and in storage.c, a read or write that does not fit is ignored whole. */
enum { CONFIG_OPTIONS_1 = 0x2, CONFIG_HEADER_HIGH = 0x3, CONFIG_AWAKE_LEVEL = 0x6 };
enum { CONFIG_ASLEEP_LEVEL = 0x7, CONFIG_SLEEP_SECONDS = 0x8, CONFIG_HEADER_LOW = 0xA };
enum { CONFIG_OPTIONS_2 = 0xC, CONFIG_SIZE = 13 };
/* R0 to RC from the sample file of chapter 5, but with no rotation. */
#define FACTORY_CONFIG 0x00, 0x07, 0x0F, 0x5A, 0x00, 0x00, 0x3F, 0x00, 0x05, 0x36, 0xA5, 0x00, 0x12
extern uint8_t saved_config[CONFIG_SIZE];
void registers_reset(void);
void registers_count_down(uint32_t timer_ticks);
void registers_write(size_t first, const uint8_t *values, size_t count);
bool registers_read(size_t first, uint8_t *values, size_t count);
uint16_t registers_picture(void);
void registers_set_picture(uint16_t picture);
uint8_t registers_backlight(void);
void registers_sound_buzzer(uint32_t milliseconds);
bool registers_buzzer_is_on(void);
bool registers_touch_is_enabled(void);
bool registers_video_is_playing(void);

/* clock.c. The byte arrays are BCD, in register order (6.1). */
enum { TIMER_TICK_MS = 4, RUN_TIME_SIZE = 4, RTC_SIZE = 7 };
void clock_reset(void);
void clock_erase(void);
void clock_advance(uint32_t elapsed_ms);
void clock_get_run_time(uint8_t bcd[RUN_TIME_SIZE]);
void clock_get_rtc(uint8_t bcd[RTC_SIZE]);
void clock_stage_rtc(size_t field, uint8_t bcd);
void clock_commit_rtc(void);

/* storage.c. Addresses and lengths are in words. */
enum { VP_COUNT = 0x7000 };
typedef struct {
    uint8_t direction;
    uint32_t address;
    size_t vp;
    size_t words;
} Transfer;
void vp_clear(void);
void storage_erase(void);
void vp_write(size_t vp, const uint8_t *bytes, size_t words);
bool vp_read(size_t vp, uint8_t *bytes, size_t words);
uint16_t vp_word(size_t vp); /* It is 0 past the end of the RAM. */
void flash_transfer(uint8_t library, Transfer transfer);
void database_transfer(Transfer transfer);

/* values.c. A mode is a VP_Mode of 8.2.2. The range says whether a whole word is signed. */
enum { WHOLE_WORD = 0x00 };
typedef struct {
    int32_t min;
    int32_t max;
} Range;
Range range_at(const uint8_t *bytes);
int32_t vp_value(size_t vp, uint8_t mode, Range range);
void vp_set_value(size_t vp, uint8_t mode, int32_t value);
int32_t scale(int32_t value, Range from, Range to); /* A value beyond `from` counts as its end. */

/* curves.c. A mask has a bit for each channel. Sample 0 is the oldest. */
enum { CHANNEL_COUNT = 8, ALL_CHANNELS = 0xFF };
void curves_clear(uint8_t mask);
void curves_write(uint8_t mask, const uint8_t *bytes, size_t words);
size_t curve_length(size_t channel);
uint16_t curve_sample(size_t channel, size_t index);

/* project.c. Controls and variables are read where they lie in flash. NULL means there is none. */
enum { CONTROL_HEADER_SIZE = 16, SLOT_SIZE = 32 };
void project_restore_config(void);
void project_start(void);
Library project_library(size_t id);
const uint16_t *project_picture(size_t id);
const uint8_t *project_next_control(const uint8_t *previous); /* NULL gives the first. */
size_t project_slots_per_picture(void);
const uint8_t *project_variable(size_t slot);

/* touch.c */
enum { TOUCH_REGISTERS_SIZE = 6 };
void touch_reset(void);
void touch_advance(uint32_t elapsed_ms);
void touch_run_cycle(uint32_t cycle_ms);
void touch_cancel(void);
void touch_clear_flag(void);
void touch_get_registers(uint8_t values[TOUCH_REGISTERS_SIZE]);
uint32_t touch_idle_ms(void);
void touch_start_calibration(void);
unsigned touch_crosses_left(void);

/* controls.c */
void controls_reset(void);
void controls_press(Point point);
void controls_move(Point point);
void controls_hold(Point point, uint32_t held_ms);
void controls_release(void);
void controls_cancel(void);
void controls_request_software(uint8_t code);
void controls_run_software(void);
void controls_draw_effect(void);
bool controls_clicked(void); /* Whether the last touch sounded the buzzer. */

/* actions.c */
size_t control_size(const uint8_t *control); /* It is 0 for a kind that this port lacks. */
void action_press(const uint8_t *control);
void action_hold(const uint8_t *control, Point point, uint32_t held_ms);
void action_release(const uint8_t *control);

/* display.c and graphics.c. The screen is redrawn only if it was invalidated. */
enum { MAX_VARIABLES = 128, MAX_LISTED_ICONS = 8 };
/* What a variable of the current picture drew at the last refresh. */
typedef struct {
    uint16_t vp;
    uint16_t icon_count; /* Only the first MAX_LISTED_ICONS are listed. */
    uint16_t icons[MAX_LISTED_ICONS];
} Drawn;
const Drawn *display_drawn(size_t index); /* It is NULL past the last variable. */
void display_icon(size_t library, uint16_t id, Point at, bool is_opaque);
void display_invalidate(void);
void display_refresh(void);
bool variable_is_supported(const uint8_t *slot);
void variable_initialize(const uint8_t *slot);
void graphics_draw(const uint8_t *slot);

#endif
