/* A rule's own word tells it from a header or a title, and shows which column holds what. */
#include "rules.h"

#include "delimiter.h"
#include "labels.h"
#include "text/unicode.h"

#define RULE_TITLES "rule,rules,kind,type,constraint"
enum { NO_RULE = -1, MAX_RULES = 100000000 };

static int kind_named(span word) {
    static const char *const words[] = {"together,must-link", "apart,cannot-link", "fix,fixed"};
    char narrow[CANONICAL_BYTES];
    for (int kind = FAIRSMW_TOGETHER; kind <= FAIRSMW_FIX; kind++)
        if (is_among(narrowed(word, narrow), words[kind])) return kind;
    return NO_RULE;
}

typedef struct rule_reader {
    reader rows;
    sample first_rows;
    int header; /* among the first rows, or -1 */
    int kind_column, id_column, other_column;
    int warned_of_third_id;
    finder people;
    rule_book book;
} rule_reader;

static span title_of(const rule_reader *r, int column) {
    return r->header < 0 ? span_of("")
                         : bare_title(sampled_cell(&r->first_rows, r->header, column));
}

/* The column with the most rules, or without any the first that is so titled. */
static int find_kind_column(const sample *s) {
    int best = 0, most = 0;
    for (int c = 0; c < s->width; c++) {
        int count = 0;
        for (int i = 0; i < s->count; i++) {
            const span text = sampled_cell(s, i, c);
            count += kind_named(text) != NO_RULE ? 2 : is_among(text, RULE_TITLES);
        }
        if (count > most) best = c, most = count;
    }
    return best;
}

/* Only above the first rule. */
static int find_rules_header(const sample *s, int kind_column) {
    for (int i = 0; i < s->count; i++) {
        const span text = sampled_cell(s, i, kind_column);
        if (kind_named(text) != NO_RULE) break;
        if (s->rows[i].filled > 2 && (is_among(text, RULE_TITLES) || counts_its_columns(s, i)))
            return i;
    }
    return -1;
}

static int is_filled(const rule_reader *r, int column) {
    for (int i = r->header + 1; i < r->first_rows.count; i++)
        if (!r->first_rows.rows[i].marked && sampled_cell(&r->first_rows, i, column).size > 0)
            return 1;
    return title_of(r, column).size > 0;
}

/* The next column in use on one side of another, or NO_COLUMN. */
static int column_beside(const rule_reader *r, int column, int step) {
    for (column += step; column >= 0 && column < r->first_rows.width; column += step)
        if (is_filled(r, column)) return column;
    return NO_COLUMN;
}

/* By their titles, or else the two after the rule, around it or before it. */
static void find_id_columns(rule_reader *r) {
    int id = NO_COLUMN, other = NO_COLUMN;
    for (int c = r->first_rows.width - 1; c >= 0; c--) {
        if (is_among(title_of(r, c), "id")) id = c;
        if (is_among(title_of(r, c), "other")) other = c;
    }
    if (id == NO_COLUMN || other == NO_COLUMN) {
        const int after = column_beside(r, r->kind_column, 1);
        const int before = column_beside(r, r->kind_column, -1);
        id = after;
        other = after == NO_COLUMN ? NO_COLUMN : column_beside(r, after, 1);
        if (other == NO_COLUMN && before != NO_COLUMN) {
            id = after == NO_COLUMN ? column_beside(r, before, -1) : before;
            other = after == NO_COLUMN ? before : after;
        }
    }
    r->id_column = id;
    r->other_column = other;
}

static int is_an_id(const rule_reader *r, int column) {
    const span text = cell_text(&r->rows, column);
    return text.size > 0 && find_node(&r->people, text) != NOT_FOUND;
}

/* A row that is no rule. If it names a node, or follows a rule, it was meant for one. */
static void pass_over(rule_reader *r) {
    reader *row = &r->rows;
    const sampled_row *header = r->header < 0 ? NULL : &r->first_rows.rows[r->header];
    const int is_above_header = header && row->row.line < header->start.line;
    if (header && span_equal(row_text(row), header->text))
        row->passed.headers += row->row.line > header->start.line;
    else if (row->marked)
        row->passed.comments++;
    else if (is_above_header)
        note(row_place(row), "%s is passed over as a title", quoted(row_text(row)));
    else if (header || r->book.count > 0 || is_an_id(r, r->id_column) ||
             is_an_id(r, r->other_column))
        fail_at(row_place(row),
                "%s is no rule; write together,ID,ID or apart,ID,ID or fix,ID,CLUSTER",
                quoted(row_text(row)));
    else
        warn(row_place(row), "%s is no rule, and is passed over as a title or header",
             quoted(row_text(row)));
}

/* A column with a title of its own holds remarks. */
static void check_other_cells(rule_reader *r) {
    const reader *row = &r->rows;
    const int last = r->kind_column > r->other_column ? r->kind_column : r->other_column;
    for (int c = last + 1; c < row->used; c++) {
        const span text = cell_text(row, c);
        if (c == r->id_column || text.size == 0) continue;
        if (is_comment_mark(text.at[0]) && !is_an_id(r, c)) return;
        if (title_of(r, c).size == 0)
            fail_at(row_place(row),
                    "%s is one cell too many; write a row for each pair, or give a column of "
                    "remarks a title",
                    quoted(text));
        if (is_an_id(r, c) && !r->warned_of_third_id++)
            warn(row_place(row), "%s under %s is taken as a remark; write a row for each pair",
                 quoted(text), quoted(title_of(r, c)));
    }
}

static void take_rule(rule_reader *r, fairsmw_rule_kind kind) {
    const place where = row_place(&r->rows);
    const span id = cell_text(&r->rows, r->id_column), other = cell_text(&r->rows, r->other_column);
    rule_book *book = &r->book;
    if (id.size == 0 || other.size == 0)
        fail_at(where, "%s needs %s", quoted(row_text(&r->rows)),
                kind == FAIRSMW_FIX ? "an id and a cluster" : "two ids");
    if (book->count == MAX_RULES)
        fail_at(where, "there are more than the limit of %d rules", MAX_RULES);
    check_other_cells(r);
    written_rule rule = {kind, require_person(&r->people, id, where), 0, where.line};
    rule.other = kind == FAIRSMW_FIX ? require_cluster(book->clusters, other, where)
                                     : require_person(&r->people, other, where);
    MAKE_ROOM(book->items, book->count)[book->count] = rule;
    book->count++;
}

rule_book read_rule_book(source *file, const population *people, const names *clusters,
                         const settings *s) {
    rule_reader r = {.rows = reader_open(file, s),
                     .book = {file->name, &people->ids, clusters, NULL, 0}};
    r.rows.width = usual_width(&r.rows);
    r.first_rows = take_sample(&r.rows);
    for (int i = 0; i < r.first_rows.count; i++) /* rows that lack a cell must hide no column */
        if (r.first_rows.rows[i].count > r.first_rows.width)
            r.first_rows.width = r.first_rows.rows[i].count;
    r.kind_column = find_kind_column(&r.first_rows);
    r.header = find_rules_header(&r.first_rows, r.kind_column);
    find_id_columns(&r);
    population named = as_named_in(people, &r.first_rows, r.id_column);
    r.people = finder_open(&named, s);
    while (next_row(&r.rows)) {
        const int kind = kind_named(cell_text(&r.rows, r.kind_column));
        if (kind == NO_RULE || (r.rows.remark && !is_an_id(&r, 0)))
            pass_over(&r);
        else
            take_rule(&r, (fairsmw_rule_kind)kind);
    }
    if (r.book.count == 0 && r.header < 0 && r.rows.passed.comments < (size_t)r.first_rows.count)
        fail_at(whole_file(file), "there is no rule; write rows such as together,ID,ID");
    note_passed_rows(file, r.rows.passed);
    finder_close(&r.people);
    sample_free(&r.first_rows);
    reader_close(&r.rows);
    return r.book;
}

void put_written_rule(buffer *out, const rule_book *book, int32_t rule) {
    static const char *const words[] = {"together", "apart", "fix"};
    const written_rule *r = &book->items[rule];
    const int fixes = r->kind == FAIRSMW_FIX;
    put_format(out, "%s %s %s %s (line %zu)", words[r->kind],
               quoted(names_get(book->ids, r->person)), fixes ? "in cluster" : "and",
               quoted(names_get(fixes ? book->clusters : book->ids, r->other)), r->line);
}
