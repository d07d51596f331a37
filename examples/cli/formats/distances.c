/* A graph of nearest neighbours from distances. As between the rows of a table, an edge weighs
   exp(-d^2 / (s_i s_j)), where s_i is the mean distance from i to its nearest. */
#include "weights.h"

#include <math.h>
#include <string.h>

#define WEAK 1e-4 /* below this, a weight falls only as 1/d, so that far pieces stay attached */
#define WEAKEST 1e-9

typedef struct point {
    int32_t taken, parent; /* its nearest at a distance above 0; towards the root of its piece */
    double reach, scale;   /* the greatest and the mean of those distances */
    uint64_t fingerprint;  /* of all its distances above 0 */
} point;

static int32_t root_of(point *points, int32_t i) {
    while (points[i].parent != i) i = points[i].parent = points[points[i].parent].parent;
    return i;
}

static uint64_t hash_of(int32_t other, double distance) {
    uint64_t hash = 0;
    memcpy(&hash, &distance, sizeof hash);
    return scramble(scramble(hash) + (uint64_t)other);
}

/* The pairs come nearest first. Returns how many are at a distance above 0. */
static size_t measure_points(point *points, const pair *pairs, size_t count, int nearest) {
    size_t apart = 0;
    for (const pair *p = pairs; p < pairs + count; p++) {
        if (p->weight == 0 || p->low == p->high) continue;
        apart++;
        for (int side = 0; side < 2; side++) {
            point *end = &points[side ? p->high : p->low];
            end->fingerprint += hash_of(side ? p->low : p->high, p->weight);
            if (end->taken == nearest) continue;
            end->reach = p->weight;
            end->scale += (p->weight - end->scale) / ++end->taken;
        }
    }
    return apart;
}

static double similarity(double distance, const point *a, const point *b) {
    if (distance == 0) return 1;
    const double square = (distance / a->scale) * (distance / b->scale), bend = -log(WEAK);
    return square <= bend ? exp(-square) : fmax(WEAK * sqrt(bend / square), WEAKEST);
}

/* Keeps the pairs within either end's reach, and the nearest that link the pieces (Kruskal). In a
   matrix that is far from full, 0 is a gap, unless the two agree in all their other distances. */
void join_nearest(edge_list *edges, int32_t n, int nearest, const char *file_name) {
    size_t count = 0, loops = 0, gaps = 0;
    pair *pairs = take_pairs(edges, 1, &count);
    point *points = NEW(point, n);
    for (int32_t i = 0; i < n; i++) points[i].parent = i;
    const size_t apart = measure_points(points, pairs, count, nearest);
    const int has_gaps = edges->shape == DENSE_MATRIX && (double)apart < 0.45 * n * (n - 1.0);
    for (const pair *p = pairs; p < pairs + count; p++) {
        const point *a = &points[p->low], *b = &points[p->high];
        const int is_gap =
            p->weight == 0 && has_gaps && (a->fingerprint != b->fingerprint || !a->taken);
        loops += a == b && p->weight > 0;
        gaps += a != b && is_gap;
        if (a == b || is_gap) continue;
        const int32_t low_root = root_of(points, p->low), high_root = root_of(points, p->high);
        points[low_root].parent = high_root;
        if (p->weight <= a->reach || p->weight <= b->reach || low_root != high_root)
            add_edge(edges, p->low, p->high, similarity(p->weight, a, b));
    }
    const place file = {file_name, 0};
    note(file,
         "distances: each node is joined to its %d nearest, and each piece to the nearest other",
         nearest < n ? nearest : (int)n - 1);
    if (gaps > 0) note(file, "for %zu pair%s, 0 is taken as no distance given", gaps, plural(gaps));
    if (loops > 0)
        warn(file,
             "%zu node%s at a distance from %s, which is ignored; leave out --weights distance if "
             "these are similarities",
             loops, loops > 1 ? "s are" : " is", loops > 1 ? "themselves" : "itself");
    release(pairs);
    release(points);
}
