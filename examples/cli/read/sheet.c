#include "sheet.h"

#include "delimiter.h"
#include "text/names.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <string.h>

#define ID_TITLES "id,#id,node,#node,nodes,node_id,nodeid,node id,vertex,index,#,Unnamed: 0"
#define NAME_TITLES "name,user,username,user_id,userid,person,student,member,key,row,no,number"
#define VALUE_TITLES                                                                               \
    "group,groups,gender,sex,race,ethnicity,color,colour,class,category,region,country,age,type,"  \
    "attribute,target,label,labels,cluster,community,partition,value"

/* A row above the data: a title or the header. */
typedef struct leading_row {
    position start;
    int could_be_header, title_score;
} leading_row;

static int is_id_title(span title) {
    const span end = title.size > 3 ? (span){title.at + title.size - 3, 3} : title;
    const int camel_case = title.size > 3 && end.at[0] >= 'a' && end.at[1] == 'I';
    return is_among(title, ID_TITLES "," NAME_TITLES) || is_among(end, "_id,.id,-id") ||
           (is_among(end, "id") && end.at[0] == ' ') ||
           (camel_case && (end.at[2] == 'D' || end.at[2] == 'd'));
}

/* 1 for each usual title and 2 for each that the user named. */
static int title_score(const reader *r, const sheet_hints *hints) {
    int score = 0;
    for (int c = 0; c < r->count; c++) {
        const span text = r->cells[c].text;
        if (text.size == 0 || is_number(text)) continue;
        score += is_id_title(text) || is_among(text, VALUE_TITLES);
        for (int i = 0; i < 2; i++) {
            const char *list = hints->titles[i];
            if (list && strcmp(list, "none") != 0 && is_among(text, list)) score += 2;
        }
    }
    return score;
}

static int is_word_edge(char c) { return c == '\n' || c == '"' || strchr(DELIMITERS, c) != NULL; }

static int mentions(span text, span word) {
    for (span rest = text;;) {
        const char *at = span_find(rest, word);
        if (!at) return 0;
        if ((at == text.at || is_word_edge(at[-1])) && is_word_edge(at[word.size])) return 1;
        rest = span_between(at + 1, text.at + text.size);
    }
}

/* Whether some cell comes again in its column, as groups do and titles do not. */
static int recurs(const reader *r) {
    reader ahead = reader_at(r, r->next);
    int found = 0;
    for (int i = 0; !found && i < SAMPLE_ROWS && next_row(&ahead); i++) {
        if (r->filled > 1 && span_equal(row_text(r), row_text(&ahead))) continue;
        for (int c = 0; !found && c < r->count; c++)
            found =
                r->cells[c].text.size > 0 && equal_folded(r->cells[c].text, cell_text(&ahead, c));
    }
    reader_close(&ahead);
    return found;
}

static int is_data(const reader *r, int width, int score, const sheet_hints *hints) {
    const span first = cell_text(r, 0);
    if ((r->marked && r->count != width) || is_pandas_header(r)) return 0;
    if (is_number(first)) return r->count <= width;
    if (score >= 2) return 0;
    if (width == 1 && is_among(first, "NA,Unknown")) return 1;
    if (r->count == width && recurs(r)) return 1;
    return score == 0 && r->count <= width && mentions(hints->witness, first);
}

/* R writes no title above its row names, and pandas an empty one. */
static int could_be_header(const reader *r, int width, int score, int one_column) {
    if (r->filled < 2 && !one_column && cell_text(r, 0).size > 0) return 0;
    if (r->count == width - 1) return score > 0 || r->row.at[0] == '"';
    if (r->marked && score == 0) return 0;
    return r->delimiter == ' ' ? r->count == width : r->count >= width;
}

static int has_one_column(const reader *r) {
    reader ahead = reader_at(r, r->next);
    int wide_rows = 0;
    for (int i = 0; i < SAMPLE_ROWS && next_row(&ahead); i++) wide_rows += ahead.filled > 1;
    reader_close(&ahead);
    return wide_rows == 0;
}

static int header_follows(const reader *r, const sheet_hints *hints) {
    reader ahead = reader_at(r, r->next);
    int found = 0;
    for (int i = 0; !found && i < HEADER_REACH && next_row(&ahead); i++)
        found = title_score(&ahead, hints) >= 2;
    reader_close(&ahead);
    return found;
}

/* Lists the rows above the first that is surely data, and tells if it begins with a number. */
static int find_leading_rows(const sheet *t, const sheet_hints *hints, leading_row *rows,
                             int *numbers_follow) {
    reader r = reader_at(&t->rows, t->rows.next);
    const int one_column = has_one_column(&r);
    int count = 0, best_score = 0;
    while (count < MAX_LEADING_ROWS && next_row(&r)) {
        const int score = title_score(&r, hints);
        *numbers_follow = !one_column && is_number(cell_text(&r, 0));
        const int data =
            is_data(&r, t->width, score, hints) && (best_score > 0 || !header_follows(&r, hints));
        if (score > best_score) best_score = score;
        if (data && (hints->header != HEADER_YES || (count > 0 && rows[count - 1].could_be_header)))
            break;
        rows[count++] =
            (leading_row){r.row, data || could_be_header(&r, t->width, score, one_column), score};
        if (data) break;
    }
    reader_close(&r);
    return count;
}

/* The row with most titles. Failing that the first, unless numbers show where the data begin. */
static int choose_header(const leading_row *rows, int count, int numbers_follow) {
    int best = -1;
    for (int i = 0; i < count; i++) {
        if (!rows[i].could_be_header) continue;
        const int gain = best < 0 ? 1 : rows[i].title_score - rows[best].title_score;
        if (gain > 0 || (gain == 0 && numbers_follow)) best = i;
    }
    return best;
}

static void take_titles(sheet *t, const reader *r) {
    const int lacks_first = r->count == t->width - 1;
    if (r->count > t->width) t->width = r->count;
    t->titles = NEW(span, t->width);
    for (int c = 0; c < t->width; c++) t->titles[c] = cell_text(r, c - lacks_first);
    t->header_text = row_text(r);
    t->header_place = row_place(r);
}

/* numpy.savetxt writes the header as a comment on the first line. */
static void take_commented_titles(sheet *t, const sheet_hints *hints) {
    const source *file = t->rows.file;
    if (!span_starts(source_span(file), "# ")) return;
    reader r = reader_at(&t->rows, (position){file->bytes + 2, 1});
    if (next_row(&r) && r.row.line == 1 && r.count == t->width && title_score(&r, hints) > 1)
        take_titles(t, &r);
    reader_close(&r);
}

sheet sheet_open(reader rows, const sheet_hints *hints) {
    sheet t = {.rows = rows, .width = usual_width(&rows), .witness = hints->witness};
    leading_row leading[MAX_LEADING_ROWS] = {0};
    int numbers_follow = 0;
    const int count = find_leading_rows(&t, hints, leading, &numbers_follow);
    int header = choose_header(leading, count, numbers_follow),
        skipped = header < 0 ? count : header;
    if (hints->header == HEADER_NO) header = -1;
    for (int i = 0; i < skipped && next_row(&t.rows); i++) {
        if (t.rows.marked) continue;
        const int may_be_data = header < 0 || (t.width > 1 && t.rows.filled == t.width);
        (may_be_data ? warn : note)(row_place(&t.rows), "%s is passed over as a title",
                                    quoted(row_text(&t.rows)));
    }
    if (header >= 0 && next_row(&t.rows)) {
        take_titles(&t, &t.rows);
        t.header_is_guess = hints->header == AUTO && leading[header].title_score == 0 &&
                            (!numbers_follow || is_number(t.titles[0]));
    } else if (hints->header != HEADER_NO) {
        take_commented_titles(&t, hints);
    }
    t.body = t.rows.next;
    if (t.width < 1) fail_at(whole_file(rows.file), "the file has no rows");
    return t;
}

static int is_comment_row(const sheet *t, const reader *r) {
    return r->marked && r->count != t->width;
}

int sheet_next(sheet *t) {
    reader *r = &t->rows;
    while (next_row(r)) {
        if (is_comment_row(t, r)) continue;
        if (t->titles && span_equal(cell_text(r, 0), t->titles[0]) &&
            span_equal(row_text(r), t->header_text) && t->width > 1) {
            if (!t->noted_repeat++)
                note(row_place(r), "the header comes again, and is passed over");
            continue;
        }
        if (r->used > t->width)
            fail_at(row_place(r),
                    "%s has %d cells where the other rows have %d; put quotes round a cell that "
                    "holds the delimiter",
                    quoted(row_text(r)), r->used, t->width);
        if (r->filled > 0 && r->count < t->width && !t->warned_of_short_row++)
            warn(row_place(r),
                 "%s has only %d of %d cells, so the last are taken as empty; complete the row if "
                 "they are not",
                 quoted(row_text(r)), r->count, t->width);
        return 1;
    }
    return 0;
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

/* What the first rows hold in one column. */
typedef struct column_profile {
    int rows, distinct, numbers;
    int rising; /* whole numbers, each above the last */
    span first;
} column_profile;

static column_profile sheet_profile(const sheet *t, int column) {
    column_profile profile = {.rising = 1};
    reader r = reader_at(&t->rows, t->body);
    names seen = {0};
    for (int64_t last = -1; profile.rows < SAMPLE_ROWS && next_row(&r);) {
        if (is_comment_row(t, &r)) continue;
        const span text = cell_text(&r, column);
        if (profile.rows++ == 0) profile.first = text;
        profile.numbers += is_number(text);
        profile.rising &= whole_number(text) > last;
        last = whole_number(text);
        if (text.size > 0) (void)names_add(&seen, text);
    }
    profile.distinct = seen.count;
    names_free(&seen);
    reader_close(&r);
    return profile;
}

/* Lists up to `room` columns that have a title or a value, such as a spreadsheet's margins lack. */
static int columns_in_use(const sheet *t, int *columns, int room) {
    char *used = NEW(char, t->width);
    reader r = reader_at(&t->rows, t->body);
    int count = 0;
    for (int i = 0; i < SAMPLE_ROWS && next_row(&r); i++)
        for (int c = 0; c < r.count && c < t->width; c++)
            if (r.cells[c].text.size > 0) used[c] = 1;
    for (int c = 0; c < t->width && count < room; c++)
        if (used[c] || (t->titles && t->titles[c].size > 0)) columns[count++] = c;
    reader_close(&r);
    release(used);
    return count;
}

int is_listed(int column, const int *columns, int count) {
    for (int i = 0; i < count; i++)
        if (columns[i] == column) return 1;
    return 0;
}

int sheet_holds_ids(const sheet *t, int column) {
    if (!t->titles) return 0;
    if (!is_id_title(t->titles[column]) && (column > 0 || t->titles[0].size > 0)) return 0;
    const column_profile values = sheet_profile(t, column);
    return values.distinct == values.rows;
}

/* "id" wins over any other title, and over the unnamed index that pandas writes first. In a table,
   a title such as "nodes" may be a measurement's. */
static int titled_id_column(const sheet *t, const int *taken, int taken_count, int is_table) {
    for (int c = 0; t->titles && c < t->width; c++)
        if (is_among(t->titles[c], "id") && !is_listed(c, taken, taken_count)) return c;
    for (int c = 0; t->titles && c < t->width; c++)
        if (is_among(t->titles[c], ID_TITLES) && !is_listed(c, taken, taken_count) &&
            (!is_table || sheet_holds_ids(t, c)))
            return c;
    return NO_COLUMN;
}

static int is_witnessed(const sheet *t, int column) {
    return mentions(t->witness, sheet_profile(t, column).first);
}

static int could_be_ids(const sheet *t, int column, int is_table) {
    const column_profile values = sheet_profile(t, column);
    if (!is_table) return 2 * values.distinct >= values.rows;
    return values.distinct == values.rows &&
           (values.numbers == 0 || (values.rising && values.rows >= 20));
}

int sheet_id_column(const sheet *t, const int *taken, int taken_count, int is_table) {
    int used[2];
    if (columns_in_use(t, used, 2) < 2) return NO_COLUMN;
    const int titled = titled_id_column(t, taken, taken_count, is_table);
    if (titled != NO_COLUMN) return titled;
    const int first = used[!is_table && t->width == 2 && is_listed(used[0], taken, taken_count)];
    const int fits = !is_listed(first, taken, taken_count) && could_be_ids(t, first, is_table);
    for (int c = 0; c < t->width; c++) {
        if (is_listed(c, taken, taken_count) || !sheet_holds_ids(t, c)) continue;
        if (is_table || c == first || (is_witnessed(t, c) && !(fits && is_witnessed(t, first))))
            return c;
    }
    return fits ? first : NO_COLUMN;
}

int sheet_value_column(const sheet *t, int id_column, const char *titles, const char *option_name) {
    int used[3] = {0, 0, 0};
    const int count = columns_in_use(t, used, 3);
    if (count == 0) fail_at(whole_file(t->rows.file), "the file has no rows of data");
    if (count == 1 && used[0] != id_column) return used[0];
    if (count == 2 && is_listed(id_column, used, 2)) return used[used[0] == id_column];
    for (span rest = span_of(titles), title; span_split(&rest, ',', &title);) {
        const int column = find_column(t->titles, t->width, title);
        if (column >= 0 && column != id_column) return column;
    }
    reader first = reader_at(&t->rows, t->body);
    (void)next_row(&first);
    if (!t->titles)
        fail_at(row_place(&first), "which of the %d columns in %s is meant? Give %s and its number",
                t->width, quoted(row_text(&first)), option_name);
    fail_at(t->header_place, "which of the %d columns is meant? Give %s and one of%s", t->width,
            option_name, list_of_titles(t->titles, t->width));
}

void sheet_count_empty_rows(sheet *t) {
    reader r = reader_at(&t->rows, t->body);
    size_t empty_line = 0;
    if (!next_row(&r)) return;
    t->rows.next = t->body = r.row;
    for (r.keeps_empty_rows = 1; next_row(&r) && !(empty_line && r.filled > 0);)
        if (r.filled == 0 && !empty_line) empty_line = r.row.line;
    if (empty_line && r.filled > 0)
        warn(
            (place){r.file->name, empty_line},
            "each line is a node, so an empty one is a node with no value; remove it if it is not");
    t->rows.keeps_empty_rows = 1;
    reader_close(&r);
}
