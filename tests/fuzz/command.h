/* What the fuzz targets of the command's parsers share. An input is a line of options and then
   files, each ended by a line "====". A target may fail as the command does, but must not crash,
   leak, hang or break a REQUIRE. */
#ifndef FUZZ_COMMAND_H
#define FUZZ_COMMAND_H

#include "read/dataset.h"

#include <stdlib.h>

#define REQUIRE(claim) ((claim) ? (void)0 : abort())

enum { MAX_ARGUMENTS = 32 };

typedef struct trial {
    span rest;
    dataset data;
    void (*body)(struct trial *);
    int must_finish; /* set once failing would be a fault */
} trial;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static inline span take_until(trial *t, const char *separator) {
    const char *const end = t->rest.at + t->rest.size;
    const char *found = span_find(t->rest, span_of(separator));
    const span taken = span_between(t->rest.at, found ? found : end);
    t->rest = span_between(found ? found + span_of(separator).size : end, end);
    return taken;
}

static inline source take_file(trial *t) {
    return source_from_bytes("file", take_until(t, "====\n"));
}

/* The target's own arguments, then those on the input's first line. */
static inline settings take_settings(trial *t, const char *fixed) {
    char **argv = NEW(char *, MAX_ARGUMENTS);
    int argc = 0;
    buffer line = {0};
    put_format(&line, "fairsmw %s ", fixed);
    put_span(&line, take_until(t, "\n"));
    for (span rest = buffer_span(&line), word;
         argc < MAX_ARGUMENTS && span_split(&rest, ' ', &word);) {
        if (word.size == 0) continue;
        argv[argc] = line.bytes + (word.at - line.bytes);
        argv[argc++][word.size] = '\0';
    }
    return parse_arguments(argc, argv);
}

static inline void require_sound(const dataset *d) {
    REQUIRE(fairsmw_validate(&d->graph, NULL) == FAIRSMW_OK);
    REQUIRE(d->graph.n > 0 && d->graph.n <= d->people.ids.count);
    const int32_t *group = d->groups;
    for (int32_t i = 0; i < d->graph.n; i++)
        for (const attribute *a = d->attributes; a < d->attributes + d->attribute_count;
             a++, group++)
            REQUIRE(*group >= FAIRSMW_UNKNOWN && *group < a->groups.count &&
                    a->first + *group < d->group_names.count);
    for (int32_t person = 0; person < d->people.ids.count; person++)
        REQUIRE(names_find(&d->people.ids, names_get(&d->people.ids, person)) == person);
}

/* Reads GRAPH and GROUPS. */
static inline void take_graph(trial *t, const char *options) {
    buffer fixed = {0};
    put_format(&fixed, "cluster graph groups -k 1 --threads 1 %s", options);
    const settings s = take_settings(t, fixed.bytes);
    source graph = take_file(t), groups = take_file(t);
    read_graph_dataset(&t->data, &graph, &groups, &s);
    require_sound(&t->data);
}

/* Reads a graph that declares its nodes, beside GROUPS if a second file follows. The text that is
   put first holds the input to one format. */
static inline void take_network(trial *t, const char *beginning) {
    const settings s = take_settings(t, "cluster graph groups -k 1 --threads 1");
    buffer text = {0};
    put(&text, beginning);
    put_span(&text, take_until(t, "====\n"));
    source graph = source_from_bytes("graph", buffer_span(&text)), groups = {0};
    if (t->rest.size > 0) groups = take_file(t);
    read_graph_dataset(&t->data, &graph, groups.bytes ? &groups : NULL, &s);
    require_sound(&t->data);
}

static inline int run_body(void *context) {
    trial *t = context;
    t->body(t);
    return EXIT_DONE;
}

static inline int run_trial(void (*body)(trial *), const uint8_t *bytes, size_t size) {
    trial t = {.rest = {(const char *)bytes, size}, .body = body};
    if (size == 0) return 0;
    set_verbosity(SAY_NOTHING);
    REQUIRE(run_guarded(run_body, &t) == EXIT_DONE || !t.must_finish);
    fairsmw_graph_free(&t.data.graph);
    return 0;
}

#define FUZZ(body)                                                                                 \
    int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {                                \
        return run_trial(body, bytes, size);                                                       \
    }

#endif
