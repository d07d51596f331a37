/* Each block of lines gets a quick pass on any thread, which stops at the first row that is not
   plain. The careful reader then takes that block's other rows in order, so that every warning and
   error comes from one place. */
#include "edge_rows.h"

#include "read/delimiter.h"
#include "system/pool.h"
#include "text/dictionary.h"
#include "text/unicode.h"

#include <float.h>
#include <string.h>

enum { BLOCK_BYTES = 1 << 18 };

typedef struct block {
    const char *start, *end, *stopped_at;
    size_t lines, first_slot, done;
} block;

typedef struct job {
    const edge_layout *layout;
    finder *nodes;
    char delimiter;
    block *blocks;
    edge_list edges;
    size_t rows;
    int warned_of_weight, warned_of_cells, has_key;
} job;

static const char *skip_spaces(const char *at, char delimiter) {
    while (*at == ' ' || (*at == '\t' && delimiter != '\t')) at++;
    return at;
}

/* Takes a cell that is bare or simply quoted. Returns its end, or NULL. */
static const char *quick_cell(const char *at, char delimiter, span *text) {
    const int has_quotes = *at == '"';
    const char *const start = at += has_quotes;
    while (*at != '"' && *at != '\n' && (has_quotes || !ends_cell(*at, delimiter))) at++;
    if ((*at == '"') != has_quotes) return NULL;
    *text = has_quotes ? span_between(start, at) : trimmed(span_between(start, at));
    return at + has_quotes;
}

static const char *quick_node(const job *j, const char *at, int32_t *node) {
    const char *end = at;
    uint64_t number = 0;
    span id;
    for (; is_digit(*end); end++) number = 10 * number + (uint64_t)(*end - '0');
    const size_t digits = (size_t)(end - at);
    if (digits - 1 < PLAIN_DIGITS && (*at != '0' || digits == 1) && ends_cell(*end, j->delimiter) &&
        (*node = find_plain(j->nodes, (int64_t)number)) >= 0)
        return end;
    end = is_comment_mark(*at) ? NULL : quick_cell(at, j->delimiter, &id);
    return end && (*node = find_node(j->nodes, id)) >= 0 ? end : NULL;
}

/* Takes {} or {'weight': 2.5}, and writes the value. Returns the end, or NULL. */
static const char *quick_dictionary(const char *at, const char *key, span *value) {
    const size_t size = strlen(key);
    *value = (span){"1", 1};
    if (at[0] != '{') return NULL;
    if (at[1] == '}') return at + 2;
    if (at[1] != '\'' || strncmp(at + 2, key, size) != 0 || strncmp(at + 2 + size, "': ", 3) != 0)
        return NULL;
    value->at = at + size + 5;
    value->size = strspn(value->at, "0123456789.e+-");
    return value->at[value->size] == '}' ? value->at + value->size + 1 : NULL;
}

static const char *quick_weight(const job *j, const char *at, double *weight) {
    const char *key = j->layout->weight_key;
    span text;
    const char *end = key ? quick_dictionary(at, key, &text) : quick_cell(at, j->delimiter, &text);
    if (!end) return NULL;
    const int64_t plain = plain_integer(text);
    *weight = (double)plain;
    if (plain < 0 && !parse_number(text, j->layout->decimal_mark, weight)) return NULL;
    return *weight >= 0 && *weight <= DBL_MAX ? end : NULL;
}

/* Returns the start of the next line, or NULL if this one needs care. */
static const char *quick_row(const job *j, const char *at, size_t slot) {
    const edge_layout *layout = j->layout;
    const char delimiter = j->delimiter;
    span ignored;
    for (int c = 0;; c++) {
        at = skip_spaces(at, delimiter);
        if (c == layout->from || c == layout->to)
            at = quick_node(j, at, &j->edges.ends[2 * slot + (c == layout->to)]);
        else if (c == layout->weight)
            at = quick_weight(j, at, &j->edges.weights[slot]);
        else
            at = *at == '#' || *at == '%' ? NULL : quick_cell(at, delimiter, &ignored);
        if (!at) return NULL;
        if (c + 1 == layout->width) break;
        if (*at == '\n' || !ends_cell(*at++, delimiter)) return NULL;
    }
    at = skip_spaces(at, delimiter);
    return *at == '\n' ? at + 1 : NULL;
}

/* Takes a plain integer of up to seven digits out of eight readable bytes, all digits at once, so
   that no branch depends on its length. Returns that length, or 0. */
static inline size_t short_integer(const char *at, int64_t *value) {
    uint64_t word = eight_bytes(at) ^ EACH_BYTE('0');
    const uint64_t others = ((word + EACH_BYTE(0x80 - 10)) | word) & EACH_BYTE(0x80);
    const size_t digits = bytes_below(others);
    if (!others || digits == 0 || (at[0] == '0' && digits > 1)) return 0;
    word <<= 8 * (8 - digits);
    word = (10 * word + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (100 * word + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    *value = (uint32_t)(10000 * word + (word >> 32));
    return digits;
}

/* Takes as many rows as are of the commonest kind: two short integers and nothing else. */
static const char *quick_pairs(const job *j, const char *at, const char *end, size_t *slot) {
    int32_t *ends = j->edges.ends + 2 * *slot;
    for (int64_t from = 0, to = 0; end - at >= 16; ends += 2) {
        const size_t first = short_integer(at, &from), second = short_integer(at + first + 1, &to);
        if (!first || !second || at[first] != j->delimiter || at[first + 1 + second] != '\n') break;
        ends[j->layout->from] = find_plain(j->nodes, from);
        ends[j->layout->to] = find_plain(j->nodes, to);
        if (ends[0] < 0 || ends[1] < 0) break;
        at += first + second + 2;
    }
    *slot = (size_t)(ends - j->edges.ends) / 2;
    return at;
}

static void count_block(void *context, int32_t index) {
    block *b = &((job *)context)->blocks[index];
    b->lines = count_lines(span_between(b->start, b->end));
}

static void read_block_quickly(void *context, int32_t index) {
    const job *j = context;
    block *b = &j->blocks[index];
    const int has_pairs = j->layout->width == 2 && j->layout->weight == NO_COLUMN &&
                          j->layout->from + j->layout->to == 1 && j->delimiter != '\n';
    const char *at = b->start, *next = NULL;
    size_t slot = b->first_slot;
    for (;; at = next, slot++) {
        if (has_pairs) at = quick_pairs(j, at, b->end, &slot);
        if (at == b->end || (next = quick_row(j, at, slot)) == NULL) break;
    }
    b->stopped_at = at;
    b->done = slot - b->first_slot;
}

static double careful_weight(job *j, const reader *r) {
    const edge_layout *layout = j->layout;
    span text = cell_text(r, layout->weight);
    if (layout->weight_key && span_starts(text, "{")) {
        if (dictionary_end(text.at) != text.at + text.size)
            fail_at(row_place(r), "the dictionary %s is not closed; correct it", quoted(text));
        text = dictionary_value(text, layout->weight_key);
    }
    if (ignores_weights(j->nodes->settings) && !is_number(text)) return 1;
    j->has_key |= text.size > 0;
    if (text.size > 0) return require_weight(&j->edges, text, layout->decimal_mark, row_place(r));
    if (!layout->weight_key && !j->warned_of_weight++)
        warn(row_place(r), "the edge has no weight, so it and any like it weigh 1; fill it in, or "
                           "give --weight-column none");
    return 1;
}

static void check_cell_count(job *j, const reader *r) {
    const edge_layout *layout = j->layout;
    const int extra = r->used > layout->width && !layout->weight_key;
    if (layout->is_strict ? r->used != layout->width : extra && layout->header.size > 0)
        fail_at(row_place(r), "%s has %d cells where there should be %d; correct the row",
                quoted(row_text(r)), r->used, layout->width);
    if (r->count <= layout->from || r->count <= layout->to)
        fail_at(row_place(r),
                "%s is no edge, which needs two nodes; correct it, give --format adjacency if this "
                "is an adjacency list, or see --delimiter",
                quoted(row_text(r)));
    if (extra && !layout->ignores_rest && !j->warned_of_cells++)
        warn(row_place(r),
             "%s has more cells than the other rows, and those are ignored; see --weight-column "
             "and --format",
             quoted(row_text(r)));
}

static int32_t careful_node(job *j, const reader *r, int column) {
    const span id = cell_text(r, column);
    if (j->nodes->stated_count == 0) return require_node(j->nodes, id, row_place(r));
    return require_index(j->nodes, id, row_place(r));
}

/* "#a b" is an edge if either end is known, and "# a,b" only if the first is. */
int passes_over(reader *r, const edge_layout *layout, const finder *nodes) {
    const int has_to = find_node(nodes, cell_text(r, layout->to)) != NOT_FOUND;
    const int is_edge = r->remark ? find_node(nodes, cell_text(r, layout->from)) != NOT_FOUND
                                  : !r->marked || find_node(nodes, cell_text(r, 0)) != NOT_FOUND ||
                                        (r->count == layout->width && has_to);
    const int is_header = span_equal(row_text(r), layout->header) &&
                          !(has_to && find_node(nodes, cell_text(r, layout->from)) >= 0);
    r->passed.headers += (size_t)is_header;
    r->passed.comments += !is_header && !is_edge;
    return is_header || !is_edge;
}

static void read_row_carefully(job *j, reader *r) {
    const edge_layout *layout = j->layout;
    if (passes_over(r, layout, j->nodes)) return;
    check_cell_count(j, r);
    const int32_t from = careful_node(j, r, layout->from), to = careful_node(j, r, layout->to);
    add_edge(&j->edges, from, to, layout->weight == NO_COLUMN ? 1 : careful_weight(j, r));
    j->rows++;
}

/* Moves a block's quick edges down to join the rest. */
static void keep_quick_edges(job *j, const block *b) {
    edge_list *edges = &j->edges;
    if (edges->count != b->first_slot) {
        memmove(edges->ends + 2 * edges->count, edges->ends + 2 * b->first_slot,
                2 * b->done * sizeof *edges->ends);
        if (edges->weights)
            memmove(edges->weights + edges->count, edges->weights + b->first_slot,
                    b->done * sizeof *edges->weights);
    }
    edges->count += b->done;
    j->rows += b->done;
}

/* A quoted line break can carry the reader into the next block, whose quick edges are then void. */
static void finish_block(job *j, const block *b, reader *r) {
    if (r->next.at == b->start) {
        keep_quick_edges(j, b);
        r->next = (position){b->stopped_at, r->next.line + b->done};
    }
    while (r->next.at < b->end && next_row(r)) {
        if (r->row.at >= b->end) {
            r->next = r->row;
            break;
        }
        read_row_carefully(j, r);
    }
}

static int32_t split_into_blocks(job *j, span text) {
    const char *const end = text.at + text.size;
    int32_t count = 0;
    j->blocks = NEW(block, text.size / BLOCK_BYTES + 1);
    for (const char *at = text.at; at < end; at = j->blocks[count++].end) {
        j->blocks[count].start = at;
        j->blocks[count].end = end - at > BLOCK_BYTES ? strchr(at + BLOCK_BYTES, '\n') + 1 : end;
    }
    return count;
}

/* Whether the quick pass may have met the key, in a dictionary of its own. */
static int has_plain_key(const source *file, const char *key) {
    buffer opening = {0};
    put_format(&opening, "{'%s': ", key);
    const char *at = strstr(file->bytes, opening.bytes);
    while (at && at > file->bytes + 1 && at[-2] == ':') at = strstr(at + 1, opening.bytes);
    release(opening.bytes);
    return at != NULL;
}

edge_list read_edge_rows(reader *r, const edge_layout *layout, finder *nodes, size_t *row_count) {
    job j = {.layout = layout, .nodes = nodes, .delimiter = r->delimiter};
    const int32_t count =
        split_into_blocks(&j, span_between(r->next.at, r->file->bytes + r->file->size));
    size_t slots = 0;
    pool_run(NULL, count, count_block, &j);
    for (int32_t i = 0; i < count; i++) {
        j.blocks[i].first_slot = slots;
        slots += j.blocks[i].lines;
    }
    j.edges.ends = resize(NULL, slots, 2 * sizeof *j.edges.ends);
    if (layout->weight != NO_COLUMN) j.edges.weights = resize(NULL, slots, sizeof(double));
    pool_run(NULL, count, read_block_quickly, &j);
    for (int32_t i = 0; i < count; i++) {
        finish_block(&j, &j.blocks[i], r);
        show_progress("reading edges", (double)i / count);
    }
    const char *key = nodes->settings->weight_column;
    if (key && key == layout->weight_key && !j.has_key && !has_plain_key(r->file, key))
        fail_at(whole_file(r->file), "--weight-column %s: no edge has that key",
                quoted(span_of(key)));
    release(j.blocks);
    *row_count = j.rows;
    return j.edges;
}
