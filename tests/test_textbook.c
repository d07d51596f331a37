/* What examples/0_textbook.c prints, against the library on the same graph. */
#include "support/graphs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char printed[1024];

#undef printf
#define printf(...)                                                                                \
    snprintf(printed + strlen(printed), sizeof printed - strlen(printed), __VA_ARGS__)
#define main textbook_main
#include "examples/0_textbook.c" /* NOLINT: a whole program, whose functions are static */
#undef main

static sparse planted;

static fairsmw_graph same_graph(void) {
    edge_list edges = no_edges(n);
    for (int i = 0; i < n; i++)
        for (int e = planted.start[i]; e < planted.start[i + 1]; e++)
            if (planted.column[e] < i) add_edge(&edges, i, planted.column[e], planted.value[e]);
    return graph_of(edges);
}

static const char *printed_after(const char *title) {
    return CHECK_CONTAINS(printed, title) ? strstr(printed, title) + strlen(title) : "";
}

static void eigenvalues_are_the_librarys(void) {
    const fairsmw_graph graph = same_graph();
    fairsmw_real eigenvalues[k] = {0};
    fairsmw_report report;
    CHECK_EQUAL(fairsmw_embed(&graph, groups_in_runs(n, h), k, NULL, NULL, eigenvalues, &report),
                FAIRSMW_OK);
    const char *rest = printed_after("eigenvalues of U:");
    for (int j = 0; j < k; j++) {
        char *end;
        CHECK_NEAR(strtod(rest, &end), eigenvalues[j] + report.shift, BY_PRECISION(1e-5, 1e-10));
        rest = end;
    }
}

static void lanczos_restarts(void) {
    CHECK_AT_LEAST(strtol(printed_after("restarts of Lanczos:"), NULL, 10), 3);
}

static void labels_are_the_planted_clusters(void) {
    int32_t labels[n] = {0}, truth[n];
    for (int i = 0; i < n; i++) {
        char title[32];
        snprintf(title, sizeof title, "labels in group %d: ", group_of(i));
        const char *digits = printed_after(title);
        if (!CHECK(strspn(digits, "012") == n / h)) return;
        labels[i] = digits[i % (n / h)] - '0';
        truth[i] = planted_cluster_of(i);
    }
    fairsmw_real wrong = 1;
    CHECK_EQUAL(fairsmw_error_rate(n, k, labels, truth, NULL, &wrong, NULL), FAIRSMW_OK);
    CHECK_EQUAL(wrong, 0);
    CHECK_EQUAL(strtod(printed_after("average balance:"), NULL), 1);
}

/* Otherwise the lesson would show nothing. These labels also try its balance away from 1. */
static void clusters_are_unfair_without_the_constraint(void) {
    const fairsmw_graph graph = same_graph();
    const fairsmw_options options = {.method = FAIRSMW_SC, .rounding = FAIRSMW_ROUND_KMEANS};
    int32_t labels[n] = {0};
    int label[n];
    fairsmw_report report;
    CHECK_EQUAL(fairsmw_cluster(&graph, groups_in_runs(n, h), k, &options, labels, &report),
                FAIRSMW_OK);
    CHECK_AT_MOST(report.average_balance, 0.1);
    for (int i = 0; i < n; i++) label[i] = labels[i] = i % 4 ? labels[i] : i % k;
    fairsmw_audit(&graph, groups_in_runs(n, h), k, labels, NULL, NULL, NULL, &report);
    CHECK_AT_LEAST(report.average_balance, 0.05);
    CHECK_NEAR(average_balance(label), report.average_balance, BY_PRECISION(1e-6, 1e-15));
}

int main(void) {
    const uint64_t seed = random_state;
    plant_graph(&planted);
    random_state = seed;
    if (textbook_main() != 0) return 2;
    RUN(eigenvalues_are_the_librarys);
    RUN(lanczos_restarts);
    RUN(labels_are_the_planted_clusters);
    RUN(clusters_are_unfair_without_the_constraint);
    return check_done();
}
