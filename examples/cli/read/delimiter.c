#include "delimiter.h"

#include "source.h"
#include "text/dictionary.h"
#include "text/numbers.h"

#include <string.h>

enum { TAB, SEMICOLON, COMMA, BAR, SPACE, KINDS, SAMPLE_BYTES = 1 << 20 };
enum { MAX_MISSES = 4 }; /* searches in vain for a closing mark, in one row */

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

/* Where the quoted cell or NetworkX's dictionary that opens here ends, or NULL if none does. */
static const char *enclosure_end(const char *at) {
    if (*at == '{') return dictionary_end(at);
    for (at = strchr(at + 1, '"'); at && at[1] == '"';) at = strchr(at + 2, '"');
    return at && (at[1] == '\n' || strchr(DELIMITERS, at[1])) ? at + 1 : NULL;
}

/* How many cells each delimiter would make of a row, which a quoted cell may carry over several
   lines. Returns the row's line feed. */
static const char *count_cells(const char *start, int cells[KINDS]) {
    const char *const kinds = DELIMITERS, *at = start, *first_tab = NULL;
    int after_blank = 1, may_open = 1, misses = 0;
    for (int kind = 0; kind < KINDS; kind++) cells[kind] = kind != SPACE;
    while (*at != '\n') {
        const char *kind = strchr(kinds, *at);
        if (kind && *at != ' ') cells[kind - kinds]++;
        if (*at == '\t' && !first_tab) first_tab = at;
        cells[SPACE] += after_blank && !is_blank(*at);
        after_blank = is_blank(*at);
        const int opens = may_open && misses < MAX_MISSES && (*at == '"' || *at == '{');
        const char *end = opens ? enclosure_end(at) : NULL;
        misses += opens && !end;
        may_open = kind != NULL;
        at = end ? end : at + 1;
    }
    const span row = span_between(start, at);
    if (has_decimal_commas(row)) cells[COMMA] = 1;
    /* One tab that only indents or trails a line of several words is no delimiter. */
    if (cells[TAB] == 2 && cells[SPACE] > 1 && !stands_inside(row, first_tab)) cells[TAB] = 1;
    return at;
}

/* How many rows split into the same number of cells, or 0 unless half of them split at all. A row
   that may be a comment counts only in favour. */
static int regularity(const tally *cells, const tally *doubtful) {
    const int unsplit = occurrences(cells, 1), width = most_common(cells, 2);
    if (width == 0 || 2 * unsplit > cells->count) return 0;
    return occurrences(cells, width) + (doubtful ? occurrences(doubtful, width) : 0);
}

/* A plain line, one like #word, and one like a comment. */
enum { PLAIN, MARKED, REMARK, LINE_KINDS };

static void tally_rows(span text, tally cells[LINE_KINDS][KINDS]) {
    const tally *plain = cells[PLAIN];
    for (const char *at = text.at; *at && plain->count < TALLY_SIZE; at = strchr(at, '\n') + 1) {
        const char *first = skip_blanks(at);
        tally *of_kind = cells[is_comment_mark(*first) + is_comment(first)];
        int counts[KINDS];
        if (*first == '\n' || of_kind->count == TALLY_SIZE) continue;
        at = count_cells(at, counts);
        for (int kind = 0; kind < KINDS; kind++)
            of_kind[kind].values[of_kind[kind].count++] = counts[kind];
        if (plain->count > 8 && at - text.at > SAMPLE_BYTES) break;
    }
}

char guess_delimiter(span text) {
    tally cells[LINE_KINDS][KINDS];
    int scores[KINDS], best = TAB;
    memset(cells, 0, sizeof cells);
    tally_rows(text, cells);
    const int has_marked = cells[MARKED]->count > cells[PLAIN]->count && cells[PLAIN]->count < 2;
    const int judged = has_marked ? MARKED : cells[PLAIN]->count > 0 ? PLAIN : REMARK;
    for (int kind = 0; kind < KINDS; kind++) {
        scores[kind] =
            regularity(&cells[judged][kind], kind == SPACE ? NULL : &cells[REMARK][kind]);
        if (kind != SPACE && scores[kind] > scores[best]) best = kind;
    }
    /* A name may hold spaces, so they must split better than tabs, and far better than the rest. */
    if (5 * scores[SPACE] > (best == TAB ? 5 : 6) * regularity(&cells[judged][best], NULL))
        return ' ';
    return (char)(scores[best] > 0 ? DELIMITERS[best] : '\n'); /* or one cell a line */
}
