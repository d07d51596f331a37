/* A network as the readers of its formats build it. */
#ifndef NETWORK_PARTS_H
#define NETWORK_PARTS_H

#include "network.h"

typedef struct declared_node {
    size_t line;
    int32_t key;
    size_t last_value; /* plus one; 0 if it has none */
} declared_node;

/* What edges call a node by. They may do so before it is declared. */
typedef struct node_key {
    int32_t node;
    size_t first_line;
} node_key;

typedef struct attribute_value {
    int32_t field;
    size_t start, size; /* in the network's text */
    size_t earlier;     /* the node's value before this one, plus one */
} attribute_value;

/* The attribute that weighs the edges, and GML's "value", which does if no edge has the first. */
enum { WEIGHT, FALLBACK, ROLES };

typedef struct weighing {
    int32_t field;
    double by_default, of_next; /* HUGE_VAL for none */
    double *of_edges;
    size_t count; /* the edges that have one */
} weighing;

/* One way to name the nodes. */
typedef struct naming {
    const char *title;
    int32_t field;    /* or NOT_FOUND for the keys and the positions */
    names all;        /* in the order of the nodes, unless one repeats */
    int32_t *of_node; /* NULL if each has a name of its own */
} naming;

enum { MAX_NAMINGS = 5 };

typedef enum network_format { GRAPHML, GEXF, GML, PAJEK } network_format;

struct network {
    source *file;
    const settings *settings;
    network_format format;
    int is_directed;

    declared_node *nodes;
    int32_t count;
    names keys;
    node_key *of_key;

    names titles; /* of the nodes' attributes */
    attribute_value *values, *defaults;
    size_t value_count;
    buffer text;

    edge_list edges; /* between keys while the file is read, and then between nodes */
    names edge_titles;
    weighing weighings[ROLES];

    naming namings[MAX_NAMINGS]; /* the best first */
    int naming_count;
    buffer witness;
};

int32_t declare_node(network *net, size_t line);
void set_key(network *net, int32_t node, span key);

/* Attributes are numbered by their titles. A node of NOT_FOUND sets the default. */
int32_t node_attribute(network *net, span title);
void set_node_value(network *net, int32_t node, int32_t field, span value);

/* An edge's values come first, and add_network_edge ends it. */
int32_t edge_attribute(network *net, span title);
void set_edge_value(network *net, int32_t field, span value, size_t line, int is_default);
void add_network_edge(network *net, span from, span to, size_t line);

static inline place network_place(const network *net, size_t line) {
    return (place){net->file->name, line};
}

static inline span value_text(const network *net, const attribute_value *value) {
    return (span){buffer_span(&net->text).at + value->start, value->size};
}

void warn_of_second_graph(const network *net, size_t line);
void find_namings(network *net);
void network_free(network *net);

/* Each returns 0 if the file is not in its format. */
int read_xml_network(network *net);
int read_gml(network *net);
int read_pajek(network *net, int needs_edges);

#endif
