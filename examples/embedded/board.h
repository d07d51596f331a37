/* All that the firmware needs from a board. board.c is the one for Arm's MPS2 with a Cortex-M4F. */

#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>

void board_print(const char *text);

/* The most stack in use at any time since reset, in bytes. */
size_t board_stack_peak(void);

#endif
