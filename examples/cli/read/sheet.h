/* A file with one row a node: GROUPS, TABLE or LABELS. Finds its header and its ids. */
#ifndef SHEET_H
#define SHEET_H

#include "rows.h"

enum { NO_COLUMN = -1 };

typedef struct sheet {
    reader rows;
    position body;
    int width;
    span *titles; /* NULL without a header */
    span header_text, witness;
    place header_place;
    int header_is_guess, warned_of_short_row, noted_repeat;
} sheet;

/* What is known that can tell a header from a first row of data. */
typedef struct sheet_hints {
    int header;            /* AUTO, HEADER_YES or HEADER_NO */
    const char *titles[2]; /* lists of columns that the user has named; either may be NULL */
    span witness;          /* text in which ids occur and titles do not, such as the graph */
} sheet_hints;

sheet sheet_open(reader rows, const sheet_hints *hints);

/* The next row of data, in t->rows. 0 at the end. */
int sheet_next(sheet *t);

/* Writes up to t->width columns named by a list such as "age,3", or NULL. Returns how many. */
int sheet_columns(const sheet *t, const char *list, const char *option_name, int *columns);
int is_listed(int column, const int *columns, int count);

/* Whether a column is titled like an id, or like the index of pandas, and no value repeats. */
int sheet_holds_ids(const sheet *t, int column);

/* The column that is titled like an id, else the first if its values hardly repeat, else
   NO_COLUMN. The witness chooses between the two. In a table, numbers that do not rise are
   measurements and not ids. */
int sheet_id_column(const sheet *t, const int *taken, int taken_count, int is_table);

/* The one column beside the ids, or the first of the titles that it has. Fails if there is none. */
int sheet_value_column(const sheet *t, int id_column, const char *titles, const char *option_name);

/* For a sheet whose rows stand for nodes by their position, where an empty one shifts the rest. */
void sheet_count_empty_rows(sheet *t);

#endif
