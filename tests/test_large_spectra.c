/* Repeated eigenvalues and tiny gaps on thousands of nodes, where the solver filters. Symmetry
   splits each graph into small sectors, whose spectra the dense reference finds. F shares that
   symmetry, so it constrains only the sector in which all copies move alike. */
#include "support/verify.h"

#include <math.h>

static spectrum no_values(int room) {
    const spectrum s = {0, NEW(complex_number, room)};
    return s;
}

static void add_sector(spectrum *all, const dense_problem *sector, fairsmw_method method) {
    const size_t mark = check_mark();
    const spectrum part = reference_spectrum(sector, method);
    for (int i = 0; i < part.count; i++) all->values[all->count++] = part.values[i];
    check_release(mark);
}

/* A regular graph and the eigenvalues of its W, the first of which is its degree. */
typedef struct frame {
    edge_list edges;
    double *values;
} frame;

static frame torus_frame(int32_t rows, int32_t columns) {
    frame f = {copies(ring(columns), rows), NEW(double, rows *columns)};
    for (int32_t i = 0; i < rows * columns; i++) {
        const int32_t row = i / columns;
        f.values[i] = 2 * cos(2 * acos(-1) * (i % columns) / columns);
        if (rows == 1) continue;
        add_edge(&f.edges, i, (i + columns) % f.edges.n, 1);
        f.values[i] += 2 * cos(2 * acos(-1) * row / rows);
    }
    return f;
}

static frame hypercube_frame(int32_t dimensions) {
    const frame f = {hypercube(dimensions), NEW(double, 1 << dimensions)};
    for (int32_t i = 0; i < f.edges.n; i++)
        for (int32_t bit = 0; bit < dimensions; bit++) f.values[i] += i >> bit & 1 ? -1 : 1;
    return f;
}

/* One copy of the cell on each node of the frame, joined through their first nodes. The frame's
   eigenvalue t gives the sector in which that node has a loop of weight t. */
static void check_framed(const char *name, frame f, edge_list cell, int32_t h, int32_t k) {
    const fairsmw_graph cell_graph = graph_of(cell);
    edge_list edges = copies(cell, f.edges.n);
    int32_t *groups = NEW(int32_t, edges.n);
    for (int32_t i = 0; i < edges.n; i++) groups[i] = i % cell.n % h;
    for (size_t e = 0; e < f.edges.count; e++)
        add_edge(&edges, f.edges.ends[2 * e] * cell.n, f.edges.ends[2 * e + 1] * cell.n, 1);
    const instance in = {name, graph_of(edges), groups};

    for (EACH_METHOD(method)) {
        spectrum known = no_values(edges.n);
        dense_problem sector = dense_problem_of(&cell_graph, groups);
        sector.degrees[0] += f.values[0];
        sector.aff_shift = aff_shift_of(&in.graph);
        for (int32_t i = 0; i < f.edges.n; i++) {
            AT(sector.W, 0, 0) = f.values[i];
            add_sector(&known, &sector, method);
            sector.F.columns = 0;
        }
        sort_spectrum(&known, method);
        check_every_path(&in, method, k, &known);
    }
}

static void ring_has_pairs(void) { check_framed("ring", torus_frame(1, 1000), path(1), 1, 5); }

static void ring_of_cells_has_pairs(void) {
    check_framed("ring of stars", torus_frame(1, 300), star(7), 3, 6);
}

static void torus_has_fours_and_eights(void) {
    check_framed("torus", torus_frame(32, 32), path(2), 2, 18);
}

static void hypercube_has_tens(void) {
    check_framed("hypercube", hypercube_frame(10), complete(3), 2, 13);
}

static void components_repeat_the_first_eigenvalue(void) {
    const frame six = {no_edges(6), NEW(double, 6)}, many = {no_edges(300), NEW(double, 300)};
    uint64_t seed = 1;
    check_framed("many components", many, communities(&seed, 12, 2, 4), 3, 9);
    check_framed("six paths", six, path(70), 2, 9);
}

/* With the hub at rest, legs - 1 sectors are one leg each. In the last, all legs move alike. */
static void check_spider(int32_t legs, int32_t length, int32_t k) {
    const fairsmw_graph leg = graph_of(path(length)), leg_and_hub = graph_of(path(length + 1));
    int32_t *groups = NEW(int32_t, 1 + legs * length);
    for (int32_t i = 0; i < legs * length; i++) groups[1 + i] = i % length < length / 3;
    const instance in = {"spider", graph_of(spider(legs, length)), groups};

    dense_problem single = dense_problem_of(&leg, NULL);
    dense_problem alike = dense_problem_of(&leg_and_hub, groups);
    single.aff_shift = alike.aff_shift = in.graph.n;
    single.degrees[0] = 2;
    alike.degrees[0] = legs;
    AT(alike.W, 0, 1) = AT(alike.W, 1, 0) = sqrt(legs);
    alike.F = fairness_matrix(groups, in.graph.n);
    alike.F.rows = length + 1;
    AT(alike.F, 0, 0) /= sqrt(legs);

    for (EACH_METHOD(method)) {
        spectrum known = no_values(in.graph.n);
        add_sector(&known, &single, method);
        for (; known.count < (legs - 1) * length; known.count++)
            known.values[known.count] = known.values[known.count - length];
        add_sector(&known, &alike, method);
        sort_spectrum(&known, method);
        check_every_path(&in, method, k, &known);
    }
}

static void identical_branches(void) {
    check_spider(7, 90, 10);
    check_spider(200, 12, 6);
}

/* On a grid, D - W has the eigenvalues 4 - 2 cos(pi i / side) - 2 cos(pi j / side). */
static void grid_has_its_closed_form(void) {
    enum { SIDE = 60 };
    const instance in = {"grid", graph_of(grid(SIDE, SIDE)), NULL};
    spectrum known = no_values(SIDE * SIDE);
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++)
            known.values[known.count++].re =
                4 - 2 * cos(acos(-1) * i / SIDE) - 2 * cos(acos(-1) * j / SIDE);
    sort_spectrum(&known, FAIRSMW_FAIRSC);
    check_every_path(&in, FAIRSMW_FAIRSC, 10, &known);
}

int main(void) {
    RUN(ring_has_pairs);
    RUN(ring_of_cells_has_pairs);
    RUN(torus_has_fours_and_eights);
    RUN(hypercube_has_tens);
    RUN(components_repeat_the_first_eigenvalue);
    RUN(identical_branches);
    RUN(grid_has_its_closed_form);
    return check_done();
}
