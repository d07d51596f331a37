/* Everything that the summary, the JSON report and the page show. */
#ifndef RESULT_H
#define RESULT_H

#include "read/dataset.h"

/* An embedding and its eigenvalues, with the shift added. Zeroed if there is none. */
typedef struct spectrum {
    int32_t count;
    double *embedding, *eigenvalues;
    fairsmw_report report;
} spectrum;

typedef struct result {
    const settings *settings;
    const dataset *data;

    int32_t k, h;
    names cluster_names;
    int32_t *labels;
    spectrum solved;
    double embed_seconds, round_seconds, started;
    int enforces_floors;

    fairsmw_report audit;
    fairsmw_cluster_score *scores;
    int32_t *counts;      /* k rows of h */
    int32_t *group_sizes; /* h of them */
    int32_t unknown;      /* nodes in no group */
    double error_rate;    /* against --truth, or -1 */
} result;

static inline const int32_t *counts_of(const result *r, int32_t cluster) {
    return r->counts + (size_t)cluster * (size_t)r->h;
}

int32_t unknown_in(const result *r, int32_t cluster);
int meets_floors(const result *r);
int converged(const result *r);

/* Writes the indices of at most `room` of the largest sizes, rising, and returns how many. */
int32_t choose_largest(const int32_t *sizes, int32_t count, int32_t room, int32_t *chosen);

/* One sentence or two on whether the floors are met, and if not why. */
void put_verdict(buffer *out, const result *r);

/* The settings that shape the result. The value is as JSON writes it, less any quotes. */
typedef void (*setting_visitor)(buffer *out, const char *key, span value, int is_text);
void visit_settings(buffer *out, const result *r, setting_visitor visit);
void visit_inputs(buffer *out, const result *r, setting_visitor visit);

/* The fewest digits that read back as the same double. */
void put_exact(buffer *out, double x);

/* Cut, not rounded, to three decimals, so that a figure short of its floor never prints as met. */
double shown_proportionality(double proportionality);

void put_summary(buffer *out, const result *r);
void put_json(buffer *out, const result *r);
void put_page(buffer *out, const result *r, const spectrum *shown);

#endif
