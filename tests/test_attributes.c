/* Several attributes, each mirrored on its own: in the embedding, the labels and the audit. */
#include "support/calls.h"
#include "support/problems.h"
#include "support/table.h"
#include "support/verify.h"

#include <math.h>
#include <string.h>

enum { N = 70 };

static void check_spectra(const char *name, const int32_t *groups, int32_t attributes) {
    uint64_t state = 1;
    const instance in = {name, graph_of(random_edges(&state, N, 0.15, 3)), groups};
    dense_problem dense = dense_problem_of(&in.graph, NULL);
    dense.F = span_of(fairness_of_attributes(groups, N, attributes));
    for (EACH_METHOD(method)) {
        const spectrum known = reference_spectrum(&dense, method);
        fairsmw_options options = {.method = method, .attributes = attributes};
        for (EACH_KERNEL(kernel)) {
            options.kernel = kernel;
            options.low_memory = !options.low_memory;
            check_against(&in, 4, &options, &known);
        }
    }
}

static void every_method_meets_every_attribute(void) {
    uint64_t state = 2;
    check_spectra("two attributes", random_groups(&state, 2 * N, 3, 0), 2);
    check_spectra("eight, with unknowns", random_groups(&state, 8 * N, 2, 0.1), 8);
    check_spectra("many groups", random_groups(&state, 3 * N, 12, 0.05), 3);
    check_spectra("the most attributes", random_groups(&state, FAIRSMW_MAX_ATTRIBUTES * N, 2, 0),
                  FAIRSMW_MAX_ATTRIBUTES);
}

/* After the first come a copy, a renumbered copy, a coarser one, one group, and none known. */
static void attributes_that_add_nothing_do_no_harm(void) {
    uint64_t state = 3;
    for (int32_t h = 4; h <= 16; h *= 4) {
        int32_t groups[N][6];
        for (int32_t i = 0; i < N; i++) {
            const int32_t g = random_below(&state, h);
            const int32_t row[] = {g, g, 2 * (h - g), g % 2, 0, FAIRSMW_UNKNOWN};
            memcpy(groups[i], row, sizeof row);
        }
        check_spectra("repeats", groups[0], 6);
    }
}

static void one_attribute_is_the_default(void) {
    const inputs in = sample_inputs(200, 3, 4);
    const fairsmw_options one = {.attributes = 1};
    for (CALLS_FROM(c, CLUSTER, AUDIT))
        CHECK(make_call(c, &in, &one).digest == make_call(c, &in, NULL).digest);
}

static void labels_mirror_up_to_eight_attributes(void) {
    for (int32_t attributes = 2; attributes <= 8; attributes += 3) {
        for (EACH_METHOD(method)) {
            uint64_t state = (uint64_t)method;
            int32_t *witness;
            check_context("%d attributes, %s", attributes, method_names[method]);
            problem p = solvable_problem(&state, 60 * attributes, attributes, 3, &witness);
            p.options.method = method;
            p.options.effort = 1;
            const result r = clustered(&p);
            CHECK_OK(r.status, &r.report);
            CHECK_AT_MOST(r.report.ncut, ncut_of(&p, witness));
        }
    }
}

/* Two cliques. Each mirrors both attributes, yet holds only two of the four combinations. */
static void attributes_are_not_crossed(void) {
    int32_t groups[24][2];
    for (int32_t i = 0; i < 24; i++) groups[i][0] = i % 2, groups[i][1] = (i + i / 12) % 2;
    const problem p = problem_on(copies(complete(12), 2), groups[0], 2, 2);
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK_EQUAL(r.report.ncut, 0);
}

/* The first attribute is mirrored. In the second, cluster 1 has one of four, where half are due. */
static void the_groups_of_attributes_follow_one_another(void) {
    static const char *const names[] = {"girl", "boy", "bus", "walk"};
    const int32_t labels[] = {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2};
    const int32_t groups[][2] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 0},
                                 {0, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}, {1, -1}};
    problem p = problem_on(ring(12), groups[0], 2, 3);
    p.options.group_names = names;
    const result r = audited(&p, labels);
    CHECK_EQUAL(r.report.worst_group, 3);
    CHECK_EQUAL(r.report.worst_cluster, 1);
    CHECK_NEAR(r.report.proportionality, (1 / 4.0) / (5 / 11.0), 1e-6);
    CHECK_NEAR(r.report.average_balance, (1 + 1 / 3.0 + 1 / 2.0) / 3, 1e-6);
    CHECK_CONTAINS(r.report.message, "walk");
}

static void bad_groups_in_a_later_attribute(void) {
    const fairsmw_options options = {.attributes = 3};
    uint64_t state = 1;
    inputs in = inputs_on(ring(40), 6, 3);
    in.groups = random_groups(&state, 3 * 40, 2, 0);
    in.groups[3 * 17 + 2] = -2;
    expect(CLUSTER, AUDIT, &in, &options, FAIRSMW_ERROR_GROUPS, "17");
    in.groups[3 * 17 + 2] = in.groups[3 * 17 + 1] = FAIRSMW_MAX_GROUPS / 2;
    expect(CLUSTER, AUDIT, &in, &options, FAIRSMW_ERROR_GROUPS, "4096");
}

static void each_attribute_lowers_the_largest_k(void) {
    const fairsmw_options options = {.attributes = 3};
    uint64_t state = 1;
    inputs in = inputs_on(ring(20), 6, 18);
    in.groups = random_groups(&state, 3 * 20, 2, 0);
    expect(CLUSTER, EMBED, &in, &options, FAIRSMW_ERROR_ARGUMENT, "17");
    in.k = 17;
    CHECK_EQUAL(make_call(EMBED, &in, &options).status, FAIRSMW_OK);
}

static void real_graphs_meet_the_known_cuts(void) {
    const table known = read_table("attribute-cuts.csv");
    double log_ratio = 0;
    for (int row = 0; row < known.rows; row++) {
        const real_graph real = read_graph(cell(&known, row, "graph"));
        if (real.edges.n == 0) return;
        problem p = problem_on(real.edges, real.groups, real.attributes,
                               (int32_t)number_in(&known, row, "k"));
        p.min_size = (int32_t)number_in(&known, row, "min_size");
        p.options.max_size = (int32_t)number_in(&known, row, "max_size");
        check_context("%s, k = %d", cell(&known, row, "graph"), p.k);
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        log_ratio += log(r.report.ncut / number_in(&known, row, "best_known"));
    }
    if (known.rows > 0) CHECK_AT_MOST(exp(log_ratio / known.rows), 1.02);
}

int main(void) {
    RUN(every_method_meets_every_attribute);
    RUN(attributes_that_add_nothing_do_no_harm);
    RUN(one_attribute_is_the_default);
    RUN(labels_mirror_up_to_eight_attributes);
    RUN(attributes_are_not_crossed);
    RUN(the_groups_of_attributes_follow_one_another);
    RUN(bad_groups_in_a_later_attribute);
    RUN(each_attribute_lowers_the_largest_k);
    RUN(real_graphs_meet_the_known_cuts);
    return check_done();
}
