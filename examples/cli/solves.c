#include "solves.h"

#include "read/constraints.h"
#include "system/platform.h"

enum { ROUGH_VECTORS = 16 };       /* all that an approximate embedding has */
enum { MAX_AUDIT_COMPARED = 512 }; /* an audit is quick, and should stay so with a page */

/* Each group after an attribute's first takes one dimension away. */
static int32_t most_vectors(const result *r) {
    const dataset *d = r->data;
    const int32_t h = d->group_names.count;
    return d->graph.n - (r->settings->method == FAIRSMW_SC || h == 0 ? 0 : h - d->attribute_count);
}

/* Splits one call's time between embedding and rounding, by the stages that it reports. */
typedef struct stopwatch {
    result *result;
    fairsmw_progress show;
    double since;
    int is_rounding;
} stopwatch;

static void lap(stopwatch *w) {
    const double now = platform_seconds();
    *(w->is_rounding ? &w->result->round_seconds : &w->result->embed_seconds) += now - w->since;
    w->since = now;
}

static int time_stage(void *user, fairsmw_stage stage, double done) {
    stopwatch *w = user;
    lap(w);
    w->is_rounding = stage >= FAIRSMW_STAGE_KMEANS || w->result->data->previous;
    return w->show(NULL, stage, done);
}

static int show_activity(void *activity, fairsmw_stage stage, double done) {
    (void)stage;
    show_progress(activity, done);
    return 0;
}

/* The options of a call that is not for the labels, whose progress says what it is for. */
static fairsmw_options options_for(const result *r, char *activity) {
    fairsmw_options options = dataset_options(r->data, r->settings);
    options.progress = show_activity;
    options.progress_user = activity;
    options.previous = NULL;
    options.max_moves = 0;
    return options;
}

static fairsmw_status embed(const dataset *d, fairsmw_options options, int32_t count,
                            int with_vectors, spectrum *out) {
    fairsmw_details details;
    options.details = &details;
    out->count = count;
    if (with_vectors)
        out->embedding = resize(NULL, (size_t)d->graph.n, (size_t)count * sizeof(double));
    out->eigenvalues = NEW(double, count);
    const fairsmw_status status = fairsmw_embed(&d->graph, d->groups, count, &options,
                                                out->embedding, out->eigenvalues, &out->report);
    for (int32_t j = 0; j < count; j++) out->eigenvalues[j] += out->report.shift;
    out->solved_nodes = details.solved_nodes > 0 ? details.solved_nodes : d->graph.n;
    return status;
}

static void warn_about_solve(const fairsmw_report *report) {
    if (report->flags & FAIRSMW_SHORT_OF_CONVERGENCE)
        warn(NOWHERE, "%s; see --tol and --max-products", report->message);
    if (report->flags & FAIRSMW_COMPLEX_PAIR)
        warn(NOWHERE, "%s", fairsmw_flag_text(FAIRSMW_COMPLEX_PAIR));
}

/* fairsmw_cluster is then just fairsmw_embed and fairsmw_round, so one solve serves every output.
 */
static int is_exact(const settings *s) {
    return !s->previous &&
           (s->rounding == FAIRSMW_ROUND_KMEANS || s->tolerance > 0 || s->max_products > 0);
}

void find_labels(result *r) {
    const dataset *d = r->data;
    fairsmw_options options = dataset_options(d, r->settings);
    stopwatch watch = {r, options.progress, platform_seconds(), d->previous != NULL};
    fairsmw_details details;
    fairsmw_status status;
    if (r->k > most_vectors(r))
        fail("-k %d is too many: %d node%s in %d group%s allow at most %d", (int)r->k,
             (int)d->graph.n, plural((size_t)d->graph.n), (int)d->group_names.count,
             plural((size_t)d->group_names.count), (int)most_vectors(r));
    options.progress = time_stage;
    options.progress_user = &watch;
    options.details = &details;
    r->labels = NEW(int32_t, d->graph.n);
    if (is_exact(r->settings)) {
        checked(embed(d, options, r->k, 1, &r->exact), &r->exact.report);
        warn_about_solve(&r->exact.report);
        lap(&watch);
        watch.is_rounding = 1;
        status = fairsmw_round(&d->graph, d->groups, r->k, r->exact.embedding, &options, r->labels,
                               &r->labelling);
    } else {
        status = fairsmw_cluster(&d->graph, d->groups, r->k, &options, r->labels, &r->labelling);
    }
    lap(&watch);
    if (status == FAIRSMW_ERROR_RULES) refuse_rules(d, details.rule, r->labelling.message);
    checked(status, &r->labelling);
    r->solved_nodes = r->exact.count > 0 ? d->graph.n : details.solved_nodes;
    if (r->labelling.flags & FAIRSMW_SHORT_OF_CONVERGENCE) warn_about_solve(&r->labelling);
}

void find_spectrum(result *r) {
    const settings *s = r->settings;
    static char for_embedding[] = "exact eigenvectors for --embedding";
    static char for_report[] = "eigenvalues for the report (--spectrum off skips them)";
    if (r->exact.count > 0 || !(s->embedding || (s->report && s->spectrum == SPECTRUM_ON))) return;
    const double started = platform_seconds();
    const fairsmw_options options = options_for(r, s->embedding ? for_embedding : for_report);
    const fairsmw_status status = embed(r->data, options, r->k, s->embedding != NULL, &r->exact);
    if (status == FAIRSMW_ERROR_MEMORY && !s->embedding)
        fail("out of memory for the report's eigenvalues (%s); try --spectrum off",
             r->exact.report.message);
    checked(status, &r->exact.report);
    warn_about_solve(&r->exact.report);
    r->spectrum_seconds = platform_seconds() - started;
}

static fairsmw_options quick_options(const result *r, char *activity) {
    fairsmw_options options = options_for(r, activity);
    options.rounding = FAIRSMW_ROUND_FAIR;
    options.tolerance = 0;
    options.max_products = 0;
    return options;
}

/* The constraint may leave a coarse graph too few dimensions, and the last columns are then 0. */
static int has_last_vector(const spectrum *s, int32_t n) {
    for (size_t row = 1; row <= (size_t)n; row++)
        if (s->embedding[row * (size_t)s->count - 1] != 0) return 1;
    return 0;
}

/* The page shows one eigenvalue past the k-th, and needs three vectors for a picture. */
static void find_rough_spectrum(result *r) {
    static char activity[] = "drawing the page";
    fairsmw_options options = quick_options(r, activity);
    int32_t count = r->k < 2 ? 3 : r->k + 1;
    if (count > ROUGH_VECTORS) count = ROUGH_VECTORS;
    if (count > most_vectors(r)) count = most_vectors(r);
    if (count < 1) return;
    options.approximate = 1;
    const fairsmw_status status = embed(r->data, options, count, 1, &r->rough);
    if (status != FAIRSMW_OK) warn(NOWHERE, "in the page's charts, %s", r->rough.report.message);
    if (status >= 0 && has_last_vector(&r->rough, r->data->graph.n)) return;
    if (status >= 0)
        note(NOWHERE,
             "the page draws no embedding, as there are too many groups for a rough solve");
    r->rough.count = 0;
}

static void compare(result *r, int32_t min_size) {
    const dataset *d = r->data;
    static char activity[] = "clustering with fewer floors, for the page";
    fairsmw_options options = quick_options(r, activity);
    comparison *other = &r->comparisons[r->comparison_count];
    int32_t *labels = NEW(int32_t, d->graph.n);
    options.proportionality = FAIRSMW_OFF;
    options.min_size = min_size;
    if (fairsmw_cluster(&d->graph, d->groups, r->k, &options, labels, &other->report) >= 0) {
        other->weight_kept = weight_kept(&d->graph, labels);
        r->comparison_count++;
    } else {
        warn(NOWHERE, "in the page's comparison, %s", other->report.message);
    }
    release(labels);
}

static void find_comparisons(result *r) {
    const settings *s = r->settings;
    const int floors = (s->proportionality != FAIRSMW_OFF) + (s->min_size != FAIRSMW_OFF);
    if (r->data->edge_count == 0 || r->k < 2 || r->k > most_vectors(r)) return;
    if (s->command == AUDIT && r->k > MAX_AUDIT_COMPARED) {
        note(NOWHERE, "the page compares an audit with other clusters only if it has at most %d",
             MAX_AUDIT_COMPARED);
        return;
    }
    if (floors == 2) compare(r, s->min_size);
    if (floors > 0 || !r->enforces_floors) compare(r, FAIRSMW_OFF);
}

void prepare_page(result *r) {
    const double started = platform_seconds();
    find_rough_spectrum(r);
    find_comparisons(r);
    r->page_seconds = platform_seconds() - started;
}
