/* This is the memory map of the MPS2 AN385. */
MEMORY
{
    CODE (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw)  : ORIGIN = 0x20000000, LENGTH = 4M
}

uart0            = 0x40004000;
scc_leds         = 0x4002F004;
systick          = 0xE000E010;
nvic_set_enable  = 0xE000E100;
nvic_set_pending = 0xE000E200;

ENTRY(reset_handler)

SECTIONS
{
    .text : {
        LONG(ORIGIN(RAM) + LENGTH(RAM)) /* the first stack pointer */
        KEEP(*(.vectors))
        *(.text* .rodata*)
    } > CODE

    /* The frame buffer comes first, so that its address is the same in every build. */
    .frame_buffer (NOLOAD) : { *(.bss.frame_buffer) } > RAM
    ASSERT(frame_buffer == ORIGIN(RAM), "the frame buffer has moved; compile with -fdata-sections")

    .data : {
        data_start = .;
        *(.data*)
        data_end = .;
    } > RAM AT > CODE
    data_image = LOADADDR(.data);

    .bss (NOLOAD) : {
        bss_start = .;
        *(.bss* COMMON)
        bss_end = .;
    } > RAM
}
