/* The top of an edge list: its delimiter, any titles, and its header. */
#include "edge_rows.h"

#include "read/delimiter.h"
#include "text/unicode.h"

#include <string.h>

#define FROM_TITLES                                                                                \
    "source,#source,from,#from,src,source_id,from_id,FromNodeId,#FromNodeId,node1,node_1,id1,id_1"
#define TO_TITLES "target,to,dst,dest,destination,target_id,to_id,ToNodeId,node2,node_2,id2,id_2"

enum { ROWS_TRIED = 50, WORDS_TRIED = 16 };

int titled_end(const span *titles, int width, int is_target) {
    for (int c = 0; titles && c < width; c++)
        if (is_among(bare_title(titles[c]), is_target ? TO_TITLES : FROM_TITLES)) return c;
    return NO_COLUMN;
}

int is_edge_header(const reader *r) {
    int found = 0;
    for (int c = 0; c < r->count; c++)
        for (int is_target = 0; is_target < 2; is_target++)
            found |= (titled_end(&r->cells[c].text, 1, is_target) == 0) << is_target;
    return found == 3;
}

static int is_known(const finder *nodes, span id) { return find_node(nodes, id) != NOT_FOUND; }
static int is_id(const finder *nodes, span text) {
    return names_find(&nodes->people->ids, text) >= 0;
}

static int holds_several_numbers(span text) {
    int count = 0;
    for (span rest = text, word; next_word(&rest, &word); count++)
        if (!is_number(word)) return 0;
    return count > 1 && !is_number(text);
}

/* Whether spaces split this row of tabs too, as in KONECT's "1 2<tab>1". */
static int mixes_blanks(const reader *r, const finder *nodes) {
    span rest = row_text(r), word;
    for (int i = 0; i < 2; i++)
        if (!next_word(&rest, &word) || !(is_known(nodes, word) || plain_integer(word) >= 0))
            return 0;
    for (int c = 0; c < r->count; c++) {
        const span text = r->cells[c].text;
        if (!memchr(text.at, ' ', text.size) || is_id(nodes, text)) continue;
        if (c < 2 ? !is_known(nodes, text) || c == 0 : holds_several_numbers(text)) return 1;
    }
    return 0;
}

/* A run of the row's words that is an id with a space in it, or an empty span. */
static span spaced_id(const reader *r, const finder *nodes) {
    span rest = row_text(r), first, last;
    for (int i = 0; i < WORDS_TRIED && next_word(&rest, &first); i++) {
        span after = rest;
        for (int j = i; j < WORDS_TRIED && next_word(&after, &last); j++)
            if (is_id(nodes, span_between(first.at, after.at)))
                return span_between(first.at, after.at);
    }
    return span_of("");
}

static void check_blanks(reader *r, const finder *nodes) {
    reader ahead = reader_at(r, r->next);
    int rows = 0, mixed = 0;
    for (; rows < ROWS_TRIED && next_row(&ahead); rows++) {
        if (r->delimiter == '\t') mixed += mixes_blanks(&ahead, nodes);
        if (r->delimiter != ' ' || ahead.marked) continue;
        if (is_known(nodes, cell_text(&ahead, 0)) && is_known(nodes, cell_text(&ahead, 1)))
            continue;
        const span id = spaced_id(&ahead, nodes);
        if (id.size > 0)
            fail_at(row_place(&ahead),
                    "the id %s holds spaces, which also split this file's cells; put quotes round "
                    "such ids, or a comma or a tab between them",
                    quoted(id));
    }
    if (2 * mixed >= rows && mixed > 0 && nodes->settings->delimiter == AUTO) r->delimiter = ' ';
    reader_close(&ahead);
}

static int first_filled(const reader *r, int from) {
    while (from < r->count && r->cells[from].text.size == 0) from++;
    return from;
}

static int header_follows(const reader *r) {
    reader ahead = reader_at(r, r->next);
    int found = 0;
    for (int i = 0; !found && i < HEADER_REACH && next_row(&ahead); i++)
        found = is_edge_header(&ahead);
    reader_close(&ahead);
    return found;
}

/* Whether the user has asked for one of the row's cells as a title. */
static int has_named_title(const reader *r, const settings *s) {
    const char *weight = ignores_weights(s) ? NULL : s->weight_column;
    for (int c = 0; c < r->count; c++) {
        const span text = bare_title(r->cells[c].text);
        if (text.size == 0 || is_number(text)) continue;
        if (s->edge_columns && is_among(text, s->edge_columns)) return 1;
        if (weight && is_among(text, weight)) return 1;
    }
    return 0;
}

/* Whether the row names a node, or at least holds a number where one should be. */
static int is_data(const reader *r, const finder *nodes) {
    const int first = first_filled(r, 0), width = r->width;
    const int known =
        is_known(nodes, cell_text(r, first)) + is_known(nodes, cell_text(r, first + 1));
    int others = 0;
    for (int c = first + 2; c < r->count; c++) {
        const span text = r->cells[c].text;
        others += is_known(nodes, text);
        if (!is_known(nodes, text) && is_among(text, "weight")) return 0;
    }
    const span lead = cell_text(r, first);
    if (known == 2 || (lead.size > 1 && lead.at[lead.size - 1] == ':' &&
                       is_known(nodes, (span){lead.at, lead.size - 1})))
        return 1;
    if (nodes->settings->format == FORMAT_ADJACENCY && !r->marked)
        return known > 0 || is_number(lead);
    if (is_edge_header(r) || r->remark || header_follows(r)) return 0;
    if (r->filled < 2) return known > 0;
    if (r->marked) return known > 0 && r->count == width;
    if (r->count > width && r->delimiter == ' ' && known + others < r->count) return 0;
    if ((r->count == width && known > 0) || (r->count >= width && known + others >= 2)) return 1;
    return is_number(cell_text(r, first)) && is_number(cell_text(r, first + 1));
}

static int could_be_header(const reader *r) {
    return (is_edge_header(r) && !(r->remark && r->count != r->width)) ||
           (r->filled >= 2 && !r->marked && (r->count == r->width || r->delimiter != ' '));
}

static void pass_title(reader *r, const reader *title) {
    if (title->marked)
        r->passed.comments++;
    else
        note(row_place(title), "%s is passed over as a title", quoted(row_text(title)));
}

/* Moves the reader past the row that the other has just taken. */
static void catch_up(reader *r, reader *ahead) {
    r->next = ahead->next;
    r->passed.comments += ahead->passed.comments;
    r->passed.empty += ahead->passed.empty;
    ahead->passed = (passed_rows){0};
}

/* Returns the header's row, with no cells if none. Titles that are known or asked for outrank an
   earlier candidate. So may one other row, if the ids are numbers. */
static reader take_header(reader *r, const finder *nodes, edge_layout *layout) {
    const settings *s = nodes->settings;
    const int by_number = nodes->people->ids.slots == NULL || nodes->count > 0;
    int chances = by_number, is_sure = 0;
    reader header = reader_at(r, r->next), ahead = reader_at(r, r->next);
    for (int i = 0; !is_sure && i < MAX_LEADING_ROWS && next_row(&ahead); i += !ahead.marked) {
        const int fits = could_be_header(&ahead);
        const int is_asked = has_named_title(&ahead, s) && (fits || ahead.count == r->width);
        const int is_forced = s->edge_header == HEADER_YES && fits && !header_follows(&ahead);
        if (s->edge_header == HEADER_NO && !ahead.marked && (fits || ahead.count == r->width))
            break;
        if (!is_asked && !is_forced && is_data(&ahead, nodes)) break;
        const int is_certain = is_asked || is_forced || (fits && is_edge_header(&ahead));
        const int is_rival = header.count > 0 && !is_certain && !ahead.marked;
        if (is_rival && !header_follows(&ahead) && chances-- == 0) break;
        if ((fits || is_asked) && s->edge_header != HEADER_NO) {
            if (header.count > 0)
                (is_certain ? note : warn)(
                    row_place(&header),
                    "%s is passed over as a title; if it is an edge, add its nodes to %s",
                    quoted(row_text(&header)), nodes->people->file_name);
            header.next = ahead.row;
            (void)next_row(&header);
            is_sure = is_certain;
        } else {
            pass_title(r, &ahead);
        }
        catch_up(r, &ahead);
    }
    layout->header_is_guess = header.count > 0 && !by_number && !is_sure;
    reader_close(&ahead);
    return header;
}

/* Whether a fair share of the rows begin with a smaller number than the row before. */
static int is_shuffled(const sample *rows) {
    int falls = 0;
    for (int i = 1; i < rows->count; i++)
        falls +=
            whole_number(sampled_cell(rows, i, 0)) < whole_number(sampled_cell(rows, i - 1, 0));
    return rows->count >= 10 && 4 * falls > rows->count;
}

/* Whether the rows under 0,1 or 0,1,2 are otherwise written, or know no node 0. */
static int differs_from_edges(const sample *rows, const finder *nodes) {
    int has_zero = is_known(nodes, span_of("0")) || nodes->settings->unlisted != UNLISTED_ERROR;
    for (int c = 0; c < rows->width; c++) {
        const column_profile under = profile_under(rows, 0, c);
        if (under.plains == 0 && under.filled > 0) return 1;
        has_zero |= c < 2 && under.least == 0;
    }
    return !has_zero || rows->width > 3;
}

/* The header of pandas reads as an edge too. In a sorted list, the edge 0,1 is no surprise. */
static int begins_with_pandas_header(const reader *r, const finder *nodes) {
    sample rows = take_sample(r);
    int is_header = rows.count > 1 && rows.rows[0].count > 1 && counts_its_columns(&rows, 0);
    if (is_header && sampled_cell(&rows, 0, 0).size == 0) {
        is_header = rows.rows[0].count > 2;
    } else if (is_header && rows.rows[0].count == r->width &&
               (r->delimiter != ' ' || r->width == 3)) {
        is_header = r->delimiter != ' ' && differs_from_edges(&rows, nodes);
        (is_header || r->width > 2 || is_shuffled(&rows) ? warn : note)(
            (place){r->file->name, rows.rows[0].start.line},
            "%s is taken as %s; --edge-header yes or --edge-header no settles it",
            quoted(rows.rows[0].text),
            is_header ? "the header that pandas writes"
                      : "an edge, though pandas writes such a header");
    } else {
        is_header = 0;
    }
    sample_free(&rows);
    return is_header;
}

/* The titles, with an empty one put first if, as R writes them, they are one short. */
static void take_titles(const reader *header, edge_layout *layout) {
    const int lacks_first =
        header->count == layout->width - 1 && header->row.at[0] == '"' && header->delimiter == ' ';
    if (!lacks_first) layout->width = header->count;
    span *titles = NEW(span, layout->width);
    for (int c = 0; c < layout->width; c++) titles[c] = cell_text(header, c - lacks_first);
    layout->titles = titles;
    layout->header_place = row_place(header);
    if (!is_number(cell_text(header, 0))) layout->header = row_text(header);
}

/* The most cells that the first rows use, so that weights on only some of them are seen. */
static int widest_row(const reader *r, int usual) {
    reader ahead = reader_at(r, r->next);
    int widest = usual < 2 ? 2 : usual;
    for (int i = 0; widest == 2 && i < SAMPLE_ROWS && next_row(&ahead); i++)
        if (!ahead.marked && ahead.used > 2) widest = 3;
    reader_close(&ahead);
    return widest;
}

reader open_edge_rows(source *file, const finder *nodes, edge_layout *layout) {
    reader r = reader_open(file, nodes->settings);
    if (r.delimiter == ' ' || r.delimiter == '\t') check_blanks(&r, nodes);
    r.width = usual_width(&r);
    reader header = reader_at(&r, r.next);
    if (nodes->settings->edge_header == AUTO && begins_with_pandas_header(&r, nodes)) {
        (void)next_row(&header);
        catch_up(&r, &header);
    } else {
        header = take_header(&r, nodes, layout);
    }
    layout->width = widest_row(&r, usual_width(&r));
    if (header.count > 0) take_titles(&header, layout);
    r.width = layout->width;
    reader_close(&header);
    return r;
}
