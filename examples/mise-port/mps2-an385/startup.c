/* This file holds the vector table, and prepares memory for C. */
#include "mps2-an385.h"

#include <stddef.h>

/* The linker script defines these. */
extern const uint8_t data_image[];
extern uint8_t data_start[], data_end[], bss_start[], bss_end[];

/* GCC calls these two even in freestanding code, and no C library is linked. */
void *memcpy(void *restrict to, const void *restrict from, size_t count);
void *memset(void *to, int value, size_t count);

void *memcpy(void *restrict to, const void *restrict from, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ((uint8_t *)to)[i] = ((const uint8_t *)from)[i];
    }
    return to;
}

void *memset(void *to, int value, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ((uint8_t *)to)[i] = (uint8_t)value;
    }
    return to;
}

/* A debugger finds the processor here after a fault. */
static void halt(void)
{
    for (;;) {
        __asm__ volatile("wfi");
    }
}

void reset_handler(void)
{
    memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    main();
    halt();
}

/* The index is the exception's number less 1. The linker script puts the stack pointer first. */
enum { RESET, NMI, HARD_FAULT, SYSTICK = 14, FIRST_IRQ };
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {
    [RESET] = reset_handler,
    [NMI] = halt,
    [HARD_FAULT] = halt,
    [SYSTICK] = systick_handler,
    [FIRST_IRQ + UART0_RX_IRQ] = uart0_rx_handler,
};
