#include "verdict.h"

#include "read/constraints.h"

#include <math.h>

enum { NAMED = 5 }; /* the most that one sentence lists */

const char *outcome_words(standing outcome) {
    return outcome == MET ? "passes" : outcome == MISSED ? "falls short" : "not judged";
}

/* Returns its text, to be written before the next check is added. */
static buffer *add_check(verdict *v, standing outcome) {
    MAKE_ROOM(v->checks, v->count);
    v->checks[v->count] = (check){outcome, {NULL, 0}};
    if (outcome == MISSED) v->outcome = MISSED;
    return &v->checks[v->count++].text;
}

static standing met_unless(int missed) { return missed ? MISSED : MET; }

/* Begins an item of a list, unless there have been enough. */
static int next_item(buffer *out, int32_t *count) {
    if (++*count > NAMED) return 0;
    if (*count > 1) put(out, ", ");
    return 1;
}

static void end_list(buffer *out, int32_t count) {
    if (count > NAMED) put_format(out, " and %d more", (int)(count - NAMED));
}

static int32_t count_groups_left_out(const result *r) {
    int32_t count = 0;
    for (int32_t i = 0; i < r->omission_count; i++) count += is_whole_group(&r->omissions[i]);
    return count;
}

/* Lists the groups that are left out wholly, or else all that have members left out. */
static void put_omissions(buffer *out, const result *r, int whole) {
    int32_t count = 0;
    for (int32_t i = 0; i < r->omission_count; i++) {
        const omission *o = &r->omissions[i];
        if ((whole && !is_whole_group(o)) || !next_item(out, &count)) continue;
        if (o->listed == 1)
            put(out, "the only node in ");
        else
            put_format(out, "%d of the %d nodes in ", (int)o->left_out, (int)o->listed);
        put(out, o->group.at ? "group " : "no known group");
        if (o->group.at) put(out, quoted(o->group));
        if (r->data->attribute_count > 1)
            put_format(out, " of %s", quoted(span_of(r->mirrors[o->attribute].title)));
    }
    end_list(out, count);
    put_char(out, '.');
}

static void check_groups_left_out(verdict *v, const result *r) {
    const int32_t count = count_groups_left_out(r);
    if (count == 0) return;
    buffer *out = add_check(v, MISSED);
    put(out, count > 1 ? "Whole groups are left out, so no cluster mirrors them: "
                       : "A whole group is left out, so no cluster mirrors it: ");
    put_omissions(out, r, 1);
}

static void check_nodes_left_out(verdict *v, const result *r) {
    const int32_t listed = r->data->people.ids.count, left_out = listed - r->data->graph.n;
    const int32_t rules = r->data->rules.on_left_out;
    if (left_out == 0) return;
    buffer *out = add_check(v, UNCHECKED);
    put_format(out,
               "%d of the %d nodes ha%s no cluster, and no part in any figure: ", (int)left_out,
               (int)listed, left_out > 1 ? "ve" : "s");
    put_omissions(out, r, 0);
    if (rules > 0)
        put_format(out, " %d rule%s such a node, and hold%s only for those who must be with it.",
                   (int)rules, rules > 1 ? "s name" : " names", rules > 1 ? "" : "s");
}

static void check_rules(verdict *v, const result *r, fairsmw_rule_kind kind) {
    static const char *const demands[] = {"two nodes share a cluster",
                                          "two nodes are in different clusters",
                                          "a node is in a given cluster"};
    const rule_list *rules = &r->data->rules;
    buffer list = {0};
    int32_t count = 0, broken = 0;
    for (int32_t i = 0; i < rules->count; i++) {
        if (rules->items[i].kind != kind) continue;
        count++;
        if (breaks_rule(r, i) && next_item(&list, &broken)) put_rule(&list, r->data, i);
    }
    end_list(&list, broken);
    if (broken > 0)
        put_format(add_check(v, MISSED), "Of %d rule%s that %s, %d %s broken: %s.", (int)count,
                   plural((size_t)count), demands[kind], (int)broken, broken > 1 ? "are" : "is",
                   list.bytes);
    else if (count > 0)
        put_format(add_check(v, MET), "Every rule that %s is kept (%d in all).", demands[kind],
                   (int)count);
    release(list.bytes);
}

static void check_size(verdict *v, const result *r, uint32_t flag) {
    const int is_floor = flag == FAIRSMW_SHORT_OF_SIZE;
    const int32_t bound = is_floor ? r->audit.size_floor : r->settings->max_size;
    const int32_t found = is_floor ? r->audit.smallest_cluster : r->audit.largest_cluster;
    int32_t count = 0, cluster = 0;
    for (int32_t c = 0; c < r->k; c++)
        count += is_floor ? r->scores[c].size < bound : r->scores[c].size > bound;
    while (r->scores[cluster].size != found) cluster++;
    buffer *out = add_check(v, met_unless(count > 0));
    put_format(out, "%s cluster has at %s %d node%s", count > 0 ? "Not every" : "Every",
               is_floor ? "least" : "most", (int)bound, plural((size_t)bound));
    if (count > 0)
        put_format(out, ": cluster %s has %d", quoted(names_get(&r->cluster_names, cluster)),
                   (int)found);
    else
        put_format(out, " (the %s has %d)", is_floor ? "smallest" : "largest", (int)found);
    if (count > 1)
        put_format(out, ", and %d more miss%s the bound too", (int)count - 1,
                   count > 2 ? "" : "es");
    put_char(out, '.');
}

/* Whether the earlier labels, with each new node where it is now, meet everything. */
static int needs_no_move(const result *r) {
    const dataset *d = r->data;
    const fairsmw_options options = dataset_options(d, r->settings);
    int32_t *unmoved = NEW(int32_t, d->graph.n);
    fairsmw_report report;
    for (int32_t i = 0; i < d->graph.n; i++)
        unmoved[i] = d->previous[i] == FAIRSMW_UNKNOWN ? r->labels[i] : d->previous[i];
    const fairsmw_status status =
        fairsmw_audit(&d->graph, d->groups, r->k, unmoved, &options, NULL, NULL, &report);
    release(unmoved);
    return status == FAIRSMW_OK;
}

/* The limit is on moves beyond those needed. The labels alone show that it is broken only where
   none was needed, and only audit is given labels that may have been made without it. */
static void check_moves(verdict *v, const result *r) {
    const settings *s = r->settings;
    const int32_t n = r->data->graph.n;
    const int32_t limit = s->max_moves == FAIRSMW_OFF ? 0 : s->max_moves ? s->max_moves : n / 50;
    const int is_limited = s->command == CLUSTER || s->max_moves;
    const standing outcome = !is_limited                               ? UNCHECKED
                             : r->moves <= limit                       ? MET
                             : s->command == AUDIT && needs_no_move(r) ? MISSED
                                                                       : UNCHECKED;
    buffer *out = add_check(v, outcome);
    put_format(out, "%d of the %d nodes with an earlier cluster ha%s left it", (int)r->moves,
               (int)(n - r->new_nodes), r->moves == 1 ? "s" : "ve");
    if (r->new_nodes > 0)
        put_format(out, ", and %d %s new", (int)r->new_nodes, r->new_nodes > 1 ? "are" : "is");
    if (is_limited)
        put_format(out, ". The limit is %d, beyond what the floors and rules need%s", (int)limit,
                   outcome == MISSED ? ", and they needed none" : "");
    put_char(out, '.');
}

static void put_worst_share(buffer *out, const result *r, const mirror *m) {
    for (int32_t g = 0; g < m->groups->count; g++) {
        if (m->sizes[g] >= r->k) continue;
        put_format(out, " Group %s has %d member%s for %d clusters.",
                   quoted(names_get(&r->data->group_names, m->first + g)), (int)m->sizes[g],
                   plural((size_t)m->sizes[g]), (int)r->k);
        return;
    }
    const int32_t count = counts_of(r, m, m->worst_cluster)[m->worst_group];
    const int32_t known = known_in(r, m, m->worst_cluster);
    put_format(out, " Group %s is %.1f%% of cluster %s (%d of %d) and %.1f%% of the whole.",
               quoted(names_get(&r->data->group_names, m->first + m->worst_group)),
               known > 0 ? 100.0 * count / known : 0,
               quoted(names_get(&r->cluster_names, m->worst_cluster)), (int)count, (int)known,
               100.0 * m->sizes[m->worst_group] / m->known);
}

/* Rounded outwards, so that a share beyond its bound never prints as within it. */
static void put_ratios(buffer *out, const mirror *m) {
    put_format(out, "%.1f%% to %.1f%%", 100 * shown_proportionality(m->least_ratio),
               -100 * shown_proportionality(-m->most_ratio));
}

static standing check_shares(verdict *v, const result *r, const mirror *m) {
    const double floor = r->audit.proportionality_floor;
    const int32_t unknown = r->data->graph.n - m->known;
    const standing outcome =
        floor > 0 && m->groups->count > 1 ? met_unless(m->proportionality < floor) : UNCHECKED;
    buffer *out = add_check(v, outcome);
    put_format(out, "By %s, ", quoted(span_of(m->title)));
    if (m->groups->count < 2) {
        put(out, "there are not two known groups, so there are no shares to check.");
        return outcome;
    }
    if (outcome == UNCHECKED)
        put(out, "shares were not checked, as the floor on proportionality is off. A group's "
                 "share of a cluster runs from ");
    else
        put_format(out,
                   "%severy group's share of every cluster is between %.4g%% and %.4g%% of its "
                   "share of the whole (found: ",
                   outcome == MISSED ? "not " : "", 100 * floor, 100 / floor);
    put_ratios(out, m);
    put(out, outcome == UNCHECKED ? " of its share of the whole." : ").");
    if (outcome == MISSED) put_worst_share(out, r, m);
    if (unknown > 0)
        put_format(out, " Shares leave out %d node%s of unknown group.", (int)unknown,
                   plural((size_t)unknown));
    return outcome;
}

/* Names the first few clusters that raise a HELD_BY flag. */
static void put_held(buffer *out, const result *r, uint32_t flag, const char *floor,
                     const char *what) {
    int32_t held = 0, named = 0;
    for (int32_t c = 0; c < r->k; c++) held += !!(r->scores[c].flags & flag);
    if (held == 0) return;
    put_format(out, " The floor on %s is what holds cluster%s ", floor, plural((size_t)held));
    for (int32_t c = 0; c < r->k; c++)
        if (r->scores[c].flags & flag && next_item(out, &named)) put_count(out, (uint64_t)c);
    end_list(out, named);
    put_format(out, " at %s %s.", held > 1 ? "their" : "its", what);
}

static int misses_a_floor(const result *r) {
    return !!(r->audit.flags & (FAIRSMW_SHORT_OF_PROPORTIONALITY | FAIRSMW_SHORT_OF_SIZE));
}

static void put_floors(buffer *out, const result *r) {
    const fairsmw_report *audit = &r->audit;
    const int floors = (audit->proportionality_floor > 0) + (audit->size_floor > 0);
    if (floors == 0) {
        put(out, "Both floors are off.");
        return;
    }
    put_format(out, "The floor%s %s%s: ", floors > 1 ? "s are" : " is",
               !misses_a_floor(r) ? "met"
               : floors > 1       ? "not both met"
                                  : "not met",
               r->omission_count > 0 ? " by the nodes that have a cluster" : "");
    if (audit->proportionality_floor > 0)
        put_format(out, "proportionality %.3f (floor %g)%s",
                   shown_proportionality(audit->proportionality), audit->proportionality_floor,
                   floors > 1 ? ", " : "");
    if (audit->size_floor > 0)
        put_format(out, "smallest cluster %d (floor %d)", (int)audit->smallest_cluster,
                   (int)audit->size_floor);
    put_char(out, '.');
}

/* Without a graver cause, it is the floors, and the attribute that is furthest from them. */
static void name_cause(verdict *v, const result *r) {
    const mirror *worst = r->mirrors;
    for (int i = 0; i < v->count && v->misses_more; i++) {
        if (v->checks[i].standing != MISSED) continue;
        put_span(&v->cause, buffer_span(&v->checks[i].text));
        return;
    }
    for (int32_t a = 1; a < r->data->attribute_count; a++)
        if (r->mirrors[a].proportionality < worst->proportionality) worst = &r->mirrors[a];
    put_floors(&v->cause, r);
    if (r->audit.flags & FAIRSMW_SHORT_OF_PROPORTIONALITY) put_worst_share(&v->cause, r, worst);
}

static void put_rounding(buffer *out, const result *r) {
    if (r->enforces_floors) {
        put_held(out, r, FAIRSMW_HELD_BY_SIZE, "size", "size");
        put_held(out, r, FAIRSMW_HELD_BY_PROPORTIONALITY, "proportionality", "make-up");
    } else if (r->settings->command == CLUSTER &&
               (r->audit.proportionality_floor > 0 || r->audit.size_floor > 0)) {
        put(out, " k-means rounding does not enforce them.");
    }
}

/* The checks come in the order in which one is taken for the cause. */
verdict judge(const result *r) {
    const fairsmw_report *audit = &r->audit;
    verdict v = {.outcome = UNCHECKED};
    int checked_shares = 0;
    check_groups_left_out(&v, r);
    for (int kind = FAIRSMW_TOGETHER; kind <= FAIRSMW_FIX; kind++)
        check_rules(&v, r, (fairsmw_rule_kind)kind);
    if (r->settings->max_size > 0) check_size(&v, r, FAIRSMW_SHORT_OF_CEILING);
    if (r->data->previous) check_moves(&v, r);
    v.misses_more = v.outcome == MISSED;
    if (audit->size_floor > 0)
        check_size(&v, r, FAIRSMW_SHORT_OF_SIZE);
    else
        put(add_check(&v, UNCHECKED), "No least size was checked, as the floor on size is off.");
    for (int32_t a = 0; a < r->data->attribute_count; a++)
        checked_shares |= check_shares(&v, r, &r->mirrors[a]) != UNCHECKED;
    check_nodes_left_out(&v, r);

    if (misses_a_floor(r)) v.outcome = MISSED;
    if (v.outcome == MISSED) name_cause(&v, r);
    if (v.outcome != MISSED && checked_shares) v.outcome = MET;
    v.meets_proportionality = !(audit->flags & FAIRSMW_SHORT_OF_PROPORTIONALITY) &&
                              !(audit->proportionality_floor > 0 && count_groups_left_out(r) > 0);
    v.meets_floors = v.meets_proportionality && !misses_a_floor(r);
    put_floors(&v.floors, r);
    put_rounding(&v.floors, r);
    put_span(&v.message, buffer_span(&v.cause));
    if (v.misses_more) put_char(&v.message, ' ');
    if (v.misses_more || v.outcome != MISSED) put_floors(&v.message, r);
    put_rounding(&v.message, r);
    return v;
}

void put_cohesion(buffer *out, const result *r) {
    int32_t fewest = INT32_MAX, most = 0, stranded = 0;
    for (const cohesion *c = r->cohesions; c < r->cohesions + r->k; c++) {
        if (c->pieces < fewest) fewest = c->pieces;
        if (c->pieces > most) most = c->pieces;
        stranded += c->stranded;
    }
    put(out, "Each cluster is in ");
    if (fewest < most) put_format(out, "%d to ", (int)fewest);
    put_format(
        out,
        "%d connected piece%s. %d node%s stranded, with neighbours but none in %s own cluster.",
        (int)most, plural((size_t)most), (int)stranded, stranded == 1 ? " is" : "s are",
        stranded == 1 ? "its" : "their");
}
