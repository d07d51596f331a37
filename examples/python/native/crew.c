#include "crew.h"

/* Claims runs of tasks that shrink as the loop nears its end, so that threads finish together. */
static void run_tasks(crew *c) {
    for (;;) {
        PyThread_acquire_lock(c->claim, WAIT_LOCK);
        const int32_t begin = c->next, left = c->count - begin;
        const int32_t end = begin + (left > 0) + left / (4 * (c->size + 1));
        c->next = end;
        PyThread_release_lock(c->claim);
        if (left == 0) return;
        for (int32_t i = begin; i < end; i++) c->task(c->context, i);
    }
}

static void serve(void *self) {
    const worker *w = self;
    for (int working = 1; working;) {
        PyThread_acquire_lock(w->go, WAIT_LOCK);
        working = w->crew->task != NULL;
        if (working) run_tasks(w->crew);
        PyThread_release_lock(w->done);
    }
}

static PyThread_type_lock held_lock(void) {
    PyThread_type_lock lock = PyThread_allocate_lock();
    if (lock) PyThread_acquire_lock(lock, WAIT_LOCK);
    return lock;
}

static void free_locks(const worker *w) {
    if (w->go) PyThread_free_lock(w->go);
    if (w->done) PyThread_free_lock(w->done);
}

int crew_start(crew *c, int threads) {
    c->size = 0;
    c->claim = PyThread_allocate_lock();
    while (c->claim && c->size + 1 < Py_MIN(threads, MAX_THREADS)) {
        worker *w = &c->workers[c->size];
        *w = (worker){c, held_lock(), held_lock()};
        if (!w->go || !w->done || PyThread_start_new_thread(serve, w) == (unsigned long)-1) {
            free_locks(w);
            break;
        }
        c->size++;
    }
    return c->size + 1;
}

void crew_run(void *user, int32_t count, void (*task)(void *, int32_t), void *context) {
    crew *c = user;
    const int woken = Py_MIN(c->size, count - 1);
    c->task = task;
    c->context = context;
    c->next = 0;
    c->count = count;
    for (int i = 0; i < woken; i++) PyThread_release_lock(c->workers[i].go);
    run_tasks(c);
    for (int i = 0; i < woken; i++) PyThread_acquire_lock(c->workers[i].done, WAIT_LOCK);
}

void crew_stop(crew *c) {
    c->task = NULL;
    for (int i = 0; i < c->size; i++) {
        PyThread_release_lock(c->workers[i].go);
        PyThread_acquire_lock(c->workers[i].done, WAIT_LOCK);
        free_locks(&c->workers[i]);
    }
    if (c->claim) PyThread_free_lock(c->claim);
}
