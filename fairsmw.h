/* fairsmw.h: fair spectral clustering in one header. MIT licence, (c) 2026 the fairsmw authors.

Given a graph, each node's protected group and k, it finds k clusters that cut few edges and each
mirror the whole population. The embedding is Fair-SMW (Ojeda-Ruiz, Lee, Dickens and Cambisaca,
arXiv:2510.20220). The rounding that makes the labels themselves fair is this library's own.

USE

    In one C or C++ file, define FAIRSMW_IMPLEMENTATION and then include this header. Link libm.

        fairsmw_graph graph = {0};
        fairsmw_report report;
        int status = fairsmw_graph_from_edges(n, edge_count, ends, NULL, NULL, &graph, &report);
        if (status >= 0) status = fairsmw_cluster(&graph, groups, k, NULL, labels, &report);
        if (status != FAIRSMW_OK) puts(report.message);
        fairsmw_graph_free(&graph);

    fairsmw_embed and fairsmw_round are its two steps, and fairsmw_audit scores any labels.
    There is no global state, output or exit. Calls on separate workspaces may run at once. The
    same input, seed, build and kernel give the same labels on any number of threads.

SWITCHES, defined before the include

    FAIRSMW_FLOAT         Single precision throughout. Files that disagree on it do not link.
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

    Shares are taken among the nodes whose group is known. With several attributes, each has its own
    groups, shares and columns of F. Balance and proportionality are then the least over them.

    Labels need few digits of H. So by default fairsmw_cluster merges nodes into a small graph,
    solves that roughly, and refines the labels on the way back. It solves exactly, as fairsmw_embed
    does, with k-means rounding, or if a tolerance or a limit on products is given.

THE PROMISE

    Fair rounding lowers Ncut subject to a floor on proportionality, bounds on cluster size, and
    rules. Suppose that the nodes were sorted by group, the unknown last, and dealt out like cards
    over the k clusters. With one attribute and no rules, if that would meet the floor and the
    bounds, the labels do. And if options.previous meets everything, the labels do.

    Beyond that it is a search. It puts rules and sizes before proportionality, spreads a group with
    fewer than k members over as many clusters, and says so if it falls short.
*/

#ifndef FAIRSMW_H
#define FAIRSMW_H

#include <stddef.h>
#include <stdint.h>

#define FAIRSMW_VERSION "1.1.0"
#define FAIRSMW_VERSION_MAJOR 1
#define FAIRSMW_VERSION_MINOR 1
#define FAIRSMW_VERSION_PATCH 0

#define FAIRSMW_UNKNOWN (-1)    /* the group, or the earlier label, of a node that has none */
#define FAIRSMW_OFF (-1)        /* asks for none, where 0 asks for the default */
#define FAIRSMW_MAX_GROUPS 4096 /* groups are numbered from 0 to one less than this */
#define FAIRSMW_MAX_ATTRIBUTES 32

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
/* Link names of their own, so that no caller can pass doubles to a library built for floats. */
#define fairsmw_cluster fairsmw_cluster_float
#define fairsmw_embed fairsmw_embed_float
#define fairsmw_round fairsmw_round_float
#define fairsmw_audit fairsmw_audit_float
#define fairsmw_error_rate fairsmw_error_rate_float
#define fairsmw_workspace_size fairsmw_workspace_size_float
#define fairsmw_validate fairsmw_validate_float
#define fairsmw_graph_from_edges fairsmw_graph_from_edges_float
#define fairsmw_graph_from_points fairsmw_graph_from_points_float
#define fairsmw_edges_buffer_size fairsmw_edges_buffer_size_float
#define fairsmw_points_buffer_size fairsmw_points_buffer_size_float
#define fairsmw_search_buffer_size fairsmw_search_buffer_size_float
#define fairsmw_graph_free fairsmw_graph_free_float
#define fairsmw_flag_text fairsmw_flag_text_float
#else
typedef double fairsmw_real;
#endif

/* An undirected graph in compressed sparse rows, borrowed and never written. Node i's neighbours
   are neighbors[offsets[i] .. offsets[i + 1]), in any order. An edge stands in both its rows with
   the same weight, and a self-loop once. Weight 0 is no edge. Entries that repeat add up, and must
   repeat alike in the other row. */
typedef struct fairsmw_graph {
    int32_t n;
    const size_t *offsets;       /* n + 1 of them, rising from 0 */
    const int32_t *neighbors;    /* offsets[n] entries */
    const fairsmw_real *weights; /* finite and not negative; NULL means all 1 */
    void *owned;                 /* what fairsmw_graph_free releases; NULL for your own arrays */
} fairsmw_graph;

/* Zero is success. Above zero, the outputs hold the best that was found. Below zero, they are
   untouched. */
typedef enum fairsmw_status {
    FAIRSMW_OK = 0,
    FAIRSMW_FALLS_SHORT = 1,     /* of a floor, a rule or convergence: see report.flags */
    FAIRSMW_ERROR_ARGUMENT = -1, /* a null pointer, or k, an option or a value out of range */
    FAIRSMW_ERROR_GRAPH = -2,    /* a bad offset, index or weight, or an edge in one row only */
    FAIRSMW_ERROR_GROUPS = -3,   /* a group number out of range */
    FAIRSMW_ERROR_OVERFLOW = -4, /* n, the memory needed or an eigenvalue is too large to hold */
    FAIRSMW_ERROR_MEMORY = -5,   /* allocation failed, or the caller's buffer is too small */
    FAIRSMW_CANCELLED = -6,      /* by the progress callback */
    FAIRSMW_ERROR_RULES = -7     /* a rule is out of range, or rules and sizes contradict */
} fairsmw_status;

typedef enum fairsmw_method {
    /* Fair-SMW (the paper's Algorithm 4). Eigenvalues are those of U, falling. */
    FAIRSMW_SYM, /* G = D^-1/2 W D^-1/2 + 2I */
    FAIRSMW_RW,  /* G = D^-1 W + 2I, not symmetric; eigenvalues are real parts */
    FAIRSMW_AFF, /* G = W + n max(W) I, where max(W) is the largest entry, or 1 with none */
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

typedef enum fairsmw_rule_kind {
    FAIRSMW_TOGETHER, /* `node` and `other` share a cluster */
    FAIRSMW_APART,    /* they do not */
    FAIRSMW_FIX       /* `node` is in cluster `other` */
} fairsmw_rule_kind;

typedef struct fairsmw_rule {
    fairsmw_rule_kind kind;
    int32_t node, other;
} fairsmw_rule;

/* More of a call's results, apart from the report so that bindings can rely on the report's size.
   Every call clears them, and fills the parts that concern it. */
typedef struct fairsmw_details {
    int32_t solved_nodes; /* of the graph that was embedded: n, fewer if coarsened, or 0 for none */
    int32_t broken_rules; /* how many the labels break */
    int32_t rule;         /* the first of them, or the one that an error names, or -1 */
    int32_t moves;        /* nodes that have left their earlier cluster */
    fairsmw_real recall;  /* the share of the nearest points that were found; 1 if exact */
    int32_t distinct_points, pieces; /* with options.connect; pieces before they were linked */
} fairsmw_details;

/* Zero in any field, or NULL for the whole, means the default. Later releases may add fields, here
   and to the details, so build all of a program with one version of this header. */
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
    void *graph_buffer; /* likewise for the builders; it then holds that one graph */
    size_t graph_buffer_size;

    fairsmw_progress progress;
    void *progress_user;
    fairsmw_parallel_for parallel_for; /* your own thread pool */
    void *parallel_user;
    int32_t threads; /* how many that pool has, or OpenMP may use; 1 keeps to the calling thread */

    int32_t attributes;        /* `groups` has n rows of so many, each mirrored on its own */
    int32_t max_size;          /* a ceiling on cluster size; default none */
    const fairsmw_rule *rules; /* with a FAIRSMW_FIX among them, clusters keep those numbers */
    int32_t rule_count;
    const int32_t *previous; /* n earlier labels to start from, with no eigensolve */
    int32_t max_moves;       /* beyond what floors and rules need, or FAIRSMW_OFF; default n / 50 */
    int approximate;         /* lets fairsmw_embed and fairsmw_graph_from_points save time */
    int connect;             /* for fairsmw_graph_from_points, which describes it */
    int32_t categories;      /* likewise */
    fairsmw_details *details; /* written by each call, so not to be shared between threads */
} fairsmw_options;

/* Bits of report.flags. Each SHORT_OF comes with FAIRSMW_FALLS_SHORT; the rest only inform. */
typedef enum fairsmw_flag {
    FAIRSMW_SHORT_OF_CONVERGENCE = 1,
    FAIRSMW_SHORT_OF_PROPORTIONALITY = 2,
    FAIRSMW_SHORT_OF_SIZE = 4,
    FAIRSMW_HELD_BY_PROPORTIONALITY = 8, /* some cluster could not lose or gain a certain node */
    FAIRSMW_HELD_BY_SIZE = 16,           /* some cluster has exactly the least size allowed */
    FAIRSMW_COMPLEX_PAIR = 32,           /* H holds a complex vector's real and imaginary parts */
    FAIRSMW_ISOLATED_NODES = 64,         /* some node has no edge */
    FAIRSMW_WEIGHTS_DIFFER = 128,        /* an edge came with two weights; the larger was kept */
    FAIRSMW_ONE_GROUP = 256,             /* groups were given, but fewer than two have a member */
    FAIRSMW_SHORT_OF_CEILING = 512,      /* a cluster is larger than max_size */
    FAIRSMW_SHORT_OF_RULES = 1024
} fairsmw_flag;

/* Every call clears the report, if given one, and fills the parts that concern it. */
typedef struct fairsmw_report {
    char message[256]; /* the cause of any status but FAIRSMW_OK, or of FAIRSMW_WEIGHTS_DIFFER */
    uint32_t flags;
    const char *kernel; /* "avx512", "avx2", "neon" or "portable" */

    fairsmw_real shift;    /* add it to each eigenvalue; apart, so that float keeps their digits */
    fairsmw_real residual; /* the largest |Ux - lambda x|, over the unshifted operator's norm */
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
   group number plus one. Numbers that no node has are passed over, but memory grows as h^2, so
   leave few gaps. NULL means a single group.

   With A attributes, groups[i A + a] is node i's group in attribute a, and each attribute counts
   from 0. Everywhere else (h, group_names, worst_group, counts) the attributes' groups follow one
   another: h is the sum of their own h, each at least 1, and at most FAIRSMW_MAX_GROUPS. */

/* Writes n labels in [0, k). No cluster is empty, and they are numbered by falling size, unless
   fixed nodes or earlier labels number them. `labels` may be options.previous, in which a new node
   has FAIRSMW_UNKNOWN. k may be from 1 to n less one for each group after an attribute's first (to
   n, for FAIRSMW_SC). k-means rounding takes no ceiling, rules or earlier labels. */
FAIRSMW_API fairsmw_status fairsmw_cluster(const fairsmw_graph *graph, const int32_t *groups,
                                           int32_t k, const fairsmw_options *options,
                                           int32_t *labels, fairsmw_report *report);

/* The first step. Writes H, n rows of k, and k eigenvalues less report.shift; either may be NULL.
   A repeated eigenvalue comes as often as it is repeated: the search for copies starts at random,
   and misses one about once in 100,000 times. Eigenvalues within some hundred tolerances of each
   other are not always told apart, so at the k-th place one may stand in for another.
   With options.approximate it gives the rough solve that fairsmw_cluster starts from: a row is that
   of the node's aggregate, and any columns and eigenvalues after the 16th are 0. */
FAIRSMW_API fairsmw_status fairsmw_embed(const fairsmw_graph *graph, const int32_t *groups,
                                         int32_t k, const fairsmw_options *options,
                                         fairsmw_real *embedding, fairsmw_real *eigenvalues,
                                         fairsmw_report *report);

/* The second step: labels from any embedding of n rows of k, with k from 1 to n. */
FAIRSMW_API fairsmw_status fairsmw_round(const fairsmw_graph *graph, const int32_t *groups,
                                         int32_t k, const fairsmw_real *embedding,
                                         const fairsmw_options *options, int32_t *labels,
                                         fairsmw_report *report);

/* Scores anyone's labels in [0, k), k <= n, and judges them by the floors, the ceiling and the
   rules. Writes, unless NULL, k scores and k rows of h counts: each cluster's members by group. */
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
   and offsets[n] = entries (twice the edges) with h groups, under the same options. 0 if out of
   range or too large. */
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
   exp(-d^2 / (s_i s_j)), where s_i is the mean distance from i to those others. The weight is at
   least 1e-4, so that an outlier stays attached, and 1 between equal points; those closer than
   1e-300 (1e-30 in float) of the largest coordinate may count as equal. Until it is freed, the
   graph also holds the search's memory, up to about twice that of the points.

   options.categories   The last so many columns hold words, as whole numbers. Different words add 2
                        to d^2, as one-hot columns would. A negative number is a missing word, which
                        counts as a one-hot row of zeros: it adds 1, or 0 if both are missing.
   options.approximate  Searches until 95% of the nearest are found, by details.recall, which is
                        measured against brute force on 512 points and counts ties as found. Where
                        that would cost more than brute force, the search is exact.
   options.connect      Of m equal points only the first is joined to its nearest, which all differ,
                        and such an edge weighs sqrt(m_i m_j) times as much. Each copy has one edge,
                        to the first, of weight `nearest`. Links between nearest points then make a
                        tree of the graph's pieces; beyond 8,192 points, or if approximate, a link
                        may be longer than it need be. Links, and edges that would weigh the least,
                        weigh 1e-4 / (0.01 + d^2 / g^2), where g is their geometric mean length. The
                        order of the points decides only which copy is the first. */
FAIRSMW_API fairsmw_status fairsmw_graph_from_points(int32_t n, int32_t dimensions,
                                                     const fairsmw_real *points, int32_t nearest,
                                                     const fairsmw_options *options,
                                                     fairsmw_graph *graph, fairsmw_report *report);

/* Bytes of options.graph_buffer that suffice for each builder. 0 if out of range or too large. */
FAIRSMW_API size_t fairsmw_edges_buffer_size(int32_t n, size_t edge_count);
FAIRSMW_API size_t fairsmw_points_buffer_size(int32_t n, int32_t dimensions, int32_t nearest);

/* The same for fairsmw_graph_from_points under options, of which some need more. */
FAIRSMW_API size_t fairsmw_search_buffer_size(int32_t n, int32_t dimensions, int32_t nearest,
                                              const fairsmw_options *options);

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

     tools       numbers, memory, random numbers, vector kernels, the job
     graphs      validation and edge lists, nearest neighbours
     embedding   small dense matrices and eigenproblems, operators and their set-up, the Krylov
                 basis, convergence, repeated eigenvalues, true residuals, filters, the eigensolver
     labels      k-means++, metrics, fair rounding in four parts
     entry points

   To learn the method, start at fairsmw__embed, and follow it to fairsmw__woodbury (the operator),
   fairsmw__step and fairsmw__restart (Lanczos). Then read fairsmw__kmeans and fairsmw__round_fair.
 */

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

/* Uniform in [-1, 1). */
static fairsmw_real fairsmw__random_signed(uint64_t *state) {
    return 2 * fairsmw__random_real(state) - 1;
}

/* ==== Vector kernels ========================================================================== */

/* Long vectors are aligned, and padded with zeros to a multiple of FAIRSMW__PAD (four of the widest
   registers), so that no kernel needs a loop for the remainder. */
#define FAIRSMW__PAD ((int32_t)(256 / sizeof(fairsmw_real)))

/* Rows of W by falling length, in slices of two registers' worth of rows. A slice stores the
   entries that all its rows have column by column, then what is left of each row. The inner loop
   thus runs equally long for many rows together, where CSR's would mispredict at each row's end. */
typedef struct fairsmw__slices {
    const uint32_t *length;
    const int32_t *column;
    const fairsmw_real *weight; /* NULL when all are 1 */
} fairsmw__slices;

/* A longer sum is made of runs of this length, or else float would lose its digits at a hub. */
#define FAIRSMW__RUN (sizeof(fairsmw_real) < 8 ? 128u : 1u << 30)

typedef struct fairsmw__kernels {
    const char *name;
    int32_t slice; /* rows in a slice */
    /* Returns x'y. */
    fairsmw_real (*dot)(int32_t n, const fairsmw_real *x, const fairsmw_real *y);
    /* y = the sum of factor[j] x[j] over j < count. y may be one of the x[j]. */
    void (*combine)(int32_t n, int32_t count, const fairsmw_real *factor,
                    const fairsmw_real *const *x, fairsmw_real *y);
    /* Two such sums at once, by two rows of factors, over FAIRSMW__PAD entries from `at` on. */
    void (*combine_two)(int32_t count, const fairsmw_real *first, const fairsmw_real *second,
                        fairsmw_real *const *x, int32_t at, fairsmw_real *y);
    /* (x, y) = (c x + s y, c y - s x), over n entries or up to 15 more. */
    void (*rotate)(int32_t n, fairsmw_real c, fairsmw_real s, fairsmw_real *x, fairsmw_real *y);
    /* y = scale x, entry by entry. */
    void (*rescale)(int32_t n, const fairsmw_real *scale, const fairsmw_real *x, fairsmw_real *y);
    /* y = n rows of W x. */
    void (*product)(int32_t n, fairsmw__slices W, const fairsmw_real *x, fairsmw_real *y);
    /* d = the squared distances from `point` to n rows of X, held by columns. Returns the least. */
    fairsmw_real (*distances)(int32_t n, int32_t columns, const fairsmw_real *X, size_t stride,
                              const fairsmw_real *point, fairsmw_real *d);
    /* The same from four rows of points, which keeps the multipliers busy: d gets four rows. */
    void (*distances_four)(int32_t n, int32_t columns, const fairsmw_real *X, size_t stride,
                           const fairsmw_real *points, fairsmw_real *d);
    /* `distances` with a stride of n, where the columns after the first `numbers` hold words. Two
       that differ add scale^2 for each that is not negative. Returns a lower bound on d. */
    fairsmw_real (*mixed_distances)(int32_t n, int32_t numbers, int32_t columns, fairsmw_real scale,
                                    const fairsmw_real *X, const fairsmw_real *point,
                                    fairsmw_real *d);
    /* best = min(best, d), and owner = id where that lowers it. Returns the sum of best. */
    fairsmw_real (*keep_nearer)(int32_t n, const fairsmw_real *d, fairsmw_real *best,
                                fairsmw_real id, fairsmw_real *owner);
    /* owner = the nearest of k centers to each of n rows of X, and best = its squared distance. */
    void (*nearest)(int32_t n, int32_t k, const fairsmw_real *X, size_t stride,
                    const fairsmw_real *centers, fairsmw_real *best, fairsmw_real *owner);
} fairsmw__kernels;

/* In the kernel `nearest`: a center at distances d0 to d3 takes the points that it is nearer to. */
#define FAIRSMW__OFFER(V, IF_LESS, d, id)                                                          \
    (o0 = IF_LESS(V, d##0, b0, id, o0), b0 = IF_LESS(V, d##0, b0, d##0, b0),                       \
     o1 = IF_LESS(V, d##1, b1, id, o1), b1 = IF_LESS(V, d##1, b1, d##1, b1),                       \
     o2 = IF_LESS(V, d##2, b2, id, o2), b2 = IF_LESS(V, d##2, b2, d##2, b2),                       \
     o3 = IF_LESS(V, d##3, b3, id, o3), b3 = IF_LESS(V, d##3, b3, d##3, b3))

/* The kernels are written once, over a type V that is a vector of reals or a single one. GATHER
   lists x[at[lane]] for each lane, and IF_LESS(V, a, b, p, q) is a < b ? p : q in each lane. */
/* clang-format off */
#define FAIRSMW__DEFINE_KERNELS(isa, TARGET, V, GATHER, IF_LESS)                                   \
    enum { fairsmw__lanes_##isa = sizeof(V) / sizeof(fairsmw_real[1]) };                           \
                                                                                                   \
    TARGET static fairsmw_real fairsmw__dot_##isa(                                                 \
            int32_t n, const fairsmw_real *x, const fairsmw_real *y) {                             \
        V s0 = {0}, s1 = s0, s2 = s0, s3 = s0;                                                     \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa) {                                \
            const V *a = (const V *)(x + i), *b = (const V *)(y + i);                              \
            s0 += a[0] * b[0], s1 += a[1] * b[1], s2 += a[2] * b[2], s3 += a[3] * b[3];            \
        }                                                                                          \
        const V sum = (s0 + s1) + (s2 + s3);                                                       \
        return fairsmw__sum((const fairsmw_real *)&sum, fairsmw__lanes_##isa);                     \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__combine_##isa(int32_t n, int32_t count,                            \
            const fairsmw_real *factor, const fairsmw_real *const *x, fairsmw_real *y) {           \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa) {                                \
            V s0 = {0}, s1 = s0, s2 = s0, s3 = s0, *out = (V *)(y + i);                            \
            for (int32_t j = 0; j < count; j++) {                                                  \
                const V *a = (const V *)(x[j] + i);                                                \
                const fairsmw_real f = factor[j];                                                  \
                s0 += f * a[0], s1 += f * a[1], s2 += f * a[2], s3 += f * a[3];                    \
            }                                                                                      \
            out[0] = s0, out[1] = s1, out[2] = s2, out[3] = s3;                                    \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__combine_two_##isa(int32_t count, const fairsmw_real *first,        \
            const fairsmw_real *second, fairsmw_real *const *x, int32_t at, fairsmw_real *y) {     \
        for (int32_t i = 0; i < FAIRSMW__PAD; i += 4 * fairsmw__lanes_##isa) {                     \
            V s0 = {0}, s1 = s0, s2 = s0, s3 = s0, *out = (V *)(y + i);                            \
            V t0 = {0}, t1 = t0, t2 = t0, t3 = t0, *next = (V *)(y + i + FAIRSMW__PAD);            \
            for (int32_t j = 0; j < count; j++) {                                                  \
                const V *a = (const V *)(x[j] + at + i);                                           \
                const fairsmw_real f = first[j], g = second[j];                                    \
                s0 += f * a[0], s1 += f * a[1], s2 += f * a[2], s3 += f * a[3];                    \
                t0 += g * a[0], t1 += g * a[1], t2 += g * a[2], t3 += g * a[3];                    \
            }                                                                                      \
            out[0] = s0, out[1] = s1, out[2] = s2, out[3] = s3;                                    \
            next[0] = t0, next[1] = t1, next[2] = t2, next[3] = t3;                                \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__rotate_##isa(                                                      \
            int32_t n, fairsmw_real c, fairsmw_real s, fairsmw_real *x, fairsmw_real *y) {         \
        for (int32_t i = 0; i < n; i += fairsmw__lanes_##isa) {                                    \
            const V a = *(V *)(x + i), b = *(V *)(y + i);                                          \
            *(V *)(x + i) = c * a + s * b, *(V *)(y + i) = c * b - s * a;                          \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__rescale_##isa(                                                     \
            int32_t n, const fairsmw_real *scale, const fairsmw_real *x, fairsmw_real *y) {        \
        for (int32_t i = 0; i < n; i += 2 * fairsmw__lanes_##isa) {                                \
            const V *a = (const V *)(scale + i), *b = (const V *)(x + i);                          \
            V *out = (V *)(y + i);                                                                 \
            out[0] = a[0] * b[0], out[1] = a[1] * b[1];                                            \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__product_##isa(                                                     \
            int32_t n, fairsmw__slices W, const fairsmw_real *x, fairsmw_real *y) {                \
        enum { lanes = fairsmw__lanes_##isa, slice = 2 * lanes };                                  \
        for (int32_t i = 0; i < n; i += slice) {                                                   \
            const uint32_t shared = FAIRSMW__MIN(W.length[i + slice - 1], FAIRSMW__RUN);           \
            const int32_t *const end = W.column + (size_t)shared * slice;                          \
            V s0 = {0}, s1 = s0, *out = (V *)(y + i);                                              \
            if (W.weight)                                                                          \
                for (; W.column != end; W.column += slice, W.weight += slice) {                    \
                    const V a = {GATHER(x, W.column)}, b = {GATHER(x, W.column + lanes)};          \
                    s0 += a * ((const V *)W.weight)[0], s1 += b * ((const V *)W.weight)[1];        \
                }                                                                                  \
            else                                                                                   \
                for (; W.column != end; W.column += slice) {                                       \
                    const V a = {GATHER(x, W.column)}, b = {GATHER(x, W.column + lanes)};          \
                    s0 += a, s1 += b;                                                              \
                }                                                                                  \
            out[0] = s0, out[1] = s1;                                                              \
            for (int32_t row = i; row < i + slice && W.length[row] != shared; row++)               \
                y[row] += fairsmw__rest_of_row(&W, W.length[row] - shared, 1, x);                  \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static fairsmw_real fairsmw__distances_##isa(int32_t n, int32_t columns,                \
            const fairsmw_real *X, size_t stride, const fairsmw_real *point, fairsmw_real *d) {    \
        const V zero = {0};                                                                        \
        V least = zero + FAIRSMW__HUGE;                                                            \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa) {                                \
            V s0 = zero, s1 = zero, s2 = zero, s3 = zero, *out = (V *)(d + i);                     \
            for (int32_t j = 0; j < columns; j++) {                                                \
                const V *a = (const V *)(X + (size_t)j * stride + i);                              \
                const fairsmw_real p = point[j];                                                   \
                const V d0 = p - a[0], d1 = p - a[1], d2 = p - a[2], d3 = p - a[3];                \
                s0 += d0 * d0, s1 += d1 * d1, s2 += d2 * d2, s3 += d3 * d3;                        \
            }                                                                                      \
            out[0] = s0, out[1] = s1, out[2] = s2, out[3] = s3;                                    \
            s0 = IF_LESS(V, s0, s1, s0, s1), s2 = IF_LESS(V, s2, s3, s2, s3);                      \
            s0 = IF_LESS(V, s0, s2, s0, s2), least = IF_LESS(V, s0, least, s0, least);             \
        }                                                                                          \
        const V all = least;                                                                       \
        return fairsmw__least((const fairsmw_real *)&all, fairsmw__lanes_##isa);                   \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__distances_four_##isa(int32_t n, int32_t columns,                   \
            const fairsmw_real *X, size_t stride, const fairsmw_real *p, fairsmw_real *d) {        \
        const fairsmw_real *q = p + columns, *r = q + columns, *u = r + columns;                   \
        const int32_t row = n / fairsmw__lanes_##isa;                                              \
        for (int32_t i = 0; i < n; i += 2 * fairsmw__lanes_##isa) {                                \
            V s0 = {0}, s1 = s0, s2 = s0, s3 = s0, t0 = s0, t1 = s0, t2 = s0, t3 = s0;             \
            for (int32_t j = 0; j < columns; j++) {                                                \
                const V *x = (const V *)(X + (size_t)j * stride + i), a = x[0], b = x[1];          \
                s0 += (a - p[j]) * (a - p[j]), t0 += (b - p[j]) * (b - p[j]);                      \
                s1 += (a - q[j]) * (a - q[j]), t1 += (b - q[j]) * (b - q[j]);                      \
                s2 += (a - r[j]) * (a - r[j]), t2 += (b - r[j]) * (b - r[j]);                      \
                s3 += (a - u[j]) * (a - u[j]), t3 += (b - u[j]) * (b - u[j]);                      \
            }                                                                                      \
            V *out = (V *)(d + i);                                                                 \
            out[0] = s0, out[1] = t0, out += row, out[0] = s1, out[1] = t1, out += row;            \
            out[0] = s2, out[1] = t2, out += row, out[0] = s3, out[1] = t3;                        \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static fairsmw_real fairsmw__mixed_distances_##isa(int32_t n, int32_t numbers,          \
            int32_t columns, fairsmw_real scale, const fairsmw_real *X, const fairsmw_real *point, \
            fairsmw_real *d) {                                                                     \
        const fairsmw_real least = fairsmw__distances_##isa(n, numbers, X, (size_t)n, point, d);   \
        const V zero = {0}, unit = zero + scale * scale;                                           \
        for (int32_t j = numbers; j < columns; j++) {                                              \
            const V word = zero + point[j], own = IF_LESS(V, word, zero, zero, unit);              \
            for (int32_t i = 0; i < n; i += fairsmw__lanes_##isa) {                                \
                const V other = *(const V *)(X + fairsmw__at(j, n) + i);                           \
                const V cost = own + IF_LESS(V, other, zero, zero, unit);                          \
                *(V *)(d + i) += IF_LESS(V, zero, (other - word) * (other - word), cost, zero);    \
            }                                                                                      \
        }                                                                                          \
        return least;                                                                              \
    }                                                                                              \
                                                                                                   \
    TARGET static fairsmw_real fairsmw__keep_nearer_##isa(int32_t n, const fairsmw_real *d,        \
            fairsmw_real *best, fairsmw_real id, fairsmw_real *owner) {                            \
        V total = {0};                                                                             \
        const V ids = total + id;                                                                  \
        for (int32_t i = 0; i < n; i += fairsmw__lanes_##isa) {                                    \
            const V a = *(const V *)(d + i), b = *(V *)(best + i);                                 \
            if (owner) *(V *)(owner + i) = IF_LESS(V, a, b, ids, *(V *)(owner + i));               \
            total += *(V *)(best + i) = IF_LESS(V, a, b, a, b);                                    \
        }                                                                                          \
        const V sum = total;                                                                       \
        return fairsmw__sum((const fairsmw_real *)&sum, fairsmw__lanes_##isa);                     \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__nearest_##isa(int32_t n, int32_t k, const fairsmw_real *X,         \
            size_t stride, const fairsmw_real *centers, fairsmw_real *best, fairsmw_real *owner) { \
        const V zero = {0};                                                                        \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa) {                                \
            V b0 = zero + FAIRSMW__HUGE, b1 = b0, b2 = b0, b3 = b0, *b = (V *)(best + i);          \
            V o0 = zero, o1 = zero, o2 = zero, o3 = zero, *o = (V *)(owner + i), id = zero;        \
            for (int32_t c = 0; c < k; c += 2, id += 2) {                                          \
                const fairsmw_real *p = centers + fairsmw__at(c, k), *q = c + 1 < k ? p + k : p;   \
                V s0 = zero, s1 = s0, s2 = s0, s3 = s0, t0 = s0, t1 = s0, t2 = s0, t3 = s0;        \
                for (int32_t j = 0; j < k; j++) {                                                  \
                    const V *a = (const V *)(X + (size_t)j * stride + i);                          \
                    const V d0 = a[0] - p[j], d1 = a[1] - p[j], d2 = a[2] - p[j], d3 = a[3] - p[j];\
                    s0 += d0 * d0, s1 += d1 * d1, s2 += d2 * d2, s3 += d3 * d3;                    \
                    const V e0 = a[0] - q[j], e1 = a[1] - q[j], e2 = a[2] - q[j], e3 = a[3] - q[j];\
                    t0 += e0 * e0, t1 += e1 * e1, t2 += e2 * e2, t3 += e3 * e3;                    \
                }                                                                                  \
                FAIRSMW__OFFER(V, IF_LESS, s, id);                                                 \
                if (q != p) FAIRSMW__OFFER(V, IF_LESS, t, id + 1);                                 \
            }                                                                                      \
            b[0] = b0, b[1] = b1, b[2] = b2, b[3] = b3, o[0] = o0, o[1] = o1, o[2] = o2, o[3] = o3;\
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    static fairsmw__kernels fairsmw__kernels_##isa(void) {                                         \
        const fairsmw__kernels kernels = {#isa, 2 * fairsmw__lanes_##isa,                          \
            fairsmw__dot_##isa, fairsmw__combine_##isa, fairsmw__combine_two_##isa,                \
            fairsmw__rotate_##isa, fairsmw__rescale_##isa, fairsmw__product_##isa,                 \
            fairsmw__distances_##isa, fairsmw__distances_four_##isa,                               \
            fairsmw__mixed_distances_##isa, fairsmw__keep_nearer_##isa, fairsmw__nearest_##isa};   \
        return kernels;                                                                            \
    }
/* clang-format on */

static inline fairsmw_real fairsmw__sum(const fairsmw_real *x, int32_t n) {
    fairsmw_real sum = 0;
    for (int32_t i = 0; i < n; i++) sum += x[i];
    return sum;
}

static inline fairsmw_real fairsmw__least(const fairsmw_real *x, int32_t n) {
    fairsmw_real least = x[0];
    for (int32_t i = 1; i < n; i++) least = FAIRSMW__MIN(least, x[i]);
    return least;
}

/* Consumes the next `count` entries of W, which lie in one row, and returns their part of W x with
   each weight multiplied by `unit`. */
static inline fairsmw_real fairsmw__rest_of_row(fairsmw__slices *W, size_t count, fairsmw_real unit,
                                                const fairsmw_real *x) {
    fairsmw_real sum = 0;
    for (size_t run; count > 0; count -= run, W->column += run) {
        const int32_t *at = W->column;
        fairsmw_real even = 0, odd = 0;
        run = FAIRSMW__MIN(count, FAIRSMW__RUN);
        if (W->weight) {
            for (size_t e = 0; e < run; e++) even += *W->weight++ * unit * x[at[e]];
        } else {
            for (size_t e = 1; e < run; e += 2) even += x[at[e - 1]], odd += x[at[e]];
            if (run % 2) even += x[at[run - 1]];
        }
        sum += even + odd;
    }
    return sum;
}

#define FAIRSMW__GATHER_ONE(x, at) (x)[*(at)]
#define FAIRSMW__IF_LESS_ONE(V, a, b, p, q) ((a) < (b) ? (p) : (q))
FAIRSMW__DEFINE_KERNELS(portable, , fairsmw_real, FAIRSMW__GATHER_ONE, FAIRSMW__IF_LESS_ONE)

#if !defined(FAIRSMW_NO_SIMD) && defined(__GNUC__) && !defined(__TINYC__)
#if defined(__x86_64__) || defined(__i386__)
#define FAIRSMW__X86
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define FAIRSMW__NEON
#endif
#endif

/* Vectors of 16, 32 and 64 bytes. Separate loads beat the gather instructions on most cores. */
#define FAIRSMW__VECTOR(bytes)                                                                     \
    __attribute__((vector_size(bytes), aligned(sizeof(fairsmw_real)), may_alias))
#ifdef FAIRSMW_FLOAT
#define FAIRSMW__GATHER_16(x, at) (x)[(at)[0]], (x)[(at)[1]], (x)[(at)[2]], (x)[(at)[3]]
#else
#define FAIRSMW__GATHER_16(x, at) (x)[(at)[0]], (x)[(at)[1]]
#endif
#define FAIRSMW__GATHER_32(x, at)                                                                  \
    FAIRSMW__GATHER_16(x, at), FAIRSMW__GATHER_16(x, (at) + 16 / sizeof *(x))
#define FAIRSMW__GATHER_64(x, at)                                                                  \
    FAIRSMW__GATHER_32(x, at), FAIRSMW__GATHER_32(x, (at) + 32 / sizeof *(x))
#define FAIRSMW__IF_LESS(V, a, b, p, q)                                                            \
    ((V)(((__typeof__((a) < (b)))(p) & ((a) < (b))) | ((__typeof__((a) < (b)))(q) & ~((a) < (b)))))

#ifdef FAIRSMW__NEON
typedef fairsmw_real fairsmw__v16 FAIRSMW__VECTOR(16);
FAIRSMW__DEFINE_KERNELS(neon, , fairsmw__v16, FAIRSMW__GATHER_16, FAIRSMW__IF_LESS)
#endif

#ifdef FAIRSMW__X86
#if defined(__clang__)
#define FAIRSMW__TARGET(isa) __attribute__((target(isa)))
#elif defined(_WIN64) && !defined(__OPTIMIZE__) /* MinGW cannot keep a wide vector on the stack */
#define FAIRSMW__TARGET(isa) __attribute__((target(isa), optimize("O2")))
#else /* on 32 bits, gcc would otherwise do the scalar part in x87's long double */
#define FAIRSMW__TARGET(isa) __attribute__((target(isa ",fpmath=sse")))
#endif
#define FAIRSMW__AVX2 FAIRSMW__TARGET("avx2,fma")
#ifdef FAIRSMW__EMULATE_AVX512 /* lets the tests run the 64-byte kernels on any processor */
#define FAIRSMW__AVX512
#define FAIRSMW__HAS_AVX512 1
#else
#define FAIRSMW__AVX512 FAIRSMW__TARGET("avx512f,fma")
#define FAIRSMW__HAS_AVX512 __builtin_cpu_supports("avx512f")
#endif
typedef fairsmw_real fairsmw__v32 FAIRSMW__VECTOR(32);
typedef fairsmw_real fairsmw__v64 FAIRSMW__VECTOR(64);
FAIRSMW__DEFINE_KERNELS(avx2, FAIRSMW__AVX2, fairsmw__v32, FAIRSMW__GATHER_32, FAIRSMW__IF_LESS)
FAIRSMW__DEFINE_KERNELS(avx512, FAIRSMW__AVX512, fairsmw__v64, FAIRSMW__GATHER_64, FAIRSMW__IF_LESS)
#endif

static fairsmw__kernels fairsmw__pick_kernels(fairsmw_kernel widest) {
    if (widest == FAIRSMW_KERNEL_AUTO) widest = FAIRSMW_KERNEL_AVX512;
#if defined(FAIRSMW__X86)
    __builtin_cpu_init();
    if (widest >= FAIRSMW_KERNEL_AVX512 && FAIRSMW__HAS_AVX512) return fairsmw__kernels_avx512();
    if (widest >= FAIRSMW_KERNEL_AVX2 && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return fairsmw__kernels_avx2();
#elif defined(FAIRSMW__NEON)
    if (widest >= FAIRSMW_KERNEL_NEON) return fairsmw__kernels_neon();
#endif
    (void)widest;
    return fairsmw__kernels_portable();
}

/* A linear combination, collected term by term and formed in as few passes over y as may be. */
enum { FAIRSMW__TERMS = 12 };
typedef struct fairsmw__terms {
    const fairsmw__kernels *kernels;
    int32_t n, count;
    fairsmw_real *y;
    fairsmw_real factor[FAIRSMW__TERMS];
    const fairsmw_real *x[FAIRSMW__TERMS];
} fairsmw__terms;

static void fairsmw__start_terms(fairsmw__terms *sum, const fairsmw__kernels *kernels, int32_t n,
                                 fairsmw_real *y) {
    sum->kernels = kernels, sum->n = n, sum->count = 0, sum->y = y;
}

static void fairsmw__store_terms(fairsmw__terms *sum) {
    sum->kernels->combine(sum->n, sum->count, sum->factor, sum->x, sum->y);
    sum->count = 1, sum->factor[0] = 1, sum->x[0] = sum->y;
}

static void fairsmw__add_term(fairsmw__terms *sum, fairsmw_real factor, const fairsmw_real *x) {
    if (factor == 0) return;
    if (sum->count == FAIRSMW__TERMS) fairsmw__store_terms(sum);
    sum->factor[sum->count] = factor;
    sum->x[sum->count++] = x;
}

/* ==== The job: one call's input, messages, progress and threads =============================== */

/* Work is cut into chunks of rows, and their partial sums are added in order. The cuts do not
   depend on the number of threads, so neither does any result. */
#define FAIRSMW__CHUNK 2048
#define FAIRSMW__PARTS 16 /* coarser cuts, for passes that keep more for each */
#define FAIRSMW__MAX_NODES (INT32_MAX - 2 * FAIRSMW__CHUNK)

/* A node is a row of counts: so many members of each group. One of the caller's nodes has a single
   member for each attribute, and nodes that are merged add their rows up. Rows are kept sparse. */
typedef struct fairsmw__members {
    int32_t group, count;
} fairsmw__members;

typedef struct fairsmw__job {
    fairsmw_options options; /* defaults filled in; a floor that is off is 0 */
    fairsmw_report report;
    fairsmw_details details;
    fairsmw__kernels kernels;
    fairsmw__arena arena;
    void *allocation;
    uint64_t random;

    int32_t n, h, k;
    size_t entries;
    int32_t stride, chunks; /* the padded length of a long vector, and its chunks */
    fairsmw_graph graph;
    int weighted;                /* whether the weights differ at all */
    fairsmw_real heaviest, unit; /* max(W) and its inverse; all work is done on W / max(W) */
    const int32_t *groups;
    const int32_t *first; /* on a merged graph, row v is members[first[v] .. first[v + 1]) */
    const fairsmw__members *members;

    /* Attribute a has the groups from start[a] to start[a + 1] - 1, and h + a for its unknown. */
    int32_t attributes, start[FAIRSMW_MAX_ATTRIBUTES + 1];
    int32_t *group_size; /* h + attributes of them */
    int32_t population;  /* the caller's n */
    int32_t known, present; /* OLD: nodes of known group, and groups that have a node */
} fairsmw__job;

/* Node v's members are those from fairsmw__first(job, v) up to fairsmw__first(job, v + 1). */
static int32_t fairsmw__first(const fairsmw__job *job, int32_t v) {
    return job->first ? job->first[v] : v * job->attributes;
}

static fairsmw__members fairsmw__member(const fairsmw__job *job, int32_t m) {
    if (job->members) return job->members[m];
    const int32_t a = job->attributes > 1 ? m % job->attributes : 0;
    const int32_t group = job->groups ? job->groups[m] : 0;
    const fairsmw__members member = {group < 0 ? job->h + a : job->start[a] + group, 1};
    return member;
}

/* How many nodes have a known group in attribute a. */
static int32_t fairsmw__known(const fairsmw__job *job, int32_t a) {
    return job->population - job->group_size[job->h + a];
}

/* How many of attribute a's groups have a member. */
static int32_t fairsmw__present(const fairsmw__job *job, int32_t a) {
    int32_t present = 0;
    for (int32_t g = job->start[a]; g < job->start[a + 1]; g++) present += job->group_size[g] > 0;
    return present;
}

static int32_t fairsmw__group(const fairsmw__job *job, int32_t i) {
    if (!job->groups) return 0;
    return job->groups[i] < 0 ? job->h : job->groups[i];
}

static fairsmw_real fairsmw__weight(const fairsmw__job *job, size_t entry) {
    return job->weighted ? job->graph.weights[entry] * job->unit : 1;
}

static fairsmw_real fairsmw__degree(const fairsmw__job *job, int32_t i) {
    const size_t begin = job->graph.offsets[i], end = job->graph.offsets[i + 1];
    if (!job->weighted) return FAIRSMW__REAL((int32_t)(end - begin));
    fairsmw_real degree = 0, run = 0;
    for (size_t e = begin; e < end; e++) {
        run += fairsmw__weight(job, e);
        if ((e - begin + 1) % FAIRSMW__RUN == 0) degree += run, run = 0;
    }
    return degree + run;
}

/* Appends up to `most` bytes of text to the message, and never half of a UTF-8 character. */
static void fairsmw__say_text(fairsmw_report *report, const char *text, size_t most) {
    size_t end = 0, length = 0;
    while (report->message[end]) end++;
    most = FAIRSMW__MIN(most, sizeof report->message - 1 - end);
    while (length < most && text[length]) length++;
    while (length > 0 && (text[length] & 0xC0) == 0x80) length--;
    memcpy(report->message + end, text, length);
}

/* Appends value / 10^decimals. */
static void fairsmw__say_number(fairsmw_report *report, size_t value, int decimals) {
    char digits[24] = {0}, *first = digits + 23;
    for (int place = 0; value > 0 || place <= decimals; place++, value /= 10) {
        if (place > 0 && place == decimals) *--first = '.';
        *--first = (char)('0' + value % 10);
    }
    fairsmw__say_text(report, first, sizeof digits);
}

/* Appends to the message and returns `status`. Without stdio, the format knows only %s, %z (size_t)
   and, for int32_t, %d, %t (thousandths) and %g (a group, by name if it has one). */
static fairsmw_status fairsmw__say(fairsmw__job *job, int status, const char *format, ...) {
    fairsmw_report *report = &job->report;
    va_list arguments;
    va_start(arguments, format);
    for (; *format; format++) {
        if (*format != '%') {
            fairsmw__say_text(report, format, 1);
        } else if (*++format == 's') {
            fairsmw__say_text(report, va_arg(arguments, const char *), SIZE_MAX);
        } else if (*format == 'z') {
            fairsmw__say_number(report, va_arg(arguments, size_t), 0);
        } else {
            const int32_t value = va_arg(arguments, int32_t);
            const char *const *names = job->options.group_names;
            if (*format == 'g' && names && names[value]) {
                fairsmw__say_text(report, "'", 1);
                fairsmw__say_text(report, names[value], 60);
                fairsmw__say_text(report, "'", 1);
            } else {
                fairsmw__say_text(report, "-", value < 0);
                fairsmw__say_number(report, value < 0 ? 0 - (uint32_t)value : (uint32_t)value,
                                    *format == 't' ? 3 : 0);
            }
        }
    }
    va_end(arguments);
    return (fairsmw_status)status;
}

/* Returns from a function as soon as a step fails. */
#define FAIRSMW__TRY(step)                                                                         \
    do {                                                                                           \
        const fairsmw_status tried = (step);                                                       \
        if (tried < 0) return tried;                                                               \
    } while (0)

static int fairsmw__cancelled(fairsmw__job *job, fairsmw_stage stage, fairsmw_real done) {
    const fairsmw_options *options = &job->options;
    return options->progress && options->progress(options->progress_user, stage, done);
}

static fairsmw_status fairsmw__adopt_size(fairsmw__job *job, int32_t n, size_t entries) {
    if (n < 1 || n > FAIRSMW__MAX_NODES)
        return fairsmw__say(job, n < 1 ? FAIRSMW_ERROR_ARGUMENT : FAIRSMW_ERROR_OVERFLOW,
                            "n is %d, but there must be from 1 to %d nodes", n, FAIRSMW__MAX_NODES);
    job->n = n;
    job->entries = entries;
    job->stride = (n + FAIRSMW__PAD - 1) / FAIRSMW__PAD * FAIRSMW__PAD;
    job->chunks = (n + FAIRSMW__CHUNK - 1) / FAIRSMW__CHUNK;
    return FAIRSMW_OK;
}

/* Rows [begin, end) of the graph. For a chunk, `length` also counts the padding after them. */
typedef struct fairsmw__span {
    int32_t begin, end, length;
} fairsmw__span;

static fairsmw__span fairsmw__chunk(const fairsmw__job *job, int32_t index) {
    const int32_t begin = index * FAIRSMW__CHUNK;
    const fairsmw__span span = {begin, FAIRSMW__MIN(begin + FAIRSMW__CHUNK, job->n),
                                FAIRSMW__MIN(FAIRSMW__CHUNK, job->stride - begin)};
    return span;
}

static fairsmw__span fairsmw__part(const fairsmw__job *job, int32_t index, int32_t parts) {
    const int32_t each = job->n / parts, extra = job->n % parts;
    const int32_t begin = index * each + FAIRSMW__MIN(index, extra);
    const fairsmw__span span = {begin, begin + each + (index < extra), each + (index < extra)};
    return span;
}

/* Small graphs stay on the calling thread: waking another would cost more than it saves. */
static int fairsmw__is_threaded(const fairsmw__job *job) {
#ifndef _OPENMP
    if (!job->options.parallel_for) return 0;
#endif
    return job->options.threads != 1 && (size_t)job->n + job->entries / 8 >= 32768;
}

static void fairsmw__parallel(const fairsmw__job *job, int32_t count, fairsmw_task task,
                              void *context) {
    if (count < 2 || !fairsmw__is_threaded(job)) {
        for (int32_t i = 0; i < count; i++) task(context, i);
    } else if (job->options.parallel_for) {
        job->options.parallel_for(job->options.parallel_user, count, task, context);
#ifdef _OPENMP
    } else if (job->options.threads > 0) {
#pragma omp parallel for num_threads(job->options.threads)
        for (int32_t i = 0; i < count; i++) task(context, i);
    } else {
#pragma omp parallel for
        for (int32_t i = 0; i < count; i++) task(context, i);
#endif
    }
}

/* Adds each of the later rows of a table of partial sums to the first. */
static void fairsmw__add_up(fairsmw_real *partial, int32_t rows, int32_t width) {
    for (int32_t row = 1; row < rows; row++)
        for (int32_t j = 0; j < width; j++)
            partial[j] += partial[fairsmw__at(row, width) + (size_t)j];
}

/* Gives the measured arena its block: the caller's buffer, called `name`, or one allocation. */
static fairsmw_status fairsmw__open_arena(fairsmw__job *job, void *buffer, size_t size,
                                          const char *name) {
    const size_t needed = fairsmw__measured(&job->arena);
    if (needed == 0)
        return fairsmw__say(job, FAIRSMW_ERROR_OVERFLOW, "the memory needed overflows size_t");
    if (buffer && size < needed)
        return fairsmw__say(job, FAIRSMW_ERROR_MEMORY, "options.%s has %z bytes, but %z are needed",
                            name, size, needed);
    if (!buffer) buffer = job->allocation = FAIRSMW_MALLOC(needed);
    if (!buffer)
        return fairsmw__say(job, FAIRSMW_ERROR_MEMORY,
                            "out of memory: cannot allocate %z bytes, and there is no options.%s",
                            needed, name);
    job->arena.base = (char *)buffer + (0 - (uintptr_t)buffer) % FAIRSMW__ALIGN;
    job->arena.size = job->arena.peak;
    job->arena.used = 0;
    return FAIRSMW_OK;
}

/* ==== Graphs: validation, and the builder from edge lists ===================================== */

/* The root of i's set, in a union-find forest with path halving. */
static int32_t fairsmw__find(int32_t *parent, int32_t i) {
    for (; parent[i] != i; i = parent[i]) parent[i] = parent[parent[i]];
    return i;
}

/* What is wrong with a weight, or NULL. */
static const char *fairsmw__weight_fault(const fairsmw_real *weight) {
    if (fairsmw__is_finite(weight)) return *weight < 0 ? "negative" : NULL;
    const fairsmw_real largest = FAIRSMW__HUGE;
    return fairsmw__bits_of(weight) << 1 == (fairsmw__bits_of(&largest) + 1) << 1 ? "infinite"
                                                                                  : "NaN";
}

/* A hash of entry (i, j) that changes sign with its direction. Summed over a symmetric matrix it
   gives 0, which checks symmetry in one pass, with no memory and with rows in any order. */
static uint64_t fairsmw__skew(int32_t i, int32_t j, uint64_t weight_hash) {
    uint64_t a = (uint64_t)i * UINT64_C(0x9e3779b97f4a7c15);
    uint64_t b = (uint64_t)j * UINT64_C(0x9e3779b97f4a7c15);
    a ^= a >> 29, b ^= b >> 29;
    return (a - b) * (a ^ b ^ weight_hash);
}

static inline uint64_t fairsmw__entry_skew(const fairsmw_graph *graph, int32_t i, size_t e) {
    const fairsmw_real *weight = graph->weights ? graph->weights + e : NULL;
    if (!weight) return fairsmw__skew(i, graph->neighbors[e], 0);
    if (*weight == 0) return 0;
    return fairsmw__skew(i, graph->neighbors[e], fairsmw__scramble(fairsmw__bits_of(weight)));
}

typedef struct fairsmw__survey {
    const fairsmw__job *job;
    uint64_t skew[FAIRSMW__PARTS];
    fairsmw_real lightest[FAIRSMW__PARTS], heaviest[FAIRSMW__PARTS];
    char faulty[FAIRSMW__PARTS];
} fairsmw__survey;

static void fairsmw__survey_part(void *context, int32_t part) {
    fairsmw__survey *survey = (fairsmw__survey *)context;
    const fairsmw_graph graph = survey->job->graph;
    const fairsmw__span rows = fairsmw__part(survey->job, part, FAIRSMW__PARTS);
    fairsmw_real lightest = FAIRSMW__HUGE, heaviest = 0;
    uint64_t skew = 0;
    survey->faulty[part] = 1; /* until it gets to the end */
    for (int32_t i = rows.begin; i < rows.end; i++) {
        const size_t begin = graph.offsets[i], end = graph.offsets[i + 1];
        for (size_t e = begin; !graph.weights && e < end; e++) { /* apart, to keep it tight */
            if ((uint32_t)graph.neighbors[e] >= (uint32_t)graph.n) return;
            skew += fairsmw__skew(i, graph.neighbors[e], 0);
        }
        for (size_t e = begin; graph.weights && e < end; e++) {
            if ((uint32_t)graph.neighbors[e] >= (uint32_t)graph.n) return;
            if (fairsmw__weight_fault(graph.weights + e)) return;
            skew += fairsmw__entry_skew(&graph, i, e);
            lightest = FAIRSMW__MIN(lightest, graph.weights[e]);
            heaviest = FAIRSMW__MAX(heaviest, graph.weights[e]);
        }
    }
    survey->skew[part] = skew, survey->faulty[part] = 0;
    survey->lightest[part] = lightest, survey->heaviest[part] = heaviest;
}

static fairsmw_status fairsmw__name_bad_entry(fairsmw__job *job) {
    const fairsmw_graph *graph = &job->graph;
    int32_t i = 0;
    for (size_t e = 0;; e++) {
        while (graph->offsets[i + 1] <= e) i++;
        const int32_t j = graph->neighbors[e];
        const char *fault = graph->weights ? fairsmw__weight_fault(graph->weights + e) : NULL;
        if (j < 0 || j >= graph->n)
            return fairsmw__say(job, FAIRSMW_ERROR_GRAPH,
                                "node %d has neighbour %d, out of the range 0 to %d", i, j,
                                graph->n - 1);
        if (fault)
            return fairsmw__say(job, FAIRSMW_ERROR_GRAPH,
                                "the weight of the edge from node %d to node %d is %s", i, j,
                                fault);
    }
}

/* Finds a pair (i, j) whose hashes do not cancel, by bisection on the bits of i and then of j. */
static fairsmw_status fairsmw__name_asymmetry(fairsmw__job *job) {
    const fairsmw_graph *graph = &job->graph;
    uint64_t pair = 0;
    for (int bit = 62; bit >= 0; bit--) {
        if ((uint64_t)graph->n >> bit % 32 == 0) continue;
        uint64_t skew = 0;
        for (int32_t i = 0; i < graph->n; i++)
            for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
                const int32_t j = graph->neighbors[e];
                const uint64_t key =
                    (uint64_t)FAIRSMW__MIN(i, j) << 32 | (uint64_t)FAIRSMW__MAX(i, j);
                if (key >> bit == pair >> bit) skew += fairsmw__entry_skew(graph, i, e);
            }
        if (skew == 0) pair |= (uint64_t)1 << bit;
    }
    return fairsmw__say(job, FAIRSMW_ERROR_GRAPH,
                        "the graph is not symmetric: the edge between node %d and node %d does not "
                        "stand in both rows with the same weight",
                        (int32_t)(pair >> 32), (int32_t)(pair & INT32_MAX));
}

static fairsmw_status fairsmw__check_offsets(fairsmw__job *job, const fairsmw_graph *graph) {
    if (graph->offsets[0] != 0)
        return fairsmw__say(job, FAIRSMW_ERROR_GRAPH, "the offset of node 0 is %z, not 0",
                            graph->offsets[0]);
    for (int32_t i = 0; i < graph->n; i++) {
        const size_t begin = graph->offsets[i], end = graph->offsets[i + 1];
        if (end < begin || end - begin > INT32_MAX)
            return fairsmw__say(job, FAIRSMW_ERROR_GRAPH,
                                "the offsets of node %d run from %z to %z: %s", i, begin, end,
                                end < begin ? "backwards" : "too far");
    }
    if (graph->offsets[graph->n] > 0 && !graph->neighbors)
        return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT, "the graph's neighbors are NULL");
    return FAIRSMW_OK;
}

/* Validates the graph and makes it the job's. */
static fairsmw_status fairsmw__adopt_graph(fairsmw__job *job, const fairsmw_graph *graph) {
    if (!graph || !graph->offsets)
        return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT, "the graph or its offsets are NULL");
    FAIRSMW__TRY(fairsmw__adopt_size(job, graph->n, 0));
    FAIRSMW__TRY(fairsmw__check_offsets(job, graph));
    job->graph = *graph;
    job->entries = graph->offsets[graph->n];
    if (!graph->neighbors) job->graph.neighbors = &job->n; /* never read, but offset by 0 */

    fairsmw__survey survey;
    FAIRSMW__ZERO(&survey, 1);
    survey.job = job;
    fairsmw__parallel(job, FAIRSMW__PARTS, fairsmw__survey_part, &survey);
    uint64_t skew = 0;
    fairsmw_real heaviest = 0;
    for (int32_t part = 0; part < FAIRSMW__PARTS; part++) {
        if (survey.faulty[part]) return fairsmw__name_bad_entry(job);
        skew += survey.skew[part];
        heaviest = FAIRSMW__MAX(heaviest, survey.heaviest[part]);
    }
    if (skew != 0) return fairsmw__name_asymmetry(job);

    const fairsmw_real lightest = fairsmw__least(survey.lightest, FAIRSMW__PARTS);
    job->weighted = lightest < heaviest || lightest == 0;
    job->heaviest = heaviest > 0 ? heaviest : 1;
    if (job->weighted) /* keep the inverse a normal number */
        job->heaviest =
            FAIRSMW__MIN(FAIRSMW__MAX(job->heaviest, 8 / FAIRSMW__HUGE), FAIRSMW__HUGE / 8);
    job->unit = job->weighted ? 1 / job->heaviest : 1;
    return FAIRSMW_OK;
}

/* The builder sorts the edges' ends into rows by counting, then sorts each row and merges twins. */
typedef struct fairsmw__builder {
    fairsmw__job *job;
    size_t edge_count;
    const int32_t *ends;
    const fairsmw_real *edge_weights;
    int32_t parts;
    size_t *offsets;
    int32_t *neighbors; /* NULL while counting */
    fairsmw_real *weights;
    char *has_twins; /* for each chunk */
} fairsmw__builder;

static void fairsmw__builder_layout(fairsmw__job *job, fairsmw__builder *builder, int weighted) {
    fairsmw__arena *arena = &job->arena;
    builder->job = job;
    builder->offsets = FAIRSMW__TAKE(arena, size_t, job->n + 1, 1);
    builder->neighbors = FAIRSMW__TAKE(arena, int32_t, builder->edge_count, 2);
    builder->weights = weighted ? FAIRSMW__TAKE(arena, fairsmw_real, builder->edge_count, 2) : NULL;
    builder->has_twins = FAIRSMW__TAKE(arena, char, job->chunks, 1);
}

static fairsmw_status fairsmw__check_edges(const fairsmw__builder *builder) {
    fairsmw__job *job = builder->job;
    for (size_t e = 0; e < builder->edge_count; e++) {
        const int32_t i = builder->ends[2 * e], j = builder->ends[2 * e + 1];
        const char *fault =
            builder->edge_weights ? fairsmw__weight_fault(builder->edge_weights + e) : NULL;
        if ((uint32_t)i >= (uint32_t)job->n || (uint32_t)j >= (uint32_t)job->n)
            return fairsmw__say(job, FAIRSMW_ERROR_GRAPH,
                                "edge %z joins node %d and node %d, out of the range 0 to %d", e, i,
                                j, job->n - 1);
        if (fault)
            return fairsmw__say(job, FAIRSMW_ERROR_GRAPH,
                                "the weight of edge %z, from node %d to node %d, is %s", e, i, j,
                                fault);
    }
    return FAIRSMW_OK;
}

/* Reads every edge, and counts or places the ends that fall in this part's rows. offsets[i + 1] is
   row i's cursor. Picking a batch of ends first keeps the branch away from the cache misses. */
static void fairsmw__place_ends(void *context, int32_t part) {
    const fairsmw__builder b = *(const fairsmw__builder *)context;
    const fairsmw__span rows = fairsmw__part(b.job, part, b.parts);
    enum { batch = 256 };
    for (size_t first = 0; first < 2 * b.edge_count; first += batch) {
        const int32_t *ends = b.ends + first;
        const size_t size = FAIRSMW__MIN((size_t)batch, 2 * b.edge_count - first);
        unsigned char picked[batch];
        size_t count = 0;
        for (size_t end = 0; end < size; end++) {
            picked[count] = (unsigned char)end;
            count += (uint32_t)(ends[end] - rows.begin) < (uint32_t)rows.length;
        }
        for (size_t p = 0; p < count; p++) {
            const size_t end = picked[p], edge = (first + end) / 2;
            if (b.edge_weights && b.edge_weights[edge] == 0) continue;
            const size_t slot = b.offsets[ends[end] + 1]++;
            if (!b.neighbors) continue;
            b.neighbors[slot] = ends[end ^ 1];
            if (b.edge_weights) b.weights[slot] = b.edge_weights[edge];
        }
    }
}

/* Shell sort of keys, carrying their values if there are any. */
static void fairsmw__sort_row(int32_t *keys, fairsmw_real *values, size_t count) {
    size_t gap = count > 32 ? count / 3 | 1 : 1, sorted = 1;
    while (sorted < count && keys[sorted - 1] <= keys[sorted]) sorted++;
    for (; sorted < count && gap > 0; gap = gap > 1 ? gap * 3 / 8 | 1 : 0)
        for (size_t next = gap; next < count; next++) {
            const int32_t key = keys[next];
            const fairsmw_real value = values ? values[next] : 0;
            size_t to = next;
            for (; to >= gap && keys[to - gap] > key; to -= gap) {
                keys[to] = keys[to - gap];
                if (values) values[to] = values[to - gap];
            }
            keys[to] = key;
            if (values) values[to] = value;
        }
}

static void fairsmw__sort_rows(void *context, int32_t chunk) {
    const fairsmw__builder *b = (const fairsmw__builder *)context;
    const fairsmw__span rows = fairsmw__chunk(b->job, chunk);
    int twins = 0;
    for (int32_t i = rows.begin; i < rows.end; i++) {
        const size_t begin = b->offsets[i], end = b->offsets[i + 1];
        fairsmw__sort_row(b->neighbors + begin, b->weights ? b->weights + begin : NULL,
                          end - begin);
        for (size_t e = begin + 1; e < end; e++) twins |= b->neighbors[e] == b->neighbors[e - 1];
    }
    b->has_twins[chunk] = (char)twins;
}

/* Closes up the rows from `first` on, keeping the heaviest of each run of equal neighbours. */
static void fairsmw__merge_twins(fairsmw__builder *b, int32_t first) {
    fairsmw__job *job = b->job;
    size_t e = b->offsets[first], kept = e;
    for (int32_t i = first; i < job->n; i++) {
        for (; e < b->offsets[i + 1]; e++) {
            if (kept == b->offsets[i] || b->neighbors[kept - 1] != b->neighbors[e]) {
                if (b->weights) b->weights[kept] = b->weights[e];
                b->neighbors[kept++] = b->neighbors[e];
            } else if (b->weights && b->weights[kept - 1] != b->weights[e]) {
                b->weights[kept - 1] = FAIRSMW__MAX(b->weights[kept - 1], b->weights[e]);
                if (!job->report.flags)
                    fairsmw__say(job, FAIRSMW_OK,
                                 "the edge between node %d and node %d is listed with different "
                                 "weights; the larger is kept",
                                 i, b->neighbors[e]);
                job->report.flags = FAIRSMW_WEIGHTS_DIFFER;
            }
        }
        b->offsets[i + 1] = kept;
    }
}

static fairsmw_status fairsmw__build(fairsmw__builder *b, fairsmw_graph *graph) {
    fairsmw__job *job = b->job;
    b->parts = FAIRSMW__MIN(job->options.threads > 0 ? job->options.threads : 4, 8);
    if (!fairsmw__is_threaded(job)) b->parts = 1;

    fairsmw__builder counter = *b;
    counter.neighbors = NULL;
    FAIRSMW__ZERO(b->offsets, job->n + 1);
    fairsmw__parallel(job, b->parts, fairsmw__place_ends, &counter);
    size_t total = 0;
    for (int32_t i = 1; i <= job->n; i++) {
        const size_t length = b->offsets[i];
        b->offsets[i] = total;
        total += length;
    }
    fairsmw__parallel(job, b->parts, fairsmw__place_ends, b);
    if (fairsmw__cancelled(job, FAIRSMW_STAGE_BUILD, 1)) return FAIRSMW_CANCELLED;

    fairsmw__parallel(job, job->chunks, fairsmw__sort_rows, b);
    int32_t chunk = 0;
    while (chunk < job->chunks && !b->has_twins[chunk]) chunk++;
    if (chunk < job->chunks) fairsmw__merge_twins(b, chunk * FAIRSMW__CHUNK);

    const fairsmw_graph built = {job->n, b->offsets, b->neighbors, b->weights, job->allocation};
    *graph = built;
    job->allocation = NULL;
    return FAIRSMW_OK;
}

/* ==== Nearest neighbours: points, distances and lists ========================================= */

#define FAIRSMW__LEAF 64  /* points that are compared at once; a multiple of FAIRSMW__PAD */
#define FAIRSMW__BATCH 64 /* tasks between two reports of progress */
#define FAIRSMW__ROW(c, table, i) ((c)->table + fairsmw__at(i, (c)->dimensions))

typedef struct fairsmw__pair {
    fairsmw_real square; /* of the distance */
    int32_t from, to;    /* points are known by their places in the k-d tree */
} fairsmw__pair;

typedef struct fairsmw__cloud {
    fairsmw__job *job;
    const fairsmw_real *points;
    int32_t n, nearest, leaves;  /* once equal points are merged; leaves is a power of two */
    int32_t dimensions, numbers; /* the columns after the numbers hold words */
    fairsmw_real scale;          /* of the coordinates, against overflow and underflow */
    int32_t *order;              /* the point at each place */
    int32_t *places, *shuffled;  /* 0, 1, 2...; the same as a projection tree orders them */
    int32_t *piece, *run;        /* each place's piece, and where its run of that piece began */
    fairsmw_real *rows, *blocks; /* the coordinates by place, and by columns for each leaf */
    fairsmw_real *boxes;         /* each node's least coordinates, then its greatest */
    fairsmw_real *copies;        /* how many points each stands for */
    fairsmw_real *key, *spare;   /* scratch: a number for each place, a block for each task */
    fairsmw__pair *lists;        /* `nearest` for each place, by rising distance */
    fairsmw_real *weights;       /* the edges for the builder, with their ends */
    int32_t *ends;
} fairsmw__cloud;

/* One pass over the points. Each adds to its owner's list, and only points of other owners. */
typedef struct fairsmw__search {
    const fairsmw__cloud *cloud;
    const int32_t *owner, *run; /* cloud.places for both, or else cloud.piece and cloud.run */
    int32_t nearest, visits;    /* a leaf visits so many leaves at most; 0 is an exact search */
    int32_t first;              /* task i of a batch works on node first + i */
    uint64_t seed;
} fairsmw__search;

/* Runs a task on nodes t to 2t - 1, singly if they share lists, as progress goes from a to b. */
static fairsmw_status fairsmw__each_node(fairsmw__search s, fairsmw_task task, int32_t t,
                                         fairsmw_real a, fairsmw_real b) {
    const int32_t batch = s.owner == s.cloud->places ? FAIRSMW__MIN(FAIRSMW__BATCH, t) : 1;
    for (s.first = t; s.first < 2 * t; s.first += batch) {
        const fairsmw_real done = a + (b - a) * FAIRSMW__REAL(s.first - t) / FAIRSMW__REAL(t);
        if (fairsmw__cancelled(s.cloud->job, FAIRSMW_STAGE_BUILD, done)) return FAIRSMW_CANCELLED;
        fairsmw__parallel(s.cloud->job, batch, task, &s);
    }
    return FAIRSMW_OK;
}

static fairsmw_real fairsmw__coordinate(const fairsmw__cloud *c, int32_t point, int32_t j) {
    const fairsmw_real x = FAIRSMW__ROW(c, points, point)[j];
    return (j >= c->numbers && x < 0 ? -1 : x) * c->scale; /* all missing words are alike */
}

/* Copies up to a leaf's worth of rows to a block, by columns. The last row fills it up. */
static void fairsmw__fill_block(const fairsmw__cloud *c, const int32_t *places, int32_t count,
                                fairsmw_real *block) {
    const fairsmw_real *row[FAIRSMW__LEAF];
    for (int32_t i = 0; i < FAIRSMW__LEAF; i++)
        row[i] = FAIRSMW__ROW(c, rows, places[FAIRSMW__MIN(i, count - 1)]);
    for (int32_t j = 0; j < c->dimensions; j++)
        for (int32_t i = 0; i < FAIRSMW__LEAF; i++) *block++ = row[i][j];
}

/* d = the squared distances from a place to the points of a block. Returns a lower bound. */
static fairsmw_real fairsmw__to_block(const fairsmw__cloud *c, int32_t place,
                                      const fairsmw_real *block, fairsmw_real *d) {
    return c->job->kernels.mixed_distances(FAIRSMW__LEAF, c->numbers, c->dimensions, c->scale,
                                           block, FAIRSMW__ROW(c, rows, place), d);
}

static fairsmw__pair *fairsmw__list(const fairsmw__search *s, int32_t place) {
    return s->cloud->lists + fairsmw__at(s->owner[place], s->nearest);
}

static void fairsmw__clear_lists(const fairsmw__search *s) {
    const fairsmw__pair none = {FAIRSMW__HUGE, -1, -1};
    for (size_t e = 0; e < fairsmw__at(s->cloud->n, s->nearest); e++) s->cloud->lists[e] = none;
}

/* Whether a pair may enter a list. An exact search never meets one twice. */
static int fairsmw__is_new(const fairsmw__search *s, const fairsmw__pair *list, fairsmw__pair p) {
    int known = s->owner[p.from] == s->owner[p.to];
    for (int32_t e = 0; s->visits && e < s->nearest; e++) known |= list[e].to == p.to;
    return !known;
}

/* A step of insertion sort, which overwrites list[last]. */
static void fairsmw__insert(fairsmw__pair *list, int32_t last, fairsmw__pair pair) {
    for (; last > 0 && list[last - 1].square > pair.square; last--) list[last] = list[last - 1];
    list[last] = pair;
}

/* Offers a block's points to the list of a place. A long list takes them by one merge. */
static void fairsmw__offer(const fairsmw__search *s, int32_t place, const fairsmw_real *block,
                           const int32_t *places, int32_t count) {
    fairsmw__pair *list = fairsmw__list(s, place), fresh[FAIRSMW__LEAF];
    fairsmw_real d[FAIRSMW__LEAF], *worst = &list[s->nearest - 1].square;
    int32_t pick[FAIRSMW__LEAF], picked = 0, found = 0;
    if (fairsmw__to_block(s->cloud, place, block, d) >= *worst) return;
    for (int32_t i = 0; i < count; i++) { /* with no branch to mispredict */
        pick[picked] = i;
        picked += d[i] < *worst;
    }
    for (int32_t i = 0; i < picked; i++) {
        const fairsmw__pair pair = {d[pick[i]], place, places[pick[i]]};
        if (pair.square >= *worst || !fairsmw__is_new(s, list, pair)) continue;
        if (s->nearest <= FAIRSMW__LEAF) fairsmw__insert(list, s->nearest - 1, pair);
        if (s->nearest > FAIRSMW__LEAF) fairsmw__insert(fresh, found++, pair);
    }
    for (int32_t old = s->nearest; found > 0;) {
        const int take_old = old > 0 && list[old - 1].square > fresh[found - 1].square;
        const fairsmw__pair farthest = take_old ? list[--old] : fresh[--found];
        if (old + found < s->nearest) list[old + found] = farthest;
    }
}

/* ==== Nearest neighbours: the k-d tree (Friedman, Bentley and Finkel, 1977) =================== */

/* The places of node t, whose children are 2t and 2t + 1. Leaves are full, but for the last few. */
static fairsmw__span fairsmw__tree_span(const fairsmw__cloud *c, int32_t t) {
    int64_t width = 1;
    while (t * width < c->leaves) width *= 2;
    const int32_t begin = (int32_t)FAIRSMW__MIN((t * width - c->leaves) * FAIRSMW__LEAF, c->n);
    const int32_t length = (int32_t)FAIRSMW__MIN(width * FAIRSMW__LEAF, c->n - begin);
    const fairsmw__span span = {begin, begin + length, length};
    return span;
}

/* Quickselect: reorders node t's keys and items, so that the lesser keys fall to its left child. */
static void fairsmw__split(const fairsmw__cloud *c, int32_t t, fairsmw_real *key, int32_t *items,
                           uint64_t *random) {
    const fairsmw__span span = fairsmw__tree_span(c, t), left = fairsmw__tree_span(c, 2 * t);
    for (int32_t low = span.begin, high = span.end - 1; left.end < span.end && low < high;) {
        const fairsmw_real pivot = key[low + fairsmw__random_below(random, high - low + 1)];
        int32_t up = low, down = high;
        for (; up <= down; up++, down--) {
            while (up < high && key[up] < pivot) up++;
            while (down > low && key[down] > pivot) down--;
            if (up > down) break;
            FAIRSMW__SWAP(fairsmw_real, key[up], key[down]);
            FAIRSMW__SWAP(int32_t, items[up], items[down]);
        }
        if (down < left.end) low = up;
        if (left.end < up) high = down;
    }
}

/* The least distance that a gap in column j stands for. */
static fairsmw_real fairsmw__gap(const fairsmw__cloud *c, int32_t j, fairsmw_real gap) {
    return j < c->numbers ? gap : FAIRSMW__MIN(gap, c->scale);
}

/* Finds each node's box, from up to `sample` of its points, and splits its longest side. */
static void fairsmw__plant_tree(const fairsmw__cloud *c, int32_t sample) {
    for (int32_t t = 1; t < 2 * c->leaves; t++) {
        const fairsmw__span span = fairsmw__tree_span(c, t);
        fairsmw_real *low = FAIRSMW__ROW(c, boxes, 2 * t), *high = low + c->dimensions;
        for (int32_t j = 0; j < c->dimensions; j++)
            low[j] = high[j] = fairsmw__coordinate(c, c->order[span.end - 1], j);
        for (int32_t i = 0; i < span.length; i += (span.length - 1) / sample + 1)
            for (int32_t j = 0; j < c->dimensions; j++) {
                const fairsmw_real x = fairsmw__coordinate(c, c->order[span.begin + i], j);
                low[j] = FAIRSMW__MIN(low[j], x);
                high[j] = FAIRSMW__MAX(high[j], x);
                if (t >= c->leaves) FAIRSMW__ROW(c, rows, span.begin + i)[j] = x;
            }
        int32_t longest = 0;
        for (int32_t j = 1; j < c->dimensions; j++) {
            const fairsmw_real to_beat = fairsmw__gap(c, longest, high[longest] - low[longest]);
            if (fairsmw__gap(c, j, high[j] - low[j]) > to_beat) longest = j;
        }
        for (int32_t i = span.begin; i < span.end; i++)
            c->key[i] = fairsmw__coordinate(c, c->order[i], longest);
        if (t < c->leaves) fairsmw__split(c, t, c->key, c->order, &c->job->random);
    }
    for (int32_t i = 0; i < c->n; i += FAIRSMW__LEAF)
        fairsmw__fill_block(c, c->places + i, c->n - i, FAIRSMW__ROW(c, blocks, i));
}

/* The squared distance from the box [low, high] to node t's, or less. */
static inline fairsmw_real fairsmw__box_distance(const fairsmw__cloud *c, const fairsmw_real *low,
                                                 const fairsmw_real *high, int32_t t) {
    const fairsmw_real *t_low = FAIRSMW__ROW(c, boxes, 2 * t), *t_high = t_low + c->dimensions;
    fairsmw_real sum = 0;
    for (int32_t j = 0; j < c->dimensions; j++) {
        const fairsmw_real apart = FAIRSMW__MAX(t_low[j] - high[j], low[j] - t_high[j]);
        const fairsmw_real gap = fairsmw__gap(c, j, (apart + fairsmw__abs(apart)) / 2);
        sum += gap * gap;
    }
    return sum;
}

/* Fills the lists of a leaf's points together: depth first from that leaf outwards, passing over
   any node that is too far from all of them, or has only their owner. */
static void fairsmw__search_leaf(void *context, int32_t index) {
    enum { FEW_DIMENSIONS = 12 }; /* in more, a box rules out too few points to be worth asking */
    const fairsmw__search *s = (const fairsmw__search *)context;
    const fairsmw__cloud *c = s->cloud;
    int32_t stack[64], depth = 0, visits = 0, home = s->first + index;
    const fairsmw__span own = fairsmw__tree_span(c, home);
    const fairsmw_real *low = FAIRSMW__ROW(c, boxes, 2 * home), *high = low + c->dimensions;
    fairsmw_real widest = own.length > 0 ? FAIRSMW__HUGE : 0;
    for (int32_t width = c->leaves / 2; width > 0; width /= 2) stack[depth++] = (home / width) ^ 1;
    for (stack[depth++] = home; depth > 0;) {
        const int32_t t = stack[--depth];
        const fairsmw__span span = fairsmw__tree_span(c, t);
        if (span.length == 0 || fairsmw__box_distance(c, low, high, t) >= widest) continue;
        const int unmixed = s->run[own.end - 1] <= own.begin && s->run[span.end - 1] <= span.begin;
        if (unmixed && s->owner[own.begin] == s->owner[span.begin]) continue;
        if (t < c->leaves) {
            const int right_first = fairsmw__box_distance(c, low, high, 2 * t + 1) <
                                    fairsmw__box_distance(c, low, high, 2 * t);
            stack[depth++] = 2 * t + !right_first;
            stack[depth++] = 2 * t + right_first;
            continue;
        }
        const fairsmw_real *block = FAIRSMW__ROW(c, blocks, span.begin);
        widest = 0;
        for (int32_t i = own.begin; i < own.end; i++) {
            const fairsmw__pair *worst = fairsmw__list(s, i) + s->nearest - 1;
            const fairsmw_real *x = FAIRSMW__ROW(c, rows, i);
            if (c->dimensions > FEW_DIMENSIONS || fairsmw__box_distance(c, x, x, t) < worst->square)
                fairsmw__offer(s, i, block, c->places + span.begin, span.length);
            widest = FAIRSMW__MAX(widest, worst->square);
        }
        if (++visits == s->visits) break;
    }
}

/* ==== Nearest neighbours: the approximate search ============================================== */

#define FAIRSMW__SAMPLE 512               /* places, evenly spaced, that measure the recall */
#define FAIRSMW__GOAL FAIRSMW__REAL(0.96) /* a recall of 0.95, and twice the sample's error */

/* Splits a node of a random-projection tree (Dasgupta and Freund, 2008) between two members. */
static void fairsmw__project_node(void *context, int32_t index) {
    const fairsmw__search *s = (const fairsmw__search *)context;
    const fairsmw__cloud *c = s->cloud;
    const fairsmw__span span = fairsmw__tree_span(c, s->first + index);
    if (span.length == 0) return;
    uint64_t random = s->seed + (uint64_t)(s->first + index);
    const int32_t a = c->shuffled[span.begin + fairsmw__random_below(&random, span.length)];
    const int32_t b = c->shuffled[span.begin + fairsmw__random_below(&random, span.length)];
    fairsmw_real *block = FAIRSMW__ROW(c, spare, index * FAIRSMW__LEAF), to_b[FAIRSMW__LEAF];
    for (int32_t first = span.begin; first < span.end; first += FAIRSMW__LEAF) {
        fairsmw__fill_block(c, c->shuffled + first, span.end - first, block);
        fairsmw__to_block(c, a, block, c->key + first);
        fairsmw__to_block(c, b, block, to_b);
        for (int32_t i = 0; i < FAIRSMW__LEAF; i++) c->key[first + i] -= to_b[i];
    }
    fairsmw__split(c, s->first + index, c->key, c->shuffled, &random);
}

/* Nearest-neighbour descent (Dong, Charikar and Li, 2011), a leaf at a time: each member is offered
   the others and all their neighbours. No other leaf's lists are read or written. */
static void fairsmw__descend_leaf(void *context, int32_t index) {
    const fairsmw__search *s = (const fairsmw__search *)context;
    const fairsmw__span leaf = fairsmw__tree_span(s->cloud, s->first + index);
    const int32_t *members = s->cloud->shuffled + leaf.begin, m = leaf.length;
    fairsmw_real *block = FAIRSMW__ROW(s->cloud, spare, index * FAIRSMW__LEAF);
    char seen[8192] = {0}; /* a hash set, so sparse that few candidates are lost by collision */
    int32_t chosen[FAIRSMW__LEAF], count = 0;
    for (int32_t e = -m; e < m * s->nearest; e++) {
        const int32_t j = e < 0 ? members[m + e] : fairsmw__list(s, members[e % m])[e / m].to;
        if (!seen[(size_t)j % sizeof seen]) chosen[count++] = j;
        seen[(size_t)j % sizeof seen] = 1;
        if (count == 0 || (count < FAIRSMW__LEAF && e + 1 < m * s->nearest)) continue;
        fairsmw__fill_block(s->cloud, chosen, count, block);
        for (int32_t i = 0; i < m; i++) fairsmw__offer(s, members[i], block, chosen, count);
        count = 0;
    }
}

/* One round: a new tree, descent in its leaves, and each point offered to its own neighbours. */
static fairsmw_status fairsmw__descent_round(fairsmw__search s, fairsmw_real done) {
    s.seed = fairsmw__random(&s.cloud->job->random);
    for (int32_t t = 1; t < s.cloud->leaves; t *= 2)
        FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__project_node, t, done, done));
    FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__descend_leaf, s.cloud->leaves, done, done));
    for (size_t e = 0; e < fairsmw__at(s.cloud->n, s.nearest); e++) {
        const fairsmw__pair *p = s.cloud->lists + e, back = {p->square, p->to, p->from};
        fairsmw__pair *list = fairsmw__list(&s, back.from);
        if (back.square < list[s.nearest - 1].square && fairsmw__is_new(&s, list, back))
            fairsmw__insert(list, s.nearest - 1, back);
    }
    return FAIRSMW_OK;
}

/* Fills the lists of a leaf's worth of the sample by brute force. */
static void fairsmw__search_sample(void *context, int32_t index) {
    const fairsmw__search *s = (const fairsmw__search *)context;
    const fairsmw__cloud *c = s->cloud;
    for (int32_t first = 0; first < c->n; first += FAIRSMW__LEAF)
        for (int32_t i = index * FAIRSMW__LEAF; i < (index + 1) * FAIRSMW__LEAF; i++)
            fairsmw__offer(s, c->n / FAIRSMW__SAMPLE * i, FAIRSMW__ROW(c, blocks, first),
                           c->places + first, FAIRSMW__MIN(FAIRSMW__LEAF, c->n - first));
}

/* Descends until the recall is enough, or at its last pace would not be within so many rounds. */
static fairsmw_status fairsmw__descent(fairsmw__search s, int32_t rounds, fairsmw_real *recall) {
    const fairsmw__cloud *c = s.cloud;
    const size_t k = (size_t)s.nearest, step = (size_t)(c->n / FAIRSMW__SAMPLE) * k;
    fairsmw_real truth[FAIRSMW__SAMPLE], pace = 1; /* ties with the true last one count as found */
    FAIRSMW__COPY(c->shuffled, c->places, c->n);
    fairsmw__plant_tree(c, FAIRSMW__LEAF);
    fairsmw__clear_lists(&s);
    fairsmw__parallel(c->job, FAIRSMW__SAMPLE / FAIRSMW__LEAF, fairsmw__search_sample, &s);
    for (size_t i = 0; i < FAIRSMW__SAMPLE; i++) truth[i] = c->lists[i * step + k - 1].square;
    fairsmw__clear_lists(&s);
    FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__search_leaf, c->leaves, 0, 0));
    while (*recall < FAIRSMW__GOAL && *recall + pace * FAIRSMW__REAL(rounds--) >= FAIRSMW__GOAL) {
        FAIRSMW__TRY(fairsmw__descent_round(s, *recall));
        size_t found = 0;
        for (size_t i = 0; i < FAIRSMW__SAMPLE; i++)
            for (size_t e = 0; e < k; e++) found += c->lists[i * step + e].square <= truth[i];
        pace = FAIRSMW__REAL(found + 1) / FAIRSMW__REAL(FAIRSMW__SAMPLE * k) - *recall; /* not 0 */
        *recall = FAIRSMW__REAL(found) / FAIRSMW__REAL(FAIRSMW__SAMPLE * k);
    }
    return FAIRSMW_OK;
}

/* ==== Nearest neighbours: equal points, weights, pieces and the whole graph =================== */

#define FAIRSMW__FAINT FAIRSMW__REAL(1e-4) /* the least weight, which keeps outliers attached */

static void fairsmw__join(const fairsmw__cloud *c, size_t e, int32_t i, int32_t j, fairsmw_real w) {
    c->ends[2 * e] = i;
    c->ends[2 * e + 1] = j;
    c->weights[e] = w;
}

/* Ties each copy to the first point that it equals, lists those in `order`, and counts them. An
   ordered hash table (Amble and Knuth, 1974) comes out the same in whatever order it is filled. */
static int32_t fairsmw__merge_equal(const fairsmw__cloud *c, size_t *edges) {
    const size_t slots = 2 * (size_t)c->n, bytes = (size_t)c->dimensions * sizeof *c->rows;
    int32_t *table = c->order, distinct = 0;
    memset(table, -1, slots * sizeof *table);
    for (int32_t i = 0; i < c->n; i++) {
        fairsmw_real *x = FAIRSMW__ROW(c, rows, i);
        uint64_t hash = 0;
        for (int32_t j = 0; j < c->dimensions; j++) {
            x[j] = fairsmw__coordinate(c, i, j);
            if (fairsmw__bits_of(x + j) << 1 == 0) FAIRSMW__ZERO(x + j, 1); /* -0 equals 0 */
            hash = fairsmw__scramble(hash + fairsmw__bits_of(x + j));
        }
        c->copies[i] = 1;
        for (int32_t held = i, sign = 1; held >= 0 && sign != 0; hash++) {
            int32_t *slot = table + hash % slots;
            const void *row = FAIRSMW__ROW(c, rows, held);
            sign = *slot < 0 ? 1 : memcmp(FAIRSMW__ROW(c, rows, *slot), row, bytes);
            if (sign > 0) FAIRSMW__SWAP(int32_t, *slot, held);
            if (sign == 0) c->copies[*slot]++;
            if (sign == 0) fairsmw__join(c, (*edges)++, i, *slot, FAIRSMW__REAL(c->nearest));
        }
    }
    for (size_t slot = 0; slot < slots; slot++)
        if (table[slot] >= 0) c->order[distinct++] = table[slot];
    return distinct;
}

/* Adds the lists' edges, with weights by local scaling (Zelnik-Manor and Perona, 2004). */
static void fairsmw__weigh_lists(const fairsmw__cloud *c, int exact, int connect, size_t *edges) {
    const fairsmw__pair *const end = c->lists + fairsmw__at(c->n, c->nearest);
    fairsmw_real *s = c->key, farthest = -fairsmw__log(FAIRSMW__FAINT);
    FAIRSMW__ZERO(s, c->n);
    for (const fairsmw__pair *p = c->lists; p < end; p++)
        s[p->from] += fairsmw__sqrt(p->square) / FAIRSMW__REAL(c->nearest);
    for (const fairsmw__pair *p = c->lists; p < end; p++) {
        const fairsmw__pair *last = c->lists + fairsmw__at(p->to + 1, c->nearest) - 1;
        if (exact && p->to < p->from && p->square < last->square) continue; /* listed both ways */
        const int32_t i = c->order[p->from], j = c->order[p->to];
        const fairsmw_real scale = s[p->from] * s[p->to];
        fairsmw_real w = p->square == 0 ? 1 : connect ? -p->square : FAIRSMW__FAINT;
        if (p->square < farthest * scale) w = fairsmw__exp(-p->square / scale);
        if (connect && w > 0) w *= fairsmw__sqrt(c->copies[i] * c->copies[j]);
        fairsmw__join(c, (*edges)++, i, j, w);
    }
}

/* Gives each edge that holds -d^2, being too long for exp, a weight that falls as 1 / d^2. */
static void fairsmw__weigh_long_edges(fairsmw_real *w, size_t edges) {
    enum { HEADROOM = 100 }; /* of the heaviest over one of the geometric mean length */
    fairsmw_real mean_log = 0, count = 0;
    for (size_t e = 0; e < edges; e++)
        if (w[e] <= 0) mean_log += (fairsmw__log(FAIRSMW__TINY - w[e]) - mean_log) / ++count;
    const fairsmw_real mean = fairsmw__exp(mean_log);
    for (size_t e = 0; e < edges; e++)
        if (w[e] <= 0) w[e] = FAIRSMW__FAINT * mean / (mean / HEADROOM - w[e]) + FAIRSMW__TINY;
}

/* Joins the sets of a pair's two ends. Returns whether they were apart. */
static int fairsmw__unite(int32_t *parent, fairsmw__pair pair) {
    const int32_t a = fairsmw__find(parent, pair.from), b = fairsmw__find(parent, pair.to);
    parent[FAIRSMW__MAX(a, b)] = FAIRSMW__MIN(a, b);
    return a != b;
}

/* Adds a minimum spanning tree of the pieces, as long edges (Boruvka, 1926). */
static fairsmw_status fairsmw__link_pieces(const fairsmw__cloud *c, int32_t visits, size_t *edges) {
    const fairsmw__search s = {c, c->piece, c->run, 1, visits, 0, 0};
    int32_t links = c->n - 1;
    FAIRSMW__COPY(c->piece, c->places, c->n);
    for (size_t e = 0; e < fairsmw__at(c->n, c->nearest); e++)
        links -= fairsmw__unite(c->piece, c->lists[e]);
    c->job->details.pieces = links + 1;
    for (const size_t end = *edges + (size_t)links; *edges < end;) {
        for (int32_t i = 0; i < c->n; i++) {
            c->piece[i] = fairsmw__find(c->piece, i);
            c->run[i] = i > 0 && c->piece[i] == c->piece[i - 1] ? c->run[i - 1] : i;
        }
        fairsmw__clear_lists(&s);
        FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__search_leaf, c->leaves, 1, 1));
        for (const fairsmw__pair *p = c->lists; p < c->lists + c->n; p++)
            if (p->from >= 0 && fairsmw__unite(c->piece, *p))
                fairsmw__join(c, (*edges)++, c->order[p->from], c->order[p->to], -p->square);
    }
    fairsmw__weigh_long_edges(c->weights, *edges);
    return FAIRSMW_OK;
}

/* The search is over before the builder starts, so they share all but the list of edges. */
static void fairsmw__cloud_layout(fairsmw__arena *arena, fairsmw__cloud *c, fairsmw__builder *b) {
    const int connect = c->job->options.connect, approximate = c->job->options.approximate;
    const size_t block = fairsmw__times(FAIRSMW__LEAF, (size_t)c->dimensions);
    b->edge_count = fairsmw__times((size_t)c->n, (size_t)c->nearest + (size_t)connect);
    b->ends = c->ends = FAIRSMW__TAKE(arena, int32_t, b->edge_count, 2);
    b->edge_weights = c->weights = FAIRSMW__TAKE(arena, fairsmw_real, b->edge_count, 1);
    const size_t shared = arena->used;
    fairsmw__builder_layout(c->job, b, 1);
    arena->used = shared;
    c->order = FAIRSMW__TAKE(arena, int32_t, c->n, 1 + connect);
    c->copies = FAIRSMW__TAKE(arena, fairsmw_real, c->n, connect);
    c->places = FAIRSMW__TAKE(arena, int32_t, c->n, 1);
    c->shuffled = FAIRSMW__TAKE(arena, int32_t, c->n, approximate);
    c->piece = FAIRSMW__TAKE(arena, int32_t, c->n, connect);
    c->run = FAIRSMW__TAKE(arena, int32_t, c->n, connect);
    c->rows = FAIRSMW__TAKE(arena, fairsmw_real, c->n, c->dimensions);
    c->blocks = FAIRSMW__TAKE(arena, fairsmw_real, c->job->stride + FAIRSMW__LEAF, c->dimensions);
    c->boxes = FAIRSMW__TAKE(arena, fairsmw_real, 4 * c->leaves, c->dimensions);
    c->key = FAIRSMW__TAKE(arena, fairsmw_real, c->n + approximate * FAIRSMW__LEAF, 1);
    c->spare = FAIRSMW__TAKE(arena, fairsmw_real, approximate * FAIRSMW__BATCH, block);
    c->lists = FAIRSMW__TAKE(arena, fairsmw__pair, c->n, c->nearest);
}

/* Adds all of the graph's edges to the list. */
static fairsmw_status fairsmw__join_nearest(fairsmw__job *job, fairsmw__cloud *c, size_t *edges) {
    enum { USUAL_ROUNDS = 8 };  /* descent pays only if brute force costs more than these */
    enum { FEW_VISITS = 4 };    /* enough to start descent, or to find a link near the shortest */
    enum { MANY_VISITS = 128 }; /* keeps linking near-linear where the boxes all overlap */
    for (int32_t i = 0; i < c->n; i++) c->order[i] = c->places[i] = i;
    if (job->options.connect) c->n = job->details.distinct_points = fairsmw__merge_equal(c, edges);
    c->nearest = FAIRSMW__MIN(c->nearest, c->n - 1);
    while (c->leaves / 2 * FAIRSMW__LEAF >= c->n) c->leaves /= 2;
    const int32_t visits = FEW_VISITS + c->nearest / FAIRSMW__LEAF; /* so as to fill each list */
    const int32_t rounds = c->n / FAIRSMW__LEAF / (c->nearest + 1); /* that brute force is worth */
    fairsmw__search s = {c, c->places, c->places, c->nearest, visits, 0, 0};
    if (job->options.approximate && rounds >= USUAL_ROUNDS)
        FAIRSMW__TRY(fairsmw__descent(s, rounds, &job->details.recall));
    if (job->details.recall < FAIRSMW__GOAL) {
        s.visits = 0;
        job->details.recall = 1;
        fairsmw__plant_tree(c, c->n);
        fairsmw__clear_lists(&s);
        FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__search_leaf, c->leaves, 0, 1));
    }
    fairsmw__weigh_lists(c, !s.visits, job->options.connect, edges);
    if (!job->options.connect) return FAIRSMW_OK;
    return fairsmw__link_pieces(c, s.visits ? FEW_VISITS : MANY_VISITS, edges);
}

/* ==== Small dense matrices ==================================================================== */

/* Held by rows. `size` may be less than the `stride` that there is room for. */
typedef struct fairsmw__matrix {
    fairsmw_real *a;
    int32_t size, stride;
} fairsmw__matrix;

static fairsmw_real *fairsmw__row(const fairsmw__matrix *A, int32_t i) {
    return A->a + fairsmw__at(i, A->stride);
}

#define FAIRSMW__A(A, i, j) fairsmw__row(A, i)[j]

static fairsmw__matrix fairsmw__take_matrix(fairsmw__arena *arena, int32_t size) {
    const fairsmw__matrix A = {FAIRSMW__TAKE(arena, fairsmw_real, size, size), size, size};
    return A;
}

static void fairsmw__clear(const fairsmw__matrix *A) {
    FAIRSMW__ZERO(A->a, fairsmw__at(A->stride, A->stride));
}

static fairsmw_real fairsmw__short_dot(int32_t n, const fairsmw_real *x, const fairsmw_real *y) {
    fairsmw_real even = 0, odd = 0;
    for (int32_t i = 1; i < n; i += 2) even += x[i - 1] * y[i - 1], odd += x[i] * y[i];
    return even + odd + (n % 2 ? x[n - 1] * y[n - 1] : 0);
}

static fairsmw_real fairsmw__largest_entry(const fairsmw__matrix *A) {
    fairsmw_real largest = 0;
    for (int32_t i = 0; i < A->size; i++)
        for (int32_t j = 0; j < A->size; j++)
            largest = FAIRSMW__MAX(largest, fairsmw__abs(FAIRSMW__A(A, i, j)));
    return largest;
}

/* A = L L' in place: L below the diagonal, L' above it, and 1 / L_ii on it. A column that depends
   on earlier ones gets 0 there, which leaves it out of every solve. Returns the rank. */
static int32_t fairsmw__cholesky(const fairsmw__matrix *A) {
    int32_t rank = 0;
    for (int32_t i = 0; i < A->size; i++) {
        fairsmw_real *row = fairsmw__row(A, i);
        for (int32_t j = 0; j < i; j++) {
            fairsmw_real *above = fairsmw__row(A, j);
            above[i] = row[j] = (row[j] - fairsmw__short_dot(j, row, above)) * above[j];
        }
        const fairsmw_real pivot = row[i] - fairsmw__short_dot(i, row, row);
        const int independent = pivot > FAIRSMW__TINY && pivot > 256 * FAIRSMW__EPSILON * row[i];
        row[i] = independent ? 1 / fairsmw__sqrt(pivot) : 0;
        rank += independent;
    }
    return rank;
}

/* x = U^-1 x for the upper triangle of a factored matrix, whose diagonal holds inverses. */
static void fairsmw__back_substitute(const fairsmw__matrix *A, fairsmw_real *x) {
    for (int32_t i = A->size - 1; i >= 0; i--) {
        const fairsmw_real *row = fairsmw__row(A, i);
        x[i] = (x[i] - fairsmw__short_dot(A->size - i - 1, row + i + 1, x + i + 1)) * row[i];
    }
}

static void fairsmw__cholesky_solve(const fairsmw__matrix *A, fairsmw_real *x) {
    for (int32_t i = 0; i < A->size; i++)
        x[i] = (x[i] - fairsmw__short_dot(i, fairsmw__row(A, i), x)) * FAIRSMW__A(A, i, i);
    fairsmw__back_substitute(A, x);
}

/* P A = L U in place, by partial pivoting, with 1 / U_ii on the diagonal. A pivot smaller than
   `least` is raised to it. */
static void fairsmw__lu(const fairsmw__matrix *A, int32_t *swaps, fairsmw_real least) {
    for (int32_t j = 0; j < A->size; j++) {
        fairsmw_real *top = fairsmw__row(A, j);
        swaps[j] = j;
        for (int32_t i = j + 1; i < A->size; i++)
            if (fairsmw__abs(FAIRSMW__A(A, i, j)) > fairsmw__abs(FAIRSMW__A(A, swaps[j], j)))
                swaps[j] = i;
        for (int32_t c = 0; c < A->size; c++)
            FAIRSMW__SWAP(fairsmw_real, top[c], FAIRSMW__A(A, swaps[j], c));
        if (fairsmw__abs(top[j]) < least) top[j] = least;
        top[j] = 1 / top[j];
        for (int32_t i = j + 1; i < A->size; i++) {
            fairsmw_real *row = fairsmw__row(A, i);
            const fairsmw_real factor = row[j] *= top[j];
            for (int32_t c = j + 1; c < A->size; c++) row[c] -= factor * top[c];
        }
    }
}

static void fairsmw__lu_solve(const fairsmw__matrix *A, const int32_t *swaps, fairsmw_real *x) {
    for (int32_t i = 0; i < A->size; i++) {
        FAIRSMW__SWAP(fairsmw_real, x[i], x[swaps[i]]);
        x[i] -= fairsmw__short_dot(i, fairsmw__row(A, i), x);
    }
    fairsmw__back_substitute(A, x);
}

/* ==== Small eigenproblems: the sorted Schur form ============================================== */

/* T = Q H Q', brought by plane rotations to upper triangular form, but for a 2 x 2 block on the
   diagonal for each complex pair. For symmetric H, T is diagonal and Q's rows are eigenvectors.
   One more row of T, below the last, is carried along: the eigensolver keeps residuals there. */
typedef struct fairsmw__schur {
    const fairsmw__kernels *kernels;
    fairsmw__matrix T, Q; /* Q's rows are padded for the kernel that rotates them */
    int by_modulus;       /* sort by modulus, not by real part */
    fairsmw_real noise;   /* entries this small count as 0 */
} fairsmw__schur;

static void fairsmw__start_schur(fairsmw__schur *s) {
    s->noise = FAIRSMW__EPSILON * fairsmw__largest_entry(&s->T) + FAIRSMW__TINY;
    s->Q.size = s->T.size;
    FAIRSMW__ZERO(s->Q.a, fairsmw__at(s->Q.size, s->Q.stride));
    for (int32_t i = 0; i < s->Q.size; i++) FAIRSMW__A(&s->Q, i, i) = 1;
}

typedef struct fairsmw__rotation {
    fairsmw_real c, s, length;
} fairsmw__rotation;

/* The rotation that takes (x, y) to (length, 0). */
static fairsmw__rotation fairsmw__givens(fairsmw_real x, fairsmw_real y) {
    fairsmw__rotation g = {1, 0, x};
    const fairsmw_real square = x * x + y * y;
    if (square > FAIRSMW__TINY) {
        g.length = fairsmw__sqrt(square);
        g.c = x / square * g.length, g.s = y / square * g.length; /* no wait for the root */
    }
    return g;
}

static void fairsmw__rotate(fairsmw__rotation g, int32_t count, int32_t step, fairsmw_real *x,
                            fairsmw_real *y) {
    for (size_t i = 0; i < fairsmw__at(count, step); i += (size_t)step) {
        const fairsmw_real a = x[i], b = y[i];
        x[i] = g.c * a + g.s * b;
        y[i] = g.c * b - g.s * a;
    }
}

static void fairsmw__rotate_vectors(const fairsmw__schur *s, fairsmw__rotation g, int32_t i,
                                    int32_t j) {
    s->kernels->rotate(s->Q.size, g.c, g.s, fairsmw__row(&s->Q, i), fairsmw__row(&s->Q, j));
}

/* Rotates coordinates i and j so that (x, y) would become (length, 0): T = G T G' and Q = G Q. T
   must be 0 further than `band` below its diagonal, but for the extra row. */
static void fairsmw__turn_band(const fairsmw__schur *s, int32_t band, int32_t i, int32_t j,
                               fairsmw_real x, fairsmw_real y) {
    if (y == 0) return;
    const fairsmw__matrix *T = &s->T;
    const fairsmw_real scale = fairsmw__abs(x) + fairsmw__abs(y);
    const fairsmw__rotation g = fairsmw__givens(x / scale, y / scale);
    const int32_t left = FAIRSMW__MAX(FAIRSMW__MIN(i, j) - band, 0);
    const int32_t rows = FAIRSMW__MIN(FAIRSMW__MAX(i, j) + band + 1, T->size);
    fairsmw__rotate(g, T->size - left, 1, fairsmw__row(T, i) + left, fairsmw__row(T, j) + left);
    fairsmw__rotate(g, rows, T->stride, T->a + i, T->a + j);
    fairsmw__rotate(g, 1, 1, fairsmw__row(T, T->size) + i, fairsmw__row(T, T->size) + j);
    fairsmw__rotate_vectors(s, g, i, j);
}

/* The same once T is Hessenberg: no bulge reaches further than three below the diagonal. */
static void fairsmw__turn(const fairsmw__schur *s, int32_t i, int32_t j, fairsmw_real x,
                          fairsmw_real y) {
    fairsmw__turn_band(s, 3, i, j, x, y);
}

/* Clears all below the subdiagonal, the extra row included, from the bottom up. */
static void fairsmw__to_hessenberg(const fairsmw__schur *s) {
    for (int32_t i = s->T.size; i > 1; i--) {
        fairsmw_real *row = fairsmw__row(&s->T, i);
        for (int32_t j = 0; j + 1 < i; j++) {
            fairsmw__turn_band(s, s->T.size, j + 1, j, row[j + 1], row[j]);
            row[j] = 0;
        }
    }
}

/* One QR step with Wilkinson's shift on rows first..last of a symmetric tridiagonal matrix, whose
   diagonal is d and subdiagonal e. b is the extra row. */
static void fairsmw__tridiagonal_step(const fairsmw__schur *s, fairsmw_real *d, fairsmw_real *e,
                                      fairsmw_real *b, int32_t first, int32_t last) {
    const fairsmw_real half = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
    const fairsmw_real root = fairsmw__sqrt(half * half + square);
    fairsmw_real x = d[first] - d[last] + square / (half < 0 ? half - root : half + root);
    fairsmw_real bulge = e[first];
    for (int32_t i = first; i < last; i++) {
        const fairsmw__rotation g = fairsmw__givens(x, bulge);
        const fairsmw_real t = g.s * (d[i + 1] - d[i]) + 2 * g.c * e[i];
        if (i > first) e[i - 1] = g.length;
        d[i] += g.s * t, d[i + 1] -= g.s * t;
        x = e[i] = g.c * t - e[i];
        if (i + 1 < last) bulge = g.s * e[i + 1], e[i + 1] *= g.c;
        fairsmw__rotate(g, 1, 1, b + i, b + i + 1);
        fairsmw__rotate_vectors(s, g, i, i + 1);
    }
}

/* The Schur form of a symmetric tridiagonal T, falling. d and e are scratch. */
static void fairsmw__symmetric_schur(const fairsmw__schur *s, fairsmw_real *d, fairsmw_real *e) {
    const int32_t m = s->T.size;
    fairsmw_real *b = fairsmw__row(&s->T, m);
    for (int32_t i = 0; i < m; i++)
        d[i] = FAIRSMW__A(&s->T, i, i), e[i] = FAIRSMW__A(&s->T, i + 1, i);
    for (int32_t last = m - 1, steps = 0; last > 0;) {
        int32_t first = last;
        while (first > 0 && fairsmw__abs(e[first - 1]) > s->noise) first--;
        if (first == last || ++steps > 60)
            last--, steps = 0;
        else
            fairsmw__tridiagonal_step(s, d, e, b, first, last);
    }
    FAIRSMW__ZERO(s->T.a, fairsmw__at(m, s->T.stride));
    for (int32_t i = 0; i < m; i++) {
        int32_t top = i;
        for (int32_t j = i + 1; j < m; j++) top = d[j] > d[top] ? j : top;
        FAIRSMW__A(&s->T, i, i) = d[top];
        if (top == i) continue;
        const fairsmw__rotation exchange = {0, 1, 0};
        d[top] = d[i];
        fairsmw__rotate(exchange, 1, 1, b + i, b + top);
        fairsmw__rotate_vectors(s, exchange, i, top);
    }
}

/* The width of the diagonal block that starts at i. */
static int32_t fairsmw__block(const fairsmw__matrix *T, int32_t i) {
    return i + 1 < T->size && FAIRSMW__A(T, i + 1, i) != 0 ? 2 : 1;
}

/* The least count from `count` up that does not split a complex pair. */
static int32_t fairsmw__whole_blocks(const fairsmw__matrix *T, int32_t count) {
    return count - 1 + fairsmw__block(T, count - 1);
}

/* The sort key of the block at i. A pair's block [a b; c a] has eigenvalues a +- sqrt(bc). */
static fairsmw_real fairsmw__key(const fairsmw__schur *s, int32_t i) {
    const fairsmw__matrix *T = &s->T;
    const fairsmw_real a = FAIRSMW__A(T, i, i);
    if (!s->by_modulus) return a;
    if (i > 0 && fairsmw__block(T, i - 1) == 2) i--;
    if (fairsmw__block(T, i) == 1) return fairsmw__abs(a);
    return fairsmw__sqrt(a * a - FAIRSMW__A(T, i, i + 1) * FAIRSMW__A(T, i + 1, i));
}

/* Gives the 2 x 2 block at i an equal diagonal, or splits it if its eigenvalues are real. */
static void fairsmw__settle_block(const fairsmw__schur *s, int32_t i) {
    fairsmw_real *top = fairsmw__row(&s->T, i) + i, *low = fairsmw__row(&s->T, i + 1) + i;
    if (fairsmw__abs(low[0]) > s->noise) {
        const fairsmw_real gap = low[1] - top[0], sum = top[1] + low[0];
        const fairsmw_real root = fairsmw__sqrt(gap * gap + sum * sum);
        fairsmw__turn(s, i, i + 1, sum < 0 ? sum - root : sum + root, gap);
        const fairsmw_real b = fairsmw__abs(top[1]), c = fairsmw__abs(low[0]);
        const int opposite = (top[1] < 0) != (low[0] < 0);
        if (opposite && FAIRSMW__MIN(b, c) > s->noise) return;
        if (opposite && b < c) fairsmw__turn(s, i, i + 1, 0, 1);
        if (!opposite) fairsmw__turn(s, i, i + 1, fairsmw__sqrt(b), fairsmw__sqrt(c));
    }
    low[0] = 0;
}

/* One Francis step on rows first..last of a Hessenberg T: a double shift by the eigenvalues of the
   last 2 x 2 block, moved by `nudge`, whose bulge is chased down the diagonal. */
static void fairsmw__francis_step(const fairsmw__schur *s, int32_t first, int32_t last,
                                  fairsmw_real nudge) {
    const fairsmw__matrix *T = &s->T;
    const fairsmw_real *top = fairsmw__row(T, first) + first, *next = top + T->stride;
    const fairsmw_real p = top[0] - FAIRSMW__A(T, last - 1, last - 1) - nudge;
    const fairsmw_real q = top[0] - FAIRSMW__A(T, last, last) - nudge;
    const fairsmw_real x =
        p * q + top[1] * next[0] - FAIRSMW__A(T, last, last - 1) * FAIRSMW__A(T, last - 1, last);
    const fairsmw_real y = p + q + next[1] - top[0], z = FAIRSMW__A(T, first + 2, first + 1);
    const fairsmw_real below = next[0] * (z == 0 ? y : fairsmw__sqrt(y * y + z * z));
    fairsmw__turn(s, first + 1, first + 2, y, z);
    fairsmw__turn(s, first, first + 1, x, below);
    for (int32_t j = first; j + 1 < last; j++)
        for (int32_t i = FAIRSMW__MIN(j + 3, last); i > j + 1; i--) {
            fairsmw__turn(s, i - 1, i, FAIRSMW__A(T, i - 1, j), FAIRSMW__A(T, i, j));
            FAIRSMW__A(T, i, j) = 0;
        }
}

/* Solves T_ii X - X T_jj = R for the blocks at i and j. X holds R on entry, row by row. */
static void fairsmw__sylvester(const fairsmw__schur *s, int32_t i, int32_t j, fairsmw_real *X) {
    const fairsmw__matrix *T = &s->T;
    const int32_t p = fairsmw__block(T, i), q = fairsmw__block(T, j);
    fairsmw_real entries[16] = {0};
    int32_t swaps[4];
    const fairsmw__matrix K = {entries, p * q, 4};
    for (int32_t r = 0; r < p; r++)
        for (int32_t c = 0; c < q; c++) {
            fairsmw_real *equation = fairsmw__row(&K, r * q + c);
            for (int32_t t = 0; t < p; t++) equation[t * q + c] += FAIRSMW__A(T, i + r, i + t);
            for (int32_t t = 0; t < q; t++) equation[r * q + t] -= FAIRSMW__A(T, j + t, j + c);
        }
    fairsmw__lu(&K, swaps, s->noise);
    fairsmw__lu_solve(&K, swaps, X);
}

/* Exchanges the block at i with the next: [X; -I] spans the latter's invariant subspace, and the
   rotations that make it triangular bring that to the front. */
static void fairsmw__swap_blocks(const fairsmw__schur *s, int32_t i) {
    const int32_t p = fairsmw__block(&s->T, i), q = fairsmw__block(&s->T, i + p);
    fairsmw_real X[8] = {0};
    for (int32_t r = 0; r < p; r++)
        for (int32_t c = 0; c < q; c++) X[r * q + c] = FAIRSMW__A(&s->T, i + r, i + p + c);
    fairsmw__sylvester(s, i, i + p, X);
    for (int32_t c = 0; c < q; c++) X[(p + c) * q + c] = -1;
    for (int32_t c = 0; c < q; c++)
        for (int32_t r = c + 1; r < p + q; r++) {
            fairsmw_real *top = &X[fairsmw__at(c, q)], *low = &X[fairsmw__at(r, q)];
            if (low[c] == 0) continue;
            fairsmw__turn(s, i + c, i + r, top[c], low[c]);
            fairsmw__rotate(fairsmw__givens(top[c], low[c]), q, 1, top, low);
        }
    for (int32_t r = q; r < p + q; r++) FAIRSMW__ZERO(fairsmw__row(&s->T, i + r) + i, q);
    if (q == 2) fairsmw__settle_block(s, i);
    if (p == 2) fairsmw__settle_block(s, i + q);
}

/* The Schur form of a Hessenberg T, by falling key. */
static void fairsmw__general_schur(const fairsmw__schur *s) {
    const fairsmw__matrix *T = &s->T;
    for (int32_t last = T->size - 1, steps = 0; last > 0;) {
        int32_t first = last;
        while (first > 0 && fairsmw__abs(FAIRSMW__A(T, first, first - 1)) > s->noise) first--;
        if (++steps > 90) first = last; /* the true residuals will show it */
        if (first > 0) FAIRSMW__A(T, first, first - 1) = 0;
        if (first == last - 1) fairsmw__settle_block(s, first);
        if (first >= last - 1)
            last = first - 1, steps = 0;
        else /* a nudge now and then breaks a cycle */
            fairsmw__francis_step(s, first, last, steps % 10 ? 0 : FAIRSMW__A(T, last, last - 1));
    }
    for (int32_t pass = 0, sorted = 0; !sorted && pass < T->size; pass++) {
        sorted = 1;
        for (int32_t i = 0; i + fairsmw__block(T, i) < T->size; i += fairsmw__block(T, i))
            if (fairsmw__key(s, i + fairsmw__block(T, i)) > fairsmw__key(s, i) + s->noise)
                fairsmw__swap_blocks(s, i), sorted = 0;
    }
}

/* Row j of X becomes T's eigenvector j, by back substitution; a pair's rows are its real and
   imaginary parts. Copies of one eigenvalue, coupled only by noise, keep their Schur vectors. */
static void fairsmw__eigenvectors(const fairsmw__schur *s, const fairsmw__matrix *X) {
    const fairsmw__matrix *T = &s->T;
    fairsmw__clear(X);
    for (int32_t j = 0, q; j < T->size; j += q) {
        q = fairsmw__block(T, j);
        for (int32_t c = j; c < j + q; c++) FAIRSMW__A(X, c, c) = 1;
        for (int32_t i = j, p; i > 0;) {
            p = i > 1 ? fairsmw__block(T, i - 2) : 1;
            i -= p;
            fairsmw_real x[4] = {0}, coupling = 0;
            for (int32_t e = 0; e < p * q; e++) {
                x[e] = -fairsmw__short_dot(j + q, fairsmw__row(T, i + e / q),
                                           fairsmw__row(X, j + e % q));
                coupling += fairsmw__abs(x[e]);
            }
            const fairsmw_real gap = FAIRSMW__A(T, i, i) - FAIRSMW__A(T, j, j);
            if (coupling <= s->noise && gap <= 16 * s->noise) continue;
            fairsmw__sylvester(s, i, j, x);
            for (int32_t e = 0; e < p * q; e++) FAIRSMW__A(X, j + e % q, i + e / q) = x[e];
        }
    }
}

/* ==== Operators: the Woodbury form of all six methods ========================================= */

/* Write G = A + shift I. For x with F'x = 0, U x - shift x = A x - GF (F'GF)^-1 F'A x, which has no
   cancellation. So every method seeks the leading eigenvectors, among those with C'x = 0, of

       B = A - M (C'M)^-1 C'A,    A = left W right + diagonal,    M = C + A C / shift.

   method    A                  C           shift
   sym       D^-1/2 W D^-1/2    F           2
   rw        D^-1 W             F           2
   aff       W                  F           n max(W)
   sc        D^-1/2 W D^-1/2    none
   fairsc    W - D              F           infinite, so that M = C and B projects A
   sfairsc   D^-1/2 W D^-1/2    D^-1/2 F    infinite

   With few groups, C and M are held as columns. With many, C'y is a sum by group and M z costs a
   second product, so that nothing grows as n h. */
#define FAIRSMW__FEW_GROUPS 9

typedef struct fairsmw__operator {
    fairsmw__job *job;
    int symmetric;
    fairsmw_real inverse_shift;

    /* W in slices, sorted within each chunk. With low_memory, node is NULL and CSR serves. */
    int32_t *node, *row_of, *column; /* row i stands for node[i] */
    uint32_t *length;
    fairsmw_real *weight;
    fairsmw_real *degree; /* becomes whichever of the next four the method has */
    const fairsmw_real *left, *right, *diagonal, *constraint_scale;

    int32_t p, rank;        /* C's columns, and how many are independent */
    uint16_t *column_of;    /* a group's column; p if it has none, p + 1 for the unknown */
    uint16_t *slot;         /* the same for each row */
    fairsmw_real *share;    /* of each column's group */
    fairsmw_real *C, *M;    /* NULL with many groups */
    fairsmw_real *Cz;       /* NULL with few */
    fairsmw__matrix CC, CM; /* C'C and C'M, factored */
    int32_t *swaps;
    fairsmw_real *partial;   /* C'y for each chunk */
    fairsmw_real *z, *level; /* the small system's solution, and F z on each slot */

    /* The pass in hand: out = a B x + b x + c old, by way of scaled = right x and y = A x. */
    const fairsmw_real *x, *old;
    const fairsmw_real *source; /* what W multiplies: scaled, or x if that is the same */
    fairsmw_real *out, *scaled, *y, a, b, c;
    int chained; /* out is the next pass's x, so its `scaled` is made on the way */
} fairsmw__operator;

static void fairsmw__operator_layout(fairsmw__job *job, fairsmw__operator *op) {
    fairsmw__arena *arena = &job->arena;
    const int32_t h = job->options.method == FAIRSMW_SC ? 1 : job->h, stride = job->stride;
    FAIRSMW__ZERO(op, 1);
    op->job = job;
    if (!job->options.low_memory) {
        op->node = FAIRSMW__TAKE(arena, int32_t, stride, 1);
        op->row_of = FAIRSMW__TAKE(arena, int32_t, stride, 1);
        op->length = FAIRSMW__TAKE(arena, uint32_t, stride, 1);
        op->column = FAIRSMW__TAKE(arena, int32_t, job->entries, 1);
        if (job->weighted) op->weight = FAIRSMW__TAKE(arena, fairsmw_real, job->entries, 1);
    }
    if (!job->options.low_memory && h <= FAIRSMW__FEW_GROUPS) {
        op->C = FAIRSMW__TAKE(arena, fairsmw_real, h - 1, stride);
        op->M = FAIRSMW__TAKE(arena, fairsmw_real, h - 1, stride);
    } else {
        op->Cz = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
    }
    op->degree = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
    op->scaled = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
    op->y = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
    op->slot = FAIRSMW__TAKE(arena, uint16_t, stride, 1);
    op->column_of = FAIRSMW__TAKE(arena, uint16_t, job->h + 1, 1);
    op->share = FAIRSMW__TAKE(arena, fairsmw_real, h, 1);
    op->CC = fairsmw__take_matrix(arena, h + 2);
    op->CM = fairsmw__take_matrix(arena, h + 2);
    op->swaps = FAIRSMW__TAKE(arena, int32_t, h, 1);
    op->partial = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, h + 2);
    op->z = FAIRSMW__TAKE(arena, fairsmw_real, h, 1);
    op->level = FAIRSMW__TAKE(arena, fairsmw_real, h + 2, 1);
}

static void fairsmw__pass(fairsmw__operator *op, fairsmw_task task) {
    fairsmw__parallel(op->job, op->job->chunks, task, op);
}

static int32_t fairsmw__node(const fairsmw__operator *op, int32_t row) {
    return op->node ? op->node[row] : row;
}

/* y = (left W source + diagonal x) on one chunk's rows. */
static void fairsmw__multiply_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__job *job = op->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    const size_t *offsets = job->graph.offsets, first = offsets[rows.begin];
    fairsmw_real *y = op->y + rows.begin;
    if (op->node) {
        const fairsmw__slices W = {op->length + rows.begin, op->column + first,
                                   op->weight ? op->weight + first : NULL};
        job->kernels.product(rows.length, W, op->source, y);
    } else {
        fairsmw__slices W = {NULL, job->graph.neighbors + first,
                             job->weighted ? job->graph.weights + first : NULL};
        FAIRSMW__ZERO(y, rows.length);
        for (int32_t i = rows.begin; i < rows.end; i++)
            op->y[i] = fairsmw__rest_of_row(&W, offsets[i + 1] - offsets[i], job->unit, op->source);
    }
    if (op->left) job->kernels.rescale(rows.length, op->left + rows.begin, y, y);
    if (op->diagonal)
        for (int32_t i = rows.begin; i < rows.end; i++) op->y[i] += op->diagonal[i] * op->x[i];
}

/* scaled = right x on these rows. */
static void fairsmw__scale_rows(const fairsmw__operator *op, fairsmw__span rows,
                                const fairsmw_real *x) {
    const int32_t i = rows.begin;
    op->job->kernels.rescale(rows.length, op->right + i, x + i, op->scaled + i);
}

static void fairsmw__scale_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    fairsmw__scale_rows(op, fairsmw__chunk(op->job, chunk), op->x);
}

/* Makes x the vector to multiply. */
static void fairsmw__load(fairsmw__operator *op, const fairsmw_real *x) {
    if (op->right && !op->chained) op->x = x, fairsmw__pass(op, fairsmw__scale_chunk);
    op->x = x, op->source = op->right ? op->scaled : x;
}

/* One chunk's part of C'y; with many groups, its sums by group, from which C'y follows. */
static void fairsmw__constrain_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__job *job = op->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    fairsmw_real *sums = op->partial + fairsmw__at(chunk, op->p + 2);
    FAIRSMW__ZERO(sums, op->p + 2);
    if (op->C)
        for (int32_t s = 0; s < op->p; s++)
            sums[s] = job->kernels.dot(rows.length, op->y + rows.begin,
                                       op->C + fairsmw__at(s, job->stride) + rows.begin);
    else if (op->constraint_scale)
        for (int32_t i = rows.begin; i < rows.end; i++)
            sums[op->slot[i]] += op->constraint_scale[i] * op->y[i];
    else
        for (int32_t i = rows.begin; i < rows.end; i++) sums[op->slot[i]] += op->y[i];
}

static void fairsmw__multiply_and_constrain_chunk(void *context, int32_t chunk) {
    fairsmw__multiply_chunk(context, chunk);
    fairsmw__constrain_chunk(context, chunk);
}

/* level = F z, which is the same for all rows in a slot. */
static void fairsmw__find_levels(const fairsmw__operator *op) {
    const fairsmw_real mean = fairsmw__short_dot(op->p, op->share, op->z);
    for (int32_t s = 0; s < op->p; s++) op->level[s] = op->z[s] - mean;
    op->level[op->p] = -mean, op->level[op->p + 1] = 0;
}

/* z = S^-1 C'y, from the chunks' parts, where S is C'C or C'M. */
static void fairsmw__solve_small(fairsmw__operator *op, const fairsmw__matrix *S) {
    const int32_t p = op->p;
    fairsmw__add_up(op->partial, op->job->chunks, p + 2);
    const fairsmw_real total = op->C ? 0 : fairsmw__sum(op->partial, p + 1);
    for (int32_t s = 0; s < p; s++) op->z[s] = op->partial[s] - op->share[s] * total;
    if (S == &op->CM && !op->symmetric)
        fairsmw__lu_solve(S, op->swaps, op->z);
    else
        fairsmw__cholesky_solve(S, op->z);
    fairsmw__find_levels(op);
}

/* Writes these rows of C z, given its levels. */
static void fairsmw__spread_levels(const fairsmw__operator *op, fairsmw__span rows,
                                   fairsmw_real *to) {
    fairsmw_real *Cz = to + rows.begin;
    const uint16_t *slot = op->slot + rows.begin;
    const fairsmw_real *level = op->level;
    for (int32_t i = 0; i < rows.length; i += 4)
        Cz[i] = level[slot[i]], Cz[i + 1] = level[slot[i + 1]], Cz[i + 2] = level[slot[i + 2]],
        Cz[i + 3] = level[slot[i + 3]];
    if (op->constraint_scale)
        op->job->kernels.rescale(rows.length, op->constraint_scale + rows.begin, Cz, Cz);
}

/* Adds factor (y - N z) to a chunk's sum, where N is C or M. With many groups, it is always C. */
static void fairsmw__add_corrected(const fairsmw__operator *op, fairsmw__span rows,
                                   const fairsmw_real *N, fairsmw_real factor,
                                   fairsmw__terms *sum) {
    fairsmw__add_term(sum, factor, op->y + rows.begin);
    if (!N) fairsmw__add_term(sum, -factor, op->Cz + rows.begin);
    for (int32_t s = 0; N && s < op->p; s++)
        fairsmw__add_term(sum, -factor * op->z[s],
                          N + fairsmw__at(s, op->job->stride) + rows.begin);
}

/* Whether M differs from C, so that with many groups M z costs a second product. */
static int fairsmw__has_offset(const fairsmw__operator *op) {
    return op->p > 0 && op->inverse_shift > 0;
}

/* Cz = C z, and for the second product, scaled = right (x - C z / shift). */
static void fairsmw__offset_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__span rows = fairsmw__chunk(op->job, chunk);
    fairsmw__spread_levels(op, rows, op->Cz);
    if (!fairsmw__has_offset(op)) return;
    const fairsmw_real factors[2] = {1, -op->inverse_shift};
    const fairsmw_real *terms[2] = {op->x + rows.begin, op->Cz + rows.begin};
    op->job->kernels.combine(rows.length, 2, factors, terms, op->scaled + rows.begin);
    if (op->right) fairsmw__scale_rows(op, rows, op->scaled);
}

/* With many groups there is no M, but A x - M z = A (x - C z / shift) - C z. */
static void fairsmw__correct_without_M(fairsmw__operator *op) {
    fairsmw__pass(op, fairsmw__offset_chunk);
    if (!fairsmw__has_offset(op)) return;
    op->source = op->scaled;
    fairsmw__pass(op, fairsmw__multiply_chunk);
}

static void fairsmw__finish_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__span rows = fairsmw__chunk(op->job, chunk);
    fairsmw__terms sum;
    fairsmw__start_terms(&sum, &op->job->kernels, rows.length, op->out + rows.begin);
    fairsmw__add_term(&sum, op->c, op->old + rows.begin);
    fairsmw__add_term(&sum, op->b, op->x + rows.begin);
    fairsmw__add_corrected(op, rows, op->M, op->a, &sum);
    fairsmw__store_terms(&sum);
    if (op->chained && op->right) fairsmw__scale_rows(op, rows, op->out);
}

/* out = a B x + b x + c old, where B x = A x - M (C'M)^-1 C'A x. B is never formed. */
static void fairsmw__woodbury(fairsmw__operator *op) {
    fairsmw__pass(op, fairsmw__multiply_and_constrain_chunk); /* y = A x, and C'y */
    fairsmw__solve_small(op, &op->CM);                        /* z = (C'M)^-1 C'y */
    if (op->Cz) fairsmw__correct_without_M(op);
    fairsmw__pass(op, fairsmw__finish_chunk); /* B x = y - M z */
    op->job->report.products += op->job->report.products < INT32_MAX;
}

/* The Chebyshev polynomial T_degree((t - center) / radius): within [-1, 1] on that interval, and
   the fastest to rise beyond it. The degree is odd, so all that lies below stays below. */
typedef struct fairsmw__filter {
    int32_t degree;
    fairsmw_real center, radius;
} fairsmw__filter;

static fairsmw__filter fairsmw__no_filter(void) {
    const fairsmw__filter identity = {1, 0, 1};
    return identity;
}

/* out = filter(B) x, by T_j+1(t) = 2t T_j(t) - T_j-1(t). `spare` holds the even terms. */
static void fairsmw__apply(fairsmw__operator *op, fairsmw__filter filter, const fairsmw_real *x,
                           fairsmw_real *out, fairsmw_real *spare) {
    fairsmw_real *const y = op->y;
    op->old = x;
    for (int32_t j = 1; j <= filter.degree; j++) {
        fairsmw__load(op, j > 1 ? op->out : x);
        op->y = j > 1 ? y : out;
        op->a = FAIRSMW__REAL(j > 1 ? 2 : 1) / filter.radius;
        op->b = -op->a * filter.center;
        op->c = FAIRSMW__REAL(j > 1 ? -1 : 0);
        op->out = j % 2 ? out : spare;
        op->chained = j < filter.degree;
        fairsmw__woodbury(op);
        op->old = op->x;
    }
    op->y = y;
}

static void fairsmw__project_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__span rows = fairsmw__chunk(op->job, chunk);
    fairsmw__terms sum;
    if (op->Cz) fairsmw__spread_levels(op, rows, op->Cz);
    fairsmw__start_terms(&sum, &op->job->kernels, rows.length, op->y + rows.begin);
    fairsmw__add_corrected(op, rows, op->C, 1, &sum);
    fairsmw__store_terms(&sum);
}

/* x -= C (C'C)^-1 C'x: the nearest vector that meets the constraint. */
static void fairsmw__project(fairsmw__operator *op, fairsmw_real *x) {
    if (op->p == 0) return;
    FAIRSMW__SWAP(fairsmw_real *, op->y, x);
    fairsmw__pass(op, fairsmw__constrain_chunk);
    fairsmw__solve_small(op, &op->CC);
    fairsmw__pass(op, fairsmw__project_chunk);
    op->y = x;
}

/* x = a random vector that the projection would take away whole: C L'^-1 r, where C'C = L L'. */
static void fairsmw__draw_violation(fairsmw__operator *op, fairsmw_real *x) {
    for (int32_t s = 0; s < op->p; s++) op->z[s] = fairsmw__random_signed(&op->job->random);
    fairsmw__back_substitute(&op->CC, op->z);
    fairsmw__find_levels(op);
    FAIRSMW__ZERO(x, op->job->stride);
    FAIRSMW__SWAP(fairsmw_real *, op->y, x);
    fairsmw__pass(op, fairsmw__project_chunk);
    op->y = x;
}

/* ==== Setting an operator up ================================================================== */

/* Sorts a chunk's nodes by falling row length: a radix sort, with row_of as its other buffer. */
static void fairsmw__sort_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__span rows = fairsmw__chunk(op->job, chunk);
    const size_t *offsets = op->job->graph.offsets;
    int32_t *node = op->node, *sorted = op->row_of;
    uint32_t *length = op->length, any = 0;
    for (int32_t i = rows.begin; i < rows.end; i++)
        node[i] = i, any |= length[i] = (uint32_t)(offsets[i + 1] - offsets[i]);
    for (int shift = 0; shift < 32 && any >> shift; shift += 8) {
        uint16_t start[257] = {0};
        for (int32_t i = rows.begin; i < rows.end; i++) start[(~length[i] >> shift & 255) + 1]++;
        for (int digit = 1; digit < 256; digit++)
            start[digit] = (uint16_t)(start[digit] + start[digit - 1]);
        for (int32_t i = rows.begin; i < rows.end; i++)
            sorted[rows.begin + start[~length[node[i]] >> shift & 255]++] = node[i];
        FAIRSMW__COPY(node + rows.begin, sorted + rows.begin, rows.end - rows.begin);
    }
    FAIRSMW__ZERO(length + rows.begin, rows.length);
    for (int32_t i = rows.begin; i < rows.end; i++) {
        length[i] = (uint32_t)(offsets[node[i] + 1] - offsets[node[i]]);
        op->row_of[node[i]] = i;
    }
}

/* Copies `count` of the graph's entries into the slices, `step` apart. */
static inline void fairsmw__copy_entries(const fairsmw__operator *op, size_t from, size_t count,
                                         size_t to, size_t step) {
    const int32_t *neighbors = op->job->graph.neighbors, *row_of = op->row_of;
    int32_t *column = op->column;
    for (size_t e = 0; e < count; e++) column[to + e * step] = row_of[neighbors[from + e]];
    if (op->weight)
        for (size_t e = 0; e < count; e++)
            op->weight[to + e * step] = fairsmw__weight(op->job, from + e);
}

static void fairsmw__slice_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__span rows = fairsmw__chunk(op->job, chunk);
    const size_t *offsets = op->job->graph.offsets;
    const int32_t slice = op->job->kernels.slice;
    size_t start = offsets[rows.begin];
    for (int32_t first = rows.begin; first < rows.end; first += slice) {
        const size_t shared = FAIRSMW__MIN(op->length[first + slice - 1], FAIRSMW__RUN);
        size_t rest = start + shared * (size_t)slice;
        for (int32_t i = first; i < FAIRSMW__MIN(first + slice, rows.end); i++) {
            const size_t from = offsets[op->node[i]], extra = op->length[i] - shared;
            fairsmw__copy_entries(op, from, shared, start + (size_t)(i - first), (size_t)slice);
            fairsmw__copy_entries(op, from + shared, extra, rest, 1);
            rest += extra;
        }
        start = rest;
    }
}

/* Each row's degree and slot. */
static void fairsmw__describe_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__job *job = op->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    for (int32_t i = rows.end; i < rows.begin + rows.length; i++)
        op->degree[i] = 0, op->slot[i] = op->column_of[job->h];
    for (int32_t i = rows.begin; i < rows.end; i++) {
        const int32_t node = fairsmw__node(op, i);
        op->degree[i] = fairsmw__degree(job, node);
        op->slot[i] = op->column_of[fairsmw__group(job, node)];
    }
}

/* Gives F a column for each group that has a node. The columns add up to 0, so with few groups the
   largest goes without. With many, that would leave C'C ill-conditioned. */
static void fairsmw__number_columns(fairsmw__operator *op) {
    const fairsmw__job *job = op->job;
    const int32_t *size = job->group_size;
    int32_t largest = op->C ? 0 : -1, next = 0;
    for (int32_t g = 1; op->C && g < job->h; g++) largest = size[g] > size[largest] ? g : largest;
    op->p =
        job->options.method == FAIRSMW_SC || job->present < 2 ? 0 : job->present - (op->C != NULL);
    for (int32_t g = 0; g < job->h; g++) {
        const int has_column = next < op->p && g != largest && size[g] > 0;
        op->column_of[g] = (uint16_t)(has_column ? next : op->p);
        if (has_column) op->share[next++] = FAIRSMW__REAL(size[g]) / FAIRSMW__REAL(job->known);
    }
    op->column_of[job->h] = (uint16_t)(op->p + 1);
}

/* Turns the degrees into the method's diagonal matrices, as in the table above. */
static void fairsmw__choose_scalings(fairsmw__operator *op) {
    fairsmw__job *job = op->job;
    const fairsmw_method method = job->options.method;
    fairsmw_real *d = op->degree, aff_shift = FAIRSMW__REAL(job->n);
    for (int32_t i = 0; i < job->n; i++) {
        if (d[i] == 0)
            job->report.flags |= FAIRSMW_ISOLATED_NODES;
        else if (method == FAIRSMW_AFF) /* only repeated entries can take a degree past n */
            aff_shift = FAIRSMW__MAX(aff_shift, d[i]);
        else if (method == FAIRSMW_FAIRSC)
            d[i] = -d[i];
        else if (method == FAIRSMW_RW)
            d[i] = 1 / FAIRSMW__MAX(d[i], FAIRSMW__TINY);
        else
            d[i] = 1 / fairsmw__sqrt(FAIRSMW__MAX(d[i], FAIRSMW__TINY));
    }
    op->symmetric = method != FAIRSMW_RW;
    if (method == FAIRSMW_AFF) {
        op->inverse_shift = 1 / aff_shift;
        job->report.shift = aff_shift * job->heaviest;
    } else if (method == FAIRSMW_FAIRSC) {
        op->diagonal = d;
    } else {
        op->left = d;
        op->right = method == FAIRSMW_RW ? NULL : d;
        op->constraint_scale = method == FAIRSMW_SFAIRSC ? d : NULL;
    }
    if (method == FAIRSMW_SYM || method == FAIRSMW_RW)
        op->inverse_shift = FAIRSMW__REAL(0.5), job->report.shift = 2;
}

/* S = C'N, where N is C or M. */
static void fairsmw__inner_products(fairsmw__operator *op, fairsmw_real *N,
                                    const fairsmw__matrix *S) {
    fairsmw_real *const y = op->y;
    for (int32_t t = 0; t < op->p; t++) {
        op->y = N + fairsmw__at(t, op->job->stride);
        fairsmw__pass(op, fairsmw__constrain_chunk);
        fairsmw__add_up(op->partial, op->job->chunks, op->p + 2);
        for (int32_t s = 0; s < op->p; s++) FAIRSMW__A(S, s, t) = op->partial[s];
    }
    op->y = y;
}

/* With few groups: the columns of C and of M = C + A C / shift, and their inner products. */
static void fairsmw__form_columns(fairsmw__operator *op) {
    const fairsmw__job *job = op->job;
    const int32_t stride = job->stride, p = op->p;
    const fairsmw__span all = {0, job->n, stride};
    if (op->inverse_shift == 0) op->M = op->C;
    for (int32_t s = 0; s < p; s++) {
        fairsmw_real *C = op->C + fairsmw__at(s, stride), *F = op->level;
        for (int32_t t = 0; t <= p; t++) F[t] = FAIRSMW__REAL(t == s) - op->share[s];
        F[p + 1] = 0;
        fairsmw__spread_levels(op, all, C);
        if (op->M == op->C) continue;
        const fairsmw_real factor[2] = {1, op->inverse_shift}, *terms[2] = {C, op->y};
        fairsmw__load(op, C);
        fairsmw__pass(op, fairsmw__multiply_chunk);
        job->kernels.combine(stride, 2, factor, terms, op->M + fairsmw__at(s, stride));
    }
    fairsmw__inner_products(op, op->C, &op->CC);
    fairsmw__inner_products(op, op->M, &op->CM);
}

/* CM += CC, and CC = 0. Short sums gather in CC, so that float loses no digits to a long one. */
static void fairsmw__flush_table(const fairsmw__operator *op) {
    for (size_t e = 0; e < fairsmw__at(op->p + 2, op->CC.stride); e++)
        op->CM.a[e] += op->CC.a[e], op->CC.a[e] = 0;
}

/* Given E'X E for the groups' indicators E, leaves F'X F, where column s of F is e_s - share_s 1.
   That is singular along 1, so it adds a multiple of share share', which changes no F z. */
static void fairsmw__center_table(const fairsmw__operator *op, const fairsmw__matrix *T) {
    const int32_t p = op->p;
    fairsmw_real all = 0;
    FAIRSMW__ZERO(op->z, p);
    for (int32_t s = 0; s < p; s++) {
        fairsmw_real *row = fairsmw__row(T, s);
        const fairsmw_real total = fairsmw__sum(row, p);
        for (int32_t t = 0; t < p; t++) op->z[t] += row[t] -= op->share[t] * total;
        all += total;
    }
    for (int32_t s = 0; s < p; s++)
        for (int32_t t = 0; t < p; t++)
            FAIRSMW__A(T, s, t) += op->share[s] * (all * op->share[t] - op->z[t]);
}

static fairsmw_real fairsmw__entry_or_one(const fairsmw_real *diagonal, int32_t i) {
    return diagonal ? diagonal[i] : 1;
}

/* With many groups: C'C and C'M from sums by pair of groups, in one pass over the edges. */
static void fairsmw__form_tables(fairsmw__operator *op) {
    const fairsmw__job *job = op->job;
    const fairsmw_graph *graph = &job->graph;
    const size_t cells = FAIRSMW__MAX(fairsmw__at(op->p + 2, op->CC.stride), 256);
    fairsmw__clear(&op->CC), fairsmw__clear(&op->CM);
    size_t pending = 0;
    for (int32_t i = 0; i < job->n && op->inverse_shift > 0; i++) {
        const int32_t node = fairsmw__node(op, i);
        const fairsmw_real left = op->inverse_shift * fairsmw__entry_or_one(op->left, i);
        for (size_t e = graph->offsets[node]; e < graph->offsets[node + 1]; e++) {
            const int32_t j = op->node ? op->row_of[graph->neighbors[e]] : graph->neighbors[e];
            FAIRSMW__A(&op->CC, op->slot[i], op->slot[j]) +=
                left * fairsmw__weight(job, e) * fairsmw__entry_or_one(op->right, j);
            if (++pending == cells) fairsmw__flush_table(op), pending = 0;
        }
    }
    fairsmw__flush_table(op);

    for (int32_t i = 0; i < job->n; i++) op->y[i] = fairsmw__entry_or_one(op->constraint_scale, i);
    fairsmw__pass(op, fairsmw__constrain_chunk);
    fairsmw__add_up(op->partial, job->chunks, op->p + 2);
    for (int32_t s = 0; s < op->p; s++)
        FAIRSMW__A(&op->CM, s, s) += FAIRSMW__A(&op->CC, s, s) = op->partial[s];
    fairsmw__center_table(op, &op->CC);
    fairsmw__center_table(op, &op->CM);
}

static fairsmw_status fairsmw__prepare_operator(fairsmw__operator *op) {
    fairsmw__job *job = op->job;
    if (fairsmw__cancelled(job, FAIRSMW_STAGE_PREPARE, 0)) return FAIRSMW_CANCELLED;
    if (op->node) {
        fairsmw__pass(op, fairsmw__sort_chunk);
        fairsmw__pass(op, fairsmw__slice_chunk);
    }
    fairsmw__number_columns(op);
    fairsmw__pass(op, fairsmw__describe_chunk);
    fairsmw__choose_scalings(op);
    op->CC.size = op->CM.size = op->p;
    if (op->C)
        fairsmw__form_columns(op);
    else
        fairsmw__form_tables(op);
    op->rank = fairsmw__cholesky(&op->CC);
    if (!op->C && op->rank > 0) op->rank--; /* for share share' */
    if (op->symmetric)
        fairsmw__cholesky(&op->CM);
    else /* not definite, but never singular: D^-1 W, averaged by group, has norm at most 1 */
        fairsmw__lu(&op->CM, op->swaps, FAIRSMW__TINY);
    return FAIRSMW_OK;
}

/* ==== The Krylov basis: Lanczos and Arnoldi steps, and the implicit restart =================== */

/* With P = filter(B), the basis keeps P V = V H + v b', where V = V[0 .. size) and v = V[size] are
   orthonormal and b' is the row of H below its last. H is tridiagonal if B is symmetric (Lanczos),
   and Hessenberg if not (Arnoldi). Its eigenvalues, the Ritz values, approach those of P. */
typedef struct fairsmw__solver {
    fairsmw__job *job;
    fairsmw__operator op;
    fairsmw__filter filter;
    int32_t size, capacity, dimension; /* dimension: of the space that meets the constraint */
    fairsmw_real **V, *spare;
    fairsmw__matrix H;
    fairsmw__schur ritz;     /* H's Schur form; its extra row holds the Ritz vectors' residuals */
    fairsmw_real *h, *sums;  /* a vector's coefficients in V; scratch of the same length */
    fairsmw_real *values;    /* B's eigenvalues at the end, and scratch before */
    fairsmw_real scale;      /* the largest |eigenvalue| that the tolerance is relative to */
    fairsmw_real goal;       /* the residual aimed for, likewise relative */
    fairsmw_real bottom;     /* the least Ritz value of B so far */
    int32_t began;           /* the count of products when this Krylov space was started */
    fairsmw_real left, wait; /* ln(residual / goal) at the last check, and the steps to the next */

    /* Lanczos makes each vector from the last two alone, until rounding errors have grown. watch, a
       random mix of all that a new vector should be orthogonal to, shows when they have. */
    fairsmw_real *watch, allowed; /* the largest |watch'v| let by; 0 sweeps every vector */
    fairsmw_real mix;             /* how much of each new vector goes into watch */
    int overdue;                  /* the next vector is to be swept, whatever watch shows */

    /* The pass in hand: on w and V[first .. last), with each chunk's sums in `partial`. */
    fairsmw_real *w, factor, *partial, *tiles;
    int32_t first, last;
} fairsmw__solver;

static void fairsmw__solver_layout(fairsmw__job *job, fairsmw__solver *s) {
    fairsmw__arena *arena = &job->arena;
    const int64_t k = job->k, roomy = job->options.low_memory ? k + k / 4 + 11 : 3 * k / 2 + 22;
    const int32_t m = (int32_t)FAIRSMW__MIN(roomy, job->n);
    s->job = job;
    s->capacity = m;
    fairsmw__operator_layout(job, &s->op);
    s->V = FAIRSMW__TAKE(arena, fairsmw_real *, m + 1, 1);
    const int32_t spacing = job->stride | FAIRSMW__PAD; /* so as not to share cache sets */
    fairsmw_real *columns = FAIRSMW__TAKE(arena, fairsmw_real, m + 1, spacing);
    for (int32_t j = 0; columns && j <= m; j++) s->V[j] = columns + fairsmw__at(j, spacing);
    s->spare = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    s->watch = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    s->H = fairsmw__take_matrix(arena, m + 1);
    s->ritz.kernels = &job->kernels;
    s->ritz.T = fairsmw__take_matrix(arena, m + 1);
    s->ritz.Q = fairsmw__take_matrix(arena, (m + 15) / 16 * 16);
    s->h = FAIRSMW__TAKE(arena, fairsmw_real, m + 1, 1);
    s->sums = FAIRSMW__TAKE(arena, fairsmw_real, m + 1, 1);
    s->values = FAIRSMW__TAKE(arena, fairsmw_real, m + 1, 1);
    s->partial = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, m + 1);
    s->tiles = FAIRSMW__TAKE(arena, fairsmw_real,
                             FAIRSMW__MIN(job->chunks, FAIRSMW__PARTS) * FAIRSMW__PAD, m + 1);
}

static void fairsmw__dots_chunk(void *context, int32_t chunk) {
    const fairsmw__solver *s = (const fairsmw__solver *)context;
    const fairsmw__span rows = fairsmw__chunk(s->job, chunk);
    fairsmw_real *dots = s->partial + fairsmw__at(chunk, s->last - s->first);
    for (int32_t j = s->first; j < s->last; j++)
        *dots++ = s->job->kernels.dot(rows.length, s->V[j] + rows.begin, s->w + rows.begin);
}

static void fairsmw__subtract_chunk(void *context, int32_t chunk) {
    const fairsmw__solver *s = (const fairsmw__solver *)context;
    const fairsmw__span rows = fairsmw__chunk(s->job, chunk);
    fairsmw_real *w = s->w + rows.begin;
    fairsmw__terms sum;
    fairsmw__start_terms(&sum, &s->job->kernels, rows.length, w);
    fairsmw__add_term(&sum, s->factor, w);
    for (int32_t j = s->first; j < s->last; j++)
        fairsmw__add_term(&sum, -s->sums[j], s->V[j] + rows.begin);
    fairsmw__store_terms(&sum);
    s->partial[chunk] = s->job->kernels.dot(rows.length, w, w);
}

/* w = factor w - the sum of sums[j] V[j] over [first, last). Returns its length. */
static fairsmw_real fairsmw__subtract(fairsmw__solver *s, fairsmw_real *w, fairsmw_real factor,
                                      int32_t first, int32_t last) {
    s->w = w, s->factor = factor, s->first = first, s->last = last;
    fairsmw__parallel(s->job, s->job->chunks, fairsmw__subtract_chunk, s);
    return fairsmw__sqrt(fairsmw__sum(s->partial, s->job->chunks));
}

static fairsmw_real fairsmw__stretch(fairsmw__solver *s, fairsmw_real *w, fairsmw_real factor) {
    return fairsmw__subtract(s, w, factor, 0, 0);
}

static fairsmw_real fairsmw__length(fairsmw__solver *s, fairsmw_real *w) {
    return fairsmw__stretch(s, w, 1);
}

/* One round of Gram-Schmidt: takes from w its parts along V[first .. last), puts them in sums and
   adds them to h. Returns the length that is left. */
static fairsmw_real fairsmw__sweep(fairsmw__solver *s, fairsmw_real *w, int32_t first,
                                   int32_t last) {
    s->w = w, s->first = first, s->last = last;
    fairsmw__parallel(s->job, s->job->chunks, fairsmw__dots_chunk, s);
    fairsmw__add_up(s->partial, s->job->chunks, last - first);
    for (int32_t j = first; j < last; j++) s->h[j] += s->sums[j] = s->partial[j - first];
    return fairsmw__subtract(s, w, 1, first, last);
}

/* Makes V[j] meet the constraint, be orthogonal to those before it and have length 1. Returns the
   length that it had left, or 0 if that was no more than `noise`. A round that takes away more
   than it leaves has lost digits, and is repeated. */
static fairsmw_real fairsmw__orthonormalize(fairsmw__solver *s, int32_t j, fairsmw_real noise) {
    for (int round = 0; round < 3; round++) {
        fairsmw__project(&s->op, s->V[j]);
        const fairsmw_real length = fairsmw__sweep(s, s->V[j], 0, j);
        if (length <= noise) break;
        if (length * length < fairsmw__short_dot(j, s->sums, s->sums)) continue;
        fairsmw__stretch(s, s->V[j], 1 / length);
        return length;
    }
    return 0;
}

static void fairsmw__random_chunk(void *context, int32_t chunk) {
    const fairsmw__solver *s = (const fairsmw__solver *)context;
    const fairsmw__span rows = fairsmw__chunk(s->job, chunk);
    uint64_t state = fairsmw__scramble(s->job->random + (uint64_t)chunk);
    for (int32_t i = rows.begin; i < rows.end; i++) s->w[i] = fairsmw__random_signed(&state);
    FAIRSMW__ZERO(s->w + rows.end, rows.begin + rows.length - rows.end);
}

/* V[j] = a random unit vector that meets the constraint and is orthogonal to those before it. */
static void fairsmw__draw(fairsmw__solver *s, int32_t j) {
    FAIRSMW__ZERO(s->h, j);
    for (int tries = 0; tries < 8; tries++) {
        fairsmw__random(&s->job->random);
        s->w = s->V[j];
        fairsmw__parallel(s->job, s->job->chunks, fairsmw__random_chunk, s);
        fairsmw__project(&s->op, s->V[j]); /* and again below, as this may take most of it */
        if (fairsmw__orthonormalize(s, j, FAIRSMW__EPSILON) > 0) return;
    }
}

/* Starts watching the constraint and V[0 .. count). */
static void fairsmw__start_watch(fairsmw__solver *s, int32_t count) {
    s->mix = 1, s->overdue = 0;
    if (s->allowed == 0) return;
    fairsmw__draw_violation(&s->op, s->watch);
    for (int32_t j = 0; j < count; j++) s->sums[j] = fairsmw__random_signed(&s->job->random);
    fairsmw__subtract(s, s->watch, 1, 0, count);
}

/* w = factor w, and watch += sums[0] V[last - 1]. Leaves the chunk's part of watch'w. */
static void fairsmw__watch_chunk(void *context, int32_t chunk) {
    const fairsmw__solver *s = (const fairsmw__solver *)context;
    const fairsmw__kernels *kernels = &s->job->kernels;
    const fairsmw__span rows = fairsmw__chunk(s->job, chunk);
    fairsmw_real *w = s->w + rows.begin, *watch = s->watch + rows.begin;
    const fairsmw_real *terms[3] = {w, watch, s->V[s->last - 1] + rows.begin};
    const fairsmw_real factors[3] = {s->factor, 1, s->sums[0]};
    kernels->combine(rows.length, 1, factors, terms, w);
    if (s->mix != 0) kernels->combine(rows.length, 2, factors + 1, terms + 1, watch);
    s->partial[chunk] = kernels->dot(rows.length, watch, w);
}

/* Divides the vector just swept by its length, and returns whether it is orthogonal enough as it
   stands. The recurrence spans two vectors, so a lapse also condemns the next. */
static int fairsmw__passes_watch(fairsmw__solver *s, fairsmw_real length) {
    s->factor = 1 / length, s->sums[0] = s->mix * fairsmw__random_signed(&s->job->random);
    fairsmw__parallel(s->job, s->job->chunks, fairsmw__watch_chunk, s);
    const int overdue = s->overdue;
    s->overdue = !overdue && fairsmw__abs(fairsmw__sum(s->partial, s->job->chunks)) > s->allowed;
    return !overdue && !s->overdue;
}

/* P V[j] = V h + beta V[j + 1]. Returns beta, which is 0 at a breakdown: V spans an invariant
   subspace. Nearly all of h lies on the last two vectors, so they go first. */
static fairsmw_real fairsmw__step(fairsmw__solver *s, int32_t j) {
    fairsmw__apply(&s->op, s->filter, s->V[j], s->V[j + 1], s->spare);
    FAIRSMW__ZERO(s->h, j + 1);
    const fairsmw_real length = fairsmw__sweep(s, s->V[j + 1], FAIRSMW__MAX(j - 1, 0), j + 1);
    const fairsmw_real size = 1 + fairsmw__sqrt(fairsmw__short_dot(j + 1, s->h, s->h));
    const fairsmw_real noise = 4 * FAIRSMW__EPSILON * size;
    if (s->allowed == 0 || length <= noise) return fairsmw__orthonormalize(s, j + 1, noise);
    if (fairsmw__passes_watch(s, length)) return length;

    /* What a full sweep takes away is only rounding error, so it stays out of the recurrence. */
    const fairsmw_real alpha = s->h[j], before = s->h[FAIRSMW__MAX(j - 1, 0)];
    const fairsmw_real beta = length * fairsmw__orthonormalize(s, j + 1, noise / length);
    s->h[FAIRSMW__MAX(j - 1, 0)] = before, s->h[j] = alpha;
    return beta;
}

/* Grows the basis by one vector. After a breakdown it goes on in a random direction. */
static void fairsmw__extend(fairsmw__solver *s) {
    const int32_t j = s->size++;
    const fairsmw_real beta = fairsmw__step(s, j);
    for (int32_t i = s->op.symmetric ? j : 0; i <= j; i++) FAIRSMW__A(&s->H, i, j) = s->h[i];
    if (s->op.symmetric && j > 0) FAIRSMW__A(&s->H, j - 1, j) = FAIRSMW__A(&s->H, j, j - 1);
    if (s->size == s->dimension) return;
    FAIRSMW__A(&s->H, j + 1, j) = beta;
    if (beta == 0) fairsmw__draw(s, j + 1), fairsmw__start_watch(s, j + 1);
}

/* Finds the Ritz values, falling, their residuals, and Q, which gives their vectors. */
static void fairsmw__find_ritz(fairsmw__solver *s) {
    fairsmw__schur *ritz = &s->ritz;
    FAIRSMW__COPY(ritz->T.a, s->H.a, fairsmw__at(s->size + 1, s->H.stride));
    ritz->T.size = s->size;
    fairsmw__start_schur(ritz);
    ritz->by_modulus = !s->op.symmetric && s->filter.degree > 1;
    if (s->op.symmetric)
        fairsmw__symmetric_schur(ritz, s->h, s->sums);
    else
        fairsmw__general_schur(ritz);
}

static void fairsmw__rotate_part(void *context, int32_t part) {
    const fairsmw__solver *s = (const fairsmw__solver *)context;
    const fairsmw__job *job = s->job;
    const fairsmw__matrix *Q = &s->ritz.Q;
    const int32_t parts = FAIRSMW__MIN(job->chunks, FAIRSMW__PARTS);
    const int64_t tiles = job->stride / FAIRSMW__PAD;
    fairsmw_real *tile = s->tiles + fairsmw__at(part * FAIRSMW__PAD, s->capacity + 1);
    for (int64_t t = tiles * part / parts; t < tiles * (part + 1) / parts; t++) {
        const int32_t at = (int32_t)t * FAIRSMW__PAD;
        for (int32_t i = 0; i < s->last; i += 2)
            job->kernels.combine_two(Q->size, fairsmw__row(Q, i),
                                     fairsmw__row(Q, FAIRSMW__MIN(i + 1, s->last - 1)), s->V, at,
                                     tile + fairsmw__at(i, FAIRSMW__PAD));
        for (int32_t i = 0; i < s->last; i++)
            FAIRSMW__COPY(s->V[i] + at, tile + fairsmw__at(i, FAIRSMW__PAD), FAIRSMW__PAD);
    }
}

/* V[0 .. count) = V Q', in place. */
static void fairsmw__rotate_basis(fairsmw__solver *s, int32_t count) {
    s->last = count;
    fairsmw__parallel(s->job, FAIRSMW__MIN(s->job->chunks, FAIRSMW__PARTS), fairsmw__rotate_part,
                      s);
}

/* Makes the leading `count` rows and columns of T all that there is of H. */
static void fairsmw__truncate(fairsmw__solver *s, int32_t count) {
    fairsmw__clear(&s->H);
    for (int32_t i = 0; i < count; i++)
        FAIRSMW__COPY(fairsmw__row(&s->H, i), fairsmw__row(&s->ritz.T, i), count);
    s->size = count;
}

/* The implicit restart. It leaves what `keep` steps would give from the start vector times the
   product of (P - theta) over the unwanted Ritz values theta, at the cost of no product. QR steps
   with those shifts can lose them to rounding, so it takes Stewart's route to the same result:
   cut the sorted Schur form, then turn it back into Hessenberg form. */
static void fairsmw__restart(fairsmw__solver *s, int32_t keep) {
    fairsmw__matrix *T = &s->ritz.T;
    const int overdue = s->overdue;
    FAIRSMW__COPY(fairsmw__row(T, keep), fairsmw__row(T, s->size), keep);
    T->size = keep;
    fairsmw__to_hessenberg(&s->ritz);
    fairsmw__rotate_basis(s, keep);
    FAIRSMW__SWAP(fairsmw_real *, s->V[keep], s->V[s->size]);
    fairsmw__truncate(s, keep);
    FAIRSMW__A(&s->H, keep, keep - 1) = FAIRSMW__A(T, keep, keep - 1);
    fairsmw__start_watch(s, keep);
    s->overdue = overdue;
    s->job->report.restarts++;
}

/* ==== Convergence: filling and restarting the basis =========================================== */

typedef enum fairsmw__outcome {
    FAIRSMW__CONVERGED,
    FAIRSMW__FULL,        /* the basis is full, and not converged */
    FAIRSMW__MISFILTERED, /* the filter hides a wanted eigenvalue */
    FAIRSMW__EXHAUSTED,   /* of products */
    FAIRSMW__STOPPED      /* by the caller */
} fairsmw__outcome;

static fairsmw_real fairsmw__acosh(fairsmw_real x) {
    return x > 1 ? fairsmw__log(x + fairsmw__sqrt((x - 1) * (x + 1))) : 0;
}

/* The eigenvalue of B that Ritz value i stands for. Above its interval, T_d(cosh t) = cosh dt. */
static fairsmw_real fairsmw__estimate(const fairsmw__solver *s, int32_t i) {
    const fairsmw__filter f = s->filter;
    const fairsmw_real theta = fairsmw__key(&s->ritz, i);
    if (f.degree == 1) return theta;
    const fairsmw_real e = fairsmw__exp(fairsmw__acosh(theta) / FAIRSMW__REAL(f.degree));
    return f.center + f.radius * (e + 1 / e) / 2;
}

/* The unshifted operator is B, or for sc and sfairsc I - B. The outer Ritz values bound its largest
   eigenvalue from below. If it is all but 0, the weights' unit serves. */
static void fairsmw__update_scale(fairsmw__solver *s) {
    const fairsmw_method method = s->job->options.method;
    const fairsmw_real origin = FAIRSMW__REAL(method == FAIRSMW_SC || method == FAIRSMW_SFAIRSC);
    const fairsmw_real top = fairsmw__abs(fairsmw__estimate(s, 0) - origin);
    s->bottom = FAIRSMW__MIN(s->bottom, fairsmw__estimate(s, s->size - 1));
    const fairsmw_real seen = FAIRSMW__MAX(top, fairsmw__abs(s->bottom - origin));
    s->scale = FAIRSMW__MAX(s->scale, s->op.symmetric ? seen : FAIRSMW__MIN(seen, 1));
    if (s->scale < fairsmw__sqrt(FAIRSMW__EPSILON)) s->scale = 1;
}

/* The largest residual in B of the leading Ritz pairs, as a multiple of the goal. An error along
   an eigenvalue mu weighs lambda - mu in B, and at least theta - 1 in P. */
static fairsmw_real fairsmw__shortfall(const fairsmw__solver *s, int32_t wanted) {
    const fairsmw__filter f = s->filter;
    fairsmw_real worst = 0;
    for (int32_t i = 0; i < fairsmw__whole_blocks(&s->ritz.T, wanted); i++) {
        fairsmw_real residual = fairsmw__abs(FAIRSMW__A(&s->ritz.T, s->size, i));
        if (f.degree > 1) {
            const fairsmw_real above = fairsmw__key(&s->ritz, i) - 1;
            if (above <= FAIRSMW__EPSILON) return 1 / s->goal;
            residual *= (fairsmw__estimate(s, i) - f.center + f.radius) / above;
        }
        worst = FAIRSMW__MAX(worst, residual);
    }
    return worst / (s->goal * s->scale);
}

/* Rough costs in cycles, which weigh a product against a step's other work. */
static fairsmw_real fairsmw__product_cost(const fairsmw__solver *s) {
    const fairsmw_real one = FAIRSMW__REAL(s->job->entries) + 4 * FAIRSMW__REAL(s->job->n);
    return s->op.M ? one : 2 * one;
}

static fairsmw_real fairsmw__sweep_cost(const fairsmw__solver *s) {
    return FAIRSMW__REAL(s->job->n) * FAIRSMW__REAL(s->capacity + 8) * FAIRSMW__REAL(0.75);
}

/* Plans the next check. Checks cost more than steps on a small graph, so they come seldom, until
   the last `steps` show that the end is near. */
static void fairsmw__plan_check(fairsmw__solver *s, fairsmw_real left, fairsmw_real steps) {
    const fairsmw_real m = FAIRSMW__REAL(s->size), check = m * m * (s->op.symmetric ? 80 : 16 * m);
    const fairsmw_real step = FAIRSMW__REAL(s->filter.degree) * fairsmw__product_cost(s);
    const fairsmw_real gain = s->left - left;
    s->left = left;
    s->wait = fairsmw__sqrt(400 * check / step);
    if (gain > 0) s->wait = FAIRSMW__MIN(s->wait, steps * left / gain * FAIRSMW__REAL(0.8));
}

/* Starts a Krylov space at V[size]. */
static void fairsmw__start_krylov(fairsmw__solver *s) {
    s->began = s->job->report.products;
    s->left = 0, s->wait = FAIRSMW__REAL(s->size > 0 ? 8 : 2 * s->job->k + 4);
    fairsmw__start_watch(s, s->size);
}

/* Extends the basis until the leading Ritz pairs have converged, or it is full. A space that fits
   in the basis is spanned whole. Leaves the Schur form with its vectors. */
static fairsmw__outcome fairsmw__fill(fairsmw__solver *s, int32_t wanted) {
    fairsmw__job *job = s->job;
    for (fairsmw_real steps = 1;; steps++) {
        const fairsmw_real done = s->left > 0 ? 1 + s->left / fairsmw__log(s->goal) : 0;
        if (fairsmw__cancelled(job, FAIRSMW_STAGE_SOLVE, FAIRSMW__MAX(done, 0)))
            return FAIRSMW__STOPPED;
        fairsmw__extend(s);
        const int exhausted = job->report.products >= job->options.max_products;
        const int last = s->size == s->capacity || exhausted;
        if (s->size < wanted || (!last && (steps < s->wait || s->capacity == s->dimension)))
            continue;

        fairsmw__find_ritz(s);
        if (s->filter.degree == 1) fairsmw__update_scale(s);
        const fairsmw_real shortfall = fairsmw__shortfall(s, wanted);
        if (shortfall <= 1) return FAIRSMW__CONVERGED;
        fairsmw__plan_check(s, fairsmw__log(shortfall), steps);
        if (last) return exhausted ? FAIRSMW__EXHAUSTED : FAIRSMW__FULL;
        steps = 0;
    }
}

/* Restarts a full basis and fills it again. Keeping few extra vectors is cheapest, unless the
   problem is hard: then the wanted eigenvalues have close neighbours, which are better kept. If it
   is harder still their number varies, or else the same shifts would recur and all but stall. */
static fairsmw__outcome fairsmw__refill(fairsmw__solver *s, int32_t wanted) {
    const int32_t room = s->size - wanted - 1, restarts = s->job->report.restarts;
    int32_t extra = room / (s->filter.degree == 1 && restarts < 8 ? 4 : 2);
    if (restarts >= 16) extra = room / 4 + fairsmw__random_below(&s->job->random, room / 2 + 1);
    fairsmw__restart(s, fairsmw__whole_blocks(&s->ritz.T, wanted + extra));
    return fairsmw__fill(s, wanted);
}

/* Under a filter, fairsmw__shortfall is a bound, and where eigenvalues crowd it may never be met
   though the residuals are. This measures them in B, with V turned into the Ritz vectors. */
static int fairsmw__has_converged_in_B(fairsmw__solver *s, int32_t wanted) {
    if (s->filter.degree == 1 || fairsmw__key(&s->ritz, wanted - 1) <= 1) return 0;
    const int32_t count = fairsmw__whole_blocks(&s->ritz.T, wanted);
    fairsmw__rotate_basis(s, s->size);
    fairsmw__start_schur(&s->ritz);
    for (int32_t j = count - 1; j >= 0; j--) {
        fairsmw__apply(&s->op, fairsmw__no_filter(), s->V[j], s->spare, NULL);
        if (fairsmw__sweep(s, s->spare, 0, count) > s->goal * s->scale) return 0;
    }
    return 1;
}

/* Restarts up to `count` times. A wanted Ritz value that is by then still among those that the
   filter damps is taken to be hidden by it. */
static fairsmw__outcome fairsmw__restart_up_to(fairsmw__solver *s, int32_t count, int32_t wanted,
                                               fairsmw__outcome outcome) {
    for (; count > 0 && outcome == FAIRSMW__FULL; count--) {
        const fairsmw_real before = s->left;
        outcome = fairsmw__refill(s, wanted);
        const int stalled = outcome == FAIRSMW__FULL && s->left > before - FAIRSMW__REAL(0.5);
        if (stalled && fairsmw__has_converged_in_B(s, wanted)) return FAIRSMW__CONVERGED;
    }
    if (outcome != FAIRSMW__FULL || s->filter.degree == 1) return outcome;
    return fairsmw__key(&s->ritz, wanted - 1) > 1 ? FAIRSMW__FULL : FAIRSMW__MISFILTERED;
}

/* Goes on until the leading Ritz pairs have converged. */
static fairsmw__outcome fairsmw__converge(fairsmw__solver *s, int32_t wanted,
                                          fairsmw__outcome outcome) {
    while (outcome == FAIRSMW__FULL) outcome = fairsmw__restart_up_to(s, 10, wanted, outcome);
    return outcome;
}

/* ==== Repeated eigenvalues ==================================================================== */

/* A Krylov space holds one direction of each eigenspace, so further copies of an eigenvalue lie
   orthogonal to it. This looks there, from a random x = V[size], for an eigenvalue of P at or above
   `bar`. Each new unit vector is q(P) x for a known polynomial q, so an eigenvector with such an
   eigenvalue has at most 1 / q(bar) in common with x. A random x has about 1 / sqrt(n), and less
   than 1e-5 of that only once in 1e5 times. Returns CONVERGED if so cleared, and FULL if not:
   q(bar) turns negative when a Ritz value passes the bar, and it gives up when a search would be
   cheaper. Lanczos's q are orthonormal, so their squares may be summed (Bessel's inequality). */
static fairsmw__outcome fairsmw__probe(fairsmw__solver *s, fairsmw_real bar) {
    fairsmw__job *job = s->job;
    const fairsmw_real enough = FAIRSMW__REAL(1e5) * fairsmw__sqrt(FAIRSMW__REAL(s->dimension));
    const int64_t patience = job->report.products + 3 * (int64_t)(job->report.products - s->began);
    const int32_t kept = s->size, window = s->op.symmetric ? kept + 2 : s->capacity;
    fairsmw_real *q = s->values, squares = q[kept] = 1;
    s->allowed = FAIRSMW__REAL(s->op.symmetric ? 1e-3 : 0);
    fairsmw__start_watch(s, kept);
    s->mix = 0;
    for (int32_t j = kept; job->report.products < job->options.max_products; j++) {
        if (fairsmw__cancelled(job, FAIRSMW_STAGE_SOLVE, 1)) return FAIRSMW__STOPPED;
        const fairsmw_real beta = fairsmw__step(s, j);
        const fairsmw_real next =
            bar * q[j] - fairsmw__short_dot(j + 1 - kept, s->h + kept, q + kept);
        if (next <= 0 || job->report.products > patience) break;
        if (next >= enough * beta) return FAIRSMW__CONVERGED;
        q[j + 1] = next / beta, squares += q[j + 1] * q[j + 1];
        if (s->op.symmetric && squares >= enough * enough) return FAIRSMW__CONVERGED;
        if (j + 1 < window) continue;
        for (int32_t i = 0; i < 2; i++) { /* it goes on from the last two vectors alone */
            FAIRSMW__SWAP(fairsmw_real *, s->V[kept + i], s->V[j + i]);
            q[kept + i] = q[j + i];
        }
        j = kept;
    }
    return FAIRSMW__FULL;
}

/* A missing copy matters only if it would displace the k-th eigenvalue. Returns the last of the
   leading k that is above that one by more than the tolerance, or -1. At a loose tolerance it is
   the k-th itself, since a start that all but lacks any eigenvector could then pass over it. */
static int32_t fairsmw__last_above(const fairsmw__solver *s) {
    int32_t i = s->job->k - 1;
    const fairsmw_real level = fairsmw__estimate(s, i) + s->goal * s->scale;
    while (s->goal < FAIRSMW__REAL(1e-7) && i >= 0 && fairsmw__estimate(s, i) <= level) i--;
    return i;
}

/* Given k converged Ritz pairs, finds the copies that they lack, and leaves the leading vectors in
   V[0 .. size). While the probe is in doubt, they are locked, and a new random start converges one
   more pair, which takes its place among them. */
static fairsmw__outcome fairsmw__find_copies(fairsmw__solver *s, fairsmw__outcome outcome) {
    const fairsmw__matrix *T = &s->ritz.T;
    const int32_t k = s->job->k;
    fairsmw_real trace = -FAIRSMW__HUGE / 2;
    while (outcome == FAIRSMW__CONVERGED || outcome == FAIRSMW__EXHAUSTED) {
        const int32_t found = fairsmw__whole_blocks(T, k), above = fairsmw__last_above(s);
        const fairsmw_real before = trace;
        trace = 0;
        for (int32_t i = 0; i < k; i++) trace += fairsmw__estimate(s, i);
        const int complete =
            s->size == s->dimension || above < 0 || trace <= before + s->goal * s->scale / 2;
        if (complete || outcome == FAIRSMW__EXHAUSTED) {
            fairsmw__rotate_basis(s, found);
            fairsmw__truncate(s, found);
            return outcome;
        }
        const fairsmw_real high = fairsmw__key(&s->ritz, above), allowed = s->allowed;
        const fairsmw_real low = fairsmw__key(&s->ritz, k - 1);
        const int32_t drawn = s->size;
        fairsmw__draw(s, drawn);
        fairsmw__rotate_basis(s, found);
        fairsmw__truncate(s, found);
        FAIRSMW__SWAP(fairsmw_real *, s->V[found], s->V[drawn]);
        outcome = fairsmw__probe(s, high - (high - low) / 16);
        s->allowed = allowed;
        if (outcome != FAIRSMW__FULL) return outcome;
        fairsmw__draw(s, found);
        fairsmw__start_krylov(s);
        s->job->report.restarts++;
        outcome = fairsmw__converge(s, found + 1, fairsmw__fill(s, found + 1));
    }
    return outcome;
}

/* ==== True residuals ========================================================================== */

/* Arnoldi leaves Schur vectors. This turns them into eigenvectors, by way of T = V'BV. */
static void fairsmw__extract_eigenvectors(fairsmw__solver *s) {
    fairsmw__schur *ritz = &s->ritz;
    const int32_t count = ritz->T.size = s->size;
    for (int32_t j = 0; j < count; j++) {
        fairsmw__apply(&s->op, fairsmw__no_filter(), s->V[j], s->spare, NULL);
        fairsmw__sweep(s, s->spare, 0, count);
        for (int32_t i = 0; i < count; i++) FAIRSMW__A(&ritz->T, i, j) = s->sums[i];
    }
    FAIRSMW__ZERO(fairsmw__row(&ritz->T, count), count);
    fairsmw__start_schur(ritz);
    ritz->by_modulus = 0;
    ritz->noise = FAIRSMW__MAX(ritz->noise, s->goal * s->scale);
    fairsmw__to_hessenberg(ritz);
    fairsmw__general_schur(ritz);
    fairsmw__rotate_basis(s, count);
    fairsmw__eigenvectors(ritz, &ritz->Q);
    fairsmw__rotate_basis(s, count);
}

/* spare = B V[j], as exactly as may be. Where the tolerance is near the precision, a second
   projection takes out what rounding left of C'x. */
static void fairsmw__apply_once(fairsmw__solver *s, int32_t j) {
    fairsmw__apply(&s->op, fairsmw__no_filter(), s->V[j], s->spare, NULL);
    if (s->allowed == 0) fairsmw__project(&s->op, s->spare);
}

/* |B x - lambda x| for x = V[j] of a symmetric B, where lambda = x'B x. */
static fairsmw_real fairsmw__symmetric_residual(fairsmw__solver *s, int32_t j) {
    fairsmw__apply_once(s, j);
    const fairsmw_real residual = fairsmw__sweep(s, s->spare, j, j + 1);
    const fairsmw_real quotient = s->sums[j]; /* which rounding may lift above its twin's */
    s->values[j] = j > 0 ? FAIRSMW__MIN(quotient, s->values[j - 1]) : quotient;
    return residual + (quotient - s->values[j]);
}

/* The same where lambda is the block of T at `first`. For a pair, x is the complex vector. */
static fairsmw_real fairsmw__block_residual(fairsmw__solver *s, int32_t first) {
    const fairsmw__matrix *T = &s->ritz.T;
    const int32_t last = first + fairsmw__block(T, first);
    fairsmw_real residual = 0, length = 0;
    for (int32_t j = first; j < last; j++) {
        fairsmw__apply_once(s, j);
        for (int32_t i = first; i < last; i++) s->sums[i] = FAIRSMW__A(T, i, j);
        if (j > 0) s->sums[j] = FAIRSMW__MIN(s->sums[j], s->values[j - 1]);
        s->values[j] = s->sums[j];
        const fairsmw_real r = fairsmw__subtract(s, s->spare, 1, first, last);
        const fairsmw_real x = fairsmw__length(s, s->V[j]);
        residual += r * r, length += x * x;
    }
    return fairsmw__sqrt(residual / length);
}

/* Turns the basis into eigenvectors, sets their values, and returns the largest true residual.
   First it undoes the drift that rounding has left in the basis. */
static fairsmw_real fairsmw__verify(fairsmw__solver *s) {
    fairsmw_real worst = 0;
    for (int32_t j = 0; j < s->size; j++) fairsmw__orthonormalize(s, j, 0);
    if (!s->op.symmetric) fairsmw__extract_eigenvectors(s);
    for (int32_t j = 0; j < s->job->k; j += fairsmw__block(&s->ritz.T, j)) {
        const fairsmw_real r =
            s->op.symmetric ? fairsmw__symmetric_residual(s, j) : fairsmw__block_residual(s, j);
        worst = fairsmw__is_finite(&r) ? FAIRSMW__MAX(worst, r / s->scale) : FAIRSMW__HUGE;
    }
    return worst;
}

/* ==== Choosing a filter ======================================================================= */

/* The filter that damps all from `cut` down to a little below the least Ritz value. */
static fairsmw__filter fairsmw__damp_below(const fairsmw__solver *s, fairsmw_real cut,
                                           int32_t degree) {
    const fairsmw_real low = s->bottom - (cut - s->bottom) / 48;
    const fairsmw__filter filter = {degree, (cut + low) / 2, (cut - low) / 2};
    return filter;
}

/* Where the gaps are small, Lanczos needs many steps, and their orthogonalization costs more than
   their products. A filter that damps [low, cut] does several products in each step. Its degree d
   speeds a step up as sqrt(d tanh(d a / 2)), where cosh a is the k-th eigenvalue on its scale: the
   best d gives the most for the cost, short of lifting the top so far that the rest lose digits. */
static fairsmw__filter fairsmw__design_filter(const fairsmw__solver *s, fairsmw_real cut,
                                              fairsmw_real kth) {
    fairsmw_real top = fairsmw__estimate(s, 0);
    if (s->filter.degree == 1) top += fairsmw__abs(FAIRSMW__A(&s->ritz.T, s->size, 0));
    fairsmw__filter best =
        fairsmw__damp_below(s, FAIRSMW__MIN(cut, kth - (kth - s->bottom) / 8192), 1);
    if (best.radius <= s->scale / 64) return fairsmw__no_filter();
    const fairsmw_real a = fairsmw__acosh((kth - best.center) / best.radius) + FAIRSMW__EPSILON;
    const fairsmw_real lift = fairsmw__acosh((top - best.center) / best.radius);
    const fairsmw_real headroom = fairsmw__log(s->goal / FAIRSMW__EPSILON) * 2 / 3;
    fairsmw_real least = FAIRSMW__HUGE;
    for (int32_t degree = 1; degree < 64; degree += 2) {
        const fairsmw_real d = FAIRSMW__REAL(degree), e = fairsmw__exp(-d * a);
        const fairsmw_real speed = fairsmw__sqrt(d * (1 - e) / (1 + e) + FAIRSMW__TINY);
        const fairsmw_real cost = (d * fairsmw__product_cost(s) + fairsmw__sweep_cost(s)) / speed;
        if (d * lift > headroom || cost >= least) break;
        least = cost, best.degree = degree;
    }
    return best.degree > 1 ? best : fairsmw__no_filter();
}

/* The first Ritz value with about `count` eigenvalues above it. The start vector was random, so a
   Ritz vector's share of it is about the share of all eigenvalues that lie near its value. */
static int32_t fairsmw__ritz_below(const fairsmw__solver *s, int32_t count) {
    fairsmw_real above = 0;
    int32_t i = 0;
    for (; i < count && i < s->size - 2 && above < FAIRSMW__REAL(count); i++) {
        const fairsmw_real share = FAIRSMW__A(&s->ritz.Q, i, 0) * FAIRSMW__A(&s->ritz.Q, i, 0);
        above += FAIRSMW__MAX(share * FAIRSMW__REAL(s->dimension), 1);
    }
    return i;
}

/* Starts again with a filter, from the vector that a restart to `count` Ritz vectors leaves. */
static fairsmw__outcome fairsmw__start_filter(fairsmw__solver *s, fairsmw__filter filter,
                                              int32_t count) {
    fairsmw__restart(s, fairsmw__whole_blocks(&s->ritz.T, count));
    fairsmw__truncate(s, 0);
    fairsmw__start_krylov(s);
    s->filter = filter;
    return fairsmw__fill(s, s->job->k);
}

/* If the first full basis shows eigenvalues crowded at the top, bets on a filter whose cut is
   guessed to lie below the k-th. */
static fairsmw__outcome fairsmw__bet_on_filter(fairsmw__solver *s) {
    const int32_t k = s->job->k, cut = fairsmw__ritz_below(s, 2 * k + 8);
    const fairsmw_real kth = fairsmw__estimate(s, FAIRSMW__MAX(fairsmw__ritz_below(s, k) - 1, 0));
    const fairsmw__filter bold = fairsmw__design_filter(s, fairsmw__estimate(s, cut), kth);
    if (bold.degree < (s->op.symmetric ? 7 : 5) || s->left < 8) return FAIRSMW__FULL;
    return fairsmw__restart_up_to(s, 1, k, fairsmw__start_filter(s, bold, cut));
}

/* Goes on until k pairs have converged, and turns to a sharper filter whenever ten restarts do not
   go half the way. Its cut is safe: no Ritz value is above the eigenvalue of the same rank. */
static fairsmw__outcome fairsmw__persevere(fairsmw__solver *s, fairsmw__outcome outcome) {
    const int32_t k = s->job->k, below = k + (s->capacity - k) / 4;
    while (outcome == FAIRSMW__FULL) {
        const fairsmw_real before = s->left;
        outcome = fairsmw__restart_up_to(s, 10, k, outcome);
        if (outcome != FAIRSMW__FULL || s->left < before / 2) continue;
        const fairsmw_real cut = fairsmw__estimate(s, below);
        const fairsmw__filter sharper = fairsmw__design_filter(
            s, cut - (fairsmw__estimate(s, 0) - cut) / 8, fairsmw__estimate(s, k - 1));
        if (sharper.degree > 2 * s->filter.degree + 1)
            outcome = fairsmw__start_filter(s, sharper, below);
    }
    return outcome;
}

/* Many restarts leave rounding noise in the vectors. It is spread over the whole spectrum, so a
   short filter takes most of it out. Returns the new residual. */
static fairsmw_real fairsmw__smooth(fairsmw__solver *s, fairsmw_real residual) {
    const fairsmw_real kth = s->values[s->job->k - 1];
    const fairsmw__filter filter = fairsmw__damp_below(s, kth - (kth - s->bottom) / 8, 3);
    if (filter.radius <= s->scale / 64) return residual;
    for (int32_t j = 0; j < s->size; j++) {
        fairsmw__apply(&s->op, filter, s->V[j], s->watch, s->spare);
        FAIRSMW__SWAP(fairsmw_real *, s->V[j], s->watch);
    }
    return fairsmw__verify(s);
}

/* ==== The eigensolver ========================================================================= */

/* Finds the k leading eigenpairs from a random start. Only a first attempt bets on a filter, and a
   third or fourth uses none and sweeps every vector. */
static fairsmw__outcome fairsmw__attempt(fairsmw__solver *s, int attempt) {
    const int32_t k = s->job->k;
    s->filter = fairsmw__no_filter();
    s->allowed = FAIRSMW__MIN(s->goal, FAIRSMW__REAL(1e-8)) / 256;
    if (attempt > 1 || !s->op.symmetric || s->allowed < 64 * FAIRSMW__EPSILON) s->allowed = 0;
    fairsmw__truncate(s, 0);
    fairsmw__draw(s, 0);
    fairsmw__start_krylov(s);
    fairsmw__outcome outcome = fairsmw__fill(s, k);
    if (attempt == 0 && outcome == FAIRSMW__FULL) outcome = fairsmw__bet_on_filter(s);
    if (attempt <= 1) outcome = fairsmw__persevere(s, outcome);
    return fairsmw__find_copies(s, fairsmw__converge(s, k, outcome));
}

/* Leaves the k leading eigenvalues of B in values, and their eigenvectors in V. Only the true
   residuals decide: if they fail, it makes another attempt, with a stricter goal. */
static fairsmw_status fairsmw__solve(fairsmw__solver *s) {
    fairsmw__job *job = s->job;
    const fairsmw_real tolerance = job->options.tolerance;
    s->dimension = job->n - s->op.rank;
    s->capacity = FAIRSMW__MIN(s->capacity, s->dimension);
    s->scale = 0, s->bottom = FAIRSMW__HUGE;
    s->goal = tolerance * FAIRSMW__REAL(s->op.symmetric ? 0.75 : 0.125);
    for (int attempt = 0;; attempt++) {
        s->goal = FAIRSMW__MAX(s->goal, FAIRSMW__EPSILON);
        const fairsmw__outcome outcome = fairsmw__attempt(s, attempt);
        if (outcome == FAIRSMW__STOPPED) return FAIRSMW_CANCELLED;
        if (outcome == FAIRSMW__MISFILTERED) continue;

        /* A filter ranks by modulus, which may flatter a complex eigenvalue far from the top. */
        const fairsmw_real promised = fairsmw__estimate(s, job->k - 1) - 16 * tolerance * s->scale;
        const int converged = outcome == FAIRSMW__CONVERGED;
        fairsmw_real residual = fairsmw__verify(s);
        for (int round = 0; converged && residual > tolerance && round < 3; round++)
            residual = fairsmw__smooth(s, residual);
        job->report.residual = residual;
        const int leading = s->filter.degree == 1 || s->values[job->k - 1] >= promised;
        if (converged && leading && residual <= tolerance) return FAIRSMW_OK;
        if (outcome == FAIRSMW__EXHAUSTED || attempt == 3) return FAIRSMW_FALLS_SHORT;
        s->goal /= 4;
    }
}

/* The embedding: entry (i, j) of H goes to H[i * row_step + j * column_step]. H may be NULL. */
static void fairsmw__write_embedding(fairsmw__solver *s, fairsmw_real *H, size_t row_step,
                                     size_t column_step) {
    fairsmw__job *job = s->job;
    const fairsmw_method method = job->options.method;
    for (int32_t j = 0; j < job->k; j++) {
        if (fairsmw__block(&s->ritz.T, j) == 2) job->report.flags |= FAIRSMW_COMPLEX_PAIR;
        if (!s->op.symmetric) fairsmw__stretch(s, s->V[j], 1 / fairsmw__length(s, s->V[j]));
        if (method != FAIRSMW_SC && method != FAIRSMW_SFAIRSC) continue;
        job->kernels.rescale(job->stride, s->op.right, s->V[j], s->V[j]);
        fairsmw__stretch(s, s->V[j], 1 / fairsmw__sqrt(job->heaviest));
    }
    for (int32_t i = 0; H && i < job->n; i++) {
        fairsmw_real *row = H + (size_t)fairsmw__node(&s->op, i) * row_step;
        for (int32_t j = 0; j < job->k; j++) row[(size_t)j * column_step] = s->V[j][i];
    }
}

/* The method's own eigenvalue, less the shift, for B's eigenvalue j. */
static fairsmw_real fairsmw__method_eigenvalue(const fairsmw__solver *s, int32_t j) {
    const fairsmw_real value = s->values[j];
    switch (s->job->options.method) {
    case FAIRSMW_SYM:
    case FAIRSMW_RW: return value;
    case FAIRSMW_AFF: return value * s->job->heaviest;
    case FAIRSMW_FAIRSC: return FAIRSMW__MAX(-value, 0) * s->job->heaviest;
    default: return FAIRSMW__MAX(1 - value, 0);
    }
}

/* Algorithm 4, up to H: set up U, and find its leading eigenvectors. */
static fairsmw_status fairsmw__embed(fairsmw__job *job, fairsmw_real *H, size_t row_step,
                                     size_t column_step, fairsmw_real *eigenvalues) {
    const fairsmw_method method = job->options.method;
    const int32_t most = job->n - FAIRSMW__MAX(job->present - 1, 0);
    if (job->k > most && method != FAIRSMW_SC)
        return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                            "k is %d, but with %d nodes in %d groups the constraint allows only %d",
                            job->k, job->n, job->present, most);
    if ((method == FAIRSMW_AFF || method == FAIRSMW_FAIRSC) &&
        job->heaviest > FAIRSMW__HUGE / 4 / FAIRSMW__REAL(job->n))
        return fairsmw__say(job, FAIRSMW_ERROR_OVERFLOW,
                            "the weights are so large that this method's eigenvalues overflow");
    const size_t mark = job->arena.used;
    fairsmw__solver solver;
    fairsmw__solver_layout(job, &solver);
    FAIRSMW__TRY(fairsmw__prepare_operator(&solver.op));
    const fairsmw_status status = fairsmw__solve(&solver);
    FAIRSMW__TRY(status);
    if (status == FAIRSMW_FALLS_SHORT) job->report.flags |= FAIRSMW_SHORT_OF_CONVERGENCE;
    fairsmw__write_embedding(&solver, H, row_step, column_step);
    for (int32_t j = 0; eigenvalues && j < job->k; j++)
        eigenvalues[j] = fairsmw__method_eigenvalue(&solver, j);
    job->arena.used = mark;
    return FAIRSMW_OK;
}

/* ==== k-means++ =============================================================================== */

enum { FAIRSMW__KMEANS_STARTS = 10, FAIRSMW__KMEANS_ROUNDS = 500 };

/* The points are the rows of X, which is held as k padded columns. */
typedef struct fairsmw__means {
    fairsmw__job *job;
    const fairsmw_real *X;
    fairsmw_real *centers;      /* k rows of k */
    fairsmw_real *label, *best; /* each point's cluster, and its least squared distance */
    int32_t *size;

    fairsmw_real *candidates; /* for the next center */
    int32_t trials, winner, chosen;
    int32_t batch;   /* the most trials, rounded up to a multiple of four */
    fairsmw_real *d; /* for each chunk, `batch` rows of squared distances; later, scratch */
    fairsmw_real *potential, *trial_potential; /* the sum of best over each chunk; by candidate */

    fairsmw_real *sums; /* for each chunk and cluster, its points' sum */
    int32_t *counts;    /* and their number */
} fairsmw__means;

/* How many candidates there are for each center after the first. */
static int32_t fairsmw__trials(int32_t k) { return 2 + (int32_t)fairsmw__log(FAIRSMW__REAL(k)); }

static void fairsmw__kmeans_layout(fairsmw__job *job, fairsmw__means *m) {
    fairsmw__arena *arena = &job->arena;
    const size_t k = (size_t)job->k;
    m->job = job;
    m->batch = (fairsmw__trials(job->k) + 3) / 4 * 4;
    m->centers = FAIRSMW__TAKE(arena, fairsmw_real, k, k);
    m->best = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    m->d = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, m->batch);
    m->label = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    m->size = FAIRSMW__TAKE(arena, int32_t, k, 1);
    m->candidates = FAIRSMW__TAKE(arena, fairsmw_real, m->batch, k);
    m->potential = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, 1);
    m->trial_potential = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, m->batch);
    m->sums = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, fairsmw__times(k, k));
    m->counts = FAIRSMW__TAKE(arena, int32_t, job->chunks, k);
}

static void fairsmw__kmeans_measure(fairsmw__job *job) {
    const size_t mark = job->arena.used;
    fairsmw__means m;
    fairsmw__kmeans_layout(job, &m);
    job->arena.used = mark;
}

/* Finds the potential that each candidate would leave, and keeps its distances in d. */
static void fairsmw__try_centers_chunk(void *context, int32_t chunk) {
    const fairsmw__means *m = (const fairsmw__means *)context;
    const fairsmw__job *job = m->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    const fairsmw_real *X = m->X + rows.begin;
    fairsmw_real *d = m->d + fairsmw__at(rows.begin, m->batch);
    for (int32_t t = 0; t < m->trials; t++, d += rows.length) {
        const fairsmw_real *candidate = m->candidates + fairsmw__at(t, job->k);
        if (m->trials - t / 4 * 4 < 3) /* too few are left to take four at once */
            job->kernels.distances(rows.length, job->k, X, (size_t)job->stride, candidate, d);
        else if (t % 4 == 0)
            job->kernels.distances_four(rows.length, job->k, X, (size_t)job->stride, candidate, d);
        if (m->chosen > 0)
            m->trial_potential[fairsmw__at(chunk, m->trials) + (size_t)t] =
                job->kernels.keep_nearer(rows.length, m->best + rows.begin, d, 0, NULL);
    }
}

/* Lets the winner claim the points that it is nearest to. The first center takes all, and the
   padding adds nothing to the potential. */
static void fairsmw__adopt_winner_chunk(void *context, int32_t chunk) {
    const fairsmw__means *m = (const fairsmw__means *)context;
    const fairsmw__span rows = fairsmw__chunk(m->job, chunk);
    const fairsmw_real *d =
        m->d + fairsmw__at(rows.begin, m->batch) + fairsmw__at(m->winner, rows.length);
    fairsmw_real *best = m->best + rows.begin, *label = m->label + rows.begin;
    if (m->chosen == 0) {
        FAIRSMW__COPY(best, d, rows.length);
        FAIRSMW__ZERO(m->best + rows.end, rows.begin + rows.length - rows.end);
        FAIRSMW__ZERO(label, rows.length);
    }
    m->potential[chunk] =
        m->job->kernels.keep_nearer(rows.length, d, best, FAIRSMW__REAL(m->chosen), label);
}

/* Draws a point with a chance in proportion to its squared distance from the nearest center. It
   closes in by chunks, then eight points at a time, then one. */
static int32_t fairsmw__draw_point(const fairsmw__means *m) {
    fairsmw__job *job = m->job;
    const fairsmw_real total = m->chosen > 0 ? fairsmw__sum(m->potential, job->chunks) : 0;
    if (total == 0) return fairsmw__random_below(&job->random, job->n);
    fairsmw_real target = fairsmw__random_real(&job->random) * total;
    int32_t chunk = 0;
    while (chunk + 1 < job->chunks && target >= m->potential[chunk])
        target -= m->potential[chunk++];
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    int32_t i = rows.begin;
    for (int32_t step = 8; step > 0; step /= 8)
        for (; i + step < rows.end; i += step) {
            const fairsmw_real passed = fairsmw__sum(m->best + i, step);
            if (target < passed) break;
            target -= passed;
        }
    return i;
}

/* Greedy k-means++: each center is the one of 2 + ln k draws that lowers the potential most. */
static void fairsmw__seed_centers(fairsmw__means *m) {
    fairsmw__job *job = m->job;
    const int32_t k = job->k;
    FAIRSMW__ZERO(m->candidates, fairsmw__at(m->batch, k)); /* distances_four reads spare rows */
    for (m->chosen = 0; m->chosen < k; m->chosen++) {
        m->trials = m->chosen > 0 ? fairsmw__trials(k) : 1;
        for (int32_t t = 0; t < m->trials; t++) {
            const fairsmw_real *point = m->X + fairsmw__draw_point(m);
            fairsmw_real *candidate = m->candidates + fairsmw__at(t, k);
            for (int32_t j = 0; j < k; j++) candidate[j] = point[fairsmw__at(j, job->stride)];
        }
        fairsmw__parallel(job, job->chunks, fairsmw__try_centers_chunk, m);
        if (m->chosen > 0) fairsmw__add_up(m->trial_potential, job->chunks, m->trials);
        m->winner = 0;
        for (int32_t t = 1; t < m->trials; t++)
            if (m->trial_potential[t] < m->trial_potential[m->winner]) m->winner = t;
        FAIRSMW__COPY(m->centers + fairsmw__at(m->chosen, k),
                      m->candidates + fairsmw__at(m->winner, k), k);
        fairsmw__parallel(job, job->chunks, fairsmw__adopt_winner_chunk, m);
    }
}

/* Adds `count` points from i on to i's cluster's sum and count, or with sign -1 takes them out. */
static inline void fairsmw__tally_points(const fairsmw__means *m, int32_t i, int32_t count,
                                         int32_t sign) {
    const int32_t k = m->job->k, stride = m->job->stride;
    const size_t cell = fairsmw__at(i / FAIRSMW__CHUNK, k) + (size_t)(int32_t)m->label[i];
    const fairsmw_real *point = m->X + i;
    fairsmw_real *sum = m->sums + cell * (size_t)k;
    m->counts[cell] += sign * count;
    for (int32_t j = 0; j < k; j++)
        sum[j] += FAIRSMW__REAL(sign) * fairsmw__sum(point + fairsmw__at(j, stride), count);
}

static void fairsmw__move_point(const fairsmw__means *m, int32_t i, fairsmw_real to) {
    fairsmw__tally_points(m, i, 1, -1);
    m->label[i] = to;
    fairsmw__tally_points(m, i, 1, 1);
}

/* Starts the sums, from the labels that seeding has left. A block of one label goes in at once,
   since each addition to the same sum must wait for the last. */
static void fairsmw__tally_chunk(void *context, int32_t chunk) {
    const fairsmw__means *m = (const fairsmw__means *)context;
    const fairsmw__span rows = fairsmw__chunk(m->job, chunk);
    const int32_t k = m->job->k;
    FAIRSMW__ZERO(m->counts + fairsmw__at(chunk, k), k);
    FAIRSMW__ZERO(m->sums + fairsmw__at(chunk, k) * (size_t)k, fairsmw__at(k, k));
    for (int32_t first = rows.begin; first < rows.end; first += 16) {
        const int32_t count = FAIRSMW__MIN(16, rows.end - first);
        if (!memcmp(m->label + first, m->label + first + 1, (size_t)(count - 1) * sizeof *m->label))
            fairsmw__tally_points(m, first, count, 1);
        else
            for (int32_t i = first; i < first + count; i++) fairsmw__tally_points(m, i, 1, 1);
    }
}

/* Gives each point to its nearest center. Few move, so they are sought a block at a time. */
static void fairsmw__assign_chunk(void *context, int32_t chunk) {
    const fairsmw__means *m = (const fairsmw__means *)context;
    const fairsmw__span rows = fairsmw__chunk(m->job, chunk);
    fairsmw_real *owner = m->d;
    m->job->kernels.nearest(rows.length, m->job->k, m->X + rows.begin, (size_t)m->job->stride,
                            m->centers, m->best + rows.begin, owner + rows.begin);
    for (int32_t first = rows.begin; first < rows.end; first += 32) {
        const int32_t count = FAIRSMW__MIN(32, rows.end - first);
        if (!memcmp(m->label + first, owner + first, (size_t)count * sizeof *m->label)) continue;
        for (int32_t i = first; i < first + count; i++)
            if (m->label[i] != owner[i]) fairsmw__move_point(m, i, owner[i]);
    }
}

/* Counts the clusters, and gives each empty one the farthest point that another can spare. */
static void fairsmw__fill_empty(const fairsmw__means *m) {
    const fairsmw__job *job = m->job;
    FAIRSMW__ZERO(m->size, job->k);
    for (int32_t chunk = 0; chunk < job->chunks; chunk++)
        for (int32_t c = 0; c < job->k; c++)
            m->size[c] += (m->counts + fairsmw__at(chunk, job->k))[c];
    for (int32_t c = 0; c < job->k; c++) {
        if (m->size[c] > 0) continue;
        int32_t farthest = -1;
        for (int32_t i = 0; i < job->n; i++)
            if (m->size[(int32_t)m->label[i]] > 1 &&
                (farthest < 0 || m->best[i] > m->best[farthest]))
                farthest = i;
        m->size[(int32_t)m->label[farthest]]--, m->size[c]++;
        fairsmw__move_point(m, farthest, FAIRSMW__REAL(c));
    }
}

/* Moves each center to its cluster's mean. Returns the sum of the squared moves. */
static fairsmw_real fairsmw__move_centers(const fairsmw__means *m) {
    const size_t k = (size_t)m->job->k;
    fairsmw_real moved = 0;
    for (size_t c = 0; c < k; c++)
        for (size_t e = c * k; e < (c + 1) * k; e++) {
            fairsmw_real mean = 0;
            for (size_t chunk = 0; chunk < (size_t)m->job->chunks; chunk++)
                mean += m->sums[chunk * k * k + e];
            mean /= FAIRSMW__REAL(m->size[c]);
            moved += (mean - m->centers[e]) * (mean - m->centers[e]);
            m->centers[e] = mean;
        }
    return moved;
}

/* Lloyd's rounds end when the centers move by less than this: 1e-4 of a column's mean variance. */
static fairsmw_real fairsmw__settled_move(const fairsmw__means *m) {
    const fairsmw__job *job = m->job;
    const fairsmw_real n = FAIRSMW__REAL(job->n);
    fairsmw_real variance = 0;
    for (int32_t i = 0; i < job->stride; i++) m->d[i] = 1 / n;
    for (int32_t j = 0; j < job->k; j++) {
        const fairsmw_real *x = m->X + fairsmw__at(j, job->stride);
        const fairsmw_real mean = job->kernels.dot(job->stride, x, m->d);
        const fairsmw_real square = job->kernels.dot(job->stride, x, x) / n;
        variance += FAIRSMW__MAX(square - mean * mean, square * FAIRSMW__EPSILON);
    }
    return variance / FAIRSMW__REAL(job->k) / 10000;
}

/* The sum of the points' squared distances from their centers. min(best, best) changes nothing, so
   keep_nearer only adds them up. */
static fairsmw_real fairsmw__inertia(const fairsmw__means *m) {
    const fairsmw__job *job = m->job;
    fairsmw_real sum = 0;
    FAIRSMW__ZERO(m->best + job->n, job->stride - job->n);
    for (int32_t chunk = 0; chunk < job->chunks; chunk++) {
        const fairsmw__span rows = fairsmw__chunk(job, chunk);
        fairsmw_real *best = m->best + rows.begin;
        sum += job->kernels.keep_nearer(rows.length, best, best, 0, NULL);
    }
    return sum;
}

/* Labels the rows of X by the best of `starts` runs of k-means, or of as many as can begin within
   `patience` rounds in all. No cluster is empty. */
static fairsmw_status fairsmw__kmeans(fairsmw__job *job, const fairsmw_real *X, int32_t starts,
                                      int32_t patience, int32_t *labels) {
    const size_t mark = job->arena.used;
    fairsmw__means m;
    fairsmw__kmeans_layout(job, &m);
    m.X = X;
    const fairsmw_real settled = fairsmw__settled_move(&m);
    fairsmw_real least = 0;
    for (int32_t start = 0; start < starts && patience > 0; start++) {
        const fairsmw_real done = FAIRSMW__REAL(start) / FAIRSMW__REAL(starts);
        fairsmw__seed_centers(&m);
        fairsmw_real moved = FAIRSMW__HUGE;
        for (int32_t round = 1;; round++, patience--) {
            if (fairsmw__cancelled(job, FAIRSMW_STAGE_KMEANS, done)) return FAIRSMW_CANCELLED;
            fairsmw__parallel(job, job->chunks,
                              round > 1 ? fairsmw__assign_chunk : fairsmw__tally_chunk, &m);
            fairsmw__fill_empty(&m);
            if (moved <= settled || round == FAIRSMW__KMEANS_ROUNDS) break;
            moved = fairsmw__move_centers(&m);
            if (moved == 0) break;
        }
        const fairsmw_real inertia = fairsmw__inertia(&m);
        if (start > 0 && inertia >= least) continue;
        least = inertia;
        for (int32_t i = 0; i < job->n; i++) labels[i] = (int32_t)m.label[i];
    }
    job->arena.used = mark;
    return FAIRSMW_OK;
}

/* ==== Metrics ================================================================================= */

/* min(r, 1/r), where r is the group's share of a cluster, count / known, over its share of all.
   With a single group there is nothing to mirror. */
static fairsmw_real fairsmw__mirror(const fairsmw__job *job, int32_t group, int32_t count,
                                    int32_t known) {
    if (job->present < 2 || job->group_size[group] == 0) return 1;
    if (count == 0) return 0;
    const fairsmw_real here = FAIRSMW__REAL(count) * FAIRSMW__REAL(job->known);
    const fairsmw_real overall = FAIRSMW__REAL(job->group_size[group]) * FAIRSMW__REAL(known);
    return FAIRSMW__MIN(here, overall) / FAIRSMW__MAX(here, overall);
}

typedef struct fairsmw__census {
    fairsmw__job *job;
    const int32_t *labels;
    int32_t *counts;     /* k rows of h + 1, the last for the unknown */
    fairsmw_real *edges; /* for each part of the rows, k cuts and then k volumes */
    fairsmw_real *least; /* each group's proportionality */
} fairsmw__census;

static int32_t fairsmw__census_parts(const fairsmw__job *job) {
    return FAIRSMW__MIN(job->chunks, FAIRSMW__PARTS);
}

static void fairsmw__census_layout(fairsmw__job *job, fairsmw__census *census) {
    census->job = job;
    census->counts = FAIRSMW__TAKE(&job->arena, int32_t, job->k, job->h + 1);
    census->edges =
        FAIRSMW__TAKE(&job->arena, fairsmw_real, 2 * fairsmw__census_parts(job), job->k);
    census->least = FAIRSMW__TAKE(&job->arena, fairsmw_real, job->h, 1);
}

static void fairsmw__cut_part(void *context, int32_t part) {
    const fairsmw__census *census = (const fairsmw__census *)context;
    const fairsmw__job *job = census->job;
    const fairsmw__span rows = fairsmw__part(job, part, fairsmw__census_parts(job));
    const int32_t *labels = census->labels;
    fairsmw_real *cut = census->edges + fairsmw__at(2 * part, job->k), *volume = cut + job->k;
    FAIRSMW__ZERO(cut, fairsmw__at(2, job->k));
    for (int32_t i = rows.begin; i < rows.end; i++) {
        const size_t begin = job->graph.offsets[i], end = job->graph.offsets[i + 1];
        const int32_t *neighbors = job->graph.neighbors;
        fairsmw_real weight = 0;
        int32_t count = 0;
        if (job->weighted)
            for (size_t e = begin; e < end; e++)
                weight +=
                    fairsmw__weight(job, e) * FAIRSMW__REAL(labels[neighbors[e]] != labels[i]);
        else
            for (size_t e = begin; e < end; e++) count += labels[neighbors[e]] != labels[i];
        cut[labels[i]] += weight + FAIRSMW__REAL(count);
        volume[labels[i]] += fairsmw__degree(job, i);
    }
}

/* Whether one node more or less would take some group below the floor. */
static int fairsmw__on_the_brink(const fairsmw__job *job, const int32_t *count, int32_t known) {
    const fairsmw_real floor = job->options.proportionality;
    for (int32_t g = 0; g < job->h && job->k > 1; g++)
        if (job->group_size[g] > 0 && (fairsmw__mirror(job, g, count[g] + 1, known + 1) < floor ||
                                       fairsmw__mirror(job, g, count[g] - 1, known - 1) < floor))
            return 1;
    return 0;
}

static fairsmw_cluster_score fairsmw__score_cluster(const fairsmw__census *census, int32_t c) {
    fairsmw__job *job = census->job;
    fairsmw_report *report = &job->report;
    const int32_t *count = census->counts + fairsmw__at(c, job->h + 1);
    fairsmw_cluster_score score = {0, 0, 1, 1, census->edges[c], (census->edges + job->k)[c]};
    int32_t known = 0, fewest = INT32_MAX, most = 1;
    for (int32_t g = 0; g < job->h; g++) known += count[g];
    for (int32_t g = 0; g < job->h; g++) {
        if (job->group_size[g] == 0) continue;
        const fairsmw_real mirror = fairsmw__mirror(job, g, count[g], known);
        fewest = FAIRSMW__MIN(fewest, count[g]), most = FAIRSMW__MAX(most, count[g]);
        score.proportionality = FAIRSMW__MIN(score.proportionality, mirror);
        census->least[g] = FAIRSMW__MIN(census->least[g], mirror);
        const int32_t worst = report->worst_group; /* of equals, the smallest group is the cause */
        if (mirror < report->proportionality || (worst >= 0 && mirror == report->proportionality &&
                                                 job->group_size[g] < job->group_size[worst]))
            report->proportionality = mirror, report->worst_group = g, report->worst_cluster = c;
    }
    score.size = known + count[job->h];
    if (job->present > 1) score.balance = FAIRSMW__REAL(fewest) / FAIRSMW__REAL(most);

    if (score.proportionality < job->options.proportionality)
        score.flags |= FAIRSMW_SHORT_OF_PROPORTIONALITY;
    else if (job->options.proportionality > 0 && fairsmw__on_the_brink(job, count, known))
        score.flags |= FAIRSMW_HELD_BY_PROPORTIONALITY;
    if (score.size < job->options.min_size)
        score.flags |= FAIRSMW_SHORT_OF_SIZE;
    else if (job->options.min_size > 0 && score.size == job->options.min_size)
        score.flags |= FAIRSMW_HELD_BY_SIZE;
    return score;
}

/* Says which group falls short, and what the groups that are large enough have reached. */
static void fairsmw__explain_proportionality(const fairsmw__census *census) {
    fairsmw__job *job = census->job;
    const fairsmw_report *report = &job->report;
    const int32_t g = report->worst_group, size = job->group_size[g];
    const int32_t *count = census->counts + fairsmw__at(report->worst_cluster, job->h + 1);
    fairsmw__say(job, 0, "proportionality is %t, below the floor of %t: group %g has %d member%s",
                 (int32_t)(report->proportionality * 1000),
                 (int32_t)(job->options.proportionality * 1000 + FAIRSMW__REAL(0.5)), g, size,
                 size == 1 ? "" : "s");
    fairsmw__say(job, 0, " for %d clusters", job->k);
    if (size >= job->k) {
        fairsmw__say(job, 0, ", %d of them in cluster %d", count[g], report->worst_cluster);
        return;
    }
    fairsmw_real others = 2;
    for (int32_t t = 0; t < job->h; t++)
        if (job->group_size[t] >= job->k) others = FAIRSMW__MIN(others, census->least[t]);
    if (others <= 1)
        fairsmw__say(job, 0, "; the groups with enough members reach %t", (int32_t)(others * 1000));
}

/* Fills the report's metrics, and judges the labels by the floors from their counts alone. */
static void fairsmw__score(fairsmw__census *census, fairsmw_cluster_score *scores) {
    fairsmw__job *job = census->job;
    fairsmw_report *report = &job->report;
    FAIRSMW__ZERO(census->counts, fairsmw__at(job->k, job->h + 1));
    for (int32_t i = 0; i < job->n; i++)
        (census->counts + fairsmw__at(census->labels[i], job->h + 1))[fairsmw__group(job, i)]++;
    fairsmw__parallel(job, fairsmw__census_parts(job), fairsmw__cut_part, census);
    fairsmw__add_up(census->edges, fairsmw__census_parts(job), 2 * job->k);
    for (int32_t g = 0; g < job->h; g++) census->least[g] = 1;

    report->proportionality = 1, report->smallest_cluster = job->n;
    report->proportionality_floor = job->options.proportionality;
    report->size_floor = job->options.min_size;
    for (int32_t c = 0; c < job->k; c++) {
        fairsmw_cluster_score score = fairsmw__score_cluster(census, c);
        report->flags |= score.flags;
        report->average_balance += score.balance;
        report->ncut += score.volume > 0 ? score.cut / score.volume : 0;
        report->smallest_cluster = FAIRSMW__MIN(report->smallest_cluster, score.size);
        report->largest_cluster = FAIRSMW__MAX(report->largest_cluster, score.size);
        score.cut *= job->heaviest, score.volume *= job->heaviest;
        if (scores) scores[c] = score;
    }
    report->average_balance /= FAIRSMW__REAL(job->k);

    if (report->flags & FAIRSMW_SHORT_OF_PROPORTIONALITY) fairsmw__explain_proportionality(census);
    if (report->flags & FAIRSMW_SHORT_OF_SIZE)
        fairsmw__say(job, 0, "%sthe smallest cluster has %d of %d nodes, below the floor of %d",
                     report->message[0] ? "; " : "", report->smallest_cluster, job->n,
                     job->options.min_size);
}

/* The Hungarian method on a k x k table of agreements. Rows and columns count from 1; column 0 is
   where each new row enters. Prices keep row + column >= agreement, with equality if matched. */
typedef struct fairsmw__matching {
    int32_t k, *agreement;
    int32_t *row_in, *came_from;               /* for each column */
    int64_t *row_price, *column_price, *slack; /* slack is -1 once a column is in the tree */
} fairsmw__matching;

static void fairsmw__matching_layout(fairsmw__job *job, fairsmw__matching *m) {
    const int32_t side = job->k + 1;
    m->k = job->k;
    m->agreement = FAIRSMW__TAKE(&job->arena, int32_t, side, side);
    m->row_in = FAIRSMW__TAKE(&job->arena, int32_t, side, 1);
    m->came_from = FAIRSMW__TAKE(&job->arena, int32_t, side, 1);
    m->row_price = FAIRSMW__TAKE(&job->arena, int64_t, side, 1);
    m->column_price = FAIRSMW__TAKE(&job->arena, int64_t, side, 1);
    m->slack = FAIRSMW__TAKE(&job->arena, int64_t, side, 1);
}

/* Matches one more row, along the shortest path that ends in a free column. */
static void fairsmw__match_row(const fairsmw__matching *m, int32_t new_row) {
    int32_t column = 0;
    m->row_in[0] = new_row;
    for (int32_t j = 1; j <= m->k; j++) m->slack[j] = INT64_MAX;
    while (m->row_in[column] != 0) {
        const int32_t row = m->row_in[column],
                      *agreement = m->agreement + fairsmw__at(row, m->k + 1);
        int32_t next = 0;
        m->slack[column] = -1;
        for (int32_t j = 1; j <= m->k; j++) {
            if (m->slack[j] < 0) continue;
            const int64_t slack = m->row_price[row] + m->column_price[j] - agreement[j];
            if (slack < m->slack[j]) m->slack[j] = slack, m->came_from[j] = column;
            if (next == 0 || m->slack[j] < m->slack[next]) next = j;
        }
        const int64_t step = m->slack[next];
        for (int32_t j = 0; j <= m->k; j++)
            if (m->slack[j] < 0)
                m->row_price[m->row_in[j]] -= step, m->column_price[j] += step;
            else
                m->slack[j] -= step;
        column = next;
    }
    for (; column != 0; column = m->came_from[column])
        m->row_in[column] = m->row_in[m->came_from[column]];
}

/* The most nodes on which two labellings can agree. */
static int32_t fairsmw__best_agreement(const fairsmw__matching *m, int32_t n, const int32_t *labels,
                                       const int32_t *truth) {
    const int32_t side = m->k + 1;
    FAIRSMW__ZERO(m->agreement, fairsmw__at(side, side));
    for (int32_t i = 0; i < n; i++)
        (m->agreement + fairsmw__at(labels[i] + 1, side))[truth[i] + 1]++;
    for (int32_t j = 0; j < side; j++)
        m->row_in[j] = 0, m->row_price[j] = n, m->column_price[j] = 0;
    for (int32_t row = 1; row < side; row++) fairsmw__match_row(m, row);
    int32_t agreed = 0;
    for (int32_t j = 1; j < side; j++)
        agreed += (m->agreement + fairsmw__at(m->row_in[j], side))[j];
    return agreed;
}

/* ==== Fair rounding: tables of counts ========================================================= */

/* The floors concern only a table of k rows of h + 1 counts: each cluster's members by group, the
   unknown last. This section finds tables that meet them, and never looks at an edge. From here on,
   groups are numbered by their columns, and those without a floor count as one. */
typedef struct fairsmw__floors {
    fairsmw__job *job;
    int32_t h, size;         /* the columns of known nodes, and the floor on a cluster's size */
    int32_t *column, *group; /* of each of the caller's groups, and back */
    fairsmw_real *mirror;    /* each group's floor on proportionality */
    int32_t *plan;           /* a table that meets them all */
    int32_t *traded;         /* two rows of scratch */
    fairsmw_real *reached;   /* likewise */
} fairsmw__floors;

/* A group too small to be in every cluster gets no floor, so that it costs the others nothing. */
static void fairsmw__choose_columns(fairsmw__floors *floors) {
    const fairsmw__job *job = floors->job;
    int32_t h = 0, unbound = -1;
    for (int32_t g = 0; g < job->h; g++) {
        const int32_t members = job->group_size[g];
        const int bound = members >= job->k && job->present > 1 && job->options.proportionality > 0;
        floors->mirror[h] = bound ? job->options.proportionality : 0, floors->group[h] = g;
        if (!bound && members > 0 && unbound < 0) unbound = h++;
        floors->column[g] = bound ? h++ : unbound;
    }
    floors->column[job->h] = floors->h = h;
    floors->size = FAIRSMW__MAX(FAIRSMW__MIN(job->options.min_size, job->n / job->k), 1);
}

static int32_t *fairsmw__counts(const fairsmw__floors *floors, int32_t *table, int32_t c) {
    return table + fairsmw__at(c, floors->h + 1);
}

static int32_t fairsmw__total(const int32_t *row, int32_t count) {
    int32_t total = 0;
    for (int32_t g = 0; g < count; g++) total += row[g];
    return total;
}

/* How far a row is from the floors: 0 exactly when it meets them. */
static fairsmw_real fairsmw__deficit(const fairsmw__floors *floors, const int32_t *row) {
    const int32_t h = floors->h, known = fairsmw__total(row, h);
    fairsmw_real sum = FAIRSMW__REAL(FAIRSMW__MAX(floors->size - known - row[h], 0));
    for (int32_t g = 0; g < h; g++) {
        const fairsmw_real gap =
            floors->mirror[g] - fairsmw__mirror(floors->job, floors->group[g], row[g], known);
        if (gap > 0) sum += gap * (4 * gap + 1) / 4;
    }
    return sum;
}

static int fairsmw__meets_floors(const fairsmw__floors *floors, int32_t *table) {
    for (int32_t c = 0; c < floors->job->k; c++)
        if (fairsmw__deficit(floors, fairsmw__counts(floors, table, c)) > 0) return 0;
    return 1;
}

/* Writes the proportionality that a table gives each group, up to its floor. Returns the least
   that is below its floor, 1 if none is, or -1 if a cluster is too small. */
static fairsmw_real fairsmw__reach(const fairsmw__floors *floors, int32_t *table,
                                   fairsmw_real *reached) {
    const fairsmw__job *job = floors->job;
    fairsmw_real least = 1;
    FAIRSMW__COPY(reached, floors->mirror, floors->h);
    for (int32_t c = 0; c < job->k; c++) {
        const int32_t *row = fairsmw__counts(floors, table, c),
                      known = fairsmw__total(row, floors->h);
        if (known + row[floors->h] < floors->size) least = -1;
        for (int32_t g = 0; g < floors->h; g++) {
            const fairsmw_real mirror = fairsmw__mirror(job, floors->group[g], row[g], known);
            if (mirror < reached[g]) reached[g] = mirror, least = FAIRSMW__MIN(least, mirror);
        }
    }
    return least;
}

/* The table that comes of dealing the nodes out in turn, group after group. */
static void fairsmw__deal(const fairsmw__floors *floors, int32_t *table) {
    const fairsmw__job *job = floors->job;
    FAIRSMW__ZERO(table, fairsmw__at(job->k, floors->h + 1));
    for (int32_t g = 0, c = 0; g <= job->h; g++)
        for (int32_t i = 0; i < job->group_size[g]; i++, c = c + 1 < job->k ? c + 1 : 0)
            fairsmw__counts(floors, table, c)[floors->column[g]]++;
}

/* A random trade between two rows: any of one node, one in return, and a slice of every group. The
   slice is at most half, at a boldness of 10. */
static void fairsmw__trade(const fairsmw__floors *floors, int32_t *from, int32_t *to,
                           int32_t boldness) {
    uint64_t *random = &floors->job->random;
    const int32_t kind = 1 + fairsmw__random_below(random, 7);
    const int32_t parts = 1024 >> fairsmw__random_below(random, boldness);
    for (int32_t g = 0; kind & 1 && g <= floors->h; g++) {
        const int32_t slice =
            from[g] / parts + (fairsmw__random_below(random, parts) < from[g] % parts);
        from[g] -= slice, to[g] += slice;
    }
    for (int32_t way = 2; way <= 4; way += 2) {
        const int32_t g = fairsmw__random_below(random, floors->h + 1);
        if (kind & way && from[g] > 0) from[g]--, to[g]++;
        FAIRSMW__SWAP(int32_t *, from, to);
    }
}

/* Makes the trades, small ones first, that lower a table's deficit or early on raise it by less
   than `slack`. Returns whether it comes to meet the floors. */
static int fairsmw__mend_table(const fairsmw__floors *floors, int32_t *table, fairsmw_real slack) {
    fairsmw__job *job = floors->job;
    const int32_t k = job->k, width = floors->h + 1;
    const int32_t steps = 128 * FAIRSMW__MIN(FAIRSMW__MIN(k, 8192) * width, 16384 / width);
    const fairsmw_real fade = 2 * slack / FAIRSMW__REAL(steps);
    int32_t *from = floors->traded, *to = from + width;
    for (int32_t step = 0; step < steps; step++, slack = FAIRSMW__MAX(slack - fade, 0)) {
        if (step % k == 0 && fairsmw__meets_floors(floors, table)) return 1;
        const int32_t c = fairsmw__random_below(&job->random, k);
        const int32_t other = fairsmw__random_below(&job->random, k - 1);
        int32_t *a = fairsmw__counts(floors, table, c);
        int32_t *b = fairsmw__counts(floors, table, other + (other >= c));
        const fairsmw_real before = fairsmw__deficit(floors, a) + fairsmw__deficit(floors, b);
        if (before + slack == 0) continue;
        FAIRSMW__COPY(from, a, width), FAIRSMW__COPY(to, b, width);
        fairsmw__trade(floors, from, to, FAIRSMW__MIN(1 + 16 * step / steps, 10));
        if (fairsmw__deficit(floors, from) + fairsmw__deficit(floors, to) < before + slack)
            FAIRSMW__COPY(a, from, width), FAIRSMW__COPY(b, to, width);
    }
    return fairsmw__meets_floors(floors, table);
}

/* Settles the floors, and a plan that meets them. The plan starts as the deal, and gives way only
   to a table that is as fair and costs no group its floor: that keeps the promise. A floor that the
   plan misses drops to what it reaches. */
static void fairsmw__plan_floors(fairsmw__floors *floors, int32_t *table) {
    const size_t cells = fairsmw__at(floors->job->k, floors->h + 1);
    fairsmw_real *floor = floors->mirror, *planned = floors->reached, *tried = planned + floors->h;
    fairsmw__deal(floors, floors->plan);
    fairsmw_real least = fairsmw__reach(floors, floors->plan, planned);
    for (int round = 0; round < 12 && least < 1; round++) {
        FAIRSMW__COPY(table, floors->plan, cells);
        fairsmw__mend_table(floors, table, 1 / FAIRSMW__REAL(4 << round));
        int fairer = fairsmw__reach(floors, table, tried) >= least;
        for (int32_t g = 0; g < floors->h; g++)
            fairer &= tried[g] == floor[g] || planned[g] < floor[g];
        if (fairer) FAIRSMW__COPY(floors->plan, table, cells);
        least = fairsmw__reach(floors, floors->plan, planned);
    }
    FAIRSMW__COPY(floor, planned, floors->h);
}

/* ==== Fair rounding: coarser graphs =========================================================== */

enum { FAIRSMW__LEVELS = 24 };

/* The graph, or a contraction of it in which a node stands for a bunch of the finer level's. Each
   level's arrays begin where the finer one's end. */
typedef struct fairsmw__level {
    fairsmw_graph graph;
    fairsmw_real unit;         /* a factor on its weights */
    fairsmw_real *volume;      /* of each node: the degrees of all that it stands for */
    int32_t *label, *parent;   /* its cluster, and its bunch */
    int32_t *first;            /* node v has members[first[v] .. first[v + 1]) */
    fairsmw__members *members; /* sparse, so that memory does not grow as n h */
} fairsmw__level;

typedef struct fairsmw__hierarchy {
    fairsmw__job *job;
    fairsmw__level *levels;
    size_t node_room, member_room, entry_room; /* for all levels together */
    size_t *offsets;                           /* the coarser levels' edges */
    int32_t *neighbors;
    fairsmw_real *weights;
    fairsmw_real *sum, *volume;  /* by bunch; sum is 0 between uses */
    int32_t *list, *head, *next; /* the sums in use; each bunch's nodes, chained */
    int32_t *tally;              /* by group; 0 between uses */
} fairsmw__hierarchy;

/* The coarser levels have room for twice the graph's edges or more, and with low_memory there are
   none. Returns the finest level's arrays, in which theirs follow. */
static fairsmw__level fairsmw__hierarchy_layout(fairsmw__job *job, fairsmw__hierarchy *tree) {
    fairsmw__arena *arena = &job->arena;
    const size_t n = (size_t)job->n, spare = job->options.low_memory ? 0 : n + 1;
    const size_t entries = fairsmw__plus(job->entries, FAIRSMW__MIN(job->entries, (size_t)1 << 20));
    fairsmw__level finest = {job->graph, job->unit, NULL, NULL, NULL, NULL, NULL};
    tree->job = job;
    tree->node_room = fairsmw__plus(n + 1, fairsmw__times(spare, 2));
    tree->member_room = fairsmw__plus(n, fairsmw__times(spare, 5));
    tree->entry_room = fairsmw__times(entries, spare > 0 ? 2 : 0);
    tree->levels = FAIRSMW__TAKE(arena, fairsmw__level, FAIRSMW__LEVELS, 1);
    finest.volume = FAIRSMW__TAKE(arena, fairsmw_real, tree->node_room, 1);
    finest.label = FAIRSMW__TAKE(arena, int32_t, tree->node_room, 1);
    finest.parent = FAIRSMW__TAKE(arena, int32_t, tree->node_room, spare > 0);
    finest.first = FAIRSMW__TAKE(arena, int32_t, tree->node_room, 1);
    finest.members = FAIRSMW__TAKE(arena, fairsmw__members, tree->member_room, 1);
    tree->offsets = FAIRSMW__TAKE(arena, size_t, tree->node_room - n, 1);
    tree->neighbors = FAIRSMW__TAKE(arena, int32_t, tree->entry_room, 1);
    tree->weights = FAIRSMW__TAKE(arena, fairsmw_real, tree->entry_room, 1);
    tree->sum = FAIRSMW__TAKE(arena, fairsmw_real, spare, 1);
    tree->volume = FAIRSMW__TAKE(arena, fairsmw_real, spare, 1);
    tree->list = FAIRSMW__TAKE(arena, int32_t, spare, 1);
    tree->head = FAIRSMW__TAKE(arena, int32_t, spare, 1);
    tree->next = FAIRSMW__TAKE(arena, int32_t, spare, 1);
    tree->tally = FAIRSMW__TAKE(arena, int32_t, job->h + 1, 1);
    return finest;
}

/* The weight of entry e, which is in row v. A self-loop is never cut, so here it weighs nothing. */
static fairsmw_real fairsmw__tie(const fairsmw__level *level, int32_t v, size_t e) {
    if (level->graph.neighbors[e] == v) return 0;
    return level->graph.weights ? level->graph.weights[e] * level->unit : 1;
}

/* Adds v's edges to the sums of their other ends' bunches. Returns the list's new length. */
static int32_t fairsmw__gather(const fairsmw__hierarchy *tree, const fairsmw__level *level,
                               int32_t v, int32_t length) {
    for (size_t e = level->graph.offsets[v]; e < level->graph.offsets[v + 1]; e++) {
        const int32_t bunch = level->parent[level->graph.neighbors[e]];
        const fairsmw_real weight = fairsmw__tie(level, v, e);
        tree->list[length] = bunch;
        length += (tree->sum[bunch] == 0) & (weight >= FAIRSMW__TINY);
        tree->sum[bunch] += weight >= FAIRSMW__TINY ? weight : 0;
    }
    return length;
}

/* Label propagation: each node joins the bunch in its cluster that holds it most tightly for its
   volume. No bunch grows past `cap`, but for small nodes, which a hub would otherwise strand. */
static void fairsmw__bunch(const fairsmw__hierarchy *tree, const fairsmw__level *level,
                           fairsmw_real cap) {
    int32_t *order = tree->next; /* shuffled as it grows, and only locally to stay in cache */
    for (int32_t v = 0; v < level->graph.n; v++) {
        const int32_t at = v - fairsmw__random_below(&tree->job->random, FAIRSMW__MIN(v + 1, 4096));
        order[v] = v, order[v] = order[at], order[at] = v;
        level->parent[v] = v, tree->volume[v] = level->volume[v], tree->sum[v] = 0;
    }
    for (int32_t i = 0; i < level->graph.n; i++) {
        const int32_t v = order[i], length = fairsmw__gather(tree, level, v, 0);
        const fairsmw_real volume = level->volume[v];
        fairsmw_real most = 0;
        tree->volume[v] -= volume;
        for (int32_t j = 0; j < length; j++) {
            const int32_t b = tree->list[j];
            const fairsmw_real joint = tree->volume[b] + volume;
            const fairsmw_real hold = tree->sum[b] / (joint + cap / 2);
            if (hold > most && level->label[b] == level->label[v] &&
                (joint <= cap || volume < cap / 4))
                most = hold, level->parent[v] = b;
            tree->sum[b] = 0;
        }
        tree->volume[level->parent[v]] += volume;
    }
}

/* Numbers the bunches from 0 and chains their nodes. Returns how many there are. */
static int32_t fairsmw__number_bunches(const fairsmw__hierarchy *tree,
                                       const fairsmw__level *level) {
    int32_t count = 0, *number = tree->list;
    for (int32_t v = 0; v < level->graph.n; v++) number[v] = tree->head[v] = -1;
    for (int32_t v = 0; v < level->graph.n; v++) {
        if (number[level->parent[v]] < 0) number[level->parent[v]] = count++;
        const int32_t b = level->parent[v] = number[level->parent[v]];
        tree->next[v] = tree->head[b], tree->head[b] = v;
    }
    return count;
}

/* Gives node b of the next level the cluster, volume and members of bunch b. */
static void fairsmw__merge_bunch(const fairsmw__hierarchy *tree, const fairsmw__level *fine,
                                 int32_t b) {
    const fairsmw__level *coarse = fine + 1;
    fairsmw__members *members = coarse->members;
    int32_t end = coarse->first[b];
    coarse->label[b] = fine->label[tree->head[b]], coarse->volume[b] = 0;
    for (int32_t v = tree->head[b]; v >= 0; v = tree->next[v]) {
        coarse->volume[b] += fine->volume[v];
        for (int32_t m = fine->first[v]; m < fine->first[v + 1]; m++) {
            const int32_t g = fine->members[m].group;
            if (tree->tally[g] == 0) members[end++].group = g;
            tree->tally[g] += fine->members[m].count;
        }
    }
    coarse->first[b + 1] = end;
    for (int32_t m = coarse->first[b]; m < end; m++)
        members[m].count = tree->tally[members[m].group], tree->tally[members[m].group] = 0;
}

/* Makes the next level from the bunches, unless it is hardly smaller or does not fit. */
static int fairsmw__contract(const fairsmw__hierarchy *tree, fairsmw__level *fine) {
    const int32_t n = fairsmw__number_bunches(tree, fine), skip = fine->graph.n + 1;
    const int32_t members = fine->first[fine->graph.n];
    const size_t place = (size_t)(fine->label - tree->levels->label) + (size_t)skip;
    if (n >= fine->graph.n - fine->graph.n / 16 || place + (size_t)n >= tree->node_room ||
        (size_t)(fine->members - tree->levels->members) + 2 * (size_t)members > tree->member_room)
        return 0;
    size_t *offsets = tree->offsets + (place - (size_t)tree->job->n);
    size_t end = fine > tree->levels ? fine->graph.offsets[fine->graph.n] : 0;
    const fairsmw__level coarse = {{n, offsets, tree->neighbors, tree->weights, NULL},
                                   1,
                                   fine->volume + skip,
                                   fine->label + skip,
                                   fine->parent + skip,
                                   fine->first + skip,
                                   fine->members + members};
    fine[1] = coarse, coarse.first[0] = 0, offsets[0] = end;
    for (int32_t b = 0; b < n; offsets[++b] = end) {
        int32_t length = 0;
        fairsmw__merge_bunch(tree, fine, b);
        for (int32_t v = tree->head[b]; v >= 0; v = tree->next[v])
            length = fairsmw__gather(tree, fine, v, length);
        if (end + (size_t)length > tree->entry_room) return 0;
        for (int32_t j = 0; j < length; j++) {
            const int32_t other = tree->list[j];
            tree->neighbors[end] = other, tree->weights[end] = tree->sum[other];
            tree->sum[other] = 0, end += other != b;
        }
    }
    return 1;
}

/* Contracts the graph within its clusters, into ever larger bunches. Returns the coarsest level. */
static fairsmw__level *fairsmw__coarsen(const fairsmw__hierarchy *tree) {
    const fairsmw__job *job = tree->job;
    fairsmw__level *level = tree->levels;
    const fairsmw_real total = fairsmw__sum(level->volume, job->n);
    const fairsmw_real largest = total / FAIRSMW__REAL(job->k) / 5;
    fairsmw_real cap = 2 * total / FAIRSMW__REAL(job->n);
    for (int step = 1; step < FAIRSMW__LEVELS && cap < largest && !job->options.low_memory;
         step++) {
        cap *= 4;
        fairsmw__bunch(tree, level, FAIRSMW__MIN(cap, largest));
        level += fairsmw__contract(tree, level);
    }
    return level;
}

/* ==== Fair rounding: moving nodes ============================================================= */

/* Nodes move to lower Ncut plus an augmented Lagrangian for the floors. With K known nodes in a
   cluster and x of them in a group of share s, the floor P reads P K <= x / s <= K / P. Each such
   bound has a multiplier y, and adds t s d^2 / 2, where t is the cluster's stiffness and d is how
   far x / s + y / t lies outside it. The multipliers learn what fairness costs, so t can be low
   enough for nodes to pass through unfair labels on their way to better fair ones. */
typedef struct fairsmw__bound {
    fairsmw_real share, worth, low, high; /* s, 1 / s, P and 1 / P; all 0 without a floor */
} fairsmw__bound;

typedef struct fairsmw__cluster {
    fairsmw_real cut, volume, ratio;
    fairsmw_real stiffness, penalty;
    int32_t size, least; /* and the size below which the penalty begins */
} fairsmw__cluster;

typedef struct fairsmw__rounder {
    fairsmw__job *job;
    fairsmw__floors floors;
    fairsmw__hierarchy tree;
    fairsmw__level *level; /* the one whose nodes now move */
    fairsmw_real *link;    /* rows of k: the weight from each of them to each cluster */
    fairsmw_real *outer;   /* and each row's sum */
    fairsmw__cluster *clusters;
    fairsmw__bound *bounds;
    int32_t *count, *draft;   /* the labels' table, and one for scratch */
    fairsmw_real *multiplier; /* k rows of h + 1; the last is for the floor on size */
    fairsmw_real *price;      /* likewise: the penalty's slope in each count */
    int strict;               /* whether the penalty is a wall */
    int pinned;               /* whether it holds the clusters to the plan's sizes */
} fairsmw__rounder;

#define FAIRSMW__SIZE_WEIGHT 8 /* stands for s in the floor on size */

/* cut / volume, kept in [0, 1] whatever rounding errors the running sums have gathered. */
static fairsmw_real fairsmw__ratio(fairsmw_real cut, fairsmw_real volume) {
    volume = FAIRSMW__MAX(volume, FAIRSMW__TINY), cut = FAIRSMW__MAX(cut, FAIRSMW__REAL(0));
    return FAIRSMW__MIN(cut, volume) / volume;
}

static fairsmw_real fairsmw__ncut(const fairsmw__rounder *r) {
    fairsmw_real ncut = 0;
    for (int32_t c = 0; c < r->job->k; c++) ncut += r->clusters[c].ratio;
    return ncut;
}

/* t d: the force with which a bound pushes a count down, or up if negative. */
static fairsmw_real fairsmw__force(const fairsmw__bound *bound, fairsmw_real t, int32_t count,
                                   int32_t known, fairsmw_real y) {
    const fairsmw_real at = t * FAIRSMW__REAL(count) * bound->worth + y;
    const fairsmw_real K = t * FAIRSMW__REAL(known), raised = FAIRSMW__MAX(at, bound->low * K);
    return at - FAIRSMW__MIN(raised, bound->high * K);
}

static fairsmw_real fairsmw__size_force(const fairsmw__cluster *cluster, int32_t size,
                                        fairsmw_real y) {
    return FAIRSMW__MIN(cluster->stiffness * FAIRSMW__REAL(size - cluster->least) + y,
                        FAIRSMW__REAL(0));
}

/* The penalty on row c of the counts, which add up to `size`. */
static fairsmw_real fairsmw__penalty(const fairsmw__rounder *r, int32_t c, int32_t size) {
    const int32_t h = r->floors.h, *row = fairsmw__counts(&r->floors, r->count, c);
    const fairsmw_real t = r->clusters[c].stiffness, *y = r->multiplier + fairsmw__at(c, h + 1);
    fairsmw_real force = fairsmw__size_force(r->clusters + c, size, y[h]);
    fairsmw_real sum = FAIRSMW__SIZE_WEIGHT * force * force;
    for (int32_t g = 0; g < h; g++) {
        force = fairsmw__force(r->bounds + g, t, row[g], size - row[h], y[g]);
        sum += r->bounds[g].share * force * force;
    }
    return sum / (2 * t);
}

/* Moves a cluster's multipliers a `step` of the way to their forces. */
static void fairsmw__learn(const fairsmw__rounder *r, int32_t c, fairsmw_real step) {
    const fairsmw__cluster *cluster = r->clusters + c;
    const int32_t h = r->floors.h, *row = fairsmw__counts(&r->floors, r->count, c);
    fairsmw_real *y = r->multiplier + fairsmw__at(c, h + 1), t = cluster->stiffness;
    for (int32_t g = 0; g < h; g++)
        y[g] +=
            step * (fairsmw__force(r->bounds + g, t, row[g], cluster->size - row[h], y[g]) - y[g]);
    y[h] += step * (fairsmw__size_force(cluster, cluster->size, y[h]) - y[h]);
}

/* Brings a cluster's ratio, penalty and prices up to date. */
static void fairsmw__appraise(const fairsmw__rounder *r, int32_t c) {
    fairsmw__cluster *cluster = r->clusters + c;
    const int32_t h = r->floors.h, *row = fairsmw__counts(&r->floors, r->count, c);
    const fairsmw_real t = cluster->stiffness, *y = r->multiplier + fairsmw__at(c, h + 1);
    fairsmw_real *price = r->price + fairsmw__at(c, h + 1);
    price[h] = FAIRSMW__SIZE_WEIGHT * fairsmw__size_force(cluster, cluster->size, y[h]);
    fairsmw_real common = price[h]; /* any known node also adds to K, and so moves every bound */
    for (int32_t g = 0; g < h; g++) {
        const fairsmw__bound *bound = r->bounds + g;
        price[g] = fairsmw__force(bound, t, row[g], cluster->size - row[h], y[g]);
        common -= price[g] * bound->share * (price[g] > 0 ? bound->high : bound->low);
    }
    for (int32_t g = 0; g < h; g++) price[g] += common;
    if (r->strict) FAIRSMW__ZERO(price, h + 1);
    cluster->penalty = r->strict ? 0 : fairsmw__penalty(r, c, cluster->size);
    cluster->ratio = fairsmw__ratio(cluster->cut, cluster->volume);
}

/* Here and below, node v joins cluster c, or with sign -1 leaves it. This changes only the counts,
   and returns the change in their sum. */
static int32_t fairsmw__count_in(const fairsmw__rounder *r, int32_t v, int32_t c, int32_t sign) {
    const fairsmw__level *level = r->level;
    int32_t *row = fairsmw__counts(&r->floors, r->count, c), size = 0;
    for (int32_t m = level->first[v]; m < level->first[v + 1]; m++) {
        const int32_t count = sign * level->members[m].count;
        row[level->members[m].group] += count, size += count;
    }
    return size;
}

static fairsmw_real *fairsmw__links(const fairsmw__rounder *r, int32_t v) {
    return r->link + fairsmw__at(v, r->job->k);
}

static inline fairsmw_real fairsmw__ratio_change(const fairsmw__rounder *r, int32_t v, int32_t c,
                                                 fairsmw_real sign) {
    const fairsmw__cluster *cluster = r->clusters + c;
    const fairsmw_real cut = cluster->cut + sign * (r->outer[v] - 2 * fairsmw__links(r, v)[c]);
    return fairsmw__ratio(cut, cluster->volume + sign * r->level->volume[v]) - cluster->ratio;
}

static fairsmw_real fairsmw__penalty_change(const fairsmw__rounder *r, int32_t v, int32_t c,
                                            int32_t sign) {
    const int32_t size = r->clusters[c].size + fairsmw__count_in(r, v, c, sign);
    const int32_t *row = fairsmw__counts(&r->floors, r->count, c);
    const int barred = size == 0 || (r->strict && fairsmw__deficit(&r->floors, row) > 0);
    const fairsmw_real penalty = r->strict ? 0 : fairsmw__penalty(r, c, size);
    fairsmw__count_in(r, v, c, -sign);
    return barred ? FAIRSMW__HUGE / 4 : penalty - r->clusters[c].penalty;
}

/* The penalty's change to first order. It is convex, so the true change is no less. */
static inline fairsmw_real fairsmw__price(const fairsmw__rounder *r, int32_t v, int32_t c) {
    const fairsmw__level *level = r->level;
    const fairsmw_real *price = r->price + fairsmw__at(c, r->floors.h + 1);
    fairsmw_real sum = 0;
    for (int32_t m = level->first[v]; m < level->first[v + 1]; m++)
        sum += FAIRSMW__REAL(level->members[m].count) * price[level->members[m].group];
    return sum;
}

static void fairsmw__move(const fairsmw__rounder *r, int32_t v, int32_t to) {
    const fairsmw__level *level = r->level;
    const int32_t from = level->label[v];
    for (int32_t sign = -1, c = from; sign <= 1; sign += 2, c = to) {
        fairsmw__cluster *cluster = r->clusters + c;
        cluster->cut += FAIRSMW__REAL(sign) * (r->outer[v] - 2 * fairsmw__links(r, v)[c]);
        cluster->volume += FAIRSMW__REAL(sign) * level->volume[v];
        cluster->size += fairsmw__count_in(r, v, c, sign);
        fairsmw__appraise(r, c);
    }
    for (size_t e = level->graph.offsets[v]; e < level->graph.offsets[v + 1]; e++) {
        const fairsmw_real weight = fairsmw__tie(level, v, e);
        fairsmw_real *link = fairsmw__links(r, level->graph.neighbors[e]);
        link[from] -= weight, link[to] += weight;
    }
    level->label[v] = to;
}

/* Makes v's cheapest move, if it costs less than `limit`. Returns whether it did. */
static int fairsmw__try_node(const fairsmw__rounder *r, int32_t v, fairsmw_real limit) {
    const int32_t from = r->level->label[v];
    const fairsmw_real leave = fairsmw__ratio_change(r, v, from, -1);
    const fairsmw_real refund = fairsmw__price(r, v, from);
    int32_t best = from;
    for (int32_t c = 0; c < r->job->k; c++) {
        fairsmw_real cost = leave + fairsmw__ratio_change(r, v, c, 1);
        if (c == from || cost + fairsmw__price(r, v, c) - refund >= limit) continue;
        cost += fairsmw__penalty_change(r, v, from, -1) + fairsmw__penalty_change(r, v, c, 1);
        if (cost < limit) limit = cost, best = c;
    }
    if (best != from) fairsmw__move(r, v, best);
    return best != from;
}

static void fairsmw__link_chunk(void *context, int32_t chunk) {
    const fairsmw__rounder *r = (const fairsmw__rounder *)context;
    const fairsmw__level *level = r->level;
    const fairsmw__span rows = fairsmw__chunk(r->job, chunk);
    const int32_t end = FAIRSMW__MIN(rows.end, level->graph.n);
    FAIRSMW__ZERO(fairsmw__links(r, rows.begin), fairsmw__at(end - rows.begin, r->job->k));
    for (int32_t v = rows.begin; v < end; v++) {
        fairsmw_real *link = fairsmw__links(r, v);
        for (size_t e = level->graph.offsets[v]; e < level->graph.offsets[v + 1]; e++)
            link[level->label[level->graph.neighbors[e]]] += fairsmw__tie(level, v, e);
        r->outer[v] = fairsmw__sum(link, r->job->k);
    }
}

/* Makes `level` the one whose nodes move, and adds up its links and clusters afresh. */
static void fairsmw__enter(fairsmw__rounder *r, fairsmw__level *level) {
    const int32_t k = r->job->k;
    r->level = level;
    fairsmw__parallel(r->job, (level->graph.n - 1) / FAIRSMW__CHUNK + 1, fairsmw__link_chunk, r);
    FAIRSMW__ZERO(r->clusters, k);
    FAIRSMW__ZERO(r->count, fairsmw__at(k, r->floors.h + 1));
    for (int32_t v = 0; v < level->graph.n; v++) {
        const int32_t c = level->label[v];
        r->clusters[c].cut += r->outer[v] - fairsmw__links(r, v)[c];
        r->clusters[c].volume += level->volume[v];
        r->clusters[c].size += fairsmw__count_in(r, v, c, 1);
    }
    for (int32_t c = 0; c < k; c++)
        r->clusters[c].ratio = fairsmw__ratio(r->clusters[c].cut, r->clusters[c].volume);
}

/* Tries each node once, taking a loss x with chance exp(-x / heat), while the multipliers learn in
   four steps. A node with no edge out of its cluster seldom moves, so one such in four is tried.
   Returns the number of moves. */
static int32_t fairsmw__sweep_nodes(const fairsmw__rounder *r, fairsmw_real stiffness,
                                    fairsmw_real heat, fairsmw_real step) {
    fairsmw__job *job = r->job;
    const int32_t n = r->level->graph.n, *label = r->level->label, even = job->n / job->k;
    int32_t moves = 0, v = fairsmw__random_below(&job->random, n);
    for (int32_t c = 0; c < job->k; c++) {
        const int32_t size = FAIRSMW__MAX(r->clusters[c].size, even / 4);
        r->clusters[c].stiffness = stiffness / FAIRSMW__REAL(even + 8) / FAIRSMW__REAL(size + 8);
        const int32_t *planned = fairsmw__counts(&r->floors, r->floors.plan, c);
        r->clusters[c].least =
            r->pinned ? fairsmw__total(planned, r->floors.h + 1) : r->floors.size;
    }
    for (int32_t i = 0, due = 0; i < n; i++, v = v + 1 < n ? v + 1 : 0) {
        for (int32_t c = 0; due == 0 && c < job->k; c++)
            fairsmw__learn(r, c, step), fairsmw__appraise(r, c);
        due = due > 0 ? due - 1 : n / 4;
        if (i % 4 != 0 && fairsmw__links(r, v)[label[v]] >= r->outer[v]) continue;
        const fairsmw_real luck =
            heat > 0 ? -fairsmw__log(1 - fairsmw__random_real(&job->random)) : 0;
        moves += fairsmw__try_node(r, v, heat * luck);
    }
    return moves;
}

/* ==== Fair rounding: the search =============================================================== */

/* Changes the plan for a nearer one, and moves nodes from counts above it to counts below it, the
   cheapest first. No move costs more than 2, so the last pass would complete the plan. If there is
   no nearer one, fair tables are rare, and the next cycle keeps to the plan's sizes. */
static void fairsmw__steer(fairsmw__rounder *r) {
    const fairsmw__level *level = r->level;
    const int32_t n = r->job->n, width = r->floors.h + 1;
    const size_t cells = fairsmw__at(r->job->k, width);
    FAIRSMW__COPY(r->draft, r->count, cells);
    r->pinned = !fairsmw__mend_table(&r->floors, r->draft, 0);
    if (!r->pinned) FAIRSMW__COPY(r->floors.plan, r->draft, cells);
    fairsmw_real limit = 1 / FAIRSMW__REAL(n) / 8;
    for (; limit < 4 && !fairsmw__meets_floors(&r->floors, r->count); limit += limit / 2)
        for (int32_t v = 0; v < n; v++) {
            const int32_t g = level->members[v].group;
            const int32_t *count = r->count + g, *goal = r->floors.plan + g;
            int32_t best = level->label[v];
            if (count[fairsmw__at(best, width)] <= goal[fairsmw__at(best, width)]) continue;
            fairsmw_real least = limit - fairsmw__ratio_change(r, v, best, -1);
            for (int32_t c = 0; c < r->job->k; c++) {
                if (count[fairsmw__at(c, width)] >= goal[fairsmw__at(c, width)]) continue;
                const fairsmw_real cost = fairsmw__ratio_change(r, v, c, 1);
                if (cost < least) least = cost, best = c;
            }
            if (best != level->label[v]) fairsmw__move(r, v, best);
        }
}

/* A stiffness in scale with the cut. */
static fairsmw_real fairsmw__stiffness(const fairsmw__rounder *r) {
    return 3 * (fairsmw__ncut(r) / FAIRSMW__REAL(r->job->k) + FAIRSMW__REAL(0.01));
}

/* Makes the labels meet the floors, whatever they were: by an ever stiffer penalty, or else by
   steering. Then makes the moves that gain without breaking a floor. Returns Ncut. */
static fairsmw_real fairsmw__land(fairsmw__rounder *r) {
    fairsmw_real stiffness = 2 * fairsmw__stiffness(r);
    for (int sweep = 0; sweep < 10 && !fairsmw__meets_floors(&r->floors, r->count); sweep++)
        fairsmw__sweep_nodes(r, stiffness *= FAIRSMW__REAL(2.5), 0, 0);
    fairsmw__steer(r);
    FAIRSMW_ASSERT(fairsmw__meets_floors(&r->floors, r->count));
    r->strict = 1;
    for (int sweep = 0; sweep < 8; sweep++)
        if (fairsmw__sweep_nodes(r, 1, 0, 0) <= r->job->n / 1024) break;
    r->strict = 0;
    return fairsmw__ncut(r);
}

/* Cools the level from `heat`, in units of a typical move's change in Ncut, as the penalty
   stiffens. Coarser levels are cheap and their nodes heavy, so they get more and softer sweeps. */
static void fairsmw__anneal(const fairsmw__rounder *r, fairsmw_real heat, fairsmw_real length) {
    const fairsmw__job *job = r->job;
    const int32_t n = r->level->graph.n;
    const fairsmw_real coarseness = fairsmw__sqrt(FAIRSMW__REAL(job->n) / FAIRSMW__REAL(n));
    const fairsmw_real stiffness = fairsmw__stiffness(r) / fairsmw__sqrt(coarseness);
    const fairsmw_real degree = FAIRSMW__REAL(job->entries + 1) / FAIRSMW__REAL(job->n);
    heat *= fairsmw__ratio(fairsmw__sum(r->outer, n), fairsmw__sum(r->level->volume, n));
    heat *= FAIRSMW__REAL(job->k) / FAIRSMW__REAL(n) / fairsmw__sqrt(degree);
    const int sweeps = (int)(length * coarseness);
    for (int sweep = 1; sweep <= sweeps; sweep++) {
        const fairsmw_real done = FAIRSMW__REAL(sweep) / FAIRSMW__REAL(sweeps);
        fairsmw__sweep_nodes(r, stiffness * (1 + 2 * done), heat * (1 - done), FAIRSMW__REAL(0.2));
    }
}

/* Coarsens, and anneals each level on the way back: first whole communities, last single nodes.
   The coarsest level decides the most, so it gets longer, and starts hot in early cycles. */
static fairsmw_status fairsmw__cycle(fairsmw__rounder *r, fairsmw_real done) {
    const fairsmw_real warm = FAIRSMW__REAL(0.4), hot = warm + 4 * (1 - done) * (1 - done);
    fairsmw__level *const top = fairsmw__coarsen(&r->tree);
    for (fairsmw__level *level = top;; level--) {
        if (fairsmw__cancelled(r->job, FAIRSMW_STAGE_REFINE, done)) return FAIRSMW_CANCELLED;
        for (int32_t v = 0; level < top && v < level->graph.n; v++)
            level->label[v] = level[1].label[level->parent[v]];
        fairsmw__enter(r, level);
        fairsmw__anneal(r, level == top ? hot : warm, level == top ? 18 : 6);
        if (level == r->tree.levels) return FAIRSMW_OK;
    }
}

/* Whether the cut is like noise: a node with one edge cut is hardly likelier than any other to have
   a second cut. Such a cut follows no seam that a better one could replace. */
static int fairsmw__cut_is_noise(const fairsmw__rounder *r) {
    const fairsmw__level *level = r->level;
    fairsmw_real excess = 0, room = 0;
    for (int32_t v = 0; v < r->job->n; v++) {
        const fairsmw_real cut = r->outer[v] - fairsmw__links(r, v)[level->label[v]];
        const fairsmw_real usual = r->clusters[level->label[v]].ratio;
        const int32_t edges = (int32_t)(level->graph.offsets[v + 1] - level->graph.offsets[v]);
        if (edges == 0) continue;
        excess += cut * (fairsmw__ratio(cut, level->volume[v]) - 1 / FAIRSMW__REAL(edges) - usual);
        room += cut * (1 - usual);
    }
    return excess <= room / 50;
}

/* A few cycles, more where they are cheap, and three times as many for each step of effort. */
static int32_t fairsmw__cycles(const fairsmw__job *job, int32_t h) {
    const fairsmw_real cells = FAIRSMW__REAL(job->n) * FAIRSMW__REAL(job->k + h);
    fairsmw_real cycles = (4 + 1500000 / (cells + FAIRSMW__REAL(job->entries) + 40000)) / 3;
    for (int32_t effort = 1; effort < job->options.effort; effort++) cycles *= 3;
    return (int32_t)cycles;
}

static fairsmw__level fairsmw__rounder_layout(fairsmw__job *job, fairsmw__rounder *r) {
    fairsmw__arena *arena = &job->arena;
    const int32_t k = job->k, width = job->h + 1;
    r->job = r->floors.job = job, r->strict = r->pinned = 0;
    r->floors.mirror = FAIRSMW__TAKE(arena, fairsmw_real, width, 1);
    r->floors.column = FAIRSMW__TAKE(arena, int32_t, width, 1);
    r->floors.group = FAIRSMW__TAKE(arena, int32_t, width, 1);
    r->floors.plan = FAIRSMW__TAKE(arena, int32_t, k, width);
    r->floors.traded = FAIRSMW__TAKE(arena, int32_t, 2, width);
    r->floors.reached = FAIRSMW__TAKE(arena, fairsmw_real, 2, width);
    r->outer = FAIRSMW__TAKE(arena, fairsmw_real, job->n, 1);
    r->clusters = FAIRSMW__TAKE(arena, fairsmw__cluster, k, 1);
    r->bounds = FAIRSMW__TAKE(arena, fairsmw__bound, width, 1);
    r->count = FAIRSMW__TAKE(arena, int32_t, k, width);
    r->draft = FAIRSMW__TAKE(arena, int32_t, k, width);
    r->multiplier = FAIRSMW__TAKE(arena, fairsmw_real, k, width);
    r->price = FAIRSMW__TAKE(arena, fairsmw_real, k, width);
    return fairsmw__hierarchy_layout(job, &r->tree);
}

static void fairsmw__fair_measure(fairsmw__job *job) {
    fairsmw__rounder r;
    fairsmw__kmeans_measure(job);
    fairsmw__rounder_layout(job, &r);
}

/* Restates the floors as bounds. A cluster needs a member of each group, so at least P / s nodes:
   the penalty would not know, as it takes counts for real numbers. */
static void fairsmw__set_bounds(fairsmw__rounder *r) {
    const fairsmw__job *job = r->job;
    FAIRSMW__ZERO(r->bounds, r->floors.h);
    FAIRSMW__ZERO(r->multiplier, fairsmw__at(job->k, r->floors.h + 1));
    for (int32_t g = 0; g < r->floors.h; g++) {
        fairsmw__bound *bound = r->bounds + g;
        const fairsmw_real floor = r->floors.mirror[g];
        if (floor == 0) continue;
        bound->share =
            FAIRSMW__REAL(job->group_size[r->floors.group[g]]) / FAIRSMW__REAL(job->known);
        bound->low = FAIRSMW__MAX(floor, FAIRSMW__REAL(1e-6));
        bound->worth = 1 / bound->share, bound->high = 1 / bound->low;
        const fairsmw_real least = FAIRSMW__MIN(floor * bound->worth, FAIRSMW__REAL(1 << 20));
        r->floors.size = FAIRSMW__MAX(r->floors.size, (int32_t)least);
    }
}

/* Enters the graph itself, with these labels. */
static void fairsmw__start_rounder(fairsmw__job *job, fairsmw__rounder *r, const int32_t *labels) {
    fairsmw__level finest = fairsmw__rounder_layout(job, r);
    fairsmw__choose_columns(&r->floors);
    if (!job->weighted) finest.graph.weights = NULL;
    for (int32_t i = 0; i < job->n; i++) {
        finest.volume[i] = fairsmw__degree(job, i), finest.label[i] = labels[i];
        finest.members[i].group = r->floors.column[fairsmw__group(job, i)];
        finest.members[i].count = 1, finest.first[i] = i;
    }
    finest.first[job->n] = job->n, r->tree.levels[0] = finest;
    FAIRSMW__ZERO(r->tree.tally, job->h + 1);
    fairsmw__enter(r, r->tree.levels);
}

/* Scales the rows of H, which `link` is yet to replace, to length 1. */
static void fairsmw__normalize_chunk(void *context, int32_t chunk) {
    const fairsmw__rounder *r = (const fairsmw__rounder *)context;
    const fairsmw__span rows = fairsmw__chunk(r->job, chunk);
    const size_t stride = (size_t)r->job->stride, end = stride * (size_t)r->job->k;
    for (fairsmw_real *x = r->link + rows.begin; x < r->link + rows.end; x++) {
        fairsmw_real square = FAIRSMW__TINY;
        for (size_t j = 0; j < end; j += stride) square += x[j] * x[j];
        const fairsmw_real scale = 1 / fairsmw__sqrt(square);
        for (size_t j = 0; j < end; j += stride) x[j] *= scale;
    }
}

/* Every landing meets the planned floors, so the best of them does. H's memory holds the links. */
static fairsmw_status fairsmw__round_fair(fairsmw__job *job, fairsmw_real *H, int32_t *labels) {
    const int32_t n = job->n, k = job->k;
    fairsmw__rounder r;
    r.job = job, r.link = H;
    fairsmw__parallel(job, job->chunks, fairsmw__normalize_chunk, &r);
    /* Where k-means is slow to settle there are no clear clusters for more starts to find. */
    FAIRSMW__TRY(
        fairsmw__kmeans(job, H, FAIRSMW__MIN(1 + k / 2, FAIRSMW__KMEANS_STARTS), 100, labels));
    if (fairsmw__cancelled(job, FAIRSMW_STAGE_REFINE, 0)) return FAIRSMW_CANCELLED;
    if (k == 1) return FAIRSMW_OK;
    fairsmw__start_rounder(job, &r, labels);
    fairsmw__plan_floors(&r.floors, r.draft);
    fairsmw__set_bounds(&r);

    /* The start is good if its cut is noise, in clusters large enough to tell, and landing changes
       it little beside its Ncut and beside its lead over random labels, whose Ncut is k - 1. */
    const int noise = n / k >= 50 && fairsmw__cut_is_noise(&r);
    const fairsmw_real start = fairsmw__ncut(&r), lead = FAIRSMW__REAL(k - 1) - start;
    fairsmw_real least = fairsmw__land(&r);
    int32_t *current = r.level->label;
    FAIRSMW__COPY(labels, current, n);
    if (noise && fairsmw__abs(least - start) <= FAIRSMW__MIN(start / 12, lead / 5))
        return FAIRSMW_OK;

    const int32_t cycles = fairsmw__cycles(job, r.floors.h);
    for (int32_t cycle = 0; cycle < cycles && least > 0; cycle++) {
        const fairsmw_real done = FAIRSMW__REAL(cycle) / FAIRSMW__REAL(cycles);
        FAIRSMW__TRY(fairsmw__cycle(&r, done));
        const fairsmw_real ncut = fairsmw__land(&r);
        if (ncut < least) least = ncut, FAIRSMW__COPY(labels, current, n);
        if (ncut > least + least * (1 - done) * FAIRSMW__REAL(0.1))
            FAIRSMW__COPY(current, labels, n);
    }
    return FAIRSMW_OK;
}

/* ==== Entry points ============================================================================ */

static const char *fairsmw__option_fault(const fairsmw_options *o) {
    const int method = (int)o->method, rounding = (int)o->rounding, kernel = (int)o->kernel;
    if (method < 0 || method > FAIRSMW_SFAIRSC) return "method is not a fairsmw_method";
    if (rounding < 0 || rounding > FAIRSMW_ROUND_KMEANS)
        return "rounding is not a fairsmw_rounding";
    if (kernel < 0 || kernel > FAIRSMW_KERNEL_AVX512) return "kernel is not a fairsmw_kernel";
    if (!fairsmw__is_finite(&o->proportionality) || o->proportionality > 1 ||
        (o->proportionality < 0 && o->proportionality != FAIRSMW_OFF))
        return "proportionality must be up to 1, with 0 for the default, or FAIRSMW_OFF";
    if (o->min_size < FAIRSMW_OFF) return "min_size must not be negative, unless FAIRSMW_OFF";
    if (o->effort < 0 || o->effort > 5) return "effort must be from 1 to 5";
    if (fairsmw__weight_fault(&o->tolerance) || o->tolerance >= 1)
        return "tolerance must be above 0 and below 1";
    if (o->max_products < 0) return "max_products must not be negative";
    if (o->threads < 0) return "threads must not be negative";
    return NULL;
}

/* Starts a job: checks the options and fills in their defaults. */
static fairsmw_status fairsmw__begin(fairsmw__job *job, const fairsmw_options *given) {
    fairsmw_options *options = &job->options;
    FAIRSMW__ZERO(job, 1);
    if (given) FAIRSMW__COPY(options, given, 1);
    job->report.worst_group = job->report.worst_cluster = job->details.rule = -1;
    job->attributes = FAIRSMW__MAX(options->attributes, 1);
    job->report.kernel = "portable";
    const char *fault = fairsmw__option_fault(options);
    if (fault) return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT, "options.%s", fault);

    if (options->proportionality == 0) options->proportionality = FAIRSMW__REAL(0.8);
    if (options->proportionality < 0) options->proportionality = 0;
    if (options->effort == 0) options->effort = 2;
    if (options->tolerance == 0) options->tolerance = FAIRSMW__BY_PRECISION(1e-5, 1e-8);
    if (options->max_products == 0) options->max_products = 1000000;
    job->random = fairsmw__scramble(options->seed);
    job->kernels = fairsmw__pick_kernels(options->kernel);
    job->report.kernel = job->kernels.name;
    return FAIRSMW_OK;
}

/* Ends a job: frees its memory, hands over the report and settles the status. */
static fairsmw_status fairsmw__end(fairsmw__job *job, fairsmw_status status,
                                   fairsmw_report *report) {
    const uint32_t short_of =
        FAIRSMW_SHORT_OF_CONVERGENCE | FAIRSMW_SHORT_OF_PROPORTIONALITY | FAIRSMW_SHORT_OF_SIZE;
    if (status == FAIRSMW_CANCELLED)
        fairsmw__say(job, status, "cancelled by the progress callback");
    if (status >= 0 && job->report.flags & FAIRSMW_SHORT_OF_CONVERGENCE)
        fairsmw__say(job, status, "%sthe eigensolver did not converge in %d products",
                     job->report.message[0] ? "; " : "", job->report.products);
    if (status >= 0 && job->report.flags & short_of) status = FAIRSMW_FALLS_SHORT;
    if (job->allocation) FAIRSMW_FREE(job->allocation);
    if (report) *report = job->report;
    if (job->options.details) *job->options.details = job->details;
    return status;
}

static fairsmw_status fairsmw__require(fairsmw__job *job, const void *pointer, const char *name) {
    return pointer ? FAIRSMW_OK : fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT, "%s is NULL", name);
}

static fairsmw_status fairsmw__adopt_k(fairsmw__job *job, int32_t k) {
    if (k < 1 || k > job->n)
        return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                            "k is %d, but must be from 1 to the number of nodes, %d", k, job->n);
    int32_t *min_size = &job->options.min_size;
    job->k = k;
    *min_size = *min_size == 0 ? (job->n - 1) / k / 4 + 1 : FAIRSMW__MAX(*min_size, 0);
    return FAIRSMW_OK;
}

static fairsmw_status fairsmw__adopt_problem(fairsmw__job *job, const fairsmw_graph *graph,
                                             const int32_t *groups, int32_t k) {
    FAIRSMW__TRY(fairsmw__adopt_graph(job, graph));
    job->groups = groups;
    job->population = job->n;
    for (int32_t a = 0; a < job->attributes; a++) {
        const int32_t most = FAIRSMW_MAX_GROUPS - job->h - (job->attributes - a);
        int32_t largest = 0;
        for (int32_t i = 0; groups && i < job->n; i++) {
            const int32_t g = groups[i * job->attributes + a];
            if (g < FAIRSMW_UNKNOWN || g > most)
                return fairsmw__say(job, FAIRSMW_ERROR_GROUPS,
                                    "node %d has group %d, not from 0 to %d or FAIRSMW_UNKNOWN", i,
                                    g, most);
            largest = FAIRSMW__MAX(largest, g);
        }
        job->h += largest + 1;
        job->start[a + 1] = job->h;
    }
    return fairsmw__adopt_k(job, k);
}

static fairsmw_status fairsmw__check_labels(fairsmw__job *job, const int32_t *labels,
                                            const char *name) {
    FAIRSMW__TRY(fairsmw__require(job, labels, name));
    for (int32_t i = 0; i < job->n; i++)
        if (labels[i] < 0 || labels[i] >= job->k)
            return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                                "%s: node %d has label %d, out of the range 0 to %d", name, i,
                                labels[i], job->k - 1);
    return FAIRSMW_OK;
}

/* The steps that a call takes. They run one after another, and share the top of the workspace. */
enum { FAIRSMW__EMBED = 1, FAIRSMW__ROUND = 2, FAIRSMW__AUDIT = 4, FAIRSMW__MATCH = 8 };

/* Lays out what lasts through a call. Returns the place for H, if the call rounds. */
static fairsmw_real *fairsmw__common_layout(fairsmw__job *job, int steps) {
    job->group_size = FAIRSMW__TAKE(&job->arena, int32_t, job->h + job->attributes, 1);
    return FAIRSMW__TAKE(&job->arena, fairsmw_real, steps & FAIRSMW__ROUND ? job->k : 0,
                         job->stride);
}

static void fairsmw__measure(fairsmw__job *job, int steps) {
    union {
        fairsmw__solver solver;
        fairsmw__census census;
        fairsmw__matching matching;
    } unused;
    job->arena.used = 0;
    fairsmw__common_layout(job, steps);
    size_t mark = job->arena.used;
    if (steps & FAIRSMW__EMBED) fairsmw__solver_layout(job, &unused.solver), job->arena.used = mark;
    if (steps & FAIRSMW__MATCH)
        fairsmw__matching_layout(job, &unused.matching), job->arena.used = mark;
    if (steps & FAIRSMW__ROUND) {
        FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
        mark = job->arena.used;
        if (job->options.rounding == FAIRSMW_ROUND_FAIR) fairsmw__fair_measure(job);
        job->arena.used = mark;
        fairsmw__kmeans_measure(job); /* which is also room enough for renumbering */
    }
    if (steps & (FAIRSMW__ROUND | FAIRSMW__AUDIT)) fairsmw__census_layout(job, &unused.census);
}

/* Obtains the workspace for the steps, and counts the groups. */
static fairsmw_status fairsmw__open(fairsmw__job *job, int steps, fairsmw_real **H) {
    fairsmw__measure(job, steps);
    FAIRSMW__TRY(
        fairsmw__open_arena(job, job->options.workspace, job->options.workspace_size, "workspace"));
    fairsmw_real *room = fairsmw__common_layout(job, steps);
    if (H) *H = room;
    for (int32_t j = 0; H && j < job->k; j++)
        FAIRSMW__ZERO(room + fairsmw__at(j, job->stride) + job->n, job->stride - job->n);
    FAIRSMW__ZERO(job->group_size, job->h + job->attributes);
    for (int32_t m = 0; m < job->population * job->attributes; m++)
        job->group_size[fairsmw__member(job, m).group]++;
    for (int32_t g = 0; g < job->h; g++) job->present += job->group_size[g] > 0;
    job->known = job->n - job->group_size[job->h];
    if (job->groups && job->present < 2) job->report.flags |= FAIRSMW_ONE_GROUP;
    return FAIRSMW_OK;
}

/* Numbers the clusters by falling size, and equals by their first node. */
static void fairsmw__renumber(fairsmw__job *job, const int32_t *found, int32_t *labels) {
    const size_t mark = job->arena.used;
    int32_t *size = FAIRSMW__TAKE(&job->arena, int32_t, job->k, 1);
    int32_t *first = FAIRSMW__TAKE(&job->arena, int32_t, job->k, 1);
    int32_t *rank = FAIRSMW__TAKE(&job->arena, int32_t, job->k, 1);
    for (int32_t c = 0; c < job->k; c++) size[c] = rank[c] = first[c] = 0;
    for (int32_t i = job->n - 1; i >= 0; i--) size[found[i]]++, first[found[i]] = i;
    for (int32_t c = 0; c < job->k; c++)
        for (int32_t other = 0; other < job->k; other++)
            rank[c] += size[other] > size[c] || (size[other] == size[c] && first[other] < first[c]);
    for (int32_t i = 0; i < job->n; i++) labels[i] = rank[found[i]];
    job->arena.used = mark;
}

/* From H to labels, and their verdict. H is scaled first, so that no square can overflow. */
static fairsmw_status fairsmw__round(fairsmw__job *job, fairsmw_real *H, int32_t *labels) {
    const size_t cells = fairsmw__at(job->k, job->stride);
    fairsmw_real largest = FAIRSMW__TINY;
    for (size_t e = 0; e < cells; e++) largest = FAIRSMW__MAX(largest, fairsmw__abs(H[e]));
    if (largest > 2 || largest < FAIRSMW__REAL(1e-4))
        for (size_t e = 0; e < cells; e++) H[e] /= largest;

    int32_t *found = FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
    const size_t mark = job->arena.used;
    job->random = fairsmw__scramble(~job->options.seed); /* whether or not this call embedded */
    if (job->options.rounding == FAIRSMW_ROUND_FAIR) {
        FAIRSMW__TRY(fairsmw__round_fair(job, H, found));
    } else {
        job->options.proportionality = 0, job->options.min_size = 0;
        FAIRSMW__TRY(fairsmw__kmeans(job, H, FAIRSMW__KMEANS_STARTS, INT32_MAX, found));
    }
    job->arena.used = mark;
    fairsmw__renumber(job, found, labels);

    fairsmw__census census;
    fairsmw__census_layout(job, &census);
    census.labels = labels;
    fairsmw__score(&census, NULL);
    return FAIRSMW_OK;
}

/* Copies the caller's rows of k into H's columns. */
static fairsmw_status fairsmw__read_embedding(fairsmw__job *job, const fairsmw_real *embedding,
                                              fairsmw_real *H) {
    for (int32_t i = 0; i < job->n; i++)
        for (int32_t j = 0; j < job->k; j++, embedding++) {
            if (!fairsmw__is_finite(embedding))
                return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                                    "the embedding of node %d is not finite in column %d", i, j);
            (H + fairsmw__at(j, job->stride))[i] = *embedding;
        }
    return FAIRSMW_OK;
}

fairsmw_status fairsmw_cluster(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                               const fairsmw_options *options, int32_t *labels,
                               fairsmw_report *report) {
    fairsmw__job job;
    fairsmw_real *H = NULL;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__require(&job, labels, "labels");
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (!status) status = fairsmw__open(&job, FAIRSMW__EMBED | FAIRSMW__ROUND, &H);
    if (!status) status = fairsmw__embed(&job, H, 1, (size_t)job.stride, NULL);
    if (!status) status = fairsmw__round(&job, H, labels);
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_embed(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                             const fairsmw_options *options, fairsmw_real *embedding,
                             fairsmw_real *eigenvalues, fairsmw_report *report) {
    fairsmw__job job;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (!status) status = fairsmw__open(&job, FAIRSMW__EMBED, NULL);
    if (!status) status = fairsmw__embed(&job, embedding, (size_t)k, 1, eigenvalues);
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_round(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                             const fairsmw_real *embedding, const fairsmw_options *options,
                             int32_t *labels, fairsmw_report *report) {
    fairsmw__job job;
    fairsmw_real *H = NULL;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__require(&job, labels, "labels");
    if (!status) status = fairsmw__require(&job, embedding, "embedding");
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (!status) status = fairsmw__open(&job, FAIRSMW__ROUND, &H);
    if (!status) status = fairsmw__read_embedding(&job, embedding, H);
    if (!status) status = fairsmw__round(&job, H, labels);
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_audit(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                             const int32_t *labels, const fairsmw_options *options,
                             fairsmw_cluster_score *scores, int32_t *counts,
                             fairsmw_report *report) {
    fairsmw__job job;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (!status) status = fairsmw__check_labels(&job, labels, "labels");
    if (!status) status = fairsmw__open(&job, FAIRSMW__AUDIT, NULL);
    if (!status) {
        fairsmw__census census;
        fairsmw__census_layout(&job, &census);
        census.labels = labels;
        fairsmw__score(&census, scores);
        for (int32_t c = 0; counts && job.known > 0 && c < k; c++)
            FAIRSMW__COPY(counts + fairsmw__at(c, job.h), census.counts + fairsmw__at(c, job.h + 1),
                          job.h);
    }
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_error_rate(int32_t n, int32_t k, const int32_t *labels, const int32_t *truth,
                                  const fairsmw_options *options, fairsmw_real *rate,
                                  fairsmw_report *report) {
    fairsmw__job job;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__require(&job, rate, "rate");
    if (!status) status = fairsmw__adopt_size(&job, n, 0);
    if (!status) status = fairsmw__adopt_k(&job, k);
    if (!status) status = fairsmw__check_labels(&job, labels, "labels");
    if (!status) status = fairsmw__check_labels(&job, truth, "truth");
    if (!status) status = fairsmw__open(&job, FAIRSMW__MATCH, NULL);
    if (!status) {
        fairsmw__matching matching;
        fairsmw__matching_layout(&job, &matching);
        const int32_t wrong = n - fairsmw__best_agreement(&matching, n, labels, truth);
        *rate = FAIRSMW__REAL(wrong) / FAIRSMW__REAL(n);
    }
    return fairsmw__end(&job, status, report);
}

size_t fairsmw_workspace_size(int32_t n, size_t entries, int32_t h, int32_t k,
                              const fairsmw_options *options) {
    const int steps = FAIRSMW__EMBED | FAIRSMW__ROUND | FAIRSMW__AUDIT | FAIRSMW__MATCH;
    fairsmw__job job;
    if (fairsmw__begin(&job, options) || fairsmw__adopt_size(&job, n, entries) ||
        fairsmw__adopt_k(&job, k) || h < 0 || h > FAIRSMW_MAX_GROUPS)
        return 0;
    job.weighted = 1;
    job.h = FAIRSMW__MAX(h, 1);
    fairsmw__measure(&job, steps);
    job.h = FAIRSMW__MIN(job.h, FAIRSMW__FEW_GROUPS); /* so that it serves for fewer groups too */
    fairsmw__measure(&job, steps);
    return fairsmw__measured(&job.arena);
}

fairsmw_status fairsmw_validate(const fairsmw_graph *graph, fairsmw_report *report) {
    fairsmw__job job;
    fairsmw__begin(&job, NULL);
    job.options.threads = 1;
    return fairsmw__end(&job, fairsmw__adopt_graph(&job, graph), report);
}

static fairsmw_status fairsmw__open_graph_buffer(fairsmw__job *job) {
    if (fairsmw__cancelled(job, FAIRSMW_STAGE_BUILD, 0)) return FAIRSMW_CANCELLED;
    return fairsmw__open_arena(job, job->options.graph_buffer, job->options.graph_buffer_size,
                               "graph_buffer");
}

fairsmw_status fairsmw_graph_from_edges(int32_t n, size_t edge_count, const int32_t *ends,
                                        const fairsmw_real *weights, const fairsmw_options *options,
                                        fairsmw_graph *graph, fairsmw_report *report) {
    fairsmw__job job;
    fairsmw__builder builder;
    FAIRSMW__ZERO(&builder, 1);
    builder.edge_count = edge_count, builder.ends = ends, builder.edge_weights = weights;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__require(&job, graph, "graph");
    if (!status && edge_count > 0) status = fairsmw__require(&job, ends, "ends");
    if (!status) status = fairsmw__adopt_size(&job, n, fairsmw__times(edge_count, 2));
    if (!status) {
        fairsmw__builder_layout(&job, &builder, weights != NULL);
        status = fairsmw__open_graph_buffer(&job);
    }
    if (!status) {
        fairsmw__builder_layout(&job, &builder, weights != NULL);
        status = fairsmw__check_edges(&builder);
    }
    if (!status) status = fairsmw__build(&builder, graph);
    return fairsmw__end(&job, status, report);
}

size_t fairsmw_edges_buffer_size(int32_t n, size_t edge_count) {
    fairsmw__job job;
    fairsmw__builder builder;
    builder.edge_count = edge_count;
    if (fairsmw__begin(&job, NULL) || fairsmw__adopt_size(&job, n, 0)) return 0;
    fairsmw__builder_layout(&job, &builder, 1);
    return fairsmw__measured(&job.arena);
}

/* Checks the sizes, and measures the memory that they need. */
static fairsmw_status fairsmw__adopt_shape(fairsmw__job *job, int32_t n, int32_t dimensions,
                                           int32_t nearest, fairsmw__cloud *cloud,
                                           fairsmw__builder *builder) {
    const int32_t categories = job->options.categories;
    if (dimensions < 1 || nearest < 1)
        return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                            "dimensions is %d and nearest is %d, but both must be at least 1",
                            dimensions, nearest);
    if (categories < 0 || categories > dimensions)
        return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                            "options.categories is %d, but must be from 0 to the %d dimensions",
                            categories, dimensions);
    /* A search is worth threads as soon as a graph of this many entries. */
    FAIRSMW__TRY(fairsmw__adopt_size(job, n, fairsmw__times((size_t)n, FAIRSMW__LEAF)));
    job->options.approximate = job->options.approximate != 0;
    job->options.connect = job->options.connect != 0;
    FAIRSMW__ZERO(cloud, 1);
    cloud->job = job;
    cloud->n = n;
    cloud->dimensions = dimensions;
    cloud->numbers = dimensions - categories;
    cloud->nearest = FAIRSMW__MIN(nearest, n - 1);
    for (cloud->leaves = 1; cloud->leaves <= (n - 1) / FAIRSMW__LEAF;) cloud->leaves *= 2;
    fairsmw__cloud_layout(&job->arena, cloud, builder);
    return FAIRSMW_OK;
}

/* Checks the points, and finds the largest power of two that keeps their distances finite. */
static fairsmw_status fairsmw__adopt_points(fairsmw__cloud *c, const fairsmw_real *points) {
    const size_t dimensions = (size_t)c->dimensions;
    const fairsmw_real limit = fairsmw__sqrt(FAIRSMW__HUGE / 64 / FAIRSMW__REAL(dimensions));
    fairsmw_real largest = c->numbers < c->dimensions ? 1 : 8 * limit / FAIRSMW__HUGE;
    for (size_t e = 0; e < (size_t)c->n * dimensions; e++) {
        if (!fairsmw__is_finite(points + e))
            return fairsmw__say(c->job, FAIRSMW_ERROR_ARGUMENT,
                                "coordinate %z of point %z is not finite", e % dimensions,
                                e / dimensions);
        largest = FAIRSMW__MAX(largest, fairsmw__abs(points[e]));
    }
    int exponent;
    FAIRSMW__MATH(frexp)(limit / largest, &exponent);
    c->scale = FAIRSMW__MATH(ldexp)(1, exponent - 1);
    c->points = points;
    return FAIRSMW_OK;
}

fairsmw_status fairsmw_graph_from_points(int32_t n, int32_t dimensions, const fairsmw_real *points,
                                         int32_t nearest, const fairsmw_options *options,
                                         fairsmw_graph *graph, fairsmw_report *report) {
    fairsmw__job job;
    fairsmw__cloud cloud;
    fairsmw__builder builder;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__require(&job, graph, "graph");
    if (!status) status = fairsmw__require(&job, points, "points");
    if (!status) status = fairsmw__adopt_shape(&job, n, dimensions, nearest, &cloud, &builder);
    if (!status) status = fairsmw__open_graph_buffer(&job);
    if (!status) {
        fairsmw__cloud_layout(&job.arena, &cloud, &builder);
        builder.edge_count = 0;
        status = fairsmw__adopt_points(&cloud, points);
    }
    if (!status) status = fairsmw__join_nearest(&job, &cloud, &builder.edge_count);
    if (!status) status = fairsmw__build(&builder, graph);
    return fairsmw__end(&job, status, report);
}

size_t fairsmw_search_buffer_size(int32_t n, int32_t dimensions, int32_t nearest,
                                  const fairsmw_options *options) {
    fairsmw__job job;
    fairsmw__cloud cloud;
    fairsmw__builder builder;
    if (fairsmw__begin(&job, options)) return 0;
    if (fairsmw__adopt_shape(&job, n, dimensions, nearest, &cloud, &builder)) return 0;
    return fairsmw__measured(&job.arena);
}

size_t fairsmw_points_buffer_size(int32_t n, int32_t dimensions, int32_t nearest) {
    return fairsmw_search_buffer_size(n, dimensions, nearest, NULL);
}

void fairsmw_graph_free(fairsmw_graph *graph) {
    if (!graph) return;
    if (graph->owned) FAIRSMW_FREE(graph->owned);
    FAIRSMW__ZERO(graph, 1);
}

const char *fairsmw_flag_text(fairsmw_flag flag) {
    switch (flag) {
    case FAIRSMW_SHORT_OF_CONVERGENCE: return "the eigensolver did not converge";
    case FAIRSMW_SHORT_OF_PROPORTIONALITY: return "a cluster is below the proportionality floor";
    case FAIRSMW_SHORT_OF_SIZE: return "a cluster is below the minimum size";
    case FAIRSMW_HELD_BY_PROPORTIONALITY:
        return "the proportionality floor holds a cluster as it is";
    case FAIRSMW_HELD_BY_SIZE: return "the minimum size is what holds a cluster at its size";
    case FAIRSMW_COMPLEX_PAIR:
        return "two eigenvalues are a complex pair; their vector's real and imaginary parts were "
               "used";
    case FAIRSMW_ISOLATED_NODES: return "some nodes have no edge, so the graph cannot place them";
    case FAIRSMW_WEIGHTS_DIFFER: return "an edge came with different weights; the larger was kept";
    case FAIRSMW_ONE_GROUP: return "fewer than two groups have a member, so nothing is mirrored";
    default: return "unknown flag";
    }
}

#endif /* FAIRSMW_IMPLEMENTATION */
