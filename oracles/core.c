#include "oracles/core.h"

#include "oracles/raster/raster.h"
#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>

void *pnl_core_create(size_t size, const struct pnl_oracle_setup *setup)
{
    struct pnl_core *core = pnl_allocate(size);
    if (core) {
        core->setup = *setup;
        core->link_settings = setup->settings.protocol->link_settings(&setup->settings);
        core->when = pnl_instant(setup->start_us);
    }
    return core;
}

const struct pnl_link_settings *pnl_core_link_settings(const void *model)
{
    return &((const struct pnl_core *)model)->link_settings;
}

void pnl_core_begin(struct pnl_core *core, const struct pnl_message *message, struct pnl_span when)
{
    if (core->setup.outlet.send) {
        when.most_us = pnl_later(when.most_us, core->when.most_us);
    }
    core->message = message;
    core->when = when;
}

static void deliver(struct pnl_core *core, const struct pnl_message *message, size_t rule,
                    size_t offset, const char *format, va_list arguments) PNL_PRINTF(5, 0);

static void deliver(struct pnl_core *core, const struct pnl_message *message, size_t rule,
                    size_t offset, const char *format, va_list arguments)
{
    if (!core->setup.findings.report || !message) {
        return;
    }
    char text[320];
    vsnprintf(text, sizeof text, format, arguments);
    struct pnl_finding finding = {&core->setup.settings.protocol->rules[rule], message,
                                  offset < message->length ? offset : PNL_NO_OFFSET,
                                  core->when.most_us, text};
    core->setup.findings.report(core->setup.findings.context, &finding);
}

void pnl_core_report(struct pnl_core *core, size_t rule, size_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    deliver(core, core->message, rule, offset, format, arguments);
    va_end(arguments);
}

void pnl_core_blame_host(struct pnl_core *core, size_t rule, const char *format, ...)
{
    static const struct pnl_message nothing = {.sender = PNL_HOST, .damage = PNL_NOISE};
    va_list arguments;
    va_start(arguments, format);
    deliver(core, &nothing, rule, PNL_NO_OFFSET, format, arguments);
    va_end(arguments);
}

void pnl_core_blame_panel(struct pnl_core *core, size_t rule, const char *format, ...)
{
    static const struct pnl_message nothing = {.sender = PNL_PANEL, .damage = PNL_NOISE};
    va_list arguments;
    va_start(arguments, format);
    deliver(core, &nothing, rule, PNL_NO_OFFSET, format, arguments);
    va_end(arguments);
}

bool pnl_core_check_ranges(struct pnl_core *core, size_t rule)
{
    const struct pnl_message *message = core->message;
    const uint8_t *body = pnl_message_body(message);
    size_t offset = 0;
    const struct pnl_field *field =
        pnl_command_outlier(message->command, body, message->body_length, message->mode, &offset);
    if (field && field->least == field->most) {
        pnl_core_report(core, rule, message->body_offset + offset, "%s must have %s=0x%02X",
                        message->command->name, field->name, field->least);
    } else if (field) {
        pnl_core_report(core, rule, message->body_offset + offset,
                        field->flags & PNL_HEX ? "%s has %s=0x%02X; it goes from 0x%02X to 0x%02X"
                                               : "%s has %s=%u; it goes from %u to %u",
                        message->command->name, field->name,
                        pnl_load_as(body + offset, pnl_field_form(field, message->mode)),
                        field->least, field->most);
    }
    return !field;
}

void pnl_core_send(struct pnl_core *core, const uint8_t *body, size_t length)
{
    const struct pnl_codec *codec = core->setup.settings.protocol->codec;
    const struct pnl_outlet *outlet = &core->setup.outlet;
    struct pnl_message frame;
    if (!outlet->send) {
        return;
    }
    if (!codec->wrap) {
        outlet->send(outlet->context, body, length);
    } else if (pnl_codec_encode(codec, &core->link_settings, PNL_PANEL, body, length, &frame)) {
        outlet->send(outlet->context, frame.bytes, frame.length);
    }
}

void pnl_core_relay(struct pnl_core *core, const uint8_t *bytes, size_t length)
{
    core->relayed += length;
    core->setup.outlet.send(core->setup.outlet.context, bytes, length);
}

struct pnl_image *pnl_core_raster(const struct pnl_core *core, struct pnl_image *raster,
                                  bool is_known)
{
    const uint32_t *values = core->setup.settings.values;
    struct pnl_error ignored;
    if (!raster->pixels && core->setup.settings.is_headless) {
        *raster = (struct pnl_image){.width = (int)values[PNL_SET_WIDTH],
                                     .height = (int)values[PNL_SET_HEIGHT]};
    } else if (!raster->pixels &&
               pnl_image_create(raster, values[PNL_SET_WIDTH], values[PNL_SET_HEIGHT], &ignored) &&
               !is_known) {
        pnl_fill_unseen(raster);
    }
    return raster;
}

void pnl_add_value(struct pnl_buffer *values, uint32_t value)
{
    pnl_buffer_add(values, &value, sizeof value);
}

void pnl_add_query(struct pnl_buffer *queries, size_t key, uint32_t index)
{
    pnl_buffer_add(queries, &(struct pnl_query){key, index, 1}, sizeof(struct pnl_query));
}
