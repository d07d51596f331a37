/* A file with one row a node: GROUPS, TABLE, LABELS, or the nodes of a graph that carries their
   attributes. Finds its header and its ids. */
#ifndef SHEET_H
#define SHEET_H

#include "header.h"
#include "titles.h"

typedef struct sheet {
    reader rows;
    position body;
    sample first_rows; /* of the body */
    int width;
    span *titles; /* NULL without a header */
    span header_text, witness;
    place header_place;
    certainty how_sure; /* of the header */
    place first_remark; /* the first row that begins like a comment */
    size_t remarks;
    int warned_of_short_row;
} sheet;

sheet sheet_open(reader rows, const sheet_hints *hints);

/* The next row of data, in t->rows. 0 at the end. */
int sheet_next(sheet *t);

/* After the first pass, accounts for the rows that were no data. */
void sheet_note_rows(const sheet *t);

/* Writes up to t->width columns named by a list such as "age,3", or NULL. Returns how many. */
int sheet_columns(const sheet *t, const char *list, const char *option_name, int *columns);

/* Whether a column holds ids of some kind, by its title and its first values, which may repeat. */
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
