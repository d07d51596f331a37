#include "dataset.h"

#include "formats/network.h"
#include "formats/weights.h"
#include "system/platform.h"
#include "system/pool.h"
#include "table_graph.h"

static int on_progress(void *user, fairsmw_stage stage, double done) {
    static const char *const activities[] = {"building the graph", "preparing",
                                             "finding eigenvectors", "k-means", "fair rounding"};
    (void)user;
    show_progress(activities[stage], done);
    return 0;
}

fairsmw_options library_options(const settings *s) {
    return (fairsmw_options){.method = (fairsmw_method)s->method,
                             .rounding = (fairsmw_rounding)s->rounding,
                             .proportionality = s->proportionality,
                             .min_size = s->min_size,
                             .effort = s->effort,
                             .tolerance = s->tolerance,
                             .max_products = s->max_products,
                             .seed = s->seed,
                             .low_memory = s->low_memory,
                             .kernel = (fairsmw_kernel)s->kernel,
                             .progress = on_progress,
                             .parallel_for = pool_run,
                             .threads = s->threads,
                             .max_size = s->max_size,
                             .max_moves = s->max_moves};
}

fairsmw_options dataset_options(const dataset *d, const settings *s) {
    fairsmw_options options = library_options(s);
    const char **group_names = NEW(const char *, d->group_names.count + 1);
    for (int32_t g = 0; g < d->group_names.count; g++)
        group_names[g] = names_get(&d->group_names, g).at;
    if (d->group_names.count > 0) options.group_names = group_names;
    options.attributes = d->attribute_count;
    options.rules = d->rules.items;
    options.rule_count = d->rules.count;
    options.previous = d->previous;
    return options;
}

fairsmw_status checked(fairsmw_status status, const fairsmw_report *report) {
    if (status == FAIRSMW_ERROR_MEMORY)
        fail("out of memory (%s); try --low-memory or fewer clusters", report->message);
    if (status < 0) fail("%s", report->message);
    return status;
}

/* A self-loop stands once in the rows, and any other edge twice. */
static void count_edges(dataset *d) {
    const fairsmw_graph *g = &d->graph;
    size_t loops = 0;
    d->isolated = 0;
    for (int32_t i = 0; i < g->n; i++) {
        const size_t first = g->offsets[i], degree = g->offsets[i + 1] - first;
        d->isolated += degree == 0 || (degree == 1 && g->neighbors[first] == i);
        for (size_t e = g->offsets[i]; e < g->offsets[i + 1]; e++) loops += g->neighbors[e] == i;
    }
    d->edge_count = (g->offsets[g->n] + loops) / 2;
}

static int32_t *group_at(const dataset *d, int32_t node, int32_t a) {
    return &d->groups[(size_t)node * (size_t)d->attribute_count + (size_t)a];
}

/* Groups are numbered as they first come, so that renaming them cannot change the labels. */
static void gather_attribute(dataset *d, int32_t a) {
    const population *people = &d->people;
    const names *listed = &people->attributes[a].groups;
    names *present = &d->attributes[a].groups;
    int32_t *numbers = NEW(int32_t, listed->count); /* plus one; 0 until it comes */
    d->attributes[a].title = people->attributes[a].title;
    names_free(present);
    for (int32_t person = 0; person < people->ids.count; person++)
        if (node_of(d, person) != NOT_FOUND)
            *group_at(d, node_of(d, person), a) = group_of(people, person, a);
    for (int32_t node = 0; node < d->graph.n; node++) {
        int32_t *group = group_at(d, node, a);
        if (*group == FAIRSMW_UNKNOWN) continue;
        if (numbers[*group] == 0)
            numbers[*group] = 1 + names_add(present, names_get(listed, *group));
        *group = numbers[*group] - 1;
    }
    release(numbers);
}

/* Among several attributes, the library keeps a place for one that has no known group. */
static void name_groups(dataset *d) {
    const int several = d->attribute_count > 1;
    buffer name = {0};
    names_free(&d->group_names);
    for (attribute *a = d->attributes; a < d->attributes + d->attribute_count; a++) {
        a->first = d->group_names.count;
        for (int32_t g = 0; g < a->groups.count || g < several; g++, name.size = 0) {
            if (several) put_format(&name, "%s: ", a->title);
            put_span(&name, g < a->groups.count ? names_get(&a->groups, g) : span_of("unknown"));
            while (names_add(&d->group_names, buffer_span(&name)) != a->first + g) put(&name, "*");
        }
    }
    release(name.bytes);
    if (d->group_names.count > FAIRSMW_MAX_GROUPS)
        fail_at((place){d->people.file_name, 0},
                "the attributes have %d groups in all, more than the limit of %d; are --attributes "
                "the right columns?",
                (int)d->group_names.count, FAIRSMW_MAX_GROUPS);
}

static void gather_groups(dataset *d) {
    d->attribute_count = d->people.attribute_count;
    if (!d->attributes) d->attributes = NEW(attribute, d->attribute_count);
    d->groups =
        resize(d->groups, (size_t)d->graph.n, (size_t)d->attribute_count * sizeof *d->groups);
    for (int32_t a = 0; a < d->attribute_count; a++) gather_attribute(d, a);
    name_groups(d);
    count_edges(d);
}

void sort_groups(dataset *d) {
    for (int32_t a = 0; a < d->attribute_count; a++) {
        int32_t *renumbered = names_sort(&d->attributes[a].groups);
        for (int32_t i = 0; i < d->graph.n; i++) {
            int32_t *group = group_at(d, i, a);
            if (*group != FAIRSMW_UNKNOWN) *group = renumbered[*group];
        }
        release(renumbered);
    }
    name_groups(d);
}

static uint32_t build_graph(dataset *d, int32_t n, const edge_list *edges, const settings *s) {
    const fairsmw_options options = library_options(s);
    fairsmw_report report;
    checked(fairsmw_graph_from_edges(n, edges->count, edges->ends, edges->weights, &options,
                                     &d->graph, &report),
            &report);
    return report.flags;
}

void keep_nodes(dataset *d, const char *kept, const settings *s) {
    const fairsmw_graph *g = &d->graph;
    int32_t *renumbered = NEW(int32_t, g->n), n = 0;
    edge_list edges = {0};
    for (int32_t i = 0; i < g->n; i++) renumbered[i] = kept[i] ? n++ : NOT_FOUND;
    if (n < g->n) {
        for (int32_t i = 0; i < g->n; i++)
            for (size_t e = g->offsets[i]; e < g->offsets[i + 1] && g->neighbors[e] <= i; e++)
                add_edge(&edges, renumbered[i], renumbered[g->neighbors[e]],
                         g->weights ? g->weights[e] : 1);
        int32_t *nodes = NEW(int32_t, d->people.ids.count);
        for (int32_t person = 0; person < d->people.ids.count; person++)
            nodes[person] = node_of(d, person) < 0 ? NOT_FOUND : renumbered[node_of(d, person)];
        release(d->node_of);
        d->node_of = nodes;
        fairsmw_graph_free(&d->graph);
        (void)build_graph(d, n, &edges, s);
        gather_groups(d);
    }
    edges_free(&edges);
    release(renumbered);
}

/* Breadth first. Marks the nodes reached, leaves them in the queue and returns how many. */
static int32_t visit_component(const fairsmw_graph *g, int32_t start, char *reached,
                               int32_t *queue) {
    int32_t count = 1;
    queue[0] = start;
    reached[start] = 1;
    for (int32_t at = 0; at < count; at++) {
        for (size_t e = g->offsets[queue[at]]; e < g->offsets[queue[at] + 1]; e++) {
            if (reached[g->neighbors[e]]) continue;
            reached[g->neighbors[e]] = 1;
            queue[count++] = g->neighbors[e];
        }
    }
    return count;
}

/* Of two as large, the one listed first. */
static void keep_largest_component(dataset *d, const settings *s) {
    const int32_t n = d->graph.n;
    char *reached = NEW(char, n), *kept = NEW(char, n);
    int32_t *queue = NEW(int32_t, n), largest = 0, its_start = 0;
    for (int32_t i = 0; i < n; i++) {
        const int32_t size = reached[i] ? 0 : visit_component(&d->graph, i, reached, queue);
        if (size <= largest) continue;
        largest = size;
        its_start = i;
    }
    note(NOWHERE, "the largest component has %d of the %d nodes", (int)largest, (int)n);
    (void)visit_component(&d->graph, its_start, kept, queue);
    keep_nodes(d, kept, s);
    release(reached);
    release(kept);
    release(queue);
}

static void finish(dataset *d, double build_started, const settings *s) {
    gather_groups(d);
    if (s->largest_component) keep_largest_component(d, s);
    d->build_seconds = platform_seconds() - build_started;
}

static void read_people(dataset *d, source *groups, span witness, const settings *s) {
    roles columns;
    sheet rows = open_population(groups, witness, s, &columns);
    d->people = read_population(&rows, &columns, s);
    sample_free(&rows.first_rows);
    source_free(groups);
}

/* The nodes that a graph declares are a sheet like any other, if no GROUPS stands beside it. */
static edge_list read_people_and_edges(dataset *d, source *graph, source *groups,
                                       const settings *s) {
    network *declared = s->format == AUTO ? read_network(graph, s) : NULL;
    if (!groups) {
        if (!declared) refuse_file_count(s, 1 + (s->command == AUDIT));
        source nodes = network_sheet(declared);
        read_people(d, &nodes, span_of(""), s);
        return network_edges(declared, &d->people, 1);
    }
    read_people(d, groups, declared ? network_witness(declared) : source_span(graph), s);
    return declared ? network_edges(declared, &d->people, 0) : read_edges(graph, &d->people, s);
}

void read_graph_dataset(dataset *d, source *graph, source *groups, const settings *s) {
    edge_list edges = read_people_and_edges(d, graph, groups, s);
    source_free(graph);
    const double started = platform_seconds();
    const size_t listed = settle_weights(&edges, d->people.ids.count, graph->name, s);
    const uint32_t flags = build_graph(d, d->people.ids.count, &edges, s);
    remark_on_weights(&d->graph, flags, &edges, listed, &d->people.ids, graph->name, s);
    edges_free(&edges);
    finish(d, started, s);
}

void read_table_dataset(dataset *d, source *file, const settings *s) {
    roles columns;
    sheet rows = open_population(file, span_of(""), s, &columns);
    d->people = read_population(&rows, &columns, s);
    const points p = read_points(&rows, &columns, d->people.ids.count, s);
    sample_free(&rows.first_rows);
    source_free(file);
    const double started = platform_seconds();
    join_rows(d, p, s);
    finish(d, started, s);
}

void load_dataset(dataset *d, const settings *s) {
    const double started = platform_seconds();
    source people = {0};
    if (s->table || s->groups) people = source_load(s->table ? s->table : s->groups);
    if (s->table) {
        read_table_dataset(d, &people, s);
    } else {
        source graph = source_load(s->graph);
        read_graph_dataset(d, &graph, s->groups ? &people : NULL, s);
    }
    d->read_seconds = platform_seconds() - started - d->build_seconds;
}
