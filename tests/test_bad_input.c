/* Bad input gets its status and a message that names the place. make_call checks each time that
   the outputs are untouched and that nothing leaks. */
#include "support/calls.h"
#include "support/heap.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A ring with weight 2 whose row 17 is {16, 18}, and whose edge 17 joins nodes 17 and 18. */
enum { N = 40, K = 3, NODE = 17, ENTRY = 2 * NODE + 1 };

static inputs good_inputs(void) {
    edge_list edges = ring(N);
    for (size_t e = 0; e < edges.count; e++) edges.weights[e] = 2;
    return inputs_on(edges, 2, K);
}

static void expect_bad_graph(const inputs *in, const char *words) {
    fairsmw_report report;
    expect(CLUSTER, AUDIT, in, NULL, FAIRSMW_ERROR_GRAPH, words);
    CHECK_EQUAL(fairsmw_validate(&in->graph, &report), FAIRSMW_ERROR_GRAPH);
    CHECK_CONTAINS(report.message, words);
    CHECK_EQUAL(fairsmw_validate(&in->graph, NULL), FAIRSMW_ERROR_GRAPH);
}

static void the_unspoilt_inputs_pass(void) {
    const inputs in = good_inputs();
    for (EACH_CALL(c)) CHECK_AT_LEAST(make_call(c, &in, NULL).status, FAIRSMW_OK);
    CHECK_EQUAL(fairsmw_validate(&in.graph, NULL), FAIRSMW_OK);
}

static void negative_nan_and_infinite_weights(void) {
    const double bad[] = {-1, -1e-30, NAN, -NAN, INFINITY, -INFINITY};
    static const char *const causes[] = {"negative", "NaN", "infinite"};
    for (int i = 0; i < COUNT(bad); i++) {
        inputs in = good_inputs();
        in.edges.weights[NODE] = REAL(bad[i]);
        in.graph = graph_of(in.edges);
        expect_bad_graph(&in, "17");
        expect_bad_graph(&in, causes[i / 2]);
        expect(FROM_EDGES, FROM_EDGES, &in, NULL, FAIRSMW_ERROR_GRAPH, "17");
        expect(FROM_EDGES, FROM_EDGES, &in, NULL, FAIRSMW_ERROR_GRAPH, causes[i / 2]);
    }
}

static void index_out_of_range(void) {
    static const int32_t bad[] = {-1, N, INT32_MAX, INT32_MIN};
    for (int i = 0; i < COUNT(bad); i++) {
        inputs in = good_inputs();
        ((int32_t *)in.graph.neighbors)[ENTRY] = bad[i];
        expect_bad_graph(&in, "17");
        in.edges.ends[2 * NODE + i % 2] = bad[i];
        expect(FROM_EDGES, FROM_EDGES, &in, NULL, FAIRSMW_ERROR_GRAPH, "17");
    }
}

static void broken_offsets(void) {
    const inputs in = good_inputs();
    size_t *offsets = (size_t *)in.graph.offsets;
    offsets[0] = 1;
    expect_bad_graph(&in, "offset");
    offsets[0] = 0;
    offsets[NODE + 1] = 3;
    expect_bad_graph(&in, "offset");
    offsets[NODE + 1] = SIZE_MAX; /* row 17 must not be read before the fall after it is seen */
    expect_bad_graph(&in, "offset");
}

static void edge_in_one_row_only(void) {
    inputs in = good_inputs();
    ((int32_t *)in.graph.neighbors)[ENTRY] = 30;
    expect_bad_graph(&in, "17");
    in.graph.weights = NULL;
    expect_bad_graph(&in, "17");
}

static void edge_with_a_different_weight_in_each_row(void) {
    const inputs in = good_inputs();
    ((fairsmw_real *)in.graph.weights)[ENTRY] = REAL(2.001);
    expect_bad_graph(&in, "17");
    expect_bad_graph(&in, "18");
}

/* Every node has as many edges in as out, so no sum over rows gives it away. */
static void directed_cycle(void) {
    static const size_t offsets[] = {0, 1, 2, 3, 4};
    static const int32_t neighbors[] = {1, 2, 3, 0};
    const fairsmw_graph graph = {4, offsets, neighbors, NULL, NULL};
    CHECK_EQUAL(fairsmw_validate(&graph, NULL), FAIRSMW_ERROR_GRAPH);
}

static void group_out_of_range(void) {
    static const int32_t bad[] = {-2, FAIRSMW_MAX_GROUPS, INT32_MAX, INT32_MIN};
    const inputs in = good_inputs();
    for (int i = 0; i < COUNT(bad); i++) {
        in.groups[NODE] = bad[i];
        expect(CLUSTER, AUDIT, &in, NULL, FAIRSMW_ERROR_GROUPS, "17");
    }
}

static void k_out_of_range(void) {
    static const int32_t bad[] = {0, -1, INT32_MIN};
    const fairsmw_options plain = {.method = FAIRSMW_SC};
    inputs in = inputs_on(ring(N), 2, N + 1);
    expect(CLUSTER, ERROR_RATE, &in, &plain, FAIRSMW_ERROR_ARGUMENT, "41");
    in.k = INT32_MAX;
    expect(CLUSTER, ROUND, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "2147483647");
    in.k = N;
    expect(CLUSTER, EMBED, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "39");
    CHECK_EQUAL(make_call(EMBED, &in, &plain).status, FAIRSMW_OK);
    CHECK_AT_LEAST(make_call(ROUND, &in, NULL).status, FAIRSMW_OK);
    for (int i = 0; i < COUNT(bad); i++) {
        in.k = bad[i];
        expect(CLUSTER, ERROR_RATE, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "k ");
        expect(FROM_POINTS, FROM_POINTS, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "dimension");
    }
}

static void counts_out_of_range(void) {
    inputs in = good_inputs();
    in.nearest = 0;
    expect(FROM_POINTS, FROM_POINTS, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "nearest");
    in.nearest = 3;
    for (in.n = 0; in.n >= -1; in.n--) {
        in.graph.n = in.n;
        for (EACH_CALL(c)) CHECK(make_call(c, &in, NULL).status < 0);
    }
}

static void label_out_of_range(void) {
    const inputs in = good_inputs();
    for (int32_t bad = -1; bad <= K; bad += K + 1) {
        in.labels[NODE] = bad;
        expect(AUDIT, ERROR_RATE, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "17");
        in.labels[NODE] = 0;
        in.truth[NODE] = bad;
        expect(ERROR_RATE, ERROR_RATE, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "17");
        in.truth[NODE] = 0;
    }
}

static void coordinate_not_finite(void) {
    const double bad[] = {NAN, INFINITY, -INFINITY};
    const inputs in = good_inputs();
    for (int i = 0; i < COUNT(bad); i++) {
        in.points[NODE * K + i] = REAL(bad[i]);
        expect(ROUND, ROUND, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "17");
        expect(FROM_POINTS, FROM_POINTS, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "17");
        in.points[NODE * K + i] = 0;
    }
}

static void option_out_of_range(void) {
    const struct {
        fairsmw_options options;
        const char *name;
    } bad[] = {{{.method = (fairsmw_method)6}, "method"},
               {{.method = (fairsmw_method)-1}, "method"},
               {{.rounding = (fairsmw_rounding)2}, "rounding"},
               {{.kernel = (fairsmw_kernel)5}, "kernel"},
               {{.proportionality = REAL(1.01)}, "proportionality"},
               {{.proportionality = REAL(-0.5)}, "proportionality"},
               {{.proportionality = NAN}, "proportionality"},
               {{.min_size = -2}, "min_size"},
               {{.effort = 6}, "effort"},
               {{.effort = -1}, "effort"},
               {{.tolerance = -1}, "tolerance"},
               {{.tolerance = NAN}, "tolerance"},
               {{.tolerance = INFINITY}, "tolerance"},
               {{.max_products = -1}, "max_products"},
               {{.threads = -1}, "threads"},
               {{.attributes = -1}, "attributes"},
               {{.attributes = FAIRSMW_MAX_ATTRIBUTES + 1}, "attributes"},
               {{.max_size = -2}, "max_size"},
               {{.rule_count = -1}, "rule_count"},
               {{.max_moves = -2}, "max_moves"}};
    const inputs in = good_inputs();
    for (int i = 0; i < COUNT(bad); i++) {
        expect(CLUSTER, AUDIT, &in, &bad[i].options, FAIRSMW_ERROR_ARGUMENT, bad[i].name);
        CHECK_EQUAL(memory_needed(CLUSTER, &in, &bad[i].options), 0);
    }
}

static void kmeans_rounding_takes_no_terms(void) {
    const inputs in = good_inputs();
    const fairsmw_rule rule = {FAIRSMW_APART, 0, 1};
    fairsmw_options terms[] = {
        {.max_size = N}, {.rules = &rule, .rule_count = 1}, {.previous = in.labels}};
    for (int i = 0; i < COUNT(terms); i++) {
        terms[i].rounding = FAIRSMW_ROUND_KMEANS;
        expect(CLUSTER, CLUSTER, &in, terms + i, FAIRSMW_ERROR_ARGUMENT, "k-means");
        expect(ROUND, ROUND, &in, terms + i, FAIRSMW_ERROR_ARGUMENT, "k-means");
    }
}

static void null_rules(void) {
    const inputs in = good_inputs();
    const fairsmw_options options = {.rule_count = 1};
    expect(CLUSTER, CLUSTER, &in, &options, FAIRSMW_ERROR_ARGUMENT, "rules");
    expect(ROUND, AUDIT, &in, &options, FAIRSMW_ERROR_ARGUMENT, "rules");
}

static void null_inputs(void) {
    const inputs good = good_inputs();
    inputs in = good;
    in.labels = in.edges.ends = NULL;
    in.points = NULL;
    expect(ROUND, ROUND, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "embedding is NULL");
    expect(AUDIT, ERROR_RATE, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "labels is NULL");
    expect(FROM_EDGES, FROM_EDGES, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "ends is NULL");
    expect(FROM_POINTS, FROM_POINTS, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "points is NULL");
    in = good;
    in.truth = NULL;
    expect(ERROR_RATE, ERROR_RATE, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "truth is NULL");
    in.graph.neighbors = NULL;
    expect(CLUSTER, AUDIT, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "neighbors are NULL");
    in = good;
    in.graph.offsets = NULL;
    expect(CLUSTER, AUDIT, &in, NULL, FAIRSMW_ERROR_ARGUMENT, "offsets are NULL");
}

static void null_graph_or_output(void) {
    const inputs in = good_inputs();
    const fairsmw_status statuses[] = {
        fairsmw_validate(NULL, NULL),
        fairsmw_cluster(NULL, NULL, K, NULL, in.labels, NULL),
        fairsmw_embed(NULL, NULL, K, NULL, in.points, NULL, NULL),
        fairsmw_round(NULL, NULL, K, in.points, NULL, in.labels, NULL),
        fairsmw_audit(NULL, NULL, K, in.labels, NULL, NULL, NULL, NULL),
        fairsmw_cluster(&in.graph, NULL, K, NULL, NULL, NULL),
        fairsmw_round(&in.graph, NULL, K, in.points, NULL, NULL, NULL),
        fairsmw_error_rate(N, K, in.labels, in.truth, NULL, NULL, NULL),
        fairsmw_graph_from_edges(N, 1, in.edges.ends, NULL, NULL, NULL, NULL),
        fairsmw_graph_from_points(N, K, in.points, 3, NULL, NULL, NULL)};
    for (int i = 0; i < COUNT(statuses); i++) CHECK_EQUAL(statuses[i], FAIRSMW_ERROR_ARGUMENT);
}

/* They are refused before any input is read, for these arrays are far shorter than claimed. */
static void sizes_that_overflow(void) {
    inputs in = good_inputs();
    const int requests = heap.requests;
    in.edges.count = SIZE_MAX / 4;
    expect(FROM_EDGES, FROM_EDGES, &in, NULL, FAIRSMW_ERROR_OVERFLOW, "overflows");
    in.n = in.nearest = INT32_MAX;
    expect(FROM_POINTS, FROM_POINTS, &in, NULL, FAIRSMW_ERROR_OVERFLOW, "2147483647");
    CHECK_EQUAL(heap.requests, requests);

    CHECK_EQUAL(fairsmw_workspace_size(INT32_MAX, 0, 2, INT32_MAX - 1, NULL), 0);
    CHECK_EQUAL(fairsmw_workspace_size(N, SIZE_MAX, 2, K, NULL), 0);
    CHECK_EQUAL(fairsmw_edges_buffer_size(N, SIZE_MAX / 2 + 1), 0);
    CHECK_EQUAL(fairsmw_points_buffer_size(INT32_MAX, INT32_MAX, 1), 0);
}

static void sizes_of_what_is_out_of_range_are_zero(void) {
    CHECK_EQUAL(fairsmw_workspace_size(-1, 0, 2, K, NULL), 0);
    CHECK_EQUAL(fairsmw_workspace_size(N, 0, -1, K, NULL), 0);
    CHECK_EQUAL(fairsmw_workspace_size(N, 0, FAIRSMW_MAX_GROUPS + 1, K, NULL), 0);
    CHECK_EQUAL(fairsmw_workspace_size(N, 0, 2, 0, NULL), 0);
    CHECK_EQUAL(fairsmw_edges_buffer_size(-1, 0), 0);
    CHECK_EQUAL(fairsmw_points_buffer_size(-1, 2, 3), 0);
    CHECK_EQUAL(fairsmw_points_buffer_size(N, 0, 3), 0);
    CHECK_EQUAL(fairsmw_points_buffer_size(N, 2, 0), 0);
}

int main(void) {
    RUN(the_unspoilt_inputs_pass);
    RUN(negative_nan_and_infinite_weights);
    RUN(index_out_of_range);
    RUN(broken_offsets);
    RUN(edge_in_one_row_only);
    RUN(edge_with_a_different_weight_in_each_row);
    RUN(directed_cycle);
    RUN(group_out_of_range);
    RUN(k_out_of_range);
    RUN(counts_out_of_range);
    RUN(label_out_of_range);
    RUN(coordinate_not_finite);
    RUN(option_out_of_range);
    RUN(kmeans_rounding_takes_no_terms);
    RUN(null_rules);
    RUN(null_inputs);
    RUN(null_graph_or_output);
    RUN(sizes_that_overflow);
    RUN(sizes_of_what_is_out_of_range_are_zero);
    return check_done();
}
