/* GraphML and GEXF. Both declare attributes under keys, and then give nodes and edges their values.
   A graph within a node is read as part of the whole. Recursion goes no deeper than the XML. */
#include "network_parts.h"
#include "xml.h"

#include "text/unicode.h"

#include <string.h>

enum { OF_NODES, OF_EDGES, OWNERS };

typedef struct parser {
    network *net;
    xml x;
    names keys[OWNERS];
    int32_t *attributes[OWNERS]; /* that each key stands for, or NOT_FOUND */
    int declares_label;
    buffer key, title, value, from, to;
} parser;

static int has_value(parser *p, const char *name, const char *values) {
    return is_among(xml_attribute(&p->x, name, &p->value), values);
}

/* A key with no title stands for nothing. */
static int32_t declare_key(parser *p, int owner, span key, span title) {
    const int32_t number = names_add(&p->keys[owner], key);
    MAKE_ROOM(p->attributes[owner], number);
    return p->attributes[owner][number] =
               title.size == 0
                   ? NOT_FOUND
                   : (owner == OF_NODES ? node_attribute : edge_attribute)(p->net, title);
}

/* A key that was never declared is its own title. */
static int32_t attribute_of(parser *p, int owner, span key) {
    const int32_t number = names_find(&p->keys[owner], key);
    return number == NOT_FOUND ? declare_key(p, owner, key, key) : p->attributes[owner][number];
}

/* For an edge, any node but NOT_FOUND means the edge at hand and not the default. */
static void set_value(parser *p, int owner, int32_t node, int32_t field, span value) {
    if (field == NOT_FOUND) return;
    if (owner == OF_NODES)
        set_node_value(p->net, node, field, trimmed(value));
    else
        set_edge_value(p->net, field, value, p->x.line, node == NOT_FOUND);
}

/* GraphML's <key> and GEXF's <attribute>. yEd keeps a node's label in its drawing. */
static void read_declaration(parser *p, const int applies[OWNERS]) {
    int32_t attributes[OWNERS] = {NOT_FOUND, NOT_FOUND};
    const span key = xml_attribute(&p->x, "id", &p->key);
    span title = xml_attribute(&p->x, p->net->format == GEXF ? "title" : "attr.name", &p->title);
    if (title.size == 0)
        title = has_value(p, "yfiles.type", "nodegraphics") ? span_of("label")
                : p->value.size > 0                         ? span_of("")
                                                            : key;
    for (int owner = 0; owner < OWNERS; owner++)
        if (applies[owner]) attributes[owner] = declare_key(p, owner, key, title);
    for (const int depth = p->x.depth; xml_child(&p->x, depth);) {
        if (!xml_is(&p->x, "default")) continue;
        const span value = xml_text(&p->x, &p->value);
        for (int owner = 0; owner < OWNERS; owner++)
            set_value(p, owner, NOT_FOUND, attributes[owner], value);
    }
}

static void read_children(parser *p, int owner, int32_t node);

/* GEXF's label gives way to an attribute of that title. */
static void read_node(parser *p) {
    network *net = p->net;
    const int32_t node = declare_node(net, p->x.line);
    set_key(net, node, xml_attribute(&p->x, "id", &p->key));
    const span label = xml_attribute(&p->x, "label", &p->value);
    if (node == 0) p->declares_label = names_find(&net->titles, span_of("label")) != NOT_FOUND;
    if (label.size > 0 && !p->declares_label)
        set_node_value(net, node, node_attribute(net, span_of("label")), label);
    read_children(p, OF_NODES, node);
}

static void read_edge(parser *p) {
    network *net = p->net;
    const size_t line = p->x.line;
    const span from = xml_attribute(&p->x, "source", &p->from),
               to = xml_attribute(&p->x, "target", &p->to);
    net->is_directed |= has_value(p, "directed", "true") || has_value(p, "type", "directed");
    if (xml_attribute(&p->x, "weight", &p->value).size > 0)
        set_edge_value(net, edge_attribute(net, span_of("weight")), buffer_span(&p->value), line,
                       0);
    read_children(p, OF_EDGES, 0);
    add_network_edge(net, from, to, line);
}

static void read_value(parser *p, int owner, int32_t node) {
    const int is_gexf = p->net->format == GEXF;
    span key = xml_attribute(&p->x, is_gexf ? "for" : "key", &p->key);
    if (key.size == 0) key = xml_attribute(&p->x, "id", &p->key);
    const int32_t field = attribute_of(p, owner, key);
    if (field != NOT_FOUND)
        set_value(p, owner, node, field,
                  is_gexf ? xml_attribute(&p->x, "value", &p->value) : xml_text(&p->x, &p->value));
}

static void read_gexf_attributes(parser *p) {
    const int applies[OWNERS] = {has_value(p, "class", "node"), has_value(p, "class", "edge")};
    for (const int depth = p->x.depth; xml_child(&p->x, depth);)
        if (xml_is(&p->x, "attribute")) read_declaration(p, applies);
}

static void read_graph(parser *p) {
    p->net->is_directed |=
        has_value(p, "edgedefault", "directed") || has_value(p, "defaultedgetype", "directed");
    read_children(p, OF_NODES, NOT_FOUND);
}

/* Of a node, of an edge, or with NOT_FOUND of a graph or a list within it. */
static void read_children(parser *p, int owner, int32_t node) {
    xml *x = &p->x;
    for (const int depth = x->depth; xml_child(x, depth);) {
        if (xml_is(x, "data") || xml_is(x, "attvalue")) {
            if (node != NOT_FOUND) read_value(p, owner, node);
        } else if (xml_is(x, "attvalues")) {
            read_children(p, owner, node);
        } else if (xml_is(x, "hyperedge") || xml_is(x, "locator") ||
                   (owner == OF_EDGES && xml_is(x, "graph"))) {
            fail_at(network_place(p->net, x->line),
                    "%s is not read here; save the graph with plain nodes and edges",
                    quoted(x->name));
        } else if (owner == OF_NODES) {
            if (xml_is(x, "node"))
                read_node(p);
            else if (xml_is(x, "edge"))
                read_edge(p);
            else if (xml_is(x, "graph"))
                read_graph(p);
            else if (xml_is(x, "attributes"))
                read_gexf_attributes(p);
            else if (xml_is(x, "nodes") || xml_is(x, "edges"))
                read_children(p, OF_NODES, NOT_FOUND);
        }
    }
}

static void read_root(parser *p) {
    for (int graphs = 0; xml_child(&p->x, 1);) {
        if (xml_is(&p->x, "key")) {
            const int applies[OWNERS] = {has_value(p, "for", ",all,node"),
                                         has_value(p, "for", ",all,edge")};
            read_declaration(p, applies);
        } else if (xml_is(&p->x, "graph") && graphs++ == 0) {
            read_graph(p);
        } else if (xml_is(&p->x, "graph") && graphs == 2) {
            warn_of_second_graph(p->net, p->x.line);
        }
    }
    if (xml_child(&p->x, 0)) warn_of_second_graph(p->net, p->x.line);
}

static int begins_with(const source *file, const char *list) {
    const char *start = file->bytes + strspn(file->bytes, " \t\n");
    for (span rest = span_of(list), item; span_split(&rest, ',', &item);)
        if (strcspn(start, "\n") >= item.size && equal_folded((span){start, item.size}, item))
            return 1;
    return 0;
}

/* Ids in angle brackets, as RDF has, make no XML. */
int read_xml_network(network *net) {
    const source *file = net->file;
    if (begins_with(file, "<!DOCTYPE html,<html"))
        fail_at(whole_file(file), "this looks like a web page; download the file that it shows");
    if (!begins_with(file, "<?xml,<!--,<!DOCTYPE,<graphml,<gexf")) return 0;
    parser p = {.net = net, .x = {.file = file, .at = file->bytes, .counted = {file->bytes, 1}}};
    const int has_root = xml_child(&p.x, 0);
    net->format = xml_is(&p.x, "gexf") ? GEXF : GRAPHML;
    if (has_root && (xml_is(&p.x, "gexf") || xml_is(&p.x, "graphml"))) read_root(&p);
    if (net->count == 0)
        fail_at(whole_file(file), "this looks like XML, but holds no nodes in GraphML or GEXF; "
                                  "export it as one of those, or as an edge list");
    return 1;
}
