/* Everything that the summary, the JSON report and the page show. */
#ifndef RESULT_H
#define RESULT_H

#include "cohesion.h"
#include "read/dataset.h"

/* An embedding, if it was wanted, and its eigenvalues with the shift added. Zeroed if none. */
typedef struct spectrum {
    int32_t count;
    int32_t solved_nodes; /* fewer than the graph's, if it was coarsened */
    double *embedding, *eigenvalues;
    fairsmw_report report;
} spectrum;

/* Other labels for the same problem, made with fewer floors. */
typedef struct comparison {
    double weight_kept;
    fairsmw_report report;
} comparison;

/* How the clusters mirror one attribute. Its groups count from 0 here. */
typedef struct mirror {
    const char *title;
    const names *groups;
    int32_t first;        /* where they begin among those of all attributes */
    const int32_t *sizes; /* of each */
    int32_t known;        /* their sum */
    double proportionality, average_balance;
    double least_ratio, most_ratio; /* of a group's share of a cluster to its share of the whole */
    int32_t worst_group, worst_cluster;
} mirror;

/* A group with members that are listed, but have no cluster. */
typedef struct omission {
    int32_t attribute;
    span group; /* with no text for the nodes of unknown group */
    int32_t listed, left_out;
} omission;

typedef struct result {
    const settings *settings;
    const dataset *data;

    int32_t k, h;
    names cluster_names;
    int32_t *labels;
    int enforces_floors;
    fairsmw_report labelling; /* of the call that made the labels */
    int32_t solved_nodes;     /* of the graph that it embedded */
    spectrum exact;
    double started, embed_seconds, round_seconds, spectrum_seconds, page_seconds;

    /* For the page alone. */
    spectrum rough;
    comparison comparisons[2]; /* the last has both floors off */
    int comparison_count;

    /* These are score_labels' to fill. */
    fairsmw_report audit;
    fairsmw_cluster_score *scores;
    int32_t *counts;      /* k rows of h */
    int32_t *group_sizes; /* h of them */
    int32_t unknown;      /* nodes that lack a group in some attribute */
    mirror *mirrors;      /* one for each attribute */
    double whole_balance; /* the population's, and so that of a perfect mirror */
    omission *omissions;
    int32_t omission_count;
    int32_t moves, new_nodes; /* against --previous */

    cohesion *cohesions; /* one for each cluster */
    double weight_kept;  /* or -1 */
    double error_rate;   /* against --truth, or -1 */
} result;

/* Counts and judges the labels. It first numbers the groups by their names. */
void score_labels(result *r, dataset *d);

/* A cluster's members in each of the attribute's groups. */
static inline const int32_t *counts_of(const result *r, const mirror *m, int32_t cluster) {
    return r->counts + (size_t)cluster * (size_t)r->h + m->first;
}

int32_t known_in(const result *r, const mirror *m, int32_t cluster);
double balance_of(const mirror *m, const int32_t *counts);

/* min(r, 1/r), where r is the group's share of those counted over its share of the whole. */
double likeness(const mirror *m, int32_t group, int32_t count, int32_t known);
double proportionality_in(const result *r, const mirror *m, int32_t cluster);

static inline int is_whole_group(const omission *o) {
    return o->group.at && o->left_out == o->listed;
}

int breaks_rule(const result *r, int32_t rule);
int converged(const result *r);

/* Writes the indices of at most `room` of the largest sizes, rising, and returns how many. */
int32_t choose_largest(const int32_t *sizes, int32_t count, int32_t room, int32_t *chosen);

/* Cut, not rounded, to three decimals, so that a figure short of its floor never prints as met. */
double shown_proportionality(double proportionality);

#endif
