/* How well clusters hold together in the graph. */
#ifndef COHESION_H
#define COHESION_H

#include "fairsmw.h"

typedef struct cohesion {
    int32_t pieces, largest_piece; /* connected by the cluster's own edges */
    int32_t stranded;              /* nodes with neighbours, but none in the cluster */
    double cut_share;              /* cut over volume, even where both overflow */
} cohesion;

cohesion *measure_cohesion(const fairsmw_graph *graph, const int32_t *labels, int32_t k);

/* The share of all edge weight that lies inside clusters, or -1 if there is no edge. */
double weight_kept(const fairsmw_graph *graph, const int32_t *labels);

#endif
