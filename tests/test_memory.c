/* Allocation that fails, buffers of any alignment, and buffers that are too small. */
#include "support/calls.h"
#include "support/heap.h"
#include "support/verify.h"

#include <string.h>

enum { GUARD = 64 };

static void every_allocation_may_fail(void) {
    const inputs in = sample_inputs(200, 3, 4);
    for (EACH_CALL(c)) {
        check_context("%s", call_names[c]);
        const int before = heap.requests;
        const outcome whole = make_call(c, &in, NULL);
        const int requests = heap.requests - before;
        CHECK_EQUAL(requests, 1);
        CHECK_AT_MOST(heap.last_size, memory_needed(c, &in, NULL));
        for (int failing = 1; failing <= requests; failing++) {
            heap.fail_at = heap.requests + failing;
            CHECK_EQUAL(make_call(c, &in, NULL).status, FAIRSMW_ERROR_MEMORY);
        }
        CHECK(make_call(c, &in, NULL).digest == whole.digest);
    }
}

/* Runs a call in a buffer at some alignment, full of one byte, and between guards. */
static outcome call_in_buffer(call c, const inputs *in, const fairsmw_options *options, size_t size,
                              size_t offset, int filler) {
    const size_t mark = check_mark(), start = GUARD + offset, end = start + size;
    const int requests = heap.requests;
    unsigned char *block = memset(NEW(char, end + GUARD), filler, end + GUARD);
    const fairsmw_options own = with_memory(*options, c, block + start, size);
    const outcome out = make_call(c, in, &own);
    int spoilt = 0;
    for (size_t i = 1; i <= GUARD; i++)
        spoilt += block[start - i] != filler || block[end + i - 1] != filler;
    CHECK_EQUAL(spoilt, 0);
    CHECK_EQUAL(heap.requests, requests);
    check_release(mark);
    return out;
}

static void check_bound(call c, const inputs *in, const fairsmw_options *options, size_t offset) {
    const size_t size = memory_needed(c, in, options);
    const outcome allocated = make_call(c, in, options);
    const outcome own = call_in_buffer(c, in, options, size, offset, (int)(offset * 37 % 256));
    CHECK_AT_LEAST(own.status, FAIRSMW_OK);
    CHECK(own.digest == allocated.digest);
}

static void alignment_and_old_contents_change_nothing(void) {
    const inputs in = sample_inputs(50, 3, 3);
    const fairsmw_options options = {.effort = 1};
    for (EACH_CALL(c)) {
        for (size_t offset = 0; offset < 64; offset++) {
            check_context("%s at offset %d", call_names[c], (int)offset);
            check_bound(c, &in, &options, offset);
        }
    }
}

/* The bound knows only the counts, so it must hold however the edges are spread. */
static edge_list random_shape(uint64_t *state) {
    const int32_t n = 8 + random_below(state, 150);
    switch (random_below(state, 6)) {
    case 0: return star(n);
    case 1: return no_edges(n);
    case 2: return copies(star(9 + random_below(state, 9)), 1 + n / 16);
    case 3: return random_edges(state, 8 + n / 3, 0.9, 5);
    case 4: return copies(path(2), n);
    default: return communities(state, n, 3, 6);
    }
}

static void size_given_in_advance_is_a_true_bound(void) {
    for (int seed = first_seed(); seed < end_seed(60); seed++) {
        const size_t mark = check_mark();
        uint64_t state = (uint64_t)seed;
        const edge_list edges = random_shape(&state);
        const int32_t h = 1 + random_below(&state, seed % 5 ? 4 : edges.n / 2);
        const int32_t k = 1 + random_below(&state, seed % 7 ? 4 : edges.n / 4);
        fairsmw_options options = {.method = (fairsmw_method)(seed % 6)};
        options.rounding = (fairsmw_rounding)random_below(&state, 2);
        options.effort = random_below(&state, 4);
        options.low_memory = random_below(&state, 2);
        options.kernel = (fairsmw_kernel)random_below(&state, 5);
        const inputs in = inputs_on(edges, h, k);
        for (EACH_CALL(c)) {
            check_context("seed %d, %s", seed, call_names[c]);
            check_bound(c, &in, &options, (size_t)random_below(&state, 64));
        }
        check_release(mark);
    }
}

/* Bisects down to the byte at which a call stops fitting. Each try is refused or is right. */
static void check_small_buffers(call c, const inputs *in, const fairsmw_options *options) {
    const uint64_t digest = make_call(c, in, options).digest;
    size_t refused = 0, enough = memory_needed(c, in, options);
    CHECK_EQUAL(call_in_buffer(c, in, options, 0, 1, 0xff).status, FAIRSMW_ERROR_MEMORY);
    while (refused + 1 < enough) {
        const size_t size = (refused + enough) / 2;
        const outcome out = call_in_buffer(c, in, options, size, 1, 0xff);
        CHECK(out.status == FAIRSMW_ERROR_MEMORY || out.digest == digest);
        *(out.status < 0 ? &refused : &enough) = size;
    }
}

static void buffers_too_small_are_refused(void) {
    const inputs in = sample_inputs(120, 3, 3);
    for (int low_memory = 0; low_memory <= 1; low_memory++) {
        const fairsmw_options options = {.low_memory = low_memory, .effort = 1};
        for (EACH_CALL(c)) {
            check_context("%s, low_memory %d", call_names[c], low_memory);
            check_small_buffers(c, &in, &options);
        }
    }
}

static void terms_fit_the_size_given_in_advance(void) {
    for (int run = 0; run < 4; run++) {
        inputs in = sample_inputs(90, 3, 3);
        fairsmw_options options = with_terms(&in, run % 2);
        options.low_memory = run / 2;
        for (CALLS_FROM(c, CLUSTER, AUDIT)) {
            check_context("%s, run %d", call_names[c], run);
            check_bound(c, &in, &options, 5);
        }
        check_small_buffers(CLUSTER, &in, &options);
    }
}

/* The coarse graphs keep nearly all the edges, or nearly all the nodes, or are made in parts. */
static void a_hierarchy_fits_the_size_given_in_advance(void) {
    uint64_t state = 1;
    const edge_list shapes[] = {communities(&state, 8000, 1, 12), spider(4000, 2), grid(340, 200)};
    for (int i = 0; i < COUNT(shapes); i++) {
        const inputs in = inputs_on(shapes[i], i == 1 ? 40 : 3, 3);
        const fairsmw_options options = {.effort = 1, .approximate = 1};
        check_context("shape %d", i);
        check_bound(CLUSTER, &in, &options, 1);
        check_bound(EMBED, &in, &options, 1);
    }
}

static void labels_take_no_memory_of_n_times_k(void) {
    size_t sizes[2];
    for (int many = 0; many <= 1; many++) {
        const inputs in = inputs_on(grid(150, 150), 2, 1);
        const fairsmw_options options = {.effort = 1};
        CHECK(fairsmw_cluster(&in.graph, in.groups, many ? 256 : 8, &options, in.labels, NULL) >=
              0);
        sizes[many] = heap.last_size;
    }
    CHECK_AT_MOST(sizes[1], 3 * sizes[0]);
}

static void workspace_grows_linearly(void) {
    for (EACH_METHOD(method)) {
        const fairsmw_options options = {.method = method};
        const size_t small = fairsmw_workspace_size(10000, 200000, 4, 5, &options);
        const size_t large = fairsmw_workspace_size(100000, 2000000, 4, 5, &options);
        CHECK(small > 0 && large > small);
        CHECK_AT_MOST(large, 11 * small);
    }
}

static void low_memory_needs_less(void) {
    const fairsmw_options low = {.low_memory = 1};
    const size_t size = fairsmw_workspace_size(1000, 10000, 2, 4, &low);
    CHECK(size > 0 && size < fairsmw_workspace_size(1000, 10000, 2, 4, NULL));
    CHECK_AT_MOST(size, BY_PRECISION(128, 256) * 1024);
}

int main(void) {
    RUN(every_allocation_may_fail);
    RUN(alignment_and_old_contents_change_nothing);
    RUN(size_given_in_advance_is_a_true_bound);
    RUN(buffers_too_small_are_refused);
    RUN(terms_fit_the_size_given_in_advance);
    RUN(a_hierarchy_fits_the_size_given_in_advance);
    RUN(labels_take_no_memory_of_n_times_k);
    RUN(workspace_grows_linearly);
    RUN(low_memory_needs_less);
    return check_done();
}
