#include "edges.h"

#include <string.h>

void add_edge(edge_list *edges, int32_t from, int32_t to, double weight) {
    if (from == NOT_FOUND || to == NOT_FOUND) return;
    MAKE_ROOM(edges->ends, 2 * edges->count + 1);
    if (!edges->weights && weight != 1) {
        MAKE_ROOM(edges->weights, edges->count);
        for (size_t e = 0; e < edges->count; e++) edges->weights[e] = 1;
    }
    if (edges->weights) MAKE_ROOM(edges->weights, edges->count)[edges->count] = weight;
    edges->ends[2 * edges->count] = from;
    edges->ends[2 * edges->count + 1] = to;
    edges->count++;
}

void edges_free(edge_list *edges) {
    release(edges->ends);
    release(edges->weights);
    *edges = (edge_list){NULL, NULL, 0};
}

double require_weight(span text, char mark, place where) {
    const double weight = require_number(text, mark, "weight", where);
    if (weight < 0)
        fail_at(where, "the weight %s is negative; correct it, or give --weight-column none",
                quoted(text));
    return weight;
}

int ignores_weights(const settings *s) {
    return s->weight_column && strcmp(s->weight_column, "none") == 0;
}

/* Each edge adds the hash of its pair going up and takes it away going down. */
int edges_are_mirrored(const edge_list *edges) {
    uint64_t balance = 0;
    for (size_t e = 0; e < edges->count; e++) {
        const uint64_t from = (uint64_t)edges->ends[2 * e], to = (uint64_t)edges->ends[2 * e + 1];
        if (from == to || (edges->weights && edges->weights[e] == 0)) continue;
        uint64_t hash = from < to ? from << 32 | to : to << 32 | from;
        for (int round = 0; round < 3; round++)
            hash = (hash ^ hash >> 29) * UINT64_C(0x9E3779B97F4A7C15);
        balance += from < to ? hash : 0 - hash;
    }
    return balance == 0;
}

/* One triangle alone is a usual way to write a symmetric matrix. */
void warn_if_directed(const edge_list *edges, place where) {
    int up = 0, down = 0;
    for (size_t e = 0; e < edges->count; e++) {
        up |= edges->ends[2 * e] < edges->ends[2 * e + 1];
        down |= edges->ends[2 * e] > edges->ends[2 * e + 1];
    }
    if (up && down && !edges_are_mirrored(edges))
        warn(where, "the matrix is not symmetric, so an entry in either direction is an edge; make "
                    "it symmetric if that is not meant");
}

static void refuse_other_formats(const source *file) {
    static const char *const kinds[][2] = {{"<?xml", "XML"},
                                           {"<graphml", "GraphML"},
                                           {"<gexf", "GEXF"},
                                           {"<!DOCTYPE", "a web page"},
                                           {"graph [", "GML"},
                                           {"graph\n[", "GML"},
                                           {"Creator \"", "GML"},
                                           {"*Vertices", "Pajek's format"},
                                           {"*vertices", "Pajek's format"},
                                           {"graph {", "DOT"},
                                           {"digraph ", "DOT"},
                                           {"{\"", "JSON"},
                                           {"{\n", "JSON"},
                                           {"[\n", "JSON"},
                                           {"[[", "JSON"},
                                           {"[{", "JSON"}};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (span_starts(source_span(file), kinds[i][0]))
            fail_at((place){file->name, 1},
                    "this looks like %s; export it as an edge list, or give --format edges if it "
                    "is one",
                    kinds[i][1]);
}

static int detect_format(source *file, const finder *nodes) {
    if (looks_like_matrix_market(file)) return FORMAT_MTX;
    refuse_other_formats(file);
    if (nodes->settings->edge_columns) return FORMAT_EDGES;
    if (looks_like_metis(file, nodes)) return FORMAT_METIS;
    return looks_like_matrix(file, nodes) ? FORMAT_MATRIX : FORMAT_EDGES;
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
    if (ignores_weights(s)) {
        release(edges.weights);
        edges.weights = NULL;
    }
    finder_settle(&nodes, edges.ends, 2 * edges.count);
    finder_close(&nodes);
    return edges;
}
