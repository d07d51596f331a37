#!/bin/sh
# The command line, the help and the man page.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

misused() {
    cause=$1
    shift
    exits 2 "$@"
    says "$cause" "fairsmw --help"
    check "something was printed" [ ! -s out ]
}

options_in() { sed 's/\\-/-/g' "$1" | tr -c 'a-z-' '\n' | grep '^--[a-z]' | sort -u; }

test_version() {
    exits 0 --version
    equal "$(cat out)" \
        "fairsmw $(sed -n 's/^#define FAIRSMW_VERSION "\(.*\)"/\1/p' "$FAIRSMW_ROOT/fairsmw.h")"
}

test_help() {
    exits 0 --help
    has out "cluster GRAPH GROUPS -k K" "audit GRAPH GROUPS LABELS" "generate GRAPH" --method \
        --rounding --proportionality --min-size --effort --tol --seed --threads --group-column \
        --id-column --largest-component "-o, " --embedding --report --html --table --format --unknown
    equal "$(awk 'length > 80' out)" ""
    exits 0 generate -h
    has out --degree
    lacks out --method
}

test_man_page_has_the_options_of_the_help() {
    exits 0 --help
    options_in out >in_help
    options_in "$FAIRSMW_ROOT/examples/cli/fairsmw.1" >in_page
    equal "$(comm -3 in_help in_page)" ""
}

test_man_page_examples_run() {
    sed -n '/^.SH EXAMPLES/,/^.fi/s/^fairsmw //p' "$FAIRSMW_ROOT/examples/cli/fairsmw.1" |
        tr -d '\\' >examples
    while read -r arguments; do exits 0 $arguments; done <examples
    says "error rate 0.00%"
}

test_mistakes_are_named() {
    misused "give a command"
    misused "not 'clutser'" clutser
    misused "cluster needs -k" cluster a b
    misused "for a table of rows, give --table" cluster a -k 2
    misused "GRAPH, GROUPS and LABELS, but got 4 files" audit a b c d
    misused "did you mean --method?" cluster a b -k 2 --methd rw
    misused "audit has no option '-k'" audit a b c -k 2
    misused "--report needs a value" cluster a b -k 2 --report --quiet
    misused "--quiet takes no value" cluster a b -k 2 --quiet=1
    misused "need --table" cluster a b -k 2 --neighbors 3
    misused "only one of the files can be -" cluster - - -k 2
    misused "only one output can go to standard output" cluster a b -k 2 --report -
}

test_values_out_of_range() {
    for option in '-k 0' '-k 2.5' '-k 10001' '-k five' '--effort 6' '--proportionality 1.1' \
        '--proportionality nan' '--min-size -1' '--tol 0' '--threads 0' '--seed -1' \
        '--seed 18446744073709551616' '--method spectral' '--rounding round' '--format gml'; do
        misused "${option% *} takes" cluster a b -k 2 $option
    done
}

# The report's settings show that each value arrived, which the labels alone would not.
test_ways_to_write_options() {
    sample
    settings() { echo "$(reported k) $(reported method) $(reported proportionality_floor)"; }
    exits 0 cluster edges.csv groups.csv -k 3 --method rw --proportionality 0.5 --report report.json
    equal "$(settings)" '3 "rw" 0.5'
    mv out expected
    mv edges.csv ./-e
    rm report.json
    exits 0 cluster -k3 --method=rw --proportionality 0,5 -o - --report=report.json -- -e groups.csv
    equal "$(settings) $(reported graph)" '3 "rw" 0.5 "-e"'
    same out expected
    misused "unknown option '-e'" cluster -k3 -e groups.csv
}

run_tests
