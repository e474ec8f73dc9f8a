/*
 * This board runs the firmware on an MPS2 AN385, as QEMU emulates it. The host is on UART 0. LEDs
 * stand in for the backlight, the buzzer and the BUSY pin. There is no touch screen or keypad.
 */
#include "../panel.h"
#include "mps2-an385.h"

enum { TICK_MS = 10 };
enum { LED_BACKLIGHT = 1, LED_BUZZER = 2, LED_BUSY = 4 };

static volatile uint32_t now_ms;

/* The board has no flash memory that a program can write, so the rate lasts only until a reset. */
static uint32_t saved_baud;

void board_save_baud(uint32_t baud)
{
    saved_baud = baud;
}

uint32_t board_saved_baud(void)
{
    return saved_baud;
}

void board_transmit(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        while (uart0.state & UART_TX_FULL) {
        }
        uart0.data = bytes[i];
    }
}

void systick_handler(void)
{
    now_ms += TICK_MS;
}

/*
 * QEMU ignores the baud rate, and delivers the next byte as soon as this one is read. Leaving a
 * byte in the UART while the FIFO is full makes QEMU wait, as a host that watches the BUSY pin
 * would.
 */
void uart0_rx_handler(void)
{
    uart0.interrupt_clear = UART_RX_INTERRUPT;
    while (uart0.state & UART_RX_FULL && !panel_fifo_is_full()) {
        panel_receive((uint8_t)uart0.data);
    }
}

static void drive_outputs(void)
{
    if (uart0.baud_divider != CLOCK_HZ / panel.baud) {
        uart0.baud_divider = CLOCK_HZ / panel.baud;
    }
    scc_leds = (panel.backlight_on ? LED_BACKLIGHT : 0U) | (panel.buzzer_ms > 0 ? LED_BUZZER : 0U) |
               (panel_is_busy() ? LED_BUSY : 0U);
}

/* With interrupts masked, a frame cannot arrive between the test and WFI, which still wakes. */
static void sleep_if_idle(void)
{
    __asm__ volatile("cpsid i" ::: "memory");
    if (panel_is_idle()) {
        __asm__ volatile("wfi");
    }
    __asm__ volatile("cpsie i" ::: "memory");
}

int main(void)
{
    panel_power_on();
    drive_outputs();
    uart0.control = UART_TX_ENABLE | UART_RX_ENABLE | UART_RX_INTERRUPT_ENABLE;
    nvic_set_enable = 1U << UART0_RX_IRQ;
    systick.reload = CLOCK_HZ / 1000 * TICK_MS - 1;
    systick.current = 0;
    systick.control = SYSTICK_ENABLE | SYSTICK_INTERRUPT_ENABLE | SYSTICK_CPU_CLOCK;

    for (uint32_t handled_ms = 0;;) {
        uint32_t elapsed_ms = now_ms - handled_ms;
        handled_ms += elapsed_ms;
        panel_advance(elapsed_ms);
        if (panel_run_frame()) {
            /* There is room now for a byte that the handler left in the UART. */
            nvic_set_pending = 1U << UART0_RX_IRQ;
        }
        drive_outputs();
        sleep_if_idle();
    }
}
