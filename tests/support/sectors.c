#include "sectors.h"

#include <math.h>

spectrum spectrum_of(const split_graph *graph, fairsmw_method method) {
    spectrum all = {0, NEW(complex_number, graph->whole.graph.n)};
    const double aff_shift = aff_shift_of(&graph->whole.graph);
    for (int s = 0; s < graph->count; s++) {
        const size_t mark = check_mark();
        dense_problem problem = graph->sectors[s].problem;
        problem.aff_shift = aff_shift;
        const spectrum part = reference_spectrum(&problem, method);
        for (int i = 0; i < part.count * graph->sectors[s].repeats; i++)
            all.values[all.count++] = part.values[i % part.count];
        check_release(mark);
    }
    sort_spectrum(&all, method);
    return all;
}

static dense_problem *add_sector(split_graph *graph, edge_list edges, const int32_t *groups,
                                 int repeats) {
    const fairsmw_graph rows = graph_of(edges);
    sector *added = &graph->sectors[graph->count++];
    added->problem = dense_problem_of(&rows, groups);
    added->repeats = repeats;
    return &added->problem;
}

frame empty_frame(int32_t n) {
    const frame f = {no_edges(n), NEW(double, n)};
    return f;
}

frame torus_frame(int32_t rows, int32_t columns) {
    const int32_t n = rows * columns;
    frame f = {copies(ring(columns), rows), NEW(double, n)};
    for (int32_t i = 0; i < n; i++) {
        const int32_t row = i / columns;
        f.values[i] = 2 * cos(2 * acos(-1) * (i % columns) / columns);
        if (rows == 1) continue;
        add_edge(&f.edges, i, (i + columns) % n, 1);
        f.values[i] += 2 * cos(2 * acos(-1) * row / rows);
    }
    return f;
}

frame hypercube_frame(int32_t dimensions) {
    const frame f = {hypercube(dimensions), NEW(double, 1 << dimensions)};
    for (int32_t i = 0; i < f.edges.n; i++)
        for (int32_t bit = 0; bit < dimensions; bit++) f.values[i] += i >> bit & 1 ? -1 : 1;
    return f;
}

frame complete_frame(int32_t n) {
    const frame f = {complete(n), NEW(double, n)};
    for (int32_t i = 0; i < n; i++) f.values[i] = i ? -1 : n - 1;
    return f;
}

/* The frame's eigenvalue t gives the sector in which the first node has a loop of t times the
   weight. Only in the first do all copies move alike, as F does. */
split_graph framed(const char *name, frame f, double weight, edge_list cell,
                   const int32_t *groups) {
    edge_list edges = copies(cell, f.edges.n);
    int32_t *all_groups = NEW(int32_t, edges.n);
    weight = REAL(weight);
    for (int32_t i = 0; groups && i < edges.n; i++) all_groups[i] = groups[i % cell.n];
    for (size_t e = 0; e < f.edges.count; e++)
        add_edge(&edges, f.edges.ends[2 * e] * cell.n, f.edges.ends[2 * e + 1] * cell.n, weight);

    split_graph graph = {{name, graph_of(edges), all_groups}, 0, NEW(sector, f.edges.n)};
    for (int32_t i = 0; i < f.edges.n; i++) {
        if (i > 1 && f.values[i] == f.values[i - 1]) {
            graph.sectors[graph.count - 1].repeats++;
            continue;
        }
        const dense_problem *problem = add_sector(&graph, cell, i ? NULL : groups, 1);
        problem->degrees[0] += weight * f.values[0];
        AT(problem->W, 0, 0) += weight * f.values[i];
    }
    return graph;
}

/* With the hub at rest, legs - 1 sectors are one leg each. In the last, all legs move alike. */
split_graph on_a_hub(const char *name, int32_t legs, edge_list leg, const int32_t *groups) {
    edge_list edges = copies(leg, legs), leg_and_hub = leg;
    int32_t *all_groups = NEW(int32_t, edges.n + 1);
    const int32_t hub = edges.n++;
    for (int32_t i = 0; groups && i < hub; i++) all_groups[i] = groups[i % leg.n];
    for (int32_t i = 0; i < hub; i += leg.n) add_edge(&edges, i, hub, 1);
    all_groups[hub] = FAIRSMW_UNKNOWN;
    leg_and_hub.n++;

    split_graph graph = {{name, graph_of(edges), all_groups}, 0, NEW(sector, 2)};
    add_sector(&graph, leg, NULL, legs - 1)->degrees[0]++;
    const dense_problem *alike = add_sector(&graph, leg_and_hub, all_groups + hub - leg.n, 1);
    alike->degrees[0]++;
    alike->degrees[leg.n] = legs;
    AT(alike->W, 0, leg.n) = AT(alike->W, leg.n, 0) = sqrt(legs);
    return graph;
}

split_graph side_by_side(const char *name, const edge_list *parts, int count,
                         const int32_t *groups) {
    split_graph graph = {.sectors = NEW(sector, count)};
    edge_list edges = no_edges(0);
    for (int p = 0; p < count; p++) {
        add_sector(&graph, parts[p], p ? NULL : groups, 1);
        add_component(&edges, parts[p]);
    }
    int32_t *all_groups = NEW(int32_t, edges.n);
    for (int32_t i = 0; i < edges.n; i++)
        all_groups[i] = groups && i < parts[0].n ? groups[i] : FAIRSMW_UNKNOWN;
    graph.whole = (instance){name, graph_of(edges), all_groups};
    return graph;
}
