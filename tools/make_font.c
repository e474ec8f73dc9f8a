/* The build runs `make-font unifont.hex font_data.c` to generate the glyph tables that
 * oracles/raster/font.h declares. */
#include "oracles/raster/font.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct glyph {
    int width; /* 0 if the font lacks it */
    uint16_t rows[PNL_GLYPH_ROWS];
};

static struct glyph glyphs[PNL_GLYPHS];

static void read_line(const char *line)
{
    char *digits = NULL;
    unsigned long code = strtoul(line, &digits, 16);
    size_t count = *digits == ':' ? strspn(++digits, "0123456789ABCDEF") : 0;
    size_t per_row = count / PNL_GLYPH_ROWS;
    if (code >= PNL_GLYPHS || (per_row != 2 && per_row != 4)) {
        return;
    }
    glyphs[code].width = 4 * (int)per_row;
    for (size_t row = 0; row < PNL_GLYPH_ROWS; row++) {
        char text[5] = "";
        memcpy(text, digits + row * per_row, per_row);
        glyphs[code].rows[row] = (uint16_t)strtoul(text, NULL, 16);
    }
}

static void print_glyph(FILE *out, size_t code)
{
    const struct glyph *glyph = &glyphs[glyphs[code].width > 0 ? code : PNL_REPLACEMENT];
    fprintf(out, "\"\\%o", glyph->width);
    for (size_t row = 0; row < PNL_GLYPH_ROWS; row++) {
        fprintf(out, "\\%o\\%o", glyph->rows[row] >> 8, glyph->rows[row] & 0xFF);
    }
    fprintf(out, "\",\n");
}

static bool print_charset(FILE *out, const char *name)
{
    iconv_t converter = iconv_open("UCS-2BE", name);
    if ((intptr_t)converter == -1) {
        return false;
    }
    for (unsigned index = PNL_FIRST_PAIR; index < PNL_GLYPHS; index++) {
        unsigned char pair[] = {(unsigned char)(index >> 8), (unsigned char)index};
        unsigned char wide[2];
        char *input = (char *)pair;
        char *output = (char *)wide;
        size_t left = sizeof pair;
        size_t room = sizeof wide;
        bool is_one = iconv(converter, &input, &left, &output, &room) != (size_t)-1 && room == 0;
        fprintf(out, "%c%d", index == PNL_FIRST_PAIR ? '{' : ',',
                is_one ? wide[0] << 8 | wide[1] : 0);
    }
    fprintf(out, "},\n");
    return iconv_close(converter) == 0;
}

static bool read_font(const char *path)
{
    FILE *file = fopen(path, "r");
    char line[256];
    while (file && fgets(line, sizeof line, file)) {
        read_line(line);
    }
    return file && fclose(file) == 0 && glyphs['A'].width == 8 &&
           glyphs[PNL_REPLACEMENT].width == 8;
}

int main(int count, char **words)
{
    static const char *const charsets[PNL_CHARSETS] = {"GB2312", "GBK", "BIG5", "CP932"};
    FILE *out = count == 3 && read_font(words[1]) ? fopen(words[2], "w") : NULL;
    if (!out) {
        fputs("make-font needs unifont.hex and an output file\n", stderr);
        return 1;
    }
    fprintf(out, "#include \"oracles/raster/font.h\"\n"
                 "const char pnl_glyphs[PNL_GLYPHS][1 + 2 * PNL_GLYPH_ROWS + 1] = {\n");
    for (size_t code = 0; code < PNL_GLYPHS; code++) {
        print_glyph(out, code);
    }
    fprintf(out,
            "};\nconst uint16_t pnl_pair_codes[PNL_CHARSETS][PNL_GLYPHS - PNL_FIRST_PAIR] = {\n");
    bool ok = true;
    for (size_t i = 0; i < PNL_CHARSETS && ok; i++) {
        ok = print_charset(out, charsets[i]);
    }
    fprintf(out, "};\n");
    if (!ok) {
        fputs("make-font needs GB2312, GBK, BIG5 and CP932 in iconv\n", stderr);
    }
    return fclose(out) != 0 || !ok;
}
