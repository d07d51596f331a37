/* The calls that cluster and embed. Only the first decides the labels, so they never depend on
   which outputs are asked for. */
#ifndef SOLVES_H
#define SOLVES_H

#include "write/result.h"

void find_labels(result *r);

/* The exact eigenpairs, if an output needs them and the labels came without. */
void find_spectrum(result *r);

/* A rough embedding, and labels made with fewer floors. A failure costs only a part of the page. */
void prepare_page(result *r);

#endif
