/* What must hold of any embedding and any labels, checked at any size. */
#ifndef VERIFY_H
#define VERIFY_H

#include "reference.h"

#define EPSILON BY_PRECISION(FLT_EPSILON, DBL_EPSILON)
#define DEFAULT_TOLERANCE BY_PRECISION(1e-5, 1e-8)
#define CHECK_OK(status, report)                                                                   \
    check_that((status) == FAIRSMW_OK, (report)->message, __FILE__, __LINE__)
#define EACH_METHOD(m)                                                                             \
    fairsmw_method m = FAIRSMW_SYM;                                                                \
    m <= FAIRSMW_SFAIRSC;                                                                          \
    m++
#define EACH_KERNEL(k)                                                                             \
    fairsmw_kernel k = FAIRSMW_KERNEL_PORTABLE;                                                    \
    k;                                                                                             \
    k = next_kernel(k)

enum { PATIENCE = 100000 }; /* products; a solver that stalls should not stall the tests */

extern const char *const method_names[6], *const kernel_names[5];

/* The next wider kernel that the library grants, or FAIRSMW_KERNEL_AUTO after the widest. */
fairsmw_kernel next_kernel(fairsmw_kernel kernel);
const char *kernel_granted(fairsmw_kernel asked);

typedef struct instance {
    const char *name;
    fairsmw_graph graph;
    const int32_t *groups;
} instance;

typedef struct embedding {
    fairsmw_status status;
    fairsmw_report report;
    int32_t k;
    fairsmw_real *H, *values;
} embedding;

/* Calls fairsmw_embed, and names the case for the checks that follow. */
embedding embed(const instance *in, int32_t k, const fairsmw_options *options);

/* Checks the status and that H holds independent, fair eigenvectors of the values reported, to the
   tolerance. If the spectrum is known, also that those values are its first k. */
void check_embedding(const instance *in, const fairsmw_options *options, const embedding *e,
                     const spectrum *known);

/* Embeds, checks and frees. */
void check_against(const instance *in, int32_t k, const fairsmw_options *options,
                   const spectrum *known);

/* Embeds and checks on every kernel, with and without low_memory. */
void check_every_path(const instance *in, fairsmw_method method, int32_t k, const spectrum *known);

/* Labels are in [0, k), with no cluster empty, numbered by falling size. */
void check_labels(const int32_t *labels, int32_t n, int32_t k);

int32_t largest_k(const instance *in, fairsmw_method method);

#endif
