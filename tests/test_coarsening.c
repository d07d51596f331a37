/* Graphs large enough to be coarsened: the default path's labels, and what stays exact. */
#include "support/problems.h"
#include "support/verify.h"

#include <math.h>
#include <string.h>

enum { ROWS = 120, COLUMNS = 100, N = ROWS * COLUMNS };

/* A grid, whose first rows are one group, so that every fair cluster must reach into them. */
static problem map(int32_t k) {
    int32_t *groups = NEW(int32_t, N);
    for (int32_t i = 0; i < N; i++) groups[i] = i < N / 4;
    return problem_on(grid(ROWS, COLUMNS), groups, 1, k);
}

/* k strips from top to bottom, which are fair. */
static int32_t *strips(int32_t k) {
    int32_t *labels = NEW(int32_t, N);
    for (int32_t i = 0; i < N; i++) labels[i] = i % COLUMNS * k / COLUMNS;
    return labels;
}

static void every_method_cuts_a_map_from_a_small_solve(void) {
    for (EACH_METHOD(method)) {
        problem p = map(4);
        p.options.method = method;
        p.options.seed = (uint64_t)method;
        check_context("%s", method_names[method]);
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_AT_MOST(r.report.ncut, 1.1 * ncut_of(&p, strips(4)));
        if (method == FAIRSMW_SYM) CHECK(0 < r.details.solved_nodes && r.details.solved_nodes < N);
    }
}

static void a_long_path_is_cut_in_a_few_places(void) {
    const problem p = problem_on(path(30000), groups_in_turn(30000, 2), 1, 6);
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK_AT_MOST(r.report.ncut, 1.1 * ncut_of(&p, groups_in_runs(p.n, p.k)));
    CHECK_AT_MOST(r.report.products, 5000);
}

/* Stars, pairs and isolated nodes resist merging, each in its own way. */
static void the_promise_holds_on_any_large_graph(void) {
    const edge_list shapes[] = {star(N), copies(path(2), N / 2), no_edges(N),
                                copies(star(40), N / 40), grid(ROWS, COLUMNS)};
    for (int i = 0; i < COUNT(shapes); i++) {
        problem p = problem_on(shapes[i], groups_in_runs(N, 3), 1, i % 2 ? 5 : 200);
        p.percent = 100;
        p.min_size = p.options.max_size = N / p.k;
        p.options.effort = 1;
        check_context("shape %d", i);
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
    }
}

static void attributes_sizes_and_rules_survive_coarsening(void) {
    uint64_t state = 1;
    int32_t *groups = random_groups(&state, 3 * N, 3, 0.05);
    for (int32_t e = 0; e < 3 * N; e += 3) groups[e] = e < N;
    problem p = problem_on(grid(ROWS, COLUMNS), groups, 3, 5);
    p.min_size = N / 5 - 20;
    p.options.max_size = N / 5 + 20;
    add_rules_kept_by(&p, &state, strips(5), 90, 3);
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK_AT_MOST(r.report.ncut, 1.5 * ncut_of(&p, strips(5)));
}

/* Twelve small pieces each hang on the map by one edge, and the k - 1 largest make the best cut. */
static void with_no_floor_small_loose_pieces_are_found(void) {
    enum { PIECES = 12 };
    for (int seed = 0; seed < 4; seed++) {
        const int32_t k = (int32_t[]){2, 4, 8, PIECES + 1}[seed];
        uint64_t state = (uint64_t)seed;
        edge_list edges = grid(ROWS, COLUMNS);
        int32_t *best = NEW(int32_t, 2 * N);
        for (int32_t piece = 1; piece <= PIECES; piece++) {
            const int32_t first = edges.n;
            add_component(&edges, piece % 2 ? complete(26 - piece) : grid(9, 16 - piece / 2));
            add_edge(&edges, first, random_below(&state, N), 1);
            for (int32_t i = first; i < edges.n && piece < k; i++) best[i] = piece;
        }
        problem p = problem_on(edges, random_groups(&state, edges.n, 2, 0), 1, k);
        p.percent = p.min_size = 0;
        p.options.seed = (uint64_t)seed;
        p.options.kernel = FAIRSMW_KERNEL_PORTABLE; /* the same search on every processor */
        check_context("k = %d", k);
        CHECK_AT_MOST(clustered(&p).report.ncut, 1.02 * ncut_of(&p, best));
    }
}

static void an_exact_call_is_embed_then_round(void) {
    const fairsmw_options exact[] = {{.tolerance = REAL(1e-4), .effort = 1},
                                     {.max_products = PATIENCE, .effort = 1},
                                     {.rounding = FAIRSMW_ROUND_KMEANS}};
    const problem p = map(3);
    const instance in = {"map", p.graph, p.groups};
    int32_t *whole = NEW(int32_t, N), *stepped = NEW(int32_t, N);
    for (int i = 0; i < COUNT(exact); i++) {
        fairsmw_report report;
        fairsmw_details details;
        fairsmw_options options = exact[i];
        options.details = &details;
        const embedding e = embed(&in, 3, &options);
        check_embedding(&in, &options, &e, NULL);
        CHECK_EQUAL(details.solved_nodes, N);
        CHECK_OK(fairsmw_round(&p.graph, p.groups, 3, e.H, &options, stepped, &report), &report);
        CHECK_OK(fairsmw_cluster(&p.graph, p.groups, 3, &options, whole, &report), &report);
        CHECK_EQUAL(details.solved_nodes, N);
        CHECK(report.products == e.report.products && report.residual == e.report.residual);
        CHECK(!memcmp(whole, stepped, N * sizeof *whole));
    }
}

static int32_t distinct_rows(const embedding *e) {
    int32_t *first = NEW(int32_t, N), count = 0;
    const size_t width = (size_t)e->k;
    for (int32_t i = 0; i < N; i++) {
        int32_t seen = count - 1;
        while (seen >= 0 && memcmp(e->H + (size_t)i * width, e->H + (size_t)first[seen] * width,
                                   width * sizeof *e->H) != 0)
            seen--;
        if (seen < 0) first[count++] = i;
    }
    return count;
}

static void an_approximate_embedding_has_a_row_for_each_aggregate(void) {
    enum { K = 20, SOLVED = 16 };
    const problem p = map(K);
    const instance in = {"map", p.graph, p.groups};
    fairsmw_details details;
    const fairsmw_options options = {.approximate = 1, .details = &details};
    const embedding e = embed(&in, K, &options);
    if (!CHECK_OK(e.status, &e.report) || !CHECK_AT_MOST(details.solved_nodes, N / 2.0)) return;
    CHECK_AT_MOST(distinct_rows(&e), details.solved_nodes);
    for (int32_t j = 0; j < K; j++) {
        double squares = 0;
        for (int32_t i = 0; i < N; i++) squares += pow(e.H[i * K + j], 2);
        CHECK(isfinite(squares));
        CHECK_EQUAL(squares > 0, j < SOLVED);
        CHECK_EQUAL(e.values[j] != 0, j < SOLVED);
    }
}

/* Plain clustering would halve the longer side, which parts the groups. */
static void an_approximate_embedding_is_fair(void) {
    const problem p = map(2);
    const instance in = {"map", p.graph, p.groups};
    const fairsmw_options options = {.approximate = 1}, kmeans = {.rounding = FAIRSMW_ROUND_KMEANS};
    const embedding e = embed(&in, 2, &options);
    int32_t *labels = NEW(int32_t, N);
    CHECK_EQUAL(fairsmw_round(&p.graph, p.groups, 2, e.H, &kmeans, labels, NULL), FAIRSMW_OK);
    CHECK_EQUAL(shortfalls(&p, labels), 0);
    CHECK_AT_MOST(ncut_of(&p, labels), 3 * ncut_of(&p, strips(2)));
}

/* K clusters that differ by a hair, as those of a large planted graph do, and so do K - 1 of the
   eigenvalues. Each cluster has two halves, whose eigenvalues stand ready to replace those. */
static void a_rough_solve_finds_eigenvalues_that_nearly_coincide(void) {
    enum { K = 4, SIZE = 1500 };
    uint64_t state = 1;
    edge_list edges = copies(communities(&state, SIZE, 2, 20), K);
    for (int32_t c = 0; c < K; c++)
        for (int32_t other = 0; other < c; other++)
            for (int32_t i = 0; i < SIZE; i++)
                add_edge(&edges, c * SIZE + i, other * SIZE + i, 0.3 + 3e-4 * (c + other));
    const problem p = problem_on(edges, groups_in_turn(edges.n, 1), 1, K);
    const instance in = {"near copies", p.graph, p.groups};
    const fairsmw_options defaults = {0};
    const embedding exact = embed(&in, K, &defaults);
    check_embedding(&in, &defaults, &exact, NULL);
    for (uint64_t seed = 0; seed < 4; seed++) {
        const fairsmw_options options = {.approximate = 1, .seed = seed};
        const embedding e = embed(&in, K, &options);
        if (!CHECK_OK(e.status, &e.report)) return;
        for (int32_t j = 0; j < K; j++) CHECK_NEAR(e.values[j], exact.values[j], 1e-3);
    }
}

int main(void) {
    RUN(every_method_cuts_a_map_from_a_small_solve);
    RUN(a_long_path_is_cut_in_a_few_places);
    RUN(the_promise_holds_on_any_large_graph);
    RUN(attributes_sizes_and_rules_survive_coarsening);
    RUN(with_no_floor_small_loose_pieces_are_found);
    RUN(an_exact_call_is_embed_then_round);
    RUN(an_approximate_embedding_has_a_row_for_each_aggregate);
    RUN(an_approximate_embedding_is_fair);
    RUN(a_rough_solve_finds_eigenvalues_that_nearly_coincide);
    return check_done();
}
