/*
 * Tries a trial as `panelcheck fuzz` does with nothing allowed, and taps the link, so that fences,
 * padding and recovery count too. Whatever byte a panel starts to read at, in whichever mode, it
 * must find no command that `run` would refuse to send.
 */
#include "fuzz/targets/target.h"

#include "fuzz/rig.h"

static struct {
    struct pnl_link_ops ops;
    bool (*write)(struct pnl_link *link, const uint8_t *bytes, size_t length, int64_t deadline_us);
    struct pnl_buffer sent;
    struct pnl_buffer write_ends; /* size_t */
} tap;

static bool write_tapped(struct pnl_link *link, const uint8_t *bytes, size_t length,
                         int64_t deadline_us)
{
    pnl_buffer_add(&tap.sent, bytes, length);
    pnl_buffer_add(&tap.write_ends, &tap.sent.length, sizeof tap.sent.length);
    return tap.write(link, bytes, length, deadline_us);
}

static void check_from(const struct pnl_session *session, struct pnl_wire wire, size_t start,
                       size_t end)
{
    struct pnl_message message;
    if (!pnl_codec_decode(session->protocol->codec, &wire, PNL_HOST,
                          (const uint8_t *)tap.sent.data + start, end - start, &message) ||
        message.damage != PNL_INTACT) {
        return;
    }
    /* Such as which files are open, which a panel does not forget by losing step. */
    struct pnl_guard guard = {.facts = session->guard.facts};
    const char *hazard =
        session->protocol
            ->hazard(&guard, &wire, PNL_ALLOW_UNSUPPORTED, message.bytes, message.length)
            .text;
    if (hazard) {
        struct pnl_buffer text = {0};
        pnl_buffer_printf(&text, "from byte %zu, what was sent %s: ", start, hazard);
        pnl_buffer_hex(&text, message.bytes, message.length);
        fuzz_require(false, pnl_buffer_text(&text));
    }
}

static void check_sent(const struct pnl_session *session)
{
    const struct pnl_codec *codec = session->protocol->codec;
    struct pnl_wire wire = session->protocol->wire(&session->options->settings);
    if (codec->medium == PNL_I2C) {
        const size_t *ends = tap.write_ends.data;
        for (size_t i = 0; i < PNL_BUFFER_COUNT(&tap.write_ends, size_t); i++) {
            check_from(session, wire, i > 0 ? ends[i - 1] : 0, ends[i]);
        }
        return;
    }
    for (int pass = 0; pass < (codec->follow ? 2 : 1); pass++, wire.mode ^= PNL_MODE_WIDE) {
        for (size_t start = 0; start < tap.sent.length; start++) {
            check_from(session, wire, start, tap.sent.length);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct pnl_trial trial;
    struct fuzz_input input = {data, size};
    struct pnl_run_options options = {.target = {PNL_TARGET_SIMULATED, .line = {0, 8, 'N', 1}},
                                      .avoids_captures = true};
    struct pnl_sighting sighting;
    fuzz_settings(&input, &options.settings);
    pnl_line_adopt(&options.target.line, options.settings.baud, options.settings.framing);
    struct pnl_rig *rig = pnl_rig_create(&options, false);
    fuzz_require(rig != NULL, "there is memory for a rig");
    if (!pnl_rig_is_halted(rig)) {
        struct pnl_link *link = rig->session.link;
        tap.ops = *link->ops;
        tap.write = tap.ops.write;
        tap.ops.write = write_tapped;
        link->ops = &tap.ops;
        pnl_buffer_clear(&tap.sent);
        pnl_buffer_clear(&tap.write_ends);
        pnl_trial_unpack(&trial, options.settings.protocol->codec, input.bytes, input.length);
        /* Twice, as one trial's end and the next one's start are neighbours on the line. */
        pnl_rig_try(rig, &trial, &sighting);
        pnl_rig_try(rig, &trial, &sighting);
        check_sent(&rig->session);
    }
    pnl_rig_destroy(rig);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    return fuzz_mutate_trial(data, size, capacity, seed, FUZZ_SETTINGS_LENGTH);
}
