/* cluster and audit, which differ only in where the labels come from. */
#include "commands.h"

#include "read/constraints.h"
#include "read/labels.h"
#include "solves.h"
#include "system/digests.h"
#include "system/platform.h"
#include "write/reports.h"

#include <string.h>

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
    if (s->report || s->html) start_digests();
    return out;
}

static void read_dataset(dataset *d, const settings *s) {
    const double hashing = digest_seconds();
    load_dataset(d, s);
    d->read_seconds -= digest_seconds() - hashing;
}

static void warn_about_input(const settings *s, const dataset *d) {
    const place people = {d->people.file_name, 0}, graph = {s->graph, 0};
    for (const attribute *a = d->attributes; a < d->attributes + d->attribute_count; a++) {
        const char *few = a->groups.count == 0 ? "no known group" : "only one group";
        if (a->groups.count < 2 && s->attributes)
            warn(people,
                 "there is %s in %s, so any clusters mirror it; see --attributes and --unknown",
                 few, quoted(span_of(a->title)));
        else if (a->groups.count < 2)
            warn(people,
                 "there is %s, so any clusters are proportional; see --group-column and --unknown",
                 few);
    }
    if (d->edge_count == 0)
        warn(graph, "there are no edges, so only the floors can shape the clusters");
    else if (d->isolated > 0 && s->command == CLUSTER)
        warn(graph,
             "%d of the %d nodes ha%s no edge to another, and so no natural cluster; "
             "--largest-component leaves such nodes out",
             (int)d->isolated, (int)d->graph.n, d->isolated > 1 ? "ve" : "s");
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

static int crosses_columns(const result *r) {
    const char *columns = r->settings->group_column;
    return columns && strchr(columns, ',') && strstr(r->mirrors[0].title, " / ");
}

/* One message with one cause. Where fair rounding fell short of a floor, it knows best why. */
static void warn_of_shortfall(const result *r, const verdict *v) {
    const int by_rounding = r->enforces_floors && !v->misses_more && r->labelling.message[0];
    buffer message = {0};
    put(&message, by_rounding ? r->labelling.message : v->cause.bytes);
    if (!v->misses_more && !v->meets_proportionality && crosses_columns(r))
        put_format(&message,
                   "%s --group-column crosses its columns, which makes small groups; --attributes "
                   "mirrors each on its own%s",
                   by_rounding ? ";" : "", by_rounding ? "" : ".");
    warn(NOWHERE, "%s", message.bytes);
}

/* The labels go last, since standard output cannot be taken back if another output fails. */
static void write_outputs(outputs *out, const result *r, const verdict *v) {
    buffer summary = {0};
    if (out->page.stream) put_page(&out->page.text, r, v);
    if (out->embedding.stream) write_embedding(&out->embedding, r->data, r->exact.embedding, r->k);
    if (out->report.stream) put_json(&out->report.text, r, v);
    output_close(&out->page);
    output_close(&out->embedding);
    output_close(&out->report);
    if (out->labels.stream) write_labels(&out->labels, r->data, r->labels);
    output_close(&out->labels);
    if (!r->settings->quiet) put_summary(&summary, r, v);
    publish_outputs();
    clear_progress();
    (void)fputs(buffer_span(&summary).at, stderr);
}

/* k-means rounding is judged by the floors, but does not fail for them. */
static int report_on_labels(outputs *out, result *r, dataset *d, truth known) {
    const settings *s = r->settings;
    if (s->html) prepare_page(r);
    score_labels(r, d);
    if (s->html || s->report || !s->quiet) {
        r->cohesions = measure_cohesion(&d->graph, r->labels, r->k);
        r->weight_kept = weight_kept(&d->graph, r->labels);
    }
    r->error_rate = error_rate(r, known);
    const verdict v = judge(r);
    const int is_short =
        v.misses_more || (v.outcome == MISSED && (r->enforces_floors || s->command == AUDIT));
    if (is_short) warn_of_shortfall(r, &v);
    write_outputs(out, r, &v);
    return is_short || !converged(r) ? EXIT_SHORT : EXIT_DONE;
}

static names numbered_clusters(int k) {
    names clusters = {0};
    buffer name = {0};
    for (int c = 0; c < k; c++, name.size = 0) {
        put_count(&name, (uint64_t)c);
        (void)names_add(&clusters, buffer_span(&name));
    }
    return clusters;
}

int run_cluster(const settings *s, dataset *d) {
    result r = {.settings = s, .data = d, .k = s->k, .started = platform_seconds()};
    outputs out = open_outputs(s);
    r.enforces_floors = s->rounding == FAIRSMW_ROUND_FAIR;
    if (!r.enforces_floors && (s->proportionality > 0 || s->min_size > 0))
        warn(NOWHERE, "--rounding kmeans ignores the floors, which only judge its result here");
    read_dataset(d, s);
    r.cluster_names = numbered_clusters(s->k);
    read_constraints(d, &r.cluster_names, s);
    const truth known = read_truth(s, d);
    warn_about_input(s, d);
    find_labels(&r);
    find_spectrum(&r);
    return report_on_labels(&out, &r, d, known);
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
    read_dataset(d, s);
    labelling given = read_labels(&file, d, s->label_column, s);
    leave_out_unlabelled(d, &given, &file, s);
    r.labels = labels_of_nodes(&given, d, file.name);
    r.cluster_names = given.clusters;
    r.k = given.clusters.count;
    source_free(&file);
    read_constraints(d, &r.cluster_names, s);
    const truth known = read_truth(s, d);
    warn_about_input(s, d);
    return report_on_labels(&out, &r, d, known);
}
