#ifndef _WIN32
#define _GNU_SOURCE /* NOLINT: the C library's switch for POSIX and sched_getaffinity */
#endif

#include "threading.h"

static void (*thread_body)(void);

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static SRWLOCK lock = SRWLOCK_INIT;
static CONDITION_VARIABLE condition = CONDITION_VARIABLE_INIT;

int usable_cores(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return (int)system.dwNumberOfProcessors;
}

static DWORD WINAPI run_thread(void *unused) {
    (void)unused;
    thread_body();
    return 0;
}

int thread_start(void (*body)(void)) {
    if (!thread_body) thread_body = body;
    HANDLE thread = CreateThread(NULL, 0, run_thread, NULL, 0, NULL);
    return thread && CloseHandle(thread);
}

void thread_lock(void) { AcquireSRWLockExclusive(&lock); }
void thread_unlock(void) { ReleaseSRWLockExclusive(&lock); }
void thread_sleep(void) { SleepConditionVariableSRW(&condition, &lock, INFINITE, 0); }
void thread_wake_all(void) { WakeAllConditionVariable(&condition); }
void thread_yield(void) { SwitchToThread(); }

#else /* POSIX */

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;

/* A container may see every core yet be granted the time of only a few. 0 if there is no quota. */
static long cores_in_quota(void) {
    char line[64] = "", *rest = line;
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
    if (!file) return 0;
    const long quota = fgets(line, sizeof line, file) ? strtol(line, &rest, 10) : 0;
    const long period = strtol(rest, NULL, 10);
    (void)fclose(file);
    return quota > 0 && period > 0 ? (quota + period - 1) / period : 0;
}

int usable_cores(void) {
    const long quota = cores_in_quota();
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
    if (quota > 0 && quota < cores) cores = quota;
    return cores > 1 ? (int)cores : 1;
}

static void *run_thread(void *unused) {
    thread_body();
    return unused;
}

/* A thread inherits the held signals, so that only the main one ever handles them. */
int thread_start(void (*body)(void)) {
    pthread_t thread;
    sigset_t all, before;
    if (!thread_body) thread_body = body;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int started = pthread_create(&thread, NULL, run_thread, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started && pthread_detach(thread) == 0;
}

void thread_lock(void) { pthread_mutex_lock(&lock); }
void thread_unlock(void) { pthread_mutex_unlock(&lock); }
void thread_sleep(void) { pthread_cond_wait(&condition, &lock); }
void thread_wake_all(void) { pthread_cond_broadcast(&condition); }
void thread_yield(void) { sched_yield(); }

#endif

#if defined(__GNUC__)
/* NOLINTBEGIN(readability-non-const-parameter): the built-ins write through the pointer */
long atomic_read(volatile long *value) { return __atomic_load_n(value, __ATOMIC_SEQ_CST); }
void atomic_write(volatile long *value, long next) {
    __atomic_store_n(value, next, __ATOMIC_SEQ_CST);
}
long atomic_add(volatile long *value, long step) {
    return __atomic_add_fetch(value, step, __ATOMIC_SEQ_CST);
}
/* NOLINTEND(readability-non-const-parameter) */
#elif defined(_WIN32)
long atomic_read(volatile long *value) { return InterlockedCompareExchange(value, 0, 0); }
void atomic_write(volatile long *value, long next) { InterlockedExchange(value, next); }
long atomic_add(volatile long *value, long step) {
    return InterlockedExchangeAdd(value, step) + step;
}
#else
static long update(volatile long *value, long keep, long step) {
    static pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&guard);
    const long sum = *value = *value * keep + step;
    pthread_mutex_unlock(&guard);
    return sum;
}
long atomic_read(volatile long *value) { return update(value, 1, 0); }
void atomic_write(volatile long *value, long next) { update(value, 0, next); }
long atomic_add(volatile long *value, long step) { return update(value, 1, step); }
#endif
