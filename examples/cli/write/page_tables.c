/* The page's tables. Of many clusters, those that most need a look come first, and the rest are
   folded away. */
#include "page_parts.h"

enum { WORST_SHOWN = 10, MAX_ROWS = 1000, MAX_GROUPS_SHOWN = 40, FEW_LEFT_OUT = 12 };
enum { FEW_GROUPS = 4 }; /* the counts of so many fit beside the bars */

static void put_row_name(buffer *out, span name) {
    put(out, "<tr><th>");
    put_text(out, name);
}

/* Opens a cell, marked with a sign as well as a colour if it misses its bound. */
static void open_cell(buffer *out, int is_short) {
    put(out, is_short ? "<td class=below>&#10007; " : "<td>");
}

static void put_omission(buffer *out, const result *r, const omission *o) {
    put(out, "<tr><th>");
    if (r->data->attribute_count > 1) {
        put_text(out, span_of(r->mirrors[o->attribute].title));
        put(out, ": ");
    }
    if (o->group.at)
        put_text(out, o->group);
    else
        put(out, "<i>unknown</i>");
    put_format(out, "<td>%d<td>%d", (int)o->listed, (int)o->left_out);
    open_cell(out, is_whole_group(o));
    put_format(out, "%.1f%%\n", 100 * shown_proportionality((double)o->left_out / o->listed));
}

void put_left_out_table(buffer *out, const result *r) {
    if (r->omission_count == 0) return;
    put_format(out,
               "<details%s><summary>Nodes left out, by group</summary>\n<div class=scroll><table>"
               "<thead><tr><th>Group<th>Members<th>Left out<th>Share</thead>\n",
               r->omission_count <= FEW_LEFT_OUT ? " open" : "");
    for (int32_t i = 0; i < r->omission_count; i++) put_omission(out, r, &r->omissions[i]);
    put(out, "</table></div></details>\n");
}

typedef struct cluster_table {
    const result *result;
    buffer head; /* from the opening tag to the first cluster's row */
    void (*put_cells)(buffer *out, const struct cluster_table *t, int32_t cluster);
    int32_t *concern;  /* the higher, the sooner a cluster is shown */
    const char *worst; /* what those are */
    palette colours;
    int has_bars, has_counts;
    int32_t groups[MAX_GROUPS_SHOWN], group_count;
} cluster_table;

static void put_rows(buffer *out, const cluster_table *t, int32_t room) {
    const result *r = t->result;
    int32_t *shown = NEW(int32_t, room);
    const int32_t count = choose_largest(t->concern, r->k, room, shown);
    put_format(out, "<div class=scroll>%s", t->head.bytes);
    for (int32_t i = 0; i < count; i++) {
        put_row_name(out, names_get(&r->cluster_names, shown[i]));
        t->put_cells(out, t, shown[i]);
        put_char(out, '\n');
    }
    put(out, "</table></div>\n");
    release(shown);
}

static void put_cluster_table(buffer *out, const cluster_table *t) {
    const int k = (int)t->result->k;
    if (k <= FEW_CLUSTERS) {
        put_rows(out, t, k);
        return;
    }
    put_format(out, "<p>The %d clusters %s:</p>\n", WORST_SHOWN, t->worst);
    put_rows(out, t, WORST_SHOWN);
    if (k <= MAX_ROWS)
        put_format(out, "<details><summary>All %d clusters</summary>\n", k);
    else
        put_format(out,
                   "<details><summary>The %d clusters %s; the JSON report has all %d</summary>\n",
                   MAX_ROWS, t->worst, k);
    put_rows(out, t, MAX_ROWS);
    put(out, "</details>\n");
}

static int misses_size(const result *r, int32_t cluster) {
    return !!(r->scores[cluster].flags & (FAIRSMW_SHORT_OF_SIZE | FAIRSMW_SHORT_OF_CEILING));
}

static void put_counts(buffer *out, const cluster_table *t, const int32_t *counts, int32_t size,
                       int32_t known) {
    const mirror *m = t->colours.mirror;
    const double floor = t->result->audit.proportionality_floor;
    for (int32_t i = 0; i < t->group_count; i++) {
        const int32_t g = t->groups[i];
        open_cell(out, likeness(m, g, counts[g], known) < floor);
        put_count(out, (uint64_t)counts[g]);
    }
    if (m->known < t->result->data->graph.n) put_format(out, "<td>%d", (int)(size - known));
}

static void put_bar(buffer *out, const cluster_table *t, const int32_t *counts, int32_t known,
                    double proportionality) {
    put(out, "<td class=make-up>");
    put_make_up_bar(out, &t->colours, counts, known);
    open_cell(out, proportionality < t->result->audit.proportionality_floor);
    put_format(out, "%.3f<td>%.3f", shown_proportionality(proportionality),
               balance_of(t->colours.mirror, counts));
}

static void put_make_up_cells(buffer *out, const cluster_table *t, int32_t c) {
    const result *r = t->result;
    const mirror *m = t->colours.mirror;
    open_cell(out, misses_size(r, c));
    put_count(out, (uint64_t)r->scores[c].size);
    if (t->has_bars)
        put_bar(out, t, counts_of(r, m, c), known_in(r, m, c), proportionality_in(r, m, c));
    if (t->has_counts) put_counts(out, t, counts_of(r, m, c), r->scores[c].size, known_in(r, m, c));
}

static void put_make_up_table(buffer *out, cluster_table t, int has_bars, int has_counts) {
    const mirror *m = t.colours.mirror;
    const int32_t n = t.result->data->graph.n;
    t.has_bars = has_bars;
    t.has_counts = has_counts;
    put_format(&t.head, "<table%s><thead><tr><th>Cluster<th>Nodes", has_bars ? " class=wide" : "");
    if (has_bars) put(&t.head, "<th class=make-up>Shares<th>Proportion&shy;ality<th>Balance");
    for (int32_t i = 0; has_counts && i < t.group_count; i++) {
        put(&t.head, "<th>");
        put_member(&t.head, "Group", names_get(m->groups, t.groups[i]));
    }
    if (has_counts && m->known < n) put(&t.head, "<th><i>unknown</i>");
    put_format(&t.head, "</thead>\n<tr class=whole><th>Whole<td>%d", (int)n);
    if (has_bars) put_bar(&t.head, &t, m->sizes, m->known, 1);
    if (has_counts) put_counts(&t.head, &t, m->sizes, n, m->known);
    put_char(&t.head, '\n');
    put_cluster_table(out, &t);
}

void put_make_up(buffer *out, const result *r, const mirror *m) {
    enum { SCALE = 1000000 };
    cluster_table t = {.result = r,
                       .put_cells = put_make_up_cells,
                       .concern = NEW(int32_t, r->k),
                       .worst = "that fare worst",
                       .colours = group_palette(m)};
    t.group_count = choose_largest(m->sizes, m->groups->count, MAX_GROUPS_SHOWN, t.groups);
    for (int32_t c = 0; c < r->k; c++)
        t.concern[c] = (int32_t)(SCALE * (misses_size(r, c) + 1 - proportionality_in(r, m, c)));
    put(out, "<h2>Make-up of each cluster, by ");
    put_text(out, span_of(m->title));
    put(out, "</h2>\n");
    if (m == r->mirrors)
        put(out,
            "<p class=aside>A proportional cluster's bar looks like the whole population's. Shares "
            "are among the nodes whose group is known. &#10007; marks a size or a share that "
            "misses its bound.</p>\n");
    put_group_legend(out, &t.colours, 0, 0);
    if (r->k > FEW_CLUSTERS && m->known > 0) {
        put_make_up_chart(out, r, &t.colours);
        put(out, "<p class=aside>One column for each cluster, in order. Dashes show the whole "
                 "population's "
                 "shares, and a tick below marks a cluster that is too far from them.</p>\n");
    }
    put_make_up_table(out, t, 1, t.group_count <= FEW_GROUPS);
    if (t.group_count <= FEW_GROUPS) return;
    put_format(out, "<h3>Members of %s</h3>\n",
               t.group_count < m->groups->count ? "the largest groups" : "each group");
    put_make_up_table(out, t, 0, 1);
}

static void put_cohesion_cells(buffer *out, const cluster_table *t, int32_t c) {
    const cohesion *held = &t->result->cohesions[c];
    put_format(out, "<td>%d<td>%d<td>%d<td>%d<td>%.4f", (int)t->result->scores[c].size,
               (int)held->pieces, (int)held->largest_piece, (int)held->stranded, held->cut_share);
}

void put_cohesion_table(buffer *out, const result *r) {
    cluster_table t = {.result = r,
                       .put_cells = put_cohesion_cells,
                       .concern = NEW(int32_t, r->k),
                       .worst = "with the most pieces"};
    for (int32_t c = 0; c < r->k; c++) t.concern[c] = r->cohesions[c].pieces;
    put(&t.head,
        "<table><thead><tr><th>Cluster<th>Nodes<th>Pieces<th>Nodes in the largest<th>Stranded"
        "<th>Cut/<wbr>volume</thead>\n");
    put(out, "<h2>How the clusters hold together</h2>\n<p>");
    put_cohesion(out, r);
    put(out, "</p>\n");
    put_cluster_table(out, &t);
}

static void put_comparison(buffer *out, const char *name, double kept,
                           const fairsmw_report *report) {
    put_format(out, "<tr><th>%s<td>%.1f%%<td>%.3f<td>%d to %d<td>%.4f\n", name, 100 * kept,
               shown_proportionality(report->proportionality), (int)report->smallest_cluster,
               (int)report->largest_cluster, report->ncut);
}

void put_comparisons(buffer *out, const result *r) {
    if (r->comparison_count == 0) return;
    const comparison *last = &r->comparisons[r->comparison_count - 1];
    put_format(out,
               "<h2>What fairness cost</h2>\n<p>These clusters keep <b>%.1f%%</b> of the edge "
               "weight inside "
               "them. With the floors off, fairsmw keeps <b>%.1f%%</b>.</p>\n<div "
               "class=scroll><table><thead><tr><th>Clusters"
               "<th>Weight kept<th>Proportion&shy;ality<th>Sizes<th>Ncut</thead>\n",
               100 * r->weight_kept, 100 * last->weight_kept);
    put_comparison(out, "These", r->weight_kept, &r->audit);
    for (const comparison *c = r->comparisons; c <= last; c++)
        put_comparison(out, c->report.size_floor > 0 ? "Only the floor on size" : "Both floors off",
                       c->weight_kept, &c->report);
    put_format(out,
               "</table></div>\n<p class=aside>The other rows are fresh runs for %d clusters, made "
               "for this page alone%s. "
               "With no floor on size, a run can keep nearly all the weight by splitting off a few "
               "nodes. Each "
               "run is a search, so a small difference means little.</p>\n",
               (int)r->k,
               r->settings->max_size || r->settings->rules ? ", under the same ceiling and rules"
                                                           : "");
}
