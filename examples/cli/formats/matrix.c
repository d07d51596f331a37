/* A square adjacency matrix, with labels above it, beside it, both or neither. */
#include "edges.h"

#include "text/unicode.h"

enum { SMALL = 4 }; /* a matrix so narrow can pass for an edge list */

typedef struct shape {
    const finder *nodes;
    reader top; /* on the first row after any titles */
    int width, titles;
    int64_t rows;
    int has_column_labels, has_row_labels;
} shape;

/* A row that begins like a comment counts if it is as wide as the others. */
static int is_comment_row(const shape *m, const reader *r) {
    return r->remark ? find_node(m->nodes, cell_text(r, 0)) == NOT_FOUND
                     : r->marked && r->count != r->width;
}

static int next_matrix_row(const shape *m, reader *r) {
    for (; next_row(r); r->passed.comments++)
        if (!is_comment_row(m, r)) return 1;
    return 0;
}

/* Spreadsheets pad rows with empty cells, which are also zeros: the widest filled row decides. */
static int filled_width(const reader *r, int usual, int32_t node_count) {
    reader ahead = reader_at(r, r->next);
    int widest = 0;
    for (int i = 0; widest < usual && i < usual + SAMPLE_ROWS && next_row(&ahead); i++)
        if (ahead.count == usual && ahead.used > widest) widest = ahead.used;
    reader_close(&ahead);
    return widest < node_count && node_count <= usual ? node_count : widest;
}

static int is_title(const reader *r, int usual) {
    if (cell_text(r, 0).size == 0 || is_weight(cell_text(r, 0))) return 0;
    return (r->filled == 1 && usual > 2) || r->count < usual - 1 || r->count > usual;
}

/* Counts the rows, but stops once there are too many for a square. */
static shape measure(source *file, const finder *nodes) {
    const int32_t n = nodes->people->ids.count;
    shape m = {.nodes = nodes, .top = reader_open(file, nodes->settings)};
    const int usual = usual_width(&m.top);
    m.width = filled_width(&m.top, usual, n);
    m.top.width = usual;
    int found = next_matrix_row(&m, &m.top);
    for (; found && m.titles < MAX_LEADING_ROWS && is_title(&m.top, usual); m.titles++)
        found = next_matrix_row(&m, &m.top);
    if (!found) return m;
    reader ahead = reader_at(&m.top, m.top.row);
    for (m.rows = 0; m.rows <= m.width + 1 && next_matrix_row(&m, &ahead);) m.rows++;
    reader_close(&ahead);
    const span corner = cell_text(&m.top, 0);
    const int framed = m.rows == m.width && (m.width == n + 1 || m.top.count == m.width - 1 ||
                                             (m.width != n && !is_weight(corner)));
    m.has_column_labels = framed || m.rows == m.width + 1;
    m.has_row_labels = framed || (m.rows == m.width - 1 && m.width != n);
    return m;
}

static int is_square(const shape *m) {
    return m->rows > 0 && m->rows - m->has_column_labels == m->width - m->has_row_labels;
}

static position body_of(const shape *m) { return m->has_column_labels ? m->top.next : m->top.row; }

/* The label above column c of the numbers. R leaves out the corner. */
static span column_label(const shape *m, int c) {
    return cell_text(&m->top, c + (m->has_row_labels && m->top.count >= m->width));
}

/* R titles unnamed columns V1, V2 and so on, which name no node. */
static int has_placeholders(const shape *m, const finder *nodes) {
    for (int c = 0; c < m->width - m->has_row_labels; c++) {
        const span label = column_label(m, c);
        if (!span_starts(label, "V") ||
            plain_integer((span){label.at + 1, label.size - 1}) != c + 1)
            return 0;
    }
    return find_node(nodes, column_label(m, 0)) == NOT_FOUND;
}

static int names_its_columns(const shape *m, const finder *nodes) {
    return m->has_column_labels && !has_placeholders(m, nodes);
}

static int has_known_labels(const shape *m, const finder *nodes) {
    if (has_placeholders(m, nodes)) return 1;
    for (int c = 0; c < m->width - m->has_row_labels; c++)
        if (find_node(nodes, column_label(m, c)) == NOT_FOUND) return 0;
    return 1;
}

/* Up to four rows of as many numbers can be either. Symmetry speaks for a matrix, and ids in the
   first two columns for edges. */
static int small_square_is_matrix(const shape *m, const finder *nodes) {
    double values[SMALL][SMALL] = {{0}};
    int numeric = 1, symmetric = 1, like_edges = 1;
    reader r = reader_at(&m->top, body_of(m));
    for (int i = 0; i < m->width && next_matrix_row(m, &r); i++) {
        for (int c = 0; c < m->width; c++) {
            const span text = cell_text(&r, c);
            numeric &= text.size == 0 || is_weight(text);
            if (!parse_number(text, '.', &values[i][c]) && !parse_number(text, ',', &values[i][c]))
                values[i][c] = truth_of(text) > 0;
            like_edges &= c > 1 || find_node(nodes, text) != NOT_FOUND;
            symmetric &= c >= i || values[i][c] == values[c][i];
        }
    }
    reader_close(&r);
    if (m->has_column_labels) return numeric && symmetric;
    if (!numeric || !like_edges) return numeric && (symmetric || m->width == SMALL);
    if (symmetric && m->width < SMALL)
        fail_at(row_place(&m->top), "this reads both as a matrix and as an edge list; give "
                                    "--format matrix or --format edges");
    return symmetric || m->width == SMALL;
}

/* Whether the labels above and those beside each name every node once, in whatever order. */
static int is_framed_by_ids(const shape *m, const finder *nodes) {
    const int n = m->width - 1;
    unsigned above = 0, beside = 0;
    reader r = reader_at(&m->top, body_of(m));
    for (int i = 0; i < n && next_matrix_row(m, &r); i++) {
        const int32_t column = find_node(nodes, column_label(m, i));
        const int32_t row = find_node(nodes, cell_text(&r, 0));
        if (column >= 0) above |= 1U << column;
        if (row >= 0) beside |= 1U << row;
    }
    reader_close(&r);
    return above == (1U << n) - 1 && beside == above;
}

/* Whether the second column, where an edge list has nodes, holds weights, and among them a 0, True
   or False that is no node. */
static int has_weights_for_ends(const shape *m, const finder *nodes) {
    reader r = reader_at(&m->top, body_of(m));
    int all_weights = 1, has_stranger = 0;
    while (next_matrix_row(m, &r)) {
        const span text = cell_text(&r, 1);
        all_weights &= is_weight(text);
        has_stranger |=
            (truth_of(text) >= 0 || whole_number(text) == 0) && find_node(nodes, text) < 0;
    }
    reader_close(&r);
    return all_weights && has_stranger && nodes->settings->count_from == AUTO;
}

/* Whether the row under the first has several words where a matrix has numbers. */
static int holds_words(const shape *m) {
    reader r = reader_at(&m->top, m->top.next);
    int words = 0;
    for (int c = next_matrix_row(m, &r) ? 1 : r.count; c < r.count; c++)
        words += kind_of(r.cells[c].text) > NUMBER && !is_weight(r.cells[c].text) &&
                 !is_among(r.cells[c].text, "inf,infinity,x");
    reader_close(&r);
    return words > 1;
}

static int is_matrix(const shape *m, const finder *nodes) {
    const int32_t n = nodes->people->ids.count;
    if (m->rows == 0 || m->width < 2 || is_edge_header(&m->top) || holds_words(m) ||
        span_find(row_text(&m->top), span_of("{")))
        return 0;
    if (m->width > SMALL) /* even if it is not square, since it may be cut short */
        return is_square(m) || (m->width >= n && m->rows <= m->width) || m->width > 16;
    if (!is_square(m) || m->width - m->has_row_labels != n) return 0;
    if (!m->has_column_labels && !m->has_row_labels) return small_square_is_matrix(m, nodes);
    if (m->has_column_labels && !has_known_labels(m, nodes)) return 0;
    const int is_wide = m->width == SMALL || !is_number(cell_text(&m->top, m->width - 1));
    if (is_wide && has_weights_for_ends(m, nodes)) return 1;
    if (!m->has_column_labels) return 0;
    if (m->has_row_labels)
        return !is_number(cell_text(&m->top, 0)) ||
               ((n > 2 || m->top.count == n) && is_framed_by_ids(m, nodes));
    return m->width > 2 && (!is_number(cell_text(&m->top, 0)) || small_square_is_matrix(m, nodes));
}

int looks_like_matrix(source *file, const finder *nodes) {
    shape m = measure(file, nodes);
    const int verdict = is_matrix(&m, nodes);
    reader_close(&m.top);
    return verdict;
}

static int32_t labelled_node(finder *nodes, span label, char *seen, place where) {
    if (label.size == 0) fail_at(where, "a row or column of the matrix has no label; give it one");
    const int32_t node = require_node(nodes, label, where);
    if (node == NOT_FOUND || node >= nodes->people->ids.count) return node;
    if (seen[node]) fail_at(where, "the label %s comes twice; rename one", quoted(label));
    seen[node] = 1;
    return node;
}

/* The nodes that the labels above the columns name, or else those beside the rows. */
static int32_t *labelled_nodes(const shape *m, finder *nodes, int of_columns) {
    const int n = m->width - m->has_row_labels;
    int32_t *found = NEW(int32_t, n);
    char *seen = NEW(char, nodes->people->ids.count);
    reader r = reader_at(&m->top, body_of(m));
    for (int i = 0; i < n; i++) {
        if (of_columns)
            found[i] = labelled_node(nodes, column_label(m, i), seen, row_place(&m->top));
        else if (next_matrix_row(m, &r))
            found[i] = labelled_node(nodes, cell_text(&r, 0), seen, row_place(&r));
    }
    reader_close(&r);
    release(seen);
    return found;
}

static int32_t *numbered_nodes(const shape *m, finder *nodes) {
    int32_t *found = NEW(int32_t, m->width);
    for (int i = 0; i < m->width; i++)
        found[i] = require_numbered_node(nodes, nodes->stated_first + i, row_place(&m->top));
    return found;
}

/* Its ends are the row's number and the column's. A distance of 0 counts, and one of inf does not.
 */
static void read_matrix_row(const shape *m, const reader *r, int row, char mark, edge_list *edges) {
    const int has_distances = m->nodes->settings->weights == WEIGHTS_DISTANCE;
    if (r->count < m->width || r->used > m->width)
        fail_at(row_place(r), "the row has %d cells where the matrix has %d; correct it", r->count,
                m->width);
    for (int column = 0; column < m->width - m->has_row_labels; column++) {
        const span text = r->cells[column + m->has_row_labels].text;
        if (text.size == 0 || (text.size == 1 && text.at[0] == '0' && !has_distances)) continue;
        if (column == row && looks_missing(text)) continue;
        if (has_distances && !is_digit(text.at[0]) && is_among(text, "inf,infinity")) continue;
        const double weight = require_weight(edges, text, mark, row_place(r));
        if (weight != 0 || has_distances) add_edge(edges, row, column, weight);
    }
}

/* A side without labels has the order of the other, unless only that of GROUPS is symmetric. */
static const int32_t *unlabelled_side(const shape *m, const edge_list *entries,
                                      const int32_t *labelled, int is_rows) {
    const int n = m->width - m->has_row_labels;
    if (n != m->nodes->people->ids.count || edges_are_mirrored(entries)) return labelled;
    int32_t *in_order = NEW(int32_t, n);
    edge_list trial = {0};
    for (int i = 0; i < n; i++) in_order[i] = i;
    for (size_t e = 0; e < entries->count; e++)
        if (weight_of(entries, e) != 0)
            add_edge(&trial, entries->ends[2 * e], entries->ends[2 * e + 1], 1);
    rename_ends(&trial, is_rows ? in_order : labelled, is_rows ? labelled : in_order);
    const int is_symmetric = edges_are_mirrored(&trial);
    edges_free(&trial);
    if (!is_symmetric) return labelled;
    note(row_place(&m->top),
         "the %s are taken in the order of %s, which makes the matrix symmetric",
         is_rows ? "rows" : "columns", m->nodes->people->file_name);
    return in_order;
}

static int is_in_order(const finder *nodes) {
    for (uint64_t i = 1; i < nodes->count; i++)
        if (nodes->nodes[i] != NOT_FOUND && nodes->nodes[i] < nodes->nodes[i - 1]) return 0;
    return 1;
}

/* An unlabelled matrix numbers its rows as the ids do, if those count from 1, and else from 0. */
static void number_nodes(const shape *m, finder *nodes) {
    const int count_from = nodes->settings->count_from;
    if (!names_its_columns(m, nodes) && !m->has_row_labels) {
        const int from_one = count_from == FROM_ONE || (count_from == AUTO && nodes->first == 1);
        finder_number(nodes, from_one, m->width, row_place(&m->top));
        if (nodes->nodes && count_from == AUTO && !is_in_order(nodes))
            warn(
                row_place(&m->top),
                "the matrix has no labels, so its rows go by the ids and not by their order in %s; "
                "label it if not, or confirm with --count-from %d",
                nodes->people->file_name, from_one);
    } else if (count_from != AUTO) {
        finder_number(nodes, count_from == FROM_ONE, 0, row_place(&m->top));
    }
}

edge_list read_matrix(source *file, finder *nodes) {
    shape m = measure(file, nodes);
    if (!is_square(&m))
        fail_at(row_place(&m.top),
                "as a matrix this has %d columns but %s%lld rows; make it "
                "square, or give --format edges",
                m.width, m.rows > m.width + 1 ? "at least " : "", (long long)m.rows);
    number_nodes(&m, nodes);
    const int n = m.width - m.has_row_labels;
    const int32_t *columns = names_its_columns(&m, nodes) ? labelled_nodes(&m, nodes, 1) : NULL;
    const int32_t *rows = m.has_row_labels ? labelled_nodes(&m, nodes, 0) : NULL;
    if (!rows && !columns) rows = columns = numbered_nodes(&m, nodes);
    reader r = reader_at(&m.top, body_of(&m));
    const char mark = decimal_mark(&r, m.has_row_labels, m.width - 1, nodes->settings);
    edge_list edges = {.shape = DENSE_MATRIX};
    r.passed = m.top.passed;
    for (int i = 0; next_matrix_row(&m, &r); i++) {
        read_matrix_row(&m, &r, i, mark, &edges);
        show_progress("reading edges", (double)i / n);
    }
    if (!rows) rows = unlabelled_side(&m, &edges, columns, 1);
    if (!columns) columns = unlabelled_side(&m, &edges, rows, 0);
    rename_ends(&edges, rows, columns);
    note(whole_file(file), "a matrix of %d by %d, %s", n, n,
         m.has_column_labels || m.has_row_labels ? "labelled" : "unlabelled");
    if (m.titles > 0)
        note(whole_file(file), "passed over %d title%s above it", m.titles,
             plural((size_t)m.titles));
    note_passed_rows(file, r.passed);
    warn_if_directed(&edges, row_place(&m.top));
    return edges;
}
