/* Edges as they were read, and the readers of each graph format. */
#ifndef EDGES_H
#define EDGES_H

#include "decimal_mark.h"
#include "finder.h"

typedef struct edge_list {
    int32_t *ends;   /* two for each edge */
    double *weights; /* NULL while all are 1 */
    size_t count;
} edge_list;

/* Passes over an edge with an end that is NOT_FOUND. */
void add_edge(edge_list *edges, int32_t from, int32_t to, double weight);
void edges_free(edge_list *edges);
double require_weight(span text, char mark, place where);
int ignores_weights(const settings *s); /* --weight-column none */

/* Whether each edge comes in both directions, as in a symmetric matrix. */
int edges_are_mirrored(const edge_list *edges);
void warn_if_directed(const edge_list *edges, place where);

/* Tells the format, unless the settings do, and reads the graph. It may add nodes. */
edge_list read_edges(source *file, population *people, const settings *s);

edge_list read_edge_list(source *file, finder *nodes);
edge_list read_matrix(source *file, finder *nodes);
edge_list read_matrix_market(source *file, finder *nodes);
edge_list read_metis(source *file, finder *nodes);

int looks_like_matrix(source *file, const finder *nodes);
int looks_like_matrix_market(const source *file);
int looks_like_metis(const source *file, const finder *nodes);
int is_edge_header(const reader *r);

#endif
