/*
 * This target checks the hazard guard. It runs a sequence as `panelcheck fuzz` does with no
 * --allow, and records every byte on the link, including fences, padding and recovery. A panel that
 * starts reading at any byte, in any mode, must find no command that `run` would refuse.
 */
#include "tests/fuzz/target.h"

#include "fuzz/rig.h"

struct write {
    size_t start;
    size_t end;
    uint32_t facts; /* the guard's record of open files, for an unframed protocol */
};

static struct {
    struct pnl_session *session;
    struct pnl_link_ops ops;
    bool (*write)(struct pnl_link *link, const uint8_t *bytes, size_t length, int64_t deadline_us);
    struct pnl_buffer sent;
    struct pnl_buffer writes;
} tap;

static bool write_tapped(struct pnl_link *link, const uint8_t *bytes, size_t length,
                         int64_t deadline_us)
{
    struct write write = {tap.sent.length, tap.sent.length + length,
                          pnl_session_guard(tap.session)->facts};
    pnl_buffer_add(&tap.sent, bytes, length);
    pnl_buffer_add(&tap.writes, &write, sizeof write);
    return tap.write(link, bytes, length, deadline_us);
}

static void check_from(struct pnl_link_settings link_settings, struct write part)
{
    const struct pnl_protocol *protocol = pnl_session_protocol(tap.session);
    struct pnl_guard guard = {.facts = pnl_codec_is_unframed(protocol->codec) ? part.facts : 0};
    struct pnl_message message;
    if (!pnl_codec_decode(protocol->codec, &link_settings, PNL_HOST,
                          (const uint8_t *)tap.sent.data + part.start, part.end - part.start,
                          &message) ||
        message.damage != PNL_INTACT) {
        return;
    }
    const char *hazard =
        protocol
            ->hazard(&guard, &link_settings, PNL_ALLOW_UNSUPPORTED, message.bytes, message.length)
            .text;
    if (hazard) {
        struct pnl_buffer text = {0};
        pnl_buffer_printf(&text, "from byte %zu, what was sent %s: ", part.start, hazard);
        pnl_buffer_hex(&text, message.bytes, message.length);
        fuzz_require(false, pnl_buffer_text(&text));
    }
}

static void check_write(struct write write)
{
    const struct pnl_codec *codec = pnl_session_protocol(tap.session)->codec;
    struct pnl_link_settings link_settings =
        pnl_session_protocol(tap.session)
            ->link_settings(&pnl_session_options(tap.session)->settings);
    if (codec->medium == PNL_I2C) {
        check_from(link_settings, write);
        return;
    }
    for (int pass = 0; pass < (codec->follow ? 2 : 1);
         pass++, link_settings.mode ^= PNL_MODE_WIDE) {
        for (size_t start = write.start; start < write.end; start++) {
            check_from(link_settings, (struct write){start, tap.sent.length, write.facts});
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct pnl_sequence sequence;
    struct fuzz_input input = {data, size};
    struct pnl_run_options options = {.target = {PNL_TARGET_SIMULATED, .line = {0, 8, 'N', 1}},
                                      .avoids_captures = true};
    struct pnl_sequence_result result;
    fuzz_settings(&input, &options.settings);
    pnl_line_adopt(&options.target.line, options.settings.baud, options.settings.framing);
    struct pnl_rig *rig = pnl_rig_create(&options, false);
    fuzz_require(rig != NULL, "there is memory for a rig");
    if (!pnl_rig_is_halted(rig)) {
        struct pnl_link *link = pnl_session_link(rig->session);
        tap.session = rig->session;
        tap.ops = *link->ops;
        tap.write = tap.ops.write;
        tap.ops.write = write_tapped;
        link->ops = &tap.ops;
        pnl_buffer_clear(&tap.sent);
        pnl_buffer_clear(&tap.writes);
        pnl_sequence_unpack(&sequence, options.settings.protocol->codec, input.bytes, input.length);
        /*
         * Run it twice, as the end of one sequence and the start of the next could form a command.
         */
        pnl_rig_try(rig, &sequence, &result);
        pnl_rig_try(rig, &sequence, &result);
        for (size_t i = 0; i < PNL_BUFFER_COUNT(&tap.writes, struct write); i++) {
            check_write(((const struct write *)tap.writes.data)[i]);
        }
    }
    tap.session = NULL;
    pnl_rig_destroy(rig);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    return fuzz_mutate_sequence(data, size, capacity, seed, FUZZ_SETTINGS_LENGTH);
}
