#include "result.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int32_t unknown_in(const result *r, int32_t cluster) {
    int32_t unknown = r->scores[cluster].size;
    for (int32_t g = 0; g < r->h; g++) unknown -= counts_of(r, cluster)[g];
    return unknown;
}

int meets_floors(const result *r) {
    return !(r->audit.flags & (FAIRSMW_SHORT_OF_PROPORTIONALITY | FAIRSMW_SHORT_OF_SIZE));
}

int converged(const result *r) { return !(r->solved.report.flags & FAIRSMW_SHORT_OF_CONVERGENCE); }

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

static void put_floors(buffer *out, const fairsmw_report *audit) {
    if (audit->proportionality_floor > 0)
        put_format(out, "proportionality %.3f (floor %g)",
                   shown_proportionality(audit->proportionality), audit->proportionality_floor);
    if (audit->proportionality_floor > 0 && audit->size_floor > 0) put(out, ", ");
    if (audit->size_floor > 0)
        put_format(out, "smallest cluster %d (floor %d)", (int)audit->smallest_cluster,
                   (int)audit->size_floor);
    put(out, ".");
}

static void put_worst_share(buffer *out, const result *r) {
    const int32_t group = r->audit.worst_group, cluster = r->audit.worst_cluster;
    if (group < 0 || cluster < 0) return;
    const char *name = quoted(names_get(&r->data->group_names, group));
    const int32_t members = r->group_sizes[group];
    const int32_t known = r->scores[cluster].size - unknown_in(r, cluster);
    for (int32_t g = 0; g < r->h; g++) {
        if (r->group_sizes[g] >= r->k) continue;
        put_format(out, " Group %s has %d member%s for %d clusters.",
                   quoted(names_get(&r->data->group_names, g)), (int)r->group_sizes[g],
                   plural((size_t)r->group_sizes[g]), (int)r->k);
        return;
    }
    put_format(out, " Group %s is %.1f%% of cluster %s (%d of %d) and %.1f%% of the whole.", name,
               known > 0 ? 100.0 * counts_of(r, cluster)[group] / known : 0,
               quoted(names_get(&r->cluster_names, cluster)), (int)counts_of(r, cluster)[group],
               (int)known, 100.0 * members / (r->data->graph.n - r->unknown));
}

/* Names the first few clusters that raise a HELD_BY flag. */
static void put_held(buffer *out, const result *r, uint32_t flag, const char *floor,
                     const char *what) {
    enum { NAMED = 5 };
    int32_t held = 0, named = 0;
    for (int32_t c = 0; c < r->k; c++) held += !!(r->scores[c].flags & flag);
    if (held == 0) return;
    put_format(out, " The floor on %s is what holds cluster%s ", floor, plural((size_t)held));
    for (int32_t c = 0; c < r->k && named < NAMED; c++)
        if (r->scores[c].flags & flag) put_format(out, "%s%d", named++ > 0 ? ", " : "", (int)c);
    if (held > named) put_format(out, " and %d more", (int)(held - named));
    put_format(out, " at %s %s.", held > 1 ? "their" : "its", what);
}

void put_verdict(buffer *out, const result *r) {
    const int floors = (r->audit.proportionality_floor > 0) + (r->audit.size_floor > 0);
    if (floors == 0) {
        put(out, "Both floors are off.");
        return;
    }
    put_format(out, "The floor%s %s: ", floors > 1 ? "s are" : " is",
               meets_floors(r) ? "met"
               : floors > 1    ? "not both met"
                               : "not met");
    put_floors(out, &r->audit);
    if (r->audit.flags & FAIRSMW_SHORT_OF_PROPORTIONALITY) put_worst_share(out, r);
    if (r->enforces_floors) {
        put_held(out, r, FAIRSMW_HELD_BY_SIZE, "size", "size");
        put_held(out, r, FAIRSMW_HELD_BY_PROPORTIONALITY, "proportionality", "make-up");
    } else if (r->settings->command == CLUSTER) {
        put(out, " k-means rounding does not enforce them.");
    }
}

void put_exact(buffer *out, double x) {
    char text[40];
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, x);
        if (strtod(text, NULL) == x) break;
    }
    put(out, text);
}

typedef struct walk {
    buffer *out;
    setting_visitor visit;
} walk;

static void visit_text(walk w, const char *key, const char *text) {
    if (text) w.visit(w.out, key, span_of(text), 1);
}

static void visit_number(walk w, const char *key, double number) {
    buffer text = {0};
    put_exact(&text, number);
    w.visit(w.out, key, buffer_span(&text), 0);
    release(text.bytes);
}

static void visit_switch(walk w, const char *key, int on) {
    w.visit(w.out, key, span_of(on ? "true" : "false"), 0);
}

void visit_inputs(buffer *out, const result *r, setting_visitor visit) {
    const walk w = {out, visit};
    visit_text(w, "graph", r->settings->graph);
    visit_text(w, "groups", r->settings->groups);
    visit_text(w, "table", r->settings->table);
    visit_text(w, "labels", r->settings->labels);
    visit_text(w, "truth", r->settings->truth);
}

void visit_settings(buffer *out, const result *r, setting_visitor visit) {
    const settings *s = r->settings;
    const walk w = {out, visit};
    buffer seed = {0};
    put_count(&seed, s->seed);
    visit_number(w, "k", r->k);
    visit(out, "method", choice_word("--method", s->method), 1);
    if (s->command == CLUSTER) visit(out, "rounding", choice_word("--rounding", s->rounding), 1);
    visit_number(w, "proportionality_floor", r->audit.proportionality_floor);
    visit_number(w, "min_size", r->audit.size_floor);
    if (s->command == CLUSTER) visit_number(w, "effort", s->effort);
    visit_number(w, "tol", s->tolerance);
    visit_number(w, "max_products", s->max_products);
    visit(out, "seed", buffer_span(&seed), 0);
    visit_number(w, "threads", s->threads);
    visit_switch(w, "low_memory", s->low_memory);
    visit_switch(w, "largest_component", s->largest_component);
    if (s->table || s->weights == WEIGHTS_DISTANCE) visit_number(w, "neighbors", s->neighbors);
    if (s->weights) visit(out, "weights", choice_word("--weights", s->weights), 1);
    if (s->repeats) visit(out, "repeats", choice_word("--repeats", s->repeats), 1);
    if (s->dates) visit(out, "dates", choice_word("--dates", s->dates), 1);
    visit_text(w, "unknown", s->unknown);
    visit_text(w, "group_column", s->group_column);
    visit_text(w, "id_column", s->id_column);
    visit_text(w, "weight_column", s->weight_column);
    visit_text(w, "ignore_column", s->ignore_column);
    visit_text(w, "categorical", s->categorical);
    release(seed.bytes);
}
