/* Judging labels, and holding the library's verdicts to that. problems.h declares it. */
#include "heap.h"
#include "problems.h"
#include "verify.h"

#include <math.h>
#include <string.h>

enum {
    SHORT_OF_TERMS = FAIRSMW_SHORT_OF_PROPORTIONALITY | FAIRSMW_SHORT_OF_SIZE |
                     FAIRSMW_SHORT_OF_CEILING | FAIRSMW_SHORT_OF_RULES
};

int32_t *counts_of(const problem *p, const int32_t *labels) {
    int32_t *counts = NEW(int32_t, p->k * p->h);
    for (int32_t i = 0; i < p->n; i++)
        for (int32_t a = 0; a < p->attributes; a++) {
            const int32_t g = p->groups[i * p->attributes + a];
            if (g != FAIRSMW_UNKNOWN) counts[labels[i] * p->h + p->first[a] + g]++;
        }
    return counts;
}

/* The size of the smallest cluster for a sign of 1, and of the largest for -1. */
static int32_t extreme_size(const problem *p, const int32_t *labels, int32_t sign) {
    const size_t mark = check_mark();
    int32_t *size = NEW(int32_t, p->k), least = p->n;
    for (int32_t i = 0; i < p->n; i++) size[labels[i]] += sign;
    for (int32_t c = 0; c < p->k; c++) least = size[c] < least ? size[c] : least;
    check_release(mark);
    return sign * least;
}

int32_t smallest_size(const problem *p, const int32_t *labels) {
    return extreme_size(p, labels, 1);
}

int32_t largest_size(const problem *p, const int32_t *labels) {
    return extreme_size(p, labels, -1);
}

int32_t moves_from(const problem *p, const int32_t *previous, const int32_t *labels) {
    int32_t moves = 0;
    for (int32_t i = 0; previous && i < p->n; i++)
        moves += previous[i] != FAIRSMW_UNKNOWN && previous[i] != labels[i];
    return moves;
}

double ncut_of(const problem *p, const int32_t *labels) {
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

typedef struct fraction {
    int64_t above, below;
} fraction;

/* The least min(r, 1/r) of group g in any cluster. */
static fraction proportionality_of(const problem *p, const int32_t *labels, int32_t g) {
    const size_t mark = check_mark();
    int64_t *count = NEW(int64_t, p->k), *known = NEW(int64_t, p->k), members = 0, all = 0;
    int32_t a = 0;
    while (a + 1 < p->attributes && p->first[a + 1] <= g) a++;
    for (int32_t i = 0; i < p->n; i++) {
        const int32_t own = p->groups[i * p->attributes + a];
        count[labels[i]] += own == g - p->first[a], members += own == g - p->first[a];
        known[labels[i]] += own >= 0, all += own >= 0;
    }
    fraction least = {1, 1};
    for (int32_t c = 0; c < p->k && members > 0 && members < all; c++) {
        const int64_t here = count[c] * all, overall = members * known[c];
        fraction r = {here < overall ? here : overall, here < overall ? overall : here};
        if (here == 0) r.below = 1;
        if ((double)r.above * (double)least.below < (double)least.above * (double)r.below)
            least = r;
    }
    check_release(mark);
    return least;
}

int group_is_fair(const problem *p, const int32_t *labels, int32_t g) {
    const fraction r = proportionality_of(p, labels, g);
    return 100 * r.above >= p->percent * r.below;
}

static int keeps(fairsmw_rule rule, const int32_t *labels) {
    if (rule.kind == FAIRSMW_FIX) return labels[rule.node] == rule.other;
    return (labels[rule.node] == labels[rule.other]) == (rule.kind == FAIRSMW_TOGETHER);
}

uint32_t shortfalls(const problem *p, const int32_t *labels) {
    const int32_t smallest = smallest_size(p, labels), ceiling = p->options.max_size;
    uint32_t flags = smallest < p->min_size || smallest == 0 ? FAIRSMW_SHORT_OF_SIZE : 0;
    if (ceiling > 0 && largest_size(p, labels) > ceiling) flags |= FAIRSMW_SHORT_OF_CEILING;
    for (int32_t r = 0; r < p->options.rule_count; r++)
        if (!keeps(p->options.rules[r], labels)) flags |= FAIRSMW_SHORT_OF_RULES;
    for (int32_t g = 0; g < p->h; g++)
        if (!group_is_fair(p, labels, g)) return flags | FAIRSMW_SHORT_OF_PROPORTIONALITY;
    return flags;
}

static void check_rule_counts(const problem *p, const result *r) {
    int32_t broken = 0, first = -1;
    for (int32_t i = 0; i < p->options.rule_count; i++)
        if (!keeps(p->options.rules[i], r->labels) && broken++ == 0) first = i;
    CHECK_EQUAL(r->details.broken_rules, broken);
    CHECK_EQUAL(r->details.rule, first);
}

static void check_verdicts(const problem *p, const result *r) {
    const uint32_t flags = shortfalls(p, r->labels);
    double least = 1;
    for (int32_t g = 0; g < p->h; g++) {
        const fraction ratio = proportionality_of(p, r->labels, g);
        least = fmin(least, (double)ratio.above / (double)ratio.below);
        if (g == r->report.worst_group)
            CHECK_NEAR(r->report.proportionality, (double)ratio.above / (double)ratio.below, 1e-6);
    }
    CHECK_EQUAL(r->status, flags ? FAIRSMW_FALLS_SHORT : FAIRSMW_OK);
    CHECK_EQUAL(r->report.flags & SHORT_OF_TERMS, flags);
    CHECK_EQUAL(r->report.message[0] != '\0', flags != 0);
    CHECK_NEAR(r->report.proportionality, least, 1e-6);
    CHECK_NEAR(r->report.ncut, ncut_of(p, r->labels), p->k * BY_PRECISION(1e-5, 1e-12));
    CHECK_EQUAL(r->report.smallest_cluster, smallest_size(p, r->labels));
    CHECK_EQUAL(r->report.largest_cluster, largest_size(p, r->labels));
    CHECK_EQUAL(r->details.moves, moves_from(p, p->options.previous, r->labels));
    check_rule_counts(p, r);
}

static fairsmw_options options_for(const problem *p, result *r) {
    fairsmw_options options = p->options;
    options.proportionality = p->percent > 0 ? REAL(p->percent / 100.0) : FAIRSMW_OFF;
    options.min_size = p->min_size > 0 ? p->min_size : FAIRSMW_OFF;
    options.attributes = p->attributes;
    options.details = memset(&r->details, 0x55, sizeof r->details);
    const size_t size = fairsmw_workspace_size(p->n, p->graph.offsets[p->n], p->h, p->k, &options);
    if (options.seed % 2 == 0 && size > 0) {
        options.workspace = memset(NEW(char, size), 0xff, size);
        options.workspace_size = size;
    }
    return options;
}

static int keeps_numbers(const problem *p) {
    for (int32_t r = 0; r < p->options.rule_count; r++)
        if (p->options.rules[r].kind == FAIRSMW_FIX) return 1;
    return p->options.previous != NULL;
}

/* fairsmw_round if there is an embedding, or else fairsmw_cluster. */
static result solved_from(const problem *p, const fairsmw_real *H) {
    result r = {.labels = NEW(int32_t, p->n)};
    const size_t mark = check_mark();
    const fairsmw_options options = options_for(p, &r);
    const int requests = heap.requests;
    r.status = H ? fairsmw_round(&p->graph, p->groups, p->k, H, &options, r.labels, &r.report)
                 : fairsmw_cluster(&p->graph, p->groups, p->k, &options, r.labels, &r.report);
    CHECK_AT_MOST(heap.requests - requests, !options.workspace);
    int32_t stray = 0;
    for (int32_t i = 0; i < p->n; i++)
        stray += r.labels[i] < 0 || r.labels[i] >= (r.status < 0 ? 1 : p->k);
    if (CHECK_EQUAL(stray, 0) && r.status >= 0) {
        check_verdicts(p, &r);
        CHECK_AT_LEAST(smallest_size(p, r.labels), 1);
        if (!keeps_numbers(p)) check_labels(r.labels, p->n, p->k);
    }
    check_release(mark);
    return r;
}

result clustered(const problem *p) { return solved_from(p, NULL); }

result rounded(const problem *p) {
    uint64_t state = p->options.seed;
    fairsmw_real *H = NEW(fairsmw_real, p->n * p->k);
    for (int32_t e = 0; e < p->n * p->k; e++) H[e] = REAL(random_unit(&state) - 0.5);
    return solved_from(p, H);
}

result audited(const problem *p, const int32_t *labels) {
    result r = {.labels = (int32_t *)labels};
    const size_t mark = check_mark();
    const fairsmw_options options = options_for(p, &r);
    fairsmw_cluster_score *scores = NEW(fairsmw_cluster_score, p->k);
    int32_t *counts = NEW(int32_t, p->k * p->h);
    r.status =
        fairsmw_audit(&p->graph, p->groups, p->k, labels, &options, scores, counts, &r.report);
    if (r.status >= 0) {
        check_verdicts(p, &r);
        CHECK(!memcmp(counts, counts_of(p, labels), (size_t)(p->k * p->h) * sizeof *counts));
        for (int32_t c = 0; c < p->k; c++)
            CHECK_EQUAL((scores[c].flags & FAIRSMW_SHORT_OF_CEILING) != 0,
                        options.max_size > 0 && scores[c].size > options.max_size);
    }
    check_release(mark);
    return r;
}
