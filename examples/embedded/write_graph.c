/* Runs on the host and prints the arrays of graph.h as C. The graph has K communities, each with
   its own mix of the groups, so that the clusters with the least cut are not fair ones. */

#include "graph.h"

#include <stdio.h>
#include <string.h>

static unsigned char joined[TIMES][NODES][NODES];

/* Knuth's linear congruential generator: the same graph on every host. */
static int random_below(int n) {
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((state >> 33) % (uint64_t)n);
}

static int community_of(int node) { return node % K; }

static int random_group(int community) {
    static const int percent[K][GROUPS] = {{70, 20, 10}, {50, 40, 10}, {50, 20, 30}, {30, 40, 30}};
    int group = 0;
    for (int draw = random_below(100); draw >= percent[community][group]; group++)
        draw -= percent[community][group];
    return group;
}

/* A pair within a community is twenty times as likely to be joined as any other. */
static void draw_edges(int time, int count) {
    while (count > 0) {
        const int a = random_below(NODES), b = random_below(NODES);
        if (a == b || joined[BEFORE][a][b] || joined[time][a][b]) continue;
        if (community_of(a) != community_of(b) && random_below(20) != 0) continue;
        joined[time][a][b] = joined[time][b][a] = 1;
        count--;
    }
}

static void change_edges(void) {
    memcpy(joined[AFTER], joined[BEFORE], sizeof joined[AFTER]);
    for (int gone = 0; gone < CHANGED_EDGES;) {
        const int a = random_below(NODES), b = random_below(NODES);
        gone += joined[AFTER][a][b];
        joined[AFTER][a][b] = joined[AFTER][b][a] = 0;
    }
    draw_edges(AFTER, CHANGED_EDGES);
}

static void print_offsets(int time) {
    printf("{0,\n");
    for (int a = 0, entries = 0; a < NODES; a++) {
        for (int b = 0; b < NODES; b++) entries += joined[time][a][b];
        printf("%d,\n", entries);
    }
    printf("},\n");
}

static void print_neighbors(int time) {
    printf("{\n");
    for (int a = 0; a < NODES; a++)
        for (int b = 0; b < NODES; b++)
            if (joined[time][a][b]) printf("%d,\n", b);
    printf("},\n");
}

int main(void) {
    draw_edges(BEFORE, EDGES);
    printf("#include \"graph.h\"\n\nconst int32_t graph_groups[] = {\n");
    for (int a = 0; a < NODES; a++) printf("%d,\n", random_group(community_of(a)));
    change_edges();
    printf("};\n\nconst size_t graph_offsets[][NODES + 1] = {\n");
    for (int time = BEFORE; time < TIMES; time++) print_offsets(time);
    printf("};\n\nconst int32_t graph_neighbors[][2 * EDGES] = {\n");
    for (int time = BEFORE; time < TIMES; time++) print_neighbors(time);
    printf("};\n");
    return fflush(stdout) != 0;
}
