/* These functions let the same code build a reply in a simulator and check it in a monitor. */
#include "oracles/ezlcd/model.h"

enum pnl_ez_command pnl_ez_answer(struct ez_model *model, enum pnl_ez_command row,
                                  enum ez_rule rule, const char *why)
{
    const struct pnl_command *wanted = &pnl_ez_commands[row];
    if (PNL_IS_SIMULATOR(model)) {
        model->reply.head.command = wanted;
        pnl_buffer_add(&model->answer, &wanted->opcode, wanted->opcode_kind == PNL_HAS_OPCODE);
        return row;
    }
    const struct pnl_command *said = model->reply.head.command;
    if (said != wanted && rule != EZ_NO_RULE) {
        PNL_REPORT(model, rule, 0, "%s got %s, not %s; %s", model->request.head.command->name,
                   said->name, wanted->name, why);
    }
    return ez_id_of(said);
}

bool pnl_ez_succeeds(struct ez_model *model, bool succeeds, enum ez_rule rule, const char *why)
{
    const struct pnl_command *request = model->request.head.command;
    enum pnl_ez_command row = ez_id_of(succeeds ? request->reply : request->refusals[0]);
    return pnl_ez_answer(model, row, rule, why) == ez_id_of(request->reply);
}

uint32_t pnl_ez_answer_value(struct ez_model *model, size_t field, uint32_t value,
                             enum ez_rule rule)
{
    const struct pnl_message *reply = &model->reply.head;
    if (PNL_IS_SIMULATOR(model)) {
        struct pnl_form form = pnl_field_form(&reply->command->fields[field], 0);
        uint8_t bytes[sizeof value];
        pnl_store_as(bytes, form, value);
        pnl_buffer_add(&model->answer, bytes, form.width);
        return value;
    }
    uint32_t said = pnl_message_value(reply, field, 0);
    if (said != value && rule != EZ_NO_RULE) {
        PNL_REPORT(model, rule, pnl_message_offset(reply, field, 0), "%s got %u; it should be %u",
                   model->request.head.command->name, said, value);
    }
    return said;
}

void pnl_ez_answer_bytes(struct ez_model *model, const void *bytes, size_t length, size_t total,
                         enum ez_rule rule)
{
    static const uint8_t zeros[4096];
    if (PNL_IS_SIMULATOR(model)) {
        pnl_buffer_room(&model->answer, total);
        pnl_buffer_add(&model->answer, bytes, length);
        for (size_t done = length; done < total; done += sizeof zeros) {
            pnl_buffer_add(&model->answer, zeros,
                           total - done < sizeof zeros ? total - done : sizeof zeros);
        }
        return;
    }
    const struct pnl_buffer *said = &model->reply.tail;
    for (size_t i = 0; i < said->length && rule != EZ_NO_RULE; i++) {
        uint8_t wanted = i < length ? ((const uint8_t *)bytes)[i] : 0;
        if (((const uint8_t *)said->data)[i] != wanted) {
            PNL_REPORT(model, rule, 1 + i, "byte %zu of the data is %02X; it should be %02X%s", i,
                       ((const uint8_t *)said->data)[i], wanted,
                       i < length ? "" : ", as it is past the end");
            return;
        }
    }
}
