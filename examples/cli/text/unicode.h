/* UTF-8: reading it, comparing it as people do, and writing it so that it stays text. */
#ifndef UNICODE_H
#define UNICODE_H

#include "system/storage.h"

enum { NOT_UTF8 = -1, REPLACEMENT_CHARACTER = 0xFFFD, ESCAPE_BYTES = 8 };

/* Takes one character off a span that is not empty, or one byte if it gives NOT_UTF8. */
int32_t next_code_point(span *rest);

/* Writes at most four bytes and returns how many. */
size_t encode_utf8(int32_t code, char *out);

/* Without surrounding spaces, the no-break and zero-width kinds included. */
span trimmed(span text);

/* Joins Latin letters to the accents that follow them. The result is never longer. */
size_t compose_accents(span text, char *out);

/* Straightens curly quotes, and makes a no-break space or hyphen plain. It may write in place. */
size_t undo_typography(span text, char *out);

/* The form in which names are compared: trimmed, composed, and in lower case (Latin, Greek and
   Cyrillic letters). */
void put_folded(buffer *b, span text);
int equal_folded(span a, span b);

/* Whether the text, folded, is one of the items of a list such as "id,node". */
int is_among(span text, const char *list);

typedef enum escape_style { FOR_TERMINAL, FOR_JSON, FOR_HTML } escape_style;

/* Takes one character off `rest` and writes its safe form in at most ESCAPE_BYTES. */
size_t escape_next(span *rest, escape_style style, char *out);
void put_escaped(buffer *b, span text, escape_style style);

/* Whether a spreadsheet may run a cell that holds this text, or would but for the apostrophes at
   its start. The full-width and small forms of = + - @ count, since some convert them. */
int is_formula(span text);

/* The columns that a character takes on a terminal. */
int display_width(int32_t code);

#endif
