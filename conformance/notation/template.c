#include "conformance/notation/template.h"

#include "conformance/notation/quotes.h"
#include "support/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

const struct pnl_command *pnl_command_named(const struct pnl_codec *codec, const char *name)
{
    for (size_t i = 0; i < codec->command_count; i++) {
        if (strcmp(codec->commands[i].name, name) == 0) {
            return &codec->commands[i];
        }
    }
    return NULL;
}

/* Packs each two bytes of quoted text into one word. Returns whether a byte is left over. */
static bool pack_text(char *text)
{
    enum {
        BYTE_LENGTH = sizeof PNL_QUOTED_MARK "00" - 1,
        JOINT_LENGTH = sizeof "," PNL_QUOTED_MARK - 1
    };
    for (char *at = text; (at = strstr(at, PNL_QUOTED_MARK));) {
        char *joint = at + BYTE_LENGTH;
        if (strncmp(joint, "," PNL_QUOTED_MARK, JOINT_LENGTH) != 0) {
            return true;
        }
        memmove(joint, joint + JOINT_LENGTH, strlen(joint + JOINT_LENGTH) + 1);
        at = joint;
    }
    return false;
}

static bool pack_list(uint8_t width, char *text, struct pnl_error *error)
{
    return width != 2 || !pack_text(text) ||
           PNL_FAIL(error, "text fills a word with two bytes, and one is left over; end the text "
                           "with \\xFF or \\x00");
}

static bool parse_list(const struct pnl_notation *notation, uint8_t width, char *text,
                       struct pnl_buffer *cells, struct pnl_error *error)
{
    for (char *item = NULL; (item = strsep(&text, ","));) {
        if (*item == '\0') {
            return PNL_FAIL(error, "a value is missing");
        }
        if (strcmp(item, PNL_NO_ITEMS) != 0 &&
            !pnl_parse_item(notation, width, item, cells, error)) {
            return false;
        }
    }
    return true;
}

/* Removes the blanks around = and commas, so that "words = 1, 2" reads as "words=1,2". */
static void close_up(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        size_t blanks = strspn(at, " \t");
        bool follows_joiner = out > text && strchr("=,", out[-1]);
        if (blanks > 0 && (follows_joiner || at[blanks] == '=' || at[blanks] == ',')) {
            at += blanks - 1;
        } else {
            *out++ = *at;
        }
    }
    *out = '\0';
}

bool pnl_sort_fields(const char *const *names, size_t count, const char *hint, char *text,
                     char **values, struct pnl_error *error)
{
    close_up(text);
    for (char *word = NULL; (word = pnl_next_word(&text));) {
        struct pnl_suggestion suggestion = {.typed = strsep(&word, "=")};
        if (!word) {
            return PNL_FAIL(error, "'%.40s' is not FIELD=VALUE; a list takes commas",
                            suggestion.typed);
        }
        size_t index = 0;
        while (index < count && strcmp(names[index], suggestion.typed) != 0) {
            pnl_suggestion_offer(&suggestion, names[index++]);
        }
        if (index == count) {
            pnl_suggestion_error(&suggestion, "field", hint, error);
            return false;
        }
        if (values[index]) {
            return PNL_FAIL(error, "%s is given twice", suggestion.typed);
        }
        values[index] = word;
    }
    return true;
}

static void add_exact(struct pnl_buffer *cells, uint8_t width, uint32_t value)
{
    struct pnl_cell cell = {.width = width, .mask = pnl_width_mask(width), .value = value};
    pnl_buffer_add(cells, &cell, sizeof cell);
}

static bool is_derived(const struct pnl_field *field)
{
    return field->kind == PNL_FIELD_COUNT || field->kind == PNL_FIELD_SIZE;
}

/* `value` is NULL if the field was left out. */
static bool parse_field(const struct pnl_notation *notation, const struct pnl_command *command,
                        const struct pnl_field *field, char *value, struct pnl_buffer *cells,
                        struct pnl_error *error)
{
    size_t before = PNL_BUFFER_COUNT(cells, struct pnl_cell);
    if (!value &&
        (is_derived(field) || field->kind == PNL_FIELD_FIXED || field->flags & PNL_OPTIONAL)) {
        add_exact(cells, field->width, field->least);
    } else if (!value) {
        return PNL_FAIL(error, "%s needs %s=", command->name, field->name);
    } else if ((field->kind == PNL_FIELD_LIST && !pack_list(field->width, value, error)) ||
               !parse_list(notation, field->width, value, cells, error)) {
        pnl_error_prefix(
            error,
            field->flags & PNL_TEXT ? "%s, which takes text in quotes: " : "%s: ", field->name);
        return false;
    }
    size_t after = PNL_BUFFER_COUNT(cells, struct pnl_cell);
    for (size_t i = before; i < after; i++) {
        ((struct pnl_cell *)cells->data)[i].flags = field->flags;
    }
    if (field->kind == PNL_FIELD_STRING) {
        add_exact(cells, 1, 0);
    }
    return (!cells->failed || PNL_NO_MEMORY(error)) &&
           (pnl_field_has_items(field) || after == before + 1 ||
            PNL_FAIL(error, "%s takes one value", field->name));
}

static bool parse_fields(const struct pnl_notation *notation, const struct pnl_command *command,
                         char *text, struct pnl_buffer *cells, struct pnl_error *error)
{
    char *values[PNL_MAX_FIELDS] = {0};
    const char *names[PNL_MAX_FIELDS] = {0};
    size_t count = pnl_command_field_count(command);
    for (size_t i = 0; i < count; i++) {
        names[i] = command->fields[i].name;
    }

    if (command->opcode_kind == PNL_UNKNOWN_OPCODE) {
        return PNL_FAIL(error, "the manual names %s, but gives no code for it", command->name);
    }
    if (!pnl_sort_fields(names, count, "'panelcheck list commands' has them", text, values,
                         error)) {
        return false;
    }
    if (command->opcode_kind == PNL_HAS_OPCODE) {
        add_exact(cells, 1, command->opcode);
    }
    size_t first = PNL_BUFFER_COUNT(cells, struct pnl_cell);
    for (size_t i = 0; i < count; i++) {
        if (!parse_field(notation, command, &command->fields[i], values[i], cells, error)) {
            return false;
        }
    }
    /* Each field before the list has one cell. */
    size_t items = PNL_BUFFER_COUNT(cells, struct pnl_cell) + 1 - first - count;
    for (size_t i = 0; i < count; i++) {
        const struct pnl_field *field = &command->fields[i];
        if (is_derived(field) && !values[i]) {
            size_t each = field->kind == PNL_FIELD_SIZE ? pnl_command_tail(command)->width : 1;
            ((struct pnl_cell *)cells->data)[first + i].value = (uint32_t)(items * each);
        }
    }
    return true;
}

/* Parses "id=N" and overwrites it with spaces. `slave_id` is left alone if there is none. */
static bool take_slave_id(const struct pnl_notation *notation, char *text, int *slave_id,
                          struct pnl_error *error)
{
    close_up(text);
    char *at = text;
    while (*at && strncmp(at, "id=", 3) != 0) {
        at += strcspn(at, " \t");
        at += strspn(at, " \t");
    }
    if (!*at || notation->codec->medium != PNL_RTU) {
        return true;
    }
    char number[48];
    size_t length = strcspn(at, " \t");
    snprintf(number, sizeof number, "%.*s", (int)length - 3, at + 3);
    memset(at, ' ', length);
    struct pnl_notation exact = {.codec = notation->codec, .arena = notation->arena};
    struct pnl_buffer cells = {0};
    bool ok =
        parse_list(&exact, 1, number, &cells, error) && cells.length == sizeof(struct pnl_cell);
    *slave_id = ok ? (int)((const struct pnl_cell *)cells.data)->value : *slave_id;
    pnl_buffer_free(&cells);
    return ok || PNL_FAIL(error, "id takes one number from 0 to 255, such as 90 or 0x5A");
}

static bool looks_like_name(const char *word)
{
    return isalpha((unsigned char)word[0]) && strlen(word) > 2 &&
           word[strspn(word, "0123456789abcdef")] != '\0' && !strpbrk(word, "?*|.,+");
}

static bool parse_bytes(const struct pnl_notation *notation, char *first, char *rest,
                        struct pnl_buffer *cells, struct pnl_error *error)
{
    if (looks_like_name(first)) {
        struct pnl_suggestion suggestion = {.typed = first};
        for (size_t i = 0; i < notation->codec->command_count; i++) {
            pnl_suggestion_offer(&suggestion, notation->codec->commands[i].name);
        }
        pnl_suggestion_error(&suggestion, "command", "'panelcheck list commands' has them", error);
        return false;
    }
    for (char *token = first; token; token = pnl_next_token(&rest, " \t,")) {
        if (!pnl_parse_item(notation, 0, token, cells, error)) {
            return false;
        }
    }
    return true;
}

static struct pnl_template *finish(const struct pnl_notation *notation, bool ok,
                                   const struct pnl_command *command, struct pnl_buffer *cells,
                                   struct pnl_error *error)
{
    if (!ok) {
        pnl_buffer_free(cells);
        return NULL;
    }
    struct pnl_template template = {.count = PNL_BUFFER_COUNT(cells, struct pnl_cell),
                                    .is_body = command != NULL,
                                    .command = command};
    template.cells = pnl_arena_take(notation->arena, cells);
    struct pnl_template *copy = pnl_arena_copy(notation->arena, &template, sizeof template);
    if (!copy || !template.cells) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    return copy;
}

/* Removes a final "..." and returns whether there was one. "text=..." becomes an empty field. */
static bool cut_ellipsis(char *text)
{
    size_t length = strlen(text);
    if (length < 3 || strcmp(text + length - 3, "...") != 0 ||
        (length > 3 && !strchr(" \t,=", text[length - 4]))) {
        return false;
    }
    length -= 3;
    while (length > 0 && strchr(" \t,", text[length - 1])) {
        length--;
    }
    snprintf(text + length, sizeof PNL_NO_ITEMS, "%s",
             length > 0 && text[length - 1] == '=' ? PNL_NO_ITEMS : "");
    return true;
}

struct pnl_template *pnl_parse_message(const struct pnl_notation *notation, enum pnl_side sender,
                                       char *text, struct pnl_error *error)
{
    struct pnl_buffer cells = {0};
    bool is_open_ended = cut_ellipsis(text);
    if (is_open_ended && !notation->may_be_open) {
        pnl_error_set(error, "what is sent cannot end in ...");
        return NULL;
    }
    char *first = pnl_next_token(&text, " \t,");
    const struct pnl_command *command = first ? pnl_command_named(notation->codec, first) : NULL;
    bool ok = false;
    int slave_id = PNL_USUAL_ID;
    if (!first) {
        ok = is_open_ended || PNL_FAIL(error, "a message is missing: give a command or bytes");
    } else if (!command) {
        ok = parse_bytes(notation, first, text, &cells, error);
    } else if (command->sender != sender) {
        pnl_error_set(error, "%s is sent by the %s, not the %s", command->name,
                      pnl_side_name(command->sender), pnl_side_name(sender));
    } else {
        ok = take_slave_id(notation, text, &slave_id, error) &&
             parse_fields(notation, command, text, &cells, error) &&
             (cells.length > 0 || is_open_ended ||
              PNL_FAIL(error, "%s needs a byte at least", command->name));
    }
    struct pnl_template *template = finish(notation, ok, command, &cells, error);
    if (template) {
        template->slave_id = slave_id;
    }
    if (template && is_open_ended) {
        const struct pnl_field *tail = command ? pnl_command_tail(command) : NULL;
        template->count -= tail && tail->kind == PNL_FIELD_STRING ? 1 : 0;
        template->is_open_ended = true;
    }
    return template;
}

struct pnl_template *pnl_parse_values(const struct pnl_notation *notation, uint8_t width,
                                      char *text, struct pnl_error *error)
{
    struct pnl_buffer cells = {0};
    close_up(text);
    bool is_one_byte = strlen(text) == strlen(PNL_QUOTED_MARK "00");
    bool ok = strcmp(text, "none") == 0 || ((is_one_byte || pack_list(width, text, error)) &&
                                            parse_list(notation, width, text, &cells, error));
    return finish(notation, ok, NULL, &cells, error);
}

void pnl_template_unframe(struct pnl_template *template, const struct pnl_codec *codec,
                          const struct pnl_link_settings *link_settings, enum pnl_side sender)
{
    uint8_t bytes[PNL_MAX_MESSAGE];
    struct pnl_message message;
    if (template->is_body || !codec->wrap || template->count > PNL_MAX_MESSAGE) {
        return;
    }
    for (size_t i = 0; i < template->count; i++) {
        bytes[i] = (uint8_t) template->cells[i].value;
    }
    if (pnl_codec_decode(codec, link_settings, sender, bytes, template->count, &message) &&
        message.length == template->count && message.body_length > 0 &&
        (codec->medium != PNL_RTU ||
         (message.damage != PNL_BAD_CHECKSUM && bytes[0] == link_settings->header >> 8))) {
        template->cells += message.body_offset;
        template->count = message.body_length;
        template->is_body = true;
    }
}
