/* These structs hold an ezLCD's drawing state, frames and layers. Each certainty applies to the
 * member before it. */
#ifndef PNL_ORACLES_EZLCD_DISPLAY_H
#define PNL_ORACLES_EZLCD_DISPLAY_H

#include "oracles/ezlcd/settings.h"
#include "oracles/raster/raster.h"

enum { EZ_SLOTS = 256 };

struct ez_place {
    struct pnl_point point;
    enum pnl_certainty certainty;
};

struct ez_pen {
    struct pnl_brush ink;
    struct pnl_brush paper;
    uint8_t alpha;
    enum pnl_certainty alpha_certainty;
    struct ez_place place;
    bool is_saved[EZ_SLOTS];
    struct pnl_box edit_box;
    enum pnl_certainty edit_certainty;
    uint8_t font;
    enum pnl_direction direction;
};

struct ez_frame {
    struct pnl_image raster; /* empty until first used */
    uint32_t key;
};

enum { EZ_BACK, EZ_FRONT, EZ_LAYERS };

struct ez_layer {
    bool is_visible;
    enum pnl_certainty visible_certainty;
    uint8_t frame;
    enum pnl_certainty frame_certainty;
};

struct ez_display {
    struct ez_frame frames[EZ_MAX_FRAMES];
    struct ez_layer layers[EZ_LAYERS];
    uint8_t draw_frame;
    enum pnl_certainty draw_certainty;
    bool has_used_assumed_frame;
    bool is_light_on;
    uint8_t brightness;
    bool is_light_known; /* this and the next are for a monitor */
    bool is_brightness_known;
};

struct ez_stroke {
    struct pnl_image *raster;
    struct pnl_brush brush;
};

#endif
