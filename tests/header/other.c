/* A second translation unit, which sees only the declarations. */
#include "other.h"

fairsmw_status cluster_two_squares(int32_t *labels, fairsmw_report *report) {
    static const int32_t ends[] = {0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4, 3, 4};
    static const int32_t groups[] = {0, 1, 0, 1, 0, 1, 0, 1};
    fairsmw_graph graph;
    fairsmw_status status = fairsmw_graph_from_edges(8, 9, ends, NULL, NULL, &graph, report);
    if (status != FAIRSMW_OK) return status;
    status = fairsmw_cluster(&graph, groups, 2, NULL, labels, report);
    fairsmw_graph_free(&graph);
    return status;
}
