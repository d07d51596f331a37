/* Files with a row for each edge, or for each node and the neighbours that it names. */
#ifndef EDGE_ROWS_H
#define EDGE_ROWS_H

#include "edges.h"

typedef struct edge_layout {
    int width, from, to, weight; /* weight may be NO_COLUMN */
    const span *titles;          /* NULL without a header */
    span header;                 /* what a header that comes again would be, or empty */
    place header_place;
    int header_is_guess; /* it could be an edge between two nodes that GROUPS lacks */
    char decimal_mark;
    const char *weight_key; /* if the weight's column is NetworkX's dictionary */
    int is_strict;          /* every row has exactly `width` cells */
    int ignores_rest;       /* further cells need no warning */
    int ends_by_ids;        /* they were found by what their columns hold */

    /* If `from` names several neighbours: their columns, or -1 of them for all that follow it. */
    int *neighbors, neighbor_count;
    char list_separator; /* if one cell names several, else 0 */
} edge_layout;

/* edge_header.c: leaves the reader before the first edge, and writes the width and titles. */
reader open_edge_rows(source *file, const finder *nodes, edge_layout *layout);

/* edge_columns.c: these choose by the settings, the titles and the first rows of the body. */
void choose_ends(edge_layout *layout, const sample *rows, const reader *r, const finder *nodes);
void choose_weight(edge_layout *layout, const sample *rows, const reader *r, const settings *s);
int titled_end(const span *titles, int width, int is_target);

/* What the first rows hold in one column. */
typedef struct id_census {
    int filled, known, distinct, distinct_known;
} id_census;

id_census count_ids(const sample *rows, int column, const finder *nodes);

/* edge_rows.c: reads to the end of the file. Writes how many rows held an edge, dropped or not. */
edge_list read_edge_rows(reader *r, const edge_layout *layout, finder *nodes, size_t *row_count);

/* Whether the row is a comment or the header again, in which case it is counted. */
int passes_over(reader *r, const edge_layout *layout, const finder *nodes);

/* adjacency.c */
int lists_neighbors(source *file, const finder *nodes); /* beyond doubt, and with no header */
void find_neighbor_columns(edge_layout *layout, const sample *rows, const reader *r,
                           const finder *nodes);
int holds_lists(edge_layout *layout, const sample *rows, int column, const finder *nodes);
edge_list read_neighbor_rows(reader *r, const edge_layout *layout, finder *nodes);

#endif
