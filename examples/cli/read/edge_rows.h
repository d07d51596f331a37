/* Reads rows that hold one edge each, in parallel blocks. */
#ifndef EDGE_ROWS_H
#define EDGE_ROWS_H

#include "edges.h"

typedef struct edge_layout {
    int width, from, to, weight; /* weight may be NO_COLUMN */
    char decimal_mark;
    const char *weight_key; /* if the weight's column begins NetworkX's dictionary */
    span header;            /* empty without one */
    int is_strict;          /* every row has exactly `width` cells */
    int ignores_rest;       /* further cells need no warning */
} edge_layout;

/* Reads to the end of the file. Writes how many rows held an edge, dropped or not. */
edge_list read_edge_rows(reader *r, const edge_layout *layout, finder *nodes, size_t *row_count);

#endif
