/* The graph that lies in flash. write_graph.c makes its arrays when the firmware is built. */

#ifndef GRAPH_H
#define GRAPH_H

#include <stddef.h>
#include <stdint.h>

enum { NODES = 1000, EDGES = 5000, GROUPS = 3, K = 4 };

extern const size_t graph_offsets[NODES + 1];
extern const int32_t graph_neighbors[2 * EDGES];
extern const int32_t graph_groups[NODES];

#endif
