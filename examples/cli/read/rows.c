#include "rows.h"

#include "delimiter.h"
#include "text/dictionary.h"
#include "text/unicode.h"

#include <string.h>

reader reader_with(source *file, char delimiter) {
    return (reader){.file = file, .delimiter = delimiter, .next = {file->bytes, 1}};
}

reader reader_open(source *file, const settings *s) {
    if (file->lines) return reader_with(file, ',');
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
    copy.width = r->width;
    return copy;
}

void reader_close(reader *r) {
    release(r->cells);
    r->cells = NULL;
    r->room = 0;
}

place row_place(const reader *r) { return line_place(r->file, r->row.line); }
span row_text(const reader *r) { return trimmed(span_between(r->row.at, r->next.at)); }

static const char *skip_padding(const reader *r, const char *at) {
    while (is_blank(*at) && !ends_cell(*at, r->delimiter)) at++;
    return at;
}

/* Whether the next character is a quote that this one makes part of the text. */
static int escapes_quote(const reader *r, const char *at) {
    return (at[0] == '"' || (at[0] == '\\' && r->has_backslashes)) && at[1] == '"';
}

static span unescape_quotes(const reader *r, span inside) {
    source *file = r->file;
    if (!memchr(inside.at, '"', inside.size)) return inside;
    if (!file->unescaped) file->unescaped = resize(NULL, file->size, 1);
    char *const start = file->unescaped + (inside.at - file->bytes), *to = start;
    for (const char *at = inside.at; at < inside.at + inside.size; *to++ = *at++)
        at += escapes_quote(r, at);
    return span_between(start, to);
}

/* Returns where the cell ends, or NULL if its quotes are only part of the text, as in "Big" Jim.
   What may be a comment need not close its quotes. */
static const char *take_quoted(reader *r, const char *opening, int may_break, cell *out) {
    const char *closing = opening + 1;
    size_t breaks = 0;
    for (; *closing && (*closing != '"' || closing[1] == '"');
         closing += 1 + escapes_quote(r, closing)) {
        if (*closing == '\n' && !may_break) return NULL;
        breaks += *closing == '\n';
    }
    const char *end = *closing ? skip_padding(r, closing + 1) : closing;
    if (!ends_cell(*end, r->delimiter)) {
        if (breaks == 0 || r->marked) return NULL;
        fail_at((place){r->file->name, r->next.line},
                "a quote opens a cell but none closes it; close it, or double it inside quotes");
    }
    out->text = out->raw = unescape_quotes(r, span_between(opening + 1, closing));
    r->next.line += breaks;
    return end;
}

/* NetworkX's dictionary is one cell, if it is the third and ends the line. */
static const char *take_dictionary(const reader *r, const char *opening, cell *out) {
    const char *end = r->count == 3 ? dictionary_end(opening) : NULL;
    if (!end || !memchr(opening, ':', (size_t)(end - opening))) return NULL;
    const char *after = skip_padding(r, end);
    if (r->delimiter == ' ') after = skip_blanks(after);
    if (*after != '\n' && (*after != '#' || r->delimiter != ' ')) return NULL;
    out->text = out->raw = span_between(opening, end);
    return strchr(end, '\n');
}

static void make_room_for_cell(reader *r) {
    if (r->count == MAX_COLUMNS)
        fail_at(row_place(r), "the row has more than the limit of %d cells", MAX_COLUMNS);
    r->room = 2 * r->count + 8 < MAX_COLUMNS ? 2 * r->count + 8 : MAX_COLUMNS;
    r->cells = resize(r->cells, (size_t)r->room, sizeof *r->cells);
}

static const char *take_cell(reader *r, const char *start, int may_break) {
    const char delimiter = r->delimiter;
    if (r->count == r->room) make_room_for_cell(r);
    cell *out = &r->cells[r->count++];
    const char *first = skip_padding(r, start);
    const char *end = *first == '"'   ? take_quoted(r, first, may_break, out)
                      : *first == '{' ? take_dictionary(r, first, out)
                                      : NULL;
    if (!end) {
        for (end = first; !ends_cell(*end, delimiter);) end++;
        out->raw = (span){start, (size_t)(end - start)};
        out->text = (span){first, (size_t)(end - first)};
        if (end > first && ((signed char)*first <= ' ' || (signed char)end[-1] <= ' '))
            out->text = trimmed(out->text);
    }
    if (out->text.size > 0) {
        r->filled++;
        r->used = r->count;
    }
    return end;
}

/* Takes cells for as long as they are bare, unpadded and followed by a delimiter, looking at eight
   bytes at once. Returns the start of the next. */
static const char *take_plain_cells(reader *r, const char *start) {
    const char *const last = r->file->bytes + r->file->size;
    const uint64_t delimiters = EACH_BYTE((uint64_t)r->delimiter), line_feeds = EACH_BYTE('\n');
    int count = r->count;
    for (const char *at = start; count < r->room && last - at >= 8;) {
        const uint64_t a = eight_bytes(at) ^ delimiters, b = eight_bytes(at) ^ line_feeds;
        const uint64_t ends =
            (((a - EACH_BYTE(1)) & ~a) | ((b - EACH_BYTE(1)) & ~b)) & EACH_BYTE(0x80);
        at += ends ? bytes_below(ends) : 8;
        if (!ends) continue;
        if (*at == '\n' || (signed char)*start <= '"' || *start == '{' || at == start ||
            (signed char)at[-1] <= ' ')
            break;
        r->cells[count].text = r->cells[count].raw = (span){start, (size_t)(at - start)};
        count++;
        start = ++at;
    }
    r->filled += count - r->count;
    if (count > r->count) r->used = r->count = count;
    return start;
}

/* Only the first `breakable` cells may hold a line break. */
static void take_row(reader *r, int breakable) {
    const char *at = r->row.at;
    r->next = r->row;
    r->count = r->filled = r->used = 0;
    if (r->delimiter != ' ') {
        for (;; at++) {
            if ((signed char)*at > '"') at = take_plain_cells(r, at);
            at = take_cell(r, at, r->count < breakable);
            if (*at == '\n') break;
        }
    } else {
        for (at = skip_blanks(at); *at != '\n' && !(*at == '#' && is_comment(at));)
            at = skip_blanks(take_cell(r, at, r->count < breakable));
    }
    r->next = (position){strchr(at, '\n') + 1, r->next.line + 1};
}

/* Returns 0 for a comment. It runs over several lines only if that gives it a row's width. */
static int take_marked_row(reader *r) {
    const int splits = r->delimiter != ' ' && r->delimiter != '\n';
    take_row(r, r->remark && !splits ? 0 : r->width > 0 ? r->width : MAX_COLUMNS);
    if (r->width > 0 && r->count != r->width && r->next.line > r->row.line + 1) take_row(r, 0);
    return !r->remark || (splits && r->width > 1 && r->count == r->width);
}

int next_row(reader *r) {
    while (*r->next.at) {
        const char *first = skip_padding(r, r->next.at);
        if (r->delimiter == ' ') first = skip_blanks(first);
        r->row = r->next;
        r->marked = is_comment_mark(*first);
        r->remark = is_comment(first) && (first[1] != '\t' || r->delimiter != '\t');
        if (!r->marked) {
            take_row(r, MAX_COLUMNS);
            if (r->filled > 0 || r->keeps_empty_rows) return 1;
            r->passed.empty++;
        } else if (take_marked_row(r)) {
            return 1;
        } else {
            r->passed.comments++;
        }
    }
    return 0;
}

static void put_passed(buffer *list, size_t count, const char *what) {
    if (count > 0)
        put_format(list, "%s%zu %s%s", list->size ? ", " : "", count, what, plural(count));
}

void note_passed_rows(const source *file, passed_rows passed) {
    buffer list = {0};
    put_passed(&list, passed.comments, "comment");
    put_passed(&list, passed.empty, "empty row");
    put_passed(&list, passed.headers, "repeated header");
    if (list.size > 0) note(whole_file(file), "passed over %s", list.bytes);
    release(list.bytes);
}

/* Rows that may be comments count only if there are no others. */
int usual_width(const reader *r) {
    tally widths = {0};
    reader ahead = reader_at(r, r->next);
    while (widths.count < TALLY_SIZE && next_row(&ahead))
        if (!ahead.marked) widths.values[widths.count++] = ahead.count;
    reader_close(&ahead);
    return widths.count > 0 ? most_common(&widths, 0) : ahead.count;
}
