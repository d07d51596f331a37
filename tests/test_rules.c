/* Rules on nodes: together, apart and fixed, and the ways in which they can contradict. */
#include "support/problems.h"
#include "support/verify.h"

#include <string.h>

enum { K = 3, CLIQUE = 20, N = K * CLIQUE };

/* With no rule, the cliques are the clusters. */
static problem cliques(void) {
    return problem_on(copies(complete(CLIQUE), K), groups_in_turn(N, 2), 1, K);
}

static void each_kind_is_kept_against_the_cut(void) {
    const fairsmw_rule rules[][2] = {{{FAIRSMW_TOGETHER, 0, 20}, {FAIRSMW_TOGETHER, 20, 0}},
                                     {{FAIRSMW_APART, 0, 1}, {FAIRSMW_APART, 1, 0}},
                                     {{FAIRSMW_FIX, 0, 2}, {FAIRSMW_FIX, 1, 0}}};
    for (int run = 0; run < 2 * COUNT(rules); run++) {
        problem p = cliques();
        p.options.rules = rules[run / 2];
        p.options.rule_count = 2;
        p.options.low_memory = run % 2;
        check_context("run %d", run);
        int32_t *one_moved = groups_in_runs(N, K);
        one_moved[0] = 1;
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_NEAR(r.report.ncut, ncut_of(&p, one_moved), 1e-5);
    }
}

/* Falling size would number these cliques 2, 1, 0. */
static void fixed_nodes_number_the_clusters(void) {
    const int32_t numbers[][K] = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}};
    edge_list edges = complete(10);
    add_component(&edges, complete(20));
    add_component(&edges, complete(30));
    for (int i = 0; i < COUNT(numbers); i++) {
        problem p = problem_on(edges, groups_in_turn(N, 2), 1, K);
        add_rule(&p, FAIRSMW_FIX, 5, numbers[i][0]);
        add_rule(&p, FAIRSMW_FIX, 15, numbers[i][1]);
        const result r = i % 2 ? rounded(&p) : clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_EQUAL(r.report.ncut, 0);
        CHECK_EQUAL(r.labels[N - 1], numbers[i][2]);
    }
}

static void every_node_may_be_fixed(void) {
    problem p = cliques();
    const int32_t *labels = groups_in_turn(N, K);
    for (int32_t i = 0; i < N; i++) add_rule(&p, FAIRSMW_FIX, i, labels[i]);
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK(!memcmp(r.labels, labels, N * sizeof *labels));
}

static void rules_that_repeat_or_say_nothing_do_no_harm(void) {
    problem p = cliques();
    for (int copy = 0; copy < 50; copy++) {
        add_rule(&p, FAIRSMW_TOGETHER, 7, 7);
        add_rule(&p, FAIRSMW_TOGETHER, 7, 8);
        add_rule(&p, FAIRSMW_APART, 8, 30);
        add_rule(&p, FAIRSMW_FIX, 7 + copy % 2, 1);
    }
    const result r = clustered(&p);
    CHECK_OK(r.status, &r.report);
    CHECK_EQUAL(r.report.ncut, 0);
}

/* Each triple of a clique stays apart, and a chain as long as the ceiling stays together. */
static void rules_may_fill_the_clusters(void) {
    problem p = cliques();
    p.options.max_size = CLIQUE;
    for (int32_t i = 0; i < N; i++) add_rule(&p, FAIRSMW_APART, i, i - i % K + (i + 1) % K);
    for (int32_t i = K; i < N; i += K) add_rule(&p, FAIRSMW_TOGETHER, i - K, i);
    CHECK_EQUAL(clustered(&p).status, FAIRSMW_OK);
}

static void solvable_problems_are_solved(void) {
    for (int seed = first_seed(); seed < end_seed(40); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        const int32_t k = 3 + seed % 6, n = 20 * k + random_below(&state, 60);
        int32_t *witness;
        check_context("seed %d", seed);
        problem p = solvable_problem(&state, n, 1 + seed % 4, k, &witness);
        add_rules_kept_by(&p, &state, witness, random_below(&state, n / 3), 2 + seed % 5 / 2 % 2);
        p.options.low_memory = seed % 7 == 0;
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        check_release(mark);
    }
}

/* A sound rule comes before these and one after, and neither may be the one that is named. */
static void check_refused(const fairsmw_rule *rules, int32_t count, int32_t ceiling) {
    problem p = cliques();
    p.options.max_size = ceiling;
    add_rule(&p, FAIRSMW_APART, 58, 59);
    for (int32_t r = 0; r < count; r++) add_rule(&p, rules[r].kind, rules[r].node, rules[r].other);
    add_rule(&p, FAIRSMW_TOGETHER, 56, 57);
    const result results[] = {clustered(&p), rounded(&p), audited(&p, dealt(&p))};
    for (int i = 0; i < COUNT(results); i++) {
        CHECK_EQUAL(results[i].status, FAIRSMW_ERROR_RULES);
        CHECK_AT_LEAST(results[i].details.rule, 1);
        CHECK_AT_MOST(results[i].details.rule, count);
        CHECK(results[i].report.message[0] != '\0');
    }
}

static void a_rule_out_of_range_is_named(void) {
    const fairsmw_rule bad[] = {{FAIRSMW_TOGETHER, -1, 0},   {FAIRSMW_TOGETHER, 0, N},
                                {FAIRSMW_APART, N, 0},       {FAIRSMW_APART, 0, INT32_MIN},
                                {FAIRSMW_FIX, INT32_MAX, 0}, {FAIRSMW_FIX, 0, K},
                                {FAIRSMW_FIX, 0, -1},        {(fairsmw_rule_kind)3, 0, 1}};
    for (int i = 0; i < COUNT(bad); i++) {
        check_context("case %d", i);
        check_refused(bad + i, 1, 0);
    }
}

static void a_contradiction_is_named(void) {
    const struct {
        const char *name;
        int32_t count;
        fairsmw_rule rules[3];
    } cases[] = {{"apart from itself", 1, {{FAIRSMW_APART, 4, 4}}},
                 {"together and apart", 2, {{FAIRSMW_TOGETHER, 1, 2}, {FAIRSMW_APART, 2, 1}}},
                 {"apart and together", 2, {{FAIRSMW_APART, 2, 1}, {FAIRSMW_TOGETHER, 1, 2}}},
                 {"apart along a chain",
                  3,
                  {{FAIRSMW_TOGETHER, 1, 2}, {FAIRSMW_APART, 1, 3}, {FAIRSMW_TOGETHER, 3, 2}}},
                 {"fixed twice", 2, {{FAIRSMW_FIX, 1, 0}, {FAIRSMW_FIX, 1, 2}}},
                 {"together, and fixed apart",
                  3,
                  {{FAIRSMW_FIX, 1, 0}, {FAIRSMW_FIX, 2, 1}, {FAIRSMW_TOGETHER, 1, 2}}},
                 {"apart, and fixed together",
                  3,
                  {{FAIRSMW_APART, 1, 2}, {FAIRSMW_FIX, 1, 1}, {FAIRSMW_FIX, 2, 1}}}};
    for (int i = 0; i < COUNT(cases); i++) {
        check_context("%s", cases[i].name);
        check_refused(cases[i].rules, cases[i].count, 0);
    }
}

static void more_nodes_than_the_ceiling_allows_are_named(void) {
    fairsmw_rule chain[CLIQUE], fixed[CLIQUE + 1];
    for (int32_t i = 0; i < CLIQUE; i++) chain[i] = (fairsmw_rule){FAIRSMW_TOGETHER, i, i + 1};
    for (int32_t i = 0; i <= CLIQUE; i++) fixed[i] = (fairsmw_rule){FAIRSMW_FIX, i, 1};
    check_context("together");
    check_refused(chain, COUNT(chain), CLIQUE);
    check_context("fixed");
    check_refused(fixed, COUNT(fixed), CLIQUE);
}

static void rules_that_leave_a_cluster_empty_are_an_error(void) {
    for (int fixed = 0; fixed <= 1; fixed++) {
        problem p = cliques();
        for (int32_t i = 0; i < N; i++)
            add_rule(&p, fixed ? FAIRSMW_FIX : FAIRSMW_TOGETHER, i, i % 2);
        const result r = clustered(&p);
        CHECK_EQUAL(r.status, FAIRSMW_ERROR_RULES);
        CHECK_CONTAINS(r.report.message, "rules");
    }
}

static void audit_counts_the_broken_rules(void) {
    problem p = cliques();
    const int32_t *labels = groups_in_runs(N, K);
    add_rule(&p, FAIRSMW_TOGETHER, 0, 1);
    add_rule(&p, FAIRSMW_APART, 0, 20);
    add_rule(&p, FAIRSMW_FIX, 45, 2);
    CHECK_EQUAL(audited(&p, labels).status, FAIRSMW_OK);
    add_rule(&p, FAIRSMW_APART, 31, 32);
    add_rule(&p, FAIRSMW_TOGETHER, 2, 50);
    add_rule(&p, FAIRSMW_FIX, 3, 1);
    const result r = audited(&p, labels);
    CHECK_EQUAL(r.status, FAIRSMW_FALLS_SHORT);
    CHECK_EQUAL(r.details.broken_rules, 3);
    CHECK_EQUAL(r.details.rule, 3);
}

int main(void) {
    RUN(each_kind_is_kept_against_the_cut);
    RUN(fixed_nodes_number_the_clusters);
    RUN(every_node_may_be_fixed);
    RUN(rules_that_repeat_or_say_nothing_do_no_harm);
    RUN(rules_may_fill_the_clusters);
    RUN(solvable_problems_are_solved);
    RUN(a_rule_out_of_range_is_named);
    RUN(a_contradiction_is_named);
    RUN(more_nodes_than_the_ceiling_allows_are_named);
    RUN(rules_that_leave_a_cluster_empty_are_an_error);
    RUN(audit_counts_the_broken_rules);
    return check_done();
}
