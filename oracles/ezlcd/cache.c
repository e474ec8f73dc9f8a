/* The icon cache is a stack of pictures, whose numbers follow those of the project's pictures. */
#include "oracles/ezlcd/model.h"

#include "support/memory.h"

struct ez_icon *pnl_ez_cached(struct ez_model *model, uint32_t id)
{
    for (size_t i = model->cached; i-- > 0;) {
        if (model->cache[i].id == id) {
            return &model->cache[i];
        }
    }
    return NULL;
}

void pnl_ez_empty_cache(struct ez_model *model)
{
    while (model->cached > 0) {
        pnl_buffer_free(&model->cache[--model->cached].file);
    }
}

static uint32_t free_space(const struct ez_model *model)
{
    uint32_t left = PNL_SETTING(model, EZ_SETTING_CACHE_KIB) << 10;
    for (size_t i = 0; i < model->cached; i++) {
        left -= model->cache[i].cost;
    }
    return left;
}

static uint32_t next_id(const struct ez_model *model)
{
    const struct pnl_project *project = model->core.setup.settings.project;
    uint32_t first = project ? EZ_ICONS : 0;
    while (first > 0 && !project->pictures[first - 1]) {
        first--;
    }
    return first + (uint32_t)model->cached;
}

/* Returns the bytes that the file would take in the cache, or 0 if it is not a picture. */
static size_t cost_of(const struct ez_model *model, const struct ez_path *path)
{
    const struct pnl_buffer *file = pnl_ez_contents(path->entry);
    struct pnl_image picture;
    struct pnl_error ignored;
    if (!pnl_image_decode(&picture, file->data, file->length, &ignored)) {
        return pnl_ez_is_vendor_picture(path->name) ? file->length : 0;
    }
    size_t unpacked = ez_value(model, 0) & 1 ? 4 * pnl_pixel_count(&picture) : 0;
    pnl_image_free(&picture);
    return unpacked > file->length ? unpacked : file->length;
}

static void load(struct ez_model *model)
{
    struct ez_path path;
    pnl_ez_read_path(model, &path, false);
    bool is_at_hand = pnl_ez_is_file(&path) && !path.entry->is_unseen;
    size_t cost = is_at_hand ? cost_of(model, &path) : 0;
    bool fits = cost <= free_space(model) && next_id(model) < EZ_ICONS;
    enum pnl_ez_command row = cost == 0 ? EZ_ERROR : fits ? EZ_ICON_LOADED : EZ_CACHE_FULL;
    if (pnl_ez_answer(model, row, ez_if(path.presence == EZ_ABSENT, EZ_CACHE_OUTCOME),
                      "there is no such file") != EZ_ICON_LOADED) {
        return;
    }
    struct ez_icon icon = {(uint8_t)pnl_ez_answer_value(model, 0, next_id(model), EZ_NO_RULE),
                           .cost = fits ? (uint32_t)cost : 0, .key = PNL_NO_KEY};
    if (model->cached == EZ_ICONS) {
        pnl_ez_empty_cache(model);
    }
    if (!model->cache && !(model->cache = pnl_allocate(EZ_ICONS * sizeof icon))) {
        return;
    }
    if (cost > 0 && fits) {
        pnl_buffer_add(&icon.file, pnl_ez_contents(path.entry)->data,
                       pnl_ez_contents(path.entry)->length);
    }
    model->cache[model->cached++] = icon;
}

static void unload(struct ez_model *model)
{
    if (!pnl_ez_succeeds(model, model->cached > 0, ez_if(model->cached > 0, EZ_CACHE_OUTCOME),
                         "an icon was loaded")) {
        return;
    }
    if (model->cached > 0) {
        pnl_buffer_free(&model->cache[--model->cached].file);
    }
    pnl_ez_answer_value(model, 0, (uint32_t)model->cached, EZ_NO_RULE);
}

static void set_transparency(struct ez_model *model)
{
    enum { ICON, OPAQUE, KEY };
    struct ez_icon *icon = pnl_ez_cached(model, ez_value(model, ICON));
    if (pnl_ez_succeeds(model, icon != NULL, EZ_NO_RULE, "") && icon) {
        icon->key = ez_value(model, OPAQUE) & 1 ? PNL_NO_KEY : ez_value(model, KEY);
    }
}

void pnl_ez_use_cache(struct ez_model *model)
{
    switch (ez_command(model)) {
    case EZ_CACHE_ICON_LOAD:
        load(model);
        break;
    case EZ_CACHE_ICON_UNLOAD:
        unload(model);
        break;
    case EZ_CACHE_ICON_SET_TRANSP:
        set_transparency(model);
        break;
    default:
        pnl_ez_succeeds(model, true, EZ_NO_RULE, "");
        pnl_ez_answer_value(model, 0, free_space(model), EZ_NO_RULE);
        break;
    }
}
