/* Each thread has a lane of consecutive tasks, so that repeated loops find their data in the same
   cache. One that runs out takes from the other lanes, so a loop never waits for a thread that is
   asleep or has no core, only for tasks already begun. */
#include "pool.h"

#include "platform.h"
#include "threading.h"

/* Loops can be tens of microseconds apart, far less than a sleep and a wake cost. */
#define SPIN_SECONDS 1e-3
enum { READS_BETWEEN_YIELDS = 2000 };

typedef struct counter {
    volatile long value;
    char own_cache_line[128 - sizeof(long)];
} counter;

static struct {
    counter loops_begun, loops_ended, sleepers, unfinished, workers;
    counter unclaimed[MAX_THREADS];
    /* Written between loops, and read only by a thread that has claimed a task. */
    fairsmw_task task;
    void *context;
    int32_t count;
    int threads, started;
} pool;

static void await_change(counter *watched, long seen) {
    const double deadline = platform_seconds() + SPIN_SECONDS;
    do {
        for (int i = 0; i < READS_BETWEEN_YIELDS; i++)
            if (atomic_read(&watched->value) != seen) return;
        thread_yield();
    } while (platform_seconds() < deadline);
    thread_lock();
    atomic_add(&pool.sleepers.value, 1);
    while (atomic_read(&watched->value) == seen) thread_sleep();
    atomic_add(&pool.sleepers.value, -1);
    thread_unlock();
}

static void announce(counter *changed) {
    atomic_write(&changed->value, (atomic_read(&changed->value) + 1) % (1L << 30));
    if (atomic_read(&pool.sleepers.value) == 0) return;
    thread_lock();
    thread_wake_all();
    thread_unlock();
}

static int32_t lane_start(int lane) { return (int32_t)((int64_t)pool.count * lane / pool.threads); }

static void run_tasks(int own_lane) {
    long done = 0;
    for (int i = 0; i < pool.threads; i++) {
        const int lane = (own_lane + i) % pool.threads;
        volatile long *unclaimed = &pool.unclaimed[lane].value;
        while (atomic_read(unclaimed) > 0) {
            const long left = atomic_add(unclaimed, -1);
            if (left < 0) break;
            pool.task(pool.context, lane_start(lane + 1) - 1 - (int32_t)left);
            done++;
        }
    }
    if (done > 0 && atomic_add(&pool.unfinished.value, -done) == 0) announce(&pool.loops_ended);
}

static void serve(void) {
    const int lane = (int)atomic_add(&pool.workers.value, 1);
    for (;;) {
        const long seen = atomic_read(&pool.loops_begun.value);
        run_tasks(lane);
        await_change(&pool.loops_begun, seen);
    }
}

void pool_set_threads(int threads) { pool.threads = threads; }

void pool_run(void *unused, int32_t count, fairsmw_task task, void *context) {
    (void)unused;
    if (pool.threads < 2 || count < 2) {
        for (int32_t i = 0; i < count; i++) task(context, i);
        return;
    }
    /* If a thread cannot be started, the others empty its lane. */
    for (; pool.started < pool.threads - 1 && pool.started < count - 1; pool.started++)
        (void)thread_start(serve);
    const long ended = atomic_read(&pool.loops_ended.value);
    pool.task = task;
    pool.context = context;
    pool.count = count;
    atomic_write(&pool.unfinished.value, count);
    for (int lane = 0; lane < pool.threads; lane++)
        atomic_write(&pool.unclaimed[lane].value, lane_start(lane + 1) - lane_start(lane));
    announce(&pool.loops_begun);
    run_tasks(0);
    await_change(&pool.loops_ended, ended);
}
