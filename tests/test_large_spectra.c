/* Repeated eigenvalues and tiny gaps on thousands of nodes, against spectra known from symmetry. */
#include "support/sectors.h"

#include <math.h>

/* The methods take the kernels in turn. */
static void check_methods(split_graph graph, int32_t k, int also_low_memory) {
    fairsmw_kernel kernel = FAIRSMW_KERNEL_PORTABLE;
    for (EACH_METHOD(method)) {
        const size_t mark = check_mark();
        const spectrum known = spectrum_of(&graph, method);
        for (int low_memory = 0; low_memory <= also_low_memory; low_memory++) {
            kernel = next_kernel(kernel);
            fairsmw_options options = {.method = method, .max_products = PATIENCE};
            options.kernel = kernel;
            options.low_memory = low_memory;
            check_against(&graph.whole, k, &options, &known);
        }
        check_release(mark);
    }
}

static void check_split(split_graph graph, int32_t k) { check_methods(graph, k, 1); }

static void check_framed(const char *name, frame f, edge_list cell, int32_t h, int32_t k) {
    check_split(framed(name, f, 1, cell, groups_in_turn(cell.n, h)), k);
}

static void rings_have_pairs(void) {
    check_framed("ring", torus_frame(1, 1000), path(1), 1, 5);
    check_framed("ring of stars", torus_frame(1, 300), star(7), 3, 6);
}

static void tori_have_fours_and_eights(void) {
    check_framed("torus", torus_frame(32, 32), path(2), 2, 18);
    check_framed("large torus", torus_frame(100, 100), path(1), 1, 6);
}

static void hypercubes_repeat_as_often_as_they_have_dimensions(void) {
    check_framed("hypercube", hypercube_frame(10), complete(3), 2, 13);
    check_framed("large hypercube", hypercube_frame(14), path(1), 1, 16);
}

static void components_repeat_the_first_eigenvalue(void) {
    uint64_t seed = 1;
    check_framed("many components", empty_frame(300), communities(&seed, 12, 2, 4), 3, 9);
    check_framed("six paths", empty_frame(6), path(70), 2, 9);
    check_framed("ten thousand paths", empty_frame(10000), path(4), 2, 3);
}

static void identical_branches(void) {
    check_split(on_a_hub("long legs", 7, path(90), groups_in_runs(90, 2)), 10);
    check_split(on_a_hub("many legs", 200, path(12), groups_in_runs(12, 3)), 6);
}

static void hubs(void) {
    check_split(on_a_hub("star", 30000, path(1), NULL), 3);
    check_split(on_a_hub("star of stars", 150, star(60), groups_in_turn(60, 2)), 5);
}

static void many_groups(void) {
    uint64_t seed = 2;
    check_framed("ring of cells", torus_frame(1, 24), communities(&seed, 64, 2, 6), 48, 7);
}

/* Dozens of eigenvalues crowd together, which is more than low_memory's basis can hold. */
static void weights_that_vary_widely(void) {
    uint64_t seed = 3;
    const edge_list cell = random_edges(&seed, 12, 0.5, 1e3);
    const int32_t *groups = groups_in_turn(12, 2);
    check_methods(framed("weak links", hypercube_frame(6), 0.1, cell, groups), 8, 0);
    check_methods(framed("strong links", torus_frame(8, 8), 1e4, cell, groups), 6, 0);
}

/* On a grid, D - W has the eigenvalues 4 - 2 cos(pi i / rows) - 2 cos(pi j / columns). */
static void check_grid(int32_t rows, int32_t columns, int32_t k) {
    const instance in = {"grid", graph_of(grid(rows, columns)), NULL};
    spectrum known = {0, NEW(complex_number, in.graph.n)};
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++)
            known.values[known.count++].re =
                4 - 2 * cos(acos(-1) * i / rows) - 2 * cos(acos(-1) * j / columns);
    sort_spectrum(&known, FAIRSMW_FAIRSC);
    check_every_path(&in, FAIRSMW_FAIRSC, k, &known);
}

static void grids_and_paths_have_their_closed_form(void) {
    check_grid(60, 60, 10);
    check_grid(1, 2000, 3);
}

int main(void) {
    RUN(rings_have_pairs);
    RUN(tori_have_fours_and_eights);
    RUN(hypercubes_repeat_as_often_as_they_have_dimensions);
    RUN(components_repeat_the_first_eigenvalue);
    RUN(identical_branches);
    RUN(hubs);
    RUN(many_groups);
    RUN(weights_that_vary_widely);
    RUN(grids_and_paths_have_their_closed_form);
    return check_done();
}
