/* Making problems. judge.c has the rest of problems.h. */
#include "problems.h"

#include <math.h>
#include <string.h>

problem problem_on(edge_list edges, const int32_t *groups, int32_t attributes, int32_t k) {
    problem p = {.graph = graph_of(edges), .n = edges.n, .k = k, .attributes = attributes};
    p.groups = groups;
    p.percent = 80;
    p.min_size = (p.n - 1) / k / 4 + 1;
    for (int32_t a = 0; a < attributes; a++) {
        int32_t last = 0;
        for (int32_t i = 0; i < p.n; i++)
            if (groups[i * attributes + a] > last) last = groups[i * attributes + a];
        p.h = p.first[a + 1] = p.first[a] + last + 1;
    }
    return p;
}

problem runs(const int32_t *sizes, int32_t h, int32_t k) {
    int32_t n = 0;
    for (int32_t g = 0; g < h; g++) n += sizes[g];
    int32_t *groups = NEW(int32_t, n);
    for (int32_t g = 0, i = 0; g < h; g++)
        for (int32_t member = 0; member < sizes[g]; member++) groups[i++] = g;
    return problem_on(path(n), groups, 1, k);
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

problem any_problem(int seed, int32_t most_nodes, int32_t attributes, int32_t most_groups,
                    int32_t most_k) {
    const int32_t percents[] = {0, 30, 50, 80, 80, 80, 90, 95, 100};
    uint64_t state = (uint64_t)seed;
    const int32_t n = most_nodes - random_below(&state, most_nodes * 2 / 3);
    const int32_t h = 1 + random_below(&state, most_groups);
    const int32_t k = 1 + random_below(&state, most_k < n ? most_k : n);
    const double skew = 1 + 2 * random_unit(&state), unknown = seed % 3 ? 0 : random_unit(&state);
    int32_t *groups = NEW(int32_t, n * attributes);
    for (int32_t e = 0; e < n * attributes; e++) {
        groups[e] = (int32_t)(h * pow(random_unit(&state), skew));
        if (random_unit(&state) < unknown) groups[e] = FAIRSMW_UNKNOWN;
    }
    problem p = problem_on(any_edges(&state, n, groups), groups, attributes, k);
    p.percent = percents[random_below(&state, COUNT(percents))];
    const int32_t sizes[] = {0, p.min_size, n / k / 2, n / k, n / k + 1};
    p.min_size = sizes[random_below(&state, COUNT(sizes))];
    p.options.seed = (uint64_t)seed;
    check_context("seed %d: n %d, h %d, k %d, floors %d%% and %d", seed, n, p.h, k, p.percent,
                  p.min_size);
    return p;
}

/* Node i is the witness's cluster i % k. Each cluster gets the same count of each group but the
   first, from a place that varies with the cluster; neighbouring nodes tend to be alike. */
static void fill_attribute(uint64_t *state, int32_t *groups, int32_t stride, int32_t n, int32_t k) {
    const int32_t size = n / k, h = 2 + random_below(state, 2), start = random_below(state, size);
    const int32_t members = 1 + random_below(state, size / 4), unknown = random_below(state, 2);
    for (int32_t c = 0; c < k; c++) {
        int32_t place = start + random_below(state, size / 3);
        for (int32_t j = 0; j < (h - 1) * members + unknown; j++, place++) {
            const int32_t node = place % size * k + c, g = 1 + j / members;
            groups[(size_t)node * (size_t)stride] = g < h ? g : FAIRSMW_UNKNOWN;
        }
    }
}

problem solvable_problem(uint64_t *state, int32_t n, int32_t attributes, int32_t k,
                         int32_t **witness) {
    int32_t *groups = NEW(int32_t, n * attributes);
    for (int32_t a = 0; a < attributes; a++) fill_attribute(state, groups + a, attributes, n, k);
    problem p = problem_on(communities(state, n, k, 6), groups, attributes, k);
    p.min_size = (n + k - 1) / k - 1;
    p.options.max_size = n / k + 1;
    p.options.seed = (uint64_t)random_below(state, 1000);
    *witness = groups_in_turn(n, k);
    CHECK_EQUAL(shortfalls(&p, *witness), 0);
    return p;
}

/* The list doubles whenever its length is 0 or a power of two. */
void add_rule(problem *p, fairsmw_rule_kind kind, int32_t node, int32_t other) {
    const int32_t count = p->options.rule_count++;
    fairsmw_rule *rules = (fairsmw_rule *)p->options.rules;
    if ((count & (count - 1)) == 0) {
        rules = NEW(fairsmw_rule, 2 * count + 1);
        if (count > 0) memcpy(rules, p->options.rules, (size_t)count * sizeof *rules);
    }
    rules[count] = (fairsmw_rule){kind, node, other};
    p->options.rules = rules;
}

void add_rules_kept_by(problem *p, uint64_t *state, const int32_t *labels, int32_t count,
                       int32_t kinds) {
    for (int32_t r = 0; r < count; r++) {
        const fairsmw_rule_kind kind = (fairsmw_rule_kind)random_below(state, kinds);
        const int32_t node = random_below(state, p->n);
        int32_t other = random_below(state, p->n), left = p->n;
        for (; left > 0 && (labels[other] == labels[node]) != (kind == FAIRSMW_TOGETHER); left--)
            other = (other + 1) % p->n;
        if (kind == FAIRSMW_FIX) other = labels[node];
        if (kind == FAIRSMW_FIX || left > 0) add_rule(p, kind, node, other);
    }
}

int32_t *dealt(const problem *p) {
    int32_t *labels = NEW(int32_t, p->n), turn = 0;
    for (int32_t g = 0; g <= p->h; g++)
        for (int32_t i = 0; i < p->n; i++)
            if (p->groups[i] == (g < p->h ? g : FAIRSMW_UNKNOWN)) labels[i] = turn++ % p->k;
    return labels;
}

int next_labels(const problem *p, int32_t *labels) {
    for (int32_t i = 0; i < p->n; i++) {
        if (++labels[i] < p->k) return 1;
        labels[i] = 0;
    }
    return 0;
}
