/* What the command needs beyond ISO C, for POSIX and for Windows. Paths are UTF-8. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stdint.h>
#include <stdio.h>

/* Sets up the streams and signals. Returns the arguments in UTF-8, or NULL if out of memory. */
char **platform_start(int *argc, char **argv);

double platform_seconds(void);
int platform_is_terminal(FILE *stream);
int platform_cores(void);

FILE *platform_open(const char *path);
uint64_t platform_file_size(FILE *file); /* 0 for a pipe or a device */
int platform_same_file(const char *a, const char *b);

/* A draft is written beside its target and takes its place only when published. A signal that ends
   the program removes all drafts. A pipe or a device is opened directly. NULL sets errno, to EEXIST
   if the target has a draft already. */
FILE *platform_draft(const char *target);
const char *platform_publish_drafts(void); /* NULL, or the target that could not be replaced */
void platform_discard_drafts(void);

/* Threads run until the program ends. They share one lock and one condition. */
int platform_spawn(void (*body)(void)); /* 0 if no thread could be started */
void platform_lock(void);
void platform_unlock(void);
void platform_sleep(void); /* releases the lock until woken */
void platform_wake_all(void);
void platform_yield(void);

/* Sequentially consistent. */
long atomic_read(volatile long *value);
void atomic_write(volatile long *value, long next);
long atomic_add(volatile long *value, long step); /* returns the sum */

#endif
