/* Graphs that declare their nodes, perhaps with attributes: GraphML, GEXF, GML and Pajek. */
#ifndef NETWORK_H
#define NETWORK_H

#include "edges.h"

/* The sheet of attributes may be so many times the size of the file, which defaults could pass. */
enum { MAX_SHEET_GROWTH = 64 };

typedef struct network network;

/* NULL if the file is in none of those formats. Without settings, it passes over the weights. */
network *read_network(source *file, const settings *s);

/* The nodes as CSV, a row each in their order: first the ids, then a column for each attribute. */
source network_sheet(network *net);

/* Replaces such a file by the sheet of its nodes, and leaves any other as it is. */
void unpack_nodes(source *file);

/* Every name that it has for a node, as a witness for GROUPS. */
span network_witness(network *net);

/* Matches its nodes to the people, who may be those of its own sheet, and frees the network. */
edge_list network_edges(network *net, population *people, int from_own_sheet);

#endif
