#include "population.h"

#include "fairsmw.h"
#include "formats/network.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <string.h>

int32_t add_node(population *people, span id, const int32_t *groups, place where) {
    const int32_t count = people->ids.count, node = names_add(&people->ids, id);
    if (node < count) return node;
    if (count == MAX_NODES) fail_at(where, "there are more than the limit of %d nodes", MAX_NODES);
    const size_t width = (size_t)people->attribute_count, first = (size_t)node * width;
    MAKE_ROOM(people->groups, first + width - 1);
    for (size_t a = 0; a < width; a++)
        people->groups[first + a] = groups ? groups[a] : FAIRSMW_UNKNOWN;
    return NOT_FOUND;
}

static span decimal_of(int32_t number, buffer *digits) {
    digits->size = 0;
    put_count(digits, (uint64_t)number);
    return buffer_span(digits);
}

void number_rows_from(population *people, int first) {
    const int32_t count = people->ids.count;
    buffer digits = {0};
    names_free(&people->ids);
    for (int32_t i = 0; i < count; i++)
        (void)names_add(&people->ids, decimal_of(first + i, &digits));
    release(digits.bytes);
}

void set_graph_number(population *people, int32_t node, int64_t number, int64_t count) {
    people->number_count = count;
    if (!people->numbers && (number != node || count != people->ids.count)) {
        people->numbers = NEW(int32_t, people->ids.count);
        for (int32_t i = 0; i < people->ids.count; i++)
            people->numbers[i] = count == people->ids.count ? i : NOT_FOUND;
    }
    if (people->numbers) people->numbers[node] = (int32_t)number;
}

static const char *group_phrase(const attribute *among, int32_t group) {
    return group == FAIRSMW_UNKNOWN ? "unknown" : quoted(names_get(&among->groups, group));
}

static void check_repeat(const population *people, int32_t node, const int32_t *groups, place where,
                         int may_repeat) {
    const char *id = quoted(names_get(&people->ids, node));
    if (!may_repeat)
        fail_at(where, "the id %s comes twice; remove a row, or give --id-column none", id);
    for (int32_t a = 0; a < people->attribute_count; a++)
        if (group_of(people, node, a) != groups[a])
            fail_at(
                where,
                "the id %s is given two groups, %s and %s; remove one row, or see --id-column and "
                "--header",
                id, group_phrase(&people->attributes[a], group_of(people, node, a)),
                group_phrase(&people->attributes[a], groups[a]));
}

static const char *id_remark(const sheet *t, const roles *columns) {
    buffer text = {0};
    if (columns->id_column == NO_COLUMN)
        put(&text, ", whose rows are numbered for lack of an --id-column");
    else if (t->width > 1 + columns->group_count)
        put_format(&text, ", whose --id-column is %s", column_name(t->titles, columns->id_column));
    return buffer_span(&text).at;
}

static void note_roles(const sheet *t, const roles *columns, const settings *s) {
    buffer text = {0};
    for (int i = 0; i < columns->group_count; i++)
        put_format(&text, "%s%s",
                   i == 0          ? ""
                   : s->attributes ? ", "
                                   : " with ",
                   column_name(t->titles, columns->group_columns[i]));
    if (!t->titles)
        put(&text, ", no header");
    else if (t->header_place.line > 0)
        put_format(&text, ", header on line %zu", t->header_place.line);
    note(whole_file(t->rows.file), "ids from %s, groups from %s",
         columns->id_column == NO_COLUMN ? "the row numbers"
                                         : column_name(t->titles, columns->id_column),
         text.bytes);
}

static void drop_trailing_empty_rows(population *people, grouping *g, sheet *t, int32_t kept) {
    if (kept == people->ids.count) return;
    for (int32_t a = 0; a < people->attribute_count; a++)
        forget_empty_rows(&g[a], people->ids.count - kept);
    t->rows.passed.empty += (size_t)(people->ids.count - kept);
    people->ids.count = kept;
    number_rows_from(people, 0);
}

/* A spreadsheet's last row may add the others up. */
static void warn_of_total_row(const population *people, place where) {
    const span last = names_get(&people->ids, people->ids.count - 1);
    if (is_among(last, "total,totals,grand total,sum,total:"))
        warn(where, "%s counts as a node; remove the row if it only adds up the others",
             quoted(last));
}

/* The rows whose id is empty or has come before. */
typedef struct repeats {
    int32_t count;
    span first;
    place first_place;
    names seen; /* in a table, the ids that gave way to row numbers */
} repeats;

/* A table's ids are only a guess, and give way to row numbers at the first that names no new row.
 */
static void check_guessed_id(population *people, repeats *found, span id, place where) {
    const names *seen = found->count > 0 ? &found->seen : &people->ids;
    if (id.size > 0 && names_find(seen, id) == NOT_FOUND) {
        if (found->count > 0) (void)names_add(&found->seen, id);
    } else if (found->count++ == 0) {
        *found = (repeats){1, id, where, people->ids};
        people->ids = (names){.count = found->seen.count};
        people->ids_are_row_numbers = 1;
        number_rows_from(people, 0);
    }
}

/* One repeat in a long column titled "id" is a slip. */
static void give_up_ids(const sheet *t, roles *columns, repeats *found) {
    enum { LONG_COLUMN = 50 };
    if (found->count == 1 && found->first.size > 0 && found->seen.count >= LONG_COLUMN &&
        t->titles && is_among(t->titles[columns->id_column], "id"))
        fail_at(found->first_place, "the id %s comes twice; remove a row, or give --id-column none",
                quoted(found->first));
    note(found->first_place, "%s repeats or is empty in %d row%s, so the rows are numbered instead",
         column_name(t->titles, columns->id_column), (int)found->count,
         plural((size_t)found->count));
    columns->former_id_column = columns->id_column;
    columns->id_column = NO_COLUMN;
    names_free(&found->seen);
}

static grouping *open_groupings(population *people, const sheet *t, const roles *columns,
                                const settings *s) {
    people->attribute_count = s->attributes ? columns->group_count : 1;
    people->attributes = NEW(attribute, people->attribute_count);
    grouping *g = NEW(grouping, people->attribute_count);
    for (int32_t a = 0; a < people->attribute_count; a++)
        g[a] = grouping_open(&people->attributes[a], t, columns->group_columns + a,
                             s->attributes ? 1 : columns->group_count, s);
    return g;
}

/* Returns whether the id is new. `groups` is room for one row. */
static int add_row(population *people, grouping *g, const reader *r, span id, int32_t *groups,
                   int may_repeat) {
    group_spelling *spelled[FAIRSMW_MAX_ATTRIBUTES];
    const int32_t width = people->attribute_count;
    for (int32_t a = 0; a < width; a++) {
        spelled[a] = spelling_of_row(&g[a], r);
        groups[a] = spelled[a]->group;
    }
    const int32_t earlier = add_node(people, id, groups, row_place(r));
    if (earlier != NOT_FOUND) check_repeat(people, earlier, groups, row_place(r), may_repeat);
    for (int32_t a = 0; a < width; a++) spelled[a]->count += earlier == NOT_FOUND;
    return earlier == NOT_FOUND;
}

population read_population(sheet *t, roles *columns, const settings *s) {
    population people = {.file_name = t->rows.file->name,
                         .ids_are_row_numbers = columns->id_column == NO_COLUMN};
    const int ids_are_guessed = s->table && !s->id_column && columns->id_column != NO_COLUMN;
    grouping *g = open_groupings(&people, t, columns, s);
    MAKE_ROOM(people.groups, 0);
    buffer digits = {0};
    repeats found = {0};
    int32_t kept = 0, groups[FAIRSMW_MAX_ATTRIBUTES] = {0};
    place last = NOWHERE;
    while (sheet_next(t)) {
        span id = cell_text(&t->rows, columns->id_column);
        last = row_place(&t->rows);
        if (ids_are_guessed) check_guessed_id(&people, &found, id, last);
        if (people.ids_are_row_numbers) id = decimal_of(people.ids.count, &digits);
        if (people.ids.count == 0) people.first_line = last.line;
        if (id.size == 0) fail_at(last, "the row has no id; give it one, or see --id-column");
        if (!add_row(&people, g, &t->rows, id, groups, !s->table && !t->rows.file->lines)) {
            if (found.count++ == 0) found.first = id, found.first_place = last;
            continue;
        }
        if (t->rows.filled > 0 || t->rows.row.at[0] == '"') kept = people.ids.count;
    }
    if (kept == 0) fail_at(whole_file(t->rows.file), "the file has no rows of data");
    if (found.count > 0 && ids_are_guessed)
        give_up_ids(t, columns, &found);
    else if (found.count > 0)
        warn(found.first_place,
             "the id %s comes twice; each id counts once, so %d row%s passed over",
             quoted(found.first), (int)found.count, found.count > 1 ? "s are" : " is");
    people.id_remark = id_remark(t, columns);
    note_roles(t, columns, s);
    drop_trailing_empty_rows(&people, g, t, kept);
    sheet_note_rows(t);
    warn_of_total_row(&people, last);
    for (int32_t a = 0; a < people.attribute_count; a++) grouping_close(&g[a], people.file_name);
    release(g);
    return people;
}

static roles assign_roles(const sheet *t, const settings *s) {
    roles columns = {NO_COLUMN, NO_COLUMN, 0, NEW(int, t->width)};
    const char *option_name = s->attributes ? "--attributes" : "--group-column";
    columns.group_count =
        sheet_columns(t, columns_of_groups(s), option_name, columns.group_columns);
    if (s->attributes && columns.group_count > FAIRSMW_MAX_ATTRIBUTES)
        fail_usage("--attributes names more than the limit of %d columns", FAIRSMW_MAX_ATTRIBUTES);
    if (!s->id_column)
        columns.id_column =
            sheet_id_column(t, columns.group_columns, columns.group_count, !!s->table);
    else if (strcmp(s->id_column, "none") != 0)
        columns.id_column = require_column(t->titles, t->width, span_of(s->id_column),
                                           "--id-column", whole_file(t->rows.file));
    if (is_listed(columns.id_column, columns.group_columns, columns.group_count))
        fail_usage("--id-column and %s name the same column", option_name);
    return columns;
}

/* "North America" is one group, and not an id and a group, if such first words repeat and nothing
   asks for columns that the first row could have. */
static int has_a_name_a_line(const reader *r, const settings *s) {
    reader ahead = reader_at(r, r->next);
    names first_words = {0};
    int rows = 0, has_columns = 0;
    for (; rows < SAMPLE_ROWS && next_row(&ahead); rows++) {
        if (rows == 0 && ahead.count > 1)
            has_columns =
                columns_of_groups(s) || s->id_column || is_among(cell_text(&ahead, 1), "id,group");
        (void)names_add(&first_words, cell_text(&ahead, 0));
    }
    const int words_repeat = 3 * first_words.count <= 2 * rows;
    names_free(&first_words);
    reader_close(&ahead);
    return words_repeat && !has_columns;
}

sheet open_population(source *file, span graph_text, const settings *s, roles *columns) {
    const sheet_hints hints = {
        s->header,
        {columns_of_groups(s), s->id_column, s->ignore_column, s->categorical},
        graph_text};
    unpack_nodes(file);
    reader rows = reader_open(file, s);
    if (rows.delimiter == ' ' && s->delimiter == AUTO && !s->table && has_a_name_a_line(&rows, s))
        rows.delimiter = '\n';
    sheet t = sheet_open(rows, &hints);
    if (!s->table && !columns_of_groups(s) && t.titles && !file->lines && is_edge_header(&t.rows) &&
        find_column(t.titles, t.width, span_of("group")) < 0)
        fail_at(t.header_place, "%s is the header of an edge list; give GRAPH first, then GROUPS",
                quoted(t.header_text));
    *columns = assign_roles(&t, s);
    if (columns->group_count == 0)
        columns->group_columns[columns->group_count++] =
            sheet_value_column(&t, columns->id_column, "group", "--group-column");
    if (columns->id_column == NO_COLUMN && t.width == 1 && !s->table) sheet_count_empty_rows(&t);
    /* A row that is like no other is likelier among ids and groups than across a table. */
    if (t.how_sure >= (s->table ? DOUBTFUL : LIKELY))
        warn(t.header_place, "%s is taken as the header; --header yes or --header no settles it",
             quoted(t.header_text));
    return t;
}
