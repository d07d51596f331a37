#include "constraints.h"

#include "labels.h"
#include "rules.h"

static void note_rules(const rule_book *book) {
    int counts[FAIRSMW_FIX + 1] = {0};
    for (int32_t r = 0; r < book->count; r++) counts[book->items[r].kind]++;
    note((place){book->file_name, 0}, "%d rule%s: %d together, %d apart, %d fix", (int)book->count,
         plural((size_t)book->count), counts[FAIRSMW_TOGETHER], counts[FAIRSMW_APART],
         counts[FAIRSMW_FIX]);
}

/* For one who is left out, another whom they must be with stands in, so that no chain breaks. */
static fairsmw_rule on_nodes(written_rule rule, const dataset *d, const int32_t *stand_ins) {
    fairsmw_rule moved = {rule.kind, node_of(d, rule.person), rule.other};
    if (moved.node == NOT_FOUND) moved.node = stand_ins[rule.person];
    if (rule.kind == FAIRSMW_FIX) return moved;
    moved.other = node_of(d, rule.other);
    if (moved.other == NOT_FOUND) moved.other = stand_ins[rule.other];
    return moved;
}

static int names_one_left_out(written_rule rule, const dataset *d) {
    return node_of(d, rule.person) == NOT_FOUND ||
           (rule.kind != FAIRSMW_FIX && node_of(d, rule.other) == NOT_FOUND);
}

static void warn_of_left_out(const rule_list *rules, const rule_book *book, int32_t first) {
    buffer text = {0};
    put_written_rule(&text, book, first);
    warn((place){rules->file_name, 0},
         "%d rule%s a node that is left out, and hold%s only for those who must be with it; the "
         "first is %s",
         (int)rules->on_left_out, rules->on_left_out > 1 ? "s name" : " names",
         rules->on_left_out > 1 ? "" : "s", text.bytes);
    release(text.bytes);
}

void read_rules(source *file, dataset *d, const names *clusters, const settings *s) {
    const rule_book book = read_rule_book(file, &d->people, clusters, s);
    int32_t *stand_ins = check_rules(&book, d, s->max_size), first_left_out = 0;
    rule_list *rules = &d->rules;
    *rules =
        (rule_list){file->name,       0, 0, NEW(fairsmw_rule, book.count), NEW(size_t, book.count),
                    NEW(rule_book, 1)};
    *rules->book = book;
    note_rules(&book);
    for (int32_t r = 0; r < book.count; r++)
        if (names_one_left_out(book.items[r], d) && rules->on_left_out++ == 0) first_left_out = r;
    if (rules->on_left_out > 0) warn_of_left_out(rules, &book, first_left_out);
    for (int32_t r = 0; r < book.count; r++) {
        const fairsmw_rule rule = on_nodes(book.items[r], d, stand_ins);
        if (rule.node == NOT_FOUND || rule.other == NOT_FOUND) continue;
        if (rule.kind == FAIRSMW_TOGETHER && rule.node == rule.other) continue;
        rules->items[rules->count] = rule;
        rules->lines[rules->count] = book.items[r].line;
        book.items[rules->count++] = book.items[r];
    }
    rules->book->count = rules->count;
    release(stand_ins);
}

void put_rule(buffer *out, const dataset *d, int32_t rule) {
    put_written_rule(out, d->rules.book, rule);
}

void refuse_rules(const dataset *d, int32_t rule, const char *cause) {
    buffer text = {0};
    if (rule < 0 || rule >= d->rules.count) fail("%s", cause);
    put_rule(&text, d, rule);
    fail_at((place){d->rules.file_name, d->rules.lines[rule]}, "%s; see %s", cause, text.bytes);
}

void read_previous(source *file, dataset *d, const names *clusters, const settings *s) {
    int32_t *of_person = read_earlier_labels(file, d, clusters, s), unplaced = 0;
    d->previous = NEW(int32_t, d->graph.n);
    for (int32_t person = 0; person < d->people.ids.count; person++) {
        if (node_of(d, person) == NOT_FOUND) continue;
        d->previous[node_of(d, person)] =
            of_person[person] < 0 ? FAIRSMW_UNKNOWN : of_person[person];
        unplaced += of_person[person] < 0;
    }
    if (unplaced == d->graph.n)
        fail_at(whole_file(file), "no node of %s has a cluster here; is this the right file?",
                d->people.file_name);
    if (unplaced > 0)
        note(whole_file(file), "%d node%s new, with no earlier cluster", (int)unplaced,
             unplaced > 1 ? "s are" : " is");
    release(of_person);
}

static void check_room(int32_t n, int32_t k, const settings *s) {
    if (s->max_size > 0 && (int64_t)k * s->max_size < n)
        fail("%d cluster%s of --max-size %d cannot hold %d nodes; it takes --max-size %d or %d "
             "clusters at "
             "least",
             (int)k, plural((size_t)k), s->max_size, (int)n, (int)((n - 1) / k + 1),
             (int)((n - 1) / s->max_size + 1));
}

void read_constraints(dataset *d, const names *clusters, const settings *s) {
    check_room(d->graph.n, clusters->count, s);
    if (s->rules) {
        source file = source_load(s->rules);
        read_rules(&file, d, clusters, s);
        source_free(&file);
    }
    if (s->previous) {
        source file = source_load(s->previous);
        read_previous(&file, d, clusters, s);
        source_free(&file);
    }
}
