#include "edges.h"

#include "text/unicode.h"

#include <string.h>

void add_edge(edge_list *edges, int32_t from, int32_t to, double weight) {
    if (from == NOT_FOUND || to == NOT_FOUND) {
        edges->dropped += weight != 0;
        return;
    }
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
    release(edges->negative_text.bytes);
    *edges = (edge_list){0};
}

void rename_ends(edge_list *edges, const int32_t *sources, const int32_t *targets) {
    const size_t count = edges->count;
    edges->count = 0;
    for (size_t e = 0; e < count; e++)
        add_edge(edges, sources[edges->ends[2 * e]], targets[edges->ends[2 * e + 1]],
                 weight_of(edges, e));
}

void drop_unit_weights(edge_list *edges) {
    for (size_t e = 0; edges->weights && e < edges->count; e++)
        if (edges->weights[e] != 1) return;
    release(edges->weights);
    edges->weights = NULL;
}

int truth_of(span text) {
    if (text.size == 0 || !strchr("TtFfYyNn", text.at[0])) return -1;
    return is_among(text, "false,f,no") ? 0 : is_among(text, "true,t,yes") ? 1 : -1;
}

int is_weight(span text) { return is_number(text) || truth_of(text) >= 0; }

double require_weight(edge_list *edges, span text, char mark, place where) {
    const int truth = truth_of(text);
    const double weight = truth >= 0 ? truth : require_number(text, mark, "weight", where);
    if (weight < 0 && !edges->first_negative.file) {
        edges->first_negative = where;
        put_span(&edges->negative_text, text);
    }
    return weight;
}

int ignores_weights(const settings *s) {
    return s->weight_column && strcmp(s->weight_column, "none") == 0;
}

int edges_are_mirrored(const edge_list *edges) {
    uint64_t balance = 0;
    for (size_t e = 0; e < edges->count; e++)
        if (weight_of(edges, e) != 0)
            balance += mirror_hash(edges->ends[2 * e], edges->ends[2 * e + 1]);
    return balance == 0;
}

/* One triangle alone is a usual way to write a symmetric matrix. */
void warn_if_directed(const edge_list *edges, place where) {
    int up = 0, down = 0;
    for (size_t e = 0; e < edges->count; e++) {
        if (weight_of(edges, e) == 0) continue;
        up |= edges->ends[2 * e] < edges->ends[2 * e + 1];
        down |= edges->ends[2 * e] > edges->ends[2 * e + 1];
    }
    if (up && down && !edges_are_mirrored(edges))
        warn(where, "the matrix is not symmetric, so an entry in either direction is an edge; make "
                    "it symmetric if that is not meant");
}
