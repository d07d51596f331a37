/* The summary for the terminal: how the input was read, clusters by groups, and the verdict. */
#include "reports.h"

#include "system/platform.h"
#include "text/numbers.h"
#include "text/unicode.h"

enum { MAX_GROUPS_SHOWN = 20, MAX_ROWS_SHOWN = 50, NAME_WIDTH = 20, LINE_WIDTH = 132 };
enum { MAX_GRID_COLUMNS = MAX_GROUPS_SHOWN + 10, FEW_GROUPS = 6, FEW_ROWS = 12 };

/* Cells in reading order, each ended by a tab, and each row by a line feed. */
typedef struct grid {
    buffer cells;
    const mirror *mirror; /* whose groups it shows, or NULL */
    int shows_cohesion;
    int32_t groups[MAX_GROUPS_SHOWN], group_count;
} grid;

static int width_of(span text) {
    int width = 0;
    while (text.size > 0) width += display_width(next_code_point(&text));
    return width;
}

static void add_name(grid *g, span name) {
    span rest = name;
    for (int width = 0; rest.size > 0 && width < NAME_WIDTH;)
        width += display_width(next_code_point(&rest));
    put_escaped(&g->cells, span_between(name.at, rest.at), FOR_TERMINAL);
    put(&g->cells, rest.size > 0 ? "...\t" : "\t");
}

static void add_heading(grid *g, const result *r) {
    const mirror *m = g->mirror;
    put(&g->cells, "cluster\tsize\t");
    for (int32_t i = 0; m && i < g->group_count; i++) {
        const span name = names_get(m->groups, g->groups[i]);
        if (is_number(name) && g->group_count <= FEW_GROUPS) put(&g->cells, "group ");
        add_name(g, name);
    }
    if (m && g->group_count < m->groups->count)
        put_format(&g->cells, "(%d more)\t", (int)(m->groups->count - g->group_count));
    if (m && m->known < r->data->graph.n) put(&g->cells, "(unknown)\t");
    if (m) put(&g->cells, "balance\tproportionality\t");
    put(&g->cells, g->shows_cohesion ? "cut/volume\tpieces\tstranded\t\n" : "\n");
}

static void add_counts(grid *g, const result *r, const int32_t *counts, int32_t size,
                       int32_t known) {
    int32_t others = known;
    for (int32_t i = 0; i < g->group_count; i++) {
        put_format(&g->cells, "%d\t", (int)counts[g->groups[i]]);
        others -= counts[g->groups[i]];
    }
    if (g->group_count < g->mirror->groups->count) put_format(&g->cells, "%d\t", (int)others);
    if (g->mirror->known < r->data->graph.n) put_format(&g->cells, "%d\t", (int)(size - known));
    put_format(&g->cells, "%.3f\t", balance_of(g->mirror, counts));
}

static void add_cluster(grid *g, const result *r, int32_t c) {
    const mirror *m = g->mirror;
    const cohesion *held = &r->cohesions[c];
    add_name(g, names_get(&r->cluster_names, c));
    put_format(&g->cells, "%d\t", (int)r->scores[c].size);
    if (m) {
        add_counts(g, r, counts_of(r, m, c), r->scores[c].size, known_in(r, m, c));
        put_format(&g->cells, "%.3f\t", shown_proportionality(proportionality_in(r, m, c)));
    }
    if (g->shows_cohesion)
        put_format(&g->cells, "%.4f\t%d\t%d\t", held->cut_share, (int)held->pieces,
                   (int)held->stranded);
    put_char(&g->cells, '\n');
}

static void fill_grid(grid *g, const result *r, int32_t groups_shown) {
    const mirror *m = g->mirror;
    const int32_t n = r->data->graph.n,
                  rows = r->data->attribute_count > 1 ? FEW_ROWS : MAX_ROWS_SHOWN;
    g->cells.size = 0;
    if (m) g->group_count = choose_largest(m->sizes, m->groups->count, groups_shown, g->groups);
    add_heading(g, r);
    for (int32_t c = 0; c < r->k && c < rows; c++) add_cluster(g, r, c);
    if (r->k > rows) put_format(&g->cells, "(%d more)\t\n", (int)(r->k - rows));
    if (!m) return;
    put_format(&g->cells, "all\t%d\t", (int)n);
    add_counts(g, r, m->sizes, n, m->known);
    put_char(&g->cells, '\n');
}

/* Writes each column's width and returns the whole line's. */
static int measure_grid(const grid *g, int widths[MAX_GRID_COLUMNS]) {
    int total = 0;
    for (int c = 0; c < MAX_GRID_COLUMNS; c++) widths[c] = 0;
    for (span rest = buffer_span(&g->cells), row, text; next_line(&rest, &row);)
        for (int c = 0; span_split(&row, '\t', &text); c++)
            if (width_of(text) > widths[c]) widths[c] = width_of(text);
    for (int c = 0; c < MAX_GRID_COLUMNS; c++) total += widths[c] > 0 ? widths[c] + 2 : 0;
    return total;
}

/* Shows as many of the largest groups as fit. */
static void put_table(buffer *out, const result *r, const mirror *m, int shows_cohesion) {
    grid g = {.mirror = m, .shows_cohesion = shows_cohesion};
    int widths[MAX_GRID_COLUMNS];
    for (int32_t shown = MAX_GROUPS_SHOWN;; shown--) {
        fill_grid(&g, r, shown);
        if (measure_grid(&g, widths) <= LINE_WIDTH || shown <= 2) break;
    }
    for (span rest = buffer_span(&g.cells), row, text; next_line(&rest, &row);) {
        for (int c = 0; span_split(&row, '\t', &text) && row.at; c++) {
            put_format(out, "%*s", widths[c] - width_of(text) + (c > 0 ? 2 : 0), "");
            put_span(out, text);
        }
        put_char(out, '\n');
    }
    put_char(out, '\n');
}

static void put_line(buffer *out, span text) {
    put_escaped(out, text, FOR_TERMINAL);
    put_char(out, '\n');
}

static void put_tables(buffer *out, const result *r) {
    const int several = r->data->attribute_count > 1;
    for (const mirror *m = r->mirrors; m < r->mirrors + r->data->attribute_count; m++) {
        if (several) put_line(out, span_of(m->title));
        put_table(out, r, m, !several);
    }
    if (several) put_table(out, r, NULL, 1);
}

static void put_figures(buffer *out, const result *r) {
    put_format(out, "Average balance %.3f, proportionality %.3f, Ncut %.4f",
               r->audit.average_balance, shown_proportionality(r->audit.proportionality),
               r->audit.ncut);
    if (r->error_rate >= 0) put_format(out, ", error rate %.2f%%", 100 * r->error_rate);
    put(out, ".\n");
    if (r->whole_balance < 1)
        put_format(out, "With groups of these sizes, a perfect mirror has a balance of %.3f.\n",
                   r->whole_balance);
    if (r->weight_kept >= 0)
        put_format(out, "%.1f%% of the edge weight stays inside clusters.\n", 100 * r->weight_kept);
    put_cohesion(out, r);
    put_char(out, '\n');
}

static void put_checks(buffer *out, const verdict *v) {
    static const char *const marks[] = {"  -    ", "  yes  ", "  NO   "};
    put_line(out, buffer_span(&v->floors));
    put_format(out, "Verdict: %s.\n", outcome_words(v->outcome));
    for (int i = 0; i < v->count; i++) {
        put(out, marks[v->checks[i].standing]);
        put_line(out, buffer_span(&v->checks[i].text));
    }
}

static void put_times(buffer *out, const result *r) {
    put_format(out, "Took %.3f s: read %.3f, build %.3f, embed %.3f, round %.3f",
               platform_seconds() - r->started, r->data->read_seconds, r->data->build_seconds,
               r->embed_seconds, r->round_seconds);
    if (r->spectrum_seconds > 0) put_format(out, ", spectrum %.3f", r->spectrum_seconds);
    if (r->page_seconds > 0) put_format(out, ", page %.3f", r->page_seconds);
    put_format(out, " (%s, %d thread%s).\n", r->labelling.kernel, r->settings->threads,
               plural((size_t)r->settings->threads));
}

void put_summary(buffer *out, const result *r, const verdict *v) {
    const dataset *d = r->data;
    const message_list notes = all_notes();
    for (size_t i = 0; i < notes.count; i++) put_line(out, span_of(notes.items[i]));
    put_format(out, "%d node%s, %zu edge%s, %d group%s", (int)d->graph.n,
               plural((size_t)d->graph.n), d->edge_count, plural(d->edge_count), (int)r->h,
               plural((size_t)r->h));
    if (d->attribute_count > 1) put_format(out, " in %d attributes", (int)d->attribute_count);
    put(out, "\n\n");
    put_tables(out, r);
    put_figures(out, r);
    put_checks(out, v);
    if (r->settings->command == CLUSTER) put_times(out, r);
}
