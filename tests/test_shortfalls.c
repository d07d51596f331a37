/* When not everything can be met: what gives way, and that every verdict is true of the labels. */
#include "support/problems.h"
#include "support/verify.h"

#include <string.h>

enum {
    RULES_AND_SIZES = FAIRSMW_SHORT_OF_RULES | FAIRSMW_SHORT_OF_SIZE | FAIRSMW_SHORT_OF_CEILING
};

static void check_only_proportionality_is_short(const result *r) {
    CHECK_EQUAL(r->status, FAIRSMW_FALLS_SHORT);
    CHECK_EQUAL(r->report.flags & RULES_AND_SIZES, 0);
    CHECK_CONTAINS(r->report.message, "group");
}

/* All of the smaller group must stay together. */
static void rules_come_before_proportionality(void) {
    const int32_t sizes[] = {12, 48};
    problem p = runs(sizes, 2, 3);
    p.min_size = p.options.max_size = 20;
    for (int32_t i = 1; i < 12; i++) add_rule(&p, FAIRSMW_TOGETHER, 0, i);
    const result r = clustered(&p);
    check_only_proportionality_is_short(&r);
}

/* The two free nodes cannot fill both other clusters, but each can have one. */
static void no_cluster_is_empty_when_sizes_fall_short(void) {
    const int32_t sizes[] = {40};
    for (int earlier = 0; earlier <= 1; earlier++) {
        problem p = runs(sizes, 1, 3);
        for (int32_t i = 1; i < 38; i++) add_rule(&p, FAIRSMW_TOGETHER, 0, i);
        if (earlier) p.options.previous = groups_in_runs(40, 2);
        const result r = clustered(&p);
        CHECK_EQUAL(r.report.flags & RULES_AND_SIZES, FAIRSMW_SHORT_OF_SIZE);
        CHECK_EQUAL(r.report.smallest_cluster, 1);
    }
}

/* Clusters of 20, 20 and 40 would mirror these groups exactly. */
static void sizes_come_before_proportionality(void) {
    const int32_t sizes[] = {4, 76};
    problem p = runs(sizes, 2, 3);
    p.percent = 95;
    CHECK_EQUAL(clustered(&p).status, FAIRSMW_OK);
    p.options.max_size = 28;
    const result r = clustered(&p);
    check_only_proportionality_is_short(&r);
}

/* The small group lies in one community, which the cut would keep whole. */
static void a_small_group_is_spread_evenly(void) {
    enum { N = 150, K = 5 };
    for (int run = 0; run < 12; run++) {
        const int32_t members = (int32_t[]){2, 3, 4, 6, 7, 8}[run / 2], attributes = 1 + run % 2;
        uint64_t state = (uint64_t)run;
        int32_t *groups = NEW(int32_t, N * attributes);
        for (int32_t e = 0; e < N * attributes; e++)
            groups[e] = e % attributes == 0 ? e / attributes < members : e / attributes % 3;
        problem p = problem_on(communities(&state, N, K, 8), groups, attributes, K);
        p.min_size = N / K - 1;
        p.options.max_size = N / K + 1;
        p.options.seed = (uint64_t)run / 2;
        if (run % 4 == 3) p.options.previous = groups_in_runs(N, K);
        check_context("%d members, %d attributes", members, attributes);
        const result r = clustered(&p);
        const int32_t *counts = counts_of(&p, r.labels);
        check_only_proportionality_is_short(&r);
        for (int32_t c = 0; c < K; c++) CHECK_NEAR(counts[c * p.h + 1], 1.0 * members / K, 0.99);
        for (int32_t g = 2; g < p.h; g++) CHECK(group_is_fair(&p, r.labels, g));
        if (members < K) CHECK_CONTAINS(r.report.message, "members for 5 clusters");
    }
}

/* Four nodes, each apart from the others, in three clusters. A group is too small as well. */
static void the_message_names_the_gravest_cause_alone(void) {
    const int32_t sizes[] = {58, 2};
    problem p = runs(sizes, 2, 3);
    for (int32_t i = 0; i < 4; i++)
        for (int32_t j = 0; j < i; j++) add_rule(&p, FAIRSMW_APART, i, j);
    const result r = clustered(&p);
    CHECK_EQUAL(r.status, FAIRSMW_FALLS_SHORT);
    CHECK_EQUAL(r.details.broken_rules, 1);
    CHECK(r.report.flags & FAIRSMW_SHORT_OF_PROPORTIONALITY);
    CHECK_CONTAINS(r.report.message, "rule");
    CHECK(!strstr(r.report.message, "group"));
}

/* Adds a ceiling, rules drawn blindly and earlier labels, each to some of the problems. */
static void add_any_terms(problem *p, int32_t most_rules) {
    uint64_t state = ~p->options.seed;
    if (random_below(&state, 2))
        p->options.max_size = (p->n + p->k - 1) / p->k + random_below(&state, 3);
    if (p->options.max_size && p->min_size > p->options.max_size) p->min_size = 0;
    for (int32_t r = random_below(&state, most_rules + 1); r > 0; r--) {
        const fairsmw_rule_kind kind = (fairsmw_rule_kind)random_below(&state, 3);
        const int32_t node = random_below(&state, p->n);
        add_rule(p, kind, node, random_below(&state, kind == FAIRSMW_FIX ? p->k : p->n));
    }
    if (random_below(&state, 3) == 0) p->options.previous = random_groups(&state, p->n, p->k, 0.1);
    p->options.max_moves = random_below(&state, 4) - 1;
    p->options.low_memory = random_below(&state, 4) == 0;
    p->options.method = (fairsmw_method)random_below(&state, 6);
    if (p->k > p->n - p->h + p->attributes) p->options.method = FAIRSMW_SC;
}

/* Only what no labels can meet may be refused or missed. */
static void small_problems_match_exhaustive_search(void) {
    for (int seed = first_seed(); seed < end_seed(200); seed++) {
        const size_t mark = check_mark();
        problem p = any_problem(seed, 8, 1 + seed % 2, 2, 3);
        add_any_terms(&p, 4);
        int32_t *labels = NEW(int32_t, p.n);
        int all_met = 0, rules_and_sizes_met = 0;
        do {
            const uint32_t flags = shortfalls(&p, labels);
            all_met |= !flags;
            rules_and_sizes_met |= !(flags & RULES_AND_SIZES);
        } while (!all_met && next_labels(&p, labels));
        const result r = clustered(&p);
        CHECK(r.status >= 0 || r.status == FAIRSMW_ERROR_RULES);
        CHECK_EQUAL(r.status == FAIRSMW_OK, all_met);
        CHECK_EQUAL(r.status >= 0 && !(r.report.flags & RULES_AND_SIZES), rules_and_sizes_met);
        check_release(mark);
    }
}

/* `clustered` and `audited` recompute each verdict. */
static void every_verdict_is_true_of_the_labels(void) {
    for (int seed = first_seed(); seed < end_seed(80); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        problem p = any_problem(seed, 240, 1 + seed % 5, 4, 8);
        add_any_terms(&p, 12);
        p.options.effort = 1;
        const result r = seed % 7 ? clustered(&p) : rounded(&p);
        if (r.status >= 0) {
            const int32_t *shuffled = random_order(&state, p.n);
            int32_t *others = NEW(int32_t, p.n);
            for (int32_t i = 0; i < p.n; i++) others[i] = r.labels[shuffled[i]];
            CHECK_EQUAL(audited(&p, r.labels).status, r.status);
            CHECK_AT_LEAST(audited(&p, others).status, FAIRSMW_OK);
        } else {
            CHECK_EQUAL(r.status, FAIRSMW_ERROR_RULES);
            CHECK_AT_LEAST(r.details.rule, 0);
        }
        check_release(mark);
    }
}

int main(void) {
    RUN(rules_come_before_proportionality);
    RUN(no_cluster_is_empty_when_sizes_fall_short);
    RUN(sizes_come_before_proportionality);
    RUN(a_small_group_is_spread_evenly);
    RUN(the_message_names_the_gravest_cause_alone);
    RUN(small_problems_match_exhaustive_search);
    RUN(every_verdict_is_true_of_the_labels);
    return check_done();
}
