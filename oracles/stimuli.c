#include "oracles/stimuli.h"

#include "oracles/oracle.h"

void pnl_stimulate(struct pnl_stimuli *stimuli, const struct pnl_stimulus *stimulus)
{
    pnl_buffer_add(&stimuli->list, stimulus, sizeof *stimulus);
}

void pnl_stimulate_rows(struct pnl_stimuli *stimuli, enum pnl_stimulus_kind kind, size_t row,
                        size_t last_row)
{
    pnl_stimulate(stimuli, &(struct pnl_stimulus){kind, row, .last_row = last_row});
}

void pnl_stimulate_at(struct pnl_stimuli *stimuli, enum pnl_stimulus_kind kind,
                      struct pnl_point point)
{
    pnl_stimulate(stimuli, &(struct pnl_stimulus){kind, .point = point});
}

void pnl_stimulate_with(struct pnl_stimuli *stimuli, enum pnl_stimulus_kind kind, uint32_t value)
{
    pnl_stimulate(stimuli, &(struct pnl_stimulus){kind, .values = {value}});
}

struct pnl_box pnl_whole_screen(const struct pnl_stimuli *stimuli)
{
    const uint32_t *values = stimuli->settings->values;
    return pnl_box_at((struct pnl_point){0, 0}, (int)values[PNL_SET_WIDTH],
                      (int)values[PNL_SET_HEIGHT]);
}

static int any_between(struct pnl_stimuli *stimuli, int least, int most)
{
    uint32_t count = (uint32_t)(most - least) + 1;
    uint32_t way = pnl_any_below(stimuli, 12);
    int offset = (int)pnl_any_below(stimuli, way < 2 && count > 2 ? 2 : count);
    return way == 0 ? most - offset : least + offset;
}

struct pnl_point pnl_any_point_in(struct pnl_stimuli *stimuli, struct pnl_box box)
{
    int x = any_between(stimuli, box.left, box.right);
    return (struct pnl_point){x, any_between(stimuli, box.top, box.bottom)};
}

struct pnl_box pnl_any_box_in(struct pnl_stimuli *stimuli, struct pnl_box box)
{
    struct pnl_point corner = pnl_any_point_in(stimuli, box);
    struct pnl_box near = pnl_box_overlap(box, pnl_box_around(corner, 12));
    return pnl_box_between(corner,
                           pnl_any_point_in(stimuli, pnl_one_in(stimuli->random, 3) ? near : box));
}

struct pnl_point pnl_aim_at(struct pnl_stimuli *stimuli, struct pnl_box box)
{
    struct pnl_box screen = pnl_whole_screen(stimuli);
    struct pnl_box inner = pnl_box_overlap(pnl_box_grown(box, -PNL_TOUCH_EDGE), screen);
    if (inner.right < inner.left || inner.bottom < inner.top) {
        return pnl_any_point_in(stimuli, screen);
    }
    struct pnl_point point = pnl_any_point_in(stimuli, inner);
    struct pnl_box outer = pnl_box_grown(box, PNL_TOUCH_EDGE + 1);
    const struct pnl_point misses[] = {{outer.left, point.y},
                                       {outer.right, point.y},
                                       {point.x, outer.top},
                                       {point.x, outer.bottom}};
    uint32_t side = pnl_any_below(stimuli, 8 * PNL_COUNT(misses));
    return side < PNL_COUNT(misses) && pnl_box_holds(screen, misses[side]) ? misses[side] : point;
}
