/* Tells from a file's numbers whether their decimal mark is the point or the comma. */
#ifndef DECIMAL_MARK_H
#define DECIMAL_MARK_H

#include "rows.h"

/* Zeroed, it has seen nothing. */
typedef struct mark_evidence {
    char mark;     /* shown by the first number that reads in only one way */
    span doubtful; /* the first, such as 1,234 or 1.234, that reads in two */
    place where;
} mark_evidence;

void observe_number(mark_evidence *seen, span text, place where);

/* The mark that the settings give, or else the evidence, or else a guess with a warning. */
char settle_mark(const mark_evidence *seen, char delimiter, const settings *s);

/* The same for these columns of the next rows. */
char decimal_mark(const reader *r, int first_column, int last_column, const settings *s);

/* Fails unless the text is a finite number with that decimal mark. */
double require_number(span text, char mark, const char *role, place where);

#endif
