/* The CSV files under FAIRSMW_DATA: plain cells, under a line that names the columns. */
#ifndef TABLE_H
#define TABLE_H

typedef struct table {
    int rows, columns;
    const char **cells; /* the names, then row after row */
} table;

/* A file that is missing or ragged fails the test, and without FAIRSMW_DATA the test is skipped.
   Either way the table has no rows. */
table read_table(const char *name);

/* A column that the table lacks fails the test, and reads as empty. */
const char *cell(const table *t, int row, const char *column);
double number_in(const table *t, int row, const char *column);

#endif
