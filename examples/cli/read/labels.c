#include "labels.h"

#include "delimiter.h"
#include "formats/network.h"
#include "system/platform.h"
#include "text/unicode.h"

#include <string.h>

#define LABEL_TITLES "cluster,community,partition,modularity_class,modularity class,label,labels"
enum { NO_ROW = -2 };

/* What a spreadsheet would run gets an apostrophe before it. So does what would be such a formula
   but for its apostrophes, which lets the reader take exactly one away. */
static int needs_apostrophe(span id) {
    return is_formula(id) && !(id.at[0] == '-' && is_number(id));
}

static int needs_quotes(span id) {
    return id.at[strcspn(id.at, DELIMITERS "\"\n{")] != '\0' || is_comment_mark(id.at[0]) ||
           trimmed(id).size != id.size;
}

static void put_id(buffer *b, span id, int on_terminal) {
    if (plain_integer(id) >= 0) {
        put_span(b, id);
        return;
    }
    const int has_quotes = needs_quotes(id);
    if (has_quotes) put_char(b, '"');
    if (needs_apostrophe(id)) put_char(b, '\'');
    for (span part; span_split(&id, '"', &part);) {
        if (on_terminal)
            put_escaped(b, part, FOR_TERMINAL);
        else
            put_span(b, part);
        if (id.at) put(b, "\"\"");
    }
    if (has_quotes) put_char(b, '"');
}

void write_labels(output *out, const dataset *d, const int32_t *labels) {
    const int on_terminal = platform_is_terminal(out->stream);
    put(&out->text, "id,cluster\n");
    for (int32_t person = 0; person < d->people.ids.count; person++) {
        const int32_t node = node_of(d, person);
        put_id(&out->text, names_get(&d->people.ids, person), on_terminal);
        put_char(&out->text, ',');
        if (node != NOT_FOUND) put_count(&out->text, (uint64_t)labels[node]);
        put_char(&out->text, '\n');
        output_drain(out);
    }
}

void write_embedding(output *out, const dataset *d, const double *embedding, int32_t k) {
    const int on_terminal = platform_is_terminal(out->stream);
    put(&out->text, "id");
    for (int32_t j = 0; j < k; j++) put_format(&out->text, ",x%d", (int)j + 1);
    put_char(&out->text, '\n');
    for (int32_t person = 0; person < d->people.ids.count; person++) {
        const int32_t node = node_of(d, person);
        put_id(&out->text, names_get(&d->people.ids, person), on_terminal);
        for (int32_t j = 0; j < k; j++) {
            put_char(&out->text, ',');
            if (node != NOT_FOUND)
                put_format(&out->text, "%.17g", embedding[(size_t)node * (size_t)k + (size_t)j]);
        }
        put_char(&out->text, '\n');
        output_drain(out);
    }
}

static int32_t find_person(const finder *people, span id) {
    int32_t person = NOT_FOUND;
    if (span_starts(id, "'") && needs_apostrophe(id))
        person = names_find(&people->people->ids, (span){id.at + 1, id.size - 1});
    return person == NOT_FOUND ? find_node(people, id) : person;
}

int32_t require_person(const finder *people, span id, place where) {
    const int32_t person = find_person(people, id);
    if (id.size == 0) fail_at(where, "the row has no id; give it one, or remove the row");
    if (person < 0)
        fail_at(where, "the id %s is %s in %s%s; correct or remove the row", quoted(id),
                person == AMBIGUOUS ? "like several" : "not", people->people->file_name,
                person == AMBIGUOUS ? "" : remark_on_missing(people->people, id));
    return person;
}

int32_t require_cluster(const names *clusters, span name, place where) {
    const int64_t number = whole_number(name);
    int32_t cluster = names_find(clusters, name);
    if (cluster == NOT_FOUND && number >= 0) cluster = names_find_integer(clusters, number);
    if (cluster == NOT_FOUND) cluster = find_likeness(clusters, name);
    if (cluster == NOT_FOUND)
        fail_at(where, "the cluster %s is out of range: the %d cluster%s from %s to %s",
                quoted(name), (int)clusters->count, clusters->count > 1 ? "s run" : " runs",
                quoted(names_get(clusters, 0)), quoted(names_get(clusters, clusters->count - 1)));
    return cluster;
}

static int count_matches(const sample *rows, int column, const names *ids) {
    int count = 0;
    for (int i = 0; column != NO_COLUMN && i < rows->count; i++)
        count += names_find(ids, sampled_cell(rows, i, column)) != NOT_FOUND;
    return count;
}

population as_named_in(const population *people, const sample *rows, int column) {
    population named = *people;
    for (int i = 0; i < people->other_id_count; i++)
        if (count_matches(rows, column, &people->other_ids[i]) >
            count_matches(rows, column, &named.ids))
            named.ids = people->other_ids[i];
    return named;
}

typedef struct label_reader {
    sheet sheet;
    int column, id_column;
    const dataset *data;
    const settings *settings;
    const names *allowed; /* for earlier labels, the clusters that there are now */
    labelling found;
} label_reader;

static span label_cell(const label_reader *r) {
    const span name = trimmed(cell_text(&r->sheet.rows, r->column));
    return plain_integer(name) < 0 && looks_missing(name) ? span_of("") : name;
}

/* 1 and 1.0 are one cluster, since pandas writes a column with gaps as floats. */
static int32_t cluster_named(labelling *l, span name, place where) {
    char canonical[CANONICAL_BYTES], narrow[CANONICAL_BYTES];
    if (plain_integer(name) < 0 && is_number(name)) name = narrowed(name, narrow);
    if (name.size > 2 && span_equal((span){name.at + name.size - 2, 2}, span_of(".0")) &&
        canonical_number(name, canonical) > 0)
        name.size -= 2;
    const int32_t cluster = names_add(&l->clusters, name);
    if (cluster == MAX_CLUSTERS)
        fail_at(where, "there are more than the limit of %d clusters; is this the right column?",
                MAX_CLUSTERS);
    return cluster;
}

static void give_cluster(label_reader *r, const names *ids, int32_t person) {
    const place where = row_place(&r->sheet.rows);
    const span name = label_cell(r);
    int32_t cluster = NOT_FOUND, *given = &r->found.of_person[person];
    if (name.size > 0 && !r->allowed)
        cluster = cluster_named(&r->found, name, where);
    else if (name.size > 0 && node_of(r->data, person) != NOT_FOUND)
        cluster = require_cluster(r->allowed, name, where);
    if (*given != NO_ROW && *given != cluster)
        fail_at(where, "the id %s is given two clusters; remove one row",
                quoted(names_get(ids, person)));
    *given = cluster;
}

/* Row numbers shift when a row goes, and ids that mostly differ are likely of another kind. */
static void tell_of_gone(const population *people, size_t gone, size_t kept, span first,
                         place where) {
    const int is_slip = find_likeness(&people->ids, first) != NOT_FOUND;
    (people->ids_are_row_numbers || gone > kept || is_slip ? warn : note)(
        where, "%zu id%s no longer in %s%s, and passed over; the first is %s", gone,
        gone > 1 ? "s are" : " is", people->file_name, remark_on_missing(people, first),
        quoted(first));
}

static void read_by_ids(label_reader *r) {
    sheet *t = &r->sheet;
    population named = as_named_in(&r->data->people, &t->first_rows, r->id_column);
    finder ids = finder_open(&named, r->settings);
    size_t repeats = 0, gone = 0, kept = 0;
    span first_gone = span_of("");
    place its_place = NOWHERE;
    while (sheet_next(t)) {
        const span id = cell_text(&t->rows, r->id_column);
        if (r->allowed && id.size > 0 && find_person(&ids, id) == NOT_FOUND) {
            if (gone++ == 0) first_gone = id, its_place = row_place(&t->rows);
            continue;
        }
        const int32_t person = require_person(&ids, id, row_place(&t->rows));
        repeats += r->found.of_person[person] != NO_ROW;
        kept++;
        give_cluster(r, &named.ids, person);
    }
    if (repeats > 0)
        note(whole_file(t->rows.file), "passed over %zu repeated row%s", repeats, plural(repeats));
    if (gone > 0) tell_of_gone(&named, gone, kept, first_gone, its_place);
    finder_close(&ids);
}

/* gpmetis names its output GRAPH.part.K. */
static int is_named_by_metis(const char *name) {
    const char *last = strrchr(name, '.');
    return last && last - name >= 5 && !strncmp(last - 5, ".part", 5) && is_digit(last[1]);
}

/* The person on each line of labels that have no ids, or NULL if they come as in GROUPS. A graph
   that numbers its nodes sets their order, as it does for the programs that read it. */
static int32_t *people_by_line(const source *file, const population *people, int32_t *count) {
    const int64_t first = first_of_consecutive(&people->ids);
    const int by_graph =
        people->numbers && (size_t)people->number_count <= count_lines(source_span(file));
    const int is_shuffled = people->number_count == 0 && first >= 0 && people->ids.slots;
    const int from_metis = people->is_numbered_by_metis || is_named_by_metis(file->name);
    *count = by_graph ? (int32_t)people->number_count : people->ids.count;
    if ((by_graph || is_shuffled) && !from_metis)
        warn(whole_file(file),
             "the labels have no ids, and are taken in the order of %s, not of %s; add a column of "
             "ids to settle it",
             by_graph ? "the graph's nodes" : people->file_name,
             by_graph ? people->file_name : "the ids' numbers");
    if (!by_graph && !(is_shuffled && from_metis)) return NULL;
    int32_t *by_line = NEW(int32_t, *count);
    for (int32_t line = 0; line < *count; line++) by_line[line] = NOT_FOUND;
    for (int32_t person = 0; person < people->ids.count; person++) {
        const int64_t line = by_graph ? people->numbers[person]
                                      : plain_integer(names_get(&people->ids, person)) - first;
        if (line >= 0 && line < *count) by_line[line] = person;
    }
    return by_line;
}

/* Returns whether they came in another order than that of GROUPS. */
static int read_by_lines(label_reader *r) {
    const population *people = &r->data->people;
    sheet *t = &r->sheet;
    int32_t count = people->ids.count;
    int32_t *by_line = r->settings->table ? NULL : people_by_line(t->rows.file, people, &count);
    if (t->width == 1) sheet_count_empty_rows(t);
    for (int32_t line = 0; sheet_next(t); line += line < MAX_NODES) {
        const place where = row_place(&t->rows);
        if (line >= count && label_cell(r).size > 0)
            fail_at(where, "there are more labels than the %d nodes in %s; add a column of ids",
                    (int)count, people->file_name);
        const int32_t person = line >= count ? NOT_FOUND : by_line ? by_line[line] : line;
        t->rows.passed.empty += line >= count;
        if (person != NOT_FOUND) give_cluster(r, &people->ids, person);
    }
    const int is_reordered = by_line != NULL;
    release(by_line);
    return is_reordered;
}

/* One word among many numbers is more likely a slip than a cluster. */
static void warn_of_stray_word(const labelling *l, int32_t count, const source *file) {
    enum { MANY = 10 };
    int32_t word = NOT_FOUND, members = 0;
    for (int32_t c = 0; c < l->clusters.count; c++) {
        if (is_number(names_get(&l->clusters, c))) continue;
        if (word != NOT_FOUND) return;
        word = c;
    }
    for (int32_t person = 0; word != NOT_FOUND && person < count; person++)
        members += l->of_person[person] == word;
    if (members == 1 && count > MANY)
        warn(whole_file(file),
             "%s counts as a cluster of one, though the others are numbers; correct it if it is a "
             "slip",
             quoted(names_get(&l->clusters, word)));
}

static int is_the_table(const source *file, const settings *s) {
    return s->table && platform_same_file(file->name, s->table);
}

static void choose_columns(label_reader *r, const char *column_wanted) {
    const sheet *t = &r->sheet;
    const settings *s = r->settings;
    r->column = column_wanted ? require_column(t->titles, t->width, span_of(column_wanted),
                                               "--label-column", whole_file(t->rows.file))
                              : NO_COLUMN;
    r->id_column = s->id_column && t->titles && plain_integer(span_of(s->id_column)) < 0
                       ? find_column(t->titles, t->width, span_of(s->id_column))
                       : NO_COLUMN;
    if (r->id_column == NO_COLUMN &&
        !(r->data->people.ids_are_row_numbers && is_the_table(t->rows.file, s)))
        r->id_column = sheet_id_column(t, &r->column, 1, 0);
    if (r->column == NO_COLUMN)
        r->column = sheet_value_column(t, r->id_column, LABEL_TITLES, "--label-column");
}

/* Only ids can show which nodes are new. */
static void require_every_row(const label_reader *r) {
    const dataset *d = r->data;
    if (r->allowed && r->id_column != NO_COLUMN) return;
    for (int32_t person = 0; person < d->people.ids.count; person++)
        if (r->found.of_person[person] == NO_ROW && node_of(d, person) != NOT_FOUND)
            fail_at(whole_file(r->sheet.rows.file),
                    "there is no row for the id %s; add one, with an empty cluster %s",
                    quoted(names_get(&d->people.ids, person)),
                    r->allowed ? "if it is new, or add a column of ids" : "to leave it out");
}

static labelling read_labelling(source *file, const dataset *d, const char *column_wanted,
                                const names *allowed, const settings *s) {
    buffer all_ids = {0};
    const population *people = &d->people;
    for (int i = -1; people->other_id_count > 0 && i < people->other_id_count; i++)
        put_span(&all_ids, buffer_span(i < 0 ? &people->ids.text : &people->other_ids[i].text));
    const span witness = buffer_span(all_ids.size > 0 ? &all_ids : &people->ids.text);
    const sheet_hints hints = {AUTO, {column_wanted}, witness};
    unpack_nodes(file);
    label_reader r = {.sheet = sheet_open(reader_open(file, s), &hints),
                      .data = d,
                      .settings = s,
                      .allowed = allowed};
    choose_columns(&r, column_wanted);
    r.found.of_person = NEW(int32_t, people->ids.count);
    for (int32_t person = 0; person < people->ids.count; person++)
        r.found.of_person[person] = NO_ROW;
    const char *order = "";
    if (r.id_column != NO_COLUMN)
        read_by_ids(&r);
    else
        order =
            read_by_lines(&r) ? ", line i for the graph's node i" : ", one for each node in order";
    require_every_row(&r);
    note(whole_file(file), "clusters from %s%s%s", column_name(r.sheet.titles, r.column), order,
         r.sheet.titles && !file->lines ? ", under a header" : "");
    sheet_note_rows(&r.sheet);
    warn_of_stray_word(&r.found, people->ids.count, file);
    sample_free(&r.sheet.first_rows);
    release(all_ids.bytes);
    return r.found;
}

labelling read_labels(source *file, dataset *d, const char *column_wanted, const settings *s) {
    return read_labelling(file, d, column_wanted, NULL, s);
}

int32_t *read_earlier_labels(source *file, dataset *d, const names *clusters, const settings *s) {
    return read_labelling(file, d, s->labels ? NULL : s->label_column, clusters, s).of_person;
}

int32_t *labels_of_nodes(labelling *l, const dataset *d, const char *file_name) {
    int32_t *labels = NEW(int32_t, d->graph.n);
    names present = {0};
    for (int32_t person = 0; person < d->people.ids.count; person++) {
        if (node_of(d, person) == NOT_FOUND) continue;
        if (l->of_person[person] < 0)
            fail_at((place){file_name, 0}, "the id %s has no cluster; give it one",
                    quoted(names_get(&d->people.ids, person)));
        labels[node_of(d, person)] =
            names_add(&present, names_get(&l->clusters, l->of_person[person]));
    }
    int32_t *renumbered = names_sort(&present);
    for (int32_t i = 0; i < d->graph.n; i++) labels[i] = renumbered[labels[i]];
    release(renumbered);
    names_free(&l->clusters);
    l->clusters = present;
    return labels;
}
