/* A user's program, built outside the checkout. It prints the version if the clusters are right. */

#define FAIRSMW_IMPLEMENTATION
#include <fairsmw.h>

#include <stdio.h>

int main(void) {
    /* A square whose heavy sides lie within the groups. The fair clusters are {0, 2} and {1, 3}. */
    const int32_t ends[] = {0, 1, 2, 3, 0, 2, 1, 3}, groups[] = {0, 0, 1, 1};
    const fairsmw_real weights[] = {2, 2, 1, 1};
    int32_t labels[4] = {0};
    fairsmw_graph graph = {0};

    const int right = fairsmw_graph_from_edges(4, 4, ends, weights, NULL, &graph, NULL) == 0 &&
                      fairsmw_cluster(&graph, groups, 2, NULL, labels, NULL) == 0 &&
                      labels[0] == labels[2] && labels[1] == labels[3] && labels[0] != labels[1];
    fairsmw_graph_free(&graph);
    puts(right ? FAIRSMW_VERSION : "wrong clusters");
    return !right;
}
