/* The nearest-neighbour builder against brute force. */
#include "support/verify.h"

#include <math.h>
#include <stdlib.h>

typedef struct cloud {
    int32_t n, dimensions;
    fairsmw_real *points;
    int32_t categories;
} cloud;

static cloud random_cloud(uint64_t seed, int32_t n, int32_t dimensions) {
    const cloud c = {n, dimensions, NEW(fairsmw_real, n * dimensions), 0};
    for (int32_t i = 0; i < n * dimensions; i++) c.points[i] = REAL(random_unit(&seed) - 0.5);
    return c;
}

/* Half of what one column puts between two points. Words stand for one-hot rows. */
static double half_gap(double x, double y, int is_word) {
    if (!is_word) return 0.5 * x - 0.5 * y;
    return x == y ? 0 : 0.5 * sqrt((x >= 0) + (y >= 0));
}

/* hypot neither overflows nor underflows, and the halves keep a difference finite. */
static matrix distances_in(const cloud *c) {
    const matrix d = zeros(c->n, c->n);
    for (int32_t i = 0; i < c->n; i++) {
        for (int32_t j = 0; j < i; j++) {
            const fairsmw_real *x = c->points + i * c->dimensions,
                               *y = c->points + j * c->dimensions;
            for (int32_t l = 0; l < c->dimensions; l++) {
                const int is_word = l >= c->dimensions - c->categories;
                AT(d, i, j) = hypot(AT(d, i, j), half_gap(x[l], y[l], is_word));
            }
            AT(d, j, i) = AT(d, i, j);
        }
    }
    return d;
}

static int by_rising_value(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* For each point, the distance to its `nearest`-th nearest other, and the mean up to there. */
static void measure(matrix d, int32_t nearest, double *reach, double *mean) {
    const matrix sorted = transposed(d);
    for (int i = 0; i < d.rows; i++) {
        qsort(&AT(sorted, i, 0), (size_t)d.rows, sizeof(double), by_rising_value);
        reach[i] = AT(sorted, i, nearest);
        for (int j = 1; j <= nearest; j++) mean[i] += AT(sorted, i, j) / nearest;
    }
}

/* Ties may go either way: an edge is needed within either point's reach and allowed at it. */
static void check_neighbours(const fairsmw_graph *graph, matrix d, int32_t nearest) {
    const double slack = BY_PRECISION(1e-5, 1e-12);
    const matrix W = dense_problem_of(graph, NULL).W;
    double *reach = NEW(double, d.rows), *s = NEW(double, d.rows);
    measure(d, nearest, reach, s);
    CHECK_AT_MOST(graph->offsets[graph->n], 2.0 * nearest * graph->n);
    for (int i = 0; i < d.rows; i++) {
        int32_t in_reach = 0;
        CHECK_EQUAL(AT(W, i, i), 0);
        for (int j = 0; j < d.rows; j++) {
            const double gap = AT(d, i, j), farther = fmax(reach[i], reach[j]);
            if (AT(W, i, j) == 0) {
                if (i != j) CHECK_AT_LEAST(gap, farther * (1 - slack));
                continue;
            }
            const double weight = gap == 0 ? 1 : fmax(1e-4, exp(-(gap / s[i]) * (gap / s[j])));
            CHECK_AT_MOST(gap, farther * (1 + slack));
            CHECK_NEAR(AT(W, i, j), weight, 20 * slack * weight);
            in_reach += gap <= reach[i] * (1 + slack);
        }
        CHECK_AT_LEAST(in_reach, nearest);
    }
}

static void check_cloud(const char *name, const cloud *c, int32_t nearest) {
    const size_t mark = check_mark();
    const matrix d = distances_in(c);
    for (EACH_KERNEL(kernel)) {
        const fairsmw_options options = {.kernel = kernel, .categories = c->categories};
        fairsmw_graph graph;
        check_context("%s (n %d, %d dimensions, %d nearest), %s", name, (int)c->n,
                      (int)c->dimensions, (int)nearest, kernel_names[kernel]);
        if (!CHECK(!fairsmw_graph_from_points(c->n, c->dimensions, c->points, nearest, &options,
                                              &graph, NULL)))
            break;
        if (CHECK(!fairsmw_validate(&graph, NULL)))
            check_neighbours(&graph, d, nearest < c->n ? nearest : c->n - 1);
        fairsmw_graph_free(&graph);
    }
    check_release(mark);
}

static void random_clouds(void) {
    for (int seed = first_seed(); seed < end_seed(30); seed++) {
        uint64_t state = (uint64_t)seed;
        const int32_t n = 1 + random_below(&state, 200);
        const cloud c = random_cloud(state, n, 1 + seed % 35);
        check_cloud("random", &c, 1 + random_below(&state, seed % 4 ? 12 : 100));
    }
}

static void cloud_of_many_leaves(void) {
    const cloud flat = random_cloud(1, 900, 2), deep = random_cloud(2, 700, 9);
    check_cloud("flat", &flat, 10);
    check_cloud("deep", &deep, 5);
}

static void fewer_points_than_asked_for(void) {
    for (int32_t n = 1; n <= 5; n++) {
        const cloud c = random_cloud(3, n, 2);
        check_cloud("few", &c, 4);
        check_cloud("few", &c, INT32_MAX);
    }
}

static void duplicates_and_ties(void) {
    static const double steps[] = {0, 2, 4, 16};
    for (int s = 0; s < COUNT(steps); s++) {
        const cloud c = random_cloud(4, 250, 2);
        for (int32_t i = 0; i < 2 * c.n; i++) c.points[i] = REAL(floor(c.points[i] * steps[s]));
        check_cloud("lattice", &c, 7);
        c.points[100] += REAL(0.25);
        check_cloud("lattice and a stray", &c, 7);
    }
}

static void outliers(void) {
    static const double far[] = {1e3, 1e9, BY_PRECISION(1e15, 1e100), BY_PRECISION(1e28, 1e290)};
    for (int f = 0; f < COUNT(far); f++) {
        const cloud c = random_cloud(5, 200, 3);
        c.points[30] = REAL(far[f]);
        c.points[91] = REAL(-far[f]);
        check_cloud("outliers", &c, 6);
    }
}

static void huge_and_tiny_scales(void) {
    static const double scales[] = {1e-12, 1e12, BY_PRECISION(1e-30, 1e-300),
                                    BY_PRECISION(FLT_MAX, DBL_MAX)};
    for (int s = 0; s < COUNT(scales); s++) {
        const cloud c = random_cloud(6, 150, 3);
        for (int32_t i = 0; i < 3 * c.n; i++) c.points[i] = REAL(c.points[i] * 1.1 * scales[s]);
        check_cloud("scaled", &c, 6);
    }
}

/* Distances taken as |x|^2 - 2x'y + |y|^2 would lose every digit here. */
static void far_from_the_origin(void) {
    const cloud c = random_cloud(7, 200, 20);
    for (int32_t i = 0; i < 20 * c.n; i++) c.points[i] += REAL(BY_PRECISION(1e4, 1e9));
    check_cloud("offset", &c, 6);
}

/* Orders that make a careless median search slow or a tree deep. */
static void sorted_and_geometric_lines(void) {
    const cloud c = random_cloud(8, 300, 1);
    for (int32_t i = 0; i < c.n; i++) c.points[i] = REAL(i);
    check_cloud("sorted", &c, 3);
    for (int32_t i = 0; i < c.n; i++) c.points[i] = REAL(pow(1.08, -i));
    check_cloud("geometric", &c, 3);
}

/* Any negative number is the missing word, and a word's number says nothing of its distance. */
static void words_count_as_one_hot_columns(void) {
    static const double words[] = {-7, -1, 0, 1, 2, 900};
    for (int seed = first_seed(); seed < end_seed(12); seed++) {
        uint64_t state = (uint64_t)seed;
        cloud c = random_cloud(state, 300, 1 + seed % 4 * 5);
        c.categories = seed % 3 ? 1 + random_below(&state, c.dimensions) : c.dimensions;
        for (int32_t i = 0; i < c.n * c.dimensions; i++)
            if (i % c.dimensions >= c.dimensions - c.categories)
                c.points[i] = REAL(words[random_below(&state, COUNT(words))]);
        check_cloud("words", &c, 8);
    }
}

static void categories_out_of_range(void) {
    const cloud c = random_cloud(9, 20, 3);
    for (int32_t categories = -1; categories <= 4; categories += 5) {
        const fairsmw_options options = {.categories = categories};
        fairsmw_graph graph = {0};
        fairsmw_report report;
        CHECK_EQUAL(fairsmw_graph_from_points(c.n, 3, c.points, 4, &options, &graph, &report),
                    FAIRSMW_ERROR_ARGUMENT);
        CHECK_CONTAINS(report.message, "options.categories");
        CHECK(!graph.offsets);
        CHECK_EQUAL(fairsmw_search_buffer_size(c.n, 3, 4, &options), 0);
    }
}

int main(void) {
    RUN(random_clouds);
    RUN(cloud_of_many_leaves);
    RUN(fewer_points_than_asked_for);
    RUN(duplicates_and_ties);
    RUN(outliers);
    RUN(huge_and_tiny_scales);
    RUN(far_from_the_origin);
    RUN(sorted_and_geometric_lines);
    RUN(words_count_as_one_hot_columns);
    RUN(categories_out_of_range);
    return check_done();
}
