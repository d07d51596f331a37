/* Fair rounding keeps its promise, and beyond it comes close to exhaustive search. The floors are
   judged here from the definitions, in integers. */
#include "support/verify.h"

#include <math.h>
#include <string.h>

typedef struct problem {
    fairsmw_graph graph;
    int32_t *groups;
    int32_t n, h, k;
    int32_t percent, min_size; /* the floors; 0 is off */
    fairsmw_options options;
} problem;

/* Whether group g has its floor in every cluster. */
static int group_is_fair(const problem *p, const int32_t *labels, int32_t g) {
    const size_t mark = check_mark();
    int64_t *count = NEW(int64_t, p->k), *known = NEW(int64_t, p->k), members = 0, all = 0;
    for (int32_t i = 0; i < p->n; i++) {
        count[labels[i]] += p->groups[i] == g, members += p->groups[i] == g;
        known[labels[i]] += p->groups[i] >= 0, all += p->groups[i] >= 0;
    }
    int fair = 1;
    for (int32_t c = 0; c < p->k && p->percent > 0 && members > 0 && members < all; c++) {
        const int64_t here = count[c] * all, overall = members * known[c];
        fair &= here > 0 && 100 * here >= p->percent * overall;
        fair &= 100 * overall >= p->percent * here;
    }
    check_release(mark);
    return fair;
}

static int32_t smallest_size(const problem *p, const int32_t *labels) {
    const size_t mark = check_mark();
    int32_t *size = NEW(int32_t, p->k), least = p->n;
    for (int32_t i = 0; i < p->n; i++) size[labels[i]]++;
    for (int32_t c = 0; c < p->k; c++) least = size[c] < least ? size[c] : least;
    check_release(mark);
    return least;
}

static int is_fair(const problem *p, const int32_t *labels) {
    int fair = smallest_size(p, labels) >= (p->min_size > 1 ? p->min_size : 1);
    for (int32_t g = 0; fair && g < p->h; g++) fair = group_is_fair(p, labels, g);
    return fair;
}

static double ncut_of(const problem *p, const int32_t *labels) {
    const size_t mark = check_mark();
    double *cut = NEW(double, p->k), *volume = NEW(double, p->k), ncut = 0;
    for (int32_t i = 0; i < p->n; i++)
        for (size_t e = p->graph.offsets[i]; e < p->graph.offsets[i + 1]; e++) {
            volume[labels[i]] += weight_at(&p->graph, e);
            if (labels[p->graph.neighbors[e]] != labels[i])
                cut[labels[i]] += weight_at(&p->graph, e);
        }
    for (int32_t c = 0; c < p->k; c++) ncut += volume[c] > 0 ? cut[c] / volume[c] : 0;
    check_release(mark);
    return ncut;
}

/* The nodes dealt out in turn, group after group, the unknown last. */
static int32_t *dealt(const problem *p) {
    int32_t *labels = NEW(int32_t, p->n), turn = 0;
    for (int32_t g = 0; g <= p->h; g++)
        for (int32_t i = 0; i < p->n; i++)
            if (p->groups[i] == (g < p->h ? g : FAIRSMW_UNKNOWN)) labels[i] = turn++ % p->k;
    return labels;
}

/* Rounds an embedding of pure noise, and checks the verdict. */
static int32_t *rounded(problem *p, fairsmw_report *report) {
    uint64_t state = p->options.seed;
    int32_t *labels = NEW(int32_t, p->n);
    fairsmw_real *H = NEW(fairsmw_real, p->n * p->k);
    for (int32_t e = 0; e < p->n * p->k; e++) H[e] = REAL(random_unit(&state) - 0.5);
    p->options.proportionality = p->percent > 0 ? REAL(p->percent / 100.0) : FAIRSMW_OFF;
    p->options.min_size = p->min_size > 0 ? p->min_size : FAIRSMW_OFF;
    const fairsmw_status status =
        fairsmw_round(&p->graph, p->groups, p->k, H, &p->options, labels, report);
    CHECK_EQUAL(status, is_fair(p, labels) ? FAIRSMW_OK : FAIRSMW_FALLS_SHORT);
    check_labels(labels, p->n, p->k);
    return labels;
}

static edge_list any_edges(uint64_t *state, int32_t n, const int32_t *groups) {
    const int32_t kind = random_below(state, 8);
    if (kind == 0) return no_edges(n);
    if (kind == 1) return star(n);
    if (kind == 2) return path(n);
    const double chance = (0.5 + 6 * random_unit(state)) / n;
    const edge_list drawn = random_edges(state, n, chance, kind == 3 ? 1e9 : kind == 4 ? 10 : 1);
    edge_list list = no_edges(n);
    for (size_t e = 0; e < drawn.count; e++) {
        const int32_t a = drawn.ends[2 * e], b = drawn.ends[2 * e + 1];
        if (kind == 5 && groups[a] != groups[b]) continue;
        add_edge(&list, a, b, kind == 4 && e % 5 == 0 ? 0 : (double)drawn.weights[e]);
        if (kind == 6 && e % 3 == 0) add_edge(&list, a, a, 2);
    }
    return list;
}

/* Any kind of graph, with groups of uneven size, some unknown, and floors from off to strict. */
static problem any_problem(int seed, int32_t most_nodes, int32_t most_groups, int32_t most_k) {
    const int32_t percents[] = {0, 30, 50, 80, 80, 80, 90, 95, 100};
    uint64_t state = (uint64_t)seed;
    problem p;
    memset(&p, 0, sizeof p);
    p.n = most_nodes - random_below(&state, most_nodes * 2 / 3);
    p.h = 1 + random_below(&state, most_groups);
    p.k = 1 + random_below(&state, most_k < p.n ? most_k : p.n);
    p.groups = NEW(int32_t, p.n);
    const double skew = 1 + 2 * random_unit(&state), unknown = seed % 3 ? 0 : random_unit(&state);
    for (int32_t i = 0; i < p.n; i++) {
        p.groups[i] = (int32_t)(p.h * pow(random_unit(&state), skew));
        if (random_unit(&state) < unknown) p.groups[i] = FAIRSMW_UNKNOWN;
    }
    p.graph = graph_of(any_edges(&state, p.n, p.groups));
    p.percent = percents[random_below(&state, COUNT(percents))];
    const int32_t sizes[] = {0, (p.n - 1) / p.k / 4 + 1, p.n / p.k / 2, p.n / p.k, p.n / p.k + 1};
    p.min_size = sizes[random_below(&state, COUNT(sizes))];
    p.options.seed = (uint64_t)seed;
    check_context("seed %d: n %d, h %d, k %d, floors %d%% and %d", seed, p.n, p.h, p.k, p.percent,
                  p.min_size);
    return p;
}

/* The promise, floor by floor: whatever dealing achieves for the sizes or a group is achieved. */
static int check_promise(problem *p) {
    const int32_t *labels = rounded(p, NULL), *deal = dealt(p);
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
        problem p = seed % 2 ? any_problem(seed, 300, 6, 8) : any_problem(seed, 30, 3, 30);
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
        problem p = any_problem(seed, seed % 8 ? 10 : 12, 3, seed % 8 ? 4 : 3);
        /* Every other problem is one that dealing fails, though the sizes are free. */
        for (int other = 1000 * seed; seed % 2 && (p.percent % 100 == 0 || p.min_size > 1 ||
                                                   p.k < 2 || is_fair(&p, dealt(&p)));
             other++)
            p = any_problem(other, 10, 2, 3);
        const int32_t *labels = rounded(&p, NULL);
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

/* A problem on a path, whose groups have the given sizes and lie in runs. */
static problem runs(const int32_t *sizes, int32_t h, int32_t k) {
    problem p;
    memset(&p, 0, sizeof p);
    for (int32_t g = 0; g < h; g++) p.n += sizes[g];
    p.groups = NEW(int32_t, p.n);
    for (int32_t g = 0, i = 0; g < h; g++)
        for (int32_t member = 0; member < sizes[g]; member++) p.groups[i++] = g;
    p.graph = graph_of(path(p.n));
    p.h = h, p.k = k, p.percent = 80, p.min_size = (p.n - 1) / k / 4 + 1;
    return p;
}

static void floors_beyond_dealing_are_met_by_uneven_clusters(void) {
    const int32_t sizes[][4] = {{7, 500, 300, 193}, {6, 13, 2000, 900}, {4, 8, 12, 16}};
    const int32_t ks[] = {5, 5, 3}, percents[] = {80, 80, 100};
    for (int i = 0; i < COUNT(ks); i++) {
        problem p = runs(sizes[i], 4, ks[i]);
        p.percent = percents[i];
        check_context("case %d", i);
        CHECK(!is_fair(&p, dealt(&p)));
        CHECK(is_fair(&p, rounded(&p, NULL)));
    }
}

static void a_tiny_group_costs_no_other_its_floor(void) {
    const int32_t sizes[] = {400, 3, 250, 7};
    problem p = runs(sizes, 4, 5);
    fairsmw_report report;
    const int32_t *labels = rounded(&p, &report);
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
    CHECK(group_is_fair(&p, rounded(&p, &report), 1));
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
