#include "labels.h"

#include "delimiter.h"
#include "finder.h"
#include "formats/network.h"
#include "system/platform.h"
#include "text/unicode.h"

#include <string.h>

#define LABEL_TITLES "cluster,community,partition,modularity_class,label,labels"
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
    char canonical[CANONICAL_BYTES], narrow[CANONICAL_BYTES];
    name = trimmed(name);
    if (plain_integer(name) < 0 && is_number(name)) name = narrowed(name, narrow);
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

static void give_cluster(labelling *l, const population *people, int32_t person, int32_t cluster,
                         place where) {
    if (l->of_person[person] != NO_ROW && l->of_person[person] != cluster)
        fail_at(where, "the id %s is given two clusters; remove one row",
                quoted(names_get(&people->ids, person)));
    l->of_person[person] = cluster;
}

static int count_matches(const sheet *t, int id_column, const names *ids) {
    int count = 0;
    for (int i = 0; i < t->first_rows.count; i++) {
        const span id = sampled_cell(&t->first_rows, i, id_column);
        count += names_find(ids, id) != NOT_FOUND;
    }
    return count;
}

/* Of the ways in which the graph names its nodes, the rows take the one that fits most. */
static void read_by_ids(labelling *l, sheet *t, int id_column, int column, const population *people,
                        const settings *s) {
    population named = *people;
    for (int i = 0; i < people->other_id_count; i++)
        if (count_matches(t, id_column, &people->other_ids[i]) >
            count_matches(t, id_column, &named.ids))
            named.ids = people->other_ids[i];
    finder ids = finder_open(&named, s);
    size_t repeats = 0;
    while (sheet_next(t)) {
        const place where = row_place(&t->rows);
        const int32_t cluster = cluster_named(l, cell_text(&t->rows, column), where);
        const int32_t person = person_named(&ids, cell_text(&t->rows, id_column), where);
        repeats += l->of_person[person] != NO_ROW;
        give_cluster(l, &named, person, cluster, where);
    }
    if (repeats > 0)
        note(whole_file(t->rows.file), "passed over %zu repeated row%s", repeats, plural(repeats));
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
static int read_by_lines(labelling *l, sheet *t, int column, const population *people,
                         const settings *s) {
    int32_t count = people->ids.count;
    int32_t *by_line = s->table ? NULL : people_by_line(t->rows.file, people, &count);
    if (t->width == 1) sheet_count_empty_rows(t);
    for (int32_t line = 0; sheet_next(t); line += line < MAX_NODES) {
        const place where = row_place(&t->rows);
        const int32_t cluster = cluster_named(l, cell_text(&t->rows, column), where);
        if (line >= count && cluster != NOT_FOUND)
            fail_at(where, "there are more labels than the %d nodes in %s; add a column of ids",
                    (int)count, people->file_name);
        const int32_t person = line >= count ? NOT_FOUND : by_line ? by_line[line] : line;
        t->rows.passed.empty += line >= count;
        if (person != NOT_FOUND) give_cluster(l, people, person, cluster, where);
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

labelling read_labels(source *file, dataset *d, const char *column_wanted, const settings *s) {
    buffer all_ids = {0};
    const population *people = &d->people;
    for (int i = -1; people->other_id_count > 0 && i < people->other_id_count; i++)
        put_span(&all_ids, buffer_span(i < 0 ? &people->ids.text : &people->other_ids[i].text));
    const span witness = buffer_span(all_ids.size > 0 ? &all_ids : &people->ids.text);
    const sheet_hints hints = {AUTO, {column_wanted}, witness};
    unpack_nodes(file);
    sheet t = sheet_open(reader_open(file, s), &hints);
    labelling l = {NEW(int32_t, people->ids.count), {0}};
    int column = column_wanted ? require_column(t.titles, t.width, span_of(column_wanted),
                                                "--label-column", whole_file(file))
                               : NO_COLUMN;
    int id_column = s->id_column && t.titles && plain_integer(span_of(s->id_column)) < 0
                        ? find_column(t.titles, t.width, span_of(s->id_column))
                        : NO_COLUMN;
    if (id_column == NO_COLUMN && !(people->ids_are_row_numbers && is_the_table(file, s)))
        id_column = sheet_id_column(&t, &column, 1, 0);
    if (column == NO_COLUMN)
        column = sheet_value_column(&t, id_column, LABEL_TITLES, "--label-column");
    for (int32_t person = 0; person < people->ids.count; person++) l.of_person[person] = NO_ROW;
    const char *order = "";
    if (id_column != NO_COLUMN)
        read_by_ids(&l, &t, id_column, column, people, s);
    else
        order = read_by_lines(&l, &t, column, people, s) ? ", line i for the graph's node i"
                                                         : ", one for each node in order";
    for (int32_t person = 0; person < people->ids.count; person++)
        if (l.of_person[person] == NO_ROW && node_of(d, person) != NOT_FOUND)
            fail_at(whole_file(file),
                    "there is no row for the id %s; add one, with an empty cluster to leave it out",
                    quoted(names_get(&people->ids, person)));
    note(whole_file(file), "clusters from %s%s%s", column_name(t.titles, column), order,
         t.titles && !file->lines ? ", under a header" : "");
    sheet_note_rows(&t);
    warn_of_stray_word(&l, people->ids.count, file);
    sample_free(&t.first_rows);
    release(all_ids.bytes);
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
