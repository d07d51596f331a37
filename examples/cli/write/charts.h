/* The page's charts, as inline SVG. Classes c0 to c7 colour a mark, and c8 is grey. */
#ifndef CHARTS_H
#define CHARTS_H

#include "result.h"

enum { COLOURS = 8, REST = COLOURS, SCATTER_POINTS = 4000 };

/* The groups or clusters that have a colour of their own: the largest few. */
typedef struct palette {
    const char *kind;
    const names *names;
    int32_t members[COLOURS], count;
    int has_rest;
} palette;

palette group_palette(const result *r);
palette cluster_palette(const result *r);
void put_colour_styles(buffer *out);

/* A name that is only a number gets its kind before it: "Group 3". */
void put_member(buffer *out, const char *kind, span name);
void put_legend(buffer *out, const palette *p, int with_shapes, const char *rest_label);

/* The part of a cluster's edge weight that leaves it, even where the two sums overflow. */
double cut_over_volume(const result *r, int32_t cluster);

/* One bar, split by group. `counts` has h entries. */
void put_make_up_bar(buffer *out, const result *r, const palette *groups, const int32_t *counts);

/* A sample of the nodes on the embedding's two principal axes, within [-1, 1]. */
typedef struct scatter {
    int32_t count, nodes[SCATTER_POINTS];
    double xy[SCATTER_POINTS][2];
} scatter;

scatter *project_embedding(const spectrum *s, int32_t n, int32_t columns);
void put_scatter(buffer *out, const scatter *points, const int32_t *classes, const palette *p,
                 const char *title);

/* Marks the gap after the k-th, if there is one more. */
void put_eigenvalue_chart(buffer *out, const spectrum *s, int32_t k);

#endif
