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
        (holds "$error <= 1e-7 * $scale") || fail "with $method"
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

table_as_published() {
    needs_data
    table=$1
    shift
    exits 0 audit --table "$published/$table" labels --neighbors 1 --report report.json "$@"
    no_warning
}

# one_cluster ROWS writes labels for them, so that an audit reads the table and solves nothing.
one_cluster() { awk -v n="$1" 'BEGIN { while (n--) print 0 }' >labels; }

test_adult_as_published() {
    one_cluster 32561
    table_as_published adult.data --group-column 10,9 --ignore-column 1,3,4,5,6,8,11,12,13,15
    equal "$(reported nodes)" 32561
    has report.json '"Female / Black"'
    says "no header" "column 2: 8 words, one-hot; 1836 missing" "column 14: 41 words, one-hot; 583 missing"
}

test_students_as_published() {
    one_cluster 395
    for options in '--group-column sex' '--group-column 2' '--group-column 2 --header yes'; do
        table_as_published student-mat.csv $options
        equal "$(reported nodes) $(reported group_sizes)" "395 208 187"
        says "header on line 1" "'G1': numbers" "'paid': 2 words"
    done
}

test_dutch_as_published() {
    one_cluster 60420
    table_as_published dutch.csv --group-column sex
    equal "$(reported nodes) $(reported group_names)" '60420 "female" "male"'
}

test_football_as_published() {
    needs_data
    exits 0 cluster "$published/football.gml" --group-column value -k 4 --proportionality off -o labels
    says "115 nodes, 613 edges, 12 groups"
    no_warning
    exits 3 audit "$published/football.gml" labels
    says "115 nodes, 613 edges, 12 groups"
    reference "$published/football.gml" --group-column value --proportionality off
    reads_alike "$published/football.net" "$published/football.gml" --proportionality off
    says "115 nodes, 613 edges, 12 groups"
    no_warning
}

test_hospital_as_published() {
    needs_data
    contacts=$published/detailed_list_of_contacts_Hospital.dat
    tr -d '\r' <"$contacts" | awk '{ print $2 "," $4; print $3 "," $5 }' | sort -u >roles
    weighs 1139 "$contacts" roles
    says "75 nodes, 1139 edges, 4 groups" "31285 of the 32424 edges listed repeat a pair"
    no_warning
    weighs 32424 "$contacts" roles --repeats sum
}

run_tests
