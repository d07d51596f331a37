/* Lesson 4: no heap. The graph is your own constant arrays, the workspace is your own buffer, and
   the arithmetic is single precision. embedded/ does the same on a microcontroller. */

#define FAIRSMW_NO_MALLOC
#define FAIRSMW_FLOAT
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include <stdio.h>

enum { NODES = 8, GROUPS = 2, K = 2 };

/* A ring in compressed sparse rows: node i's neighbours start at neighbors[offsets[i]], and each
   edge stands in both its rows. Nodes 0 to 3 are one group and nodes 4 to 7 the other. */
static const size_t offsets[NODES + 1] = {0, 2, 4, 6, 8, 10, 12, 14, 16};
static const int32_t neighbors[] = {7, 1, 0, 2, 1, 3, 2, 4, 3, 5, 4, 6, 5, 7, 6, 0};
static const int32_t groups[NODES] = {0, 0, 0, 0, 1, 1, 1, 1};

static unsigned char workspace[32 * 1024]; /* any alignment will do */

int main(void) {
    const fairsmw_graph graph = {.n = NODES, .offsets = offsets, .neighbors = neighbors};
    fairsmw_options options = {.low_memory = 1, .workspace = workspace};
    int32_t labels[NODES] = {0};
    fairsmw_report report;

    /* The size depends on these counts and the options alone, so it can be known in advance. */
    const size_t needed = fairsmw_workspace_size(NODES, offsets[NODES], GROUPS, K, &options);
    printf("The call needs %lu bytes.\n", (unsigned long)needed);
    if (needed == 0 || needed > sizeof workspace) return 1;

    /* Too little is an error that leaves the labels as they were. */
    options.workspace_size = 100;
    if (fairsmw_cluster(&graph, groups, K, &options, labels, &report) != FAIRSMW_ERROR_MEMORY)
        return 1;
    printf("Given 100: %s\n", report.message);

    options.workspace_size = needed;
    if (fairsmw_cluster(&graph, groups, K, &options, labels, &report) != FAIRSMW_OK) {
        fprintf(stderr, "%s\n", report.message);
        return 1;
    }
    printf("Given enough:");
    for (int i = 0; i < NODES; i++) printf(" %d", (int)labels[i]);
    printf("\n");
    return 0;
}
