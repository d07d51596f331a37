/* Seeded graphs of hundreds or thousands of nodes, whose eigenvalues repeat or nearly repeat, under
   random options. FAIRSMW_SEEDS widens the search. */
#include "support/sectors.h"

#include <math.h>
#include <stdio.h>

static edge_list random_cell(uint64_t *state, int32_t largest) {
    const int32_t n = 1 + random_below(state, largest);
    const double heaviest = random_below(state, 2) ? 1 : BY_PRECISION(30, 1e3);
    switch (random_below(state, 5)) {
    case 0: return path(n);
    case 1: return star(n);
    case 2: return communities(state, n, 2, 4);
    default: return random_edges(state, n, 5.0 / n, heaviest);
    }
}

static const int32_t *groups_for(uint64_t *state, edge_list cell) {
    const int32_t h = 1 + random_below(state, random_below(state, 4) ? 4 : 40);
    return random_groups(state, cell.n, h, random_below(state, 3) ? 0 : 0.2);
}

static frame random_frame(uint64_t *state) {
    const int32_t side = 3 + random_below(state, 7);
    switch (random_below(state, 5)) {
    case 0: return torus_frame(1, 3 + random_below(state, 60));
    case 1: return torus_frame(side, side + random_below(state, 2));
    case 2: return hypercube_frame(2 + random_below(state, 5));
    case 3: return complete_frame(side);
    default: return empty_frame(side - 1);
    }
}

static split_graph cells_on_a_frame(const char *name, uint64_t *state) {
    const edge_list cell = random_cell(state, 30);
    const frame f = random_frame(state);
    const double weight = random_below(state, 2) ? 1 : pow(10, 1 - 5 * random_unit(state));
    return framed(name, f, weight, cell, groups_for(state, cell));
}

static split_graph legs_on_a_hub(const char *name, uint64_t *state) {
    const edge_list leg = random_cell(state, 60);
    const int32_t legs = 2 + random_below(state, random_below(state, 3) ? 8 : 60);
    return on_a_hub(name, legs, leg, groups_for(state, leg));
}

/* Unlike parts, and among them some that differ only by a hair. */
static split_graph unlike_parts(const char *name, uint64_t *state) {
    edge_list parts[12];
    const int count = 2 + random_below(state, COUNT(parts) - 1);
    for (int p = 0; p < count; p++) {
        const double hair = pow(10, -2 - 8 * random_unit(state));
        const int twin = p > 0 && random_below(state, 2);
        parts[p] = twin ? copies(parts[p - 1], 1) : random_cell(state, 50);
        for (size_t e = 0; twin && e < parts[p].count; e++)
            parts[p].weights[e] *= REAL(1 + hair * random_unit(state));
    }
    return side_by_side(name, parts, count, groups_for(state, parts[0]));
}

typedef split_graph (*graph_maker)(const char *name, uint64_t *state);

static void check_seed(graph_maker make, int seed) {
    const size_t mark = check_mark();
    uint64_t state = (uint64_t)seed;
    char name[32];
    snprintf(name, sizeof name, "seed %d", seed);
    const split_graph graph = make(name, &state);
    for (EACH_METHOD(method)) {
        const spectrum known = spectrum_of(&graph, method);
        const int32_t most = largest_k(&graph.whole, method);
        const int32_t k = 1 + random_below(&state, random_below(&state, 4) ? 10 : 30);
        fairsmw_options options = {.method = method, .seed = random_bits(&state)};
        options.kernel = (fairsmw_kernel)random_below(&state, 5);
        options.low_memory = random_below(&state, 3) == 0;
        options.max_products = PATIENCE;
        const embedding e = embed(&graph.whole, k < most ? k : most, &options);
        check_embedding(&graph.whole, &options, &e, &known);
    }
    check_release(mark);
}

static void sweep(graph_maker make) {
    for (int seed = first_seed(); seed < end_seed(34); seed++) check_seed(make, seed);
}

static void frames(void) { sweep(cells_on_a_frame); }
static void hubs(void) { sweep(legs_on_a_hub); }
static void components(void) { sweep(unlike_parts); }

/* For fairsc, the k-th eigenvalue of these lies in a crowd far narrower than the tolerance. The
   filter's bound on the residuals may then never be met, or the restarts go round in a cycle. */
static void crowds_converge_under_a_filter(void) {
    static const int seeds[] = {117, 212, 623};
    for (int i = 0; i < COUNT(seeds); i++) check_seed(unlike_parts, seeds[i]);
}

/* With low_memory, restarts that always kept as many vectors would go round in a cycle on these. */
static void crowds_converge_in_a_small_basis(void) {
    static const int seeds[] = {448, 862};
    for (int i = 0; i < COUNT(seeds); i++) check_seed(cells_on_a_frame, seeds[i]);
}

int main(void) {
    RUN(frames);
    RUN(hubs);
    RUN(components);
    RUN(crowds_converge_under_a_filter);
    RUN(crowds_converge_in_a_small_basis);
    return check_done();
}
