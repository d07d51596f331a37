/* generate: a planted graph, its groups and its true clusters. */
#include "commands.h"

#include "planted.h"
#include "text/numbers.h"
#include "write/output.h"

#include <math.h>

typedef struct edge_writer {
    output out;
    size_t count;
    double expected;
} edge_writer;

static void put_pair(output *out, int32_t first, int32_t second) {
    put_count(&out->text, (uint64_t)first);
    put_char(&out->text, ',');
    put_count(&out->text, (uint64_t)second);
    put_char(&out->text, '\n');
    output_drain(out);
}

static int write_edge(void *user, int32_t from, int32_t to) {
    edge_writer *w = user;
    put_pair(&w->out, from, to);
    if (++w->count % 65536 == 0)
        show_progress("generating", fmin((double)w->count / w->expected, 1));
    return 0;
}

static void write_column(output *out, const char *header, const int32_t *values, int32_t n) {
    if (!out->stream) return;
    put(&out->text, header);
    for (int32_t i = 0; i < n; i++) put_pair(out, i, values[i]);
    output_close(out);
}

/* With --degree the four are only ratios, so they may pass 1. */
static void take_probabilities(planted_model *model, const settings *s) {
    double *const fields[] = {&model->a, &model->b, &model->c, &model->d};
    span rest = span_of(s->probabilities), item;
    int count = 0;
    while (count < 4 && span_split(&rest, ',', &item) && parse_number(item, '.', fields[count]) &&
           *fields[count] >= 0 && *fields[count] <= (s->degree > 0 ? 1e100 : 1))
        count++;
    if (count < 4 || rest.at)
        fail_usage(
            "--probabilities takes four numbers from 0 to 1, such as 0.4,0.2,0.1,0.05, not %s",
            quoted(span_of(s->probabilities)));
}

static planted_model model_for(const settings *s) {
    planted_model model = planted_default(s->nodes, s->k, s->group_count, s->seed);
    if ((int64_t)s->k * s->group_count > s->nodes)
        fail_usage("%d clusters of %d groups need at least %d nodes", s->k, s->group_count,
                   s->k * s->group_count);
    if (s->probabilities) take_probabilities(&model, s);
    if (s->degree > 0) planted_set_mean_degree(&model, s->degree);
    const double largest = fmax(fmax(model.a, model.b), fmax(model.c, model.d));
    if (s->degree > 0 && !(largest > 0 && largest <= 1))
        fail_usage("%d nodes cannot have a mean degree of %g in these proportions; give more "
                   "--nodes, a lower --degree or other --probabilities",
                   s->nodes, s->degree);
    if (largest > 1) planted_set_mean_degree(&model, planted_mean_degree(&model) / largest);
    return model;
}

int run_generate(const settings *s) {
    const planted_model model = model_for(s);
    edge_writer edges = {output_open(s->graph), 0, planted_mean_degree(&model) * model.n / 2};
    output groups_out = output_open(s->groups), truth_out = output_open(s->truth);
    int32_t *groups = NEW(int32_t, model.n), *clusters = NEW(int32_t, model.n);
    put(&edges.out.text, "source,target\n");
    (void)planted_visit(&model, groups, clusters, write_edge, &edges);
    output_close(&edges.out);
    write_column(&groups_out, "id,group\n", groups, model.n);
    write_column(&truth_out, "id,cluster\n", clusters, model.n);
    publish_outputs();
    clear_progress();
    if (!s->quiet)
        (void)fprintf(
            stderr,
            "%d nodes, %zu edges, %d clusters, %d groups; probabilities %.4g,%.4g,%.4g,%.4g\n",
            s->nodes, edges.count, s->k, s->group_count, model.a, model.b, model.c, model.d);
    return EXIT_DONE;
}
