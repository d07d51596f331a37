/* The ceiling on cluster size, and the promise that extends to it. */
#include "support/problems.h"
#include "support/verify.h"

static void whatever_dealing_meets_is_met_under_a_ceiling(void) {
    int promised = 0;
    for (int seed = first_seed(); seed < end_seed(120); seed++) {
        const size_t mark = check_mark();
        problem p = seed % 3 ? any_problem(seed, 200, 1, 4, 8) : any_problem(seed, 30, 1, 3, 30);
        const int32_t *deal = dealt(&p), slack[] = {0, 0, 1, p.n / p.k / 3};
        p.options.max_size = largest_size(&p, deal) + slack[seed / 2 % COUNT(slack)];
        if (p.min_size > p.n / p.k) p.min_size = p.n / p.k;
        p.options.effort = 1;
        p.options.low_memory = seed % 5 == 0;
        const result r = rounded(&p);
        CHECK_AT_LEAST(r.status, FAIRSMW_OK);
        CHECK_EQUAL(r.report.flags & (FAIRSMW_SHORT_OF_CEILING | FAIRSMW_SHORT_OF_SIZE), 0);
        if (!shortfalls(&p, deal)) promised += CHECK_OK(r.status, &r.report);
        check_release(mark);
    }
    CHECK_AT_LEAST(promised, 0.2 * (end_seed(120) - first_seed()));
}

/* Cliques of 40, 12 and 8 nodes. */
static problem uneven_cliques(void) {
    edge_list edges = complete(40);
    add_component(&edges, complete(12));
    add_component(&edges, complete(8));
    return problem_on(edges, groups_in_turn(60, 2), 1, 3);
}

static void the_ceiling_holds_against_the_best_cut(void) {
    const int32_t ceilings[] = {INT32_MAX, 60, 40, 39, 30, 20};
    for (int i = 0; i < COUNT(ceilings); i++) {
        problem p = uneven_cliques();
        p.options.max_size = ceilings[i];
        check_context("ceiling %d", ceilings[i]);
        const result r = clustered(&p);
        CHECK_OK(r.status, &r.report);
        CHECK_EQUAL(r.report.ncut == 0, ceilings[i] >= 40);
    }
}

static void the_ceiling_holds_with_both_floors_off(void) {
    problem p = uneven_cliques();
    p.percent = p.min_size = 0;
    p.options.max_size = 21;
    CHECK_EQUAL(clustered(&p).status, FAIRSMW_OK);
}

static void a_ceiling_too_low_for_the_nodes_is_an_error(void) {
    problem p = uneven_cliques();
    p.options.max_size = 19;
    const result results[] = {clustered(&p), rounded(&p)};
    for (int i = 0; i < COUNT(results); i++) {
        CHECK_EQUAL(results[i].status, FAIRSMW_ERROR_RULES);
        CHECK_EQUAL(results[i].details.rule, -1);
        CHECK_CONTAINS(results[i].report.message, "19");
        CHECK_CONTAINS(results[i].report.message, "60");
    }
}

static void a_ceiling_under_the_floor_is_an_error(void) {
    problem p = uneven_cliques();
    p.min_size = 26;
    p.options.max_size = 25;
    const result r = clustered(&p);
    CHECK(r.status < 0);
    CHECK_CONTAINS(r.report.message, "25");
    CHECK_CONTAINS(r.report.message, "26");
}

static void audit_judges_by_the_ceiling(void) {
    problem p = uneven_cliques();
    const int32_t *cliques = clustered(&p).labels;
    p.options.max_size = 40;
    CHECK_EQUAL(audited(&p, cliques).status, FAIRSMW_OK);
    p.options.max_size = 39;
    const result r = audited(&p, cliques);
    CHECK_EQUAL(r.status, FAIRSMW_FALLS_SHORT);
    CHECK_CONTAINS(r.report.message, "40");
    CHECK_CONTAINS(r.report.message, "39");
}

int main(void) {
    RUN(whatever_dealing_meets_is_met_under_a_ceiling);
    RUN(the_ceiling_holds_against_the_best_cut);
    RUN(the_ceiling_holds_with_both_floors_off);
    RUN(a_ceiling_too_low_for_the_nodes_is_an_error);
    RUN(a_ceiling_under_the_floor_is_an_error);
    RUN(audit_judges_by_the_ceiling);
    return check_done();
}
