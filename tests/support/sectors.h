/* Large graphs whose whole spectrum is known. Symmetry or disconnection splits each into small
   sectors, which the dense reference solves. F constrains only one of them. */
#ifndef SECTORS_H
#define SECTORS_H

#include "verify.h"

typedef struct sector {
    dense_problem problem;
    int repeats;
} sector;

typedef struct split_graph {
    instance whole;
    int count;
    sector *sectors;
} split_graph;

spectrum spectrum_of(const split_graph *graph, fairsmw_method method);

/* A regular graph and the eigenvalues of its W, the first of which is its degree. */
typedef struct frame {
    edge_list edges;
    double *values;
} frame;

frame empty_frame(int32_t n);
frame torus_frame(int32_t rows, int32_t columns); /* one row is a ring */
frame hypercube_frame(int32_t dimensions);
frame complete_frame(int32_t n);

/* One copy of the cell, with its groups, on each node of the frame. The copies are joined through
   their first nodes, by edges of the given weight. */
split_graph framed(const char *name, frame f, double weight, edge_list cell, const int32_t *groups);

/* Copies of the leg, with its groups, each joined by its first node to one hub of unknown group. */
split_graph on_a_hub(const char *name, int32_t legs, edge_list leg, const int32_t *groups);

/* The parts side by side. The first has the groups, and the rest are of unknown group. */
split_graph side_by_side(const char *name, const edge_list *parts, int count,
                         const int32_t *groups);

#endif
