/* Rules as their file gives them, on everyone listed, whether in the graph or left out of it. */
#ifndef RULES_H
#define RULES_H

#include "dataset.h"

typedef struct written_rule {
    fairsmw_rule_kind kind;
    int32_t person, other; /* the other is a person too, or a cluster */
    size_t line;
} written_rule;

typedef struct rule_book {
    const char *file_name;
    const names *ids, *clusters;
    written_rule *items;
    int32_t count;
} rule_book;

rule_book read_rule_book(source *file, const population *people, const names *clusters,
                         const settings *s);
void put_written_rule(buffer *out, const rule_book *book, int32_t rule);

/* contradictions.c: fails on rules that cannot all hold, under a ceiling that is 0 for none. Else
   returns for each person one node that `together` ties them to, or NOT_FOUND. */
int32_t *check_rules(const rule_book *book, const dataset *d, int32_t ceiling);

#endif
