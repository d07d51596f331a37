#!/bin/sh
# Usage: totals.sh RESULT...
# Counts the verdicts that run.sh saved. Fails if any test did, or if there is none.
awk '/^ok / { passed++ } /^FAIL / { failed++ } /^skip / { skipped++ }
    END {
        printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
        exit failed > 0 || passed + skipped == 0
    }' "$@" </dev/null
