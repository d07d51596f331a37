/* The paper's four graphs against values from SciPy and scikit-learn, found through FAIRSMW_DATA.
 */
#include "support/table.h"
#include "support/verify.h"

#include <stdio.h>
#include <string.h>

enum { LISTED = 15 };

/* The first row of a table for this graph and method, and for k if that is not 0. */
static int row_for(const table *t, const char *graph, fairsmw_method method, int32_t k) {
    for (int row = 0; row < t->rows; row++)
        if (strcmp(cell(t, row, "graph"), graph) == 0 &&
            strcmp(cell(t, row, "method"), method_names[method]) == 0 &&
            (k == 0 || number_in(t, row, "k") == k))
            return row;
    return -1;
}

static int read_eigenvalues(const char *graph, fairsmw_method method, double *listed) {
    const table t = read_table("eigenvalues.csv");
    const int row = row_for(&t, graph, method, 0);
    for (int j = 0; row >= 0 && j < LISTED; j++) {
        char column[24];
        snprintf(column, sizeof column, "value%d", j + 1);
        listed[j] = number_in(&t, row, column);
    }
    return CHECK(row >= 0);
}

static int load(const char *name, instance *in) {
    int32_t *groups;
    in->name = name;
    if (!load_graph(name, &in->graph, &groups)) return 0;
    in->groups = groups;
    return 1;
}

static void check_eigenvalues(const instance *in, const fairsmw_options *options, int32_t k) {
    const size_t mark = check_mark();
    const matrix degrees = {in->graph.n, 1, degrees_of(&in->graph)};
    const embedding e = embed(in, k, options);
    double listed[LISTED] = {0}, scale = 1;
    if (!read_eigenvalues(in->name, options->method, listed)) return;
    if (options->method == FAIRSMW_AFF || options->method == FAIRSMW_FAIRSC)
        scale = largest_entry(degrees);
    if (BY_PRECISION(1, 0) && options->method == FAIRSMW_AFF) scale = listed[0] - in->graph.n;
    check_embedding(in, options, &e, NULL);
    for (int j = 0; j < k; j++)
        CHECK_NEAR((double)e.values[j] + e.report.shift, listed[j],
                   BY_PRECISION(1e-4, 1e-7) * scale);
    check_release(mark);
}

static void check_balance(const instance *in, fairsmw_method method) {
    const fairsmw_options options = {.method = method, .rounding = FAIRSMW_ROUND_KMEANS};
    int32_t *labels = NEW(int32_t, in->graph.n);
    fairsmw_report report;
    const table known = read_table("kmeans-results.csv");
    const int row = row_for(&known, in->name, method, 2);
    check_context("%s, %s, k-means", in->name, method_names[method]);
    if (!CHECK(row >= 0)) return;
    CHECK_EQUAL(fairsmw_cluster(&in->graph, in->groups, 2, &options, labels, &report), FAIRSMW_OK);
    CHECK_NEAR(report.average_balance, number_in(&known, row, "average_balance"), 0.02);
}

/* Only the default path is taken on the largest graph, for time's sake. */
static void check_real_graph(const char *name) {
    instance in;
    if (!load(name, &in)) return;
    for (EACH_METHOD(method)) {
        const fairsmw_options usual = {.method = method};
        const fairsmw_options small = {
            .method = method, .low_memory = 1, .kernel = FAIRSMW_KERNEL_PORTABLE};
        check_eigenvalues(&in, &usual, LISTED);
        if (in.graph.n < 10000) check_eigenvalues(&in, &small, 5);
        check_balance(&in, method);
    }
}

static void facebooknet(void) { check_real_graph("facebooknet"); }
static void german(void) { check_real_graph("german"); }
static void lastfm(void) { check_real_graph("lastfm"); }
static void deezer(void) { check_real_graph("deezer"); }

static void dense_reference_agrees_on_facebooknet(void) {
    instance in;
    if (!load("facebooknet", &in)) return;
    const dense_problem problem = dense_problem_of(&in.graph, in.groups);
    for (EACH_METHOD(method)) {
        const spectrum known = reference_spectrum(&problem, method);
        double listed[LISTED] = {0};
        if (!read_eigenvalues(in.name, method, listed)) return;
        for (int j = 0; j < LISTED; j++) CHECK_NEAR(known.values[j].re, listed[j], 1e-9);
    }
}

int main(void) {
    RUN(facebooknet);
    RUN(german);
    RUN(lastfm);
    RUN(deezer);
    RUN(dense_reference_agrees_on_facebooknet);
    return check_done();
}
