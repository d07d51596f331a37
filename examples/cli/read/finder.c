#include "finder.h"

#include "text/unicode.h"

#include <stdio.h>

enum { RESPELLED_BYTES = 256 };

/* The least and greatest id, if all are plain integers; else low is -1. */
typedef struct id_range {
    int64_t low, high;
} id_range;

/* 838 for 8.38e+02, and é as one character. */
static span plain_spelling(span id, char out[RESPELLED_BYTES]) {
    const size_t size = canonical_number(id, out);
    if (size > 0) return (span){out, size};
    id = trimmed(id);
    return id.size <= RESPELLED_BYTES ? (span){out, compose_accents(id, out)} : id;
}

/* The spelling that an id shares with its equals, also those that a word processor has set. */
static span common_spelling(span id, char out[RESPELLED_BYTES]) {
    id = plain_spelling(id, out);
    return id.at == out ? (span){out, undo_typography(id, out)} : id;
}

static id_range range_of(const names *ids, int any_spelling) {
    id_range range = {INT64_MAX, -1};
    if (!ids->slots) return (id_range){ids->first, ids->first + ids->count - 1};
    for (int32_t i = 0; i < ids->count && range.low >= 0; i++) {
        const int64_t number = (any_spelling ? whole_number : plain_integer)(names_get(ids, i));
        if (number < range.low) range.low = number;
        if (number > range.high) range.high = number;
    }
    return range;
}

static int is_consecutive(const names *ids, id_range range) {
    return range.low >= 0 && range.high - range.low + 1 == ids->count;
}

int64_t first_of_consecutive(const names *ids) {
    const id_range range = range_of(ids, 0);
    return is_consecutive(ids, range) ? range.low : -1;
}

static void index_directly(finder *f, id_range range) {
    const names *ids = &f->people->ids;
    release(f->nodes);
    f->nodes = NULL;
    f->first = range.low;
    f->count = (uint64_t)(range.high - range.low) + 1;
    if (!ids->slots) return;
    f->nodes = NEW(int32_t, f->count);
    for (uint64_t i = 0; i < f->count; i++) f->nodes[i] = NOT_FOUND;
    for (int32_t node = 0; node < ids->count; node++) {
        int32_t *slot = &f->nodes[whole_number(names_get(ids, node)) - range.low];
        *slot = *slot == NOT_FOUND ? node : AMBIGUOUS;
    }
}

static void index_other_spellings(finder *f) {
    const names *ids = &f->people->ids;
    char bytes[RESPELLED_BYTES];
    for (int32_t node = 0; node < ids->count; node++) {
        const span common = common_spelling(names_get(ids, node), bytes);
        if (span_equal(common, names_get(ids, node))) continue;
        const int32_t known = f->respelled.count, number = names_add(&f->respelled, common);
        const int alone = number == known && names_find(ids, common) == NOT_FOUND;
        MAKE_ROOM(f->respelled_nodes, number);
        f->respelled_nodes[number] = alone ? node : AMBIGUOUS;
    }
}

static int is_dense(const names *ids, id_range range) {
    return range.low >= 0 && range.high - range.low < 8 * (int64_t)ids->count + 4096;
}

finder finder_open(population *people, const settings *s) {
    finder f = {.people = people, .settings = s};
    const id_range range = range_of(&people->ids, 0);
    if (is_dense(&people->ids, range)) index_directly(&f, range);
    if (range.low < 0) index_other_spellings(&f);
    return f;
}

/* Consecutive ids stand for the numbers in their own order, and ids that fit the numbers stand for
   themselves. Any others go by their position in the file. */
void finder_number(finder *f, int first, int64_t n, place where) {
    population *people = f->people;
    const int32_t count = people->ids.count;
    if (people->ids_are_row_numbers) number_rows_from(people, first);
    const id_range range = range_of(&people->ids, 1);
    const int fits = range.low >= first && range.high < first + n;
    f->numbers_only = 1;
    f->stated_first = first;
    f->stated_count = n;
    if (is_consecutive(&people->ids, range) && (n == 0 || n == count)) {
        index_directly(f, range);
        f->first = first;
        if (n > 0 && range.low != first && f->settings->count_from == AUTO)
            warn(where,
                 "this file counts from %d and %s from %lld, so its node %d is taken as id %lld; "
                 "--count-from %d confirms that",
                 first, people->file_name, (long long)range.low, first, (long long)range.low,
                 first);
    } else if (fits && is_dense(&people->ids, range)) {
        index_directly(f, range);
        f->size_line = where;
    } else if (n == 0 || n == count) {
        release(f->nodes);
        f->nodes = NULL;
        f->first = first;
        f->count = (uint64_t)count;
        note(where, "its nodes are taken to come in the order of %s", people->file_name);
    } else {
        fail_at(where, "the graph has %lld nodes but %s lists %d; give each node one row there",
                (long long)n, people->file_name, (int)count);
    }
}

void finder_close(finder *f) {
    release(f->nodes);
    release(f->respelled_nodes);
    names_free(&f->respelled);
    names_free(&f->unlisted);
}

int32_t find_node(const finder *f, span id) {
    char bytes[RESPELLED_BYTES];
    if (f->numbers_only) return whole_number(id) < 0 ? NOT_FOUND : find_plain(f, whole_number(id));
    const int32_t exact = names_find(&f->people->ids, id);
    if (exact != NOT_FOUND) return exact;
    const span common = common_spelling(id, bytes);
    const int32_t other = names_find(&f->respelled, common);
    return other != NOT_FOUND ? f->respelled_nodes[other] : names_find(&f->people->ids, common);
}

int32_t find_likeness(const names *set, span name) {
    for (int32_t i = 0; i < set->count; i++)
        if (equal_folded(names_get(set, i), name)) return i;
    return NOT_FOUND;
}

const char *remark_on_missing(const population *people, span id) {
    const int32_t like = find_likeness(&people->ids, id);
    buffer text = {0};
    if (like == NOT_FOUND) return people->id_remark;
    put_format(&text, ", which has %s", quoted(names_get(&people->ids, like)));
    return text.bytes;
}

static NO_RETURN void refuse_unlisted(const finder *f, span id, place where) {
    const population *people = f->people;
    const id_range range = range_of(&people->ids, 1);
    const int64_t number = whole_number(id);
    const int may_be_shifted =
        !f->numbers_only && is_consecutive(&people->ids, range) &&
        ((range.low == 1 && number == 0) || (range.low == 0 && number == range.high + 1));
    if (may_be_shifted)
        fail_at(where,
                "node %s is not in %s, whose ids run from %d to %lld; if this file counts from %d, "
                "give --count-from %d, or else add the node there",
                quoted(id), people->file_name, (int)range.low, (long long)range.high,
                range.low == 0, range.low == 0);
    fail_at(where, "node %s is not in %s%s; add it there, or give --unlisted unknown or drop",
            quoted(id), people->file_name, remark_on_missing(people, id));
}

int32_t require_node(finder *f, span id, place where) {
    const int32_t node = find_node(f, id), count = f->people->ids.count;
    char bytes[RESPELLED_BYTES];
    if (node >= 0) return node;
    if (node == AMBIGUOUS)
        fail_at(where, "%s could be any of several ids in %s; spell it as one of them", quoted(id),
                f->people->file_name);
    if (id.size == 0) fail_at(where, "an edge lacks one of its nodes; complete or remove the row");
    if (f->settings->unlisted == UNLISTED_ERROR) {
        if (!f->people->ids_are_row_numbers || f->numbers_only || whole_number(id) != count)
            refuse_unlisted(f, id, where);
        if (!f->one_past_last.file) f->one_past_last = where;
        return count;
    }
    if (f->unlisted.count == 0) f->first_unlisted = where;
    if (f->unlisted.count == MAX_NODES - count)
        fail_at(where, "there are more than the limit of %d nodes", MAX_NODES);
    /* 8.38e+02 is 838, but 007 keeps its zeros. */
    const int as_given = id.at[0] == '0' && id.size > 1 && is_digit(id.at[1]);
    const int respell = !as_given && (whole_number(id) >= 0 || !is_number(id));
    const int32_t extra = names_add(&f->unlisted, respell ? plain_spelling(id, bytes) : id);
    return f->settings->unlisted == UNLISTED_DROP ? NOT_FOUND : count + extra;
}

int32_t require_numbered_node(finder *f, int64_t number, place where) {
    char digits[24];
    const int32_t node = find_plain(f, number);
    if (node >= 0) return node;
    (void)snprintf(digits, sizeof digits, "%lld", (long long)number);
    return require_node(f, span_of(digits), where);
}

int32_t require_index(finder *f, span number, place where) {
    const int64_t index = whole_number(number), last = f->stated_first + f->stated_count - 1;
    if (index < f->stated_first || index > last)
        fail_at(where, "%s is no node from %d to %lld; correct it%s", quoted(number),
                (int)f->stated_first, (long long)last,
                index == 0 ? ", or give --count-from 0" : " or the stated size");
    return require_numbered_node(f, index, where);
}

/* Sorted, so that their order does not depend on that of the edges. */
static void append_unlisted(finder *f, int32_t *ends, size_t end_count) {
    const int32_t listed = f->people->ids.count;
    int32_t *renumbered = names_sort(&f->unlisted);
    for (size_t i = 0; i < end_count; i++)
        if (ends[i] >= listed) ends[i] = listed + renumbered[ends[i] - listed];
    for (int32_t i = 0; i < f->unlisted.count; i++) {
        const span id = names_get(&f->unlisted, i);
        if (add_node(f->people, id, NULL, f->first_unlisted) != NOT_FOUND)
            fail_at(f->first_unlisted,
                    "node %s has no row in %s, where another has that id; add it", quoted(id),
                    f->people->file_name);
    }
    release(renumbered);
}

static int has_end(const int32_t *ends, size_t end_count, int32_t node) {
    for (size_t i = 0; i < end_count; i++)
        if (ends[i] == node) return 1;
    return 0;
}

static void count_rows_from_one(finder *f, int32_t *ends, size_t end_count) {
    const int count = (int)f->people->ids.count;
    if (has_end(ends, end_count, 0))
        fail_at(
            f->one_past_last,
            "the graph has nodes 0 to %d, but %s has only %d rows; add the missing row, or give "
            "--header no if the first is no header",
            count, f->people->file_name, count);
    warn(f->one_past_last,
         "the graph has a node %d and no node 0, so the rows of %s are counted from 1; "
         "--count-from 1 confirms that",
         count, f->people->file_name);
    for (size_t i = 0; i < end_count; i++) ends[i]--;
    number_rows_from(f->people, 1);
}

/* With ids from 0 and no edge at 0, or from 1 and none at the last, the graph may be off by one. */
static void warn_if_shifted(const finder *f, const int32_t *ends, size_t end_count) {
    const id_range range = range_of(&f->people->ids, 1);
    if (end_count == 0 || !is_consecutive(&f->people->ids, range) || range.low > 1) return;
    const int64_t unused = range.low == 0 ? 0 : range.high;
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%lld", (long long)unused);
    if (!has_end(ends, end_count, find_node(f, span_of(digits))))
        warn((place){f->people->file_name, f->people->first_line},
             "ids count from %d and node %s has no edge; give --count-from %d if the graph counts "
             "from %d, or else --count-from %d",
             (int)range.low, digits, range.low == 0, range.low == 0, (int)range.low);
}

/* A node that only the stated size speaks of has no edge and no id, so it takes no memory. */
static void check_stated_count(const finder *f) {
    const int64_t lacking = f->stated_count - f->people->ids.count - f->unlisted.count;
    if (!f->size_line.file || lacking <= 0) return;
    fail_or_warn(
        f->settings->unlisted == UNLISTED_ERROR, f->size_line,
        "this claims %lld nodes, %lld of them with no edge and no row in %s; correct it, add them "
        "there, or let --unlisted drop leave them out",
        (long long)f->stated_count, (long long)lacking, f->people->file_name);
}

static void record_numbers(const finder *f, int32_t listed) {
    population *people = f->people;
    for (uint64_t i = 0; i < f->count; i++) {
        const int64_t number = f->first + (int64_t)i;
        if (find_plain(f, number) >= 0)
            set_graph_number(people, find_plain(f, number), number - f->stated_first,
                             f->stated_count);
    }
    for (int32_t node = listed; node < people->ids.count; node++)
        set_graph_number(people, node,
                         whole_number(names_get(&people->ids, node)) - f->stated_first,
                         f->stated_count);
}

void finder_settle(finder *f, int32_t *ends, size_t end_count) {
    const int unlisted = (int)f->unlisted.count, drops = f->settings->unlisted == UNLISTED_DROP;
    const int32_t listed = f->people->ids.count;
    check_stated_count(f);
    if (unlisted > 0) {
        warn(f->first_unlisted, "%s lacks %d node%s, %s among them: %s", f->people->file_name,
             unlisted, plural((size_t)unlisted), quoted(names_get(&f->unlisted, 0)),
             drops ? "their edges are dropped" : "they come last, with unknown group");
        if (!drops) append_unlisted(f, ends, end_count);
    } else if (f->one_past_last.file) {
        count_rows_from_one(f, ends, end_count);
    } else if (!f->numbers_only) {
        warn_if_shifted(f, ends, end_count);
    }
    if (f->stated_count > 0) record_numbers(f, listed);
}
