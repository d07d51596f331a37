/* The command line, parsed. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "system/messages.h"

enum { MAX_NODES = 1000000000, MAX_CLUSTERS = 10000, MAX_COLUMNS = 1000000, MAX_FEATURES = 10000 };

typedef enum command { CLUSTER = 1, AUDIT = 2, GENERATE = 4 } command;

/* Each choice is stored as its position among the option's words. */
enum { AUTO };
enum { FORMAT_EDGES = 1, FORMAT_MATRIX, FORMAT_MTX, FORMAT_METIS, FORMAT_ADJACENCY };
enum { HEADER_YES = 1, HEADER_NO };
enum { DECIMAL_POINT = 1, DECIMAL_COMMA };
enum { FROM_ZERO = 1, FROM_ONE };
enum { REPEATS_MAX = 1, REPEATS_SUM };
enum { WEIGHTS_SIMILARITY = 1, WEIGHTS_DISTANCE, WEIGHTS_LAPLACIAN };
enum { SPECTRUM_ON, SPECTRUM_OFF };
enum { SEARCH_EXACT = 1, SEARCH_APPROXIMATE };
enum { UNLISTED_ERROR, UNLISTED_UNKNOWN, UNLISTED_DROP };

typedef struct settings {
    command command;
    int help, version;
    int argc; /* the command line as given */
    char **argv;

    const char *graph, *groups, *table, *labels, *truth; /* read, or written by generate */
    const char *rules, *previous;
    const char *output, *embedding, *report, *html;
    int quiet, spectrum;

    int format, delimiter, decimal, header, count_from, unlisted, largest_component, neighbors;
    int edge_header, repeats, weights, search;
    int dates; /* AUTO, DAY_FIRST or MONTH_FIRST */
    const char *group_column, *id_column, *label_column, *ignore_column, *categorical;
    const char *edge_columns, *weight_column, *unknown, *attributes;

    int k, method, rounding, effort, kernel, threads, low_memory, max_size;
    int min_size, max_moves; /* 0 for the default, or FAIRSMW_OFF */
    double proportionality;  /* likewise */
    double tolerance;        /* 0 unless given, since giving it asks for an exact solve */
    int max_products;        /* likewise */
    uint64_t seed;

    int nodes, group_count;
    double degree;
    const char *probabilities;
} settings;

settings default_settings(void);

/* Fails with a usage error on anything it cannot take. */
settings parse_arguments(int argc, char **argv);

/* The list that --group-column or --attributes gives, or NULL. */
const char *columns_of_groups(const settings *s);

typedef struct input_file {
    const char *role, *path; /* such as "graph" */
} input_file;

enum { MAX_INPUTS = 7 };

/* Returns how many files the command line names, outputs of cluster and audit aside. */
int list_inputs(const settings *s, input_file files[MAX_INPUTS]);

/* For when there is no GROUPS, and GRAPH does not carry them either. */
NO_RETURN void refuse_file_count(const settings *s, int count);

/* The word for a choice, such as "sym" for "--method" and 0. */
span choice_word(const char *option_name, int choice);
const char *command_word(command which);

/* For one command, or for all if it is 0. */
void put_help(buffer *out, command which);

#endif
