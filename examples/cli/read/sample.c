#include "sample.h"

#include "text/dates.h"
#include "text/names.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <math.h>

enum { SAMPLE_CELLS = 50000, FEWEST_ROWS = 2 * MAX_LEADING_ROWS };

sample take_sample(const reader *r) {
    sample s = {.width = r->width};
    reader ahead = reader_at(r, r->next);
    size_t cells = 0;
    while (s.count < (cells < SAMPLE_CELLS ? SAMPLE_ROWS : FEWEST_ROWS) && next_row(&ahead)) {
        MAKE_ROOM(s.rows, s.count);
        s.rows[s.count++] = (sampled_row){ahead.row,    row_text(&ahead), cells,       ahead.count,
                                          ahead.filled, ahead.marked,     ahead.remark};
        MAKE_ROOM(s.cells, cells + (size_t)ahead.count);
        for (int c = 0; c < ahead.count; c++) s.cells[cells++] = ahead.cells[c].text;
    }
    reader_close(&ahead);
    return s;
}

void sample_free(sample *s) {
    release(s->rows);
    release(s->cells);
    *s = (sample){0};
}

int looks_missing(span text) {
    return is_among(text, ",NA,N/A,#N/A,<NA>,n.a.,NaN,NaT,null,None,Unknown,missing,?,-,--,.,\\N");
}

void put_common_form(buffer *out, span text) {
    char narrow[CANONICAL_BYTES];
    const size_t start = out->size;
    put_folded(out, narrowed(text, narrow));
    if (out->size == start) return;
    char *const word = out->bytes + start;
    size_t size = undo_typography((span){word, out->size - start}, word);
    size -= size > 1 && word[size - 1] == '.';
    word[size] = '\0';
    out->size = start + size;
}

cell_kind kind_of(span text) {
    int has_digit = 0;
    char narrow[CANONICAL_BYTES];
    text = narrowed(text, narrow);
    for (size_t i = 0; i < text.size; i++) has_digit |= is_digit(text.at[i]);
    if (!has_digit) return looks_missing(text) ? MISSING : WORD;
    return is_number(without_unit(text)) || date_orders(text) ? NUMBER : CODE;
}

static void profile_number(column_profile *p, span text) {
    double value = 0;
    p->wholes += whole_number(text) >= 0;
    p->plains += plain_integer(text) >= 0;
    text = without_unit(text);
    if (!parse_number(text, '.', &value) && !parse_number(text, ',', &value)) return;
    p->least = fmin(p->least, value);
    p->most = fmax(p->most, value);
}

/* Each different value is classed once. */
typedef struct seen_value {
    int count, matches;
    cell_kind kind;
} seen_value;

column_profile profile_under(const sample *s, int row, int column) {
    column_profile p = {.rising = 1, .least = HUGE_VAL, .most = -HUGE_VAL};
    const span above = row < 0 ? span_of("") : sampled_cell(s, row, column);
    seen_value *values = NEW(seen_value, s->count);
    names seen = {0};
    int64_t last = -1;
    for (int i = row + 1; i < s->count; i++) {
        const sampled_row *r = &s->rows[i];
        if (r->marked && r->count != s->width) continue;
        if (row >= 0 && s->width > 1 && span_equal(r->text, s->rows[row].text)) continue;
        const span text = sampled_cell(s, i, column);
        seen_value *v = &values[names_add(&seen, text)];
        if (v->count == 0) *v = (seen_value){0, equal_folded(text, above), kind_of(text)};
        p.rows++;
        p.of_kind[v->kind]++;
        p.rising = p.rising && whole_number(text) > last;
        if (p.rising) last = whole_number(text);
        if (++v->count <= 2 && text.size > 0) p.singles += v->count == 1 ? 1 : -1;
        if (text.size == 0) continue;
        p.filled++;
        p.distinct += v->count == 1;
        p.matches += v->matches;
        if (v->kind == NUMBER) profile_number(&p, text);
    }
    names_free(&seen);
    release(values);
    return p;
}
