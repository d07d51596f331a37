/* The titles of columns: finding the one that a user names, and what others say of their column. */
#ifndef TITLES_H
#define TITLES_H

#include "rows.h"

/* Finds a column by its title, if there are titles, or by its number from 1. -1 if none. */
int find_column(const span *titles, int width, span wanted);
int require_column(const span *titles, int width, span wanted, const char *option_name,
                   place where);
const char *column_name(const span *titles, int column);
const char *list_of_titles(const span *titles, int width); /* each after a space */
int is_listed(int column, const int *columns, int count);

/* Without the # that made a comment of its row. */
span bare_title(span title);

int names_an_id(span title);    /* uid, id_student, EmployeeNumber: no measurement is so titled */
int names_a_person(span title); /* name, student */
int names_a_node(span title);   /* node, vertex, node_id */
int names_an_index(span title); /* the row numbers that pandas and R write */
int may_name_ids(span title);   /* any of those, or a word such as key */
int names_a_value(span title);  /* group, sex, cluster */
int names_a_time(span title);
int names_a_distance(span title);
int names_a_weight(span title);
int may_name_weights(span title); /* either of those, or a word such as strength */

/* Whether two titles are of one series, as friend1 and friend2, or 1st choice and 2nd choice. */
int are_of_a_series(span a, span b);

#endif
