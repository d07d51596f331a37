#include "cohesion.h"

#include "system/messages.h"

#include <math.h>

enum { PROGRESS_NODES = 1 << 16 };

/* Weights are summed in this unit, so that no sum overflows. */
static double heaviest_of(const fairsmw_graph *g) {
    double heaviest = 0;
    for (size_t e = 0; g->weights && e < g->offsets[g->n]; e++)
        heaviest = fmax(heaviest, g->weights[e]);
    return heaviest;
}

static double weight_of(const fairsmw_graph *g, size_t e, double heaviest) {
    return g->weights ? g->weights[e] / heaviest : 1;
}

/* Union-find, with path halving and union by size. A root holds its piece's size, negated. */
static int32_t root_of(int32_t *parents, int32_t i) {
    for (; parents[i] >= 0; i = parents[i])
        if (parents[parents[i]] >= 0) parents[i] = parents[parents[i]];
    return i;
}

static void join(int32_t *parents, int32_t i, int32_t j) {
    const int32_t a = root_of(parents, i), b = root_of(parents, j);
    if (a == b) return;
    const int32_t larger = parents[a] < parents[b] ? a : b, smaller = larger == a ? b : a;
    parents[larger] += parents[smaller];
    parents[smaller] = larger;
}

cohesion *measure_cohesion(const fairsmw_graph *graph, const int32_t *labels, int32_t k) {
    const double heaviest = heaviest_of(graph);
    cohesion *clusters = NEW(cohesion, k);
    double *cuts = NEW(double, k), *volumes = NEW(double, k);
    int32_t *parents = NEW(int32_t, graph->n);
    for (int32_t i = 0; i < graph->n; i++) {
        const int32_t c = labels[i];
        int has_inside = 0, has_outside = 0;
        if (i % PROGRESS_NODES == 0) show_progress("counting pieces", (double)i / graph->n);
        parents[i] = -1;
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
            const int32_t j = graph->neighbors[e];
            const double weight = weight_of(graph, e, heaviest);
            volumes[c] += weight;
            if (labels[j] != c) cuts[c] += weight;
            has_outside |= labels[j] != c;
            has_inside |= labels[j] == c && j != i;
            if (labels[j] == c && j < i) join(parents, i, j);
        }
        clusters[c].stranded += has_outside && !has_inside;
    }
    for (int32_t i = 0; i < graph->n; i++) {
        cohesion *own = &clusters[labels[i]];
        own->pieces += parents[i] < 0;
        if (-parents[i] > own->largest_piece) own->largest_piece = -parents[i];
    }
    for (int32_t c = 0; c < k; c++)
        clusters[c].cut_share = volumes[c] > 0 ? cuts[c] / volumes[c] : 0;
    release(parents);
    release(volumes);
    release(cuts);
    return clusters;
}

double weight_kept(const fairsmw_graph *graph, const int32_t *labels) {
    const double heaviest = heaviest_of(graph);
    double inside = 0, all = 0;
    for (int32_t i = 0; i < graph->n; i++) {
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
            if (graph->neighbors[e] > i) continue;
            const double weight = weight_of(graph, e, heaviest);
            all += weight;
            if (labels[graph->neighbors[e]] == labels[i]) inside += weight;
        }
    }
    return all > 0 ? inside / all : -1;
}
