#include "table_graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct row_order {
    const population *people;
    points points;
    int32_t **group_sizes; /* for each attribute */
} row_order;

typedef struct sorted_row {
    const row_order *order; /* since qsort passes nothing else */
    double first;           /* coordinate, which settles most comparisons without a cache miss */
    int32_t person;
} sorted_row;

static const double *point_of(points p, int32_t person) {
    return p.coordinates + (size_t)person * (size_t)p.dimensions;
}

/* By size before name, so that renaming them seldom matters. */
static int compare_groups(const row_order *order, int32_t a, int32_t g, int32_t h) {
    if (g == h || g == FAIRSMW_UNKNOWN || h == FAIRSMW_UNKNOWN) return h - g;
    const int32_t *sizes = order->group_sizes[a];
    const names *groups = &order->people->attributes[a].groups;
    if (sizes[g] != sizes[h]) return sizes[h] - sizes[g];
    return strcmp(names_get(groups, g).at, names_get(groups, h).at);
}

static int compare_rows(const void *left, const void *right) {
    const sorted_row *r = left, *s = right;
    const population *people = r->order->people;
    if (r->first != s->first) return r->first < s->first ? -1 : 1;
    const points p = r->order->points;
    const double *x = point_of(p, r->person), *y = point_of(p, s->person);
    for (int32_t j = 1; j < p.dimensions; j++)
        if (x[j] != y[j]) return x[j] < y[j] ? -1 : 1;
    for (int32_t a = 0; a < people->attribute_count; a++) {
        const int sign = compare_groups(r->order, a, group_of(people, r->person, a),
                                        group_of(people, s->person, a));
        if (sign != 0) return sign;
    }
    return r->person - s->person;
}

static int32_t *count_members(const population *people, int32_t a) {
    int32_t *sizes = NEW(int32_t, people->attributes[a].groups.count);
    for (int32_t person = 0; person < people->ids.count; person++)
        if (group_of(people, person, a) != FAIRSMW_UNKNOWN) sizes[group_of(people, person, a)]++;
    return sizes;
}

/* Numbers the nodes by what their rows hold, so that the order of the file decides only among rows
   that are equal in their groups too. Returns each person's node, and puts the points in order. */
static int32_t *sort_rows(const population *people, points *p) {
    const int32_t n = people->ids.count;
    const size_t width = (size_t)p->dimensions;
    const row_order order = {people, *p, NEW(int32_t *, people->attribute_count)};
    for (int32_t a = 0; a < people->attribute_count; a++)
        order.group_sizes[a] = count_members(people, a);
    sorted_row *rows = NEW(sorted_row, n);
    for (int32_t i = 0; i < n; i++) rows[i] = (sorted_row){&order, *point_of(*p, i), i};
    qsort(rows, (size_t)n, sizeof *rows, compare_rows);

    int32_t *nodes = NEW(int32_t, n);
    double *sorted = resize(NULL, (size_t)n, width * sizeof *sorted);
    for (int32_t i = 0; i < n; i++) {
        nodes[rows[i].person] = i;
        memcpy(sorted + (size_t)i * width, point_of(*p, rows[i].person), width * sizeof *sorted);
    }
    for (int32_t a = 0; a < people->attribute_count; a++) release(order.group_sizes[a]);
    release(order.group_sizes);
    release(rows);
    release(p->coordinates);
    p->coordinates = sorted;
    return nodes;
}

static int wants_approximate(int32_t n, int32_t dimensions, const settings *s) {
    enum { FEW_COLUMNS = 5 };       /* in which the exact search is the faster at any size */
    const double many_terms = 1e10; /* brute force would take about a second */
    if (s->search != AUTO) return s->search == SEARCH_APPROXIMATE;
    return dimensions > FEW_COLUMNS && (double)n * n * dimensions > many_terms;
}

static void describe_graph(const dataset *d, int32_t dimensions, const settings *s) {
    const place file = {d->people.file_name, 0};
    const int distinct = (int)d->search.distinct_points, copies = (int)d->graph.n - distinct;
    note(file, "each row is joined to its %d nearest in %d dimension%s",
         s->neighbors < distinct ? s->neighbors : distinct - 1, (int)dimensions,
         plural((size_t)dimensions));
    if (d->search.recall < 1)
        note(file, "approximate search, with a recall of %.3f on a sample; see --search",
             floor(1000 * d->search.recall) / 1000);
    else if (s->search == SEARCH_APPROXIMATE)
        note(file, "exact search, since an approximate one saves no time on these rows");
    else
        note(file, "exact search");
    if (copies > 0)
        note(file, "%d row%s equal to another and tied to it, which leaves %d different rows",
             copies, copies > 1 ? "s are" : " is", distinct);
    if (d->search.pieces > 1)
        note(file, "the graph fell into %d pieces, which are linked weakly by their nearest rows",
             (int)d->search.pieces);
}

void join_rows(dataset *d, points p, const settings *s) {
    const int32_t n = d->people.ids.count;
    d->node_of = sort_rows(&d->people, &p);
    fairsmw_options options = library_options(s);
    options.seed = 0; /* so that an audit sees the graph that was clustered */
    options.categories = p.categories;
    options.connect = 1;
    options.approximate = wants_approximate(n, p.dimensions, s);
    options.details = &d->search;
    fairsmw_report report;
    const fairsmw_status status = fairsmw_graph_from_points(
        n, p.dimensions, p.coordinates, s->neighbors, &options, &d->graph, &report);
    if (status == FAIRSMW_ERROR_MEMORY || status == FAIRSMW_ERROR_OVERFLOW)
        fail("out of memory joining each of %d rows to its %d nearest; try fewer --neighbors (%s)",
             (int)n, s->neighbors, report.message);
    checked(status, &report);
    release(p.coordinates);
    describe_graph(d, p.dimensions, s);
}
