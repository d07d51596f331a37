#include "verify.h"

#include <math.h>
#include <string.h>

const char *const method_names[6] = {"sym", "rw", "aff", "sc", "fairsc", "sfairsc"};
const char *const kernel_names[5] = {"auto", "portable", "neon", "avx2", "avx512"};

const char *kernel_granted(fairsmw_kernel asked) {
    const fairsmw_graph graph = graph_of(path(2));
    const fairsmw_options options = {.kernel = asked};
    fairsmw_report report;
    fairsmw_real value;
    fairsmw_embed(&graph, NULL, 1, &options, NULL, &value, &report);
    return report.kernel ? report.kernel : "none";
}

fairsmw_kernel next_kernel(fairsmw_kernel kernel) {
    while (kernel++ < FAIRSMW_KERNEL_AVX512)
        if (strcmp(kernel_granted(kernel), kernel_names[kernel]) == 0) return kernel;
    return FAIRSMW_KERNEL_AUTO;
}

int32_t largest_k(const instance *in, fairsmw_method method) {
    return in->graph.n - (method == FAIRSMW_SC ? 0 : groups_present(in->groups, in->graph.n) - 1);
}

embedding embed(const instance *in, int32_t k, const fairsmw_options *options) {
    embedding e = {.k = k, .H = NEW(fairsmw_real, in->graph.n * k), .values = NEW(fairsmw_real, k)};
    check_context("%s (n %d, h %d), %s, k %d, %s%s", in->name, (int)in->graph.n,
                  (int)groups_present(in->groups, in->graph.n), method_names[options->method],
                  (int)k, kernel_names[options->kernel], options->low_memory ? ", low memory" : "");
    e.status = fairsmw_embed(&in->graph, in->groups, k, options, e.H, e.values, &e.report);
    return e;
}

/* A method as the eigenproblem (A - M (C'M)^-1 C'A) x = (lambda - shift) x where C'x = 0.
   For Fair-SMW, A = G - shift I and M = GC. For the Laplacians, A = L and M = C. */
typedef struct eigenproblem {
    const fairsmw_graph *graph;
    fairsmw_method method;
    double *degrees;
    double shift, norm; /* norm bounds A's eigenvalues */
    int scales_rows;    /* H = D^-1/2 X */
    matrix C, M;
} eigenproblem;

static matrix weights_times(const fairsmw_graph *graph, matrix x) {
    const matrix y = zeros(x.rows, x.columns);
    for (int32_t i = 0; i < graph->n; i++)
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++)
            for (int j = 0; j < x.columns; j++)
                AT(y, i, j) += weight_at(graph, e) * AT(x, graph->neighbors[e], j);
    return y;
}

static matrix a_times(const eigenproblem *p, matrix x) {
    const double *d = p->degrees;
    switch (p->method) {
    case FAIRSMW_SYM: return scaled(d, -0.5, weights_times(p->graph, scaled(d, -0.5, x)));
    case FAIRSMW_RW: return scaled(d, -1, weights_times(p->graph, x));
    case FAIRSMW_AFF: return weights_times(p->graph, x);
    case FAIRSMW_FAIRSC: return plus(scaled(d, 1, x), -1, weights_times(p->graph, x));
    default: return plus(x, -1, scaled(d, -0.5, weights_times(p->graph, scaled(d, -0.5, x))));
    }
}

static eigenproblem eigenproblem_of(const instance *in, fairsmw_method method, int32_t attributes) {
    eigenproblem p = {.graph = &in->graph, .method = method, .degrees = degrees_of(&in->graph)};
    const matrix degrees = {in->graph.n, 1, p.degrees};
    const matrix F =
        fairness_of_attributes(method == FAIRSMW_SC ? NULL : in->groups, in->graph.n, attributes);
    p.scales_rows = method == FAIRSMW_SC || method == FAIRSMW_SFAIRSC;
    p.norm = method == FAIRSMW_AFF || method == FAIRSMW_FAIRSC ? largest_entry(degrees) : 1;
    if (method >= FAIRSMW_SC)
        p.norm *= 2;
    else
        p.shift = method == FAIRSMW_AFF ? aff_shift_of(&in->graph) : 2;
    p.M = p.C = span_of(p.scales_rows ? scaled(p.degrees, -0.5, F) : F);
    if (p.shift > 0) p.M = plus(a_times(&p, p.C), p.shift, p.C);
    return p;
}

/* Each column of X times the operator less that column's eigenvalue. */
static matrix residuals(const eigenproblem *p, matrix X, const double *values) {
    const matrix AX = a_times(p, X);
    const matrix R = plus(AX, -1, times(p->M, solved(inner(p->C, p->M), inner(p->C, AX))));
    for (int i = 0; i < X.rows; i++)
        for (int j = 0; j < X.columns; j++) AT(R, i, j) -= values[j] * AT(X, i, j);
    return R;
}

/* The parts of a complex vector for a + bi are not eigenvectors, but (U - a)^2 x = -b^2 x. */
static void check_residuals(const eigenproblem *p, matrix X, const double *values, int has_pairs,
                            double bound) {
    const matrix R = residuals(p, X, values), S = has_pairs ? residuals(p, R, values) : R;
    for (int j = 0; j < X.columns; j++) {
        if (!has_pairs || column_length(R, j) <= bound) {
            CHECK_AT_MOST(column_length(R, j), bound);
            continue;
        }
        const double b_squared = -AT(inner(X, S), j, j) / AT(inner(X, X), j, j);
        CHECK_AT_LEAST(b_squared, -bound * p->norm);
        CHECK_AT_MOST(column_length(plus(S, b_squared, X), j), 10 * bound * p->norm);
    }
}

/* The columns of X are orthonormal; rw's, only independent and of unit length. D^-1/2 hides the
   isolated nodes' part of an eigenvector of eigenvalue 1, so there less can be said. */
static void check_columns(const eigenproblem *p, matrix X, const embedding *e, double tolerance) {
    const matrix gram = inner(X, X);
    const int hidden = p->scales_rows && (e->report.flags & FAIRSMW_ISOLATED_NODES);
    for (int i = 0; i < X.columns; i++) {
        if (hidden && fabs(e->values[i] + e->report.shift - 1) < 1e-2) continue;
        for (int j = 0; j < X.columns; j++)
            if (i == j || p->method != FAIRSMW_RW) CHECK_NEAR(AT(gram, i, j), i == j, tolerance);
    }
    if (p->method == FAIRSMW_RW)
        CHECK_AT_LEAST(symmetric_eigenvalues(gram)[X.columns - 1].re, 1e-9);
}

static int has_isolated_node(const eigenproblem *p) {
    for (int32_t i = 0; i < p->graph->n; i++)
        if (p->degrees[i] == 0) return 1;
    return 0;
}

/* The largest |eigenvalue - shift|, by which the tolerance is measured. */
static double scale_of(const eigenproblem *p, const spectrum *known) {
    double scale = known ? 0 : p->norm;
    for (int i = 0; known && i < known->count; i++)
        scale = fmax(scale, hypot(known->values[i].re - p->shift, known->values[i].im));
    return scale;
}

/* How many times the residual an eigenvalue may be off. D^-1 W is symmetric only after scaling by
   D^1/2, so by the Bauer-Fike theorem the degrees' spread counts for rw. */
static double sensitivity_of(const eigenproblem *p) {
    double least = DBL_MAX, most = 0;
    for (int32_t i = 0; p->method == FAIRSMW_RW && i < p->graph->n; i++)
        if (p->degrees[i] > 0) least = fmin(least, p->degrees[i]), most = fmax(most, p->degrees[i]);
    return fmax(10, sqrt(most / least));
}

void check_embedding(const instance *in, const fairsmw_options *options, const embedding *e,
                     const spectrum *known) {
    if (!CHECK_OK(e->status, &e->report)) return;
    const size_t mark = check_mark();
    const eigenproblem p = eigenproblem_of(in, options->method, options->attributes);
    const double tolerance = options->tolerance > 0 ? options->tolerance : DEFAULT_TOLERANCE;
    const double rounding = 32 * EPSILON * p.norm + 32 * DBL_EPSILON * p.shift;
    const double bound = tolerance * scale_of(&p, known) + rounding;
    const int has_pairs = (e->report.flags & FAIRSMW_COMPLEX_PAIR) != 0;

    matrix X = zeros(in->graph.n, e->k);
    double *values = NEW(double, e->k);
    for (int i = 0; i < X.rows * X.columns; i++) X.entries[i] = e->H[i];
    if (p.scales_rows) X = scaled(p.degrees, 0.5, X);
    for (int j = 0; j < e->k; j++) values[j] = e->values[j];

    CHECK_NEAR(e->report.shift, p.shift, 4 * EPSILON * p.shift);
    CHECK_AT_MOST(e->report.residual, REAL(tolerance));
    CHECK_EQUAL((e->report.flags & FAIRSMW_ISOLATED_NODES) != 0, has_isolated_node(&p));
    CHECK(!has_pairs || p.method == FAIRSMW_RW);
    CHECK_AT_MOST(largest_entry(inner(p.C, X)), BY_PRECISION(1e-5, 1e-10));
    check_columns(&p, X, e, BY_PRECISION(1e-4, 1e-9));
    check_residuals(&p, X, values, has_pairs, bound);
    for (int j = 1; j < e->k; j++)
        CHECK(p.method < FAIRSMW_SC ? values[j] <= values[j - 1] : values[j] >= values[j - 1]);
    for (int j = 0; known && j < e->k; j++) {
        CHECK_NEAR(values[j], known->values[j].re - p.shift, sensitivity_of(&p) * bound);
        if (fabs(known->values[j].im) > 1e-2 &&
            known->values[j].re > known->values[e->k - 1].re + 1e-2)
            CHECK(has_pairs);
    }
    check_release(mark);
}

void check_against(const instance *in, int32_t k, const fairsmw_options *options,
                   const spectrum *known) {
    const size_t mark = check_mark();
    const embedding e = embed(in, k, options);
    check_embedding(in, options, &e, known);
    check_release(mark);
}

void check_every_path(const instance *in, fairsmw_method method, int32_t k, const spectrum *known) {
    for (EACH_KERNEL(kernel)) {
        for (int low_memory = 0; low_memory <= 1; low_memory++) {
            fairsmw_options options = {.method = method, .max_products = PATIENCE};
            options.kernel = kernel;
            options.low_memory = low_memory;
            check_against(in, k, &options, known);
        }
    }
}

void check_labels(const int32_t *labels, int32_t n, int32_t k) {
    int32_t *sizes = NEW(int32_t, k), stray = 0;
    for (int32_t i = 0; i < n; i++) {
        if (labels[i] >= 0 && labels[i] < k)
            sizes[labels[i]]++;
        else
            stray++;
    }
    CHECK_EQUAL(stray, 0);
    for (int32_t c = 0; c < k; c++) CHECK_AT_LEAST(sizes[c], c + 1 < k ? sizes[c + 1] : 1);
}
