/* The command line. */
#include "command.h"

#include "system/pool.h"

static void read_arguments(trial *t) {
    const settings s = take_settings(t, "");
    buffer help = {0};
    if (s.help) put_help(&help, s.command);
    if (s.help || s.version) return;
    REQUIRE(s.table || (s.graph && (s.groups || s.command != GENERATE)));
    REQUIRE(s.k >= (s.command != AUDIT) && s.k <= MAX_CLUSTERS);
    REQUIRE(s.threads >= 1 && s.threads <= MAX_THREADS);
    REQUIRE(s.proportionality <= 1 && s.tolerance >= 0 && s.effort >= 1 && s.effort <= 5);
    REQUIRE(choice_word("--method", s.method).size > 0);
}

FUZZ(read_arguments)
