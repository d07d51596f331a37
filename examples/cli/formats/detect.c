/* Tells the format of a graph that does not declare its nodes, and names those that are not read.
 */
#include "edge_rows.h"

#include "read/delimiter.h"
#include "text/dictionary.h"
#include "text/unicode.h"

#include <string.h>

enum { LINES_LOOKED_AT = 200 };

/* After white space and the comments of C, C++ and the shell. */
static const char *skip_comments(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n");
        const char *end = *at == '#' || !strncmp(at, "//", 2) ? strchr(at, '\n')
                          : !strncmp(at, "/*", 2)             ? strstr(at + 2, "*/")
                                                              : NULL;
        if (!end) return at;
        at = end + 1 + (*end == '*');
    }
}

/* [strict] graph or digraph, [a name], and a brace that is no dictionary of NetworkX's. */
static int is_dot(span text) {
    const char *at = skip_comments(text.at);
    if (is_among((span){at, strcspn(at, " \t\n")}, "strict")) at = skip_comments(at + 6);
    const span keyword = {at, strcspn(at, " \t\n{\"")};
    if (!is_among(keyword, "graph,digraph")) return 0;
    at = skip_comments(at + keyword.size);
    at += *at == '"' ? 1 + strcspn(at + 1, "\"\n") + 1 : strcspn(at, " \t\n{");
    at = skip_comments(at);
    return at[0] == '{' && at[1] != '\'' && at[1] != '}';
}

/* Lines of "c", and then "p edge 4 3". */
static int is_dimacs(span text) {
    for (span line, word; next_line(&text, &line);) {
        span words[4];
        int count = 0;
        if (!next_word(&line, &word) || span_equal(word, span_of("c"))) continue;
        while (count < 4 && next_word(&line, &words[count])) count++;
        return span_equal(word, span_of("p")) && count == 3 && !is_number(words[0]) &&
               plain_integer(words[1]) >= 0 && plain_integer(words[2]) >= 0;
    }
    return 0;
}

/* "# node", and under it a line for each neighbour, with its weight if any. */
static int is_lgl(span text, const finder *nodes) {
    int heads = 0, wide_rows = 0, lone_nodes = 0, non_edges = 0;
    span line, word, second;
    for (int i = 0; i < LINES_LOOKED_AT && next_line(&text, &line); i++) {
        if (!next_word(&line, &word)) continue;
        const int has_second = next_word(&line, &second), is_head = span_equal(word, span_of("#"));
        if (is_head != (has_second && find_node(nodes, second) >= 0) && (is_head || heads == 0))
            return 0;
        heads += is_head;
        lone_nodes += !has_second;
        non_edges += !is_head && has_second && find_node(nodes, second) < 0;
        wide_rows += next_word(&line, &word);
    }
    return heads > 0 && wide_rows == 0 && (heads > 1 || lone_nodes + non_edges > 0);
}

/* NetworkX's other adjacency list: "node count", and under it lines of "neighbour {...}". */
static int is_multiline_adjacency_list(span text) {
    span line, word;
    for (int i = 0, heads = 0; i < LINES_LOOKED_AT && next_line(&text, &line); i++) {
        if (!next_word(&line, &word) || is_comment(word.at)) continue;
        if (!next_word(&line, &word)) return 0;
        if (plain_integer(word) < 0)
            return heads > 0 && word.at[0] == '{' && dictionary_end(word.at);
        heads++;
        if (next_word(&line, &word)) return 0;
    }
    return 0;
}

static const char *foreign_format(const source *file, const finder *nodes) {
    static const char *const beginnings[][2] = {{"LEDA.GRAPH", "LEDA's format"},
                                                {"(tlp", "Tulip's format"},
                                                {">>graph6<<", "graph6"},
                                                {">>sparse6<<", "sparse6"},
                                                {"dl n", "UCINET's DL"},
                                                {"DL n", "UCINET's DL"},
                                                {"DL N", "UCINET's DL"},
                                                {"DL\n", "UCINET's DL"},
                                                {"dl\n", "UCINET's DL"},
                                                {"nodedef>", "GUESS's GDF"},
                                                {"{\"", "JSON"},
                                                {"{\n", "JSON"},
                                                {"[\n", "JSON"},
                                                {"[[", "JSON"},
                                                {"[{", "JSON"}};
    const span text = source_span(file);
    const span start = span_between(skip_comments(text.at), text.at + text.size);
    const span word = {start.at, strcspn(start.at, " \t\n")};
    const int begins_with_node = find_node(nodes, word) >= 0;
    for (size_t i = 0; !begins_with_node && i < sizeof beginnings / sizeof *beginnings; i++)
        if (span_starts(start, beginnings[i][0])) return beginnings[i][1];
    if (is_dot(text)) return "Graphviz's DOT";
    if (is_dimacs(text)) return "DIMACS's format";
    if (is_lgl(text, nodes)) return "LGL";
    return is_multiline_adjacency_list(text) ? "NetworkX's multiline adjacency list" : NULL;
}

static int detect_format(source *file, const finder *nodes) {
    const settings *s = nodes->settings;
    if (looks_like_matrix_market(file)) return FORMAT_MTX;
    const char *foreign = foreign_format(file, nodes);
    if (foreign)
        fail_at((place){file->name, 1},
                "this looks like %s; export it as GraphML or an edge list, or give --format edges "
                "if it is one",
                foreign);
    if (s->edge_columns || s->edge_header) return FORMAT_EDGES;
    if (looks_like_metis(file, nodes)) return FORMAT_METIS;
    return !lists_neighbors(file, nodes) && looks_like_matrix(file, nodes) ? FORMAT_MATRIX
                                                                           : FORMAT_EDGES;
}

edge_list read_edges(source *file, population *people, const settings *s) {
    finder nodes = finder_open(people, s);
    edge_list edges;
    switch (s->format != AUTO ? s->format : detect_format(file, &nodes)) {
    case FORMAT_MATRIX: edges = read_matrix(file, &nodes); break;
    case FORMAT_MTX: edges = read_matrix_market(file, &nodes); break;
    case FORMAT_METIS: edges = read_metis(file, &nodes); break;
    default: edges = read_edge_list(file, &nodes);
    }
    finder_settle(&nodes, edges.ends, 2 * edges.count);
    finder_close(&nodes);
    return edges;
}
