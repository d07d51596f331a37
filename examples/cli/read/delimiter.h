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

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* Eight readable bytes, the first lowest. */
static inline uint64_t eight_bytes(const char *at) {
    const unsigned char *b = (const unsigned char *)at;
    const uint32_t low = b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
    const uint32_t high = b[4] | (uint32_t)b[5] << 8 | (uint32_t)b[6] << 16 | (uint32_t)b[7] << 24;
    return low | (uint64_t)high << 32;
}

/* How many bytes lie below the lowest whose top bit is set, with no branch. 7 if there is none. */
static inline size_t bytes_below(uint64_t top_bits) {
    const uint64_t lower = ((top_bits ^ (top_bits - 1)) >> 8) & EACH_BYTE(1);
    return (size_t)(lower * EACH_BYTE(1) >> 56);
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
