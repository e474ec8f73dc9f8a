/*
 * This file carries out the commands of chapter 4. The port stores no pictures, so it ignores 70,
 * 71, 9B and 9C, and its bottom layer (4.9) stays black and needs no memory.
 */
#include "internal.h"

enum { VERSION = 0x10, MAX_SPACING = 0x7F, MAX_BRIGHTNESS = 100, BUZZER_STEP_MS = 10 };
enum { SHOW_FOREGROUND = 0x80, SHOW_BACKGROUND = 0x40 };
#define UNLOCK UINT32_C(0x55AA5AA5)
#define TOUCH_ON UINT32_C(0x669969FF)
#define TOUCH_OFF UINT32_C(0x66996900)
#define COUNT(array) (sizeof(array) / sizeof(array)[0])

/* The data of a frame that has not been read yet. */
typedef struct {
    const uint8_t *next;
    size_t left;
} Data;

static uint8_t take_byte(Data *data)
{
    data->left--;
    return *data->next++;
}

static uint16_t take_word(Data *data)
{
    uint8_t high = take_byte(data);
    return (uint16_t)(high << 8 | take_byte(data));
}

static uint32_t take_long(Data *data)
{
    uint32_t high = take_word(data);
    return high << 16 | take_word(data);
}

static Point take_point(Data *data)
{
    int32_t x = take_word(data);
    return (Point){x, take_word(data)};
}

static void handshake(void)
{
    static const uint8_t answer[] = {FRAME_HEAD, VERSION};
    board_transmit(answer, sizeof answer);
}

static void set_palette(Data *data)
{
    panel.foreground = take_word(data);
    panel.background = take_word(data);
}

static void set_spacing(Data *data)
{
    uint8_t x = take_byte(data);
    uint8_t y = take_byte(data);
    if (x <= MAX_SPACING && y <= MAX_SPACING) {
        panel.spacing_x = x;
        panel.spacing_y = y;
    }
}

static void text(Data *data, int32_t size)
{
    Point start = take_point(data);
    TextStyle style = {size / 2, size, panel.foreground, panel.background, true, true};
    draw_text(start, &style, data->next, data->left);
}

static void styled_text(Data *data)
{
    static const struct {
        uint8_t id, ascii_width, height;
    } fonts[] = {{0x00, 8, 8}, {0x20, 8, 16}, {0x21, 16, 32}, {0x22, 6, 12}, {0x23, 12, 24}};
    Point start = take_point(data);
    uint8_t font = take_byte(data);
    uint8_t mode = take_byte(data);
    uint16_t foreground = take_word(data);
    uint16_t background = take_word(data);
    for (size_t i = 0; i < COUNT(fonts); i++) {
        if (fonts[i].id == font) {
            TextStyle style = {
                fonts[i].ascii_width, fonts[i].height,        foreground,
                background,           mode & SHOW_FOREGROUND, mode & SHOW_BACKGROUND};
            draw_text(start, &style, data->next, data->left);
        }
    }
}

static void points(Data *data, uint16_t colour)
{
    while (data->left > 0) {
        draw_point(take_point(data), colour);
    }
}

static void curves(Data *data)
{
    Point top = take_point(data);
    Point bottom = {top.x, take_word(data)};
    draw_line(top, bottom, take_word(data));
    while (data->left > 0) {
        Point sample = {top.x, take_word(data)};
        draw_point(sample, take_word(data));
    }
}

static void lines(Data *data, uint16_t colour)
{
    Point from = take_point(data);
    while (data->left > 0) {
        Point to = take_point(data);
        draw_line(from, to, colour);
        from = to;
    }
}

static void spectrum(Data *data)
{
    Point base = take_point(data);
    uint8_t tallest = take_byte(data);
    for (; data->left > 0; base.x++) {
        uint8_t height = take_byte(data);
        height = height < tallest ? height : tallest;
        fill_rectangle((Point){base.x, base.y - tallest}, base, panel.background);
        fill_rectangle((Point){base.x, base.y - height}, base, panel.foreground);
    }
}

static void chart(Data *data)
{
    int32_t x = take_word(data);
    int32_t step = take_word(data);
    Point from = {x, take_word(data)};
    while (data->left > 0 && from.x < SCREEN_WIDTH) {
        Point to = {from.x + step, take_word(data)};
        draw_line(from, to, panel.foreground);
        from = to;
    }
}

static void circle(Data *data)
{
    uint8_t type = take_byte(data);
    Point centre = take_point(data);
    if (type <= 1) {
        draw_circle(centre, take_byte(data), type == 1 ? panel.foreground : panel.background);
    }
}

static void rectangles(Data *data, void (*draw)(Point, Point, uint16_t), uint16_t colour)
{
    while (data->left > 0) {
        Point top_left = take_point(data);
        draw(top_left, take_point(data), colour);
    }
}

static void backlight_on(Data *data)
{
    uint8_t level = data->left > 0 ? take_byte(data) : panel.brightness;
    if (level >= 1 && level <= MAX_BRIGHTNESS) {
        panel.brightness = level;
        panel.backlight_on = true;
    }
}

static void configure(Data *data)
{
    static const uint32_t rates[] = {1200,  2400,  4800,  9600,   19200,  38400,  57600,  115200,
                                     28800, 76800, 62500, 125000, 250000, 230400, 345600, 691200};
    uint32_t key = take_long(data);
    take_byte(data); /* Tft_id is reserved. */
    uint8_t rate = take_byte(data);
    if (key == UNLOCK && rate < COUNT(rates)) {
        panel.baud = rates[rate];
        board_save_baud(panel.baud);
    }
}

static void control_touch(Data *data)
{
    uint32_t key = take_long(data);
    if (key == TOUCH_ON || key == TOUCH_OFF) {
        panel.touch_on = key == TOUCH_ON;
    } else if (key == UNLOCK) {
        input_start_calibration();
    }
}

/* Whether the data is `fixed` bytes and then whole items of `item` bytes. */
static bool is_list(size_t length, size_t fixed, size_t item)
{
    return length >= fixed && (length - fixed) % item == 0;
}

/* The manual does not say what a frame of the wrong length does. Here it does nothing. */
static bool has_right_length(uint8_t command, size_t length)
{
    switch (command) {
    case 0x00:
    case 0x52:
    case 0x5E:
        return length == 0;
    case 0x5F:
        return length <= 1;
    case 0x79:
        return length == 1;
    case 0x41:
        return length == 2;
    case 0x40:
    case 0xE4:
        return length == 4;
    case 0x57:
        return length == 6;
    case 0xE0:
        return length == 7;
    case 0x54:
    case 0x55:
    case 0x6E:
    case 0x6F:
        return length >= 4;
    case 0x75:
        return length >= 5;
    case 0x98:
        return length >= 10;
    case 0x76:
        return is_list(length, 6, 2);
    case 0x50:
    case 0x51:
    case 0x56:
    case 0x5D:
        return is_list(length, 4, 4);
    case 0x74:
        return is_list(length, 8, 4);
    case 0x59:
    case 0x5A:
    case 0x5B:
    case 0x69:
        return is_list(length, 8, 8);
    default:
        return false;
    }
}

void command_run(uint8_t command, const uint8_t *bytes, size_t length)
{
    Data data = {bytes, length};
    if (!has_right_length(command, length)) {
        return;
    }
    switch (command) {
    case 0x00:
        handshake();
        break;
    case 0x40:
        set_palette(&data);
        break;
    case 0x41:
        set_spacing(&data);
        break;
    case 0x50:
        points(&data, panel.background);
        break;
    case 0x51:
        points(&data, panel.foreground);
        break;
    case 0x52:
        fill_screen(panel.background);
        break;
    case 0x54:
        text(&data, 16);
        break;
    case 0x55:
        text(&data, 32);
        break;
    case 0x56:
        lines(&data, panel.foreground);
        break;
    case 0x57:
        circle(&data);
        break;
    case 0x59:
        rectangles(&data, draw_rectangle, panel.foreground);
        break;
    case 0x5A:
        rectangles(&data, fill_rectangle, panel.background);
        break;
    case 0x5B:
        rectangles(&data, fill_rectangle, panel.foreground);
        break;
    case 0x5D:
        lines(&data, panel.background);
        break;
    case 0x5E:
        panel.backlight_on = false;
        break;
    case 0x5F:
        backlight_on(&data);
        break;
    case 0x69:
        rectangles(&data, draw_rectangle, panel.background);
        break;
    case 0x6E:
        text(&data, 12);
        break;
    case 0x6F:
        text(&data, 24);
        break;
    case 0x74:
        curves(&data);
        break;
    case 0x75:
        spectrum(&data);
        break;
    case 0x76:
        chart(&data);
        break;
    case 0x79:
        panel.buzzer_ms = (uint32_t)take_byte(&data) * BUZZER_STEP_MS;
        break;
    case 0x98:
        styled_text(&data);
        break;
    case 0xE0:
        configure(&data);
        break;
    case 0xE4:
        control_touch(&data);
        break;
    default:
        break;
    }
}
