/* A second, private copy of the library, as a small device would build it. It shares a program with
   the usual copy, which make_call reaches. */
#include "support/heap.h"

static long assertions, broken_assertions;

#define FAIRSMW_STATIC
#define FAIRSMW_NO_MALLOC
#define FAIRSMW_MALLOC(size) heap_allocate(size) /* which FAIRSMW_NO_MALLOC must overrule */
#define FAIRSMW_FREE(pointer) heap_release(pointer)
#ifndef FAIRSMW_NO_SIMD
#define FAIRSMW_NO_SIMD
#endif
#define FAIRSMW_ASSERT(x) (assertions++, (void)(broken_assertions += !(x)))
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include "support/calls.h"
#include "support/verify.h"

static fairsmw_options with_buffers(const inputs *in) {
    fairsmw_options options = {.low_memory = 1};
    options.workspace_size = fairsmw_workspace_size(in->n, 2 * in->edges.count, 2, 3, &options);
    options.workspace = NEW(char, options.workspace_size);
    options.graph_buffer_size = fairsmw_edges_buffer_size(in->n, in->edges.count);
    options.graph_buffer = NEW(char, options.graph_buffer_size);
    return options;
}

static void no_malloc_asks_for_a_buffer(void) {
    const inputs in = sample_inputs(100, 2, 3);
    const int requests = heap.requests;
    fairsmw_report report;
    fairsmw_graph graph;
    CHECK_EQUAL(fairsmw_cluster(&in.graph, in.groups, 3, NULL, in.labels, &report),
                FAIRSMW_ERROR_MEMORY);
    CHECK_CONTAINS(report.message, "options.workspace");
    CHECK_EQUAL(fairsmw_graph_from_points(in.n, 3, in.points, 5, NULL, &graph, &report),
                FAIRSMW_ERROR_MEMORY);
    CHECK_CONTAINS(report.message, "options.graph_buffer");
    CHECK_EQUAL(heap.requests, requests);
}

static void no_malloc_goes_from_edges_to_fair_labels(void) {
    const inputs in = sample_inputs(100, 2, 3);
    const fairsmw_options options = with_buffers(&in);
    const int requests = heap.requests;
    fairsmw_report report;
    fairsmw_graph graph = {0};
    if (!CHECK_OK(fairsmw_graph_from_edges(in.n, in.edges.count, in.edges.ends, NULL, &options,
                                           &graph, &report),
                  &report))
        return;
    CHECK(graph.owned == NULL);
    CHECK_OK(fairsmw_cluster(&graph, in.groups, 3, &options, in.labels, &report), &report);
    CHECK_EQUAL(heap.requests, requests);
    fairsmw_graph_free(&graph);
    check_labels(in.labels, in.n, 3);
    CHECK_EQUAL(make_call(AUDIT, &in, NULL).status, FAIRSMW_OK);
}

static void no_simd_grants_only_portable_kernels(void) {
    const inputs data = sample_inputs(100, 2, 3);
    const instance in = {"communities", data.graph, data.groups};
    fairsmw_options options = with_buffers(&data);
    embedding e = {.k = 3, .H = data.points, .values = NEW(fairsmw_real, 3)};
    for (; options.kernel <= FAIRSMW_KERNEL_AVX512; options.kernel++) {
        e.status = fairsmw_embed(&in.graph, in.groups, 3, &options, e.H, e.values, &e.report);
        CHECK_CONTAINS(e.report.kernel, "portable");
        check_embedding(&in, &options, &e, NULL);
    }
}

static void assert_is_used_but_never_on_input(void) {
    const inputs in = sample_inputs(100, 2, 3);
    fairsmw_options options = with_buffers(&in);
    assertions = 0;
    CHECK(fairsmw_cluster(&in.graph, in.groups, 3, &options, in.labels, NULL) >= 0);
    CHECK(assertions > 0);
    CHECK(fairsmw_cluster(&in.graph, in.groups, -3, &options, in.labels, NULL) < 0);
    options.workspace_size = 100;
    CHECK(fairsmw_cluster(&in.graph, in.groups, 3, &options, in.labels, NULL) < 0);
    CHECK_EQUAL(broken_assertions, 0);
}

int main(void) {
    RUN(no_malloc_asks_for_a_buffer);
    RUN(no_malloc_goes_from_edges_to_fair_labels);
    RUN(no_simd_grants_only_portable_kernels);
    RUN(assert_is_used_but_never_on_input);
    return check_done();
}
