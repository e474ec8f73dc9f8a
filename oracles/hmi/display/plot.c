/* This file draws the trend curve display (4.4.6, 8.3.14). */
#include "oracles/hmi/display/display.h"

void pnl_hmi_draw_curve(struct hmi_view *view, const struct pnl_object *variable)
{
    enum { UNIT_ZOOM = 256 };
    struct pnl_box area = pnl_hmi_box(variable, UV_F_AREA);
    struct pnl_brush brush = pnl_hmi_brush(uv_field(variable, UV_F_COLOR));
    int step = (int)pnl_later(uv_field(variable, UV_F_STEP), 1);
    view->is_unsure = true;
    if (uv_field(variable, UV_F_CHANNEL) >= HMI_CURVES || area.right < area.left ||
        area.bottom < area.top) {
        return;
    }
    const struct hmi_curve *curve = &view->hmi->frame.curves[uv_field(variable, UV_F_CHANNEL)];
    size_t count = (size_t)pnl_earlier(pnl_earlier((int64_t)curve->total, HMI_CURVE_DEPTH),
                                       (area.right - area.left) / step + 1);
    struct pnl_point before = {0, 0};
    for (size_t i = 0; i < count; i++) {
        int64_t sample =
            pnl_signed(curve->samples[(curve->total - count + i) % HMI_CURVE_DEPTH], 2);
        int64_t rise = (sample - pnl_signed(uv_field(variable, UV_F_ORIGIN_VALUE), 2)) *
                       uv_field(variable, UV_F_ZOOM) / UNIT_ZOOM;
        int64_t y =
            pnl_earlier(pnl_later(uv_field(variable, UV_F_ORIGIN_Y) - rise, area.top), area.bottom);
        struct pnl_point point = {area.left + (int)i * step, (int)y};
        if (pnl_hmi_afford(view, pnl_box_between(i == 0 ? point : before, point))) {
            pnl_line(view->raster, i == 0 ? point : before, point, &brush);
        }
        before = point;
    }
}
