/* Valid input at the ends of the number range. Each call gives finite figures or a clear error. */
#include "support/verify.h"

#include <math.h>

#define LARGEST BY_PRECISION(FLT_MAX, DBL_MAX)
#define LEAST_NORMAL BY_PRECISION(FLT_MIN, DBL_MIN)

static int all_finite(const fairsmw_real *x, int32_t count) {
    int finite = 1;
    for (int32_t i = 0; i < count; i++) finite &= isfinite(x[i]) != 0;
    return finite;
}

/* Only the two methods whose eigenvalues carry the weights' unit may overflow. */
static void check_any_method(const char *name, edge_list edges, int32_t h, int may_overflow) {
    const instance in = {name, graph_of(edges), groups_in_turn(edges.n, h)};
    int32_t *labels = NEW(int32_t, edges.n);
    for (int run = 0; run < 12; run++) {
        const fairsmw_method method = (fairsmw_method)(run % 6);
        const fairsmw_options options = {
            .method = method, .low_memory = run / 6, .proportionality = REAL(0.5)};
        embedding e = embed(&in, 3, &options);
        if (may_overflow && (method == FAIRSMW_AFF || method == FAIRSMW_FAIRSC)) {
            CHECK_EQUAL(e.status, FAIRSMW_ERROR_OVERFLOW);
            CHECK_CONTAINS(e.report.message, "weights");
            continue;
        }
        CHECK_OK(e.status, &e.report);
        CHECK(all_finite(e.values, 3) && all_finite(e.H, 3 * edges.n));
        CHECK_OK(fairsmw_cluster(&in.graph, in.groups, 3, &options, labels, &e.report), &e.report);
        check_labels(labels, edges.n, 3);
        CHECK(e.report.ncut >= 0 && e.report.ncut <= 3);
    }
}

static edge_list weighing(double usual, double every_seventh) {
    uint64_t seed = 1;
    const edge_list edges = communities(&seed, 60, 3, 6);
    for (size_t e = 0; e < edges.count; e++) edges.weights[e] = REAL(e % 7 ? usual : every_seventh);
    return edges;
}

static void largest_weights(void) {
    check_any_method("all largest", weighing(LARGEST, LARGEST), 2, 1);
    check_any_method("largest", weighing(LARGEST, LARGEST / 2), 2, 1);
}

/* The library caps the weights' unit, and on two nodes that cap alone would seem to fit. */
static void largest_weights_on_two_nodes(void) {
    edge_list edges = no_edges(2);
    add_edge(&edges, 0, 1, LARGEST);
    add_edge(&edges, 0, 0, LARGEST / 2);
    const instance in = {"pair", graph_of(edges), NULL};
    const fairsmw_options aff = {.method = FAIRSMW_AFF}, fairsc = {.method = FAIRSMW_FAIRSC};
    CHECK_EQUAL(embed(&in, 2, &aff).status, FAIRSMW_ERROR_OVERFLOW);
    CHECK_EQUAL(embed(&in, 2, &fairsc).status, FAIRSMW_ERROR_OVERFLOW);
}

static void least_weights(void) {
    check_any_method("least normal", weighing(LEAST_NORMAL, 2 * LEAST_NORMAL), 2, 0);
    check_any_method("subnormal", weighing(LEAST_NORMAL / 1024, LEAST_NORMAL / 512), 2, 0);
}

/* A leaf hangs by a thread, so D^-1/2 has one huge entry. */
static void one_node_all_but_isolated(void) {
    static const double threads[] = {1e-6, 1e-12, 1e-20, BY_PRECISION(1e-35, 1e-300)};
    for (int t = 0; t < COUNT(threads); t++) {
        edge_list edges = weighing(1, 2);
        add_edge(&edges, edges.n++, 0, threads[t]);
        check_any_method("thread", edges, 2, 0);
        check_any_method("thread", edges, 3, 0);
    }
}

int main(void) {
    RUN(largest_weights);
    RUN(largest_weights_on_two_nodes);
    RUN(least_weights);
    RUN(one_node_all_but_isolated);
    return check_done();
}
