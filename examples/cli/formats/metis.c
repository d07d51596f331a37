/* METIS: a header "n m [fmt [ncon]]", then a line of neighbours for each node, counted from 1. */
#include "edges.h"

#include "read/delimiter.h"
#include "text/unicode.h"

#include <string.h>

typedef struct lines {
    span rest, text;
    size_t number, comments;
} lines;

typedef struct header {
    int64_t n, m;
    int64_t skipped; /* a node's size and weights, before its neighbours */
    int has_weights, words, has_remark;
} header;

/* What the lines after the header hold. */
typedef struct census {
    int64_t lines, last_filled_line, words;
    int64_t fewest, most; /* words on a line that has any */
    int all_integers;
} census;

/* Passes over comments but not empty lines, which are nodes without edges. METIS reads a line only
   as far as its numbers go, so a comment may follow them. */
static int next_node_line(lines *l) {
    while (next_line(&l->rest, &l->text)) {
        l->number++;
        if (!is_comment_mark(*skip_blanks(l->text.at))) {
            l->text.size = strcspn(l->text.at, "%#\n");
            return 1;
        }
        l->comments++;
    }
    return 0;
}

static int read_header(lines *l, header *h) {
    span rest = {NULL, 0}, word;
    int64_t values[4] = {0, 0, 0, 0};
    while (rest.size == 0 && next_node_line(l)) rest = trimmed(l->text);
    for (h->words = 0; rest.size > 0 && next_word(&rest, &word); h->words++)
        if (h->words == 4 || (values[h->words] = whole_number(word)) < 0) return 0;
    const int64_t flags = values[2], node_weights = values[3] > 0 ? values[3] : 1;
    if (h->words < 2 || flags > 111 || flags / 10 % 10 > 1 || flags % 10 > 1) return 0;
    *h = (header){values[0],         values[1], flags / 100 + flags / 10 % 10 * node_weights,
                  (int)(flags % 10), h->words,  l->text.at[l->text.size] == '%'};
    return h->n > 0;
}

static census take_census(lines l, int64_t line_limit) {
    census c = {0, 0, 0, INT64_MAX, 0, 1};
    while (c.lines < line_limit && next_node_line(&l)) {
        int64_t words = 0;
        for (span word; next_word(&l.text, &word); words++)
            c.all_integers &= plain_integer(word) >= 0;
        c.lines++;
        if (words == 0) continue;
        c.last_filled_line = c.lines;
        c.words += words;
        c.fewest = words < c.fewest ? words : c.fewest;
        c.most = words > c.most ? words : c.most;
    }
    return c;
}

static int counts_match(header h, census c) {
    return c.last_filled_line <= h.n && c.lines >= h.n && h.m <= c.words && h.skipped <= c.words &&
           (double)c.words ==
               (double)h.n * (double)h.skipped + 2.0 * (double)h.m * (1 + h.has_weights);
}

static int has_metis_name(const source *file) {
    const char *dot = strrchr(file->name, '.');
    return dot && is_among(span_of(dot), ".graph,.metis,.mgraph,.chaco");
}

/* An edge list's rows are as wide as its first, or nearly. A ring's lines of neighbours are too. */
int looks_like_metis(const source *file, const finder *nodes) {
    const int32_t node_count = nodes->people->ids.count;
    lines l = {.rest = source_span(file)};
    header h;
    if (!read_header(&l, &h)) return 0;
    const census top = take_census(l, SAMPLE_ROWS);
    const int like_edges = top.most == 0 || (top.fewest >= 2 && top.most <= 3) ||
                           (top.fewest == h.words && top.most == h.words);
    if (has_metis_name(file) && (h.n == node_count || !like_edges || top.most == 0)) return 1;
    if (!top.all_integers) return 0;
    if (h.n != node_count)
        return !like_edges && h.n > top.most && top.fewest < top.most &&
               (top.most > 4 || 2 * h.m > top.words);
    if (!like_edges) return 1;
    if (!counts_match(h, take_census(l, h.n + SAMPLE_ROWS))) return 0;
    if (!h.has_remark && top.fewest == h.words && top.most == h.words &&
        find_plain(nodes, h.n) >= 0)
        fail_at((place){file->name, l.number},
                "this reads both as a METIS graph and as an edge list; give --format metis or "
                "--format edges");
    return 1;
}

static void read_neighbors(span line, int64_t number, header h, finder *nodes, edge_list *edges,
                           place where) {
    const int32_t node = require_numbered_node(nodes, number, where);
    span word, weight = span_of("1");
    for (int64_t i = 0; i < h.skipped; i++)
        if (!next_word(&line, &word))
            fail_at(where, "the header promises %lld numbers before the neighbours; add them",
                    (long long)h.skipped);
    while (next_word(&line, &word)) {
        if (h.has_weights && !next_word(&line, &weight))
            fail_at(where, "the neighbour %s has no weight after it; add one", quoted(word));
        const int weighs = h.has_weights && !ignores_weights(nodes->settings);
        add_edge(edges, node, require_index(nodes, word, where),
                 weighs ? require_weight(edges, weight, '.', where) : 1);
    }
}

/* Nodes without edges at the end may have lost their empty lines. */
static void check_claims(header h, census c, int32_t listed, place where) {
    if (h.n > MAX_NODES)
        fail_at(where,
                "as a METIS header this claims %lld nodes, more than the limit of %d; "
                "correct it, or see --format",
                (long long)h.n, MAX_NODES);
    if (h.n == listed && h.skipped == 0 && c.lines < h.n) c.lines = h.n;
    if (c.lines < h.n || c.last_filled_line > h.n)
        fail_at(where,
                "as a METIS header this claims %lld nodes, but %lld lines follow; correct "
                "it, or see --format",
                (long long)h.n, (long long)c.last_filled_line);
    if (!counts_match(h, c))
        fail_at(where,
                "as a METIS header this claims %lld edges, each in two lines, but the %lld "
                "numbers that follow do not match that; is the file cut short? See also --format",
                (long long)h.m, (long long)c.words);
}

/* Takes a plain integer of up to nine digits and the blanks after it, or else returns -1. */
static inline int64_t take_integer(const char **cursor) {
    const char *const start = *cursor, *at = start;
    uint32_t number = 0;
    for (; is_digit(*at); at++) number = 10 * number + (uint32_t)(*at - '0');
    *cursor = skip_blanks(at);
    return at > start && at - start <= 9 ? (int64_t)number : -1;
}

/* One pass over a file as programs write it: integers alone, and each edge in both its lines with
   one weight. Keeps each edge once, by the nodes' numbers from 0. Returns the end of the last
   node's line, or NULL at anything else, which is left to the careful passes and their messages. */
static const char *read_quickly(const char *at, header h, int first, edge_list *edges) {
    const size_t m = (size_t)h.m;
    uint64_t balance = 0;
    size_t count = 0, entries = 0;
    edges->ends = resize(NULL, m + 1, 2 * sizeof *edges->ends);
    if (h.has_weights) edges->weights = resize(NULL, m + 1, sizeof *edges->weights);
    for (int64_t node = 0; node < h.n; node++, at++) {
        at = skip_blanks(at);
        for (int64_t i = 0; i < h.skipped; i++)
            if (take_integer(&at) < 0) return NULL;
        for (; *at != '\n'; entries++) {
            const int64_t other = take_integer(&at) - first;
            const int64_t weight = h.has_weights ? take_integer(&at) : 1;
            if (other < 0 || other >= h.n || other == node || weight <= 0 || count > m) return NULL;
            balance += mirror_hash((int32_t)node, (int32_t)other) * (2 * (uint64_t)weight + 1);
            edges->ends[2 * count] = (int32_t)node;
            edges->ends[2 * count + 1] = (int32_t)other;
            if (h.has_weights) edges->weights[count] = (double)weight;
            count += node < other;
        }
    }
    edges->count = count;
    return balance == 0 && count == m && entries == 2 * m ? at : NULL;
}

/* Leaves the lines and the edges as they were if it cannot. */
static int try_quickly(lines *l, header h, finder *nodes, edge_list *edges, place header_line) {
    const int first = nodes->settings->count_from != FROM_ZERO;
    if (h.n != nodes->people->ids.count || (uint64_t)h.m > l->rest.size / 4) return 0;
    if (nodes->respelled.count > 0) return 0; /* two ids may be one number */
    const char *end = read_quickly(l->rest.at, h, first, edges);
    if (!end || end[strspn(end, " \t\n")] != '\0') {
        edges_free(edges);
        return 0;
    }
    l->rest = span_of(end);
    finder_number(nodes, first, h.n, header_line);
    if (nodes->nodes) rename_ends(edges, nodes->nodes, nodes->nodes);
    drop_unit_weights(edges);
    return 1;
}

static void read_carefully(lines *l, header h, finder *nodes, edge_list *edges, place header_line) {
    check_claims(h, take_census(*l, INT64_MAX), nodes->people->ids.count, header_line);
    finder_number(nodes, nodes->settings->count_from != FROM_ZERO, h.n, header_line);
    edges->shape = SPARSE_MATRIX;
    for (int64_t i = 0; i < h.n && next_node_line(l); i++) {
        read_neighbors(l->text, nodes->stated_first + i, h, nodes, edges,
                       (place){header_line.file, l->number});
        if (i % 4096 == 0) show_progress("reading edges", (double)i / (double)h.n);
    }
    if (!edges_are_mirrored(edges))
        fail_at(header_line,
                "some edge is in the line of only one of its nodes, but METIS lists it "
                "in both; add it, or remove stray empty lines");
}

edge_list read_metis(source *file, finder *nodes) {
    lines l = {.rest = source_span(file)};
    edge_list edges = {0};
    size_t empty = 0;
    header h;
    const int has_header = read_header(&l, &h);
    const place header_line = {file->name, l.number};
    if (!has_header)
        fail_at(header_line, "a METIS graph begins with its numbers of nodes and edges; correct "
                             "this line, or see --format");
    if (!try_quickly(&l, h, nodes, &edges, header_line))
        read_carefully(&l, h, nodes, &edges, header_line);
    note(whole_file(file), "a METIS graph of %lld nodes%s", (long long)h.n,
         h.skipped > 0 ? ", whose node weights are ignored" : "");
    while (next_node_line(&l)) empty++;
    note_passed_rows(file, (passed_rows){l.comments, empty, 0});
    nodes->people->is_numbered_by_metis = 1;
    return edges;
}
