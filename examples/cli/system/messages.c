#include "messages.h"

#include "platform.h"
#include "text/unicode.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_BYTES = 2048, QUOTED_BYTES = 60, QUOTES_AT_ONCE = 8, PROGRESS_WIDTH = 72 };

static jmp_buf on_failure;
static int exit_status;
static message_list warnings, notes;
static verbosity chosen_verbosity;
static int wants_progress, progress_shown;
static double started;

int run_guarded(int (*body)(void *context), void *context) {
    if (setjmp(on_failure) == 0) exit_status = body(context);
    clear_progress();
    release_all();
    warnings = notes = (message_list){NULL, 0};
    return exit_status;
}

static void compose(char *message, place where, const char *format, va_list arguments) {
    int used = 0;
    if (where.file && where.line > 0)
        used = snprintf(message, MESSAGE_BYTES, "%.900s:%zu: ", where.file, where.line);
    else if (where.file)
        used = snprintf(message, MESSAGE_BYTES, "%.900s: ", where.file);
    (void)vsnprintf(message + used, (size_t)(MESSAGE_BYTES - used), format, arguments);
}

#define COMPOSE(message, where, format)                                                            \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        compose(message, where, format, arguments);                                                \
        va_end(arguments);                                                                         \
    } while (0)

/* Allocates nothing, since it must be able to say that memory ran out. */
static void say(const char *kind, const char *message) {
    static char safe[MESSAGE_BYTES * ESCAPE_BYTES];
    size_t size = 0;
    if (chosen_verbosity == SAY_NOTHING) return;
    for (span rest = span_of(message); rest.size > 0;)
        size += escape_next(&rest, FOR_TERMINAL, safe + size);
    clear_progress();
    (void)fprintf(stderr, "fairsmw: %s: %.*s\n", kind, (int)size, safe);
}

static NO_RETURN void give_up(int status, const char *message) {
    say("error", message);
    if (status == EXIT_USAGE && chosen_verbosity != SAY_NOTHING)
        (void)fputs("Try 'fairsmw --help'.\n", stderr);
    exit_status = status;
    longjmp(on_failure, 1);
}

void fail(const char *format, ...) {
    char message[MESSAGE_BYTES];
    COMPOSE(message, NOWHERE, format);
    give_up(EXIT_ERROR, message);
}

void fail_at(place where, const char *format, ...) {
    char message[MESSAGE_BYTES];
    COMPOSE(message, where, format);
    give_up(EXIT_ERROR, message);
}

void fail_usage(const char *format, ...) {
    char message[MESSAGE_BYTES];
    COMPOSE(message, NOWHERE, format);
    give_up(EXIT_USAGE, message);
}

static void keep(message_list *list, const char *message) {
    buffer copy = {0};
    put(&copy, message);
    MAKE_ROOM(list->items, list->count);
    list->items[list->count++] = copy.bytes;
}

void warn(place where, const char *format, ...) {
    char message[MESSAGE_BYTES];
    COMPOSE(message, where, format);
    say("warning", message);
    keep(&warnings, message);
}

void fail_or_warn(int fails, place where, const char *format, ...) {
    char message[MESSAGE_BYTES];
    COMPOSE(message, where, format);
    if (fails) give_up(EXIT_ERROR, message);
    warn(NOWHERE, "%s", message);
}

void note(place where, const char *format, ...) {
    char message[MESSAGE_BYTES];
    COMPOSE(message, where, format);
    keep(&notes, message);
}

message_list all_warnings(void) { return warnings; }
message_list all_notes(void) { return notes; }

const char *quoted(span text) {
    static char slots[QUOTES_AT_ONCE][QUOTED_BYTES + 16];
    static unsigned turn;
    char *slot = slots[turn++ % QUOTES_AT_ONCE];
    span rest = text;
    while (rest.size > 0 && text.size - rest.size < QUOTED_BYTES) (void)next_code_point(&rest);
    (void)snprintf(slot, sizeof *slots, "'%.*s%s'", (int)(text.size - rest.size),
                   text.size > 0 ? text.at : "", rest.size > 0 ? "..." : "");
    return slot;
}

const char *plural(size_t count) { return count == 1 ? "" : "s"; }

void set_verbosity(verbosity level) {
    chosen_verbosity = level;
    wants_progress = level == SAY_ALL && platform_is_terminal(stderr);
    started = platform_seconds();
}

void show_progress(const char *activity, double done) {
    static double due;
    static const char *shown;
    if (!wants_progress) return;
    const double elapsed = platform_seconds() - started;
    if (elapsed < 0.5 || (elapsed < due && activity == shown)) return;
    shown = activity;
    char line[PROGRESS_WIDTH + 1];
    due = elapsed + 0.1;
    if (done < 0)
        (void)snprintf(line, sizeof line, "%s (%.0f s)", activity, elapsed);
    else
        (void)snprintf(line, sizeof line, "%s: %.0f%% (%.0f s)", activity, 100 * done, elapsed);
    (void)fprintf(stderr, "\r%-*s\r", PROGRESS_WIDTH, line);
    progress_shown = 1;
}

void clear_progress(void) {
    if (progress_shown) (void)fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH, "");
    progress_shown = 0;
}
