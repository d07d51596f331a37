/* The library, compiled once for all the tests, with its invariants checked. */
#undef NDEBUG
#include <assert.h>

#define FAIRSMW_ASSERT(x) assert(x)
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"
