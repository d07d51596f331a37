#include "population.h"

#include "fairsmw.h"
#include "formats/network.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <string.h>

#define PART_SEPARATOR '\0' /* between the cells of a combination; no cell holds it */
enum { SPELLINGS_SHOWN = 8 };

typedef struct spelling {
    int32_t group, count;
    size_t line;
} spelling;

/* Each spelling is looked at once. Spellings that fold to the same key are one group. */
typedef struct grouping {
    names spelled, keys;
    spelling *spellings;
    buffer row, scratch;
} grouping;

int means_unknown(span text, const settings *s) {
    return trimmed(text).size == 0 || is_among(text, s->unknown);
}

int32_t add_node(population *people, span id, int32_t group, place where) {
    const int32_t count = people->ids.count, node = names_add(&people->ids, id);
    if (node < count) return node;
    if (count == MAX_NODES) fail_at(where, "there are more than the limit of %d nodes", MAX_NODES);
    MAKE_ROOM(people->groups, node)[node] = group;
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

/* "F / Asian" for a combination. */
static span display_form(span spelled, int trim, buffer *out) {
    out->size = 0;
    for (span part; span_split(&spelled, PART_SEPARATOR, &part);) {
        put_span(out, trim ? trimmed(part) : part);
        if (spelled.at) put(out, " / ");
    }
    return buffer_span(out);
}

static int32_t group_of_new_spelling(population *people, grouping *g, span spelled, place where,
                                     const settings *s) {
    g->scratch.size = 0;
    for (span rest = spelled, part; span_split(&rest, PART_SEPARATOR, &part);) {
        if (means_unknown(part, s)) return FAIRSMW_UNKNOWN;
        put_folded(&g->scratch, part);
        put_char(&g->scratch, PART_SEPARATOR);
    }
    const int32_t group = names_add(&g->keys, buffer_span(&g->scratch));
    if (group < people->group_names.count) return group;
    if (group == FAIRSMW_MAX_GROUPS)
        fail_at(where,
                "there are more than the limit of %d groups; is --group-column the right column?",
                FAIRSMW_MAX_GROUPS);
    const span name = display_form(spelled, 1, &g->scratch);
    if (looks_missing(name) && !is_among(name, "NA,Unknown"))
        warn(where, "%s counts as a group; if it means unknown, add it to --unknown", quoted(name));
    /* The combinations (a / b, c) and (a, b / c) would read alike. */
    while (names_add(&people->group_names, buffer_span(&g->scratch)) != group)
        put(&g->scratch, "*");
    return group;
}

static span group_cells(buffer *joined, const reader *r, const roles *columns) {
    const int first = columns->group_columns[0];
    if (columns->group_count == 1 && first < r->count) return r->cells[first].raw;
    joined->size = 0;
    for (int i = 0; i < columns->group_count; i++) {
        const int column = columns->group_columns[i];
        if (i > 0) put_char(joined, PART_SEPARATOR);
        if (column < r->count) put_span(joined, r->cells[column].raw);
    }
    return buffer_span(joined);
}

static spelling *spelling_of_row(population *people, grouping *g, const reader *r,
                                 const roles *columns, const settings *s) {
    const span cells = group_cells(&g->row, r, columns);
    const int32_t known = g->spelled.count, number = names_add(&g->spelled, cells);
    if (number == known) {
        const int32_t group = group_of_new_spelling(people, g, cells, row_place(r), s);
        MAKE_ROOM(g->spellings, number)[number] = (spelling){group, 0, row_place(r).line};
    }
    return &g->spellings[number];
}

static void note_unknown_spellings(const population *people, grouping *g) {
    buffer list = {0};
    int32_t total = 0, kinds = 0;
    for (int32_t i = 0; i < g->spelled.count; i++) {
        if (g->spellings[i].group != FAIRSMW_UNKNOWN || g->spellings[i].count == 0) continue;
        const span text = display_form(names_get(&g->spelled, i), 1, &g->scratch);
        total += g->spellings[i].count;
        if (kinds++ < 3 * SPELLINGS_SHOWN)
            put_format(&list, "%s%d %s", kinds > 1 ? ", " : "", (int)g->spellings[i].count,
                       text.size > 0 ? quoted(text) : "empty");
    }
    if (total > 0)
        note((place){people->file_name, 0}, "%d node%s of unknown group: %s%s (see --unknown)",
             (int)total, plural((size_t)total), list.bytes,
             kinds > 3 * SPELLINGS_SHOWN ? ", ..." : "");
}

static void warn_of_merged_spellings(const population *people, grouping *g) {
    char *seen = NEW(char, people->group_names.count);
    int merged = 0;
    for (int32_t i = 0; i < g->spelled.count; i++) {
        const int32_t group = g->spellings[i].group;
        if (group == FAIRSMW_UNKNOWN) continue;
        if (seen[group] && merged++ < SPELLINGS_SHOWN)
            warn((place){people->file_name, g->spellings[i].line},
                 "%s is taken as the same group as %s, since only letter case or spaces differ; "
                 "rename it if it is another",
                 quoted(display_form(names_get(&g->spelled, i), 0, &g->scratch)),
                 quoted(names_get(&people->group_names, group)));
        seen[group] = 1;
    }
    if (merged > SPELLINGS_SHOWN)
        warn((place){people->file_name, 0}, "%d more spellings are merged likewise",
             merged - SPELLINGS_SHOWN);
    release(seen);
}

static const char *group_phrase(const population *people, int32_t group) {
    return group == FAIRSMW_UNKNOWN ? "unknown" : quoted(names_get(&people->group_names, group));
}

static void check_repeat(const population *people, int32_t node, int32_t group, place where,
                         int may_repeat) {
    const char *id = quoted(names_get(&people->ids, node));
    if (!may_repeat)
        fail_at(where, "the id %s comes twice; remove a row, or give --id-column none", id);
    if (people->groups[node] != group)
        fail_at(where,
                "the id %s is given two groups, %s and %s; remove one row, or see --id-column and "
                "--header",
                id, group_phrase(people, people->groups[node]), group_phrase(people, group));
}

static const char *id_remark(const sheet *t, const roles *columns) {
    buffer text = {0};
    if (columns->id_column == NO_COLUMN)
        put(&text, ", whose rows are numbered for lack of an --id-column");
    else if (t->width > 1 + columns->group_count)
        put_format(&text, ", whose --id-column is %s", column_name(t->titles, columns->id_column));
    return buffer_span(&text).at;
}

static void note_roles(const sheet *t, const roles *columns) {
    buffer text = {0};
    for (int i = 0; i < columns->group_count; i++)
        put_format(&text, "%s%s", i > 0 ? " with " : "",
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
    const int32_t empty = names_find(&g->spelled, span_of(""));
    if (kept == people->ids.count) return;
    if (empty != NOT_FOUND) g->spellings[empty].count -= people->ids.count - kept;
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

population read_population(sheet *t, roles *columns, const settings *s) {
    population people = {.file_name = t->rows.file->name,
                         .ids_are_row_numbers = columns->id_column == NO_COLUMN};
    const int ids_are_guessed = s->table && !s->id_column && columns->id_column != NO_COLUMN;
    grouping g = {0};
    MAKE_ROOM(people.groups, 0);
    buffer digits = {0};
    repeats found = {0};
    int32_t kept = 0;
    place last = NOWHERE;
    while (sheet_next(t)) {
        span id = cell_text(&t->rows, columns->id_column);
        last = row_place(&t->rows);
        if (ids_are_guessed) check_guessed_id(&people, &found, id, last);
        if (people.ids_are_row_numbers) id = decimal_of(people.ids.count, &digits);
        if (people.ids.count == 0) people.first_line = last.line;
        if (id.size == 0) fail_at(last, "the row has no id; give it one, or see --id-column");
        spelling *spelled = spelling_of_row(&people, &g, &t->rows, columns, s);
        const int32_t earlier = add_node(&people, id, spelled->group, last);
        if (earlier != NOT_FOUND) {
            check_repeat(&people, earlier, spelled->group, last, !s->table && !t->rows.file->lines);
            if (found.count++ == 0) found.first = id, found.first_place = last;
            continue;
        }
        spelled->count++;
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
    note_roles(t, columns);
    drop_trailing_empty_rows(&people, &g, t, kept);
    sheet_note_rows(t);
    warn_of_total_row(&people, last);
    note_unknown_spellings(&people, &g);
    warn_of_merged_spellings(&people, &g);
    return people;
}

static roles assign_roles(const sheet *t, const settings *s) {
    roles columns = {NO_COLUMN, NO_COLUMN, 0, NEW(int, t->width)};
    columns.group_count =
        sheet_columns(t, s->group_column, "--group-column", columns.group_columns);
    if (!s->id_column)
        columns.id_column =
            sheet_id_column(t, columns.group_columns, columns.group_count, !!s->table);
    else if (strcmp(s->id_column, "none") != 0)
        columns.id_column = require_column(t->titles, t->width, span_of(s->id_column),
                                           "--id-column", whole_file(t->rows.file));
    if (is_listed(columns.id_column, columns.group_columns, columns.group_count))
        fail_usage("--id-column and --group-column name the same column");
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
                s->group_column || s->id_column || is_among(cell_text(&ahead, 1), "id,group");
        (void)names_add(&first_words, cell_text(&ahead, 0));
    }
    const int words_repeat = 3 * first_words.count <= 2 * rows;
    names_free(&first_words);
    reader_close(&ahead);
    return words_repeat && !has_columns;
}

sheet open_population(source *file, span graph_text, const settings *s, roles *columns) {
    const sheet_hints hints = {
        s->header, {s->group_column, s->id_column, s->ignore_column, s->categorical}, graph_text};
    unpack_nodes(file);
    reader rows = reader_open(file, s);
    if (rows.delimiter == ' ' && s->delimiter == AUTO && !s->table && has_a_name_a_line(&rows, s))
        rows.delimiter = '\n';
    sheet t = sheet_open(rows, &hints);
    if (!s->table && !s->group_column && t.titles && !file->lines && is_edge_header(&t.rows) &&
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
