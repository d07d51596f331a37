/* Telling the graph formats apart. */
#include "command.h"

static void read_graph_input(trial *t) { take_graph(t, ""); }

FUZZ(read_graph_input)
