/* The page's charts, as inline SVG. */
#ifndef CHARTS_H
#define CHARTS_H

#include "projection.h"

enum { COLOURS = 8, FEW_CLUSTERS = 24 }; /* more clusters are not each named or listed openly */

/* An attribute's groups that have a colour of their own: the largest few. The rest are grey. */
typedef struct palette {
    const mirror *mirror;
    int32_t members[COLOURS], count;
} palette;

palette group_palette(const mirror *m);
void put_colour_styles(buffer *out, int dark);

/* A user's text, which cannot turn the direction of what follows it. */
void put_text(buffer *out, span text);

/* A name that is only a number gets its kind before it: "Group 3". */
void put_member(buffer *out, const char *kind, span name);
void put_group_legend(buffer *out, const palette *p, int with_shapes, int with_unknown);
void put_cluster_legend(buffer *out, const result *r);

/* One bar, split by group; and one thin column for each cluster, side by side. */
void put_make_up_bar(buffer *out, const palette *groups, const int32_t *counts, int32_t known);
void put_make_up_chart(buffer *out, const result *r, const palette *groups);

void put_cluster_scatter(buffer *out, const result *r, const scatter *points);
void put_group_scatter(buffer *out, const result *r, const scatter *points, const palette *groups);

/* Marks the gap after the k-th, if there is one more. */
void put_eigenvalue_chart(buffer *out, const spectrum *s, int32_t k);

#endif
