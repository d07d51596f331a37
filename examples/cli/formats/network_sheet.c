/* A network's nodes as CSV, so that they are read as any GROUPS or LABELS is. */
#include "network_parts.h"

typedef struct writer {
    const network *net;
    buffer csv;
    size_t *lines, line_count, line; /* the graph's line for each of the sheet's; the current one */
    const naming *ids[MAX_NAMINGS];
    int id_count;
    char *is_id;        /* of each attribute */
    size_t *own_first;  /* of each attribute, the node's first value plus one */
    size_t *same_after; /* of each value, the node's next one of that attribute, plus one */
} writer;

static void count_line(writer *w) {
    MAKE_ROOM(w->lines, w->line_count);
    w->lines[w->line_count++] = w->line;
}

static void put_inside_quotes(writer *w, span text) {
    for (size_t breaks = count_lines(text); breaks > 0; breaks--) count_line(w);
    for (span part; span_split(&text, '"', &part);) {
        put_span(&w->csv, part);
        if (text.at) put(&w->csv, "\"\"");
    }
    if (w->csv.size / MAX_SHEET_GROWTH > w->net->file->size + (1 << 16))
        fail_at(whole_file(w->net->file),
                "with their defaults, the nodes' attributes take more than the limit of %d times "
                "the file's size; remove those that are not needed",
                MAX_SHEET_GROWTH);
}

static void put_cell(writer *w, span text) {
    if (text.size > 0) put_char(&w->csv, '"');
    put_inside_quotes(w, text);
    put(&w->csv, text.size > 0 ? "\"," : ",");
}

static void end_row(writer *w) {
    w->csv.size--; /* the last comma */
    put_char(&w->csv, '\n');
    count_line(w);
}

/* An attribute that comes several times, as a list or over time, is all its values. */
static void put_values(writer *w, size_t first) {
    const network *net = w->net;
    put_char(&w->csv, '"');
    for (size_t v = first, last = 0; v > 0; last = v, v = w->same_after[v - 1]) {
        const span text = value_text(net, &net->values[v - 1]);
        if (last > 0 && span_equal(text, value_text(net, &net->values[last - 1]))) continue;
        if (last > 0) put(&w->csv, "; ");
        put_inside_quotes(w, text);
    }
    put(&w->csv, "\",");
}

static void put_node(writer *w, int32_t node) {
    const network *net = w->net;
    w->line = net->nodes[node].line;
    for (int i = 0; i < w->id_count; i++) put_cell(w, names_get(&w->ids[i]->all, node));
    for (size_t v = net->nodes[node].last_value; v > 0; v = net->values[v - 1].earlier) {
        size_t *first = &w->own_first[net->values[v - 1].field];
        w->same_after[v - 1] = *first;
        *first = v;
    }
    for (int32_t field = 0; field < net->titles.count; field++) {
        if (w->is_id[field]) continue;
        if (w->own_first[field] > 0)
            put_values(w, w->own_first[field]);
        else
            put_cell(w, value_text(net, &net->defaults[field]));
        w->own_first[field] = 0;
    }
    end_row(w);
}

source network_sheet(network *net) {
    writer w = {.net = net,
                .is_id = NEW(char, net->titles.count),
                .own_first = NEW(size_t, net->titles.count),
                .same_after = NEW(size_t, net->value_count)};
    for (const naming *n = net->namings; n < net->namings + net->naming_count; n++) {
        if (n->of_node || !n->title) continue;
        if (n->field != NOT_FOUND) w.is_id[n->field] = 1;
        w.ids[w.id_count++] = n;
        put_cell(&w, span_of(n->title));
    }
    for (int32_t field = 0; field < net->titles.count; field++)
        if (!w.is_id[field]) put_cell(&w, names_get(&net->titles, field));
    end_row(&w);
    for (int32_t node = 0; node < net->count; node++) put_node(&w, node);
    release(w.is_id);
    release(w.own_first);
    release(w.same_after);
    return (source){.name = net->file->name,
                    .bytes = w.csv.bytes,
                    .size = w.csv.size,
                    .lines = w.lines,
                    .id_columns = w.id_count};
}

void unpack_nodes(source *file) {
    network *net = file->lines ? NULL : read_network(file, NULL);
    if (!net) return;
    const source sheet_of_nodes = network_sheet(net);
    network_free(net);
    source_free(file);
    *file = sheet_of_nodes;
}
