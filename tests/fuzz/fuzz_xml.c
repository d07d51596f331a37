/* GraphML and GEXF. */
#include "command.h"

static void read_xml_input(trial *t) { take_network(t, "<?xml version=\"1.0\"?>"); }

FUZZ(read_xml_input)
