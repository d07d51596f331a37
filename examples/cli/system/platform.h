/* Start and finish, signals, the clock and reading, for POSIX and for Windows. Paths are UTF-8. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stdint.h>
#include <stdio.h>

enum { MAX_PATH_BYTES = 4096 };

/* Sets up the streams and signals. Returns the arguments in UTF-8, or NULL if out of memory. */
char **platform_start(int *argc, char **argv);

/* Removes any drafts, and leaves the console as it was found. So does a fatal signal. */
void platform_finish(void);

void platform_hold_interrupts(int hold);
unsigned long platform_run_token(void); /* tells this run from another */

double platform_seconds(void);
int platform_is_terminal(FILE *stream);

FILE *platform_open(const char *path);
uint64_t platform_file_size(FILE *file); /* 0 for a pipe or a device */

/* Whether two names, however spelt, are one regular file. "-" is standard input or output. */
int platform_same_file(const char *input, const char *other_input);
int platform_would_overwrite(const char *output, const char *input);

/* Reads from a regular file on any thread. Returns less than `size` only at its end, or -1. */
long platform_read_at(FILE *file, char *bytes, size_t size, uint64_t offset);

#endif
