/* The library, compiled once for all the tests, with its invariants checked and its heap watched.
 */
#include "heap.h"

#undef NDEBUG
#include <assert.h>

#define FAIRSMW_ASSERT(x) assert(x)
#define FAIRSMW_MALLOC(size) heap_allocate(size)
#define FAIRSMW_FREE(pointer) heap_release(pointer)
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"
