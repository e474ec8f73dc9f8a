#include "library/firmware/board.h"

#include "library/firmware/firmware_link.h"

#include <panelcheck/firmware.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

/* The watchdog counts processor time, so neither a busy machine nor a breakpoint sets it off. */
enum { WATCHDOG_SECONDS = 2 };
/* A firmware that never stops transmitting must not keep its clock from moving. */
enum { OUTPUT_A_STEP = 1 << 20 };

static volatile sig_atomic_t has_returned;

static void check_progress(int signal_number)
{
    static const char text[] = "panelcheck: the firmware is stuck in a loop\n";
    (void)signal_number;
    if (!has_returned) {
        ssize_t ignored = write(STDERR_FILENO, text, sizeof text - 1);
        (void)ignored;
        abort();
    }
    has_returned = false;
}

void pnl_board_start_watchdog(void)
{
    struct sigaction action = {.sa_handler = check_progress, .sa_flags = SA_RESTART};
    struct itimerval timer = {{.tv_sec = WATCHDOG_SECONDS}, {.tv_sec = WATCHDOG_SECONDS}};
    has_returned = true;
    sigaction(SIGVTALRM, &action, NULL);
    setitimer(ITIMER_VIRTUAL, &timer, NULL);
}

static bool is_on_i2c(const struct pnl_board *board)
{
    return board->settings->protocol->codec->medium == PNL_I2C;
}

static void emit(struct pnl_board *board, const uint8_t *bytes, size_t length)
{
    board->link->ops->write(board->link, bytes, length, PNL_NEVER);
    board->emitted += length;
}

static void collect_output(struct pnl_board *board)
{
    uint8_t bytes[4096];
    size_t length = 0;
    has_returned = true;
    for (size_t total = board->unread.length;
         total < OUTPUT_A_STEP && (length = pnl_firmware_transmit(bytes, sizeof bytes)) > 0;
         total += length) {
        length = length < sizeof bytes ? length : sizeof bytes;
        if (is_on_i2c(board)) {
            pnl_buffer_add(&board->unread, bytes, length);
        } else {
            emit(board, bytes, length);
        }
    }
}

static void read_bus(struct pnl_board *board, uint8_t *bytes, size_t count)
{
    size_t queued = count < board->unread.length ? count : board->unread.length;
    memset(bytes, (int)board->settings->values[PNL_SET_EMPTY_READ], count);
    memcpy(bytes, pnl_buffer_text(&board->unread), queued);
    pnl_buffer_drop_front(&board->unread, queued);
    emit(board, bytes, count);
}

/* INT is low while the firmware has something to send. */
static uint8_t bridge_register(const struct pnl_board *board, uint8_t number)
{
    if (number == PNL_BRIDGE_PINS) {
        return board->unread.length > 0 ? (uint8_t)~PNL_BRIDGE_INT_BIT : 0xFF;
    }
    return board->is_address_refused ? PNL_BRIDGE_ADDRESS_REFUSED : PNL_BRIDGE_OK;
}

static void run_bridge(struct pnl_board *board, struct pnl_bridge_action action)
{
    if (action.kind == PNL_BRIDGE_GET_REGISTER) {
        emit(board, &(uint8_t){bridge_register(board, action.address)}, 1);
    }
    if (action.kind != PNL_BRIDGE_BUS_READ && action.kind != PNL_BRIDGE_BUS_WRITE) {
        return;
    }
    board->is_address_refused = action.address != board->settings->values[PNL_SET_ADDRESS];
    if (!board->is_address_refused && action.kind == PNL_BRIDGE_BUS_READ) {
        read_bus(board, action.data, action.count);
    } else if (!board->is_address_refused) {
        pnl_firmware_receive(action.data, action.count);
        collect_output(board);
    }
}

void pnl_board_read(struct pnl_board *board, int64_t deadline_us)
{
    uint8_t bytes[4096];
    size_t length = board->link->ops->read(board->link, bytes, sizeof bytes, deadline_us);
    board->received += length;
    for (size_t i = 0; i < length && is_on_i2c(board); i++) {
        run_bridge(board, pnl_bridge_take(&board->command, bytes[i]));
    }
    if (length > 0 && !is_on_i2c(board)) {
        pnl_firmware_receive(bytes, length);
        collect_output(board);
    }
}

void pnl_board_advance(struct pnl_board *board, uint64_t time_us)
{
    collect_output(board);
    while (time_us > 0 && !board->link->is_lost) {
        uint32_t step_us = (uint32_t)pnl_earlier((int64_t)time_us, PNL_LONGEST_FIRMWARE_STEP_US);
        pnl_firmware_advance(step_us);
        collect_output(board);
        time_us -= step_us;
    }
}

void pnl_board_restart(struct pnl_board *board)
{
    has_returned = true;
    pnl_buffer_clear(&board->unread);
}
