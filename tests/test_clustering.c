/* From embedding to labels: k-means, the planted model, and the whole as the sum of its steps. */
#include "planted.h"
#include "support/calls.h"
#include "support/verify.h"

#include <math.h>
#include <string.h>

static const fairsmw_options kmeans = {.rounding = FAIRSMW_ROUND_KMEANS};

static double error_rate(int32_t n, int32_t k, const int32_t *labels, const int32_t *truth) {
    fairsmw_real rate = 1;
    CHECK_EQUAL(fairsmw_error_rate(n, k, labels, truth, NULL, &rate, NULL), FAIRSMW_OK);
    return rate;
}

static void check_planted(int32_t n, uint64_t seed) {
    const planted_model model = planted_default(n, 2, 2, seed);
    planted_graph p;
    if (!CHECK(planted_generate(&model, &p))) return;
    edge_list edges = no_edges(n);
    for (size_t e = 0; e < p.edge_count; e++) add_edge(&edges, p.ends[2 * e], p.ends[2 * e + 1], 1);
    const fairsmw_graph graph = graph_of(edges);
    int32_t *labels = NEW(int32_t, n);
    for (EACH_METHOD(method)) {
        const fairsmw_options options = {.method = method, .rounding = FAIRSMW_ROUND_KMEANS};
        check_context("n %d, %s", (int)n, method_names[method]);
        CHECK_EQUAL(fairsmw_cluster(&graph, p.groups, 2, &options, labels, NULL), FAIRSMW_OK);
        if (method == FAIRSMW_SC)
            CHECK_AT_LEAST(error_rate(n, 2, labels, p.clusters), 0.45);
        else
            CHECK_EQUAL(error_rate(n, 2, labels, p.clusters), 0);
    }
    planted_free(&p);
}

static void fair_methods_find_the_planted_clusters_that_sc_misses(void) {
    check_planted(1000, 1);
    check_planted(2000, 2);
}

static void cluster_is_embed_then_round(void) {
    const inputs data = sample_inputs(300, 3, 4);
    const instance in = {"communities", data.graph, data.groups};
    int32_t whole[300], stepped[300];
    for (int run = 0; run < 24; run++) {
        const fairsmw_options options = {.method = (fairsmw_method)(run % 6),
                                         .rounding = (fairsmw_rounding)(run / 6 % 2),
                                         .low_memory = run / 12,
                                         .seed = (uint64_t)run};
        const embedding e = embed(&in, 4, &options);
        fairsmw_report one, two, audit;
        CHECK_EQUAL(fairsmw_cluster(&in.graph, in.groups, 4, &options, whole, &one), FAIRSMW_OK);
        CHECK_EQUAL(fairsmw_round(&in.graph, in.groups, 4, e.H, &options, stepped, &two), 0);
        CHECK(!memcmp(whole, stepped, sizeof whole));
        CHECK(one.products == e.report.products && one.residual == e.report.residual);
        check_labels(whole, 300, 4);

        fairsmw_audit(&in.graph, in.groups, 4, whole, &options, NULL, NULL, &audit);
        CHECK(one.ncut == audit.ncut && two.ncut == audit.ncut);
        CHECK(one.proportionality == audit.proportionality);
        CHECK(one.average_balance == audit.average_balance);
    }
}

static void the_unit_of_the_weights_changes_no_label(void) {
    for (EACH_METHOD(method)) {
        const fairsmw_options options = {.method = method, .rounding = method % 2};
        int32_t labels[3][200];
        for (int unit = 0; unit < 3; unit++) {
            const inputs in = sample_inputs(200, 2, 3);
            for (size_t e = 0; e < in.edges.count; e++)
                in.edges.weights[e] = REAL(ldexp(1 + (double)(e % 3), 40 * (unit - 1)));
            const fairsmw_graph graph = graph_of(in.edges);
            check_context("%s, unit %d", method_names[method], unit);
            CHECK_EQUAL(fairsmw_cluster(&graph, in.groups, 3, &options, labels[unit], NULL), 0);
            CHECK(!memcmp(labels[unit], labels[0], sizeof *labels));
        }
    }
}

static int32_t *kmeans_labels(const inputs *in) {
    int32_t *labels = NEW(int32_t, in->n);
    CHECK(!fairsmw_round(&in->graph, in->groups, in->k, in->points, &kmeans, labels, NULL));
    check_labels(labels, in->n, in->k);
    return labels;
}

/* Lloyd's fixed point: no row is nearer to another cluster's mean than to its own. */
static void kmeans_ends_at_a_fixed_point(void) {
    for (int seed = first_seed(); seed < end_seed(20); seed++) {
        uint64_t state = (uint64_t)seed;
        const int32_t k = 2 + seed % 11, n = k + random_below(&state, 400);
        const inputs in = inputs_on(path(n), 2, k);
        const matrix rows = zeros(n, k), members = zeros(n, k);
        double *sizes = NEW(double, k);
        for (int32_t i = 0; i < n * k; i++)
            rows.entries[i] = in.points[i] = REAL(random_unit(&state));
        check_context("seed %d", seed);
        const int32_t *labels = kmeans_labels(&in);
        for (int32_t i = 0; i < n; i++) sizes[labels[i]] += AT(members, i, labels[i]) = 1;
        const matrix means = transposed(scaled(sizes, -1, inner(members, rows)));
        const matrix dots = times(rows, means), squares = inner(means, means);
        for (int32_t i = 0; i < n; i++)
            for (int32_t c = 0, own = labels[i]; c < k; c++)
                CHECK_AT_MOST(AT(squares, own, own) - 2 * AT(dots, i, own),
                              AT(squares, c, c) - 2 * AT(dots, i, c) + 1000 * EPSILON);
    }
}

/* One blob has nearly all the rows, so starts drawn uniformly would miss the others. */
static void kmeans_finds_small_blobs_at_any_scale(void) {
    static const double scales[] = {1, BY_PRECISION(1e-30, 1e-300), BY_PRECISION(1e30, 1e300)};
    for (int s = 0; s < COUNT(scales); s++) {
        uint64_t state = 1;
        const inputs in = inputs_on(path(1000), 2, 8);
        for (int32_t i = 0; i < 1000; i++) in.truth[i] = i < 21 ? 1 + i % 7 : 0;
        for (int32_t i = 0; i < 8000; i++)
            in.points[i] =
                REAL(scales[s] * (random_unit(&state) / 50 + (in.truth[i / 8] == i % 8)));
        check_context("scale %g", scales[s]);
        CHECK_EQUAL(error_rate(1000, 8, kmeans_labels(&in), in.truth), 0);
    }
}

static void no_cluster_is_empty_when_rows_coincide(void) {
    for (int32_t distinct = 1; distinct <= 4; distinct++) {
        for (int32_t n = 5; n <= 80; n *= 2) {
            const inputs in = inputs_on(path(n), 2, 5);
            for (int32_t i = 0; i < 5 * n; i++) in.points[i] = REAL(i / 5 * 5 % (5 * distinct));
            check_context("%d distinct rows in %d", (int)distinct, (int)n);
            kmeans_labels(&in);
            CHECK(fairsmw_round(&in.graph, in.groups, 5, in.points, NULL, in.labels, NULL) >= 0);
            check_labels(in.labels, n, 5);
        }
    }
}

static void zeroed_options_are_the_stated_defaults(void) {
    const inputs in = sample_inputs(200, 2, 3);
    const fairsmw_options zeroed = {0};
    const fairsmw_options stated = {.proportionality = REAL(0.8),
                                    .min_size = 17,
                                    .effort = 2,
                                    .tolerance = REAL(DEFAULT_TOLERANCE),
                                    .max_products = 1000000};
    for (EACH_CALL(c)) {
        const uint64_t digest = make_call(c, &in, NULL).digest;
        CHECK(make_call(c, &in, &zeroed).digest == digest);
        CHECK(make_call(c, &in, &stated).digest == digest);
    }
}

int main(void) {
    RUN(fair_methods_find_the_planted_clusters_that_sc_misses);
    RUN(cluster_is_embed_then_round);
    RUN(the_unit_of_the_weights_changes_no_label);
    RUN(kmeans_ends_at_a_fixed_point);
    RUN(kmeans_finds_small_blobs_at_any_scale);
    RUN(no_cluster_is_empty_when_rows_coincide);
    RUN(zeroed_options_are_the_stated_defaults);
    return check_done();
}
