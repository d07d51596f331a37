/* Lesson 3: points in place of a graph. Each point is joined to its nearest neighbours, and that
   graph is clustered. Distances are Euclidean, so put your columns on one scale first. */

#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include <stdio.h>

enum { POINTS = 600, DIMENSIONS = 2, NEAREST = 10, GROUPS = 2, K = 3 };

/* A disc, filled evenly along a sunflower's spiral. Group 0 is the inner third, and every
   twentieth point's group was not recorded. */
static void make_points(double *points, int32_t *groups) {
    const double golden_angle = 2.399963229728653;
    for (int i = 0; i < POINTS; i++) {
        *points++ = sqrt(i) * cos(i * golden_angle);
        *points++ = sqrt(i) * sin(i * golden_angle);
        groups[i] = i % 20 == 19 ? FAIRSMW_UNKNOWN : i >= POINTS / 3;
    }
}

/* An audit of the labels gives each cluster's score and its members from each group. */
static fairsmw_status print_clusters(const fairsmw_graph *graph, const int32_t *groups,
                                     const int32_t *labels, const fairsmw_options *options,
                                     fairsmw_report *report) {
    fairsmw_cluster_score scores[K] = {{0}};
    int32_t counts[K * GROUPS] = {0};
    const fairsmw_status status =
        fairsmw_audit(graph, groups, K, labels, options, scores, counts, report);
    if (status < FAIRSMW_OK) return status;

    printf("cluster  size  inner  outer  unknown  proportionality\n");
    for (int c = 0; c < K; c++) {
        const int inner = counts[c * GROUPS + 0], outer = counts[c * GROUPS + 1];
        printf("%7d  %4d  %5d  %5d  %7d  %15.2f\n", c, (int)scores[c].size, inner, outer,
               (int)scores[c].size - inner - outer, scores[c].proportionality);
    }
    return status;
}

int main(void) {
    static double points[POINTS * DIMENSIONS]; /* row after row */
    static int32_t groups[POINTS], labels[POINTS];
    const char *const names[GROUPS] = {"inner", "outer"};
    /* Name only the options that you change. These floors are stricter than the defaults. */
    const fairsmw_options options = {
        .proportionality = 0.95, .min_size = 150, .group_names = names};
    fairsmw_graph graph = {0};
    fairsmw_report report;

    make_points(points, groups);
    fairsmw_status status =
        fairsmw_graph_from_points(POINTS, DIMENSIONS, points, NEAREST, &options, &graph, &report);
    if (status == FAIRSMW_OK)
        status = fairsmw_cluster(&graph, groups, K, &options, labels, &report);
    if (status == FAIRSMW_OK) status = print_clusters(&graph, groups, labels, &options, &report);
    if (status != FAIRSMW_OK) fprintf(stderr, "%s\n", report.message);
    fairsmw_graph_free(&graph);
    return status != FAIRSMW_OK;
}
