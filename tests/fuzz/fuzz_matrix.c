/* Adjacency matrices as CSV. */
#include "command.h"

static void read_matrix_input(trial *t) { take_graph(t, "--format matrix"); }

FUZZ(read_matrix_input)
