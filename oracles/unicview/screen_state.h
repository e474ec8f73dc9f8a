/* The state of the screen and of what is being done to it.  A watcher knows only of the finger. */
#ifndef PNL_ORACLES_UNICVIEW_SCREEN_STATE_H
#define PNL_ORACLES_UNICVIEW_SCREEN_STATE_H

#include "oracles/storage.h"
#include "oracles/unicview/objects.h"

enum { UV_YEAR, UV_MONTH, UV_DAY, UV_WEEKDAY, UV_HOUR, UV_MINUTE, UV_SECOND, UV_RTC_LENGTH };
/* The manual gives no depth; this is more than the widest screen can plot. */
enum { UV_CURVES = 8, UV_CURVE_DEPTH = 2048 };

struct uv_curve {
    size_t total;
    uint16_t *samples; /* a ring of UV_CURVE_DEPTH, from the first sample on */
};

/* What the screen was last refreshed from. With no objects, only the picture is kept. */
struct uv_frame {
    uint32_t picture;
    struct pnl_storage ram;
    struct uv_curve curves[UV_CURVES];
    uint8_t rtc[UV_RTC_LENGTH];
    bool is_broken; /* memory ran out */
};

struct uv_held {
    const struct pnl_object *control; /* NULL if the finger is on none */
    struct pnl_box area;
    struct pnl_point shift; /* from its own page to the screen */
    uint32_t page;          /* shown when it was pressed */
};

struct uv_touch {
    bool is_down;
    bool is_asleep;
    int64_t pressed_us;
    int64_t last_us;
    uint32_t crosses_left;
    struct pnl_point point;
    struct uv_held held;
};

/* Software controls wait for the next cycle. */
struct uv_soft_queue {
    size_t count;
    uint8_t codes[16];
};

struct uv_keyboard {
    bool is_open;
    struct pnl_object control;
    uint32_t over; /* the page that it is open on */
    uint32_t page; /* the page with its keys */
    struct pnl_box area;
    struct pnl_point shift;
    struct pnl_object caps_key; /* has no kind while Caps Lock is off */
    uint8_t entry[UINT8_MAX];
    size_t length;
    size_t cursor;
};

/* An image animation. */
struct uv_slides {
    bool is_running;
    uint32_t first;
    uint32_t last;
    int64_t frame_us;
    int64_t start_us;
};

/* State keys that every firmware has, at the end of its table. */
enum uv_screen_key {
    UV_SEEN_TEXT,
    UV_SEEN_ICON,
    UV_SEEN_SLOT_TEXT,
    UV_SEEN_SLOT_ICON,
    UV_SEEN_KEYBOARD,
    UV_SEEN_ENTRY,
    UV_SCREEN_KEYS,
};

#endif
