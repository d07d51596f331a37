#include "projection.h"

#include <math.h>

static double dot(const double *a, const double *b, size_t size) {
    double sum = 0;
    for (size_t j = 0; j < size; j++) sum += a[j] * b[j];
    return sum;
}

static void normalise(double *x, size_t size) {
    const double length = sqrt(dot(x, x, size));
    for (size_t j = 0; length > 0 && j < size; j++) x[j] /= length;
}

/* One node from each of `count` equal runs, at a place that follows no pattern in the order. */
static int32_t sampled_node(int32_t i, int32_t count, int32_t n) {
    const int64_t first = (int64_t)i * n / count, end = ((int64_t)i + 1) * n / count;
    return (int32_t)(first + (int64_t)(fmod(i * 0.6180339887498949, 1) * (double)(end - first)));
}

/* The sample's rows at unit length, as fair rounding sees them, less their mean. */
static double *centred_rows(const spectrum *s, const scatter *points, size_t columns) {
    const size_t size = (size_t)points->count * columns;
    double *rows = NEW(double, size), *mean = NEW(double, columns);
    for (int32_t i = 0; i < points->count; i++) {
        double *row = rows + (size_t)i * columns;
        for (size_t j = 0; j < columns; j++)
            row[j] = s->embedding[(size_t)points->nodes[i] * (size_t)s->count + j];
        normalise(row, columns);
        for (size_t j = 0; j < columns; j++) mean[j] += row[j] / points->count;
    }
    for (size_t i = 0; i < size; i++) rows[i] -= mean[i % columns];
    release(mean);
    return rows;
}

/* Finds the direction of most spread by power iteration, and moves it from the rows to an axis. */
static void extract_axis(double *rows, size_t columns, scatter *points, int axis) {
    double *direction = NEW(double, columns), *next = NEW(double, columns);
    for (size_t j = 0; j < columns; j++) direction[j] = cos((double)j + axis);
    for (int round = 0; round < 60; round++) {
        for (size_t j = 0; j < columns; j++) next[j] = 0;
        for (const double *row = rows; row < rows + (size_t)points->count * columns;
             row += columns) {
            const double along = dot(row, direction, columns);
            for (size_t j = 0; j < columns; j++) next[j] += along * row[j];
        }
        normalise(next, columns);
        for (size_t j = 0; j < columns; j++) direction[j] = next[j];
    }
    for (int32_t i = 0; i < points->count; i++) {
        double *row = rows + (size_t)i * columns;
        points->xy[i][axis] = dot(row, direction, columns);
        for (size_t j = 0; j < columns; j++) row[j] -= points->xy[i][axis] * direction[j];
    }
    release(direction);
    release(next);
}

static void fit_axis(scatter *points, int axis) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (int32_t i = 0; i < points->count; i++) {
        least = fmin(least, points->xy[i][axis]);
        most = fmax(most, points->xy[i][axis]);
    }
    for (int32_t i = 0; i < points->count; i++)
        points->xy[i][axis] = (2 * points->xy[i][axis] - least - most) / fmax(most - least, 1e-6);
}

/* Merged nodes share a row, and would hide each other. They are spread over a small disc, along
   the golden spiral. */
static void spread(scatter *points) {
    const double radius = 0.035, golden_angle = 2.399963229728653;
    for (int32_t i = 0; i < points->count; i++) {
        const double distance = radius * sqrt((i + 0.5) / points->count);
        points->xy[i][0] = (1 - radius) * points->xy[i][0] + distance * cos(i * golden_angle);
        points->xy[i][1] = (1 - radius) * points->xy[i][1] + distance * sin(i * golden_angle);
    }
}

scatter *project_embedding(const spectrum *s, int32_t n, int32_t columns) {
    scatter *points = NEW(scatter, 1);
    points->count = n < SCATTER_POINTS ? n : SCATTER_POINTS;
    /* Drawn in a scattered order, so that no class hides the others. 7919 is a prime. */
    for (int32_t i = 0; i < points->count; i++)
        points->nodes[i] = sampled_node(i * 7919 % points->count, points->count, n);
    double *rows = centred_rows(s, points, (size_t)columns);
    for (int axis = 0; axis < 2; axis++) extract_axis(rows, (size_t)columns, points, axis);
    for (int axis = 0; axis < 2; axis++) fit_axis(points, axis);
    if (s->solved_nodes < n) spread(points);
    release(rows);
    return points;
}
