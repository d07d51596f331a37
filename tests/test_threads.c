/* Results are the same to the bit on any number of threads, and separate calls may run at once. */
#define _POSIX_C_SOURCE 200809L
#include "support/calls.h"
#include "support/verify.h"

#include <pthread.h>
#include <string.h>

enum { MOST_THREADS = 8, LARGE = 50000 };

typedef struct pool {
    int32_t threads;
    int loops, busy;
    pthread_t caller;
} pool;

typedef struct share {
    fairsmw_task task;
    void *context;
    int32_t last, stride;
} share;

/* Backwards, since a pool may take its tasks in any order. */
static void *run_share(void *argument) {
    const share *s = argument;
    for (int32_t i = s->last; i >= 0; i -= s->stride) s->task(s->context, i);
    return NULL;
}

static void run_together(void *(*work)(void *), void *arguments, size_t size, int count) {
    pthread_t threads[MOST_THREADS];
    int started = 0;
    while (started < count && CHECK(!pthread_create(&threads[started], NULL, work,
                                                    (char *)arguments + (size_t)started * size)))
        started++;
    while (started > 0) pthread_join(threads[--started], NULL);
}

static void parallel_for(void *user, int32_t count, fairsmw_task task, void *context) {
    pool *p = user;
    share shares[MOST_THREADS];
    CHECK(!p->busy && pthread_equal(p->caller, pthread_self()));
    p->busy = 1;
    p->loops++;
    for (int32_t t = 0; t < p->threads; t++)
        shares[t] = (share){task, context, count - 1 - t, p->threads};
    run_together(run_share, shares, sizeof *shares, p->threads);
    p->busy = 0;
}

static int progress_on_the_caller(void *user, fairsmw_stage stage, fairsmw_real done) {
    (void)stage;
    (void)done;
    return !pthread_equal(((pool *)user)->caller, pthread_self());
}

static void check_any_pool(call c, const inputs *in, fairsmw_options options, int32_t threads) {
    pool p = {threads, 0, 0, pthread_self()};
    options.parallel_for = parallel_for;
    options.progress = progress_on_the_caller;
    options.parallel_user = options.progress_user = &p;
    options.threads = 1;
    check_context("%s, %s, %d threads", call_names[c], method_names[options.method], (int)threads);
    const outcome alone = make_call(c, in, &options);
    CHECK_AT_LEAST(alone.status, FAIRSMW_OK);
    CHECK_EQUAL(p.loops, 0);
    options.threads = threads;
    CHECK(make_call(c, in, &options).digest == alone.digest);
    CHECK(p.loops > 0);
}

static void pool_gives_the_same_labels(void) {
    const inputs in = sample_inputs(LARGE, 3, 3);
    const fairsmw_options fair = {.effort = 1}, kmeans = {.rounding = FAIRSMW_ROUND_KMEANS};
    check_any_pool(CLUSTER, &in, fair, 2);
    check_any_pool(ROUND, &in, kmeans, 5);
}

/* Large enough that coarsening and refinement are split into parts. */
static edge_list large_map(void) { return grid(340, 200); }

static void pool_gives_the_same_labels_on_a_coarsened_map(void) {
    const inputs few = inputs_on(large_map(), 2, 4), many = inputs_on(few.edges, 2, 24);
    fairsmw_details details;
    const fairsmw_options options = {.effort = 1, .details = &details};
    check_any_pool(CLUSTER, &few, options, 2);
    CHECK_AT_MOST(details.solved_nodes, few.n / 2.0);
    check_any_pool(CLUSTER, &many, options, 7);
}

static void pool_gives_the_same_labels_with_terms(void) {
    for (int previous = 0; previous <= 1; previous++) {
        inputs in = inputs_on(large_map(), 2, 4);
        const fairsmw_options options = with_terms(&in, previous);
        check_any_pool(CLUSTER, &in, options, 3);
    }
}

static void pool_gives_the_same_embedding(void) {
    const inputs in = sample_inputs(LARGE + 3, 3, 2);
    for (EACH_METHOD(method)) {
        const fairsmw_options options = {
            .method = method, .max_products = 120, .low_memory = method == FAIRSMW_SC};
        check_any_pool(EMBED, &in, options, 2 + (int32_t)method);
    }
}

/* Repeated eigenvalues, weights and many groups each take passes of their own. */
static void pool_gives_the_same_on_harder_input(void) {
    const edge_list edges = hypercube(15);
    const fairsmw_options options = {0}, brief = {.max_products = 60, .effort = 1};
    const inputs repeated = inputs_on(edges, 1, 4);
    check_any_pool(EMBED, &repeated, options, 3);
    for (size_t e = 0; e < edges.count; e++) edges.weights[e] = REAL(1 + e % 5);
    const inputs varied = inputs_on(edges, 40, 3);
    check_any_pool(CLUSTER, &varied, brief, 4);
    check_any_pool(AUDIT, &varied, options, MOST_THREADS);
}

static void pool_gives_the_same_graph(void) {
    const inputs in = sample_inputs(LARGE, 1, 2);
    const fairsmw_options options = {0};
    check_any_pool(FROM_POINTS, &in, options, 3);
    check_any_pool(FROM_EDGES, &in, options, 2);
}

static void openmp_gives_the_same_labels(void) {
#ifdef _OPENMP
    const inputs in = sample_inputs(LARGE, 3, 3);
    const call calls[] = {CLUSTER, EMBED, FROM_POINTS};
    for (int c = 0; c < COUNT(calls); c++) {
        fairsmw_options options = {.threads = 1};
        const uint64_t alone = make_call(calls[c], &in, &options).digest;
        for (options.threads = 0; options.threads <= 3; options.threads += 3)
            CHECK(make_call(calls[c], &in, &options).digest == alone);
    }
#else
    check_skip("built without -fopenmp");
#endif
}

typedef struct client {
    const inputs *in;
    fairsmw_options options;
    fairsmw_status status;
    int32_t *labels;
} client;

static void *cluster_alone(void *argument) {
    client *c = argument;
    c->status = fairsmw_cluster(&c->in->graph, c->in->groups, 3, &c->options, c->labels, NULL);
    return NULL;
}

static void calls_on_separate_workspaces_run_at_once(void) {
    const inputs in = sample_inputs(600, 3, 3);
    client clients[6];
    for (EACH_METHOD(method)) {
        fairsmw_options options = {.method = method};
        const size_t size = memory_needed(CLUSTER, &in, &options);
        options = with_memory(options, CLUSTER, NEW(char, size), size);
        clients[method] = (client){&in, options, FAIRSMW_CANCELLED, NEW(int32_t, in.n)};
    }
    run_together(cluster_alone, clients, sizeof *clients, COUNT(clients));
    for (EACH_METHOD(method)) {
        client again = clients[method];
        again.labels = NEW(int32_t, in.n);
        cluster_alone(&again);
        CHECK(again.status >= FAIRSMW_OK && again.status == clients[method].status);
        CHECK(!memcmp(again.labels, clients[method].labels, (size_t)in.n * sizeof(int32_t)));
    }
}

int main(void) {
    RUN(calls_on_separate_workspaces_run_at_once);
    RUN(pool_gives_the_same_labels);
    RUN(pool_gives_the_same_labels_on_a_coarsened_map);
    RUN(pool_gives_the_same_labels_with_terms);
    RUN(pool_gives_the_same_embedding);
    RUN(pool_gives_the_same_on_harder_input);
    RUN(pool_gives_the_same_graph);
    RUN(openmp_gives_the_same_labels);
    return check_done();
}
