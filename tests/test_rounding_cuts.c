/* The cuts of fair rounding are good, and it spends nothing on a good start. */
#include "planted.h"
#include "support/table.h"
#include "support/verify.h"

#include <math.h>

static int count_refinements(void *user, fairsmw_stage stage, fairsmw_real done) {
    (void)done;
    *(int *)user += stage == FAIRSMW_STAGE_REFINE;
    return 0;
}

/* Ncut with the floors met. */
static double fair_ncut(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                        const fairsmw_options *options) {
    fairsmw_report report;
    CHECK_EQUAL(fairsmw_cluster(graph, groups, k, options, NEW(int32_t, graph->n), &report),
                FAIRSMW_OK);
    return report.ncut;
}

typedef struct planted {
    fairsmw_graph graph;
    int32_t *groups, *clusters;
} planted;

static int keep_edge(void *list, int32_t from, int32_t to) {
    add_edge((edge_list *)list, from, to, 1);
    return 0;
}

/* The shape is n, k, h and the mean degree. */
static planted plant(const int32_t *shape, uint64_t seed) {
    planted_model model = planted_default(shape[0], shape[1], shape[2], seed);
    planted_set_mean_degree(&model, shape[3]);
    check_context("n %d, k %d, h %d, degree %d", shape[0], shape[1], shape[2], shape[3]);
    edge_list list = no_edges(model.n);
    planted p = {.groups = NEW(int32_t, model.n), .clusters = NEW(int32_t, model.n)};
    CHECK(planted_visit(&model, p.groups, p.clusters, keep_edge, &list));
    p.graph = graph_of(list);
    return p;
}

static void planted_clusters_are_recovered_without_a_search(void) {
    const int32_t cases[][4] = {
        {1000, 2, 2, 100}, {3000, 2, 2, 25}, {3000, 5, 3, 20}, {2400, 4, 2, 14}, {2400, 12, 2, 40}};
    for (int i = 0; i < COUNT(cases); i++) {
        const int32_t n = cases[i][0], k = cases[i][1];
        const planted p = plant(cases[i], (uint64_t)i);
        int32_t *labels = NEW(int32_t, n);
        fairsmw_real error[2];
        int refinements = 0;
        fairsmw_options options = {.progress = count_refinements, .progress_user = &refinements};
        for (int way = FAIRSMW_ROUND_FAIR; way <= FAIRSMW_ROUND_KMEANS; way++) {
            options.rounding = (fairsmw_rounding)way;
            CHECK_EQUAL(fairsmw_cluster(&p.graph, p.groups, k, &options, labels, NULL), 0);
            CHECK_EQUAL(fairsmw_error_rate(n, k, labels, p.clusters, NULL, error + way, NULL), 0);
        }
        CHECK_AT_MOST(error[FAIRSMW_ROUND_FAIR], (double)error[FAIRSMW_ROUND_KMEANS] + 0.005);
        CHECK_EQUAL(refinements, 1);
    }
}

/* The groups are the halves that plain clustering would choose; the fair cut runs across them. */
static void a_grid_is_cut_across_its_groups(void) {
    const fairsmw_graph graph = graph_of(grid(60, 40));
    const int32_t *groups = groups_in_runs(graph.n, 2);
    const double straight = 4 * 60.0 / (double)graph.offsets[graph.n];
    const fairsmw_options exact = {.proportionality = 1}, small = {.low_memory = 1};
    CHECK_AT_MOST(fair_ncut(&graph, groups, 2, NULL), 1.02 * straight);
    CHECK_AT_MOST(fair_ncut(&graph, groups, 2, &exact), 1.1 * straight);
    CHECK_AT_MOST(fair_ncut(&graph, groups, 2, &small), 1.5 * straight);
}

/* Each clique is of one group, so only moves of whole cliques lead to the cut of 0. */
static void whole_communities_move(void) {
    const fairsmw_graph graph = graph_of(copies(complete(12), 60));
    CHECK_EQUAL(fair_ncut(&graph, groups_in_runs(graph.n, 3), 4, NULL), 0);
}

/* The cut of a random start is like noise too, but it must not pass for a good one. */
static void a_random_start_is_searched_from(void) {
    const int32_t cases[][4] = {{1000, 2, 2, 300}, {1500, 3, 2, 40}};
    uint64_t state = 1;
    for (int i = 0; i < COUNT(cases); i++) {
        const int32_t n = cases[i][0], k = cases[i][1];
        const planted p = plant(cases[i], (uint64_t)i);
        fairsmw_real *H = NEW(fairsmw_real, n * k);
        for (int32_t e = 0; e < n * k; e++) H[e] = REAL(random_unit(&state) - 0.5);
        fairsmw_report report;
        CHECK_EQUAL(fairsmw_round(&p.graph, p.groups, k, H, NULL, NEW(int32_t, n), &report), 0);
        CHECK_AT_MOST(report.ncut, 1.01 * fair_ncut(&p.graph, p.groups, k, NULL));
    }
}

static void real_graphs_meet_the_known_cuts(void) {
    const table known = read_table("fair-cuts.csv");
    if (known.rows == 0) return;
    double log_ratio = 0;
    for (int row = 0; row < known.rows; row++) {
        const char *name = cell(&known, row, "graph");
        const int32_t k = (int32_t)number_in(&known, row, "k");
        fairsmw_graph graph;
        int32_t *groups;
        if (!load_graph(name, &graph, &groups) || !CHECK(k > 0)) return;
        check_context("%s, k = %d", name, k);
        const double ncut = fair_ncut(&graph, groups, k, NULL);
        CHECK_AT_MOST(ncut, 1.02 * number_in(&known, row, "metis"));
        log_ratio += log(ncut / number_in(&known, row, "best_known"));
    }
    CHECK_EQUAL(known.rows, 12);
    CHECK_AT_MOST(exp(log_ratio / 12), 1); /* the aim for effort 5; the default's is 1.15 */
}

int main(void) {
    RUN(planted_clusters_are_recovered_without_a_search);
    RUN(a_grid_is_cut_across_its_groups);
    RUN(whole_communities_move);
    RUN(a_random_start_is_searched_from);
    RUN(real_graphs_meet_the_known_cuts);
    return check_done();
}
