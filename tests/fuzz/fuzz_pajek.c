/* Pajek's format. */
#include "command.h"

static void read_pajek_input(trial *t) { take_network(t, "*Network\n"); }

FUZZ(read_pajek_input)
