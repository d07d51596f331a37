/* Rows that give a node and several neighbours: an adjacency list, or a survey in which each pupil
   names a few friends. */
#include "edge_rows.h"

#include "text/unicode.h"

#include <string.h>

enum { COLUMNS_TRIED = 64, ENOUGH_ROWS = 8, LONGEST_LISTED = 256 };

/* As in "1: 2 3". */
static span without_colon(span id, const finder *nodes) {
    const int has_colon = id.size > 1 && id.at[id.size - 1] == ':' && find_node(nodes, id) < 0;
    return (span){id.at, id.size - (size_t)has_colon};
}

static int names_nobody(span text, const finder *nodes) {
    return find_node(nodes, text) == NOT_FOUND && (looks_missing(text) || is_among(text, ":,->"));
}

/* What the first rows look like, if each is a node and its neighbours. */
typedef struct likeness {
    int rows, fewest, most; /* cells of a row */
    int cells, strangers, words, colons;
    int repeats; /* of a first node in another row, or of a node within its row */
} likeness;

static void liken_row(likeness *l, const sample *rows, int row, int from, const finder *nodes,
                      names *firsts) {
    names seen = {0};
    int count = 0;
    for (int c = from; c < rows->rows[row].count; c++) {
        const span given = sampled_cell(rows, row, c);
        const span text = c == from ? without_colon(given, nodes) : given;
        l->colons += text.size < given.size || (c == from + 1 && is_among(text, ":,->"));
        if (names_nobody(text, nodes)) continue;
        const int32_t known = firsts->count, in_row = seen.count;
        l->repeats +=
            (count == 0 && names_add(firsts, text) < known) || (names_add(&seen, text) < in_row);
        l->strangers += find_node(nodes, text) == NOT_FOUND;
        l->words += count++ >= 2 && !is_number(text);
    }
    l->cells += count;
    l->fewest = l->rows++ == 0 || count < l->fewest ? count : l->fewest;
    l->most = count > l->most ? count : l->most;
    names_free(&seen);
}

/* Zeroed unless the rows name few strangers, and hardly a node twice. */
static likeness liken(const sample *rows, int from, const finder *nodes) {
    likeness l = {0};
    names firsts = {0};
    for (int i = 0; i < rows->count && 10 * l.repeats <= rows->count; i++)
        if (!rows->rows[i].marked) liken_row(&l, rows, i, from, nodes, &firsts);
    names_free(&firsts);
    const int fits = 10 * l.repeats <= l.rows && 20 * l.strangers <= l.cells && l.rows > 1;
    return fits && (l.most > 2 || l.colons > 0) ? l : (likeness){0};
}

/* Three numbers are more often an edge and its weight. */
static int is_beyond_doubt(likeness l) {
    return l.rows > 0 && (l.words > 0 || l.colons > 0 || l.most > 3 || l.fewest == 1);
}

int lists_neighbors(source *file, const finder *nodes) {
    reader r = reader_open(file, nodes->settings);
    sample rows = take_sample(&r);
    const likeness l = liken(&rows, 0, nodes);
    sample_free(&rows);
    return is_beyond_doubt(l) && (l.fewest < l.most || l.most < l.rows);
}

static int holds_ids(id_census ids) { return 10 * ids.known >= 8 * ids.filled; }

/* Lists the columns that hold ids under titles of one series, as friend1 and friend2. */
static int find_series(edge_layout *layout, const id_census *ids, int width, int start) {
    const span *titles = layout->titles;
    int count = 0;
    if (ids[start].filled == 0 || may_name_weights(titles[start])) return 0;
    for (int c = start; c < width; c++)
        if (holds_ids(ids[c]) && are_of_a_series(titles[start], titles[c]))
            layout->neighbors[count++] = c;
    return count;
}

/* Takes the next id off a cell such as Ann; Ben or, as Python prints it, ['Ann', 'Ben']. */
static int next_in_list(span *rest, char separator, const finder *nodes, span *id) {
    if (!span_split(rest, separator, id)) return 0;
    for (*id = trimmed(*id);
         id->size > 0 && id->size < LONGEST_LISTED && find_node(nodes, *id) == NOT_FOUND;) {
        const size_t opens = strchr("[({'\"", id->at[0]) != NULL;
        const size_t closes = id->size > opens && strchr("])}'\"", id->at[id->size - 1]);
        if (opens + closes == 0) break;
        *id = (span){id->at + opens, id->size - opens - closes};
    }
    return 1;
}

/* With decimal commas, a number could pass for two ids, unless there is no other column for them.
 */
static int splits_into_ids(const sample *rows, int column, char separator, const finder *nodes) {
    int lists = 0, named = 0, strangers = 0;
    for (int i = 0; i < rows->count; i++) {
        span rest = sampled_cell(rows, i, column), id;
        if (rows->rows[i].marked || find_node(nodes, rest) != NOT_FOUND) continue;
        const int may_be_list = rows->width == 2 || !is_number(rest);
        int count = 0;
        while (next_in_list(&rest, separator, nodes, &id)) {
            count += find_node(nodes, id) != NOT_FOUND;
            strangers += find_node(nodes, id) == NOT_FOUND && !names_nobody(id, nodes);
        }
        lists += count > 1 && may_be_list;
        named += count;
    }
    return 4 * lists >= rows->count && lists > 0 && 4 * strangers <= named;
}

int holds_lists(edge_layout *layout, const sample *rows, int column, const finder *nodes) {
    for (const char *separator = ";,| "; *separator; separator++) {
        if (!splits_into_ids(rows, column, *separator, nodes)) continue;
        layout->neighbors = NEW(int, 1);
        layout->neighbors[0] = layout->to = column;
        layout->neighbor_count = 1;
        layout->list_separator = *separator;
        return 1;
    }
    return 0;
}

/* The first column of ids names those in a column of lists, if no other ids come between. */
static int find_listed_neighbors(edge_layout *layout, const sample *rows, const finder *nodes) {
    int owner = NO_COLUMN;
    for (int c = layout->from; c < layout->width && c < COLUMNS_TRIED; c++) {
        if (owner != NO_COLUMN && holds_lists(layout, rows, c, nodes)) {
            layout->from = owner;
            return 1;
        }
        const id_census ids = count_ids(rows, c, nodes);
        if (ids.filled == 0 || !holds_ids(ids)) continue;
        if (owner != NO_COLUMN) break;
        owner = c;
    }
    return 0;
}

/* As in friend1,friend2,student. */
static int find_owner_after_series(edge_layout *layout, const id_census *ids, int width) {
    const int count = find_series(layout, ids, width, layout->from);
    for (int c = layout->from; count > 1 && c < width; c++) {
        const span title = layout->titles[c];
        if (is_listed(c, layout->neighbors, count) || !may_name_ids(title)) continue;
        if (ids[c].filled == 0 || !holds_ids(ids[c]) || ids[c].distinct < ids[c].filled) continue;
        if (!names_a_person(title) && may_name_ids(layout->titles[layout->from])) continue;
        if (layout->titles[layout->from].size <= 2) continue;
        layout->from = c;
        layout->neighbor_count = count;
        return 1;
    }
    return 0;
}

/* The node that names them stands just before, or else has one row only. */
static int find_titled_neighbors(edge_layout *layout, const sample *rows, const finder *nodes) {
    const int width = layout->width < COLUMNS_TRIED ? layout->width : COLUMNS_TRIED;
    id_census ids[COLUMNS_TRIED];
    int owner = NO_COLUMN;
    layout->neighbors = NEW(int, width);
    for (int c = layout->from; c < width; c++) ids[c] = count_ids(rows, c, nodes);
    if (layout->from < width && find_owner_after_series(layout, ids, width)) return 1;
    for (int c = layout->from; c < width; c++) {
        const span title = layout->titles[c];
        if (owner == NO_COLUMN) {
            const int is_other = is_among(title, "edge,edge_id,row,year,month,day,time,t,wave");
            if (ids[c].filled > 0 && holds_ids(ids[c]) && !is_other) owner = c;
            continue;
        }
        const int count = find_series(layout, ids, width, c);
        if (count < 2 || (c > owner + 1 && ids[owner].distinct < ids[owner].filled)) continue;
        if (c > owner + 1 && title.size <= 2) continue;
        layout->from = owner;
        layout->neighbor_count = count;
        return 1;
    }
    return 0;
}

static int has_title_of_a_number(const edge_layout *layout) {
    for (int c = layout->from; layout->titles && c < layout->width; c++) {
        const span title = layout->titles[c];
        if (may_name_weights(title) || names_a_time(title)) return 1;
    }
    return 0;
}

void find_neighbor_columns(edge_layout *layout, const sample *rows, const reader *r,
                           const finder *nodes) {
    if (rows->count == 0 || (layout->titles && find_titled_neighbors(layout, rows, nodes))) return;
    if (find_listed_neighbors(layout, rows, nodes)) return;
    const likeness l = liken(rows, layout->from, nodes);
    if (l.rows == 0 || has_title_of_a_number(layout)) return;
    const place first = {r->file->name, rows->rows[0].start.line};
    const int is_varied =
        l.rows >= ENOUGH_ROWS && 3 * count_ids(rows, layout->from + 2, nodes).distinct >= l.rows;
    const int is_sure = l.words > 0 && r->delimiter != ' ';
    if (is_sure || (layout->titles && (is_varied || is_beyond_doubt(l)))) {
        layout->neighbor_count = -1;
        if (l.words == 0)
            warn(first,
                 "every cell holds an id, so each row is taken as a node and its neighbours; "
                 "--format adjacency or --format edges settles it");
    } else if (is_beyond_doubt(l)) {
        fail_at(first, "this looks like an adjacency list, with a node and its neighbours in each "
                       "row; give --format adjacency if so, or else --format edges");
    } else if (!layout->titles && (is_varied || l.rows == nodes->people->ids.count)) {
        warn(first, "column 3 is taken as the weight, but this may be an adjacency list; --format "
                    "adjacency or --format edges settles it");
    }
}

static void add_neighbors(edge_list *edges, int32_t node, span text, char separator, finder *nodes,
                          place where) {
    const int is_id = names_find(&nodes->people->ids, text) != NOT_FOUND;
    if (separator && !is_id && !names_nobody(text, nodes)) {
        for (span id; next_in_list(&text, separator, nodes, &id);)
            if (!names_nobody(id, nodes)) add_edge(edges, node, require_node(nodes, id, where), 1);
    } else if (!names_nobody(text, nodes)) {
        add_edge(edges, node, require_node(nodes, text, where), 1);
    }
}

edge_list read_neighbor_rows(reader *r, const edge_layout *layout, finder *nodes) {
    const int takes_all = layout->neighbor_count < 0;
    edge_list edges = {0};
    size_t rows = 0, lonely = 0;
    if (nodes->settings->weight_column && !ignores_weights(nodes->settings))
        fail_usage("--weight-column cannot go with several neighbours in a row");
    while (next_row(r)) {
        if (passes_over(r, layout, nodes)) continue;
        if (!takes_all && r->used > layout->width)
            fail_at(row_place(r), "%s has %d cells where there should be %d; correct the row",
                    quoted(row_text(r)), r->used, layout->width);
        const span id = without_colon(cell_text(r, layout->from), nodes);
        const int32_t node = require_node(nodes, id, row_place(r));
        const size_t before = edges.count + edges.dropped;
        for (int i = 0; i < (takes_all ? r->count - layout->from - 1 : layout->neighbor_count);
             i++) {
            const span other =
                cell_text(r, takes_all ? layout->from + 1 + i : layout->neighbors[i]);
            add_neighbors(&edges, node, other, layout->list_separator, nodes, row_place(r));
        }
        lonely += edges.count + edges.dropped == before;
        rows++;
    }
    buffer columns = {0};
    for (int i = 0; i < layout->neighbor_count; i++)
        put_format(&columns, "%s%s", i ? ", " : "",
                   column_name(layout->titles, layout->neighbors[i]));
    note(whole_file(r->file),
         "an adjacency list of %zu row%s, %zu of them with no neighbour: nodes from %s, neighbours "
         "from %s",
         rows, plural(rows), lonely, column_name(layout->titles, layout->from),
         takes_all ? "the rest" : columns.bytes);
    return edges;
}
