/* The three commands. Each returns its exit status, or fails. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "read/dataset.h"

/* These two fill a zeroed dataset, whose graph the caller frees. */
int run_cluster(const settings *s, dataset *d);
int run_audit(const settings *s, dataset *d);
int run_generate(const settings *s);

#endif
