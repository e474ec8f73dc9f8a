/* A layout lists the pages and their controls, as read from a project's layout.txt. The format is
 * in docs/vlcds.md. */
#ifndef PNL_ORACLES_VLCDS_LAYOUT_H
#define PNL_ORACLES_VLCDS_LAYOUT_H

#include "codecs/vlcds/vlcds.h"
#include "oracles/project.h"
#include "oracles/raster/raster.h"

enum { VL_MOST_CONTROLS = 1024, VL_LAST_PICTURE = 255, VL_WAVE_WIDTH = 400, VL_WAVE_HEIGHT = 255 };

enum vl_kind {
    VL_LABEL,
    VL_NUMBER,
    VL_BUTTON,
    VL_EDIT,
    VL_PROGRESS,
    VL_CHECKBOX,
    VL_DIAL,
    VL_BAR,
    VL_WATER,
    VL_THERMOMETER,
    VL_BATTERY,
    VL_WAVEFORM,
    VL_SLIDER,
    VL_KIND_COUNT,
};

extern const struct vl_kind_row {
    const char *name;
    uint32_t most; /* its largest value; 0 if it has no value */
} pnl_vl_kinds[VL_KIND_COUNT];

struct vl_text {
    size_t length;
    uint8_t bytes[VL_MOST_TEXT];
};

/* The manual does not say whether different kinds of control share their ids, so each kind has its
 * own. */
struct vl_address {
    enum vl_kind kind;
    uint8_t page;
    uint8_t id;
};

struct vl_control {
    struct vl_address address;
    struct pnl_box box;
    uint32_t fg;
    uint32_t bg;
    int font;
    uint32_t value; /* 1 or 0 for a check box; what a button uploads */
    struct vl_text text;
    bool is_transparent;
    bool has_keyboard;
    enum vl_key_type key;
    int target; /* a button's edit box or page; -1 if none */
};

struct vl_page {
    bool exists;
    uint32_t bg;
    int picture; /* -1 if none */
};

struct vl_layout {
    struct vl_page pages[VL_NO_PAGE + 1];
    const struct vl_control *controls;
    size_t count;
};

/* Returns a control with the default for every option. */
struct vl_control pnl_vl_control_at(struct vl_address address, struct pnl_box box);
const struct vl_control *pnl_vl_layout_find(const struct vl_layout *layout,
                                            struct vl_address address);
/* Numbers the pictures. If the project has a layout, reads it and stores it in `prepared`. */
bool pnl_vl_prepare_project(struct pnl_project *project, struct pnl_error *error);

static inline bool vl_is_same_address(struct vl_address one, struct vl_address other)
{
    return one.kind == other.kind && one.page == other.page && one.id == other.id;
}

#endif
