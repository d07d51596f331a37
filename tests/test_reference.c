/* The reference is the judge of the other tests, so it is checked first, without the library. */
#include "support/reference.h"

#include <math.h>

static dense_problem random_problem(uint64_t seed) {
    const fairsmw_graph graph = graph_of(random_edges(&seed, 20, 0.6, 9));
    return dense_problem_of(&graph, random_groups(&seed, 20, 3, 0.1));
}

static void ring_has_cosines(void) {
    const fairsmw_graph graph = graph_of(ring(12));
    const dense_problem problem = dense_problem_of(&graph, groups_in_turn(12, 2));
    static const double offset[] = {2, 2, 12, 1, 2, 1}, factor[] = {1, 1, 2, -1, -2, -1};
    for (fairsmw_method method = FAIRSMW_SYM; method <= FAIRSMW_SFAIRSC; method++) {
        const spectrum s = reference_spectrum(&problem, method);
        CHECK_EQUAL(s.count, method == FAIRSMW_SC ? 12 : 11);
        for (int i = 0; i < s.count; i++) {
            const double cosine = cos(acos(-1) * ceil(i / 2.0) / 6);
            CHECK_NEAR(s.values[i].re, offset[method] + factor[method] * cosine, 1e-13);
        }
    }
}

static void cyclic_shift_has_roots_of_unity(void) {
    const matrix shift = zeros(7, 7);
    for (int i = 0; i < 7; i++) AT(shift, i, (i + 1) % 7) = 1;
    const complex_number *values = general_eigenvalues(shift);
    for (int i = 0; i < 7; i++) {
        const double angle = 2 * acos(-1) * ceil(i / 2.0) / 7;
        CHECK_NEAR(values[i].re, cos(angle), 1e-13);
        CHECK_NEAR(fabs(values[i].im), sin(angle), 1e-13);
    }
}

static void algorithms_2_and_3_agree(void) {
    for (uint64_t seed = 0; seed < 5; seed++) {
        const dense_problem problem = random_problem(seed);
        const spectrum second = normalized_fair_sc(&problem);
        const spectrum third = reference_spectrum(&problem, FAIRSMW_SFAIRSC);
        if (!CHECK_EQUAL(second.count, third.count)) return;
        for (int i = 0; i < third.count; i++)
            CHECK_NEAR(second.values[i].re, third.values[i].re, 1e-12);
    }
}

/* U = Z (Z'G^-1 Z)^-1 Z', which is the limit of (G^-1 + mu FF')^-1; and F'U = 0. */
static void woodbury_identity_holds(void) {
    const dense_problem problem = random_problem(7);
    const matrix F = problem.F, Z = complement_of(F), I = identity(F.rows);
    for (fairsmw_method method = FAIRSMW_SYM; method <= FAIRSMW_AFF; method++) {
        const matrix G = smw_g(&problem, method), U = smw_u(G, F);
        const matrix closed = times(Z, solved(inner(Z, solved(G, Z)), transposed(Z)));
        const double size = largest_entry(G), mu = 1e7 / size;
        const matrix penalized = solved(plus(solved(G, I), mu, times(F, transposed(F))), I);
        CHECK_AT_MOST(largest_entry(plus(U, -1, closed)), 1e-13 * size);
        CHECK_AT_MOST(largest_entry(plus(U, -1, penalized)), 1e-6 * size);
        CHECK_AT_MOST(largest_entry(inner(F, U)), 1e-13 * size);
    }
}

int main(void) {
    RUN(ring_has_cosines);
    RUN(cyclic_shift_has_roots_of_unity);
    RUN(algorithms_2_and_3_agree);
    RUN(woodbury_identity_holds);
    return check_done();
}
