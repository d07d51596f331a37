/* fairsmw._native: the library's calls, made without the interpreter lock. Each takes one dict of
   arguments, and returns the status, the report and the details in another. The package's Python
   code gives every array its type and length; the library checks what the arrays hold. */
#include "crew.h"

#define FAIRSMW_STATIC
#define FAIRSMW_IMPLEMENTATION
#include "fairsmw.h"

#include <time.h>

/* Taking the interpreter lock from a busy thread costs 5 ms, so it is done only this often. */
#define SECONDS_BETWEEN_POLLS 0.1

/* The arrays that a call may borrow, each None if absent. */
enum {
    OFFSETS,
    NEIGHBORS,
    WEIGHTS,
    POINTS,
    GROUPS,
    RULES,
    PREVIOUS,
    LABELS,
    EMBEDDING,
    EIGENVALUES,
    SCORES,
    COUNTS,
    ARRAYS
};
static const char *const array_names[ARRAYS] = {"offsets",   "neighbors",   "weights",  "points",
                                                "groups",    "rules",       "previous", "labels",
                                                "embedding", "eigenvalues", "scores",   "counts"};

typedef struct call {
    PyObject *arguments, *progress;
    Py_buffer arrays[ARRAYS];
    const char **group_names;
    int32_t k, dimensions, nearest;
    fairsmw_graph graph;
    fairsmw_options options;
    fairsmw_details details;
    fairsmw_report report;

    PyThreadState *thread; /* while the lock is released */
    double polled_at;
    int stage, raised;
} call;

/* ==== Arguments. One that is absent is zero, and one of the wrong type sets an exception. ===== */

static PyObject *argument(const call *c, const char *name) {
    PyObject *value = PyErr_Occurred() ? NULL : PyDict_GetItemString(c->arguments, name);
    return value == Py_None ? NULL : value;
}

static int32_t whole(const call *c, const char *name) {
    PyObject *value = argument(c, name);
    return value ? (int32_t)PyLong_AsLong(value) : 0;
}

static double real(const call *c, const char *name) {
    PyObject *value = argument(c, name);
    return value ? PyFloat_AsDouble(value) : 0;
}

static void borrow_arrays(call *c) {
    for (int i = 0; i < ARRAYS; i++) {
        PyObject *array = argument(c, array_names[i]);
        if (array) (void)PyObject_GetBuffer(array, &c->arrays[i], PyBUF_SIMPLE);
    }
    c->graph = (fairsmw_graph){whole(c, "n"), c->arrays[OFFSETS].buf, c->arrays[NEIGHBORS].buf,
                               c->arrays[WEIGHTS].buf, NULL};
}

/* From a tuple of bytes. */
static void borrow_group_names(call *c) {
    PyObject *names = argument(c, "group_names");
    const Py_ssize_t count = names ? PyTuple_Size(names) : 0;
    if (count <= 0) return;
    c->group_names = PyMem_Calloc((size_t)count, sizeof *c->group_names);
    if (!c->group_names) PyErr_NoMemory();
    for (Py_ssize_t g = 0; c->group_names && g < count; g++)
        c->group_names[g] = PyBytes_AsString(PyTuple_GetItem(names, g));
}

static void read_arguments(call *c) {
    borrow_arrays(c);
    borrow_group_names(c);
    c->k = whole(c, "k");
    c->dimensions = whole(c, "dimensions");
    c->nearest = whole(c, "nearest");
    c->progress = argument(c, "progress");
    PyObject *seed = argument(c, "seed");
    const uint64_t seed_bits = seed ? PyLong_AsUnsignedLongLong(seed) : 0;
    c->options = (fairsmw_options){
        .method = (fairsmw_method)whole(c, "method"),
        .rounding = (fairsmw_rounding)whole(c, "rounding"),
        .proportionality = real(c, "proportionality"),
        .min_size = whole(c, "min_size"),
        .effort = whole(c, "effort"),
        .tolerance = real(c, "tolerance"),
        .max_products = whole(c, "max_products"),
        .seed = seed_bits,
        .low_memory = whole(c, "low_memory"),
        .kernel = (fairsmw_kernel)whole(c, "kernel"),
        .group_names = c->group_names,
        .threads = whole(c, "threads"),
        .attributes = whole(c, "attributes"),
        .max_size = whole(c, "max_size"),
        .rules = c->arrays[RULES].buf,
        .rule_count = (int32_t)((size_t)c->arrays[RULES].len / sizeof(fairsmw_rule)),
        .previous = c->arrays[PREVIOUS].buf,
        .max_moves = whole(c, "max_moves"),
        .approximate = whole(c, "approximate"),
        .connect = whole(c, "connect"),
        .categories = whole(c, "categories"),
        .details = &c->details,
    };
}

/* ==== Running ================================================================================= */

static double seconds(void) {
    struct timespec now = {0};
    (void)timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Runs signal handlers and the caller's function. An exception from either cancels the call. */
static int on_progress(void *user, fairsmw_stage stage, fairsmw_real done) {
    call *c = user;
    const int is_news = c->progress && (int)stage > c->stage;
    if (c->raised || (!is_news && fabs(seconds() - c->polled_at) < SECONDS_BETWEEN_POLLS))
        return c->raised;

    PyEval_RestoreThread(c->thread);
    if (PyErr_CheckSignals() == 0 && c->progress)
        Py_XDECREF(PyObject_CallFunction(c->progress, "id", (int)stage, done));
    c->raised = PyErr_Occurred() != NULL;
    c->thread = PyEval_SaveThread();
    c->stage = Py_MAX(c->stage, (int)stage);
    c->polled_at = seconds();
    return c->raised;
}

static fairsmw_status run_unlocked(call *c, fairsmw_status (*step)(call *)) {
    crew workers;
    c->options.threads = crew_start(&workers, c->options.threads);
    c->options.parallel_for = c->options.threads > 1 ? crew_run : NULL;
    c->options.parallel_user = &workers;
    c->options.progress = on_progress;
    c->options.progress_user = c;
    c->polled_at = seconds();

    c->thread = PyEval_SaveThread();
    const fairsmw_status status = step(c);
    crew_stop(&workers);
    PyEval_RestoreThread(c->thread);
    c->options.parallel_user = NULL;
    return status;
}

/* The arrays of a graph that the library built, or None. */
static PyObject *copy_of_built(const fairsmw_graph *graph) {
    if (!graph->owned) Py_RETURN_NONE;
    const Py_ssize_t rows = graph->n, entries = (Py_ssize_t)graph->offsets[rows];
    return Py_BuildValue("y#y#y#", graph->offsets, (rows + 1) * (Py_ssize_t)sizeof(size_t),
                         graph->neighbors, entries * (Py_ssize_t)sizeof(int32_t), graph->weights,
                         entries * (Py_ssize_t)sizeof(fairsmw_real));
}

static PyObject *outcome(const call *c, fairsmw_status status) {
    const fairsmw_report *r = &c->report;
    const fairsmw_details *d = &c->details;
    return Py_BuildValue(
        "{si sy sI sz sd sd si si sd sd sd sd si si si si si sd sN}", "status", (int)status,
        "message", r->message, "flags", r->flags, "kernel", r->kernel, "shift", r->shift,
        "residual", r->residual, "products", r->products, "restarts", r->restarts,
        "average_balance", r->average_balance, "proportionality", r->proportionality, "ncut",
        r->ncut, "proportionality_floor", r->proportionality_floor, "size_floor", r->size_floor,
        "solved_nodes", d->solved_nodes, "broken_rules", d->broken_rules, "rule", d->rule, "moves",
        d->moves, "recall", d->recall, "graph", copy_of_built(&c->graph));
}

static PyObject *run(PyObject *arguments, fairsmw_status (*step)(call *)) {
    call c = {.arguments = arguments, .stage = -1};
    PyObject *result = NULL;
    read_arguments(&c);
    if (!PyErr_Occurred()) {
        const fairsmw_status status = run_unlocked(&c, step);
        if (!c.raised) result = outcome(&c, status);
    }
    fairsmw_graph_free(&c.graph);
    PyMem_Free(c.group_names);
    for (int i = 0; i < ARRAYS; i++) PyBuffer_Release(&c.arrays[i]);
    return result;
}

/* ==== The library's calls ===================================================================== */

static fairsmw_status validate(call *c) { return fairsmw_validate(&c->graph, &c->report); }

static fairsmw_status graph_from_points(call *c) {
    return fairsmw_graph_from_points(c->graph.n, c->dimensions, c->arrays[POINTS].buf, c->nearest,
                                     &c->options, &c->graph, &c->report);
}

static fairsmw_status cluster(call *c) {
    return fairsmw_cluster(&c->graph, c->arrays[GROUPS].buf, c->k, &c->options,
                           c->arrays[LABELS].buf, &c->report);
}

static fairsmw_status embed(call *c) {
    return fairsmw_embed(&c->graph, c->arrays[GROUPS].buf, c->k, &c->options,
                         c->arrays[EMBEDDING].buf, c->arrays[EIGENVALUES].buf, &c->report);
}

static fairsmw_status audit(call *c) {
    return fairsmw_audit(&c->graph, c->arrays[GROUPS].buf, c->k, c->arrays[LABELS].buf, &c->options,
                         c->arrays[SCORES].buf, c->arrays[COUNTS].buf, &c->report);
}

static PyObject *call_by_name(PyObject *module, PyObject *name_and_arguments) {
    static const struct {
        const char *name;
        fairsmw_status (*step)(call *);
    } steps[] = {{"validate", validate},
                 {"graph_from_points", graph_from_points},
                 {"cluster", cluster},
                 {"embed", embed},
                 {"audit", audit}};
    const char *name = NULL;
    PyObject *arguments = NULL;
    (void)module;
    if (!PyArg_ParseTuple(name_and_arguments, "sO!", &name, &PyDict_Type, &arguments)) return NULL;
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
        if (strcmp(name, steps[i].name) == 0) return run(arguments, steps[i].step);
    return PyErr_Format(PyExc_ValueError, "the library has no call named %s", name);
}

static PyMethodDef functions[] = {{"call", call_by_name, METH_VARARGS, NULL}, {0}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "fairsmw._native",
                                 .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddStringConstant(module, "VERSION", FAIRSMW_VERSION) ||
                   PyModule_AddIntConstant(module, "MAX_GROUPS", FAIRSMW_MAX_GROUPS) ||
                   PyModule_AddIntConstant(module, "MAX_ATTRIBUTES", FAIRSMW_MAX_ATTRIBUTES)))
        Py_CLEAR(module);
    return module;
}
