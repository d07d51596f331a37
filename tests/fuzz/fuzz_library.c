/* libFuzzer's target for the public interface. The bytes choose a small problem and its options,
   and may spoil them. Every call must refuse cleanly or keep its contract; on mild input the
   spectrum must also match the dense reference. */
#include "support/calls.h"
#include "support/problems.h"
#include "support/verify.h"

#include <math.h>
#include <stdlib.h>

static struct {
    const uint8_t *next, *end;
    int wild; /* whether values may be extreme or invalid */
} tape;

/* In [0, count); 0 once the bytes have run out. */
static int32_t choice(int32_t count) { return tape.next < tape.end ? *tape.next++ % count : 0; }

static int seldom(void) { return tape.wild && choice(64) == 63; }

/* One from [0, count), or seldom one outside. */
static int32_t index_below(int32_t count) {
    const int32_t stray[] = {-1, -2, count, FAIRSMW_MAX_GROUPS, INT32_MAX, INT32_MIN};
    return seldom() ? stray[choice(COUNT(stray))] : choice(count);
}

/* Small and whole; if wild, perhaps of any magnitude, and seldom any bits at all. */
static fairsmw_real number(void) {
    fairsmw_real x = REAL(1 + choice(8));
    if (tape.wild && choice(4) == 3) x = REAL(ldexp(x, (choice(256) - 132) * BY_PRECISION(1, 8)));
    if (!seldom()) return x;
    for (size_t i = 0; i < sizeof x; i++) ((unsigned char *)&x)[i] = (unsigned char)choice(256);
    return x;
}

static fairsmw_options chosen_options(int32_t n) {
    fairsmw_options options = {.max_products = 20000};
    options.method = (fairsmw_method)index_below(6);
    options.rounding = (fairsmw_rounding)index_below(2);
    options.kernel = (fairsmw_kernel)index_below(5);
    options.effort = index_below(3);
    options.low_memory = choice(2);
    options.seed = (uint64_t)choice(256);
    options.min_size = choice(2) ? choice(n + 3) - 1 : 0;
    options.proportionality = choice(8) == 7 ? FAIRSMW_OFF : REAL(choice(11)) / 10;
    if (seldom()) options.proportionality = number();
    if (seldom()) options.tolerance = number();
    if (seldom()) options.max_products = 1 + choice(100);
    return options;
}

static inputs chosen_inputs(int32_t n, int32_t h, int32_t k) {
    edge_list edges = no_edges(n);
    const int weighted = choice(2), count = choice(160);
    for (int e = 0; e < count && tape.next < tape.end; e++) {
        const int32_t a = choice(n), b = choice(n);
        add_edge(&edges, a, b, weighted ? number() : 1);
    }
    inputs in = inputs_on(edges, h, k);
    for (int32_t i = 0; i < n && tape.next < tape.end; i++) in.groups[i] = index_below(h + 1);
    for (int32_t i = 0; i < n; i++) in.groups[i] = in.groups[i] == h ? -1 : in.groups[i];
    for (int32_t i = 0; i < n && tape.next < tape.end; i++) in.labels[i] = index_below(k);
    for (int32_t i = 0; i < n * k && tape.next < tape.end; i++) in.points[i] = number();
    return in;
}

/* More attributes, a ceiling, rules and earlier labels. */
static void choose_terms(inputs *in, fairsmw_options *options) {
    const int32_t n = in->n, k = in->k, attributes = 1 + choice(4), h = 1 + choice(3);
    if (attributes > 1) {
        in->groups = NEW(int32_t, n * attributes);
        for (int32_t e = 0; e < n * attributes; e++) in->groups[e] = index_below(h + 1);
        for (int32_t e = 0; e < n * attributes; e++)
            if (in->groups[e] == h) in->groups[e] = FAIRSMW_UNKNOWN;
        in->h = h * attributes;
    }
    options->attributes = seldom() ? -attributes : attributes;
    options->max_size = choice(2) ? n / k + index_below(4) % 1000 : 0;
    options->max_moves = choice(2) ? index_below(n) : FAIRSMW_OFF;
    options->approximate = choice(2);

    fairsmw_rule *rules = NEW(fairsmw_rule, options->rule_count = choice(24));
    for (int32_t r = 0; r < options->rule_count; r++) {
        rules[r].kind = (fairsmw_rule_kind)index_below(3);
        rules[r].node = index_below(n);
        rules[r].other = index_below(rules[r].kind == FAIRSMW_FIX ? k : n);
    }
    options->rules = rules;

    int32_t *previous = choice(2) ? NEW(int32_t, n) : NULL;
    for (int32_t i = 0; previous && i < n; i++)
        previous[i] = choice(16) == 15 ? FAIRSMW_UNKNOWN : index_below(k);
    options->previous = previous;
}

/* Changes one entry of the rows or of the list. offsets[n] stays, as it sizes the arrays. */
static void spoil(inputs *in, int32_t how, int32_t where, int32_t value) {
    const size_t entries = in->graph.offsets[in->n];
    if (how == 1) ((size_t *)in->graph.offsets)[where % in->n] = (size_t)value;
    if (entries == 0) return;
    if (how == 2) ((int32_t *)in->graph.neighbors)[(size_t)where % entries] = value;
    if (how == 3) in->edges.ends[(size_t)where % (2 * in->edges.count)] = value;
    if (how == 4 && in->graph.weights)
        ((fairsmw_real *)in->graph.weights)[(size_t)where % entries] = REAL(value);
}

/* Dealing in turn, group after group and the unknown last, is the yardstick of the promise. */
static int dealing_meets_the_floors(inputs *in, const fairsmw_options *options) {
    int32_t dealt = 0;
    for (int32_t g = 0; g <= in->h; g++)
        for (int32_t i = 0; i < in->n; i++)
            if (in->groups[i] == (g < in->h ? g : FAIRSMW_UNKNOWN)) in->truth[i] = dealt++ % in->k;
    return dealt == in->n &&
           !fairsmw_audit(&in->graph, in->groups, in->k, in->truth, options, NULL, NULL, NULL);
}

static void check_clustering(inputs *in, const fairsmw_options *options) {
    fairsmw_report report;
    fairsmw_options rough_or_exact = *options;
    rough_or_exact.max_products *= choice(2);
    if (fairsmw_cluster(&in->graph, in->groups, in->k, &rough_or_exact, in->labels, &report) < 0)
        return;
    check_labels(in->labels, in->n, in->k);
    CHECK(report.ncut >= 0 && report.ncut <= REAL(in->k) * REAL(1.001));
    if (options->rounding == FAIRSMW_ROUND_FAIR && dealing_meets_the_floors(in, options))
        CHECK(!fairsmw_audit(&in->graph, in->groups, in->k, in->labels, options, NULL, NULL, NULL));
}

/* For mild input: the judge recomputes every verdict, and both promises hold. */
static void check_terms(const inputs *in, const fairsmw_options *options) {
    problem p = problem_on(in->edges, in->groups, options->attributes, in->k);
    p.options = *options;
    p.options.rounding = FAIRSMW_ROUND_FAIR;
    p.options.max_products = choice(2) * PATIENCE;
    if (options->min_size) p.min_size = options->min_size;
    if (options->proportionality != 0)
        p.percent = (int32_t)lround(100 * fmax(options->proportionality, 0));
    const result r = clustered(&p);
    if (r.status < 0) return;
    if (p.attributes == 1 && options->rule_count == 0 && !shortfalls(&p, dealt(&p)))
        CHECK_OK(r.status, &r.report);
    for (int32_t i = 0; i < p.n; i++)
        if (!options->previous || options->previous[i] == FAIRSMW_UNKNOWN) return;
    if (!shortfalls(&p, options->previous)) CHECK_OK(r.status, &r.report);
}

static void check_spectrum(const inputs *data, const fairsmw_options *options) {
    const instance in = {"fuzzed", data->graph, data->groups};
    const dense_problem dense = dense_problem_of(&in.graph, in.groups);
    const spectrum known = reference_spectrum(&dense, options->method);
    if (data->k <= largest_k(&in, options->method)) check_against(&in, data->k, options, &known);
}

static void check_built_graph(call which, const inputs *in) {
    fairsmw_graph graph;
    const fairsmw_status status =
        which == FROM_EDGES
            ? fairsmw_graph_from_edges(in->n, in->edges.count, in->edges.ends, in->edges.weights,
                                       NULL, &graph, NULL)
            : fairsmw_graph_from_points(in->n, in->k, in->points, in->nearest, NULL, &graph, NULL);
    if (status < 0) return;
    CHECK_EQUAL(fairsmw_validate(&graph, NULL), FAIRSMW_OK);
    fairsmw_graph_free(&graph);
}

static int cancel_in_time(void *user, fairsmw_stage stage, fairsmw_real done) {
    CHECK(stage <= FAIRSMW_STAGE_REFINE && done >= 0 && done <= 1);
    return --*(int32_t *)user == 0;
}

static void one_input(void) {
    tape.wild = choice(2);
    const call which = (call)choice(FROM_POINTS + 1);
    const int32_t n = 1 + choice(48), h = 1 + choice(12), k = 1 + choice(choice(4) ? 5 : n);
    const int32_t how = tape.wild ? choice(16) : 0, where = choice(256), value = choice(64) - 2;
    const int32_t nearest = 1 + choice(50), offset = choice(128);
    int32_t calls_left = choice(256);
    const int has_terms = which <= AUDIT && choice(2);
    fairsmw_options options = chosen_options(n);
    inputs in = chosen_inputs(n, h, k);
    if (has_terms) choose_terms(&in, &options);
    in.nearest = nearest;
    spoil(&in, how, where, value);

    /* The buffer ends where its allocation does, so that the sanitizer sees any overrun. */
    const size_t size = memory_needed(which, &in, &options);
    fairsmw_options watched = options;
    if (offset < 64 && size > 0)
        watched = with_memory(options, which, NEW(char, size + (size_t)offset) + offset, size);
    watched.progress = cancel_in_time;
    watched.progress_user = &calls_left;
    check_context("%s, %s, n %d, k %d", call_names[which],
                  method_names[(unsigned)options.method % 6], (int)n, (int)k);
    CHECK(make_call(which, &in, &watched).status != FAIRSMW_ERROR_MEMORY || tape.wild);

    if (has_terms && !tape.wild && which != EMBED) check_terms(&in, &options);
    if (has_terms) return;
    if (which == CLUSTER) check_clustering(&in, &options);
    if (which == EMBED && !tape.wild) check_spectrum(&in, &options);
    if (which >= FROM_EDGES) check_built_graph(which, &in);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tape.next = data;
    tape.end = data + size;
    if (!check_quietly(one_input)) abort();
    return 0;
}
