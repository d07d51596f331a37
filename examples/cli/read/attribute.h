/* A way of sorting the nodes into groups, such as gender. The clusters mirror each on its own. */
#ifndef ATTRIBUTE_H
#define ATTRIBUTE_H

#include "sheet.h"
#include "text/names.h"

typedef struct attribute {
    const char *title; /* its column's, or those of the columns that it crosses */
    names groups;
    int32_t first; /* in a dataset, where its groups begin among those of all attributes */
} attribute;

/* A way in which a group, or the lack of one, is written. */
typedef struct group_spelling {
    int32_t group; /* or FAIRSMW_UNKNOWN */
    int32_t count; /* of nodes, for the caller to keep */
    size_t line;
} group_spelling;

/* Reads one attribute from the rows. Each spelling is looked at once, and those that fold to the
   same key are one group. */
typedef struct grouping {
    attribute *found;
    const int *columns;
    int column_count;
    const settings *settings;
    names spelled, keys;
    group_spelling *spellings;
    buffer row, scratch;
} grouping;

/* Several columns mean their combinations. */
grouping grouping_open(attribute *found, const sheet *t, const int *columns, int column_count,
                       const settings *s);
group_spelling *spelling_of_row(grouping *g, const reader *r);
void forget_empty_rows(grouping *g, int32_t count);

/* Tells what was taken as unknown, and what as the same group. */
void grouping_close(grouping *g, const char *file_name);

/* Whether a cell is empty or one of the words that mean unknown. */
int means_unknown(span text, const settings *s);

#endif
