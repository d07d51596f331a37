/* The library as a shared object for ours.py, with a stopwatch on each stage of a call. */

#define _POSIX_C_SOURCE 200809L
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include "now.h"

#include <stdio.h>

enum { STAGES = FAIRSMW_STAGE_REFINE + 1 };

/* One call's settings and what came of it. ours.py mirrors this. */
typedef struct bench_call {
    int32_t k, method, rounding, effort, seed;
    int32_t floor_off, min_size, max_size, attributes, rule_count, max_moves;
    const fairsmw_rule *rules;
    const int32_t *previous;
    int32_t status, flags, products, restarts;
    double stage_seconds[STAGES];
    char kernel[16], message[256];
} bench_call;

typedef struct stopwatch {
    double *seconds, since;
    fairsmw_stage stage;
} stopwatch;

static void lap(stopwatch *watch) {
    const double time = now();
    watch->seconds[watch->stage] += time - watch->since;
    watch->since = time;
}

static int on_progress(void *user, fairsmw_stage stage, fairsmw_real done) {
    stopwatch *watch = user;
    (void)done;
    if (stage != watch->stage) lap(watch);
    watch->stage = stage;
    return 0;
}

static void record(const fairsmw_report *report, bench_call *call) {
    call->flags = (int32_t)report->flags;
    call->products = report->products;
    call->restarts = report->restarts;
    (void)snprintf(call->kernel, sizeof call->kernel, "%s", report->kernel ? report->kernel : "");
    (void)snprintf(call->message, sizeof call->message, "%s", report->message);
}

/* The arrays given pick the entry point: an embedding alone is written by fairsmw_embed, labels
   alone by fairsmw_cluster, and with both fairsmw_round reads the one and writes the other. */
void bench_run(const fairsmw_graph *graph, const int32_t *groups, double *embedding,
               double *eigenvalues, int32_t *labels, bench_call *call) {
    stopwatch watch = {call->stage_seconds, now(), FAIRSMW_STAGE_PREPARE};
    const fairsmw_options options = {.method = (fairsmw_method)call->method,
                                     .rounding = (fairsmw_rounding)call->rounding,
                                     .proportionality = call->floor_off ? FAIRSMW_OFF : 0,
                                     .min_size = call->min_size,
                                     .effort = call->effort,
                                     .seed = (uint64_t)call->seed,
                                     .progress = on_progress,
                                     .progress_user = &watch,
                                     .threads = 1,
                                     .attributes = call->attributes,
                                     .max_size = call->max_size,
                                     .rules = call->rules,
                                     .rule_count = call->rule_count,
                                     .previous = call->previous,
                                     .max_moves = call->max_moves};
    const int32_t k = call->k;
    fairsmw_report report;
    if (!labels)
        call->status = fairsmw_embed(graph, groups, k, &options, embedding, eigenvalues, &report);
    else if (!embedding)
        call->status = fairsmw_cluster(graph, groups, k, &options, labels, &report);
    else
        call->status = fairsmw_round(graph, groups, k, embedding, &options, labels, &report);
    lap(&watch);
    record(&report, call);
}
