/*
 * This program sends a protocol's fence and reads the answer as fast as a serial port allows, and
 * prints the rate. Usage: bare-loop PROTO PATH SECONDS
 */
#include "conformance/links/fd_link.h"
#include "support/text.h"

#include <fcntl.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

int main(int count, char **words)
{
    struct pnl_error error = {"usage: bare-loop PROTO PATH SECONDS"};
    struct pnl_settings settings;
    struct termios raw;
    uint32_t seconds = 0;
    const struct pnl_protocol *protocol = count == 4 ? pnl_protocol_find(words[1], &error) : NULL;
    int fd = protocol ? open(words[2], O_RDWR | O_NOCTTY) : -1;
    if (fd < 0 || tcgetattr(fd, &raw) != 0 || !pnl_parse_number(words[3], &seconds) ||
        seconds == 0) {
        fprintf(stderr, "%s\n", error.text);
        return 2;
    }
    if (protocol->codec->medium == PNL_I2C || protocol->codec->asker == PNL_PANEL) {
        fprintf(stderr, "%s has no request that one write asks and one read answers\n",
                protocol->name);
        return 2;
    }
    cfmakeraw(&raw);
    tcsetattr(fd, TCSAFLUSH, &raw);
    pnl_settings_init(&settings, protocol);
    struct pnl_link_settings link_settings = protocol->link_settings(&settings);
    struct pnl_message fence;
    pnl_codec_encode(protocol->codec, &link_settings, PNL_HOST, protocol->fences[0].bytes,
                     protocol->fences[0].length, &fence);
    unsigned long exchanges = 0;
    uint8_t reply[PNL_MAX_MESSAGE];
    /* The emulator writes each reply whole, so one read takes it. */
    for (int64_t end_us = pnl_monotonic_us() + seconds * PNL_SECOND; pnl_monotonic_us() < end_us;
         exchanges++) {
        if (write(fd, fence.bytes, fence.length) < 0 || read(fd, reply, sizeof reply) <= 0) {
            perror(words[2]);
            return 1;
        }
    }
    printf("%lu\n", exchanges / seconds);
    return 0;
}
