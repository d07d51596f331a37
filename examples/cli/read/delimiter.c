#include "delimiter.h"

#include "source.h"
#include "text/numbers.h"

#include <string.h>

enum { TAB, SEMICOLON, COMMA, BAR, SPACE, KINDS, SAMPLE_BYTES = 1 << 20 };

int next_word(span *rest, span *word) {
    const char *at = rest->at, *const end = at + rest->size;
    while (at < end && is_blank(*at)) at++;
    const char *const start = at;
    while (at < end && !is_blank(*at)) at++;
    *word = span_between(start, at);
    *rest = span_between(at, end);
    return word->size > 0;
}

static int occurrences(const tally *t, int value) {
    int count = 0;
    for (int i = 0; i < t->count; i++) count += t->values[i] == value;
    return count;
}

int most_common(const tally *t, int least) {
    int best = 0, best_count = 0;
    for (int i = 0; i < t->count; i++) {
        const int count = t->values[i] >= least ? occurrences(t, t->values[i]) : -1;
        if (count < best_count) continue;
        best = t->values[i];
        best_count = count;
    }
    return best;
}

char declared_delimiter(span text) {
    const size_t at = span_starts(text, "sep=") ? 4 : span_starts(text, "\"sep=") ? 5 : 0;
    const int valid = at > 0 && strchr(DELIMITERS, text.at[at]) && text.at[at + 1] &&
                      strchr("\"\n", text.at[at + 1]);
    return (char)(valid ? text.at[at] : 0);
}

/* As in "1 2 0,5": three words or more, and each comma inside a number. */
static int has_decimal_commas(span line) {
    int words = 0;
    for (span word; next_word(&line, &word); words++) {
        const char *comma = memchr(word.at, ',', word.size);
        if (comma && (!is_digit(comma[1]) || !is_number(word))) return 0;
    }
    return words >= 3;
}

static int stands_inside(span line, const char *at) {
    span before = span_between(line.at, at), after = span_between(at, line.at + line.size), word;
    return next_word(&before, &word) && next_word(&after, &word);
}

/* How many cells each delimiter would make of a line. What stands in quotes or in NetworkX's
   braces does not split. */
static void count_cells(span line, int cells[KINDS]) {
    const char *const kinds = DELIMITERS;
    int in_quotes = 0, in_braces = 0, after_blank = 1;
    const char *first_tab = NULL;
    for (int kind = 0; kind < KINDS; kind++) cells[kind] = kind != SPACE;
    for (const char *at = line.at; at < line.at + line.size; at++) {
        const int splits = !in_quotes && !in_braces;
        const char *kind = splits && *at != ' ' ? strchr(kinds, *at) : NULL;
        if (kind) cells[kind - kinds]++;
        if (kind && *at == '\t' && !first_tab) first_tab = at;
        cells[SPACE] += after_blank && !is_blank(*at);
        after_blank = splits && is_blank(*at);
        in_quotes ^= *at == '"';
        if (!in_quotes && (*at == '{' || *at == '}')) in_braces = *at == '{';
    }
    if (has_decimal_commas(line)) cells[COMMA] = 1;
    /* One tab that only indents or trails a line of several words is no delimiter. */
    if (cells[TAB] == 2 && cells[SPACE] > 1 && !stands_inside(line, first_tab)) cells[TAB] = 1;
}

/* How many lines split into the same number of cells, or 0 unless half of them split at all. */
static int regularity(const tally *cells) {
    const int unsplit = occurrences(cells, 1), width = most_common(cells, 2);
    return width > 0 && 2 * unsplit <= cells->count ? occurrences(cells, width) : 0;
}

static void take_sample(span text, int with_marked, tally cells[KINDS]) {
    const char *const start = text.at;
    for (span line, word; cells->count < TALLY_SIZE && next_line(&text, &line);) {
        span rest = line;
        int counts[KINDS];
        if (!next_word(&rest, &word) || is_comment(word.at)) continue;
        if (is_comment_mark(word.at[0]) && !with_marked) continue;
        count_cells(line, counts);
        for (int kind = 0; kind < KINDS; kind++)
            cells[kind].values[cells[kind].count++] = counts[kind];
        if (cells->count > 8 && text.at - start > SAMPLE_BYTES) break;
    }
}

char guess_delimiter(span text) {
    tally cells[KINDS];
    memset(cells, 0, sizeof cells);
    take_sample(text, 0, cells);
    if (cells->count < 2) take_sample(text, 1, cells);
    int best = TAB;
    for (int kind = SEMICOLON; kind < SPACE; kind++)
        if (regularity(&cells[kind]) > regularity(&cells[best])) best = kind;
    /* A name may hold spaces, so they split only if nothing else does, or better than tabs. */
    if (best == TAB && regularity(&cells[SPACE]) > regularity(&cells[TAB])) return ' ';
    if (regularity(&cells[best]) > 0) return DELIMITERS[best];
    return '\n'; /* one cell a line */
}
