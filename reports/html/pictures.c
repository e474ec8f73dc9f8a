/*
 * This embeds the pictures of a screen mismatch. A result file may name any path, so each picture
 * is decoded as a PNG and encoded again, and only its pixels reach the page.
 */
#include "reports/html/page.h"

#include "support/file.h"

#include <sys/stat.h>

enum { FILE_LIMIT_MIB = 4, PAGE_LIMIT = 32 << 20, MOST_PICTURES = 600 };

static void add_base64(struct pnl_buffer *out, const uint8_t *bytes, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < length; at += 3) {
        size_t count = length - at < 3 ? length - at : 3;
        uint32_t group = pnl_load(bytes + at, count) << 8 * (3 - count);
        char text[] = "====";
        for (size_t i = 0; i <= count; i++) {
            text[i] = digits[group >> (18 - 6 * i) & 63];
        }
        pnl_buffer_add_text(out, text);
    }
}

/* Reading a pipe or a device could hang. */
static bool is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool pnl_find_picture(struct pnl_buffer *path, const char *result_path,
                      const struct pnl_stored_finding *finding, size_t kind)
{
    const char *slash = result_path && *finding->images != '/' ? strrchr(result_path, '/') : NULL;
    if (slash) {
        pnl_buffer_printf(path, "%.*s/%s%s", (int)(slash - result_path), result_path,
                          finding->images, pnl_image_endings[kind]);
    }
    if (!slash || !is_regular(pnl_buffer_text(path))) {
        pnl_buffer_clear(path);
        pnl_buffer_printf(path, "%s%s", finding->images, pnl_image_endings[kind]);
    }
    return is_regular(pnl_buffer_text(path));
}

/* Returns why the picture cannot be shown, or NULL. */
static const char *load(struct pnl_page *page, const char *path, struct pnl_buffer *png)
{
    struct pnl_buffer file = {0};
    struct pnl_image image = {0};
    struct pnl_error ignored;
    if (page->picture_bytes >= PAGE_LIMIT || page->pictures_read++ >= MOST_PICTURES) {
        return "the report has too many pictures";
    }
    const char *cause =
        !pnl_read_file(path, FILE_LIMIT_MIB, &file, &ignored) ? "it is too large, or cannot be read"
        : !pnl_decode_png(&image, file.data, file.length, &ignored) ? "it is no PNG of a screen"
                                                                    : NULL;
    if (!cause) {
        pnl_encode_png(png, &image);
        page->picture_bytes += png->length;
    }
    pnl_image_free(&image);
    pnl_buffer_free(&file);
    return png->length > (size_t)FILE_LIMIT_MIB << 20 ? "it is too large" : cause;
}

void pnl_html_pictures(struct pnl_page *page, const struct pnl_column *column,
                       const struct pnl_stored_finding *finding)
{
    static const char *const captions[PNL_IMAGE_KINDS] = {"Expected", "Actual", "Difference"};
    pnl_html(page, "<div class=\"screens\">");
    for (size_t kind = 0; kind < PNL_IMAGE_KINDS; kind++) {
        struct pnl_buffer path = {0};
        struct pnl_buffer png = {0};
        const char *cause = pnl_find_picture(&path, column->path, finding, kind)
                                ? load(page, path.data, &png)
                                : "there is no such file";
        pnl_html(page, "<figure><figcaption>%s</figcaption>", captions[kind]);
        if (cause) {
            pnl_html(page, "<p class=\"dim\">%s is not shown: %s.</p>", pnl_buffer_text(&path),
                     cause);
        } else {
            pnl_html(page, "<img alt=\"%s screen\" src=\"data:image/png;base64,", captions[kind]);
            add_base64(page->out, png.data, png.length);
            pnl_html(page, "\">");
        }
        pnl_html(page, "</figure>\n");
        page->out->failed |= path.failed || png.failed;
        pnl_buffer_free(&path);
        pnl_buffer_free(&png);
    }
    pnl_html(page, "</div>");
}
