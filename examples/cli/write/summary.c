/* The summary for the terminal: how the input was read, clusters by groups, and the verdict. */
#include "result.h"

#include "system/platform.h"
#include "text/numbers.h"
#include "text/unicode.h"

enum { MAX_GROUPS_SHOWN = 20, MAX_ROWS_SHOWN = 50, NAME_WIDTH = 20, LINE_WIDTH = 132 };
enum { MAX_GRID_COLUMNS = MAX_GROUPS_SHOWN + 8, FEW_GROUPS = 6 };

/* Cells in reading order, each ended by a tab, and each row by a line feed. */
typedef struct grid {
    buffer cells;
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
    put(&g->cells, "cluster\tsize\t");
    for (int32_t i = 0; i < g->group_count; i++) {
        const span name = names_get(&r->data->group_names, g->groups[i]);
        if (is_number(name) && g->group_count <= FEW_GROUPS) put(&g->cells, "group ");
        add_name(g, name);
    }
    if (g->group_count < r->h) put_format(&g->cells, "(%d more)\t", (int)(r->h - g->group_count));
    if (r->unknown > 0) put(&g->cells, "(unknown)\t");
    put(&g->cells, "balance\tproportionality\tcut/volume\t\n");
}

static void add_counts(grid *g, const result *r, const int32_t *counts, int32_t size,
                       int32_t unknown) {
    int32_t others = size - unknown;
    put_format(&g->cells, "%d\t", (int)size);
    for (int32_t i = 0; i < g->group_count; i++) {
        put_format(&g->cells, "%d\t", (int)counts[g->groups[i]]);
        others -= counts[g->groups[i]];
    }
    if (g->group_count < r->h) put_format(&g->cells, "%d\t", (int)others);
    if (r->unknown > 0) put_format(&g->cells, "%d\t", (int)unknown);
}

static void fill_grid(grid *g, const result *r, int32_t groups_shown) {
    g->cells.size = 0;
    g->group_count = choose_largest(r->group_sizes, r->h, groups_shown, g->groups);
    add_heading(g, r);
    for (int32_t c = 0; c < r->k && c < MAX_ROWS_SHOWN; c++) {
        const fairsmw_cluster_score *score = &r->scores[c];
        add_name(g, names_get(&r->cluster_names, c));
        add_counts(g, r, counts_of(r, c), score->size, unknown_in(r, c));
        put_format(&g->cells, "%.3f\t%.3f\t%.4f\t\n", score->balance,
                   shown_proportionality(score->proportionality),
                   score->volume > 0 ? score->cut / score->volume : 0);
    }
    if (r->k > MAX_ROWS_SHOWN) put_format(&g->cells, "(%d more)\t\n", (int)r->k - MAX_ROWS_SHOWN);
    put(&g->cells, "all\t");
    add_counts(g, r, r->group_sizes, r->data->graph.n, r->unknown);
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
static void put_table(buffer *out, const result *r) {
    grid g = {0};
    int widths[MAX_GRID_COLUMNS];
    for (int32_t shown = r->h < MAX_GROUPS_SHOWN ? r->h : MAX_GROUPS_SHOWN;; shown--) {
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
}

static void put_line(buffer *out, span text) {
    put_escaped(out, text, FOR_TERMINAL);
    put_char(out, '\n');
}

void put_summary(buffer *out, const result *r) {
    const dataset *d = r->data;
    const message_list notes = all_notes();
    buffer verdict = {0};
    for (size_t i = 0; i < notes.count; i++) put_line(out, span_of(notes.items[i]));
    put_format(out, "%d node%s, %zu edge%s, %d group%s\n\n", (int)d->graph.n,
               plural((size_t)d->graph.n), d->edge_count, plural(d->edge_count), (int)r->h,
               plural((size_t)r->h));
    put_table(out, r);
    put_format(out, "\nAverage balance %.3f, proportionality %.3f, Ncut %.4f",
               r->audit.average_balance, shown_proportionality(r->audit.proportionality),
               r->audit.ncut);
    if (r->error_rate >= 0) put_format(out, ", error rate %.2f%%", 100 * r->error_rate);
    put(out, ".\n");
    put_verdict(&verdict, r);
    put_line(out, buffer_span(&verdict));
    if (r->settings->command != CLUSTER) return;
    put_format(out,
               "Took %.3f s: read %.3f, build %.3f, embed %.3f, round %.3f (%s, %d thread%s).\n",
               platform_seconds() - r->started, d->read_seconds, d->build_seconds, r->embed_seconds,
               r->round_seconds, r->solved.report.kernel, r->settings->threads,
               plural((size_t)r->settings->threads));
}
