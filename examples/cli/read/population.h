/* The nodes, in the order of GROUPS or TABLE, and their groups. */
#ifndef POPULATION_H
#define POPULATION_H

#include "sheet.h"
#include "text/names.h"

typedef struct population {
    const char *file_name;
    size_t first_line;
    const char *id_remark; /* where the ids came from, if they might have come from elsewhere */
    names ids;
    int ids_are_row_numbers;
    int32_t *groups; /* of each node, numbered as they first come, or FAIRSMW_UNKNOWN */
    names group_names;
} population;

/* Which columns of a sheet hold what. */
typedef struct roles {
    int id_column, group_count, *group_columns;
} roles;

/* Opens GROUPS or TABLE. The graph's text, if there is one, helps to tell a header from data. */
sheet open_population(source *file, span graph_text, const settings *s, roles *columns);
population read_population(sheet *t, const roles *columns, const settings *s);

/* Returns NOT_FOUND, or the node that has the id already and stays as it is. */
int32_t add_node(population *people, span id, int32_t group, place where);
void number_rows_from(population *people, int first);

/* Whether a cell is empty or one of the words that mean unknown. */
int means_unknown(span text, const settings *s);
int looks_missing(span text); /* such as N/A or null, whatever the settings say */

#endif
