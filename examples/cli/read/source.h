/* An input file in memory. Whatever way it was saved, it is now UTF-8, every line ends in one line
   feed, and the only NUL is the one after the last. */
#ifndef SOURCE_H
#define SOURCE_H

#include "system/messages.h"

#define MAX_LINE_BYTES ((size_t)64 << 20)

enum { SPARE_BYTES = 2 }; /* after the text, for a last line feed and the NUL */

typedef struct source {
    const char *name;
    char *bytes;
    size_t size;
    char *unescaped; /* quoted cells with their doubled quotes undone, each at its own offset */
} source;

/* "-" is standard input. */
source source_load(const char *path);
source source_from_bytes(const char *name, span bytes);
void source_free(source *file);

span source_span(const source *file);
place whole_file(const source *file);
place place_of(const source *file, const char *at);
size_t count_lines(span text);

/* Takes one line off the text, without its line feed. 0 at the end. */
int next_line(span *rest, span *line);

#endif
