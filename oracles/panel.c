#include "oracles/panel.h"

#include "oracles/delay_line.h"
#include "support/memory.h"

#include <stdlib.h>

/* As on a UART, output that nobody reads is eventually lost. */
enum { OUTPUT_LIMIT = 64 << 20 };

const struct pnl_rule pnl_lost_command_rule = {
    "command/lost", PNL_HOST, PNL_ASSUMED, "",
    "A command is sent only when this panel can take it"};

struct pnl_panel {
    struct pnl_oracle_setup setup; /* as it was at the start */
    struct pnl_finding_sink findings;
    const uint32_t *latency_us;
    uint32_t noise_loses;
    uint32_t burst_frames;
    uint32_t still_to_lose;
    uint32_t burst_length;
    struct pnl_delay_line delay;
    const struct pnl_oracle *oracle;
    const struct pnl_fault_hook *fault;
    void *model;
    struct pnl_intake intake;
    struct pnl_buffer output;
    int64_t due_us; /* when the model will next act by itself */
};

static void collect(void *context, const uint8_t *bytes, size_t length)
{
    struct pnl_buffer *output = context;
    if (output->length < OUTPUT_LIMIT) {
        pnl_buffer_add(output, bytes, length);
    }
}

static void delay(void *context, const uint8_t *bytes, size_t length)
{
    pnl_delay_line_add(context, bytes, length);
}

struct pnl_panel *pnl_panel_create(const struct pnl_settings *settings,
                                   struct pnl_finding_sink findings, int64_t now_us)
{
    struct pnl_panel *panel = pnl_allocate(sizeof *panel);
    if (!panel) {
        return NULL;
    }
    struct pnl_oracle_setup setup = {*settings, findings, {delay, &panel->delay}, now_us};
    panel->delay.outlet = (struct pnl_outlet){collect, &panel->output};
    panel->setup = setup;
    panel->findings = findings;
    panel->latency_us = settings->latency_us;
    panel->noise_loses = settings->values[PNL_SET_NOISE_LOSES];
    panel->burst_frames = settings->values[PNL_SET_BURST_FRAMES];
    panel->fault = settings->fault;
    panel->oracle = panel->fault ? panel->fault->oracle : settings->protocol->oracle;
    panel->model = panel->oracle->create(&setup);
    if (!panel->model) {
        free(panel);
        return NULL;
    }
    pnl_intake_init(&panel->intake, settings);
    panel->due_us = PNL_NEVER;
    return panel;
}

void pnl_panel_destroy(struct pnl_panel *panel)
{
    if (panel) {
        panel->oracle->destroy(panel->model);
        pnl_delay_line_free(&panel->delay);
        pnl_buffer_free(&panel->output);
        free(panel);
    }
}

/* Returns why a panel with these settings would miss the message, or NULL. A message that comes in
 * pieces is never missed. */
static const char *cause_of_loss(struct pnl_panel *panel, const struct pnl_message *message)
{
    if (message->damage != PNL_INTACT) {
        panel->still_to_lose = panel->noise_loses;
        return NULL;
    }
    if (message->is_continuation || message->owed > 0) {
        return NULL;
    }
    if (panel->still_to_lose > 0) {
        panel->still_to_lose--;
        return "this is lost, as the panel has not recovered from bad input (noise_loses)";
    }
    return panel->burst_frames > 0 && ++panel->burst_length > panel->burst_frames
               ? "this is lost, as too many commands came with no pause (burst_frames)"
               : NULL;
}

static void take_message(struct pnl_panel *panel, const struct pnl_message *message)
{
    int64_t now_us = panel->intake.arrival.most_us;
    const char *loss = cause_of_loss(panel, message);
    if (loss) {
        struct pnl_finding finding = {&pnl_lost_command_rule, message, PNL_NO_OFFSET, now_us, loss};
        if (panel->findings.report) {
            panel->findings.report(panel->findings.context, &finding);
        }
        return;
    }
    uint32_t latency_us =
        panel->latency_us && message->command
            ? panel->latency_us[message->command - panel->intake.decoder.codec->commands]
            : 0;
    if (latency_us > 0) {
        pnl_delay_line_stop(&panel->delay, now_us + latency_us);
    }
    panel->oracle->request(panel->model, message, panel->intake.arrival);
}

void pnl_panel_receive(struct pnl_panel *panel, struct pnl_input input, struct pnl_span arrival)
{
    struct pnl_message message;
    if (panel->fault && input.length > 0) {
        panel->fault->hear(panel->model, panel->intake.decoder.held > 0, arrival.most_us);
    }
    while (pnl_intake_next(&panel->intake, pnl_panel_link_settings(panel), &input, arrival,
                           &message)) {
        take_message(panel, &message);
    }
}

struct pnl_buffer *pnl_panel_output(struct pnl_panel *panel)
{
    return &panel->output;
}

const struct pnl_link_settings *pnl_panel_link_settings(const struct pnl_panel *panel)
{
    return panel->oracle->link_settings(panel->model);
}

int64_t pnl_panel_advance(struct pnl_panel *panel, int64_t now_us)
{
    /* A panel that sends requests drops an unfinished answer when its timeout ends. */
    if (panel->intake.decoder.codec->asker == PNL_PANEL && now_us >= panel->due_us) {
        pnl_panel_receive(panel, (struct pnl_input){.ending = PNL_END_OF_INPUT},
                          pnl_instant(now_us));
    }
    panel->due_us =
        panel->oracle->advance ? panel->oracle->advance(panel->model, now_us) : PNL_NEVER;
    panel->burst_length = 0;
    return pnl_earlier(panel->due_us, pnl_delay_line_release(&panel->delay, now_us));
}

void pnl_panel_finish(struct pnl_panel *panel)
{
    if (panel->oracle->finish) {
        panel->oracle->finish(panel->model);
    }
    pnl_delay_line_release(&panel->delay, PNL_NEVER);
}

static void drop_traffic(struct pnl_panel *panel, int64_t now_us)
{
    pnl_delay_line_release(&panel->delay, now_us);
    pnl_delay_line_free(&panel->delay);
    panel->intake.decoder =
        (struct pnl_decoder){.codec = panel->intake.decoder.codec, .sender = PNL_HOST};
    panel->still_to_lose = 0;
    panel->burst_length = 0;
    panel->due_us = PNL_NEVER;
}

void pnl_panel_power_cycle(struct pnl_panel *panel, int64_t now_us)
{
    drop_traffic(panel, now_us);
    panel->oracle->power_cycle(panel->model, pnl_instant(now_us));
}

bool pnl_panel_load_project(struct pnl_panel *panel, const struct pnl_project *project,
                            int64_t now_us)
{
    struct pnl_oracle_setup setup = panel->setup;
    setup.settings.project = project;
    setup.start_us = now_us;
    setup.settings.given = (struct pnl_bit_set){0};
    for (size_t i = 0; i < pnl_setting_count(setup.settings.protocol); i++) {
        if (pnl_bits_has(panel->setup.settings.given, i) &&
            !pnl_setting_at(setup.settings.protocol, i)->yields_to_project) {
            pnl_bits_add(&setup.settings.given, i);
        }
    }
    if (setup.settings.protocol->adopt_project) {
        setup.settings.protocol->adopt_project(&setup.settings);
    }
    void *model = panel->oracle->create(&setup);
    if (model) {
        drop_traffic(panel, now_us);
        panel->oracle->destroy(panel->model);
        panel->model = model;
    }
    return model != NULL;
}

bool pnl_panel_screen(struct pnl_panel *panel, int64_t now_us, struct pnl_image *raster)
{
    return panel->oracle->screen(panel->model, now_us, raster);
}

void pnl_panel_key(struct pnl_panel *panel, uint8_t key, int64_t now_us)
{
    panel->oracle->key(panel->model, key, now_us);
}

void pnl_panel_press(struct pnl_panel *panel, uint16_t x, uint16_t y, int64_t now_us)
{
    panel->oracle->press(panel->model, x, y, now_us);
}

void pnl_panel_release(struct pnl_panel *panel, int64_t now_us)
{
    panel->oracle->release(panel->model, now_us);
}

bool pnl_panel_state(struct pnl_panel *panel, struct pnl_query query, int64_t now_us,
                     struct pnl_buffer *values)
{
    return panel->oracle->state(panel->model, query, now_us, values);
}

bool pnl_panel_declare(struct pnl_panel *panel, const struct pnl_object *object, int64_t now_us,
                       struct pnl_error *error)
{
    return panel->oracle->declare(panel->model, object, now_us, error);
}

void pnl_panel_set(struct pnl_panel *panel, size_t key, uint32_t index, uint32_t value,
                   int64_t now_us)
{
    panel->oracle->set(panel->model, key, index, value, now_us);
}
