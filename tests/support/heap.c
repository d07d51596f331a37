#include "heap.h"

#include <stdlib.h>
#include <string.h>

struct heap heap;

void *heap_allocate(size_t size) {
    heap.last_size = size;
    void *block = ++heap.requests == heap.fail_at ? NULL : malloc(size);
    if (!block) return NULL;
    heap.live++;
    return memset(block, 0xff, size);
}

void heap_release(void *block) {
    if (block) heap.live--;
    free(block);
}
