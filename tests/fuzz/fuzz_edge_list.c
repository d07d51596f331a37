/* Edge lists. */
#include "command.h"

static void read_edge_list_input(trial *t) { take_graph(t, "--format edges"); }

FUZZ(read_edge_list_input)
