#include "decimal_mark.h"

#include "text/numbers.h"

#include <math.h>
#include <string.h>

void observe_number(mark_evidence *seen, span text, place where) {
    double by_point = 0, by_comma = 0;
    if (seen->mark || plain_integer(text) >= 0) return;
    const int point = parse_number(text, '.', &by_point);
    if (point != parse_number(text, ',', &by_comma))
        seen->mark = point ? '.' : ',';
    else if (seen->doubtful.size == 0 && fabs(by_point - by_comma) > 0)
        *seen = (mark_evidence){0, text, where};
}

char settle_mark(const mark_evidence *seen, char delimiter, const settings *s) {
    if (s->decimal != AUTO) return s->decimal == DECIMAL_COMMA ? ',' : '.';
    if (seen->mark) return seen->mark;
    if (seen->doubtful.size == 0) return '.';
    const int has_comma = memchr(seen->doubtful.at, ',', seen->doubtful.size) != NULL;
    const char mark = has_comma && delimiter != ',' ? ',' : '.';
    if (has_comma || delimiter == ';')
        warn(seen->where,
             "%s can be read in two ways, and is read with a decimal %s; --decimal point or "
             "--decimal comma settles it",
             quoted(seen->doubtful), mark == ',' ? "comma" : "point");
    return mark;
}

char decimal_mark(const reader *r, int first_column, int last_column, const settings *s) {
    const char *rest = r->next.at;
    const int in_doubt = strchr(rest, r->delimiter == ',' ? '"' : ',') != NULL ||
                         (r->delimiter == ';' && strchr(rest, '.') != NULL);
    mark_evidence seen = {0};
    reader ahead = reader_at(r, r->next);
    while (in_doubt && s->decimal == AUTO && !seen.mark && next_row(&ahead))
        for (int c = first_column; c <= last_column && c < ahead.count; c++)
            observe_number(&seen, ahead.cells[c].text, row_place(&ahead));
    reader_close(&ahead);
    return settle_mark(&seen, r->delimiter, s);
}

double require_number(span text, char mark, const char *role, place where) {
    double value = 0;
    if (parse_number(text, mark, &value)) {
        if (fabs(value) < HUGE_VAL) return value;
        fail_at(where, "the %s %s is too large; rescale it", role, quoted(text));
    }
    if (is_number(text))
        fail_at(where, "the %s %s does not use the decimal %s as the others do; make them agree",
                role, quoted(text), mark == ',' ? "comma" : "point");
    fail_at(where, "the %s %s is not a finite number; correct or remove it", role, quoted(text));
}
