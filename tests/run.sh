#!/bin/sh
# Usage: run.sh BUILD PROGRAM...
# Runs test programs and scripts, shows all but their "ok" lines, and ends on the totals.
# A program that crashes or reports nothing is a failure. RUNNER, if set, starts each binary.
build=$1
shift
unset BUILD MAKEFLAGS MAKELEVEL MFLAGS # a test that runs make starts afresh
passed=0 failed=0 skipped=0

for program in "$@"; do
    name=${program#"$build"/}
    FAIRSMW_SCRATCH=$build/scratch/$name
    export FAIRSMW_SCRATCH
    log=$FAIRSMW_SCRATCH.log
    rm -rf "$FAIRSMW_SCRATCH"
    mkdir -p "$FAIRSMW_SCRATCH" || exit 2

    case $program in
    *.sh) sh "$program" ;;
    *) $RUNNER "$program" ;;
    esac >"$log" 2>&1 </dev/null
    status=$?

    ok=$(grep -c '^ok ' "$log")
    bad=$(grep -c '^FAIL ' "$log")
    skip=$(grep -c '^skip ' "$log")
    if [ "$status" -ne 0 ] && { [ "$status" -ne 1 ] || [ "$bad" -eq 0 ]; }; then
        echo "FAIL with exit status $status" >>"$log"
        bad=$((bad + 1))
    elif [ $((ok + bad + skip)) -eq 0 ] && [ -z "$FAIRSMW_TEST" ]; then
        echo "FAIL with no test run" >>"$log"
        bad=1
    fi
    echo "$name: $ok ok"
    sed '/^ok /d; s/^/  /' "$log"
    passed=$((passed + ok)) failed=$((failed + bad)) skipped=$((skipped + skip))
done

echo "$passed passed, $failed failed, $skipped skipped"
[ "$failed" -eq 0 ] && [ $((passed + skipped)) -gt 0 ]
