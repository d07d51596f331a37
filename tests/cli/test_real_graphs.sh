#!/bin/sh
# The paper's graphs and the files as their authors published them.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

published=${FAIRSMW_DATA:-}/as-published

on() {
    graph=$FAIRSMW_DATA/$1
    shift
    exits 0 cluster "$graph/edges.csv" "$graph/groups.csv" --report report.json "$@"
}

# Eigenvalues within 1e-7, times the largest degree where the operator is not normalised.
check_methods() {
    needs_data
    degree=$(tr , '\n' <"$FAIRSMW_DATA/$1/edges.csv" |
        awk '++d[$1] > most { most = d[$1] } END { print most }')
    for method in sym rw aff sc fairsc sfairsc; do
        case $method in aff | fairsc) scale=$degree ;; *) scale=1 ;; esac
        on "$1" -k 5 --method $method --rounding kmeans
        error=$(awk -F, -v got="$(reported eigenvalues)" '$1 == "'"$1"'" && $2 == "'$method'" {
            if (split(got, value, " ") != 5) exit
            for (j = 1; j <= 5; j++) if ((value[j] - $(j + 2)) ^ 2 > worst) worst = (value[j] - $(j + 2)) ^ 2
            print sqrt(worst) }' "$FAIRSMW_DATA/eigenvalues.csv")
        check "$method is off by $error" awk "BEGIN { exit !($error <= 1e-7 * $scale) }"
    done
    on "$1" -k 2 --rounding kmeans
    near "$(reported average_balance)" "$(grep "^$1,sym,2," "$FAIRSMW_DATA/kmeans-results.csv" | cut -d, -f4)" 0.02
    on "$1" -k 5
    holds "$(reported proportionality) >= 0.8"
}

test_facebooknet() {
    check_methods facebooknet
}

test_german() {
    check_methods german
}

test_lastfm() {
    check_methods lastfm
}

test_deezer() {
    check_methods deezer
}

test_facebook_as_published() {
    needs_data
    set -- "$published/Facebook-known-pairs_data_2013.csv" "$published/metadata_2013.txt" --group-column 3
    clusters "$@"
    equal "$(reported nodes) $(reported edges) $(reported isolated_nodes)" "329 1437 173"
    says "7 'Unknown'"
    clusters "$@" --largest-component
    equal "$(reported nodes) $(reported edges) $(reported unknown_nodes)" "156 1437 1"
    equal "$(grep -c ',$' out)" 173
}

test_german_as_published() {
    needs_data
    reference "$FAIRSMW_DATA/german/edges.csv" "$FAIRSMW_DATA/german/groups.csv"
    reads_alike "$published/german_edges.txt" "$published/german_colors.csv"
    no_warning
    reads_alike "$published/german_edges.txt" "$published/german.csv" --group-column Gender
    no_warning
    exits 0 cluster --table "$published/german.csv" --group-column Gender -k 4 --report report.json
    says "'PurposeOfLoan': 10 words, one-hot"
    equal "$(reported nodes) $(reported group_sizes)" "1000 310 690"
}

test_lastfm_as_published() {
    needs_data
    clusters "$published/lastfm_asia_edges.csv" "$published/lastfm_asia_target.csv"
    says "7624 nodes, 27806 edges, 18 groups"
    no_warning
}

run_tests
