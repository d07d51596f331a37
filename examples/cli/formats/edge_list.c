/* Edge lists: lays out the columns, reads the rows, and voices what is in doubt. */
#include "edge_rows.h"
#include "weights.h"

#include <math.h>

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

/* KONECT's first line says what the file holds: a fourth column is a time. */
static int is_konect(const source *file) {
    if (span_starts(source_span(file), "% bip "))
        warn((place){file->name, 1},
             "the two sides of this bipartite graph may each count from 1, "
             "and equal ids are one node here; give the sides distinct ids");
    return span_starts(source_span(file), "% sym ") || span_starts(source_span(file), "% asym ");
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

static void check_first_row(const reader *r, const edge_layout *layout, const finder *nodes) {
    const settings *s = nodes->settings;
    reader first = reader_at(r, r->next);
    if (!layout->titles && s->edge_header == AUTO && next_row(&first)) {
        if (is_edge_header(&first))
            warn(row_place(&first),
                 "%s is taken as an edge, since both are ids in %s; --edge-header yes or "
                 "--edge-header no settles it",
                 quoted(row_text(&first)), nodes->people->file_name);
        if (s->format == AUTO) check_for_size_line(&first, nodes);
    }
    reader_close(&first);
}

static void check_weights(const edge_list *edges, const edge_layout *layout, place where,
                          const settings *s) {
    const span title = layout->weight_key ? span_of(layout->weight_key)
                       : layout->titles   ? layout->titles[layout->weight]
                                          : span_of("");
    if (s->weights != AUTO) return;
    if (names_a_distance(title))
        warn_of_distances(where, "the weights are titled as distances");
    else if (!s->weight_column && !names_a_weight(title) && look_like_times(edges))
        warn(where,
             "column %d is taken as the weight but may be a time; give "
             "--weight-column none if it is a time, or %d if not",
             layout->weight + 1, layout->weight + 1);
}

static edge_list read_pairs(reader *r, edge_layout *layout, const sample *first, finder *nodes) {
    const settings *s = nodes->settings;
    const place start = {r->file->name, first->count > 0 ? first->rows[0].start.line : 0};
    size_t rows = 0;
    if (layout->ends_by_ids)
        (s->unlisted == UNLISTED_ERROR ? note : warn)(
            start, "columns %d and %d hold the ids of %s, and so are the ends (see --edge-columns)",
            layout->from + 1, layout->to + 1, nodes->people->file_name);
    choose_weight(layout, first, r, s);
    edge_list edges = read_edge_rows(r, layout, nodes, &rows);
    if (edges.weights) check_weights(&edges, layout, start, s);
    drop_unit_weights(&edges);
    note(whole_file(r->file), "an edge list of %zu row%s%s, %s%s", rows, plural(rows),
         layout->titles ? " under a header" : "", edges.weights ? "weights from " : "unweighted",
         edges.weights ? column_name(layout->titles, layout->weight) : "");
    return edges;
}

edge_list read_edge_list(source *file, finder *nodes) {
    const settings *s = nodes->settings;
    if (s->count_from != AUTO) finder_number(nodes, s->count_from == FROM_ONE, 0, whole_file(file));
    edge_layout layout = {.ignores_rest = is_konect(file)};
    reader r = open_edge_rows(file, nodes, &layout);
    sample first = take_sample(&r);
    check_first_row(&r, &layout, nodes);
    choose_ends(&layout, &first, &r, nodes);
    if (layout.header_is_guess && layout.neighbor_count == 0)
        warn(layout.header_place,
             "%s is taken as the header; if it is an edge, add its nodes to %s, and if not, title "
             "the columns source and target, or give --edge-header yes",
             quoted(layout.header), nodes->people->file_name);
    const edge_list edges = layout.neighbor_count != 0 ? read_neighbor_rows(&r, &layout, nodes)
                                                       : read_pairs(&r, &layout, &first, nodes);
    note_passed_rows(file, r.passed);
    sample_free(&first);
    return edges;
}
