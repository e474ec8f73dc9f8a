/*
 * This uses Linux's termios2, which takes rates such as 691200. It has a file of its own because
 * the termios2 header conflicts with <termios.h>.
 */
#include "conformance/links/baud.h"

#include <asm/termbits.h>
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>

bool pnl_set_baud(int fd, uint32_t baud, struct pnl_error *error)
{
    struct termios2 mode = {0};
    bool ok = ioctl(fd, TCGETS2, &mode) == 0;
    if (ok && mode.c_ospeed != baud) {
        mode.c_cflag = (mode.c_cflag & ~(tcflag_t)(CBAUD | CIBAUD)) | BOTHER;
        mode.c_ispeed = baud;
        mode.c_ospeed = baud;
        ok = ioctl(fd, TCSETSW2, &mode) == 0 && ioctl(fd, TCGETS2, &mode) == 0;
    }
    if (!ok) {
        return PNL_FAIL(error, "cannot set %u baud: %s", baud, strerror(errno));
    }
    uint32_t off_by = mode.c_ospeed > baud ? mode.c_ospeed - baud : baud - mode.c_ospeed;
    return off_by <= baud / 50 ||
           PNL_FAIL(error, "the adapter offers %u baud in place of %u", mode.c_ospeed, baud);
}
