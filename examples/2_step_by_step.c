/* Lesson 2: the method step by step, once without the constraint and once with it.

   Twelve people form four triangles. More edges run within a group than between the groups, so
   the cheapest cut is the unfair one, across the page. The fair one runs down it.

       group 0     (0 1 2) ==2== (3 4 5)
                      |             |
                      1             2          the number of edges between two triangles
                      |             |
       group 1     (6 7 8) ==2== (9 10 11)                                                    */

#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include <stdio.h>
#include <stdlib.h>

enum { NODES = 12, EDGES = 19, K = 2 };

static const int32_t groups[NODES] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1};
static const int32_t edges[EDGES][2] = {
    {0, 1}, {0, 2},  {1, 2},  {3, 4},  {3, 5},  {4, 5},   /* the triangles of group 0 */
    {6, 7}, {6, 8},  {7, 8},  {9, 10}, {9, 11}, {10, 11}, /* and of group 1 */
    {1, 3}, {2, 4},  {7, 9},  {8, 10},                    /* within a group */
    {0, 6}, {5, 11}, {4, 10},                             /* between the groups */
};

static void require(fairsmw_status status, const fairsmw_report *report) {
    if (status >= FAIRSMW_OK) return; /* FAIRSMW_FALLS_SHORT still gives a usable result */
    fprintf(stderr, "%s\n", report->message);
    exit(1);
}

/* With two groups F has one column: the indicator of group 0, less that group's share. The library
   makes its own F, and does not hand it out, so it is built again here to be looked at. */
static void build_F(double *F) {
    int members = 0;
    for (int i = 0; i < NODES; i++) members += groups[i] == 0;
    for (int i = 0; i < NODES; i++) F[i] = (groups[i] == 0) - (double)members / NODES;
}

/* One row a node. Below each column h of H stands |F'h|, which the constraint holds at zero. */
static void print_nodes(const double *F, const double *H, const int32_t *labels) {
    double FtH[K] = {0};
    printf("  node  group      F        H           label\n");
    for (int i = 0; i < NODES; i++) {
        printf("  %4d  %5d  %5.2f  ", i, (int)groups[i], F[i]);
        for (int j = 0; j < K; j++) {
            printf("%7.3f", H[i * K + j]);
            FtH[j] += F[i] * H[i * K + j];
        }
        printf("  %9d\n", (int)labels[i]);
    }
    printf("  %18s  %7.3f%7.3f\n", "|F'H|", fabs(FtH[0]), fabs(FtH[1]));
}

/* The paper's algorithm. With no groups to constrain it, U is G = D^-1/2 W D^-1/2 + 2I itself. */
static void cluster_in_steps(const fairsmw_graph *graph, const int32_t *constrained_groups) {
    const fairsmw_options options = {.method = FAIRSMW_SYM, .rounding = FAIRSMW_ROUND_KMEANS};
    double F[NODES], H[NODES * K] = {0}, eigenvalues[K] = {0};
    int32_t labels[NODES] = {0};
    fairsmw_report report;

    /* Step 1: the columns of H are the k leading eigenvectors of U. */
    require(fairsmw_embed(graph, constrained_groups, K, &options, H, eigenvalues, &report),
            &report);
    printf("  eigenvalues %.4f %.4f\n", eigenvalues[0] + report.shift,
           eigenvalues[1] + report.shift);

    /* Step 2: row i of H is node i as a point, and k-means clusters the points. */
    require(fairsmw_round(graph, constrained_groups, K, H, &options, labels, &report), &report);
    build_F(F);
    print_nodes(F, H, labels);

    /* Step 3: score the labels against the groups, whether or not the steps above saw them. */
    require(fairsmw_audit(graph, groups, K, labels, NULL, NULL, NULL, &report), &report);
    printf("  balance %.2f, proportionality %.2f, Ncut %.3f\n", report.average_balance,
           report.proportionality, report.ncut);
}

int main(void) {
    fairsmw_graph graph = {0};
    fairsmw_report report;
    int32_t ends[2 * EDGES];
    for (int i = 0; i < 2 * EDGES; i++) ends[i] = edges[i / 2][i % 2];
    require(fairsmw_graph_from_edges(NODES, EDGES, ends, NULL, NULL, &graph, &report), &report);

    printf("Without the constraint: the eigenvectors of G\n");
    cluster_in_steps(&graph, NULL);
    printf("\nWith it: the eigenvectors of U = G - GF (F'GF)^-1 F'G\n");
    cluster_in_steps(&graph, groups);

    fairsmw_graph_free(&graph);
    return 0;
}
