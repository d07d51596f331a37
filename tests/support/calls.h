/* Every public call behind one signature, so that a test can hold them all to one rule. */
#ifndef CALLS_H
#define CALLS_H

#include "graphs.h"

typedef enum call {
    CLUSTER,
    EMBED,
    ROUND,
    AUDIT, /* the last to take groups */
    ERROR_RATE,
    FROM_EDGES,
    FROM_POINTS
} call;

#define CALLS_FROM(c, first, last)                                                                 \
    call c = first;                                                                                \
    c <= (last);                                                                                   \
    c++
#define EACH_CALL(c) CALLS_FROM(c, CLUSTER, FROM_POINTS)

typedef struct inputs {
    edge_list edges;
    fairsmw_graph graph;
    int32_t n, h, k, nearest;
    int32_t *groups, *labels, *truth;
    fairsmw_real *points; /* n rows of k, which also serve as an embedding */
    size_t output_size;
} inputs;

typedef struct outcome {
    fairsmw_status status;
    fairsmw_report report;
    int untouched;
    uint64_t digest; /* of everything the call wrote, the report's figures included */
} outcome;

inputs inputs_on(edge_list edges, int32_t h, int32_t k);
inputs sample_inputs(int32_t n, int32_t h, int32_t k);

/* Gives the inputs a second attribute, and returns options with that, a tight ceiling, rules of
   each kind and, if asked, earlier labels. n must be at least 18. */
fairsmw_options with_terms(inputs *in, int previous);

/* Makes the call, frees any graph it built, and checks that nothing leaked and that an error left
   the outputs untouched and a message. */
outcome make_call(call which, const inputs *in, const fairsmw_options *options);

/* Each of these calls gives that status, and a message with those words. */
void expect(call first, call last, const inputs *in, const fairsmw_options *options,
            fairsmw_status status, const char *words);

/* The bytes that the library asks for, and where to put them: the workspace or the graph buffer. */
size_t memory_needed(call which, const inputs *in, const fairsmw_options *options);
fairsmw_options with_memory(fairsmw_options options, call which, void *memory, size_t size);

extern const char *const call_names[7];

#endif
