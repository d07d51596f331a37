/* Matrix Market files. */
#include "command.h"

static void read_matrix_market_input(trial *t) { take_graph(t, "--format mtx"); }

FUZZ(read_matrix_market_input)
