/* Start-up and output for the MPS2 AN386 board. Output and the exit status go to the debugger, or
   to qemu, by semihosting, so the firmware links no stdio and no heap. */

#include "board.h"

#include <stdint.h>

/* Addresses from board.ld. */
extern uint32_t stack_bottom[], stack_top[], data_start[], data_end[], bss_start[], bss_end[];
extern const uint32_t data_in_flash[];
extern volatile uint32_t coprocessor_access;
extern volatile struct { uint32_t type, control, region, base, attributes; } mpu;

int main(void);
void board_reset(void);

#define UNUSED_STACK UINT32_C(0xdeadbeef)

enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, EXIT_DONE = 0x20026, EXIT_ERROR = 0x20023 };

static void semihost(uint32_t operation, uintptr_t argument) {
    __asm__ volatile("mov r0, %0; mov r1, %1; bkpt 0xab"
                     :
                     : "r"(operation), "r"(argument)
                     : "r0", "r1", "memory");
}

static void stop(int failed) {
    for (;;) semihost(SYS_EXIT, failed ? EXIT_ERROR : EXIT_DONE);
}

static void fault(void) {
    board_print("FAILED: the processor faulted\n");
    stop(1);
}

void board_print(const char *text) { semihost(SYS_WRITE0, (uintptr_t)text); }

/* The board's code memory is really RAM. The protection unit makes a write to it fault. */
static void make_flash_read_only(void) {
    const uint32_t read_only = 6U << 24, normal_memory = 1U << 17, size_256k = 17U << 1;
    mpu.region = 0;
    mpu.base = 0;
    mpu.attributes = read_only | normal_memory | size_256k | 1U;
    mpu.control = 5; /* on, with the default map elsewhere */
}

static void mark_unused_stack(void) {
    uint32_t *in_use;
    __asm__ volatile("mov %0, sp" : "=r"(in_use));
    for (volatile uint32_t *word = stack_bottom; word < in_use; word++) *word = UNUSED_STACK;
}

size_t board_stack_peak(void) {
    const uint32_t *word = stack_bottom;
    while (*word == UNUSED_STACK) word++;
    return (uintptr_t)stack_top - (uintptr_t)word;
}

void board_reset(void) {
    const uint32_t *from = data_in_flash;
    for (uint32_t *to = data_start; to < data_end; to++) *to = *from++;
    for (uint32_t *to = bss_start; to < bss_end; to++) *to = 0;
    coprocessor_access |= 0xfU << 20; /* switches the floating-point unit on */
    make_flash_read_only();
    __asm__ volatile("dsb; isb");
    mark_unused_stack();
    stop(main());
}

/* The first stack pointer, then reset, NMI and the hard fault, to which every other fault rises. */
__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {board_reset, fault, fault}};
