#include "attribute.h"

#include "fairsmw.h"
#include "text/unicode.h"

#define PART_SEPARATOR '\0' /* between the cells of a combination; no cell holds it */
enum { SPELLINGS_SHOWN = 8 };

int means_unknown(span text, const settings *s) {
    return trimmed(text).size == 0 || is_among(text, s->unknown);
}

grouping grouping_open(attribute *found, const sheet *t, const int *columns, int column_count,
                       const settings *s) {
    buffer title = {0};
    for (int i = 0; i < column_count; i++) {
        if (i > 0) put(&title, " / ");
        if (t->titles && t->titles[columns[i]].size > 0)
            put_span(&title, bare_title(t->titles[columns[i]]));
        else
            put_format(&title, "column %d", columns[i] + 1);
    }
    found->title = title.bytes;
    return (grouping){
        .found = found, .columns = columns, .column_count = column_count, .settings = s};
}

/* "F / Asian" for a combination. */
static span display_form(span spelled, int trim, buffer *out) {
    out->size = 0;
    for (span part; span_split(&spelled, PART_SEPARATOR, &part);) {
        put_span(out, trim ? trimmed(part) : part);
        if (spelled.at) put(out, " / ");
    }
    return buffer_span(out);
}

static int32_t group_of_new_spelling(grouping *g, span spelled, place where) {
    g->scratch.size = 0;
    for (span rest = spelled, part; span_split(&rest, PART_SEPARATOR, &part);) {
        if (means_unknown(part, g->settings)) return FAIRSMW_UNKNOWN;
        put_common_form(&g->scratch, part);
        put_char(&g->scratch, PART_SEPARATOR);
    }
    const int32_t group = names_add(&g->keys, buffer_span(&g->scratch));
    if (group < g->found->groups.count) return group;
    if (group == FAIRSMW_MAX_GROUPS)
        fail_at(where, "there are more than the limit of %d groups in %s; is %s the right column?",
                FAIRSMW_MAX_GROUPS, quoted(span_of(g->found->title)),
                g->settings->attributes ? "it" : "--group-column");
    const span name = display_form(spelled, 1, &g->scratch);
    if (looks_missing(name) && !is_among(name, "NA,Unknown"))
        warn(where, "%s counts as a group; if it means unknown, add it to --unknown", quoted(name));
    /* The combinations (a / b, c) and (a, b / c) would read alike. */
    while (names_add(&g->found->groups, buffer_span(&g->scratch)) != group) put(&g->scratch, "*");
    return group;
}

static span group_cells(grouping *g, const reader *r) {
    buffer *joined = &g->row;
    const int first = g->columns[0];
    if (g->column_count == 1 && first < r->count) return r->cells[first].raw;
    joined->size = 0;
    for (int i = 0; i < g->column_count; i++) {
        const int column = g->columns[i];
        if (i > 0) put_char(joined, PART_SEPARATOR);
        if (column < r->count) put_span(joined, r->cells[column].raw);
    }
    return buffer_span(joined);
}

group_spelling *spelling_of_row(grouping *g, const reader *r) {
    const span cells = group_cells(g, r);
    const int32_t known = g->spelled.count, number = names_add(&g->spelled, cells);
    if (number == known) {
        const int32_t group = group_of_new_spelling(g, cells, row_place(r));
        MAKE_ROOM(g->spellings, number)[number] = (group_spelling){group, 0, row_place(r).line};
    }
    return &g->spellings[number];
}

static void note_unknown_spellings(grouping *g, const char *file_name) {
    buffer list = {0};
    int32_t total = 0, kinds = 0;
    for (int32_t i = 0; i < g->spelled.count; i++) {
        if (g->spellings[i].group != FAIRSMW_UNKNOWN || g->spellings[i].count == 0) continue;
        const span text = display_form(names_get(&g->spelled, i), 1, &g->scratch);
        total += g->spellings[i].count;
        if (kinds++ < 3 * SPELLINGS_SHOWN)
            put_format(&list, "%s%d %s", kinds > 1 ? ", " : "", (int)g->spellings[i].count,
                       text.size > 0 ? quoted(text) : "empty");
    }
    if (total > 0)
        note((place){file_name, 0}, "%d node%s of unknown %s: %s%s (see --unknown)", (int)total,
             plural((size_t)total), g->settings->attributes ? g->found->title : "group", list.bytes,
             kinds > 3 * SPELLINGS_SHOWN ? ", ..." : "");
}

static void warn_of_merged_spellings(grouping *g, const char *file_name) {
    char *seen = NEW(char, g->found->groups.count);
    int merged = 0;
    for (int32_t i = 0; i < g->spelled.count; i++) {
        const int32_t group = g->spellings[i].group;
        if (group == FAIRSMW_UNKNOWN) continue;
        if (seen[group] && merged++ < SPELLINGS_SHOWN)
            warn((place){file_name, g->spellings[i].line},
                 "%s is taken as the same group as %s, since only letter case, spaces or "
                 "punctuation differ; "
                 "rename it if it is another",
                 quoted(display_form(names_get(&g->spelled, i), 0, &g->scratch)),
                 quoted(names_get(&g->found->groups, group)));
        seen[group] = 1;
    }
    if (merged > SPELLINGS_SHOWN)
        warn((place){file_name, 0}, "%d more spellings are merged likewise",
             merged - SPELLINGS_SHOWN);
    release(seen);
}

void forget_empty_rows(grouping *g, int32_t count) {
    const int32_t empty = names_find(&g->spelled, span_of(""));
    if (empty != NOT_FOUND) g->spellings[empty].count -= count;
}

void grouping_close(grouping *g, const char *file_name) {
    note_unknown_spellings(g, file_name);
    warn_of_merged_spellings(g, file_name);
    names_free(&g->spelled);
    names_free(&g->keys);
    release(g->spellings);
    release(g->row.bytes);
    release(g->scratch.bytes);
}
