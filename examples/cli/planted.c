/* Nodes stand in places 0 to n - 1. Place p is in cluster p mod k and group (p / k) mod h. */
#include "planted.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAME_CLUSTER = 1, SAME_GROUP = 2 };

typedef struct sampler {
    const planted_model *model;
    int32_t *node_at; /* the node in each place */
    uint64_t random;
    planted_visitor visitor;
    void *user;
} sampler;

/* A block, a cluster, a group or everyone: runs of `run` places, `stride` apart. */
typedef struct family {
    int64_t first, run, stride;
} family;

planted_model planted_default(int32_t n, int32_t k, int32_t h, uint64_t seed) {
    const double unit = pow(log(n) / n, 2.0 / 3);
    const planted_model model = {n, k, h, 5.0 * k * unit, 5 * unit, 3 * unit, unit, seed};
    return model;
}

double planted_mean_degree(const planted_model *model) {
    const double block = (double)model->n / model->k / model->h;
    const double clusters = model->k - 1, groups = model->h - 1;
    return fmax(block - 1, 0) * model->a +
           block * (clusters * model->b + groups * model->c + clusters * groups * model->d);
}

void planted_set_mean_degree(planted_model *model, double degree) {
    const double now = planted_mean_degree(model), scale = now > 0 ? degree / now : 0;
    model->a *= scale;
    model->b *= scale;
    model->c *= scale;
    model->d *= scale;
}

/* Uniform in (0, 1), from the top 52 bits of a permuted linear congruential generator. */
static double uniform(sampler *s) {
    const uint64_t state = s->random = s->random * UINT64_C(6364136223846793005) + 1;
    const uint64_t mixed = (state >> ((state >> 59) + 5) ^ state) * UINT64_C(0xaef17502108ef2d9);
    return ((double)((mixed ^ mixed >> 43) >> 12) + 0.5) / 4503599627370496.0;
}

static int32_t cluster_at(const planted_model *model, int32_t place) { return place % model->k; }

static int32_t group_at(const planted_model *model, int32_t place) {
    return place / model->k % model->h;
}

static int relation(const planted_model *model, int32_t p, int32_t q) {
    return (cluster_at(model, p) == cluster_at(model, q) ? SAME_CLUSTER : 0) |
           (group_at(model, p) == group_at(model, q) ? SAME_GROUP : 0);
}

static int32_t member(family f, int64_t j) {
    return (int32_t)(f.first + j / f.run * f.stride + j % f.run);
}

static int64_t member_count(family f, int32_t n) {
    const int64_t span = n - f.first, rest = span % f.stride;
    return span / f.stride * f.run + (rest < f.run ? rest : f.run);
}

/* Draws each pair j < i of a family with the given chance, by jumping a geometric number of pairs
   at a time (Batagelj and Brandes, 2005), and keeps those in the wanted relation. */
static int join_family(sampler *s, family f, int wanted, double chance) {
    const int64_t count = member_count(f, s->model->n);
    const double jump_scale = chance < 1 ? 1 / log1p(-chance) : 0;
    int64_t i = 1, j = -1;
    while (chance > 0) {
        j += 1 + (int64_t)fmin(log(uniform(s)) * jump_scale, 4e18);
        while (j >= i && i < count) j -= i++;
        if (i >= count) break;
        const int32_t p = member(f, i), q = member(f, j);
        if (relation(s->model, p, q) != wanted) continue;
        if (s->visitor(s->user, s->node_at[p], s->node_at[q])) return 0;
    }
    return 1;
}

static int join_all(sampler *s) {
    const planted_model *m = s->model;
    const int64_t blocks = (int64_t)m->k * m->h;
    int ok = 1;
    for (int64_t p = 0; ok && p < blocks && p < m->n; p++)
        ok = join_family(s, (family){p, 1, blocks}, SAME_CLUSTER | SAME_GROUP, m->a);
    for (int64_t p = 0; ok && m->k > 1 && p < blocks && p < m->n; p += m->k)
        ok = join_family(s, (family){p, m->k, blocks}, SAME_GROUP, m->b);
    for (int64_t p = 0; ok && m->h > 1 && p < m->k && p < m->n; p++)
        ok = join_family(s, (family){p, 1, m->k}, SAME_CLUSTER, m->c);
    return ok && (m->k == 1 || m->h == 1 || join_family(s, (family){0, 1, 1}, 0, m->d));
}

/* Until the edges are drawn the two outputs serve as scratch, so nothing is allocated. */
int planted_visit(const planted_model *model, int32_t *groups, int32_t *clusters,
                  planted_visitor visitor, void *user) {
    sampler s = {model, clusters, model->seed, visitor, user};
    for (int32_t node = 0; node < model->n; node++) {
        const int32_t place = (int32_t)(uniform(&s) * (node + 1));
        if (place < node) s.node_at[node] = s.node_at[place];
        s.node_at[place] = node;
    }
    if (!join_all(&s)) return 0;
    int32_t *place_of = groups;
    for (int32_t place = 0; place < model->n; place++) place_of[s.node_at[place]] = place;
    for (int32_t node = 0; node < model->n; node++) {
        clusters[node] = cluster_at(model, place_of[node]);
        groups[node] = group_at(model, place_of[node]);
    }
    return 1;
}

static int append_edge(void *user, int32_t from, int32_t to) {
    planted_graph *graph = user;
    if (graph->edge_count == graph->edge_capacity) {
        const size_t capacity = 2 * graph->edge_capacity + 1024, edge_size = 2 * sizeof(int32_t);
        int32_t *ends =
            capacity < SIZE_MAX / edge_size ? realloc(graph->ends, capacity * edge_size) : NULL;
        if (!ends) return 1;
        graph->ends = ends;
        graph->edge_capacity = capacity;
    }
    graph->ends[2 * graph->edge_count] = from;
    graph->ends[2 * graph->edge_count + 1] = to;
    graph->edge_count++;
    return 0;
}

int planted_generate(const planted_model *model, planted_graph *graph) {
    memset(graph, 0, sizeof *graph);
    graph->groups = calloc((size_t)model->n, sizeof(int32_t));
    graph->clusters = calloc((size_t)model->n, sizeof(int32_t));
    const int ok = graph->groups && graph->clusters &&
                   planted_visit(model, graph->groups, graph->clusters, append_edge, graph);
    if (!ok) planted_free(graph);
    return ok;
}

void planted_free(planted_graph *graph) {
    free(graph->groups);
    free(graph->clusters);
    free(graph->ends);
    memset(graph, 0, sizeof *graph);
}
