/*
 * This target checks the emulated I2C bridge. Its answers, bus traffic and findings must not depend
 * on how the input is split. After its timeout it must answer a status request, whatever came
 * before.
 */
#include "tests/fuzz/target.h"

#include "emulator/bridge_chip.h"

struct outcome {
    struct pnl_buffer output;
    struct pnl_transcript bus;
    struct pnl_buffer findings;
};

static void take_finding(void *findings, const struct pnl_finding *finding)
{
    fuzz_require(finding->rule->binds == PNL_HOST, finding->text);
    pnl_buffer_printf(findings, "%s %s\n", finding->rule->id, finding->text);
}

static void check_status(struct pnl_bridge_chip *chip)
{
    static const uint8_t request[] = {PNL_BRIDGE_READ_REGISTERS, PNL_BRIDGE_STATUS,
                                      PNL_BRIDGE_STOP};
    size_t before = chip->output.length;
    pnl_bridge_chip_receive(chip, (struct pnl_input){request, sizeof request, PNL_END_OF_INPUT},
                            pnl_instant(PNL_BRIDGE_TIMEOUT_US));
    fuzz_require(chip->output.length == before + 1, "the bridge is back in sync");
    uint8_t status = ((const uint8_t *)chip->output.data)[before];
    fuzz_require(status == PNL_BRIDGE_OK || status == PNL_BRIDGE_ADDRESS_REFUSED,
                 "the status is that of a transaction");
    fuzz_require(chip->link_settings.baud > 0, "the bridge has a rate");
}

static void run(const struct pnl_settings *settings, struct fuzz_input stream, size_t chunk,
                struct outcome *outcome)
{
    struct pnl_finding_sink sink = {take_finding, &outcome->findings};
    struct pnl_i2c_port port = {pnl_panel_create(settings, sink, 0), settings, sink, 0};
    struct pnl_bridge_chip chip;
    fuzz_require(port.panel != NULL, "there is memory for a panel");
    pnl_bridge_chip_init(&chip, port, &outcome->bus);
    for (size_t at = 0; at < stream.length; at += chunk) {
        size_t length = chunk < stream.length - at ? chunk : stream.length - at;
        pnl_bridge_chip_receive(&chip,
                                (struct pnl_input){stream.bytes + at, length, PNL_MORE_MAY_COME},
                                pnl_instant(0));
    }
    check_status(&chip);
    outcome->output = chip.output;
    pnl_panel_destroy(port.panel);
}

static void free_outcome(struct outcome *outcome)
{
    pnl_buffer_free(&outcome->output);
    pnl_transcript_free(&outcome->bus);
    pnl_buffer_free(&outcome->findings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_input input = {data, size};
    struct pnl_settings settings;
    fuzz_settings(&input, &settings);
    if (settings.protocol->codec->medium != PNL_I2C) {
        return 0;
    }
    size_t chunk = 1U + fuzz_byte(&input);
    settings.values[PNL_SET_QUEUE] = 1U + fuzz_byte(&input);
    struct outcome whole = {0};
    struct outcome chunked = {0};
    run(&settings, input, input.length, &whole);
    run(&settings, input, chunk, &chunked);
    fuzz_require(fuzz_same_bytes(&whole.output, &chunked.output) &&
                     fuzz_same_bytes(&whole.bus.bytes, &chunked.bus.bytes) &&
                     fuzz_same_bytes(&whole.findings, &chunked.findings),
                 "chunking does not matter");
    free_outcome(&whole);
    free_outcome(&chunked);
    return 0;
}
