/* Which columns of an edge list hold the two ends, and which the weight. */
#include "edge_rows.h"

#include "text/unicode.h"

#include <string.h>

enum { COLUMNS_TRIED = 16 };

id_census count_ids(const sample *rows, int column, const finder *nodes) {
    id_census found = {0, 0, 0, 0};
    names seen = {0};
    for (int i = 0; i < rows->count; i++) {
        const span text = sampled_cell(rows, i, column);
        const int is_known = find_node(nodes, text) != NOT_FOUND;
        if (rows->rows[i].marked || (!is_known && looks_missing(text))) continue;
        const int is_new = names_add(&seen, text) == found.distinct;
        found.filled++;
        found.known += is_known;
        found.distinct += is_new;
        found.distinct_known += is_new && is_known;
    }
    names_free(&seen);
    return found;
}

/* The greatest common divisor of a column's whole numbers, or 1. */
static int64_t step_of(const sample *rows, int column) {
    int64_t step = 0;
    for (int i = 0; i < rows->count && step != 1; i++)
        for (int64_t other = whole_number(sampled_cell(rows, i, column)), rest; other != 0;) {
            if (other < 0) return 1;
            rest = step % other;
            step = other;
            other = rest;
        }
    return step;
}

/* Times can pass for ids, but they are so titled, or come in steps as ids do not. */
static int holds_times(const edge_layout *layout, const sample *rows, int column, id_census ids) {
    if (layout->titles && names_a_time(layout->titles[column]) &&
        !may_name_ids(layout->titles[column]))
        return profile_under(rows, -1, column).of_kind[NUMBER] > 0;
    return column == 0 && ids.distinct >= 5 && step_of(rows, 0) >= 5 && step_of(rows, 1) == 1;
}

/* Small weights can pass for ids too, but they are far fewer, and now and then equal the other. */
static int could_be_ends(const sample *rows, const int columns[2], const id_census ids[2]) {
    int loops = 0;
    for (int i = 0; i < rows->count; i++)
        loops += span_equal(sampled_cell(rows, i, columns[0]), sampled_cell(rows, i, columns[1]));
    return 20 * loops <= rows->count && 4 * ids[1].distinct >= ids[0].distinct;
}

/* As in a list of contacts, "time node node". The usual columns stay if they mostly hold ids. */
static void find_ends_by_ids(edge_layout *layout, const sample *rows, const finder *nodes) {
    int columns[2], count = 0;
    id_census ids[2];
    for (int c = layout->from; c < layout->width && c < COLUMNS_TRIED && count < 2; c++) {
        ids[count] = count_ids(rows, c, nodes);
        if (2 * ids[count].distinct_known <= ids[count].distinct) continue;
        if (layout->titles && names_a_weight(layout->titles[c])) continue;
        if (!holds_times(layout, rows, c, ids[count])) columns[count++] = c;
    }
    if (count < 2 || columns[1] == layout->to || !could_be_ends(rows, columns, ids)) return;
    /* Weights follow a second column of nodes that GROUPS lacks, as a relation's name does not. */
    const column_profile between = profile_under(rows, -1, layout->to);
    if (columns[0] == layout->from &&
        (between.of_kind[NUMBER] > 0 || 2 * between.singles > between.rows ||
         nodes->settings->unlisted != UNLISTED_ERROR))
        return;
    layout->from = columns[0];
    layout->to = columns[1];
    layout->ends_by_ids = 1;
}

static void take_given_ends(edge_layout *layout, const char *list, place where) {
    int *columns = NEW(int, layout->width), count = 0;
    if (!strchr(list, ',')) fail_usage("--edge-columns takes two columns or more, such as 2,3");
    for (span rest = span_of(list), item; span_split(&rest, ',', &item);) {
        const int column =
            require_column(layout->titles, layout->width, item, "--edge-columns", where);
        if (is_listed(column, columns, count)) fail_usage("--edge-columns names one column twice");
        columns[count++] = column;
    }
    layout->from = columns[0];
    layout->to = columns[1];
    layout->neighbors = columns + 1;
    layout->neighbor_count = count > 2 ? count - 1 : 0;
}

static void choose_columns_of_ends(edge_layout *layout, const sample *rows, const reader *r,
                                   const finder *nodes) {
    const settings *s = nodes->settings;
    const span *titles = layout->titles;
    if (s->edge_columns) {
        take_given_ends(layout, s->edge_columns, whole_file(r->file));
        return;
    }
    layout->from = titled_end(titles, layout->width, 0);
    layout->to = titled_end(titles, layout->width, 1);
    if (layout->from != NO_COLUMN && layout->to != NO_COLUMN && s->format != FORMAT_ADJACENCY)
        return;
    /* An untitled first column is a margin, or the index that pandas and R write. */
    int from = 0;
    while (from + 2 < layout->width && (titles ? names_an_index(titles[from])
                                               : rows->count && !sampled_cell(rows, 0, from).size))
        from++;
    layout->from = from;
    layout->to = from + 1;
    if (s->format == FORMAT_ADJACENCY) layout->neighbor_count = -1;
    if (s->format == FORMAT_ADJACENCY || layout->width < from + 3) return;
    if (s->format == AUTO && !s->weight_column) find_neighbor_columns(layout, rows, r, nodes);
    if (layout->neighbor_count == 0) find_ends_by_ids(layout, rows, nodes);
}

void choose_ends(edge_layout *layout, const sample *rows, const reader *r, const finder *nodes) {
    choose_columns_of_ends(layout, rows, r, nodes);
    if (rows->width == 2 || (nodes->settings->edge_columns && layout->neighbor_count == 0))
        (void)holds_lists(layout, rows, layout->to, nodes);
}

static int titled_weight(const edge_layout *layout) {
    for (int is_vague = 0; is_vague < 2; is_vague++) {
        for (int c = 0; layout->titles && c < layout->width; c++) {
            const span title = layout->titles[c];
            if (c == layout->from || c == layout->to) continue;
            if (is_vague ? may_name_weights(title) : names_a_weight(title)) return c;
        }
    }
    return NO_COLUMN;
}

static int column_after_ends(const edge_layout *layout) {
    return (layout->from > layout->to ? layout->from : layout->to) + 1;
}

/* What the first rows hold in one column. */
typedef struct contents {
    int numbers, words, dictionaries;
} contents;

static contents contents_of(const sample *rows, int column) {
    contents found = {0, 0, 0};
    for (int i = 0; i < rows->count; i++) {
        const span text = sampled_cell(rows, i, column);
        if (rows->rows[i].marked || text.size == 0) continue;
        const int is_numeric = is_number(text) || is_among(text, "nan,inf,-inf,infinity");
        ++*(text.at[0] == '{' ? &found.dictionaries : is_numeric ? &found.numbers : &found.words);
    }
    return found;
}

/* Unless a title says otherwise, the weight is the column after the ends, if it holds numbers. In a
   list of contacts, two such columns tell of the two ends. */
static int guess_weight_column(const edge_layout *layout, const reader *r, contents third) {
    const span *titles = layout->titles;
    const int column = column_after_ends(layout), titled = titled_weight(layout);
    const place where = titles ? layout->header_place : (place){r->file->name, r->next.line};
    if (titled != NO_COLUMN) return titled;
    if (column >= layout->width || third.numbers + third.words == 0) return NO_COLUMN;
    const char *name = column_name(titles, column);
    if (third.numbers < third.words || (layout->ends_by_ids && layout->width == column + 2) ||
        (titles && is_among(titles[column], "id,key,label,type"))) {
        (titles || layout->ends_by_ids ? note : warn)(
            where, "%s holds no weights and is ignored (see --weight-column)", name);
        return NO_COLUMN;
    }
    if (titles && names_a_time(titles[column])) {
        warn(where,
             "%s seems to be a time and is ignored; give --weight-column %d if it is the "
             "weight, or none if not",
             name, column + 1);
        return NO_COLUMN;
    }
    if ((titles && !is_number(titles[column])) || layout->ends_by_ids ||
        (layout->width > column + 1 && !layout->ignores_rest))
        warn(where,
             "%s of %d is taken as the weight; give --weight-column %d if it is, or another "
             "or none if not",
             name, layout->width, column + 1);
    return column;
}

void choose_weight(edge_layout *layout, const sample *rows, const reader *r, const settings *s) {
    const int after_ends = column_after_ends(layout);
    const contents third = contents_of(rows, after_ends);
    const int has_dictionary = third.dictionaries > third.numbers + third.words;
    layout->weight = NO_COLUMN;
    layout->decimal_mark = '.';
    if (has_dictionary && !layout->titles) layout->width = after_ends + 1;
    if (ignores_weights(s)) {
        layout->ignores_rest = 1;
    } else if (has_dictionary && titled_weight(layout) == NO_COLUMN) {
        const int is_key =
            s->weight_column && plain_integer(span_of(s->weight_column)) < 0 &&
            find_column(layout->titles, layout->width, span_of(s->weight_column)) < 0;
        layout->weight = after_ends;
        layout->weight_key = is_key ? s->weight_column : "weight";
    } else {
        layout->weight = !s->weight_column ? guess_weight_column(layout, r, third)
                                           : require_column(layout->titles, layout->width,
                                                            span_of(s->weight_column),
                                                            "--weight-column", whole_file(r->file));
        if (layout->weight == layout->from || layout->weight == layout->to)
            fail_usage("--weight-column names a column of nodes");
        if (layout->weight != NO_COLUMN)
            layout->decimal_mark = decimal_mark(r, layout->weight, layout->weight, s);
    }
}
