/* The builder from points, with its options, for neighbors.py. */

#include "fairsmw.h"

/* One call's settings and what came of it. neighbors.py mirrors this. */
typedef struct bench_search {
    int32_t nearest, categories, approximate, pieces;
    double recall;
} bench_search;

int bench_connect(int32_t n, int32_t dimensions, const double *points, bench_search *search,
                  fairsmw_graph *graph) {
    fairsmw_details details;
    const fairsmw_options options = {.threads = 1,
                                     .approximate = search->approximate,
                                     .connect = 1,
                                     .categories = search->categories,
                                     .details = &details};
    const fairsmw_status status =
        fairsmw_graph_from_points(n, dimensions, points, search->nearest, &options, graph, NULL);
    search->pieces = details.pieces;
    search->recall = details.recall;
    return status;
}
