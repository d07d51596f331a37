/* Times the bare sparse product and one application of U. No public call does either alone, so
   this file, and only this one, reaches into the header's private functions. */

#define _POSIX_C_SOURCE 200809L
#define FAIRSMW_STATIC
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include "now.h"

typedef void (*step)(fairsmw__solver *solver);

static void multiply(fairsmw__solver *solver) {
    fairsmw__each_chunk(&solver->op, fairsmw__multiply_chunk, solver->V[0], NULL, solver->V[1]);
}

static void apply(fairsmw__solver *solver) {
    fairsmw__woodbury(&solver->op, solver->V[0], solver->V[1]);
}

/* The best mean over batches of about a millisecond, beside which the clock costs nothing. */
static double best_seconds(step run, fairsmw__solver *solver) {
    const int batches = 12, batch = 1 + (int)(1000000 / solver->job->entries);
    double best = HUGE_VAL;
    for (int i = 0; i < batches; i++) {
        const double start = now();
        for (int j = 0; j < batch; j++) run(solver);
        best = fmin(best, (now() - start) / batch);
    }
    return best;
}

/* Writes the product's seconds and then the operator's. Returns a fairsmw_status. */
int bench_product(const fairsmw_graph *graph, const int32_t *groups, int32_t method,
                  double seconds[2]) {
    const fairsmw_options options = {.method = (fairsmw_method)method, .threads = 1};
    fairsmw__job job;
    fairsmw__sets sets;
    fairsmw__solver solver;
    fairsmw_status status = fairsmw__begin(&job, &options);
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, 2);
    if (!status) status = fairsmw__open(&job, FAIRSMW__EMBED, &sets);
    if (!status) fairsmw__solver_layout(&job, &solver);
    if (!status) status = fairsmw__prepare_operator(&solver.op);
    if (!status) {
        fairsmw__randomize(&solver.op.space, solver.V[0]);
        seconds[0] = best_seconds(multiply, &solver);
        seconds[1] = best_seconds(apply, &solver);
    }
    return fairsmw__end(&job, status, NULL);
}
