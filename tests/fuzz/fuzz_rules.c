/* --rules and then --previous, after GRAPH and GROUPS. Whatever rules are let through, tying the
   nodes that must be together shows no contradiction among them. */
#include "command.h"

#include "read/constraints.h"

enum { CLUSTERS = 3 };

static int32_t party_of(const int32_t *ties, int32_t node) {
    while (ties[node] != node) node = ties[node];
    return node;
}

static void require_consistent(const dataset *d, int32_t ceiling) {
    const int32_t n = d->graph.n;
    const fairsmw_rule *const rules = d->rules.items, *const end = rules + d->rules.count;
    int32_t *ties = NEW(int32_t, n + CLUSTERS), *sizes = NEW(int32_t, n + CLUSTERS);
    for (int32_t i = 0; i < n + CLUSTERS; i++) ties[i] = i; /* a cluster is one more node */
    for (const fairsmw_rule *r = rules; r < end; r++) {
        const int fixes = r->kind == FAIRSMW_FIX;
        REQUIRE(r->node >= 0 && r->node < n && r->other >= 0 && r->other < (fixes ? CLUSTERS : n));
        if (r->kind != FAIRSMW_APART)
            ties[party_of(ties, r->node)] = party_of(ties, r->other + fixes * n);
    }
    for (const fairsmw_rule *r = rules; r < end; r++)
        REQUIRE(r->kind != FAIRSMW_APART || party_of(ties, r->node) != party_of(ties, r->other));
    for (int32_t c = 0; c < CLUSTERS; c++)
        REQUIRE(party_of(ties, n + c) != party_of(ties, n + (c + 1) % CLUSTERS));
    for (int32_t i = 0; i < n; i++) sizes[party_of(ties, i)]++;
    for (int32_t i = 0; ceiling > 0 && i < n + CLUSTERS; i++) REQUIRE(sizes[i] <= ceiling);
}

static void read_rules_and_previous(trial *t) {
    const settings s = take_settings(t, "cluster graph groups -k 3 --threads 1 --previous labels");
    source graph = take_file(t), groups = take_file(t), file = take_file(t);
    dataset *d = &t->data;
    names clusters = {0};
    buffer text = {0};
    for (int c = 0; c < CLUSTERS; c++) (void)names_add(&clusters, (span){&"012"[c], 1});
    read_graph_dataset(d, &graph, &groups, &s);
    require_sound(d);
    read_rules(&file, d, &clusters, &s);
    require_consistent(d, s.max_size);
    for (int32_t r = 0; r < d->rules.count; r++) put_rule(&text, d, r);
    file = take_file(t);
    read_previous(&file, d, &clusters, &s);
    for (int32_t i = 0; i < d->graph.n; i++)
        REQUIRE(d->previous[i] >= FAIRSMW_UNKNOWN && d->previous[i] < CLUSTERS);
}

FUZZ(read_rules_and_previous)
