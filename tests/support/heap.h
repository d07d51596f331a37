/* The allocator that library.c gives the library. It counts, fails on request, and hands out memory
   full of NaN, so that a read before a write shows. */
#ifndef HEAP_H
#define HEAP_H

#include <stddef.h>

extern struct heap {
    int requests, live;
    int fail_at; /* the request to refuse, counting from 1 */
    size_t last_size;
} heap;

void *heap_allocate(size_t size);
void heap_release(void *block);

#endif
