#include "display.h"

enum { WRITE_REGISTER = 0x80, WRITE_VP = 0x82, READ_VP = 0x83, BACKLIGHT = 0x01, PAGE = 0x03 };
enum { ONE_WORD_FRAME = 9, TIMEOUT_MS = 100 };

#define HIGH_FIRST(word) (uint8_t)((word) >> 8), (uint8_t)(word)

static void send_frame(const uint8_t *body, uint8_t length)
{
    uart_send((const uint8_t[]){0x5A, 0xA5, length}, 3);
    uart_send(body, length);
}

void display_write(uint16_t vp, uint16_t value)
{
    send_frame((const uint8_t[]){WRITE_VP, HIGH_FIRST(vp), HIGH_FIRST(value)}, 5);
}

void display_show_page(uint16_t page)
{
    send_frame((const uint8_t[]){WRITE_REGISTER, PAGE, HIGH_FIRST(page)}, 4);
}

void display_set_backlight(uint8_t level)
{
    send_frame((const uint8_t[]){WRITE_REGISTER, BACKLIGHT, level}, 3);
}

bool display_poll(uint16_t *vp, uint16_t *value)
{
    static const uint8_t start[] = {0x5A, 0xA5, 6, READ_VP};
    static uint8_t frame[ONE_WORD_FRAME];
    static size_t length;
    while (length < sizeof frame && uart_receive(&frame[length])) {
        bool fits = length >= sizeof start || frame[length] == start[length];
        /* A byte that spoils one frame may start the next. */
        length = fits ? length + 1 : frame[length] == start[0];
    }
    if (length < sizeof frame) {
        return false;
    }
    length = 0;
    *vp = (uint16_t)(frame[4] << 8 | frame[5]);
    *value = (uint16_t)(frame[7] << 8 | frame[8]);
    return true;
}

bool display_read(uint16_t vp, uint16_t *value)
{
    send_frame((const uint8_t[]){READ_VP, HIGH_FIRST(vp), 1}, 4);
    for (int waited_ms = 0; waited_ms < TIMEOUT_MS; waited_ms++) {
        for (uint16_t answered = 0; display_poll(&answered, value);) {
            if (answered == vp) {
                return true;
            }
        }
        delay_ms(1);
    }
    return false;
}
