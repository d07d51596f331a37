/* Turns a table's rows into points: numbers and dates standardised, words one-hot. */
#ifndef TABLE_H
#define TABLE_H

#include "population.h"

typedef struct points {
    double *coordinates; /* a row for each node */
    int32_t dimensions;
} points;

/* Reads the n rows of the sheet again, and notes how each column was used. */
points read_points(sheet *rows, const roles *columns, int32_t n, const settings *s);

#endif
