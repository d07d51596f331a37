/* cluster and audit, which differ only in where the labels come from. */
#include "commands.h"

#include "read/labels.h"
#include "system/platform.h"
#include "write/result.h"

#include <math.h>

enum { MAX_AUDIT_VECTORS = 51 };
#define PAGE_TOLERANCE 1e-6 /* an eigenvalue's error goes as the square of its residual */

typedef struct outputs {
    output labels, embedding, report, page;
} outputs;

/* Opened before the work, so that a wrong path does not cost a run. */
static outputs open_outputs(const settings *s) {
    outputs out;
    out.labels = output_open(s->output);
    out.embedding = output_open(s->embedding);
    out.report = output_open(s->report);
    out.page = output_open(s->html);
    return out;
}

static fairsmw_options options_for(const settings *s, const dataset *d) {
    fairsmw_options options = library_options(s);
    const char **group_names = NEW(const char *, d->group_names.count + 1);
    for (int32_t g = 0; g < d->group_names.count; g++)
        group_names[g] = names_get(&d->group_names, g).at;
    if (d->group_names.count > 0) options.group_names = group_names;
    return options;
}

/* Each group after the first takes one dimension away. */
static int32_t most_vectors(const settings *s, const dataset *d) {
    const int32_t h = d->group_names.count;
    return d->graph.n - (s->method == FAIRSMW_SC || h == 0 ? 0 : h - 1);
}

static void warn_about_input(const settings *s, const dataset *d) {
    const place people = {d->people.file_name, 0}, graph = {s->graph, 0};
    if (d->group_names.count < 2)
        warn(people,
             "there is %s, so any clusters are proportional; see --group-column and --unknown",
             d->group_names.count == 0 ? "no known group" : "only one group");
    if (d->edge_count == 0)
        warn(graph, "there are no edges, so only the floors can shape the clusters");
    else if (d->isolated > 0 && s->command == CLUSTER)
        warn(graph,
             "%d of the %d nodes ha%s no edge to another, and so no natural cluster; "
             "--largest-component "
             "leaves such nodes out",
             (int)d->isolated, (int)d->graph.n, d->isolated > 1 ? "ve" : "s");
}

static fairsmw_status embed(const settings *s, const dataset *d, int32_t count, double tolerance,
                            spectrum *out) {
    fairsmw_options options = options_for(s, d);
    options.tolerance = tolerance;
    out->count = count;
    out->embedding = resize(NULL, (size_t)d->graph.n, (size_t)count * sizeof(double));
    out->eigenvalues = NEW(double, count);
    const fairsmw_status status = fairsmw_embed(&d->graph, d->groups, count, &options,
                                                out->embedding, out->eigenvalues, &out->report);
    for (int32_t j = 0; j < count; j++) out->eigenvalues[j] += out->report.shift;
    return status;
}

/* The page shows one eigenvalue past the k-th. It has its own solve, so that asking for it cannot
   change the labels, and a failure there costs only the gap. */
static spectrum spectrum_for_page(const result *r) {
    int32_t count = r->k < 2 ? 3 : r->k + 1;
    spectrum wider = {0};
    if (r->settings->command == AUDIT && count > MAX_AUDIT_VECTORS) count = MAX_AUDIT_VECTORS;
    if (count > most_vectors(r->settings, r->data)) count = most_vectors(r->settings, r->data);
    if (count <= r->solved.count) return r->solved;
    const fairsmw_status status =
        embed(r->settings, r->data, count, fmax(r->settings->tolerance, PAGE_TOLERANCE), &wider);
    if (status != FAIRSMW_OK) warn(NOWHERE, "in the page's charts, %s", wider.report.message);
    return status < 0 ? r->solved : wider;
}

static void find_clusters(result *r) {
    const settings *s = r->settings;
    const dataset *d = r->data;
    const fairsmw_options options = options_for(s, d);
    fairsmw_report report;
    if (s->k > most_vectors(s, d))
        fail("-k %d is too many: %d node%s in %d group%s allow at most %d", s->k, (int)d->graph.n,
             plural((size_t)d->graph.n), (int)d->group_names.count,
             plural((size_t)d->group_names.count), (int)most_vectors(s, d));
    const double started = platform_seconds();
    if (checked(embed(s, d, s->k, s->tolerance, &r->solved), &r->solved.report) ==
        FAIRSMW_FALLS_SHORT)
        warn(NOWHERE, "%s; see --tol and --max-products", r->solved.report.message);
    r->embed_seconds = platform_seconds() - started;
    if (r->solved.report.flags & FAIRSMW_COMPLEX_PAIR)
        warn(NOWHERE, "%s", fairsmw_flag_text(FAIRSMW_COMPLEX_PAIR));
    r->labels = NEW(int32_t, d->graph.n);
    if (checked(fairsmw_round(&d->graph, d->groups, s->k, r->solved.embedding, &options, r->labels,
                              &report),
                &report) == FAIRSMW_FALLS_SHORT)
        warn(NOWHERE, "%s", report.message);
    r->round_seconds = platform_seconds() - started - r->embed_seconds;
}

static void score(result *r, dataset *d) {
    sort_groups(d);
    fairsmw_options options = options_for(r->settings, d);
    options.rounding = FAIRSMW_ROUND_FAIR;
    r->k = r->cluster_names.count;
    r->h = d->group_names.count;
    r->scores = NEW(fairsmw_cluster_score, r->k);
    r->counts = NEW(int32_t, (size_t)r->k * (size_t)(r->h + 1));
    r->group_sizes = NEW(int32_t, r->h);
    for (int32_t i = 0; i < d->graph.n; i++)
        ++*(d->groups[i] == FAIRSMW_UNKNOWN ? &r->unknown : &r->group_sizes[d->groups[i]]);
    checked(fairsmw_audit(&d->graph, d->groups, r->k, r->labels, &options, r->scores, r->counts,
                          &r->audit),
            &r->audit);
}

typedef struct truth {
    int32_t *labels, k;
} truth;

static truth read_truth(const settings *s, dataset *d) {
    if (!s->truth) return (truth){NULL, 0};
    source file = source_load(s->truth);
    labelling known = read_labels(&file, d, NULL, s);
    int32_t *labels = labels_of_nodes(&known, d, file.name);
    source_free(&file);
    return (truth){labels, known.clusters.count};
}

static double error_rate(const result *r, truth known) {
    fairsmw_report report;
    double rate = -1;
    if (known.labels)
        checked(fairsmw_error_rate(r->data->graph.n, r->k > known.k ? r->k : known.k, r->labels,
                                   known.labels, NULL, &rate, &report),
                &report);
    return rate;
}

/* The labels go last, since standard output cannot be taken back if another output fails. */
static void write_outputs(outputs *out, const result *r) {
    buffer summary = {0};
    if (out->page.stream) {
        const spectrum shown = spectrum_for_page(r);
        put_page(&out->page.text, r, &shown);
    }
    if (out->embedding.stream) write_embedding(&out->embedding, r->data, r->solved.embedding, r->k);
    if (out->report.stream) put_json(&out->report.text, r);
    output_close(&out->page);
    output_close(&out->embedding);
    output_close(&out->report);
    if (out->labels.stream) write_labels(&out->labels, r->data, r->labels);
    output_close(&out->labels);
    if (!r->settings->quiet) put_summary(&summary, r);
    publish_outputs();
    clear_progress();
    (void)fputs(buffer_span(&summary).at, stderr);
}

int run_cluster(const settings *s, dataset *d) {
    result r = {.settings = s, .data = d, .started = platform_seconds()};
    outputs out = open_outputs(s);
    buffer name = {0};
    r.enforces_floors = s->rounding == FAIRSMW_ROUND_FAIR;
    if (!r.enforces_floors && (s->proportionality > 0 || s->min_size > 0))
        warn(NOWHERE, "--rounding kmeans ignores the floors, which only judge its result here");
    load_dataset(d, s);
    const truth known = read_truth(s, d);
    warn_about_input(s, d);
    find_clusters(&r);
    for (int c = 0; c < s->k; c++, name.size = 0) {
        put_count(&name, (uint64_t)c);
        (void)names_add(&r.cluster_names, buffer_span(&name));
    }
    score(&r, d);
    r.error_rate = error_rate(&r, known);
    write_outputs(&out, &r);
    return converged(&r) && (meets_floors(&r) || !r.enforces_floors) ? EXIT_DONE : EXIT_SHORT;
}

static void leave_out_unlabelled(dataset *d, const labelling *given, const source *file,
                                 const settings *s) {
    const int32_t n = d->graph.n;
    char *kept = NEW(char, n);
    int32_t count = 0;
    for (int32_t person = 0; person < d->people.ids.count; person++) {
        if (node_of(d, person) == NOT_FOUND || given->of_person[person] < 0) continue;
        kept[node_of(d, person)] = 1;
        count++;
    }
    if (count == 0) fail_at(whole_file(file), "no node has a cluster; see --label-column");
    if (count < n)
        warn(whole_file(file), "%d of the %d nodes ha%s no cluster, so the audit is of the rest",
             (int)(n - count), (int)n, n - count > 1 ? "ve" : "s");
    keep_nodes(d, kept, s);
    release(kept);
}

int run_audit(const settings *s, dataset *d) {
    result r = {.settings = s, .data = d, .started = platform_seconds()};
    outputs out = open_outputs(s);
    source file = source_load(s->labels);
    load_dataset(d, s);
    labelling given = read_labels(&file, d, s->label_column, s);
    leave_out_unlabelled(d, &given, &file, s);
    r.labels = labels_of_nodes(&given, d, file.name);
    r.cluster_names = given.clusters;
    source_free(&file);
    const truth known = read_truth(s, d);
    warn_about_input(s, d);
    score(&r, d);
    if (!meets_floors(&r)) {
        buffer verdict = {0};
        put_verdict(&verdict, &r);
        warn(NOWHERE, "%s", verdict.bytes);
    }
    r.error_rate = error_rate(&r, known);
    write_outputs(&out, &r);
    return meets_floors(&r) ? EXIT_DONE : EXIT_SHORT;
}
