#include "emulator/view.h"

#include "conformance/links/tcp.h"
#include "emulator/event_log.h"
#include "support/embedded.h"
#include "support/memory.h"
#include "support/text.h"

#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CONNECTIONS = 32, IDLE_SECONDS = 30 };

struct pnl_view {
    struct MHD_Daemon *daemon;
    struct pnl_emulator_state *state;
    int64_t now_us;
    struct pnl_image screen; /* as last drawn */
    uint32_t version;        /* goes up when the screen changes */
};

static enum MHD_Result respond(struct MHD_Connection *connection, unsigned status, const char *type,
                               const void *bytes, size_t length)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(length, (void *)bytes, MHD_RESPMEM_MUST_COPY);
    if (!response) {
        return MHD_NO;
    }
    MHD_add_response_header(response, "Content-Type", type);
    MHD_add_response_header(response, "Cache-Control", "no-store");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(response, "Cross-Origin-Resource-Policy", "same-origin");
    MHD_add_response_header(response, "Content-Security-Policy",
                            "default-src 'self'; frame-ancestors 'none'");
    enum MHD_Result result = MHD_queue_response(connection, status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result say(struct MHD_Connection *connection, unsigned status, const char *text)
{
    return respond(connection, status, "text/plain", text, strlen(text));
}

/* Frees `body`. */
static enum MHD_Result deliver(struct MHD_Connection *connection, const char *type,
                               struct pnl_buffer *body)
{
    enum MHD_Result result = body->failed
                                 ? say(connection, MHD_HTTP_SERVICE_UNAVAILABLE, "out of memory\n")
                                 : respond(connection, MHD_HTTP_OK, type, body->data, body->length);
    pnl_buffer_free(body);
    return result;
}

/*
 * Checks Host and Origin, because another site can send a browser here, or make a name of its own
 * resolve to loopback.
 */
static bool is_from_own_page(struct MHD_Connection *connection)
{
    const char *host = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host");
    const char *origin = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Origin");
    char name[16] = "";
    char own[64];
    if (!host) {
        return false;
    }
    snprintf(name, sizeof name, "%.*s", (int)strcspn(host, ":"), host);
    snprintf(own, sizeof own, "http://%s", host);
    return (strcmp(name, "127.0.0.1") == 0 || strcmp(name, "localhost") == 0) &&
           (!origin || strcmp(origin, own) == 0);
}

static bool argument(struct MHD_Connection *connection, const char *name, uint32_t limit,
                     uint32_t *value)
{
    const char *text = MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, name);
    return text && pnl_parse_number(text, value) && *value < limit;
}

static enum MHD_Result apply_touch_input(struct pnl_view *view, struct MHD_Connection *connection,
                                         const char *path)
{
    const struct pnl_settings *settings = view->state->settings;
    uint32_t x = 0;
    uint32_t y = 0;
    uint32_t key = 0;
    if (strcmp(path, "/press") == 0 &&
        argument(connection, "x", settings->values[PNL_SET_WIDTH], &x) &&
        argument(connection, "y", settings->values[PNL_SET_HEIGHT], &y)) {
        pnl_panel_press(view->state->panel, (uint16_t)x, (uint16_t)y, view->now_us);
    } else if (strcmp(path, "/key") == 0 &&
               argument(connection, "key", settings->protocol->key_count, &key)) {
        pnl_panel_key(view->state->panel, (uint8_t)key, view->now_us);
    } else if (strcmp(path, "/release") == 0) {
        pnl_panel_release(view->state->panel, view->now_us);
    } else {
        return say(connection, MHD_HTTP_BAD_REQUEST, "no such touch or key\n");
    }
    return say(connection, MHD_HTTP_OK, "ok\n");
}

static bool redraw(struct pnl_view *view)
{
    struct pnl_image screen = {0};
    if (!pnl_panel_screen(view->state->panel, view->now_us, &screen)) {
        pnl_image_free(&screen);
        return false;
    }
    view->version +=
        !view->screen.pixels || memcmp(screen.pixels, view->screen.pixels,
                                       pnl_pixel_count(&screen) * sizeof *screen.pixels) != 0;
    pnl_image_free(&view->screen);
    view->screen = screen;
    return true;
}

static enum MHD_Result send_page(struct MHD_Connection *connection, const char *path)
{
    static const struct {
        const char *path;
        const char *file;
        const char *type;
    } pages[] = {
        {"/", "emulator/page/view.html", "text/html; charset=utf-8"},
        {"/view.css", "emulator/page/view.css", "text/css"},
        {"/view.js", "emulator/page/view.js", "text/javascript"},
    };
    for (size_t i = 0; i < PNL_COUNT(pages); i++) {
        const struct pnl_embedded_file *file = pnl_embedded_file(pages[i].file);
        if (strcmp(path, pages[i].path) == 0) {
            return respond(connection, MHD_HTTP_OK, pages[i].type, file->bytes, file->length);
        }
    }
    return say(connection, MHD_HTTP_NOT_FOUND, "no such page\n");
}

static enum MHD_Result fetch(struct pnl_view *view, struct MHD_Connection *connection,
                             const char *path)
{
    struct pnl_buffer body = {0};
    uint32_t messages = 0;
    uint32_t findings = 0;
    if (strcmp(path, "/screen.png") == 0) {
        body.failed = !redraw(view);
        if (!body.failed) {
            pnl_encode_png(&body, &view->screen);
        }
        return deliver(connection, "image/png", &body);
    }
    if (strcmp(path, "/news") != 0) {
        return send_page(connection, path);
    }
    argument(connection, "messages", UINT32_MAX, &messages);
    argument(connection, "findings", UINT32_MAX, &findings);
    body.failed = !redraw(view);
    pnl_write_event_log(&body, view->state,
                        (struct pnl_event_log_position){view->version, messages, findings});
    return deliver(connection, "application/json", &body);
}

static enum MHD_Result handle(void *context, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *upload,
                              size_t *upload_length, void **progress)
{
    (void)version, (void)upload;
    /* The first call brings only the headers. Responding to it would close the connection. */
    if (!*progress || *upload_length > 0) {
        *progress = context;
        *upload_length = 0;
        return MHD_YES;
    }
    if (!is_from_own_page(connection)) {
        return say(connection, MHD_HTTP_FORBIDDEN, "this page answers only itself, on 127.0.0.1\n");
    }
    return strcmp(method, MHD_HTTP_METHOD_POST) == 0 ? apply_touch_input(context, connection, path)
                                                     : fetch(context, connection, path);
}

struct pnl_view *pnl_view_open(struct pnl_address *address, struct pnl_error *error)
{
    int listener = pnl_tcp_listen(address, error);
    struct pnl_view *view = listener >= 0 ? pnl_allocate(sizeof *view) : NULL;
    if (view) {
        view->daemon =
            MHD_start_daemon(MHD_NO_FLAG, 0, NULL, NULL, handle, view, MHD_OPTION_LISTEN_SOCKET,
                             listener, MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS,
                             MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    }
    if (listener >= 0 && (!view || !view->daemon)) {
        pnl_error_set(error, "cannot start the view's web server");
        close(listener);
        free(view);
        return NULL;
    }
    return view;
}

void pnl_view_serve(struct pnl_view *view, struct pnl_emulator_state *state, int64_t now_us)
{
    view->state = state;
    view->now_us = now_us;
    MHD_run(view->daemon);
}

void pnl_view_close(struct pnl_view *view)
{
    if (view) {
        MHD_stop_daemon(view->daemon);
        pnl_image_free(&view->screen);
        free(view);
    }
}
