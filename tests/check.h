/* The harness. A test is a function that makes checks; main RUNs each and returns check_done().
   Every test prints one line, "ok NAME", "FAIL NAME" or "skip NAME: why", which run.sh counts.
   A check returns whether it held. A test that neither checks nor skips fails. */
#ifndef CHECK_H
#define CHECK_H

#include <float.h>
#include <stddef.h>

#ifdef __GNUC__
#define CHECK_PRINTF __attribute__((format(printf, 1, 2)))
#else
#define CHECK_PRINTF
#endif

#define RUN(test) check_run(#test, test)
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define CHECK(claim) check_that(!!(claim), #claim, __FILE__, __LINE__)
#define CHECK_EQUAL(got, want) CHECK_NEAR(got, want, 0)
#define CHECK_NEAR(got, want, tolerance)                                                           \
    check_between((double)(got), (double)(want), (double)(tolerance), (double)(tolerance), #got,   \
                  __FILE__, __LINE__)
#define CHECK_AT_MOST(got, limit)                                                                  \
    check_between((double)(got), (double)(limit), DBL_MAX, 0, #got, __FILE__, __LINE__)
#define CHECK_AT_LEAST(got, limit)                                                                 \
    check_between((double)(got), (double)(limit), 0, DBL_MAX, #got, __FILE__, __LINE__)
#define CHECK_CONTAINS(text, part) check_contains(text, part, __FILE__, __LINE__)

/* Zeroed memory that lasts until the test ends or check_release is given an earlier mark. */
#define NEW(type, count) ((type *)check_new((size_t)(count), sizeof(type)))
size_t check_mark(void);
void check_release(size_t mark);

/* Names the case at hand, to be printed beside any failure. */
void check_context(const char *format, ...) CHECK_PRINTF;

/* Marks the running test as skipped; return after it. */
void check_skip(const char *reason);

/* The path of a file under FAIRSMW_DATA, or NULL, with the test marked as skipped. */
const char *check_data(const char *name);

/* A path in this program's own empty directory, FAIRSMW_SCRATCH. */
const char *check_scratch(const char *name);

/* Runs a test, unless FAIRSMW_TEST is set and is no part of its name. */
void check_run(const char *name, void (*test)(void));
int check_done(void);

/* Runs a test and prints only its failed checks. Returns whether there were none. */
int check_quietly(void (*test)(void));

int check_that(int held, const char *claim, const char *file, int line);
int check_between(double got, double want, double below, double above, const char *what,
                  const char *file, int line);
int check_contains(const char *text, const char *part, const char *file, int line);
void *check_new(size_t count, size_t size);

#endif
