/* An embedding, brought down to two dimensions. */
#ifndef PROJECTION_H
#define PROJECTION_H

#include "result.h"

enum { SCATTER_POINTS = 4000 };

/* A sample of the nodes on the embedding's two principal axes, within [-1, 1]. */
typedef struct scatter {
    int32_t count, nodes[SCATTER_POINTS];
    double xy[SCATTER_POINTS][2];
} scatter;

scatter *project_embedding(const spectrum *s, int32_t n, int32_t columns);

#endif
