/* The embedding under several attributes, against the dense reference: it meets the constraint of
   each, and gives up no more of the space than they take together. FAIRSMW_SEEDS widens it. */
#include "support/verify.h"

#include <stdio.h>

enum { ATTRIBUTES = 3 };

/* How an attribute follows from the first. */
typedef enum relation { INDEPENDENT, REPEATED, COARSER, FINER, HALF_KNOWN, CONSTANT } relation;

static int32_t related_group(uint64_t *state, relation kind, int32_t first, int32_t h) {
    if (kind == INDEPENDENT) return random_below(state, h + 1) - 1;
    if (first == FAIRSMW_UNKNOWN) return first;
    switch (kind) {
    case REPEATED: return h - 1 - first;
    case COARSER: return first / 2;
    case FINER: return 2 * first + random_below(state, 2);
    case HALF_KNOWN: return first % 2 ? FAIRSMW_UNKNOWN : first;
    default: return 1;
    }
}

/* A quarter of the graphs are so small that k takes all the room that the interface allows. */
static void check_seed(relation kind, int seed) {
    const size_t mark = check_mark();
    uint64_t state = (uint64_t)seed * 8 + (uint64_t)kind;
    const int32_t h = seed % 2 ? 2 + random_below(&state, 2) : 4 + random_below(&state, 5);
    const int32_t n = seed % 8 < 2 ? 5 * h + 4 : 50 + random_below(&state, 30);
    const int32_t *first = random_groups(&state, n, h, seed % 3 ? 0.15 : 0);
    const relation last = random_below(&state, 2) ? CONSTANT : (relation)random_below(&state, 5);
    int32_t *groups = NEW(int32_t, n * ATTRIBUTES);
    for (int32_t i = 0; i < n; i++) {
        groups[i * ATTRIBUTES] = first[i];
        groups[i * ATTRIBUTES + 1] = related_group(&state, kind, first[i], h);
        groups[i * ATTRIBUTES + 2] = related_group(&state, last, first[i], h);
    }
    char name[32];
    snprintf(name, sizeof name, "seed %d", seed);
    const instance in = {name, graph_of(random_edges(&state, n, 7.0 / n, 10)), groups};
    const matrix F = fairness_of_attributes(groups, n, ATTRIBUTES);
    dense_problem problem = dense_problem_of(&in.graph, NULL);
    problem.F = span_of(F);
    const int32_t k = seed % 8 < 2 ? n - F.columns : 1 + random_below(&state, 6);
    for (EACH_METHOD(method)) {
        const spectrum known = reference_spectrum(&problem, method);
        fairsmw_options options = {.method = method, .attributes = ATTRIBUTES};
        options.max_products = PATIENCE;
        for (options.low_memory = 0; options.low_memory <= 1; options.low_memory++)
            check_against(&in, k, &options, &known);
    }
    check_release(mark);
}

static void sweep(relation kind) {
    for (int seed = first_seed(); seed < end_seed(12); seed++) check_seed(kind, seed);
}

static void attributes_with_their_own_unknowns(void) { sweep(INDEPENDENT); }
static void an_attribute_repeated_under_other_numbers(void) { sweep(REPEATED); }
static void an_attribute_that_merges_the_groups_of_another(void) { sweep(COARSER); }
static void an_attribute_that_splits_the_groups_of_another(void) { sweep(FINER); }
static void an_attribute_that_knows_half_of_another(void) { sweep(HALF_KNOWN); }

/* Long sums, and a small group that depends on a large one. */
static void a_large_graph_with_nested_attributes(void) {
    enum { n = 12000 };
    uint64_t state = 1;
    int32_t *groups = NEW(int32_t, 2 * n);
    for (int32_t i = 0; i < n; i++) {
        groups[2 * i + 1] = i < 2 ? 10 + i : random_below(&state, 10);
        groups[2 * i] = groups[2 * i + 1] % 2;
    }
    const instance in = {"nested", graph_of(communities(&state, n, 3, 8)), groups};
    for (EACH_METHOD(method)) {
        const fairsmw_options options = {.method = method, .attributes = 2};
        check_against(&in, 3, &options, NULL);
    }
}

static void each_attribute_takes_its_room_from_k(void) {
    const int32_t groups[] = {0, 0, 1, 1, 0, 2, 1, 0, 0, 1, 1, 2};
    const instance in = {"ring", graph_of(ring(6)), groups};
    const fairsmw_options options = {.attributes = 2};
    check_against(&in, 3, &options, NULL);
    const embedding e = embed(&in, 4, &options);
    CHECK_EQUAL(e.status, FAIRSMW_ERROR_ARGUMENT);
    CHECK_CONTAINS(e.report.message, "6 nodes in 5 groups the constraint allows only 3");
}

int main(void) {
    RUN(attributes_with_their_own_unknowns);
    RUN(an_attribute_repeated_under_other_numbers);
    RUN(an_attribute_that_merges_the_groups_of_another);
    RUN(an_attribute_that_splits_the_groups_of_another);
    RUN(an_attribute_that_knows_half_of_another);
    RUN(a_large_graph_with_nested_attributes);
    RUN(each_attribute_takes_its_room_from_k);
    return check_done();
}
