/* The RGB565 frame buffer (4.1), and the drawing of pictures, icons and filled areas. */
#include "firmware.h"

#include <string.h>

const Area whole_screen = {{0, 0}, {SCREEN_WIDTH - 1, SCREEN_HEIGHT - 1}};

static uint16_t frame[SCREEN_PIXELS];

const uint16_t *panel_frame_buffer(void)
{
    return frame;
}

static size_t index_of(Point point)
{
    return (size_t)point.y * SCREEN_WIDTH + (size_t)point.x;
}

static Area overlap(Area a, Area b)
{
    return (Area){
        {a.first.x > b.first.x ? a.first.x : b.first.x,
         a.first.y > b.first.y ? a.first.y : b.first.y},
        {a.last.x < b.last.x ? a.last.x : b.last.x, a.last.y < b.last.y ? a.last.y : b.last.y}};
}

void draw_pixel(Point point, uint16_t color)
{
    if (contains(whole_screen, point)) {
        frame[index_of(point)] = color;
    }
}

void draw_background(const uint16_t *picture)
{
    if (picture) {
        memcpy(frame, picture, sizeof frame);
    } else {
        memset(frame, 0, sizeof frame);
    }
}

void draw_picture_part(const uint16_t *picture, Area part, Point to)
{
    Area source = overlap(part, whole_screen);
    for (int32_t y = source.first.y; picture && y <= source.last.y; y++) {
        for (int32_t x = source.first.x; x <= source.last.x; x++) {
            draw_pixel((Point){to.x + x - part.first.x, to.y + y - part.first.y},
                       picture[index_of((Point){x, y})]);
        }
    }
}

/*
 * The guide does not describe an icon library, so this is the form that DGUS I tools write. It
 * starts with an entry for each icon: width, height, the word address of its pixels, and its
 * transparent color. The top four bits of the address extend the width and the height.
 */
void draw_icon(Library library, size_t id, Point at, bool is_opaque)
{
    enum { WIDTH, HEIGHT, ADDRESS, TRANSPARENT = 6, ENTRY_SIZE = 8, INDEX_SIZE = 0x40000 };
    if (library.size < INDEX_SIZE || id >= INDEX_SIZE / ENTRY_SIZE) {
        return;
    }
    const uint8_t *entry = &library.bytes[id * ENTRY_SIZE];
    int32_t width = (entry[ADDRESS] >> 6) << 8 | entry[WIDTH];
    int32_t height = (entry[ADDRESS] >> 4 & 3) << 8 | entry[HEIGHT];
    size_t word = big_endian(&entry[ADDRESS], 4) & 0x0FFFFFFF;
    if (!range_fits(word, (size_t)width * (size_t)height, library.size / 2)) {
        return;
    }
    for (int32_t y = 0; y < height; y++) {
        for (int32_t x = 0; x < width; x++, word++) {
            uint16_t color = word_at(&library.bytes[word * 2]);
            if (is_opaque || color != word_at(&entry[TRANSPARENT])) {
                draw_pixel((Point){at.x + x, at.y + y}, color);
            }
        }
    }
}

void draw_filled(Pen pen, Area area)
{
    area = overlap(overlap(area, pen.clip), whole_screen);
    for (int32_t y = area.first.y; y <= area.last.y; y++) {
        for (int32_t x = area.first.x; x <= area.last.x; x++) {
            frame[index_of((Point){x, y})] = pen.color;
        }
    }
}

void draw_inverted(Area area, uint16_t bits)
{
    area = overlap(area, whole_screen);
    for (int32_t y = area.first.y; y <= area.last.y; y++) {
        for (int32_t x = area.first.x; x <= area.last.x; x++) {
            frame[index_of((Point){x, y})] ^= bits;
        }
    }
}

/* Assumed: the zoom is by 2. Going backwards lets a part be enlarged where it stands. */
void draw_zoomed(Area part, Point to)
{
    Area source = overlap(part, whole_screen);
    for (int32_t y = source.last.y; y >= source.first.y; y--) {
        for (int32_t x = source.last.x; x >= source.first.x; x--) {
            Pen pen = {.color = frame[index_of((Point){x, y})], .clip = whole_screen};
            Point corner = {to.x + 2 * (x - part.first.x), to.y + 2 * (y - part.first.y)};
            draw_filled(pen, (Area){corner, {corner.x + 1, corner.y + 1}});
        }
    }
}

/* A pixel is painted as it goes on the stack, so none goes there twice and the stack has room. */
void draw_flood(Point start, uint16_t color)
{
    static const Point sides[] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    static uint32_t stack[SCREEN_PIXELS];
    if (!contains(whole_screen, start) || frame[index_of(start)] == color) {
        return;
    }
    uint16_t old_color = frame[index_of(start)];
    size_t depth = 0;
    frame[index_of(start)] = color;
    stack[depth++] = (uint32_t)index_of(start);
    while (depth > 0) {
        int32_t index = (int32_t)stack[--depth];
        for (size_t i = 0; i < sizeof sides / sizeof sides[0]; i++) {
            Point next = {index % SCREEN_WIDTH + sides[i].x, index / SCREEN_WIDTH + sides[i].y};
            if (contains(whole_screen, next) && frame[index_of(next)] == old_color) {
                frame[index_of(next)] = color;
                stack[depth++] = (uint32_t)index_of(next);
            }
        }
    }
}
