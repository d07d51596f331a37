#!/bin/sh
# The list of checks left out of .ci/release must excuse what it names, and nothing else.
cd "$FAIRSMW_SCRATCH" || exit 1
printf '%s\n' 'ok first' 'FAIL second: 1 of 2 checks' 'FAIL second_too' >a.result
printf '%s\n' 'ok second' 'skip third: why' >b.result
printf '%s\n' 'FAIL with exit status 139' >crash.result

# expect NAME 'TOTALS: STATUS' RESULTS ENTRY...
expect() {
    name=$1 wanted=$2 results=$3
    shift 3
    printf '%s\n' '# a comment' "$@" >list
    # shellcheck disable=SC2086 # several files
    awk -f "$FAIRSMW_ROOT/tests/release/verdicts.awk" list $results >printed
    status=$?
    got="$(tail -n 1 printed): $status"
    if [ "$got" = "$wanted" ]; then echo "ok $name"; else echo "FAIL $name: $got"; fi
}

both='./a.result ./b.result'
expect nothing_listed '2 passed, 2 failed, 1 skipped: 1' "$both"
expect one_entry_one_test '2 passed, 1 failed, 2 skipped: 1' "$both" 'a second why'
expect all_listed '2 passed, 0 failed, 3 skipped: 0' "$both" 'a second why' 'a second_too why'
expect stale_entry '1 passed, 1 failed, 1 skipped: 1' b.result 'b gone why'
expect no_reason '2 passed, 1 failed, 3 skipped: 1' "$both" 'a second' 'a second_too why'
expect crash '1 passed, 2 failed, 1 skipped: 1' 'b.result crash.result' 'crash with why'
