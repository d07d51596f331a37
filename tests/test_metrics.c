/* fairsmw_audit and fairsmw_error_rate against sums by hand and against their definitions. */
#include "support/verify.h"

#include <math.h>
#include <string.h>

#define CLOSE BY_PRECISION(1e-5, 1e-12)
#define SHORT_OF_A_FLOOR (FAIRSMW_SHORT_OF_PROPORTIONALITY | FAIRSMW_SHORT_OF_SIZE)

/* A path of seven: a a a b | b b ?, with a loop of weight 2 on the last node. */
static void worked_example(void) {
    static const int32_t groups[] = {0, 0, 0, 1, 1, 1, FAIRSMW_UNKNOWN};
    static const int32_t labels[] = {0, 0, 0, 0, 1, 1, 1}, members[] = {3, 1, 0, 2};
    static const char *const names[] = {"alpha", "beta"};
    const fairsmw_options options = {.group_names = names};
    edge_list edges = path(7);
    add_edge(&edges, 6, 6, 2);
    const fairsmw_graph graph = graph_of(edges);
    fairsmw_cluster_score scores[2];
    fairsmw_report report;
    int32_t counts[4];

    CHECK_EQUAL(fairsmw_audit(&graph, groups, 2, labels, &options, scores, counts, &report),
                FAIRSMW_FALLS_SHORT);
    CHECK(!memcmp(counts, members, sizeof counts));
    CHECK_NEAR(scores[0].balance, 1.0 / 3, CLOSE);
    CHECK_NEAR(scores[0].proportionality, 0.5, CLOSE);
    CHECK_NEAR(report.average_balance, 1.0 / 6, CLOSE);
    CHECK_NEAR(report.ncut, 1.0 / 7 + 1.0 / 7, CLOSE);
    CHECK_EQUAL(report.proportionality, 0);
    CHECK(report.worst_group == 0 && report.worst_cluster == 1);
    CHECK(report.smallest_cluster == 3 && report.largest_cluster == 4);
    CHECK(report.proportionality_floor == REAL(0.8) && report.size_floor == 1);
    CHECK_EQUAL(report.flags & SHORT_OF_A_FLOOR, FAIRSMW_SHORT_OF_PROPORTIONALITY);
    CHECK_CONTAINS(report.message, "alpha");
}

/* Checks one cluster's counts and score against the definitions. Returns that score. */
static fairsmw_cluster_score check_score(const instance *in, int32_t h, const int32_t *labels,
                                         int32_t c, const int32_t *counts,
                                         fairsmw_cluster_score got) {
    double *inside = NEW(double, h), *everywhere = NEW(double, h), known_inside = 0, known = 0;
    double size = 0, cut = 0, volume = 0, fewest = HUGE_VAL, most = 0, proportionality = 1;
    for (int32_t i = 0; i < in->graph.n; i++) {
        if (in->groups[i] != FAIRSMW_UNKNOWN) {
            inside[in->groups[i]] += labels[i] == c;
            known_inside += labels[i] == c;
            everywhere[in->groups[i]]++;
            known++;
        }
        if (labels[i] != c) continue;
        size++;
        for (size_t e = in->graph.offsets[i]; e < in->graph.offsets[i + 1]; e++) {
            volume += weight_at(&in->graph, e);
            if (labels[in->graph.neighbors[e]] != c) cut += weight_at(&in->graph, e);
        }
    }
    for (int32_t s = 0; s < h; s++) {
        CHECK_EQUAL(counts[s], inside[s]);
        if (everywhere[s] == 0) continue;
        const double r = inside[s] / fmax(1, known_inside) / (everywhere[s] / known);
        proportionality = fmin(proportionality, r > 1 ? 1 / r : r);
        fewest = fmin(fewest, inside[s]);
        most = fmax(most, inside[s]);
    }
    CHECK_EQUAL(got.size, size);
    CHECK_NEAR(got.cut, cut, CLOSE * cut);
    CHECK_NEAR(got.volume, volume, CLOSE * volume);
    CHECK_NEAR(got.balance, fewest / fmax(1, most), CLOSE);
    CHECK_NEAR(got.proportionality, proportionality, CLOSE);
    return got;
}

static void check_audit(const instance *in, int32_t h, int32_t k, const int32_t *labels) {
    fairsmw_cluster_score *scores = NEW(fairsmw_cluster_score, k);
    int32_t *counts = NEW(int32_t, k * h);
    fairsmw_report report;
    const fairsmw_status status =
        fairsmw_audit(&in->graph, in->groups, k, labels, NULL, scores, counts, &report);
    double balance = 0, ncut = 0, least = 1, smallest = in->graph.n, largest = 0;
    for (int32_t c = 0; c < k; c++) {
        const fairsmw_cluster_score s = check_score(in, h, labels, c, counts + c * h, scores[c]);
        balance += (double)s.balance / k;
        ncut += s.volume > 0 ? s.cut / s.volume : 0;
        least = fmin(least, s.proportionality);
        smallest = fmin(smallest, s.size);
        largest = fmax(largest, s.size);
        CHECK_EQUAL(!!(s.flags & FAIRSMW_SHORT_OF_SIZE), 4 * k * s.size < in->graph.n);
        if (fabs(s.proportionality - 0.8) > CLOSE)
            CHECK_EQUAL(!!(s.flags & FAIRSMW_SHORT_OF_PROPORTIONALITY), s.proportionality < 0.8);
        CHECK_EQUAL(s.flags & SHORT_OF_A_FLOOR & ~report.flags, 0);
    }
    CHECK_NEAR(report.average_balance, balance, CLOSE);
    CHECK_NEAR(report.ncut, ncut, CLOSE * k);
    CHECK_EQUAL(report.proportionality, least);
    CHECK(report.smallest_cluster == smallest && report.largest_cluster == largest);
    CHECK_EQUAL(status, report.flags & SHORT_OF_A_FLOOR ? FAIRSMW_FALLS_SHORT : FAIRSMW_OK);
    if (least < 1) CHECK_EQUAL(scores[report.worst_cluster].proportionality, least);
}

/* With unknown and absent groups, isolated nodes, self-loops and empty clusters. */
static void random_labels_match_the_definitions(void) {
    for (int seed = first_seed(); seed < end_seed(300); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        const int32_t n = 8 + random_below(&state, 90), h = 2 + seed % 5, k = 1 + seed % 7;
        edge_list edges = random_edges(&state, n, 3.0 / n, seed % 2 ? 1 : 50);
        int32_t *groups = random_groups(&state, n, h, seed % 3 ? 0 : 0.3);
        add_edge(&edges, 0, 0, 1);
        groups[0] = h - 1;
        groups[1] = 0;
        const instance in = {"random", graph_of(edges), groups};
        check_context("seed %d", seed);
        check_audit(&in, h, k, random_groups(&state, n, k, 0));
        check_release(mark);
    }
}

/* Two clusters of 20, split 8:12 and 12:8, have a proportionality of exactly 0.8. */
static void floors_are_met_at_equality(void) {
    static const struct {
        double proportionality;
        int32_t min_size;
        uint32_t flags;
    } cases[] = {{0, 0, FAIRSMW_HELD_BY_PROPORTIONALITY},
                 {0.801, 0, FAIRSMW_SHORT_OF_PROPORTIONALITY},
                 {0.5, 19, 0},
                 {FAIRSMW_OFF, 20, FAIRSMW_HELD_BY_SIZE},
                 {FAIRSMW_OFF, 21, FAIRSMW_SHORT_OF_SIZE},
                 {FAIRSMW_OFF, FAIRSMW_OFF, 0}};
    const fairsmw_graph graph = graph_of(ring(40));
    int32_t groups[40];
    for (int32_t i = 0; i < 40; i++) groups[i] = i >= 8 && i < 28;
    for (int i = 0; i < COUNT(cases); i++) {
        const fairsmw_options options = {.proportionality = REAL(cases[i].proportionality),
                                         .min_size = cases[i].min_size};
        fairsmw_report report;
        check_context("case %d", i);
        CHECK_EQUAL(
            fairsmw_audit(&graph, groups, 2, groups_in_runs(40, 2), &options, NULL, NULL, &report),
            cases[i].flags & SHORT_OF_A_FLOOR ? FAIRSMW_FALLS_SHORT : FAIRSMW_OK);
        CHECK_EQUAL(report.flags, cases[i].flags);
        CHECK_EQUAL(report.proportionality_floor == 0, cases[i].proportionality == FAIRSMW_OFF);
        CHECK_EQUAL(report.size_floor == 0, cases[i].min_size == FAIRSMW_OFF);
    }
}

static void a_long_group_name_is_cut_to_fit(void) {
    char *name = memset(NEW(char, 1001), 'x', 1000);
    const char *const names[] = {name, name};
    const fairsmw_options options = {.group_names = names};
    const fairsmw_graph graph = graph_of(ring(8));
    const int32_t *halves = groups_in_runs(8, 2);
    fairsmw_report report;
    CHECK_EQUAL(fairsmw_audit(&graph, halves, 2, halves, &options, NULL, NULL, &report), 1);
    CHECK(memchr(report.message, '\0', sizeof report.message));
    CHECK_CONTAINS(report.message, "xxxx");
}

static void every_flag_has_its_own_sentence(void) {
    for (unsigned a = 1; a <= FAIRSMW_SHORT_OF_RULES; a *= 2) {
        const char *text = fairsmw_flag_text((fairsmw_flag)a);
        CHECK(strlen(text) > 10);
        for (unsigned b = 0; b < a; b = b ? 2 * b : 1)
            CHECK(strcmp(text, fairsmw_flag_text((fairsmw_flag)b)) != 0);
    }
}

/* The most agreement of any matching, by the best for each set of true clusters. */
static double best_matching(matrix overlap) {
    double *best = NEW(double, 1 << overlap.rows);
    for (int set = 1; set < 1 << overlap.rows; set++) {
        int row = -1;
        for (int j = 0; j < overlap.rows; j++) row += set >> j & 1;
        for (int j = 0; j < overlap.rows; j++)
            if (set >> j & 1)
                best[set] = fmax(best[set], best[set - (1 << j)] + AT(overlap, row, j));
    }
    return best[(1 << overlap.rows) - 1];
}

static void error_rate_finds_the_best_matching(void) {
    for (int seed = first_seed(); seed < end_seed(300); seed++) {
        uint64_t state = (uint64_t)seed;
        const int32_t k = 1 + seed % 10, n = k + random_below(&state, 150);
        const int32_t *labels = random_groups(&state, n, k, 0);
        const int32_t *truth = random_groups(&state, n, 1 + random_below(&state, k), 0);
        const matrix overlap = zeros(k, k);
        fairsmw_real rate = -1;
        for (int32_t i = 0; i < n; i++) AT(overlap, labels[i], truth[i])++;
        check_context("seed %d", seed);
        CHECK_EQUAL(fairsmw_error_rate(n, k, labels, truth, NULL, &rate, NULL), FAIRSMW_OK);
        CHECK_NEAR(rate, 1 - best_matching(overlap) / n, CLOSE);
    }
}

static void error_rate_ignores_the_names_of_many_clusters(void) {
    uint64_t state = 1;
    const int32_t *name = random_order(&state, 200), *truth = groups_in_turn(2000, 200);
    int32_t labels[2000];
    fairsmw_real rate = -1;
    for (int32_t i = 0; i < 2000; i++) labels[i] = i < 100 ? name[199] : name[truth[i]];
    CHECK_EQUAL(fairsmw_error_rate(2000, 200, labels, truth, NULL, &rate, NULL), FAIRSMW_OK);
    CHECK_NEAR(rate, 0.05, CLOSE);
}

/* A failed join leaves every group unknown, and such labels must not pass for fair in silence. */
static void having_nothing_to_mirror_is_flagged(void) {
    const fairsmw_graph graph = graph_of(path(4));
    const int32_t labels[] = {0, 0, 1, 1};
    const int32_t groups[3][4] = {{-1, -1, -1, -1}, {2, -1, 2, 2}, {0, 1, 0, 1}};
    fairsmw_report report;
    for (int g = 0; g < 4; g++) {
        CHECK(
            !fairsmw_audit(&graph, g < 3 ? groups[g] : NULL, 2, labels, NULL, NULL, NULL, &report));
        CHECK_EQUAL((report.flags & FAIRSMW_ONE_GROUP) != 0, g < 2);
    }
}

int main(void) {
    RUN(having_nothing_to_mirror_is_flagged);
    RUN(worked_example);
    RUN(random_labels_match_the_definitions);
    RUN(floors_are_met_at_equality);
    RUN(a_long_group_name_is_cut_to_fit);
    RUN(every_flag_has_its_own_sentence);
    RUN(error_rate_finds_the_best_matching);
    RUN(error_rate_ignores_the_names_of_many_clusters);
    return check_done();
}
