#include "reference.h"

#include <math.h>

/* Column s is the indicator of a group less its share, for all but the last group present. */
matrix fairness_matrix(const int32_t *groups, int32_t n) {
    const matrix F = zeros(n, groups_present(groups, n) - 1);
    for (int32_t group = 0, s = 0; s < F.columns; group++) {
        double members = 0, known = 0;
        for (int32_t i = 0; i < n; i++) {
            members += groups[i] == group;
            known += groups[i] != FAIRSMW_UNKNOWN;
        }
        if (members == 0) continue;
        for (int32_t i = 0; i < n; i++)
            if (groups[i] != FAIRSMW_UNKNOWN) AT(F, i, s) = (groups[i] == group) - members / known;
        s++;
    }
    return F;
}

/* Each attribute's columns, side by side. They need not be independent. */
matrix fairness_of_attributes(const int32_t *groups, int32_t n, int32_t attributes) {
    if (!groups || attributes <= 1) return fairness_matrix(groups, n);
    int32_t *own = NEW(int32_t, n);
    matrix F = zeros(n, 0);
    for (int32_t a = 0; a < attributes; a++) {
        for (int32_t i = 0; i < n; i++) own[i] = groups[i * attributes + a];
        const matrix left = F, right = fairness_matrix(own, n);
        F = zeros(n, left.columns + right.columns);
        for (int32_t i = 0; i < n; i++)
            for (int j = 0; j < F.columns; j++)
                AT(F, i, j) = j < left.columns ? AT(left, i, j) : AT(right, i, j - left.columns);
    }
    return F;
}

/* n max(W), which is n with no edge. Only repeated entries can take a degree past it. */
double aff_shift_of(const fairsmw_graph *graph) {
    const matrix degrees = {graph->n, 1, degrees_of(graph)};
    double largest = 0;
    for (size_t e = 0; e < graph->offsets[graph->n]; e++)
        largest = fmax(largest, weight_at(graph, e));
    return largest == 0 ? graph->n : fmax(graph->n * largest, largest_entry(degrees));
}

dense_problem dense_problem_of(const fairsmw_graph *graph, const int32_t *groups) {
    const dense_problem problem = {zeros(graph->n, graph->n), fairness_matrix(groups, graph->n),
                                   degrees_of(graph), aff_shift_of(graph)};
    for (int32_t i = 0; i < graph->n; i++)
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++)
            AT(problem.W, i, graph->neighbors[e]) += weight_at(graph, e);
    return problem;
}

static matrix degree_matrix(const dense_problem *p) {
    return scaled(p->degrees, 1, identity(p->W.rows));
}

static matrix laplacian(const dense_problem *p) { return plus(degree_matrix(p), -1, p->W); }

/* D^-1/2 W D^-1/2 */
static matrix normalized_weights(const dense_problem *p) {
    return scaled(p->degrees, -0.5, transposed(scaled(p->degrees, -0.5, p->W)));
}

void sort_spectrum(spectrum *s, fairsmw_method method) {
    sort_falling(s->values, s->count);
    for (int i = 0, j = s->count - 1; method >= FAIRSMW_SC && i < j; i++, j--) {
        const complex_number swapped = s->values[i];
        s->values[i] = s->values[j];
        s->values[j] = swapped;
    }
}

static spectrum smallest_eigenvalues(matrix a) {
    spectrum s = {a.rows, symmetric_eigenvalues(a)};
    sort_spectrum(&s, FAIRSMW_SC);
    return s;
}

/* Algorithm 1 */
static spectrum unnormalized_fair_sc(const dense_problem *p) {
    const matrix L = laplacian(p);
    const matrix Z = complement_of(p->F);
    return smallest_eigenvalues(inner(Z, times(L, Z)));
}

/* Algorithm 2 */
spectrum normalized_fair_sc(const dense_problem *p) {
    const matrix L = laplacian(p);
    const matrix Z = complement_of(p->F);
    const matrix Q = symmetric_power(inner(Z, times(degree_matrix(p), Z)), 0.5);
    return smallest_eigenvalues(solved(Q, transposed(solved(Q, inner(Z, times(L, Z))))));
}

/* Algorithm 3. With no column in F, it is plain spectral clustering. */
static spectrum scalable_fair_sc(const dense_problem *p, matrix F) {
    const double sigma = 3; /* above every eigenvalue of L_sym */
    const matrix I = identity(p->W.rows);
    const matrix L_sym = plus(I, -1, normalized_weights(p));
    const matrix U = span_of(scaled(p->degrees, -0.5, F));
    const matrix P = plus(I, -1, times(U, transposed(U)));
    spectrum s = smallest_eigenvalues(plus(times(P, times(L_sym, P)), sigma, plus(I, -1, P)));
    s.count -= U.columns;
    return s;
}

matrix smw_g(const dense_problem *p, fairsmw_method method) {
    const matrix I = identity(p->W.rows);
    if (method == FAIRSMW_AFF) return plus(p->W, p->aff_shift, I);
    return plus(method == FAIRSMW_RW ? scaled(p->degrees, -1, p->W) : normalized_weights(p), 2, I);
}

matrix smw_u(matrix G, matrix F) {
    const matrix M = times(G, F);
    return plus(G, -1, times(M, solved(inner(F, M), inner(F, G))));
}

/* Algorithm 4. Z'UZ has U's eigenvalues but for the h - 1 zeros that belong to F. */
static spectrum fair_smw(const dense_problem *p, fairsmw_method method) {
    const matrix G = smw_g(p, method), Z = complement_of(p->F);
    const matrix U = inner(Z, times(smw_u(G, p->F), Z));
    const spectrum s = {Z.columns,
                        method == FAIRSMW_RW ? general_eigenvalues(U) : symmetric_eigenvalues(U)};
    return s;
}

spectrum reference_spectrum(const dense_problem *problem, fairsmw_method method) {
    switch (method) {
    case FAIRSMW_SC: return scalable_fair_sc(problem, zeros(problem->W.rows, 0));
    case FAIRSMW_FAIRSC: return unnormalized_fair_sc(problem);
    case FAIRSMW_SFAIRSC: return scalable_fair_sc(problem, problem->F);
    default: return fair_smw(problem, method);
    }
}
