/* Labels as CSV, written and read back. */
#ifndef LABELS_H
#define LABELS_H

#include "dataset.h"
#include "finder.h"
#include "write/output.h"

typedef struct labelling {
    int32_t *of_person; /* a cluster, or NOT_FOUND where the cell is empty */
    names clusters;
} labelling;

/* Each node of the graph must have a row, though its cell may be empty. */
labelling read_labels(source *file, dataset *d, const char *column_wanted, const settings *s);

/* Each person's place among these clusters, or less than 0. Nodes may have come and gone since. */
int32_t *read_earlier_labels(source *file, dataset *d, const names *clusters, const settings *s);

/* These take an id or a cluster as a file of labels would spell it. */
int32_t require_person(const finder *people, span id, place where);
int32_t require_cluster(const names *clusters, span name, place where);

/* The people under whichever of the graph's ways of naming them fits a column best. */
population as_named_in(const population *people, const sample *rows, int column);

/* One label for each node of the graph, which must have one. Leaves in l->clusters only those that
   occur, in natural order. */
int32_t *labels_of_nodes(labelling *l, const dataset *d, const char *file_name);

/* A row for each person in the order listed, with empty cells for those left out. */
void write_labels(output *out, const dataset *d, const int32_t *labels);
void write_embedding(output *out, const dataset *d, const double *embedding, int32_t k);

#endif
