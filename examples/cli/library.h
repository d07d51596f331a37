/* The library as the command builds it. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include "fairsmw.h"

/* realloc, but a large block is backed by huge pages where the system has them. */
void *realloc_huge(void *block, size_t size);

#endif
