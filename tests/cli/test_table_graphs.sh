#!/bin/sh
# The graph that --table makes: equal rows, pieces, the order of the rows and the search.
. "$FAIRSMW_ROOT/tests/cli/lib.sh"

# rows HEADER N AWK writes rows i of group g. Each call of u() is uniform in [0, 1).
rows() {
    awk 'function u() { return (state = state * 16807 % 2147483647) / 2147483647 }
        BEGIN { state = 12345; print "'"$1"'"
            for (i = 0; i < '"$2"'; i++) { g = i % 2 ? "F" : "M"; '"$3"' } }'
}

# labels STATUS TABLE ARGUMENT... leaves each row, with its cluster before it, in the file labelled.
labels() {
    wanted=$1 table=$2
    shift 2
    exits "$wanted" cluster --table "$table" --group-column sex "$@"
    sed 's/.*,//' out | paste -d, - "$table" | sed 1d >labelled
}

# How many different rows, less their first column, are in more than one cluster.
parted() { cut -d, -f1,3- labelled | sort -u | cut -d, -f2- | sort | uniq -d | wc -l | tr -d ' '; }

# The sizes of the clusters, in order of their first rows.
sizes() {
    awk -F, '!size[$1]++ { order[++k] = $1 }
        END { for (c = 1; c <= k; c++) printf "%s%d", (c > 1 ? " " : ""), size[order[c]] }' labelled
}

shuffled() {
    sed 1q "$1"
    awk 'NR > 1 { print NR * 7919 % 10007 "\t" $0 }' "$1" | sort -n | cut -f2-
}

# order_is_nothing TABLE ARGUMENT...
order_is_nothing() {
    labels 0 "$@"
    sort labelled >expected
    shuffled "$1" >shuffled.csv
    shift
    labels 0 shuffled.csv "$@"
    sort labelled >result
    same result expected
}

# Codes and words, with up to hundreds of copies of a row.
coded() {
    rows sex,a,b,job "$1" 'x = u(); y = u()
        print g "," int(9 * x * x * x) "," int(7 * y * y) / 10 ",job" int(4 * u() * u())'
}

test_two_kinds_of_row() {
    rows sex,x 84 'print g "," (i < 42 ? 1 : 9)' >rows.csv
    for options in '' '--rounding kmeans' '--proportionality off --min-size off' '--neighbors 1'; do
        # shellcheck disable=SC2086 # a list of options
        labels 0 rows.csv -k 2 $options
        equal "$(sizes) $(parted)" "42 42 0"
    done
    says "82 rows are equal to another and tied to it, which leaves 2 different rows"
}

test_equal_rows_stay_together() {
    coded 3000 >rows.csv
    for k in 2 5 12; do
        labels 0 rows.csv -k "$k" --proportionality off --min-size off
        equal "$(parted)" 0
    done
}

test_equal_rows_part_for_a_floor_or_a_rule() {
    rows sex,x 80 'print (i < 40 ? "F,1" : "M,9")' >apart.csv
    labels 0 apart.csv -k 2
    equal "$(parted)" 2
    rows sex,x 84 'print g "," (i < 42 ? 1 : 9)' >rows.csv
    lines rules.csv rule,id,other apart,4,6
    labels 0 rows.csv -k 2 --rules rules.csv
    equal "$(sizes) $(parted)" "41 43 1"
}

test_near_pieces_are_joined() {
    for spread in 0 0.01; do
        for places in '0 1 100' '100 99 0' '0 1e-3 5e4'; do
            rows sex,x 36 'split("'"$places"'", at, " ")
                printf "%s,%.12g\n", g, at[1 + int(i / 12)] + '$spread' * (at[2] - at[1]) * u()' >rows.csv
            labels 0 rows.csv -k 2
            equal "$(sizes)" "24 12"
        done
    done
    says "the graph fell into 3 pieces, which are linked weakly by their nearest rows"
}

test_many_pieces_are_joined_by_distance() {
    rows sex,x,y 1280 'p = int(i / 20)
        print g "," 900 * int(p / 32) + 30 * (p % 4) + u() "," 900 * (int(p / 16) % 2) + 30 * (int(p / 4) % 4) + u()' >rows.csv
    labels 0 rows.csv -k 4
    equal "$(sizes)" "320 320 320 320"
    equal "$(cut -d, -f1 labelled | uniq | wc -l | tr -d ' ')" 4
}

# runs SPREAD SIZE... writes fifteen runs of rows, of those sizes in turn, at 0 1 2, 100 101 102...
runs() {
    spread=$1
    shift
    rows sex,x 15 'n = split("'"$*"'", size, " ")
        for (j = 0; j < size[1 + i % n]; j++)
            printf "%s,%.9f\n", j % 2 ? "F" : "M", 100 * int(i / 3) + i % 3 + '"$spread"' * u()'
}

test_clusters_of_several_pieces() {
    for table in '0 12 20 14 40' '0.01 12 20 14 40' '0.01 200 400 900 300'; do
        # shellcheck disable=SC2086 # a list of numbers
        runs $table >rows.csv
        labels 0 rows.csv -k 5
        equal "$(awk -F, '{ print $1, int($3 / 100) }' labelled | sort -u | wc -l | tr -d ' ')" 5
    done
}

test_order_of_the_rows_does_not_matter() {
    coded 2000 >coded.csv
    order_is_nothing coded.csv -k 6
    rows sex,x,y,job 500 'print (u() < 0.1 ? "" : g) "," u() "," (u() < 0.1 ? "?" : u()) ",job" int(5 * u())' >mixed.csv
    order_is_nothing mixed.csv -k 5
}

wide() { rows sex,a,b,c,d,e,job "$1" 'print g "," u() "," u() "," u() "," u() "," u() ",job" int(3 * u())'; }

test_approximate_search() {
    wide 4500 >rows.csv
    order_is_nothing rows.csv -k 3 --neighbors 3 --search approximate --threads 1
    says "approximate search, with a recall of 0.9"
    mv out alone
    labels 0 shuffled.csv -k 3 --neighbors 3 --search approximate --threads 3
    same out alone
    labels 0 rows.csv -k 3 --search approximate
    says "exact search, since an approximate one saves no time"
}

test_search_is_chosen_by_size() {
    wide 42000 >large.csv
    labels 0 large.csv -k 1 --neighbors 3
    says "approximate search"
    labels 0 large.csv -k 1 --neighbors 3 --search exact
    says "exact search"
    labels 0 large.csv -k 1 --neighbors 3 --ignore-column a,b
    says "exact search"
    sed 9000q large.csv >small.csv
    labels 0 small.csv -k 1 --neighbors 3
    says "exact search"
}

test_audit_sees_the_graph_that_was_clustered() {
    coded 1000 >rows.csv
    labels 0 rows.csv -k 4 --seed 7 --report report.json
    clustered=$(reported ncut)
    mv out labels.csv
    exits 0 audit --table rows.csv --group-column sex labels.csv --report report.json
    near "$(reported ncut)" "$clustered" 1e-12
}

test_many_neighbors() {
    rows sex,x,y 600 'print g "," u() "," u()' >rows.csv
    labels 0 rows.csv -k 2 --neighbors 599 --report report.json
    equal "$(reported edges)" 179700
    rows sex,x 30000 'print g "," i' >long.csv
    # shellcheck disable=SC3045 # skipped where the shell lacks it
    if ! { ulimit -v 2000000 && $RUNNER "$FAIRSMW" --version; } >/dev/null 2>&1; then
        skip "the command cannot run under a limit on memory"
    fi
    exits 1 cluster --table long.csv --group-column sex -k 2 --neighbors 5000 --low-memory
    says "out of memory" "fewer --neighbors"
    lacks err --low-memory
}

test_census_rows_stay_together() {
    needs_data
    labels 0 "$FAIRSMW_DATA/as-published/dutch.csv" -k 4 --proportionality off --min-size off
    equal "$(parted)" 0
    says "45697 rows are equal to another"
}

run_tests
