/* People whom `together` ties, directly or through others, are a party. Rules contradict each other
   if they split a party, fix two that are apart in one cluster, or overfill a cluster. */
#include "rules.h"

enum { NONE = -1, RULES_SHOWN = 8, LINES_SHOWN = 60 }; /* so many fit in a message */

/* A person's party is known by its first member, who holds its size, node and fix. */
typedef struct member {
    int32_t first_end; /* a list of the ends 2 r and 2 r + 1 of rules r that tie them */
    int32_t party, size, node;
    int32_t fix;        /* the first rule that fixes anyone in the party */
    int32_t reached_by; /* the rule by which the latest search came here */
    int32_t search;
} member;

typedef struct inquiry {
    const rule_book *book;
    member *members;
    int32_t *next_end, *queue, searches;
    char *blamed; /* for each rule */
} inquiry;

static int32_t partner(const written_rule *rule, int32_t person) {
    return rule->person == person ? rule->other : rule->person;
}

static member *party_of(const inquiry *q, int32_t person) {
    return &q->members[q->members[person].party];
}

/* Breadth first, so that chains are short. Leaves the party in the queue and returns its size. */
static int32_t search_from(inquiry *q, int32_t start) {
    int32_t count = 1;
    q->queue[0] = start;
    q->members[start].search = ++q->searches;
    for (int32_t at = 0; at < count; at++) {
        for (int32_t end = q->members[q->queue[at]].first_end; end != NONE;
             end = q->next_end[end]) {
            const int32_t person = partner(&q->book->items[end / 2], q->queue[at]);
            if (q->members[person].search == q->searches) continue;
            q->members[person].search = q->searches;
            q->members[person].reached_by = end / 2;
            q->queue[count++] = person;
        }
    }
    return count;
}

static void find_parties(inquiry *q, const dataset *d) {
    const int32_t people = q->book->ids->count;
    for (int32_t i = 0; i < people; i++)
        q->members[i] = (member){NONE, NONE, 0, NOT_FOUND, NONE, NONE, 0};
    for (int32_t end = 2 * q->book->count - 1; end >= 0; end--) {
        const written_rule *rule = &q->book->items[end / 2];
        if (rule->kind != FAIRSMW_TOGETHER) continue;
        member *tied = &q->members[end % 2 ? rule->other : rule->person];
        q->next_end[end] = tied->first_end;
        tied->first_end = end;
    }
    for (int32_t first = 0; first < people; first++) {
        member *party = &q->members[first];
        for (int32_t at = party->party == NONE ? search_from(q, first) : 0; at-- > 0;) {
            q->members[q->queue[at]].party = first;
            if (node_of(d, q->queue[at]) == NOT_FOUND) continue;
            party->size++;
            party->node = node_of(d, q->queue[at]);
        }
    }
}

static void blame_chain(inquiry *q, int32_t from, int32_t to) {
    (void)search_from(q, from);
    while (to != from) {
        q->blamed[q->members[to].reached_by] = 1;
        to = partner(&q->book->items[q->members[to].reached_by], to);
    }
}

static void blame_party(inquiry *q, int32_t person) {
    for (int32_t at = search_from(q, person) - 1; at > 0; at--)
        q->blamed[q->members[q->queue[at]].reached_by] = 1;
}

/* The rule that fixes a person's party, and the chain to it. */
static void blame_fix(inquiry *q, int32_t person) {
    const int32_t fix = party_of(q, person)->fix;
    q->blamed[fix] = 1;
    blame_chain(q, q->book->items[fix].person, person);
}

/* Names the rules that were blamed, at the line of the last. */
static NO_RETURN void refuse(const inquiry *q, const char *cause) {
    buffer list = {0};
    int32_t count = 0;
    size_t line = 0;
    for (int32_t r = 0; r < q->book->count; r++) {
        if (!q->blamed[r]) continue;
        line = q->book->items[r].line;
        if (count < RULES_SHOWN) {
            put(&list, count > 0 ? ", " : "");
            put_written_rule(&list, q->book, r);
        } else if (count < LINES_SHOWN) {
            put_format(&list, ", %s%zu", count == RULES_SHOWN ? "and those on lines " : "", line);
        }
        count++;
    }
    if (count > LINES_SHOWN) put_format(&list, " and %d more", (int)count - LINES_SHOWN);
    fail_at((place){q->book->file_name, line}, "%s: %s; change or remove %s", cause, list.bytes,
            count > 1 ? "one of these rules" : "this rule");
}

static NO_RETURN void refuse_size(const inquiry *q, int32_t size, int32_t ceiling) {
    buffer cause = {0};
    put_format(&cause, "%d nodes must share a cluster, but --max-size is %d", (int)size,
               (int)ceiling);
    refuse(q, cause.bytes);
}

/* NONE if the party is not fixed. */
static int32_t cluster_of(const inquiry *q, int32_t person) {
    const int32_t fix = party_of(q, person)->fix;
    return fix == NONE ? NONE : q->book->items[fix].other;
}

static void check_fix(inquiry *q, int32_t r) {
    const written_rule *rule = &q->book->items[r];
    member *party = party_of(q, rule->person);
    if (party->fix == NONE) party->fix = r;
    if (cluster_of(q, rule->person) == rule->other) return;
    q->blamed[r] = 1;
    blame_fix(q, rule->person);
    refuse(q, "a node cannot be in two clusters");
}

static void check_apart(inquiry *q, int32_t r) {
    const int32_t a = q->book->items[r].person, b = q->book->items[r].other;
    if (party_of(q, a) == party_of(q, b)) {
        q->blamed[r] = 1;
        blame_chain(q, a, b);
        refuse(q, a == b ? "a node cannot be apart from itself"
                         : "two nodes cannot be both together and apart");
    }
    if (cluster_of(q, a) == NONE || cluster_of(q, a) != cluster_of(q, b)) return;
    q->blamed[r] = 1;
    blame_fix(q, a);
    blame_fix(q, b);
    refuse(q, "two nodes cannot be apart and fixed in one cluster");
}

static NO_RETURN void refuse_full_cluster(inquiry *q, int32_t cluster, int32_t size,
                                          int32_t ceiling) {
    for (int32_t i = 0; i < q->book->ids->count; i++) {
        const member *party = &q->members[i];
        if (party->party != i || party->size == 0 || cluster_of(q, i) != cluster) continue;
        q->blamed[party->fix] = 1;
        blame_party(q, i);
    }
    refuse_size(q, size, ceiling);
}

static void check_sizes(inquiry *q, int32_t ceiling) {
    int32_t *fixed = NEW(int32_t, q->book->clusters->count);
    for (int32_t i = 0; i < q->book->ids->count; i++) {
        const member *party = &q->members[i];
        if (party->fix != NONE) fixed[cluster_of(q, i)] += party->size;
        if (party->size <= ceiling) continue;
        blame_party(q, i);
        refuse_size(q, party->size, ceiling);
    }
    for (int32_t c = 0; c < q->book->clusters->count; c++)
        if (fixed[c] > ceiling) refuse_full_cluster(q, c, fixed[c], ceiling);
    release(fixed);
}

int32_t *check_rules(const rule_book *book, const dataset *d, int32_t ceiling) {
    const int32_t people = book->ids->count;
    inquiry q = {
        book, NEW(member, people),   NEW(int32_t, 2 * (size_t)book->count), NEW(int32_t, people),
        0,    NEW(char, book->count)};
    find_parties(&q, d);
    for (int32_t r = 0; r < book->count; r++)
        if (book->items[r].kind == FAIRSMW_FIX) check_fix(&q, r);
    for (int32_t r = 0; r < book->count; r++)
        if (book->items[r].kind == FAIRSMW_APART) check_apart(&q, r);
    if (ceiling > 0) check_sizes(&q, ceiling);
    int32_t *nodes = NEW(int32_t, people);
    for (int32_t i = 0; i < people; i++) nodes[i] = party_of(&q, i)->node;
    release(q.members);
    release(q.next_end);
    release(q.queue);
    release(q.blamed);
    return nodes;
}
