/* fairsmw.h: fair spectral clustering in one header. MIT licence, (c) 2026 the fairsmw authors.

Given a graph, each node's protected group and k, it finds k well-connected clusters that each
mirror the whole population. The embedding is Fair-SMW (Ojeda-Ruiz, Lee, Dickens and Cambisaca,
arXiv:2510.20220). The rounding that makes the labels themselves fair is this library's own.

USE

    In one C or C++ file, define FAIRSMW_IMPLEMENTATION and then include this header. Link libm.

        fairsmw_graph graph;
        fairsmw_report report;
        fairsmw_graph_from_edges(n, edge_count, ends, NULL, NULL, &graph, &report);
        if (fairsmw_cluster(&graph, groups, k, NULL, labels, &report) != FAIRSMW_OK)
            puts(report.message);
        fairsmw_graph_free(&graph);

    fairsmw_cluster is fairsmw_embed followed by fairsmw_round; fairsmw_audit scores any labels.
    There is no global state, output or exit. Calls on separate workspaces may run at once. The
    same input, seed, build and kernel give the same labels on any number of threads.

SWITCHES, defined before the include

    FAIRSMW_FLOAT         Single precision throughout. Define it in every file or in none.
    FAIRSMW_NO_MALLOC     Never allocate: use options.workspace and options.graph_buffer.
    FAIRSMW_NO_SIMD       Portable C in place of the AVX2, AVX-512 and NEON kernels.
    FAIRSMW_STATIC        Keep every function private to the including file.
    FAIRSMW_API           What precedes each public function, such as __declspec(dllexport).
    FAIRSMW_MALLOC(size)  With FAIRSMW_FREE(pointer), replaces malloc and free.
    FAIRSMW_ASSERT(x)     Checks internal invariants, never input. Does nothing by default.

    Built with -fopenmp, calls run on OpenMP's threads unless options.parallel_for is set.

THE METHOD

    W holds the weights and D the degrees. With h groups, column s of the n x (h-1) matrix F is
    the indicator of group s less its share, and F'H = 0 is the relaxed form of "each cluster
    mirrors the whole". Fair-SMW takes as the columns of H the k leading eigenvectors of

        U = G - GF (F'GF)^-1 F'G,

    the limit of (G^-1 + mu FF')^-1 for large mu, by the Sherman-Morrison-Woodbury identity.
    F'U = 0, so they meet the constraint. Rounding then turns the rows of H into labels.

    Balance of a cluster   Its smallest group count over its largest.
    Proportionality        With r = a group's share of a cluster over its share of the whole, the
                           least min(r, 1/r) of any group and cluster. 1 is a perfect mirror.
    Ncut                   The sum over clusters of cut / volume.

    Shares are taken among the nodes whose group is known.

THE PROMISE

    Fair rounding lowers Ncut subject to two floors, on proportionality and on cluster size.
    Whenever dealing the nodes out in turn, group after group, over the k clusters would meet both
    floors, the labels meet both. Otherwise it still tries, and says so if it falls short.
*/

#ifndef FAIRSMW_H
#define FAIRSMW_H

#include <stddef.h>
#include <stdint.h>

#define FAIRSMW_VERSION "1.0.0"
#define FAIRSMW_VERSION_MAJOR 1
#define FAIRSMW_VERSION_MINOR 0
#define FAIRSMW_VERSION_PATCH 0

#define FAIRSMW_UNKNOWN (-1)    /* the group of a node whose group is not known */
#define FAIRSMW_OFF (-1)        /* switches a floor off, since 0 asks for its default */
#define FAIRSMW_MAX_GROUPS 4096 /* groups are numbered from 0 to one less than this */

#ifndef FAIRSMW_API
#if !defined(FAIRSMW_STATIC)
#define FAIRSMW_API extern
#elif defined(__GNUC__)
#define FAIRSMW_API static __attribute__((unused))
#else
#define FAIRSMW_API static
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

#ifdef FAIRSMW_FLOAT
typedef float fairsmw_real;
#else
typedef double fairsmw_real;
#endif

/* An undirected graph in compressed sparse rows, borrowed and never written. Node i's neighbours
   are neighbors[offsets[i] .. offsets[i + 1]), in any order. An edge stands in both its rows with
   the same weight, and a self-loop once. Entries that repeat add up; weight 0 is no edge. */
typedef struct fairsmw_graph {
    int32_t n;
    const size_t *offsets;       /* n + 1 of them, rising from 0 */
    const int32_t *neighbors;    /* offsets[n] entries */
    const fairsmw_real *weights; /* finite and not negative; NULL means all 1 */
    void *owned;                 /* what fairsmw_graph_free releases; NULL for your own arrays */
} fairsmw_graph;

/* Zero is success. Above zero, the outputs are usable. Below zero, they are untouched. */
typedef enum fairsmw_status {
    FAIRSMW_OK = 0,
    FAIRSMW_FALLS_SHORT = 1,     /* of a floor or of convergence: see report.flags */
    FAIRSMW_ERROR_ARGUMENT = -1, /* a null pointer, or k, an option or a value out of range */
    FAIRSMW_ERROR_GRAPH = -2,    /* a bad offset, index or weight, or an edge in one row only */
    FAIRSMW_ERROR_GROUPS = -3,   /* a group number out of range */
    FAIRSMW_ERROR_OVERFLOW = -4, /* the memory needed does not fit in a size_t */
    FAIRSMW_ERROR_MEMORY = -5,   /* allocation failed, or the caller's buffer is too small */
    FAIRSMW_ERROR_SINGULAR = -6, /* F'GF has no inverse, which only FAIRSMW_RW can bring about */
    FAIRSMW_CANCELLED = -7       /* by the progress callback */
} fairsmw_status;

typedef enum fairsmw_method {
    /* Fair-SMW (the paper's Algorithm 4). Eigenvalues are those of U, falling. */
    FAIRSMW_SYM, /* G = D^-1/2 W D^-1/2 + 2I */
    FAIRSMW_RW,  /* G = D^-1 W + 2I, not symmetric; eigenvalues are real parts */
    FAIRSMW_AFF, /* G = W + n max(W) I */
    /* Its baselines. Eigenvalues are a Laplacian's smallest, rising. */
    FAIRSMW_SC,     /* I - D^-1/2 W D^-1/2 with no constraint; H = D^-1/2 X */
    FAIRSMW_FAIRSC, /* D - W where F'x = 0 (Algorithm 1) */
    FAIRSMW_SFAIRSC /* I - D^-1/2 W D^-1/2 where F'D^-1/2 x = 0; H = D^-1/2 X (Algorithm 3) */
} fairsmw_method;

typedef enum fairsmw_rounding {
    FAIRSMW_ROUND_FAIR,  /* lower Ncut subject to the floors */
    FAIRSMW_ROUND_KMEANS /* the paper's last step, best of 10 starts; it ignores the floors */
} fairsmw_rounding;

/* The widest vector unit to use. One that the build or the processor lacks gives the next below. */
typedef enum fairsmw_kernel {
    FAIRSMW_KERNEL_AUTO,
    FAIRSMW_KERNEL_PORTABLE,
    FAIRSMW_KERNEL_NEON,
    FAIRSMW_KERNEL_AVX2,
    FAIRSMW_KERNEL_AVX512
} fairsmw_kernel;

typedef enum fairsmw_stage {
    FAIRSMW_STAGE_BUILD,   /* making a graph */
    FAIRSMW_STAGE_PREPARE, /* setting up the operator */
    FAIRSMW_STAGE_SOLVE,   /* the eigensolver */
    FAIRSMW_STAGE_KMEANS,
    FAIRSMW_STAGE_REFINE /* fair rounding */
} fairsmw_stage;

/* Called on the calling thread with a rough fraction of the stage done. Non-zero cancels. */
typedef int (*fairsmw_progress)(void *user, fairsmw_stage stage, fairsmw_real done);

/* Must run task(context, i) once for each i in [0, count), in any order and on any threads, and
   return when all have finished. Calls are never nested. */
typedef void (*fairsmw_task)(void *context, int32_t index);
typedef void (*fairsmw_parallel_for)(void *user, int32_t count, fairsmw_task task, void *context);

/* Zero in any field, or NULL for the whole, means the default. Later releases may add fields. */
typedef struct fairsmw_options {
    fairsmw_method method;
    fairsmw_rounding rounding;
    fairsmw_real proportionality; /* the floor, up to 1, or FAIRSMW_OFF; default 0.8 */
    int32_t min_size;             /* the floor, or FAIRSMW_OFF; default ceil(n / 4k) */
    int32_t effort;               /* of fair rounding, 1 to 5; default 2 */
    fairsmw_real tolerance;       /* bound on report.residual; default 1e-8, or 1e-5 in float */
    int32_t max_products;         /* the solver gives up after about this many; default 1,000,000 */
    uint64_t seed;
    int low_memory; /* trades speed and cut quality for space; the promise still holds */
    fairsmw_kernel kernel;
    const char *const *group_names; /* one for each group, to use in messages */

    void *workspace; /* of any alignment; without it, a call allocates once */
    size_t workspace_size;
    void *graph_buffer; /* the builders' memory, in which the graph then lives; likewise */
    size_t graph_buffer_size;

    fairsmw_progress progress;
    void *progress_user;
    fairsmw_parallel_for parallel_for; /* your own thread pool */
    void *parallel_user;
    int32_t threads; /* how many that pool has, or OpenMP may use; 1 keeps to the calling thread */
} fairsmw_options;

/* Bits of report.flags. The first three come with FAIRSMW_FALLS_SHORT; the rest only inform. */
typedef enum fairsmw_flag {
    FAIRSMW_SHORT_OF_CONVERGENCE = 1,
    FAIRSMW_SHORT_OF_PROPORTIONALITY = 2,
    FAIRSMW_SHORT_OF_SIZE = 4,
    FAIRSMW_HELD_BY_PROPORTIONALITY = 8, /* some cluster could not lose or gain a certain node */
    FAIRSMW_HELD_BY_SIZE = 16,           /* some cluster has exactly the least size allowed */
    FAIRSMW_COMPLEX_PAIR = 32,           /* H holds a complex vector's real and imaginary parts */
    FAIRSMW_ISOLATED_NODES = 64,         /* some node has no edge */
    FAIRSMW_WEIGHTS_DIFFER = 128         /* an edge came with two weights; the larger was kept */
} fairsmw_flag;

/* Every call clears the report, if given one, and fills the parts that concern it. */
typedef struct fairsmw_report {
    char message[256]; /* the cause of any status but FAIRSMW_OK, or of FAIRSMW_WEIGHTS_DIFFER */
    uint32_t flags;
    const char *kernel; /* "avx512", "avx2", "neon" or "portable" */

    fairsmw_real shift;    /* add it to each eigenvalue; apart, so that float keeps their digits */
    fairsmw_real residual; /* the largest |Ux - lambda x| over the largest |eigenvalue - shift| */
    int32_t products;      /* applications of the operator */
    int32_t restarts;

    fairsmw_real average_balance;
    fairsmw_real proportionality;
    fairsmw_real ncut;
    int32_t smallest_cluster, largest_cluster; /* in nodes */
    int32_t worst_group, worst_cluster;        /* where proportionality is least, or -1 */
    fairsmw_real proportionality_floor;        /* as applied; 0 when off */
    int32_t size_floor;                        /* likewise */
} fairsmw_report;

/* One cluster, as fairsmw_audit sees it. */
typedef struct fairsmw_cluster_score {
    int32_t size;
    uint32_t flags; /* the SHORT_OF and HELD_BY bits that this cluster raises */
    fairsmw_real balance, proportionality;
    fairsmw_real cut, volume;
} fairsmw_cluster_score;

/* In the calls below, groups[i] is node i's group, from 0, or FAIRSMW_UNKNOWN. h is the largest
   group number plus one; numbers that no node has are passed over. NULL means a single group. */

/* Writes n labels in [0, k). No cluster is empty, and they are numbered by falling size.
   k may be from 1 to n less one for each group after the first (to n, for FAIRSMW_SC). */
FAIRSMW_API fairsmw_status fairsmw_cluster(const fairsmw_graph *graph, const int32_t *groups,
                                           int32_t k, const fairsmw_options *options,
                                           int32_t *labels, fairsmw_report *report);

/* The first step. Writes H, n rows of k, and k eigenvalues less report.shift; either may be NULL.
   A repeated eigenvalue comes as often as it is repeated. */
FAIRSMW_API fairsmw_status fairsmw_embed(const fairsmw_graph *graph, const int32_t *groups,
                                         int32_t k, const fairsmw_options *options,
                                         fairsmw_real *embedding, fairsmw_real *eigenvalues,
                                         fairsmw_report *report);

/* The second step: labels from any embedding of n rows of k, with k from 1 to n. */
FAIRSMW_API fairsmw_status fairsmw_round(const fairsmw_graph *graph, const int32_t *groups,
                                         int32_t k, const fairsmw_real *embedding,
                                         const fairsmw_options *options, int32_t *labels,
                                         fairsmw_report *report);

/* Scores anyone's labels in [0, k) and judges them by the floors. Writes, unless NULL, k scores
   and k rows of h counts: the members of each group in each cluster. */
FAIRSMW_API fairsmw_status fairsmw_audit(const fairsmw_graph *graph, const int32_t *groups,
                                         int32_t k, const int32_t *labels,
                                         const fairsmw_options *options,
                                         fairsmw_cluster_score *scores, int32_t *counts,
                                         fairsmw_report *report);

/* The share of n labels that differ from the truth, both in [0, k), under the best matching. */
FAIRSMW_API fairsmw_status fairsmw_error_rate(int32_t n, int32_t k, const int32_t *labels,
                                              const int32_t *truth, const fairsmw_options *options,
                                              fairsmw_real *rate, fairsmw_report *report);

/* Bytes of options.workspace that suffice for each of the five calls above, on any graph of n nodes
   and offsets[n] = entries (twice the edges) with h groups. 0 if out of range or too large. */
FAIRSMW_API size_t fairsmw_workspace_size(int32_t n, size_t entries, int32_t h, int32_t k,
                                          const fairsmw_options *options);

/* Checks a graph against the rules of fairsmw_graph, as each call that takes one does. */
FAIRSMW_API fairsmw_status fairsmw_validate(const fairsmw_graph *graph, fairsmw_report *report);

/* Builds a graph whose edge e joins ends[2e] and ends[2e + 1], with weight 1 if weights is NULL.
   A pair listed twice or in both directions is one edge, with the larger weight; weight 0 is no
   edge. Rows come out sorted, so the order of the list does not matter. */
FAIRSMW_API fairsmw_status fairsmw_graph_from_edges(int32_t n, size_t edge_count,
                                                    const int32_t *ends,
                                                    const fairsmw_real *weights,
                                                    const fairsmw_options *options,
                                                    fairsmw_graph *graph, fairsmw_report *report);

/* Builds a graph from n rows of `dimensions` coordinates. It joins each point to exactly its
   `nearest` nearest others (all, if there are fewer), in both directions. An edge weighs
   exp(-d^2 / (s_i s_j)), where s_i is the mean distance from i to those others, but no less than
   1e-4, so that an outlier stays attached. Equal points weigh 1. */
FAIRSMW_API fairsmw_status fairsmw_graph_from_points(int32_t n, int32_t dimensions,
                                                     const fairsmw_real *points, int32_t nearest,
                                                     const fairsmw_options *options,
                                                     fairsmw_graph *graph, fairsmw_report *report);

/* Bytes of options.graph_buffer that suffice for each builder. 0 if out of range or too large. */
FAIRSMW_API size_t fairsmw_edges_buffer_size(int32_t n, size_t edge_count);
FAIRSMW_API size_t fairsmw_points_buffer_size(int32_t n, int32_t dimensions, int32_t nearest);

/* Releases what a builder allocated, if anything, and zeroes the graph. */
FAIRSMW_API void fairsmw_graph_free(fairsmw_graph *graph);

/* A sentence that explains one flag. */
FAIRSMW_API const char *fairsmw_flag_text(fairsmw_flag flag);

#ifdef __cplusplus
}
#endif
#endif /* FAIRSMW_H */

#if defined(FAIRSMW_IMPLEMENTATION) && !defined(FAIRSMW__IMPLEMENTED)
#define FAIRSMW__IMPLEMENTED

/* Each section below has one job and uses only those above it:
   numbers, memory, random numbers, vector kernels, the job, graphs, nearest neighbours, small dense
   matrices, operators, the eigensolver, k-means++, metrics, fair rounding, entry points. */

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#ifndef FAIRSMW_ASSERT
#define FAIRSMW_ASSERT(x) ((void)0)
#endif

/* ==== Numbers ================================================================================= */

#ifdef FAIRSMW_FLOAT
typedef uint32_t fairsmw__bits;
#define FAIRSMW__MATH(name) name##f
#define FAIRSMW__BY_PRECISION(single, full) single##f
#define FAIRSMW__EPSILON FLT_EPSILON
#define FAIRSMW__HUGE FLT_MAX
#else
typedef uint64_t fairsmw__bits;
#define FAIRSMW__MATH(name) name
#define FAIRSMW__BY_PRECISION(single, full) full
#define FAIRSMW__EPSILON DBL_EPSILON
#define FAIRSMW__HUGE DBL_MAX
#endif

#define FAIRSMW__REAL(x) ((fairsmw_real)(x))
#define FAIRSMW__TINY FAIRSMW__BY_PRECISION(1e-30, 1e-290) /* safe to divide by */
#define FAIRSMW__MIN(a, b) ((a) < (b) ? (a) : (b))
#define FAIRSMW__MAX(a, b) ((a) > (b) ? (a) : (b))
#define FAIRSMW__SWAP(type, a, b)                                                                  \
    do {                                                                                           \
        type swapped = (a);                                                                        \
        (a) = (b);                                                                                 \
        (b) = swapped;                                                                             \
    } while (0)

static fairsmw_real fairsmw__abs(fairsmw_real x) { return FAIRSMW__MATH(fabs)(x); }
static fairsmw_real fairsmw__sqrt(fairsmw_real x) { return FAIRSMW__MATH(sqrt)(x); }
static fairsmw_real fairsmw__exp(fairsmw_real x) { return FAIRSMW__MATH(exp)(x); }
static fairsmw_real fairsmw__log(fairsmw_real x) { return FAIRSMW__MATH(log)(x); }

/* Where row i starts in a table of the given width, without overflow. */
static size_t fairsmw__at(int32_t i, int32_t width) { return (size_t)i * (size_t)width; }

static fairsmw__bits fairsmw__bits_of(const fairsmw_real *x) {
    fairsmw__bits bits;
    memcpy(&bits, x, sizeof bits);
    return bits;
}

/* Reads the exponent's bits, since -ffast-math folds isfinite and x != x away. */
static int fairsmw__is_finite(const fairsmw_real *x) {
    const fairsmw_real largest = FAIRSMW__HUGE;
    return fairsmw__bits_of(x) << 1 <= fairsmw__bits_of(&largest) << 1;
}

/* ==== Memory ================================================================================== */

#if defined(FAIRSMW_NO_MALLOC)
#undef FAIRSMW_MALLOC
#undef FAIRSMW_FREE
#define FAIRSMW_MALLOC(size) NULL
#define FAIRSMW_FREE(pointer) ((void)(pointer))
#elif !defined(FAIRSMW_MALLOC) && !defined(FAIRSMW_FREE)
#include <stdlib.h>
#define FAIRSMW_MALLOC(size) malloc(size)
#define FAIRSMW_FREE(pointer) free(pointer)
#elif !defined(FAIRSMW_MALLOC) || !defined(FAIRSMW_FREE)
#error "Define both FAIRSMW_MALLOC and FAIRSMW_FREE, or neither."
#endif

#define FAIRSMW__ALIGN 64 /* a cache line, and the widest vector */

/* One block, handed out like a stack; setting `used` back gives memory back. With no block it only
   measures, so each step's layout function both sizes the workspace and carves it up. */
typedef struct fairsmw__arena {
    char *base;
    size_t size, used, peak; /* used and peak stick at SIZE_MAX on overflow */
} fairsmw__arena;

static size_t fairsmw__times(size_t a, size_t b) {
    return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b;
}

static size_t fairsmw__plus(size_t a, size_t b) { return a > SIZE_MAX - b ? SIZE_MAX : a + b; }

static void *fairsmw__take(fairsmw__arena *arena, size_t rows, size_t columns, size_t item) {
    const size_t start = arena->used, bytes = fairsmw__times(fairsmw__times(rows, columns), item);
    arena->used = fairsmw__plus(fairsmw__plus(start, bytes), (0 - bytes) % FAIRSMW__ALIGN);
    arena->peak = FAIRSMW__MAX(arena->peak, arena->used);
    FAIRSMW_ASSERT(!arena->base || arena->used <= arena->size);
    return arena->base ? arena->base + start : NULL;
}

/* An uninitialised table of rows x columns items. */
#define FAIRSMW__TAKE(arena, type, rows, columns)                                                  \
    ((type *)fairsmw__take(arena, (size_t)(rows), (size_t)(columns), sizeof(type)))
#define FAIRSMW__ZERO(to, count) memset(to, 0, (size_t)(count) * sizeof *(to))
#define FAIRSMW__COPY(to, from, count) memcpy(to, from, (size_t)(count) * sizeof *(to))

/* The bytes that a measured arena needs at any alignment, or 0 on overflow. */
static size_t fairsmw__measured(const fairsmw__arena *arena) {
    return arena->peak > SIZE_MAX / 2 ? 0 : arena->peak + FAIRSMW__ALIGN;
}

/* ==== Random numbers ========================================================================== */

/* SplitMix64: a counter, scrambled. Any place in the stream can be had without those before it. */
static uint64_t fairsmw__scramble(uint64_t x) {
    x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
    return x ^ x >> 31;
}

static uint64_t fairsmw__random(uint64_t *state) {
    return fairsmw__scramble(*state += UINT64_C(0x9e3779b97f4a7c15));
}

/* Uniform in [0, n). */
static int32_t fairsmw__random_below(uint64_t *state, int32_t n) {
    return (int32_t)((fairsmw__random(state) >> 32) * (uint64_t)n >> 32);
}

/* Uniform in [0, 1). */
static fairsmw_real fairsmw__random_real(uint64_t *state) {
    return FAIRSMW__REAL((int32_t)(fairsmw__random(state) >> 40)) / 16777216;
}

#endif /* FAIRSMW_IMPLEMENTATION */
