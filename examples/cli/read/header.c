/* Each cell of a row adds the log odds that it is a title and not one more value of the column
   under it. A value seldom differs in kind from its column, and is new to it only about as often
   as the column has values that come once (Good and Turing's estimate). */
#include "header.h"

#include "delimiter.h"
#include "text/numbers.h"
#include "text/unicode.h"
#include "titles.h"

#include <math.h>
#include <string.h>

/* Log odds, for a header. */
#define AT_FIRST 0.5
#define USUAL_TITLE 2.0
#define WORD_OVER_NUMBERS 2.0
#define NEW_WORD_AT_MOST 4.0
#define HAS_DIGITS (-1.0)
#define SAYS_MISSING (-1.0)
#define COMES_AGAIN (-3.0)
#define NUMBER_IN_RANGE (-5.0)
#define NUMBERS_AT_LEAST (-8.0) /* numbers in a header come together, as years do */
#define WITNESSED (-12.0)
#define CLEAR 3.0
#define UNMISTAKABLE 5.0

typedef struct verdict {
    double odds, number_odds;
    int named, named_values; /* cells that the user named: all, and those that come again */
    int usual;               /* usual titles that are not among the values */
    int over_numbers;        /* words above numbers */
    int repeated, in_range;  /* words and numbers that are at home in their column */
    int numbers, keys;       /* cells that are numbers; columns in which no value repeats */
    int is_pandas, breaks_first;
} verdict;

typedef struct judge {
    const sample *s;
    const sheet_hints *hints;
    char delimiter;
    int one_column;
} judge;

static int is_word_edge(char c) { return c == '\n' || c == '"' || strchr(DELIMITERS, c) != NULL; }

int mentions(span text, span word) {
    for (span rest = text;;) {
        const char *at = span_find(rest, word);
        if (!at) return 0;
        if ((at == text.at || is_word_edge(at[-1])) && is_word_edge(at[word.size])) return 1;
        rest = span_between(at + 1, text.at + text.size);
    }
}

/* A number names a title only if it cannot count a column. */
static int is_named(const judge *j, span text) {
    const int64_t number = plain_integer(bare_title(text));
    if (text.size == 0 || (number >= 1 && number <= j->s->width)) return 0;
    for (int i = 0; i < MAX_NAMING_OPTIONS; i++) {
        const char *list = j->hints->titles[i];
        if (!list || strcmp(list, "none") == 0) continue;
        if (is_among(text, list) || is_among(bare_title(text), list)) return 1;
        if (equal_folded(text, span_of(list))) return 1;
    }
    return 0;
}

static double surprise(const column_profile *p, cell_kind kind) {
    return log((p->rows - p->of_kind[MISSING] + 1) / (p->of_kind[kind] + 0.5));
}

static int holds_numbers(const column_profile *p) {
    return p->of_kind[NUMBER] > p->of_kind[CODE] + p->of_kind[WORD];
}

static int is_far_outside(const column_profile *p, span text) {
    double value = 0;
    const double reach = p->most - p->least + 1;
    return parse_number(text, '.', &value) && p->least <= p->most &&
           (value < p->least - reach || value > p->most + reach);
}

static void weigh_number(verdict *v, span text, const column_profile *p, int is_first) {
    v->numbers++;
    if (!holds_numbers(p) && p->matches == 0) {
        v->odds += surprise(p, NUMBER) + COMES_AGAIN;
    } else if (is_first || !is_far_outside(p, text)) {
        v->in_range++;
        v->number_odds += NUMBER_IN_RANGE;
    }
}

static void weigh_word(verdict *v, span text, cell_kind kind, const column_profile *p) {
    if (p->matches > 0) {
        v->repeated++;
        v->odds += COMES_AGAIN;
        return;
    }
    const int could_be_ids = 2 * p->distinct > p->filled || p->filled == 0;
    const int is_usual =
        names_a_value(text) || names_an_id(text) || (could_be_ids && may_name_ids(text));
    const double novelty = fmin(log((p->filled + 1.0) / (p->singles + 1)), NEW_WORD_AT_MOST);
    v->usual += is_usual;
    v->odds += is_usual * USUAL_TITLE + (kind == CODE) * HAS_DIGITS * !is_usual;
    if (holds_numbers(p) && p->of_kind[kind] <= p->rows / 50) {
        v->over_numbers++;
        v->odds += surprise(p, kind) + (kind == WORD) * WORD_OVER_NUMBERS;
    } else {
        v->odds += fmax(novelty, p->of_kind[kind] == 0 && p->filled > 0 ? surprise(p, kind) : 0);
    }
}

int counts_its_columns(const sample *s, int row) {
    const int count = s->rows[row].count, has_index = sampled_cell(s, row, 0).size == 0;
    for (int c = has_index; c < count; c++)
        if (plain_integer(sampled_cell(s, row, c)) != c - has_index) return 0;
    const int has_margin = row + 1 < s->count && sampled_cell(s, row + 1, 0).size == 0;
    return count > has_index && !(has_index && has_margin);
}

/* 0,1 and 0,1,2 are likely rows of data, unless a column is otherwise written or has no repeats. */
static int is_pandas_header(const sample *s, int row) {
    const int count = s->rows[row].count;
    if (!counts_its_columns(s, row) || count != s->width) return 0;
    if (count > 3 || sampled_cell(s, row, 0).size == 0) return 1;
    for (int c = 0; c < count; c++) {
        const column_profile p = profile_under(s, row, c);
        const int repeats_an_id = c == 0 && count > 1 && p.matches > 0 && p.rising && p.rows > 2;
        if (repeats_an_id || (p.plains == 0 && p.rows - p.of_kind[MISSING] > 1)) return 1;
    }
    return 0;
}

static int counts_years(const sample *s, int row) {
    int run = 0;
    for (int c = 1; c < s->rows[row].count && run < 2; c++) {
        const int64_t year = plain_integer(sampled_cell(s, row, c));
        const int follows = year == plain_integer(sampled_cell(s, row, c - 1)) + 1;
        run = year > 1800 && year < 2200 && follows ? run + 1 : 0;
    }
    return run == 2;
}

/* The graph's first line may share a title with this file. */
static int is_witnessed(const judge *j, int row, span id, const verdict *v) {
    span rest = j->hints->witness, after = rest, line;
    if (id.size == 0 || may_name_ids(id) || names_a_value(id) || v->usual >= 2) return 0;
    if (next_line(&after, &line) && after.at &&
        (v->usual + v->over_numbers > 0 || span_equal(line, j->s->rows[row].text)))
        rest = after;
    return mentions(rest, id);
}

/* A header comes again where files were joined, but then other things speak for it. */
static int is_repeated_data(const sample *s, int row, const verdict *v) {
    int copies = 0;
    for (int i = row + 1; i < s->count; i++)
        copies += span_equal(s->rows[i].text, s->rows[row].text);
    return copies > 0 && v->over_numbers == 0 && v->usual < 2 && (v->keys == 0 || v->usual == 0);
}

static verdict weigh_row(const judge *j, int row) {
    const sample *s = j->s;
    const sampled_row *r = &s->rows[row];
    const int shift = r->count == s->width - 1 && r->filled > 1 && r->text.at[0] == '"';
    verdict v = {.odds = AT_FIRST, .is_pandas = is_pandas_header(s, row)};
    span first = span_of("");
    for (int c = 0; c < r->count; c++) {
        const span text = sampled_cell(s, row, c);
        if (text.size == 0) continue;
        const column_profile p = profile_under(s, row, c + shift);
        const cell_kind kind = kind_of(text);
        const int is_first = first.size == 0, named = is_named(j, text);
        v.named += named;
        v.named_values += named && p.matches > 0;
        v.keys += p.distinct == p.rows && p.rows > 2;
        if (kind == MISSING) v.odds += SAYS_MISSING;
        if (kind == NUMBER) weigh_number(&v, text, &p, is_first);
        if (kind > NUMBER) weigh_word(&v, text, kind, &p);
        if (is_first) first = text, v.breaks_first = v.over_numbers;
    }
    if (!counts_years(s, row)) v.odds += fmax(v.number_odds, NUMBERS_AT_LEAST);
    if (v.numbers == r->filled || is_repeated_data(s, row, &v)) v.odds = fmin(v.odds, COMES_AGAIN);
    if (v.odds > 0 && is_witnessed(j, row, first, &v)) v.odds += WITNESSED;
    if (v.is_pandas) v.odds = AT_FIRST;
    return v;
}

/* R writes no title above its row names, and pandas an empty one. */
static int has_header_shape(const judge *j, int row, const verdict *v) {
    const sampled_row *r = &j->s->rows[row];
    const int width = j->s->width, is_known = v->usual + v->named > 0;
    if (r->filled < 2 && !j->one_column && sampled_cell(j->s, row, 0).size > 0)
        return v->named > 0 && r->count >= width - 1 && width == 2;
    if (r->count == width - 1) return is_known || r->text.at[0] == '"';
    if (r->marked && !is_known && (r->count != width || v->odds <= 0)) return 0;
    return j->delimiter == ' ' ? r->count == width : r->count >= width;
}

static int is_data(const judge *j, int row, const verdict *v) {
    const sampled_row *r = &j->s->rows[row];
    if (r->marked && r->count != j->s->width) return 0;
    if (r->marked && v->repeated + v->in_range > 0 && v->usual + v->named == 0) return 1;
    return v->odds <= 0 && (r->count <= j->s->width || j->delimiter != ' ');
}

static int stands_apart(const verdict *v) { return v->odds > 0 && v->repeated + v->in_range == 0; }

static int header_follows(const judge *j, int row, const verdict *above) {
    const int is_narrow = !has_header_shape(j, row, above);
    if (above->repeated > 0 || j->hints->header == HEADER_NO) return 0;
    for (int i = row + 1; i <= row + HEADER_REACH && i < j->s->count; i++) {
        const verdict v = weigh_row(j, i);
        if (!has_header_shape(j, i, &v)) continue;
        if (v.named > v.named_values) return 1;
        if (stands_apart(&v) && (v.usual >= 2 || (is_narrow && v.over_numbers > 0))) return 1;
        if (v.repeated > 0) break;
    }
    return 0;
}

/* Whether a later row is the header, and the one chosen so far only a title. */
static int displaces(const judge *j, int row, const verdict *v, int chosen, const verdict *old) {
    const sampled_row *later = &j->s->rows[row], *earlier = &j->s->rows[chosen];
    if (v->named - v->named_values > old->named) return 1;
    if (v->named < old->named || v->usual < old->usual || v->odds <= 0) return 0;
    const int is_free = j->hints->header == AUTO && old->named == 0;
    if (is_free && v->breaks_first && v->usual > old->usual && v->in_range == 0) return 1;
    if (!stands_apart(v)) return 0;
    if (earlier->marked || 2 * earlier->filled <= later->filled) return 1;
    if (!is_free) return v->usual >= old->usual + 2 && v->over_numbers > 0;
    if (v->usual > old->usual && (v->usual >= 2 || v->over_numbers > 0)) return 1;
    if (v->over_numbers > 0 && later->filled > earlier->filled) return 1;
    return old->usual == 0 && later->filled == earlier->filled && v->odds >= UNMISTAKABLE &&
           !j->one_column;
}

static certainty certainty_of(const judge *j, int row, const verdict *v) {
    if (j->hints->header == HEADER_YES || v->named > 0) return SURE;
    if (v->is_pandas) return sampled_cell(j->s, row, 0).size == 0 ? SURE : DOUBTFUL;
    if (v->usual > 0 && v->over_numbers > 0) return SURE;
    if (v->numbers > 0 || v->repeated > 0) return DOUBTFUL;
    return v->usual + v->over_numbers > 0 ? SURE : v->odds >= CLEAR ? LIKELY : DOUBTFUL;
}

/* With --header no, only what has not the shape of a row can be a title. */
static int must_be_data(const judge *j, int row) {
    const sampled_row *r = &j->s->rows[row];
    return j->hints->header == HEADER_NO && r->count == j->s->width &&
           (r->filled > 1 || r->count <= 2);
}

static int has_one_column(const sample *s) {
    for (int i = 0; i < s->count; i++)
        if (s->rows[i].filled > 1 && !s->rows[i].marked) return 0;
    return 1;
}

header_choice find_header(const sample *s, char delimiter, const sheet_hints *hints) {
    const judge j = {s, hints, delimiter, has_one_column(s)};
    header_choice choice = {0, 0, SURE};
    verdict best = {0};
    for (int i = 0; i < s->count && i < MAX_LEADING_ROWS; i++) {
        const verdict v = weigh_row(&j, i);
        const int data = must_be_data(&j, i) || is_data(&j, i, &v);
        const int is_asked = v.named > 0 || hints->header == HEADER_YES;
        if (hints->header != HEADER_NO && has_header_shape(&j, i, &v) &&
            (choice.found ? displaces(&j, i, &v, choice.titles, &best) : is_asked || !data)) {
            choice = (header_choice){i, 1, certainty_of(&j, i, &v)};
            best = v;
        } else if (data && (best.usual + best.named > 0 || !header_follows(&j, i, &v))) {
            if (!choice.found) choice.titles = i;
            break;
        }
    }
    return choice;
}

int gives_units(const sample *s, int row, const sheet_hints *hints) {
    const judge j = {s, hints, ',', 0};
    if (hints->header != AUTO || row + 2 >= s->count || s->rows[row].marked) return 0;
    const verdict v = weigh_row(&j, row);
    return kind_of(sampled_cell(s, row, 0)) == MISSING && v.over_numbers > 0 && v.numbers == 0 &&
           stands_apart(&v);
}

int begins_with_header(const sample *s, const sheet_hints *hints) {
    const judge j = {s, hints, ' ', 0};
    const verdict v = weigh_row(&j, 0);
    return s->rows[0].count == s->width && (v.named > 0 || v.usual >= 2);
}
