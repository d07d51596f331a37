/* GML: lists of keys and values, as in graph [ node [ id 1 ] edge [ source 1 target 1 ] ]. */
#include "network_parts.h"

#include "text/entities.h"
#include "text/unicode.h"

#include <string.h>

#define SPACES " \t\n"

enum { KEYS_BEFORE_GRAPH = 8 }; /* such as Creator and Version */

typedef struct parser {
    network *net;
    const char *at;
    position counted;
    buffer value, from, to;
} parser;

/* A word, a bracket or a string with its quotes. Empty at the end, and for a string left open. */
static span next_token(parser *p) {
    const char *at = p->at + strspn(p->at, SPACES);
    while (*at == '#') {
        at = strchr(at, '\n');
        at += strspn(at, SPACES);
    }
    const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
    const size_t size = closing                    ? (size_t)(closing + 1 - at)
                        : *at == '[' || *at == ']' ? 1
                                                   : strcspn(at, SPACES "[]\"");
    p->at = at + size;
    return (span){at, size};
}

static int is_key(span token) {
    const int first = token.size > 0 ? (unsigned char)token.at[0] : 0;
    return (unsigned)((first | 0x20) - 'a') < 26 || first == '_' || first >= 0x80;
}

static int is(span token, const char *text) { return span_equal(token, span_of(text)); }

static NO_RETURN void refuse(const parser *p, span token, const char *wanted) {
    const source *file = p->net->file;
    if (!*token.at) fail_at(place_of(file, token.at - 1), "this GML is cut short: a ] is missing");
    if (token.size == 0)
        fail_at(place_of(file, token.at), "this GML is damaged: a quote is not closed");
    fail_at(place_of(file, token.at), "this GML is damaged: %s stands where %s should",
            quoted(token), wanted);
}

static void skip_list(parser *p) {
    for (size_t depth = 1; depth > 0;) {
        const span token = next_token(p);
        if (token.size == 0) refuse(p, token, "a key");
        depth = depth + (size_t)is(token, "[") - (size_t)is(token, "]");
    }
}

/* The next key of a list, and its value, which is "[" if it is a list too. 0 at the list's end. */
static int next_pair(parser *p, span *key, span *value) {
    *key = next_token(p);
    if (is(*key, "]")) return 0;
    if (!is_key(*key)) refuse(p, *key, "a key");
    *value = next_token(p);
    if (value->size == 0 || is(*value, "]")) refuse(p, *value, "a value");
    return 1;
}

static span text_of(span value, buffer *out) {
    out->size = 0;
    if (value.at[0] != '"') return value;
    (void)put_without_entities(out, (span){value.at + 1, value.size - 2}, 1);
    return buffer_span(out);
}

/* A list within a node or an edge only tells how to draw it. NetworkX marks a list of one value
   with a value of its own. */
static void read_node(parser *p, size_t line) {
    network *net = p->net;
    const int32_t node = declare_node(net, line);
    for (span key, value; next_pair(p, &key, &value);) {
        if (is(value, "["))
            skip_list(p);
        else if (is(key, "id") && net->nodes[node].key == NOT_FOUND)
            set_key(net, node, text_of(value, &p->value));
        else if (!is(value, "\"_networkx_list_start\""))
            set_node_value(net, node, node_attribute(net, key), text_of(value, &p->value));
    }
}

static void read_edge(parser *p, size_t line) {
    span from = {"", 0}, to = from;
    for (span key, value; next_pair(p, &key, &value);) {
        if (is(value, "["))
            skip_list(p);
        else if (is(key, "source"))
            from = text_of(value, &p->from);
        else if (is(key, "target"))
            to = text_of(value, &p->to);
        else
            set_edge_value(p->net, edge_attribute(p->net, key), text_of(value, &p->value),
                           move_to(&p->counted, key.at), 0);
    }
    add_network_edge(p->net, from, to, line);
}

/* Moves into the next graph, if only a few keys and values come first. */
static int find_graph(parser *p) {
    for (int i = 0; i <= KEYS_BEFORE_GRAPH; i++) {
        const span key = next_token(p), value = next_token(p);
        if (!is_key(key) || value.size == 0 || is(value, "]")) return 0;
        if (is(value, "[")) return is_among(key, "graph");
    }
    return 0;
}

int read_gml(network *net) {
    parser p = {.net = net, .at = net->file->bytes, .counted = {net->file->bytes, 1}};
    if (!find_graph(&p)) return 0;
    net->format = GML;
    for (span key, value; next_pair(&p, &key, &value);) {
        net->is_directed |= is(key, "directed") && is(value, "1");
        if (!is(value, "[")) continue;
        if (is(key, "node"))
            read_node(&p, move_to(&p.counted, key.at));
        else if (is(key, "edge"))
            read_edge(&p, move_to(&p.counted, key.at));
        else
            skip_list(&p);
    }
    parser rest = p;
    const span next = next_token(&rest);
    if (find_graph(&p))
        warn_of_second_graph(net, move_to(&p.counted, p.at));
    else if (is(next, "]") || is(next, "node") || is(next, "edge"))
        refuse(&p, next, "the end");
    return 1;
}
