/* Threads, for POSIX and for Windows. They run until the program ends, all with the same body, and
   share one lock and one condition. */
#ifndef THREADING_H
#define THREADING_H

int usable_cores(void);

int thread_start(void (*body)(void)); /* 0 if no thread could be started */
void thread_lock(void);
void thread_unlock(void);
void thread_sleep(void); /* releases the lock until woken */
void thread_wake_all(void);
void thread_yield(void);

/* Sequentially consistent. */
long atomic_read(volatile long *value);
void atomic_write(volatile long *value, long next);
long atomic_add(volatile long *value, long step); /* returns the sum */

#endif
