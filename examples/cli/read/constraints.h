/* What the labels must obey beside the floors: the ceiling, the rules and the earlier labels. */
#ifndef CONSTRAINTS_H
#define CONSTRAINTS_H

#include "dataset.h"

/* Fills d->rules and d->previous, once no more nodes will be left out. Their files call the
   clusters by these names. Fails on a contradiction, and names the rules that make it. */
void read_constraints(dataset *d, const names *clusters, const settings *s);

/* The same for each file on its own. */
void read_rules(source *file, dataset *d, const names *clusters, const settings *s);
void read_previous(source *file, dataset *d, const names *clusters, const settings *s);

/* One of d->rules, as its file has it: "apart 'Ann' and 'Ben' (line 4)". */
void put_rule(buffer *out, const dataset *d, int32_t rule);

/* For FAIRSMW_ERROR_RULES, with details.rule and the report's message. */
NO_RETURN void refuse_rules(const dataset *d, int32_t rule, const char *cause);

#endif
