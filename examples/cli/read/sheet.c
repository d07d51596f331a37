#include "sheet.h"

#include "text/numbers.h"
#include "text/unicode.h"

enum { PROBES = 8 }; /* values of a column that are looked for in the witness */

static void take_titles(sheet *t, const reader *r) {
    const int lacks_first = r->count == t->width - 1;
    if (r->count > t->width) t->width = r->count;
    t->titles = NEW(span, t->width);
    for (int c = 0; c < t->width; c++) t->titles[c] = cell_text(r, c - lacks_first);
    t->header_text = row_text(r);
    t->header_place = row_place(r);
}

/* numpy.savetxt writes the header as a comment on the first line. */
static int take_commented_titles(sheet *t, const sheet_hints *hints) {
    const source *file = t->rows.file;
    if (hints->header == HEADER_NO || !span_starts(source_span(file), "# ") ||
        (t->rows.delimiter != ' ' && t->width > 1))
        return 0;
    reader r = reader_at(&t->rows, (position){file->bytes + 2, 1});
    sample rows = take_sample(&r);
    sheet_hints unforced = *hints;
    unforced.header = AUTO;
    const int found = rows.count > 0 && rows.rows[0].start.line == 1 &&
                      begins_with_header(&rows, hints) &&
                      find_header(&rows, r.delimiter, &unforced).titles == 0 && next_row(&r);
    if (found) {
        take_titles(t, &r);
        t->rows.next = r.next;
    }
    sample_free(&rows);
    reader_close(&r);
    return found;
}

static void take_header(sheet *t, const sheet_hints *hints) {
    reader *r = &t->rows;
    sample rows = take_sample(r);
    const header_choice choice =
        r->file->lines ? (header_choice){0, 1, SURE} : find_header(&rows, r->delimiter, hints);
    for (int i = 0; i < choice.titles && next_row(r); i++) {
        const int may_be_data = !choice.found || (t->width > 1 && r->filled == t->width);
        if (r->marked)
            r->passed.comments++;
        else
            (may_be_data ? warn : note)(row_place(r), "%s is passed over as a title",
                                        quoted(row_text(r)));
    }
    if (choice.found && next_row(r)) take_titles(t, r);
    reader units = reader_at(r, r->next);
    if (choice.found && !r->file->lines && gives_units(&rows, choice.titles + 1, hints) &&
        next_row(&units)) {
        warn(row_place(&units), "%s is passed over as a row of units; --header yes keeps it",
             quoted(row_text(&units)));
        r->next = units.next;
    }
    reader_close(&units);
    t->how_sure = choice.how_sure;
    sample_free(&rows);
}

sheet sheet_open(reader rows, const sheet_hints *hints) {
    sheet t = {.rows = rows, .width = usual_width(&rows), .witness = hints->witness};
    t.rows.width = t.width;
    if (!take_commented_titles(&t, hints)) take_header(&t, hints);
    t.body = t.rows.next;
    t.first_rows = take_sample(&t.rows);
    if (!t.titles && t.first_rows.count == 0)
        fail_at(whole_file(rows.file), "the file has no rows");
    return t;
}

static int repeats_header(const sheet *t, const reader *r) {
    return t->titles && t->width > 1 && !r->file->lines && t->how_sure != DOUBTFUL &&
           r->row.at[0] == t->header_text.at[0] && span_equal(row_text(r), t->header_text);
}

int sheet_next(sheet *t) {
    reader *r = &t->rows;
    while (next_row(r)) {
        if (repeats_header(t, r)) {
            r->passed.headers++;
            continue;
        }
        if (r->marked && r->count != r->width && r->count != t->width) {
            r->passed.comments++;
            continue;
        }
        if (r->remark && t->remarks++ == 0) t->first_remark = row_place(r);
        if (r->used > t->width)
            fail_at(row_place(r),
                    "%s has %d cells where the other rows have %d; put quotes round a cell that "
                    "holds %s",
                    quoted(row_text(r)), r->used, t->width,
                    r->delimiter == ' ' ? "spaces" : "the delimiter");
        if (r->filled > 0 && r->count < t->width && !t->warned_of_short_row++)
            warn(row_place(r),
                 "%s has only %d of %d cells, so the last are taken as empty; complete the row if "
                 "they are not",
                 quoted(row_text(r)), r->count, t->width);
        return 1;
    }
    return 0;
}

void sheet_note_rows(const sheet *t) {
    note_passed_rows(t->rows.file, t->rows.passed);
    if (t->remarks > 0)
        note(t->first_remark, "%zu row%s like a comment, but as wide as the others, and so kept",
             t->remarks, plural(t->remarks));
}

int sheet_columns(const sheet *t, const char *list, const char *option_name, int *columns) {
    if (!list) return 0;
    span rest = span_of(list), item;
    const char separator = find_column(t->titles, t->width, rest) >= 0 ? '\0' : ',';
    int count = 0;
    while (span_split(&rest, separator, &item)) {
        const int column =
            require_column(t->titles, t->width, item, option_name, whole_file(t->rows.file));
        for (int i = 0; i < count; i++)
            if (columns[i] == column) fail_usage("%s names %s twice", option_name, quoted(item));
        columns[count++] = column;
    }
    return count;
}

static column_profile sheet_profile(const sheet *t, int column) {
    return profile_under(&t->first_rows, -1, column);
}

static int has_no_repeats(const sheet *t, int column) {
    const column_profile values = sheet_profile(t, column);
    return values.distinct == values.rows;
}

/* A spreadsheet's margins have neither a title nor a value. */
static int is_in_use(const sheet *t, int column) {
    for (int i = 0; i < t->first_rows.count; i++)
        if (sampled_cell(&t->first_rows, i, column).size > 0) return 1;
    return t->titles && t->titles[column].size > 0;
}

/* The row numbers of pandas or R, which come first and may be saved more than once. */
static int is_index(const sheet *t, int column) {
    if (!t->titles || column > 2 || (column > 0 && t->titles[column].size == 0)) return 0;
    if (!names_an_index(t->titles[column])) return 0;
    const column_profile values = sheet_profile(t, column);
    return values.rows > 0 && values.plains == values.rows &&
           (t->titles[column].size == 0 || 2 * values.distinct > values.rows);
}

/* Lists up to `room` columns. An index counts only if it is the one given. */
static int columns_in_use(const sheet *t, int index, int *columns, int room) {
    int count = 0;
    for (int c = 0; c < t->width && count < room; c++)
        if (is_in_use(t, c) && (c == index || !is_index(t, c))) columns[count++] = c;
    return count;
}

/* Row names have no title. */
static int holds_unique_ids(const sheet *t, int column) {
    return t->titles && (may_name_ids(t->titles[column]) || (column == 0 && !t->titles[0].size)) &&
           has_no_repeats(t, column);
}

/* Two values make a flag, as in has_id, and a few make a category, as in student. */
int sheet_holds_ids(const sheet *t, int column) {
    enum { FEW = 5 };
    if (holds_unique_ids(t, column) || is_index(t, column)) return 1;
    if (!t->titles || !may_name_ids(t->titles[column])) return 0;
    const column_profile values = sheet_profile(t, column);
    if (names_an_id(t->titles[column])) return values.distinct != 2;
    return names_a_person(t->titles[column]) && values.distinct > FEW &&
           FEW * values.distinct >= values.rows;
}

/* "id" wins over any other title. In a table, a title such as "nodes" may be a measurement's. */
static int titled_id_column(const sheet *t, const int *taken, int taken_count, int is_table) {
    for (int c = 0; t->titles && c < t->width; c++)
        if (is_among(bare_title(t->titles[c]), "id") && !is_listed(c, taken, taken_count)) return c;
    for (int c = 0; t->titles && c < t->width; c++)
        if (names_a_node(t->titles[c]) && !is_listed(c, taken, taken_count) &&
            (!is_table || holds_unique_ids(t, c)))
            return c;
    return NO_COLUMN;
}

/* How many of a few values, from the first to the last of the sample, the witness has. */
static int times_witnessed(const sheet *t, int column) {
    const int rows = t->first_rows.count, probes = rows < PROBES ? rows : PROBES;
    int count = 0;
    for (int i = 0; i < probes; i++) {
        const int row = probes > 1 ? i * (rows - 1) / (probes - 1) : 0;
        count += mentions(t->witness, sampled_cell(&t->first_rows, row, column));
    }
    return count;
}

static int could_be_ids(const sheet *t, int column, int is_table) {
    const column_profile values = sheet_profile(t, column);
    if (!is_table) return 2 * values.distinct >= values.rows;
    return values.distinct == values.rows &&
           (values.of_kind[NUMBER] == 0 || (values.rising && values.rows >= 20));
}

/* An index is the ids, unless the column after it is better witnessed, or as well if so titled. */
static int index_or_ids(const sheet *t, int index, const int *taken, int taken_count) {
    int used[2];
    if (columns_in_use(t, NO_COLUMN, used, 2) < 2) return index;
    int rival = used[is_listed(used[0], taken, taken_count)];
    for (int c = t->width - 1; c > index; c--)
        if (!is_index(t, c) && !is_listed(c, taken, taken_count) && holds_unique_ids(t, c))
            rival = c;
    if (is_listed(rival, taken, taken_count) || !has_no_repeats(t, rival)) return index;
    return times_witnessed(t, rival) + holds_unique_ids(t, rival) > times_witnessed(t, index)
               ? rival
               : index;
}

/* A graph may name its nodes in several ways, which come first. */
static int best_witnessed(const sheet *t, const int *taken, int taken_count) {
    int best = NO_COLUMN, most = -1;
    for (int c = 0; c < t->rows.file->id_columns; c++) {
        const int times = is_listed(c, taken, taken_count) ? -1 : times_witnessed(t, c);
        if (times > most) best = c, most = times;
    }
    return best;
}

int sheet_id_column(const sheet *t, const int *taken, int taken_count, int is_table) {
    int used[2];
    if (t->rows.file->lines) return best_witnessed(t, taken, taken_count);
    if (columns_in_use(t, 0, used, 2) < 2) return NO_COLUMN;
    const int titled = titled_id_column(t, taken, taken_count, is_table);
    if (titled != NO_COLUMN) return titled;
    if (!is_table && is_index(t, 0) && !is_listed(0, taken, taken_count))
        return index_or_ids(t, 0, taken, taken_count);
    const int first = used[!is_table && t->width == 2 && is_listed(used[0], taken, taken_count)];
    const int fits = !is_listed(first, taken, taken_count) && could_be_ids(t, first, is_table);
    for (int c = 0; c < t->width; c++) {
        if (is_listed(c, taken, taken_count) || !holds_unique_ids(t, c)) continue;
        if (is_table || c == first || names_an_index(t->titles[c]) > fits) return c;
        if (times_witnessed(t, c) > (fits ? times_witnessed(t, first) : 0)) return c;
    }
    return fits ? first : NO_COLUMN;
}

static NO_RETURN void ask_for_column(const sheet *t, const char *option_name) {
    const sampled_row *first = t->first_rows.rows;
    if (t->rows.file->lines)
        fail_at(t->header_place, "which of the nodes' attributes is meant? Give %s and one of%s",
                option_name, list_of_titles(t->titles, t->width));
    if (t->titles)
        fail_at(t->header_place, "which of the %d columns is meant? Give %s and one of%s", t->width,
                option_name, list_of_titles(t->titles, t->width));
    fail_at(line_place(t->rows.file, first->start.line),
            "which of the %d columns in %s is meant? Give %s and its number%s", t->width,
            quoted(first->text), option_name,
            t->rows.delimiter == ' ' ? ", or put quotes round ids that hold spaces" : "");
}

int sheet_value_column(const sheet *t, int id_column, const char *titles, const char *option_name) {
    int used[3] = {0, 0, 0};
    const int count = columns_in_use(t, id_column, used, 3), names = t->rows.file->id_columns;
    if (count == 0) fail_at(whole_file(t->rows.file), "the file has no rows of data");
    if (names > 0 && t->width == names + 1 && id_column != names) return names;
    if (names == 0 && count == 1 && used[0] != id_column) return used[0];
    if (names == 0 && count == 2 && is_listed(id_column, used, 2))
        return used[used[0] == id_column];
    for (span rest = span_of(titles), title; span_split(&rest, ',', &title);) {
        const int column = find_column(t->titles, t->width, title);
        if (column >= names && column != id_column) return column;
    }
    ask_for_column(t, option_name);
}

void sheet_count_empty_rows(sheet *t) {
    reader r = reader_at(&t->rows, t->body);
    size_t empty_line = 0;
    if (!next_row(&r)) return;
    t->rows.next = t->body = r.row;
    t->rows.passed.comments += r.passed.comments;
    t->rows.passed.empty += r.passed.empty;
    for (r.keeps_empty_rows = 1; next_row(&r) && !(empty_line && r.filled > 0);)
        if (r.filled == 0 && !empty_line) empty_line = r.row.line;
    if (empty_line && r.filled > 0)
        warn(
            (place){r.file->name, empty_line},
            "each line is a node, so an empty one is a node with no value; remove it if it is not");
    t->rows.keeps_empty_rows = 1;
    reader_close(&r);
}
