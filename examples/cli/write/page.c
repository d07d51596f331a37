/* The HTML report: one file with no scripts and nothing fetched from elsewhere. */
#include "charts.h"

#include "text/unicode.h"

#include <math.h>

enum { MAX_CLUSTERS_SHOWN = 200, MAX_GROUPS_SHOWN = 40 };

static const char style[] =
    "body{font:15px/1.5 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:60rem;"
    "margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}\n"
    "h1{font-size:1.6rem;margin:0}h2{font-size:1.15rem;margin:2.2rem 0 .3rem}\n"
    "h3{font-size:1rem;margin:.5rem 0 0}.aside,th,dt{color:#555}\n"
    ".verdict{padding:.8rem 1rem;border-left:6px solid #0072b2;background:#e8f2f9}\n"
    ".verdict.short{border-color:#d55e00;background:#fcefe4}.verdict b{display:block;"
    "font-size:1.2rem}\n"
    "dl{display:grid;grid-template-columns:repeat(auto-fit,minmax(7.5rem,1fr));gap:.8rem}\n"
    "dd{margin:0;font-size:1.35rem}.scroll{overflow-x:auto}\n"
    "table{border-collapse:collapse;font-variant-numeric:tabular-nums}.wide{width:100%}\n"
    "th,td{padding:.25rem .6rem;text-align:right;overflow-wrap:normal}th{font-weight:600}\n"
    "th:first-child,.words td,.make-up{text-align:left}thead th{border-bottom:1px solid #999}\n"
    ".whole>*{border-bottom:1px solid #ccc;font-weight:600}.make-up{width:50%;min-width:22rem}\n"
    ".below{background:#fcefe4;font-weight:700;white-space:nowrap}\n"
    ".bar{display:flex;height:1.5rem;font-size:.8rem;line-height:1.5rem;text-align:center}\n"
    ".bar span{box-shadow:inset -1px 0 #fff;overflow:hidden;white-space:nowrap}\n"
    ".legend{margin:.4rem 0}.legend>span{display:inline-block;margin-right:.9rem}\n"
    ".legend svg{width:.85rem;height:.85rem;margin-right:.3rem;vertical-align:-.1rem}\n"
    ".pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(18rem,1fr));gap:1rem}\n"
    ".scatter{border:1px solid #ccc}.scatter path{opacity:.7}\n"
    "text{font-size:13px;fill:#555}.grid{stroke:#ddd}.gap{fill:#e69f00;opacity:.3}\n"
    ".next{fill:#fff;stroke:#0072b2;stroke-width:2}\n"
    "*{print-color-adjust:exact;-webkit-print-color-adjust:exact}tr,svg{break-inside:avoid}\n";

static void put_name(buffer *out, const char *tag, span name) {
    put_format(out, "<%s><bdi>", tag);
    put_escaped(out, name, FOR_HTML);
    put_format(out, "</bdi></%s>", tag);
}

static void put_head(buffer *out, const result *r) {
    const settings *s = r->settings;
    const char *title = s->command == AUDIT  ? "Audit of "
                        : r->enforces_floors ? "Fair clustering of "
                                             : "Clustering of ";
    const span subject = span_of(s->labels ? s->labels : s->table ? s->table : s->graph);
    put_format(out,
               "<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
               "<meta name=viewport content='width=device-width,initial-scale=1'>\n"
               "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
               "style-src 'unsafe-inline'\">\n<title>%s",
               title);
    put_escaped(out, subject, FOR_HTML);
    put_format(out, "</title>\n<style>\n%s", style);
    put_colour_styles(out);
    put_format(out, "</style>\n</head>\n<body>\n<h1>%s", title);
    put_escaped(out, subject, FOR_HTML);
    put(out, "</h1>\n");
}

static void put_overview(buffer *out, const result *r) {
    const int has_floors = r->audit.proportionality_floor > 0 || r->audit.size_floor > 0;
    buffer verdict = {0};
    put_verdict(&verdict, r);
    put_format(out, "<p class='verdict%s'><b>%s</b>", meets_floors(r) ? "" : " short",
               !has_floors       ? "Not judged"
               : meets_floors(r) ? "&#10003; Passes"
                                 : "&#10007; Falls short");
    put_escaped(out, buffer_span(&verdict), FOR_HTML);
    if (!converged(r)) put(out, " The eigensolver did not converge.");
    put_format(out,
               "</p>\n<dl><div><dt>Nodes<dd>%d</div><div><dt>Edges<dd>%zu</div>"
               "<div><dt>Groups<dd>%d</div><div><dt>Proportionality<dd>%.3f</div>"
               "<div><dt>Average balance<dd>%.3f</div><div><dt>Ncut<dd>%.4f</div>",
               (int)r->data->graph.n, r->data->edge_count, (int)r->h,
               shown_proportionality(r->audit.proportionality), r->audit.average_balance,
               r->audit.ncut);
    if (r->error_rate >= 0)
        put_format(out, "<div><dt>Error rate<dd>%.2f%%</div>", 100 * r->error_rate);
    put(out, "</dl>\n");
}

static void put_messages(buffer *out, const char *heading, message_list list) {
    if (list.count == 0) return;
    put_format(out, "<h2>%s</h2>\n<ul>\n", heading);
    for (size_t i = 0; i < list.count; i++) put_name(out, "li", span_of(list.items[i]));
    put(out, "</ul>\n");
}

/* Opens a cell, marked with a sign as well as a colour if it is below its floor. */
static void open_cell(buffer *out, int is_short) {
    put(out, is_short ? "<td class=below>&#10007; " : "<td>");
}

static void close_table(buffer *out, const result *r) {
    put(out, "</table></div>\n");
    if (r->k > MAX_CLUSTERS_SHOWN)
        put_format(out,
                   "<p class=aside>The first %d of %d clusters; the JSON report has all.</p>\n",
                   MAX_CLUSTERS_SHOWN, (int)r->k);
}

static void put_make_up(buffer *out, const result *r, const palette *groups) {
    put(out,
        "<h2>Make-up of each cluster</h2>\n<p class=aside>A proportional cluster's bar looks like "
        "the whole population's. Shares are among the nodes whose group is known.</p>\n");
    put_legend(out, groups, 0, groups->has_rest ? "other groups" : NULL);
    put_format(out,
               "<div class=scroll><table class=wide><thead><tr><th>Cluster<th>Nodes<th "
               "class=make-up>Groups"
               "<th>Proportionality<th>Balance<th>Cut/volume</thead>\n"
               "<tr class=whole><th>Whole<td>%d<td class=make-up>",
               (int)r->data->graph.n);
    put_make_up_bar(out, r, groups, r->group_sizes);
    put(out, "<td><td><td>\n");
    for (int32_t c = 0; c < r->k && c < MAX_CLUSTERS_SHOWN; c++) {
        const fairsmw_cluster_score *score = &r->scores[c];
        put(out, "<tr>");
        put_name(out, "th", names_get(&r->cluster_names, c));
        open_cell(out, !!(score->flags & FAIRSMW_SHORT_OF_SIZE));
        put_format(out, "%d<td class=make-up>", (int)score->size);
        put_make_up_bar(out, r, groups, counts_of(r, c));
        open_cell(out, !!(score->flags & FAIRSMW_SHORT_OF_PROPORTIONALITY));
        put_format(out, "%.3f<td>%.3f<td>%.4f\n", shown_proportionality(score->proportionality),
                   score->balance, cut_over_volume(r, c));
    }
    close_table(out, r);
}

static int share_is_short(const result *r, int32_t cluster, int32_t group) {
    const double known = r->scores[cluster].size - unknown_in(r, cluster);
    const double whole = (double)r->group_sizes[group] / (r->data->graph.n - r->unknown);
    const double ratio = known > 0 ? counts_of(r, cluster)[group] / known / whole : 0;
    return r->scores[cluster].flags & FAIRSMW_SHORT_OF_PROPORTIONALITY &&
           (ratio < 1 ? ratio : 1 / ratio) < r->audit.proportionality_floor - 1e-12;
}

static void put_counts(buffer *out, const result *r) {
    int32_t shown[MAX_GROUPS_SHOWN];
    const int32_t count = choose_largest(r->group_sizes, r->h, MAX_GROUPS_SHOWN, shown);
    put_format(
        out,
        "<h2>Members of each group</h2>\n<p class=aside>&#10007; marks a share too far "
        "from the whole population's.%s</p>\n<div class=scroll><table><thead><tr><th>Cluster",
        count < r->h ? " Only the largest groups are shown." : "");
    for (int32_t i = 0; i < count; i++) {
        put(out, "<th>");
        put_member(out, "Group", names_get(&r->data->group_names, shown[i]));
    }
    put_format(out, "%s</thead>\n<tr class=whole><th>Whole",
               r->unknown > 0 ? "<th><i>unknown</i>" : "");
    for (int32_t i = 0; i < count; i++) put_format(out, "<td>%d", (int)r->group_sizes[shown[i]]);
    if (r->unknown > 0) put_format(out, "<td>%d", (int)r->unknown);
    for (int32_t c = 0; c < r->k && c < MAX_CLUSTERS_SHOWN; c++) {
        put(out, "\n<tr>");
        put_name(out, "th", names_get(&r->cluster_names, c));
        for (int32_t i = 0; i < count; i++) {
            open_cell(out, share_is_short(r, c, shown[i]));
            put_count(out, (uint64_t)counts_of(r, c)[shown[i]]);
        }
        if (r->unknown > 0) put_format(out, "<td>%d", (int)unknown_in(r, c));
    }
    close_table(out, r);
}

static void put_embedding(buffer *out, const result *r, const spectrum *s, const palette *groups) {
    const int32_t n = r->data->graph.n, wanted = r->k < 3 ? 3 : r->k;
    const int32_t columns = wanted < s->count ? wanted : s->count;
    const scatter *points = project_embedding(s, n, columns);
    const palette clusters = cluster_palette(r);
    put_format(out,
               "<h2>Embedding</h2>\n<p class=aside>Each mark is a node: its row of the first %d "
               "eigenvectors, at unit length, on their two principal axes. Closely linked nodes "
               "lie near each other.",
               (int)columns);
    if (points->count < n)
        put_format(out, " This is an even sample of %d of the %d nodes.", (int)points->count,
                   (int)n);
    put(out, "</p>\n<div class=pair><div><h3>By cluster</h3>\n");
    put_scatter(out, points, r->labels, &clusters, "The embedding, by cluster");
    put_legend(out, &clusters, 1, clusters.has_rest ? "other clusters" : NULL);
    put(out, "</div><div><h3>By group</h3>\n");
    put_scatter(out, points, r->data->groups, groups, "The embedding, by group");
    put_legend(out, groups, 1,
               groups->has_rest ? (r->unknown > 0 ? "other or unknown" : "other groups")
               : r->unknown > 0 ? "unknown"
                                : NULL);
    put(out, "</div></div>\n");
}

static void put_eigenvalues(buffer *out, const result *r, const spectrum *s) {
    put(out, "<h2>Eigenvalues</h2>\n<p class=aside>");
    if (r->k < s->count)
        put_format(out,
                   "The gap between eigenvalues %d and %d, shaded, is <b>%.4g</b>. A gap much "
                   "wider than the steps before it would suggest %d natural cluster%s.",
                   (int)r->k, (int)r->k + 1, fabs(s->eigenvalues[r->k - 1] - s->eigenvalues[r->k]),
                   (int)r->k, plural((size_t)r->k));
    else
        put_format(out, "The first %d. No gap is shown, for lack of eigenvalue %d.", (int)s->count,
                   (int)r->k + 1);
    put(out, "</p>\n");
    put_eigenvalue_chart(out, s, r->k);
}

static void put_setting(buffer *out, const char *key, span value, int is_text) {
    (void)is_text;
    put(out, "<tr><th>");
    for (; *key; key++) put_char(out, (char)(*key == '_' ? ' ' : *key));
    put_name(out, "td", value);
    put_char(out, '\n');
}

static const char terms[] =
    "<h2>Terms</h2>\n<p><b>Proportionality</b>: divide a group's share of a cluster by its "
    "share of the whole, and take that ratio or its inverse, whichever is less. The figure is the "
    "least over all groups: 1 is a perfect mirror, and 0 means that a group is absent. "
    "<b>Balance</b>: a cluster's smallest group count over its largest. <b>Cut/volume</b>: the "
    "part of a cluster's edge weight that leaves it. <b>Ncut</b>: its sum over the clusters; lower "
    "is better.</p>\n"
    "<p class=aside>Proportional clusters are one notion of fairness, not legal compliance. "
    "Made by fairsmw " FAIRSMW_VERSION ".</p>\n</body>\n</html>\n";

void put_page(buffer *out, const result *r, const spectrum *shown) {
    const palette groups = group_palette(r);
    put_head(out, r);
    put_overview(out, r);
    put_messages(out, "Warnings", all_warnings());
    put_make_up(out, r, &groups);
    put_counts(out, r);
    if (shown->count > 0) {
        put_embedding(out, r, shown, &groups);
        put_eigenvalues(out, r, shown);
    }
    put(out, "<h2>Settings</h2>\n<div class=scroll><table class=words>\n");
    visit_inputs(out, r, put_setting);
    visit_settings(out, r, put_setting);
    put(out, "</table></div>\n");
    put_messages(out, "How the input was read", all_notes());
    put(out, terms);
}
