#include "option_table.h"

#include "fairsmw.h"
#include "system/pool.h"

enum { READERS = CLUSTER | AUDIT, ALL = CLUSTER | AUDIT | GENERATE, HELP_COLUMN = 26 };

#define AT(field) offsetof(settings, field)

/* clang-format off */
const option option_table[] = {
    {HEADING, READERS, 0, "Clustering", NULL, NULL, NULL, 0, 0},
    {INTEGER, CLUSTER, AT(k), "--clusters", "-k", "K", "the number of clusters", 1, MAX_CLUSTERS},
    {CHOICE, READERS, AT(method), "--method", NULL, "sym|rw|aff|sc|fairsc|sfairsc",
     "the embedding (sym)", 0, 0},
    {CHOICE, CLUSTER, AT(rounding), "--rounding", NULL, "fair|kmeans",
     "kmeans is the paper's, and ignores the floors (fair)", 0, 0},
    {REAL_FLOOR, READERS, AT(proportionality), "--proportionality", NULL, "P",
     "floor on each group's share, up to 1, or off (0.8)", 0, 1},
    {INTEGER_FLOOR, READERS, AT(min_size), "--min-size", NULL, "N",
     "floor on each cluster's size, or off (nodes / 4k)", 0, MAX_NODES},
    {INTEGER, READERS, AT(max_size), "--max-size", NULL, "N",
     "ceiling on each cluster's size (none)", 1, MAX_NODES},
    {TEXT, READERS, AT(rules), "--rules", NULL, "FILE",
     "CSV with rows together,ID,ID or apart,ID,ID or\nfix,ID,CLUSTER", 0, 0},
    {TEXT, READERS, AT(previous), "--previous", NULL, "LABELS",
     "earlier labels, to keep as far as possible", 0, 0},
    {INTEGER_FLOOR, READERS, AT(max_moves), "--max-moves", NULL, "N",
     "how many nodes may leave them, beyond what floors\nand rules need (2% of the nodes)", 0, MAX_NODES},
    {INTEGER, CLUSTER, AT(effort), "--effort", NULL, "1..5",
     "how hard fair rounding works on the cut (2)", 1, 5},
    {REAL, READERS, AT(tolerance), "--tol", NULL, "T",
     "bound on each eigenpair's relative residual (1e-8)", 1e-15, 0.5},
    {INTEGER, READERS, AT(max_products), "--max-products", NULL, "N",
     "when the eigensolver gives up (1000000)", 1, 1e9},
    {SEED, READERS, AT(seed), "--seed", NULL, "S", "of the random numbers (0)", 0, 0},
    {INTEGER, READERS, AT(threads), "--threads", NULL, "N",
     "labels are the same for any number (all cores)", 1, MAX_THREADS},
    {CHOICE, READERS, AT(kernel), "--kernel", NULL, "auto|portable|neon|avx2|avx512",
     "the widest vector unit to use", 0, 0},
    {SWITCH, READERS, AT(low_memory), "--low-memory", NULL, NULL,
     "trade speed and cut quality for space", 0, 0},

    {HEADING, READERS, 0, "Output (- is standard output)", NULL, NULL, NULL, 0, 0},
    {TEXT, CLUSTER, AT(output), "--output", "-o", "FILE", "the labels, as CSV: id,cluster (-)", 0, 0},
    {TEXT, CLUSTER, AT(embedding), "--embedding", NULL, "FILE", "CSV: id,x1,...,xk", 0, 0},
    {TEXT, READERS, AT(report), "--report", NULL, "FILE", "every figure, as JSON", 0, 0},
    {TEXT, READERS, AT(html), "--html", NULL, "FILE", "one page with the verdict and charts", 0, 0},
    {CHOICE, READERS, AT(spectrum), "--spectrum", NULL, "on|off",
     "off spares the report the exact eigenpairs (on)", 0, 0},
    {TEXT, READERS, AT(truth), "--truth", NULL, "FILE",
     "known clusters to read and measure the error against", 0, 0},

    {HEADING, READERS, 0, "Groups and labels (a COLUMN is a name, or a number from 1)",
     NULL, NULL, NULL, 0, 0},
    {TEXT, READERS, AT(group_column), "--group-column", NULL, "COLUMN[,...]",
     "several columns mean their combinations", 0, 0},
    {TEXT, READERS, AT(attributes), "--attributes", NULL, "COLUMN[,...]",
     "columns that are each mirrored on their own", 0, 0},
    {TEXT, READERS, AT(id_column), "--id-column", NULL, "COLUMN", "or none, to number the rows", 0, 0},
    {TEXT, READERS, AT(label_column), "--label-column", NULL, "COLUMN",
     "in audit's LABELS, or in cluster's --previous", 0, 0},
    {CHOICE, READERS, AT(header), "--header", NULL, "auto|yes|no",
     "whether GROUPS or TABLE names its columns", 0, 0},
    {TEXT, READERS, AT(unknown), "--unknown", NULL, "WORD[,...]",
     "what means unknown, as an empty cell does\n(NA,Unknown,?)", 0, 0},

    {HEADING, READERS, 0, "Graphs", NULL, NULL, NULL, 0, 0},
    {CHOICE, READERS, AT(format), "--format", NULL, "auto|edges|matrix|mtx|metis|adjacency",
     "GraphML, GEXF, GML and Pajek need no word here", 0, 0},
    {TEXT, READERS, AT(edge_columns), "--edge-columns", NULL, "COLUMN,COLUMN[,...]",
     "the two ends of each edge, or a node and each\nneighbour that it names", 0, 0},
    {CHOICE, READERS, AT(edge_header), "--edge-header", NULL, "auto|yes|no",
     "whether an edge list names its columns", 0, 0},
    {TEXT, READERS, AT(weight_column), "--weight-column", NULL, "COLUMN",
     "or none, for an unweighted graph", 0, 0},
    {CHOICE, READERS, AT(weights), "--weights", NULL, "auto|similarity|distance|laplacian",
     "what the numbers mean (similarity)", 0, 0},
    {CHOICE, READERS, AT(repeats), "--repeats", NULL, "auto|max|sum",
     "the weight of a pair listed several times (max)", 0, 0},
    {CHOICE, READERS, AT(count_from), "--count-from", NULL, "auto|0|1",
     "GRAPH numbers the nodes of GROUPS from this", 0, 0},
    {CHOICE, READERS, AT(unlisted), "--unlisted", NULL, "error|unknown|drop",
     "what becomes of a node that GROUPS lacks (error)", 0, 0},
    {SWITCH, READERS, AT(largest_component), "--largest-component", NULL, NULL,
     "leave out the nodes not connected to it", 0, 0},

    {HEADING, READERS, 0, "Tables", NULL, NULL, NULL, 0, 0},
    {TEXT, READERS, AT(table), "--table", NULL, "TABLE",
     "rows to cluster, in place of GRAPH and GROUPS", 0, 0},
    {INTEGER, READERS, AT(neighbors), "--neighbors", NULL, "N",
     "join each row to its N nearest (10), or each node\nunder --weights distance", 1, 10000},
    {CHOICE, READERS, AT(search), "--search", NULL, "auto|exact|approximate",
     "for the nearest rows; auto is exact on small tables", 0, 0},
    {TEXT, READERS, AT(ignore_column), "--ignore-column", NULL, "COLUMN[,...]",
     "leave these out of the distance", 0, 0},
    {TEXT, READERS, AT(categorical), "--categorical", NULL, "COLUMN[,...]",
     "read these as words, even if they hold numbers", 0, 0},
    {CHOICE, READERS, AT(dates), "--dates", NULL, "auto|day-first|month-first",
     "how to read 01/02/2024", 0, 0},

    {HEADING, READERS, 0, "Any input (- is standard input)", NULL, NULL, NULL, 0, 0},
    {CHOICE, READERS, AT(delimiter), "--delimiter", NULL, "auto|tab|semicolon|comma|bar|space",
     "what splits the cells", 0, 0},
    {CHOICE, READERS, AT(decimal), "--decimal", NULL, "auto|point|comma", "the decimal mark", 0, 0},

    {HEADING, GENERATE, 0, "The planted graph", NULL, NULL, NULL, 0, 0},
    {INTEGER, GENERATE, AT(nodes), "--nodes", "-n", "N", "the number of nodes (1000)", 2, MAX_NODES},
    {INTEGER, GENERATE, AT(k), "--clusters", "-k", "K", "of true clusters (2)", 1, MAX_CLUSTERS},
    {INTEGER, GENERATE, AT(group_count), "--groups", NULL, "H", "of groups (2)",
     1, FAIRSMW_MAX_GROUPS},
    {TEXT, GENERATE, AT(probabilities), "--probabilities", NULL, "A,B,C,D",
     "of an edge within both cluster and group, group only,\n"
     "cluster only, neither (5K,5,3,1 x (ln N / N)^(2/3))", 0, 0},
    {REAL, GENERATE, AT(degree), "--degree", NULL, "D",
     "scale the probabilities to this mean degree", 1e-9, MAX_NODES},
    {SEED, GENERATE, AT(seed), "--seed", NULL, "S", "of the random numbers (0)", 0, 0},

    {HEADING, ALL, 0, "General", NULL, NULL, NULL, 0, 0},
    {SWITCH, ALL, AT(quiet), "--quiet", "-q", NULL, "print only warnings and errors", 0, 0},
    {SWITCH, ALL, AT(help), "--help", "-h", NULL, "print this text", 0, 0},
    {SWITCH, ALL, AT(version), "--version", NULL, NULL, "print the version", 0, 0},
};
/* clang-format on */

const size_t option_count = sizeof option_table / sizeof *option_table;

static void put_option(buffer *out, const option *o) {
    size_t line_start = out->size;
    put_format(out, "  %s%s%s %s", o->other_name ? o->other_name : "", o->other_name ? ", " : "",
               o->name, o->value ? o->value : "");
    span rest = span_of(o->help), line;
    while (span_split(&rest, '\n', &line)) {
        if (out->size - line_start + 2 > HELP_COLUMN) {
            put_char(out, '\n');
            line_start = out->size;
        }
        while (out->size - line_start < HELP_COLUMN) put_char(out, ' ');
        put_span(out, line);
    }
    put_char(out, '\n');
}

void put_help(buffer *out, command which) {
    const int shown = which ? (int)which : ALL;
    put(out, "fairsmw splits a graph or a table into clusters that each mirror the whole.\n\n");
    if (shown & CLUSTER)
        put(out, "  fairsmw cluster GRAPH GROUPS -k K [options]\n"
                 "  fairsmw cluster GRAPH --group-column ATTRIBUTE -k K [options]\n"
                 "  fairsmw cluster --table TABLE --group-column COLUMN -k K [options]\n");
    if (shown & AUDIT)
        put(out, "  fairsmw audit GRAPH GROUPS LABELS [options]\n"
                 "  fairsmw audit GRAPH --group-column ATTRIBUTE LABELS [options]\n"
                 "  fairsmw audit --table TABLE --group-column COLUMN LABELS [options]\n");
    if (shown & GENERATE) put(out, "  fairsmw generate GRAPH GROUPS [TRUTH] [options]\n");
    put(out, "\nGRAPH is an edge list or a matrix, and GROUPS gives each node's id and group.\n"
             "A GRAPH in GraphML, GEXF or GML may carry the groups as an attribute.\n");
    if (shown & AUDIT)
        put(out, "audit judges anyone's LABELS (id and cluster) by the floors and rules.\n");
    if (shown & GENERATE) put(out, "generate writes a random graph whose clusters are known.\n");
    for (size_t i = 0; i < option_count; i++) {
        if (!(option_table[i].commands & shown)) continue;
        if (option_table[i].kind == HEADING)
            put_format(out, "\n%s:\n", option_table[i].name);
        else
            put_option(out, &option_table[i]);
    }
    put(out, "\nDefaults are in parentheses. Exit status: 0 done, 1 error, 2 usage, 3 written\n"
             "but short of a floor, a rule or convergence. See also 'man fairsmw'.\n");
}
