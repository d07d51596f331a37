/* Errors, warnings, notes and progress. All go to standard error, with control characters made
   harmless. Warnings and notes are also kept for the reports. */
#ifndef MESSAGES_H
#define MESSAGES_H

#include "storage.h"

#if defined(__GNUC__)
#define NO_RETURN __attribute__((noreturn))
#elif defined(__TINYC__)
#define NO_RETURN __attribute((noreturn)) /* the C library defines the usual spelling away */
#elif defined(_MSC_VER)
#define NO_RETURN __declspec(noreturn)
#else
#define NO_RETURN
#endif

enum { EXIT_DONE = 0, EXIT_ERROR = 1, EXIT_USAGE = 2, EXIT_SHORT = 3 };

/* Returns what the body returns, or the status of a failure within it. Either way, all memory
   from storage.h has been released. */
int run_guarded(int (*body)(void *context), void *context);

/* Where in the input something is. Line 0 means the whole file, and no file means nowhere. */
typedef struct place {
    const char *file;
    size_t line;
} place;

#define NOWHERE ((place){NULL, 0})

NO_RETURN void fail(const char *format, ...) PRINTF_LIKE(1);
NO_RETURN void fail_at(place where, const char *format, ...) PRINTF_LIKE(2);
NO_RETURN void fail_usage(const char *format, ...) PRINTF_LIKE(1);

/* Something that may make the result other than the user meant. */
void warn(place where, const char *format, ...) PRINTF_LIKE(2);

/* One or the other. */
void fail_or_warn(int fails, place where, const char *format, ...) PRINTF_LIKE(3);

/* How the input was read. The summary shows these. */
void note(place where, const char *format, ...) PRINTF_LIKE(2);

typedef struct message_list {
    char **items;
    size_t count;
} message_list;

message_list all_warnings(void);
message_list all_notes(void);

/* A user's text in single quotes, cut short if long. Valid for the next few calls. */
const char *quoted(span text);
const char *plural(size_t count); /* "s" or "" */

typedef enum verbosity { SAY_ALL, SAY_PROBLEMS, SAY_NOTHING } verbosity;
void set_verbosity(verbosity level);

/* One line that rewrites itself, shown only on a terminal and once a run has lasted a while.
   A negative `done` means that there is no telling. */
void show_progress(const char *activity, double done);
void clear_progress(void);

#endif
