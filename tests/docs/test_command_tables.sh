#!/bin/sh
# The user's guide must name exactly the options in the command's help and the keys in its report.
cd "$FAIRSMW_SCRATCH" || exit 1
guide=$FAIRSMW_ROOT/examples/README.md

options_in() { tr -c 'a-z-' '\n' | grep -E '^--[a-z]' | sort -u; }

same() {
    if [ -s "$2" ] && diff "$2" "$3"; then echo "ok $1"; else echo "FAIL $1"; fi
}

# shellcheck disable=SC2086 # RUNNER may be empty, or several words
fairsmw() { $RUNNER "$FAIRSMW" "$@"; }

fairsmw --help | options_in >options
options_in <"$guide" >options-in-guide
same "the guide names every option, and no other" options options-in-guide

# The members of inputs and settings echo the command line, so the guide leaves them out.
fairsmw generate edges.csv groups.csv --nodes 40 --quiet
fairsmw cluster edges.csv groups.csv -k 2 -o labels.csv --report - --quiet |
    awk -F '"' '/^  "/ { outer = $2 }
        $3 ~ /^:/ && (/^  "/ || outer !~ /^(inputs|settings)$/) { print $2 }' | sort -u >keys
awk -F '`' '/^\| Report key/, /^$/ { for (i = 2; i <= NF; i += 2) if ($i !~ /^-/) print $i }' \
    "$guide" | sort -u >keys-in-guide
same "the guide names every key of the report, and no other" keys keys-in-guide
