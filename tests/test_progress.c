/* The progress callback: what it is told, and cancelling at every one of its calls. */
#include "support/calls.h"
#include "support/heap.h"
#include "support/verify.h"

#include <limits.h>

#define STAGE(name) (1u << FAIRSMW_STAGE_##name)

typedef struct watcher {
    int calls, cancel_at;
    unsigned stages;
} watcher;

static int watch(void *user, fairsmw_stage stage, fairsmw_real done) {
    watcher *w = user;
    CHECK(stage <= FAIRSMW_STAGE_REFINE && done >= 0 && done <= 1);
    w->stages |= 1u << stage;
    return ++w->calls == w->cancel_at;
}

/* Cancels at about so many of the calls, the first and the last among them. Returns the stages that
   a whole run goes through. */
static unsigned cancel_at_calls(int tries, call c, const inputs *in, fairsmw_options options) {
    const outcome unwatched = make_call(c, in, &options);
    watcher whole = {0, 0, 0};
    options.progress = watch;
    options.progress_user = &whole;
    check_context("%s, %s", call_names[c], method_names[options.method]);
    CHECK(make_call(c, in, &options).digest == unwatched.digest);
    for (int at = 1; at <= whole.calls; at++) {
        if (at > 1 && (whole.calls - at) % (1 + whole.calls / tries) != 0) continue;
        watcher part = {0, at, 0};
        options.progress_user = &part;
        check_context("%s, %s, call %d", call_names[c], method_names[options.method], at);
        CHECK_EQUAL(make_call(c, in, &options).status, FAIRSMW_CANCELLED);
        CHECK_EQUAL(part.calls, at);
    }
    return whole.stages;
}

static unsigned cancel_at_every_call(call c, const inputs *in, fairsmw_options options) {
    return cancel_at_calls(INT_MAX, c, in, options);
}

static void cancelling_the_solver(void) {
    const inputs in = sample_inputs(150, 3, 3), repeated = inputs_on(ring(80), 1, 3);
    for (EACH_METHOD(method)) {
        const fairsmw_options options = {.method = method, .low_memory = method % 2 != 0};
        CHECK_EQUAL(cancel_at_every_call(EMBED, &in, options), STAGE(PREPARE) | STAGE(SOLVE));
        if (method <= FAIRSMW_RW) cancel_at_every_call(EMBED, &repeated, options);
    }
}

/* Without a filter each product adds a vector to the basis, so no restart could follow more
   products than the workspace has room for vectors. */
static void cancelling_the_filtered_solver(void) {
    const inputs in = inputs_on(grid(4, 400), 1, 3);
    const fairsmw_options options = {0};
    const fairsmw_report report = make_call(EMBED, &in, &options).report;
    const size_t vectors = heap.last_size / ((size_t)in.n * sizeof(fairsmw_real));
    CHECK_AT_LEAST(report.products, (size_t)(report.restarts + 1) * vectors);
    CHECK(cancel_at_every_call(EMBED, &in, options) & STAGE(SOLVE));
}

/* Keeps the longest stride that the set-up makes between two reports, and how far it got. */
static int follow_set_up(void *user, fairsmw_stage stage, fairsmw_real done) {
    double *longest = user, *reached = longest + 1;
    if (stage != FAIRSMW_STAGE_PREPARE) return 1;
    if (done - *reached > *longest) *longest = done - *reached;
    *reached = done;
    return 0;
}

/* Factoring the small matrices takes time as the cube of the number of groups. */
static void setting_up_many_groups_shows_progress(void) {
    const inputs in = inputs_on(ring(500), 250, 2);
    for (fairsmw_method method = FAIRSMW_SYM; method <= FAIRSMW_RW; method++) {
        double seen[2] = {0, 0};
        const fairsmw_options options = {
            .method = method, .progress = follow_set_up, .progress_user = seen};
        CHECK_EQUAL(make_call(EMBED, &in, &options).status, FAIRSMW_CANCELLED);
        CHECK_AT_MOST(seen[0], 0.1);
        CHECK_AT_LEAST(seen[1], 0.9);
    }
    const inputs fewer = inputs_on(ring(80), 40, 2);
    const fairsmw_options options = {0};
    cancel_at_every_call(EMBED, &fewer, options);
}

static void cancelling_the_rounding(void) {
    const inputs in = sample_inputs(150, 3, 3);
    const fairsmw_options kmeans = {.rounding = FAIRSMW_ROUND_KMEANS};
    CHECK_EQUAL(cancel_at_every_call(ROUND, &in, kmeans), STAGE(KMEANS));
    for (int low_memory = 0; low_memory <= 1; low_memory++) {
        const fairsmw_options fair = {.low_memory = low_memory};
        CHECK(cancel_at_every_call(ROUND, &in, fair) & STAGE(REFINE));
    }
}

static void cancelling_the_whole_run(void) {
    const inputs in = sample_inputs(100, 2, 3);
    const fairsmw_options options = {0};
    CHECK_EQUAL(cancel_at_every_call(CLUSTER, &in, options),
                STAGE(PREPARE) | STAGE(SOLVE) | STAGE(KMEANS) | STAGE(REFINE));
}

static void cancelling_with_terms(void) {
    for (int previous = 0; previous <= 1; previous++) {
        inputs in = sample_inputs(100, 2, 3);
        const fairsmw_options options = with_terms(&in, previous);
        CHECK(cancel_at_calls(30, CLUSTER, &in, options) & STAGE(REFINE));
    }
}

/* The rules cannot all be kept, so the repair runs for as long as it may. */
static void cancelling_a_long_repair(void) {
    const fairsmw_rule triangle[] = {
        {FAIRSMW_APART, 0, 1}, {FAIRSMW_APART, 1, 2}, {FAIRSMW_APART, 2, 0}};
    const inputs in = sample_inputs(30, 2, 2);
    const fairsmw_options options = {.rules = triangle, .rule_count = 3, .previous = in.labels};
    CHECK_EQUAL(make_call(CLUSTER, &in, &options).status, FAIRSMW_FALLS_SHORT);
    CHECK(cancel_at_calls(20, CLUSTER, &in, options) & STAGE(REFINE));
}

static void cancelling_a_coarsened_run(void) {
    const inputs in = inputs_on(grid(120, 100), 2, 4);
    fairsmw_details details;
    const fairsmw_options options = {.effort = 1, .details = &details}, rough = {.approximate = 1};
    make_call(CLUSTER, &in, &options);
    CHECK_AT_MOST(details.solved_nodes, in.n / 2.0);
    CHECK_EQUAL(cancel_at_calls(20, CLUSTER, &in, options),
                STAGE(PREPARE) | STAGE(SOLVE) | STAGE(KMEANS) | STAGE(REFINE));
    CHECK(cancel_at_calls(10, EMBED, &in, rough) & STAGE(SOLVE));
}

static void cancelling_the_builders(void) {
    const inputs in = sample_inputs(3000, 2, 2);
    const fairsmw_options options = {0};
    CHECK_EQUAL(cancel_at_every_call(FROM_EDGES, &in, options), STAGE(BUILD));
    CHECK_EQUAL(cancel_at_every_call(FROM_POINTS, &in, options), STAGE(BUILD));
}

int main(void) {
    RUN(cancelling_the_solver);
    RUN(cancelling_the_filtered_solver);
    RUN(setting_up_many_groups_shows_progress);
    RUN(cancelling_the_rounding);
    RUN(cancelling_the_whole_run);
    RUN(cancelling_with_terms);
    RUN(cancelling_a_long_repair);
    RUN(cancelling_a_coarsened_run);
    RUN(cancelling_the_builders);
    return check_done();
}
