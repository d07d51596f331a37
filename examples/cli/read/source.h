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

    /* Only for the CSV that is made of a graph's nodes, which has a header. */
    size_t *lines;  /* for each of its lines, that of the graph */
    int id_columns; /* so many columns come first and each name every node */
} source;

/* "-" is standard input. */
source source_load(const char *path);
source source_from_bytes(const char *name, span bytes);
void source_free(source *file);

span source_span(const source *file);
place whole_file(const source *file);
place line_place(const source *file, size_t line);
place place_of(const source *file, const char *at);
size_t count_lines(span text);

typedef struct position {
    const char *at;
    size_t line;
} position;

/* Moves forward, and returns the line. */
size_t move_to(position *p, const char *at);

/* Takes one line off the text, without its line feed. 0 at the end. */
int next_line(span *rest, span *line);

#endif
