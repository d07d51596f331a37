#include "check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FAILURES_SHOWN = 12 };

static struct {
    long checks, failures; /* in the running test */
    int failed_tests;
    const char *skipped;
    char context[256];
    void **blocks;
    size_t block_count, block_room;
} state;

static void *or_exit(void *memory) {
    if (!memory) {
        puts("    out of memory");
        exit(2);
    }
    return memory;
}

void *check_new(size_t count, size_t size) {
    if (state.block_count == state.block_room) {
        state.block_room = 2 * state.block_room + 64;
        state.blocks = or_exit(realloc(state.blocks, state.block_room * sizeof(void *)));
    }
    return state.blocks[state.block_count++] = or_exit(calloc(count ? count : 1, size));
}

size_t check_mark(void) { return state.block_count; }

void check_release(size_t mark) {
    while (state.block_count > mark) free(state.blocks[--state.block_count]);
}

void check_context(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(state.context, sizeof state.context, format, arguments);
    va_end(arguments);
}

void check_skip(const char *reason) { state.skipped = reason; }

static const char *joined(const char *folder, const char *name) {
    const size_t size = strlen(folder) + strlen(name) + 2;
    char *path = NEW(char, size);
    snprintf(path, size, "%s/%s", folder, name);
    return path;
}

const char *check_data(const char *name) {
    const char *folder = getenv("FAIRSMW_DATA");
    if (folder && *folder) return joined(folder, name);
    check_skip("FAIRSMW_DATA is not set");
    return NULL;
}

const char *check_scratch(const char *name) {
    const char *folder = getenv("FAIRSMW_SCRATCH");
    return joined(folder ? folder : ".", name);
}

int check_that(int held, const char *claim, const char *file, int line) {
    state.checks++;
    if (!held && ++state.failures <= FAILURES_SHOWN)
        printf("    %s:%d: %s%s%s\n", file, line, state.context, *state.context ? ": " : "", claim);
    return held;
}

int check_between(double got, double want, double below, double above, const char *what,
                  const char *file, int line) {
    const int held = got == want || (want - got <= below && got - want <= above);
    char claim[512] = "";
    if (!held && below == above)
        snprintf(claim, sizeof claim, "%s is %.12g, not %.12g (within %g)", what, got, want, above);
    else if (!held)
        snprintf(claim, sizeof claim, "%s is %.12g, past the limit of %.12g", what, got, want);
    return check_that(held, claim, file, line);
}

int check_contains(const char *text, const char *part, const char *file, int line) {
    char claim[1024];
    snprintf(claim, sizeof claim, "no \"%s\" in \"%s\"", part, text ? text : "(null)");
    return check_that(text && strstr(text, part), claim, file, line);
}

int check_quietly(void (*test)(void)) {
    const size_t mark = check_mark();
    state.checks = state.failures = 0;
    state.skipped = NULL;
    state.context[0] = '\0';
    test();
    fflush(stdout);
    check_release(mark);
    return state.failures == 0;
}

void check_run(const char *name, void (*test)(void)) {
    const char *wanted = getenv("FAIRSMW_TEST");
    if (wanted && !strstr(name, wanted)) return;
    if (!check_quietly(test) || (!state.checks && !state.skipped)) {
        printf("FAIL %s: %ld of %ld checks\n", name, state.failures, state.checks);
        state.failed_tests++;
    } else if (state.skipped) {
        printf("skip %s: %s\n", name, state.skipped);
    } else {
        printf("ok %s\n", name);
    }
    fflush(stdout);
}

int check_done(void) { return state.failed_tests != 0; }
