/* What the parts of the firmware offer each other. A board layer needs only panel.h. */
#ifndef UNICVIEW_PORT_FIRMWARE_H
#define UNICVIEW_PORT_FIRMWARE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint32_t big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static inline bool range_fits(size_t first, size_t count, size_t limit)
{
    return count > 0 && first < limit && count <= limit - first;
}

/* link.c */
void link_reset(void);
void link_advance(uint32_t elapsed_ms);

/* registers.c. Here and in storage.c, a read or write that does not fit is ignored whole. */
enum { CONFIG_OPTIONS_1 = 0x2, CONFIG_HEADER_HIGH = 0x3, CONFIG_AWAKE_LEVEL = 0x6 };
enum { CONFIG_ASLEEP_LEVEL = 0x7, CONFIG_SLEEP_SECONDS = 0x8, CONFIG_HEADER_LOW = 0xA };
enum { CONFIG_OPTIONS_2 = 0xC, CONFIG_SIZE = 13 };
extern uint8_t saved_config[CONFIG_SIZE];
void registers_reset(void);
void registers_count_down(uint32_t timer_ticks);
void registers_write(size_t first, const uint8_t *values, size_t count);
bool registers_read(size_t first, uint8_t *values, size_t count);

/* clock.c. The byte arrays are BCD, in register order (6.1). */
enum { RUN_TIME_SIZE = 4, RTC_SIZE = 7 };
void clock_reset(void);
uint32_t clock_run_seconds(void);
void clock_get_run_time(uint8_t bcd[RUN_TIME_SIZE]);
void clock_get_rtc(uint8_t bcd[RTC_SIZE]);
void clock_stage_rtc(size_t field, uint8_t bcd);
void clock_commit_rtc(void);

/* storage.c. Addresses and lengths are in words. */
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
void flash_transfer(uint8_t library, Transfer transfer);
void database_transfer(Transfer transfer);

#endif
