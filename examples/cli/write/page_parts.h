/* The parts of the page that page.c puts together. */
#ifndef PAGE_PARTS_H
#define PAGE_PARTS_H

#include "charts.h"
#include "verdict.h"

/* page_style.c */
void put_style(buffer *out);

/* page_tables.c */
void put_left_out_table(buffer *out, const result *r);
void put_make_up(buffer *out, const result *r, const mirror *m);
void put_cohesion_table(buffer *out, const result *r);
void put_comparisons(buffer *out, const result *r);

#endif
