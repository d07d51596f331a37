/* What was checked and how it came out, in plain words and from the final labels alone. */
#ifndef VERDICT_H
#define VERDICT_H

#include "result.h"

typedef enum standing { UNCHECKED, MET, MISSED } standing;

typedef struct check {
    standing standing;
    buffer text;
} check;

typedef struct verdict {
    standing outcome; /* MET only if nothing is missed, and shares were checked */
    check *checks;
    int count;
    int meets_proportionality, meets_floors; /* a group left out has no share of any cluster */
    int misses_more;                         /* than the floors on the nodes that have a cluster */
    buffer floors;                           /* a sentence or two on those */
    buffer cause;                            /* the first thing that is missed, if any */
    buffer message;                          /* both */
} verdict;

verdict judge(const result *r);

/* "passes", "falls short" or "not judged". */
const char *outcome_words(standing outcome);

/* A sentence on the clusters' pieces and the nodes stranded. */
void put_cohesion(buffer *out, const result *r);

#endif
