#include "calls.h"

#include "heap.h"

#include <string.h>

enum { FILLER = 0xa5 };

const char *const call_names[7] = {"cluster",    "embed",      "round",      "audit",
                                   "error_rate", "from_edges", "from_points"};

inputs inputs_on(edge_list edges, int32_t h, int32_t k) {
    uint64_t state = 1;
    inputs in = {edges, graph_of(edges), edges.n, h, k, 6, NULL, NULL, NULL, NULL, 0};
    in.groups = random_groups(&state, in.n, h, 0.05);
    in.labels = groups_in_runs(in.n, k);
    in.truth = random_groups(&state, in.n, k, 0);
    in.points = NEW(fairsmw_real, in.n * k);
    for (int32_t i = 0; i < in.n * k; i++)
        in.points[i] = REAL(random_unit(&state) + (in.labels[i / k] == i % k));
    in.output_size = 8 * (size_t)k * (size_t)(in.n + h + 8);
    return in;
}

inputs sample_inputs(int32_t n, int32_t h, int32_t k) {
    uint64_t state = 2;
    return inputs_on(communities(&state, n, k, 8), h, k);
}

fairsmw_options with_terms(inputs *in, int previous) {
    enum { RULES = 9 };
    uint64_t state = 3;
    fairsmw_rule *rules = NEW(fairsmw_rule, RULES);
    const int32_t step = in->n / (2 * RULES);
    for (int32_t r = 0; r < RULES; r++) {
        rules[r] = (fairsmw_rule){(fairsmw_rule_kind)(r % 3), r * step, (r + RULES) * step};
        if (rules[r].kind == FAIRSMW_FIX) rules[r].other = r / 3 % in->k;
    }
    in->groups = random_groups(&state, 2 * in->n, in->h, 0.05);
    in->h *= 2;
    int32_t *earlier = groups_in_runs(in->n, in->k);
    for (int32_t i = 0; i < in->n; i += 20) earlier[i] = FAIRSMW_UNKNOWN;
    return (fairsmw_options){.effort = 1,
                             .attributes = 2,
                             .max_size = in->n / in->k + 2,
                             .rules = rules,
                             .rule_count = RULES,
                             .previous = previous ? earlier : NULL,
                             .details = NEW(fairsmw_details, 1)};
}

static void absorb(outcome *out, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        unsigned char byte;
        memcpy(&byte, (const char *)data + i, 1);
        out->digest = (out->digest ^ byte) * UINT64_C(0x100000001b3);
    }
}

static void absorb_report(outcome *out) {
    const fairsmw_report *r = &out->report;
    const double figures[] = {r->flags, r->shift,           r->residual,       r->products,
                              r->ncut,  r->average_balance, r->proportionality};
    absorb(out, figures, sizeof figures);
}

static void absorb_details(outcome *out, const fairsmw_details *d) {
    const int32_t figures[] = {d->solved_nodes, d->broken_rules, d->rule, d->moves};
    absorb(out, figures, sizeof figures);
}

static void absorb_graph(outcome *out, const fairsmw_graph *graph) {
    const size_t entries = graph->offsets[graph->n];
    absorb(out, graph->offsets, (size_t)graph->n * sizeof(size_t));
    absorb(out, graph->neighbors, entries * sizeof(int32_t));
    if (graph->weights) absorb(out, graph->weights, entries * sizeof(fairsmw_real));
}

/* A call with two outputs writes one to each block. */
static fairsmw_status dispatch(call which, const inputs *in, const fairsmw_options *options,
                               void *first, void *second, fairsmw_report *report) {
    const fairsmw_graph *graph = &in->graph;
    const int32_t k = in->k;
    switch (which) {
    case CLUSTER: return fairsmw_cluster(graph, in->groups, k, options, first, report);
    case EMBED: return fairsmw_embed(graph, in->groups, k, options, first, second, report);
    case ROUND: return fairsmw_round(graph, in->groups, k, in->points, options, first, report);
    case AUDIT:
        return fairsmw_audit(graph, in->groups, k, in->labels, options, first, second, report);
    case ERROR_RATE:
        return fairsmw_error_rate(in->n, k, in->labels, in->truth, options, first, report);
    case FROM_EDGES:
        return fairsmw_graph_from_edges(in->n, in->edges.count, in->edges.ends, in->edges.weights,
                                        options, first, report);
    default:
        return fairsmw_graph_from_points(in->n, k, in->points, in->nearest, options, first, report);
    }
}

outcome make_call(call which, const inputs *in, const fairsmw_options *options) {
    const size_t mark = check_mark(), size = 2 * in->output_size;
    const int live = heap.live;
    void *block = memset(NEW(char, size), FILLER, size);
    const unsigned char *bytes = block;
    outcome out = {.untouched = 1};

    memset(&out.report, FILLER, sizeof out.report);
    out.status = dispatch(which, in, options, block, (char *)block + size / 2, &out.report);
    for (size_t i = 0; i < size; i++) out.untouched &= bytes[i] == FILLER;
    if (which >= FROM_EDGES && out.status >= 0) {
        absorb_graph(&out, block);
        fairsmw_graph_free(block);
    } else {
        absorb(&out, block, size);
    }
    absorb_report(&out);
    if (options && options->details) absorb_details(&out, options->details);

    CHECK_EQUAL(heap.live, live);
    CHECK_EQUAL(out.untouched, out.status < 0);
    CHECK(memchr(out.report.message, '\0', sizeof out.report.message));
    CHECK_EQUAL(out.report.message[0] != '\0',
                out.status != FAIRSMW_OK || out.report.flags & FAIRSMW_WEIGHTS_DIFFER);
    check_release(mark);
    return out;
}

void expect(call first, call last, const inputs *in, const fairsmw_options *options,
            fairsmw_status status, const char *words) {
    for (CALLS_FROM(c, first, last)) {
        check_context("%s, expecting \"%s\"", call_names[c], words);
        const outcome out = make_call(c, in, options);
        CHECK_EQUAL(out.status, status);
        CHECK(*words != '\0');
        CHECK_CONTAINS(out.report.message, words);
    }
}

size_t memory_needed(call which, const inputs *in, const fairsmw_options *options) {
    if (which == FROM_EDGES) return fairsmw_edges_buffer_size(in->n, in->edges.count);
    if (which == FROM_POINTS) return fairsmw_points_buffer_size(in->n, in->k, in->nearest);
    return fairsmw_workspace_size(in->n, in->graph.offsets[in->n], in->h, in->k, options);
}

fairsmw_options with_memory(fairsmw_options options, call which, void *memory, size_t size) {
    *(which >= FROM_EDGES ? &options.graph_buffer : &options.workspace) = memory;
    *(which >= FROM_EDGES ? &options.graph_buffer_size : &options.workspace_size) = size;
    return options;
}
