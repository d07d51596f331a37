/* Edge lists: finds the header, the two ends and the weight. */
#include "edge_rows.h"

#include "text/unicode.h"

#include <math.h>
#include <string.h>

#define FROM_TITLES                                                                                \
    "source,#source,from,#from,src,source_id,from_id,FromNodeId,#FromNodeId,node1,node_1,id1,id_1"
#define TO_TITLES "target,to,dst,dest,destination,target_id,to_id,ToNodeId,node2,node_2,id2,id_2"
#define WEIGHT_TITLES "weight,weights,edge_weight"
#define OTHER_WEIGHT_TITLES "w,wt,value,strength,count,similarity,affinity,frequency"

static int titled(const reader *r, const char *titles) {
    for (int c = 0; c < r->count; c++)
        if (is_among(r->cells[c].text, titles)) return c;
    return NO_COLUMN;
}

int is_edge_header(const reader *r) {
    return titled(r, FROM_TITLES) != NO_COLUMN && titled(r, TO_TITLES) != NO_COLUMN;
}

static int first_filled(const reader *r, int from) {
    while (from < r->count && r->cells[from].text.size == 0) from++;
    return from;
}

static int header_follows(const reader *r) {
    reader ahead = reader_at(r, r->next);
    int found = 0;
    for (int i = 0; !found && i < HEADER_REACH && next_row(&ahead); i++)
        found = is_edge_header(&ahead);
    reader_close(&ahead);
    return found;
}

/* Whether the row names a node, or at least holds a number where one should be. */
static int is_data(const reader *r, const finder *nodes, int width) {
    const int first = first_filled(r, 0);
    const int known = (find_node(nodes, cell_text(r, first)) != NOT_FOUND) +
                      (find_node(nodes, cell_text(r, first + 1)) != NOT_FOUND);
    if (first > 0 && is_pandas_header(r) && r->count > 2) return 0;
    if (known == 2) return 1;
    if (is_edge_header(r) || header_follows(r)) return 0;
    if (r->filled < 2) return known > 0;
    if (r->marked) return known > 0 && r->count == width;
    if (r->count > width && r->delimiter == ' ' && !memchr(r->row.at, '{', row_text(r).size))
        return 0;
    if (r->count == width && known > 0) return 1;
    return is_number(cell_text(r, first)) && is_number(cell_text(r, first + 1));
}

static int could_be_header(const reader *r, int width) {
    return is_edge_header(r) ||
           (r->filled >= 2 && !r->marked && (r->count == width || r->delimiter != ' '));
}

/* Leaves the reader before the first edge. Returns the header's row, with no cells if none.
   Known titles outrank an earlier candidate. So may one other row, if the ids are numbers. */
static reader take_header(reader *r, const finder *nodes, int width) {
    const int by_number = nodes->people->ids.slots == NULL || nodes->count > 0;
    int chances = by_number;
    reader header = reader_at(r, r->next), ahead = reader_at(r, r->next);
    for (int i = 0; i < MAX_LEADING_ROWS && next_row(&ahead); i += !ahead.marked) {
        if (is_data(&ahead, nodes, width) || is_edge_header(&header)) break;
        const int is_known = is_edge_header(&ahead);
        const int is_rival = header.count > 0 && !is_known && !ahead.marked;
        if (is_rival && !header_follows(&ahead) && chances-- == 0) break;
        if (could_be_header(&ahead, width)) {
            if (header.count > 0)
                (is_known ? note : warn)(
                    row_place(&header),
                    "%s is passed over as a title; if it is an edge, add its nodes to %s",
                    quoted(row_text(&header)), nodes->people->file_name);
            header.next = ahead.row;
            (void)next_row(&header);
        } else if (!ahead.marked) {
            note(row_place(&ahead), "%s is passed over as a title", quoted(row_text(&ahead)));
        }
        r->next = ahead.next;
    }
    if (header.count > 0 && !by_number && !is_edge_header(&header))
        warn(row_place(&header),
             "%s is taken as the header; if it is an edge, add its nodes to %s, and if not, title "
             "the columns source and target",
             quoted(row_text(&header)), nodes->people->file_name);
    reader_close(&ahead);
    return header;
}

static void choose_ends(edge_layout *layout, const span *titles, const reader *first,
                        const settings *s) {
    if (s->edge_columns) {
        span rest = span_of(s->edge_columns), from = rest, to = rest;
        if (!span_split(&rest, ',', &from) || !span_split(&rest, ',', &to) || rest.at)
            fail_usage("--edge-columns takes two columns, such as 2,3");
        const place where = whole_file(first->file);
        layout->from = require_column(titles, layout->width, from, "--edge-columns", where);
        layout->to = require_column(titles, layout->width, to, "--edge-columns", where);
        if (layout->from == layout->to) fail_usage("--edge-columns names one column twice");
        return;
    }
    layout->from = layout->to = NO_COLUMN;
    for (int c = layout->width - 1; titles && c >= 0; c--) {
        if (is_among(titles[c], FROM_TITLES)) layout->from = c;
        if (is_among(titles[c], TO_TITLES)) layout->to = c;
    }
    if (layout->from != NO_COLUMN && layout->to != NO_COLUMN) return;
    /* An untitled first column is a margin, or the index that pandas and R write. */
    int from = 0;
    while (from + 2 < layout->width && (titles ? titles[from] : cell_text(first, from)).size == 0)
        from++;
    layout->from = from;
    layout->to = from + 1;
}

static int titled_column(const edge_layout *layout, const span *titles, const char *wanted) {
    for (int c = 0; titles && c < layout->width; c++)
        if (c != layout->from && c != layout->to && is_among(titles[c], wanted)) return c;
    return NO_COLUMN;
}

static int column_after_ends(const edge_layout *layout) {
    return (layout->from > layout->to ? layout->from : layout->to) + 1;
}

/* What the first rows hold in one column. */
typedef struct contents {
    int numbers, words, dictionaries;
} contents;

static contents contents_of(const reader *r, int column) {
    contents found = {0, 0, 0};
    reader ahead = reader_at(r, r->next);
    for (int i = 0; i < SAMPLE_ROWS && next_row(&ahead); i++) {
        const span text = cell_text(&ahead, column);
        if (ahead.marked || text.size == 0) continue;
        const int is_numeric = is_number(text) || is_among(text, "nan,inf,-inf,infinity");
        ++*(text.at[0] == '{' ? &found.dictionaries : is_numeric ? &found.numbers : &found.words);
    }
    reader_close(&ahead);
    return found;
}

static int names_a_time(span title) {
    static const char *const parts[] = {"time", "date", "year", "epoch", "created"};
    buffer folded = {0};
    int found = is_among(title, "t,ts,day,month,when");
    put_folded(&folded, title);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        found |= span_find(buffer_span(&folded), span_of(parts[i])) != NULL;
    release(folded.bytes);
    return found;
}

/* Unless a title says otherwise, the weight is the column after the ends, if it holds numbers. */
static int guess_weight_column(const edge_layout *layout, const span *titles, const reader *r,
                               contents third) {
    const int column = column_after_ends(layout);
    const place where = {r->file->name, r->next.line - (titles != NULL)};
    int titled_weight = titled_column(layout, titles, WEIGHT_TITLES);
    if (titled_weight == NO_COLUMN)
        titled_weight = titled_column(layout, titles, OTHER_WEIGHT_TITLES);
    if (titled_weight != NO_COLUMN) return titled_weight;
    if (column >= layout->width || third.numbers + third.words == 0) return NO_COLUMN;
    const char *name = column_name(titles, column);
    if (third.numbers < third.words || (titles && is_among(titles[column], "id,key,label,type"))) {
        (titles ? note : warn)(where, "%s holds no weights and is ignored (see --weight-column)",
                               name);
        return NO_COLUMN;
    }
    if (titles && names_a_time(titles[column])) {
        warn(where,
             "%s seems to be a time and is ignored; give --weight-column %d if it is the "
             "weight, or none if not",
             name, column + 1);
        return NO_COLUMN;
    }
    if (titles || (layout->width > column + 1 && !layout->ignores_rest))
        warn(where,
             "%s of %d is taken as the weight; give --weight-column %d if it is, or another "
             "or none if not",
             name, layout->width, column + 1);
    return column;
}

static void choose_weight(edge_layout *layout, const span *titles, const reader *r,
                          const settings *s) {
    const int after_ends = column_after_ends(layout);
    const contents third = contents_of(r, after_ends);
    const int has_dictionary = third.dictionaries > third.numbers + third.words;
    layout->weight = NO_COLUMN;
    layout->decimal_mark = '.';
    if (has_dictionary) layout->width = after_ends + 1;
    if (ignores_weights(s)) {
        layout->ignores_rest = 1;
    } else if (has_dictionary) {
        const int is_key = s->weight_column && plain_integer(span_of(s->weight_column)) < 0;
        layout->weight = after_ends;
        layout->weight_key = is_key ? s->weight_column : "weight";
        if (is_key && !strstr(r->next.at, s->weight_column))
            fail_at(whole_file(r->file), "--weight-column %s: no edge has that key",
                    quoted(span_of(s->weight_column)));
    } else {
        layout->weight = !s->weight_column
                             ? guess_weight_column(layout, titles, r, third)
                             : require_column(titles, layout->width, span_of(s->weight_column),
                                              "--weight-column", whole_file(r->file));
        if (layout->weight == layout->from || layout->weight == layout->to)
            fail_usage("--weight-column names a column of nodes");
        if (layout->weight != NO_COLUMN)
            layout->decimal_mark = decimal_mark(r, layout->weight, layout->weight, s);
    }
}

/* Large numbers close together, such as dates and Unix times; years; or whole numbers that never
   fall. */
static int look_like_times(const edge_list *edges) {
    double least = HUGE_VAL, most = 0;
    size_t rises = 0, falls = 0, fractions = 0;
    for (size_t e = 0; e < edges->count; e++) {
        const double weight = edges->weights[e];
        least = weight < least ? weight : least;
        most = weight > most ? weight : most;
        fractions += weight < 1e8 && weight != (double)(int32_t)weight;
        rises += e > 0 && weight > edges->weights[e - 1];
        falls += e > 0 && weight < edges->weights[e - 1];
    }
    if (least >= 1e4 && least < most && most < 2 * least) return 1;
    if (fractions > 0 || edges->count == 0) return 0;
    return (least >= 1800 && most <= 2100) || least >= 1.8e7 || (falls == 0 && rises >= 10);
}

static void drop_unit_weights(edge_list *edges) {
    for (size_t e = 0; e < edges->count; e++)
        if (edges->weights[e] != 1) return;
    release(edges->weights);
    edges->weights = NULL;
}

/* KONECT's first line says what the file holds: a fourth column is a time. */
static int is_konect(const source *file) {
    if (span_starts(source_span(file), "% bip "))
        warn((place){file->name, 1},
             "the two sides of this bipartite graph may each count from 1, "
             "and equal ids are one node here; give the sides distinct ids");
    return span_starts(source_span(file), "% sym ") || span_starts(source_span(file), "% asym ");
}

/* The titles, with an empty one put first if, as R writes them, they are one short. */
static span *titles_of(const reader *header, edge_layout *layout) {
    if (header->count == 0) return NULL;
    const int lacks_first =
        header->count == layout->width - 1 && header->row.at[0] == '"' && header->delimiter == ' ';
    if (header->count > layout->width || !lacks_first) layout->width = header->count;
    span *titles = NEW(span, layout->width);
    for (int c = 0; c < layout->width; c++) titles[c] = cell_text(header, c - lacks_first);
    layout->header = row_text(header);
    return titles;
}

/* The most cells that the first rows use, so that weights on only some of them are seen. */
static int widest_row(const reader *r, int usual) {
    reader ahead = reader_at(r, r->next);
    int widest = usual < 2 ? 2 : usual;
    for (int i = 0; widest == 2 && i < SAMPLE_ROWS && next_row(&ahead); i++)
        if (!ahead.marked && ahead.used > 2) widest = 3;
    reader_close(&ahead);
    return widest;
}

/* "n m" above the edges, or the "n n m" of a Matrix Market file that has lost its banner. */
static void check_for_size_line(const reader *first, const finder *nodes) {
    const span last = cell_text(first, first->count - 1);
    const int64_t n = nodes->people->ids.count;
    const int is_square = first->count == 3 && plain_integer(cell_text(first, 1)) == n;
    if (plain_integer(cell_text(first, 0)) != n || (first->count != 2 && !is_square)) return;
    if (plain_integer(last) != (int64_t)count_lines(span_of(first->next.at))) return;
    const int is_likely_edge =
        !is_square && find_plain(nodes, n) >= 0 && find_node(nodes, last) >= 0;
    fail_or_warn(
        !is_likely_edge, row_place(first),
        "%s may count the nodes and edges; put # before it if so, or give --format edges if it "
        "is an edge",
        quoted(row_text(first)));
}

edge_list read_edge_list(source *file, finder *nodes) {
    const settings *s = nodes->settings;
    if (s->count_from != AUTO) finder_number(nodes, s->count_from == FROM_ONE, 0, whole_file(file));
    reader r = reader_open(file, s);
    reader header = take_header(&r, nodes, usual_width(&r)), first = reader_at(&r, r.next);
    edge_layout layout = {.width = widest_row(&r, usual_width(&r)),
                          .ignores_rest = is_konect(file)};
    const span *titles = titles_of(&header, &layout);
    if (next_row(&first) && is_edge_header(&first) && !titles)
        warn(row_place(&first),
             "%s is taken as an edge, since both are ids in %s; remove the row "
             "if it is a header",
             quoted(row_text(&first)), nodes->people->file_name);
    if (!titles && s->format == AUTO) check_for_size_line(&first, nodes);
    choose_ends(&layout, titles, &first, s);
    choose_weight(&layout, titles, &r, s);
    size_t rows = 0;
    edge_list edges = read_edge_rows(&r, &layout, nodes, &rows);
    const int is_guess = edges.weights && !s->weight_column && !layout.weight_key &&
                         !(titles && is_among(titles[layout.weight], WEIGHT_TITLES));
    if (is_guess && look_like_times(&edges))
        warn(row_place(&first),
             "column %d is taken as the weight but may be a time; give "
             "--weight-column none if it is a time, or %d if not",
             layout.weight + 1, layout.weight + 1);
    if (edges.weights) drop_unit_weights(&edges);
    note(whole_file(file), "an edge list of %zu row%s, %s%s", rows, plural(rows),
         edges.weights ? "weights from " : "unweighted",
         edges.weights ? column_name(titles, layout.weight) : "");
    return edges;
}
