/* Python's dictionaries, as NetworkX writes one after each edge: {'weight': 2.5}. */
#ifndef DICTIONARY_H
#define DICTIONARY_H

#include "system/storage.h"

/* Just after the brace that closes the one at `at`, or NULL if none does on that line. */
const char *dictionary_end(const char *at);

/* The value of a key of this dictionary, and not of one within it. '2.5' and np.float64(2.5) give
   2.5. Empty if the key is absent. */
span dictionary_value(span dictionary, const char *key);

#endif
