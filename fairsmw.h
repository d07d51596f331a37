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

    Built with -fopenmp, calls run on OpenMP's threads unless options.parallel_for is set. Built
    with -Os and no vector unit, it leaves out code that only buys speed.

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
    solves that roughly (by sym, unless the method is sc), and refines the labels on the way back.
    It solves exactly, as fairsmw_embed does, with k-means rounding, if a tolerance or a limit on
    products is given, and up to 2,000 nodes at k <= 16.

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
   With options.approximate it solves roughly, as fairsmw_cluster does by default: the nodes of an
   aggregate may share a row, and any columns and eigenvalues after the 16th are 0. */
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
                        measured on 512 points and counts ties as found. Where that would cost more
                        than brute force, the search is exact, and only then is the recall 1.
   options.connect      Of m equal points only the first is joined to its nearest, which all differ.
                        Such an edge weighs sqrt(m_i m_j) times as much, and s_i counts j as m_j of
                        the nearest. Each copy has one edge, to the first, of weight `nearest`.
                        Links between nearest points then make a tree of the graph's pieces; beyond
                        8,192 points, or if approximate, a link may be longer than it need be.
                        Links, and edges that would weigh the least, weigh 1e-4 / (0.01 + (d/g)^p),
                        where g is their geometric mean length, and p is 2, or as much as keeps them
                        near 1e-10 at least. The points' order decides only which copy is first. */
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
     operator    small dense matrices, the Schur form, long vectors, the sparse product*, F from the
                 groups' counts, the operator's parts, many groups*, applying it, setting it up
     eigensolver the Krylov basis, the Chebyshev filter*, partial reorthogonalization*,
                 Lanczos steps and the restart, convergence, choosing a filter*, repeated
                 eigenvalues*, true residuals*, the eigensolver and the embedding
     labels      k-means, rules*, metrics, matching*, coarser graphs
     rounding    bounds, moving nodes, repair, whole clusters*, pieces*, the search, the way down,
                 earlier labels*
     the whole   from the graph to labels, entry points

   A first reading can skip those with a star. The paper's method is fairsmw__embed: follow it to
   fairsmw__woodbury (the operator), and to fairsmw__solve_roughly (plain Lanczos, with
   fairsmw__lanczos_step and fairsmw__restart). Then read fairsmw__kmeans. For the default path,
   start at fairsmw__cluster_roughly. */

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#if !defined(FAIRSMW_ASSERT) && defined(__clang_analyzer__)
#define FAIRSMW_ASSERT(x) ((x) ? (void)0 : __builtin_unreachable())
#elif !defined(FAIRSMW_ASSERT)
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
#define FAIRSMW__MOVE(to, from, count) memmove(to, from, (size_t)(count) * sizeof *(to))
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

#define FAIRSMW__GOLDEN UINT64_C(0x9e3779b97f4a7c15) /* 2^64 over the golden ratio */

static uint64_t fairsmw__random(uint64_t *state) {
    return fairsmw__scramble(*state += FAIRSMW__GOLDEN);
}

/* Uniform in [0, n). */
static int32_t fairsmw__random_below(uint64_t *state, int32_t n) {
    return (int32_t)((fairsmw__random(state) >> 32) * (uint64_t)n >> 32);
}

/* Uniform in [0, 1), from the 24 bits that a float holds. */
static fairsmw_real fairsmw__random_real(uint64_t *state) {
    return FAIRSMW__REAL((int32_t)(fairsmw__random(state) >> 40)) / (1 << 24);
}

/* Uniform in [-1, 1). */
static fairsmw_real fairsmw__random_signed(uint64_t *state) {
    return 2 * fairsmw__random_real(state) - 1;
}

/* ==== Vector kernels ========================================================================== */

#if !defined(FAIRSMW_NO_SIMD) && defined(__GNUC__) && !defined(__TINYC__)
#if defined(__x86_64__) || defined(__i386__)
#define FAIRSMW__X86
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define FAIRSMW__NEON
#endif
#endif

/* With no vector unit, a build for size (-Os) is lean: it leaves out code that only buys speed. */
#if defined(__OPTIMIZE_SIZE__) && !defined(FAIRSMW__X86) && !defined(FAIRSMW__NEON)
#define FAIRSMW__LEAN 1
#else
#define FAIRSMW__LEAN 0
#endif

#if defined(FAIRSMW__X86) || defined(FAIRSMW__NEON)
#define FAIRSMW__PREFETCH(address) __builtin_prefetch(address)
#else
#define FAIRSMW__PREFETCH(address) ((void)(address))
#endif

/* Long vectors are aligned, and padded with zeros to a multiple of FAIRSMW__PAD (four of the widest
   registers), so that no kernel needs a loop for the remainder. */
#define FAIRSMW__PAD ((int32_t)(256 / sizeof(fairsmw_real)))

/* Rows of W in the format SELL-C-sigma (Kreutzer and others, 2014): by falling length, in slices of
   two registers' worth. A slice stores the entries that all its rows have column by column, then
   what is left of each row. The inner loop thus runs equally long for many rows together, where
   CSR's would mispredict at each row's end. */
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
    /* y = the sum of factor[j] (x[j] + at) over j < count. y may be one of those terms. */
    void (*combine)(int32_t n, int32_t count, const fairsmw_real *factor,
                    const fairsmw_real *const *x, int32_t at, fairsmw_real *y);
    /* (x, y) = (c x + s y, c y - s x), over n entries or up to 15 more. */
    void (*rotate)(int32_t n, fairsmw_real c, fairsmw_real s, fairsmw_real *x, fairsmw_real *y);
    /* y = scale x, entry by entry. */
    void (*rescale)(int32_t n, const fairsmw_real *scale, const fairsmw_real *x, fairsmw_real *y);
    /* y = n rows of W x. */
    void (*product)(int32_t n, fairsmw__slices W, const fairsmw_real *x, fairsmw_real *y);
    /* d = the squared distances from `point` to n rows of X, held by columns. Returns the least. */
    fairsmw_real (*distances)(int32_t n, int32_t columns, const fairsmw_real *X, size_t stride,
                              const fairsmw_real *point, fairsmw_real *d);
    /* The same from four rows of points, which keeps the multipliers busy: d gets four rows. A lean
       build has neither this nor `product`. */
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
    void (*nearest)(int32_t n, int32_t columns, const fairsmw_real *X, size_t stride, int32_t k,
                    const fairsmw_real *centers, fairsmw_real *best, fairsmw_real *owner);
} fairsmw__kernels;

/* The kernels are written once, over a type V that is a vector of reals or a single one. GATHER
   lists x[at[lane]] for each lane, and IF_LESS(V, a, b, p, q) is a < b ? p : q in each lane. */
/* clang-format off */
#if FAIRSMW__LEAN
#define FAIRSMW__FOUR(r, step) do for (int32_t r = 0; r < 4; r++) { step; } while (0)
#else
#define FAIRSMW__FOUR(r, step) /* for r from 0 to 3, unrolled so that arrays stay in registers */  \
    do {                                                                                           \
        { enum { r = 0 }; step; } { enum { r = 1 }; step; }                                        \
        { enum { r = 2 }; step; } { enum { r = 3 }; step; }                                        \
    } while (0)
#endif

#define FAIRSMW__DEFINE_KERNELS(isa, TARGET, V, GATHER, IF_LESS)                                   \
    enum { fairsmw__lanes_##isa = sizeof(V) / sizeof(fairsmw_real[1]) };                           \
                                                                                                   \
    TARGET static fairsmw_real fairsmw__dot_##isa(                                                 \
            int32_t n, const fairsmw_real *x, const fairsmw_real *y) {                             \
        const V zero = {0};                                                                        \
        V s[4] = {zero, zero, zero, zero};                                                         \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa)                                  \
            FAIRSMW__FOUR(r, s[r] += ((const V *)(x + i))[r] * ((const V *)(y + i))[r]);           \
        const V sum = (s[0] + s[1]) + (s[2] + s[3]);                                               \
        return fairsmw__sum((const fairsmw_real *)&sum, fairsmw__lanes_##isa);                     \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__combine_##isa(int32_t n, int32_t count,                            \
            const fairsmw_real *factor, const fairsmw_real *const *x, int32_t at,                  \
            fairsmw_real *y) {                                                                     \
        const V zero = {0};                                                                        \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa) {                                \
            V s[4] = {zero, zero, zero, zero};                                                     \
            for (int32_t j = 0; j < count; j++)                                                    \
                FAIRSMW__FOUR(r, s[r] += factor[j] * ((const V *)(x[j] + at + i))[r]);             \
            FAIRSMW__FOUR(r, ((V *)(y + i))[r] = s[r]);                                            \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__rotate_##isa(                                                      \
            int32_t n, fairsmw_real c, fairsmw_real s, fairsmw_real *x, fairsmw_real *y) {         \
        for (int32_t i = 0; i < n; i += fairsmw__lanes_##isa) {                                    \
            const V a = *(V *)(x + i), b = *(V *)(y + i);                                          \
            *(V *)(x + i) = c * a + s * b;                                                         \
            *(V *)(y + i) = c * b - s * a;                                                         \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__rescale_##isa(                                                     \
            int32_t n, const fairsmw_real *scale, const fairsmw_real *x, fairsmw_real *y) {        \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa) {                                \
            const V *a = (const V *)(scale + i), *b = (const V *)(x + i);                          \
            FAIRSMW__FOUR(r, ((V *)(y + i))[r] = a[r] * b[r]);                                     \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__product_##isa(                                                     \
            int32_t n, fairsmw__slices W, const fairsmw_real *x, fairsmw_real *y) {                \
        enum { lanes = fairsmw__lanes_##isa, slice = 2 * lanes };                                  \
        for (int32_t i = 0; i < n; i += slice) {                                                   \
            const uint32_t shared = FAIRSMW__MIN(W.length[i + slice - 1], FAIRSMW__RUN);           \
            const int32_t *const end = W.column + (size_t)shared * slice;                          \
            V upper = {0}, lower = upper;                                                          \
            if (W.weight)                                                                          \
                for (; W.column != end; W.column += slice, W.weight += slice) {                    \
                    const V a = {GATHER(x, W.column)}, b = {GATHER(x, W.column + lanes)};          \
                    upper += a * ((const V *)W.weight)[0];                                         \
                    lower += b * ((const V *)W.weight)[1];                                         \
                }                                                                                  \
            else                                                                                   \
                for (; W.column != end; W.column += slice) {                                       \
                    const V a = {GATHER(x, W.column)}, b = {GATHER(x, W.column + lanes)};          \
                    upper += a;                                                                    \
                    lower += b;                                                                    \
                }                                                                                  \
            ((V *)(y + i))[0] = upper;                                                             \
            ((V *)(y + i))[1] = lower;                                                             \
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
            V s[4] = {zero, zero, zero, zero};                                                     \
            for (int32_t j = 0; j < columns; j++) {                                                \
                const V *a = (const V *)(X + (size_t)j * stride + i);                              \
                FAIRSMW__FOUR(r, s[r] += (point[j] - a[r]) * (point[j] - a[r]));                   \
            }                                                                                      \
            FAIRSMW__FOUR(r, ((V *)(d + i))[r] = s[r]);                                            \
            s[0] = IF_LESS(V, s[0], s[1], s[0], s[1]);                                             \
            s[2] = IF_LESS(V, s[2], s[3], s[2], s[3]);                                             \
            s[0] = IF_LESS(V, s[0], s[2], s[0], s[2]);                                             \
            least = IF_LESS(V, s[0], least, s[0], least);                                          \
        }                                                                                          \
        const V all = least;                                                                       \
        return fairsmw__least((const fairsmw_real *)&all, fairsmw__lanes_##isa);                   \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__distances_four_##isa(int32_t n, int32_t columns,                   \
            const fairsmw_real *X, size_t stride, const fairsmw_real *points, fairsmw_real *d) {   \
        const V zero = {0};                                                                        \
        for (int32_t i = 0; i < n; i += 2 * fairsmw__lanes_##isa) {                                \
            V s[4] = {zero, zero, zero, zero}, t[4] = {zero, zero, zero, zero};                    \
            for (int32_t j = 0; j < columns; j++) {                                                \
                const V *x = (const V *)(X + (size_t)j * stride + i), a = x[0], b = x[1];          \
                FAIRSMW__FOUR(r, const fairsmw_real p = (points + fairsmw__at(r, columns))[j];     \
                                 s[r] += (a - p) * (a - p);                                        \
                                 t[r] += (b - p) * (b - p));                                       \
            }                                                                                      \
            FAIRSMW__FOUR(r, V *out = (V *)(d + fairsmw__at(r, n) + i);                            \
                             out[0] = s[r];                                                        \
                             out[1] = t[r]);                                                       \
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
            const V nearer = IF_LESS(V, a, b, a, b);                                               \
            *(V *)(best + i) = nearer;                                                             \
            total += nearer;                                                                       \
        }                                                                                          \
        const V sum = total;                                                                       \
        return fairsmw__sum((const fairsmw_real *)&sum, fairsmw__lanes_##isa);                     \
    }                                                                                              \
                                                                                                   \
    TARGET static void fairsmw__nearest_##isa(int32_t n, int32_t columns, const fairsmw_real *X,   \
            size_t stride, int32_t k, const fairsmw_real *centers, fairsmw_real *best,             \
            fairsmw_real *owner) {                                                                 \
        const V zero = {0}, huge = zero + FAIRSMW__HUGE;                                           \
        for (int32_t i = 0; i < n; i += 4 * fairsmw__lanes_##isa) {                                \
            V least[4] = {huge, huge, huge, huge}, who[4] = {zero, zero, zero, zero}, id = zero;   \
            for (int32_t c = 0; c < k; c += 2, id += 2) { /* two, to keep the multipliers busy */  \
                const fairsmw_real *p = centers + fairsmw__at(c, columns);                         \
                const fairsmw_real *q = c + 1 < k ? p + columns : p;                               \
                V s[4] = {zero, zero, zero, zero}, t[4] = {zero, zero, zero, zero};                \
                for (int32_t j = 0; j < columns; j++) {                                            \
                    const V *a = (const V *)(X + (size_t)j * stride + i);                          \
                    FAIRSMW__FOUR(r, s[r] += (a[r] - p[j]) * (a[r] - p[j]);                        \
                                     t[r] += (a[r] - q[j]) * (a[r] - q[j]));                       \
                }                                                                                  \
                FAIRSMW__FOUR(r, who[r] = IF_LESS(V, s[r], least[r], id, who[r]);                  \
                                 least[r] = IF_LESS(V, s[r], least[r], s[r], least[r]));           \
                if (q == p) break;                                                                 \
                FAIRSMW__FOUR(r, who[r] = IF_LESS(V, t[r], least[r], id + 1, who[r]);              \
                                 least[r] = IF_LESS(V, t[r], least[r], t[r], least[r]));           \
            }                                                                                      \
            FAIRSMW__FOUR(r, ((V *)(best + i))[r] = least[r]);                                     \
            FAIRSMW__FOUR(r, ((V *)(owner + i))[r] = who[r]);                                      \
        }                                                                                          \
    }                                                                                              \
                                                                                                   \
    static fairsmw__kernels fairsmw__kernels_##isa(void) {                                         \
        const fairsmw__kernels kernels = {#isa, 2 * fairsmw__lanes_##isa,                          \
            fairsmw__dot_##isa, fairsmw__combine_##isa, fairsmw__rotate_##isa,                     \
            fairsmw__rescale_##isa, FAIRSMW__LEAN ? NULL : fairsmw__product_##isa,                 \
            fairsmw__distances_##isa, FAIRSMW__LEAN ? NULL : fairsmw__distances_four_##isa,        \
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
    while (count > 0) {
        const size_t run = FAIRSMW__MIN(count, FAIRSMW__RUN);
        const int32_t *at = W->column;
        fairsmw_real even = 0, odd = 0;
        if (W->weight) {
            for (size_t e = 0; e < run; e++) even += *W->weight++ * unit * x[at[e]];
        } else {
            for (size_t e = 1; e < run; e += 2) {
                even += x[at[e - 1]];
                odd += x[at[e]];
            }
            if (run % 2) even += x[at[run - 1]];
        }
        sum += even + odd;
        W->column += run;
        count -= run;
    }
    return sum;
}

#define FAIRSMW__GATHER_ONE(x, at) (x)[*(at)]
#define FAIRSMW__IF_LESS_ONE(V, a, b, p, q) ((a) < (b) ? (p) : (q))
FAIRSMW__DEFINE_KERNELS(portable, , fairsmw_real, FAIRSMW__GATHER_ONE, FAIRSMW__IF_LESS_ONE)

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
    int exact;           /* labels are to come from an exact solve */
    int rough;           /* the eigensolver trusts its estimates, and seeks no copies */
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

static fairsmw__span fairsmw__part(int32_t n, int32_t index, int32_t parts) {
    const int32_t each = n / parts, extra = n % parts;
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
    uint64_t a = (uint64_t)i * FAIRSMW__GOLDEN, b = (uint64_t)j * FAIRSMW__GOLDEN;
    a ^= a >> 29;
    b ^= b >> 29;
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
    char sound[FAIRSMW__PARTS]; /* no index or weight is bad */
} fairsmw__survey;

static void fairsmw__survey_part(void *context, int32_t part) {
    fairsmw__survey *survey = (fairsmw__survey *)context;
    const fairsmw_graph graph = survey->job->graph;
    const fairsmw__span rows = fairsmw__part(survey->job->n, part, FAIRSMW__PARTS);
    fairsmw_real lightest = FAIRSMW__HUGE, heaviest = 0;
    uint64_t skew = 0;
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
    survey->skew[part] = skew;
    survey->lightest[part] = lightest;
    survey->heaviest[part] = heaviest;
    survey->sound[part] = 1;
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
        if (!survey.sound[part]) return fairsmw__name_bad_entry(job);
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
   row i's cursor. Picking a batch of ends first keeps the branch away from the cache misses, and
   shows which cursors, and then which slots, to fetch ahead. */
static void fairsmw__place_ends(void *context, int32_t part) {
    const fairsmw__builder b = *(const fairsmw__builder *)context;
    const fairsmw__span rows = fairsmw__part(b.job->n, part, b.parts);
    enum { batch = 256, soon = 8, later = 16 };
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
            if (p + later < count) FAIRSMW__PREFETCH(b.offsets + ends[picked[p + later]] + 1);
            if (b.neighbors && p + soon < count)
                FAIRSMW__PREFETCH(b.neighbors + b.offsets[ends[picked[p + soon]] + 1]);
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
    enum { few = 32 }; /* for which plain insertion is fastest */
    size_t gap = count > few ? count / 3 | 1 : 1, sorted = 1;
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
    const int32_t usual = 4, most = 8; /* each part reads every edge, so more gain nothing */
    const int32_t threads = job->options.threads > 0 ? job->options.threads : usual;
    b->parts = fairsmw__is_threaded(job) ? FAIRSMW__MIN(threads, most) : 1;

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

#define FAIRSMW__LEAF 64    /* points that are compared at once; a multiple of FAIRSMW__PAD */
#define FAIRSMW__BATCH 64   /* tasks between two reports of progress */
#define FAIRSMW__SAMPLE 512 /* places, evenly spaced, that measure the recall */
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
    int32_t *copies;             /* how many points each point stands for */
    int32_t *places, *projected; /* 0, 1, 2...; the same as a projection tree orders them */
    int32_t *piece, *run;        /* each place's piece, and where its run of that piece began */
    fairsmw_real *rows, *blocks; /* the coordinates by place, and by columns for each leaf */
    fairsmw_real *boxes;         /* each node's least coordinates, then its greatest */
    fairsmw_real *truth;         /* the true d^2 to the last neighbour of each sampled place */
    fairsmw_real *key, *spare;   /* scratch: a number for each place, a block for each task */
    fairsmw__pair *lists;        /* `nearest` for each place, in a heap with the farthest first */
    fairsmw_real *weights;       /* the edges for the builder, with their ends */
    int32_t *ends;
} fairsmw__cloud;

/* One pass over the points. Each adds to its owner's list, and only points of other owners. */
typedef struct fairsmw__search {
    const fairsmw__cloud *cloud;
    const int32_t *owner, *run; /* cloud.places for both, or else cloud.piece and cloud.run */
    int32_t nearest, visits;    /* a leaf visits so many leaves at most; 0 is an exact search */
    int meets_twice;            /* whether a pair may be offered again */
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
    enum { at_once = 4 }; /* rows, so that their cache misses overlap and the stores merge */
    for (int32_t i = 0; i < FAIRSMW__LEAF; i += at_once) {
        const fairsmw_real *row[at_once];
        for (int32_t r = 0; r < at_once; r++)
            row[r] = FAIRSMW__ROW(c, rows, places[FAIRSMW__MIN(i + r, count - 1)]);
        for (int32_t j = 0; j < c->dimensions; j++) {
            const fairsmw_real x[at_once] = {row[0][j], row[1][j], row[2][j], row[3][j]};
            FAIRSMW__COPY(block + fairsmw__at(j, FAIRSMW__LEAF) + i, x, at_once);
        }
    }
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

static inline void fairsmw__replace_farthest(fairsmw__pair *list, size_t size, fairsmw__pair pair) {
    size_t hole = 0;
    for (size_t child = 1; child < size; child = 2 * hole + 1) {
        child += child + 1 < size && list[child + 1].square > list[child].square;
        if (list[child].square <= pair.square) break;
        list[hole] = list[child];
        hole = child;
    }
    list[hole] = pair;
}

/* Adds a pair to its list, if it is nearer than the farthest there, and new. */
static inline void fairsmw__insert(const fairsmw__search *s, fairsmw__pair pair) {
    fairsmw__pair *list = fairsmw__list(s, pair.from);
    if (pair.square >= list->square || s->owner[pair.from] == s->owner[pair.to]) return;
    int known = 0;
    for (int32_t e = 0; s->meets_twice && e < s->nearest; e++) known |= list[e].to == pair.to;
    if (!known) fairsmw__replace_farthest(list, (size_t)s->nearest, pair);
}

/* Offers a block's points to the list of a place. */
static void fairsmw__offer(const fairsmw__search *s, int32_t place, const fairsmw_real *block,
                           const int32_t *places, int32_t count) {
    const fairsmw_real to_beat = fairsmw__list(s, place)->square;
    fairsmw_real d[FAIRSMW__LEAF];
    if (fairsmw__to_block(s->cloud, place, block, d) >= to_beat) return;
    uint8_t nearer[FAIRSMW__LEAF] = {0};
    int32_t found = 0;
    for (int32_t i = 0; i < count; i++) { /* with no branch to mispredict */
        nearer[found] = (uint8_t)i;
        found += d[i] < to_beat;
    }
    for (int32_t i = 0; i < found; i++) {
        const fairsmw__pair pair = {d[nearer[i]], place, places[nearer[i]]};
        fairsmw__insert(s, pair);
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

/* Widens node t's box to take in x. */
static void fairsmw__widen(const fairsmw__cloud *c, int32_t t, const fairsmw_real *x) {
    fairsmw_real *low = FAIRSMW__ROW(c, boxes, 2 * t), *high = low + c->dimensions;
    for (int32_t j = 0; j < c->dimensions; j++) {
        low[j] = FAIRSMW__MIN(low[j], x[j]);
        high[j] = FAIRSMW__MAX(high[j], x[j]);
    }
}

/* Puts a leaf's worth of node t's points in its box, and returns the box's longest side. */
static int32_t fairsmw__sample_box(const fairsmw__cloud *c, int32_t t, fairsmw__span span) {
    fairsmw_real *low = FAIRSMW__ROW(c, boxes, 2 * t), *high = low + c->dimensions;
    for (int32_t j = 0; j < c->dimensions; j++)
        low[j] = high[j] = fairsmw__coordinate(c, c->order[span.end - 1], j);
    for (int32_t i = 0; i < span.length; i += (span.length - 1) / FAIRSMW__LEAF + 1) {
        fairsmw_real *x = FAIRSMW__ROW(c, rows, span.begin + i); /* for good, in a leaf */
        for (int32_t j = 0; j < c->dimensions; j++)
            x[j] = fairsmw__coordinate(c, c->order[span.begin + i], j);
        fairsmw__widen(c, t, x);
    }
    int32_t longest = 0;
    for (int32_t j = 1; j < c->dimensions; j++) {
        const fairsmw_real to_beat = fairsmw__gap(c, longest, high[longest] - low[longest]);
        if (fairsmw__gap(c, j, high[j] - low[j]) > to_beat) longest = j;
    }
    return longest;
}

/* Halves each node along its longest side, and then widens each box to hold its children's. */
static void fairsmw__plant_tree(const fairsmw__cloud *c, uint64_t *random) {
    for (int32_t t = 1; t < 2 * c->leaves; t++) {
        const fairsmw__span span = fairsmw__tree_span(c, t);
        const int32_t longest = fairsmw__sample_box(c, t, span);
        for (int32_t i = span.begin; i < span.end; i++)
            c->key[i] = fairsmw__coordinate(c, c->order[i], longest);
        if (t < c->leaves) fairsmw__split(c, t, c->key, c->order, random);
    }
    for (int32_t corner = 4 * c->leaves - 1; corner >= 4; corner--) /* node t has 2t and 2t + 1 */
        if (fairsmw__tree_span(c, corner / 2).length > 0)
            fairsmw__widen(c, corner / 4, FAIRSMW__ROW(c, boxes, corner));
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

/* Fills the lists of places that share a leaf and the box [low, high]: depth first from that leaf
   outwards, passing over any node that is too far from all of them, or has only their owner. */
static void fairsmw__search_tree(const fairsmw__search *s, fairsmw__span own,
                                 const fairsmw_real *low, const fairsmw_real *high) {
    enum { few_dimensions = 12 }; /* in more, a box rules out too few points to be worth asking */
    const fairsmw__cloud *c = s->cloud;
    const int32_t home = c->leaves + own.begin / FAIRSMW__LEAF;
    int32_t stack[64], depth = 0, visits = 0;
    fairsmw_real widest = FAIRSMW__HUGE;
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
            const fairsmw__pair *worst = fairsmw__list(s, i);
            const fairsmw_real *x = FAIRSMW__ROW(c, rows, i);
            if (c->dimensions > few_dimensions || fairsmw__box_distance(c, x, x, t) < worst->square)
                fairsmw__offer(s, i, block, c->places + span.begin, span.length);
            widest = FAIRSMW__MAX(widest, worst->square);
        }
        if (++visits == s->visits) break;
    }
}

/* The points of a leaf search together, so that each leaf they visit is read from memory once. */
static void fairsmw__search_leaf(void *context, int32_t index) {
    const fairsmw__search *s = (const fairsmw__search *)context;
    const fairsmw__span own = fairsmw__tree_span(s->cloud, s->first + index);
    const fairsmw_real *low = FAIRSMW__ROW(s->cloud, boxes, 2 * (s->first + index));
    if (own.length > 0) fairsmw__search_tree(s, own, low, low + s->cloud->dimensions);
}

static int32_t fairsmw__sampled(const fairsmw__cloud *c, int32_t index) {
    return (int32_t)((int64_t)index * c->n / FAIRSMW__SAMPLE);
}

static void fairsmw__search_sampled(void *context, int32_t index) {
    const fairsmw__search *s = (const fairsmw__search *)context;
    const int32_t place = fairsmw__sampled(s->cloud, index);
    const fairsmw__span own = {place, place + 1, 1};
    const fairsmw_real *x = FAIRSMW__ROW(s->cloud, rows, place);
    fairsmw__search_tree(s, own, x, x);
}

/* ==== Nearest neighbours: the approximate search ============================================== */

#define FAIRSMW__GOAL FAIRSMW__REAL(0.96) /* a recall of 0.95, and twice the sample's error */
#define FAIRSMW__FEW_VISITS 4 /* enough to start descent, or to find a link near the shortest */

/* Splits a node of a random-projection tree (Dasgupta and Freund, 2008) across the line between
   two members a and b, along which |x - a|^2 - |x - b|^2 grows. */
static void fairsmw__project_node(void *context, int32_t index) {
    const fairsmw__search *s = (const fairsmw__search *)context;
    const fairsmw__cloud *c = s->cloud;
    const fairsmw__span span = fairsmw__tree_span(c, s->first + index);
    if (span.length == 0) return;
    uint64_t random = s->seed + (uint64_t)(s->first + index);
    const int32_t a = c->projected[span.begin + fairsmw__random_below(&random, span.length)];
    const int32_t b = c->projected[span.begin + fairsmw__random_below(&random, span.length)];
    fairsmw_real *block = FAIRSMW__ROW(c, spare, index * FAIRSMW__LEAF), to_b[FAIRSMW__LEAF];
    for (int32_t first = span.begin; first < span.end; first += FAIRSMW__LEAF) {
        fairsmw__fill_block(c, c->projected + first, span.end - first, block);
        fairsmw__to_block(c, a, block, c->key + first);
        fairsmw__to_block(c, b, block, to_b);
        for (int32_t i = 0; i < FAIRSMW__LEAF; i++) c->key[first + i] -= to_b[i];
    }
    fairsmw__split(c, s->first + index, c->key, c->projected, &random);
}

/* Nearest-neighbour descent (Dong, Charikar and Li, 2011), a leaf at a time: each member is offered
   the others and all their neighbours. No other leaf's lists are read or written. */
static void fairsmw__descend_leaf(void *context, int32_t index) {
    const fairsmw__search *s = (const fairsmw__search *)context;
    const fairsmw__span leaf = fairsmw__tree_span(s->cloud, s->first + index);
    const int32_t *members = s->cloud->projected + leaf.begin;
    fairsmw_real *block = FAIRSMW__ROW(s->cloud, spare, index * FAIRSMW__LEAF);
    uint32_t seen[256] = {0}; /* a hash set of bits, so sparse that few candidates collide */
    int32_t chosen[FAIRSMW__LEAF] = {0}, count = 0;
    for (int32_t e = -1; e < s->nearest; e++) /* -1 stands for the member itself */
        for (int32_t m = 0; m < leaf.length; m++) {
            const int32_t j = e < 0 ? members[m] : fairsmw__list(s, members[m])[e].to;
            chosen[count] = j;
            count += !(seen[j / 32 % 256] >> j % 32 & 1);
            seen[j / 32 % 256] |= UINT32_C(1) << j % 32;
            const int is_last = e + 1 == s->nearest && m + 1 == leaf.length;
            if (count < (is_last ? 1 : FAIRSMW__LEAF)) continue;
            fairsmw__fill_block(s->cloud, chosen, count, block);
            for (int32_t i = 0; i < leaf.length; i++)
                fairsmw__offer(s, members[i], block, chosen, count);
            count = 0;
        }
}

/* One round: a new tree, descent in its leaves, and each point offered to its own neighbours. */
static fairsmw_status fairsmw__descent_round(fairsmw__search s, fairsmw_real done) {
    const fairsmw__cloud *c = s.cloud;
    s.meets_twice = 1;
    s.seed = fairsmw__random(&c->job->random);
    FAIRSMW__COPY(c->projected, c->places, c->n);
    for (int32_t t = 1; t < c->leaves; t *= 2)
        FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__project_node, t, done, done));
    FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__descend_leaf, c->leaves, done, done));
    for (size_t e = 0; e < fairsmw__at(c->n, s.nearest); e++) {
        const fairsmw__pair back = {c->lists[e].square, c->lists[e].to, c->lists[e].from};
        fairsmw__insert(&s, back);
    }
    return FAIRSMW_OK;
}

/* Ties with the true last neighbour count as found. One more than all is the whole, so that only
   an exact search has a recall of 1. */
static fairsmw_real fairsmw__recall(const fairsmw__search *s) {
    size_t found = 0;
    for (int32_t i = 0; i < FAIRSMW__SAMPLE; i++)
        for (int32_t e = 0; e < s->nearest; e++)
            found +=
                fairsmw__list(s, fairsmw__sampled(s->cloud, i))[e].square <= s->cloud->truth[i];
    return FAIRSMW__REAL(found) / FAIRSMW__REAL(fairsmw__at(FAIRSMW__SAMPLE, s->nearest) + 1);
}

/* Descends until the recall is enough, or for so many rounds. Where that is slow, what is missing
   lies between natural clusters, just where labels will cut, so it goes on a little longer. */
static fairsmw_status fairsmw__descent(fairsmw__search s, int32_t rounds, fairsmw_real *recall) {
    enum { quick = 3, most_extra = 3 }; /* rounds; three more find over half of what is missing */
    const fairsmw__cloud *c = s.cloud;
    fairsmw__clear_lists(&s);
    fairsmw__parallel(c->job, FAIRSMW__SAMPLE, fairsmw__search_sampled, &s);
    for (int32_t i = 0; i < FAIRSMW__SAMPLE; i++)
        c->truth[i] = fairsmw__list(&s, fairsmw__sampled(c, i))->square;
    s.visits = FAIRSMW__FEW_VISITS + s.nearest / FAIRSMW__LEAF; /* so as to fill each list */
    fairsmw__clear_lists(&s);
    FAIRSMW__TRY(fairsmw__each_node(s, fairsmw__search_leaf, c->leaves, 0, 0));
    for (int32_t round = 0;; round++) {
        const int32_t extra = FAIRSMW__MIN(round - quick, (int32_t)most_extra);
        *recall = fairsmw__recall(&s);
        if (*recall >= FAIRSMW__GOAL) rounds = FAIRSMW__MIN(rounds, round + extra);
        if (round >= rounds) return FAIRSMW_OK;
        FAIRSMW__TRY(fairsmw__descent_round(s, *recall));
    }
}

/* Fills the lists: by descent, if allowed, unless it falls short for the price of brute force. */
static fairsmw_status fairsmw__find_nearest(const fairsmw__cloud *c, int approximate,
                                            fairsmw_real *recall) {
    enum { round_cost = 2 * FAIRSMW__LEAF }; /* in distances for each listed point */
    enum { usual_rounds = 8 };               /* with fewer to spend, descent is not worth trying */
    FAIRSMW_ASSERT(c->nearest >= 0);
    const int32_t rounds = c->n / round_cost / (c->nearest + 1);
    const fairsmw__search s = {c, c->places, c->places, c->nearest, 0, 0, 0, 0};
    if (approximate && rounds >= usual_rounds) FAIRSMW__TRY(fairsmw__descent(s, rounds, recall));
    const fairsmw_real done = *recall;
    if (done >= FAIRSMW__GOAL) return FAIRSMW_OK;
    *recall = 1;
    if (c->nearest == 0) return FAIRSMW_OK;
    fairsmw__clear_lists(&s);
    return fairsmw__each_node(s, fairsmw__search_leaf, c->leaves, done, 1);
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
            if (sign != 0) continue;
            c->copies[*slot]++;
            fairsmw__join(c, (*edges)++, i, *slot, FAIRSMW__REAL(c->nearest));
        }
    }
    for (size_t slot = 0; slot < slots; slot++)
        if (table[slot] >= 0) c->order[distinct++] = table[slot];
    return distinct;
}

static int32_t fairsmw__copies(const fairsmw__cloud *c, int32_t place) {
    return c->job->options.connect ? c->copies[c->order[place]] : 1;
}

/* The mean distance to a list's `nearest` nearest, of which each counts with its copies. Those that
   this leaves out move to the end of the list. */
static fairsmw_real fairsmw__local_scale(const fairsmw__cloud *c, fairsmw__pair *list) {
    int32_t size = c->nearest, surplus = -c->nearest;
    for (int32_t e = 0; e < size; e++) surplus += fairsmw__copies(c, list[e].to);
    while (surplus >= fairsmw__copies(c, list->to)) {
        const fairsmw__pair farthest = *list;
        surplus -= fairsmw__copies(c, farthest.to);
        size--;
        fairsmw__replace_farthest(list, (size_t)size, list[size]);
        list[size] = farthest;
    }
    fairsmw_real sum = 0;
    for (int32_t e = 0; e < size; e++) {
        const int32_t count = fairsmw__copies(c, list[e].to) - (e == 0 ? surplus : 0);
        sum += FAIRSMW__REAL(count) * fairsmw__sqrt(list[e].square);
    }
    return sum / FAIRSMW__REAL(c->nearest);
}

/* Adds the lists' edges, with weights by local scaling (Zelnik-Manor and Perona, 2004). With
   `connect`, one that is too long for that holds -d^2 for now. */
static void fairsmw__weigh_lists(const fairsmw__cloud *c, int exact, int connect, size_t *edges) {
    const fairsmw__pair *const end = c->lists + fairsmw__at(c->n, c->nearest);
    fairsmw_real *s = c->key, farthest = -fairsmw__log(FAIRSMW__FAINT);
    for (int32_t i = 0; i < c->n && c->nearest > 0; i++)
        s[i] = fairsmw__local_scale(c, c->lists + fairsmw__at(i, c->nearest));
    for (const fairsmw__pair *p = c->lists; p < end; p++) {
        const fairsmw_real reach = c->lists[fairsmw__at(p->to, c->nearest)].square;
        if (exact && p->to < p->from && p->square < reach) continue; /* listed both ways */
        const int32_t i = c->order[p->from], j = c->order[p->to];
        const fairsmw_real scale = s[p->from] * s[p->to];
        fairsmw_real w = p->square == 0 ? 1 : connect ? -p->square : FAIRSMW__FAINT;
        if (p->square < farthest * scale) w = fairsmw__exp(-p->square / scale);
        if (connect && w > 0)
            w *= fairsmw__sqrt(FAIRSMW__REAL((int64_t)c->copies[i] * c->copies[j]));
        fairsmw__join(c, (*edges)++, i, j, w);
    }
}

/* Gives each edge that holds -d^2 a weight that falls as 1 / d^2, or more slowly if the longest
   would then be lost in the rounding of a cut's sum. */
static void fairsmw__weigh_long_edges(fairsmw_real *w, size_t edges) {
    const fairsmw_real above = 100, below = 1000000; /* the range about a middling edge's weight */
    fairsmw_real mean = 0, longest = -FAIRSMW__HUGE, count = 0; /* of log d^2 */
    for (size_t e = 0; e < edges; e++) {
        if (w[e] > 0) continue;
        const fairsmw_real length = fairsmw__log(FAIRSMW__TINY - w[e]);
        mean += (length - mean) / ++count;
        longest = FAIRSMW__MAX(longest, length);
    }
    const fairsmw_real room = fairsmw__log(below),
                       power = room / FAIRSMW__MAX(longest - mean, room);
    for (size_t e = 0; e < edges; e++) {
        if (w[e] > 0) continue;
        const fairsmw_real length = fairsmw__log(FAIRSMW__TINY - w[e]);
        w[e] = FAIRSMW__FAINT / (1 / above + fairsmw__exp(power * (length - mean)));
    }
}

/* Joins the sets of a pair's two ends. Returns whether they were apart. */
static int fairsmw__unite(int32_t *parent, fairsmw__pair pair) {
    const int32_t a = fairsmw__find(parent, pair.from), b = fairsmw__find(parent, pair.to);
    parent[FAIRSMW__MAX(a, b)] = FAIRSMW__MIN(a, b);
    return a != b;
}

/* Adds a minimum spanning tree of the pieces, as long edges (Boruvka, 1926). Leaves may give up
   before they meet the nearest piece, so a few scouts first search the whole tree. */
static fairsmw_status fairsmw__link_pieces(const fairsmw__cloud *c, int32_t visits, size_t *edges) {
    enum { scouts = 64 }; /* of the sample; together they cost what one more visit would */
    fairsmw__search exact = {c, c->piece, c->run, 1, 0, 0, 0, 0}, s = exact;
    s.visits = visits;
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
        for (int32_t i = 0; i < FAIRSMW__SAMPLE; i += FAIRSMW__SAMPLE / scouts)
            fairsmw__search_sampled(&exact, i);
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
    c->copies = FAIRSMW__TAKE(arena, int32_t, c->n, connect);
    c->places = FAIRSMW__TAKE(arena, int32_t, c->n, 1);
    c->projected = FAIRSMW__TAKE(arena, int32_t, c->n, approximate);
    c->piece = FAIRSMW__TAKE(arena, int32_t, c->n, connect);
    c->run = FAIRSMW__TAKE(arena, int32_t, c->n, connect);
    c->rows = FAIRSMW__TAKE(arena, fairsmw_real, c->n, c->dimensions);
    c->blocks = FAIRSMW__TAKE(arena, fairsmw_real, c->job->stride + FAIRSMW__LEAF, c->dimensions);
    c->boxes = FAIRSMW__TAKE(arena, fairsmw_real, 4 * c->leaves, c->dimensions);
    c->truth = FAIRSMW__TAKE(arena, fairsmw_real, FAIRSMW__SAMPLE, approximate);
    c->key = FAIRSMW__TAKE(arena, fairsmw_real, c->n + approximate * FAIRSMW__LEAF, 1);
    c->spare = FAIRSMW__TAKE(arena, fairsmw_real, approximate * FAIRSMW__BATCH, block);
    c->lists = FAIRSMW__TAKE(arena, fairsmw__pair, c->n, c->nearest);
}

/* Adds all of the graph's edges to the list. */
static fairsmw_status fairsmw__join_nearest(fairsmw__job *job, fairsmw__cloud *c, size_t *edges) {
    enum { many_visits = 128 }; /* keeps linking near-linear where the boxes all overlap */
    fairsmw_details *details = &job->details;
    for (int32_t i = 0; i < c->n; i++) c->order[i] = c->places[i] = i;
    if (job->options.connect) c->n = details->distinct_points = fairsmw__merge_equal(c, edges);
    c->nearest = FAIRSMW__MIN(c->nearest, c->n - 1);
    while (c->leaves / 2 * FAIRSMW__LEAF >= c->n) c->leaves /= 2;
    fairsmw__plant_tree(c, &job->random);
    FAIRSMW__TRY(fairsmw__find_nearest(c, job->options.approximate, &details->recall));
    const int exact = details->recall == 1;
    fairsmw__weigh_lists(c, exact, job->options.connect, edges);
    if (!job->options.connect) return FAIRSMW_OK;
    return fairsmw__link_pieces(c, exact ? many_visits : FAIRSMW__FEW_VISITS, edges);
}
/* ==== Small dense matrices ==================================================================== */

/* Held by rows. `size` may be less than the `stride` that there is room for. */
typedef struct fairsmw__matrix {
    fairsmw_real *entries;
    int32_t size, stride;
} fairsmw__matrix;

static fairsmw_real *fairsmw__row(const fairsmw__matrix *B, int32_t i) {
    return B->entries + fairsmw__at(i, B->stride);
}

#define FAIRSMW__ENTRY(B, i, j) fairsmw__row(B, i)[j]

static fairsmw__matrix fairsmw__take_matrix(fairsmw__arena *arena, int32_t size) {
    const fairsmw__matrix B = {FAIRSMW__TAKE(arena, fairsmw_real, size, size), size, size};
    return B;
}

static void fairsmw__clear(const fairsmw__matrix *B) {
    FAIRSMW__ZERO(B->entries, fairsmw__at(B->stride, B->stride));
}

static fairsmw_real fairsmw__short_dot(int32_t n, const fairsmw_real *x, const fairsmw_real *y) {
    fairsmw_real even = 0, odd = 0;
    for (int32_t i = 1; i < n; i += 2) {
        even += x[i - 1] * y[i - 1];
        odd += x[i] * y[i];
    }
    return even + odd + (n % 2 ? x[n - 1] * y[n - 1] : 0);
}

/* Row i of Cholesky's B = L L', in place: L below the diagonal, L' above it, and 1 / L_ii on it. A
   row that depends on earlier ones gets 0 there, which leaves it out of every solve. */
static void fairsmw__cholesky_step(const fairsmw__matrix *B, int32_t i) {
    fairsmw_real *row = fairsmw__row(B, i);
    const fairsmw_real rounding = FAIRSMW__MAX(256 * FAIRSMW__EPSILON * row[i], FAIRSMW__TINY);
    for (int32_t j = 0; j < i; j++) {
        fairsmw_real *above = fairsmw__row(B, j);
        above[i] = row[j] = (row[j] - fairsmw__short_dot(j, row, above)) * above[j];
    }
    const fairsmw_real pivot = row[i] - fairsmw__short_dot(i, row, row);
    row[i] = pivot > rounding ? 1 / fairsmw__sqrt(pivot) : 0;
}

/* Column j of Gaussian elimination with partial pivoting, in place, with the pivot's inverse on the
   diagonal. A pivot smaller than `least` is raised to it. */
static void fairsmw__lu_step(const fairsmw__matrix *B, int32_t *swaps, int32_t j,
                             fairsmw_real least) {
    fairsmw_real *top = fairsmw__row(B, j);
    swaps[j] = j;
    for (int32_t i = j + 1; i < B->size; i++)
        if (fairsmw__abs(FAIRSMW__ENTRY(B, i, j)) > fairsmw__abs(FAIRSMW__ENTRY(B, swaps[j], j)))
            swaps[j] = i;
    for (int32_t c = 0; c < B->size; c++)
        FAIRSMW__SWAP(fairsmw_real, top[c], FAIRSMW__ENTRY(B, swaps[j], c));
    top[j] = 1 / (fairsmw__abs(top[j]) < least ? least : top[j]);
    for (int32_t i = j + 1; i < B->size; i++) {
        fairsmw_real *row = fairsmw__row(B, i);
        const fairsmw_real factor = row[j] *= top[j];
        for (int32_t c = j + 1; c < B->size; c++) row[c] -= factor * top[c];
    }
}

/* Solves with the upper triangle of a factored matrix. */
static void fairsmw__back_substitute(const fairsmw__matrix *B, fairsmw_real *x) {
    for (int32_t i = B->size - 1; i >= 0; i--) {
        const fairsmw_real *row = fairsmw__row(B, i);
        x[i] = (x[i] - fairsmw__short_dot(B->size - i - 1, row + i + 1, x + i + 1)) * row[i];
    }
}

/* x = B^-1 x, where B was factored by LU with these swaps, or with none by Cholesky. */
static void fairsmw__solve_small(const fairsmw__matrix *B, const int32_t *swaps, fairsmw_real *x) {
    for (int32_t i = 0; i < B->size; i++) {
        if (swaps) FAIRSMW__SWAP(fairsmw_real, x[i], x[swaps[i]]);
        x[i] -= fairsmw__short_dot(i, fairsmw__row(B, i), x);
        if (!swaps) x[i] *= FAIRSMW__ENTRY(B, i, i);
    }
    fairsmw__back_substitute(B, x);
}

/* ==== Small eigenproblems: the sorted Schur form ============================================== */

/* S = Q T Q', brought by Givens rotations to upper triangular form, but for a 2 x 2 block on the
   diagonal for each complex pair. For symmetric T, S is diagonal and Q's rows are eigenvectors.
   One more row of S, below the last, is carried along: the eigensolver keeps residuals there. */
typedef struct fairsmw__schur {
    const fairsmw__kernels *kernels;
    fairsmw__matrix S, Q; /* Q's rows are padded for the kernel that rotates them */
    int by_modulus;       /* sort by modulus, not by real part */
    fairsmw_real noise;   /* entries this small count as 0 */
} fairsmw__schur;

enum {
    FAIRSMW__BULGE = 3,    /* the furthest that a QR step fills in below the diagonal */
    FAIRSMW__QR_STEPS = 90 /* for one eigenvalue; then it is left to the true residuals to object */
};

/* Takes the leading `size` rows and columns of S as T, so that Q = I. */
static void fairsmw__start_schur(fairsmw__schur *s, int32_t size, int by_modulus) {
    fairsmw_real largest = 0;
    s->S.size = s->Q.size = size;
    FAIRSMW__ZERO(s->Q.entries, fairsmw__at(size, s->Q.stride));
    for (int32_t i = 0; i < size; i++) {
        FAIRSMW__ENTRY(&s->Q, i, i) = 1;
        for (int32_t j = 0; j < size; j++)
            largest = FAIRSMW__MAX(largest, fairsmw__abs(FAIRSMW__ENTRY(&s->S, i, j)));
    }
    s->by_modulus = by_modulus;
    s->noise = FAIRSMW__EPSILON * largest + FAIRSMW__TINY;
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
        g.c = x / square * g.length; /* the division need not wait for the root */
        g.s = y / square * g.length;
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

/* Rotates coordinates i and j of S and Q so that (x, y) would become (length, 0). S must be 0
   further than `band` below its diagonal, but for the extra row. */
static void fairsmw__similarity(const fairsmw__schur *s, int32_t band, int32_t i, int32_t j,
                                fairsmw_real x, fairsmw_real y) {
    if (y == 0) return;
    const fairsmw__matrix *S = &s->S;
    const fairsmw_real scale = fairsmw__abs(x) + fairsmw__abs(y);
    const fairsmw__rotation g = fairsmw__givens(x / scale, y / scale);
    const int32_t left = FAIRSMW__MAX(FAIRSMW__MIN(i, j) - band, 0);
    const int32_t rows = FAIRSMW__MIN(FAIRSMW__MAX(i, j) + band + 1, S->size);
    fairsmw__rotate(g, S->size - left, 1, fairsmw__row(S, i) + left, fairsmw__row(S, j) + left);
    fairsmw__rotate(g, rows, S->stride, S->entries + i, S->entries + j);
    fairsmw__rotate(g, 1, 1, fairsmw__row(S, S->size) + i, fairsmw__row(S, S->size) + j);
    fairsmw__rotate_vectors(s, g, i, j);
}

/* Clears all below the subdiagonal, the extra row included, from the bottom up. */
static void fairsmw__to_hessenberg(const fairsmw__schur *s) {
    for (int32_t i = s->S.size; i > 1; i--) {
        fairsmw_real *row = fairsmw__row(&s->S, i);
        for (int32_t j = 0; j + 1 < i; j++) {
            fairsmw__similarity(s, s->S.size, j + 1, j, row[j + 1], row[j]);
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
        d[i] += g.s * t;
        d[i + 1] -= g.s * t;
        x = e[i] = g.c * t - e[i];
        if (i + 1 < last) {
            bulge = g.s * e[i + 1];
            e[i + 1] *= g.c;
        }
        fairsmw__rotate(g, 1, 1, b + i, b + i + 1);
        fairsmw__rotate_vectors(s, g, i, i + 1);
    }
}

/* The Schur form of a symmetric tridiagonal S, falling. d and e are scratch. */
static void fairsmw__symmetric_schur(const fairsmw__schur *s, fairsmw_real *d, fairsmw_real *e) {
    const int32_t m = s->S.size;
    fairsmw_real *b = fairsmw__row(&s->S, m);
    for (int32_t i = 0; i < m; i++) d[i] = FAIRSMW__ENTRY(&s->S, i, i);
    for (int32_t i = 0; i < m; i++) e[i] = FAIRSMW__ENTRY(&s->S, i + 1, i);
    for (int32_t last = m - 1; last > 0; last--)
        for (int step = 0; step < FAIRSMW__QR_STEPS; step++) {
            int32_t first = last;
            while (first > 0 && fairsmw__abs(e[first - 1]) > s->noise) first--;
            if (first == last) break;
            fairsmw__tridiagonal_step(s, d, e, b, first, last);
        }
    FAIRSMW__ZERO(s->S.entries, fairsmw__at(m, s->S.stride));
    for (int32_t i = 0; i < m; i++) {
        int32_t top = i;
        for (int32_t j = i + 1; j < m; j++) top = d[j] > d[top] ? j : top;
        FAIRSMW__ENTRY(&s->S, i, i) = d[top];
        if (top == i) continue;
        const fairsmw__rotation exchange = {0, 1, 0};
        d[top] = d[i];
        fairsmw__rotate(exchange, 1, 1, b + i, b + top);
        fairsmw__rotate_vectors(s, exchange, i, top);
    }
}

/* The width of the diagonal block that starts at i. */
static int32_t fairsmw__block(const fairsmw__matrix *S, int32_t i) {
    return i + 1 < S->size && FAIRSMW__ENTRY(S, i + 1, i) != 0 ? 2 : 1;
}

/* The least count from `count` up that does not split a complex pair. */
static int32_t fairsmw__whole_blocks(const fairsmw__matrix *S, int32_t count) {
    return count - 1 + fairsmw__block(S, count - 1);
}

/* Eigenvalue i's real part, or its modulus. A pair's block [a b; c a] has a +- sqrt(bc). */
static fairsmw_real fairsmw__key(const fairsmw__schur *s, int32_t i) {
    const fairsmw__matrix *S = &s->S;
    const fairsmw_real a = FAIRSMW__ENTRY(S, i, i);
    if (!s->by_modulus) return a;
    if (i > 0 && fairsmw__block(S, i - 1) == 2) i--;
    if (fairsmw__block(S, i) == 1) return fairsmw__abs(a);
    return fairsmw__sqrt(a * a - FAIRSMW__ENTRY(S, i, i + 1) * FAIRSMW__ENTRY(S, i + 1, i));
}

/* Gives the 2 x 2 block at i an equal diagonal, or splits it if its eigenvalues are real. */
static void fairsmw__standardize_block(const fairsmw__schur *s, int32_t i) {
    fairsmw_real *top = fairsmw__row(&s->S, i) + i, *low = fairsmw__row(&s->S, i + 1) + i;
    if (fairsmw__abs(low[0]) > s->noise) {
        const fairsmw_real gap = low[1] - top[0], sum = top[1] + low[0];
        const fairsmw_real root = fairsmw__sqrt(gap * gap + sum * sum);
        fairsmw__similarity(s, FAIRSMW__BULGE, i, i + 1, sum < 0 ? sum - root : sum + root, gap);
        const fairsmw_real b = fairsmw__abs(top[1]), c = fairsmw__abs(low[0]);
        const int opposite = (top[1] < 0) != (low[0] < 0);
        if (opposite && FAIRSMW__MIN(b, c) > s->noise) return;
        if (opposite && b < c) fairsmw__similarity(s, FAIRSMW__BULGE, i, i + 1, 0, 1);
        if (!opposite)
            fairsmw__similarity(s, FAIRSMW__BULGE, i, i + 1, fairsmw__sqrt(b), fairsmw__sqrt(c));
    }
    low[0] = 0;
}

/* One Francis step on rows first..last of a Hessenberg S: a double shift by the eigenvalues of the
   last 2 x 2 block, moved by `nudge`, whose bulge is chased down the diagonal. */
static void fairsmw__francis_step(const fairsmw__schur *s, int32_t first, int32_t last,
                                  fairsmw_real nudge) {
    const fairsmw__matrix *S = &s->S;
    const fairsmw_real *top = fairsmw__row(S, first) + first, *next = top + S->stride;
    const fairsmw_real p = top[0] - FAIRSMW__ENTRY(S, last - 1, last - 1) - nudge;
    const fairsmw_real q = top[0] - FAIRSMW__ENTRY(S, last, last) - nudge;
    const fairsmw_real x = p * q + top[1] * next[0] -
                           FAIRSMW__ENTRY(S, last, last - 1) * FAIRSMW__ENTRY(S, last - 1, last);
    const fairsmw_real y = p + q + next[1] - top[0], z = FAIRSMW__ENTRY(S, first + 2, first + 1);
    const fairsmw_real below = next[0] * (z == 0 ? y : fairsmw__sqrt(y * y + z * z));
    fairsmw__similarity(s, FAIRSMW__BULGE, first + 1, first + 2, y, z);
    fairsmw__similarity(s, FAIRSMW__BULGE, first, first + 1, x, below);
    for (int32_t j = first; j + 1 < last; j++)
        for (int32_t i = FAIRSMW__MIN(j + 3, last); i > j + 1; i--) {
            fairsmw__similarity(s, FAIRSMW__BULGE, i - 1, i, FAIRSMW__ENTRY(S, i - 1, j),
                                FAIRSMW__ENTRY(S, i, j));
            FAIRSMW__ENTRY(S, i, j) = 0;
        }
}

/* Solves S_ii X - X S_jj = R for the blocks at i and j. X holds R on entry, row by row. */
static void fairsmw__sylvester(const fairsmw__schur *s, int32_t i, int32_t j, fairsmw_real *X) {
    const fairsmw__matrix *S = &s->S;
    const int32_t p = fairsmw__block(S, i), q = fairsmw__block(S, j);
    fairsmw_real entries[16] = {0};
    int32_t swaps[4];
    const fairsmw__matrix K = {entries, p * q, 4};
    for (int32_t r = 0; r < p; r++)
        for (int32_t c = 0; c < q; c++) {
            fairsmw_real *equation = fairsmw__row(&K, r * q + c);
            for (int32_t t = 0; t < p; t++) equation[t * q + c] += FAIRSMW__ENTRY(S, i + r, i + t);
            for (int32_t t = 0; t < q; t++) equation[r * q + t] -= FAIRSMW__ENTRY(S, j + t, j + c);
        }
    for (int32_t c = 0; c < K.size; c++) fairsmw__lu_step(&K, swaps, c, s->noise);
    fairsmw__solve_small(&K, swaps, X);
}

/* Exchanges the block at i with the next: [X; -I] spans the latter's invariant subspace, and the
   rotations that make it triangular bring that to the front. */
static void fairsmw__swap_blocks(const fairsmw__schur *s, int32_t i) {
    const int32_t p = fairsmw__block(&s->S, i), q = fairsmw__block(&s->S, i + p);
    fairsmw_real X[8] = {0};
    for (int32_t r = 0; r < p; r++)
        for (int32_t c = 0; c < q; c++) X[r * q + c] = FAIRSMW__ENTRY(&s->S, i + r, i + p + c);
    fairsmw__sylvester(s, i, i + p, X);
    for (int32_t c = 0; c < q; c++) X[(p + c) * q + c] = -1;
    for (int32_t c = 0; c < q; c++)
        for (int32_t r = c + 1; r < p + q; r++) {
            fairsmw_real *top = &X[fairsmw__at(c, q)], *low = &X[fairsmw__at(r, q)];
            if (low[c] == 0) continue;
            fairsmw__similarity(s, FAIRSMW__BULGE, i + c, i + r, top[c], low[c]);
            fairsmw__rotate(fairsmw__givens(top[c], low[c]), q, 1, top, low);
        }
    for (int32_t r = q; r < p + q; r++) FAIRSMW__ZERO(fairsmw__row(&s->S, i + r) + i, q);
    if (q == 2) fairsmw__standardize_block(s, i);
    if (p == 2) fairsmw__standardize_block(s, i + q);
}

/* The Schur form of a Hessenberg S, by falling key. */
static void fairsmw__general_schur(const fairsmw__schur *s) {
    const fairsmw__matrix *S = &s->S;
    enum { period = 10 }; /* a nudge so often breaks a cycle */
    for (int32_t last = S->size - 1, steps = 0; last > 0;) {
        int32_t first = last;
        while (first > 0 && fairsmw__abs(FAIRSMW__ENTRY(S, first, first - 1)) > s->noise) first--;
        if (++steps > FAIRSMW__QR_STEPS) first = last;
        if (first > 0) FAIRSMW__ENTRY(S, first, first - 1) = 0;
        if (first < last - 1) {
            fairsmw__francis_step(s, first, last,
                                  steps % period ? 0 : FAIRSMW__ENTRY(S, last, last - 1));
            continue;
        }
        if (first < last) fairsmw__standardize_block(s, first);
        last = first - 1;
        steps = 0;
    }
    for (int32_t pass = 0, sorted = 0; !sorted && pass < S->size; pass++) {
        sorted = 1;
        for (int32_t i = 0; i + fairsmw__block(S, i) < S->size; i += fairsmw__block(S, i)) {
            if (fairsmw__key(s, i + fairsmw__block(S, i)) <= fairsmw__key(s, i) + s->noise)
                continue;
            fairsmw__swap_blocks(s, i);
            sorted = 0;
        }
    }
}

/* Row j of X becomes S's eigenvector j, by back substitution; a pair's rows are its real and
   imaginary parts. Copies of one eigenvalue, coupled only by noise, keep their Schur vectors. */
static void fairsmw__eigenvectors(const fairsmw__schur *s, const fairsmw__matrix *X) {
    const fairsmw__matrix *S = &s->S;
    fairsmw__clear(X);
    for (int32_t j = 0, q; j < S->size; j += q) {
        q = fairsmw__block(S, j);
        for (int32_t c = j; c < j + q; c++) FAIRSMW__ENTRY(X, c, c) = 1;
        for (int32_t i = j, p; i > 0;) {
            p = i > 1 ? fairsmw__block(S, i - 2) : 1;
            i -= p;
            fairsmw_real x[4] = {0}, coupling = 0;
            for (int32_t e = 0; e < p * q; e++) {
                x[e] = -fairsmw__short_dot(j + q, fairsmw__row(S, i + e / q),
                                           fairsmw__row(X, j + e % q));
                coupling += fairsmw__abs(x[e]);
            }
            const fairsmw_real gap = FAIRSMW__ENTRY(S, i, i) - FAIRSMW__ENTRY(S, j, j);
            if (coupling <= s->noise && gap <= 16 * s->noise) continue;
            fairsmw__sylvester(s, i, j, x);
            for (int32_t e = 0; e < p * q; e++) FAIRSMW__ENTRY(X, j + e % q, i + e / q) = x[e];
        }
    }
}

/* ==== Long vectors ============================================================================ */

/* A long vector has an entry for each node, and zeros up to job->stride. A pass gives each chunk of
   its rows to a function named _chunk, and adds up in order the sums that they leave in `partial`.
 */
typedef struct fairsmw__space {
    fairsmw__job *job;
    fairsmw_real *partial;
} fairsmw__space;

/* A tall matrix, as a list of its columns. */
typedef struct fairsmw__columns {
    const fairsmw_real *const *x;
    int32_t count;
} fairsmw__columns;

static fairsmw__columns fairsmw__range(fairsmw_real *const *X, int32_t first, int32_t last) {
    const fairsmw__columns columns = {(const fairsmw_real *const *)X + first, last - first};
    return columns;
}

/* The arguments of the passes below, as their chunks get them. */
typedef struct fairsmw__pass {
    const fairsmw__space *space;
    fairsmw__columns X;
    const fairsmw_real *in; /* v or c */
    fairsmw_real scale, *w;
    int measures;
} fairsmw__pass;

static void fairsmw__dots_chunk(void *context, int32_t chunk) {
    const fairsmw__pass *pass = (const fairsmw__pass *)context;
    const fairsmw__job *job = pass->space->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    fairsmw_real *sums = pass->space->partial + fairsmw__at(chunk, pass->X.count);
    for (int32_t j = 0; j < pass->X.count; j++)
        sums[j] = job->kernels.dot(rows.length, pass->X.x[j] + rows.begin, pass->in + rows.begin);
}

/* c = X'v. */
static void fairsmw__dots(const fairsmw__space *space, fairsmw__columns X, const fairsmw_real *v,
                          fairsmw_real *c) {
    fairsmw__pass pass = {space, X, v, 0, NULL, 0};
    fairsmw__parallel(space->job, space->job->chunks, fairsmw__dots_chunk, &pass);
    fairsmw__add_up(space->partial, space->job->chunks, X.count);
    FAIRSMW__COPY(c, space->partial, X.count);
}

static fairsmw_real fairsmw__dot(const fairsmw__space *space, const fairsmw_real *x,
                                 const fairsmw_real *y) {
    const fairsmw__columns X = {&x, 1};
    fairsmw_real dot;
    fairsmw__dots(space, X, y, &dot);
    return dot;
}

static void fairsmw__update_chunk(void *context, int32_t chunk) {
    enum { streams = 12 }; /* the most vectors that a prefetcher follows well */
    const fairsmw__pass *pass = (const fairsmw__pass *)context;
    const fairsmw__kernels *kernels = &pass->space->job->kernels;
    const fairsmw__span rows = fairsmw__chunk(pass->space->job, chunk);
    const fairsmw_real *x[streams] = {pass->w};
    fairsmw_real factor[streams] = {pass->scale}, *w = pass->w + rows.begin;
    int32_t j = 0;
    do {
        int32_t count = 1;
        for (; j < pass->X.count && count < streams; j++, count++) {
            x[count] = pass->X.x[j];
            factor[count] = -pass->in[j];
        }
        kernels->combine(rows.length, count, factor, x, rows.begin, w);
        factor[0] = 1;
    } while (j < pass->X.count);
    if (pass->measures) pass->space->partial[chunk] = kernels->dot(rows.length, w, w);
}

/* w = scale w - X c. Writes its new length, unless that is NULL. */
static void fairsmw__update(const fairsmw__space *space, fairsmw_real scale, fairsmw_real *w,
                            fairsmw__columns X, const fairsmw_real *c, fairsmw_real *length) {
    fairsmw__pass pass = {space, X, c, scale, NULL, length != NULL};
    pass.w = w;
    fairsmw__parallel(space->job, space->job->chunks, fairsmw__update_chunk, &pass);
    if (length) *length = fairsmw__sqrt(fairsmw__sum(space->partial, space->job->chunks));
}

static void fairsmw__scale(const fairsmw__space *space, fairsmw_real factor, fairsmw_real *w) {
    const fairsmw__columns none = {NULL, 0};
    fairsmw__update(space, factor, w, none, NULL, NULL);
}

static void fairsmw__randomize_chunk(void *context, int32_t chunk) {
    const fairsmw__pass *pass = (const fairsmw__pass *)context;
    const fairsmw__span rows = fairsmw__chunk(pass->space->job, chunk);
    uint64_t state = fairsmw__scramble(pass->space->job->random + (uint64_t)chunk);
    for (int32_t i = rows.begin; i < rows.end; i++) pass->w[i] = fairsmw__random_signed(&state);
    FAIRSMW__ZERO(pass->w + rows.end, rows.begin + rows.length - rows.end);
}

static void fairsmw__randomize(const fairsmw__space *space, fairsmw_real *w) {
    fairsmw__pass pass = {space, {NULL, 0}, NULL, 0, NULL, 0};
    pass.w = w;
    fairsmw__random(&space->job->random);
    fairsmw__parallel(space->job, space->job->chunks, fairsmw__randomize_chunk, &pass);
}

/* ==== Accelerator: the sparse product, which is plain CSR with low_memory ===================== */

/* A copy of W, in slices. Its nodes are renumbered: row i of every long vector stands for node[i].
   With low_memory or in a lean build there is no copy, node is NULL, and the caller's CSR serves.
 */
typedef struct fairsmw__sparse {
    const fairsmw__job *job;
    int32_t *node, *row_of, *column;
    uint32_t *length;
    fairsmw_real *weight;
    size_t *start; /* of each chunk's entries */
} fairsmw__sparse;

static void fairsmw__sparse_layout(fairsmw__job *job, fairsmw__sparse *W) {
    fairsmw__arena *arena = &job->arena;
    W->job = job;
    if (FAIRSMW__LEAN || job->options.low_memory) return;
    W->node = FAIRSMW__TAKE(arena, int32_t, job->stride, 1);
    W->row_of = FAIRSMW__TAKE(arena, int32_t, job->stride, 1);
    W->length = FAIRSMW__TAKE(arena, uint32_t, job->stride, 1);
    W->start = FAIRSMW__TAKE(arena, size_t, job->chunks + 1, 1);
    W->column = FAIRSMW__TAKE(arena, int32_t, job->entries, 1);
    if (job->weighted) W->weight = FAIRSMW__TAKE(arena, fairsmw_real, job->entries, 1);
}

static int fairsmw__is_copy(const fairsmw__sparse *W) { return !FAIRSMW__LEAN && W->node; }

static int32_t fairsmw__node(const fairsmw__sparse *W, int32_t row) {
    return fairsmw__is_copy(W) ? W->node[row] : row;
}

static int32_t fairsmw__row_of(const fairsmw__sparse *W, int32_t node) {
    return fairsmw__is_copy(W) ? W->row_of[node] : node;
}

/* Numbers the nodes breadth first (Cuthill and McKee, 1969), so that the product finds a row's
   neighbours in the cache. Gives up, and returns 0, if the front grows too wide for that. */
static int fairsmw__number_breadth_first(const fairsmw__sparse *W) {
    const fairsmw_graph *graph = &W->job->graph;
    const int32_t widest = graph->n / 8; /* small worlds pass it within a few steps */
    int32_t *queue = W->node, *seen = W->row_of, queued = 0;
    FAIRSMW__ZERO(seen, graph->n);
    for (int32_t next = 0, root = 0; next < graph->n; next++) {
        if (queued - next > widest) return 0;
        if (queued == next) {
            while (seen[root]) root++;
            seen[root] = 1;
            queue[queued++] = root;
        }
        for (size_t e = graph->offsets[queue[next]]; e < graph->offsets[queue[next] + 1]; e++) {
            const int32_t j = graph->neighbors[e];
            if (!seen[j]) queue[queued++] = j;
            seen[j] = 1;
        }
    }
    return 1;
}

static uint32_t fairsmw__row_length(const fairsmw__sparse *W, int32_t row) {
    const size_t *offset = W->job->graph.offsets + W->node[row];
    return (uint32_t)(offset[1] - offset[0]);
}

/* Sorts a chunk's rows by falling length: a radix sort, with row_of as its other buffer. */
static void fairsmw__sort_chunk(void *context, int32_t chunk) {
    const fairsmw__sparse *W = (const fairsmw__sparse *)context;
    const fairsmw__span rows = fairsmw__chunk(W->job, chunk);
    int32_t *sorted = W->row_of + rows.begin;
    uint32_t *length = W->length, any = 0;
    size_t entries = 0;
    FAIRSMW__ZERO(length + rows.end, rows.begin + rows.length - rows.end);
    for (int shift = 0;; shift += 8) {
        for (int32_t i = rows.begin; i < rows.end; i++)
            any |= length[i] = fairsmw__row_length(W, i);
        if (shift == 32 || any >> shift == 0) break;
        uint16_t start[257] = {0};
        for (int32_t i = rows.begin; i < rows.end; i++) start[(~length[i] >> shift & 255) + 1]++;
        for (int digit = 1; digit < 256; digit++)
            start[digit] = (uint16_t)(start[digit] + start[digit - 1]);
        for (int32_t i = rows.begin; i < rows.end; i++)
            sorted[start[~length[i] >> shift & 255]++] = W->node[i];
        FAIRSMW__COPY(W->node + rows.begin, sorted, rows.end - rows.begin);
    }
    for (int32_t i = rows.begin; i < rows.end; i++) entries += length[i];
    W->start[chunk + 1] = entries;
}

/* Copies `count` of the graph's entries into the slices, `step` apart. */
static inline void fairsmw__copy_entries(const fairsmw__sparse *W, size_t from, size_t count,
                                         size_t to, size_t step) {
    const int32_t *neighbors = W->job->graph.neighbors, *row_of = W->row_of;
    int32_t *column = W->column;
    for (size_t e = 0; e < count; e++) column[to + e * step] = row_of[neighbors[from + e]];
    for (size_t e = 0; W->weight && e < count; e++)
        W->weight[to + e * step] = fairsmw__weight(W->job, from + e);
}

static void fairsmw__slice_chunk(void *context, int32_t chunk) {
    const fairsmw__sparse *W = (const fairsmw__sparse *)context;
    const fairsmw__span rows = fairsmw__chunk(W->job, chunk);
    const int32_t slice = W->job->kernels.slice;
    size_t start = W->start[chunk];
    for (int32_t first = rows.begin; first < rows.end; first += slice) {
        const size_t shared = FAIRSMW__MIN(W->length[first + slice - 1], FAIRSMW__RUN);
        size_t rest = start + shared * (size_t)slice;
        for (int32_t i = first; i < FAIRSMW__MIN(first + slice, rows.end); i++) {
            const size_t from = W->job->graph.offsets[W->node[i]], extra = W->length[i] - shared;
            fairsmw__copy_entries(W, from, shared, start + (size_t)(i - first), (size_t)slice);
            fairsmw__copy_entries(W, from + shared, extra, rest, 1);
            rest += extra;
        }
        start = rest;
    }
}

/* Makes the copy. A rough solve has too few products to repay the search for a better order. */
static void fairsmw__prepare_sparse(fairsmw__sparse *W) {
    const fairsmw__job *job = W->job;
    if (!fairsmw__is_copy(W)) return;
    if (job->rough || job->chunks == 1 || !fairsmw__number_breadth_first(W))
        for (int32_t i = 0; i < job->n; i++) W->node[i] = i;
    fairsmw__parallel(job, job->chunks, fairsmw__sort_chunk, W);
    for (int32_t i = 0; i < job->n; i++) W->row_of[W->node[i]] = i;
    W->start[0] = 0;
    for (int32_t chunk = 0; chunk < job->chunks; chunk++) W->start[chunk + 1] += W->start[chunk];
    fairsmw__parallel(job, job->chunks, fairsmw__slice_chunk, W);
}

/* y = W x on a chunk's rows. */
static void fairsmw__sparse_rows(const fairsmw__sparse *W, int32_t chunk, const fairsmw_real *x,
                                 fairsmw_real *y) {
    const fairsmw__job *job = W->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    const size_t *offsets = job->graph.offsets;
    if (fairsmw__is_copy(W)) {
        const fairsmw__slices slices = {W->length + rows.begin, W->column + W->start[chunk],
                                        W->weight ? W->weight + W->start[chunk] : NULL};
        job->kernels.product(rows.length, slices, x, y + rows.begin);
        return;
    }
    fairsmw__slices csr = {NULL, job->graph.neighbors + offsets[rows.begin],
                           job->weighted ? job->graph.weights + offsets[rows.begin] : NULL};
    FAIRSMW__ZERO(y + rows.end, rows.begin + rows.length - rows.end);
    for (int32_t i = rows.begin; i < rows.end; i++)
        y[i] = fairsmw__rest_of_row(&csr, offsets[i + 1] - offsets[i], job->unit, x);
}

/* ==== F from the groups' counts =============================================================== */

/* Row v of N counts node v's members in each group. Then F = N P, where P takes from each of an
   attribute's entries their mean by shares. So F z and F'y each cost one pass over the members,
   however many groups there are. */
typedef struct fairsmw__membership {
    const fairsmw__sparse *W; /* for its order of rows */
    int32_t p;                /* N's columns; one more takes the members that constrain nothing */
    uint16_t start[FAIRSMW_MAX_ATTRIBUTES + 1]; /* each attribute's first column, and then p */
    uint16_t *column_of;                        /* each group's column */
    uint16_t *column;    /* for each attribute, each row's; NULL on a merged graph */
    fairsmw_real *share; /* of each column's group */
} fairsmw__membership;

/* Gives a column to each group that has a member, unless it is its attribute's only one. */
static void fairsmw__number_columns(fairsmw__membership *N) {
    const fairsmw__job *job = N->W->job;
    const uint16_t none = UINT16_MAX;
    for (int32_t g = 0; g < job->h + job->attributes; g++) N->column_of[g] = none;
    for (int32_t a = 0; a < job->attributes; a++) {
        const int constrains = job->options.method != FAIRSMW_SC && fairsmw__present(job, a) > 1;
        const fairsmw_real known = FAIRSMW__REAL(fairsmw__known(job, a));
        for (int32_t g = job->start[a]; constrains && g < job->start[a + 1]; g++) {
            if (job->group_size[g] == 0) continue;
            N->share[N->p] = FAIRSMW__REAL(job->group_size[g]) / known;
            N->column_of[g] = (uint16_t)N->p++;
        }
        N->start[a + 1] = (uint16_t)N->p;
    }
    for (int32_t g = 0; g < job->h + job->attributes; g++)
        if (N->column_of[g] == none) N->column_of[g] = (uint16_t)N->p;
}

/* Fills in `column` for these rows. */
static void fairsmw__list_columns(const fairsmw__membership *N, fairsmw__span rows) {
    const fairsmw__job *job = N->W->job;
    for (int32_t a = 0; N->column && a < job->attributes; a++) {
        uint16_t *column = N->column + fairsmw__at(a, job->stride);
        for (int32_t i = rows.begin; i < rows.end; i++) {
            const int32_t m = fairsmw__node(N->W, i) * job->attributes + a;
            column[i] = N->column_of[fairsmw__member(job, m).group];
        }
        for (int32_t i = rows.end; i < rows.begin + rows.length; i++) column[i] = (uint16_t)N->p;
    }
}

/* z = P z, and 0 after it. */
static void fairsmw__center(const fairsmw__membership *N, fairsmw_real *z) {
    for (const uint16_t *start = N->start; start[0] < N->p; start++) {
        const fairsmw_real mean =
            fairsmw__short_dot(start[1] - start[0], N->share + start[0], z + start[0]);
        for (int32_t s = start[0]; s < start[1]; s++) z[s] -= mean;
    }
    z[N->p] = 0;
}

/* z = P'z. */
static void fairsmw__center_sums(const fairsmw__membership *N, fairsmw_real *z) {
    for (const uint16_t *start = N->start; start[0] < N->p; start++) {
        const fairsmw_real total = fairsmw__sum(z + start[0], start[1] - start[0]);
        for (int32_t s = start[0]; s < start[1]; s++) z[s] -= N->share[s] * total;
    }
}

/* y = N z on these rows. */
static void fairsmw__spread_rows(const fairsmw__membership *N, fairsmw__span rows,
                                 const fairsmw_real *z, fairsmw_real *y) {
    const fairsmw__job *job = N->W->job;
    const int32_t end = rows.begin + rows.length;
    if (N->column) {
        const uint16_t *column = N->column;
        for (int32_t i = rows.begin; i < end; i += 4) FAIRSMW__FOUR(r, y[i + r] = z[column[i + r]]);
        for (int32_t a = 1; a < job->attributes; a++) {
            column += job->stride;
            for (int32_t i = rows.begin; i < rows.end; i++) y[i] += z[column[i]];
        }
        return;
    }
    FAIRSMW__ZERO(y + rows.begin, rows.length);
    for (int32_t i = rows.begin; i < rows.end; i++) {
        const int32_t *first = job->first + fairsmw__node(N->W, i);
        for (const fairsmw__members *m = job->members + first[0]; m < job->members + first[1]; m++)
            y[i] += FAIRSMW__REAL(m->count) * z[N->column_of[m->group]];
    }
}

/* z = these rows' part of N'(scale y). A scale of NULL is 1. */
static void fairsmw__gather_rows(const fairsmw__membership *N, fairsmw__span rows,
                                 const fairsmw_real *scale, const fairsmw_real *y,
                                 fairsmw_real *z) {
    const fairsmw__job *job = N->W->job;
    FAIRSMW__ZERO(z, N->p + 1);
    for (int32_t a = 0; N->column && a < job->attributes; a++) {
        const uint16_t *column = N->column + fairsmw__at(a, job->stride);
        if (scale)
            for (int32_t i = rows.begin; i < rows.end; i++) z[column[i]] += scale[i] * y[i];
        else
            for (int32_t i = rows.begin; i < rows.end; i++) z[column[i]] += y[i];
    }
    for (int32_t i = rows.begin; !N->column && i < rows.end; i++) {
        const int32_t *first = job->first + fairsmw__node(N->W, i);
        const fairsmw_real term = scale ? scale[i] * y[i] : y[i];
        for (const fairsmw__members *m = job->members + first[0]; m < job->members + first[1]; m++)
            z[N->column_of[m->group]] += FAIRSMW__REAL(m->count) * term;
    }
}

/* ==== The operator: its parts in all six methods ============================================== */

/* Write G = A + shift I and M = GF / shift = F + AF / shift; M's scale cancels in U. Where F'x = 0,
   F'G x = F'A x, so the paper's U x less shift x is

       A x - M (F'M)^-1 F'A x,

   which loses no digits to the shift. It is A x, moved along M until it meets the constraint too.
   From here on U is this, and each method seeks its leading eigenvectors among those with F'x = 0.
   The baselines move along F, the shortest way, which is the limit of a large shift. A merged graph
   is the small one of a rough solve, where a node stands for many.

   method    A = left W right + diagonal    F's rows scaled by        shift
   sym       D^-1/2 W D^-1/2                D^-1/2 on a merged graph  2
   rw        D^-1 W                                                   2
   aff       W                                                        n max(W)
   sc        D^-1/2 W D^-1/2                there is no F
   fairsc    W - D                                                    infinite, so that M = F
   sfairsc   D^-1/2 W D^-1/2                D^-1/2                    infinite */
#define FAIRSMW__FEW_GROUPS 9 /* beyond it, columns of F and M cost more than a second product */

typedef struct fairsmw__operator {
    fairsmw__space space;
    fairsmw__sparse W;
    fairsmw__membership N;
    int symmetric;
    fairsmw_real inverse_shift;
    fairsmw_real *degree; /* becomes whichever of the next four the method has; NULL is none */
    const fairsmw_real *left, *right, *diagonal, *row_scale;

    int few_groups;        /* only then are F and M stored, so that nothing grows as n h */
    int32_t columns, rank; /* of F */
    fairsmw_real *F[FAIRSMW__FEW_GROUPS - 1], *M[FAIRSMW__FEW_GROUPS - 1];
    fairsmw__matrix FF, FM; /* F'F and F'M, factored */
    int32_t *swaps;         /* of F'M's factors, if it is not symmetric */

    fairsmw_real *z, *scaled, *Fz; /* scratch: one short vector and two long */
} fairsmw__operator;

static int fairsmw__stores_F(const fairsmw__operator *op) {
    return !FAIRSMW__LEAN && op->few_groups;
}

/* `sums` is the most that the caller's own passes add up at once. */
static void fairsmw__operator_layout(fairsmw__job *job, int32_t sums, fairsmw__operator *op) {
    fairsmw__arena *arena = &job->arena;
    const int32_t h = job->options.method == FAIRSMW_SC ? 1 : job->h, stride = job->stride;
    FAIRSMW__ZERO(op, 1);
    op->space.job = job;
    op->space.partial = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, FAIRSMW__MAX(sums, h + 1));
    fairsmw__sparse_layout(job, &op->W);
    op->N.W = &op->W;
    op->N.column_of = FAIRSMW__TAKE(arena, uint16_t, job->h + job->attributes, 1);
    if (!job->members) op->N.column = FAIRSMW__TAKE(arena, uint16_t, job->attributes, stride);
    op->N.share = FAIRSMW__TAKE(arena, fairsmw_real, h, 1);
    op->degree = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
    op->few_groups = !job->options.low_memory && h <= FAIRSMW__FEW_GROUPS;
    for (int32_t s = 0; fairsmw__stores_F(op) && s < h - 1; s++) {
        op->F[s] = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
        op->M[s] = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
    }
    op->FF = fairsmw__take_matrix(arena, h + 1);
    op->FM = fairsmw__take_matrix(arena, h + 1);
    if (job->options.method == FAIRSMW_RW) op->swaps = FAIRSMW__TAKE(arena, int32_t, h, 1);
    op->z = FAIRSMW__TAKE(arena, fairsmw_real, h + 1, 1);
    op->scaled = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
    if (!fairsmw__stores_F(op)) op->Fz = FAIRSMW__TAKE(arena, fairsmw_real, stride, 1);
}

/* What each chunk of a pass is given: a long x and a short z to read, and y to write. */
typedef struct fairsmw__operands {
    const fairsmw__operator *op;
    const fairsmw_real *x, *z;
    fairsmw_real *y;
} fairsmw__operands;

static void fairsmw__each_chunk(const fairsmw__operator *op, fairsmw_task task,
                                const fairsmw_real *x, const fairsmw_real *z, fairsmw_real *y) {
    fairsmw__operands operands = {op, x, z, NULL};
    operands.y = y;
    fairsmw__parallel(op->space.job, op->space.job->chunks, task, &operands);
}

/* y = scale x on these rows, unless the scale is NULL. */
static void fairsmw__scale_rows(const fairsmw__operator *op, fairsmw__span rows,
                                const fairsmw_real *scale, const fairsmw_real *x, fairsmw_real *y) {
    const int32_t i = rows.begin;
    if (scale) op->space.job->kernels.rescale(rows.length, scale + i, x + i, y + i);
}

/* y = right x. */
static void fairsmw__right_chunk(void *context, int32_t chunk) {
    const fairsmw__operands *in = (const fairsmw__operands *)context;
    const fairsmw__span rows = fairsmw__chunk(in->op->space.job, chunk);
    fairsmw__scale_rows(in->op, rows, in->op->right, in->x, in->y);
}

/* y = left W x + diagonal x. */
static void fairsmw__multiply_chunk(void *context, int32_t chunk) {
    const fairsmw__operands *in = (const fairsmw__operands *)context;
    const fairsmw__operator *op = in->op;
    const fairsmw__span rows = fairsmw__chunk(op->space.job, chunk);
    fairsmw__sparse_rows(&op->W, chunk, in->x, in->y);
    fairsmw__scale_rows(op, rows, op->left, in->y, in->y);
    if (op->diagonal)
        for (int32_t i = rows.begin; i < rows.end; i++) in->y[i] += op->diagonal[i] * in->x[i];
}

/* y = A x. No method has both a right and a diagonal. */
static void fairsmw__multiply(const fairsmw__operator *op, const fairsmw_real *x, fairsmw_real *y) {
    if (op->right) fairsmw__each_chunk(op, fairsmw__right_chunk, x, NULL, op->scaled);
    fairsmw__each_chunk(op, fairsmw__multiply_chunk, op->right ? op->scaled : x, NULL, y);
}

/* y = N z, with its rows scaled as F's are. */
static void fairsmw__spread_chunk(void *context, int32_t chunk) {
    const fairsmw__operands *in = (const fairsmw__operands *)context;
    const fairsmw__span rows = fairsmw__chunk(in->op->space.job, chunk);
    fairsmw__spread_rows(&in->op->N, rows, in->z, in->y);
    fairsmw__scale_rows(in->op, rows, in->op->row_scale, in->y, in->y);
}

/* y = N P z, which is the sum of z[g] times group g's column of F. It overwrites z. */
static void fairsmw__spread(const fairsmw__operator *op, fairsmw_real *z, fairsmw_real *y) {
    fairsmw__center(&op->N, z);
    fairsmw__each_chunk(op, fairsmw__spread_chunk, NULL, z, y);
}

/* ==== Accelerator: many groups, with neither F nor M stored =================================== */

static void fairsmw__gather_chunk(void *context, int32_t chunk) {
    const fairsmw__operands *in = (const fairsmw__operands *)context;
    const fairsmw__operator *op = in->op;
    fairsmw__gather_rows(&op->N, fairsmw__chunk(op->space.job, chunk), op->row_scale, in->x,
                         in->y + fairsmw__at(chunk, op->N.p + 1));
}

/* z = F'x = P'N'x. */
static void fairsmw__gather(const fairsmw__operator *op, const fairsmw_real *x, fairsmw_real *z) {
    fairsmw__each_chunk(op, fairsmw__gather_chunk, x, NULL, op->space.partial);
    fairsmw__add_up(op->space.partial, op->space.job->chunks, op->N.p + 1);
    FAIRSMW__COPY(z, op->space.partial, op->N.p);
    fairsmw__center_sums(&op->N, z);
}

/* y = right (x - Fz / shift). */
static void fairsmw__offset_chunk(void *context, int32_t chunk) {
    const fairsmw__operands *in = (const fairsmw__operands *)context;
    const fairsmw__operator *op = in->op;
    const fairsmw__span rows = fairsmw__chunk(op->space.job, chunk);
    const fairsmw_real factor[2] = {1, -op->inverse_shift}, *terms[2] = {in->x, op->Fz};
    op->space.job->kernels.combine(rows.length, 2, factor, terms, rows.begin, in->y + rows.begin);
    fairsmw__scale_rows(op, rows, op->right, in->y, in->y);
}

/* y -= F z. Given the x for which y = A x, it is y -= M z instead, at the cost of a second product:
   A x - M z = A (x - F z / shift) - F z. */
static void fairsmw__subtract_by_groups(const fairsmw__operator *op, const fairsmw_real *x,
                                        fairsmw_real *z, fairsmw_real *y) {
    const fairsmw_real one = 1;
    fairsmw__spread(op, z, op->Fz);
    if (x) {
        fairsmw__each_chunk(op, fairsmw__offset_chunk, x, NULL, op->scaled);
        fairsmw__each_chunk(op, fairsmw__multiply_chunk, op->scaled, NULL, y);
    }
    fairsmw__update(&op->space, 1, y, fairsmw__range(&op->Fz, 0, 1), &one, NULL);
}

static fairsmw_real fairsmw__entry_or_one(const fairsmw_real *diagonal, int32_t i) {
    return diagonal ? diagonal[i] : 1;
}

/* B += weight (row i of N)' (row j of N). */
static void fairsmw__add_pairs(const fairsmw__membership *N, int32_t i, int32_t j,
                               fairsmw_real weight, const fairsmw__matrix *B) {
    const fairsmw__job *job = N->W->job;
    if (N->column) {
        const size_t stride = (size_t)job->stride, end = fairsmw__at(job->attributes, job->stride);
        for (size_t a = (size_t)i; a < end; a += stride)
            for (size_t b = (size_t)j; b < end; b += stride)
                FAIRSMW__ENTRY(B, N->column[a], N->column[b]) += weight;
        return;
    }
    const int32_t *u = job->first + fairsmw__node(N->W, i);
    const int32_t *v = job->first + fairsmw__node(N->W, j);
    for (const fairsmw__members *a = job->members + u[0]; a < job->members + u[1]; a++)
        for (const fairsmw__members *b = job->members + v[0]; b < job->members + v[1]; b++)
            FAIRSMW__ENTRY(B, N->column_of[a->group], N->column_of[b->group]) +=
                weight * FAIRSMW__REAL(a->count) * FAIRSMW__REAL(b->count);
}

/* Adds what B holds to `sum`, and clears B. */
static void fairsmw__flush(const fairsmw__matrix *B, const fairsmw__matrix *sum) {
    for (size_t e = 0; e < fairsmw__at(B->size + 1, B->stride); e++) {
        const fairsmw_real recent = B->entries[e];
        B->entries[e] = 0;
        sum->entries[e] += recent;
    }
}

/* B += N'A N / shift, or without `edges` N'N, where N's rows are scaled as F's are. Short sums
   gather in `recent`, so that float loses no digits to a long one. */
static fairsmw_status fairsmw__tabulate(const fairsmw__operator *op, int edges,
                                        const fairsmw__matrix *recent, const fairsmw__matrix *B) {
    fairsmw__job *job = op->space.job;
    const size_t run = FAIRSMW__MAX(fairsmw__at(B->size + 1, B->stride), FAIRSMW__RUN);
    size_t pending = 0;
    for (int32_t i = 0; i < job->n; i++) {
        if (i % FAIRSMW__CHUNK == 0 && fairsmw__cancelled(job, FAIRSMW_STAGE_PREPARE, 0))
            return FAIRSMW_CANCELLED;
        const size_t *offset = job->graph.offsets + fairsmw__node(&op->W, i);
        const size_t end = edges ? offset[1] : offset[0] + 1;
        fairsmw_real left = fairsmw__entry_or_one(op->row_scale, i);
        if (edges) left *= op->inverse_shift * fairsmw__entry_or_one(op->left, i);
        for (size_t e = offset[0]; e < end; e++) {
            const int32_t j = edges ? fairsmw__row_of(&op->W, job->graph.neighbors[e]) : i;
            fairsmw_real right = fairsmw__entry_or_one(op->row_scale, j);
            if (edges) right *= fairsmw__weight(job, e) * fairsmw__entry_or_one(op->right, j);
            fairsmw__add_pairs(&op->N, i, j, left * right, recent);
            if (++pending < run) continue;
            fairsmw__flush(recent, B);
            pending = 0;
        }
    }
    fairsmw__flush(recent, B);
    return FAIRSMW_OK;
}

/* B = P'B P. An attribute's columns of F add up to 0, which would make that singular, so each also
   adds a multiple of share share'. That changes no F z, and raises the rank by one. */
static void fairsmw__center_table(const fairsmw__membership *N, const fairsmw__matrix *B,
                                  fairsmw_real *total) {
    for (const uint16_t *start = N->start; start[0] < N->p; start++) {
        fairsmw_real trace = 0;
        FAIRSMW__ZERO(total, N->p);
        for (int32_t s = start[0]; s < start[1]; s++) {
            trace += FAIRSMW__ENTRY(B, s, s);
            fairsmw__center_sums(N, fairsmw__row(B, s));
            for (int32_t t = 0; t < N->p; t++) total[t] += FAIRSMW__ENTRY(B, s, t);
        }
        for (int32_t t = start[0]; t < start[1]; t++)
            total[t] -= (trace > 0 ? trace : 1) * N->share[t];
        for (int32_t s = start[0]; s < start[1]; s++)
            for (int32_t t = 0; t < N->p; t++) FAIRSMW__ENTRY(B, s, t) -= N->share[s] * total[t];
    }
}

/* F'F and F'M from sums by pair of groups, in one pass over the edges. */
static fairsmw_status fairsmw__form_tables(fairsmw__operator *op) {
    const fairsmw__job *job = op->space.job;
    const fairsmw__membership *N = &op->N;
    const fairsmw__matrix *FF = &op->FF, *FM = &op->FM;
    op->columns = op->FF.size = op->FM.size = N->p;
    if (N->p == 0) return FAIRSMW_OK;
    fairsmw__clear(FF);
    fairsmw__clear(FM);
    if (op->inverse_shift > 0) FAIRSMW__TRY(fairsmw__tabulate(op, 1, FF, FM));
    FAIRSMW__TRY(fairsmw__tabulate(op, 0, op->inverse_shift > 0 ? FF : FM, FF));
    for (int32_t g = 0; N->column && !op->row_scale && g < job->h; g++) /* float stops at 2^24 */
        FAIRSMW__ENTRY(FF, N->column_of[g], N->column_of[g]) = FAIRSMW__REAL(job->group_size[g]);
    for (size_t e = 0; e < fairsmw__at(N->p, FF->stride); e++) FM->entries[e] += FF->entries[e];
    fairsmw__center_table(N, FF, op->z);
    fairsmw__center_table(N, FM, op->z);
    for (int32_t a = 0; a < job->attributes; a++) op->rank -= N->start[a] < N->start[a + 1];
    return FAIRSMW_OK;
}

/* ==== Applying the operator =================================================================== */

/* z = F'x. */
static void fairsmw__violation(const fairsmw__operator *op, const fairsmw_real *x,
                               fairsmw_real *z) {
    if (op->columns == 0) return;
    if (fairsmw__stores_F(op))
        fairsmw__dots(&op->space, fairsmw__range(op->F, 0, op->columns), x, z);
    else
        fairsmw__gather(op, x, z);
}

/* y -= F z. It may overwrite z. */
static void fairsmw__subtract_F(const fairsmw__operator *op, fairsmw_real *z, fairsmw_real *y) {
    if (op->columns == 0) return;
    if (fairsmw__stores_F(op))
        fairsmw__update(&op->space, 1, y, fairsmw__range(op->F, 0, op->columns), z, NULL);
    else
        fairsmw__subtract_by_groups(op, NULL, z, y);
}

/* y -= M z, where y = A x. It may overwrite z. */
static void fairsmw__subtract_M(const fairsmw__operator *op, const fairsmw_real *x, fairsmw_real *z,
                                fairsmw_real *y) {
    if (op->columns == 0) return;
    if (fairsmw__stores_F(op))
        fairsmw__update(&op->space, 1, y, fairsmw__range(op->M, 0, op->columns), z, NULL);
    else
        fairsmw__subtract_by_groups(op, op->inverse_shift > 0 ? x : NULL, z, y);
}

static void fairsmw__count_product(fairsmw__job *job) {
    job->report.products += job->report.products < INT32_MAX;
}

/* y = U x = A x - M (F'M)^-1 F'A x. U is dense, and never formed. */
static void fairsmw__woodbury(const fairsmw__operator *op, const fairsmw_real *x, fairsmw_real *y) {
    fairsmw_real *z = op->z;
    fairsmw__multiply(op, x, y);                 /* y = A x */
    fairsmw__violation(op, y, z);                /* z = F'y */
    fairsmw__solve_small(&op->FM, op->swaps, z); /* z = (F'M)^-1 z */
    fairsmw__subtract_M(op, x, z, y);            /* y -= M z */
    fairsmw__count_product(op->space.job);
}

/* x -= F (F'F)^-1 F'x: the nearest vector that meets the constraint. */
static void fairsmw__project(const fairsmw__operator *op, fairsmw_real *x) {
    fairsmw__violation(op, x, op->z);
    fairsmw__solve_small(&op->FF, NULL, op->z);
    fairsmw__subtract_F(op, op->z, x);
}

/* ==== Setting the operator up ================================================================= */

/* Each row's degree, and its columns of N. */
static void fairsmw__describe_chunk(void *context, int32_t chunk) {
    const fairsmw__operator *op = (const fairsmw__operator *)context;
    const fairsmw__span rows = fairsmw__chunk(op->space.job, chunk);
    for (int32_t i = rows.begin; i < rows.end; i++)
        op->degree[i] = fairsmw__degree(op->space.job, fairsmw__node(&op->W, i));
    FAIRSMW__ZERO(op->degree + rows.end, rows.begin + rows.length - rows.end);
    fairsmw__list_columns(&op->N, rows);
}

/* Turns the degrees into the method's diagonal matrices, as in the operator's table. */
static void fairsmw__choose_scalings(fairsmw__operator *op) {
    fairsmw__job *job = op->space.job;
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
        if (op->symmetric) op->right = d;
        if (method == FAIRSMW_SFAIRSC || (method == FAIRSMW_SYM && job->members)) op->row_scale = d;
    }
    if (method == FAIRSMW_SYM || method == FAIRSMW_RW) {
        job->report.shift = 2;
        op->inverse_shift = 1 / job->report.shift;
    }
}

/* With few groups: F, M = F + A F / shift, F'F and F'M. An attribute's columns would add up to 0,
   so its largest group goes without. */
static void fairsmw__form_columns(fairsmw__operator *op) {
    const fairsmw__membership *N = &op->N;
    for (const uint16_t *start = N->start; start[0] < N->p; start++) {
        int32_t largest = start[0];
        for (int32_t s = start[0]; s < start[1]; s++)
            if (N->share[s] > N->share[largest]) largest = s;
        for (int32_t s = start[0]; s < start[1]; s++) {
            if (s == largest) continue;
            for (int32_t t = 0; t < N->p; t++) op->z[t] = FAIRSMW__REAL(t == s);
            fairsmw__spread(op, op->z, op->F[op->columns++]);
        }
    }
    const fairsmw_real minus_one = -1;
    op->FF.size = op->FM.size = op->columns;
    for (int32_t t = 0; t < op->columns; t++) {
        fairsmw__violation(op, op->F[t], fairsmw__row(&op->FF, t));
        if (op->inverse_shift == 0) {
            op->M[t] = op->F[t];
            continue;
        }
        fairsmw__multiply(op, op->F[t], op->M[t]);
        fairsmw__update(&op->space, op->inverse_shift, op->M[t], fairsmw__range(op->F, t, t + 1),
                        &minus_one, NULL);
        fairsmw__violation(op, op->M[t], op->z);
        for (int32_t s = 0; s < op->columns; s++) FAIRSMW__ENTRY(&op->FM, s, t) = op->z[s];
    }
}

/* Factors F'F, which shows F's rank, and then F'M. A column that depends on others, as when one
   attribute refines another, gets a huge diagonal there, so that no solve uses it. */
static fairsmw_status fairsmw__factor(fairsmw__operator *op) {
    enum { silence = 32 }; /* steps between calls of the progress callback */
    const int32_t p = op->columns, steps = op->inverse_shift > 0 ? 2 * p : p;
    for (int32_t step = 0; step < steps; step++) {
        const fairsmw_real done = FAIRSMW__REAL(step) / FAIRSMW__REAL(steps);
        if (step % silence == silence - 1 &&
            fairsmw__cancelled(op->space.job, FAIRSMW_STAGE_PREPARE, done))
            return FAIRSMW_CANCELLED;
        if (step < p) {
            fairsmw__cholesky_step(&op->FF, step);
            if (FAIRSMW__ENTRY(&op->FF, step, step) > 0)
                op->rank++;
            else
                FAIRSMW__ENTRY(&op->FM, step, step) = 1 / FAIRSMW__TINY;
        } else if (op->symmetric) {
            fairsmw__cholesky_step(&op->FM, step - p);
        } else { /* its entries are counts of nodes */
            fairsmw__lu_step(&op->FM, op->swaps, step - p, FAIRSMW__EPSILON);
        }
    }
    if (op->inverse_shift == 0) op->FM = op->FF;
    return FAIRSMW_OK;
}

/* Algorithm 4's first steps: G, F, M and the factors of F'M. */
static fairsmw_status fairsmw__prepare_operator(fairsmw__operator *op) {
    fairsmw__job *job = op->space.job;
    if (fairsmw__cancelled(job, FAIRSMW_STAGE_PREPARE, 0)) return FAIRSMW_CANCELLED;
    fairsmw__prepare_sparse(&op->W);
    fairsmw__number_columns(&op->N);
    fairsmw__parallel(job, job->chunks, fairsmw__describe_chunk, op);
    fairsmw__choose_scalings(op);
    if (fairsmw__stores_F(op))
        fairsmw__form_columns(op);
    else
        FAIRSMW__TRY(fairsmw__form_tables(op));
    return fairsmw__factor(op);
}

/* ==== The Krylov basis ======================================================================== */

/* The Chebyshev polynomial of this degree on [center - radius, center + radius]. A learner may take
   it to be fairsmw__no_filter, the identity. */
typedef struct fairsmw__filter {
    int32_t degree;
    fairsmw_real center, radius;
} fairsmw__filter;

static const fairsmw__filter fairsmw__no_filter = {1, 0, 1};

/* For partial reorthogonalization. A learner may take the threshold to be 0. */
typedef struct fairsmw__monitor {
    fairsmw_real *sketch;   /* a random mix of all that a new vector should be orthogonal to */
    fairsmw_real threshold; /* the largest |sketch'v| let by; 0 orthogonalizes every vector */
    int grows;              /* whether new vectors join the sketch */
    int due;                /* whether the next is to be orthogonalized, whatever it shows */
} fairsmw__monitor;

/* The basis keeps filter(U) V = V T + v b', where V = V[0 .. size) and v = V[size] are orthonormal
   and b' is the row of T below its last. T is tridiagonal if U is symmetric (Lanczos), and
   Hessenberg if not (Arnoldi). Its eigenvalues, the Ritz values, approach those of filter(U). Every
   vector of the basis meets the constraint. */
typedef struct fairsmw__solver {
    fairsmw__job *job;
    fairsmw__operator op;
    fairsmw__filter filter;
    fairsmw__monitor monitor;
    int32_t k, dimension; /* the eigenpairs wanted, and those that meet the constraint */
    int32_t size, capacity;
    fairsmw_real **V;
    fairsmw__matrix T;
    fairsmw__schur ritz;  /* T's Schur form; its extra row holds the Ritz vectors' residuals */
    fairsmw_real *values; /* U's eigenvalues at the end, and scratch before */

    fairsmw_real goal, norm; /* the residual aimed for is their product; norm estimates |U| */
    fairsmw_real bottom;     /* the least Ritz value of U so far */
    fairsmw_real lag;        /* ln(residual / that aimed for) at the last check */
    fairsmw_real wait;       /* steps from that check to the next */
    int32_t began;           /* the count of products when this Krylov space was started */
    int cancelled;

    fairsmw_real *c, *spare[2], *tiles; /* scratch: coefficients in V, vectors, rows of V */
} fairsmw__solver;

static void fairsmw__solver_layout(fairsmw__job *job, fairsmw__solver *s) {
    fairsmw__arena *arena = &job->arena;
    /* More room saves products, but makes each restart dearer. */
    const int64_t k = job->k, roomy = job->options.low_memory ? k + k / 4 + 11 : 3 * k / 2 + 22;
    const int32_t m = (int32_t)FAIRSMW__MIN(roomy, job->n);
    FAIRSMW__ZERO(s, 1);
    s->job = job;
    s->capacity = m;
    fairsmw__operator_layout(job, m + 1, &s->op);
    s->V = FAIRSMW__TAKE(arena, fairsmw_real *, m + 1, 1);
    const int32_t spacing = job->stride | FAIRSMW__PAD; /* so as not to share cache sets */
    fairsmw_real *columns = FAIRSMW__TAKE(arena, fairsmw_real, m + 1, spacing);
    for (int32_t j = 0; columns && j <= m; j++) s->V[j] = columns + fairsmw__at(j, spacing);
    s->monitor.sketch = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    s->T = fairsmw__take_matrix(arena, m + 1);
    s->ritz.kernels = &job->kernels;
    s->ritz.S = fairsmw__take_matrix(arena, m + 1);
    s->ritz.Q = fairsmw__take_matrix(arena, (m + 15) / 16 * 16);
    s->values = FAIRSMW__TAKE(arena, fairsmw_real, m + 1, 1);
    s->c = FAIRSMW__TAKE(arena, fairsmw_real, m + 1, 2);
    for (int i = 0; i < 2; i++) s->spare[i] = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    s->tiles = FAIRSMW__TAKE(arena, fairsmw_real,
                             FAIRSMW__MIN(job->chunks, FAIRSMW__PARTS) * FAIRSMW__PAD, m + 1);
}

/* Reports progress, and returns whether the caller has cancelled, now or before. */
static int fairsmw__solver_cancelled(fairsmw__solver *s, fairsmw_real done) {
    s->cancelled = s->cancelled || fairsmw__cancelled(s->job, FAIRSMW_STAGE_SOLVE, done);
    return s->cancelled;
}

/* Classical Gram-Schmidt against V[first .. last): c = V'w, and w -= V c. Returns |w|. */
static fairsmw_real fairsmw__gram_schmidt(const fairsmw__solver *s, int32_t first, int32_t last,
                                          fairsmw_real *w, fairsmw_real *c) {
    fairsmw_real length;
    fairsmw__dots(&s->op.space, fairsmw__range(s->V, first, last), w, c);
    fairsmw__update(&s->op.space, 1, w, fairsmw__range(s->V, first, last), c, &length);
    return length;
}

/* Makes V[j] meet the constraint, be orthogonal to those before it and have length 1. Adds its
   parts along those to `parts`, unless NULL. Returns the length that it had left, or 0 if that was
   no more than `noise`. A round that takes away more than it leaves has lost digits, and is
   repeated (Daniel, Gragg, Kaufman and Stewart, 1976). */
static fairsmw_real fairsmw__orthonormalize(const fairsmw__solver *s, int32_t j, fairsmw_real noise,
                                            fairsmw_real *parts) {
    enum { rounds = 3 }; /* two suffice unless only noise is left */
    for (int round = 0; round < rounds; round++) {
        fairsmw__project(&s->op, s->V[j]);
        const fairsmw_real length = fairsmw__gram_schmidt(s, 0, j, s->V[j], s->c);
        for (int32_t i = 0; parts && i < j; i++) parts[i] += s->c[i];
        if (length <= noise) break;
        if (length * length < fairsmw__short_dot(j, s->c, s->c)) continue;
        fairsmw__scale(&s->op.space, 1 / length, s->V[j]);
        return length;
    }
    return 0;
}

/* V[j] = a random unit vector that meets the constraint and is orthogonal to those before it. */
static void fairsmw__draw(const fairsmw__solver *s, int32_t j) {
    enum { tries = 8 }; /* in a tiny space, one may fall within the others' span */
    for (int i = 0; i < tries; i++) {
        fairsmw__randomize(&s->op.space, s->V[j]);
        fairsmw__project(&s->op, s->V[j]); /* and again below, as this may take most of it */
        if (fairsmw__orthonormalize(s, j, FAIRSMW__EPSILON, NULL) > 0) return;
    }
}

typedef struct fairsmw__basis_change {
    const fairsmw__solver *solver;
    int32_t count, parts;
} fairsmw__basis_change;

static void fairsmw__change_basis_part(void *context, int32_t part) {
    const fairsmw__basis_change *change = (const fairsmw__basis_change *)context;
    const fairsmw__solver *s = change->solver;
    const fairsmw__columns V = fairsmw__range(s->V, 0, s->ritz.Q.size);
    const int64_t tiles = s->job->stride / FAIRSMW__PAD;
    fairsmw_real *tile = s->tiles + fairsmw__at(part * FAIRSMW__PAD, s->capacity + 1);
    for (int64_t t = tiles * part / change->parts; t < tiles * (part + 1) / change->parts; t++) {
        const int32_t at = (int32_t)t * FAIRSMW__PAD;
        for (int32_t i = 0; i < change->count; i++)
            s->job->kernels.combine(FAIRSMW__PAD, V.count, fairsmw__row(&s->ritz.Q, i), V.x, at,
                                    tile + fairsmw__at(i, FAIRSMW__PAD));
        for (int32_t i = 0; i < change->count; i++)
            FAIRSMW__COPY(s->V[i] + at, tile + fairsmw__at(i, FAIRSMW__PAD), FAIRSMW__PAD);
    }
}

/* V[0 .. count) = V Q', in place. */
static void fairsmw__change_basis(const fairsmw__solver *s, int32_t count) {
    fairsmw__basis_change change = {s, count, FAIRSMW__MIN(s->job->chunks, FAIRSMW__PARTS)};
    fairsmw__parallel(s->job, change.parts, fairsmw__change_basis_part, &change);
}

/* ==== Accelerator: the Chebyshev filter (Zhou and Saad, 2007) ================================= */

/* y = a (U - center) x - old, where old may be NULL. Where M is stored, this is fairsmw__woodbury
   with two more terms in its last pass. */
static void fairsmw__chebyshev_step(const fairsmw__operator *op, fairsmw_real a,
                                    fairsmw_real center, const fairsmw_real *x,
                                    const fairsmw_real *old, fairsmw_real *y) {
    const fairsmw_real *terms[FAIRSMW__FEW_GROUPS + 1] = {x, old};
    fairsmw_real factor[FAIRSMW__FEW_GROUPS + 1] = {a * center, 1};
    fairsmw__columns X = {terms, old ? 2 : 1};
    if (!fairsmw__stores_F(op)) {
        fairsmw__woodbury(op, x, y);
    } else {
        fairsmw__multiply(op, x, y);
        fairsmw__violation(op, y, op->z);
        fairsmw__solve_small(&op->FM, op->swaps, op->z);
        fairsmw__count_product(op->space.job);
        for (int32_t s = 0; s < op->columns; s++, X.count++) {
            terms[X.count] = op->M[s];
            factor[X.count] = a * op->z[s];
        }
    }
    fairsmw__update(&op->space, a, y, X, factor, NULL);
}

/* y = filter(U) x, by C_j+1(t) = 2t C_j(t) - C_j-1(t). The polynomial stays within [-1, 1] on its
   interval, and is the fastest to rise beyond. Its degree is odd, so all below stays below. */
static void fairsmw__apply_filter(const fairsmw__solver *s, fairsmw__filter filter,
                                  const fairsmw_real *x, fairsmw_real *y) {
    fairsmw_real *const ring[3] = {y, s->spare[0], s->spare[1]};
    const fairsmw_real *old = NULL;
    for (int32_t left = filter.degree - 1; left >= 0; left--) {
        const fairsmw_real a = FAIRSMW__REAL(old ? 2 : 1) / filter.radius;
        fairsmw__chebyshev_step(&s->op, a, filter.center, x, old, ring[left % 3]);
        old = x;
        x = ring[left % 3];
    }
}

/* ==== Accelerator: partial reorthogonalization (Simon, 1984) ================================== */

/* Lanczos makes each vector orthogonal to the last two alone. That serves until rounding errors
   have grown, which Simon estimates by a recurrence; here one product with a sketch measures it. */

/* Starts the sketch from V[0 .. count) and from F L'^-1 times a random vector, where F'F = L L'. */
static void fairsmw__start_monitor(const fairsmw__solver *s, fairsmw__monitor *monitor,
                                   int32_t count) {
    const fairsmw__operator *op = &s->op;
    if (FAIRSMW__LEAN || monitor->threshold == 0) return;
    for (int32_t i = 0; i < op->columns; i++) op->z[i] = fairsmw__random_signed(&s->job->random);
    for (int32_t j = 0; j < count; j++) s->c[j] = fairsmw__random_signed(&s->job->random);
    fairsmw__back_substitute(&op->FF, op->z);
    FAIRSMW__ZERO(monitor->sketch, s->job->stride);
    fairsmw__subtract_F(op, op->z, monitor->sketch);
    fairsmw__update(&op->space, 1, monitor->sketch, fairsmw__range(s->V, 0, count), s->c, NULL);
}

/* As fairsmw__orthonormalize, for a V[j] of this length that Lanczos has just made, but only if the
   sketch calls for it. The recurrence spans two vectors, so a lapse also condemns the next. */
static fairsmw_real fairsmw__reorthogonalize(const fairsmw__solver *s, fairsmw__monitor *monitor,
                                             int32_t j, fairsmw_real length, fairsmw_real noise) {
    const fairsmw__space *space = &s->op.space;
    if (FAIRSMW__LEAN || monitor->threshold == 0 || length <= noise)
        return fairsmw__orthonormalize(s, j, noise, NULL);
    const fairsmw_real mix = fairsmw__random_signed(&s->job->random);
    const int due = monitor->due;
    if (monitor->grows)
        fairsmw__update(space, 1, monitor->sketch, fairsmw__range(s->V, j - 1, j), &mix, NULL);
    monitor->due = !due && fairsmw__abs(fairsmw__dot(space, monitor->sketch, s->V[j])) >
                               monitor->threshold * length;
    if (due || monitor->due) return fairsmw__orthonormalize(s, j, noise, NULL);
    fairsmw__scale(space, 1 / length, s->V[j]);
    return length;
}

/* ==== Lanczos and Arnoldi steps, and the restart ============================================== */

/* w = filter(U) v. */
static void fairsmw__apply(const fairsmw__solver *s, const fairsmw_real *v, fairsmw_real *w) {
    if (s->filter.degree == 1)
        fairsmw__woodbury(&s->op, v, w);
    else
        fairsmw__apply_filter(s, s->filter, v, w);
}

/* The rounding error that is left once a vector's `count` parts have been taken away. */
static fairsmw_real fairsmw__noise(int32_t count, const fairsmw_real *parts) {
    return 4 * FAIRSMW__EPSILON * (1 + fairsmw__sqrt(fairsmw__short_dot(count, parts, parts)));
}

/* Lanczos's recurrence: U v = gamma u + alpha v + beta w, for three vectors of V in a row, where
   gamma is the last step's beta. Here and below, read filter(U) for U if there is a filter. */
static fairsmw_real fairsmw__lanczos_step(const fairsmw__solver *s, fairsmw__monitor *monitor,
                                          int32_t j) {
    const fairsmw__space *space = &s->op.space;
    const fairsmw_real *u = s->V[FAIRSMW__MAX(j - 1, 0)], *v = s->V[j];
    fairsmw_real *w = s->V[j + 1], beta;
    const fairsmw_real gamma = j > 0 ? FAIRSMW__ENTRY(&s->T, j, j - 1) : 0;
    fairsmw__apply(s, v, w);                              /* w = U v */
    const fairsmw_real alpha = fairsmw__dot(space, v, w); /* alpha = v'w */
    const fairsmw_real parts[2] = {alpha, gamma}, *terms[2] = {v, u};
    const fairsmw__columns last_two = {terms, 2};
    fairsmw__update(space, 1, w, last_two, parts, &beta); /* w -= alpha v + gamma u; beta = |w| */
    FAIRSMW__ENTRY(&s->T, j, j) = alpha;
    if (j > 0) FAIRSMW__ENTRY(&s->T, j - 1, j) = gamma;
    const fairsmw_real noise = fairsmw__noise(2, parts);
    return fairsmw__reorthogonalize(s, monitor, j + 1, beta, noise); /* w /= beta */
}

/* Arnoldi's: U V[j] = V parts + beta V[j + 1]. The last two parts are largest, and go first. */
static fairsmw_real fairsmw__arnoldi_step(const fairsmw__solver *s, int32_t j) {
    const int32_t recent = FAIRSMW__MAX(j - 1, 0);
    fairsmw_real *parts = s->c + s->capacity + 1;
    fairsmw__apply(s, s->V[j], s->V[j + 1]);
    FAIRSMW__ZERO(parts, recent);
    fairsmw__gram_schmidt(s, recent, j + 1, s->V[j + 1], parts + recent);
    const fairsmw_real beta =
        fairsmw__orthonormalize(s, j + 1, fairsmw__noise(j + 1, parts), parts);
    for (int32_t i = 0; i <= j; i++) FAIRSMW__ENTRY(&s->T, i, j) = parts[i];
    return beta;
}

/* Makes V[j + 1] and column j of T. Returns beta, which is 0 if V spans an invariant subspace. */
static fairsmw_real fairsmw__step(const fairsmw__solver *s, fairsmw__monitor *monitor, int32_t j) {
    const fairsmw_real beta =
        s->op.symmetric ? fairsmw__lanczos_step(s, monitor, j) : fairsmw__arnoldi_step(s, j);
    return FAIRSMW__ENTRY(&s->T, j + 1, j) = j + 1 < s->dimension ? beta : 0;
}

/* Grows the basis by one vector. From an invariant subspace it goes on in a random direction. */
static void fairsmw__extend(fairsmw__solver *s) {
    if (fairsmw__step(s, &s->monitor, s->size++) > 0 || s->size == s->dimension) return;
    fairsmw__draw(s, s->size);
    fairsmw__start_monitor(s, &s->monitor, s->size);
}

/* S = Q T Q': the Ritz values, falling, and their residuals. The Ritz vectors are V Q'. */
static void fairsmw__find_ritz(fairsmw__solver *s) {
    FAIRSMW__COPY(s->ritz.S.entries, s->T.entries, fairsmw__at(s->size + 1, s->T.stride));
    fairsmw__start_schur(&s->ritz, s->size, !s->op.symmetric && s->filter.degree > 1);
    if (s->op.symmetric)
        fairsmw__symmetric_schur(&s->ritz, s->c, s->c + s->size);
    else
        fairsmw__general_schur(&s->ritz);
}

/* Makes the leading `count` rows and columns of S all that there is of T. */
static void fairsmw__truncate(fairsmw__solver *s, int32_t count) {
    fairsmw__clear(&s->T);
    for (int32_t i = 0; i < count; i++)
        FAIRSMW__COPY(fairsmw__row(&s->T, i), fairsmw__row(&s->ritz.S, i), count);
    s->size = count;
}

/* The implicit restart (Sorensen, 1992), by the Krylov-Schur route (Stewart, 2001). After
   fairsmw__find_ritz, U (V Q') = (V Q') S + v (Q b)'. As S is triangular, the first `keep` columns
   of that involve no later ones, so the rest can be dropped. Rotations then give S and Q b the
   shape that the next step expects. With no product, this leaves what `keep` steps would build from
   the start vector times (U - theta) for each dropped Ritz value theta. QR steps shifted by those
   would do the same, but rounding can lose their shifts. */
static void fairsmw__restart(fairsmw__solver *s, int32_t keep) {
    fairsmw__matrix *S = &s->ritz.S;
    fairsmw_real *b = fairsmw__row(S, keep);
    FAIRSMW__COPY(b, fairsmw__row(S, s->size), keep); /* b = Q b, cut */
    S->size = keep;                                   /* S, cut */
    fairsmw__to_hessenberg(&s->ritz); /* rotates S, b and Q until b = (0, ..., 0, beta) */
    fairsmw__change_basis(s, keep);   /* V = V Q' */
    FAIRSMW__SWAP(fairsmw_real *, s->V[keep], s->V[s->size]); /* v follows V */
    fairsmw__truncate(s, keep);                               /* T = S */
    FAIRSMW__ENTRY(&s->T, keep, keep - 1) = b[keep - 1];      /* with b' below it */
    fairsmw__start_monitor(s, &s->monitor, keep);
    s->job->report.restarts++;
}

/* Shrinks the basis to its leading `count` Ritz vectors, and takes their residuals to be 0. */
static void fairsmw__lock(fairsmw__solver *s, int32_t count) {
    fairsmw__change_basis(s, count);
    fairsmw__truncate(s, count);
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

/* The eigenvalue of U that Ritz value i stands for. Above its interval, C_d(cosh t) = cosh dt. */
static fairsmw_real fairsmw__estimate(const fairsmw__solver *s, int32_t i) {
    const fairsmw__filter f = s->filter;
    const fairsmw_real theta = fairsmw__key(&s->ritz, i);
    if (f.degree == 1) return theta;
    const fairsmw_real e = fairsmw__exp(fairsmw__acosh(theta) / FAIRSMW__REAL(f.degree));
    return f.center + f.radius * (e + 1 / e) / 2;
}

/* The tolerance is relative to the norm of U, or for sc and sfairsc of I - U. The outer Ritz values
   bound that from below. If it is all but 0, the weights' unit serves. */
static void fairsmw__update_norm(fairsmw__solver *s) {
    const fairsmw_method method = s->job->options.method;
    const fairsmw_real origin = FAIRSMW__REAL(method == FAIRSMW_SC || method == FAIRSMW_SFAIRSC);
    const fairsmw_real top = fairsmw__abs(fairsmw__estimate(s, 0) - origin);
    s->bottom = FAIRSMW__MIN(s->bottom, fairsmw__estimate(s, s->size - 1));
    const fairsmw_real seen = FAIRSMW__MAX(top, fairsmw__abs(s->bottom - origin));
    s->norm = FAIRSMW__MAX(s->norm, s->op.symmetric ? seen : FAIRSMW__MIN(seen, 1));
    if (s->norm < fairsmw__sqrt(FAIRSMW__EPSILON)) s->norm = 1;
}

/* The largest residual in U of the leading Ritz pairs, over the norm. An error along an eigenvalue
   mu weighs lambda - mu in U, and at least theta - 1 under a filter. */
static fairsmw_real fairsmw__ritz_residual(const fairsmw__solver *s, int32_t wanted) {
    const fairsmw__filter f = s->filter;
    fairsmw_real worst = 0;
    for (int32_t i = 0; i < fairsmw__whole_blocks(&s->ritz.S, wanted); i++) {
        fairsmw_real residual = fairsmw__abs(FAIRSMW__ENTRY(&s->ritz.S, s->size, i));
        if (f.degree > 1) {
            const fairsmw_real above = fairsmw__key(&s->ritz, i) - 1;
            if (above <= FAIRSMW__EPSILON) return 1;
            residual *= (fairsmw__estimate(s, i) - f.center + f.radius) / above;
        }
        worst = FAIRSMW__MAX(worst, residual);
    }
    return worst / s->norm;
}

/* Roughly the cycles that a product takes. */
static fairsmw_real fairsmw__product_cost(const fairsmw__solver *s) {
    const fairsmw_real one = FAIRSMW__REAL(s->job->entries) + 4 * FAIRSMW__REAL(s->job->n);
    return fairsmw__stores_F(&s->op) ? one : 2 * one;
}

/* Plans the next check. On a small graph checks cost more than steps, so they come seldom, until
   the last `steps` show that the end is near. A check every w steps wastes usual_steps check / w
   + w step / 2, which is least at the root below. */
static void fairsmw__plan_check(fairsmw__solver *s, fairsmw_real lag, fairsmw_real steps) {
    enum { usual_steps = 200, tridiagonal_cycles = 80, hessenberg_cycles = 16 };
    const fairsmw_real early = FAIRSMW__REAL(0.8); /* as convergence tends to speed up */
    const fairsmw_real m = FAIRSMW__REAL(s->size), gain = s->lag - lag;
    const fairsmw_real check = m * m *
                               (s->op.symmetric ? FAIRSMW__REAL(tridiagonal_cycles)
                                                : FAIRSMW__REAL(hessenberg_cycles) * m);
    const fairsmw_real step = FAIRSMW__REAL(s->filter.degree) * fairsmw__product_cost(s);
    s->lag = lag;
    s->wait = fairsmw__sqrt(FAIRSMW__REAL(2 * usual_steps) * check / step);
    if (gain > 0) s->wait = FAIRSMW__MIN(s->wait, early * steps * lag / gain);
}

/* Extends the basis until the leading Ritz pairs have converged, or it is full. A space that fits
   in the basis is spanned whole. Leaves the Schur form with its vectors. */
static fairsmw__outcome fairsmw__fill(fairsmw__solver *s, int32_t wanted) {
    for (fairsmw_real steps = 1;; steps++) {
        const fairsmw_real done = s->lag > 0 ? 1 + s->lag / fairsmw__log(s->goal) : 0;
        if (fairsmw__solver_cancelled(s, FAIRSMW__MAX(done, 0))) return FAIRSMW__STOPPED;
        fairsmw__extend(s);
        const int exhausted = s->job->report.products >= s->job->options.max_products;
        const int last = s->size == s->capacity || exhausted;
        if (s->size < wanted || (!last && (steps < s->wait || s->capacity == s->dimension)))
            continue;

        fairsmw__find_ritz(s);
        if (s->filter.degree == 1) fairsmw__update_norm(s);
        const fairsmw_real residual = s->job->report.residual = fairsmw__ritz_residual(s, wanted);
        if (residual <= s->goal) return FAIRSMW__CONVERGED;
        fairsmw__plan_check(s, fairsmw__log(residual / s->goal), steps);
        if (last) return exhausted ? FAIRSMW__EXHAUSTED : FAIRSMW__FULL;
        steps = 0;
    }
}

/* Starts a Krylov space at V[size], and fills the basis. The first check comes when each pair that
   is sought has had two steps, and a few more. */
static fairsmw__outcome fairsmw__start_krylov(fairsmw__solver *s, int32_t wanted) {
    s->began = s->job->report.products;
    s->lag = 0;
    s->wait = FAIRSMW__REAL(2 * FAIRSMW__MAX(wanted - s->size, 2) + 4);
    s->monitor.due = 0;
    fairsmw__start_monitor(s, &s->monitor, s->size);
    return fairsmw__fill(s, wanted);
}

/* Restarts a full basis and fills it again. Keeping few extra vectors is cheapest, unless the
   problem is hard: then the wanted eigenvalues have close neighbours, which are better kept. If it
   is harder still their number varies, or else the same shifts would recur and all but stall. */
static fairsmw__outcome fairsmw__refill(fairsmw__solver *s, int32_t wanted) {
    enum { hard = 8, harder = 16 }; /* restarts so far */
    const int32_t room = s->size - wanted - 1, restarts = s->job->report.restarts;
    int32_t extra = room / (s->filter.degree == 1 && restarts < hard ? 4 : 2);
    if (restarts >= harder) extra = room / 4 + fairsmw__random_below(&s->job->random, room / 2 + 1);
    fairsmw__restart(s, fairsmw__whole_blocks(&s->ritz.S, wanted + extra));
    return fairsmw__fill(s, wanted);
}

/* ==== Accelerator: choosing a filter ========================================================== */

enum {
    FAIRSMW__TRIAL_RESTARTS = 10, /* by which a filter is judged */
    FAIRSMW__MAX_DEGREE = 63      /* where the products are nearly all of a step's cost */
};

/* The filter that damps all from `cut` down to a little below the least Ritz value, or none if that
   leaves too narrow an interval to be worth its digits. */
static fairsmw__filter fairsmw__damp_below(const fairsmw__solver *s, fairsmw_real cut,
                                           int32_t degree) {
    const fairsmw_real margin = (cut - s->bottom) / 48, narrowest = s->norm / 64;
    const fairsmw_real low = s->bottom - margin;
    const fairsmw__filter filter = {degree, (cut + low) / 2, (cut - low) / 2};
    return filter.radius > narrowest ? filter : fairsmw__no_filter;
}

/* Where the gaps are small, Lanczos needs many steps, and their orthogonalization costs more than
   their products. A filter that damps [low, cut] does several products in each step. Its degree d
   speeds a step up as sqrt(d tanh(d a / 2)), where cosh a is the k-th eigenvalue on its scale: the
   best d gives the most for the cost, short of lifting the top so far that the rest lose digits. */
static fairsmw__filter fairsmw__design_filter(const fairsmw__solver *s, fairsmw_real cut,
                                              fairsmw_real kth) {
    const fairsmw_real least_gap = (kth - s->bottom) / 8192; /* that the highest degree opens */
    fairsmw__filter best =
        fairsmw__damp_below(s, FAIRSMW__MIN(cut, kth - least_gap), FAIRSMW__MAX_DEGREE);
    if (best.degree == 1) return best;
    fairsmw_real top = fairsmw__estimate(s, 0), least = FAIRSMW__HUGE;
    if (s->filter.degree == 1) top += fairsmw__abs(FAIRSMW__ENTRY(&s->ritz.S, s->size, 0));
    const fairsmw_real a = fairsmw__acosh((kth - best.center) / best.radius) + FAIRSMW__EPSILON;
    const fairsmw_real lift = fairsmw__acosh((top - best.center) / best.radius);
    const fairsmw_real spare_digits = fairsmw__log(s->goal / FAIRSMW__EPSILON) * 2 / 3;
    const fairsmw_real other_cycles =
        FAIRSMW__REAL(s->job->n) * FAIRSMW__REAL(s->capacity + 8) * 3 / 4;
    best.degree = 1;
    for (int32_t degree = 1; degree <= FAIRSMW__MAX_DEGREE; degree += 2) {
        const fairsmw_real d = FAIRSMW__REAL(degree), e = fairsmw__exp(-d * a);
        const fairsmw_real speed = fairsmw__sqrt(d * (1 - e) / (1 + e) + FAIRSMW__TINY);
        const fairsmw_real cost = (d * fairsmw__product_cost(s) + other_cycles) / speed;
        if (d * lift > spare_digits || cost >= least) break;
        least = cost;
        best.degree = degree;
    }
    return best;
}

/* Starts again with a filter, from the vector that a restart to `count` Ritz vectors leaves. */
static fairsmw__outcome fairsmw__start_filter(fairsmw__solver *s, fairsmw__filter filter,
                                              int32_t count) {
    fairsmw__restart(s, fairsmw__whole_blocks(&s->ritz.S, count));
    fairsmw__truncate(s, 0);
    s->filter = filter;
    return fairsmw__start_krylov(s, s->k);
}

/* Under a filter, fairsmw__ritz_residual is a bound, and where eigenvalues crowd it may never be
   met though the residuals are. This measures them in U, with V turned into the Ritz vectors. */
static int fairsmw__has_converged_in_U(fairsmw__solver *s, int32_t wanted) {
    if (s->filter.degree == 1 || fairsmw__key(&s->ritz, wanted - 1) <= 1) return 0;
    const int32_t count = fairsmw__whole_blocks(&s->ritz.S, wanted);
    fairsmw__change_basis(s, s->size);
    fairsmw__start_schur(&s->ritz, s->size, s->ritz.by_modulus);
    for (int32_t j = count - 1; j >= 0; j--) {
        fairsmw__woodbury(&s->op, s->V[j], s->spare[0]);
        if (fairsmw__gram_schmidt(s, 0, count, s->spare[0], s->c) > s->goal * s->norm) return 0;
    }
    return 1;
}

/* Restarts a full basis up to `count` times. A wanted Ritz value that is by then still among those
   that the filter damps is taken to be hidden by it. */
static fairsmw__outcome fairsmw__restart_up_to(fairsmw__solver *s, int32_t count, int32_t wanted) {
    const fairsmw_real slow = FAIRSMW__REAL(0.5); /* a restart that gains less has stalled */
    for (; count > 0; count--) {
        const fairsmw_real before = s->lag;
        const fairsmw__outcome outcome = fairsmw__refill(s, wanted);
        if (outcome != FAIRSMW__FULL) return outcome;
        if (before - s->lag < slow && fairsmw__has_converged_in_U(s, wanted))
            return FAIRSMW__CONVERGED;
    }
    const int hidden = s->filter.degree > 1 && fairsmw__key(&s->ritz, wanted - 1) <= 1;
    return hidden ? FAIRSMW__MISFILTERED : FAIRSMW__FULL;
}

/* The first Ritz value with about `count` eigenvalues above it. The start vector was random, so a
   Ritz vector's share of it is about the share of all eigenvalues that lie near its value. */
static int32_t fairsmw__ritz_below(const fairsmw__solver *s, int32_t count) {
    fairsmw_real above = 0;
    int32_t i = 0;
    for (; i < count && i < s->size - 2 && above < FAIRSMW__REAL(count); i++) {
        const fairsmw_real part = FAIRSMW__ENTRY(&s->ritz.Q, i, 0);
        above += FAIRSMW__MAX(part * part * FAIRSMW__REAL(s->dimension), 1);
    }
    return i;
}

/* If the first full basis shows eigenvalues crowded at the top, bets on a filter whose cut is
   guessed to lie below the k-th. That throws the basis away, so there must be much to gain. */
static fairsmw__outcome fairsmw__bet_on_filter(fairsmw__solver *s) {
    const int32_t least_degree = s->op.symmetric ? 7 : 5, safe_rank = 2 * s->k + 8;
    const fairsmw_real least_lag = 8; /* three or four digits to go */
    const int32_t cut = fairsmw__ritz_below(s, safe_rank);
    const int32_t kth = FAIRSMW__MAX(fairsmw__ritz_below(s, s->k) - 1, 0);
    const fairsmw__filter bold =
        fairsmw__design_filter(s, fairsmw__estimate(s, cut), fairsmw__estimate(s, kth));
    if (bold.degree < least_degree || s->lag < least_lag) return FAIRSMW__FULL;
    const fairsmw__outcome outcome = fairsmw__start_filter(s, bold, cut);
    return outcome == FAIRSMW__FULL ? fairsmw__restart_up_to(s, 1, s->k) : outcome;
}

/* Restarts a few times, and if that does not go half the way turns to a filter more than twice as
   sharp. Its cut is safe: no Ritz value is above the eigenvalue of the same rank. */
static fairsmw__outcome fairsmw__restart_or_sharpen(fairsmw__solver *s) {
    const int32_t below = s->k + (s->capacity - s->k) / 4;
    const fairsmw_real before = s->lag;
    const fairsmw__outcome outcome = fairsmw__restart_up_to(s, FAIRSMW__TRIAL_RESTARTS, s->k);
    if (outcome != FAIRSMW__FULL || s->lag < before / 2) return outcome;
    const fairsmw_real cut = fairsmw__estimate(s, below);
    const fairsmw_real margin = (fairsmw__estimate(s, 0) - cut) / 8;
    const fairsmw__filter sharper =
        fairsmw__design_filter(s, cut - margin, fairsmw__estimate(s, s->k - 1));
    if (sharper.degree <= 2 * s->filter.degree + 1) return outcome;
    return fairsmw__start_filter(s, sharper, below);
}

/* ==== Safeguard: repeated eigenvalues ========================================================= */

/* A Krylov space holds one direction of each eigenspace, so further copies of an eigenvalue lie
   orthogonal to it. This looks there, from a random x = V[size], for an eigenvalue of filter(U) at
   or above `bar`. Each new unit vector is q(filter(U)) x for a known polynomial q, so such an
   eigenvector has at most 1 / q(bar) in common with x. A random x has about 1 / sqrt(n), and less
   than 1 / odds of that only once in so many times. Returns CONVERGED if so cleared, and FULL if
   not: q(bar) turns negative when a Ritz value passes the bar, and it gives up when a search would
   be cheaper. Lanczos's q are orthonormal, so their squares may be summed (Bessel's inequality). */
static fairsmw__outcome fairsmw__probe(fairsmw__solver *s, fairsmw_real bar) {
    const fairsmw_report *report = &s->job->report;
    const fairsmw_real odds = 100000, enough = odds * fairsmw__sqrt(FAIRSMW__REAL(s->dimension));
    const int64_t patience = report->products + 3 * (int64_t)(report->products - s->began);
    const int32_t locked = s->size, window = s->op.symmetric ? locked + 2 : s->capacity;
    const fairsmw_real drift =
        FAIRSMW__REAL(1e-3); /* towards the locked vectors: it needs no digits */
    fairsmw__monitor monitor = {s->monitor.sketch, s->op.symmetric ? drift : 0, 0, 0};
    fairsmw_real *q = s->values, squares = q[locked] = 1;
    fairsmw__start_monitor(s, &monitor, locked);
    for (int32_t j = locked; report->products < s->job->options.max_products; j++) {
        if (fairsmw__solver_cancelled(s, 1)) return FAIRSMW__STOPPED;
        const fairsmw_real beta = fairsmw__step(s, &monitor, j);
        fairsmw_real next = bar * q[j];
        for (int32_t i = locked; i <= j; i++) next -= FAIRSMW__ENTRY(&s->T, i, j) * q[i];
        if (next <= 0 || report->products > patience) break;
        if (next >= enough * beta) return FAIRSMW__CONVERGED;
        q[j + 1] = next / beta;
        squares += q[j + 1] * q[j + 1];
        if (s->op.symmetric && squares >= enough * enough) return FAIRSMW__CONVERGED;
        if (j + 1 < window) continue;
        for (int32_t i = 0; i < 2; i++) { /* it goes on from the last two vectors alone */
            FAIRSMW__SWAP(fairsmw_real *, s->V[locked + i], s->V[j + i]);
            q[locked + i] = q[j + i];
        }
        FAIRSMW__ENTRY(&s->T, locked + 1, locked) = beta;
        j = locked;
    }
    return FAIRSMW__FULL;
}

/* A missing copy matters only if it would displace the k-th eigenvalue. Returns the last of the
   leading k that is above that one by more than the tolerance, or -1. At a loose tolerance it is
   the k-th itself, since a start that all but lacks any eigenvector could then pass over it. */
static int32_t fairsmw__last_above(const fairsmw__solver *s) {
    const int loose = s->goal >= FAIRSMW__REAL(1e-7);
    int32_t i = s->k - 1;
    const fairsmw_real level = fairsmw__estimate(s, i) + s->goal * s->norm;
    while (!loose && i >= 0 && fairsmw__estimate(s, i) <= level) i--;
    return i;
}

/* Given k converged Ritz pairs, finds the copies that they lack, and leaves the leading vectors in
   V[0 .. size). While the probe is in doubt, they are locked, and a new random start converges one
   more pair, which takes its place among them. */
static fairsmw__outcome fairsmw__find_copies(fairsmw__solver *s, fairsmw__outcome outcome) {
    fairsmw_real trace = -FAIRSMW__HUGE / 2;
    while (outcome == FAIRSMW__CONVERGED || outcome == FAIRSMW__EXHAUSTED) {
        const int32_t found = fairsmw__whole_blocks(&s->ritz.S, s->k), size = s->size;
        const int32_t above = fairsmw__last_above(s);
        const fairsmw_real before = trace;
        trace = 0;
        for (int32_t i = 0; i < s->k; i++) trace += fairsmw__estimate(s, i);
        const int complete =
            size == s->dimension || above < 0 || trace <= before + s->goal * s->norm / 2;
        if (complete || outcome == FAIRSMW__EXHAUSTED) {
            fairsmw__lock(s, found);
            return outcome;
        }
        const fairsmw_real high = fairsmw__key(&s->ritz, above);
        const fairsmw_real margin = (high - fairsmw__key(&s->ritz, s->k - 1)) / 16;
        fairsmw__draw(s, size);
        fairsmw__lock(s, found);
        FAIRSMW__SWAP(fairsmw_real *, s->V[found], s->V[size]);
        outcome = fairsmw__probe(s, high - margin);
        if (outcome != FAIRSMW__FULL) return outcome;
        fairsmw__truncate(s, found);
        fairsmw__draw(s, found);
        s->job->report.restarts++;
        outcome = fairsmw__start_krylov(s, found + 1);
        while (outcome == FAIRSMW__FULL)
            outcome = fairsmw__restart_up_to(s, FAIRSMW__TRIAL_RESTARTS, found + 1);
    }
    return outcome;
}

/* ==== Safeguard: true residuals =============================================================== */

/* Arnoldi leaves Schur vectors. This turns them into eigenvectors, by way of T = V'U V. */
static void fairsmw__extract_eigenvectors(fairsmw__solver *s) {
    fairsmw__schur *ritz = &s->ritz;
    const int32_t count = s->size;
    for (int32_t j = 0; j < count; j++) {
        if (fairsmw__solver_cancelled(s, 1)) return;
        fairsmw__woodbury(&s->op, s->V[j], s->spare[0]);
        fairsmw__dots(&s->op.space, fairsmw__range(s->V, 0, count), s->spare[0], s->c);
        for (int32_t i = 0; i < count; i++) FAIRSMW__ENTRY(&ritz->S, i, j) = s->c[i];
    }
    FAIRSMW__ZERO(fairsmw__row(&ritz->S, count), count);
    fairsmw__start_schur(ritz, count, 0);
    ritz->noise = FAIRSMW__MAX(ritz->noise, s->goal * s->norm);
    fairsmw__to_hessenberg(ritz);
    fairsmw__general_schur(ritz);
    fairsmw__change_basis(s, count);
    fairsmw__eigenvectors(ritz, &ritz->Q);
    fairsmw__change_basis(s, count);
}

/* |U x - lambda x| / |x|, where x = V[first] and lambda = x'U x if U is symmetric. If not, lambda
   is that block of S, and for a pair x is the complex vector. Sets their values. */
static fairsmw_real fairsmw__true_residual(fairsmw__solver *s, int32_t first) {
    const fairsmw__space *space = &s->op.space;
    const int32_t last = first + fairsmw__block(&s->ritz.S, first);
    fairsmw_real *y = s->spare[0], *lambda = s->c, misses = 0, squares = 0;
    for (int32_t j = first; j < last; j++) {
        fairsmw_real miss;
        fairsmw__woodbury(&s->op, s->V[j], y);
        if (s->monitor.threshold == 0) fairsmw__project(&s->op, y); /* no digit to spare */
        for (int32_t i = first; i < last; i++) lambda[i] = FAIRSMW__ENTRY(&s->ritz.S, i, j);
        if (s->op.symmetric) lambda[j] = fairsmw__dot(space, s->V[j], y);
        if (j > 0) lambda[j] = FAIRSMW__MIN(lambda[j], s->values[j - 1]); /* despite rounding */
        s->values[j] = lambda[j];
        fairsmw__update(space, 1, y, fairsmw__range(s->V, first, last), lambda + first, &miss);
        misses += miss * miss;
        squares += fairsmw__dot(space, s->V[j], s->V[j]);
    }
    return fairsmw__sqrt(misses / squares);
}

/* Turns the basis into eigenvectors, sets their values, and returns the largest true residual.
   First it undoes the drift that rounding has left in the basis. */
static fairsmw_real fairsmw__verify(fairsmw__solver *s) {
    fairsmw_real worst = 0;
    for (int32_t j = 0; j < s->size && !fairsmw__solver_cancelled(s, 1); j++)
        fairsmw__orthonormalize(s, j, 0, NULL);
    if (!s->op.symmetric) fairsmw__extract_eigenvectors(s);
    for (int32_t j = 0; j < s->k && !fairsmw__solver_cancelled(s, 1);
         j += fairsmw__block(&s->ritz.S, j)) {
        const fairsmw_real r = fairsmw__true_residual(s, j);
        worst = fairsmw__is_finite(&r) ? FAIRSMW__MAX(worst, r / s->norm) : FAIRSMW__HUGE;
    }
    return worst;
}

/* Many restarts leave rounding noise in the vectors. It is spread over the whole spectrum, so a
   short filter takes most of it out. Returns the new residual. */
static fairsmw_real fairsmw__smooth(fairsmw__solver *s, fairsmw_real residual) {
    enum { degree = 3, rounds = 3 };
    for (int round = 0; round < rounds && residual > s->job->options.tolerance && !s->cancelled;
         round++) {
        const fairsmw_real kth = s->values[s->k - 1], margin = (kth - s->bottom) / 8;
        const fairsmw__filter filter = fairsmw__damp_below(s, kth - margin, degree);
        if (filter.degree == 1) break;
        for (int32_t j = 0; j < s->size; j++) {
            fairsmw__apply_filter(s, filter, s->V[j], s->monitor.sketch);
            FAIRSMW__SWAP(fairsmw_real *, s->V[j], s->monitor.sketch);
        }
        residual = fairsmw__verify(s);
    }
    return residual;
}

/* ==== The eigensolver, and the embedding ====================================================== */

/* Starts afresh from a random vector, with no filter, and fills the basis. Lanczos may stray from
   orthogonality by a small part of `drift`, if that is well above rounding error. */
static fairsmw__outcome fairsmw__start_solver(fairsmw__solver *s, fairsmw_real drift) {
    const fairsmw_real threshold = drift / 256;
    s->monitor.threshold = s->op.symmetric && threshold >= 64 * FAIRSMW__EPSILON ? threshold : 0;
    s->monitor.grows = 1;
    s->filter = fairsmw__no_filter;
    fairsmw__truncate(s, 0);
    fairsmw__draw(s, 0);
    return fairsmw__start_krylov(s, s->k);
}

/* Implicitly restarted Lanczos, plain: leaves the k leading Ritz values in values, and their
   vectors in V. It trusts their estimated residuals. */
static fairsmw_status fairsmw__solve_roughly(fairsmw__solver *s) {
    s->goal = s->job->options.tolerance;
    fairsmw__outcome outcome = fairsmw__start_solver(s, s->goal);
    while (outcome == FAIRSMW__FULL) outcome = fairsmw__refill(s, s->k);
    if (outcome == FAIRSMW__STOPPED) return FAIRSMW_CANCELLED;
    for (int32_t j = 0; j < s->k; j++) s->values[j] = fairsmw__estimate(s, j);
    fairsmw__lock(s, s->k);
    return FAIRSMW_OK;
}

/* How much of the accelerators an attempt uses. Each that fails is followed by a safer one. */
enum { FAIRSMW__BOLD, FAIRSMW__SAFE_FILTERS, FAIRSMW__UNAIDED, FAIRSMW__LAST_ATTEMPT };

/* The same with the accelerators, and with the copies of repeated eigenvalues. */
static fairsmw__outcome fairsmw__attempt(fairsmw__solver *s, int attempt) {
    const int aided = attempt < FAIRSMW__UNAIDED;
    const fairsmw_real semiorthogonal = FAIRSMW__REAL(1e-8); /* the root of double's precision */
    fairsmw__outcome outcome =
        fairsmw__start_solver(s, aided ? FAIRSMW__MIN(s->goal, semiorthogonal) : 0);
    if (!FAIRSMW__LEAN && outcome == FAIRSMW__FULL && attempt == FAIRSMW__BOLD)
        outcome = fairsmw__bet_on_filter(s);
    while (outcome == FAIRSMW__FULL)
        outcome = aided ? fairsmw__restart_or_sharpen(s) : fairsmw__refill(s, s->k);
    return fairsmw__find_copies(s, outcome);
}

/* Leaves the k leading eigenvalues of U in values, and their eigenvectors in V. Only the true
   residuals decide: if they fail, it makes another attempt, with a stricter goal. The first leaves
   room for rounding, and for Arnoldi's eigenvectors being worse than its Schur vectors. */
static fairsmw_status fairsmw__solve(fairsmw__solver *s) {
    const fairsmw_real tolerance = s->job->options.tolerance;
    s->goal = tolerance * FAIRSMW__REAL(s->op.symmetric ? 0.75 : 0.125);
    for (int attempt = FAIRSMW__BOLD;; attempt++) {
        s->goal = FAIRSMW__MAX(s->goal, FAIRSMW__EPSILON);
        const fairsmw__outcome outcome = fairsmw__attempt(s, attempt);
        if (outcome == FAIRSMW__STOPPED) return FAIRSMW_CANCELLED;
        if (outcome == FAIRSMW__MISFILTERED) continue;

        /* A filter ranks by modulus, which may flatter a complex eigenvalue far from the top. */
        const fairsmw_real promised = fairsmw__estimate(s, s->k - 1) - 16 * tolerance * s->norm;
        fairsmw_real residual = fairsmw__verify(s);
        if (outcome == FAIRSMW__CONVERGED) residual = fairsmw__smooth(s, residual);
        if (s->cancelled) return FAIRSMW_CANCELLED;
        s->job->report.residual = residual;
        const int leading = s->filter.degree == 1 || s->values[s->k - 1] >= promised;
        if (outcome == FAIRSMW__CONVERGED && leading && residual <= tolerance) return FAIRSMW_OK;
        if (outcome == FAIRSMW__EXHAUSTED || attempt == FAIRSMW__LAST_ATTEMPT) break;
        s->goal /= 4;
    }
    s->job->report.flags |= FAIRSMW_SHORT_OF_CONVERGENCE;
    return FAIRSMW_OK;
}

/* The embedding: entry (i, j) of H goes to H[i * row_step + j * column_step]. H may be NULL. */
static void fairsmw__write_embedding(const fairsmw__solver *s, fairsmw_real *H, size_t row_step,
                                     size_t column_step) {
    fairsmw__job *job = s->job;
    const fairsmw__space *space = &s->op.space;
    for (int32_t j = 0; j < s->k; j++) {
        fairsmw_real *x = s->V[j];
        if (fairsmw__block(&s->ritz.S, j) == 2) job->report.flags |= FAIRSMW_COMPLEX_PAIR;
        if (!s->op.symmetric)
            fairsmw__scale(space, 1 / fairsmw__sqrt(fairsmw__dot(space, x, x)), x);
        if (job->options.method != FAIRSMW_SC && job->options.method != FAIRSMW_SFAIRSC) continue;
        job->kernels.rescale(job->stride, s->op.right, x, x);
        fairsmw__scale(space, 1 / fairsmw__sqrt(job->heaviest), x);
    }
    for (int32_t i = 0; H && i < job->n; i++) {
        fairsmw_real *row = H + (size_t)fairsmw__node(&s->op.W, i) * row_step;
        for (int32_t j = 0; j < job->k; j++)
            row[(size_t)j * column_step] = j < s->k ? s->V[j][i] : 0;
    }
}

/* The method's own eigenvalue, less the shift, for this one of U. */
static fairsmw_real fairsmw__method_eigenvalue(const fairsmw__job *job, fairsmw_real value) {
    switch (job->options.method) {
    case FAIRSMW_SYM:
    case FAIRSMW_RW: return value;
    case FAIRSMW_AFF: return value * job->heaviest;
    case FAIRSMW_FAIRSC: return FAIRSMW__MAX(-value, 0) * job->heaviest;
    default: return FAIRSMW__MAX(1 - value, 0);
    }
}

/* Each group after an attribute's first takes one dimension from the n that H can have. */
static fairsmw_status fairsmw__check_k(fairsmw__job *job) {
    int32_t groups = 0, most = job->n;
    for (int32_t a = 0; a < job->attributes; a++) {
        const int32_t present = fairsmw__present(job, a);
        groups += present;
        most -= FAIRSMW__MAX(present - 1, 0);
    }
    if (job->k <= most || job->options.method == FAIRSMW_SC) return FAIRSMW_OK;
    return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                        "k is %d, but with %d nodes in %d groups the constraint allows only %d",
                        job->k, job->n, groups, FAIRSMW__MAX(most, 0));
}

/* Two methods have eigenvalues in the weights' unit, of up to 2 n max(W). */
static fairsmw_status fairsmw__check_overflow(fairsmw__job *job) {
    const int in_unit = job->options.method == FAIRSMW_AFF || job->options.method == FAIRSMW_FAIRSC;
    if (!in_unit || job->heaviest < FAIRSMW__HUGE / 4 / FAIRSMW__REAL(FAIRSMW__MAX(job->n, 2)))
        return FAIRSMW_OK;
    return fairsmw__say(job, FAIRSMW_ERROR_OVERFLOW,
                        "the weights are so large that this method's eigenvalues overflow");
}

/* Algorithm 4, up to H: set up U, and find its leading eigenvectors. Read the rough solve first:
   the exact one is the same loop with accelerators and safeguards. The rough one takes any k, and
   gives zeros for the eigenpairs that the constraint leaves no room for. */
static fairsmw_status fairsmw__embed(fairsmw__job *job, fairsmw_real *H, size_t row_step,
                                     size_t column_step, fairsmw_real *eigenvalues) {
    if (!job->rough) FAIRSMW__TRY(fairsmw__check_k(job));
    FAIRSMW__TRY(fairsmw__check_overflow(job));
    const size_t mark = job->arena.used;
    fairsmw__solver s;
    fairsmw__solver_layout(job, &s);
    FAIRSMW__TRY(fairsmw__prepare_operator(&s.op));
    s.dimension = FAIRSMW__MAX(job->n - s.op.rank, job->rough ? 1 : job->k);
    s.capacity = FAIRSMW__MIN(s.capacity, s.dimension);
    s.k = FAIRSMW__MIN(job->k, s.dimension);
    s.bottom = FAIRSMW__HUGE;
    FAIRSMW__TRY(job->rough ? fairsmw__solve_roughly(&s) : fairsmw__solve(&s));
    fairsmw__write_embedding(&s, H, row_step, column_step);
    for (int32_t j = 0; eigenvalues && j < job->k; j++)
        eigenvalues[j] = j < s.k ? fairsmw__method_eigenvalue(job, s.values[j]) : 0;
    job->arena.used = mark;
    return FAIRSMW_OK;
}

/* ==== k-means: k-means++ seeding (Arthur and Vassilvitskii, 2007), then Lloyd's rounds ======== */

enum { FAIRSMW__KMEANS_STARTS = 10, FAIRSMW__KMEANS_ROUNDS = 500 }; /* the paper's */

/* The points are the rows of X, which is held as padded columns. */
typedef struct fairsmw__means {
    fairsmw__job *job;
    const fairsmw_real *X;
    int32_t columns;
    fairsmw_real *centers;      /* k rows */
    fairsmw_real *label, *best; /* each point's cluster, and its least squared distance */
    fairsmw_real *potential;    /* the sum of best over each chunk */
    int32_t *size;

    int32_t batch;            /* room for candidates: a multiple of four */
    fairsmw_real *candidates; /* for the next center */
    fairsmw_real *promise;    /* for each chunk, the potential that each candidate would leave */
    fairsmw_real *d;          /* for each chunk, `batch` rows of squared distances */

    fairsmw_real *sums; /* for each chunk and cluster, its points' sum */
    int32_t *counts;    /* and their number */
} fairsmw__means;

/* How many candidates there are for each center after the first. */
static int32_t fairsmw__trials(int32_t k) { return 2 + (int32_t)fairsmw__log(FAIRSMW__REAL(k)); }

static void fairsmw__kmeans_layout(fairsmw__job *job, int32_t columns, fairsmw__means *m) {
    fairsmw__arena *arena = &job->arena;
    const int32_t k = job->k;
    const size_t cells = fairsmw__times((size_t)k, (size_t)columns);
    m->job = job;
    m->columns = columns;
    m->batch = (fairsmw__trials(k) + 3) / 4 * 4;
    m->centers = FAIRSMW__TAKE(arena, fairsmw_real, k, columns);
    m->label = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    m->best = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, 1);
    m->potential = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, 1);
    m->size = FAIRSMW__TAKE(arena, int32_t, k, 1);
    m->candidates = FAIRSMW__TAKE(arena, fairsmw_real, m->batch, columns);
    m->promise = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, m->batch);
    m->d = FAIRSMW__TAKE(arena, fairsmw_real, job->stride, m->batch);
    m->sums = FAIRSMW__TAKE(arena, fairsmw_real, job->chunks, cells);
    m->counts = FAIRSMW__TAKE(arena, int32_t, job->chunks, k);
}

static void fairsmw__kmeans_measure(fairsmw__job *job, int32_t columns) {
    const size_t mark = job->arena.used;
    fairsmw__means m;
    fairsmw__kmeans_layout(job, columns, &m);
    job->arena.used = mark;
}

/* The choice of center number `center` among `trials` candidates. */
typedef struct fairsmw__seeding {
    const fairsmw__means *means;
    int32_t center, trials, winner;
} fairsmw__seeding;

/* Finds each candidate's distances, and the potential that it would leave. */
static void fairsmw__try_candidates_chunk(void *context, int32_t chunk) {
    const fairsmw__seeding *seeding = (const fairsmw__seeding *)context;
    const fairsmw__means *m = seeding->means;
    const fairsmw__span rows = fairsmw__chunk(m->job, chunk);
    const fairsmw_real *X = m->X + rows.begin;
    fairsmw_real *promise = m->promise + fairsmw__at(chunk, seeding->trials);
    const fairsmw__kernels *kernels = &m->job->kernels;
    const size_t stride = (size_t)m->job->stride;
    for (int32_t t = 0; t < seeding->trials; t++) {
        fairsmw_real *d = m->d + fairsmw__at(rows.begin, m->batch) + fairsmw__at(t, rows.length);
        const fairsmw_real *candidate = m->candidates + fairsmw__at(t, m->columns);
        if (FAIRSMW__LEAN || seeding->trials - t / 4 * 4 < 3) /* too few to take four at once */
            kernels->distances(rows.length, m->columns, X, stride, candidate, d);
        else if (t % 4 == 0)
            kernels->distances_four(rows.length, m->columns, X, stride, candidate, d);
        promise[t] = kernels->keep_nearer(rows.length, m->best + rows.begin, d, 0, NULL);
    }
}

/* Lets the winner claim the points that it is nearest to. */
static void fairsmw__adopt_winner_chunk(void *context, int32_t chunk) {
    const fairsmw__seeding *seeding = (const fairsmw__seeding *)context;
    const fairsmw__means *m = seeding->means;
    const fairsmw__span rows = fairsmw__chunk(m->job, chunk);
    const fairsmw_real *d = m->d + fairsmw__at(rows.begin, m->batch);
    m->potential[chunk] = m->job->kernels.keep_nearer(
        rows.length, d + fairsmw__at(seeding->winner, rows.length), m->best + rows.begin,
        FAIRSMW__REAL(seeding->center), m->label + rows.begin);
}

/* Draws a point with a chance in proportion to its squared distance from the nearest center. */
static int32_t fairsmw__draw_point(const fairsmw__means *m) {
    enum { block = 8 };
    fairsmw__job *job = m->job;
    const fairsmw_real total = fairsmw__sum(m->potential, job->chunks);
    if (total == 0) return fairsmw__random_below(&job->random, job->n);
    fairsmw_real target = fairsmw__random_real(&job->random) * total;
    int32_t chunk = 0;
    while (chunk + 1 < job->chunks && target >= m->potential[chunk])
        target -= m->potential[chunk++];
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    int32_t i = rows.begin;
    for (int32_t step = block; step > 0; step /= block) /* a block at a time, then a point */
        for (; i + step < rows.end; i += step) {
            const fairsmw_real passed = fairsmw__sum(m->best + i, step);
            if (target < passed) break;
            target -= passed;
        }
    return i;
}

/* Greedy k-means++: each center is the one of 2 + ln k draws that lowers the potential most. */
static fairsmw_status fairsmw__seed_centers(const fairsmw__means *m, fairsmw_real done) {
    fairsmw__job *job = m->job;
    const int32_t columns = m->columns;
    memset(m->best, 0x7f, (size_t)job->n * sizeof *m->best); /* nearly the largest number */
    FAIRSMW__ZERO(m->best + job->n, job->stride - job->n);
    FAIRSMW__ZERO(m->candidates, fairsmw__at(m->batch, columns)); /* spare rows are read too */
    FAIRSMW__ZERO(m->label, job->stride);
    FAIRSMW__ZERO(m->potential, job->chunks);
    for (int32_t c = 0; c < job->k; c++) {
        if (fairsmw__cancelled(job, FAIRSMW_STAGE_KMEANS, done)) return FAIRSMW_CANCELLED;
        fairsmw__seeding seeding = {m, c, c > 0 ? fairsmw__trials(job->k) : 1, 0};
        for (int32_t t = 0; t < seeding.trials; t++) {
            const fairsmw_real *point = m->X + fairsmw__draw_point(m);
            fairsmw_real *candidate = m->candidates + fairsmw__at(t, columns);
            for (int32_t j = 0; j < columns; j++) candidate[j] = point[fairsmw__at(j, job->stride)];
        }
        fairsmw__parallel(job, job->chunks, fairsmw__try_candidates_chunk, &seeding);
        fairsmw__add_up(m->promise, job->chunks, seeding.trials);
        for (int32_t t = 1; t < seeding.trials; t++)
            if (m->promise[t] < m->promise[seeding.winner]) seeding.winner = t;
        FAIRSMW__COPY(m->centers + fairsmw__at(c, columns),
                      m->candidates + fairsmw__at(seeding.winner, columns), columns);
        fairsmw__parallel(job, job->chunks, fairsmw__adopt_winner_chunk, &seeding);
    }
    return FAIRSMW_OK;
}

/* Adds `count` points from i on to i's cluster's sum and count, or with sign -1 takes them out. */
static inline void fairsmw__tally_points(const fairsmw__means *m, int32_t i, int32_t count,
                                         int32_t sign) {
    const size_t cell = fairsmw__at(i / FAIRSMW__CHUNK, m->job->k) + (size_t)(int32_t)m->label[i];
    const fairsmw_real *point = m->X + i;
    fairsmw_real *sum = m->sums + cell * (size_t)m->columns;
    m->counts[cell] += sign * count;
    for (int32_t j = 0; j < m->columns; j++)
        sum[j] += FAIRSMW__REAL(sign) * fairsmw__sum(point + fairsmw__at(j, m->job->stride), count);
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
    FAIRSMW__ZERO(m->sums + fairsmw__at(chunk, k) * (size_t)m->columns, fairsmw__at(k, m->columns));
    enum { block = 16 };
    for (int32_t first = rows.begin; first < rows.end; first += block) {
        const int32_t count = FAIRSMW__MIN((int32_t)block, rows.end - first);
        const size_t bytes = (size_t)(count - 1) * sizeof *m->label;
        if (!FAIRSMW__LEAN && !memcmp(m->label + first, m->label + first + 1, bytes))
            fairsmw__tally_points(m, first, count, 1);
        else
            for (int32_t i = first; i < first + count; i++) fairsmw__tally_points(m, i, 1, 1);
    }
}

/* Gives each point to its nearest center. Few move, so they are sought a block at a time. */
static void fairsmw__assign_chunk(void *context, int32_t chunk) {
    enum { block = 32 };
    const fairsmw__means *m = (const fairsmw__means *)context;
    const fairsmw__job *job = m->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    fairsmw_real *owner = m->d;
    job->kernels.nearest(rows.length, m->columns, m->X + rows.begin, (size_t)job->stride, job->k,
                         m->centers, m->best + rows.begin, owner + rows.begin);
    for (int32_t first = rows.begin; first < rows.end; first += block) {
        const void *before = m->label + first, *after = owner + first;
        if (!FAIRSMW__LEAN && !memcmp(before, after, block * sizeof *owner)) continue;
        for (int32_t i = first; i < FAIRSMW__MIN(first + block, rows.end); i++)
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
        m->size[(int32_t)m->label[farthest]]--;
        m->size[c]++;
        fairsmw__move_point(m, farthest, FAIRSMW__REAL(c));
    }
}

/* Moves each center to its cluster's mean. Returns the sum of the squared moves. */
static fairsmw_real fairsmw__move_centers(const fairsmw__means *m) {
    const size_t cells = fairsmw__at(m->job->k, m->columns);
    fairsmw_real moved = 0;
    for (int32_t c = 0; c < m->job->k; c++)
        for (size_t e = fairsmw__at(c, m->columns); e < fairsmw__at(c + 1, m->columns); e++) {
            fairsmw_real mean = 0;
            for (size_t chunk = 0; chunk < (size_t)m->job->chunks; chunk++)
                mean += m->sums[chunk * cells + e];
            mean /= FAIRSMW__REAL(m->size[c]);
            moved += (mean - m->centers[e]) * (mean - m->centers[e]);
            m->centers[e] = mean;
        }
    return moved;
}

/* Lloyd's rounds end when the centers move by less than this, a share of a column's variance. */
static fairsmw_real fairsmw__settled_move(const fairsmw__means *m) {
    const fairsmw__job *job = m->job;
    const fairsmw_real n = FAIRSMW__REAL(job->n), share = FAIRSMW__REAL(1e-4);
    fairsmw_real variance = 0;
    for (int32_t i = 0; i < job->stride; i++) m->d[i] = 1 / n;
    for (int32_t j = 0; j < m->columns; j++) {
        const fairsmw_real *x = m->X + fairsmw__at(j, job->stride);
        const fairsmw_real mean = job->kernels.dot(job->stride, x, m->d);
        const fairsmw_real square = job->kernels.dot(job->stride, x, x) / n;
        variance += FAIRSMW__MAX(square - mean * mean, square * FAIRSMW__EPSILON);
    }
    return share * variance / FAIRSMW__REAL(m->columns);
}

/* The sum of the points' squared distances from their centers, which is that of min(best, best). */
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
   `rounds` rounds in all. No cluster is empty. */
static fairsmw_status fairsmw__kmeans(fairsmw__job *job, const fairsmw_real *X, int32_t columns,
                                      int32_t starts, int32_t rounds, int32_t *labels) {
    const size_t mark = job->arena.used;
    fairsmw__means m;
    fairsmw__kmeans_layout(job, columns, &m);
    m.X = X;
    const fairsmw_real settled = fairsmw__settled_move(&m);
    fairsmw_real least = 0;
    for (int32_t start = 0; start < starts && rounds > 0; start++) {
        const fairsmw_real done = FAIRSMW__REAL(start) / FAIRSMW__REAL(starts);
        FAIRSMW__TRY(fairsmw__seed_centers(&m, done));
        fairsmw_real moved = FAIRSMW__HUGE;
        for (int32_t round = 1;; round++) {
            if (fairsmw__cancelled(job, FAIRSMW_STAGE_KMEANS, done)) return FAIRSMW_CANCELLED;
            fairsmw__parallel(job, job->chunks,
                              round > 1 ? fairsmw__assign_chunk : fairsmw__tally_chunk, &m);
            fairsmw__fill_empty(&m);
            if (moved <= settled || round == FAIRSMW__KMEANS_ROUNDS) break;
            moved = fairsmw__move_centers(&m);
            if (moved == 0) break;
            rounds--;
        }
        const fairsmw_real inertia = fairsmw__inertia(&m);
        if (start > 0 && inertia >= least) continue;
        least = inertia;
        for (int32_t i = 0; i < job->n; i++) labels[i] = (int32_t)m.label[i];
    }
    job->arena.used = mark;
    return FAIRSMW_OK;
}

/* ==== Rules, and their contradictions ========================================================= */

/* Nodes that must stay together form a set, which is known by its root. */
typedef struct fairsmw__sets {
    int32_t *root;         /* a union-find forest; NULL without rules */
    int32_t *size, *fixed; /* at a root: the set's nodes, and its cluster or -1 */
    int32_t *load;         /* the nodes that are fixed to each cluster */
} fairsmw__sets;

static fairsmw__sets fairsmw__sets_layout(fairsmw__job *job) {
    fairsmw__sets sets = {NULL, NULL, NULL, NULL};
    if (job->options.rule_count == 0) return sets;
    sets.root = FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
    sets.size = FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
    sets.fixed = FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
    sets.load = FAIRSMW__TAKE(&job->arena, int32_t, job->k, 1);
    return sets;
}

static void fairsmw__say_rule(fairsmw__job *job, int32_t i) {
    const fairsmw_rule rule = job->options.rules[i];
    const char *format = "rule %d (node %d fixed to cluster %d)";
    if (rule.kind == FAIRSMW_TOGETHER) format = "rule %d (nodes %d and %d together)";
    if (rule.kind == FAIRSMW_APART) format = "rule %d (nodes %d and %d apart)";
    fairsmw__say(job, 0, format, i, rule.node, rule.other);
    job->details.rule = i;
}

static const char *fairsmw__range_fault(const fairsmw__job *job, fairsmw_rule rule) {
    const int kind = (int)rule.kind;
    const int32_t other_node = kind == FAIRSMW_FIX ? 0 : rule.other;
    if (kind < 0 || kind > FAIRSMW_FIX) return "is of no fairsmw_rule_kind";
    if (rule.node < 0 || rule.node >= job->n || other_node < 0 || other_node >= job->n)
        return "names a node out of range";
    if (kind == FAIRSMW_FIX && (rule.other < 0 || rule.other >= job->k))
        return "names a cluster out of range";
    return NULL;
}

/* Enters a rule into the sets. Returns the contradiction that it makes, or NULL. */
static const char *fairsmw__enter_rule(const fairsmw__sets *sets, fairsmw_rule rule,
                                       int32_t ceiling) {
    const int32_t a = fairsmw__find(sets->root, rule.node);
    if (rule.kind == FAIRSMW_FIX) {
        if (sets->fixed[a] == rule.other) return NULL;
        if (sets->fixed[a] >= 0) return "contradicts rules that fix the node to another cluster";
        sets->fixed[a] = rule.other;
        sets->load[rule.other] += sets->size[a];
        return sets->load[rule.other] > ceiling ? "fixes more nodes than the ceiling allows" : NULL;
    }
    const int32_t b = fairsmw__find(sets->root, rule.other);
    if (rule.kind == FAIRSMW_APART) {
        if (rule.node == rule.other) return "parts a node from itself";
        if (a == b) return "contradicts rules that keep them together";
        const int alike = sets->fixed[a] >= 0 && sets->fixed[a] == sets->fixed[b];
        return alike ? "contradicts rules that fix them to the same cluster" : NULL;
    }
    if (a == b) return NULL;
    sets->root[b] = a;
    sets->size[a] += sets->size[b];
    return sets->size[a] > ceiling ? "puts more nodes together than the ceiling allows" : NULL;
}

/* Checks the rules and forms the sets. Each kind of rule builds on the kinds before it. */
static fairsmw_status fairsmw__form_sets(fairsmw__job *job, const fairsmw__sets *sets) {
    const fairsmw_rule_kind kinds[3] = {FAIRSMW_TOGETHER, FAIRSMW_FIX, FAIRSMW_APART};
    if (!sets->root) return FAIRSMW_OK;
    FAIRSMW__ZERO(sets->load, job->k);
    for (int32_t i = 0; i < job->n; i++) {
        sets->root[i] = i;
        sets->size[i] = 1;
        sets->fixed[i] = -1;
    }
    for (int pass = 0; pass < 3; pass++)
        for (int32_t i = 0; i < job->options.rule_count; i++) {
            const fairsmw_rule rule = job->options.rules[i];
            const char *fault = fairsmw__range_fault(job, rule);
            if (!fault && rule.kind == kinds[pass])
                fault = fairsmw__enter_rule(sets, rule, job->options.max_size);
            if (!fault) continue;
            fairsmw__say_rule(job, i);
            return fairsmw__say(job, FAIRSMW_ERROR_RULES, " %s", fault);
        }
    return FAIRSMW_OK;
}

/* Each cluster without a fixed node needs a set that is free to go there. */
static fairsmw_status fairsmw__check_free_sets(fairsmw__job *job, const fairsmw__sets *sets) {
    int32_t free_sets = 0, empty = 0;
    for (int32_t i = 0; sets->root && i < job->n; i++)
        free_sets += sets->root[i] == i && sets->fixed[i] < 0;
    for (int32_t c = 0; sets->root && c < job->k; c++) empty += sets->load[c] == 0;
    if (free_sets >= empty) return FAIRSMW_OK;
    return fairsmw__say(
        job, FAIRSMW_ERROR_RULES,
        "the rules leave a cluster empty: they tie the nodes so that only %d of the "
        "%d clusters can have one",
        job->k - empty + free_sets, job->k);
}

/* ==== Metrics, and the verdict ================================================================ */

/* min(r, 1/r), where r is a group's share of a cluster, count / known, over its share of the whole,
   members / all. */
static fairsmw_real fairsmw__mirror(int32_t count, int32_t known, int32_t members, int32_t all) {
    if (count == 0) return 0;
    const fairsmw_real here = FAIRSMW__REAL(count) * FAIRSMW__REAL(all);
    const fairsmw_real overall = FAIRSMW__REAL(members) * FAIRSMW__REAL(known);
    return FAIRSMW__MIN(here, overall) / FAIRSMW__MAX(here, overall);
}

/* Whether group g of attribute a has members, and others to be compared with. */
static int fairsmw__is_mirrored(const fairsmw__job *job, int32_t a, int32_t g) {
    return job->group_size[g] > 0 && job->group_size[g] < fairsmw__known(job, a);
}

/* A table of counts has a row for each cluster, and a column for each group, the unknown last. */
static int32_t fairsmw__width(const fairsmw__job *job) { return job->h + job->attributes; }

typedef struct fairsmw__census {
    fairsmw__job *job;
    const int32_t *labels;
    int32_t *counts;     /* the labels' table */
    fairsmw_real *edges; /* for each part of the rows, k cuts and then k volumes */
    fairsmw_real *least; /* each group's proportionality */
} fairsmw__census;

static int32_t fairsmw__census_parts(const fairsmw__job *job) {
    return FAIRSMW__MIN(job->chunks, FAIRSMW__PARTS);
}

static fairsmw__census fairsmw__census_layout(fairsmw__job *job) {
    fairsmw__census census = {job, NULL, NULL, NULL, NULL};
    census.counts = FAIRSMW__TAKE(&job->arena, int32_t, job->k, fairsmw__width(job));
    census.edges = FAIRSMW__TAKE(&job->arena, fairsmw_real, 2 * fairsmw__census_parts(job), job->k);
    census.least = FAIRSMW__TAKE(&job->arena, fairsmw_real, job->h, 1);
    return census;
}

static void fairsmw__cut_part(void *context, int32_t part) {
    const fairsmw__census *census = (const fairsmw__census *)context;
    const fairsmw__job *job = census->job;
    const fairsmw__span rows = fairsmw__part(job->n, part, fairsmw__census_parts(job));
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

/* Lowers cluster c's score to what attribute a gives it, and notes the worst group so far. */
static void fairsmw__score_attribute(const fairsmw__census *census, int32_t c, int32_t a,
                                     fairsmw_cluster_score *score) {
    fairsmw__job *job = census->job;
    fairsmw_report *report = &job->report;
    const fairsmw_real floor = job->options.proportionality;
    const int32_t *count = census->counts + fairsmw__at(c, fairsmw__width(job));
    const int32_t known = score->size - count[job->h + a], all = fairsmw__known(job, a);
    int32_t fewest = INT32_MAX, most = 1;
    for (int32_t g = job->start[a]; g < job->start[a + 1]; g++) {
        if (!fairsmw__is_mirrored(job, a, g)) continue;
        const int32_t members = job->group_size[g], worst = report->worst_group;
        const fairsmw_real mirror = fairsmw__mirror(count[g], known, members, all);
        fewest = FAIRSMW__MIN(fewest, count[g]);
        most = FAIRSMW__MAX(most, count[g]);
        score->proportionality = FAIRSMW__MIN(score->proportionality, mirror);
        census->least[g] = FAIRSMW__MIN(census->least[g], mirror);
        if (job->k > 1 && (fairsmw__mirror(count[g] + 1, known + 1, members, all) < floor ||
                           fairsmw__mirror(count[g] - 1, known - 1, members, all) < floor))
            score->flags |= FAIRSMW_HELD_BY_PROPORTIONALITY;
        const int smaller = worst >= 0 && members < job->group_size[worst]; /* the likelier cause */
        if (mirror < report->proportionality || (mirror == report->proportionality && smaller)) {
            report->proportionality = mirror;
            report->worst_group = g;
            report->worst_cluster = c;
        }
    }
    score->balance = FAIRSMW__MIN(score->balance, FAIRSMW__REAL(fewest) / FAIRSMW__REAL(most));
}

static fairsmw_cluster_score fairsmw__score_cluster(const fairsmw__census *census, int32_t c) {
    const fairsmw__job *job = census->job;
    const fairsmw_options *options = &job->options;
    const int32_t *count = census->counts + fairsmw__at(c, fairsmw__width(job));
    fairsmw_cluster_score score = {count[job->h], 0, 1, 1, 0, 0};
    score.cut = census->edges[c];
    score.volume = (census->edges + job->k)[c];
    for (int32_t g = 0; g < job->start[1]; g++) score.size += count[g];
    for (int32_t a = 0; a < job->attributes; a++) fairsmw__score_attribute(census, c, a, &score);

    if (score.proportionality < options->proportionality)
        score.flags = FAIRSMW_SHORT_OF_PROPORTIONALITY;
    if (score.size < options->min_size) score.flags |= FAIRSMW_SHORT_OF_SIZE;
    if (score.size == options->min_size && score.size > 0) score.flags |= FAIRSMW_HELD_BY_SIZE;
    if (score.size > options->max_size) score.flags |= FAIRSMW_SHORT_OF_CEILING;
    return score;
}

/* Counts the broken rules, and the nodes that have left their earlier cluster. */
static void fairsmw__score_rules(fairsmw__job *job, const int32_t *labels) {
    const int32_t *previous = job->options.previous;
    for (int32_t i = job->options.rule_count - 1; i >= 0; i--) {
        const fairsmw_rule rule = job->options.rules[i];
        const int32_t other = rule.kind == FAIRSMW_FIX ? rule.other : labels[rule.other];
        if ((labels[rule.node] == other) != (rule.kind == FAIRSMW_APART)) continue;
        job->report.flags |= FAIRSMW_SHORT_OF_RULES;
        job->details.broken_rules++;
        job->details.rule = i;
    }
    for (int32_t i = 0; previous && i < job->n; i++)
        job->details.moves += previous[i] >= 0 && previous[i] != labels[i];
}

/* Says which group falls short, and what the groups that are large enough have reached. */
static void fairsmw__explain_proportionality(const fairsmw__census *census) {
    fairsmw__job *job = census->job;
    const fairsmw_report *report = &job->report;
    const int32_t g = report->worst_group, size = job->group_size[g];
    const int32_t *count = census->counts + fairsmw__at(report->worst_cluster, fairsmw__width(job));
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

/* Names one cause: the first of rules, sizes and proportionality that is not met. */
static void fairsmw__explain(const fairsmw__census *census) {
    fairsmw__job *job = census->job;
    const fairsmw_report *report = &job->report;
    if (report->flags & FAIRSMW_SHORT_OF_RULES) {
        fairsmw__say_rule(job, job->details.rule);
        fairsmw__say(job, 0, " is not met; broken rules in all: %d", job->details.broken_rules);
    } else if (report->flags & FAIRSMW_SHORT_OF_CEILING) {
        fairsmw__say(job, 0, "the largest cluster has %d of %d nodes, above the ceiling of %d",
                     report->largest_cluster, job->n, job->options.max_size);
    } else if (report->flags & FAIRSMW_SHORT_OF_SIZE) {
        fairsmw__say(job, 0, "the smallest cluster has %d of %d nodes, below the floor of %d",
                     report->smallest_cluster, job->n, job->options.min_size);
    } else if (report->flags & FAIRSMW_SHORT_OF_PROPORTIONALITY) {
        fairsmw__explain_proportionality(census);
    }
}

/* Fills the report's metrics, and gives the verdict from the labels alone. Returns their table. */
static const int32_t *fairsmw__score(fairsmw__job *job, const int32_t *labels,
                                     fairsmw_cluster_score *scores) {
    fairsmw__census census = fairsmw__census_layout(job);
    fairsmw_report *report = &job->report;
    census.labels = labels;
    FAIRSMW__ZERO(census.counts, fairsmw__at(job->k, fairsmw__width(job)));
    for (int32_t i = 0; i < job->n; i++) {
        int32_t *count = census.counts + fairsmw__at(labels[i], fairsmw__width(job));
        for (int32_t m = fairsmw__first(job, i); m < fairsmw__first(job, i + 1); m++)
            count[fairsmw__member(job, m).group]++;
    }
    fairsmw__parallel(job, fairsmw__census_parts(job), fairsmw__cut_part, &census);
    fairsmw__add_up(census.edges, fairsmw__census_parts(job), 2 * job->k);
    for (int32_t g = 0; g < job->h; g++) census.least[g] = 1;

    report->proportionality = 1;
    report->smallest_cluster = job->n;
    report->proportionality_floor = job->options.proportionality;
    report->size_floor = job->options.min_size;
    for (int32_t c = 0; c < job->k; c++) {
        fairsmw_cluster_score score = fairsmw__score_cluster(&census, c);
        report->flags |= score.flags;
        report->average_balance += score.balance;
        report->ncut += score.volume > 0 ? score.cut / score.volume : 0;
        report->smallest_cluster = FAIRSMW__MIN(report->smallest_cluster, score.size);
        report->largest_cluster = FAIRSMW__MAX(report->largest_cluster, score.size);
        score.cut *= job->heaviest;
        score.volume *= job->heaviest;
        if (scores) scores[c] = score;
    }
    report->average_balance /= FAIRSMW__REAL(job->k);
    fairsmw__score_rules(job, labels);
    fairsmw__explain(&census);
    return census.counts;
}

/* ==== Matching two labellings (Kuhn, 1955) ==================================================== */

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
        const int32_t row = m->row_in[column];
        const int32_t *agreement = m->agreement + fairsmw__at(row, m->k + 1);
        int32_t next = 0;
        m->slack[column] = -1;
        for (int32_t j = 1; j <= m->k; j++) {
            if (m->slack[j] < 0) continue;
            const int64_t slack = m->row_price[row] + m->column_price[j] - agreement[j];
            if (slack < m->slack[j]) m->came_from[j] = column;
            m->slack[j] = FAIRSMW__MIN(m->slack[j], slack);
            const int is_free = m->row_in[j] == 0; /* of equals, it ends the path at once */
            if (next == 0 || m->slack[j] < m->slack[next] + is_free) next = j;
        }
        const int64_t step = m->slack[next];
        for (int32_t j = 0; j <= m->k; j++) {
            if (m->slack[j] >= 0) {
                m->slack[j] -= step;
            } else {
                m->row_price[m->row_in[j]] -= step;
                m->column_price[j] += step;
            }
        }
        column = next;
    }
    for (; column != 0; column = m->came_from[column])
        m->row_in[column] = m->row_in[m->came_from[column]];
}

/* Matches the labels to the truth, where that is known, so that most nodes agree. Label
   row_in[c + 1] - 1 then stands for true cluster c. Returns how many nodes agree. */
static int32_t fairsmw__match(const fairsmw__matching *m, int32_t n, const int32_t *labels,
                              const int32_t *truth) {
    const int32_t side = m->k + 1;
    FAIRSMW__ZERO(m->agreement, fairsmw__at(side, side));
    FAIRSMW__ZERO(m->row_in, side);
    FAIRSMW__ZERO(m->column_price, side);
    for (int32_t i = 0; i < n; i++)
        (m->agreement + fairsmw__at(labels[i] + 1, side))[truth[i] + 1]++;
    for (int32_t row = 0; row < side; row++) m->row_price[row] = n;
    for (int32_t row = 1; row < side; row++) fairsmw__match_row(m, row);
    int32_t agreed = 0;
    for (int32_t j = 1; j < side; j++)
        agreed += (m->agreement + fairsmw__at(m->row_in[j], side))[j];
    return agreed;
}

/* ==== Coarser graphs ========================================================================== */

#define FAIRSMW__LEVELS 24     /* each has about a third of the nodes of the one before */
#define FAIRSMW__FIRST_CAP 6   /* average nodes in an aggregate, at most: about one neighbourhood */
#define FAIRSMW__GROWTH 3      /* of the cap by level, at least, for where few nodes merge */
#define FAIRSMW__BATCHES 7     /* a prime, so that a mesh's neighbours seldom share a batch */
#define FAIRSMW__ROUNDS 2      /* the second lets a node correct a choice that it made blind */
#define FAIRSMW__WEAK 4        /* a node waits for a later level before it takes so weak a tie */
#define FAIRSMW__SLOTS 128     /* neighbouring aggregates that a node can compare */
#define FAIRSMW__LARGE 65536   /* nodes of a level that is worth threads and outgrows the cache */
#define FAIRSMW__LEVEL_PARTS 8 /* of a large level; each has its own scratch */
#define FAIRSMW__AHEAD 4       /* nodes whose work takes as long as a fetch from memory */

/* The graph, or a contraction of it in which a node stands for an aggregate of the finer level's.
   The edges inside an aggregate become a self-loop, so volumes and cuts stay what they were. */
typedef struct fairsmw__level {
    fairsmw_graph graph;
    fairsmw_real unit;    /* a factor on its weights */
    fairsmw_real outer;   /* the share of the volume that is not in self-loops */
    fairsmw_real *volume; /* of each node */
    int32_t *first;       /* the nodes' rows of counts, as in a job */
    fairsmw__members *members;
    int32_t *label, *parent; /* each node's cluster, and its aggregate */
    uint8_t *sleep;          /* for the search */
    size_t end;              /* of its memory in the arena */
} fairsmw__level;

/* Levels are stacked in the arena, for as long as they fit below `limit`. */
typedef struct fairsmw__hierarchy {
    fairsmw__job *job;
    fairsmw__level *levels;
    int32_t most_levels;
    size_t limit;
    fairsmw_real total;     /* the graph's volume */
    fairsmw_real *volume;   /* scratch: each aggregate's volume */
    int32_t *order, *start; /* scratch: aggregate b has the nodes order[start[b] .. start[b + 1]) */
} fairsmw__hierarchy;

static int32_t fairsmw__level_parts(int32_t n) {
    return n >= FAIRSMW__LARGE ? FAIRSMW__LEVEL_PARTS : 1;
}

static void fairsmw__level_layout(fairsmw__arena *arena, fairsmw__level *level, int32_t n) {
    level->graph.n = n;
    level->volume = FAIRSMW__TAKE(arena, fairsmw_real, n, 1);
    level->first = FAIRSMW__TAKE(arena, int32_t, n + 1, 1);
    level->label = FAIRSMW__TAKE(arena, int32_t, n, 1);
    level->parent = FAIRSMW__TAKE(arena, int32_t, n, 1);
    level->sleep = FAIRSMW__TAKE(arena, uint8_t, n, 1);
}

static fairsmw_real fairsmw__level_weight(const fairsmw__level *level, size_t e) {
    return level->graph.weights ? level->graph.weights[e] * level->unit : 1;
}

/* On a large level each edge's far end misses the cache, so loops ask ahead for `table` there. */
static inline void fairsmw__prefetch_ends(const fairsmw_graph *graph, int32_t v,
                                          const int32_t *table) {
    for (size_t e = graph->offsets[v]; e < graph->offsets[v + 1]; e++)
        FAIRSMW__PREFETCH(table + graph->neighbors[e]);
}

/* Aggregation by label propagation (Meyerhenke, Sanders and Schulz, 2014). The nodes of a batch
   choose at once, and then join in order, so that threads change nothing. */
typedef struct fairsmw__aggregation {
    const fairsmw__hierarchy *tree;
    const fairsmw__level *level;
    const int32_t *label; /* if given, aggregates stay within clusters */
    fairsmw_real cap;
    int32_t batch; /* nodes batch, batch + FAIRSMW__BATCHES, ... */
    uint32_t seed;
} fairsmw__aggregation;

/* No aggregate grows past the cap, but by small nodes, which a hub would otherwise strand. */
static int fairsmw__may_join(fairsmw_real aggregate, fairsmw_real node, fairsmw_real cap) {
    return aggregate + node <= cap || 4 * node < cap;
}

/* Each node chooses the aggregate that holds it most tightly for its volume. The sums by aggregate
   lie in a small hash table, which forgets on a collision. */
static void fairsmw__choose_aggregates(void *context, int32_t part) {
    const fairsmw__aggregation a = *(const fairsmw__aggregation *)context;
    const fairsmw__level level = *a.level;
    const fairsmw__span rows =
        fairsmw__part((level.graph.n - a.batch + FAIRSMW__BATCHES - 1) / FAIRSMW__BATCHES, part,
                      fairsmw__level_parts(level.graph.n));
    const fairsmw_real loyalty = FAIRSMW__REAL(1.3); /* above 1, or pairs would split on a draw */
    const fairsmw_real cushion = a.cap / 10; /* so that tiny nodes do not draw all to them */
    uint64_t key[FAIRSMW__SLOTS] = {0};
    fairsmw_real sum[FAIRSMW__SLOTS] = {0};
    for (int32_t i = rows.begin; i < rows.end; i++) {
        const int32_t v = a.batch + i * FAIRSMW__BATCHES, own = level.parent[v];
        const fairsmw_real volume = level.volume[v];
        fairsmw_real most = 0, tie = 0, strongest = 0;
        int32_t best = own;
        if (level.graph.n >= FAIRSMW__LARGE && i + 3 * FAIRSMW__AHEAD < rows.end) {
            const int32_t soon = v + FAIRSMW__AHEAD * FAIRSMW__BATCHES, step = soon - v;
            FAIRSMW__PREFETCH(level.graph.neighbors + level.graph.offsets[soon + 2 * step]);
            fairsmw__prefetch_ends(&level.graph, soon + step, level.parent);
            for (size_t e = level.graph.offsets[soon]; e < level.graph.offsets[soon + 1]; e++)
                FAIRSMW__PREFETCH(a.tree->volume + level.parent[level.graph.neighbors[e]]);
        }
        for (size_t e = level.graph.offsets[v]; e < level.graph.offsets[v + 1]; e++) {
            const int32_t u = level.graph.neighbors[e], b = level.parent[u];
            if (u == v || (a.label && a.label[u] != a.label[v])) continue;
            const uint32_t hash = (uint32_t)b * a.seed, slot = (hash >> 24) % FAIRSMW__SLOTS;
            const uint64_t pair = (uint64_t)v << 32 | (uint64_t)b;
            sum[slot] =
                sum[slot] * FAIRSMW__REAL(key[slot] == pair) + fairsmw__level_weight(&level, e);
            key[slot] = pair;
            const fairsmw_real others =
                a.tree->volume[b] - volume * FAIRSMW__REAL(b == own) * loyalty;
            const fairsmw_real tie_break = 1 + FAIRSMW__REAL((int32_t)slot) / (8 * FAIRSMW__SLOTS);
            const fairsmw_real hold = sum[slot] * tie_break / (others + volume + cushion);
            const int better =
                (hold > most) & ((b == own) | fairsmw__may_join(others, volume, a.cap));
            most = better ? hold : most;
            best = better ? b : best;
            tie = better ? sum[slot] : tie;
            strongest = FAIRSMW__MAX(strongest, sum[slot]);
        }
        a.tree->order[i] = tie * FAIRSMW__WEAK >= strongest ? best : own;
    }
}

/* Gives each node its parent. `label` may be NULL. */
static void fairsmw__aggregate(const fairsmw__hierarchy *tree, const fairsmw__level *level,
                               const int32_t *label, fairsmw_real cap) {
    const int32_t n = level->graph.n;
    const uint32_t seed = (uint32_t)fairsmw__random(&tree->job->random) | 1;
    fairsmw__aggregation a = {tree, level, label, cap, 0, seed};
    fairsmw_real *volume = tree->volume;
    FAIRSMW__COPY(volume, level->volume, n);
    for (int32_t v = 0; v < n; v++) level->parent[v] = v;
    for (int32_t step = 0; step < FAIRSMW__ROUNDS * FAIRSMW__BATCHES; step++) {
        a.batch = ((int32_t)(seed >> 8) + 3 * step) % FAIRSMW__BATCHES;
        fairsmw__parallel(tree->job, fairsmw__level_parts(n), fairsmw__choose_aggregates, &a);
        for (int32_t v = a.batch, i = 0; v < n; v += FAIRSMW__BATCHES, i++) {
            const int32_t b = tree->order[i];
            if (b == level->parent[v] || volume[b] <= 0) continue; /* all have left it meanwhile */
            if (!fairsmw__may_join(volume[b], level->volume[v], cap)) continue;
            volume[level->parent[v]] -= level->volume[v];
            volume[b] += level->volume[v];
            level->parent[v] = b;
        }
    }
}

/* Numbers the aggregates from 0, and sorts the nodes by them. Returns how many there are. */
static int32_t fairsmw__sort_by_parent(const fairsmw__hierarchy *tree,
                                       const fairsmw__level *level) {
    const int32_t n = level->graph.n;
    int32_t *number = tree->order, *start = tree->start, count = 0;
    FAIRSMW__ZERO(number, n);
    for (int32_t v = 0; v < n; v++) number[level->parent[v]]++;
    for (int32_t b = 0, end = 0; b < n; b++) {
        const int32_t size = number[b];
        end += size;
        start[count] = end;
        number[b] = count;
        count += size > 0;
    }
    start[count] = n;
    for (int32_t v = 0; v < n; v++) level->parent[v] = number[level->parent[v]];
    for (int32_t v = n - 1; v >= 0; v--) tree->order[--start[level->parent[v]]] = v;
    return count;
}

/* Contraction adds up each aggregate's rows of W, and its rows of counts. Each part writes where
   there is room for all of its finer rows, and the gaps are closed afterwards. */
typedef struct fairsmw__contraction {
    const fairsmw__hierarchy *tree;
    const fairsmw__level *fine;
    fairsmw__level coarse;
    int32_t parts;
    size_t *offsets;
    int32_t *neighbors;
    fairsmw_real *weights;
    size_t *place; /* for each part: one past where each aggregate, then each group, last stood */
    size_t entry_start[FAIRSMW__LEVEL_PARTS + 1];
    int32_t member_start[FAIRSMW__LEVEL_PARTS + 1];
} fairsmw__contraction;

/* Finds how many entries and members a part can have at most. */
static void fairsmw__size_part(void *context, int32_t part) {
    fairsmw__contraction *c = (fairsmw__contraction *)context;
    const fairsmw__span rows = fairsmw__part(c->coarse.graph.n, part, c->parts);
    size_t entries = 0;
    int32_t members = 0;
    for (int32_t i = c->tree->start[rows.begin]; i < c->tree->start[rows.end]; i++) {
        const int32_t v = c->tree->order[i];
        entries += c->fine->graph.offsets[v + 1] - c->fine->graph.offsets[v];
        members += c->fine->first[v + 1] - c->fine->first[v];
    }
    c->entry_start[part + 1] = entries;
    c->member_start[part + 1] = members;
}

static void fairsmw__contract_part(void *context, int32_t part) {
    const fairsmw__contraction *c = (const fairsmw__contraction *)context;
    const fairsmw__level fine = *c->fine, coarse = c->coarse;
    const fairsmw__span rows = fairsmw__part(coarse.graph.n, part, c->parts);
    const size_t places = (size_t)coarse.graph.n + (size_t)fairsmw__width(c->tree->job);
    size_t *place = c->place + (size_t)part * places, *group_place = place + coarse.graph.n;
    size_t entry = c->entry_start[part], member = (size_t)c->member_start[part];
    FAIRSMW__ZERO(place, places);
    for (int32_t b = rows.begin; b < rows.end; b++) {
        const size_t first_entry = entry, first_member = member;
        coarse.volume[b] = 0;
        for (int32_t i = c->tree->start[b]; i < c->tree->start[b + 1]; i++) {
            const int32_t v = c->tree->order[i];
            if (fine.graph.n >= FAIRSMW__LARGE && i + 3 * FAIRSMW__AHEAD < fine.graph.n) {
                const int32_t *soon = c->tree->order + i + FAIRSMW__AHEAD,
                              *later = soon + FAIRSMW__AHEAD;
                FAIRSMW__PREFETCH(fine.graph.offsets + later[FAIRSMW__AHEAD]);
                FAIRSMW__PREFETCH(fine.first + later[FAIRSMW__AHEAD]);
                FAIRSMW__PREFETCH(fine.graph.neighbors + fine.graph.offsets[*later]);
                FAIRSMW__PREFETCH(fine.members + fine.first[*later]);
                FAIRSMW__PREFETCH(fine.volume + *later);
                fairsmw__prefetch_ends(&fine.graph, *soon, fine.parent);
            }
            coarse.volume[b] += fine.volume[v];
            for (size_t e = fine.graph.offsets[v]; e < fine.graph.offsets[v + 1]; e++) {
                const int32_t other = fine.parent[fine.graph.neighbors[e]];
                const int is_new = place[other] <= first_entry;
                c->neighbors[entry] = other; /* in case it is; a branch would mispredict */
                c->weights[entry] = 0;
                entry += (size_t)is_new;
                place[other] = is_new ? entry : place[other];
                c->weights[place[other] - 1] += fairsmw__level_weight(&fine, e);
            }
            for (int32_t m = fine.first[v]; m < fine.first[v + 1]; m++) {
                const fairsmw__members none = {fine.members[m].group, 0};
                coarse.members[member] = none;
                if (group_place[none.group] <= first_member) group_place[none.group] = ++member;
                coarse.members[group_place[none.group] - 1].count += fine.members[m].count;
            }
        }
        c->offsets[b + 1] = entry - first_entry;
        coarse.first[b + 1] = (int32_t)(member - first_member);
    }
}

static void fairsmw__contraction_layout(fairsmw__arena *arena, fairsmw__contraction *c, int32_t n,
                                        size_t entries, int32_t members) {
    fairsmw__level_layout(arena, &c->coarse, n);
    c->offsets = FAIRSMW__TAKE(arena, size_t, n + 1, 1);
    c->coarse.members = FAIRSMW__TAKE(arena, fairsmw__members, members, 1);
    c->weights = FAIRSMW__TAKE(arena, fairsmw_real, entries, 1);
    c->neighbors = FAIRSMW__TAKE(arena, int32_t, entries, 1);
    c->coarse.end = arena->used;
    c->parts = fairsmw__level_parts(n);
    c->place =
        FAIRSMW__TAKE(arena, size_t, c->parts, (size_t)n + (size_t)fairsmw__width(c->tree->job));
}

/* Lays the level out again at its true size, and moves each array's parts down into it. */
static void fairsmw__close_gaps(fairsmw__contraction *c) {
    fairsmw__arena *arena = &c->tree->job->arena;
    const fairsmw__contraction wide = *c;
    const int32_t n = c->coarse.graph.n;
    int32_t *first = c->coarse.first;
    c->offsets[0] = 0;
    first[0] = 0;
    for (int32_t b = 0; b < n; b++) {
        c->offsets[b + 1] += c->offsets[b];
        first[b + 1] += first[b];
    }
    arena->used = c->fine->end;
    fairsmw__contraction_layout(arena, c, n, c->offsets[n], first[n]);
    arena->used = c->coarse.end;
    for (int32_t step = 0; step < 3 * c->parts; step++) {
        const int32_t part = step % c->parts, array = step / c->parts;
        const fairsmw__span rows = fairsmw__part(n, part, c->parts);
        const size_t to = c->offsets[rows.begin], entries = c->offsets[rows.end] - to;
        const size_t from = c->entry_start[part];
        if (array == 0)
            FAIRSMW__MOVE(c->coarse.members + first[rows.begin],
                          wide.coarse.members + c->member_start[part],
                          first[rows.end] - first[rows.begin]);
        if (array == 1) FAIRSMW__MOVE(c->weights + to, wide.weights + from, entries);
        if (array == 2) FAIRSMW__MOVE(c->neighbors + to, wide.neighbors + from, entries);
    }
}

/* Makes fine[1] from the parents, unless it has over `most` nodes or does not fit. */
static int fairsmw__contract(const fairsmw__hierarchy *tree, fairsmw__level *fine, int32_t most) {
    fairsmw__job *job = tree->job;
    const int32_t n = fairsmw__sort_by_parent(tree, fine), members = fine->first[fine->graph.n];
    const size_t entries = fine->graph.offsets[fine->graph.n];
    fairsmw__contraction c = {tree, fine, *fine, 0, NULL, NULL, NULL, NULL, {0}, {0}};
    fairsmw__arena trial = {NULL, 0, fine->end, 0};
    fairsmw__contraction_layout(&trial, &c, n, entries, members);
    if (n > most || trial.used > tree->limit) return 0;

    job->arena.used = fine->end;
    fairsmw__contraction_layout(&job->arena, &c, n, entries, members);
    if (c.parts > 1) fairsmw__parallel(job, c.parts, fairsmw__size_part, &c);
    for (int32_t part = 1; part < c.parts; part++) {
        c.entry_start[part] += c.entry_start[part - 1];
        c.member_start[part] += c.member_start[part - 1];
    }
    fairsmw__parallel(job, c.parts, fairsmw__contract_part, &c);
    fairsmw__close_gaps(&c);

    const fairsmw_graph graph = {n, c.offsets, c.neighbors, c.weights, NULL};
    fairsmw_real inner = 0;
    for (int32_t b = 0; b < n; b++) /* any of its nodes gives an aggregate its cluster */
        c.coarse.label[b] = fine->label[tree->order[tree->start[b]]];
    for (int32_t b = 0; b < n; b++)
        for (size_t e = c.offsets[b]; e < c.offsets[b + 1]; e++)
            inner += c.weights[e] * FAIRSMW__REAL(c.neighbors[e] == b);
    c.coarse.graph = graph;
    c.coarse.unit = 1;
    c.coarse.outer = FAIRSMW__MAX(1 - inner / tree->total, FAIRSMW__REAL(0));
    fine[1] = c.coarse;
    return 1;
}

/* Whether halving the nodes has left nearly all of the edges and their weight between aggregates.
   Then there are no neighbourhoods to find, and coarser levels would not be fit to solve on. */
static int fairsmw__is_formless(const fairsmw__hierarchy *tree, const fairsmw__level *level) {
    const fairsmw_real hopeless = FAIRSMW__REAL(0.9); /* well past what is solved on, at any k */
    const size_t entries = tree->job->entries;
    return level->graph.n < tree->job->n / 2 && level->outer > hopeless &&
           level->graph.offsets[level->graph.n] > entries - entries / 16;
}

/* Contracts into ever larger aggregates, of up to 1 / shares of the volume, and within the clusters
   if `within`. A level must shed an eighth of its nodes, and keep k. Returns the coarsest. */
static fairsmw__level *fairsmw__coarsen(const fairsmw__hierarchy *tree, fairsmw__level *level,
                                        fairsmw_real shares, int within) {
    const fairsmw_real largest = tree->total / shares;
    const fairsmw__level *last = tree->levels + tree->most_levels - 1;
    fairsmw_real cap = 0;
    while (level < last && 2 * FAIRSMW__REAL(level->graph.n) > 3 * shares) {
        const int32_t n = level->graph.n;
        /* If not even the edges fit again, contracting fails, so choosing aggregates is wasted. */
        const size_t room = (tree->limit - level->end) / (sizeof(fairsmw_real) + sizeof(int32_t));
        if (level->graph.offsets[n] > room || (!within && fairsmw__is_formless(tree, level))) break;
        cap = FAIRSMW__MAX(FAIRSMW__GROWTH * cap,
                           FAIRSMW__FIRST_CAP * tree->total / FAIRSMW__REAL(n));
        fairsmw__aggregate(tree, level, within ? level->label : NULL, FAIRSMW__MIN(cap, largest));
        if (fairsmw__contract(tree, level, n - n / 8 - 1) && level[1].graph.n >= tree->job->k)
            level++;
        if (cap >= 2 * largest) break;
    }
    tree->job->arena.used = level->end;
    return level;
}

/* ==== Fair rounding: bounds on the table of counts ============================================ */

#define FAIRSMW__SIZE_WORTH 8 /* a size bound weighs as much as that of a group of share 1/8 */
#define FAIRSMW__GAPS 4096    /* sizes that are checked; larger clusters have slack enough */

/* A cluster with K known nodes must have from max(least, low K) to min(most, high K) members of a
   group. For a share s and a floor P, low is P s and high is s / P. Size has a column too. */
typedef struct fairsmw__bound {
    int32_t column, unknown; /* the columns of the group and of its attribute's unknown */
    int32_t members, all;    /* the group's, and the attribute's known nodes */
    int32_t least, most;
    fairsmw_real floor, low, high;
    fairsmw_real worth; /* 1 / s */
} fairsmw__bound;

typedef struct fairsmw__cluster {
    fairsmw_real cut, volume, ratio;
    fairsmw_real stiffness, penalty;
} fairsmw__cluster;

/* There are two penalties on a count that lies outside its bound.

   The soft one is an augmented Lagrangian (Hestenes, 1969): t d^2 / 2, where t is a stiffness and d
   is how far count + y / t lies outside. The multipliers y learn what fairness costs, so t can be
   low enough for nodes to pass through unfair labels on their way to better fair ones.

   The strict one is 0 exactly when the verdict would be a pass. Its weights grow while their bounds
   stay broken, which drives a search out of dead ends (the breakout method: Morris, 1993). */
typedef struct fairsmw__table {
    int32_t width, bound_count; /* the last column is the size, and has the last bound */
    int strict;
    fairsmw__bound *bounds;
    fairsmw__cluster *clusters;
    int32_t *counts;          /* k rows of `width` */
    fairsmw_real *price;      /* likewise: the soft penalty's slope in each count */
    fairsmw_real *multiplier; /* k rows of bound_count */
    fairsmw_real *weight;     /* likewise, for the strict penalty, in the memory of `price` */
    uint8_t *gap;             /* how far each size is from one at which the floors can be met */
} fairsmw__table;

static void fairsmw__table_layout(fairsmw__job *job, fairsmw__table *table) {
    fairsmw__arena *arena = &job->arena;
    table->width = fairsmw__width(job) + 1;
    table->bounds = FAIRSMW__TAKE(arena, fairsmw__bound, job->h + 1, 1);
    table->clusters = FAIRSMW__TAKE(arena, fairsmw__cluster, job->k, 1);
    table->counts = FAIRSMW__TAKE(arena, int32_t, job->k, table->width);
    table->price = FAIRSMW__TAKE(arena, fairsmw_real, job->k, table->width);
    table->multiplier = FAIRSMW__TAKE(arena, fairsmw_real, job->k, job->h + 1);
    table->weight = table->price;
    table->gap = FAIRSMW__TAKE(arena, uint8_t, FAIRSMW__MIN(job->n + 1, FAIRSMW__GAPS), 1);
}

static int32_t *fairsmw__counts(const fairsmw__table *table, int32_t c) {
    return table->counts + fairsmw__at(c, table->width);
}

static int32_t fairsmw__size(const fairsmw__table *table, int32_t c) {
    return fairsmw__counts(table, c)[table->width - 1];
}

static void fairsmw__set_floor(fairsmw__bound *bound, fairsmw_real floor) {
    bound->floor = floor;
    bound->low = floor / bound->worth;
    bound->high = floor > 0 ? FAIRSMW__MIN(1 / (bound->worth * floor), FAIRSMW__REAL(2)) : 2;
}

static void fairsmw__spread_evenly(fairsmw__bound *bound, int32_t k) {
    bound->least = bound->members / k;
    bound->most = (bound->members - 1) / k + 1;
}

/* Whether whole numbers within the bounds from `first` on can add up to K, for that attribute. */
static int fairsmw__can_add_up(const fairsmw__bound *first, int32_t K) {
    const fairsmw_real known = FAIRSMW__REAL(K),
                       doubt = FAIRSMW__REAL(0.01); /* of rounding errors */
    int32_t fewest = 0, most = 0;
    for (const fairsmw__bound *b = first; b->unknown == first->unknown; b++) {
        const int32_t lower = FAIRSMW__MAX(b->least, (int32_t)(b->low * known + 1 - doubt));
        const int32_t upper = FAIRSMW__MIN(b->most, (int32_t)(b->high * known + doubt));
        if (lower > upper) return 0;
        fewest += lower;
        most += upper;
    }
    return fewest <= K && K <= most;
}

/* Whole numbers rule some sizes out, and single moves would not find the way across such a gap.
   This measures the gaps, and sets the least size. Without `fair`, only the caller's floor counts.
 */
static void fairsmw__find_gaps(const fairsmw__job *job, const fairsmw__table *table, int fair) {
    fairsmw__bound *size = table->bounds + table->bound_count - 1;
    const int32_t sizes = FAIRSMW__MIN(job->n + 1, FAIRSMW__GAPS), even = job->n / job->k;
    uint8_t *gap = table->gap;
    size->least = FAIRSMW__MIN(FAIRSMW__MAX(job->options.min_size, 1), even);
    for (int32_t s = 0; s < sizes; s++) gap[s] = s < size->least || s > size->most ? UINT8_MAX : 0;
    for (const fairsmw__bound *b = table->bounds; fair && b < size; b++) {
        if (b > table->bounds && b[-1].unknown == b->unknown) continue;
        for (int32_t s = 0, reach = -1; s < sizes; s++) { /* the unknown can fill a cluster up */
            if (fairsmw__can_add_up(b, s)) reach = s + job->n - b->all;
            if (s > reach) gap[s] = UINT8_MAX;
        }
    }
    for (int32_t s = 1; s < sizes; s++) gap[s] = (uint8_t)FAIRSMW__MIN(gap[s], gap[s - 1] + 1);
    for (int32_t s = sizes - 2; s >= 0; s--) gap[s] = (uint8_t)FAIRSMW__MIN(gap[s], gap[s + 1] + 1);
    while (size->least < FAIRSMW__MIN(even, sizes) && gap[size->least] > 0) size->least++;
}

/* A group too small to be in every cluster gets no floor, so that it costs the others nothing. */
static void fairsmw__set_bounds(const fairsmw__job *job, fairsmw__table *table) {
    const fairsmw_real floor = job->options.proportionality;
    const int32_t n = job->n, k = job->k;
    fairsmw__bound *bound = table->bounds;
    for (int32_t a = 0; a < job->attributes && floor > 0; a++)
        for (int32_t g = job->start[a]; g < job->start[a + 1]; g++) {
            if (!fairsmw__is_mirrored(job, a, g)) continue;
            const int32_t members = job->group_size[g], all = fairsmw__known(job, a);
            const fairsmw_real worth = FAIRSMW__REAL(all) / FAIRSMW__REAL(members);
            const fairsmw__bound group = {g, job->h + a, members, all, 1, members, 0, 0, 0, worth};
            *bound = group;
            fairsmw__set_floor(bound, members < k ? 0 : floor);
            if (members < k) fairsmw__spread_evenly(bound, k);
            bound++;
        }
    const fairsmw__bound size = {table->width - 1,      -1, n, n, 1,
                                 job->options.max_size, 0,  0, 0, FAIRSMW__SIZE_WORTH};
    *bound = size;
    table->bound_count = (int32_t)(bound - table->bounds) + 1;
    FAIRSMW__ZERO(table->multiplier, fairsmw__at(k, table->bound_count));
    fairsmw__find_gaps(job, table, 1);
}

/* A bound as it stands for one cluster. */
typedef struct fairsmw__limits {
    int32_t count, known;
    fairsmw_real lower, upper;
} fairsmw__limits;

/* The bound on row + sign * node, which are rows of counts. */
static inline fairsmw__limits fairsmw__limits_of(const fairsmw__table *table,
                                                 const fairsmw__bound *bound, const int32_t *row,
                                                 const int32_t *node, int32_t sign) {
    const int32_t size = table->width - 1, unknown = bound->unknown;
    fairsmw__limits at = {row[bound->column] + sign * node[bound->column], 0,
                          FAIRSMW__REAL(bound->least), FAIRSMW__REAL(bound->most)};
    if (bound->floor == 0) return at;
    at.known = row[size] - row[unknown] + sign * (node[size] - node[unknown]);
    at.lower = FAIRSMW__MAX(at.lower, bound->low * FAIRSMW__REAL(at.known));
    at.upper = FAIRSMW__MIN(at.upper, bound->high * FAIRSMW__REAL(at.known));
    return at;
}

/* t d: the force with which the soft penalty pushes a count down, or up if negative. */
static inline fairsmw_real fairsmw__force(fairsmw__limits at, fairsmw_real t, fairsmw_real y) {
    const fairsmw_real pushed = t * FAIRSMW__REAL(at.count) + y;
    return pushed - FAIRSMW__MAX(FAIRSMW__MIN(pushed, t * at.upper), t * at.lower);
}

/* The people too many or too few, and half a person for being out at all: a tenth of a person
   short is as much a failure as a whole one. Close calls go by the verdict's own arithmetic. */
static inline fairsmw_real fairsmw__excess(const fairsmw__table *table, const fairsmw__bound *bound,
                                           fairsmw__limits at) {
    const fairsmw_real count = FAIRSMW__REAL(at.count);
    const fairsmw_real outside = FAIRSMW__MAX(at.lower - count, count - at.upper);
    if (bound->unknown < 0 && outside <= 0 && at.count < FAIRSMW__GAPS) return table->gap[at.count];
    if (bound->unknown < 0 && at.count == 0 && outside > 0)
        return 2 * outside + 1; /* empty is worst */
    if (outside < -16 * FAIRSMW__EPSILON * count) return 0;
    if (at.count >= bound->least && at.count <= bound->most &&
        fairsmw__mirror(at.count, at.known, bound->members, bound->all) >= bound->floor)
        return 0;
    return FAIRSMW__MAX(outside, FAIRSMW__REAL(0)) + FAIRSMW__REAL(0.5);
}

/* Whether a row of counts breaks bound j. */
static int fairsmw__breaks(const fairsmw__table *table, const int32_t *row, int32_t j) {
    const fairsmw__bound *bound = table->bounds + j;
    return fairsmw__excess(table, bound, fairsmw__limits_of(table, bound, row, row, 0)) > 0;
}

/* The penalty on cluster c, were a node to join it (sign 1) or to leave it (sign -1). */
static fairsmw_real fairsmw__penalty(const fairsmw__table *table, int32_t c, const int32_t *node,
                                     int32_t sign) {
    const size_t first = fairsmw__at(c, table->bound_count);
    const int32_t *row = fairsmw__counts(table, c);
    const fairsmw_real stiffness = table->clusters[c].stiffness;
    fairsmw_real sum = 0;
    for (int32_t j = 0; j < table->bound_count; j++) {
        const fairsmw__bound *bound = table->bounds + j;
        const fairsmw__limits at = fairsmw__limits_of(table, bound, row, node, sign);
        if (table->strict) {
            sum += (table->weight + first)[j] * fairsmw__excess(table, bound, at);
        } else {
            const fairsmw_real t = stiffness * bound->worth;
            const fairsmw_real force = fairsmw__force(at, t, (table->multiplier + first)[j]);
            sum += force * force / (2 * t);
        }
    }
    return sum;
}

/* cut / volume, kept in [0, 1] whatever rounding errors the running sums have gathered. */
static inline fairsmw_real fairsmw__ratio(fairsmw_real cut, fairsmw_real volume) {
    volume = FAIRSMW__MAX(volume, FAIRSMW__TINY);
    return FAIRSMW__MIN(FAIRSMW__MAX(cut, FAIRSMW__REAL(0)), volume) / volume;
}

/* Brings cluster c's ratio, penalty and prices up to date. Its multipliers then move a `step` of
   the way to their forces. */
static void fairsmw__appraise(const fairsmw__table *table, int32_t c, fairsmw_real step) {
    fairsmw__cluster *cluster = table->clusters + c;
    const int32_t *row = fairsmw__counts(table, c);
    fairsmw_real *y = table->multiplier + fairsmw__at(c, table->bound_count);
    fairsmw_real *price = table->price + fairsmw__at(c, table->width);
    cluster->ratio = fairsmw__ratio(cluster->cut, cluster->volume);
    cluster->penalty = table->strict ? fairsmw__penalty(table, c, row, 0) : 0;
    if (table->strict) return;
    FAIRSMW__ZERO(price, table->width);
    for (int32_t j = 0; j < table->bound_count; j++) {
        const fairsmw__bound *bound = table->bounds + j;
        const fairsmw__limits at = fairsmw__limits_of(table, bound, row, row, 0);
        const fairsmw_real t = cluster->stiffness * bound->worth;
        y[j] += step * (fairsmw__force(at, t, y[j]) - y[j]);
        const fairsmw_real force = fairsmw__force(at, t, y[j]);
        if (force == 0) continue;
        cluster->penalty += force * force / (2 * t);
        price[bound->column] += force;
        if (force > 0 ? at.upper >= FAIRSMW__REAL(bound->most)
                      : at.lower <= FAIRSMW__REAL(bound->least))
            continue;
        /* The limit moves with K, which is the size less the unknown. */
        const fairsmw_real slope = force * (force > 0 ? bound->high : bound->low);
        price[table->width - 1] -= slope;
        price[bound->unknown] += slope;
    }
}

/* Widens a bound until it admits `count` members among `known`. */
static void fairsmw__concede(fairsmw__bound *bound, int32_t count, int32_t known) {
    const fairsmw_real mirror = fairsmw__mirror(count, known, bound->members, bound->all);
    bound->least = FAIRSMW__MIN(bound->least, count);
    bound->most = FAIRSMW__MAX(bound->most, count);
    if (mirror < bound->floor) fairsmw__set_floor(bound, mirror);
}

/* How many of the cards from `first` up to first + count go to cluster c, when dealt in turn. */
static int32_t fairsmw__dealt(int32_t first, int32_t count, int32_t c, int32_t k) {
    return count / k + ((c - first % k + k) % k < count % k);
}

/* Where dealing an attribute's nodes out would miss a group's floor, whole numbers are in the way.
   That group is to be spread evenly, and as fair as the deal makes it. Returns whether any is. */
static int fairsmw__settle_for_the_deal(const fairsmw__table *table, int32_t k) {
    int conceded = 0;
    for (int32_t j = 0, first = 0; j < table->bound_count - 1; j++) {
        fairsmw__bound *bound = table->bounds + j;
        const fairsmw_real floor = bound->floor;
        for (int32_t c = 0; c < k; c++)
            fairsmw__concede(bound, fairsmw__dealt(first, bound->members, c, k),
                             fairsmw__dealt(0, bound->all, c, k));
        if (bound->floor < floor) fairsmw__spread_evenly(bound, k);
        conceded |= bound->floor < floor;
        first = bound[1].unknown == bound->unknown ? first + bound->members : 0;
    }
    return conceded;
}

/* ==== Fair rounding: moving nodes ============================================================= */

#define FAIRSMW__FEW_CLUSTERS 8 /* up to here a node considers all; beyond, its neighbours' */
#define FAIRSMW__FAR_TRIES 5    /* and so many others, which lets fairness reach across the graph */
#define FAIRSMW__LONGEST_SLEEP 8 /* in sweeps; prices drift meanwhile */
#define FAIRSMW__DROWSINESS 3    /* a sweep of sleep for each factor of e^3 against moving */
#define FAIRSMW__INTERIOR 128    /* a bit of `sleep`: no neighbour is in another cluster */
#define FAIRSMW__TRY_WORK 24     /* a try costs about as much as so many of its edges */

/* One node as the clusters see it. Its link is 0 for each cluster that is not a choice. */
typedef struct fairsmw__view {
    fairsmw_real *link; /* its edges' weight to each cluster */
    int32_t *choices;   /* the clusters that it may go to, its own first */
    int32_t *row;       /* its counts, as a row of the table */
    int32_t v, choice_count;
    fairsmw_real outer; /* the sum of link */
    size_t work;
} fairsmw__view;

/* Nodes move to lower Ncut plus the table's penalty. Rules and earlier labels concern the base
   level only, whose nodes are the sets that must stay together. */
typedef struct fairsmw__rounder {
    fairsmw__job *job;
    fairsmw__hierarchy tree;
    fairsmw__table table;
    fairsmw__level *base;
    fairsmw__view *views; /* one for each part of a level */
    int fully_embedded;   /* the start is of the graph itself, and had k columns */
    int32_t *best;        /* the best labels so far */
    int32_t *needy;       /* the clusters that break a bound */
    int32_t *number;      /* scratch, for renumbering the clusters */
    size_t work;          /* done so far, in edges visited: a clock that is the same everywhere */
    size_t allowance, reported; /* times on that clock */

    fairsmw__matching matching;          /* for fixed nodes */
    int32_t *fixed;                      /* each node's cluster, or -1; NULL without rules */
    int32_t *first_foe, *next_foe, *foe; /* chains of the ends 2i and 2i + 1 of apart rules i */
    fairsmw_real *rule_weight;
    int32_t faults; /* under the strict penalty: the needy clusters and the broken rules */

    int32_t *home, *stake;     /* a node's earlier cluster and how many it had there, or NULL */
    int32_t moves, most_moves; /* the stakes of those that are away */
} fairsmw__rounder;

/* What holds for one sweep over a level. */
typedef struct fairsmw__sweep {
    const fairsmw__rounder *rounder;
    const fairsmw__level *level;
    fairsmw_real temperature, step; /* the multipliers' */
    fairsmw_real toll;              /* on each node that leaves its earlier cluster */
    int32_t needy_count;            /* if any, this is a repair: it ends once nothing is broken */
    int borders_only;
    int32_t begin, end; /* the nodes in hand */
    uint64_t seed;
} fairsmw__sweep;

/* The node of the base level that holds the caller's node i. */
static int32_t fairsmw__base_node(const fairsmw__rounder *r, int32_t i) {
    return r->base > r->tree.levels ? r->tree.levels->parent[i] : i;
}

/* How many of the caller's nodes v stands for. */
static int32_t fairsmw__node_size(const fairsmw__rounder *r, const fairsmw__level *level,
                                  int32_t v) {
    int32_t members = 0;
    for (int32_t m = level->first[v]; m < level->first[v + 1]; m++)
        members += level->members[m].count;
    return r->job->attributes > 1 ? members / r->job->attributes : members;
}

static fairsmw_real fairsmw__ncut(const fairsmw__rounder *r) {
    fairsmw_real ncut = 0;
    for (int32_t c = 0; c < r->job->k; c++) ncut += r->table.clusters[c].ratio;
    return ncut;
}

static inline void fairsmw__consider(fairsmw__view *view, int32_t c, fairsmw_real weight) {
    view->choices[view->choice_count] = c;
    view->choice_count += view->link[c] == 0;
    view->link[c] += weight + FAIRSMW__TINY; /* so that 0 means unlisted */
}

static inline void fairsmw__forget_links(fairsmw__view *view) {
    for (int32_t j = 0; j < view->choice_count; j++) view->link[view->choices[j]] = 0;
    view->choice_count = 0;
}

/* Turns the view from its last node to v. */
static void fairsmw__look(const fairsmw__rounder *r, const fairsmw__level *level, int32_t v,
                          fairsmw__view *view) {
    const fairsmw__level here = *level; /* copies, which stay in registers */
    fairsmw__view seen = *view;
    const size_t begin = here.graph.offsets[v], end = here.graph.offsets[v + 1];
    fairsmw__forget_links(&seen);
    fairsmw__consider(&seen, here.label[v], 0);
    for (size_t e = begin; e < end; e++) {
        const int32_t u = here.graph.neighbors[e];
        if (u == v) continue;
        fairsmw__consider(&seen, here.label[u], fairsmw__level_weight(&here, e));
    }
    seen.outer = 0;
    for (int32_t j = 0; j < seen.choice_count; j++) seen.outer += seen.link[seen.choices[j]];
    FAIRSMW__ZERO(seen.row, r->table.width);
    for (int32_t m = here.first[v]; m < here.first[v + 1]; m++)
        seen.row[here.members[m].group] = here.members[m].count;
    seen.row[r->table.width - 1] = fairsmw__node_size(r, &here, v);
    seen.v = v;
    seen.work += end - begin + FAIRSMW__TRY_WORK;
    *view = seen;
}

/* The change in cluster c's cut / volume, were the node to join it (sign 1) or leave it (-1). */
static inline fairsmw_real fairsmw__ratio_change(const fairsmw__cluster *cluster,
                                                 fairsmw_real volume, const fairsmw__view *view,
                                                 int32_t c, fairsmw_real sign) {
    const fairsmw_real cut = cluster[c].cut + sign * (view->outer - 2 * view->link[c]);
    return fairsmw__ratio(cut, cluster[c].volume + sign * volume) - cluster[c].ratio;
}

/* A lower bound on the change in cluster c's penalty, likewise. The soft penalty is convex, so its
   tangent serves; the strict one can at most vanish. */
static inline fairsmw_real fairsmw__least_penalty_change(const fairsmw__table *table,
                                                         const fairsmw__level *level,
                                                         const fairsmw__view *view, int32_t c,
                                                         fairsmw_real sign) {
    if (table->strict || table->clusters[c].penalty == 0) return -table->clusters[c].penalty;
    const fairsmw_real *price = table->price + fairsmw__at(c, table->width);
    fairsmw_real sum = price[table->width - 1] * FAIRSMW__REAL(view->row[table->width - 1]);
    for (int32_t m = level->first[view->v]; m < level->first[view->v + 1]; m++)
        sum += FAIRSMW__REAL(level->members[m].count) * price[level->members[m].group];
    return sign * sum;
}

/* The apart rules that v would break in cluster c: their number, or with weights their weight. */
static fairsmw_real fairsmw__clashes(const fairsmw__rounder *r, const fairsmw__level *level,
                                     int32_t v, int32_t c, const fairsmw_real *weight) {
    fairsmw_real sum = 0;
    if (level != r->base || !r->fixed) return 0;
    for (int32_t end = r->first_foe[v]; end >= 0; end = r->next_foe[end])
        if (level->label[r->foe[end]] == c) sum += weight ? weight[end / 2] : 1;
    return sum;
}

/* How many more nodes would be away from their earlier clusters, were v to go to c. */
static int32_t fairsmw__departures(const fairsmw__rounder *r, const fairsmw__level *level,
                                   int32_t v, int32_t c) {
    if (level != r->base || !r->home) return 0;
    return r->stake[v] * ((c != r->home[v]) - (r->base->label[v] != r->home[v]));
}

/* The cluster where the node in view costs least, if that is below `limit`. A
   strict penalty may not rise. *cheapest becomes a lower bound on the cost of any move. */
static int32_t fairsmw__cheapest_move(const fairsmw__sweep *s, const fairsmw__view *view,
                                      fairsmw_real limit, fairsmw_real *cheapest) {
    const fairsmw__rounder *r = s->rounder;
    const fairsmw__table *table = &r->table;
    const fairsmw__cluster *clusters = table->clusters;
    const int32_t v = view->v, from = view->choices[0];
    const fairsmw_real volume = s->level->volume[v];
    const fairsmw_real leave = fairsmw__ratio_change(clusters, volume, view, from, -1);
    const fairsmw_real clashes = fairsmw__clashes(r, s->level, v, from, r->rule_weight);
    fairsmw_real relief = fairsmw__least_penalty_change(table, s->level, view, from, -1) - clashes;
    int32_t best = from, exact = 0;
    for (int32_t j = 1; j < view->choice_count; j++) {
        const int32_t c = view->choices[j], departures = fairsmw__departures(r, s->level, v, c);
        if (departures > 0 && r->moves + departures > r->most_moves) continue;
        const fairsmw_real cost = leave + fairsmw__ratio_change(clusters, volume, view, c, 1) +
                                  s->toll * FAIRSMW__REAL(departures);
        fairsmw_real penalty = relief + fairsmw__least_penalty_change(table, s->level, view, c, 1);
        if (cost + penalty < limit) {
            if (!exact++)
                relief =
                    fairsmw__penalty(table, from, view->row, -1) - clusters[from].penalty - clashes;
            penalty = fairsmw__penalty(table, c, view->row, 1) - clusters[c].penalty + relief +
                      fairsmw__clashes(r, s->level, v, c, r->rule_weight);
        }
        *cheapest = FAIRSMW__MIN(*cheapest, cost + penalty);
        if (cost + penalty >= limit || (table->strict && penalty > 0)) continue;
        limit = cost + penalty;
        best = c;
    }
    return best;
}

/* Where v is to go, by Glauber's rule: its cheapest move, of cost x, has chance 1 / (1 + e^(x /
   T)). Under Metropolis's, a border that costs nothing to move would run along with the sweep. A
   node that stays sleeps for longer, the less likely it was to move. Writes only v's sleep. */
static int32_t fairsmw__decide(const fairsmw__sweep *s, int32_t v, fairsmw__view *view) {
    const fairsmw__rounder *r = s->rounder;
    const fairsmw__level *level = s->level;
    const int32_t k = r->job->k, from = level->label[v];
    uint64_t random = s->seed + (uint64_t)v;
    fairsmw__look(r, level, v, view);
    const int interior = view->choice_count == 1;
    for (int32_t j = 0; j < (k <= FAIRSMW__FEW_CLUSTERS ? k : FAIRSMW__FAR_TRIES); j++) {
        int32_t c = j;
        if (k > FAIRSMW__FEW_CLUSTERS) c = fairsmw__random_below(&random, k);
        if (k > FAIRSMW__FEW_CLUSTERS && j == 0 && s->needy_count > 0)
            c = r->needy[c % s->needy_count];
        fairsmw__consider(view, c, 0);
    }
    view->work += 4 * (size_t)view->choice_count + (size_t)r->table.bound_count;

    fairsmw_real limit = 0, cheapest = FAIRSMW__HUGE;
    if (s->temperature > 0 && !interior) /* or islands would form all over a long, thin graph */
        limit = s->temperature *
                fairsmw__log(1 / (1 - fairsmw__random_real(&random)) - 1 + FAIRSMW__TINY);
    const int pinned = (level == r->base && r->fixed && r->fixed[v] >= 0) ||
                       view->row[r->table.width - 1] == fairsmw__size(&r->table, from);
    const int32_t to = pinned ? from : fairsmw__cheapest_move(s, view, limit, &cheapest);
    if (to != from) return to;

    int32_t sleep = s->needy_count > 0 ? FAIRSMW__INTERIOR - 2 : FAIRSMW__LONGEST_SLEEP;
    if (s->temperature > 0 &&
        cheapest < s->temperature * FAIRSMW__DROWSINESS * FAIRSMW__REAL(sleep))
        sleep = (int32_t)(FAIRSMW__MAX(cheapest, FAIRSMW__REAL(0)) /
                          (s->temperature * FAIRSMW__DROWSINESS + FAIRSMW__TINY));
    level->sleep[v] = (uint8_t)(interior * FAIRSMW__INTERIOR + sleep + 1);
    return from;
}

/* Moves the node in view. Its neighbours' sleep is cut short by what that may have taken off the
   cost of their own moves. */
static void fairsmw__move(fairsmw__rounder *r, const fairsmw__level *level,
                          const fairsmw__view *view, int32_t to, fairsmw_real temperature) {
    const fairsmw__table *table = &r->table;
    const int32_t v = view->v, from = level->label[v];
    for (int32_t sign = -1; sign <= 1; sign += 2) {
        const int32_t c = sign < 0 ? from : to;
        fairsmw__cluster *cluster = table->clusters + c;
        int32_t *row = fairsmw__counts(table, c);
        cluster->cut += FAIRSMW__REAL(sign) * (view->outer - 2 * view->link[c]);
        cluster->volume += FAIRSMW__REAL(sign) * level->volume[v];
        for (int32_t g = 0; g < table->width; g++) row[g] += sign * view->row[g];
        r->faults +=
            sign * (int32_t)fairsmw__clashes(r, level, v, c, NULL) - (cluster->penalty > 0);
        fairsmw__appraise(table, c, 0);
        r->faults += cluster->penalty > 0;
    }
    r->moves += fairsmw__departures(r, level, v, to);
    level->label[v] = to;
    level->sleep[v] = 0;
    const fairsmw_real volume =
        fairsmw__abs(FAIRSMW__MIN(table->clusters[from].volume, table->clusters[to].volume));
    const fairsmw_real sweeps = 2 / (volume * temperature * FAIRSMW__DROWSINESS + FAIRSMW__TINY);
    const fairsmw_real rounding = fairsmw__random_real(&r->job->random);
    for (size_t e = level->graph.offsets[v]; e < level->graph.offsets[v + 1]; e++) {
        uint8_t *sleep = level->sleep + level->graph.neighbors[e];
        const fairsmw_real left = FAIRSMW__REAL(*sleep % FAIRSMW__INTERIOR) -
                                  sweeps * fairsmw__level_weight(level, e) + rounding;
        *sleep = (uint8_t)FAIRSMW__MAX(left, FAIRSMW__REAL(0));
    }
    r->work += FAIRSMW__TRY_WORK + 8 * (size_t)table->bound_count;
}

static int fairsmw__is_awake(const fairsmw__sweep *s, int32_t v) {
    const int sleep = s->level->sleep[v];
    return (s->borders_only ? sleep : sleep % FAIRSMW__INTERIOR) == 0;
}

/* Threads send to sleep the nodes that would not move as things stand: most of them. */
static void fairsmw__screen_part(void *context, int32_t part) {
    const fairsmw__sweep *s = (const fairsmw__sweep *)context;
    const fairsmw__span rows = fairsmw__part(s->end - s->begin, part, FAIRSMW__LEVEL_PARTS);
    fairsmw__view view = s->rounder->views[part];
    for (int32_t v = s->begin + rows.begin; v < s->begin + rows.end; v++)
        if (fairsmw__is_awake(s, v)) fairsmw__decide(s, v, &view);
    s->rounder->views[part] = view;
}

/* Tries each node that is awake, a quarter at a time, between which the multipliers learn. Returns
   the number of moves; in a repair, of those to or from a needy cluster. */
static int32_t fairsmw__sweep_level(fairsmw__rounder *r, fairsmw__sweep s) {
    fairsmw__job *job = r->job;
    const int32_t n = s.level->graph.n, parts = fairsmw__level_parts(n);
    const int32_t turn = fairsmw__random_below(&job->random, 4);
    const fairsmw__cluster *clusters = r->table.clusters;
    uint8_t *sleep = s.level->sleep;
    int32_t moves = 0;
    s.seed = fairsmw__random(&job->random);
    for (int32_t quarter = 0; quarter < 4; quarter++) {
        const fairsmw__span rows = fairsmw__part(n, (quarter + turn) % 4, 4);
        s.begin = rows.begin;
        s.end = rows.end;
        for (int32_t c = 0; c < job->k && !r->table.strict; c++)
            fairsmw__appraise(&r->table, c, s.step);
        for (int32_t v = rows.begin; v < rows.end; v++)
            sleep[v] = (uint8_t)(sleep[v] - (sleep[v] % FAIRSMW__INTERIOR > 0));
        if (parts > 1) fairsmw__parallel(job, parts, fairsmw__screen_part, &s);
        for (int32_t v = rows.begin; v < rows.end && (s.needy_count == 0 || r->faults > 0); v++) {
            if (!fairsmw__is_awake(&s, v)) continue;
            const int32_t to = fairsmw__decide(&s, v, r->views);
            if (to == s.level->label[v]) continue;
            moves += s.needy_count == 0 ||
                     clusters[to].penalty + clusters[s.level->label[v]].penalty > 0;
            fairsmw__move(r, s.level, r->views, to, s.temperature);
        }
    }
    r->work += (size_t)n / 2 + 16 * fairsmw__at(job->k, r->table.bound_count);
    for (int32_t part = 0; part < parts; part++) {
        r->work += r->views[part].work;
        r->views[part].work = 0;
    }
    return moves;
}

/* The work of visiting each node and edge of a level once. */
static size_t fairsmw__visit_work(const fairsmw__level *level) {
    return level->graph.offsets[level->graph.n] + 4 * (size_t)level->graph.n;
}

/* Adds the clusters up afresh, after the labels have changed by other means than moves. */
static void fairsmw__recount(fairsmw__rounder *r, const fairsmw__level *level) {
    const fairsmw__table *table = &r->table;
    const int32_t k = r->job->k;
    FAIRSMW__ZERO(table->counts, fairsmw__at(k, table->width));
    FAIRSMW__ZERO(table->clusters, k);
    r->moves = 0;
    for (int32_t v = 0; v < level->graph.n; v++) {
        const int32_t c = level->label[v];
        int32_t *row = fairsmw__counts(table, c);
        fairsmw_real cut = 0;
        for (size_t e = level->graph.offsets[v]; e < level->graph.offsets[v + 1]; e++)
            cut += fairsmw__level_weight(level, e) *
                   FAIRSMW__REAL(level->label[level->graph.neighbors[e]] != c);
        for (int32_t m = level->first[v]; m < level->first[v + 1]; m++) {
            row[level->members[m].group] += level->members[m].count;
            row[table->width - 1] += level->members[m].count;
        }
        table->clusters[c].cut += cut;
        table->clusters[c].volume += level->volume[v];
        level->sleep[v] = cut > 0 ? 0 : FAIRSMW__INTERIOR;
        if (level == r->base && r->home && c != r->home[v]) r->moves += r->stake[v];
    }
    for (int32_t c = 0; c < k; c++) {
        fairsmw__counts(table, c)[table->width - 1] /= r->job->attributes;
        table->clusters[c].ratio =
            fairsmw__ratio(table->clusters[c].cut, table->clusters[c].volume);
    }
    r->work += fairsmw__visit_work(level) / 2;
}

/* A sweep with no temperature and no toll. On a large level, interior nodes sleep on. */
static fairsmw__sweep fairsmw__cold_sweep(const fairsmw__rounder *r, const fairsmw__level *level) {
    const fairsmw__sweep s = {r, level, 0, 0, 0, 0, level->graph.n >= FAIRSMW__LARGE, 0, 0, 0};
    return s;
}

/* ==== Fair rounding: repair, and the promise ================================================== */

#define FAIRSMW__BORDER_SWEEPS 6 /* after so many, a repair looks beyond the borders */
#define FAIRSMW__BRIEF 60        /* sweeps, which is enough for all but puzzles */
#define FAIRSMW__STUCK 128       /* sweeps after which a repair is likely to be in a trap */
#define FAIRSMW__PATIENCE 750000 /* tries of nodes, times effort^2, before a floor is given up */
#define FAIRSMW__FOLLOW_UPS 16   /* sweeps at the same weights, in which a border can advance */
#define FAIRSMW__REPORT_WORK 10000000 /* some hundredths of a second */

/* About the most that one node's move can add to Ncut. */
static fairsmw_real fairsmw__node_cost(const fairsmw__job *job) {
    return FAIRSMW__REAL(job->k) / FAIRSMW__REAL(job->n);
}

/* Calls the caller back at once, or if enough has been done since the last time. */
static fairsmw_status fairsmw__tell_progress(fairsmw__rounder *r, int at_once) {
    if (r->work - r->reported < FAIRSMW__REPORT_WORK && !at_once) return FAIRSMW_OK;
    r->reported = r->work;
    const fairsmw_real done =
        FAIRSMW__REAL(FAIRSMW__MIN(r->work, r->allowance)) / FAIRSMW__REAL(r->allowance);
    return fairsmw__cancelled(r->job, FAIRSMW_STAGE_REFINE, done) ? FAIRSMW_CANCELLED : FAIRSMW_OK;
}

/* Switches to the soft penalty. A move changes a cluster's ratio and shares in inverse proportion
   to its size, so the stiffness goes likewise, but stays finite for the smallest. */
static void fairsmw__soften(fairsmw__rounder *r, fairsmw_real stiffness) {
    const fairsmw__job *job = r->job;
    const int32_t even = job->n / job->k;
    r->table.strict = 0;
    for (int32_t c = 0; c < job->k; c++) {
        const int32_t size = FAIRSMW__MAX(fairsmw__size(&r->table, c), even / 4);
        r->table.clusters[c].stiffness =
            stiffness / FAIRSMW__REAL(even + 8) / FAIRSMW__REAL(size + 8);
    }
    for (int32_t i = 0; i < job->options.rule_count; i++)
        r->rule_weight[i] = fairsmw__node_cost(job);
}

/* A weight after one more sweep. All rise slowly until they outweigh a move's cost, so that the
   cheapest moves are made first. A broken bound's rises fast, and at last by even steps. */
static fairsmw_real fairsmw__reweigh(fairsmw_real weight, int broken, fairsmw_real rate,
                                     fairsmw_real node_cost) {
    const fairsmw_real step = 128 * node_cost; /* against which the cut no longer counts */
    if (broken) return weight + FAIRSMW__MIN(weight * rate, step);
    return weight < 2 * node_cost ? weight + weight * rate / 2 : weight;
}

/* Finds what is broken and updates the weights, the groups' only up to `heaviest`. Returns the
   number of needy clusters. */
static int32_t fairsmw__find_faults(fairsmw__rounder *r, fairsmw_real rate, fairsmw_real heaviest) {
    const fairsmw__table *table = &r->table;
    const fairsmw_real node_cost = fairsmw__node_cost(r->job);
    int32_t needy = 0;
    for (int32_t c = 0; c < r->job->k; c++) {
        fairsmw_real *weight = table->weight + fairsmw__at(c, table->bound_count);
        for (int32_t j = 0; j < table->bound_count; j++) {
            const int broken = fairsmw__breaks(table, fairsmw__counts(table, c), j);
            weight[j] = fairsmw__reweigh(weight[j], broken, rate, node_cost);
            if (j < table->bound_count - 1) weight[j] = FAIRSMW__MIN(weight[j], heaviest);
        }
        fairsmw__appraise(table, c, 0);
        if (table->clusters[c].penalty > 0) r->needy[needy++] = c;
    }
    r->faults = needy;
    for (int32_t i = 0; i < r->job->options.rule_count; i++) {
        const int32_t *ends = r->foe + fairsmw__at(i, 2);
        const int broken = ends[0] >= 0 && r->base->label[ends[0]] == r->base->label[ends[1]];
        r->rule_weight[i] = fairsmw__reweigh(r->rule_weight[i], broken, rate, node_cost);
        if (broken && needy == 0) r->needy[needy++] = r->base->label[ends[0]];
        r->faults += broken;
    }
    return needy;
}

/* Switches to the strict penalty, with light weights. */
static void fairsmw__harden(fairsmw__rounder *r) {
    const fairsmw_real light = fairsmw__node_cost(r->job) / 16;
    r->table.strict = 1;
    for (size_t e = 0; e < fairsmw__at(r->job->k, r->table.bound_count); e++)
        r->table.weight[e] = light;
    for (int32_t i = 0; i < r->job->options.rule_count; i++) r->rule_weight[i] = light;
    fairsmw__find_faults(r, 0, FAIRSMW__HUGE);
}

/* A large set can keep its cluster from being fair, while moving it out would mend nothing either.
   No weight helps then, so the needy clusters' sets of `least` nodes or more go to random ones. */
static void fairsmw__scatter_sets(fairsmw__rounder *r, int32_t least) {
    const fairsmw__level *base = r->base;
    for (int32_t v = 0; v < base->graph.n; v++)
        if (r->fixed[v] < 0 && r->table.clusters[base->label[v]].penalty > 0 &&
            fairsmw__node_size(r, base, v) >= least)
            base->label[v] = fairsmw__random_below(&r->job->random, r->job->k);
    fairsmw__recount(r, base);
    fairsmw__harden(r);
}

/* Up to so many sweeps of the breakout method. Returns FAIRSMW_FALLS_SHORT if something is still
   broken. The groups' weights stop at `heaviest`, so a low one puts sizes and rules first. */
static fairsmw_status fairsmw__repair(fairsmw__rounder *r, int32_t sweeps, fairsmw_real heaviest) {
    fairsmw__sweep s = fairsmw__cold_sweep(r, r->base);
    const fairsmw_real rate = FAIRSMW__REAL(r->home ? 0.15 : 0.5); /* slow makes for fewer moves */
    s.toll = 4 * fairsmw__node_cost(r->job); /* so that the number of moves comes before the cut */
    fairsmw__harden(r);
    for (int32_t sweep = 0; sweep < sweeps && r->faults > 0; sweep++) {
        FAIRSMW__TRY(fairsmw__tell_progress(r, 0));
        if (r->fixed && heaviest == FAIRSMW__HUGE && (sweep + 1) % FAIRSMW__STUCK == 0)
            fairsmw__scatter_sets(r, sweep < 4 * FAIRSMW__STUCK ? 2 : 1);
        s.needy_count = fairsmw__find_faults(r, rate, heaviest);
        s.borders_only &= sweep < FAIRSMW__BORDER_SWEEPS;
        for (int32_t v = 0; v < r->base->graph.n; v++) r->base->sleep[v] &= FAIRSMW__INTERIOR;
        for (int again = 0; again <= FAIRSMW__FOLLOW_UPS && r->faults > 0; again++)
            if (fairsmw__sweep_level(r, s) == 0) break;
    }
    return r->faults > 0 ? FAIRSMW_FALLS_SHORT : FAIRSMW_OK;
}

/* Makes the moves that gain and break nothing further, until hardly any are left. */
static void fairsmw__polish(fairsmw__rounder *r, fairsmw_real toll) {
    fairsmw__sweep s = fairsmw__cold_sweep(r, r->base);
    const int32_t n = r->base->graph.n;
    s.toll = toll;
    for (int32_t v = 0; v < n; v++) r->base->sleep[v] &= FAIRSMW__INTERIOR;
    for (int sweep = 0; sweep < 8; sweep++)
        if (fairsmw__sweep_level(r, s) <= n / 4096) break;
}

/* Makes the table that of the deal: a node stays where the deal has room for it. Needs one
   attribute and no rules. */
static void fairsmw__follow_the_deal(fairsmw__rounder *r) {
    const fairsmw__job *job = r->job;
    const fairsmw__level *base = r->base;
    const fairsmw__table *table = &r->table;
    int32_t *next = r->views->row; /* for each group, the first cluster that may have room */
    for (int32_t g = 0, first = 0; g <= job->h; first += job->group_size[g++]) {
        for (int32_t c = 0; c < job->k; c++) /* the counts become surpluses */
            fairsmw__counts(table, c)[g] -= fairsmw__dealt(first, job->group_size[g], c, job->k);
        next[g] = 0;
    }
    for (int32_t v = 0; v < job->n; v++) {
        const int32_t g = base->members[v].group;
        if (fairsmw__counts(table, base->label[v])[g] <= 0) continue;
        while (fairsmw__counts(table, next[g])[g] >= 0) next[g]++;
        fairsmw__counts(table, base->label[v])[g]--;
        fairsmw__counts(table, next[g])[g]++;
        base->label[v] = next[g];
    }
    fairsmw__recount(r, base);
}

/* Gives labels that meet the bounds, and lowers the bounds where it must. With one attribute and
   no rules, only a floor that the deal misses is lowered, and that is the promise. */
static fairsmw_status fairsmw__secure(fairsmw__rounder *r) {
    const fairsmw__job *job = r->job;
    const fairsmw__table *table = &r->table;
    const int can_deal = job->attributes == 1 && !r->fixed; /* and so has less need of patience */
    const int32_t tries = FAIRSMW__PATIENCE * job->options.effort * job->options.effort;
    const int32_t dearer = 1 + table->bound_count / 32; /* a try, with many groups */
    const int32_t sweeps = FAIRSMW__BRIEF + tries / (can_deal ? 16 : 1) / (job->n + 200) / dearer;
    FAIRSMW__COPY(r->best, r->base->label, r->base->graph.n);
    for (int stage = 0; stage < 2; stage++) {
        if (stage == 1 && !fairsmw__settle_for_the_deal(table, job->k)) break;
        if (stage == 1) fairsmw__find_gaps(job, table, 1);
        const fairsmw_status status = fairsmw__repair(r, sweeps, FAIRSMW__HUGE);
        if (status <= 0) return status;
        FAIRSMW__COPY(r->base->label, r->best, r->base->graph.n); /* it has only harmed the cut */
        fairsmw__recount(r, r->base);
    }
    fairsmw__find_gaps(job, table, 0);
    if (can_deal)
        fairsmw__follow_the_deal(r);
    else /* the groups weigh more than the cut, but less than sizes and rules */
        FAIRSMW__TRY(fairsmw__repair(r, sweeps, 8 * fairsmw__node_cost(job)));
    FAIRSMW__ZERO(table->gap, FAIRSMW__MIN(job->n + 1, FAIRSMW__GAPS));
    for (int32_t c = 0; c < job->k; c++)
        for (int32_t j = 0; j < table->bound_count; j++) {
            const int32_t *row = fairsmw__counts(table, c);
            const fairsmw__limits at = fairsmw__limits_of(table, table->bounds + j, row, row, 0);
            fairsmw__concede(table->bounds + j, at.count, at.known);
        }
    fairsmw__harden(r);
    return FAIRSMW_OK;
}

/* ==== Fair rounding: moving whole clusters ==================================================== */

#define FAIRSMW__REFUSALS 16 /* candidates that come to nothing, after which the rest would too */

static int32_t fairsmw__worst_cluster(const fairsmw__rounder *r) {
    int32_t worst = 0;
    for (int32_t c = 1; c < r->job->k; c++)
        if (r->table.clusters[c].ratio > r->table.clusters[worst].ratio) worst = c;
    return worst;
}

/* What Ncut would rise by if node v became a cluster of its own; huge if it may not. */
static fairsmw_real fairsmw__cost_alone(const fairsmw__rounder *r, const fairsmw__level *level,
                                        int32_t v) {
    const fairsmw__table *table = &r->table;
    const int32_t size = fairsmw__node_size(r, level, v), from = level->label[v];
    const fairsmw_real volume = level->volume[v];
    if (size < table->bounds[table->bound_count - 1].least ||
        size > fairsmw__size(table, from) / 2 || volume == 0)
        return FAIRSMW__HUGE;
    fairsmw__look(r, level, v, r->views);
    for (int32_t j = 0; j < table->bound_count; j++)
        if (fairsmw__breaks(table, r->views->row, j)) return FAIRSMW__HUGE;
    return fairsmw__ratio(r->views->outer, volume) +
           fairsmw__ratio_change(table->clusters, volume, r->views, from, -1);
}

/* Merges cluster c into the one with which that lowers Ncut most, if by more than `gain`. Returns
   whether it did. Two fair clusters make a fair one. */
static int fairsmw__dissolve(fairsmw__rounder *r, const fairsmw__level *level, int32_t c,
                             fairsmw_real gain) {
    const fairsmw__table *table = &r->table;
    const fairsmw__cluster *clusters = table->clusters;
    const int32_t room = table->bounds[table->bound_count - 1].most - fairsmw__size(table, c);
    fairsmw__view *view = r->views;
    int32_t heir = -1;
    fairsmw__forget_links(view);
    for (int32_t v = 0; v < level->graph.n; v++)
        for (size_t e = level->graph.offsets[v];
             level->label[v] == c && e < level->graph.offsets[v + 1]; e++)
            fairsmw__consider(view, level->label[level->graph.neighbors[e]],
                              fairsmw__level_weight(level, e));
    for (int32_t d = 0; d < r->job->k; d++) {
        const fairsmw_real merged =
            fairsmw__ratio(clusters[c].cut + clusters[d].cut - 2 * view->link[d],
                           clusters[c].volume + clusters[d].volume);
        const fairsmw_real saved = clusters[c].ratio + clusters[d].ratio - merged;
        if (d == c || saved <= gain || fairsmw__size(table, d) > room) continue;
        gain = saved;
        heir = d;
    }
    for (int32_t v = 0; v < level->graph.n && heir >= 0; v++) {
        if (level->label[v] != c) continue;
        fairsmw__look(r, level, v, view);
        fairsmw__move(r, level, view, heir, 0);
    }
    r->work += (size_t)level->graph.n;
    return heir >= 0;
}

/* Single moves cannot carry a cluster to a weakly attached piece elsewhere. So an aggregate that
   would be a better cluster than the worst one takes its place. A merger saves two ratios at most.
 */
static void fairsmw__reseed(fairsmw__rounder *r, const fairsmw__level *level) {
    const fairsmw__table *table = &r->table;
    int32_t worst = fairsmw__worst_cluster(r), refusals = 0;
    for (int32_t v = 0; v < level->graph.n && refusals < FAIRSMW__REFUSALS; v++) {
        const fairsmw_real cost = fairsmw__cost_alone(r, level, v);
        if (cost >= 2 * table->clusters[worst].ratio) continue;
        if (!fairsmw__dissolve(r, level, worst, cost)) {
            refusals++;
            continue;
        }
        fairsmw__look(r, level, v, r->views);
        fairsmw__move(r, level, r->views, worst, 0);
        FAIRSMW__ZERO(table->multiplier + fairsmw__at(worst, table->bound_count),
                      table->bound_count);
        worst = fairsmw__worst_cluster(r);
    }
}

/* ==== Fair rounding: a start from the graph's pieces ========================================== */

/* Sets of a level's nodes, in a union-find forest whose roots hold the sums. */
typedef struct fairsmw__forest {
    int32_t *parent, *size;
    fairsmw_real *volume;
    int32_t large; /* how many sets have the least size of a cluster */
} fairsmw__forest;

/* Unites the sets at the ends of each edge whose weight is at least `bar` times the lesser of their
   volumes, but keeps k large ones. Returns the greatest such ratio that was too small, or 0. */
static fairsmw_real fairsmw__unite_above(const fairsmw__level *level, fairsmw_real bar, int32_t k,
                                         int32_t least_size, fairsmw__forest *f) {
    fairsmw_real next = 0;
    for (int32_t v = 0; v < level->graph.n; v++)
        for (size_t e = level->graph.offsets[v]; e < level->graph.offsets[v + 1]; e++) {
            const int32_t a = fairsmw__find(f->parent, v);
            const int32_t b = fairsmw__find(f->parent, level->graph.neighbors[e]);
            const int large = (f->size[a] >= least_size) + (f->size[b] >= least_size);
            if (a == b || (large == 2 && f->large <= k)) continue;
            const fairsmw_real lesser = FAIRSMW__MIN(f->volume[a], f->volume[b]);
            const fairsmw_real ratio = fairsmw__level_weight(level, e) / (lesser + FAIRSMW__TINY);
            if (ratio < bar) {
                next = FAIRSMW__MAX(next, ratio);
                continue;
            }
            f->parent[b] = a;
            f->size[a] += f->size[b];
            f->volume[a] += f->volume[b];
            f->large += (f->size[a] >= least_size) - large;
        }
    return next;
}

/* Eigenvectors cannot tell one faint link from another, and no move can trade one for another. So
   single linkage (Kruskal, 1956) offers a second start, and takes over if it is far the better. */
static void fairsmw__start_from_pieces(fairsmw__rounder *r, const fairsmw__level *level) {
    const fairsmw_real step = 2;   /* ratios within this factor count as equal */
    const fairsmw_real margin = 2; /* for what the floors may then cost */
    const fairsmw__job *job = r->job;
    const int32_t n = level->graph.n, least_size = FAIRSMW__MAX(job->options.min_size, 1);
    fairsmw__forest f = {r->tree.order, r->tree.start, r->tree.volume, 0};
    if (!job->weighted) return;
    for (int32_t v = 0; v < n; v++) {
        f.parent[v] = v;
        f.size[v] = fairsmw__node_size(r, level, v);
        f.volume[v] = level->volume[v];
        f.large += f.size[v] >= least_size;
    }
    for (fairsmw_real bar = FAIRSMW__REAL(0.01); bar > 0;) /* no faint link is that strong */
        bar = fairsmw__unite_above(level, bar, job->k, least_size, &f) / step;
    int32_t *number = f.size, sets = 0;
    for (int32_t v = 0; v < n; v++)
        if (f.parent[v] == v) number[v] = sets++;
    if (sets != job->k) return;
    const fairsmw_real before = fairsmw__ncut(r);
    FAIRSMW__COPY(r->best, level->label, n);
    for (int32_t v = 0; v < n; v++) level->label[v] = number[fairsmw__find(f.parent, v)];
    fairsmw__recount(r, level);
    if (margin * fairsmw__ncut(r) < before) return;
    FAIRSMW__COPY(level->label, r->best, n);
    fairsmw__recount(r, level);
}

/* ==== Fair rounding: the search =============================================================== */

#define FAIRSMW__TOP_NODES 3 /* aggregates of the coarsest level that fill an even cluster */
#define FAIRSMW__WARM FAIRSMW__REAL(0.5)   /* borders wander, but clusters keep their shape */
#define FAIRSMW__WARMER FAIRSMW__REAL(0.8) /* likewise, given time to cool slowly */
#define FAIRSMW__HOT 4         /* so much more melts the coarsest level, in early cycles */
#define FAIRSMW__LENGTH 6      /* sweeps on the finest level; more gain less than another cycle */
#define FAIRSMW__TOP_LENGTH 15 /* the coarsest level has farther to cool */
#define FAIRSMW__SLOWEST 8     /* times as many sweeps, beyond which a border gets no smoother */
#define FAIRSMW__CYCLES 5 /* at most, times effort^2 and the attributes; twice that on the base */
#define FAIRSMW__LENIENCE FAIRSMW__REAL(0.05) /* by which a cycle's start may trail the best */
#define FAIRSMW__CONTRACTION_WORK 4           /* visits of each edge, for one level */

/* Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983): cools a level from `heat`, in units
   of a typical move's cost. Coarser levels are cheap and their nodes heavy, so they get more and
   softer sweeps. The penalty stiffens in scale with the cut, and where that is thin, with the
   length of a border in the plane: so that little is left to repair. */
static fairsmw_status fairsmw__anneal(fairsmw__rounder *r, const fairsmw__level *level,
                                      fairsmw_real heat, fairsmw_real length) {
    const fairsmw__job *job = r->job;
    const fairsmw_real nodes = FAIRSMW__REAL(level->graph.n);
    const fairsmw_real coarseness =
        fairsmw__sqrt(FAIRSMW__MIN(FAIRSMW__REAL(job->n) / nodes, FAIRSMW__REAL(100)));
    const fairsmw_real degree = FAIRSMW__REAL(job->entries + 1) / FAIRSMW__REAL(job->n);
    const fairsmw_real move_cost =
        level->outer * FAIRSMW__REAL(job->k) / nodes / fairsmw__sqrt(degree);
    const fairsmw_real border = 2 * fairsmw__sqrt(nodes / FAIRSMW__REAL(job->k));
    const int sweeps = (int)(length * coarseness);
    fairsmw__sweep s = fairsmw__cold_sweep(r, level);
    s.step = FAIRSMW__REAL(0.2); /* a longer one makes the multipliers swing */
    for (int sweep = 1; sweep <= sweeps; sweep++) {
        const fairsmw_real done = FAIRSMW__REAL(sweep) / FAIRSMW__REAL(sweeps);
        const fairsmw_real cut = fairsmw__ncut(r) / FAIRSMW__REAL(job->k);
        const fairsmw_real stiffness = cut * (1 + 2 * done) + (1 + border * done) / 100;
        fairsmw__soften(r, 3 * stiffness / fairsmw__sqrt(coarseness));
        s.temperature = heat * move_cost * (1 - done);
        FAIRSMW__TRY(fairsmw__tell_progress(r, 0));
        fairsmw__sweep_level(r, s);
    }
    return FAIRSMW_OK;
}

/* Renumbers the clusters to suit the fixed nodes, which coarser levels ignore, and places those. */
static void fairsmw__place_fixed(fairsmw__rounder *r) {
    const fairsmw__level *base = r->base;
    int32_t *number = r->number, misplaced = 0;
    if (!r->fixed) return;
    for (int32_t v = 0; v < base->graph.n; v++)
        misplaced += r->fixed[v] >= 0 && r->fixed[v] != base->label[v];
    if (misplaced == 0) return;
    if (!r->home) fairsmw__match(&r->matching, base->graph.n, base->label, r->fixed);
    for (int32_t c = 0; c < r->job->k; c++) number[r->home ? c : r->matching.row_in[c + 1] - 1] = c;
    for (int32_t v = 0; v < base->graph.n; v++)
        base->label[v] = r->fixed[v] >= 0 ? r->fixed[v] : number[base->label[v]];
    fairsmw__recount(r, base);
}

/* Gives a level the labels of the next coarser one, whose cuts and counts are its own. */
static void fairsmw__inherit(const fairsmw__level *level) {
    for (int32_t v = 0; v < level->graph.n; v++) {
        level->label[v] = level[1].label[level->parent[v]];
        level->sleep[v] = level[1].sleep[level->parent[v]] & FAIRSMW__INTERIOR;
    }
}

/* Anneals a level whose labels are new to it. */
static fairsmw_status fairsmw__refine(fairsmw__rounder *r, const fairsmw__level *level,
                                      fairsmw_real heat, fairsmw_real length) {
    if (level == r->base && r->home) fairsmw__recount(r, level); /* for the moves */
    if (level == r->base) fairsmw__place_fixed(r);
    FAIRSMW__TRY(fairsmw__anneal(r, level, heat, length));
    if (level != r->base) fairsmw__reseed(r, level);
    return FAIRSMW_OK;
}

/* A V-cycle: coarsens within the clusters, and anneals each level on the way back, first whole
   communities and last single nodes. The coarsest decides the most, so it gets longer. */
static fairsmw_status fairsmw__cycle(fairsmw__rounder *r, fairsmw__level *bottom,
                                     fairsmw_real heat) {
    fairsmw__level *level =
        fairsmw__coarsen(&r->tree, bottom, FAIRSMW__TOP_NODES * FAIRSMW__REAL(r->job->k), 1);
    FAIRSMW__TRY(fairsmw__tell_progress(r, 1));
    for (const fairsmw__level *fine = bottom; fine < level; fine++)
        r->work += FAIRSMW__CONTRACTION_WORK * fairsmw__visit_work(fine);
    if (level > bottom) fairsmw__recount(r, level);
    FAIRSMW__TRY(fairsmw__refine(r, level, heat, FAIRSMW__TOP_LENGTH));
    while (level > bottom) {
        fairsmw__inherit(--level);
        FAIRSMW__TRY(fairsmw__refine(r, level, FAIRSMW__WARM, FAIRSMW__LENGTH));
    }
    return FAIRSMW_OK;
}

/* Scores a level's labels. On the base level they must first be brought to meet the bounds. */
static fairsmw_status fairsmw__judge(fairsmw__rounder *r, const fairsmw__level *level,
                                     fairsmw_real *score) {
    *score = level == r->base ? FAIRSMW__HUGE : fairsmw__ncut(r);
    if (level != r->base) return FAIRSMW_OK;
    const fairsmw_status status = fairsmw__repair(r, FAIRSMW__BRIEF, FAIRSMW__HUGE);
    if (status != FAIRSMW_OK || r->moves > r->most_moves) return status;
    fairsmw__polish(r, 0);
    *score = fairsmw__ncut(r);
    return FAIRSMW_OK;
}

/* Makes cycles from a level whose labels score `least`, ever cooler, while one more of this `cost`
   would be half done by `until`. It goes on from slightly worse labels at first, and leaves the
   best. */
static fairsmw_status fairsmw__improve(fairsmw__rounder *r, fairsmw__level *level,
                                       fairsmw_real least, size_t until, size_t cost) {
    const fairsmw__job *job = r->job;
    const int32_t n = level->graph.n, effort = job->options.effort;
    const int32_t most =
        (level == r->base ? 2 : 1) * FAIRSMW__CYCLES * effort * effort * job->attributes;
    const size_t begin = r->work;
    int at_best = 1;
    for (int32_t cycle = 0; cycle < most && r->work + cost / 2 <= until && least > 0; cycle++) {
        const size_t before = r->work;
        const fairsmw_real spent = FAIRSMW__REAL(before - begin) / FAIRSMW__REAL(until - begin + 1);
        const fairsmw_real left =
            1 - FAIRSMW__MAX(spent, FAIRSMW__REAL(cycle) / FAIRSMW__REAL(most));
        fairsmw_real score;
        if (at_best) FAIRSMW__COPY(r->best, level->label, n);
        FAIRSMW__TRY(fairsmw__cycle(r, level, FAIRSMW__WARM + FAIRSMW__HOT * left * left));
        FAIRSMW__TRY(fairsmw__judge(r, level, &score));
        at_best = score < least;
        least = FAIRSMW__MIN(least, score);
        cost = r->work - before;
        const int last = cycle + 1 == most || r->work + cost / 2 > until;
        if (at_best || (!last && score <= least + least * left * FAIRSMW__LENIENCE)) continue;
        FAIRSMW__COPY(level->label, r->best, n);
        fairsmw__recount(r, level);
        at_best = 1;
        if (last) break;
    }
    return FAIRSMW_OK;
}

/* ==== Fair rounding: the way down ============================================================= */

#define FAIRSMW__TELLING 50 /* nodes in a cluster, below which any cut may pass for noise */

/* Whether the cut is like noise: a node with one edge cut is hardly likelier than any other to have
   a second cut. Such a cut follows no seam that a better one could replace. */
static int fairsmw__cut_is_noise(const fairsmw__rounder *r) {
    const fairsmw__level *level = r->base;
    fairsmw_real excess = 0, room = 0;
    const int32_t step = 1 + level->graph.n / 16384; /* a sample of so many tells */
    for (int32_t v = 0; v < level->graph.n; v += step) {
        const int32_t edges = (int32_t)(level->graph.offsets[v + 1] - level->graph.offsets[v]);
        if (edges == 0) continue;
        fairsmw__look(r, level, v, r->views);
        const fairsmw_real cut = r->views->outer - r->views->link[level->label[v]];
        const fairsmw_real usual = r->table.clusters[level->label[v]].ratio;
        excess += cut * (fairsmw__ratio(cut, level->volume[v]) - 1 / FAIRSMW__REAL(edges) - usual);
        room += cut * (1 - usual);
    }
    return excess <= room / 50;
}

/* Refines a level on the first way down, until the clock reads `until`. Cycles are for levels much
   cheaper than the graph. Others cool again more slowly, if their borders are a small part of them.
 */
static fairsmw_status fairsmw__pass_level(fairsmw__rounder *r, fairsmw__level *level,
                                          size_t until) {
    const size_t cheaper = 6, all_border = 20; /* visits of each edge, were all nodes on a border */
    const size_t entries = level->graph.offsets[level->graph.n], before = r->work;
    FAIRSMW__TRY(fairsmw__refine(r, level, FAIRSMW__WARM, FAIRSMW__LENGTH));
    const size_t cost = r->work - before + 1;
    if (level > r->base && entries < r->job->entries / cheaper)
        return fairsmw__improve(r, level, fairsmw__ncut(r), until,
                                2 * (cost + FAIRSMW__CONTRACTION_WORK * entries));
    const size_t slower = (until - FAIRSMW__MIN(r->work, until)) / cost;
    if (slower == 0 || cost / all_border > entries) return FAIRSMW_OK;
    return fairsmw__anneal(r, level, FAIRSMW__WARMER,
                           FAIRSMW__REAL(FAIRSMW__LENGTH * FAIRSMW__MIN(slower, FAIRSMW__SLOWEST)));
}

/* From labels on the level `top` to labels on the base that meet the bounds. */
static fairsmw_status fairsmw__descend(fairsmw__rounder *r, fairsmw__level *top) {
    const fairsmw__job *job = r->job;
    const size_t share = r->allowance / (size_t)(top - r->base + 1);
    FAIRSMW__TRY(fairsmw__tell_progress(r, 1));
    fairsmw__recount(r, top);
    fairsmw__start_from_pieces(r, top);
    const fairsmw_real start = fairsmw__ncut(r);
    const int noise =
        r->fully_embedded && job->n / job->k >= FAIRSMW__TELLING && fairsmw__cut_is_noise(r);
    size_t cost = 4 * FAIRSMW__CONTRACTION_WORK * fairsmw__visit_work(r->base); /* of a cycle */
    if (top > r->base) {
        for (fairsmw__level *level = top;; level--) {
            if (level < top) fairsmw__inherit(level);
            FAIRSMW__TRY(fairsmw__pass_level(r, level, share * (size_t)(top - level + 1)));
            if (level == r->base) break;
        }
    } else {
        fairsmw__place_fixed(r);
        fairsmw__harden(r); /* a cycle mends an unfair start at less cost than a repair does */
        if (r->faults > 0 && !noise) FAIRSMW__TRY(fairsmw__cycle(r, r->base, FAIRSMW__WARM));
        cost = r->work;
    }
    const fairsmw_real unfair = fairsmw__ncut(r);
    FAIRSMW__TRY(fairsmw__secure(r));
    fairsmw__polish(r, 0);

    /* A start whose cut is noise needs no search, if fairness changes its Ncut little, also beside
       its lead over random labels' k - 1. Where fairness has cost much, the search begins anew. */
    const fairsmw_real ncut = fairsmw__ncut(r), lead = FAIRSMW__REAL(job->k - 1) - start;
    if (noise && fairsmw__abs(ncut - start) <= FAIRSMW__MIN(start / 12, lead / 5))
        return FAIRSMW_OK;
    if (noise || ncut > unfair + unfair / 4) r->allowance += r->work;
    return fairsmw__improve(r, r->base, ncut, r->allowance, cost);
}

/* ==== Fair rounding: from earlier labels ====================================================== */

/* A set's home is where over half of its nodes were (Boyer and Moore's vote), or else where one of
   them was, or -1 if all are new. */
static void fairsmw__find_homes(const fairsmw__rounder *r) {
    const int32_t *previous = r->job->options.previous;
    FAIRSMW__ZERO(r->stake, r->base->graph.n);
    for (int32_t v = 0; v < r->base->graph.n; v++) r->home[v] = -1;
    for (int32_t i = 0; i < r->job->n; i++) {
        const int32_t v = fairsmw__base_node(r, i);
        if (previous[i] >= 0 && r->stake[v] == 0) r->home[v] = previous[i];
        if (previous[i] >= 0) r->stake[v] += previous[i] == r->home[v] ? 1 : -1;
    }
    FAIRSMW__ZERO(r->stake, r->base->graph.n);
    for (int32_t i = 0; i < r->job->n; i++) {
        const int32_t v = fairsmw__base_node(r, i);
        r->stake[v] += previous[i] >= 0 && previous[i] == r->home[v];
    }
}

/* Nodes start at home. New ones take the label that reaches them first, breadth first, and a piece
   of the graph that none reaches takes the next label in turn. */
static void fairsmw__start_at_home(fairsmw__rounder *r) {
    const fairsmw__level *base = r->base;
    const int32_t n = base->graph.n;
    int32_t *queue = r->tree.order, length = 0, unreached = 0, turn = 0;
    FAIRSMW__COPY(base->label, r->home, n);
    for (int32_t v = 0; v < n; v++)
        if (base->label[v] >= 0) queue[length++] = v;
    for (int32_t i = 0; length < n; i++) {
        if (i == length) {
            while (base->label[unreached] >= 0) unreached++;
            base->label[unreached] = turn++ % r->job->k;
            queue[length++] = unreached;
        }
        for (size_t e = base->graph.offsets[queue[i]]; e < base->graph.offsets[queue[i] + 1]; e++) {
            const int32_t u = base->graph.neighbors[e];
            if (base->label[u] >= 0 || fairsmw__level_weight(base, e) == 0) continue;
            base->label[u] = base->label[queue[i]];
            queue[length++] = u;
        }
    }
    fairsmw__recount(r, base);
    fairsmw__place_fixed(r);
}

/* Meets the bounds with few moves. Where a repair is cheap, it takes the best of several. */
static fairsmw_status fairsmw__repair_sparingly(fairsmw__rounder *r) {
    const fairsmw_real toll = 4; /* more than any move gains, so all go home that can */
    const int32_t n = r->base->graph.n, attempts = 8;
    int32_t fewest = INT32_MAX;
    for (int32_t i = 0; i < attempts && fewest > 0 && r->work < r->allowance / 32; i++) {
        fairsmw__start_at_home(r);
        const fairsmw_status status =
            i == 0 ? fairsmw__secure(r) : fairsmw__repair(r, 2 * FAIRSMW__BRIEF, FAIRSMW__HUGE);
        FAIRSMW__TRY(status);
        fairsmw__polish(r, toll);
        if (status != FAIRSMW_OK || r->moves >= fewest) continue;
        fewest = r->moves;
        FAIRSMW__COPY(r->best, r->base->label, n);
    }
    FAIRSMW__COPY(r->base->label, r->best, n);
    fairsmw__recount(r, r->base);
    fairsmw__harden(r);
    return FAIRSMW_OK;
}

/* Repairs the earlier labels with few moves, and then spends max_moves more: under a falling toll,
   so that the greatest gains come first. */
static fairsmw_status fairsmw__revise(fairsmw__rounder *r) {
    const fairsmw__job *job = r->job;
    const fairsmw_real node_cost = fairsmw__node_cost(job);
    FAIRSMW__TRY(fairsmw__tell_progress(r, 1));
    fairsmw__find_homes(r);
    FAIRSMW__TRY(fairsmw__repair_sparingly(r));
    r->most_moves = r->moves + FAIRSMW__MIN(job->options.max_moves, job->n - r->moves);
    for (int fraction = 2; fraction <= 512; fraction *= 4)
        fairsmw__polish(r, node_cost / FAIRSMW__REAL(fraction));
    if (job->options.max_moves >= job->n / 8 + 1) /* room enough for whole communities to move */
        FAIRSMW__TRY(fairsmw__improve(r, r->base, fairsmw__ncut(r), r->work + r->allowance, 0));
    return FAIRSMW_OK;
}

/* ==== From the graph to labels ================================================================ */

#define FAIRSMW__COLUMNS 16 /* of a rough embedding; the search makes up for the rest */
#define FAIRSMW__MOST_COLUMNS                                                                      \
    128                     /* where aggregates cannot be trusted; the cost goes as its square */
#define FAIRSMW__SMALL 2000 /* nodes up to which so many are cheap to solve exactly */
#define FAIRSMW__SOLVED_NODES 300 /* aggregates to solve on at least, if k asks for fewer */

/* The coarser levels have room for twice the graph's edges or more, and with low_memory there is
   only the level of the rules' sets. */
static void fairsmw__rounder_layout(fairsmw__job *job, fairsmw__rounder *r) {
    fairsmw__arena *arena = &job->arena;
    const fairsmw_options *options = &job->options;
    const int32_t n = job->n, k = job->k, parts = fairsmw__level_parts(n);
    fairsmw__level finest = {job->graph, job->unit, 1, NULL, NULL, NULL, NULL, NULL, NULL, 0};
    FAIRSMW__ZERO(r, 1);
    r->job = r->tree.job = job;
    fairsmw__table_layout(job, &r->table);
    r->views = FAIRSMW__TAKE(arena, fairsmw__view, parts, 1);
    for (int32_t part = 0; part < parts; part++) {
        fairsmw__view view = {FAIRSMW__TAKE(arena, fairsmw_real, k, 1), NULL, NULL, 0, 0, 0, 0};
        view.choices = FAIRSMW__TAKE(arena, int32_t, k + 1, 1);
        view.row = FAIRSMW__TAKE(arena, int32_t, r->table.width, 1);
        if (r->views) FAIRSMW__ZERO(view.link, k);
        if (r->views) r->views[part] = view;
    }
    r->needy = FAIRSMW__TAKE(arena, int32_t, k, 1);
    r->number = FAIRSMW__TAKE(arena, int32_t, k, 1);
    if (options->rule_count > 0) {
        fairsmw__matching_layout(job, &r->matching);
        r->fixed = FAIRSMW__TAKE(arena, int32_t, n, 1);
        r->first_foe = FAIRSMW__TAKE(arena, int32_t, n, 1);
        r->next_foe = FAIRSMW__TAKE(arena, int32_t, options->rule_count, 2);
        r->foe = FAIRSMW__TAKE(arena, int32_t, options->rule_count, 2);
        r->rule_weight = FAIRSMW__TAKE(arena, fairsmw_real, options->rule_count, 1);
    }
    if (options->previous) r->home = FAIRSMW__TAKE(arena, int32_t, n, 1);
    if (options->previous) r->stake = FAIRSMW__TAKE(arena, int32_t, n, 1);
    r->tree.most_levels = options->low_memory ? 1 : FAIRSMW__MIN(1 + n / 2, FAIRSMW__LEVELS);
    r->tree.levels =
        FAIRSMW__TAKE(arena, fairsmw__level, r->tree.most_levels + (options->rule_count > 0), 1);
    r->tree.volume = FAIRSMW__TAKE(arena, fairsmw_real, n, 1);
    r->tree.order = FAIRSMW__TAKE(arena, int32_t, n, 1);
    r->tree.start = FAIRSMW__TAKE(arena, int32_t, n + 1, 1);
    fairsmw__level_layout(arena, &finest, n);
    finest.members = FAIRSMW__TAKE(arena, fairsmw__members, n, job->attributes);
    finest.end = arena->used;
    if (!job->weighted) finest.graph.weights = NULL;
    if (r->tree.levels) r->tree.levels[0] = finest;

    fairsmw__contraction sets = {&r->tree, NULL, finest, 0, NULL, NULL, NULL, NULL, {0}, {0}};
    if (options->rule_count > 0)
        fairsmw__contraction_layout(arena, &sets, n, job->entries, n * job->attributes);
    if (!options->low_memory) {
        const size_t entries =
            fairsmw__plus(job->entries, FAIRSMW__MIN(job->entries, (size_t)1 << 20));
        FAIRSMW__TAKE(arena, char, entries, 2 * (sizeof(fairsmw_real) + sizeof(int32_t)));
        FAIRSMW__TAKE(arena, char, n,
                      5 * sizeof(fairsmw_real) + 2 * sizeof(size_t) + 24 * (size_t)job->attributes);
    }
    r->tree.limit = arena->used;
    arena->used = finest.end;
}

/* Makes the sets that must stay together the nodes of the base level, and hands them the rules. */
static void fairsmw__merge_sets(fairsmw__rounder *r, const fairsmw__sets *sets) {
    const fairsmw__job *job = r->job;
    fairsmw__level *finest = r->tree.levels;
    for (int32_t i = 0; i < job->n; i++) finest->parent[i] = fairsmw__find(sets->root, i);
    r->base += fairsmw__contract(&r->tree, finest, job->n);
    FAIRSMW_ASSERT(r->base > finest);
    for (int32_t i = 0; i < job->n; i++) {
        r->fixed[finest->parent[i]] = sets->fixed[fairsmw__find(sets->root, i)];
        r->first_foe[finest->parent[i]] = -1;
    }
    for (int32_t end = 0; end < 2 * job->options.rule_count; end++) {
        const fairsmw_rule rule = job->options.rules[end / 2];
        r->foe[end] = -1;
        if (rule.kind != FAIRSMW_APART) continue;
        const int32_t v = finest->parent[end % 2 ? rule.node : rule.other];
        r->foe[end] = finest->parent[end % 2 ? rule.other : rule.node];
        r->next_foe[end] = r->first_foe[v];
        r->first_foe[v] = end;
    }
}

static void fairsmw__start_level_chunk(void *context, int32_t chunk) {
    const fairsmw__rounder *r = (const fairsmw__rounder *)context;
    const fairsmw__job *job = r->job;
    const fairsmw__span rows = fairsmw__chunk(job, chunk);
    for (int32_t i = rows.begin; i < rows.end; i++) {
        r->base->volume[i] = fairsmw__degree(job, i);
        r->base->first[i] = fairsmw__first(job, i);
        r->base->label[i] = 0;
    }
    for (int32_t m = fairsmw__first(job, rows.begin); m < fairsmw__first(job, rows.end); m++)
        r->base->members[m] = fairsmw__member(job, m);
}

/* The work that a search may take, three times as much for each step of effort. By default it is
   about what METIS takes: some hundredths of a second, and more for each edge and each cluster. */
static size_t fairsmw__allowance(const fairsmw__job *job) {
    const fairsmw_real least = FAIRSMW__REAL(3e7), by_entry = 15, by_cluster = 1200000;
    fairsmw_real work =
        least + by_entry * FAIRSMW__REAL(job->entries) + by_cluster * FAIRSMW__REAL(job->k);
    for (int32_t effort = 1; effort < job->options.effort; effort++) work *= 3;
    return (size_t)FAIRSMW__MIN(work / 3, FAIRSMW__REAL(SIZE_MAX / 4));
}

/* Sets a rounder up, whose best labels go to `labels`. If `given`, it starts from those there. */
static void fairsmw__start_rounder(fairsmw__job *job, const fairsmw__sets *sets, int32_t *labels,
                                   int given, fairsmw__rounder *r) {
    fairsmw__rounder_layout(job, r);
    FAIRSMW_ASSERT(r->tree.levels && r->tree.levels->label);
    r->base = r->tree.levels;
    r->best = labels;
    r->most_moves = INT32_MAX;
    r->allowance = fairsmw__allowance(job);
    fairsmw__parallel(job, job->chunks, fairsmw__start_level_chunk, r);
    r->base->first[job->n] = fairsmw__first(job, job->n);
    r->tree.total = FAIRSMW__MAX(fairsmw__sum(r->base->volume, job->n), FAIRSMW__TINY);
    if (given) FAIRSMW__COPY(r->base->label, labels, job->n);
    if (!given && fairsmw__least(r->base->volume, job->n) == 0)
        job->report.flags |= FAIRSMW_ISOLATED_NODES;
    if (sets->root) fairsmw__merge_sets(r, sets);
    fairsmw__set_bounds(job, &r->table);
}

/* Numbers the clusters by falling size, and equals by their first node. */
static void fairsmw__renumber(fairsmw__job *job, int32_t *labels) {
    const size_t mark = job->arena.used;
    int32_t *size = FAIRSMW__TAKE(&job->arena, int32_t, job->k, 1);
    int32_t *first = FAIRSMW__TAKE(&job->arena, int32_t, job->k, 1);
    int32_t *rank = FAIRSMW__TAKE(&job->arena, int32_t, job->k, 1);
    for (int32_t c = 0; c < job->k; c++) size[c] = rank[c] = first[c] = 0;
    for (int32_t i = job->n - 1; i >= 0; i--) {
        size[labels[i]]++;
        first[labels[i]] = i;
    }
    for (int32_t c = 0; c < job->k; c++)
        for (int32_t other = 0; other < job->k; other++)
            rank[c] += size[other] > size[c] || (size[other] == size[c] && first[other] < first[c]);
    for (int32_t i = 0; i < job->n; i++) labels[i] = rank[labels[i]];
    job->arena.used = mark;
}

/* H and the job whose nodes its rows stand for. It is held as padded columns. */
typedef struct fairsmw__embedding {
    fairsmw__job *job;
    fairsmw_real *H;
    int32_t columns;
} fairsmw__embedding;

static fairsmw__embedding fairsmw__embedding_layout(fairsmw__job *job, int32_t columns) {
    const fairsmw__embedding e = {
        job, FAIRSMW__TAKE(&job->arena, fairsmw_real, columns, job->stride), columns};
    for (int32_t j = 0; e.H && j < columns; j++)
        FAIRSMW__ZERO(e.H + fairsmw__at(j, job->stride) + job->n, job->stride - job->n);
    return e;
}

/* Scales the rows of H to length 1 (Ng, Jordan and Weiss, 2001). */
static void fairsmw__normalize_chunk(void *context, int32_t chunk) {
    const fairsmw__embedding *e = (const fairsmw__embedding *)context;
    const fairsmw__span rows = fairsmw__chunk(e->job, chunk);
    const size_t stride = (size_t)e->job->stride, end = stride * (size_t)e->columns;
    for (fairsmw_real *x = e->H + rows.begin; x < e->H + rows.end; x++) {
        fairsmw_real square = FAIRSMW__TINY;
        for (size_t j = 0; j < end; j += stride) square += x[j] * x[j];
        const fairsmw_real scale = 1 / fairsmw__sqrt(square);
        for (size_t j = 0; j < end; j += stride) x[j] *= scale;
    }
}

/* k-means on the rows of H, which is scaled first, so that no square can overflow. */
static fairsmw_status fairsmw__group_rows(fairsmw__embedding e, int32_t *labels) {
    fairsmw__job *job = e.job;
    FAIRSMW_ASSERT(labels);
    const size_t cells = fairsmw__at(e.columns, job->stride);
    fairsmw_real largest = FAIRSMW__TINY;
    for (size_t i = 0; i < cells; i++) largest = FAIRSMW__MAX(largest, fairsmw__abs(e.H[i]));
    if (largest > 2 || largest < FAIRSMW__REAL(1e-4))
        for (size_t i = 0; i < cells; i++) e.H[i] /= largest;
    job->random = fairsmw__scramble(~job->options.seed); /* whether or not this call embedded */
    if (job->options.rounding == FAIRSMW_ROUND_KMEANS)
        return fairsmw__kmeans(job, e.H, e.columns, FAIRSMW__KMEANS_STARTS, INT32_MAX, labels);

    /* Only a start: where k-means is slow to settle, there are no clear clusters for it to find. */
    const int32_t starts =
        e.columns < job->k ? 1 : FAIRSMW__MIN(1 + job->k / 2, FAIRSMW__KMEANS_STARTS);
    fairsmw__parallel(job, job->chunks, fairsmw__normalize_chunk, &e);
    return fairsmw__kmeans(job, e.H, e.columns, starts, e.columns < job->k ? 8 : 100, labels);
}

/* The columns of a rough solve on the graph itself. Telling more noisy clusters apart takes more
   edges, so a limit by the mean degree costs little, and keeps memory in step with the graph. */
static int32_t fairsmw__fine_columns(const fairsmw__job *job) {
    const size_t columns = FAIRSMW__COLUMNS + 2 * (job->entries / (size_t)job->n);
    return FAIRSMW__MIN(job->k, (int32_t)FAIRSMW__MIN(columns, FAIRSMW__MOST_COLUMNS));
}

/* The job of solving roughly for so many columns: on a coarser level, or with NULL on the graph. */
static fairsmw__job fairsmw__rough_job(const fairsmw__job *job, const fairsmw__level *level,
                                       int32_t columns) {
    fairsmw__job rough = *job;
    rough.rough = 1;
    rough.k = FAIRSMW__MIN(job->k, columns);
    /* A large graph's clusters have all but equal eigenvalues, and Lanczos finds only one of any
       that lie within the tolerance. Aggregates part them, and there a finer one changed no cut. */
    rough.options.tolerance = FAIRSMW__REAL(level ? 1e-4 : 1e-6);
    rough.options.max_products = level ? 300 : 150 + 6 * rough.k; /* a few fillings of the basis */
    if (!level) return rough;
    if (job->options.method != FAIRSMW_SC) rough.options.method = FAIRSMW_SYM;
    fairsmw__adopt_size(&rough, level->graph.n, level->graph.offsets[level->graph.n]);
    rough.graph = level->graph;
    rough.first = level->first;
    rough.members = level->members;
    rough.weighted = 1;
    rough.heaviest = rough.unit = 1;
    return rough;
}

/* The coarsest level, if it is fit to solve on, or else NULL. Its aggregates must hold most of the
   edges' weight. If not, they may well mix the true clusters, as under the planted model; but such
   a graph has wide gaps in its spectrum, and is soon solved as it is. That costs more at large k,
   so there it is kept for graphs whose aggregates hold next to nothing. */
static fairsmw__level *fairsmw__level_to_solve(fairsmw__rounder *r) {
    fairsmw__job *job = r->job;
    const fairsmw_real shares =
        FAIRSMW__MAX(FAIRSMW__TOP_NODES * FAIRSMW__REAL(job->k), FAIRSMW__SOLVED_NODES);
    fairsmw__level *top = fairsmw__coarsen(&r->tree, r->base, shares, 0);
    const fairsmw_real most_outer = FAIRSMW__REAL(job->k > FAIRSMW__COLUMNS ? 0.83 : 0.5);
    if (top == r->base || top->outer > most_outer) return NULL;
    fairsmw__job trial = fairsmw__rough_job(job, top, FAIRSMW__COLUMNS);
    fairsmw__solver solver;
    trial.arena.base = NULL;
    const int32_t columns = fairsmw__embedding_layout(&trial, trial.k).columns;
    const size_t mark = trial.arena.used;
    fairsmw__solver_layout(&trial, &solver);
    trial.arena.used = mark;
    trial.k = job->k;
    fairsmw__kmeans_measure(&trial, columns);
    return trial.arena.peak <= job->arena.size ? top : NULL;
}

/* Embeds a level, or with NULL the graph itself, roughly. `rough` becomes the job of that H. */
static fairsmw_status fairsmw__embed_roughly(fairsmw__job *job, const fairsmw__level *level,
                                             int32_t columns, fairsmw__job *rough,
                                             fairsmw__embedding *e, fairsmw_real *eigenvalues) {
    *rough = fairsmw__rough_job(job, level, columns);
    *e = fairsmw__embedding_layout(rough, rough->k);
    FAIRSMW_ASSERT(e->H);
    const fairsmw_status status =
        fairsmw__embed(rough, e->H, 1, (size_t)rough->stride, eigenvalues);
    rough->k = job->k;
    job->report = rough->report;
    job->details.solved_nodes = rough->n;
    job->arena.used = rough->arena.used;
    return status;
}

static void fairsmw__write_labels(const fairsmw__rounder *r) {
    for (int32_t i = 0; i < r->job->n; i++) r->best[i] = r->base->label[fairsmw__base_node(r, i)];
}

/* Labels from an embedding of the graph itself, in memory that it takes from the arena. */
static fairsmw_status fairsmw__round(fairsmw__job *job, const fairsmw__sets *sets,
                                     fairsmw__embedding e, int32_t **labels) {
    fairsmw__rounder r;
    *labels = FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
    FAIRSMW_ASSERT(*labels && e.H);
    const size_t mark = job->arena.used;
    e.job->arena.used = mark; /* which may be a copy */
    FAIRSMW__TRY(fairsmw__group_rows(e, *labels));
    job->arena.used = mark;
    if (job->options.rounding == FAIRSMW_ROUND_KMEANS || job->k == 1) return FAIRSMW_OK;
    fairsmw__start_rounder(job, sets, *labels, 1, &r);
    r.fully_embedded = e.columns == job->k;
    FAIRSMW__TRY(fairsmw__descend(&r, r.base));
    fairsmw__write_labels(&r);
    job->arena.used = mark;
    return FAIRSMW_OK;
}

/* Labels with no exact solve: from earlier ones, or from a rough solve on the coarsest level that
   is fit for it. */
static fairsmw_status fairsmw__cluster_roughly(fairsmw__job *job, const fairsmw__sets *sets,
                                               int32_t **labels) {
    const size_t bottom = job->arena.used;
    fairsmw__rounder r;
    fairsmw__job rough;
    fairsmw__embedding e;
    *labels = FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
    const size_t mark = job->arena.used;
    fairsmw__start_rounder(job, sets, *labels, 0, &r);
    if (job->options.previous) {
        FAIRSMW__TRY(fairsmw__revise(&r));
    } else {
        if (fairsmw__cancelled(job, FAIRSMW_STAGE_PREPARE, 0)) return FAIRSMW_CANCELLED;
        fairsmw__level *top = fairsmw__level_to_solve(&r);
        if (!top) job->arena.used = bottom;
        FAIRSMW__TRY(fairsmw__embed_roughly(
            job, top, top ? FAIRSMW__COLUMNS : fairsmw__fine_columns(job), &rough, &e, NULL));
        if (!top) return fairsmw__round(job, sets, e, labels);
        FAIRSMW__TRY(fairsmw__group_rows(e, top->label));
        FAIRSMW__TRY(fairsmw__descend(&r, top));
    }
    fairsmw__write_labels(&r);
    job->arena.used = mark;
    return FAIRSMW_OK;
}

/* The embedding that fairsmw__cluster_roughly starts from, as the caller's rows of k. */
static fairsmw_status fairsmw__write_rough_embedding(fairsmw__job *job, fairsmw_real *embedding,
                                                     fairsmw_real *eigenvalues) {
    const fairsmw__sets none = {NULL, NULL, NULL, NULL};
    const size_t bottom = job->arena.used;
    fairsmw_real values[FAIRSMW__COLUMNS] = {0};
    fairsmw__rounder r;
    fairsmw__job rough;
    fairsmw__embedding e;
    fairsmw__start_rounder(job, &none, FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1), 0, &r);
    const fairsmw__level *top = fairsmw__level_to_solve(&r);
    if (!top) job->arena.used = bottom;
    FAIRSMW__TRY(fairsmw__embed_roughly(job, top, FAIRSMW__COLUMNS, &rough, &e, values));
    for (int32_t j = 0; eigenvalues && j < job->k; j++)
        eigenvalues[j] = j < e.columns ? values[j] : 0;
    for (int32_t i = 0; embedding && i < job->n; i++) {
        int32_t v = i;
        for (const fairsmw__level *level = r.base; top && level < top; level++)
            v = level->parent[v];
        const int spread = top && job->options.method != FAIRSMW_SC; /* its columns keep length 1 */
        const fairsmw_real scale =
            spread ? 1 / fairsmw__sqrt(FAIRSMW__REAL(fairsmw__node_size(&r, top, v))) : 1;
        for (int32_t j = 0; j < job->k; j++)
            *embedding++ = j < e.columns ? scale * (e.H + fairsmw__at(j, rough.stride))[v] : 0;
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
    if (o->attributes < 0 || o->attributes > FAIRSMW_MAX_ATTRIBUTES)
        return "attributes must be from 0 to FAIRSMW_MAX_ATTRIBUTES";
    if (o->max_size < FAIRSMW_OFF) return "max_size must not be negative, unless FAIRSMW_OFF";
    if (o->max_moves < FAIRSMW_OFF) return "max_moves must not be negative, unless FAIRSMW_OFF";
    if (o->rule_count < 0 || o->rule_count > INT32_MAX / 2) return "rule_count is out of range";
    return NULL;
}

/* Starts a job: checks the options and fills in their defaults. */
static fairsmw_status fairsmw__begin(fairsmw__job *job, const fairsmw_options *given) {
    fairsmw_options *options = &job->options;
    FAIRSMW__ZERO(job, 1);
    if (given) FAIRSMW__COPY(options, given, 1);
    job->report.worst_group = job->report.worst_cluster = job->details.rule = -1;
    job->report.kernel = "portable";
    const char *fault = fairsmw__option_fault(options);
    if (fault) return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT, "options.%s", fault);

    job->attributes = FAIRSMW__MAX(options->attributes, 1);
    job->exact = options->rounding == FAIRSMW_ROUND_KMEANS || options->tolerance > 0 ||
                 options->max_products > 0;
    if (options->max_size <= 0) options->max_size = INT32_MAX;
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
    const uint32_t short_of = FAIRSMW_SHORT_OF_CONVERGENCE | FAIRSMW_SHORT_OF_PROPORTIONALITY |
                              FAIRSMW_SHORT_OF_SIZE | FAIRSMW_SHORT_OF_CEILING |
                              FAIRSMW_SHORT_OF_RULES;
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
    if (job->n > INT32_MAX / job->attributes)
        return fairsmw__say(job, FAIRSMW_ERROR_OVERFLOW, "n times options.attributes is too large");
    int32_t *min_size = &job->options.min_size, *max_moves = &job->options.max_moves;
    job->k = k;
    *min_size = *min_size == 0 ? (job->n - 1) / k / 4 + 1 : FAIRSMW__MAX(*min_size, 0);
    *max_moves = *max_moves == 0 ? job->n / 50 : FAIRSMW__MAX(*max_moves, 0);
    job->exact |= job->n <= FAIRSMW__SMALL && k <= FAIRSMW__COLUMNS;
    return FAIRSMW_OK;
}

static fairsmw_status fairsmw__adopt_problem(fairsmw__job *job, const fairsmw_graph *graph,
                                             const int32_t *groups, int32_t k) {
    FAIRSMW__TRY(fairsmw__adopt_graph(job, graph));
    FAIRSMW__TRY(fairsmw__adopt_k(job, k));
    job->groups = groups;
    job->population = job->n;
    for (int32_t a = 0; a < job->attributes; a++) {
        int32_t largest = 0;
        for (int32_t i = 0; groups && i < job->n; i++) {
            const int32_t g = groups[i * job->attributes + a];
            if (g < FAIRSMW_UNKNOWN || g >= FAIRSMW_MAX_GROUPS)
                return fairsmw__say(job, FAIRSMW_ERROR_GROUPS,
                                    "node %d has group %d, not from 0 to %d or FAIRSMW_UNKNOWN", i,
                                    g, FAIRSMW_MAX_GROUPS - 1);
            largest = FAIRSMW__MAX(largest, g);
        }
        job->h += largest + 1;
        job->start[a + 1] = job->h;
    }
    if (job->h <= FAIRSMW_MAX_GROUPS) return FAIRSMW_OK;
    return fairsmw__say(job, FAIRSMW_ERROR_GROUPS,
                        "the attributes have %d groups in all, but at most %d are allowed", job->h,
                        FAIRSMW_MAX_GROUPS);
}

/* Checks that labels are from `least` to k - 1. */
static fairsmw_status fairsmw__check_labels(fairsmw__job *job, const int32_t *labels, int32_t least,
                                            const char *name) {
    FAIRSMW__TRY(fairsmw__require(job, labels, name));
    for (int32_t i = 0; i < job->n; i++)
        if (labels[i] < least || labels[i] >= job->k)
            return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                                "%s: node %d has label %d, out of the range 0 to %d", name, i,
                                labels[i], job->k - 1);
    return FAIRSMW_OK;
}

/* The steps that a call takes. They run one after another, and share the top of the workspace. */
enum {
    FAIRSMW__EMBED = 1,
    FAIRSMW__ROUND = 2,
    FAIRSMW__ROUGHLY = 4, /* both, with no exact solve */
    FAIRSMW__AUDIT = 8,
    FAIRSMW__MATCH = 16
};

/* Checks what labels are held to, apart from the rules. k-means rounding holds them to nothing. */
static fairsmw_status fairsmw__check_terms(fairsmw__job *job, int steps) {
    fairsmw_options *o = &job->options;
    if (steps != FAIRSMW__AUDIT && o->rounding == FAIRSMW_ROUND_KMEANS) {
        o->proportionality = 0;
        o->min_size = 0;
        if (o->max_size < INT32_MAX || o->rule_count > 0 || o->previous)
            return fairsmw__say(job, FAIRSMW_ERROR_ARGUMENT,
                                "k-means rounding takes no ceiling, rules or earlier labels");
    }
    if (o->max_size <= (job->n - 1) / job->k)
        return fairsmw__say(job, FAIRSMW_ERROR_RULES,
                            "%d clusters under a ceiling of %d cannot hold %d nodes", job->k,
                            o->max_size, job->n);
    if (o->max_size < o->min_size)
        return fairsmw__say(job, FAIRSMW_ERROR_RULES,
                            "the floor on size, %d, is above the ceiling of %d", o->min_size,
                            o->max_size);
    if (o->rule_count > 0) FAIRSMW__TRY(fairsmw__require(job, o->rules, "options.rules"));
    if (!o->previous) return FAIRSMW_OK;
    FAIRSMW__TRY(fairsmw__check_labels(job, o->previous, FAIRSMW_UNKNOWN, "options.previous"));
    for (int32_t i = 0; i < job->n; i++)
        if (o->previous[i] != FAIRSMW_UNKNOWN) return FAIRSMW_OK;
    o->previous = NULL; /* every node is new, as on a device's first run */
    return FAIRSMW_OK;
}

/* Lays out what lasts through a call. */
static fairsmw__sets fairsmw__common_layout(fairsmw__job *job) {
    job->arena.used = 0;
    job->group_size = FAIRSMW__TAKE(&job->arena, int32_t, fairsmw__width(job), 1);
    return fairsmw__sets_layout(job);
}

/* Raises the arena's peak to what the steps take. */
static void fairsmw__measure(fairsmw__job *job, int steps) {
    const int solves =
        steps & FAIRSMW__EMBED || (steps & FAIRSMW__ROUGHLY && !job->options.previous);
    const int32_t k = job->k, columns = steps & FAIRSMW__ROUGHLY ? fairsmw__fine_columns(job) : k;
    const int rounds = steps & (FAIRSMW__ROUND | FAIRSMW__ROUGHLY);
    union {
        fairsmw__solver solver;
        fairsmw__rounder rounder;
        fairsmw__matching matching;
    } unused;
    fairsmw__common_layout(job);
    if (steps & FAIRSMW__MATCH) fairsmw__matching_layout(job, &unused.matching);
    fairsmw__common_layout(job);
    if (rounds && (solves || steps & FAIRSMW__ROUND)) fairsmw__embedding_layout(job, columns);
    size_t mark = job->arena.used;
    job->k = columns;
    if (solves) fairsmw__solver_layout(job, &unused.solver);
    job->k = k;
    job->arena.used = mark;
    if (rounds) {
        FAIRSMW__TAKE(&job->arena, int32_t, job->n, 1);
        mark = job->arena.used;
        if (job->options.rounding == FAIRSMW_ROUND_FAIR)
            fairsmw__rounder_layout(job, &unused.rounder);
        job->arena.used = mark;
        fairsmw__kmeans_measure(job, columns); /* which is also room enough for renumbering */
        job->arena.used = mark;
    }
    if (rounds || steps & FAIRSMW__AUDIT) fairsmw__census_layout(job);
}

/* Obtains the workspace for the steps, counts the groups, and forms the rules' sets. */
static fairsmw_status fairsmw__open(fairsmw__job *job, int steps, fairsmw__sets *sets) {
    fairsmw__measure(job, steps);
    FAIRSMW__TRY(
        fairsmw__open_arena(job, job->options.workspace, job->options.workspace_size, "workspace"));
    *sets = fairsmw__common_layout(job);
    FAIRSMW__ZERO(job->group_size, fairsmw__width(job));
    for (int32_t m = 0; m < job->population * job->attributes; m++)
        job->group_size[fairsmw__member(job, m).group]++;
    for (int32_t a = 0; job->groups && a < job->attributes; a++)
        if (fairsmw__present(job, a) < 2) job->report.flags |= FAIRSMW_ONE_GROUP;
    FAIRSMW__TRY(fairsmw__form_sets(job, sets));
    return steps == FAIRSMW__AUDIT ? FAIRSMW_OK : fairsmw__check_free_sets(job, sets);
}

/* Gives the verdict on the labels that were found, and hands them over. */
static void fairsmw__deliver(fairsmw__job *job, int32_t *found, int32_t *labels) {
    int numbered = job->options.previous != NULL;
    for (int32_t i = 0; i < job->options.rule_count; i++)
        numbered |= job->options.rules[i].kind == FAIRSMW_FIX;
    if (!numbered) fairsmw__renumber(job, found);
    fairsmw__score(job, found, NULL);
    FAIRSMW__COPY(labels, found, job->n);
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

/* Labels from the caller's embedding, or with NULL from Fair-SMW's. */
static fairsmw_status fairsmw__label(fairsmw__job *job, const fairsmw_real *embedding,
                                     int32_t *labels) {
    int steps = embedding ? FAIRSMW__ROUND : FAIRSMW__EMBED | FAIRSMW__ROUND;
    fairsmw__sets sets;
    int32_t *found = NULL;
    FAIRSMW__TRY(fairsmw__check_terms(job, steps));
    if (job->options.previous || (!embedding && !job->exact)) steps = FAIRSMW__ROUGHLY;
    FAIRSMW__TRY(fairsmw__open(job, steps, &sets));
    if (steps == FAIRSMW__ROUGHLY) {
        if (!job->options.previous) FAIRSMW__TRY(fairsmw__check_k(job));
        if (!job->options.previous) FAIRSMW__TRY(fairsmw__check_overflow(job));
        FAIRSMW__TRY(fairsmw__cluster_roughly(job, &sets, &found));
    } else {
        const fairsmw__embedding e = fairsmw__embedding_layout(job, job->k);
        FAIRSMW_ASSERT(e.H);
        job->details.solved_nodes = embedding ? 0 : job->n;
        FAIRSMW__TRY(embedding ? fairsmw__read_embedding(job, embedding, e.H)
                               : fairsmw__embed(job, e.H, 1, (size_t)job->stride, NULL));
        FAIRSMW__TRY(fairsmw__round(job, &sets, e, &found));
    }
    fairsmw__deliver(job, found, labels);
    return FAIRSMW_OK;
}

fairsmw_status fairsmw_cluster(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                               const fairsmw_options *options, int32_t *labels,
                               fairsmw_report *report) {
    fairsmw__job job;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__require(&job, labels, "labels");
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (!status) status = fairsmw__label(&job, NULL, labels);
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_embed(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                             const fairsmw_options *options, fairsmw_real *embedding,
                             fairsmw_real *eigenvalues, fairsmw_report *report) {
    fairsmw__job job;
    fairsmw__sets sets;
    fairsmw_status status = fairsmw__begin(&job, options);
    job.options.rule_count = 0;
    job.options.previous = NULL;
    job.exact = 0;
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (job.options.approximate && !job.exact) {
        job.options.rounding = FAIRSMW_ROUND_FAIR;
        if (!status) status = fairsmw__open(&job, FAIRSMW__ROUGHLY, &sets);
        if (!status) status = fairsmw__check_k(&job);
        if (!status) status = fairsmw__write_rough_embedding(&job, embedding, eigenvalues);
    } else {
        if (!status) status = fairsmw__open(&job, FAIRSMW__EMBED, &sets);
        if (!status) status = fairsmw__embed(&job, embedding, (size_t)k, 1, eigenvalues);
        if (!status) job.details.solved_nodes = job.n;
    }
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_round(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                             const fairsmw_real *embedding, const fairsmw_options *options,
                             int32_t *labels, fairsmw_report *report) {
    fairsmw__job job;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__require(&job, labels, "labels");
    if (!status) status = fairsmw__require(&job, embedding, "embedding");
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (!status) status = fairsmw__label(&job, embedding, labels);
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_audit(const fairsmw_graph *graph, const int32_t *groups, int32_t k,
                             const int32_t *labels, const fairsmw_options *options,
                             fairsmw_cluster_score *scores, int32_t *counts,
                             fairsmw_report *report) {
    fairsmw__job job;
    fairsmw__sets sets;
    fairsmw_status status = fairsmw__begin(&job, options);
    if (!status) status = fairsmw__adopt_problem(&job, graph, groups, k);
    if (!status) status = fairsmw__check_labels(&job, labels, 0, "labels");
    if (!status) status = fairsmw__check_terms(&job, FAIRSMW__AUDIT);
    if (!status) status = fairsmw__open(&job, FAIRSMW__AUDIT, &sets);
    if (!status) {
        const int32_t *table = fairsmw__score(&job, labels, scores);
        const int has_groups = job.attributes > 1 || fairsmw__known(&job, 0) > 0;
        for (int32_t c = 0; counts && has_groups && c < k; c++)
            FAIRSMW__COPY(counts + fairsmw__at(c, job.h),
                          table + fairsmw__at(c, fairsmw__width(&job)), job.h);
    }
    return fairsmw__end(&job, status, report);
}

fairsmw_status fairsmw_error_rate(int32_t n, int32_t k, const int32_t *labels, const int32_t *truth,
                                  const fairsmw_options *options, fairsmw_real *rate,
                                  fairsmw_report *report) {
    fairsmw__job job;
    fairsmw__sets sets;
    fairsmw_status status = fairsmw__begin(&job, options);
    job.options.rule_count = 0;
    if (!status) status = fairsmw__require(&job, rate, "rate");
    if (!status) status = fairsmw__adopt_size(&job, n, 0);
    if (!status) status = fairsmw__adopt_k(&job, k);
    if (!status) status = fairsmw__check_labels(&job, labels, 0, "labels");
    if (!status) status = fairsmw__check_labels(&job, truth, 0, "truth");
    if (!status) status = fairsmw__open(&job, FAIRSMW__MATCH, &sets);
    if (!status) {
        fairsmw__matching matching;
        fairsmw__matching_layout(&job, &matching);
        *rate = FAIRSMW__REAL(n - fairsmw__match(&matching, n, labels, truth)) / FAIRSMW__REAL(n);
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
    if (job.options.approximate) job.options.rounding = FAIRSMW_ROUND_FAIR;
    job.weighted = 1;
    job.h = FAIRSMW__MAX(h, job.attributes);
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
    FAIRSMW__ZERO(&cloud, 1);
    FAIRSMW__ZERO(&builder, 1);
    cloud.job = &job;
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
    case FAIRSMW_SHORT_OF_CEILING: return "a cluster is above the maximum size";
    case FAIRSMW_SHORT_OF_RULES: return "a rule is not met";
    default: return "unknown flag";
    }
}

#endif /* FAIRSMW_IMPLEMENTATION */
