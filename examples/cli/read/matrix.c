/* A square adjacency matrix, with labels above it, beside it, both or neither. */
#include "edges.h"

enum { SMALL = 4 }; /* a matrix so narrow can pass for an edge list */

typedef struct shape {
    reader top; /* on the first row after any titles */
    int width;
    int64_t rows;
    int has_column_labels, has_row_labels;
} shape;

static int next_matrix_row(reader *r, int width) {
    while (next_row(r))
        if (!r->marked || r->count == width) return 1;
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
    if (r->marked && r->count != usual) return 1;
    if (cell_text(r, 0).size == 0 || is_number(cell_text(r, 0))) return 0;
    return (r->filled == 1 && usual > 2) || r->count < usual - 1 || r->count > usual;
}

/* Counts the rows, but stops once there are too many for a square. */
static shape measure(source *file, const finder *nodes) {
    const int32_t n = nodes->people->ids.count;
    shape m = {.top = reader_open(file, nodes->settings)};
    const int usual = usual_width(&m.top);
    m.width = filled_width(&m.top, usual, n);
    int found = next_row(&m.top);
    for (int i = 0; found && i < MAX_LEADING_ROWS && is_title(&m.top, usual); i++)
        found = next_row(&m.top);
    if (!found) return m;
    reader ahead = reader_at(&m.top, m.top.row);
    for (m.rows = 0; m.rows <= m.width + 1 && next_matrix_row(&ahead, usual);) m.rows++;
    reader_close(&ahead);
    const span corner = cell_text(&m.top, 0);
    const int framed = m.rows == m.width && (m.width == n + 1 || m.top.count == m.width - 1 ||
                                             (m.width != n && !is_number(corner)));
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
    for (int i = 0; i < m->width && next_matrix_row(&r, m->width); i++) {
        for (int c = 0; c < m->width; c++) {
            const span text = cell_text(&r, c);
            numeric &= text.size == 0 || parse_number(text, '.', &values[i][c]) ||
                       parse_number(text, ',', &values[i][c]);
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

static int is_matrix(const shape *m, const finder *nodes) {
    const int32_t n = nodes->people->ids.count;
    if (m->rows == 0 || m->width < 2 || is_edge_header(&m->top) ||
        span_find(row_text(&m->top), span_of("{")))
        return 0;
    if (m->width > SMALL) /* even if it is not square, since it may be cut short */
        return is_square(m) || (m->width >= n && m->rows <= m->width) || m->width > 16;
    if (!is_square(m) || m->width - m->has_row_labels != n) return 0;
    if (!m->has_column_labels) return !m->has_row_labels && small_square_is_matrix(m, nodes);
    if (!has_known_labels(m, nodes)) return 0;
    if (m->has_row_labels) return !is_number(cell_text(&m->top, 0));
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

/* The node of each column. Without labels of their own, columns come in the order of the rows. */
static int32_t *column_nodes(const shape *m, finder *nodes, position body) {
    const int n = m->width - m->has_row_labels;
    int32_t *found = NEW(int32_t, n);
    char *seen = NEW(char, nodes->people->ids.count);
    reader r = reader_at(&m->top, body);
    const int is_named = names_its_columns(m, nodes);
    for (int c = 0; c < n; c++) {
        if (is_named)
            found[c] = labelled_node(nodes, column_label(m, c), seen, row_place(&m->top));
        else if (!m->has_row_labels)
            found[c] = require_numbered_node(nodes, nodes->stated_first + c, row_place(&m->top));
        else if (next_matrix_row(&r, m->top.count))
            found[c] = labelled_node(nodes, cell_text(&r, 0), seen, row_place(&r));
    }
    reader_close(&r);
    release(seen);
    return found;
}

static void read_matrix_row(const shape *m, const reader *r, int32_t node, const int32_t *columns,
                            char mark, edge_list *edges) {
    if (r->count < m->width || r->used > m->width)
        fail_at(row_place(r), "the row has %d cells where the matrix has %d; correct it", r->count,
                m->width);
    for (int c = m->has_row_labels; c < m->width; c++) {
        const span text = r->cells[c].text;
        if (text.size == 0 || (text.size == 1 && text.at[0] == '0')) continue;
        const double weight = require_weight(text, mark, row_place(r));
        if (weight > 0) add_edge(edges, node, columns[c - m->has_row_labels], weight);
    }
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
    reader r = reader_at(&m.top, body_of(&m));
    const int32_t *columns = column_nodes(&m, nodes, r.next);
    const char mark = decimal_mark(&r, m.has_row_labels, m.width - 1, nodes->settings);
    const int n = m.width - m.has_row_labels, usual = usual_width(&r);
    char *seen = NEW(char, nodes->people->ids.count);
    edge_list edges = {NULL, NULL, 0};
    for (int i = 0; i < n && next_matrix_row(&r, usual); i++) {
        const int32_t node = m.has_row_labels
                                 ? labelled_node(nodes, cell_text(&r, 0), seen, row_place(&r))
                                 : columns[i];
        read_matrix_row(&m, &r, node, columns, mark, &edges);
        show_progress("reading edges", (double)i / n);
    }
    note(whole_file(file), "a matrix of %d by %d, %s", n, n,
         m.has_column_labels || m.has_row_labels ? "labelled" : "unlabelled");
    warn_if_directed(&edges, row_place(&m.top));
    return edges;
}
