/* Graphs on which Krylov solvers go wrong, against the dense reference: all six methods, on every
   kernel, with and without low_memory. */
#include "support/verify.h"

/* A k of 0 stands for the largest that the constraint allows. */
static void check_instance(const instance *in, const int32_t *ks, int k_count) {
    const size_t mark = check_mark();
    const dense_problem problem = dense_problem_of(&in->graph, in->groups);
    int32_t *labels = NEW(int32_t, in->graph.n);
    for (EACH_METHOD(method)) {
        const spectrum known = reference_spectrum(&problem, method);
        const int32_t most = largest_k(in, method);
        for (int i = 0; i < k_count; i++) {
            const fairsmw_options options = {.method = method, .rounding = FAIRSMW_ROUND_KMEANS};
            const int32_t k = ks[i] ? ks[i] : most;
            if (k > most || k > known.count) continue;
            check_every_path(in, method, k, &known);
            CHECK_EQUAL(fairsmw_cluster(&in->graph, in->groups, k, &options, labels, NULL), 0);
            check_labels(labels, in->graph.n, k);
        }
    }
    check_release(mark);
}

static void check_with_groups(const char *name, edge_list edges, const int32_t *groups) {
    static const int32_t ks[] = {1, 3, 8, 0};
    const instance in = {name, graph_of(edges), groups};
    check_instance(&in, ks, edges.n <= 30 ? 4 : 3);
}

/* With no constraint, one that keeps much of the symmetry, and one that breaks it. */
static void check_graph(const char *name, edge_list edges) {
    uint64_t seed = 1;
    check_with_groups(name, edges, NULL);
    check_with_groups(name, edges, groups_in_turn(edges.n, 2));
    check_with_groups(name, edges, random_groups(&seed, edges.n, 3, 0.1));
}

static void rings(void) {
    check_graph("ring", ring(13));
    check_graph("ring", ring(100));
}

static void grids(void) {
    check_graph("grid", grid(4, 4));
    check_graph("grid", grid(9, 9));
    check_graph("path", path(70));
    check_graph("hypercube", hypercube(6));
}

/* Squares of 1 x 1, 2 x 2 and 5 x 5 nodes take the two groups in turn. */
static void checkerboards(void) {
    static const int32_t sides[] = {1, 2, 5};
    int32_t groups[100];
    for (int s = 0; s < COUNT(sides); s++) {
        for (int32_t i = 0; i < 100; i++) groups[i] = (i / 10 / sides[s] + i % 10 / sides[s]) % 2;
        check_with_groups("checkerboard", grid(10, 10), groups);
    }
}

/* These have two or three distinct eigenvalues, so a Krylov sequence breaks down at once. */
static void stars(void) {
    check_graph("star", star(21));
    check_graph("star", star(80));
}

static void complete_graphs(void) {
    check_graph("complete", complete(12));
    check_graph("complete", complete(60));
}

static void bipartite_graphs(void) {
    check_graph("bipartite", bipartite(3, 11));
    check_graph("bipartite", bipartite(30, 30));
    check_with_groups("bipartite by group", bipartite(30, 30), groups_in_runs(60, 2));
}

static void identical_branches(void) {
    check_graph("spider", spider(4, 4));
    check_graph("spider", spider(6, 14));
}

static void disconnected_graphs(void) {
    uint64_t seed = 2;
    check_graph("pairs", copies(path(2), 35));
    check_graph("triangles", copies(complete(3), 5));
    check_graph("copies", copies(random_edges(&seed, 16, 0.3, 5), 5));
    check_with_groups("groups that never touch", copies(ring(25), 3), groups_in_runs(75, 3));
}

static void isolated_nodes(void) {
    edge_list edges = ring(9);
    edges.n = 12;
    check_graph("ring and isolated nodes", edges);
    edges = grid(6, 6);
    edges.n = 72;
    check_graph("half isolated", edges);
    check_with_groups("two groups wholly isolated", edges, groups_in_runs(72, 4));
    check_graph("no edge", no_edges(7));
    check_graph("no edge", no_edges(60));
}

static void self_loops(void) {
    edge_list looped = ring(60), only = no_edges(20);
    for (int32_t i = 0; i < looped.n; i += 3) add_edge(&looped, i, i, 1);
    for (int32_t i = 0; i < only.n; i++) add_edge(&only, i, i, 1 + i % 4);
    check_graph("ring with loops", looped);
    check_graph("loops alone", only);
}

/* In a caller's own rows, entries that repeat add up, and weight 0 is no edge. */
static void repeated_and_zero_entries(void) {
    edge_list edges = ring(20);
    edges.n = 21;
    for (int32_t i = 0; i < 8; i++) add_edge(&edges, i, i + 1, 1);
    check_graph("repeats, no weights", edges);
    add_edge(&edges, 3, 4, 0.5);
    add_edge(&edges, 2, 11, 0);
    add_edge(&edges, 20, 5, 0);
    check_graph("repeats and zeros", edges);
}

/* Each node has one neighbour in each group, so WF = 0 and only the shift makes F'GF invertible. */
static void four_cycle_on_which_wf_is_zero(void) {
    const instance in = {"4-cycle", graph_of(ring(4)), groups_in_runs(4, 2)};
    const dense_problem problem = dense_problem_of(&in.graph, in.groups);
    static const int32_t ks[] = {1, 2, 3};
    CHECK_EQUAL(largest_entry(times(problem.W, problem.F)), 0);
    check_instance(&in, ks, COUNT(ks));
}

static void every_k_on_one_to_ten_nodes(void) {
    static const int32_t ks[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    for (int32_t n = 1; n <= 10; n++) {
        uint64_t seed = (uint64_t)n;
        const edge_list shapes[] = {path(n), complete(n), random_edges(&seed, n, 0.5, 10)};
        for (int shape = 0; shape < COUNT(shapes); shape++) {
            const instance two = {"tiny", graph_of(shapes[shape]), groups_in_turn(n, 2)};
            const instance all = {"a group each", two.graph, groups_in_turn(n, n)};
            check_instance(&two, ks, n);
            check_instance(&all, ks, n);
        }
    }
}

static void largest_k_beyond_the_usual_basis(void) {
    static const int32_t ks[] = {31, 60, 0};
    uint64_t seed = 3;
    const instance in = {"random", graph_of(random_edges(&seed, 64, 0.2, 3)),
                         groups_in_turn(64, 3)};
    check_instance(&in, ks, COUNT(ks));
}

static void weights_scaled_by_a_trillion(void) {
    for (int huge = 0; huge <= 1; huge++) {
        uint64_t seed = 4;
        const edge_list shapes[] = {ring(50), random_edges(&seed, 50, 0.2, 10)};
        for (int shape = 0; shape < COUNT(shapes); shape++) {
            for (size_t e = 0; e < shapes[shape].count; e++)
                shapes[shape].weights[e] *= REAL(huge ? 1e12 : 1e-12);
            check_graph(huge ? "times 1e12" : "times 1e-12", shapes[shape]);
        }
    }
}

int main(void) {
    RUN(rings);
    RUN(grids);
    RUN(checkerboards);
    RUN(stars);
    RUN(complete_graphs);
    RUN(bipartite_graphs);
    RUN(identical_branches);
    RUN(disconnected_graphs);
    RUN(isolated_nodes);
    RUN(self_loops);
    RUN(repeated_and_zero_entries);
    RUN(four_cycle_on_which_wf_is_zero);
    RUN(every_k_on_one_to_ten_nodes);
    RUN(largest_k_beyond_the_usual_basis);
    RUN(weights_scaled_by_a_trillion);
    return check_done();
}
