/* The paper's Algorithms 1 to 4 on dense matrices, line by line. It shares nothing with the
   library. Two corrections: M is GF, and the shift of `aff` is n max(W). */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "dense.h"
#include "graphs.h"

typedef struct dense_problem {
    matrix W, F;
    double *degrees;
    double aff_shift;
} dense_problem;

/* Every eigenvalue that a method may return, in the order it returns them. */
typedef struct spectrum {
    int count;
    complex_number *values;
} spectrum;

matrix fairness_matrix(const int32_t *groups, int32_t n);
matrix fairness_of_attributes(const int32_t *groups, int32_t n, int32_t attributes);
double aff_shift_of(const fairsmw_graph *graph);
dense_problem dense_problem_of(const fairsmw_graph *graph, const int32_t *groups);

matrix smw_g(const dense_problem *problem, fairsmw_method method);
matrix smw_u(matrix G, matrix F);

spectrum reference_spectrum(const dense_problem *problem, fairsmw_method method);

/* Algorithm 2, which solves the problem of FAIRSMW_SFAIRSC where no node is isolated. */
spectrum normalized_fair_sc(const dense_problem *problem);

/* Falling for the three Fair-SMW methods, rising for the Laplacians. */
void sort_spectrum(spectrum *s, fairsmw_method method);

#endif
