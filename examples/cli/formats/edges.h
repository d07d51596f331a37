/* Edges as they were read, and the readers of each graph format. */
#ifndef EDGES_H
#define EDGES_H

#include "read/decimal_mark.h"
#include "read/finder.h"

/* In a matrix, a pair and its mirror image are one entry. A dense one has a cell for every pair. */
typedef enum edge_shape { LISTED, SPARSE_MATRIX, DENSE_MATRIX } edge_shape;

typedef struct edge_list {
    int32_t *ends;   /* two for each edge */
    double *weights; /* NULL while all are 1 */
    size_t count, dropped;
    edge_shape shape;
    place first_negative; /* only a Laplacian may have such a weight */
    buffer negative_text;
} edge_list;

/* Drops an edge with an end that is NOT_FOUND. */
void add_edge(edge_list *edges, int32_t from, int32_t to, double weight);
void edges_free(edge_list *edges);
void drop_unit_weights(edge_list *edges);

/* Looks each first end up in one array and each second in the other, and drops as add_edge does. */
void rename_ends(edge_list *edges, const int32_t *sources, const int32_t *targets);

static inline double weight_of(const edge_list *edges, size_t e) {
    return edges->weights ? edges->weights[e] : 1;
}

int truth_of(span text); /* 1 for True, 0 for False, or else -1 */

/* A number, or True or False. */
int is_weight(span text);
double require_weight(edge_list *edges, span text, char mark, place where);
int ignores_weights(const settings *s); /* --weight-column none */

static inline uint64_t scramble(uint64_t x) {
    for (int round = 0; round < 3; round++) x = (x ^ x >> 29) * UINT64_C(0x9E3779B97F4A7C15);
    return x;
}

/* The two directions of an edge add up to 0. */
static inline uint64_t mirror_hash(int32_t from, int32_t to) {
    const uint64_t low = (uint64_t)(from < to ? from : to),
                   high = (uint64_t)(from < to ? to : from);
    return scramble(low << 32 | high) * (uint64_t)((from < to) - (from > to));
}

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
