/* The paper's four graphs against values from SciPy and scikit-learn, found through FAIRSMW_DATA.
 */
#include "support/verify.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LISTED = 15 };

/* Reads the numbers that follow "graph,method," and `more` in a table. */
static int read_row(const char *table, const char *graph, fairsmw_method method, const char *more,
                    double *numbers, int count) {
    char key[64], line[512];
    const int length = snprintf(key, sizeof key, "%s,%s%s,", graph, method_names[method], more);
    FILE *file = fopen(check_data(table), "r");
    int read = 0;
    while (file && !read && fgets(line, sizeof line, file)) {
        if (strncmp(line, key, (size_t)length) != 0) continue;
        for (char *at = line + length - 1; read < count && *at == ',';)
            numbers[read++] = strtod(at + 1, &at);
    }
    if (file) fclose(file);
    return CHECK_EQUAL(read, count);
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
    if (!read_row("eigenvalues.csv", in->name, options->method, "", listed, LISTED)) return;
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
    double listed = 0;
    check_context("%s, %s, k-means", in->name, method_names[method]);
    if (!read_row("kmeans-results.csv", in->name, method, ",2", &listed, 1)) return;
    CHECK_EQUAL(fairsmw_cluster(&in->graph, in->groups, 2, &options, labels, &report), FAIRSMW_OK);
    CHECK_NEAR(report.average_balance, listed, 0.02);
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
        if (!read_row("eigenvalues.csv", in.name, method, "", listed, LISTED)) return;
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
