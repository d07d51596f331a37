/* Every column has the same say in the distance: two standardised numbers differ by 2 in the
   square on average, and so do two different words. A missing number takes its column's
   mean, and a missing word is equally far from all words. One pass over the rows surveys the
   columns, and another writes the points, which do not depend on the order of the rows. */
#include "table.h"

#include "decimal_mark.h"
#include "fairsmw.h"
#include "system/platform.h"
#include "text/dates.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_WORDS = 100, MAX_FORCED_WORDS = 1000, MAX_NOTES = 200 };
enum { MAX_SPELLINGS = 4 * MAX_FORCED_WORDS };

typedef enum use { UNDECIDED, LEFT_OUT, AS_NUMBERS, AS_DATES, AS_WORDS } use;

/* What a cell's text means, worked out once for each spelling. */
typedef struct meaning {
    int32_t word; /* or NOT_FOUND if it is missing or one too many */
    int is_word;  /* it is no number or date */
    int is_gap;   /* it is missing among numbers */
} meaning;

/* The first cell of some kind, and how many there are. */
typedef struct sighting {
    int32_t count;
    span text;
    place where;
} sighting;

typedef struct column {
    use use;
    const char *left_out_as; /* its role, if that keeps it out of the distance */
    int is_categorical;      /* by the user's word */
    int has_too_many_words;
    mark_evidence evidence;
    char decimal_mark;
    int date_order;
    sighting numbers, dates, words;
    sighting in_order[EITHER_FIRST + 1]; /* dates that read in one order only, or as two days */
    names spellings, vocabulary;
    meaning *meanings;
    int32_t *ranks; /* of the words, which unlike their numbers owe nothing to the rows' order */
    int32_t dimension, known; /* known counts the cells that are not missing */
    double least, most, scale, mean, deviation;
    double steps; /* into which coarse divides 1 */
} column;

typedef struct table {
    sheet *sheet;
    const settings *settings;
    column *columns;
    int32_t n;
    int has_unknown_numbers; /* as in --unknown -99 */
    char shown_mark;         /* by any column, for those whose own numbers leave it in doubt */
    int shown_order;         /* likewise */
    buffer scratch;
} table;

static int is_unknown_number(const table *t, span text) {
    return t->has_unknown_numbers && is_among(text, t->settings->unknown);
}

/* Among words, None is an answer, and --unknown alone decides on NA and Unknown. */
static int is_missing_word(const table *t, span text) {
    return means_unknown(text, t->settings) ||
           (looks_missing(text) && !is_among(text, "NA,Unknown,None,-"));
}

static meaning meaning_of(table *t, column *c, span text, int is_word) {
    const int32_t spelling = names_find(&c->spellings, text);
    if (spelling != NOT_FOUND) return c->meanings[spelling];
    meaning m = {NOT_FOUND, is_word, looks_missing(text) || means_unknown(text, t->settings)};
    const int32_t most = c->is_categorical ? MAX_FORCED_WORDS : MAX_WORDS;
    if (c->vocabulary.count <= most && !is_missing_word(t, text)) {
        t->scratch.size = 0;
        put_common_form(&t->scratch, text);
        m.word = names_add(&c->vocabulary, buffer_span(&t->scratch));
    }
    if (c->spellings.count < MAX_SPELLINGS) {
        const int32_t added = names_add(&c->spellings, text);
        MAKE_ROOM(c->meanings, added)[added] = m;
    }
    return m;
}

static void sight(const table *t, sighting *kind, span text) {
    if (kind->count++ == 0) *kind = (sighting){1, text, row_place(&t->sheet->rows)};
}

static int survey_number(table *t, column *c, span text) {
    const span bare = without_unit(text);
    if (!is_number(bare) || is_unknown_number(t, text)) return 0;
    sight(t, &c->numbers, text);
    if (!c->evidence.mark) observe_number(&c->evidence, bare, row_place(&t->sheet->rows));
    if (!t->shown_mark) t->shown_mark = c->evidence.mark;
    return 1;
}

static int survey_date(table *t, column *c, span text) {
    double by_day = 0, by_month = 0;
    const int orders = parse_date(text, DAY_FIRST, &by_day) * DAY_FIRST |
                       parse_date(text, MONTH_FIRST, &by_month) * MONTH_FIRST;
    if (!orders || is_unknown_number(t, text)) return 0;
    sight(t, &c->dates, text);
    if (orders != EITHER_FIRST || by_day != by_month) sight(t, &c->in_order[orders], text);
    if (orders != EITHER_FIRST && !t->shown_order) t->shown_order = orders;
    return 1;
}

/* Words are counted even among numbers, until they are too many, since they may prove the most. */
static void survey_cell(table *t, column *c, span text) {
    const int32_t spelling = c->words.count > 0 ? names_find(&c->spellings, text) : NOT_FOUND;
    const int is_word = c->is_categorical ||
                        (spelling != NOT_FOUND && c->meanings[spelling].is_word) ||
                        !(survey_number(t, c, text) || survey_date(t, c, text));
    if (!is_word && c->vocabulary.count > MAX_WORDS) return;
    const meaning m =
        spelling != NOT_FOUND ? c->meanings[spelling] : meaning_of(t, c, text, is_word);
    if (is_word && !m.is_gap) sight(t, &c->words, text);
    c->known += m.word != NOT_FOUND;
}

static void survey(table *t) {
    sheet *rows = t->sheet;
    rows->rows.next = rows->body;
    for (int32_t i = 0; sheet_next(rows); i++) {
        for (int c = 0; c < rows->width; c++)
            if (t->columns[c].use == UNDECIDED)
                survey_cell(t, &t->columns[c], cell_text(&rows->rows, c));
        if (i % 4096 == 0) show_progress("reading the table", 0.5 * i / t->n);
    }
}

static void note_column(const table *t, int index, const char *how) {
    const column *c = &t->columns[index];
    const char *name = column_name(t->sheet->titles, index);
    if (index == MAX_NOTES) note(NOWHERE, "%d more columns follow", t->sheet->width - index);
    if (index >= MAX_NOTES) return;
    if (c->use == LEFT_OUT || c->known == t->n)
        note(NOWHERE, "%s: %s", name, how);
    else
        note(NOWHERE, "%s: %s; %d missing, %s", name, how, (int)(t->n - c->known),
             c->use == AS_WORDS ? "taken as none of them" : "given the mean");
}

/* By the option, or the column's own dates, or another column's, or else a guess. */
static void settle_date_order(table *t, int index) {
    column *c = &t->columns[index];
    const sighting *day = &c->in_order[DAY_FIRST], *month = &c->in_order[MONTH_FIRST];
    const sighting *doubtful = &c->in_order[EITHER_FIRST];
    const int own = day->count > month->count ? DAY_FIRST : month->count > 0 ? MONTH_FIRST : 0;
    c->date_order = t->settings->dates ? t->settings->dates : own ? own : t->shown_order;
    if (!c->date_order && doubtful->count > 0)
        warn(doubtful->where,
             "%s can be read in two ways, and is read with the day first; --dates day-first or "
             "--dates month-first settles it",
             quoted(doubtful->text));
    if (!c->date_order) c->date_order = DAY_FIRST;
    const sighting *contrary = c->date_order == DAY_FIRST ? month : day;
    if (contrary->count > 0)
        fail_at(
            contrary->where,
            "the date %s in %s does not have the %s first; make the dates agree, or see --dates",
            quoted(contrary->text), column_name(t->sheet->titles, index),
            c->date_order == DAY_FIRST ? "day" : "month");
}

/* A few words among numbers or dates are slips or remarks, and count as missing. */
static void decide_use(table *t, int index) {
    column *c = &t->columns[index];
    const int has_dates = c->dates.count > c->numbers.count;
    const sighting *most = has_dates ? &c->dates : &c->numbers;
    const sighting *other = has_dates ? &c->numbers : &c->dates;
    const int32_t strays = c->words.count + other->count;
    c->use = most->count <= strays ? AS_WORDS : has_dates ? AS_DATES : AS_NUMBERS;
    if (c->use == AS_WORDS) return;
    c->known = most->count;
    c->least = HUGE_VAL;
    c->most = -HUGE_VAL;
    if (!c->evidence.mark) c->evidence.mark = t->shown_mark;
    if (has_dates)
        settle_date_order(t, index);
    else
        c->decimal_mark = settle_mark(&c->evidence, t->sheet->rows.delimiter, t->settings);
    if (c->words.count > 0) other = &c->words;
    if (strays > 0)
        warn(other->where,
             "%s holds %s, so %s counts as missing (%d such cell%s); correct it, or give "
             "--categorical %d",
             column_name(t->sheet->titles, index), has_dates ? "dates" : "numbers",
             quoted(other->text), (int)strays, plural((size_t)strays), index + 1);
}

static int is_measured(const column *c) { return c->use == AS_NUMBERS || c->use == AS_DATES; }

/* Shorter words first, and then by their bytes, so that codes rank as numbers do. */
static int32_t *rank_words(const names *words) {
    int32_t *ranks = NEW(int32_t, words->count);
    for (int32_t i = 0; i < words->count; i++)
        for (int32_t j = 0; j < i; j++) {
            const span a = names_get(words, i), b = names_get(words, j);
            const int is_later =
                a.size != b.size ? a.size > b.size : memcmp(a.at, b.at, a.size) > 0;
            ranks[is_later ? i : j]++;
        }
    return ranks;
}

/* Leaves out a column of words that tell no two rows apart, or all. */
static void settle_words(table *t, int index) {
    column *c = &t->columns[index];
    const int32_t words = c->vocabulary.count;
    const int too_many = c->is_categorical ? words > MAX_FORCED_WORDS
                                           : words > MAX_WORDS || (words > 2 && words == c->known);
    if (too_many && c->is_categorical)
        fail_at(whole_file(t->sheet->rows.file),
                "%s has more than the limit of %d different words; give --ignore-column %d",
                column_name(t->sheet->titles, index), MAX_FORCED_WORDS, index + 1);
    c->has_too_many_words = too_many;
    if (too_many || words < 2) c->use = LEFT_OUT;
    if (c->use != LEFT_OUT) c->ranks = rank_words(&c->vocabulary);
}

/* A dimension for each column in use, the words last. */
static points assign_dimensions(table *t) {
    column *const end = t->columns + t->sheet->width;
    points p = {NULL, 0, 0};
    for (column *c = t->columns; c < end; c++)
        if (is_measured(c)) c->dimension = p.dimensions++;
    for (column *c = t->columns; c < end; c++)
        if (c->use == AS_WORDS) c->dimension = p.dimensions + p.categories++;
    p.dimensions += p.categories;
    if (p.dimensions > MAX_FEATURES)
        fail_at(whole_file(t->sheet->rows.file),
                "the columns make more than the limit of %d dimensions; see --ignore-column",
                MAX_FEATURES);
    return p;
}

/* A missing number is infinity, for standardise to replace. */
static double measure_cell(const table *t, const column *c, span text) {
    double value = 0;
    const span bare = without_unit(text);
    if (is_unknown_number(t, text)) return HUGE_VAL;
    if (c->use == AS_DATES)
        return !is_number(bare) && parse_date(text, c->date_order, &value) ? value : HUGE_VAL;
    if (parse_number(bare, c->decimal_mark, &value) && fabs(value) < HUGE_VAL) return value;
    if (!is_number(bare)) return HUGE_VAL;
    return require_number(bare, c->decimal_mark, "number", row_place(&t->sheet->rows));
}

static void write_cell(table *t, column *c, span text, double *row) {
    double *out = row + c->dimension;
    if (is_measured(c)) {
        *out = measure_cell(t, c, text);
        if (*out < c->least) c->least = *out;
        if (*out > c->most && *out < HUGE_VAL) c->most = *out;
    } else if (c->use == AS_WORDS) {
        const int32_t word = meaning_of(t, c, text, 1).word;
        *out = word == NOT_FOUND ? FAIRSMW_UNKNOWN : c->ranks[word];
    }
}

static void write_points(table *t, points p) {
    sheet *rows = t->sheet;
    rows->rows.next = rows->body;
    for (int32_t i = 0; sheet_next(rows); i++) {
        double *row = p.coordinates + (size_t)i * (size_t)p.dimensions;
        for (int c = 0; c < rows->width; c++)
            write_cell(t, &t->columns[c], cell_text(&rows->rows, c), row);
        if (i % 4096 == 0) show_progress("reading the table", 0.5 + 0.5 * i / t->n);
    }
}

/* Rounds a term of at most 1 to so few bits that the sum of a column's is exact, in any order. */
static inline double coarse(const column *c, double term) {
    return (double)(int64_t)(term * c->steps) / c->steps;
}

/* Moves x into [0, 1]. Scaling by a power of two first is exact, and keeps the range finite. */
static inline void add_to_mean(column *c, double *x) {
    if (c->least == c->most) *x = HUGE_VAL;
    if (*x == HUGE_VAL) return;
    *x = (*x * c->scale - c->least * c->scale) / (c->most * c->scale - c->least * c->scale);
    c->mean += coarse(c, *x);
}

static inline void center(column *c, double *x) {
    *x = *x == HUGE_VAL ? 0 : *x - c->mean;
    c->deviation += coarse(c, *x * *x);
}

static inline void divide(column *c, double *x) {
    if (c->deviation > 0) *x /= c->deviation;
}

/* Row after row, as they lie in memory. */
static inline void visit_numbers(table *t, points p, void (*visit)(column *, double *)) {
    for (size_t i = 0; i < (size_t)t->n; i++)
        for (column *c = t->columns; c < t->columns + t->sheet->width; c++)
            if (is_measured(c)) visit(c, p.coordinates + i * (size_t)p.dimensions + c->dimension);
}

static void standardise(table *t, points p) {
    column *const end = t->columns + t->sheet->width;
    for (column *c = t->columns; c < end; c++) {
        int exponent = 0;
        (void)frexp(fmax(fmax(fabs(c->least), fabs(c->most)), DBL_MIN), &exponent);
        c->scale = ldexp(1, -exponent);
        (void)frexp(t->n, &exponent);
        c->steps = ldexp(1, DBL_MANT_DIG - exponent);
    }
    visit_numbers(t, p, add_to_mean);
    for (column *c = t->columns; c < end; c++)
        if (is_measured(c)) c->mean /= c->known;
    visit_numbers(t, p, center);
    for (column *c = t->columns; c < end; c++)
        if (is_measured(c)) c->deviation = sqrt(c->deviation / c->known);
    visit_numbers(t, p, divide);
    for (column *c = t->columns; c < end; c++)
        if (is_measured(c) && c->least == c->most) c->use = LEFT_OUT;
}

static void describe_column(table *t, int index) {
    const column *c = &t->columns[index];
    buffer *how = &t->scratch;
    how->size = 0;
    if (c->left_out_as)
        put_format(how, "%s, left out of the distance", c->left_out_as);
    else if (c->use == AS_NUMBERS)
        put(how, "numbers, standardised");
    else if (c->use == AS_DATES)
        put_format(how, "dates%s, as numbers of days, standardised",
                   c->in_order[EITHER_FIRST].count == 0 ? ""
                   : c->date_order == DAY_FIRST         ? " with the day first"
                                                        : " with the month first");
    else if (c->use == AS_WORDS)
        put_format(how, "%d words, one-hot", (int)c->vocabulary.count);
    else if (c->has_too_many_words)
        put(how, "left out, since it has too many different words (see --categorical)");
    else
        put(how, "left out, since it does not vary");
    note_column(t, index, how->bytes);
}

static void leave_out(table *t, int index, const char *role) {
    if (index == NO_COLUMN) return;
    t->columns[index].use = LEFT_OUT;
    t->columns[index].left_out_as = role;
}

/* Of two roles, the later wins. */
static void assign_roles(table *t, const roles *columns) {
    const settings *s = t->settings;
    const sheet *rows = t->sheet;
    int *listed = NEW(int, rows->width);
    int count = sheet_columns(rows, s->categorical, "--categorical", listed);
    for (int i = 0; i < count; i++) t->columns[listed[i]].is_categorical = 1;
    for (int c = 0; c < rows->width; c++)
        if (!t->columns[c].is_categorical && sheet_holds_ids(rows, c))
            leave_out(t, c, columns->id_column == NO_COLUMN ? "ids" : "other ids");
    if (!is_listed(columns->former_id_column, listed, count))
        leave_out(t, columns->former_id_column, "ids");
    if (s->label_column && platform_same_file(s->labels ? s->labels : s->previous, s->table))
        leave_out(t, find_column(rows->titles, rows->width, span_of(s->label_column)), "labels");
    count = sheet_columns(rows, s->ignore_column, "--ignore-column", listed);
    for (int i = 0; i < count; i++) leave_out(t, listed[i], "ignored as asked");
    for (int i = 0; i < columns->group_count; i++)
        leave_out(t, columns->group_columns[i], "groups");
    leave_out(t, columns->id_column, "ids");
    release(listed);
}

static int lists_numbers(const char *list) {
    for (span rest = span_of(list), item; span_split(&rest, ',', &item);)
        if (kind_of(item) == NUMBER) return 1;
    return 0;
}

points read_points(sheet *rows, const roles *columns, int32_t n, const settings *s) {
    table t = {.sheet = rows, .settings = s, .columns = NEW(column, rows->width), .n = n};
    t.has_unknown_numbers = lists_numbers(s->unknown);
    assign_roles(&t, columns);
    survey(&t);
    for (int c = 0; c < rows->width; c++) {
        if (t.columns[c].use == UNDECIDED) decide_use(&t, c);
        if (t.columns[c].use == AS_WORDS) settle_words(&t, c);
    }
    points p = assign_dimensions(&t);
    p.coordinates =
        resize(NULL, (size_t)n, (size_t)(p.dimensions + !p.dimensions) * sizeof(double));
    write_points(&t, p);
    standardise(&t, p);
    int varies = 0;
    for (int c = 0; c < rows->width; c++) {
        column *each = &t.columns[c];
        describe_column(&t, c);
        varies |= each->use != LEFT_OUT;
        names_free(&each->spellings);
        names_free(&each->vocabulary);
        release(each->meanings);
        release(each->ranks);
    }
    release(t.columns);
    if (!varies)
        fail_at(
            whole_file(rows->rows.file),
            "no column is left to measure distances by; one beside the ids and groups must hold "
            "numbers or repeated words that vary");
    return p;
}
