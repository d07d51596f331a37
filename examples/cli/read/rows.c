#include "rows.h"

#include "delimiter.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <string.h>

reader reader_with(source *file, char delimiter) {
    return (reader){.file = file, .delimiter = delimiter, .next = {file->bytes, 1}};
}

reader reader_open(source *file, const settings *s) {
    const char declared = declared_delimiter(source_span(file));
    reader r = reader_with(file, declared);
    if (declared) r.next = (position){strchr(file->bytes, '\n') + 1, 2};
    if (s->delimiter != AUTO) r.delimiter = DELIMITERS[s->delimiter - 1];
    if (!r.delimiter) r.delimiter = guess_delimiter(source_span(file));
    return r;
}

reader reader_at(const reader *r, position start) {
    reader copy = reader_with(r->file, r->delimiter);
    copy.next = start;
    return copy;
}

void reader_close(reader *r) {
    release(r->cells);
    r->cells = NULL;
}

span cell_text(const reader *r, int column) {
    return column >= 0 && column < r->count ? r->cells[column].text : span_of("");
}

place row_place(const reader *r) { return (place){r->file->name, r->row.line}; }
span row_text(const reader *r) { return trimmed(span_between(r->row.at, r->next.at)); }

span *copy_cells(const reader *r, int width) {
    span *copy = NEW(span, width);
    for (int c = 0; c < width; c++) copy[c] = cell_text(r, c);
    return copy;
}

static const char *skip_padding(const reader *r, const char *at) {
    while (is_blank(*at) && !ends_cell(*at, r->delimiter)) at++;
    return at;
}

static span undouble_quotes(source *file, span inside) {
    if (!memchr(inside.at, '"', inside.size)) return inside;
    if (!file->unescaped) file->unescaped = resize(NULL, file->size, 1);
    char *const start = file->unescaped + (inside.at - file->bytes), *to = start;
    for (size_t i = 0; i < inside.size; i += inside.at[i] == '"' ? 2 : 1) *to++ = inside.at[i];
    return span_between(start, to);
}

/* Returns where the cell ends, or NULL if its quotes are only part of the text, as in "Big" Jim. */
static const char *take_quoted(reader *r, const char *opening, cell *out) {
    const char *closing = opening + 1;
    size_t breaks = 0;
    for (; *closing && (*closing != '"' || closing[1] == '"'); closing += *closing == '"' ? 2 : 1) {
        if (*closing == '\n' && r->marked) return NULL;
        breaks += *closing == '\n';
    }
    const char *end = *closing ? skip_padding(r, closing + 1) : closing;
    if (!ends_cell(*end, r->delimiter)) {
        if (breaks == 0) return NULL;
        fail_at((place){r->file->name, r->next.line},
                "a quote opens a cell but none closes it; close it, or double it inside quotes");
    }
    out->text = out->raw = undouble_quotes(r->file, span_between(opening + 1, closing));
    r->next.line += breaks;
    return end;
}

static const char *take_cell(reader *r, const char *start) {
    if (r->count == MAX_COLUMNS)
        fail_at(row_place(r), "the row has more than the limit of %d cells", MAX_COLUMNS);
    MAKE_ROOM(r->cells, r->count);
    cell *out = &r->cells[r->count++];
    const char *first = skip_padding(r, start);
    const char *end = *first == '"' ? take_quoted(r, first, out) : NULL;
    if (!end) {
        for (end = first; !ends_cell(*end, r->delimiter);) end++;
        out->raw = span_between(start, end);
        out->text = trimmed(out->raw);
    }
    if (out->text.size > 0) {
        r->filled++;
        r->used = r->count;
    }
    return end;
}

/* Returns the row's line feed. */
static const char *take_cells(reader *r, const char *at) {
    if (r->delimiter != ' ') {
        for (at = take_cell(r, at); *at != '\n';) at = take_cell(r, at + 1);
        return at;
    }
    for (at = skip_blanks(at); *at != '\n'; at = skip_blanks(take_cell(r, at)))
        if (at[0] == '#' && is_comment(at)) return strchr(at, '\n');
    return at;
}

int next_row(reader *r) {
    while (*r->next.at) {
        const char *first = skip_padding(r, r->next.at);
        if (r->delimiter == ' ') first = skip_blanks(first);
        const int comment = is_comment(first) && (first[1] != '\t' || r->delimiter != '\t');
        r->row = r->next;
        r->count = r->filled = r->used = 0;
        r->marked = is_comment_mark(*first);
        r->next.at = (comment ? strchr(first, '\n') : take_cells(r, r->row.at)) + 1;
        r->next.line++;
        if (r->filled > 0 || (r->keeps_empty_rows && !comment)) return 1;
    }
    return 0;
}

int usual_width(const reader *r) {
    tally widths = {0};
    reader ahead = reader_at(r, r->next);
    while (widths.count < TALLY_SIZE && next_row(&ahead))
        if (!ahead.marked) widths.values[widths.count++] = ahead.count;
    reader_close(&ahead);
    return widths.count > 0 ? most_common(&widths, 0) : ahead.count;
}

/* A title may carry the # that made a comment of its row. */
static span bare_title(span title) {
    return title.size > 1 && title.at[0] == '#' ? (span){title.at + 1, title.size - 1} : title;
}

int find_column(const span *titles, int width, span wanted) {
    for (int c = 0; titles && c < width; c++)
        if (span_equal(titles[c], wanted)) return c;
    for (int c = 0; titles && c < width; c++)
        if (equal_folded(bare_title(titles[c]), wanted)) return c;
    const int64_t number = plain_integer(trimmed(wanted));
    return number >= 1 && number <= width ? (int)number - 1 : -1;
}

const char *list_of_titles(const span *titles, int width) {
    enum { SHOWN = 40 };
    buffer list = {0};
    for (int c = 0; c < width && c < SHOWN; c++) put_format(&list, " %s", quoted(titles[c]));
    put(&list, width > SHOWN ? " ..." : "");
    return list.bytes;
}

int require_column(const span *titles, int width, span wanted, const char *option_name,
                   place where) {
    const int column = find_column(titles, width, wanted);
    if (column < 0 && !titles)
        fail_at(where, "%s %s: there is no header, so give a number from 1 to %d", option_name,
                quoted(wanted), width);
    if (column < 0)
        fail_at(where, "%s %s: there is no such column among%s", option_name, quoted(wanted),
                list_of_titles(titles, width));
    for (int c = column + 1; titles && c < width; c++)
        if (span_equal(titles[c], titles[column]) && equal_folded(titles[c], wanted))
            fail_at(where, "%s %s: columns %d and %d both have that name; give the number",
                    option_name, quoted(wanted), column + 1, c + 1);
    return column;
}

const char *column_name(const span *titles, int column) {
    buffer name = {0};
    put_format(&name, "column %d", column + 1);
    if (titles && titles[column].size > 0) put_format(&name, " %s", quoted(titles[column]));
    return name.bytes;
}

/* Whether the next row begins with an empty cell too. */
static int has_margin(const reader *r) {
    reader ahead = reader_at(r, r->next);
    const int found = next_row(&ahead) && cell_text(&ahead, 0).size == 0;
    reader_close(&ahead);
    return found;
}

int is_pandas_header(const reader *r) {
    const int has_index = r->count > 1 && r->cells[0].text.size == 0;
    for (int c = has_index; c < r->count; c++)
        if (plain_integer(r->cells[c].text) != c - has_index) return 0;
    return has_index ? !has_margin(r) : r->count > 3;
}
