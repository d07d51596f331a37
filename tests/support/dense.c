#include "dense.h"

#include "check.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

matrix zeros(int rows, int columns) {
    const matrix a = {rows, columns, NEW(double, (size_t)rows *(size_t)columns)};
    return a;
}

matrix identity(int n) {
    const matrix a = zeros(n, n);
    for (int i = 0; i < n; i++) AT(a, i, i) = 1;
    return a;
}

matrix transposed(matrix a) {
    const matrix t = zeros(a.columns, a.rows);
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < a.columns; j++) AT(t, j, i) = AT(a, i, j);
    return t;
}

matrix times(matrix a, matrix b) {
    const matrix c = zeros(a.rows, b.columns);
    for (int i = 0; i < a.rows; i++)
        for (int l = 0; l < a.columns; l++)
            for (int j = 0; j < b.columns; j++) AT(c, i, j) += AT(a, i, l) * AT(b, l, j);
    return c;
}

matrix inner(matrix a, matrix b) { return times(transposed(a), b); }

matrix plus(matrix a, double factor, matrix b) {
    const matrix c = zeros(a.rows, a.columns);
    for (int i = 0; i < a.rows * a.columns; i++)
        c.entries[i] = a.entries[i] + factor * b.entries[i];
    return c;
}

static matrix copy_of(matrix a) { return plus(a, 0, a); }

matrix scaled(const double *d, double power, matrix a) {
    const matrix b = zeros(a.rows, a.columns);
    for (int i = 0; i < a.rows; i++) {
        const double factor = d[i] > 0 ? pow(d[i], power) : 0;
        for (int j = 0; j < a.columns; j++) AT(b, i, j) = factor * AT(a, i, j);
    }
    return b;
}

static double column_dot(matrix a, int i, int j) {
    double sum = 0;
    for (int row = 0; row < a.rows; row++) sum += AT(a, row, i) * AT(a, row, j);
    return sum;
}

double column_length(matrix a, int j) { return sqrt(column_dot(a, j, j)); }

double largest_entry(matrix a) {
    double largest = 0;
    for (int i = 0; i < a.rows * a.columns; i++)
        largest = isnan(a.entries[i]) ? HUGE_VAL : fmax(largest, fabs(a.entries[i]));
    return largest;
}

/* Turns each pair (x[i * step], y[i * step]) so that one along (c, s) comes to lie along (1, 0). */
static void rotate(double *x, double *y, int count, int step, double c, double s) {
    for (int i = 0; i < count * step; i += step) {
        const double turned = c * x[i] + s * y[i];
        y[i] = c * y[i] - s * x[i];
        x[i] = turned;
    }
}

static void rotate_rows(matrix a, int p, int q, double angle) {
    rotate(&AT(a, p, 0), &AT(a, q, 0), a.columns, 1, cos(angle), sin(angle));
}

static void rotate_columns(matrix a, int p, int q, double angle) {
    rotate(&AT(a, 0, p), &AT(a, 0, q), a.rows, a.columns, cos(angle), sin(angle));
}

/* Givens rotations make A triangular; then back-substitution. */
matrix solved(matrix a, matrix b) {
    const matrix r = copy_of(a), x = copy_of(b);
    for (int p = 0; p < r.rows; p++) {
        for (int q = p + 1; q < r.rows; q++) {
            const double angle = atan2(AT(r, q, p), AT(r, p, p));
            rotate_rows(r, p, q, angle);
            rotate_rows(x, p, q, angle);
        }
    }
    for (int i = r.rows - 1; i >= 0; i--) {
        for (int j = 0; j < x.columns; j++) {
            for (int l = i + 1; l < r.rows; l++) AT(x, i, j) -= AT(r, i, l) * AT(x, l, j);
            AT(x, i, j) /= AT(r, i, i);
        }
    }
    return x;
}

/* Gram-Schmidt, twice: adds to q's first `rank` columns each of A's that keeps more than the share
   `least` of its length. Returns the new rank. */
static int extend_basis(matrix q, int rank, matrix a, double least) {
    for (int j = 0; j < a.columns && rank < q.columns; j++) {
        for (int i = 0; i < q.rows; i++) AT(q, i, rank) = AT(a, i, j);
        for (int step = 0; step < 2 * rank; step++) {
            const double overlap = column_dot(q, step % rank, rank);
            for (int i = 0; i < q.rows; i++) AT(q, i, rank) -= overlap * AT(q, i, step % rank);
        }
        const double length = column_length(q, rank);
        if (length <= least * column_length(a, j)) continue;
        for (int i = 0; i < q.rows; i++) AT(q, i, rank) /= length;
        rank++;
    }
    return rank;
}

static matrix columns_of(matrix a, int first, int end) {
    const matrix b = zeros(a.rows, end - first);
    for (int i = 0; i < a.rows; i++)
        for (int j = first; j < end; j++) AT(b, i, j - first) = AT(a, i, j);
    return b;
}

matrix span_of(matrix a) {
    const matrix q = zeros(a.rows, a.columns);
    return columns_of(q, 0, extend_basis(q, 0, a, 1e-11));
}

/* While a dimension is missing, some unit vector keeps 1 / sqrt(n) of its length. */
matrix complement_of(matrix a) {
    const matrix q = zeros(a.rows, a.rows);
    const int rank = extend_basis(q, 0, a, 1e-11);
    return columns_of(q, rank, extend_basis(q, rank, identity(a.rows), 0.5 / sqrt(a.rows)));
}

static int by_falling_real_part(const void *left, const void *right) {
    const complex_number *a = left, *b = right;
    return (a->re < b->re) - (a->re > b->re);
}

void sort_falling(complex_number *values, int count) {
    qsort(values, (size_t)count, sizeof *values, by_falling_real_part);
}

/* Jacobi's method: rotates A until it is diagonal, and the rows of `vectors` along with it. */
static void diagonalize(matrix a, matrix vectors) {
    const double negligible = 8 * DBL_EPSILON * largest_entry(a);
    int rotated = 1;
    for (int sweep = 0; rotated && sweep < 100; sweep++) {
        rotated = 0;
        for (int p = 0; p < a.rows; p++) {
            for (int q = p + 1; q < a.rows; q++) {
                const double off = AT(a, p, q) + AT(a, q, p), gap = AT(a, p, p) - AT(a, q, q);
                if (fabs(off) <= negligible) continue;
                const double angle = (gap < 0 ? atan2(-off, -gap) : atan2(off, fabs(gap))) / 2;
                rotate_rows(a, p, q, angle);
                rotate_columns(a, p, q, angle);
                rotate_rows(vectors, p, q, angle);
                rotated = 1;
            }
        }
    }
    CHECK(!rotated);
}

matrix symmetric_power(matrix a, double power) {
    const matrix diagonal = copy_of(a), vectors = identity(a.rows);
    double *values = NEW(double, a.rows);
    diagonalize(diagonal, vectors);
    for (int i = 0; i < a.rows; i++) values[i] = AT(diagonal, i, i);
    return inner(vectors, scaled(values, power, vectors));
}

/* A matrix similar to A that is zero below its subdiagonal: tridiagonal, if A is symmetric. */
static matrix hessenberg(matrix a) {
    const matrix b = copy_of(a);
    for (int p = 1; p < a.rows; p++) {
        for (int q = p + 1; q < a.rows; q++) {
            const double angle = atan2(AT(b, q, p - 1), AT(b, p, p - 1));
            rotate_rows(b, p, q, angle);
            rotate_columns(b, p, q, angle);
        }
    }
    return b;
}

/* By Sylvester's law of inertia, as many as T - xI has positive pivots. */
static int eigenvalues_above(matrix t, double x) {
    int count = 0;
    double pivot = 1;
    for (int i = 0; i < t.rows; i++) {
        pivot = AT(t, i, i) - x - (i ? AT(t, i, i - 1) / pivot * AT(t, i, i - 1) : 0);
        if (pivot == 0) pivot = -DBL_MIN;
        count += pivot > 0;
    }
    return count;
}

/* Bisection on that count, which cannot miss a repeated eigenvalue. */
complex_number *symmetric_eigenvalues(matrix a) {
    const matrix t = hessenberg(a);
    const double bound = 3 * largest_entry(t);
    complex_number *values = NEW(complex_number, a.rows);
    for (int i = 0; i < a.rows; i++) {
        for (int bit = 1; bit <= DBL_MANT_DIG; bit++)
            values[i].re += ldexp(eigenvalues_above(t, values[i].re) > i ? bound : -bound, -bit);
    }
    return values;
}

static complex_number complex_of(double re, double im) {
    const complex_number z = {re, im};
    return z;
}

static complex_number conjugate(complex_number z) { return complex_of(z.re, -z.im); }
static double modulus(complex_number z) { return hypot(z.re, z.im); }

static complex_number add(complex_number a, double factor, complex_number b) {
    return complex_of(a.re + factor * b.re, a.im + factor * b.im);
}

static complex_number multiply(complex_number a, complex_number b) {
    return complex_of(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

/* (x, y) becomes (c* x + s* y, c y - s x). */
static void rotate_pair(complex_number *x, complex_number *y, complex_number c, complex_number s) {
    const complex_number turned = add(multiply(conjugate(c), *x), 1, multiply(conjugate(s), *y));
    *y = add(multiply(c, *y), -1, multiply(s, *x));
    *x = turned;
}

/* The eigenvalue nearer the corner of the 2 x 2 block that ends in row `last`. */
static complex_number wilkinson_shift(complex_number **h, int last) {
    const complex_number corner = h[last][last], gap = add(h[last - 1][last - 1], -1, corner);
    const complex_number square =
        add(multiply(gap, gap), 4, multiply(h[last - 1][last], h[last][last - 1]));
    const double size = sqrt(modulus(square)), angle = atan2(square.im, square.re) / 2;
    const complex_number root = complex_of(size * cos(angle), size * sin(angle));
    return add(corner, 0.5, add(gap, multiply(gap, conjugate(root)).re > 0 ? -1 : 1, root));
}

/* H - shift = QR, then H = RQ + shift, on the block from `first` to `last`. */
static void qr_step(complex_number **h, int first, int last, complex_number shift) {
    const size_t mark = check_mark();
    complex_number *c = NEW(complex_number, last), *s = NEW(complex_number, last);
    for (int i = first; i <= last; i++) h[i][i] = add(h[i][i], -1, shift);
    for (int i = first; i < last; i++) {
        const double length = hypot(modulus(h[i][i]), modulus(h[i + 1][i]));
        c[i] = add(c[i], 1 / length, h[i][i]);
        s[i] = add(s[i], 1 / length, h[i + 1][i]);
        for (int j = i; j <= last; j++) rotate_pair(&h[i][j], &h[i + 1][j], c[i], s[i]);
    }
    for (int j = first; j < last; j++)
        for (int i = first; i <= j + 1; i++)
            rotate_pair(&h[i][j], &h[i][j + 1], conjugate(c[j]), conjugate(s[j]));
    for (int i = first; i <= last; i++) h[i][i] = add(h[i][i], 1, shift);
    check_release(mark);
}

static complex_number **complex_hessenberg(matrix a) {
    const matrix b = hessenberg(a);
    complex_number **h = NEW(complex_number *, a.rows);
    for (int i = 0; i < a.rows; i++) {
        h[i] = NEW(complex_number, a.rows);
        for (int j = i ? i - 1 : 0; j < a.rows; j++) h[i][j].re = AT(b, i, j);
    }
    return h;
}

/* The shifted QR algorithm in complex arithmetic. Every tenth shift is nudged, to break cycles. */
complex_number *general_eigenvalues(matrix a) {
    const double negligible = 8 * DBL_EPSILON * largest_entry(a);
    complex_number **h = complex_hessenberg(a), *values = NEW(complex_number, a.rows);
    int last = a.rows - 1;
    for (int step = 1; last >= 0 && step < 100 * a.rows; step++) {
        int first = last;
        while (first > 0 && modulus(h[first][first - 1]) > negligible) first--;
        if (first < last) {
            const double nudge = step % 10 ? 0 : 0.7;
            qr_step(h, first, last, add(wilkinson_shift(h, last), nudge, h[last][last - 1]));
        } else {
            values[last] = h[last][last];
            last--;
        }
    }
    CHECK(last < 0);
    sort_falling(values, a.rows);
    return values;
}
