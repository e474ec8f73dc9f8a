/* This file turns each operation of a control into a line of the control channel. */
#include "conformance/links/channel.h"

#include "conformance/links/frame_buffer.h"
#include "conformance/notation/state_values.h"
#include "support/memory.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct pnl_channel *channel_of(struct pnl_control *control)
{
    return (struct pnl_channel *)control;
}

static enum pnl_control_result tell(struct pnl_control *control, const char *line)
{
    char *ignored = NULL;
    return pnl_channel_ask(channel_of(control), line, &ignored);
}

static bool parse_shape(const char *value, struct pnl_frame_shape *shape, struct pnl_error *error)
{
    char copy[80];
    char *cursor = copy;
    snprintf(copy, sizeof copy, "%s", value);
    const char *width = pnl_next_word(&cursor);
    const char *height = pnl_next_word(&cursor);
    const char *format = pnl_next_word(&cursor);
    if (!format || pnl_next_word(&cursor) || !pnl_parse_number(width, &shape->width) ||
        !pnl_parse_number(height, &shape->height)) {
        return PNL_FAIL(error, "the answer is 'ok WIDTH HEIGHT FORMAT'");
    }
    return pnl_frame_format_parse(format, &shape->format, error) &&
           pnl_frame_shape_check(*shape, error);
}

static enum pnl_control_result pixels(struct pnl_control *control, struct pnl_image *screen)
{
    struct pnl_channel *channel = channel_of(control);
    struct pnl_frame_shape shape;
    struct pnl_error error;
    char *value = NULL;
    enum pnl_control_result result = pnl_channel_ask(channel, "pixels", &value);
    if (result != PNL_CONTROL_OK) {
        return result;
    }
    if (!parse_shape(value, &shape, &error)) {
        return pnl_channel_reject(channel, error.text);
    }
    if (!pnl_channel_receive(channel, pnl_frame_length(shape))) {
        return PNL_CONTROL_LOST;
    }
    bool is_decoded = pnl_frame_decode(screen, shape, channel->input.data, &error);
    pnl_buffer_clear(&channel->input);
    return is_decoded ? PNL_CONTROL_OK : pnl_channel_reject(channel, error.text);
}

static enum pnl_control_result press(struct pnl_control *control, struct pnl_point point)
{
    char line[40];
    snprintf(line, sizeof line, "press %d %d", point.x, point.y);
    return tell(control, line);
}

static enum pnl_control_result release(struct pnl_control *control)
{
    return tell(control, "release");
}

static enum pnl_control_result key(struct pnl_control *control, uint8_t number)
{
    char line[16];
    snprintf(line, sizeof line, "key %u", number);
    return tell(control, line);
}

static enum pnl_control_result power(struct pnl_control *control)
{
    return tell(control, "power");
}

/* Whether the answer starts with the key that was asked for. It may spell an index another way. */
static bool names_key(const struct pnl_channel *channel, struct pnl_query query, const char *value)
{
    const char *name = channel->protocol->state_keys[query.key].name;
    return strchr(value, '=') && strcspn(value, "[*= ") == strlen(name) &&
           strncasecmp(value, name, strlen(name)) == 0;
}

static enum pnl_control_result ask_for_values(struct pnl_control *control, struct pnl_query query,
                                              struct pnl_buffer *values)
{
    struct pnl_channel *channel = channel_of(control);
    struct pnl_buffer line = {0};
    struct pnl_error error = {"the answer is 'ok KEY=VALUE'"};
    char *value = NULL;
    pnl_buffer_add_text(&line, "show ");
    pnl_print_state_query(&line, channel->protocol, query);
    enum pnl_control_result result = pnl_channel_ask(channel, pnl_buffer_text(&line), &value);
    pnl_buffer_free(&line);
    if (result == PNL_CONTROL_OK &&
        !(names_key(channel, query, value) &&
          pnl_parse_state_values(channel->protocol, query, strchr(value, '=') + 1, values,
                                 &error))) {
        return pnl_channel_reject(channel, error.text);
    }
    return result;
}

/* A target need not know *COUNT. If it refuses that or ignores it, it is asked word by word. */
static enum pnl_control_result show(struct pnl_control *control, struct pnl_query query,
                                    struct pnl_buffer *values)
{
    bool is_memory = channel_of(control)->protocol->state_keys[query.key].can_be_set;
    enum pnl_control_result result = ask_for_values(control, query, values);
    size_t given = PNL_BUFFER_COUNT(values, uint32_t);
    if (!is_memory || query.count < 2 ||
        !(result == PNL_CONTROL_REFUSED || (result == PNL_CONTROL_OK && given == 1))) {
        return result;
    }
    result = PNL_CONTROL_OK;
    for (uint32_t i = (uint32_t)given; i < query.count && result == PNL_CONTROL_OK; i++) {
        result = ask_for_values(control, (struct pnl_query){query.key, query.index + i, 1}, values);
    }
    return result;
}

static enum pnl_control_result set(struct pnl_control *control, struct pnl_query query,
                                   const uint32_t *values)
{
    struct pnl_buffer line = {0};
    pnl_buffer_add_text(&line, "set ");
    pnl_print_state_key(&line, channel_of(control)->protocol, query);
    for (size_t i = 0; i < query.count; i++) {
        pnl_buffer_printf(&line, "%c%u", i == 0 ? '=' : ',', values[i]);
    }
    enum pnl_control_result result = tell(control, pnl_buffer_text(&line));
    pnl_buffer_free(&line);
    return result;
}

/* Names that this protocol or this version does not know are passed over. */
static bool ask_for_assets(struct pnl_channel *channel)
{
    char *value = NULL;
    channel->control.assets = 0;
    if (!(channel->control.abilities & PNL_CAN_ASSETS)) {
        return true;
    }
    enum pnl_control_result result = pnl_channel_ask(channel, "assets", &value);
    for (const char *name = NULL; result == PNL_CONTROL_OK && (name = pnl_next_word(&value));) {
        struct pnl_error ignored;
        size_t index = 0;
        if (pnl_asset_find(channel->protocol, name, &index, &ignored)) {
            channel->control.assets |= 1U << index;
        }
    }
    return result != PNL_CONTROL_LOST;
}

static enum pnl_control_result project(struct pnl_control *control, const char *folder)
{
    struct pnl_buffer line = {0};
    if (strpbrk(folder, "\r\n")) {
        pnl_error_set(&control->why, "the project's path has a line break in it");
        return PNL_CONTROL_REFUSED;
    }
    pnl_buffer_printf(&line, "project %s", folder);
    enum pnl_control_result result = tell(control, pnl_buffer_text(&line));
    pnl_buffer_free(&line);
    return result == PNL_CONTROL_OK && !ask_for_assets(channel_of(control)) ? PNL_CONTROL_LOST
                                                                            : result;
}

static void close_channel(struct pnl_control *control)
{
    struct pnl_channel *channel = channel_of(control);
    pnl_link_close(channel->link);
    pnl_buffer_free(&channel->input);
    pnl_buffer_free(&channel->answer);
    pnl_buffer_free(&channel->main_input);
    free(channel);
}

static bool say_hello(struct pnl_channel *channel)
{
    char *value = NULL;
    unsigned abilities = 0;
    enum pnl_control_result result = pnl_channel_ask(channel, "hello", &value);
    if (result == PNL_CONTROL_REFUSED) {
        pnl_channel_reject(channel, "every target must take 'hello'");
    }
    for (const char *name = NULL; result == PNL_CONTROL_OK && (name = pnl_next_word(&value));) {
        abilities |= pnl_ability_named(name);
    }
    if (abilities & PNL_CAN_ADVANCE && !channel->main) {
        return PNL_FAIL(&channel->control.why,
                        "the control channel lists 'advance', which an i2c: target cannot use");
    }
    channel->control.abilities = abilities;
    return result == PNL_CONTROL_OK && ask_for_assets(channel);
}

struct pnl_channel *pnl_channel_open(struct pnl_link *link, struct pnl_link *main,
                                     const struct pnl_settings *settings, struct pnl_error *error)
{
    static const struct pnl_control_ops ops = {pixels, press, release, key,     power,
                                               show,   set,   NULL,    project, close_channel};
    struct pnl_channel *channel = pnl_allocate(sizeof *channel);
    if (!channel) {
        pnl_link_close(link);
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    channel->control.ops = &ops;
    channel->protocol = settings->protocol;
    channel->link = link;
    channel->main = main;
    channel->timeout_us = pnl_channel_timeout_us(settings);
    if (say_hello(channel)) {
        return channel;
    }
    *error = channel->control.why;
    if (main && main->is_lost) {
        *error = main->loss;
    }
    close_channel(&channel->control);
    return NULL;
}
