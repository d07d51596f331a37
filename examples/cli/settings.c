#include "settings.h"

#include "fairsmw.h"
#include "option_table.h"
#include "system/messages.h"
#include "system/platform.h"
#include "system/pool.h"
#include "system/threading.h"
#include "text/numbers.h"
#include "text/unicode.h"

#include <math.h>
#include <string.h>

enum { MAX_FILES = 3 };

settings default_settings(void) {
    return (settings){
        .unknown = "NA,Unknown,?", .neighbors = 10, .effort = 2, .nodes = 1000, .group_count = 2};
}

const char *command_word(command which) {
    return which == CLUSTER ? "cluster" : which == AUDIT ? "audit" : "generate";
}

static const option *find_option(span name, int commands) {
    for (const option *o = option_table; o < option_table + option_count; o++) {
        if (o->kind == HEADING || !(o->commands & commands)) continue;
        if (span_equal(name, span_of(o->name))) return o;
        if (o->other_name && span_equal(name, span_of(o->other_name))) return o;
    }
    return NULL;
}

span choice_word(const char *option_name, int choice) {
    span rest = span_of(find_option(span_of(option_name), CLUSTER)->value), word = rest;
    for (int i = 0; i <= choice; i++) (void)span_split(&rest, '|', &word);
    return word;
}

static int parse_choice(const option *o, span value) {
    span rest = span_of(o->value), word;
    for (int i = 0; span_split(&rest, '|', &word); i++)
        if (equal_folded(word, value)) return i;
    fail_usage("%s takes %s, not %s", o->name, o->value, quoted(value));
}

static double parse_amount(const option *o, const char *name, span value) {
    const int is_floor = o->kind == INTEGER_FLOOR || o->kind == REAL_FLOOR;
    const int is_whole = o->kind == INTEGER_FLOOR || o->kind == INTEGER;
    double x = 0;
    const int parsed = parse_number(value, '.', &x) || parse_number(value, ',', &x) ||
                       (is_floor && is_among(value, "off"));
    if (!parsed || x < o->least || x > o->most || (is_whole && x > floor(x)))
        fail_usage("%s takes a %snumber from %.10g to %.10g%s, not %s", name,
                   is_whole ? "whole " : "", o->least, o->most, is_floor ? ", or off" : "",
                   quoted(value));
    return is_floor && x <= 0 ? FAIRSMW_OFF : x;
}

static uint64_t parse_seed(span value) {
    uint64_t seed = 0;
    size_t i = 0;
    for (; i < value.size && is_digit(value.at[i]); i++) {
        const uint64_t digit = (uint64_t)(value.at[i] - '0');
        if (seed > (UINT64_MAX - digit) / 10) break;
        seed = 10 * seed + digit;
    }
    if (i == 0 || i < value.size)
        fail_usage("--seed takes a whole number from 0 to 2^64 - 1, not %s", quoted(value));
    return seed;
}

static void store(settings *s, const option *o, const char *value) {
    void *field = (char *)s + o->offset;
    const char *name = o->other_name ? o->other_name : o->name;
    switch (o->kind) {
    case TEXT:
        if (!*value && field != &s->unknown) fail_usage("%s needs a value: %s", name, o->value);
        *(const char **)field = value;
        break;
    case CHOICE: *(int *)field = parse_choice(o, span_of(value)); break;
    case INTEGER:
    case INTEGER_FLOOR: *(int *)field = (int)parse_amount(o, name, span_of(value)); break;
    case REAL:
    case REAL_FLOOR: *(double *)field = parse_amount(o, name, span_of(value)); break;
    case SEED: *(uint64_t *)field = parse_seed(span_of(value)); break;
    default: *(int *)field = 1;
    }
}

/* The option that shares the longest beginning with a mistyped name. */
static const option *nearest_option(span name, int commands) {
    const option *nearest = NULL;
    size_t longest = sizeof "--ab" - 1;
    for (const option *o = option_table; o < option_table + option_count; o++) {
        size_t shared = 0;
        while (shared < name.size && o->name[shared] == name.at[shared]) shared++;
        if (!(o->commands & commands) || shared <= longest) continue;
        nearest = o;
        longest = shared;
    }
    return nearest;
}

static NO_RETURN void refuse_option(span name, command which) {
    const option *nearest = nearest_option(name, (int)which);
    if (find_option(name, CLUSTER | AUDIT | GENERATE))
        fail_usage("%s has no option %s", command_word(which), quoted(name));
    if (nearest) fail_usage("unknown option %s; did you mean %s?", quoted(name), nearest->name);
    fail_usage("unknown option %s", quoted(name));
}

/* Takes "--name value", "--name=value", "-k 5" or "-k5". Returns how many arguments it used. */
static int take_option(settings *s, const char *argument, const char *following) {
    const size_t name_size = argument[1] == '-' ? strcspn(argument, "=") : 2;
    const char *attached = argument + name_size;
    const option *o = find_option((span){argument, name_size}, (int)s->command);
    if (!o) refuse_option((span){argument, name_size}, s->command);
    if (o->kind == SWITCH && *attached) fail_usage("%s takes no value", o->name);
    if (o->kind == SWITCH || *attached) {
        store(s, o, attached + (*attached == '='));
        return 1;
    }
    if (!following || span_starts(span_of(following), "--"))
        fail_usage("%s needs a value: %s", argument, o->value);
    store(s, o, following);
    return 2;
}

void refuse_file_count(const settings *s, int count) {
    const int audits = s->command == AUDIT;
    const int lacks_groups = !s->table && s->command != GENERATE && count == 1 + audits;
    const char *expected = audits ? "GRAPH, GROUPS and LABELS" : "GRAPH and GROUPS";
    if (s->table) expected = audits ? "LABELS beside --table" : "no file beside --table";
    fail_usage("%s takes %s, but got %d file%s%s", command_word(s->command), expected, count,
               plural((size_t)count),
               lacks_groups ? "; for a table of rows, give --table, and for a GraphML, GEXF or GML "
                              "file, the nodes' attribute as --group-column"
                            : "");
}

const char *columns_of_groups(const settings *s) {
    return s->attributes ? s->attributes : s->group_column;
}

/* Only its content can tell for sure. */
static int may_carry_groups(const settings *s, const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return s->command != GENERATE &&
           (columns_of_groups(s) ||
            (dot && is_among(span_of(dot), ".graphml,.gexf,.gml,.xml,.paj")));
}

static void assign_files(settings *s, const char **files, int count) {
    const int for_labels = s->command == AUDIT;
    const int stands_alone = count == 1 + for_labels && may_carry_groups(s, files[0]);
    const int for_data = s->table ? 0 : stands_alone ? 1 : 2, needed = for_data + for_labels;
    if (count < needed || count > needed + (s->command == GENERATE)) refuse_file_count(s, count);
    s->graph = for_data > 0 ? files[0] : NULL;
    s->groups = for_data > 1 ? files[1] : NULL;
    if (for_labels) s->labels = files[for_data];
    if (s->command == GENERATE) s->truth = files[2];
}

static int is_dash(const char *path) { return path && strcmp(path, "-") == 0; }

int list_inputs(const settings *s, input_file files[MAX_INPUTS]) {
    const input_file all[MAX_INPUTS] = {
        {"graph", s->graph}, {"groups", s->groups}, {"table", s->table},      {"labels", s->labels},
        {"truth", s->truth}, {"rules", s->rules},   {"previous", s->previous}};
    int count = 0;
    for (int i = 0; i < MAX_INPUTS; i++)
        if (all[i].path) files[count++] = all[i];
    return count;
}

static void refuse_overwriting(const char *result, input_file input) {
    if (result && platform_would_overwrite(result, input.path))
        fail_usage("%s is an input, so it cannot be an output%s",
                   quoted(span_of(is_dash(input.path) ? result : input.path)),
                   strcmp(input.role, "previous") ? "" : "; write a new file, then rename it");
}

static void check_files(const settings *s) {
    enum { RESULTS = 4 };
    const char *const results[RESULTS] = {s->output, s->embedding, s->report, s->html};
    input_file inputs[MAX_INPUTS];
    const int count = list_inputs(s, inputs);
    int piped_in = 0, piped_out = 0;
    for (int i = 0; i < count; i++) piped_in += is_dash(inputs[i].path);
    for (int j = 0; j < RESULTS; j++) piped_out += is_dash(results[j]);
    if (piped_in > 1) fail_usage("only one of the files can be -");
    if (piped_out > 1)
        fail_usage("only one output can go to standard output%s",
                   s->output ? "; the labels do unless -o names a file" : "");
    for (int i = 0; i < count; i++)
        for (int j = 0; j < RESULTS; j++) refuse_overwriting(results[j], inputs[i]);
}

static void check_constraints(const settings *s) {
    if (s->attributes && s->group_column)
        fail_usage("give --attributes to mirror each column on its own, or --group-column to "
                   "mirror their combinations, but not both");
    if (s->max_moves && !s->previous) fail_usage("--max-moves needs --previous");
    if (s->label_column && !s->labels && !s->previous)
        fail_usage("--label-column needs --previous");
    if (s->max_size && s->min_size > s->max_size)
        fail_usage("--min-size %d is above --max-size %d", s->min_size, s->max_size);
    if (s->rounding == FAIRSMW_ROUND_KMEANS && (s->max_size || s->rules || s->previous))
        fail_usage("--rounding kmeans takes no --max-size, --rules or --previous");
}

static void check_combinations(const settings *s) {
    const int graph_options = s->format || s->edge_columns || s->edge_header || s->weight_column ||
                              s->weights || s->repeats || s->count_from || s->unlisted;
    const int table_options = s->ignore_column || s->categorical || s->dates;
    const int sets_neighbors = s->neighbors != default_settings().neighbors;
    if (s->command == CLUSTER && !s->k) fail_usage("cluster needs -k, the number of clusters");
    if (s->table && graph_options)
        fail_usage("--format, --edge-columns, --edge-header, --weight-column, --weights, "
                   "--repeats, --count-from and --unlisted are for graphs, not for --table");
    if (!s->table && (table_options || (sets_neighbors && s->weights != WEIGHTS_DISTANCE)))
        fail_usage("--neighbors, --ignore-column, --categorical and --dates need --table; the "
                   "first also goes with --weights distance");
    if (s->search && !s->table) fail_usage("--search needs --table");
    if (s->weights == WEIGHTS_DISTANCE && s->weight_column && !strcmp(s->weight_column, "none"))
        fail_usage("--weights distance needs the weights that --weight-column none leaves out");
}

static void complete(settings *s) {
    if (s->command == CLUSTER && !s->output) s->output = "-";
    if (s->command == GENERATE && !s->k) s->k = 2;
    if (!s->threads) s->threads = usable_cores();
    if (s->threads > MAX_THREADS) s->threads = MAX_THREADS;
}

static void take_command(settings *s, const char *word) {
    for (int which = CLUSTER; which <= GENERATE; which *= 2)
        if (strcmp(word, command_word((command)which)) == 0) s->command = (command)which;
    s->help = is_among(span_of(word), "--help,-h,help");
    s->version = strcmp(word, "--version") == 0;
    if (!s->command && !s->help && !s->version)
        fail_usage("the command must be cluster, audit or generate, not %s", quoted(span_of(word)));
}

settings parse_arguments(int argc, char **argv) {
    settings s = default_settings();
    const char *files[MAX_FILES] = {NULL};
    int file_count = 0, options_ended = 0;
    s.argc = argc;
    s.argv = argv;
    if (argc < 2) fail_usage("give a command: cluster, audit or generate");
    take_command(&s, argv[1]);
    for (int i = 2; i < argc && !s.help && !s.version; i++) {
        if (options_ended || argv[i][0] != '-' || !argv[i][1]) {
            if (file_count < MAX_FILES) files[file_count] = argv[i];
            file_count++;
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = 1;
        } else {
            i += take_option(&s, argv[i], i + 1 < argc ? argv[i + 1] : NULL) - 1;
        }
    }
    if (s.help || s.version) return s;
    assign_files(&s, files, file_count);
    complete(&s);
    check_combinations(&s);
    check_constraints(&s);
    check_files(&s);
    return s;
}
