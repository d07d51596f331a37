/* Tells from a file's first lines what splits its cells. */
#ifndef DELIMITER_H
#define DELIMITER_H

#include "system/storage.h"

/* In the order of --delimiter's words, which is also the order of preference. */
#define DELIMITERS "\t;,| "

static inline int is_blank(char c) { return c == ' ' || c == '\t'; }
static inline int is_comment_mark(char c) { return c == '#' || c == '%'; }

static inline int ends_cell(char c, char delimiter) {
    return c == delimiter || c == '\n' || (c == '\t' && delimiter == ' ');
}

/* A mark that begins a word, as in #hashtag or #N/A, may be data. */
static inline int is_comment(const char *at) {
    return is_comment_mark(at[0]) && (is_blank(at[1]) || is_comment_mark(at[1]) || at[1] == '\n');
}

static inline const char *skip_blanks(const char *at) {
    while (is_blank(*at)) at++;
    return at;
}

/* Takes the next run of characters other than blanks off a line. 0 if there is none. */
int next_word(span *rest, span *word);

char declared_delimiter(span text); /* by a first line "sep=;", else 0 */
char guess_delimiter(span text);

enum { TALLY_SIZE = 200 };

typedef struct tally {
    int values[TALLY_SIZE], count;
} tally;

/* The most common value of at least `least`, the later on a tie, or 0. */
int most_common(const tally *t, int least);

#endif
