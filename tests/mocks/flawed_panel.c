/*
 * This mock is a UnicView panel on standard input and output, with the flaw named by its argument.
 * Most flaws affect only replies to read_vp, so that the runner can still find the panel.
 */
#include "conformance/links/fd_link.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *flaw = "";
static volatile sig_atomic_t is_hung;

static bool has(const char *name)
{
    return strcmp(flaw, name) == 0;
}

static void put(const void *bytes, size_t length)
{
    if (write(STDOUT_FILENO, bytes, length) != (ssize_t)length) {
        exit(1);
    }
}

static void power_cycle(int number)
{
    (void)number;
    is_hung = 0;
}

static void reply_to_vp_read(uint8_t *reply, size_t length)
{
    bool is_cursed = reply[4] == 0x06 && reply[5] == 0x66;
    if (is_cursed && has("dies")) {
        exit(9);
    }
    is_hung = is_cursed && has("hangs");
    if (is_hung || has("mute")) {
        return;
    }
    if (has("late")) {
        usleep(600000);
    }
    reply[2] = (uint8_t)(reply[2] + has("overcounts"));
    reply[5] ^= has("misaddresses") ? 1 : 0;
    /* Both copies go in one write, or the second could be mistaken for the next reply. */
    uint8_t copies[2 * PNL_MAX_MESSAGE];
    memcpy(copies, reply, length);
    memcpy(copies + length, reply, length);
    put(copies, has("twice") ? 2 * length : length);
}

static void send_reply(uint8_t *reply, size_t length)
{
    if (has("uploads")) {
        put("\x5A\xA5\x06\x83\x20\x01\x01\x0A\x14", 9);
    } else if (has("stray")) {
        put("\x5A", 1);
    } else if (has("noisy")) {
        put("\x00\xFF\x13", 3);
    }
    if (has("halves")) {
        put(reply, 4);
        usleep(20000);
        put(reply + 4, length - 4);
    } else if (reply[3] == 0x83) {
        reply_to_vp_read(reply, length);
    } else {
        put(reply, length);
    }
}

int main(int count, char **words)
{
    struct pnl_error error;
    struct pnl_settings settings;
    flaw = count > 1 ? words[1] : "";
    struct sigaction action = {.sa_handler = power_cycle, .sa_flags = SA_RESTART};
    sigaction(SIGUSR1, &action, NULL);
    pnl_settings_init(&settings, pnl_protocol_find("unicview", &error));
    int64_t start_us = pnl_monotonic_us();
    struct pnl_panel *panel = pnl_panel_create(&settings, (struct pnl_finding_sink){0}, 0);
    struct pnl_buffer *output = pnl_panel_output(panel);
    uint32_t recent = 0;
    for (uint8_t byte = 0; read(STDIN_FILENO, &byte, 1) == 1;) {
        int64_t now_us = (pnl_monotonic_us() - start_us) / (has("slow") ? 3 : 1);
        recent = recent << 8 | byte;
        if (has("plods") && byte == 0x82) {
            usleep(200000);
        }
        is_hung |= has("curves-hang") && (recent & 0xFFFF00FF) == 0x5AA50084;
        if (has("echoes")) {
            put(&byte, 1);
        }
        if (!is_hung) {
            pnl_panel_receive(panel, (struct pnl_input){&byte, 1, PNL_MORE_MAY_COME},
                              pnl_instant(now_us));
        }
        if (output->length > 0) {
            send_reply(output->data, output->length);
            pnl_buffer_clear(output);
        }
    }
    pnl_panel_destroy(panel);
    return 0;
}
