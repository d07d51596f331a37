/* The threads of one call, on Python's portable locks. They end with the call, so calls may run at
   once and the process may fork between them. */
#ifndef CREW_H
#define CREW_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdint.h>

enum { MAX_THREADS = 256 };

typedef struct worker {
    struct crew *crew;
    PyThread_type_lock go, done; /* each is released once for each loop */
} worker;

typedef struct crew {
    worker workers[MAX_THREADS - 1];
    int size;
    void (*task)(void *, int32_t); /* NULL dismisses the workers */
    void *context;
    int32_t next, count;
    PyThread_type_lock claim; /* guards `next` */
} crew;

/* Needs the interpreter lock. Returns how many threads could be had, counting the caller's. */
int crew_start(crew *c, int threads);

/* A fairsmw_parallel_for, for a crew of at least two threads. */
void crew_run(void *user, int32_t count, void (*task)(void *, int32_t), void *context);

void crew_stop(crew *c);

#endif
