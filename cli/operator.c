/* With --operator, a person looks at the panel and touches it. Prompts go to standard error, and
 * answers come from standard input. */
#include "cli/cli.h"

#include "conformance/links/fd_link.h"
#include "reports/terminal.h"
#include "support/text.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { PREVIEW_COLUMNS = 78, PREVIEW_ROWS = 48 };

/* Finds the colour of more than half of the picture, if there is one, by Boyer-Moore voting. */
static uint32_t background_of(const struct pnl_image *picture)
{
    uint32_t candidate = 0;
    size_t lead = 0;
    for (size_t i = 0; i < pnl_pixel_count(picture); i++) {
        uint32_t colour = picture->pixels[i] & PNL_RGB_MASK;
        candidate = lead == 0 ? colour : candidate;
        lead = colour == candidate ? lead + 1 : lead - 1;
    }
    return candidate;
}

/* Picks the pixel of a square that differs most from the background, so that thin lines survive
 * scaling down. */
static uint32_t sample(const struct pnl_image *picture, uint32_t background, int left, int top,
                       int side)
{
    struct pnl_box box = pnl_clip(pnl_box_at((struct pnl_point){left, top}, side, side), picture);
    uint32_t best = 0;
    int furthest = -1;
    for (int y = box.top; y <= box.bottom; y++) {
        for (int x = box.left; x <= box.right; x++) {
            uint32_t pixel = *pnl_pixel_at(picture, x, y);
            int distance = pnl_colour_distance(pixel, background);
            best = distance > furthest ? pixel : best;
            furthest = distance > furthest ? distance : furthest;
        }
    }
    return best;
}

static void add_colour(struct pnl_buffer *out, int layer, uint32_t pixel)
{
    pnl_buffer_printf(out, "\033[%d;2;%u;%u;%um", layer, pixel >> 16 & 0xFF, pixel >> 8 & 0xFF,
                      pixel & 0xFF);
}

/* Draws the picture in the terminal. Each character is an upper half block, which shows two
 * squares: one in the foreground colour and one in the background colour. */
static void add_preview(struct pnl_buffer *out, const struct pnl_image *picture)
{
    uint32_t background = background_of(picture);
    int side = 1;
    while (side * PREVIEW_COLUMNS < picture->width || side * PREVIEW_ROWS < picture->height) {
        side++;
    }
    for (int y = 0; y < picture->height; y += 2 * side) {
        for (int x = 0; x < picture->width; x += side) {
            add_colour(out, 38, sample(picture, background, x, y, side));
            add_colour(out, 48, sample(picture, background, x, y + side, side));
            pnl_buffer_printf(out, "\xE2\x96\x80");
        }
        pnl_buffer_printf(out, "\033[0m\n");
    }
}

static void show(const struct pnl_prompt *prompt)
{
    struct pnl_buffer text = {0};
    pnl_buffer_printf(&text, "\n%s: ", prompt->test->id);
    pnl_add_printable(&text, prompt->test->says);
    pnl_buffer_printf(&text, "\n");
    if (prompt->picture && pnl_stream_has_colour(stderr)) {
        add_preview(&text, prompt->picture);
    }
    if (prompt->picture_path) {
        pnl_buffer_printf(&text, "Picture: ");
        pnl_add_printable(&text, prompt->picture_path);
        pnl_buffer_printf(&text, "\n");
    }
    pnl_add_printable(&text, prompt->text);
    fputs(pnl_buffer_text(&text), stderr);
    pnl_buffer_free(&text);
}

/* Reads a byte at a time, so as not to consume a later answer. Returns false at the end of input or
 * on Ctrl-C. */
static bool read_answer(const volatile sig_atomic_t *interrupts, char *line, size_t capacity)
{
    size_t length = 0;
    for (char byte = 0; byte != '\n';) {
        if (*interrupts != 0) {
            return false;
        }
        if (!pnl_wait_for_fd(STDIN_FILENO, POLLIN, PNL_NEVER)) {
            continue;
        }
        ssize_t count = read(STDIN_FILENO, &byte, 1);
        if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN)) {
            break;
        }
        if (count == 1 && length + 1 < capacity) {
            line[length++] = byte;
        }
    }
    line[length] = '\0';
    return length > 0;
}

static bool is_short_for(const char *answer, const char *word)
{
    return *answer != '\0' && strncasecmp(answer, word, strlen(answer)) == 0;
}

enum pnl_answer ask_operator(void *interrupts, const struct pnl_prompt *prompt)
{
    enum { MOST_TRIES = 10 };
    /* Discards anything typed ahead, because it was typed before the prompt could be seen. */
    tcflush(STDIN_FILENO, TCIFLUSH);
    show(prompt);
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        char line[32];
        fputs(prompt->is_question ? " [yes, no, skip] " : " [Enter when done, or skip] ", stderr);
        bool has_line = read_answer(interrupts, line, sizeof line);
        fputs(has_line && isatty(STDIN_FILENO) ? "" : "\n", stderr);
        if (!has_line) {
            break;
        }
        line[strcspn(line, "\r\n")] = '\0';
        const char *answer = pnl_trim(line);
        if (is_short_for(answer, "yes") || (!prompt->is_question && *answer == '\0')) {
            return PNL_ANSWER_YES;
        }
        if (is_short_for(answer, "no")) {
            return PNL_ANSWER_NO;
        }
        if (is_short_for(answer, "skip")) {
            break;
        }
    }
    return PNL_ANSWER_NONE;
}
