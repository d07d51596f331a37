/* Fair rounding keeps its promise, and beyond it comes close to exhaustive search. */
#include "support/problems.h"

#include <math.h>

static int is_fair(const problem *p, const int32_t *labels) { return !shortfalls(p, labels); }

/* No problem here is an error. */
static int32_t *labels_for(const problem *p, fairsmw_report *report) {
    const result r = rounded(p);
    CHECK_AT_LEAST(r.status, FAIRSMW_OK);
    if (report) *report = r.report;
    return r.labels;
}

/* The promise, floor by floor: whatever dealing achieves for the sizes or a group is achieved. */
static int check_promise(problem *p) {
    const int32_t *labels = labels_for(p, NULL), *deal = dealt(p);
    const int32_t even = smallest_size(p, deal);
    CHECK_AT_LEAST(smallest_size(p, labels), p->min_size < even ? p->min_size : even);
    for (int32_t g = 0; g < p->h; g++)
        if (group_is_fair(p, deal, g)) CHECK(group_is_fair(p, labels, g));
    return is_fair(p, deal);
}

static void whatever_dealing_meets_is_met(void) {
    int promised = 0;
    for (int seed = first_seed(); seed < end_seed(240); seed++) {
        const size_t mark = check_mark();
        problem p = seed % 2 ? any_problem(seed, 300, 1, 6, 8) : any_problem(seed, 30, 1, 3, 30);
        p.options.effort = seed % 7 ? 1 : 2, p.options.low_memory = seed % 5 == 0;
        promised += check_promise(&p);
        check_release(mark);
    }
    CHECK_AT_LEAST(promised, 0.2 * (end_seed(240) - first_seed()));
}

/* The least Ncut of any fair labels that extend the first `fixed`, which use `used` clusters. */
static double optimum(const problem *p, int32_t *labels, int32_t fixed, int32_t used) {
    if (p->k - used > p->n - fixed) return HUGE_VAL;
    if (fixed == p->n) return is_fair(p, labels) ? ncut_of(p, labels) : HUGE_VAL;
    double least = HUGE_VAL;
    for (labels[fixed] = 0; labels[fixed] <= used && labels[fixed] < p->k; labels[fixed]++)
        least = fmin(least, optimum(p, labels, fixed + 1, used + (labels[fixed] == used)));
    return least;
}

static void small_graphs_match_exhaustive_search(void) {
    int feasible = 0, beyond_dealing = 0, optimal = 0;
    double excess = 0;
    for (int seed = first_seed(); seed < end_seed(400); seed++) {
        const size_t mark = check_mark();
        problem p = any_problem(seed, seed % 8 ? 10 : 12, 1, 3, seed % 8 ? 4 : 3);
        /* Every other problem is one that dealing fails, though the sizes are free. */
        for (int other = 1000 * seed; seed % 2 && (p.percent % 100 == 0 || p.min_size > 1 ||
                                                   p.k < 2 || is_fair(&p, dealt(&p)));
             other++)
            p = any_problem(other, 10, 1, 2, 3);
        const int32_t *labels = labels_for(&p, NULL);
        const double best = optimum(&p, NEW(int32_t, p.n), 0, 0);
        if (CHECK_EQUAL(is_fair(&p, labels), best < p.k + 1) && best < p.k + 1) {
            feasible++, beyond_dealing += !is_fair(&p, dealt(&p));
            optimal += ncut_of(&p, labels) <= best + 1e-5;
            excess += ncut_of(&p, labels) - best;
        }
        check_release(mark);
    }
    check_context("%d feasible", feasible);
    CHECK_AT_LEAST(beyond_dealing, 0.05 * feasible);
    CHECK_AT_LEAST(optimal, 0.97 * feasible);
    CHECK_AT_MOST(excess / feasible, 0.005);
}

static void floors_beyond_dealing_are_met_by_uneven_clusters(void) {
    const int32_t sizes[][4] = {{7, 500, 300, 193}, {6, 13, 2000, 900}, {4, 8, 12, 16}};
    const int32_t ks[] = {5, 5, 3}, percents[] = {80, 80, 100};
    for (int i = 0; i < COUNT(ks); i++) {
        problem p = runs(sizes[i], 4, ks[i]);
        p.percent = percents[i];
        check_context("case %d", i);
        CHECK(!is_fair(&p, dealt(&p)));
        CHECK(is_fair(&p, labels_for(&p, NULL)));
    }
}

static void a_tiny_group_costs_no_other_its_floor(void) {
    const int32_t sizes[] = {400, 3, 250, 7};
    problem p = runs(sizes, 4, 5);
    fairsmw_report report;
    const int32_t *labels = labels_for(&p, &report);
    CHECK_CONTAINS(report.message, "group 1 has 3 members for 5 clusters");
    for (int32_t g = 0; g < 4; g++) CHECK_EQUAL(group_is_fair(&p, labels, g), g != 1);
    CHECK_AT_LEAST(smallest_size(&p, labels), p.min_size);
    CHECK_AT_MOST(report.ncut, ncut_of(&p, dealt(&p)) / 10);
}

/* With sizes held equal, some cluster has two of the seven, where 1.4 are due. */
static void short_of_a_floor_the_labels_are_the_fairest(void) {
    const int32_t sizes[] = {7, 493};
    problem p = runs(sizes, 2, 5);
    fairsmw_report report;
    p.min_size = 100;
    CHECK(group_is_fair(&p, labels_for(&p, &report), 1));
    CHECK_NEAR(report.proportionality, 0.7, 1e-6);
    CHECK_EQUAL(report.smallest_cluster, 100);
}

static void the_promise_holds_at_the_limits(void) {
    int32_t *sizes = NEW(int32_t, FAIRSMW_MAX_GROUPS);
    for (int32_t g = 0; g < FAIRSMW_MAX_GROUPS; g += 45) sizes[g] = 2;
    problem many_groups = runs(sizes, FAIRSMW_MAX_GROUPS, 2);
    many_groups.options.effort = 1;
    CHECK(check_promise(&many_groups));
    sizes[0] = sizes[1] = 60;
    problem pairs = runs(sizes, 2, 60), singles = runs(sizes, 1, 60);
    CHECK(check_promise(&pairs));
    CHECK(check_promise(&singles));
    for (int32_t effort = 1; effort <= 5; effort++) {
        problem p = runs(sizes, 2, 3);
        p.percent = 100, p.min_size = 40, p.options.effort = effort;
        CHECK(check_promise(&p));
    }
}

int main(void) {
    RUN(whatever_dealing_meets_is_met);
    RUN(small_graphs_match_exhaustive_search);
    RUN(floors_beyond_dealing_are_met_by_uneven_clusters);
    RUN(a_tiny_group_costs_no_other_its_floor);
    RUN(short_of_a_floor_the_labels_are_the_fairest);
    RUN(the_promise_holds_at_the_limits);
    return check_done();
}
