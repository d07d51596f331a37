/* Starting from earlier labels: what stays, what may move, and what must. */
#include "support/problems.h"
#include "support/verify.h"

#include <string.h>

enum { K = 4, CLIQUE = 50, N = K * CLIQUE };

/* The earlier labels are the cliques, under numbers of their own, with `swaps` pairs astray. */
static problem cliques_astray(int32_t swaps, int32_t **previous) {
    problem p = problem_on(copies(complete(CLIQUE), K), groups_in_turn(N, 2), 1, K);
    int32_t *labels = NEW(int32_t, N);
    for (int32_t i = 0; i < N; i++) labels[i] = (i / CLIQUE + 2) % K;
    for (int32_t i = 0; i < swaps; i++) labels[i] = 3, labels[CLIQUE + i] = 2;
    p.options.previous = *previous = labels;
    return p;
}

static void if_they_meet_everything_so_does_the_result(void) {
    for (int seed = first_seed(); seed < end_seed(60); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        const int32_t k = 2 + seed % 7, n = 20 * k + random_below(&state, 100);
        const int32_t budgets[] = {FAIRSMW_OFF, 0, 1, 7, n}, allowed[] = {0, n / 50, 1, 7, n};
        int32_t *witness;
        check_context("seed %d", seed);
        problem p = solvable_problem(&state, n, 1 + seed % 8, k, &witness);
        add_rules_kept_by(&p, &state, witness, random_below(&state, n), 3);
        p.options.previous = witness;
        p.options.max_moves = budgets[seed % COUNT(budgets)];
        p.options.low_memory = seed % 3 == 0;
        p.options.effort = 1;
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_AT_MOST(r.details.moves, allowed[seed % COUNT(budgets)]);
        CHECK_AT_MOST(ncut_of(&p, r.labels), ncut_of(&p, witness) + 100 * EPSILON);
        check_release(mark);
    }
}

static void the_budget_is_spent_on_the_cut_and_no_further(void) {
    const int32_t budgets[] = {FAIRSMW_OFF, 1, 0, 6, 10, 11, INT32_MAX};
    const int32_t moves[] = {0, 1, N / 50, 6, 10, 10, 10};
    for (int run = 0; run < 2 * COUNT(budgets); run++) {
        const int i = run / 2;
        int32_t *previous;
        problem p = cliques_astray(5, &previous);
        p.options.max_moves = budgets[i];
        p.options.low_memory = run % 2;
        check_context("budget %d, low_memory %d", budgets[i], run % 2);
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_EQUAL(r.details.moves, moves[i]);
        CHECK_EQUAL(r.report.ncut == 0, moves[i] == 10);
    }
}

static int note_stage(void *user, fairsmw_stage stage, fairsmw_real done) {
    (void)done;
    *(unsigned *)user |= 1U << stage;
    return 0;
}

static void nothing_is_embedded(void) {
    int32_t *previous;
    unsigned stages = 0;
    problem p = cliques_astray(1, &previous);
    p.options.progress = note_stage;
    p.options.progress_user = &stages;
    const result r = clustered(&p);
    CHECK_EQUAL(r.report.products, 0);
    CHECK_EQUAL(r.details.solved_nodes, 0);
    CHECK_EQUAL(stages & ~(1U << FAIRSMW_STAGE_PREPARE), 1U << FAIRSMW_STAGE_REFINE);
}

static void new_nodes_join_their_neighbours_and_are_no_moves(void) {
    int32_t *previous, *cliques;
    problem p = cliques_astray(0, &previous);
    cliques_astray(0, &cliques);
    for (int32_t i = 0; i < N; i += 3) previous[i] = FAIRSMW_UNKNOWN;
    p.options.max_moves = FAIRSMW_OFF;
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK_EQUAL(r.details.moves, 0);
    CHECK(!memcmp(r.labels, cliques, N * sizeof *cliques));
}

/* Most new nodes have no neighbour with a label. */
static void a_new_stretch_of_path_is_placed_whole(void) {
    problem p = problem_on(path(200), groups_in_turn(200, 2), 1, 2);
    int32_t *previous = groups_in_runs(200, 2);
    for (int32_t i = 0; i < 60; i++) previous[i] = previous[199 - i] = FAIRSMW_UNKNOWN;
    p.options.previous = previous;
    p.options.max_moves = FAIRSMW_OFF;
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK(!memcmp(r.labels, groups_in_runs(200, 2), 200 * sizeof *previous));
}

static void all_nodes_may_be_new_or_in_one_cluster(void) {
    for (int32_t label = FAIRSMW_UNKNOWN; label < K; label += 2) {
        int32_t *previous;
        problem p = cliques_astray(0, &previous);
        for (int32_t i = 0; i < N; i++) previous[i] = label;
        p.options.max_moves = FAIRSMW_OFF;
        check_context("every label %d", label);
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_AT_MOST(r.details.moves, 1.1 * (K - 1) * p.min_size);
    }
}

static void a_new_rule_moves_only_its_node(void) {
    const fairsmw_rule rules[] = {
        {FAIRSMW_FIX, 0, 1}, {FAIRSMW_APART, 0, 1}, {FAIRSMW_TOGETHER, 0, N - 1}};
    for (int i = 0; i < COUNT(rules); i++) {
        int32_t *previous;
        problem p = cliques_astray(0, &previous);
        add_rule(&p, rules[i].kind, rules[i].node, rules[i].other);
        p.options.max_moves = FAIRSMW_OFF;
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_EQUAL(r.details.moves, 1);
    }
}

/* The groups are the clusters, so half of each must move. */
static void the_floors_take_more_than_the_budget(void) {
    problem p = problem_on(grid(10, 10), groups_in_runs(100, 2), 1, 2);
    p.percent = 100;
    p.options.previous = p.groups;
    p.options.max_moves = 3;
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK_AT_MOST(r.details.moves, 50 + 3);
}

static void repair_takes_about_the_fewest_moves(void) {
    int32_t made = 0, needed = 0;
    for (int seed = first_seed(); seed < end_seed(150); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        problem p = any_problem(seed, 9, 1 + seed % 2, 2, 3);
        int32_t *labels = NEW(int32_t, p.n), fewest = p.n + 1;
        p.options.previous = random_groups(&state, p.n, p.k, seed % 4 ? 0 : 0.3);
        p.options.max_moves = FAIRSMW_OFF;
        do {
            const int32_t moves = moves_from(&p, p.options.previous, labels);
            if (moves < fewest && !shortfalls(&p, labels)) fewest = moves;
        } while (next_labels(&p, labels));
        if (fewest <= p.n && p.k <= p.n - p.h + p.attributes) {
            const result r = clustered(&p);
            CHECK_OK(r.status, &r.report);
            made += r.details.moves, needed += fewest;
        }
        check_release(mark);
    }
    check_context("all seeds");
    CHECK_AT_MOST(made, 1.1 * needed);
}

static void labels_may_be_the_earlier_ones(void) {
    int32_t *labels;
    problem p = cliques_astray(5, &labels);
    labels[N - 1] = FAIRSMW_UNKNOWN;
    const result apart = clustered(&p);
    fairsmw_details details;
    p.options.details = &details;
    CHECK_EQUAL(fairsmw_cluster(&p.graph, p.groups, K, &p.options, labels, NULL), FAIRSMW_OK);
    CHECK(!memcmp(labels, apart.labels, N * sizeof *labels));
    CHECK_EQUAL(details.moves, N / 50.0);
}

static void audit_counts_the_moves(void) {
    int32_t *previous, *cliques;
    const problem p = cliques_astray(2, &previous);
    cliques_astray(0, &cliques);
    previous[0] = FAIRSMW_UNKNOWN;
    CHECK_EQUAL(audited(&p, cliques).details.moves, 3);
}

static void an_earlier_label_out_of_range_is_named(void) {
    const int32_t bad[] = {-2, K, INT32_MAX, INT32_MIN};
    for (int i = 0; i < COUNT(bad); i++) {
        int32_t *previous;
        const problem p = cliques_astray(0, &previous);
        previous[17] = bad[i];
        const result r = clustered(&p);
        CHECK_EQUAL(r.status, FAIRSMW_ERROR_ARGUMENT);
        CHECK_CONTAINS(r.report.message, "17");
    }
}

int main(void) {
    RUN(if_they_meet_everything_so_does_the_result);
    RUN(the_budget_is_spent_on_the_cut_and_no_further);
    RUN(nothing_is_embedded);
    RUN(new_nodes_join_their_neighbours_and_are_no_moves);
    RUN(a_new_stretch_of_path_is_placed_whole);
    RUN(all_nodes_may_be_new_or_in_one_cluster);
    RUN(a_new_rule_moves_only_its_node);
    RUN(the_floors_take_more_than_the_budget);
    RUN(repair_takes_about_the_fewest_moves);
    RUN(labels_may_be_the_earlier_ones);
    RUN(audit_counts_the_moves);
    RUN(an_earlier_label_out_of_range_is_named);
    return check_done();
}
