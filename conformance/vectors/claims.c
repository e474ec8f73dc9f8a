/* This file parses the lines that say what the screen shows: pixel, area, ink, image and screen. */
#include "conformance/vectors/reader.h"

#include "support/embedded.h"
#include "support/file.h"
#include "support/text.h"

#include <string.h>
#include <sys/stat.h>

enum { IMAGE_LIMIT_MIB = 64 };

static bool add_claim(struct pnl_reader *reader, struct pnl_claim claim)
{
    struct pnl_step step = {.kind = PNL_STEP_SCREEN,
                            .claim = pnl_arena_copy(&reader->suite->arena, &claim, sizeof claim)};
    return pnl_reader_add_step(reader, step);
}

static bool read_colour(struct pnl_reader *reader, char *rest, uint32_t *colour)
{
    const char *word = pnl_next_token(&rest, " \t,");
    static const struct pnl_setting form = {"a colour", .hex_digits = 6};
    return (word || PNL_FAIL(reader->error, "end with a colour as RRGGBB, with no #")) &&
           pnl_setting_parse(&form, word, colour, reader->error) &&
           pnl_reader_expect_end(reader, rest);
}

static bool parse_pixel(struct pnl_reader *reader, char *rest)
{
    struct pnl_claim claim = {.kind = PNL_CLAIM_ALL};
    struct pnl_point point;
    if (!pnl_reader_point(reader, &rest, &point) || !read_colour(reader, rest, &claim.colour)) {
        return false;
    }
    claim.box = pnl_box_around(point, 0);
    return add_claim(reader, claim);
}

static bool parse_box(struct pnl_reader *reader, char *rest, enum pnl_claim_kind kind)
{
    struct pnl_claim claim = {.kind = kind};
    struct pnl_point first;
    struct pnl_point last;
    if (!pnl_reader_point(reader, &rest, &first) || !pnl_reader_point(reader, &rest, &last) ||
        last.x < first.x || last.y < first.y) {
        return PNL_FAIL(reader->error, "give LEFT TOP RIGHT BOTTOM RRGGBB; the edges are inside");
    }
    claim.box = pnl_box_between(first, last);
    return read_colour(reader, rest, &claim.colour) && add_claim(reader, claim);
}

static bool parse_area(struct pnl_reader *reader, char *rest)
{
    return parse_box(reader, rest, PNL_CLAIM_ALL);
}

static bool parse_ink(struct pnl_reader *reader, char *rest)
{
    return parse_box(reader, rest, PNL_CLAIM_SOME);
}

static bool parse_screen(struct pnl_reader *reader, char *rest)
{
    return (!reader->is_scenario ||
            PNL_FAIL(reader->error, "'screen' is for a vector; use 'image FILE'")) &&
           pnl_reader_expect_end(reader, rest) &&
           add_claim(reader, (struct pnl_claim){.kind = PNL_CLAIM_AS_ORACLE});
}

static bool read_contents(struct pnl_reader *reader, const char *path, struct pnl_buffer *contents)
{
    struct stat status;
    if (reader->is_from_disk) {
        return (stat(path, &status) != 0 || S_ISREG(status.st_mode) ||
                PNL_FAIL(reader->error, "%.400s: not a plain file", path)) &&
               pnl_read_file(path, IMAGE_LIMIT_MIB, contents, reader->error);
    }
    const struct pnl_embedded_file *file = pnl_embedded_file(path);
    return (file || PNL_FAIL(reader->error, "%.400s is not built in", path)) &&
           (pnl_buffer_add(contents, file->bytes, file->length) || PNL_NO_MEMORY(reader->error));
}

/* The name is relative to the vector's folder, with either kind of slash. */
static bool load_image(struct pnl_reader *reader, char *name, struct pnl_image *image)
{
    const char *file = reader->current.file;
    const char *slash = strrchr(file, '/');
    struct pnl_buffer path = {0};
    struct pnl_buffer contents = {0};
    for (char *at = name; (at = strchr(at, '\\'));) {
        *at = '/';
    }
    if (name[0] != '/') {
        pnl_buffer_printf(&path, "%.*s/", slash ? (int)(slash - file) : 1, slash ? file : ".");
    }
    pnl_buffer_printf(&path, "%s", name);
    bool ok = read_contents(reader, pnl_buffer_text(&path), &contents);
    if (ok && !pnl_image_decode(image, contents.data, contents.length, reader->error)) {
        pnl_error_prefix(reader->error, "%.400s: ", pnl_buffer_text(&path));
        ok = false;
    }
    pnl_buffer_free(&path);
    pnl_buffer_free(&contents);
    return ok;
}

static bool parse_image(struct pnl_reader *reader, char *rest)
{
    char *name = pnl_reader_file_name(&rest);
    struct pnl_point corner = {0, 0};
    struct pnl_image image;
    if (!name) {
        return PNL_FAIL(reader->error, "write 'image FILE' or 'image FILE X Y'");
    }
    bool has_corner = rest && *pnl_trim(rest) != '\0';
    if ((has_corner && !pnl_reader_point(reader, &rest, &corner)) ||
        !pnl_reader_expect_end(reader, rest) || !load_image(reader, name, &image)) {
        return false;
    }
    struct pnl_claim claim = {PNL_CLAIM_IMAGE, pnl_box_at(corner, image.width, image.height),
                              .image = image};
    claim.image.pixels = pnl_arena_copy(&reader->suite->arena, image.pixels,
                                        pnl_pixel_count(&image) * sizeof *image.pixels);
    pnl_image_free(&image);
    return add_claim(reader, claim);
}

const struct pnl_line_kind pnl_claim_lines[] = {
    {"pixel", PNL_IN_CASE, PNL_WORDS, parse_pixel},
    {"area", PNL_IN_CASE, PNL_WORDS, parse_area},
    {"ink", PNL_IN_CASE, PNL_WORDS, parse_ink},
    {"image", PNL_IN_CASE, PNL_PROSE, parse_image},
    {"screen", PNL_IN_CASE, PNL_WORDS, parse_screen},
    {0},
};
