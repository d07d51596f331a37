/* Textbook dense matrices in double precision: slow, and easy to check by eye. */
#ifndef DENSE_H
#define DENSE_H

typedef struct matrix {
    int rows, columns;
    double *entries;
} matrix;

typedef struct complex_number {
    double re, im;
} complex_number;

#define AT(m, i, j) (m).entries[(size_t)(i) * (size_t)(m).columns + (size_t)(j)]

matrix zeros(int rows, int columns);
matrix identity(int n);
matrix transposed(matrix a);
matrix times(matrix a, matrix b);
matrix inner(matrix a, matrix b);               /* A'B */
matrix plus(matrix a, double factor, matrix b); /* A + factor B */
matrix solved(matrix a, matrix b);              /* A^-1 B */
double column_length(matrix a, int j);
double largest_entry(matrix a); /* in magnitude; infinite if any is NaN */

/* diag(d)^power A, with 0 where d is 0. */
matrix scaled(const double *d, double power, matrix a);

/* Orthonormal bases of the span of A's columns and of the null space of A'. */
matrix span_of(matrix a);
matrix complement_of(matrix a);

/* Eigenvalues by falling real part. */
complex_number *symmetric_eigenvalues(matrix a);
complex_number *general_eigenvalues(matrix a);
void sort_falling(complex_number *values, int count);

/* A^power for a positive definite A. */
matrix symmetric_power(matrix a, double power);

#endif
