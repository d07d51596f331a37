/* The builder from edge lists, and validation of rows made by hand. */
#include "support/heap.h"
#include "support/verify.h"

#include <math.h>
#include <string.h>

static fairsmw_status build(const edge_list *edges, fairsmw_graph *graph, fairsmw_report *report) {
    return fairsmw_graph_from_edges(edges->n, edges->count, edges->ends, edges->weights, NULL,
                                    graph, report);
}

/* The rows are sorted and hold exactly the entries of W that are not 0. */
static void check_rows(const fairsmw_graph *graph, matrix W) {
    size_t entry = 0;
    if (!CHECK_EQUAL(graph->n, W.rows) || !CHECK(!fairsmw_validate(graph, NULL))) return;
    for (int32_t i = 0; i < W.rows; i++) {
        for (int32_t j = 0; j < W.rows; j++) {
            if (AT(W, i, j) == 0) continue;
            if (!CHECK(entry < graph->offsets[i + 1] && graph->neighbors[entry] == j)) return;
            CHECK_EQUAL(weight_at(graph, entry++), AT(W, i, j));
        }
        CHECK_EQUAL(graph->offsets[i + 1], entry);
    }
}

/* Repeats, both directions, self-loops, zeros, and one long row. */
static edge_list messy_list(uint64_t *state, int weighted) {
    edge_list edges = no_edges(1 + random_below(state, 120));
    for (int32_t left = random_below(state, 500); left > 0; left--) {
        const int32_t a = random_below(state, left % 3 ? edges.n : 1);
        const int32_t b = random_below(state, edges.n);
        add_edge(&edges, a, b, weighted ? 0.5 * random_below(state, 5) : 1);
    }
    return edges;
}

static void messy_lists_match_a_dense_matrix(void) {
    for (int seed = first_seed(); seed < end_seed(100); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        edge_list edges = messy_list(&state, seed % 2);
        const matrix W = zeros(edges.n, edges.n);
        int differ = 0;
        for (size_t e = 0; e < edges.count; e++) {
            const int32_t a = edges.ends[2 * e], b = edges.ends[2 * e + 1];
            differ |= AT(W, a, b) > 0 && edges.weights[e] > 0 && edges.weights[e] != AT(W, a, b);
            AT(W, a, b) = AT(W, b, a) = fmax(AT(W, a, b), edges.weights[e]);
        }
        fairsmw_graph graph;
        fairsmw_report report;
        if (seed % 4 == 0) edges.weights = NULL;
        check_context("seed %d", seed);
        if (!CHECK_EQUAL(build(&edges, &graph, &report), FAIRSMW_OK)) return;
        check_rows(&graph, W);
        CHECK_EQUAL((report.flags & FAIRSMW_WEIGHTS_DIFFER) != 0, differ);
        fairsmw_graph_free(&graph);
        check_release(mark);
    }
}

static void two_weights_keep_the_larger_and_warn(void) {
    edge_list edges = no_edges(50);
    fairsmw_graph graph;
    fairsmw_report report;
    add_edge(&edges, 17, 42, 3);
    add_edge(&edges, 42, 17, 2);
    if (!CHECK_EQUAL(build(&edges, &graph, &report), FAIRSMW_OK)) return;
    CHECK(report.flags & FAIRSMW_WEIGHTS_DIFFER);
    CHECK_CONTAINS(report.message, "17");
    CHECK_CONTAINS(report.message, "42");
    CHECK(graph.offsets[50] == 2 && weight_at(&graph, 0) == 3 && weight_at(&graph, 1) == 3);
    fairsmw_graph_free(&graph);
}

static void no_edge_needs_no_array(void) {
    static const size_t offsets[] = {0, 0, 0};
    const fairsmw_graph bare = {2, offsets, NULL, NULL, NULL};
    int32_t labels[2];
    fairsmw_graph graph;
    CHECK_EQUAL(fairsmw_cluster(&bare, NULL, 2, NULL, labels, NULL), FAIRSMW_OK);
    if (!CHECK_EQUAL(fairsmw_graph_from_edges(5, 0, NULL, NULL, NULL, &graph, NULL), 0)) return;
    check_rows(&graph, zeros(5, 5));
    fairsmw_graph_free(&graph);
}

static void negative_zero_is_no_edge(void) {
    edge_list edges = path(3);
    fairsmw_graph graph;
    edges.weights[0] = REAL(-0.0);
    const fairsmw_graph by_hand = graph_of(edges);
    CHECK_EQUAL(fairsmw_validate(&by_hand, NULL), FAIRSMW_OK);
    if (!CHECK_EQUAL(build(&edges, &graph, NULL), FAIRSMW_OK)) return;
    CHECK_EQUAL(graph.offsets[3], 2);
    fairsmw_graph_free(&graph);
}

static void freeing_is_safe_on_any_graph(void) {
    const edge_list edges = ring(5);
    fairsmw_graph built, borrowed = graph_of(edges);
    if (!CHECK_EQUAL(build(&edges, &built, NULL), FAIRSMW_OK)) return;
    CHECK_EQUAL(heap.live, 1);
    fairsmw_graph_free(&built);
    CHECK(!built.n && !built.offsets && !built.neighbors && !built.weights && !built.owned);
    fairsmw_graph_free(&built);
    fairsmw_graph_free(&borrowed);
    fairsmw_graph_free(NULL);
    CHECK_EQUAL(heap.live, 0);
}

/* Rows in any order pass; any one entry moved or reweighted is caught. */
static void validation_catches_any_one_change(void) {
    uint64_t state = 1;
    const edge_list tidy = random_edges(&state, 25, 0.3, 8);
    const int32_t *order = random_order(&state, (int32_t)tidy.count);
    edge_list edges = no_edges(tidy.n);
    for (size_t e = 0; e < tidy.count; e++)
        add_edge(&edges, tidy.ends[2 * order[e]], tidy.ends[2 * order[e] + 1], tidy.weights[e]);
    const fairsmw_graph graph = graph_of(edges);
    int32_t *neighbors = (int32_t *)graph.neighbors;
    fairsmw_real *weights = (fairsmw_real *)graph.weights;
    for (size_t e = 0; e < graph.offsets[graph.n]; e++) {
        CHECK_EQUAL(fairsmw_validate(&graph, NULL), FAIRSMW_OK);
        weights[e] *= 2;
        CHECK_EQUAL(fairsmw_validate(&graph, NULL), FAIRSMW_ERROR_GRAPH);
        weights[e] /= 2;
        for (int32_t step = 1; step <= graph.n; step++) {
            neighbors[e] = (neighbors[e] + 1) % graph.n;
            if (step < graph.n) CHECK_EQUAL(fairsmw_validate(&graph, NULL), FAIRSMW_ERROR_GRAPH);
        }
    }
}

int main(void) {
    RUN(messy_lists_match_a_dense_matrix);
    RUN(two_weights_keep_the_larger_and_warn);
    RUN(no_edge_needs_no_array);
    RUN(negative_zero_is_no_edge);
    RUN(freeing_is_safe_on_any_graph);
    RUN(validation_catches_any_one_change);
    return check_done();
}
