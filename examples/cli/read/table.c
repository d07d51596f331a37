/* Every column has the same say in the distance: two standardised numbers differ by 2 in the
   square on average, and so do two different words. A missing cell takes its column's mean. */
#include "table.h"

#include "decimal_mark.h"
#include "system/platform.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <math.h>
#include <string.h>

enum { MAX_WORDS = 100, MAX_FORCED_WORDS = 1000, MAX_NOTES = 200 };

typedef enum use { UNDECIDED, LEFT_OUT, AS_NUMBERS, AS_WORDS } use;

typedef struct column {
    use use;
    const char *left_out_as; /* its role, if that keeps it out of the distance */
    int is_categorical;      /* by the user's word */
    mark_evidence evidence;
    char decimal_mark;
    int32_t numbers, words; /* cells of each kind */
    span first_word;
    place first_word_place;
    names vocabulary;
    int32_t *word_counts;
    int32_t first_dimension, known; /* known counts the cells that are not missing */
} column;

typedef struct table {
    sheet *sheet;
    const settings *settings;
    column *columns;
    int32_t n;
    char shown_mark; /* by any column, for those whose own numbers leave it in doubt */
    buffer scratch;
} table;

/* Without the unit of 12% or $1,200, which does not change a standardised number. */
static span without_unit(span text) {
    static const char *const units[] = {"%", "$", "€", "£", "¥"};
    text = trimmed(text);
    for (size_t i = 0; text.size > 1 && i < sizeof units / sizeof *units; i++) {
        const span unit = span_of(units[i]);
        if (is_digit(text.at[0]) && is_digit(text.at[text.size - 1])) break;
        if (text.size <= unit.size) continue;
        const size_t rest = text.size - unit.size;
        if (span_starts(text, units[i])) return (span){text.at + unit.size, rest};
        if (span_equal((span){text.at + rest, unit.size}, unit)) return (span){text.at, rest};
    }
    return text;
}

static int is_measurement(span text, const settings *s) {
    return is_number(without_unit(text)) && !is_among(text, s->unknown);
}

/* A word's number in its column, or NOT_FOUND if it is missing or one too many. */
static int32_t word_number(table *t, column *c, span text) {
    if (means_unknown(text, t->settings)) return NOT_FOUND;
    t->scratch.size = 0;
    put_folded(&t->scratch, text);
    if (c->vocabulary.count > (c->is_categorical ? MAX_FORCED_WORDS : MAX_WORDS)) return NOT_FOUND;
    return names_add(&c->vocabulary, buffer_span(&t->scratch));
}

static void survey_cell(table *t, column *c, span text) {
    if (!c->is_categorical && is_measurement(text, t->settings)) {
        c->numbers++;
        observe_number(&c->evidence, without_unit(text), row_place(&t->sheet->rows));
        if (!t->shown_mark) t->shown_mark = c->evidence.mark;
    } else if (!looks_missing(text) && !means_unknown(text, t->settings) && c->words++ == 0) {
        c->first_word = text;
        c->first_word_place = row_place(&t->sheet->rows);
    }
}

static void count_word(table *t, column *c, span text) {
    const int32_t known = c->vocabulary.count, word = word_number(t, c, text);
    if (word == NOT_FOUND) return;
    if (word == known) MAKE_ROOM(c->word_counts, word)[word] = 0;
    c->word_counts[word]++;
    c->known++;
}

static void visit_cells(table *t, use wanted, void (*visit)(table *, column *, span)) {
    int any = 0;
    for (int c = 0; c < t->sheet->width; c++) any |= t->columns[c].use == wanted;
    for (t->sheet->rows.next = t->sheet->body; any && sheet_next(t->sheet);)
        for (int c = 0; c < t->sheet->width; c++)
            if (t->columns[c].use == wanted)
                visit(t, &t->columns[c], cell_text(&t->sheet->rows, c));
}

static void note_column(const table *t, int index, const char *how) {
    const column *c = &t->columns[index];
    const char *name = column_name(t->sheet->titles, index);
    if (index == MAX_NOTES) note(NOWHERE, "%d more columns follow", t->sheet->width - index);
    if (index >= MAX_NOTES) return;
    if (c->use == LEFT_OUT || c->known == t->n)
        note(NOWHERE, "%s: %s", name, how);
    else
        note(NOWHERE, "%s: %s; %d missing, given the mean", name, how, (int)(t->n - c->known));
}

/* A few words among numbers are slips or remarks, and count as missing. */
static void decide_use(table *t, int index) {
    column *c = &t->columns[index];
    c->use = c->numbers > c->words ? AS_NUMBERS : AS_WORDS;
    if (c->use == AS_WORDS) return;
    if (!c->evidence.mark) c->evidence.mark = t->shown_mark;
    c->decimal_mark = settle_mark(&c->evidence, t->sheet->rows.delimiter, t->settings);
    if (c->words > 0)
        warn(c->first_word_place,
             "%s holds numbers, so %s counts as missing (%d such cell%s); correct it, or give "
             "--categorical %d",
             column_name(t->sheet->titles, index), quoted(c->first_word), (int)c->words,
             plural((size_t)c->words), index + 1);
}

/* The dimensions that a column of words takes: none if they tell no two rows apart, or all. */
static int32_t word_dimensions(table *t, int index) {
    column *c = &t->columns[index];
    const int32_t words = c->vocabulary.count;
    const int too_many = c->is_categorical ? words > MAX_FORCED_WORDS
                                           : words > MAX_WORDS || (words > 2 && words == c->known);
    if (too_many && c->is_categorical)
        fail_at(whole_file(t->sheet->rows.file),
                "%s has more than the limit of %d different words; give --ignore-column %d",
                column_name(t->sheet->titles, index), MAX_FORCED_WORDS, index + 1);
    if (too_many || words < 2) c->use = LEFT_OUT;
    return c->use == LEFT_OUT ? 0 : words;
}

static int32_t assign_dimensions(table *t) {
    int32_t dimensions = 0;
    for (int c = 0; c < t->sheet->width; c++) {
        t->columns[c].first_dimension = dimensions;
        if (t->columns[c].use == AS_NUMBERS) dimensions++;
        if (t->columns[c].use == AS_WORDS) dimensions += word_dimensions(t, c);
        if (dimensions > MAX_FEATURES)
            fail_at(whole_file(t->sheet->rows.file),
                    "the columns make more than the limit of %d dimensions; see --ignore-column",
                    MAX_FEATURES);
    }
    return dimensions;
}

/* A missing number is written as infinity, for standardise to replace. */
static void write_cell(table *t, column *c, span text, double *row) {
    double *out = row + c->first_dimension;
    if (c->use == AS_NUMBERS) {
        *out = is_measurement(text, t->settings)
                   ? require_number(without_unit(text), c->decimal_mark, "number",
                                    row_place(&t->sheet->rows))
                   : HUGE_VAL;
    } else if (c->use == AS_WORDS) {
        const int32_t word = word_number(t, c, text);
        for (int32_t w = 0; w < c->vocabulary.count; w++)
            out[w] = word == NOT_FOUND ? (double)c->word_counts[w] / c->known : w == word;
    }
}

/* Scales by a power of two first, which is exact and keeps the squares from overflowing. */
static void standardise(column *c, double *values, size_t stride, size_t n) {
    double least = HUGE_VAL, most = -HUGE_VAL, sum = 0, squares = 0;
    int exponent = 0;
    for (size_t i = 0; i < n * stride; i += stride) {
        if (values[i] == HUGE_VAL) continue;
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
    }
    (void)frexp(fmax(fabs(least), fabs(most)), &exponent);
    for (size_t i = 0; i < n * stride; i += stride)
        if (values[i] != HUGE_VAL) sum += values[i] = ldexp(values[i], -exponent);
    const double mean = sum / c->numbers;
    for (size_t i = 0; i < n * stride; i += stride) {
        values[i] = values[i] == HUGE_VAL || least == most ? 0 : values[i] - mean;
        squares += values[i] * values[i];
    }
    const double deviation = sqrt(squares / c->numbers);
    for (size_t i = 0; deviation > 0 && i < n * stride; i += stride) values[i] /= deviation;
    c->known = c->numbers;
    if (least == most) c->use = LEFT_OUT;
}

static void describe_column(table *t, int index) {
    const column *c = &t->columns[index];
    buffer *how = &t->scratch;
    how->size = 0;
    if (c->left_out_as)
        put_format(how, "%s, left out of the distance", c->left_out_as);
    else if (c->use == AS_NUMBERS)
        put(how, "numbers, standardised");
    else if (c->use == AS_WORDS)
        put_format(how, "%d words, one-hot", (int)c->vocabulary.count);
    else if (c->vocabulary.count > 2)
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
        if (!t->columns[c].is_categorical && sheet_holds_ids(rows, c)) leave_out(t, c, "other ids");
    if (s->label_column && platform_same_file(s->labels, s->table))
        leave_out(t, find_column(rows->titles, rows->width, span_of(s->label_column)), "labels");
    count = sheet_columns(rows, s->ignore_column, "--ignore-column", listed);
    for (int i = 0; i < count; i++) leave_out(t, listed[i], "ignored as asked");
    for (int i = 0; i < columns->group_count; i++)
        leave_out(t, columns->group_columns[i], "groups");
    leave_out(t, columns->id_column, "ids");
    release(listed);
}

points read_points(sheet *rows, const roles *columns, int32_t n, const settings *s) {
    table t = {rows, s, NEW(column, rows->width), n, 0, {NULL, 0}};
    assign_roles(&t, columns);
    visit_cells(&t, UNDECIDED, survey_cell);
    for (int c = 0; c < rows->width; c++)
        if (t.columns[c].use == UNDECIDED) decide_use(&t, c);
    visit_cells(&t, AS_WORDS, count_word);
    points p = {NULL, assign_dimensions(&t)};
    const size_t stride = (size_t)p.dimensions;
    p.coordinates = resize(NULL, (size_t)n, (stride + (stride == 0)) * sizeof(double));
    rows->rows.next = rows->body;
    for (size_t i = 0; sheet_next(rows); i++)
        for (int c = 0; c < rows->width; c++)
            write_cell(&t, &t.columns[c], cell_text(&rows->rows, c), p.coordinates + i * stride);
    int varies = 0;
    for (int c = 0; c < rows->width; c++) {
        column *each = &t.columns[c];
        if (each->use == AS_NUMBERS)
            standardise(each, p.coordinates + each->first_dimension, stride, (size_t)n);
        describe_column(&t, c);
        varies |= each->use != LEFT_OUT;
    }
    if (!varies)
        fail_at(
            whole_file(rows->rows.file),
            "no column is left to measure distances by; one beside the ids and groups must hold "
            "numbers or repeated words that vary");
    return p;
}
