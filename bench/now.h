#ifndef NOW_H
#define NOW_H

#include <time.h>

/* Processor seconds, as timing.py counts them. */
static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#endif
