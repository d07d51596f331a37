/* Finds a sheet's header by how a row differs from the columns under it. */
#ifndef HEADER_H
#define HEADER_H

#include "sample.h"

enum { MAX_NAMING_OPTIONS = 8 };

/* What is known beside the rows themselves. */
typedef struct sheet_hints {
    int header;                             /* AUTO, HEADER_YES or HEADER_NO */
    const char *titles[MAX_NAMING_OPTIONS]; /* lists of columns that the user has named, or NULL */
    span witness; /* text in which ids occur and titles do not, such as the graph */
} sheet_hints;

typedef enum certainty { SURE, LIKELY, DOUBTFUL } certainty;

typedef struct header_choice {
    int titles; /* so many rows of the sample stand above the header, or else above the data */
    int found;
    certainty how_sure;
} header_choice;

header_choice find_header(const sample *s, char delimiter, const sheet_hints *hints);

/* Whether the row under a header has only words such as cm or kg, and nothing in its first cell. */
int gives_units(const sample *s, int row, const sheet_hints *hints);

/* Whether the first row is a header beyond doubt, as one taken out of a comment must be. */
int begins_with_header(const sample *s, const sheet_hints *hints);

/* pandas titles unnamed columns 0, 1, 2 and so on, after an empty title for any index. */
int counts_its_columns(const sample *s, int row);

/* Whether the word stands in the text as a cell would. */
int mentions(span text, span word);

#endif
