/* The builder from points with options.connect and options.approximate. */
#include "support/calls.h"
#include "support/heap.h"
#include "support/verify.h"

#include <math.h>
#include <string.h>

enum { NEAREST = 4, LARGE = 6000 }; /* the fewest points for a descent are 1,024 (NEAREST + 1) */

typedef struct cloud {
    int32_t n, dimensions;
    fairsmw_real *points;
} cloud;

typedef struct built {
    fairsmw_graph graph;
    fairsmw_details details;
} built;

static fairsmw_real *point(const cloud *c, int32_t i) { return c->points + i * c->dimensions; }

/* Point i lies in a cube of side 1, the (i mod count)-th of some that are strewn over `field`. */
static cloud cubes(uint64_t seed, int32_t n, int32_t dimensions, int32_t count, double field) {
    const cloud c = {n, dimensions, NEW(fairsmw_real, n * dimensions)};
    double *corners = NEW(double, count *dimensions);
    for (int32_t e = 0; e < count * dimensions; e++) corners[e] = field * random_unit(&seed);
    for (int32_t e = 0; e < n * dimensions; e++)
        c.points[e] = REAL(corners[e % (count * dimensions)] + random_unit(&seed));
    return c;
}

static cloud rounded(cloud c, double steps) {
    for (int32_t e = 0; e < c.n * c.dimensions; e++) c.points[e] = REAL(floor(c.points[e] * steps));
    return c;
}

static double square(const cloud *c, int32_t i, int32_t j) {
    double sum = 0;
    for (int32_t l = 0; l < c->dimensions; l++) {
        const double gap = (double)point(c, i)[l] - point(c, j)[l];
        sum += gap * gap;
    }
    return sum;
}

/* In a buffer of exactly the size asked for, full of NaN, and with no allocation. */
static built build(const cloud *c, fairsmw_options options) {
    built b = {{0}, {0}};
    fairsmw_report report;
    const int requests = heap.requests;
    options.details = &b.details;
    options.graph_buffer_size = fairsmw_search_buffer_size(c->n, c->dimensions, NEAREST, &options);
    options.graph_buffer = NEW(char, options.graph_buffer_size);
    memset(options.graph_buffer, -1, options.graph_buffer_size);
    CHECK_OK(fairsmw_graph_from_points(c->n, c->dimensions, c->points, NEAREST, &options, &b.graph,
                                       &report),
             &report);
    CHECK_EQUAL(report.flags, 0);
    CHECK_EQUAL(heap.requests, requests);
    CHECK(!fairsmw_validate(&b.graph, NULL));
    return b;
}

static double weight_between(const fairsmw_graph *graph, int32_t i, int32_t j) {
    for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++)
        if (graph->neighbors[e] == j) return graph->weights[e];
    return 0;
}

static int32_t *first_copies(const cloud *c) {
    int32_t *first = NEW(int32_t, c->n);
    for (int32_t i = 0; i < c->n; i++)
        while (square(c, i, first[i]) > 0) first[i]++;
    return first;
}

/* How many points that `first` keeps are nearer to i than j is. */
static int32_t rank_of(const cloud *c, const int32_t *first, int32_t i, int32_t j) {
    const double reach = square(c, i, j) * (1 - BY_PRECISION(1e-5, 1e-12));
    int32_t rank = 0;
    for (int32_t l = 0; l < c->n; l++)
        rank += l != i && (!first || first[l] == l) && square(c, i, l) < reach;
    return rank;
}

/* The share of i's nearest that it is joined to, counting ties as found. */
static double recall_at(const cloud *c, const int32_t *first, const fairsmw_graph *g, int32_t i) {
    int32_t found = 0;
    for (size_t e = g->offsets[i]; e < g->offsets[i + 1] && found < NEAREST; e++)
        if (square(c, i, g->neighbors[e]) > 0)
            found += rank_of(c, first, i, g->neighbors[e]) < NEAREST;
    return (double)found / NEAREST;
}

static void copies_hang_on_the_first_and_it_on_different_points(void) {
    for (int seed = first_seed(); seed < end_seed(8); seed++) {
        const cloud c = rounded(cubes((uint64_t)seed, 400, 2 + seed % 2, 1, 0), 3 + seed % 8);
        const built b = build(&c, (fairsmw_options){.connect = 1});
        const int32_t *first = first_copies(&c);
        int32_t distinct = 0;
        for (int32_t i = 0; i < c.n; i++) {
            distinct += first[i] == i;
            if (first[i] == i) {
                CHECK_EQUAL(recall_at(&c, first, &b.graph, i), 1);
            } else {
                CHECK_EQUAL(b.graph.offsets[i + 1] - b.graph.offsets[i], 1);
                CHECK_EQUAL(weight_between(&b.graph, i, first[i]), NEAREST);
            }
        }
        CHECK_EQUAL(b.details.distinct_points, distinct);
        CHECK_EQUAL(b.details.recall, 1);
    }
}

static void an_edge_weighs_more_between_more_copies(void) {
    fairsmw_real x[] = {0, 5, 5, 0, 5, 5, 5, 5, 5, 5};
    x[3] = -x[3];
    const cloud c = {COUNT(x), 1, x};
    const built b = build(&c, (fairsmw_options){.connect = 1});
    CHECK_EQUAL(b.details.distinct_points, 2);
    CHECK_NEAR(weight_between(&b.graph, 0, 1), sqrt(2 * 8) * exp(-1), 1e-6);
}

/* The nearest four of the point at 0 are three at 1 and one at 3. */
static void copies_count_in_the_local_scale(void) {
    fairsmw_real x[] = {0, 1, 3, 7, 20, 1, 1, 3, 3};
    const cloud c = {COUNT(x), 1, x};
    const built b = build(&c, (fairsmw_options){.connect = 1});
    const double s_0 = (3 * 1 + 3) / 4.0, s_1 = (1 + 3 * 2) / 4.0;
    CHECK_NEAR(weight_between(&b.graph, 0, 1), sqrt(3) * exp(-1 / (s_0 * s_1)), 1e-6);
}

static void all_points_equal(void) {
    for (int32_t n = 1; n < 200; n += n) {
        const cloud c = rounded(cubes(1, n, 3, 1, 0), 1);
        const built b = build(&c, (fairsmw_options){.connect = 1, .approximate = 1});
        CHECK_EQUAL(b.graph.offsets[n], 2 * (n - 1));
        CHECK_EQUAL(b.details.distinct_points, 1);
        CHECK_EQUAL(b.details.pieces, 1);
    }
}

/* Prim's method: the length of a shortest tree, where `gaps` holds infinity for no edge. */
static double shortest_tree(matrix gaps) {
    double total = 0;
    char *reached = NEW(char, gaps.rows);
    for (int step = 1; step < gaps.rows; step++) {
        int next = 0;
        for (int j = 1; j < gaps.rows; j++)
            if (!reached[j] && (next == 0 || AT(gaps, 0, j) < AT(gaps, 0, next))) next = j;
        total += AT(gaps, 0, next);
        reached[next] = 1;
        for (int j = 1; j < gaps.rows; j++)
            AT(gaps, 0, j) = fmin(AT(gaps, 0, j), AT(gaps, next, j));
    }
    return total;
}

/* The links between the cubes, over the shortest that would join them. Longer ones weigh less. */
static double links_over_shortest(const cloud *c, int32_t count, const fairsmw_graph *graph) {
    const matrix gaps = zeros(count, count), links = zeros(count, count);
    double last_length = 0, last_weight = 0;
    int32_t ends = 0;
    for (int e = 0; e < count * count; e++) gaps.entries[e] = links.entries[e] = 1e30;
    for (int32_t i = 0; i < c->n; i++)
        for (int32_t j = 0; j < c->n; j++) {
            const int32_t a = i % count, b = j % count;
            if (a == b) continue;
            const double length = sqrt(square(c, i, j)), weight = weight_between(graph, i, j);
            AT(gaps, a, b) = fmin(AT(gaps, a, b), length);
            if (weight == 0) continue;
            AT(links, a, b) = length;
            CHECK_AT_MOST(weight, 0.01);
            if (ends++ > 0) CHECK_AT_MOST((length - last_length) * (weight - last_weight), 0);
            last_length = length;
            last_weight = weight;
        }
    CHECK_EQUAL(ends, 2 * (count - 1));
    return shortest_tree(links) / shortest_tree(gaps);
}

static void pieces_are_linked_by_their_nearest_points(void) {
    for (int seed = first_seed(); seed < end_seed(10); seed++) {
        const int32_t count = 2 + 3 * (seed % 10);
        const cloud c = cubes((uint64_t)seed, 20 * count, 2 + seed % 5 * 4, count, 1000);
        const built b = build(&c, (fairsmw_options){.connect = 1});
        CHECK_AT_LEAST(b.details.pieces, count);
        CHECK_NEAR(links_over_shortest(&c, count, &b.graph), 1, 1e-6);
    }
}

/* Close pairs of points, each pair a hundred times as far out as the last. */
static void links_keep_their_order_and_are_never_lost(void) {
    enum { GAPS = 7, COPIES = NEAREST };
    const cloud c = cubes(1, 2 * COPIES * (GAPS + 1), 1, 1, 0);
    for (int32_t i = 0; i < c.n; i++) {
        const int32_t step = i / COPIES / 2;
        c.points[i] = REAL(pow(100, step) * (1 + 1e-3 * (i / COPIES % 2)));
    }
    const built b = build(&c, (fairsmw_options){.connect = 1});
    double last = 0.01;
    for (int32_t first = 2 * COPIES; first < c.n; first += 2 * COPIES) {
        const double weight = weight_between(&b.graph, first - COPIES, first);
        CHECK(weight < last);
        CHECK_AT_LEAST(weight, 0.99e-10);
        last = weight;
    }
}

/* The cubes' boxes overlap in the tree, and a leaf's first few visits miss the nearest cube. */
static void approximate_links_join_near_pieces(void) {
    const cloud c = cubes(2, LARGE, 14, 12, 20);
    const built b = build(&c, (fairsmw_options){.connect = 1, .approximate = 1});
    CHECK(b.details.recall < 1);
    CHECK_AT_MOST(links_over_shortest(&c, 12, &b.graph), 1.03);
}

static void recall_is_enough_and_as_reported(void) {
    enum { STEP = 7 };
    for (int32_t dimensions = 3; dimensions < 10; dimensions += 6) {
        const cloud c = cubes(3, LARGE, dimensions, 3, 1);
        const built b = build(&c, (fairsmw_options){.approximate = 1});
        double recall = 0;
        for (int32_t i = 0; i < c.n; i += STEP)
            recall += recall_at(&c, NULL, &b.graph, i) * STEP / c.n;
        CHECK(b.details.recall < 1);
        CHECK_AT_LEAST(recall, 0.95);
        CHECK_NEAR(b.details.recall, recall, 0.02);
    }
}

/* Among too few points, or in so many dimensions that a neighbour's neighbour is no nearer. */
static void search_is_exact_where_descent_does_not_pay(void) {
    const cloud clouds[] = {cubes(4, 1000, 5, 1, 0), cubes(4, 5200, 60, 1, 0)};
    for (int i = 0; i < COUNT(clouds); i++) {
        const built b = build(&clouds[i], (fairsmw_options){.approximate = 1});
        CHECK_EQUAL(b.details.recall, 1);
        for (int32_t j = 0; j < clouds[i].n; j += 100)
            CHECK_EQUAL(recall_at(&clouds[i], NULL, &b.graph, j), 1);
    }
}

/* The points differ, but lie on a lattice, so that most of their distances tie. */
static void order_of_the_points_does_not_matter(void) {
    const cloud c = cubes(5, LARGE, 8, 1, 0), shuffled = cubes(5, LARGE, 8, 1, 0);
    uint64_t state = 5;
    const int32_t *to = random_order(&state, c.n);
    for (int32_t i = 0; i < c.n; i++)
        for (int32_t l = 0, digits = 7 * i; l < c.dimensions; l++, digits /= 4)
            point(&c, i)[l] = point(&shuffled, to[i])[l] = REAL(digits % 4);
    for (int approximate = 0; approximate <= 1; approximate++) {
        const fairsmw_options options = {.connect = 1, .approximate = approximate};
        const fairsmw_graph a = build(&c, options).graph, b = build(&shuffled, options).graph;
        CHECK_EQUAL(a.offsets[c.n], b.offsets[c.n]);
        for (int32_t i = 0; i < c.n; i++)
            for (size_t e = a.offsets[i]; e < a.offsets[i + 1]; e++)
                if (!CHECK_EQUAL(weight_between(&b, to[i], to[a.neighbors[e]]), a.weights[e]))
                    return;
    }
}

/* Large enough for threads and for a descent, with copies and pieces. */
static inputs large_inputs(void) {
    inputs in = sample_inputs(LARGE + 1000, 1, 7);
    const cloud c = cubes(6, in.n, in.k, 3, 50);
    memcpy(point(&c, LARGE), c.points, sizeof *c.points * 1000 * (size_t)in.k);
    in.points = c.points;
    in.nearest = NEAREST;
    return in;
}

static void backwards(void *loops, int32_t count, fairsmw_task task, void *context) {
    ++*(int *)loops;
    while (count > 0) task(context, --count);
}

static void order_of_the_tasks_does_not_matter(void) {
    const inputs in = large_inputs();
    int loops = 0;
    fairsmw_options options = {.connect = 1, .approximate = 1, .threads = 1};
    const outcome alone = make_call(FROM_POINTS, &in, &options);
    options.threads = 3;
    options.parallel_for = backwards;
    options.parallel_user = &loops;
    CHECK_EQUAL(alone.status, FAIRSMW_OK);
    CHECK(make_call(FROM_POINTS, &in, &options).digest == alone.digest);
    CHECK_AT_LEAST(loops, 10);
}

typedef struct countdown {
    int left;
    fairsmw_real done;
} countdown;

static int count_down(void *user, fairsmw_stage stage, fairsmw_real done) {
    countdown *c = user;
    CHECK(stage == FAIRSMW_STAGE_BUILD && c->done <= done && done <= 1);
    c->done = done;
    return --c->left == 0;
}

static void every_stage_can_be_cancelled(void) {
    const inputs in = large_inputs();
    countdown c = {0, 0};
    const fairsmw_options options = {
        .connect = 1, .approximate = 1, .progress = count_down, .progress_user = &c};
    CHECK_EQUAL(make_call(FROM_POINTS, &in, &options).status, FAIRSMW_OK);
    const int calls = -c.left;
    CHECK_AT_LEAST(calls, 20);
    for (int at = 1; at <= calls; at += 1 + at / 3) {
        c = (countdown){at, 0};
        CHECK_EQUAL(make_call(FROM_POINTS, &in, &options).status, FAIRSMW_CANCELLED);
        CHECK_EQUAL(c.left, 0);
    }
}

int main(void) {
    RUN(copies_hang_on_the_first_and_it_on_different_points);
    RUN(an_edge_weighs_more_between_more_copies);
    RUN(copies_count_in_the_local_scale);
    RUN(all_points_equal);
    RUN(pieces_are_linked_by_their_nearest_points);
    RUN(links_keep_their_order_and_are_never_lost);
    RUN(approximate_links_join_near_pieces);
    RUN(recall_is_enough_and_as_reported);
    RUN(search_is_exact_where_descent_does_not_pay);
    RUN(order_of_the_points_does_not_matter);
    RUN(order_of_the_tasks_does_not_matter);
    RUN(every_stage_can_be_cancelled);
    return check_done();
}
