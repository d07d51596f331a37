/* Seeded random graphs against the dense reference, and properties that need no reference. */
#include "support/verify.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Sparse or dense, weighted or not, repeated, or with leaves that are twins. */
static edge_list random_shape(uint64_t *state) {
    const int32_t n = 2 + random_below(state, 70), count = 2 + random_below(state, 5);
    const double chance = (0.5 + 12 * pow(random_unit(state), 2)) / n;
    const double heaviest = random_below(state, 2) ? 1 : BY_PRECISION(100, 1e4);
    edge_list edges = random_edges(state, n, chance, heaviest);
    switch (random_below(state, 4)) {
    case 0: return copies(random_edges(state, 1 + n / count, chance * count, heaviest), count);
    case 1:
        for (; edges.n < n + 6 * count; edges.n++)
            add_edge(&edges, edges.n, random_below(state, 2), 1);
        break;
    default: break;
    }
    return edges;
}

static void spectra_match_the_reference(void) {
    for (int seed = first_seed(); seed < end_seed(60); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        char name[32];
        snprintf(name, sizeof name, "seed %d", seed);
        instance in = {name, graph_of(random_shape(&state)), NULL};
        const int32_t h = 1 + random_below(&state, 6);
        in.groups = random_groups(&state, in.graph.n, h, seed % 3 ? 0 : 0.2);
        const dense_problem problem = dense_problem_of(&in.graph, in.groups);
        for (EACH_METHOD(method)) {
            const spectrum known = reference_spectrum(&problem, method);
            const int32_t most = largest_k(&in, method);
            check_every_path(&in, method, 1 + random_below(&state, most < 12 ? most : 12), &known);
        }
        check_release(mark);
    }
}

static instance sample(int32_t n, int32_t h) {
    uint64_t state = 1;
    const edge_list edges = communities(&state, n, 4, 8);
    for (size_t e = 0; e < edges.count; e++) edges.weights[e] = REAL(1 + random_below(&state, 4));
    const instance in = {"communities", graph_of(edges), random_groups(&state, n, h, 0.05)};
    return in;
}

static void check_same_spectrum(const instance *a, const instance *b, uint64_t seed) {
    for (EACH_METHOD(method)) {
        const fairsmw_options usual = {.method = method}, other = {.method = method, .seed = seed};
        const embedding first = embed(a, 6, &usual), second = embed(b, 6, &other);
        const double scale = method == FAIRSMW_AFF || method == FAIRSMW_FAIRSC ? 50 : 1;
        check_embedding(b, &other, &second, NULL);
        for (int j = 0; j < 6; j++)
            CHECK_NEAR(second.values[j], first.values[j], 4 * DEFAULT_TOLERANCE * scale);
    }
}

static void renumbering_nodes_keeps_the_spectrum(void) {
    uint64_t state = 2;
    const instance in = sample(700, 3);
    const int32_t *place = random_order(&state, 700);
    int32_t *groups = NEW(int32_t, 700);
    edge_list edges = no_edges(700);
    for (int32_t i = 0; i < 700; i++) {
        groups[place[i]] = in.groups[i];
        for (size_t e = in.graph.offsets[i]; e < in.graph.offsets[i + 1]; e++)
            if (in.graph.neighbors[e] < i)
                add_edge(&edges, place[i], place[in.graph.neighbors[e]], in.graph.weights[e]);
    }
    const instance moved = {"renumbered nodes", graph_of(edges), groups};
    check_same_spectrum(&in, &moved, 0);
}

static void renumbering_groups_keeps_the_spectrum(void) {
    static const int32_t number[] = {FAIRSMW_MAX_GROUPS - 1, 3, 70, 1};
    const instance in = sample(700, 4);
    int32_t *groups = NEW(int32_t, 700);
    for (int32_t i = 0; i < 700; i++) groups[i] = in.groups[i] < 0 ? -1 : number[in.groups[i]];
    const instance moved = {"renumbered groups", in.graph, groups};
    check_same_spectrum(&in, &moved, 0);
}

static void another_seed_keeps_the_spectrum(void) {
    const instance in = sample(700, 2);
    check_same_spectrum(&in, &in, UINT64_MAX);
}

static void one_group_is_no_constraint(void) {
    instance none = sample(300, 1), one = none, unknown = none;
    uint64_t state = 3;
    none.groups = NULL;
    unknown.groups = random_groups(&state, 300, 1, 1);
    check_same_spectrum(&none, &one, 0);
    check_same_spectrum(&none, &unknown, 0);
}

static void three_hundred_groups(void) {
    instance in = sample(340, 1);
    in.groups = groups_in_turn(340, 300);
    const dense_problem problem = dense_problem_of(&in.graph, in.groups);
    for (EACH_METHOD(method)) {
        const fairsmw_options options = {.method = method};
        const embedding e = embed(&in, 4, &options);
        if (method == FAIRSMW_RW || method == FAIRSMW_FAIRSC) {
            const spectrum known = reference_spectrum(&problem, method);
            check_embedding(&in, &options, &e, &known);
        } else {
            check_embedding(&in, &options, &e, NULL);
        }
    }
}

static void tolerance_bounds_the_true_residual(void) {
    static const double tolerances[] = {1e-2, 1e-4, BY_PRECISION(5e-6, 1e-12)};
    const instance in = sample(1500, 3);
    int32_t products[COUNT(tolerances)] = {0};
    for (EACH_METHOD(method)) {
        for (int t = 0; t < COUNT(tolerances); t++) {
            const fairsmw_options options = {.method = method, .tolerance = REAL(tolerances[t])};
            const embedding e = embed(&in, 5, &options);
            check_embedding(&in, &options, &e, NULL);
            CHECK_AT_LEAST(e.report.products, 5);
            products[t] += e.report.products;
        }
    }
    CHECK(products[0] < products[2]);
}

/* Such a graph is rare, so look through seeds for the first whose spectrum has a complex pair. */
static void complex_pair_gives_two_columns(void) {
    for (uint64_t seed = 0; CHECK(seed < 1000); seed++) {
        uint64_t state = seed;
        instance in = {"complex pair", graph_of(random_edges(&state, 14, 0.25, 1000)), NULL};
        in.groups = random_groups(&state, 14, 4, 0);
        const dense_problem problem = dense_problem_of(&in.graph, in.groups);
        const spectrum known = reference_spectrum(&problem, FAIRSMW_RW);
        for (int32_t j = 0; j < known.count; j++) {
            const fairsmw_options options = {.method = FAIRSMW_RW};
            if (fabs(known.values[j].im) < 0.02) continue;
            for (int32_t k = j + 1; k <= j + 2; k++) {
                check_every_path(&in, FAIRSMW_RW, k, &known);
                CHECK(embed(&in, k, &options).report.flags & FAIRSMW_COMPLEX_PAIR);
            }
            return;
        }
    }
}

static void check_short_of_convergence(const instance *in, const fairsmw_options *options) {
    int32_t *labels = NEW(int32_t, in->graph.n);
    embedding e = embed(in, 4, options);
    CHECK_EQUAL(e.status, FAIRSMW_FALLS_SHORT);
    CHECK(e.report.flags & FAIRSMW_SHORT_OF_CONVERGENCE);
    CHECK_CONTAINS(e.report.message, "converge");
    CHECK(e.report.residual > (options->tolerance > 0 ? options->tolerance : DEFAULT_TOLERANCE));
    CHECK_AT_MOST(e.report.products, options->max_products + 500);
    for (int32_t i = 0; i < 4 * in->graph.n; i++) CHECK_AT_MOST(fabs(e.H[i]), 1);

    CHECK_EQUAL(fairsmw_cluster(&in->graph, in->groups, 4, options, labels, &e.report), e.status);
    CHECK(e.report.flags & FAIRSMW_SHORT_OF_CONVERGENCE);
    check_labels(labels, in->graph.n, 4);
}

static void not_converging_is_reported(void) {
    const instance slow = {"path", graph_of(path(3000)), groups_in_turn(3000, 2)};
    const instance easy = sample(200, 2);
    for (EACH_METHOD(method)) {
        const fairsmw_options one = {.method = method, .max_products = 1};
        const fairsmw_options few = {.method = method, .max_products = 300};
        const fairsmw_options out_of_reach = {
            .method = method, .max_products = 3000, .tolerance = REAL(1e-30)};
        check_short_of_convergence(&slow, &one);
        if (!BY_PRECISION(1, 0)) check_short_of_convergence(&slow, &few);
        check_short_of_convergence(&easy, &out_of_reach);
    }
}

/* Wherever the limit falls, even between two copies of an eigenvalue, success must be true. */
static void running_out_of_products_never_passes_for_success(void) {
    const instance in = {"ring", graph_of(ring(90)), groups_in_turn(90, 2)};
    const dense_problem problem = dense_problem_of(&in.graph, in.groups);
    for (fairsmw_method method = FAIRSMW_SYM; method <= FAIRSMW_RW; method++) {
        const spectrum known = reference_spectrum(&problem, method);
        for (int32_t limit = 1; limit < 2000; limit += 1 + limit / 12) {
            const fairsmw_options options = {.method = method, .max_products = limit};
            const embedding e = embed(&in, 5, &options);
            if (e.status != FAIRSMW_FALLS_SHORT) check_embedding(&in, &options, &e, &known);
        }
    }
}

static void either_output_may_be_null(void) {
    const instance in = sample(100, 2);
    const fairsmw_options options = {0};
    const embedding both = embed(&in, 3, &options);
    fairsmw_real H[300], values[3];
    CHECK_EQUAL(fairsmw_embed(&in.graph, in.groups, 3, NULL, H, NULL, NULL), FAIRSMW_OK);
    CHECK_EQUAL(fairsmw_embed(&in.graph, in.groups, 3, NULL, NULL, values, NULL), FAIRSMW_OK);
    for (int i = 0; i < COUNT(H); i++) CHECK_EQUAL(H[i], both.H[i]);
    for (int j = 0; j < COUNT(values); j++) CHECK_EQUAL(values[j], both.values[j]);
}

/* Now and then a random start all but lacks a leading eigenvector, which a loose tolerance would
   let it skip. */
static void no_start_skips_an_eigenvalue(void) {
    uint64_t state = 1;
    const instance in = {"ring", graph_of(ring(85)), random_groups(&state, 85, 2, 0)};
    const embedding first = embed(&in, 6, &(fairsmw_options){0});
    const dense_problem problem = dense_problem_of(&in.graph, in.groups);
    const spectrum known = reference_spectrum(&problem, FAIRSMW_SYM);
    check_embedding(&in, &(fairsmw_options){0}, &first, &known);
    for (uint64_t seed = 1; seed < 4000; seed++) {
        const fairsmw_options options = {.seed = seed, .tolerance = REAL(1e-5)};
        fairsmw_real values[6];
        if (!CHECK(!fairsmw_embed(&in.graph, in.groups, 6, &options, NULL, values, NULL))) break;
        CHECK_NEAR(values[5], first.values[5], 1e-4);
    }
}

int main(void) {
    RUN(no_start_skips_an_eigenvalue);
    RUN(spectra_match_the_reference);
    RUN(renumbering_nodes_keeps_the_spectrum);
    RUN(renumbering_groups_keeps_the_spectrum);
    RUN(another_seed_keeps_the_spectrum);
    RUN(one_group_is_no_constraint);
    RUN(three_hundred_groups);
    RUN(tolerance_bounds_the_true_residual);
    RUN(complex_pair_gives_two_columns);
    RUN(not_converging_is_reported);
    RUN(running_out_of_products_never_passes_for_success);
    RUN(either_output_may_be_null);
    return check_done();
}
