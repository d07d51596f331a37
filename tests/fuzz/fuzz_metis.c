/* METIS graphs. */
#include "command.h"

static void read_metis_input(trial *t) { take_graph(t, "--format metis"); }

FUZZ(read_metis_input)
