/* Seeded random numbers, graphs and groups. Nothing here calls the library, and all memory comes
   from NEW. */
#ifndef GRAPHS_H
#define GRAPHS_H

#include "check.h"
#include "fairsmw.h"

#ifdef FAIRSMW_FLOAT
#define BY_PRECISION(single, full) (single)
#else
#define BY_PRECISION(single, full) (full)
#endif
#define REAL(x) ((fairsmw_real)(x))

uint64_t random_bits(uint64_t *state);
int32_t random_below(uint64_t *state, int32_t n);
double random_unit(uint64_t *state); /* in [0, 1) */
int32_t *random_order(uint64_t *state, int32_t n);

/* The seeds of a sweep: [0, usual), or FIRST-END if FAIRSMW_SEEDS says so. */
int first_seed(void);
int end_seed(int usual);

/* A growing list of edges; start from no_edges(n). */
typedef struct edge_list {
    int32_t n;
    size_t count, room;
    int32_t *ends;
    fairsmw_real *weights;
} edge_list;

edge_list no_edges(int32_t n);
void add_edge(edge_list *list, int32_t a, int32_t b, double weight);
void add_component(edge_list *list, edge_list part);

/* Rows in the order of the list. Edges that repeat add up; weights is NULL if all are 1. */
fairsmw_graph graph_of(edge_list list);
double weight_at(const fairsmw_graph *graph, size_t entry);
double *degrees_of(const fairsmw_graph *graph);

edge_list path(int32_t n);
edge_list ring(int32_t n);
edge_list star(int32_t n);
edge_list complete(int32_t n);
edge_list bipartite(int32_t left, int32_t right);
edge_list grid(int32_t rows, int32_t columns);
edge_list hypercube(int32_t dimensions);
edge_list spider(int32_t legs, int32_t length); /* identical paths on node 0 */
edge_list copies(edge_list list, int32_t count);

/* Each pair is joined with the given chance, at a weight from 1 to `heaviest`, even in its log. */
edge_list random_edges(uint64_t *state, int32_t n, double chance, double heaviest);

/* Simple and connected, in linear time: n * degree / 2 edges or a few less, nine in ten of them
   within `parts` runs of consecutive nodes. */
edge_list communities(uint64_t *state, int32_t n, int32_t parts, int32_t degree);

int32_t *groups_in_turn(int32_t n, int32_t h); /* 0, 1, 2, 0, 1, 2 */
int32_t *groups_in_runs(int32_t n, int32_t h); /* 0, 0, 1, 1, 2, 2 */
int32_t *random_groups(uint64_t *state, int32_t n, int32_t h, double unknown_share);
int32_t groups_present(const int32_t *groups, int32_t n);

typedef struct real_graph {
    edge_list edges;
    int32_t attributes;
    int32_t *groups;
} real_graph;

/* Reads one such as "german". Without FAIRSMW_DATA it skips the test, and there are no nodes. */
real_graph read_graph(const char *name);

/* The same, for one attribute. Returns whether it was there. */
int load_graph(const char *name, fairsmw_graph *graph, int32_t **groups);

#endif
