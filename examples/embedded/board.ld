/* The MPS2 AN386, cut down to the memory of an ordinary Cortex-M4F part. */

MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 144K
}

ENTRY(board_reset)

coprocessor_access = 0xE000ED88;
mpu = 0xE000ED90;

SECTIONS {
    .vectors : { KEEP(*(.vectors)) } > FLASH
    .library : { *library.o(.text* .rodata*) } > FLASH /* apart, so that it can be measured */
    .text : { *(.text*) *(.rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH

    /* Twice the budget, so that an overrun can be measured, and lowest, where it harms nothing. */
    .stack (NOLOAD) : { stack_bottom = .; . += 8K; stack_top = .; } > RAM

    .data : ALIGN(4) { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
    data_in_flash = LOADADDR(.data);
    .bss (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) . = ALIGN(4); bss_end = .; } > RAM
}
