/* The three ways in which a result is shown. */
#ifndef REPORTS_H
#define REPORTS_H

#include "verdict.h"

void put_summary(buffer *out, const result *r, const verdict *v);
void put_json(buffer *out, const result *r, const verdict *v);
void put_page(buffer *out, const result *r, const verdict *v);

#endif
