/* Joins each row of a table to its nearest, and says how. */
#ifndef TABLE_GRAPH_H
#define TABLE_GRAPH_H

#include "dataset.h"
#include "table.h"

/* Sets the dataset's graph, node_of and search from its people's points, which it releases. */
void join_rows(dataset *d, points p, const settings *s);

#endif
