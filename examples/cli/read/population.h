/* The nodes, in the order of GROUPS or TABLE, and their groups. */
#ifndef POPULATION_H
#define POPULATION_H

#include "attribute.h"

typedef struct population {
    const char *file_name;
    size_t first_line;
    const char *id_remark; /* where the ids came from, if they might have come from elsewhere */
    names ids;
    int ids_are_row_numbers;
    attribute *attributes;
    int32_t attribute_count;
    int32_t *groups; /* a row for each node, numbered as they first come, or FAIRSMW_UNKNOWN */

    /* A graph may know the nodes by other ids too, and number them in another order. */
    names *other_ids;
    int other_id_count;
    int64_t number_count; /* 0 if it gives no numbers */
    int32_t *numbers;     /* from 0, or NOT_FOUND; NULL if they are the nodes' own */
    int is_numbered_by_metis;
} population;

/* Which columns of a sheet hold what. */
typedef struct roles {
    int id_column, former_id_column; /* the second was taken for the ids until it repeated */
    int group_count, *group_columns;
} roles;

/* Opens GROUPS or TABLE. The graph's text, if there is one, helps to tell a header from data. */
sheet open_population(source *file, span graph_text, const settings *s, roles *columns);

/* If the ids that were guessed for a table turn out to repeat, it takes that role from them. */
population read_population(sheet *t, roles *columns, const settings *s);

/* Returns NOT_FOUND, or the node that has the id already and stays as it is. Without a row of
   groups, all are unknown. */
int32_t add_node(population *people, span id, const int32_t *groups, place where);
void number_rows_from(population *people, int first);

/* Records that the graph, which numbers `count` nodes from 0, gives this one that number. */
void set_graph_number(population *people, int32_t node, int64_t number, int64_t count);

static inline int32_t group_of(const population *people, int32_t person, int32_t a) {
    return people->groups[(size_t)person * (size_t)people->attribute_count + (size_t)a];
}

#endif
