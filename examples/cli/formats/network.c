/* Gathers a network's nodes, attributes and edges as its reader meets them. */
#include "network_parts.h"
#include "weights.h"

#include "text/unicode.h"

#include <math.h>

int32_t declare_node(network *net, size_t line) {
    if (net->count == MAX_NODES)
        fail_at(network_place(net, line), "there are more than the limit of %d nodes", MAX_NODES);
    MAKE_ROOM(net->nodes, net->count);
    net->nodes[net->count] = (declared_node){line, NOT_FOUND, 0};
    return net->count++;
}

static int32_t key_number(network *net, span key, size_t line) {
    const int32_t known = net->keys.count, number = names_add(&net->keys, key);
    if (number == MAX_NODES)
        fail_at(network_place(net, line), "there are more than the limit of %d nodes", MAX_NODES);
    if (number == known) MAKE_ROOM(net->of_key, number)[number] = (node_key){NOT_FOUND, line};
    return number;
}

void set_key(network *net, int32_t node, span key) {
    const size_t line = net->nodes[node].line;
    if (trimmed(key).size == 0)
        fail_at(network_place(net, line), "the node has no id; give it one");
    const int32_t number = key_number(net, key, line), other = net->of_key[number].node;
    if (other != NOT_FOUND)
        fail_at(network_place(net, line), "the node %s is declared on line %zu too; remove one",
                quoted(key), net->nodes[other].line);
    net->of_key[number].node = node;
    net->nodes[node].key = number;
}

int32_t node_attribute(network *net, span title) {
    const int32_t known = net->titles.count, field = names_add(&net->titles, title);
    if (field == MAX_COLUMNS / 2)
        fail_at(whole_file(net->file), "the nodes have more than the limit of %d attributes",
                MAX_COLUMNS / 2);
    if (field == known) MAKE_ROOM(net->defaults, field)[field] = (attribute_value){0};
    return field;
}

/* As igraph and NetworkX write a number that is missing. Nan is a name. */
static int is_nan(span value) {
    return value.size == 3 && value.at[0] == value.at[2] && is_among(value, "nan");
}

void set_node_value(network *net, int32_t node, int32_t field, span value) {
    if (is_nan(value)) value.size = 0;
    attribute_value stored = {field, net->text.size, value.size, 0};
    put_span(&net->text, value);
    if (node == NOT_FOUND) {
        net->defaults[field] = stored;
        return;
    }
    stored.earlier = net->nodes[node].last_value;
    MAKE_ROOM(net->values, net->value_count);
    net->values[net->value_count++] = stored;
    net->nodes[node].last_value = net->value_count;
}

int32_t edge_attribute(network *net, span title) {
    const int32_t known = net->edge_titles.count, field = names_add(&net->edge_titles, title);
    const settings *s = net->settings;
    if (field < known || !s || ignores_weights(s)) return field;
    const int is_wanted =
        s->weight_column ? equal_folded(title, span_of(s->weight_column)) : names_a_weight(title);
    const int is_fallback = net->format == GML && !s->weight_column && is_among(title, "value");
    weighing *w = &net->weighings[is_wanted ? WEIGHT : FALLBACK];
    if ((is_wanted || is_fallback) && w->field == NOT_FOUND) w->field = field;
    return field;
}

/* A weight that changes with time counts at its largest. */
void set_edge_value(network *net, int32_t field, span value, size_t line, int is_default) {
    value = trimmed(value);
    for (weighing *w = net->weighings; w < net->weighings + ROLES; w++) {
        double weight = 0;
        if (w->field != field || value.size == 0 || is_nan(value)) continue;
        if (w == &net->weighings[WEIGHT])
            weight = require_weight(&net->edges, value, '.', network_place(net, line));
        else if (!parse_number(value, '.', &weight) || weight < 0 || weight == HUGE_VAL)
            w->field = NOT_FOUND;
        double *slot = is_default ? &w->by_default : &w->of_next;
        *slot = *slot == HUGE_VAL ? weight : fmax(*slot, weight);
    }
}

void add_network_edge(network *net, span from, span to, size_t line) {
    const size_t e = net->edges.count;
    if (from.size == 0 || to.size == 0)
        fail_at(network_place(net, line), "an edge lacks its source or its target; complete it");
    const int32_t first = key_number(net, from, line);
    add_edge(&net->edges, first, key_number(net, to, line), 1);
    for (weighing *w = net->weighings; w < net->weighings + ROLES; w++) {
        const double weight = w->of_next == HUGE_VAL ? w->by_default : w->of_next;
        w->of_next = HUGE_VAL;
        if (weight == HUGE_VAL && !w->of_edges) continue;
        const size_t first_unset = w->of_edges ? e : 0;
        MAKE_ROOM(w->of_edges, e);
        for (size_t i = first_unset; i <= e; i++) w->of_edges[i] = 1;
        if (weight != HUGE_VAL) w->of_edges[e] = weight, w->count++;
    }
}

void warn_of_second_graph(const network *net, size_t line) {
    warn(network_place(net, line),
         "a second graph begins here, and only the first is read; save each in a file of its own");
}

static void resolve_keys(network *net) {
    if (net->count == 0) fail_at(whole_file(net->file), "the graph has no nodes");
    for (int32_t node = 0; node < net->count; node++)
        if (net->nodes[node].key == NOT_FOUND) set_key(net, node, span_of(""));
    for (int32_t key = 0; key < net->keys.count; key++)
        if (net->of_key[key].node == NOT_FOUND)
            fail_at(network_place(net, net->of_key[key].first_line),
                    "an edge names the node %s, which the file does not declare; add it",
                    quoted(names_get(&net->keys, key)));
    for (size_t i = 0; i < 2 * net->edges.count; i++)
        net->edges.ends[i] = net->of_key[net->edges.ends[i]].node;
}

static const char *edge_titles_but(const network *net, int32_t left_out) {
    span *titles = NEW(span, net->edge_titles.count);
    int count = 0;
    for (int32_t i = 0; i < net->edge_titles.count; i++)
        if (i != left_out) titles[count++] = names_get(&net->edge_titles, i);
    return count > 0 ? list_of_titles(titles, count) : NULL;
}

static void choose_weights(network *net) {
    static const char *const formats[] = {"GraphML", "GEXF", "GML", "Pajek's format"};
    const settings *s = net->settings;
    const place file = whole_file(net->file);
    const size_t count = net->edges.count;
    weighing *w = &net->weighings[net->weighings[WEIGHT].count > 0 ? WEIGHT : FALLBACK];
    const int32_t field = w->count > 0 ? w->field : NOT_FOUND;
    const char *others = edge_titles_but(net, field);
    if (field == NOT_FOUND && s->weight_column && !ignores_weights(s))
        fail_at(file, "--weight-column %s: no edge has that attribute%s%s",
                quoted(span_of(s->weight_column)), others ? "; there are" : "",
                others ? others : "");
    if (field != NOT_FOUND) {
        net->edges.weights = w->of_edges;
        w->of_edges = NULL;
        drop_unit_weights(&net->edges);
    }
    note(file, "%s, with %d node%s and %zu edge%s%s, %s%s", formats[net->format], (int)net->count,
         plural((size_t)net->count), count, plural(count),
         net->is_directed ? " whose directions are ignored" : "",
         net->edges.weights ? "weights from " : "unweighted",
         net->edges.weights ? quoted(names_get(&net->edge_titles, field)) : "");
    if (net->edges.weights && w->count < count)
        note(file, "%zu of the edges ha%s no weight, and so weigh%s 1", count - w->count,
             count - w->count == 1 ? "s" : "ve", count - w->count == 1 ? "s" : "");
    if (others && field == NOT_FOUND && !ignores_weights(s))
        note(file, "the edges' attributes are ignored (see --weight-column):%s", others);
    if (field != NOT_FOUND && s->weights == AUTO &&
        names_a_distance(names_get(&net->edge_titles, field)))
        warn_of_distances(file, "the weights are titled as distances");
}

network *read_network(source *file, const settings *s) {
    network *net = NEW(network, 1);
    net->file = file;
    net->settings = s;
    for (int role = 0; role < ROLES; role++)
        net->weighings[role] = (weighing){NOT_FOUND, HUGE_VAL, HUGE_VAL, NULL, 0};
    if (!read_xml_network(net) && !read_gml(net) && !read_pajek(net, !s)) {
        release(net);
        return NULL;
    }
    resolve_keys(net);
    find_namings(net);
    if (s && (s->edge_columns || s->edge_header))
        fail_usage("--edge-columns and --edge-header are for edge lists");
    if (s) choose_weights(net);
    return net;
}

void network_free(network *net) {
    void *const blocks[] = {net->nodes,
                            net->of_key,
                            net->values,
                            net->defaults,
                            net->text.bytes,
                            net->witness.bytes,
                            net->weighings[WEIGHT].of_edges,
                            net->weighings[FALLBACK].of_edges};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) release(blocks[i]);
    for (int i = 0; i < net->naming_count; i++) {
        names_free(&net->namings[i].all);
        release(net->namings[i].of_node);
    }
    names_free(&net->keys);
    names_free(&net->titles);
    names_free(&net->edge_titles);
    edges_free(&net->edges);
    release(net);
}
