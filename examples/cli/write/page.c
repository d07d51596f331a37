/* The HTML report: one file with no scripts and nothing fetched from elsewhere. */
#include "reports.h"

#include "page_parts.h"
#include "provenance.h"
#include "read/constraints.h"
#include "system/digests.h"
#include "text/unicode.h"

#include <math.h>

enum { MAX_ATTRIBUTES_DRAWN = 3 };

static void put_head(buffer *out, const result *r) {
    const settings *s = r->settings;
    const char *title = s->command == AUDIT ? "Audit of "
                        : r->enforces_floors && r->audit.proportionality_floor > 0
                            ? "Fair clustering of "
                            : "Clustering of ";
    const span subject = span_of(s->labels ? s->labels : s->table ? s->table : s->graph);
    put_format(out,
               "<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
               "<meta name=viewport content='width=device-width,initial-scale=1'>\n"
               "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
               "style-src 'unsafe-inline'\">\n<title>%s",
               title);
    put_escaped(out, subject, FOR_HTML);
    put(out, "</title>\n");
    put_style(out);
    put_format(out, "</head>\n<body>\n<h1>%s", title);
    put_text(out, subject);
    put(out, "</h1>\n");
}

/* The checks name only the first few. */
static void put_broken_rules(buffer *out, const result *r) {
    buffer rule = {0};
    if (!(r->audit.flags & FAIRSMW_SHORT_OF_RULES)) return;
    put(out, "<details><summary>Every broken rule</summary>\n<ul class=scroll>\n");
    for (int32_t i = 0; i < r->data->rules.count; i++, rule.size = 0) {
        if (!breaks_rule(r, i)) continue;
        put_rule(&rule, r->data, i);
        put(out, "<li>");
        put_text(out, buffer_span(&rule));
        put_char(out, '\n');
    }
    put(out, "</ul></details>\n");
}

static void put_verdict(buffer *out, const result *r, const verdict *v) {
    static const struct {
        const char *box, *heading, *item, *name, *sign;
    } looks[] = {{"", "Fairness was not judged", "unchecked", "not checked", "&ndash;"},
                 {" passes", "&#10003; Passes these checks", "met", "met", "&#10003;"},
                 {" short", "&#10007; Falls short", "missed", "missed", "&#10007;"}};
    put_format(out, "<section class='verdict%s'><h2>%s</h2>\n<ul class=checks>\n",
               looks[v->outcome].box, looks[v->outcome].heading);
    for (const check *c = v->checks; c < v->checks + v->count; c++) {
        put_format(out, "<li class=%s><b role=img aria-label='%s'>%s</b>", looks[c->standing].item,
                   looks[c->standing].name, looks[c->standing].sign);
        put_text(out, buffer_span(&c->text));
        put_char(out, '\n');
    }
    put(out, "</ul>\n");
    put_left_out_table(out, r);
    put_broken_rules(out, r);
    put(out, "<p class=aside>");
    put_escaped(out, buffer_span(&v->floors), FOR_HTML);
    if (!converged(r)) put(out, " The eigensolver did not converge.");
    put(out, " Nothing else was checked.</p></section>\n");
}

static void put_figures(buffer *out, const result *r) {
    put_format(
        out,
        "<dl><div><dt>Nodes<dd>%d</div><div><dt>Edges<dd>%zu</div><div><dt>Clusters<dd>%d</div>\n"
        "<div><dt>Proportionality<dd>%.3f<small>a perfect mirror has 1</small></div>\n"
        "<div><dt>Average balance<dd>%.3f<small>a perfect mirror of these groups has "
        "%.3f</small></div>\n",
        (int)r->data->graph.n, r->data->edge_count, (int)r->k,
        shown_proportionality(r->audit.proportionality), r->audit.average_balance,
        r->whole_balance);
    if (r->weight_kept >= 0)
        put_format(
            out, "<div><dt>Weight kept<dd>%.1f%%<small>inside clusters; Ncut %.4f</small></div>\n",
            100 * r->weight_kept, r->audit.ncut);
    if (r->error_rate >= 0)
        put_format(out,
                   "<div><dt>Error rate<dd>%.2f%%<small>against the known clusters</small></div>\n",
                   100 * r->error_rate);
    put(out, "</dl>\n");
}

static void put_messages(buffer *out, const char *heading, message_list list) {
    if (list.count == 0) return;
    put_format(out, "<h2>%s</h2>\n<ul>\n", heading);
    for (size_t i = 0; i < list.count; i++) {
        put(out, "<li>");
        put_text(out, span_of(list.items[i]));
        put_char(out, '\n');
    }
    put(out, "</ul>\n");
}

static void put_embedding(buffer *out, const result *r, const spectrum *s) {
    const int32_t n = r->data->graph.n, wanted = r->k < 3 ? 3 : r->k;
    const int32_t columns = wanted < s->count ? wanted : s->count;
    const scatter *points = project_embedding(s, n, columns);
    put_format(out,
               "<h2>Embedding</h2>\n<p class=aside>Each mark is a node: its row of the first %d "
               "eigenvectors, at unit length, on their two principal axes. Closely linked nodes "
               "lie near each other. The picture comes from a rough solve, which need not be exact",
               (int)columns);
    if (s->solved_nodes < n)
        put_format(
            out, ", on a coarse graph of %d merged nodes; those merged are drawn as a small cloud",
            (int)s->solved_nodes);
    put_char(out, '.');
    if (points->count < n)
        put_format(out, " This is an even sample of %d of the %d nodes.", (int)points->count,
                   (int)n);
    if (r->data->attribute_count > MAX_ATTRIBUTES_DRAWN)
        put_format(out, " The first %d attributes are drawn.", MAX_ATTRIBUTES_DRAWN);
    put(out, "</p>\n<div class=pair><div><h3>By cluster</h3>\n");
    put_cluster_scatter(out, r, points);
    put_cluster_legend(out, r);
    for (int32_t a = 0; a < r->data->attribute_count && a < MAX_ATTRIBUTES_DRAWN; a++) {
        const palette groups = group_palette(&r->mirrors[a]);
        put(out, "</div><div><h3>By ");
        if (r->settings->attributes)
            put_text(out, span_of(r->mirrors[a].title));
        else
            put(out, "group");
        put(out, "</h3>\n");
        put_group_scatter(out, r, points, &groups);
        put_group_legend(out, &groups, 1, r->mirrors[a].known < n);
    }
    put(out, "</div></div>\n");
}

static void put_eigenvalues(buffer *out, const result *r, const spectrum *s) {
    put_format(out, "<h2>Eigenvalues</h2>\n<p class=aside>These are %s. ",
               s->solved_nodes < r->data->graph.n
                   ? "the coarse graph's, and so only a guide to the exact ones"
                   : "estimates, from the same rough solve");
    if (r->k < s->count)
        put_format(out,
                   "The gap between eigenvalues %d and %d, shaded, is <b>%.2g</b>. A gap much "
                   "wider than the steps before it would suggest %d natural cluster%s.",
                   (int)r->k, (int)r->k + 1, fabs(s->eigenvalues[r->k - 1] - s->eigenvalues[r->k]),
                   (int)r->k, plural((size_t)r->k));
    else
        put_format(out, "Only the first %d are found, so no gap after eigenvalue %d is shown.",
                   (int)s->count, (int)r->k);
    put(out, "</p>\n");
    put_eigenvalue_chart(out, s, r->k);
}

static void put_setting(buffer *out, const char *key, span value, int is_text) {
    (void)is_text;
    put(out, "<tr><th>");
    for (; *key; key++) put_char(out, (char)(*key == '_' ? ' ' : *key));
    put(out, "<td>");
    put_text(out, value);
    put_char(out, '\n');
}

static void put_run(buffer *out, const result *r) {
    input_file inputs[MAX_INPUTS];
    const int count = list_inputs(r->settings, inputs);
    buffer line = {0};
    put_command_line(&line, r->settings);
    put_format(out,
               "<h2>To repeat this run</h2>\n<p class=aside>With fairsmw " FAIRSMW_VERSION
               ", on the %s kernel, and these files:</p>\n<pre>",
               r->audit.kernel);
    put_escaped(out, buffer_span(&line), FOR_HTML);
    put(out, "</pre>\n<table class=words>\n");
    for (int i = 0; i < count; i++) {
        put_setting(out, inputs[i].role, span_of(inputs[i].path), 1);
        put_format(out, "<small>SHA-256 <code>%s</code></small>\n", digest_of(inputs[i].path));
    }
    put(out, "</table>\n<h2>Settings</h2>\n<table class='words settings'>\n");
    visit_settings(out, r->settings, r->k, &r->audit, put_setting);
    put(out, "</table>\n");
}

static const char terms[] =
    "<h2>Terms</h2>\n<p><b>Proportionality</b>: divide a group's share of a cluster by its "
    "share of the whole, and take that ratio or its inverse, whichever is less. The figure is the "
    "least over all groups: 1 is a perfect mirror, and 0 means that a group is absent.</p>\n"
    "<p><b>Balance</b>: a cluster's smallest group count over its largest. Groups of unequal size "
    "keep it below 1, however fair the clusters: one can rise above the whole population's only if "
    "another falls "
    "below it. With several attributes, both figures are the least over them.</p>\n"
    "<p><b>Piece</b>: a part of a cluster that its own edges connect. <b>Cut/volume</b>: the "
    "part of a cluster's edge weight that leaves it. <b>Ncut</b>: its sum over the clusters; lower "
    "is better.</p>\n"
    "<p class=aside>Proportional clusters are one notion of fairness, not legal "
    "compliance.</p>\n</body>\n</html>\n";

void put_page(buffer *out, const result *r, const verdict *v) {
    put_head(out, r);
    put_verdict(out, r, v);
    put_figures(out, r);
    put_messages(out, "Warnings", all_warnings());
    for (int32_t a = 0; a < r->data->attribute_count; a++) put_make_up(out, r, &r->mirrors[a]);
    put_comparisons(out, r);
    put_cohesion_table(out, r);
    if (r->rough.count > 0) {
        put_embedding(out, r, &r->rough);
        put_eigenvalues(out, r, &r->rough);
    }
    put_run(out, r);
    put_messages(out, "How the input was read", all_notes());
    put(out, terms);
}
