/* The planted model: k clusters x h groups in equal blocks, with the nodes in shuffled order.
   Time is linear in the nodes and edges. It needs only libc and libm. */
#ifndef PLANTED_H
#define PLANTED_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct planted_model {
    int32_t n, k, h;
    /* The chance of an edge between two nodes that share their cluster and group (a), only their
       group (b), only their cluster (c), or neither (d). Above 1 counts as 1. */
    double a, b, c, d;
    uint64_t seed;
} planted_model;

typedef struct planted_graph {
    int32_t *groups, *clusters; /* of each node */
    int32_t *ends;              /* edge e joins ends[2e] and ends[2e + 1]; no pair comes twice */
    size_t edge_count, edge_capacity;
} planted_graph;

/* Takes one edge. Non-zero stops the generator. */
typedef int (*planted_visitor)(void *user, int32_t from, int32_t to);

/* (a, b, c, d) = (5k, 5, 3, 1) (ln n / n)^(2/3), which is the paper's model when k = h = 2.
   a grows with k because a fixed one lets the clusters fade into the noise of a sparse graph. */
planted_model planted_default(int32_t n, int32_t k, int32_t h, uint64_t seed);

double planted_mean_degree(const planted_model *model);

/* Scales the four chances, keeping their ratios, to give this mean degree. */
void planted_set_mean_degree(planted_model *model, double degree);

/* Visits each edge, then writes n groups and n clusters. 0 if the visitor stopped it, else 1. */
int planted_visit(const planted_model *model, int32_t *groups, int32_t *clusters,
                  planted_visitor visitor, void *user);

/* The same graph in arrays, to be released with planted_free. 0 if out of memory, else 1. */
int planted_generate(const planted_model *model, planted_graph *graph);
void planted_free(planted_graph *graph);

#ifdef __cplusplus
}
#endif
#endif
