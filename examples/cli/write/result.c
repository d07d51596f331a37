#include "result.h"

#include <math.h>

int32_t known_in(const result *r, const mirror *m, int32_t cluster) {
    int32_t known = 0;
    for (int32_t g = 0; g < m->groups->count; g++) known += counts_of(r, m, cluster)[g];
    return known;
}

double balance_of(const mirror *m, const int32_t *counts) {
    double fewest = HUGE_VAL, most = 1;
    if (m->groups->count < 2) return 1;
    for (int32_t g = 0; g < m->groups->count; g++) {
        fewest = fmin(fewest, counts[g]);
        most = fmax(most, counts[g]);
    }
    return fewest / most;
}

/* In the library's own arithmetic, so that both agree on a share that sits on the floor. */
double likeness(const mirror *m, int32_t group, int32_t count, int32_t known) {
    if (m->groups->count < 2) return 1;
    const double here = (double)count * m->known, overall = (double)m->sizes[group] * known;
    return count > 0 ? fmin(here, overall) / fmax(here, overall) : 0;
}

double proportionality_in(const result *r, const mirror *m, int32_t cluster) {
    const int32_t known = known_in(r, m, cluster);
    double least = 1;
    for (int32_t g = 0; g < m->groups->count; g++)
        least = fmin(least, likeness(m, g, counts_of(r, m, cluster)[g], known));
    return least;
}

static void add_cluster(mirror *m, const result *r, int32_t cluster) {
    const int32_t *counts = counts_of(r, m, cluster), known = known_in(r, m, cluster);
    m->average_balance += balance_of(m, counts) / r->k;
    for (int32_t g = 0; g < m->groups->count; g++) {
        const double ratio =
            known > 0 ? (double)counts[g] * m->known / ((double)m->sizes[g] * known) : 0;
        const double alike = likeness(m, g, counts[g], known);
        m->least_ratio = fmin(m->least_ratio, ratio);
        m->most_ratio = fmax(m->most_ratio, ratio);
        if (alike >= m->proportionality) continue;
        m->proportionality = alike;
        m->worst_group = g;
        m->worst_cluster = cluster;
    }
}

static mirror mirror_of(const result *r, const attribute *a) {
    mirror m = {.title = a->title,
                .groups = &a->groups,
                .first = a->first,
                .sizes = r->group_sizes + a->first,
                .proportionality = 1,
                .least_ratio = 1,
                .most_ratio = 1};
    for (int32_t g = 0; g < a->groups.count; g++) m.known += m.sizes[g];
    for (int32_t c = 0; c < r->k; c++) add_cluster(&m, r, c);
    return m;
}

static void count_groups(result *r) {
    const dataset *d = r->data;
    const int32_t *group = d->groups;
    r->group_sizes = NEW(int32_t, r->h);
    for (int32_t i = 0; i < d->graph.n; i++) {
        int lacks_one = 0;
        for (int32_t a = 0; a < d->attribute_count; a++, group++) {
            lacks_one |= *group == FAIRSMW_UNKNOWN;
            if (*group != FAIRSMW_UNKNOWN) r->group_sizes[d->attributes[a].first + *group]++;
        }
        r->unknown += lacks_one;
    }
}

static void count_omissions(result *r, int32_t a) {
    const population *people = &r->data->people;
    const names *listed = &people->attributes[a].groups;
    names groups = {0};
    for (int32_t g = 0; g < listed->count; g++) (void)names_add(&groups, names_get(listed, g));
    const int32_t *in_order = names_sort(&groups);
    omission *of_group = NEW(omission, groups.count + 1); /* the unknown last */
    for (int32_t person = 0; person < people->ids.count; person++) {
        const int32_t group = group_of(people, person, a);
        omission *o = &of_group[group == FAIRSMW_UNKNOWN ? groups.count : in_order[group]];
        o->listed++;
        o->left_out += node_of(r->data, person) == NOT_FOUND;
    }
    for (int32_t g = 0; g <= groups.count; g++) {
        if (of_group[g].left_out == 0) continue;
        of_group[g].attribute = a;
        if (g < groups.count) of_group[g].group = names_get(&groups, g);
        MAKE_ROOM(r->omissions, r->omission_count);
        r->omissions[r->omission_count++] = of_group[g];
    }
    release(of_group);
}

static void count_moves(result *r) {
    const int32_t *previous = r->data->previous;
    for (int32_t i = 0; previous && i < r->data->graph.n; i++) {
        r->new_nodes += previous[i] == FAIRSMW_UNKNOWN;
        r->moves += previous[i] != FAIRSMW_UNKNOWN && previous[i] != r->labels[i];
    }
}

void score_labels(result *r, dataset *d) {
    sort_groups(d);
    fairsmw_options options = dataset_options(d, r->settings);
    options.rounding = FAIRSMW_ROUND_FAIR;
    r->h = d->group_names.count;
    r->scores = NEW(fairsmw_cluster_score, r->k);
    r->counts = NEW(int32_t, (size_t)r->k * (size_t)(r->h + 1));
    checked(fairsmw_audit(&d->graph, d->groups, r->k, r->labels, &options, r->scores, r->counts,
                          &r->audit),
            &r->audit);
    count_groups(r);
    r->mirrors = NEW(mirror, d->attribute_count);
    r->whole_balance = 1;
    for (int32_t a = 0; a < d->attribute_count; a++) {
        r->mirrors[a] = mirror_of(r, &d->attributes[a]);
        r->whole_balance = fmin(r->whole_balance, balance_of(&r->mirrors[a], r->mirrors[a].sizes));
        if (d->graph.n < d->people.ids.count) count_omissions(r, a);
    }
    count_moves(r);
}

int breaks_rule(const result *r, int32_t rule) {
    const fairsmw_rule *it = &r->data->rules.items[rule];
    const int32_t cluster = it->kind == FAIRSMW_FIX ? it->other : r->labels[it->other];
    return (r->labels[it->node] == cluster) == (it->kind == FAIRSMW_APART);
}

int converged(const result *r) {
    return !((r->labelling.flags | r->exact.report.flags) & FAIRSMW_SHORT_OF_CONVERGENCE);
}

int32_t choose_largest(const int32_t *sizes, int32_t count, int32_t room, int32_t *chosen) {
    int32_t taken = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t ahead = 0;
        for (int32_t other = 0; other < count && ahead < room; other++)
            ahead += sizes[other] + (other < i) > sizes[i];
        if (ahead < room) chosen[taken++] = i;
    }
    return taken;
}

double shown_proportionality(double proportionality) {
    return floor(1000 * proportionality + 1e-9) / 1000;
}
