/* LABELS, after GROUPS. */
#include "command.h"

#include "read/labels.h"

static void read_groups_and_labels(trial *t) {
    const settings s = take_settings(t, "audit graph groups labels --threads 1");
    source graph = source_from_bytes("graph", span_of("# no edges"));
    source groups = take_file(t), file = take_file(t);
    read_graph_dataset(&t->data, &graph, &groups, &s);
    labelling given = read_labels(&file, &t->data, s.label_column, &s);
    const int32_t *labels = labels_of_nodes(&given, &t->data, file.name);
    for (int32_t i = 0; i < t->data.graph.n; i++)
        REQUIRE(labels[i] >= 0 && labels[i] < given.clusters.count);
}

FUZZ(read_groups_and_labels)
