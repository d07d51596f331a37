/* Matrix Market: coordinate or array; pattern, integer or real; general or symmetric. */
#include "edge_rows.h"

#include "read/delimiter.h"
#include "text/unicode.h"

#include <string.h>

typedef struct banner {
    int is_array, is_pattern, is_symmetric;
} banner;

static span first_line(const source *file) {
    const char *start = file->bytes + strspn(file->bytes, " \t\n");
    return (span){start, strcspn(start, "\n")};
}

/* A damaged banner counts too, or the line of sizes would pass for an edge. */
int looks_like_matrix_market(const source *file) {
    const span line = first_line(file);
    const char *mark = memchr(line.at, '%', line.size);
    const span wanted = span_of("MatrixMarket");
    if (!mark) return 0;
    const span rest = span_between(mark + strspn(mark, "%"), line.at + line.size);
    return rest.size >= wanted.size && equal_folded((span){rest.at, wanted.size}, wanted);
}

static banner read_banner(const source *file) {
    static const char *const allowed[] = {
        "%%MatrixMarket,%MatrixMarket", "matrix", "coordinate,array",
        "pattern,integer,unsigned-integer,real,double", "general,symmetric,hermitian"};
    span rest = first_line(file), words[5];
    for (int i = 0; i < 5; i++)
        if (!next_word(&rest, &words[i]) || !is_among(words[i], allowed[i]))
            fail_at((place){file->name, 1},
                    "word %d of the Matrix Market banner must be one of %s, not %s", i + 1,
                    allowed[i], quoted(words[i]));
    return (banner){is_among(words[2], "array"), is_among(words[3], "pattern"),
                    !is_among(words[4], "general")};
}

static int next_unmarked_row(reader *r) {
    for (; next_row(r); r->passed.comments++)
        if (!r->marked) return 1;
    return 0;
}

/* Returns n, and writes how many entries there must be. */
static int64_t read_size(reader *r, banner kind, int64_t *entries) {
    if (!next_unmarked_row(r)) fail_at(whole_file(r->file), "the line with the sizes is missing");
    const int64_t n = whole_number(cell_text(r, 0)), columns = whole_number(cell_text(r, 1));
    *entries = kind.is_array ? 0 : whole_number(cell_text(r, 2));
    if (n < 1 || columns < 1 || *entries < 0 || r->count != 3 - kind.is_array)
        fail_at(row_place(r), "%s should give the rows%s; correct it", quoted(row_text(r)),
                kind.is_array ? " and columns" : ", columns and entries");
    if (n != columns)
        fail_at(row_place(r), "the matrix is %lld by %lld, but a graph's must be square",
                (long long)n, (long long)columns);
    if (n > MAX_NODES)
        fail_at(row_place(r), "%lld nodes are more than the limit of %d", (long long)n, MAX_NODES);
    if (kind.is_array) *entries = kind.is_symmetric ? n * (n + 1) / 2 : n * n;
    if (*entries > (int64_t)(r->file->size / 2))
        fail_at(row_place(r),
                "this claims %lld entries, more than the file holds; is it cut short?",
                (long long)*entries);
    return n;
}

/* Column after column, each from the diagonal down if the matrix is symmetric. */
static edge_list read_array(reader *r, banner kind, char mark, finder *nodes, size_t *entries) {
    const int64_t first = nodes->stated_first, end = first + nodes->stated_count;
    edge_list edges = {0};
    int64_t row = first, column = first;
    while (next_unmarked_row(r)) {
        for (int c = 0; c < r->count; c++, ++*entries) {
            const double weight = require_weight(&edges, r->cells[c].text, mark, row_place(r));
            if ((weight != 0 || nodes->settings->weights == WEIGHTS_DISTANCE) && column < end) {
                const int32_t from = require_numbered_node(nodes, row, row_place(r));
                add_edge(&edges, from, require_numbered_node(nodes, column, row_place(r)), weight);
            }
            if (++row < end) continue;
            column++;
            row = kind.is_symmetric ? column : first;
        }
    }
    return edges;
}

edge_list read_matrix_market(source *file, finder *nodes) {
    const settings *s = nodes->settings;
    const banner kind = read_banner(file);
    reader r = reader_with(file, ' ');
    int64_t stated = 0;
    const int64_t n = read_size(&r, kind, &stated);
    const place size_line = row_place(&r);
    finder_number(nodes, s->count_from != FROM_ZERO, n, size_line);
    /* Even weights that are to be ignored tell a Laplacian by their signs. */
    const int has_weights = !kind.is_pattern && (!ignores_weights(s) || strchr(r.next.at, '-'));
    const edge_layout layout = {.width = 3 - kind.is_pattern,
                                .to = 1,
                                .weight = has_weights ? 2 : NO_COLUMN,
                                .decimal_mark = decimal_mark(&r, kind.is_array ? 0 : 2, 2, s),
                                .is_strict = 1};
    size_t entries = 0;
    edge_list edges = kind.is_array ? read_array(&r, kind, layout.decimal_mark, nodes, &entries)
                                    : read_edge_rows(&r, &layout, nodes, &entries);
    if ((int64_t)entries != stated)
        fail_at(size_line, "this claims %lld entries but the file holds %zu; %s", (long long)stated,
                entries, (int64_t)entries < stated ? "is it cut short?" : "correct the count");
    note(whole_file(file), "a Matrix Market file of %zu entries", entries);
    r.passed.comments -= r.passed.comments > 0; /* the banner */
    note_passed_rows(file, r.passed);
    edges.shape = kind.is_array ? DENSE_MATRIX : SPARSE_MATRIX;
    if (!kind.is_symmetric) warn_if_directed(&edges, size_line);
    return edges;
}
