#include "weights.h"

#include <math.h>
#include <stdlib.h>

static int is_loop(const edge_list *edges, size_t e) {
    return edges->ends[2 * e] == edges->ends[2 * e + 1];
}

static int has_loop(const edge_list *edges) {
    int found = 0;
    for (size_t e = 0; e < edges->count; e++) found |= is_loop(edges, e);
    return found;
}

/* 1 for the signs of D - W, -1 for those of W - D, and 0 for any others. */
static int laplacian_sign(const edge_list *edges) {
    int fits[2] = {1, 1}, has_diagonal = 0, has_others = 0;
    for (size_t e = 0; e < edges->count; e++) {
        const double weight = weight_of(edges, e);
        if (weight == 0) continue;
        fits[(weight > 0) == is_loop(edges, e)] = 0;
        *(is_loop(edges, e) ? &has_diagonal : &has_others) = 1;
    }
    return has_diagonal && has_others ? fits[0] - fits[1] : 0;
}

static void take_off_diagonal(edge_list *edges, int sign) {
    const size_t count = edges->count;
    edges->count = 0;
    for (size_t e = 0; e < count; e++)
        if (!is_loop(edges, e))
            add_edge(edges, edges->ends[2 * e], edges->ends[2 * e + 1],
                     -sign * weight_of(edges, e));
}

static void settle_signs(edge_list *edges, place file, const settings *s) {
    const int is_asked = s->weights == WEIGHTS_LAPLACIAN;
    const int sign = edges->first_negative.file ? laplacian_sign(edges) : 0;
    if (sign != 0 && (is_asked || ignores_weights(s))) {
        take_off_diagonal(edges, sign);
        note(file, "a Laplacian, whose entries off the diagonal give the edges");
    } else if (sign != 0) {
        fail_at(edges->first_negative,
                "the weight %s is negative, and the signs are those of a Laplacian; give --weights "
                "laplacian to read the graph from it",
                quoted(buffer_span(&edges->negative_text)));
    } else if (is_asked) {
        fail_at(file, "this is no Laplacian, which is positive on its diagonal and nowhere else; "
                      "leave out --weights laplacian");
    } else if (edges->first_negative.file && !ignores_weights(s)) {
        fail_at(edges->first_negative,
                "the weight %s is negative; correct it, or give --weight-column none",
                quoted(buffer_span(&edges->negative_text)));
    }
}

static int compare_ends(const pair *a, const pair *b) {
    if (a->low != b->low) return a->low < b->low ? -1 : 1;
    return (a->high > b->high) - (a->high < b->high);
}

static int compare_weights(const pair *a, const pair *b) {
    return (a->weight > b->weight) - (a->weight < b->weight);
}

static int by_ends(const void *a, const void *b) {
    const int order = compare_ends(a, b);
    return order ? order : compare_weights(a, b);
}

static int by_weights(const void *a, const void *b) {
    const int order = compare_weights(a, b);
    return order ? order : compare_ends(a, b);
}

pair *take_pairs(edge_list *edges, int by_weight, size_t *count) {
    pair *pairs = resize(NULL, edges->count, sizeof *pairs);
    for (size_t e = 0; e < edges->count; e++) {
        const int32_t *ends = edges->ends + 2 * e;
        pairs[e] = (pair){ends[ends[0] > ends[1]], ends[ends[0] <= ends[1]], weight_of(edges, e)};
    }
    qsort(pairs, edges->count, sizeof *pairs, by_weight ? by_weights : by_ends);
    *count = edges->count;
    edges->count = 0;
    return pairs;
}

/* Adds in rising order, so that the order of the rows cannot change a sum. */
static void merge_repeats(edge_list *edges, int is_mirrored, place file, const settings *s) {
    size_t count = 0;
    pair *pairs = take_pairs(edges, 0, &count);
    for (size_t i = 0, end = 0; i < count; i = end) {
        const double share = is_mirrored && pairs[i].low != pairs[i].high ? 0.5 : 1;
        double sum = 0;
        for (; end < count && !compare_ends(&pairs[i], &pairs[end]); end++)
            sum += share * pairs[end].weight;
        if (sum == HUGE_VAL && s->repeats == REPEATS_SUM)
            fail_at(file, "the weights of one pair add up to too large a number; rescale them");
        add_edge(edges, pairs[i].low, pairs[i].high,
                 s->repeats == REPEATS_SUM ? sum : pairs[end - 1].weight);
    }
    release(pairs);
}

/* The edges that weigh something, where a symmetric matrix has each twice. */
static size_t count_listed(const edge_list *edges, int is_mirrored) {
    size_t count = edges->weights ? 0 : edges->count, loops = 0;
    for (size_t e = 0; edges->weights && e < edges->count; e++) count += edges->weights[e] != 0;
    for (size_t e = 0; is_mirrored && e < edges->count; e++)
        loops += is_loop(edges, e) && weight_of(edges, e) != 0;
    return is_mirrored ? (count + loops) / 2 : count;
}

static void note_repeats(size_t listed, size_t distinct, place file, const settings *s) {
    if (listed > distinct)
        note(file, "%zu of the %zu edges listed repeat%s a pair, in either direction; %s",
             listed - distinct, listed, listed - distinct == 1 ? "s" : "",
             s->repeats == REPEATS_SUM
                 ? "their weights are added up"
                 : "each pair counts once, and --repeats sum would add up its weights");
}

size_t settle_weights(edge_list *edges, int32_t n, const char *file_name, const settings *s) {
    const place file = {file_name, 0};
    settle_signs(edges, file, s);
    if (ignores_weights(s)) {
        release(edges->weights);
        edges->weights = NULL;
    }
    const int is_mirrored = edges->shape != LISTED && edges_are_mirrored(edges);
    const size_t listed = count_listed(edges, is_mirrored);
    const size_t zeros = edges->count - count_listed(edges, 0);
    if (edges->dropped > 0)
        note(file, "%zu of its entries name%s a node that is dropped", edges->dropped,
             edges->dropped == 1 ? "s" : "");
    if (zeros > 0 && s->weights != WEIGHTS_DISTANCE)
        note(file, "%zu of its entries ha%s weight 0, which is no edge", zeros,
             zeros == 1 ? "s" : "ve");
    if (s->repeats != REPEATS_SUM && s->weights != WEIGHTS_DISTANCE) return listed;
    merge_repeats(edges, is_mirrored, file, s);
    note_repeats(listed, count_listed(edges, 0), file, s);
    if (s->weights == WEIGHTS_DISTANCE) join_nearest(edges, n, s->neighbors, file_name);
    drop_unit_weights(edges);
    return count_listed(edges, 0);
}

/* The builder sorts each row. */
static double weight_between(const fairsmw_graph *g, int32_t from, int32_t to) {
    size_t low = g->offsets[from], high = g->offsets[from + 1];
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (g->neighbors[middle] == to) return g->weights ? g->weights[middle] : 1;
        if (g->neighbors[middle] < to)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

static void warn_of_two_weights(const fairsmw_graph *g, const edge_list *edges, const names *ids,
                                place file) {
    for (size_t e = 0; edges->weights && e < edges->count; e++) {
        const int32_t from = edges->ends[2 * e], to = edges->ends[2 * e + 1];
        const double kept = weight_between(g, from, to);
        if (edges->weights[e] == 0 || edges->weights[e] == kept) continue;
        warn(file,
             "the edge between %s and %s has the weights %g and %g, and the larger is kept for any "
             "such pair; --repeats max or --repeats sum settles it",
             quoted(names_get(ids, from)), quoted(names_get(ids, to)), edges->weights[e], kept);
        return;
    }
}

void warn_of_distances(place where, const char *evidence) {
    warn(where,
         "%s, but are taken as similarities, so the largest join most strongly; --weights distance "
         "or --weights similarity settles it",
         evidence);
}

/* Nearly every pair has a number, no node has one with itself, and they are not all the same. */
static int look_like_distances(const fairsmw_graph *g, edge_shape shape) {
    double n = 0;
    int varies = 0;
    for (int32_t i = 0; i < g->n; i++) n += g->offsets[i] < g->offsets[i + 1];
    if (!g->weights || n < (shape == LISTED ? 8 : 3)) return 0;
    if ((double)g->offsets[g->n] < 0.9 * n * (n - 1)) return 0;
    for (size_t e = 0; e < g->offsets[g->n]; e++) varies |= g->weights[e] != g->weights[0];
    return varies;
}

void remark_on_weights(const fairsmw_graph *g, uint32_t flags, const edge_list *edges,
                       size_t listed, const names *ids, const char *file_name, const settings *s) {
    const place file = {file_name, 0};
    size_t loops = 0;
    int32_t looped = 0;
    for (int32_t i = has_loop(edges) ? g->n - 1 : -1; i >= 0; i--)
        if (weight_between(g, i, i) > 0) loops++, looped = i;
    note_repeats(listed, (g->offsets[g->n] + loops) / 2, file, s);
    if ((flags & FAIRSMW_WEIGHTS_DIFFER) && s->repeats == AUTO)
        warn_of_two_weights(g, edges, ids, file);
    if (loops > 0)
        note(file, "%zu self-loop%s, as at %s: such an edge adds to a degree, and to no cut", loops,
             plural(loops), quoted(names_get(ids, looped)));
    if (loops == 0 && s->weights == AUTO && s->repeats != REPEATS_SUM &&
        look_like_distances(g, edges->shape))
        warn_of_distances(file, "the weights fill all but the diagonal, as distances do");
}
