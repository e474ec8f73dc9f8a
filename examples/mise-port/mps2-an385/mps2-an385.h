/*
 * These are the parts of Arm's MPS2 board, with the AN385 image of a Cortex-M3, that the firmware
 * uses. The linker script gives their addresses.
 */
#ifndef MISE_PORT_MPS2_AN385_H
#define MISE_PORT_MPS2_AN385_H

#include <stdint.h>

enum { CLOCK_HZ = 25000000, UART0_RX_IRQ = 0 };

/* The APB UART of the Cortex-M System Design Kit. */
typedef struct {
    uint32_t data;
    uint32_t state;
    uint32_t control;
    uint32_t interrupt_clear;
    uint32_t baud_divider;
} Uart;
enum { UART_TX_FULL = 1, UART_RX_FULL = 2 };
enum { UART_TX_ENABLE = 1, UART_RX_ENABLE = 2, UART_RX_INTERRUPT_ENABLE = 8 };
enum { UART_RX_INTERRUPT = 2 };

typedef struct {
    uint32_t control;
    uint32_t reload;
    uint32_t current;
} SysTick;
enum { SYSTICK_ENABLE = 1, SYSTICK_INTERRUPT_ENABLE = 2, SYSTICK_CPU_CLOCK = 4 };

extern volatile Uart uart0;
extern volatile SysTick systick;
extern volatile uint32_t nvic_set_enable;
extern volatile uint32_t nvic_set_pending;
extern volatile uint32_t scc_leds;

/* The vector table calls these. */
void reset_handler(void);
void systick_handler(void);
void uart0_rx_handler(void);
int main(void);

#endif
