#include "graphs.h"

#include "table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A 64-bit linear congruence, with its weak low bits stirred. */
uint64_t random_bits(uint64_t *state) {
    uint64_t x = *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    x = (x ^ x >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return x ^ x >> 32;
}

int32_t random_below(uint64_t *state, int32_t n) {
    return (int32_t)(random_bits(state) % (uint64_t)n);
}

double random_unit(uint64_t *state) { return ldexp((double)(random_bits(state) >> 11), -53); }

int32_t *random_order(uint64_t *state, int32_t n) {
    int32_t *order = NEW(int32_t, n);
    for (int32_t i = 0; i < n; i++) {
        const int32_t j = random_below(state, i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    return order;
}

int first_seed(void) {
    const char *range = getenv("FAIRSMW_SEEDS");
    return range ? (int)strtol(range, NULL, 10) : 0;
}

int end_seed(int usual) {
    const char *range = getenv("FAIRSMW_SEEDS"), *dash = range ? strchr(range, '-') : NULL;
    return dash ? (int)strtol(dash + 1, NULL, 10) : first_seed() + usual;
}

edge_list no_edges(int32_t n) {
    const edge_list list = {n, 0, 16, NEW(int32_t, 2 * 16), NEW(fairsmw_real, 16)};
    return list;
}

void add_edge(edge_list *list, int32_t a, int32_t b, double weight) {
    if (list->count == list->room) {
        list->room *= 2;
        list->ends =
            memcpy(NEW(int32_t, 2 * list->room), list->ends, 2 * list->count * sizeof(int32_t));
        list->weights = memcpy(NEW(fairsmw_real, list->room), list->weights,
                               list->count * sizeof(fairsmw_real));
    }
    list->ends[2 * list->count] = a;
    list->ends[2 * list->count + 1] = b;
    list->weights[list->count++] = REAL(weight);
}

/* A self-loop stands once, so its second end does not count. */
static int counts(const edge_list *list, size_t end) {
    return end % 2 == 0 || list->ends[end] != list->ends[end - 1];
}

fairsmw_graph graph_of(edge_list list) {
    size_t *offsets = NEW(size_t, list.n + 1), *filled = NEW(size_t, list.n);
    for (size_t end = 0; end < 2 * list.count; end++)
        if (counts(&list, end)) offsets[list.ends[end] + 1]++;
    for (int32_t i = 0; i < list.n; i++) offsets[i + 1] += offsets[i];

    int32_t *neighbors = NEW(int32_t, offsets[list.n]);
    fairsmw_real *weights = NEW(fairsmw_real, offsets[list.n]);
    fairsmw_graph graph = {list.n, offsets, neighbors, NULL, NULL};
    for (size_t end = 0; end < 2 * list.count; end++) {
        if (!counts(&list, end)) continue;
        const size_t entry = offsets[list.ends[end]] + filled[list.ends[end]]++;
        neighbors[entry] = list.ends[end ^ 1];
        weights[entry] = list.weights[end / 2];
        if (weights[entry] != 1) graph.weights = weights;
    }
    return graph;
}

double weight_at(const fairsmw_graph *graph, size_t entry) {
    return graph->weights ? graph->weights[entry] : 1;
}

double *degrees_of(const fairsmw_graph *graph) {
    double *degrees = NEW(double, graph->n);
    for (int32_t i = 0; i < graph->n; i++)
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++)
            degrees[i] += weight_at(graph, e);
    return degrees;
}

edge_list path(int32_t n) { return grid(1, n); }

edge_list ring(int32_t n) {
    edge_list list = path(n);
    if (n > 2) add_edge(&list, n - 1, 0, 1);
    return list;
}

edge_list star(int32_t n) { return bipartite(1, n - 1); }

edge_list complete(int32_t n) {
    uint64_t state = 0;
    return random_edges(&state, n, 1, 1);
}

edge_list bipartite(int32_t left, int32_t right) {
    edge_list list = no_edges(left + right);
    for (int32_t i = 0; i < left * right; i++) add_edge(&list, i / right, left + i % right, 1);
    return list;
}

edge_list grid(int32_t rows, int32_t columns) {
    edge_list list = no_edges(rows * columns);
    for (int32_t i = 0; i < list.n; i++) {
        if ((i + 1) % columns != 0) add_edge(&list, i, i + 1, 1);
        if (i + columns < list.n) add_edge(&list, i, i + columns, 1);
    }
    return list;
}

edge_list hypercube(int32_t dimensions) {
    edge_list list = no_edges(1 << dimensions);
    for (int32_t i = 0; i < list.n; i++)
        for (int32_t bit = 1; bit < list.n; bit *= 2)
            if (i & bit) add_edge(&list, i - bit, i, 1);
    return list;
}

edge_list spider(int32_t legs, int32_t length) {
    edge_list list = no_edges(1 + legs * length);
    for (int32_t i = 1; i < list.n; i++) add_edge(&list, (i - 1) % length ? i - 1 : 0, i, 1);
    return list;
}

void add_component(edge_list *list, edge_list part) {
    for (size_t e = 0; e < part.count; e++)
        add_edge(list, list->n + part.ends[2 * e], list->n + part.ends[2 * e + 1], part.weights[e]);
    list->n += part.n;
}

edge_list copies(edge_list list, int32_t count) {
    edge_list all = no_edges(0);
    for (int32_t copy = 0; copy < count; copy++) add_component(&all, list);
    return all;
}

edge_list random_edges(uint64_t *state, int32_t n, double chance, double heaviest) {
    edge_list list = no_edges(n);
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; j < i; j++)
            if (random_unit(state) < chance)
                add_edge(&list, i, j, pow(heaviest, random_unit(state)));
    return list;
}

/* Each node picks among those before it, and the first of each run links to the run before. */
edge_list communities(uint64_t *state, int32_t n, int32_t parts, int32_t degree) {
    edge_list list = no_edges(n);
    int32_t *picked_by = NEW(int32_t, n);
    for (int32_t i = 1; i < n; i++) {
        const int32_t before_in_run = i % ((n + parts - 1) / parts);
        for (int32_t pick = 0; pick < degree / 2; pick++) {
            const int within = before_in_run > 0 && random_below(state, 10) > 0;
            const int32_t j = i - 1 - random_below(state, within ? before_in_run : i);
            if (picked_by[j] != i) add_edge(&list, i, j, 1);
            picked_by[j] = i;
        }
    }
    return list;
}

int32_t *groups_in_turn(int32_t n, int32_t h) {
    int32_t *groups = NEW(int32_t, n);
    for (int32_t i = 0; i < n; i++) groups[i] = i % h;
    return groups;
}

int32_t *groups_in_runs(int32_t n, int32_t h) {
    int32_t *groups = NEW(int32_t, n);
    for (int32_t i = 0; i < n; i++) groups[i] = (int32_t)((int64_t)i * h / n);
    return groups;
}

int32_t *random_groups(uint64_t *state, int32_t n, int32_t h, double unknown_share) {
    int32_t *groups = NEW(int32_t, n);
    for (int32_t i = 0; i < n; i++)
        groups[i] = random_unit(state) < unknown_share ? FAIRSMW_UNKNOWN : random_below(state, h);
    return groups;
}

int32_t groups_present(const int32_t *groups, int32_t n) {
    char seen[FAIRSMW_MAX_GROUPS] = {0};
    int32_t count = 0;
    for (int32_t i = 0; groups && i < n; i++) {
        if (groups[i] == FAIRSMW_UNKNOWN || seen[groups[i]]) continue;
        seen[groups[i]] = 1;
        count++;
    }
    return count ? count : 1;
}

static table table_of(const char *graph, const char *name) {
    char path[128];
    snprintf(path, sizeof path, "%s/%s.csv", graph, name);
    return read_table(path);
}

real_graph read_graph(const char *name) {
    const table nodes = table_of(name, "groups"), pairs = table_of(name, "edges");
    real_graph real = {no_edges(pairs.rows ? nodes.rows : 0), nodes.columns - 1, NULL};
    real.groups = NEW(int32_t, nodes.rows * nodes.columns);
    for (int row = 0; row < nodes.rows; row++) {
        int32_t *next = real.groups + (size_t)(number_in(&nodes, row, "id") * real.attributes);
        for (int c = 0; c < nodes.columns; c++) {
            const char *group = cell(&nodes, row, nodes.cells[c]);
            if (strcmp(nodes.cells[c], "id") != 0)
                *next++ = *group ? (int32_t)strtol(group, NULL, 10) : FAIRSMW_UNKNOWN;
        }
    }
    for (int row = 0; row < pairs.rows; row++)
        add_edge(&real.edges, (int32_t)number_in(&pairs, row, "source"),
                 (int32_t)number_in(&pairs, row, "target"), 1);
    return real;
}

int load_graph(const char *name, fairsmw_graph *graph, int32_t **groups) {
    const real_graph real = read_graph(name);
    if (real.edges.n == 0) return 0;
    *graph = graph_of(real.edges);
    *groups = real.groups;
    return 1;
}
