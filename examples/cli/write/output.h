/* Files that appear whole or not at all. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include "system/storage.h"

#include <stdio.h>

typedef struct output {
    const char *name;
    FILE *stream; /* NULL if this output is not wanted */
    buffer text;  /* put here, and call output_drain now and then */
} output;

/* A NULL path gives an output that is not wanted, and "-" is standard output. */
output output_open(const char *path);
void output_drain(output *out);
void output_close(output *out);

/* Puts every closed output in its place, which until now kept what it held; or fails, and
   leaves them all as they were. */
void publish_outputs(void);

#endif
