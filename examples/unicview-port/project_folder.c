/* Reading a project's files (4.5). This is PC code, so unlike the firmware it uses the heap. */
#include "project_folder.h"

#include <ctype.h>
#include <dirent.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MAX_FILE_SIZE = 32 << 20 }; /* All of the flash (4.4.4). */

/* The functions that return text return NULL for success, or else what is wrong. */

/* The bytes are followed by a NUL, so that text can be read as a string. */
static const char *read_file(const char *path, Library *file)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size > MAX_FILE_SIZE) {
        return "it is not a file of up to 32 MiB";
    }
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        return "it cannot be opened";
    }
    size_t size = (size_t)status.st_size;
    uint8_t *bytes = calloc(size + 1, 1);
    bool is_read = bytes && fread(bytes, 1, size, stream) == size;
    fclose(stream);
    *file = (Library){bytes, size};
    return is_read ? NULL : "it cannot be read";
}

/* A line such as "R2=0F ; comment" sets a register (chapter 5). Other lines are passed over. */
static const char *parse_config(const char *text, uint8_t config[PROJECT_CONFIG_SIZE])
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0) {
        text += strlen(byte_order_mark);
    }
    for (; *text != '\0'; text += strcspn(text, "\n")) {
        text += strspn(text, " \t\r\n");
        if (text[0] != 'R' || !isxdigit((unsigned char)text[1]) || text[2] != '=') {
            continue;
        }
        char *end;
        unsigned long index = strtoul(&text[1], NULL, 16);
        unsigned long value = strtoul(&text[3], &end, 16);
        if (index >= PROJECT_CONFIG_SIZE || !isxdigit((unsigned char)text[3]) || end != &text[5]) {
            return "a register is not one of R0 to RE with two hex digits";
        }
        config[index] = (uint8_t)value;
    }
    return NULL;
}

static uint32_t little_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    while (count > 0) {
        value = value << 8 | bytes[--count];
    }
    return value;
}

static uint16_t to_rgb565(uint8_t red, uint8_t green, uint8_t blue)
{
    return (uint16_t)((red >> 3) << 11 | (green >> 2) << 5 | blue >> 3);
}

static const char *parse_png(Library file, const uint16_t **picture)
{
    static uint8_t rgb[SCREEN_PIXELS][3];
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&png, file.bytes, file.size)) {
        return "it is not a PNG";
    }
    if (png.width != SCREEN_WIDTH || png.height != SCREEN_HEIGHT) {
        png_image_free(&png);
        return "its size is not the screen's";
    }
    png.format = PNG_FORMAT_RGB;
    if (!png_image_finish_read(&png, &(png_color){0, 0, 0}, rgb, 0, NULL)) {
        return "it is damaged";
    }
    uint16_t *pixels = malloc(SCREEN_PIXELS * sizeof *pixels);
    for (size_t i = 0; pixels && i < SCREEN_PIXELS; i++) {
        pixels[i] = to_rgb565(rgb[i][0], rgb[i][1], rgb[i][2]);
    }
    *picture = pixels;
    return pixels ? NULL : "there is no memory for it";
}

static const char *parse_bmp(Library file, const uint16_t **picture)
{
    enum { START = 10, WIDTH = 18, HEIGHT = 22, DEPTH = 28, COMPRESSION = 30, HEADER_SIZE = 54 };
    enum { ROW_SIZE = (SCREEN_WIDTH * 3 + 3) / 4 * 4 };
    const uint8_t *bmp = file.bytes;
    if (file.size < HEADER_SIZE || memcmp(bmp, "BM", 2) != 0 ||
        little_endian(&bmp[DEPTH], 2) != 24 || little_endian(&bmp[COMPRESSION], 4) != 0) {
        return "it is not an uncompressed 24-bit BMP";
    }
    /* The bottom row comes first, unless the height is negative. */
    bool is_top_down = little_endian(&bmp[HEIGHT], 4) == (uint32_t)-SCREEN_HEIGHT;
    if (little_endian(&bmp[WIDTH], 4) != SCREEN_WIDTH ||
        (!is_top_down && little_endian(&bmp[HEIGHT], 4) != SCREEN_HEIGHT)) {
        return "its size is not the screen's";
    }
    size_t start = little_endian(&bmp[START], 4);
    if (start > file.size || (file.size - start) / ROW_SIZE < SCREEN_HEIGHT) {
        return "it is cut short";
    }
    uint16_t *pixels = malloc(SCREEN_PIXELS * sizeof *pixels);
    for (size_t y = 0; pixels && y < SCREEN_HEIGHT; y++) {
        const uint8_t *bgr = &bmp[start + (is_top_down ? y : SCREEN_HEIGHT - 1 - y) * ROW_SIZE];
        for (size_t x = 0; x < SCREEN_WIDTH; x++, bgr += 3) {
            pixels[y * SCREEN_WIDTH + x] = to_rgb565(bgr[2], bgr[1], bgr[0]);
        }
    }
    *picture = pixels;
    return pixels ? NULL : "there is no memory for it";
}

static bool has_extension(const char *name, const char *extension)
{
    const char *dot = strrchr(name, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool is_library(const char *name, unsigned long id)
{
    if (id == CONTROL_LIBRARY || id == VARIABLE_LIBRARY || id == RAM_LIBRARY) {
        return has_extension(name, ".bin");
    }
    return id < LIBRARY_COUNT && has_extension(name, ".ico");
}

static const char *add_file(Project *project, const char *path, const char *name)
{
    bool is_numbered = isdigit((unsigned char)name[0]);
    unsigned long id = strtoul(name, NULL, 10);
    const char *problem = NULL;
    Library file = {NULL, 0};
    if (strcasecmp(name, "CONFIG.txt") == 0) {
        problem = read_file(path, &file);
        problem = problem ? problem : parse_config((const char *)file.bytes, project->config);
    } else if (is_numbered && is_library(name, id)) {
        problem = project->libraries[id].bytes ? "its number is taken"
                                               : read_file(path, &project->libraries[id]);
    } else if (is_numbered && (has_extension(name, ".bmp") || has_extension(name, ".png"))) {
        bool is_free = id < PICTURE_COUNT && !project->pictures[id];
        problem = is_free ? read_file(path, &file) : "its number is taken or too high";
        if (!problem) {
            problem = has_extension(name, ".png") ? parse_png(file, &project->pictures[id])
                                                  : parse_bmp(file, &project->pictures[id]);
        }
    } else if (is_numbered && (has_extension(name, ".jpg") || has_extension(name, ".jpeg"))) {
        problem = "this port reads only BMP and PNG pictures";
    }
    free((void *)file.bytes);
    return problem;
}

static bool add_files(Project *project, const char *folder, DIR *listing)
{
    for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
        char path[4096];
        bool fits =
            (size_t)snprintf(path, sizeof path, "%s/%s", folder, entry->d_name) < sizeof path;
        const char *problem =
            fits ? add_file(project, path, entry->d_name) : "its path is too long";
        if (problem) {
            fprintf(stderr, "unicview-port: %s: %s\n", path, problem);
            return false;
        }
    }
    return true;
}

Project *project_folder_read(const char *folder)
{
    DIR *listing = opendir(folder);
    Project *project = listing ? malloc(sizeof *project) : NULL;
    if (!project) {
        perror(folder);
    } else {
        *project = empty_project;
        if (!add_files(project, folder, listing)) {
            project_folder_free(project);
            project = NULL;
        }
    }
    if (listing) {
        closedir(listing);
    }
    return project;
}

void project_folder_free(Project *project)
{
    for (size_t id = 0; project && id < LIBRARY_COUNT; id++) {
        free((void *)project->libraries[id].bytes);
    }
    for (size_t id = 0; project && id < PICTURE_COUNT; id++) {
        free((void *)project->pictures[id]);
    }
    free(project);
}
