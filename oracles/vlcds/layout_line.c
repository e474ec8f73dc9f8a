#include "oracles/vlcds/layout_line.h"

#include "support/quotes.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum option { BG, FG, FONT, TEXT, VALUE, FILL, KEYBOARD, KEY, CHAR, TARGET, PICTURE, OPTIONS };

#define KIND(name) (1U << VL_##name)
#define PAGE (1U << VL_KIND_COUNT)
#define LETTERED (KIND(LABEL) | KIND(BUTTON) | KIND(EDIT))

static const struct {
    const char *name;
    uint32_t kinds;
} options[OPTIONS] = {
    [BG] = {"bg", ~0U},
    [FG] = {"fg", ~PAGE},
    [FONT] = {"font", LETTERED | KIND(NUMBER)},
    [TEXT] = {"text", LETTERED},
    [VALUE] = {"value", ~(PAGE | LETTERED | KIND(WAVEFORM))},
    [FILL] = {"fill", KIND(LABEL)},
    [KEYBOARD] = {"keyboard", KIND(EDIT)},
    [KEY] = {"key", KIND(BUTTON)},
    [CHAR] = {"char", KIND(BUTTON)},
    [TARGET] = {"target", KIND(BUTTON)},
    [PICTURE] = {"picture", PAGE},
};

struct line {
    char *rest;
    struct pnl_error *error;
    bool is_given[OPTIONS];
    struct vl_text values[OPTIONS];
};

static void skip_blanks(struct line *line)
{
    line->rest += strspn(line->rest, " \t,");
}

/* Reads the text up to one of `ends`. A word that is too long is dropped, so it matches nothing. */
static void take_word(struct line *line, const char *ends, char *word, size_t size)
{
    size_t length = strcspn(line->rest, ends);
    snprintf(word, size, "%.*s", (int)(length < size ? length : size), line->rest);
    pnl_lowercase(word);
    line->rest += length;
}

static bool take_number(struct line *line, const char *name, uint32_t least, uint32_t most,
                        uint32_t *value)
{
    char word[VL_MOST_TEXT];
    skip_blanks(line);
    take_word(line, " \t,#", word, sizeof word);
    return (pnl_parse_number(word, value) && *value >= least && *value <= most) ||
           PNL_FAIL(line->error, "%s takes %u to %u, not '%s'", name, least, most, word);
}

static bool take_text(struct line *line, const char *name, struct vl_text *text)
{
    struct pnl_buffer bytes = {0};
    const char *at = line->rest;
    bool ok = (pnl_starts_with_quote(at) || PNL_FAIL(line->error, "%s goes in quotes", name)) &&
              pnl_read_quoted(&at, pnl_vl_codec.charset, &bytes, line->error) &&
              (bytes.length <= VL_MOST_TEXT ||
               PNL_FAIL(line->error, "%s can have at most %d bytes", name, VL_MOST_TEXT));
    if (ok) {
        text->length = bytes.length;
        memcpy(text->bytes, pnl_buffer_text(&bytes), bytes.length);
        line->rest += at - line->rest;
    }
    pnl_buffer_free(&bytes);
    return ok;
}

static bool take_option(struct line *line, uint32_t kind)
{
    char name[VL_MOST_TEXT];
    take_word(line, " \t,#=", name, sizeof name);
    line->rest += strspn(line->rest, " \t");
    if (*line->rest++ != '=') {
        return PNL_FAIL(line->error, "'%s' is not KEY=VALUE", name);
    }
    line->rest += strspn(line->rest, " \t");
    struct pnl_suggestion suggestion = {.typed = name};
    for (enum option i = 0; i < OPTIONS; i++) {
        if (strcmp(options[i].name, name) != 0) {
            pnl_suggestion_offer(&suggestion, options[i].name);
        } else if (line->is_given[i] || !(options[i].kinds & kind)) {
            return PNL_FAIL(line->error,
                            line->is_given[i] ? "%s is given twice" : "this kind has no %s", name);
        } else if (i == TEXT || i == CHAR) {
            line->is_given[i] = true;
            return take_text(line, name, &line->values[i]);
        } else {
            line->is_given[i] = true;
            take_word(line, " \t,#", (char *)line->values[i].bytes, VL_MOST_TEXT);
            return true;
        }
    }
    pnl_suggestion_error(&suggestion, "key", "the page on vLcds has them", line->error);
    return false;
}

static bool take_options(struct line *line, uint32_t kind)
{
    for (skip_blanks(line); *line->rest != '\0' && *line->rest != '#'; skip_blanks(line)) {
        if (!take_option(line, kind)) {
            return false;
        }
    }
    return true;
}

/* These three leave the value alone if the option is not given. */
static bool read_number(struct line *line, enum option option, uint32_t most, uint32_t *value)
{
    line->rest = (char *)line->values[option].bytes;
    return !line->is_given[option] || take_number(line, options[option].name, 0, most, value);
}

static bool read_colour(struct line *line, enum option option, uint32_t *colour)
{
    char prefixed[VL_MOST_TEXT + 2];
    snprintf(prefixed, sizeof prefixed, "0x%s", (const char *)line->values[option].bytes);
    return !line->is_given[option] ||
           (strlen(prefixed) == 8 && pnl_parse_number(prefixed, colour)) ||
           PNL_FAIL(line->error, "%s takes RRGGBB, with no #, such as FF8000; not '%s'",
                    options[option].name, prefixed + 2);
}

/* `choices` are separated by ", ", and the value is the index of the one chosen. */
static bool read_choice(struct line *line, enum option option, const char *choices, uint32_t *value)
{
    const char *word = (const char *)line->values[option].bytes;
    uint32_t position = 0;
    for (const char *at = choices; line->is_given[option] && *at; position++) {
        size_t length = strcspn(at, ",");
        if (length == strlen(word) && strncmp(at, word, length) == 0) {
            *value = position;
            return true;
        }
        at += length + strspn(at + length, ", ");
    }
    return !line->is_given[option] || PNL_FAIL(line->error, "%s takes one of %s; not '%s'",
                                               options[option].name, choices, word);
}

bool pnl_vl_read_page(char *text, uint32_t *id, struct vl_page *page, struct pnl_error *error)
{
    struct line line = {text, error, .is_given = {false}};
    uint32_t picture = 0;
    *page = (struct vl_page){true, .bg = 0xFFFFFF};
    bool ok = take_number(&line, "a page's id", 0, VL_NO_PAGE - 1, id) &&
              take_options(&line, PAGE) && read_colour(&line, BG, &page->bg) &&
              read_number(&line, PICTURE, VL_LAST_PICTURE, &picture);
    page->picture = line.is_given[PICTURE] ? (int)picture : -1;
    return ok;
}

static bool read_button(struct line *line, struct vl_control *button)
{
    uint32_t key = VL_KEY_ID - VL_KEY_CHAR;
    uint32_t target = 0;
    if (!read_choice(line, KEY, "char, clear, backspace, space, enter, page, id, back, sign",
                     &key) ||
        !read_number(line, TARGET, 0xFF, &target)) {
        return false;
    }
    button->key = VL_KEY_CHAR + key;
    button->target = line->is_given[TARGET] ? (int)target : -1;
    bool is_char = button->key == VL_KEY_CHAR;
    button->value = is_char                  ? line->values[CHAR].bytes[0]
                    : line->is_given[TARGET] ? target
                                             : VL_FILLER;
    if (line->values[CHAR].length != (is_char ? 1 : 0)) {
        return PNL_FAIL(line->error,
                        "key=char, and no other, needs one character, as in char=\"7\"");
    }
    return is_char || line->is_given[TARGET] == (button->key != VL_KEY_ID) ||
           PNL_FAIL(line->error, button->key == VL_KEY_ID ? "a target needs a key other than id"
                                                          : "this key needs target=ID");
}

bool pnl_vl_read_control(char *text, struct vl_address address, struct vl_control *control,
                         struct pnl_error *error)
{
    static const int fonts[] = {16, 24, 32, 48, 64};
    struct line line = {text, error, .is_given = {false}};
    bool is_wave = address.kind == VL_WAVEFORM;
    uint32_t id = 0;
    uint32_t place[4] = {0};
    if (!take_number(&line, "ID", 0, 0xFF, &id) ||
        !take_number(&line, "X", 0, PNL_MAX_IMAGE_SIDE - 1, &place[0]) ||
        !take_number(&line, "Y", 0, PNL_MAX_IMAGE_SIDE - 1, &place[1]) ||
        !take_number(&line, "WIDTH", 1, is_wave ? VL_WAVE_WIDTH : PNL_MAX_IMAGE_SIDE, &place[2]) ||
        !take_number(&line, "HEIGHT", 1, is_wave ? VL_WAVE_HEIGHT : PNL_MAX_IMAGE_SIDE,
                     &place[3])) {
        pnl_error_prefix(error, "in '%s ID X Y WIDTH HEIGHT', ", pnl_vl_kinds[address.kind].name);
        return false;
    }
    address.id = (uint8_t)id;
    *control =
        pnl_vl_control_at(address, pnl_box_at((struct pnl_point){(int)place[0], (int)place[1]},
                                              (int)place[2], (int)place[3]));
    uint32_t font = 0;
    uint32_t fill = 0;
    uint32_t keyboard = 0;
    bool ok = take_options(&line, 1U << address.kind) && read_colour(&line, BG, &control->bg) &&
              read_colour(&line, FG, &control->fg) &&
              read_number(&line, VALUE, pnl_vl_kinds[address.kind].most, &control->value) &&
              read_choice(&line, FONT, "16, 24, 32, 48, 64", &font) &&
              read_choice(&line, FILL, "solid, transparent", &fill) &&
              read_choice(&line, KEYBOARD, "off, on", &keyboard) &&
              (address.kind != VL_BUTTON || read_button(&line, control));
    control->font = fonts[font];
    control->text = line.values[TEXT];
    control->is_transparent = fill != 0;
    control->has_keyboard = keyboard != 0;
    return ok;
}
