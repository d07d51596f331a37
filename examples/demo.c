/* `make demo`: plain clustering, the paper's and the default, side by side on a generated graph.
   Its ties are sparse and run mostly within the groups, as in many social networks. On a dense
   graph with clear clusters, such as `fairsmw generate` makes, the last two agree. */

#include "cli/planted.h"
#include "fairsmw.h"

#include <stdio.h>

enum { NODES = 600, GROUPS = 3, K = 4, RUNS = 3, BAR = 15 };

typedef struct run {
    const char *name;
    fairsmw_method method;
    fairsmw_rounding rounding;
    int32_t counts[K][GROUPS];
    fairsmw_report report;
} run;

static int succeeded(fairsmw_status status, const fairsmw_report *report) {
    if (status != FAIRSMW_OK) fprintf(stderr, "%s\n", report->message);
    return status == FAIRSMW_OK;
}

/* The audit is there to count, so its floors are off. */
static int cluster(const fairsmw_graph *graph, const int32_t *groups, run *r) {
    const fairsmw_options options = {.method = r->method, .rounding = r->rounding};
    const fairsmw_options no_floors = {.proportionality = FAIRSMW_OFF, .min_size = FAIRSMW_OFF};
    fairsmw_report *report = &r->report;
    int32_t labels[NODES];
    return succeeded(fairsmw_cluster(graph, groups, K, &options, labels, report), report) &&
           succeeded(
               fairsmw_audit(graph, groups, K, labels, &no_floors, NULL, r->counts[0], report),
               report);
}

/* A cluster's make-up as BAR characters, a different one for each group, and then its size. */
static void print_cluster(const int32_t *counts) {
    int size = 0, so_far = 0, drawn = 0;
    for (int g = 0; g < GROUPS; g++) size += counts[g];
    printf("  ");
    for (int g = 0; g < GROUPS; g++) {
        so_far += counts[g];
        for (; drawn < (so_far * BAR + size / 2) / size; drawn++) putchar("#o."[g]);
    }
    printf(" %3d", size);
}

static void print_table(const run *runs) {
    printf("%15s", "");
    for (int r = 0; r < RUNS; r++) printf("%21s", runs[r].name);
    for (int c = 0; c < K; c++) {
        printf("\ncluster %-7d", c);
        for (int r = 0; r < RUNS; r++) print_cluster(runs[r].counts[c]);
    }
    printf("\nproportionality");
    for (int r = 0; r < RUNS; r++) printf("%21.2f", runs[r].report.proportionality);
    printf("\nlargest cluster");
    for (int r = 0; r < RUNS; r++)
        printf("%20.0f%%", 100.0 * runs[r].report.largest_cluster / NODES);
    printf("\nNcut           ");
    for (int r = 0; r < RUNS; r++) printf("%21.2f", runs[r].report.ncut);
    printf("\n\nProportionality is 1 if every cluster mirrors the whole, and 0 if one lacks a\n"
           "group. The default keeps it at 0.8 or above. A lower Ncut is a better cut.\n\n"
           "plain        spectral clustering, which follows the groups\n"
           "the paper's  a fair embedding, then k-means, which knows nothing of the groups\n"
           "default      the same embedding, then this library's fair rounding\n");
}

int main(void) {
    run runs[RUNS] = {
        {.name = "plain", .method = FAIRSMW_SC, .rounding = FAIRSMW_ROUND_KMEANS},
        {.name = "the paper's", .method = FAIRSMW_SYM, .rounding = FAIRSMW_ROUND_KMEANS},
        {.name = "default", .method = FAIRSMW_SYM, .rounding = FAIRSMW_ROUND_FAIR},
    };
    const planted_model model = {
        .n = NODES, .k = K, .h = GROUPS, .a = 0.05, .b = 0.012, .c = 0.003, .d = 0.001, .seed = 1};
    planted_graph planted;
    fairsmw_graph graph = {0};
    fairsmw_report report;

    if (!planted_generate(&model, &planted)) {
        fprintf(stderr, "out of memory\n");
        return 1;
    }
    int done = succeeded(fairsmw_graph_from_edges(NODES, planted.edge_count, planted.ends, NULL,
                                                  NULL, &graph, &report),
                         &report);
    for (int r = 0; r < RUNS && done; r++) done = cluster(&graph, planted.groups, &runs[r]);
    if (done) {
        printf("%d nodes in %d equal groups (# o .) with %lu edges, cut into %d clusters.\n"
               "Each bar is a cluster's make-up, followed by its size.\n\n",
               NODES, GROUPS, (unsigned long)planted.edge_count, K);
        print_table(runs);
    }
    fairsmw_graph_free(&graph);
    planted_free(&planted);
    return !done;
}
