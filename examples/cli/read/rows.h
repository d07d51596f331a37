/* Splits a source into rows of cells, as RFC 4180 does and more leniently. */
#ifndef ROWS_H
#define ROWS_H

#include "settings.h"
#include "source.h"

/* What a file's layout is judged by, and how many rows may stand above its data. */
enum { SAMPLE_ROWS = 1000, MAX_LEADING_ROWS = 20 };

/* A title such as "2024 survey" can pass for data, unless an unmistakable header is this near. */
enum { HEADER_REACH = 3 };

typedef struct cell {
    span text; /* within its quotes, or else trimmed */
    span raw;  /* the same with its surrounding spaces */
} cell;

typedef struct position {
    const char *at;
    size_t line;
} position;

typedef struct reader {
    source *file;
    char delimiter; /* ' ' stands for any run of spaces and tabs */
    position next;
    int keeps_empty_rows;

    position row;
    cell *cells;
    int count;
    int filled, used; /* the cells that are not empty; the cells up to the last of those */
    int marked;       /* it begins with # or %, but unlike "# text" it need not be a comment */
} reader;

/* Works out the delimiter, unless the settings or Excel's "sep=" line give it. */
reader reader_open(source *file, const settings *s);
reader reader_with(source *file, char delimiter);

/* Another reader at a given position, to look ahead with. */
reader reader_at(const reader *r, position start);
void reader_close(reader *r);

/* Passes over empty rows and comments. 0 at the end. */
int next_row(reader *r);

span cell_text(const reader *r, int column); /* empty if the row has no such cell */
place row_place(const reader *r);
span row_text(const reader *r);
span *copy_cells(const reader *r, int width);

/* The number of cells that most of the next rows have. */
int usual_width(const reader *r);

/* Finds a column by its title, if there are titles, or by its number from 1. -1 if none. */
int find_column(const span *titles, int width, span wanted);
int require_column(const span *titles, int width, span wanted, const char *option_name,
                   place where);
const char *column_name(const span *titles, int column);
const char *list_of_titles(const span *titles, int width); /* each after a space */

/* pandas titles unnamed columns 0, 1, 2 and so on, after an empty title for its index. */
int is_pandas_header(const reader *r);

#endif
