/* The program's one thread pool. Its threads start with the first loop that needs them. */
#ifndef POOL_H
#define POOL_H

#include "fairsmw.h"

enum { MAX_THREADS = 256 };

/* Call it before any loop. The count includes the calling thread. */
void pool_set_threads(int threads);

/* A fairsmw_parallel_for. Tasks must not allocate, warn or fail. */
void pool_run(void *unused, int32_t count, fairsmw_task task, void *context);

#endif
