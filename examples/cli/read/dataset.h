/* The input of cluster and audit: a graph, its nodes' groups, and the ids they came with. */
#ifndef DATASET_H
#define DATASET_H

#include "fairsmw.h"
#include "population.h"

typedef struct rule_list {
    const char *file_name;
    int32_t count;
    int32_t on_left_out; /* rules of the file that name a node that is left out */
    fairsmw_rule *items;
    size_t *lines;
    struct rule_book *book; /* the same rules as they were written */
} rule_list;

typedef struct dataset {
    population people; /* everyone listed, whether in the graph or left out of it */
    int32_t *node_of;  /* each person's node or NOT_FOUND; NULL if each has its own number */

    fairsmw_graph graph;
    attribute *attributes; /* with the groups that occur in the graph */
    int32_t attribute_count;
    int32_t *groups;        /* a row for each node of the graph; each attribute counts from 0 */
    names group_names;      /* attribute after attribute, as "gender: F" if there are several */
    rule_list rules;        /* on the graph's nodes; this and the next are left to constraints.h */
    int32_t *previous;      /* each node's earlier cluster or FAIRSMW_UNKNOWN; NULL without any */
    fairsmw_details search; /* how a table's graph was made */
    size_t edge_count;
    int32_t isolated; /* nodes with no neighbour but themselves */
    double read_seconds, build_seconds;
} dataset;

/* The library's options for these settings, with the pool and the progress line. */
fairsmw_options library_options(const settings *s);

/* The same with the dataset's attributes, names, rules and earlier labels, which it borrows. */
fairsmw_options dataset_options(const dataset *d, const settings *s);

/* Fails on an error, in the library's words. */
fairsmw_status checked(fairsmw_status status, const fairsmw_report *report);

/* These fill a zeroed dataset. The caller frees its graph, even after a failure. Without
   `groups`, the graph must carry them. */
void load_dataset(dataset *d, const settings *s);
void read_graph_dataset(dataset *d, source *graph, source *groups, const settings *s);
void read_table_dataset(dataset *d, source *file, const settings *s);

static inline int32_t node_of(const dataset *d, int32_t person) {
    return d->node_of ? d->node_of[person] : person;
}

/* Keeps only the nodes marked, in their order, and the edges among them. */
void keep_nodes(dataset *d, const char *kept, const settings *s);

/* Numbers the groups by their names, for display. */
void sort_groups(dataset *d);

#endif
