/* The graph that lies in flash, before and after some of its edges change. write_graph.c makes
   the arrays when the firmware is built. */

#ifndef GRAPH_H
#define GRAPH_H

#include <stddef.h>
#include <stdint.h>

enum { NODES = 1000, EDGES = 5000, GROUPS = 3, K = 4, CHANGED_EDGES = 50 };
enum { BEFORE, AFTER, TIMES };

extern const size_t graph_offsets[TIMES][NODES + 1];
extern const int32_t graph_neighbors[TIMES][2 * EDGES];
extern const int32_t graph_groups[NODES];

#endif
