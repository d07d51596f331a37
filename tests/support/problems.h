/* Problems for fair rounding, and a judge of labels that works from the definitions, in integers.
   Only `clustered`, `rounded` and `audited` call the library. */
#ifndef PROBLEMS_H
#define PROBLEMS_H

#include "graphs.h"

typedef struct problem {
    fairsmw_graph graph;
    int32_t n, k;
    int32_t attributes, h;
    const int32_t *groups;
    int32_t first[FAIRSMW_MAX_ATTRIBUTES + 1]; /* where each attribute's groups start among the h */
    int32_t percent, min_size;                 /* the floors; 0 is off */
    fairsmw_options options;                   /* all else */
} problem;

/* With the default floors. */
problem problem_on(edge_list edges, const int32_t *groups, int32_t attributes, int32_t k);

/* On a path, with one attribute whose groups have the given sizes and lie in runs. */
problem runs(const int32_t *sizes, int32_t h, int32_t k);

/* Any kind of graph, with groups of uneven size, some unknown, and floors from off to strict. */
problem any_problem(int seed, int32_t most_nodes, int32_t attributes, int32_t most_groups,
                    int32_t most_k);

/* Communities, with sizes within one of even and attributes that follow the communities. The labels
   in `witness` cut across those, and meet everything. n / k must be at least 20. */
problem solvable_problem(uint64_t *state, int32_t n, int32_t attributes, int32_t k,
                         int32_t **witness);

void add_rule(problem *p, fairsmw_rule_kind kind, int32_t node, int32_t other);

/* Rules of the first `kinds` kinds, on random nodes, that these labels keep. */
void add_rules_kept_by(problem *p, uint64_t *state, const int32_t *labels, int32_t count,
                       int32_t kinds);

/* The nodes dealt out in turn, group after group, the unknown last. For one attribute. */
int32_t *dealt(const problem *p);

/* Steps through all k^n labels from zeros, and returns 0 after the last. */
int next_labels(const problem *p, int32_t *labels);

int32_t *counts_of(const problem *p, const int32_t *labels); /* k rows of h */
int32_t smallest_size(const problem *p, const int32_t *labels);
int32_t largest_size(const problem *p, const int32_t *labels);
int32_t moves_from(const problem *p, const int32_t *previous, const int32_t *labels);
double ncut_of(const problem *p, const int32_t *labels);

/* Whether group g, of the h, has its floor in every cluster. */
int group_is_fair(const problem *p, const int32_t *labels, int32_t g);

/* The SHORT_OF flags that the labels deserve. An empty cluster is short of size. */
uint32_t shortfalls(const problem *p, const int32_t *labels);

typedef struct result {
    fairsmw_status status;
    fairsmw_report report;
    fairsmw_details details;
    int32_t *labels;
} result;

/* Each makes its call, and holds every verdict and figure to the judge's. With an even seed, the
   call gets a workspace of exactly the size that it asks for. `rounded` starts from pure noise. */
result clustered(const problem *p);
result rounded(const problem *p);
result audited(const problem *p, const int32_t *labels);

#endif
