/* GROUPS. Whatever ids it holds, the labels written for them must read back. */
#include "command.h"

#include "read/labels.h"

static void read_groups_and_back(trial *t) {
    static FILE *not_a_terminal;
    if (!not_a_terminal) not_a_terminal = tmpfile();
    const settings s = take_settings(t, "cluster graph groups -k 1 --threads 1");
    source graph = source_from_bytes("graph", span_of("# no edges")), groups = take_file(t);
    dataset *d = &t->data;
    read_graph_dataset(d, &graph, &groups, &s);
    require_sound(d);
    int32_t *labels = NEW(int32_t, d->graph.n);
    for (int32_t i = 0; i < d->graph.n; i++) labels[i] = i % 3;
    output out = {"labels", not_a_terminal, {NULL, 0}};
    write_labels(&out, d, labels);
    if (ftell(not_a_terminal) > 0) { /* too long to have stayed in memory */
        rewind(not_a_terminal);
        return;
    }
    t->must_finish = 1;
    const settings plain = default_settings();
    source file = source_from_bytes("labels", buffer_span(&out.text));
    labelling back = read_labels(&file, d, NULL, &plain);
    const int32_t *same = labels_of_nodes(&back, d, file.name);
    for (int32_t i = 0; i < d->graph.n; i++) REQUIRE(same[i] == labels[i]);
}

FUZZ(read_groups_and_back)
