/* Which kernel a call gets, and that each is right whatever is left over after whole vectors. */
#include "support/calls.h"
#include "support/verify.h"

/* Asks the processor, not the library. */
static int machine_has(fairsmw_kernel kernel) {
#if defined(FAIRSMW_NO_SIMD) || !defined(__GNUC__)
#elif defined(__x86_64__) || defined(__i386__)
#ifdef FAIRSMW__EMULATE_AVX512
    if (kernel == FAIRSMW_KERNEL_AVX512) return 1;
#endif
    if (kernel == FAIRSMW_KERNEL_AVX512) return __builtin_cpu_supports("avx512f");
    if (kernel == FAIRSMW_KERNEL_AVX2) return __builtin_cpu_supports("avx2");
#elif defined(__aarch64__)
    if (kernel == FAIRSMW_KERNEL_NEON) return 1;
#endif
    return kernel == FAIRSMW_KERNEL_PORTABLE;
}

static void each_request_gets_the_widest_at_or_below(void) {
    fairsmw_kernel widest = FAIRSMW_KERNEL_PORTABLE;
    for (fairsmw_kernel asked = widest; asked <= FAIRSMW_KERNEL_AVX512; asked++) {
        if (machine_has(asked)) widest = asked;
        CHECK_CONTAINS(kernel_granted(asked), kernel_names[widest]);
    }
    CHECK_CONTAINS(kernel_granted(FAIRSMW_KERNEL_AUTO), kernel_names[widest]);
}

/* Lengths and widths run through every remainder that a vector of up to 16 lanes can leave. */
static void check_kernel(fairsmw_kernel kernel) {
    if (!machine_has(kernel)) {
        check_skip("this build or processor lacks it");
        return;
    }
    for (int32_t k = 1; k <= 17; k++) {
        const inputs data = sample_inputs(130 + k, 1 + k % 4, k);
        const instance in = {"remainders", data.graph, data.groups};
        const fairsmw_options options = {
            .method = (fairsmw_method)(k % 6), .kernel = kernel, .rounding = FAIRSMW_ROUND_KMEANS};
        const embedding e = embed(&in, k, &options);
        check_embedding(&in, &options, &e, NULL);
        CHECK_CONTAINS(e.report.kernel, kernel_names[kernel]);

        fairsmw_real wrong = 1;
        for (int32_t i = 0; i < data.n; i++) data.points[i * k + data.labels[i]] += 5;
        CHECK(!fairsmw_round(&in.graph, NULL, k, data.points, &options, data.truth, NULL));
        CHECK(!fairsmw_error_rate(data.n, k, data.truth, data.labels, NULL, &wrong, NULL));
        CHECK_EQUAL(wrong, 0);
    }
}

static void portable(void) { check_kernel(FAIRSMW_KERNEL_PORTABLE); }
static void neon(void) { check_kernel(FAIRSMW_KERNEL_NEON); }
static void avx2(void) { check_kernel(FAIRSMW_KERNEL_AVX2); }
static void avx512(void) { check_kernel(FAIRSMW_KERNEL_AVX512); }

int main(void) {
    RUN(each_request_gets_the_widest_at_or_below);
    RUN(portable);
    RUN(neon);
    RUN(avx2);
    RUN(avx512);
    return check_done();
}
