/* What the numbers of a graph's file mean, whatever its format. */
#ifndef WEIGHTS_H
#define WEIGHTS_H

#include "edges.h"
#include "fairsmw.h"

/* Turns the edges as read into those of the graph, as the settings say, and accounts for the rest.
   Returns how many edges there would be if no pair came again. */
size_t settle_weights(edge_list *edges, int32_t n, const char *file_name, const settings *s);

/* Tells of repeats, loops and doubtful weights, which only the built graph and its flags show. */
void remark_on_weights(const fairsmw_graph *g, uint32_t flags, const edge_list *edges,
                       size_t listed, const names *ids, const char *file_name, const settings *s);

void warn_of_distances(place where, const char *evidence);

/* distances.c: keeps the edges from each node to its nearest, with their similarities as weights.
   Each pair must come once. */
void join_nearest(edge_list *edges, int32_t n, int nearest, const char *file_name);

/* An edge with its smaller end first. */
typedef struct pair {
    int32_t low, high;
    double weight;
} pair;

/* Moves the edges into an array, sorted by their ends or by their weights. */
pair *take_pairs(edge_list *edges, int by_weight, size_t *count);

#endif
