/* The printer writes traffic as lines of text or JSON, as it arrives. */
#include "cli/recording.h"

#include "conformance/notation/print.h"
#include "reports/reports.h"

#include <errno.h>
#include <string.h>

enum { BATCH = 128 << 10 };

static void write_out(struct printer *printer)
{
    struct pnl_buffer *text = &printer->text;
    if (printer->cause == 0 &&
        (text->failed ||
         fwrite(pnl_buffer_text(text), 1, text->length, printer->stream) < text->length ||
         fflush(printer->stream) != 0)) {
        printer->cause = text->failed ? ENOMEM : errno;
    }
    pnl_buffer_clear(text);
}

static void end_line(struct printer *printer)
{
    pnl_buffer_add(&printer->text, "\n", 1);
    if (printer->is_prompt || printer->text.length >= BATCH) {
        write_out(printer);
    }
}

static void print_message(void *context, const struct pnl_message *message)
{
    struct printer *printer = context;
    struct pnl_chunk *start = &printer->starts[message->sender];
    int64_t time_us = printer->is_timed ? start->time_us : PNL_UNTIMED;
    printer->faults += message->damage != PNL_INTACT;
    if (printer->is_json) {
        pnl_write_message_json(&printer->text, printer->traffic.codec, message, time_us,
                               start->line);
    } else {
        pnl_print_line(&printer->text, printer->traffic.codec, message);
        if (printer->is_timed) {
            bool has_comment = !message->is_continuation;
            pnl_buffer_add_text(&printer->text, has_comment ? "  at " : "  # at ");
            pnl_print_seconds(&printer->text, time_us);
        }
    }
    *start = printer->chunk.sender == message->sender ? printer->chunk : *start;
    end_line(printer);
}

static void print_chunk(struct printer *printer, const struct pnl_chunk *chunk)
{
    struct pnl_buffer *text = &printer->text;
    if (printer->is_timed) {
        pnl_print_seconds(text, chunk->time_us);
        pnl_buffer_add_text(text, " ");
    }
    if (printer->has_marks) {
        pnl_buffer_add_text(text, chunk->sender == PNL_HOST ? "> " : "< ");
    }
    pnl_buffer_hex(text, chunk->bytes, chunk->length);
    if (printer->has_addresses) {
        pnl_buffer_printf(text, "  # address %02X", chunk->address);
    }
    end_line(printer);
}

static void print_trouble(struct printer *printer, const struct pnl_chunk *chunk)
{
    struct pnl_buffer text = {0};
    struct pnl_buffer *out = printer->is_json ? &text : &printer->text;
    printer->faults++;
    pnl_buffer_printf(out, printer->is_json ? "%s, at " : "# error: %s, at ",
                      pnl_trouble_name(chunk->trouble));
    pnl_print_seconds(out, chunk->time_us);
    if (printer->is_json) {
        say("warning: %s", pnl_buffer_text(&text));
    } else {
        end_line(printer);
    }
    pnl_buffer_free(&text);
}

void printer_init(struct printer *printer, FILE *stream, const struct pnl_settings *settings)
{
    *printer = (struct printer){stream, .has_marks = true};
    if (settings) {
        printer->traffic = (struct pnl_traffic){settings->protocol->codec,
                                                settings->protocol->link_settings(settings),
                                                print_message, .context = printer};
    }
}

void printer_take(void *context, const struct pnl_chunk *chunk)
{
    struct printer *printer = context;
    if (chunk->length == 0) {
        print_trouble(printer, chunk);
    } else if (!printer->traffic.codec) {
        print_chunk(printer, chunk);
    } else {
        printer->chunk = *chunk;
        if (printer->traffic.decoders[chunk->sender].held == 0) {
            printer->starts[chunk->sender] = *chunk;
        }
        pnl_traffic_feed(&printer->traffic, chunk->sender,
                         (struct pnl_input){chunk->bytes, chunk->length, PNL_MORE_MAY_COME});
    }
}

bool printer_finish(struct printer *printer, struct pnl_error *error)
{
    if (printer->traffic.codec) {
        pnl_traffic_finish(&printer->traffic);
    }
    write_out(printer);
    pnl_buffer_free(&printer->text);
    return printer->cause == 0 || printer->cause == EPIPE ||
           PNL_FAIL(error, "cannot write the messages: %s", strerror(printer->cause));
}
