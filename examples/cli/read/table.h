/* Turns a table's rows into points: numbers and dates standardised, words numbered. */
#ifndef TABLE_H
#define TABLE_H

#include "population.h"

typedef struct points {
    double *coordinates; /* a row for each node */
    int32_t dimensions;
    int32_t categories; /* the last so many are words, as in fairsmw_options */
} points;

/* Reads the n rows of the sheet again, and notes how each column was used. */
points read_points(sheet *rows, const roles *columns, int32_t n, const settings *s);

#endif
