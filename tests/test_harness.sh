#!/bin/sh
# The harness must count what it is told, and take a crash, silence or an empty test for a failure.
# shellcheck disable=SC2086 # CC may hold several words
cd "$FAIRSMW_SCRATCH" || exit 1
tests=$FAIRSMW_ROOT/tests
unset FAIRSMW_TEST

# expect NAME PROGRAM 'TOTALS: STATUS'
expect() {
    sh "$tests/run.sh" "$PWD" "$2" >/dev/null
    got=$(sh "$tests/totals.sh" "$2.result")
    got="$got: $?"
    if [ "$got" = "$3" ]; then echo "ok $1"; else echo "FAIL $1: $got"; fi
}

script() {
    echo "$2" >"$1.sh"
    expect "$1" "$1.sh" "$3"
}

script verdicts 'echo ok a; echo skip b: why; echo ok c' '2 passed, 0 failed, 1 skipped: 0'
script failure 'echo ok a; echo FAIL b' '1 passed, 1 failed, 0 skipped: 1'
script crash 'echo ok a; printf cut; exit 139' '1 passed, 1 failed, 0 skipped: 1'
script unexplained_status 'echo ok a; exit 1' '1 passed, 1 failed, 0 skipped: 1'
script silence true '0 passed, 1 failed, 0 skipped: 1'

cat >checks.c <<'END'
#include "check.h"
#include <math.h>
static void holds(void) { CHECK_NEAR(1, 1.05, 0.1), CHECK_AT_LEAST(DBL_MAX, 0); }
static void empty(void) {}
static void too_far(void) { CHECK_NEAR(1, 1.2, 0.1); }
static void too_high(void) { CHECK_AT_MOST(2, 1); }
static void too_low(void) { CHECK_AT_LEAST(1, 2); }
static void not_a_number(void) { CHECK_AT_MOST(NAN, 1); }
static void fails_then_skips(void) { CHECK_CONTAINS("apple", "pear"), check_skip("why"); }
int main(void) {
    RUN(holds), RUN(empty), RUN(too_far), RUN(too_high), RUN(too_low), RUN(not_a_number);
    RUN(fails_then_skips);
    return check_done();
}
END
$CC -I"$tests" -o checks checks.c "$tests/support/check.c"
expect checks checks '1 passed, 6 failed, 0 skipped: 1'
