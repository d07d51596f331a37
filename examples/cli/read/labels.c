#include "labels.h"

#include "delimiter.h"
#include "finder.h"
#include "system/platform.h"
#include "text/unicode.h"

#include <string.h>

#define LABEL_TITLES "cluster,community,partition,modularity_class,label,labels"
enum { NO_ROW = -2 };

/* What a spreadsheet would run gets an apostrophe before it. So does what would be such a formula
   but for its apostrophes, which lets the reader take exactly one away. */
static int needs_apostrophe(span id) {
    size_t first = 0;
    while (first < id.size && (id.at[first] == '\'' || id.at[first] == ' ')) first++;
    if (first == id.size || !strchr("=+-@\t\n", id.at[first])) return 0;
    return first > 0 || id.at[0] != '-' || !is_number(id);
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

static int32_t person_named(const finder *people, span id, place where) {
    int32_t person = NOT_FOUND;
    if (span_starts(id, "'") && needs_apostrophe(id))
        person = names_find(&people->people->ids, (span){id.at + 1, id.size - 1});
    if (person == NOT_FOUND) person = find_node(people, id);
    if (person < 0)
        fail_at(where, "the id %s is %s in %s; correct or remove the row", quoted(id),
                person == AMBIGUOUS ? "like several" : "not", people->people->file_name);
    return person;
}

/* 1 and 1.0 are one cluster, since pandas writes a column with gaps as floats. */
static int32_t cluster_named(labelling *l, span name, place where) {
    char canonical[CANONICAL_BYTES];
    name = trimmed(name);
    if (plain_integer(name) < 0 && looks_missing(name)) return NOT_FOUND;
    if (name.size > 2 && span_equal((span){name.at + name.size - 2, 2}, span_of(".0")) &&
        canonical_number(name, canonical) > 0)
        name.size -= 2;
    const int32_t cluster = names_add(&l->clusters, name);
    if (cluster == MAX_CLUSTERS)
        fail_at(where, "there are more than the limit of %d clusters; is this the right column?",
                MAX_CLUSTERS);
    return cluster;
}

static void read_rows(labelling *l, sheet *t, int id_column, int column, dataset *d,
                      const settings *s) {
    finder people = finder_open(&d->people, s);
    for (int32_t row = 0; sheet_next(t); row += row < MAX_NODES) {
        const place where = row_place(&t->rows);
        const int32_t cluster = cluster_named(l, cell_text(&t->rows, column), where);
        if (id_column == NO_COLUMN && row >= d->people.ids.count) {
            if (cluster == NOT_FOUND) continue;
            fail_at(where, "there are more labels than the %d nodes in %s; add a column of ids",
                    (int)d->people.ids.count, d->people.file_name);
        }
        const int32_t person = id_column == NO_COLUMN
                                   ? row
                                   : person_named(&people, cell_text(&t->rows, id_column), where);
        if (l->of_person[person] != NO_ROW && l->of_person[person] != cluster)
            fail_at(where, "the id %s is given two clusters; remove one row",
                    quoted(names_get(&d->people.ids, person)));
        l->of_person[person] = cluster;
    }
    finder_close(&people);
}

labelling read_labels(source *file, dataset *d, const char *column_wanted, const settings *s) {
    const sheet_hints hints = {AUTO, {column_wanted, NULL}, buffer_span(&d->people.ids.text)};
    sheet t = sheet_open(reader_open(file, s), &hints);
    labelling l = {NEW(int32_t, d->people.ids.count), {0}};
    int column = column_wanted ? require_column(t.titles, t.width, span_of(column_wanted),
                                                "--label-column", whole_file(file))
                               : NO_COLUMN;
    int id_column = s->id_column && t.titles && plain_integer(span_of(s->id_column)) < 0
                        ? find_column(t.titles, t.width, span_of(s->id_column))
                        : NO_COLUMN;
    if (id_column == NO_COLUMN) id_column = sheet_id_column(&t, &column, 1, 0);
    if (column == NO_COLUMN)
        column = sheet_value_column(&t, id_column, LABEL_TITLES, "--label-column");
    if (t.width == 1) sheet_count_empty_rows(&t);
    for (int32_t person = 0; person < d->people.ids.count; person++) l.of_person[person] = NO_ROW;
    read_rows(&l, &t, id_column, column, d, s);
    for (int32_t person = 0; person < d->people.ids.count; person++)
        if (l.of_person[person] == NO_ROW && node_of(d, person) != NOT_FOUND)
            fail_at(whole_file(file),
                    "there is no row for the id %s; add one, with an empty cluster to leave it out",
                    quoted(names_get(&d->people.ids, person)));
    note(whole_file(file), "clusters from %s%s", column_name(t.titles, column),
         id_column == NO_COLUMN ? ", one for each node in order" : "");
    return l;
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
