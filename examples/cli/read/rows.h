/* Splits a source into rows of cells, as RFC 4180 does and more leniently. */
#ifndef ROWS_H
#define ROWS_H

#include "settings.h"
#include "source.h"

/* What a file's layout is judged by, and how many rows may stand above its data. */
enum { SAMPLE_ROWS = 1000, MAX_LEADING_ROWS = 20 };

/* A title such as "2024 survey" can pass for data, unless an unmistakable header is this near. */
enum { HEADER_REACH = 3 };

enum { NO_COLUMN = -1 };

typedef struct cell {
    span text; /* within its quotes, or else trimmed */
    span raw;  /* the same with its surrounding spaces */
} cell;

/* The rows that held no data. */
typedef struct passed_rows {
    size_t comments, empty, headers;
} passed_rows;

typedef struct reader {
    source *file;
    char delimiter; /* ' ' stands for any run of spaces and tabs */
    position next;
    int keeps_empty_rows;
    int has_backslashes; /* before a quote within quotes, as igraph writes Pajek's labels */
    int width; /* once it is known, a line like "# text" is a row if it has this many cells */
    passed_rows passed;

    position row;
    cell *cells;
    int count, room;
    int filled, used; /* the cells that are not empty; the cells up to the last of those */
    int marked;       /* it begins with # or %, and so may be a comment */
    int remark;       /* a space follows the mark, so it is likely one */
} reader;

/* Works out the delimiter, unless the settings or Excel's "sep=" line give it. */
reader reader_open(source *file, const settings *s);
reader reader_with(source *file, char delimiter);

/* Another reader at a given position, to look ahead with. */
reader reader_at(const reader *r, position start);
void reader_close(reader *r);

/* Passes over empty rows and comments. 0 at the end. */
int next_row(reader *r);

/* Accounts for the rows passed over, in the summary. */
void note_passed_rows(const source *file, passed_rows passed);

/* Empty if the row has no such cell. */
static inline span cell_text(const reader *r, int column) {
    return column >= 0 && column < r->count ? r->cells[column].text : (span){"", 0};
}

place row_place(const reader *r);
span row_text(const reader *r);

/* The number of cells that most of the next rows have. */
int usual_width(const reader *r);

#endif
