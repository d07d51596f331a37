/* Files, signals and the clock, for POSIX and for Windows. Paths are UTF-8. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stdint.h>
#include <stdio.h>

/* Sets up the streams and signals. Returns the arguments in UTF-8, or NULL if out of memory. */
char **platform_start(int *argc, char **argv);

double platform_seconds(void);
int platform_is_terminal(FILE *stream);

FILE *platform_open(const char *path);
uint64_t platform_file_size(FILE *file); /* 0 for a pipe or a device */
int platform_same_file(const char *a, const char *b);

/* Reads from a regular file on any thread. Returns less than `size` only at its end, or -1. */
long platform_read_at(FILE *file, char *bytes, size_t size, uint64_t offset);

/* A draft is written beside its target and takes its place only when published. A signal that ends
   the program removes all drafts. A pipe or a device is opened directly. NULL sets errno, to EEXIST
   if the target has a draft already. */
FILE *platform_draft(const char *target);
const char *platform_publish_drafts(void); /* NULL, or the target that could not be replaced */
void platform_discard_drafts(void);

#endif
