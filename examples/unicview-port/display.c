/* The screen refresh (4.3), and the display variables that it draws (8.3). */
#include "firmware.h"

#include <string.h>

/* A variable's slot. The offsets further down count from the start of the slot too. */
enum { KIND = 0x01, PP = 0x02, PARAMETERS = 0x06, VP = 0x06, NO_PP = 0xFFFF };
enum { WHITE = 0xFFFF, CROSS_ARM = 8, CROSS_MARGIN = 20 };

static bool is_stale;
static Drawn drawn[MAX_VARIABLES];
static size_t drawn_count;

const Drawn *display_drawn(size_t index)
{
    return index < drawn_count ? &drawn[index] : NULL;
}

void display_icon(size_t library, uint16_t id, Point at, bool is_opaque)
{
    Drawn *variable = &drawn[drawn_count - 1];
    if (variable->icon_count < MAX_LISTED_ICONS) {
        variable->icons[variable->icon_count] = id;
    }
    variable->icon_count++;
    draw_icon(project_library(library), id, at, is_opaque);
}

/* 8.3.1. Assumed: the values are spread evenly over the icons. */
static void draw_dynamic_icon(const uint8_t *slot)
{
    enum { POSITION = 0x08, VALUES = 0x0C, ICONS = 0x10, LIBRARY = 0x14, OPAQUE };
    Range range = range_at(&slot[VALUES]);
    Range icons = {word_at(&slot[ICONS]), word_at(&slot[ICONS + 2])};
    int32_t value = vp_value(word_at(&slot[VP]), WHOLE_WORD, range);
    if (value >= range.min && value <= range.max) {
        display_icon(slot[LIBRARY], (uint16_t)scale(value, range, icons), point_at(&slot[POSITION]),
                     slot[OPAQUE] != 0);
    }
}

/* 8.3.3. Assumed: the offset is subtracted, so that it can centre the handle. */
static void draw_slider(const uint8_t *slot)
{
    enum { VALUES = 0x08, TRACK = 0x0C, ICON = 0x10, ACROSS = 0x12, OFFSET = 0x14, VERTICAL };
    enum { LIBRARY = 0x16, OPAQUE, VP_MODE };
    Range range = range_at(&slot[VALUES]);
    Range track = {word_at(&slot[TRACK]), word_at(&slot[TRACK + 2])};
    int32_t value = vp_value(word_at(&slot[VP]), slot[VP_MODE], range);
    int32_t along = scale(value, range, track) - slot[OFFSET];
    int32_t across = word_at(&slot[ACROSS]);
    display_icon(slot[LIBRARY], word_at(&slot[ICON]),
                 slot[VERTICAL] ? (Point){across, along} : (Point){along, across},
                 slot[OPAQUE] != 0);
}

/* 8.3.14. The plot grows from the left, and scrolls once it has reached the right (4.4.6). */
static void draw_trend_curve(const uint8_t *slot)
{
    enum { AREA = 0x08, ORIGIN_Y = 0x10, ORIGIN_VALUE = 0x12, COLOR = 0x14, ZOOM = 0x16 };
    enum { CHANNEL = 0x18, X_STEP };
    Area area = area_at(&slot[AREA]);
    if (slot[X_STEP] == 0 || area.last.x < area.first.x) {
        return;
    }
    Pen pen = {.color = word_at(&slot[COLOR]), .clip = area};
    size_t length = curve_length(slot[CHANNEL]);
    size_t room = (size_t)(area.last.x - area.first.x) / slot[X_STEP] + 1;
    size_t first = length > room ? length - room : 0;
    Point previous = {0, 0};
    for (size_t i = first; i < length; i++) {
        int64_t above_origin =
            to_signed(curve_sample(slot[CHANNEL], i)) - to_signed(word_at(&slot[ORIGIN_VALUE]));
        int32_t y = word_at(&slot[ORIGIN_Y]) - (int32_t)(above_origin * word_at(&slot[ZOOM]) / 256);
        /* Assumed: a sample that is off the scale is drawn on the edge. */
        Point point = {area.first.x + (int32_t)(i - first) * slot[X_STEP],
                       clamp(y, area.first.y, area.last.y)};
        draw_line(&pen, i == first ? point : previous, point);
        previous = point;
    }
}

typedef struct {
    uint8_t code;
    uint8_t pp_words;
    void (*draw)(const uint8_t *slot);
} Kind;

static const Kind *kind_of(const uint8_t *slot)
{
    /* 8.3.15 gives a PP length of 6 words, but its length field says 8, which its fields need. */
    static const Kind kinds[] = {
        {0x00, 8, draw_dynamic_icon},
        {0x02, 10, draw_slider},
        {0x20, 10, draw_trend_curve},
        {0x21, 8, graphics_draw},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        if (kinds[i].code == slot[KIND]) {
            return &kinds[i];
        }
    }
    return NULL;
}

bool variable_is_supported(const uint8_t *slot)
{
    return kind_of(slot) != NULL;
}

void variable_initialize(const uint8_t *slot)
{
    if (word_at(&slot[PP]) != NO_PP) {
        vp_write(word_at(&slot[PP]), &slot[PARAMETERS], kind_of(slot)->pp_words);
    }
}

/* A variable with a PP takes its parameters from RAM, where the host can change them (8.1). */
static void draw_variable(const uint8_t *in_flash)
{
    const Kind *kind = kind_of(in_flash);
    uint8_t slot[SLOT_SIZE];
    memcpy(slot, in_flash, sizeof slot);
    if (word_at(&slot[PP]) != NO_PP) {
        vp_read(word_at(&slot[PP]), &slot[PARAMETERS], kind->pp_words);
    }
    drawn[drawn_count++] = (Drawn){.vp = word_at(&slot[VP])};
    kind->draw(slot);
}

static void draw_screen(size_t picture)
{
    draw_background(project_picture(picture));
    controls_draw_effect();
    size_t slots = project_slots_per_picture();
    for (size_t i = 0; i < slots; i++) {
        const uint8_t *slot = project_variable(picture * slots + i);
        if (slot) {
            draw_variable(slot);
        }
    }
}

/* Assumed: where the crosses are. The last is in the middle, and the others in the corners. */
static void draw_calibration(unsigned crosses_left)
{
    Point at = {SCREEN_WIDTH / 2, SCREEN_HEIGHT / 2};
    if (crosses_left > 1) {
        at.x = crosses_left % 2 ? CROSS_MARGIN : SCREEN_WIDTH - CROSS_MARGIN;
        at.y = crosses_left > 3 ? SCREEN_HEIGHT - CROSS_MARGIN : CROSS_MARGIN;
    }
    Pen pen = {.color = WHITE, .clip = whole_screen};
    draw_background(NULL);
    draw_line(&pen, (Point){at.x - CROSS_ARM, at.y}, (Point){at.x + CROSS_ARM, at.y});
    draw_line(&pen, (Point){at.x, at.y - CROSS_ARM}, (Point){at.x, at.y + CROSS_ARM});
}

void display_invalidate(void)
{
    is_stale = true;
}

/* Nothing is refreshed while a video plays (6.4). */
void display_refresh(void)
{
    if (!is_stale || registers_video_is_playing()) {
        return;
    }
    is_stale = false;
    drawn_count = 0;
    if (touch_crosses_left() > 0) {
        draw_calibration(touch_crosses_left());
    } else {
        draw_screen(registers_picture());
    }
}
