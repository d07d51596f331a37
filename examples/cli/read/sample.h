/* The first rows of a file, kept in cells, and what their columns hold. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "rows.h"

typedef struct sampled_row {
    position start;
    span text;
    size_t first_cell;
    int count, filled, marked, remark; /* as in the reader */
} sampled_row;

typedef struct sample {
    sampled_row *rows;
    span *cells;
    int count, width;
} sample;

/* From the reader's next row on. It keeps fewer than SAMPLE_ROWS if they are very wide. */
sample take_sample(const reader *r);
void sample_free(sample *s);

/* Empty if the row has no such cell. */
static inline span sampled_cell(const sample *s, int row, int column) {
    const sampled_row *r = &s->rows[row];
    return column < r->count ? s->cells[r->first_cell + (size_t)column] : (span){"", 0};
}

/* A date is a number too, and a code is a word with a digit in it. */
typedef enum cell_kind { MISSING, NUMBER, CODE, WORD, CELL_KINDS } cell_kind;

cell_kind kind_of(span text);
int looks_missing(span text); /* such as N/A or null, whatever the settings say */

/* Adds a word in the form that it shares with its equals: letter case, width, curly quotes and a
   full stop at the end make no new word. */
void put_common_form(buffer *out, span text);

typedef struct column_profile {
    int rows, filled, of_kind[CELL_KINDS];
    int distinct, singles; /* the different values, and those that come only once */
    int wholes, plains;    /* whole numbers, and those written as digits alone */
    int rising;            /* whole numbers, each above the last */
    int matches;           /* the cells that equal the one above them all */
    double least, most;
} column_profile;

/* Of the rows under a given one, which may be -1, less comments and copies of that row. */
column_profile profile_under(const sample *s, int row, int column);

#endif
