/* Pajek: *Vertices, then sections of edges, lists or a matrix, and perhaps partitions. */
#include "network_parts.h"

#include "text/entities.h"
#include "text/unicode.h"

#include <string.h>

/* A vertex may have no line, but then only so many, or a few bytes could claim all memory. */
enum { UNSPOKEN_VERTICES = 100000 };

#define SHAPES "ellipse,box,diamond,triangle,cross,empty,house,man,woman"

typedef enum section { NONE, VERTICES, PAIRS, LISTS, MATRIX, VALUES, OTHER } section;

typedef struct parser {
    network *net;
    reader rows;
    section section;
    int32_t first_mode; /* the vertices on one side of a two-mode network, or 0 */
    int32_t field;      /* that a partition or a vector gives */
    int64_t entries;    /* read in this section */
    size_t section_line, other_rows;
    buffer scratch;
} parser;

static int64_t matrix_columns(const parser *p) { return p->net->count - p->first_mode; }

static void end_section(const parser *p) {
    const int64_t n = p->net->count;
    const int64_t wanted =
        p->section == MATRIX ? (p->first_mode ? p->first_mode : n) * matrix_columns(p) : n;
    if ((p->section == MATRIX || p->section == VALUES) && p->entries != wanted)
        fail_at(network_place(p->net, p->section_line),
                "this section should hold %lld numbers, but has %lld; is it cut short?",
                (long long)wanted, (long long)p->entries);
}

static span key_text(int64_t number, buffer *out) {
    out->size = 0;
    put_count(out, (uint64_t)number);
    return buffer_span(out);
}

static void declare_vertices(parser *p) {
    const reader *r = &p->rows;
    const int64_t n = plain_integer(cell_text(r, 1)), first_mode = plain_integer(cell_text(r, 2));
    if (n < 0) fail_at(row_place(r), "%s should give the number of vertices", quoted(row_text(r)));
    if (n > MAX_NODES || n > UNSPOKEN_VERTICES + (int64_t)r->file->size)
        fail_at(row_place(r),
                "this claims %lld vertices, far more than the file speaks of; correct it",
                (long long)n);
    for (int64_t number = 1; number <= n; number++)
        set_key(p->net, declare_node(p->net, r->row.line), key_text(number, &p->scratch));
    p->first_mode = first_mode > 0 && first_mode < n ? (int32_t)first_mode : 0;
}

/* A partition or a vector has a line *Vertices of its own. Returns 0 at a second network. */
static int begin_section(parser *p) {
    const reader *r = &p->rows;
    const span word = cell_text(r, 0);
    const int is_vertices = is_among(word, "*vertices");
    if (is_vertices && (p->section == OTHER || (p->section == VALUES && p->entries == 0))) return 1;
    end_section(p);
    p->entries = 0;
    p->section_line = r->row.line;
    p->net->is_directed |= is_among(word, "*arcs,*arcslist");
    if (p->net->count > 0 && (is_vertices || is_among(word, "*network"))) return 0;
    if (is_vertices) declare_vertices(p);
    p->section = is_vertices                               ? VERTICES
                 : is_among(word, "*edges,*arcs")          ? PAIRS
                 : is_among(word, "*edgeslist,*arcslist")  ? LISTS
                 : is_among(word, "*matrix")               ? MATRIX
                 : is_among(word, "*partition,*vector")    ? VALUES
                 : is_among(word, "*network,*description") ? NONE
                                                           : OTHER;
    if (p->section == VALUES)
        p->field = node_attribute(p->net, r->count > 1 ? cell_text(r, 1)
                                                       : (span){word.at + 1, word.size - 1});
    return 1;
}

static int32_t require_vertex(const parser *p, int column) {
    const span text = cell_text(&p->rows, column);
    const int64_t number = whole_number(text);
    if (number < 1 || number > p->net->count)
        fail_at(row_place(&p->rows),
                "%s is no vertex from 1 to %d; correct it or the line *Vertices", quoted(text),
                (int)p->net->count);
    return (int32_t)number - 1;
}

static span text_in(parser *p, int column) {
    p->scratch.size = 0;
    (void)put_without_entities(&p->scratch, cell_text(&p->rows, column), 0);
    return buffer_span(&p->scratch);
}

/* Its number, its label, perhaps a place and a shape, and then attributes by name and value. */
static void read_vertex(parser *p) {
    const reader *r = &p->rows;
    network *net = p->net;
    const int32_t node = require_vertex(p, 0);
    if (net->nodes[node].last_value > 0)
        fail_at(row_place(r), "vertex %d has a line already; remove one", (int)node + 1);
    net->nodes[node].line = r->row.line;
    if (r->count > 1)
        set_node_value(net, node, node_attribute(net, span_of("label")), text_in(p, 1));
    int c = 2;
    while (is_number(cell_text(r, c))) c++;
    for (c += is_among(cell_text(r, c), SHAPES); c + 1 < r->count; c += 2)
        set_node_value(net, node, node_attribute(net, cell_text(r, c)), text_in(p, c + 1));
}

static void join(parser *p, int64_t from, int64_t to, span weight) {
    network *net = p->net;
    const size_t line = p->rows.row.line;
    if (weight.size > 0)
        set_edge_value(net, edge_attribute(net, span_of("weight")), weight, line, 0);
    add_network_edge(net, names_get(&net->keys, (int32_t)from), names_get(&net->keys, (int32_t)to),
                     line);
}

/* Two vertices, perhaps a weight, and then attributes by name and value. */
static void read_pair(parser *p) {
    const reader *r = &p->rows;
    const int32_t from = require_vertex(p, 0), to = require_vertex(p, 1);
    const int has_weight = is_number(cell_text(r, 2)) || r->count % 2 == 1;
    for (int c = 2 + has_weight; c + 1 < r->count; c += 2)
        set_edge_value(p->net, edge_attribute(p->net, cell_text(r, c)), cell_text(r, c + 1),
                       r->row.line, 0);
    join(p, from, to, has_weight ? cell_text(r, 2) : span_of(""));
}

static void read_entry(parser *p, span text) {
    const int64_t index = p->entries++, n = p->net->count;
    double value = 0;
    if (p->section == VALUES && index < n) set_node_value(p->net, (int32_t)index, p->field, text);
    if (p->section != MATRIX || n == 0 || index / matrix_columns(p) >= n) return;
    if (!parse_number(text, '.', &value) || value != 0)
        join(p, index / matrix_columns(p), p->first_mode + index % matrix_columns(p), text);
    p->net->edges.shape = SPARSE_MATRIX;
}

static void read_row(parser *p) {
    const reader *r = &p->rows;
    if (p->section == VERTICES) read_vertex(p);
    if (p->section == PAIRS) read_pair(p);
    for (int c = 1; p->section == LISTS && c < r->count; c++)
        join(p, require_vertex(p, 0), require_vertex(p, c), span_of(""));
    for (int c = 0; (p->section == MATRIX || p->section == VALUES) && c < r->count; c++)
        read_entry(p, r->cells[c].text);
    p->other_rows += p->section == NONE || p->section == OTHER;
}

/* A partition alone begins with *Vertices too, and is an ordinary sheet. */
static int is_pajek(const source *file, int needs_edges) {
    const char *at = file->bytes + strspn(file->bytes, " \t\n");
    while (*at == '%' || *at == '#') at = strchr(at, '\n'), at += strspn(at, " \t\n");
    return *at == '*' && is_among((span){at, strcspn(at, " \t\n")}, "*vertices,*network") &&
           (!needs_edges || strstr(at, "\n*"));
}

int read_pajek(network *net, int needs_edges) {
    if (!is_pajek(net->file, needs_edges)) return 0;
    parser p = {.net = net, .rows = reader_with(net->file, ' ')};
    int goes_on = 1;
    net->format = PAJEK;
    p.rows.has_backslashes = 1;
    while (goes_on && next_row(&p.rows)) {
        if (p.rows.marked)
            p.rows.passed.comments++;
        else if (span_starts(row_text(&p.rows), "*"))
            goes_on = begin_section(&p);
        else
            read_row(&p);
    }
    if (goes_on)
        end_section(&p);
    else
        warn_of_second_graph(net, p.rows.row.line);
    if (p.other_rows > 0)
        warn(whole_file(net->file), "%zu row%s in no section that is read, and so passed over",
             p.other_rows, p.other_rows > 1 ? "s are" : " is");
    note_passed_rows(net->file, p.rows.passed);
    reader_close(&p.rows);
    return 1;
}
