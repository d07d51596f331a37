/* Finds the node that a graph or a list of labels means by an id. */
#ifndef FINDER_H
#define FINDER_H

#include "population.h"
#include "text/numbers.h"

enum { AMBIGUOUS = -2 };

typedef struct finder {
    population *people;
    const settings *settings;

    /* The plain integers first to first + count - 1 are looked up directly. */
    int64_t first;
    uint64_t count;
    int32_t *nodes;                     /* NULL if they are the nodes in order */
    int numbers_only;                   /* the graph numbers the nodes, whatever their ids are */
    int64_t stated_first, stated_count; /* those numbers, if its format states them */

    names respelled; /* the common spelling of each id that has another */
    int32_t *respelled_nodes;

    names unlisted;
    place first_unlisted;
    place size_line;     /* where the graph states more nodes than there are ids */
    place one_past_last; /* where the graph first names the row after the last */
} finder;

/* The least of the ids, if they are consecutive integers in any order, or else -1. */
int64_t first_of_consecutive(const names *ids);

/* Matches an id to itself, or else to the one id that is the same number or the same letters. */
finder finder_open(population *people, const settings *s);

/* For a graph whose n nodes are numbered from `first`, or 0 if n is not known. */
void finder_number(finder *f, int first, int64_t n, place where);
void finder_close(finder *f);

/* A node, NOT_FOUND or AMBIGUOUS. These two may run on any thread. */
int32_t find_node(const finder *f, span id);

static inline int32_t find_plain(const finder *f, int64_t number) {
    const uint64_t offset = (uint64_t)(number - f->first);
    if (offset < f->count) return f->nodes ? f->nodes[offset] : (int32_t)offset;
    return f->count > 0 ? NOT_FOUND : names_find_integer(&f->people->ids, number);
}

/* A name that differs only in letter case, or NOT_FOUND. It looks at them all. */
int32_t find_likeness(const names *set, span name);

/* Why an id may not have been found, as a clause to follow the name of GROUPS, or "". */
const char *remark_on_missing(const population *people, span id);

/* A node for a graph's id, as --unlisted says: NOT_FOUND only if its edges are to be dropped. */
int32_t require_node(finder *f, span id, place where);
int32_t require_numbered_node(finder *f, int64_t number, place where);
int32_t require_index(finder *f, span number, place where); /* it must be one of those stated */

/* Settles what had to wait for the whole graph, and renumbers the ends of its edges to match. */
void finder_settle(finder *f, int32_t *ends, size_t end_count);

#endif
