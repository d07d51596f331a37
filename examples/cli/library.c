/* The one translation unit that holds the implementation. It depends on no other file here. */
#ifdef __linux__
#define _DEFAULT_SOURCE /* NOLINT: the C library's switch for madvise */
#include <sys/mman.h>
#include <unistd.h>
#endif

#include "library.h"

#include <stdlib.h>

/* Huge pages spare a large graph most of its page faults and TLB misses. */
void *realloc_huge(void *block, size_t size) {
    char *resized = realloc(block, size);
#ifdef MADV_HUGEPAGE
    if (resized && size >= (size_t)4 << 20) {
        const size_t into_page = (uintptr_t)resized % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise(resized - into_page, size + into_page, MADV_HUGEPAGE);
    }
#endif
    return resized;
}

#define FAIRSMW_MALLOC(size) realloc_huge(NULL, size)
#define FAIRSMW_FREE(pointer) free(pointer)
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"
