/* GML. */
#include "command.h"

static void read_gml_input(trial *t) { take_network(t, "graph [ "); }

FUZZ(read_gml_input)
