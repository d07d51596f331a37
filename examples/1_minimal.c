/* Lesson 1: the minimal call. A graph, each node's group and k go in; labels come out.

       0 - 1 - 2 - 3     group 0
       | X |   | X |
       4 - 5 - 6 - 7     group 1                                                              */

#define FAIRSMW_IMPLEMENTATION /* in one file of your program */
#include "fairsmw.h"

#include <stdio.h>

enum { NODES = 8, EDGES = 14, K = 2 };

int main(void) {
    const int32_t ends[2 * EDGES] = {0, 1, 1, 2, 2, 3, 4, 5, 5, 6, 6, 7, 0, 4,
                                     0, 5, 1, 4, 1, 5, 2, 6, 2, 7, 3, 6, 3, 7};
    const int32_t groups[NODES] = {0, 0, 0, 0, 1, 1, 1, 1};
    int32_t labels[NODES] = {0};
    fairsmw_graph graph = {0};
    fairsmw_report report;

    /* The NULLs ask for weights of 1 and for the default options. */
    fairsmw_status status =
        fairsmw_graph_from_edges(NODES, EDGES, ends, NULL, NULL, &graph, &report);
    if (status == FAIRSMW_OK) status = fairsmw_cluster(&graph, groups, K, NULL, labels, &report);
    fairsmw_graph_free(&graph);
    if (status != FAIRSMW_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }

    for (int i = 0; i < NODES; i++) printf("node %d is in cluster %d\n", i, (int)labels[i]);
    printf("proportionality %.2f, Ncut %.2f\n", report.proportionality, report.ncut);
    return 0;
}
