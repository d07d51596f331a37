/* Prints what a program written for the release relies on, as lines of "KIND WHAT NUMBER". It is
   built with each of the two headers, and interface.sh compares the numbers. */
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include <stdio.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define EACH(i, array)                                                                             \
    size_t i = 0;                                                                                  \
    i < COUNT(array);                                                                              \
    i++

#define VALUE(name) printf("constants " #name " %d\n", (int)FAIRSMW_##name)
#define FIELD(type, name)                                                                          \
    printf("layout " #type "." #name " %zu\nlayout sizeof(" #type "." #name ") %zu\n",             \
           offsetof(fairsmw_##type, name), sizeof((fairsmw_##type *)0)->name)

static void print_constants(void) {
    VALUE(UNKNOWN), VALUE(OFF), VALUE(MAX_GROUPS), VALUE(VERSION_MAJOR);
    VALUE(OK), VALUE(FALLS_SHORT), VALUE(ERROR_ARGUMENT), VALUE(ERROR_GRAPH), VALUE(ERROR_GROUPS);
    VALUE(ERROR_OVERFLOW), VALUE(ERROR_MEMORY), VALUE(CANCELLED);
    VALUE(SYM), VALUE(RW), VALUE(AFF), VALUE(SC), VALUE(FAIRSC), VALUE(SFAIRSC);
    VALUE(ROUND_FAIR), VALUE(ROUND_KMEANS);
    VALUE(KERNEL_AUTO), VALUE(KERNEL_PORTABLE), VALUE(KERNEL_NEON), VALUE(KERNEL_AVX2);
    VALUE(KERNEL_AVX512);
    VALUE(STAGE_BUILD), VALUE(STAGE_PREPARE), VALUE(STAGE_SOLVE), VALUE(STAGE_KMEANS);
    VALUE(STAGE_REFINE);
    VALUE(SHORT_OF_CONVERGENCE), VALUE(SHORT_OF_PROPORTIONALITY), VALUE(SHORT_OF_SIZE);
    VALUE(HELD_BY_PROPORTIONALITY), VALUE(HELD_BY_SIZE), VALUE(COMPLEX_PAIR);
    VALUE(ISOLATED_NODES), VALUE(WEIGHTS_DIFFER), VALUE(ONE_GROUP);
}

/* The options and the report may grow at their ends, as the header says. The other two may not. */
static void print_layout(void) {
    printf("layout sizeof(graph) %zu\n", sizeof(fairsmw_graph));
    FIELD(graph, n), FIELD(graph, offsets), FIELD(graph, neighbors), FIELD(graph, weights);
    FIELD(graph, owned);

    printf("layout sizeof(cluster_score) %zu\n", sizeof(fairsmw_cluster_score));
    FIELD(cluster_score, size), FIELD(cluster_score, flags), FIELD(cluster_score, balance);
    FIELD(cluster_score, proportionality), FIELD(cluster_score, cut), FIELD(cluster_score, volume);

    FIELD(options, method), FIELD(options, rounding), FIELD(options, proportionality);
    FIELD(options, min_size), FIELD(options, effort), FIELD(options, tolerance);
    FIELD(options, max_products), FIELD(options, seed), FIELD(options, low_memory);
    FIELD(options, kernel), FIELD(options, group_names), FIELD(options, workspace);
    FIELD(options, workspace_size), FIELD(options, graph_buffer), FIELD(options, graph_buffer_size);
    FIELD(options, progress), FIELD(options, progress_user), FIELD(options, parallel_for);
    FIELD(options, parallel_user), FIELD(options, threads);

    FIELD(report, message), FIELD(report, flags), FIELD(report, kernel), FIELD(report, shift);
    FIELD(report, residual), FIELD(report, products), FIELD(report, restarts);
    FIELD(report, average_balance), FIELD(report, proportionality), FIELD(report, ncut);
    FIELD(report, smallest_cluster), FIELD(report, largest_cluster), FIELD(report, worst_group);
    FIELD(report, worst_cluster), FIELD(report, proportionality_floor), FIELD(report, size_floor);
}

static const int32_t nodes[] = {1,    2,     5,      12,      50,       257,
                                1000, 10007, 100000, 1000000, 30000000, INT32_MAX};
static const size_t degrees[] = {0, 1, 2, 6, 24, 300};

static size_t entries_for(int32_t n, size_t degree) {
    return degree > 0 && (size_t)n > SIZE_MAX / degree ? SIZE_MAX : (size_t)n * degree;
}

enum { OTHERS = 5 }; /* prime to the 24 choices below, so that each meets each in turn */

static fairsmw_options other_options(size_t which) {
    switch (which) {
    case 0: return (fairsmw_options){.effort = 0};
    case 1:
        return (fairsmw_options){
            .effort = 1, .proportionality = FAIRSMW_OFF, .min_size = FAIRSMW_OFF};
    case 2: return (fairsmw_options){.effort = 5, .threads = 8};
    case 3:
        return (fairsmw_options){.tolerance = (fairsmw_real)1e-3,
                                 .kernel = FAIRSMW_KERNEL_PORTABLE};
    default: return (fairsmw_options){.max_products = 100, .threads = 1};
    }
}

/* For each method, rounding and low_memory. */
static void print_workspaces(int32_t n, size_t entries, int32_t h, int32_t k) {
    static size_t turn;
    for (int choice = 0; choice < 24; choice++) {
        const size_t other = turn++ % OTHERS;
        fairsmw_options options = other_options(other);
        options.method = (fairsmw_method)(choice % 6);
        options.rounding = (fairsmw_rounding)(choice / 6 % 2);
        options.low_memory = choice / 12;
        printf("workspace n=%d,entries=%zu,h=%d,k=%d,method=%d,rounding=%d,low_memory=%d,"
               "others=%zu %zu\n",
               (int)n, entries, (int)h, (int)k, (int)options.method, (int)options.rounding,
               options.low_memory, other, fairsmw_workspace_size(n, entries, h, k, &options));
    }
}

static void print_sizes(int32_t n) {
    static const int32_t groups[] = {1, 2, 3, 9, 10, 100, 4096}, nearest[] = {1, 3, 10, 100, 5000};
    const int32_t clusters[] = {1, 2, 3, 5, 8, 32, 128, 512, n};
    for (EACH(d, degrees)) {
        const size_t entries = entries_for(n, degrees[d]);
        printf("edges_buffer n=%d,edges=%zu %zu\n", (int)n, entries,
               fairsmw_edges_buffer_size(n, entries));
        for (EACH(h, groups))
            for (EACH(k, clusters))
                if (clusters[k] <= n) print_workspaces(n, entries, groups[h], clusters[k]);
    }
    for (int32_t dimensions = 1; dimensions < 20000; dimensions += 1 + dimensions / 2)
        for (EACH(i, nearest))
            printf("points_buffer n=%d,dimensions=%d,nearest=%d %zu\n", (int)n, (int)dimensions,
                   (int)nearest[i], fairsmw_points_buffer_size(n, dimensions, nearest[i]));
}

int main(void) {
    print_constants();
    print_layout();
    for (EACH(i, nodes)) print_sizes(nodes[i]);
    return 0;
}
