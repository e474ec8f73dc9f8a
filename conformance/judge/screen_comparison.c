#include "conformance/judge/screen_comparison.h"

enum { WRONG = 0xFF0000, NOT_COMPARED = 0x203060 };

bool pnl_comparison_illustrate(struct pnl_comparison *comparison, struct pnl_error *error)
{
    static const struct pnl_brush brush = {NOT_COMPARED, PNL_OPAQUE, PNL_EXACT};
    struct pnl_image *difference = &comparison->difference;
    if (!pnl_image_create(difference, comparison->actual->width, comparison->actual->height,
                          error)) {
        return false;
    }
    pnl_fill(difference, pnl_box_of(difference), &brush);
    return true;
}

static bool are_alike(uint32_t one, uint32_t other)
{
    return ((one ^ other) & PNL_RGB_MASK) == 0 ||
           pnl_colour_distance(one, other) <= PNL_COLOUR_TOLERANCE;
}

static uint32_t faded(uint32_t pixel)
{
    uint32_t sum = (pixel >> 16 & 0xFF) + (pixel >> 8 & 0xFF) + (pixel & 0xFF);
    return (160 + sum / 12) * 0x010101;
}

static void illustrate(struct pnl_comparison *comparison, int x, int y, uint32_t expected)
{
    uint32_t actual = *pnl_pixel_at(comparison->actual, x, y);
    uint32_t *mark = pnl_pixel_at(&comparison->difference, x, y);
    uint32_t *shown = pnl_pixel_at(comparison->expected, x, y);
    if (!are_alike(actual, expected)) {
        *mark = WRONG;
        *shown = pnl_doubted(expected & PNL_RGB_MASK, pnl_certainty_of(*shown));
    } else if (*mark != WRONG) {
        *mark = faded(actual);
    }
}

static inline void compare_pixel(struct pnl_comparison *comparison, struct pnl_tally *tally, int x,
                                 int y, uint32_t expected)
{
    uint32_t actual = *pnl_pixel_at(comparison->actual, x, y);
    tally->compared++;
    if (!are_alike(actual, expected) && tally->wrong++ == 0) {
        tally->point = (struct pnl_point){x, y};
        tally->actual = actual & PNL_RGB_MASK;
        tally->expected = expected & PNL_RGB_MASK;
    }
    if (comparison->difference.pixels) {
        illustrate(comparison, x, y, expected);
    }
}

/* Returns the background colour: the expected pixel in the box that is least like the ink. */
static uint32_t paper_of(const struct pnl_comparison *comparison, const struct pnl_claim *claim)
{
    uint32_t paper = claim->colour;
    for (int y = claim->box.top; y <= claim->box.bottom; y++) {
        for (int x = claim->box.left; x <= claim->box.right; x++) {
            uint32_t pixel = *pnl_pixel_at(comparison->expected, x, y);
            if (pnl_colour_distance(pixel, claim->colour) >
                pnl_colour_distance(paper, claim->colour)) {
                paper = pixel;
            }
        }
    }
    return paper;
}

/* A panel with anti-aliasing may spread a thin stroke over two pixels, blended with the paper. */
static bool is_smoothed_ink(uint32_t pixel, uint32_t ink, uint32_t paper)
{
    enum { LEAST_CONTRAST = 64, LEAST_ALPHA = 100 };
    int contrast = pnl_colour_distance(paper, ink);
    int alpha =
        PNL_OPAQUE - PNL_OPAQUE * pnl_colour_distance(pixel, ink) / (contrast > 0 ? contrast : 1);
    if (contrast < LEAST_CONTRAST || alpha < LEAST_ALPHA) {
        return false;
    }
    pnl_paint(&paper, &(struct pnl_brush){ink, (uint8_t)alpha, PNL_EXACT});
    return pnl_colour_distance(pixel, paper) <= 2 * PNL_COLOUR_TOLERANCE;
}

static struct pnl_tally look_for_ink(struct pnl_comparison *comparison,
                                     const struct pnl_claim *claim)
{
    static const struct pnl_brush brush = {WRONG, PNL_OPAQUE, PNL_EXACT};
    const struct pnl_box *box = &claim->box;
    uint32_t paper = paper_of(comparison, claim);
    for (int y = box->top; y <= box->bottom; y++) {
        for (int x = box->left; x <= box->right; x++) {
            uint32_t pixel = *pnl_pixel_at(comparison->actual, x, y);
            bool may_be_smoothed =
                comparison->spares_unfixed &&
                pnl_certainty_of(*pnl_pixel_at(comparison->expected, x, y)) >= PNL_UNSEEN;
            if (are_alike(pixel, claim->colour) ||
                (may_be_smoothed && is_smoothed_ink(pixel, claim->colour, paper))) {
                return (struct pnl_tally){.compared = 1};
            }
        }
    }
    pnl_outline(&comparison->difference, *box, &brush);
    return (struct pnl_tally){.compared = 1, .wrong = 1, .expected = claim->colour};
}

struct pnl_tally pnl_compare_claim(struct pnl_comparison *comparison, const struct pnl_claim *claim)
{
    const struct pnl_box *box = &claim->box;
    struct pnl_tally tally = {0};
    if (claim->kind == PNL_CLAIM_SOME) {
        return look_for_ink(comparison, claim);
    }
    for (int y = box->top; y <= box->bottom; y++) {
        for (int x = box->left; x <= box->right; x++) {
            uint32_t wanted = claim->kind == PNL_CLAIM_IMAGE
                                  ? *pnl_pixel_at(&claim->image, x - box->left, y - box->top)
                                  : claim->colour;
            bool is_unfixed =
                pnl_certainty_of(*pnl_pixel_at(comparison->expected, x, y)) == PNL_UNFIXED;
            if (wanted != PNL_CLEAR_PIXEL && !(is_unfixed && comparison->spares_unfixed)) {
                compare_pixel(comparison, &tally, x, y, wanted);
            }
        }
    }
    return tally;
}

struct pnl_tally pnl_compare_raster(struct pnl_comparison *comparison, enum pnl_certainty certainty)
{
    struct pnl_box box = pnl_clip(pnl_box_of(comparison->expected), comparison->actual);
    struct pnl_tally tally = {0};
    for (int y = 0; y <= box.bottom; y++) {
        for (int x = 0; x <= box.right; x++) {
            uint32_t wanted = *pnl_pixel_at(comparison->expected, x, y);
            if (pnl_certainty_of(wanted) == certainty) {
                compare_pixel(comparison, &tally, x, y, wanted);
            }
        }
    }
    return tally;
}

void pnl_describe_tally(const struct pnl_tally *tally, const struct pnl_claim *claim,
                        struct pnl_error *text)
{
    if (claim && claim->kind == PNL_CLAIM_SOME) {
        const struct pnl_box *box = &claim->box;
        pnl_error_set(text, "no pixel from %d %d to %d %d is %06X", box->left, box->top, box->right,
                      box->bottom, tally->expected);
    } else {
        pnl_error_set(text, "pixel %d %d is %06X, expected %06X; %zu of %zu differ", tally->point.x,
                      tally->point.y, tally->actual, tally->expected, tally->wrong,
                      tally->compared);
    }
}
